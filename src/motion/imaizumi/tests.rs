//! The equations are those of Imaizumi and Kiritani.

use super::coupling::Coupling;
use crate::motion::tests::{assert_near, formants, say, say_with};
use crate::program::{Pace, Part, Track};

const K: Coupling = Coupling(0.2);

#[test]
fn coupled_f2_is_the_lower_resonance_of_two_coupled_resonators() {
    for (w2, w3) in [(2000.0f32, 2000.0f32), (1800.0, 2200.0), (2500.0, 1500.0), (1000.0, 2500.0)] {
        // (1 - k²)x² - (W2² + W3²)x + W2²W3² = 0, where x is the square of the frequency.
        let (sum, product) = (f64::from(w2 * w2 + w3 * w3), f64::from(w2 * w3));
        let lower = ((sum - (sum * sum - 4.0 * 0.96 * product * product).sqrt()) / (2.0 * 0.96)).sqrt() as f32;
        assert_near(&K.formants([500.0, w2, w3]), &[500.0, lower, w2 * w3 / lower], 0.1);
    }
    assert_near(&K.formants([500.0, 2000.0, 2000.0]), &[500.0, 1825.7, 2190.9], 0.1);
}

#[test]
fn the_targets_of_front_and_back_vowels_couple_back_to_their_formants() {
    let vowel = [300.0, 2250.0, 2950.0];
    let (front, back) = (K.resonances(vowel, true), K.resonances(vowel, false));
    assert!(front[1] > front[2] && back[1] < back[2]);
    assert_near(&K.formants(front), &vowel, 0.1);
    assert_near(&K.formants(back), &vowel, 0.1);
}

#[test]
fn from_a_back_vowel_to_a_front_one_f2_and_f3_approach_and_part() {
    let closest = |rules| {
        let speech = say_with("imaizumi", &format!("IY -> tau2 := 60, tau3 := 60\n{rules}"), "{AA1<300> IY1<600>}");
        speech.frames().iter().map(|frame| frame[Track::F3] / frame[Track::F2]).fold(f32::MAX, f32::min)
    };
    assert_near(&[closest("")], &[1.2], 0.003);
    assert_near(&[closest("var coupling = 0")], &[1.0], 0.02);
}

#[test]
fn a_vowel_is_a_second_order_step_less_two_first_order_effects() {
    let rules = "AA -> f1 := 700\nIY -> f1 := 300, tau1 := 40, lead := 30\n\
        B -> f1 := 200, pull1 := 0.5, decay1 := 25, burst := 0\nD -> f1 := 200, pull1 := 0.8, decay1 := 35";
    let speech = say_with("imaizumi", rules, "{AA1<300> B<80> IY1<150> D<80>}");
    let at = |ms: f32| {
        let b = (ms + 30.0) / 40.0;
        let between_vowels = 700.0 + (300.0 - 700.0) * (1.0 - (1.0 + b) * (-b).exp());
        between_vowels - 50.0 * (-ms / 25.0).exp() - 80.0 * (-(150.0 - ms) / 35.0).exp()
    };
    let expected: Vec<_> = (0..15).map(|frame| at(10.0 * frame as f32 + 5.0)).collect();
    assert_near(&speech.track(2, Track::F1), &expected, 0.1);
}

#[test]
fn formants_cross_a_closure_in_a_straight_line() {
    let speech = say("imaizumi", "{AA1 G IY1}");
    let closure = speech.track(1, Track::F2);
    let step = closure[1] - closure[0];
    assert!(step > 10.0 && closure.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.01), "{closure:?}");
    assert_near(&[closure[closure.len() - 1] + step], &[speech.part(1, Part::Burst)[0][Track::F2]], 60.0);
}

#[test]
fn the_middle_vowel_of_abiba_reaches_its_target_when_slow_and_falls_short_when_fast() {
    let (abiba, target) = (say("imaizumi", "{AA1 B IY1 B AA1}"), formants(&say("imaizumi", "{IY1}").middle(0)));
    let shortfall = |rate| target[1] - abiba.at(Pace::Spoken(rate)).track(2, Track::F2).into_iter().fold(0.0, f32::max);
    let [slow, normal, fast] = [0.5, 1.0, 2.0].map(shortfall);
    assert!(slow.abs() < 20.0 && normal > slow && fast > normal + 150.0, "{:?}", [slow, normal, fast]);
}

#[test]
fn in_the_shortest_vowel_two_effects_together_stop_at_the_locus() {
    let rules = "R -> f3 := 1450, pull3 := 0.9, decay3 := 50";
    assert_eq!(say_with("imaizumi", rules, "{R<80> AH1<20> R<80>}").track(1, Track::F3), [1450.0; 2]);
}

#[test]
fn a_consonants_effect_has_the_same_size_and_time_constant_at_every_rate() {
    let slow = say_with("imaizumi", "D -> burst := 0", "{D<80> AA1<400>}");
    let (slow, fast) = (slow.track(1, Track::F2), slow.at(Pace::Spoken(2.0)).track(1, Track::F2));
    assert!(slow[0] > slow[10] + 200.0);
    assert_near(&fast[..10], &slow[..10], 0.01);
}
