//! The expected values are those of Liberman et al. (1959).

use crate::motion::tests::{Speech, assert_near, formants, say as say_under, say_with};
use crate::program::{Pace, Part, Track};

/// Undoes the colouring of the paper's vowel by a nasal.
const PLAIN_AE: &str = "AE -> f1 := 750, f2 := 1650";

fn say(script: &str) -> Speech {
    say_under("haskins", script)
}

fn labs() -> Speech {
    say("{L AE1 B Z}")
}

#[test]
fn the_l_of_labs_is_thirty_milliseconds_at_its_loci() {
    assert_eq!(labs().body(0).iter().map(formants).collect::<Vec<_>>(), [[360.0, 1260.0, 2880.0]; 3]);
}

#[test]
fn the_vowel_of_labs_leaves_an_explicit_locus_and_points_to_a_virtual_one() {
    let labs = labs();
    assert_eq!(labs.ms(1), 300);
    for (track, from, steady, to) in
        [(Track::F1, 360.0, 750.0, 435.0), (Track::F2, 1260.0, 1650.0, 1185.0), (Track::F3, 2880.0, 2460.0, 2280.0)]
    {
        let at = |ms: f32| {
            steady + (from - steady) * (1.0 - ms / 75.0).max(0.0) + (to - steady) * (1.0 - (290.0 - ms) / 50.0).max(0.0)
        };
        let expected: Vec<_> = (0..30).map(|frame| at(10.0 * frame as f32)).collect();
        assert_near(&labs.track(1, track), &expected, 0.01);
    }
}

#[test]
fn the_b_of_labs_is_seventy_milliseconds_of_voice_bar_and_then_a_burst() {
    let labs = labs();
    let closure = labs.middle(2);
    assert_eq!((labs.ms(2), closure[Track::F2], closure[Track::F3]), (70, 720.0, 2100.0));
    assert_eq!([Track::Voicing, Track::Aspiration, Track::Frication].map(|track| closure[track]), [0.0; 3]);
    assert!(closure[Track::VoiceBar] > 0.1 && labs.part(2, Part::Burst)[0][Track::Frication] > 0.1);
}

#[test]
fn the_z_of_labs_is_a_weak_hiss_above_3600_hertz_with_a_voice_bar() {
    let (labs, laps) = (labs(), say("{L AE1 P S}"));
    let hiss = labs.middle(3);
    assert_eq!((labs.ms(3), formants(&hiss)), (100, [240.0, 1800.0, 2700.0]));
    assert_eq!([Track::Voicing, Track::A2, Track::A3, Track::Bypass].map(|track| hiss[track]), [0.0; 4]);
    // The lowest band of the hiss is 600 Hz wide.
    assert_eq!(hiss[Track::F4] - 300.0, 3600.0);
    assert!(hiss[Track::VoiceBar] > 0.05 && hiss[Track::Frication] > 0.1);
    assert!(hiss[Track::Frication] < 0.7 * laps.middle(3)[Track::Frication]);
}

#[test]
fn only_a_final_syllable_is_doubled() {
    let speech = say("{L AE1 B Z} {L AE1 B Z}");
    assert_eq!([speech.ms(1), speech.ms(5)], [150, 300]);
}

#[test]
fn place_gives_the_second_formant_and_manner_the_first() {
    let end_of_vowel =
        |consonant: &str| *say_with("haskins", PLAIN_AE, &format!("{{AE1 {consonant}}}")).body(0).last().unwrap();
    for (place, locus) in [(["B", "P", "M", "F", "V"], 720.0), (["D", "T", "N", "S", "Z"], 1800.0)] {
        assert_eq!(place.map(|consonant| end_of_vowel(consonant)[Track::F2]), [f32::midpoint(locus, 1650.0); 5]);
    }
    assert_eq!(["V", "DH", "Z", "ZH"].map(|consonant| end_of_vowel(consonant)[Track::F1]), [495.0; 4]);
    assert_eq!(["B", "D", "G"].map(|consonant| end_of_vowel(consonant)[Track::F1]), [435.0; 3]);
}

#[test]
fn the_locus_of_g_jumps_before_rounded_vowels() {
    let locus = |vowel: &str| {
        let f2 = say(&format!("{{G {vowel}1}}")).track(1, Track::F2);
        2.0 * f2[0] - f2[8]
    };
    assert_near(&["IY", "EY", "EH", "AA"].map(locus), &[3000.0; 4], 0.1);
    let rounded = ["AO", "OW", "UW"].map(locus);
    assert_near(&rounded, &[rounded[0]; 3], 0.1);
    assert!(rounded[0] < 1500.0);
}

#[test]
fn a_nasal_is_steady_and_not_continuous_with_its_transitions() {
    let speech = say_with("haskins", PLAIN_AE, "{AE1 M AE1}");
    let murmur = speech.track(1, Track::F2);
    assert!(murmur.iter().all(|&hz| hz == murmur[0] && hz != 1185.0));
    assert_eq!([*speech.track(0, Track::F2).last().unwrap(), speech.track(2, Track::F2)[0]], [1185.0; 2]);
}

#[test]
fn glu_has_its_three_position_modifiers() {
    let glu = say("{G L UW1}");
    let (lateral, vowel) = (glu.track(1, Track::F2), glu.track(2, Track::F2));
    assert!(!glu.part(0, Part::Burst).is_empty() && lateral.iter().all(|&hz| hz == lateral[0]), "only a burst");
    assert!(lateral[0] < 1260.0 && say("{G L IY1}").track(1, Track::F2)[0] == 1260.0, "lowered before UW");
    let steady = say("{UW1}").middle(0)[Track::F2];
    assert_eq!((vowel[0], vowel[20]), (lateral[0], steady));
    assert!(vowel[6] > vowel[0].max(steady) + 100.0, "a rise and then a shift in {vowel:?}");
}

fn is_straight(track: &[f32]) -> bool {
    track.windows(3).all(|three| (three[0] + three[2] - 2.0 * three[1]).abs() < 0.01)
}

#[test]
fn the_unstressed_vowel_of_typical_has_no_steady_state() {
    let typical = say("{T IH1 P IH0 K AH0 L}");
    let [f1, f2, f3] = [Track::F1, Track::F2, Track::F3].map(|track| typical.track(3, track));
    assert!(f1.len() >= 3 && f1.iter().all(|&hz| hz == 500.0), "{f1:?}");
    assert!(is_straight(&f2) && is_straight(&f3) && f2[1] > f2[0] + 50.0, "{f2:?}");
}

#[test]
fn between_voiced_labials_f1_moves_to_500_and_f2_curves_up_to_1000() {
    let speech = say_with("haskins", "AH -> f2 := 1000", "{AA1 B AH0 B AA1}");
    let [f1, f2] = [Track::F1, Track::F2].map(|track| speech.track(2, track));
    let peak = |track: &[f32]| track.iter().copied().fold(0.0, f32::max);
    assert_near(&[f1[0], peak(&f1), f2[0], peak(&f2)], &[310.0, 500.0, 860.0, 1000.0], 0.01);
}

#[test]
fn at_twice_the_rate_the_steady_state_gives_way_and_the_transitions_do_not() {
    let slow = labs();
    let (slow, fast) = (slow.track(1, Track::F2), slow.at(Pace::Spoken(2.0)).track(1, Track::F2));
    assert!(fast.len() <= 15);
    assert_near(&fast[..7], &slow[..7], 35.0);
    assert_near(&fast[fast.len() - 5..], &slow[25..], 35.0);
}
