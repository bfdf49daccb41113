//! A carrier in the glottis's place.

use super::RATE;
use super::measure::{assert_key, is_ee, level_db};
use super::models::under_each_model;
use super::show::Show;
use super::speech::drone;

under_each_model!(
    the_carrier_gives_the_pitch_and_the_words_the_vowel,
    a_carrier_of_any_usual_level_is_as_loud_as_the_voice,
    consonants_keep_their_noise_while_the_carrier_rests_and_vowels_have_none,
    under_studio_timing_the_carrier_is_as_late_as_the_notes,
    the_samples_are_the_same_in_blocks_of_any_size,
    with_no_input_or_at_zero_nothing_changes,
    a_wild_carrier_gives_a_tame_sound,
);

/// On key 52, between two times.
fn sawtooth(height: f32, from: f64, to: f64) -> Vec<f32> {
    let at = |seconds: f64| if seconds < from { 0.0 } else { height * (2.0 * (seconds * 164.81).fract() as f32 - 1.0) };
    (0..(to * RATE) as usize).map(|sample| at(sample as f64 / RATE)).collect()
}

fn talking(show: Show, carrier: Vec<f32>) -> Show {
    show.set("carrier", 1).carrier(carrier)
}

fn the_carrier_gives_the_pitch_and_the_words_the_vowel() {
    for (phrase, key) in [(1, 45), (2, 45), (2, 76)] {
        let heard = talking(drone().set("phrase", phrase), sawtooth(0.3, 0.0, 1.0)).hold(0.0, key).run(0.6);
        assert_key(heard.between(0.3, 0.6), 52.0);
        assert_eq!(is_ee(heard.between(0.3, 0.6)), phrase == 2);
    }
}

fn a_carrier_of_any_usual_level_is_as_loud_as_the_voice() {
    let settled_db = |show: Show| level_db(show.hold(0.0, 52).run(0.6).between(0.3, 0.6));
    for height in [0.05, 1.0] {
        let change = settled_db(talking(drone(), sawtooth(height, 0.0, 1.0))) - settled_db(drone());
        assert!(change.abs() < 4.0, "{change} dB at {height}");
    }
}

fn consonants_keep_their_noise_while_the_carrier_rests_and_vowels_have_none() {
    let change_db = |script| {
        let show = Show::speech(script).hold(0.3, 45);
        let middle_db = |show: Show| level_db(show.run(0.8).between(0.5, 0.7));
        middle_db(talking(show.clone(), sawtooth(0.3, 0.0, 0.01))) - middle_db(show)
    };
    let [hiss, buzz, vowel] = ["{S<600>}", "{Z<600>}", "{AA1<600>}"].map(change_db);
    assert!(hiss.abs() < 1.0 && buzz > -20.0 && vowel < -25.0, "{hiss}, {buzz} and {vowel} dB");
}

fn under_studio_timing_the_carrier_is_as_late_as_the_notes() {
    for (timing, delay) in [("studio", 0.0), ("live", 0.003)] {
        let mut carrier = sawtooth(0.3, 0.5, 1.5);
        carrier[0] = 1e-6;
        let heard = talking(drone().set("timing", timing), carrier).hold(0.0, 45).run(1.2);
        let around = |from: f64, to: f64| level_db(heard.between(0.5 + delay + from, 0.5 + delay + to));
        assert!(
            around(-0.02, -0.001) < around(0.1, 0.2) - 25.0 && around(0.0, 0.008) > around(0.1, 0.2) - 8.0,
            "{timing}"
        );
    }
}

fn the_samples_are_the_same_in_blocks_of_any_size() {
    let show = talking(Show::speech("Talk to me.").set("unison", 2), sawtooth(0.3, 0.1, 0.7));
    let show = show.hold(0.0, 45).hold(0.33, 47).automate(0.5, "carrier", 0.4);
    assert!(show.run_at(1.0, RATE, 7).left == show.run_at(1.0, RATE, 4096).left);
}

fn with_no_input_or_at_zero_nothing_changes() {
    let plain = Show::speech("As it was.").hold(0.0, 45);
    let others = [talking(plain.clone(), vec![0.0; 9000]), plain.clone().carrier(sawtooth(0.3, 0.0, 1.0))];
    assert!(others.iter().all(|other| other.run(1.0).left == plain.run(1.0).left));
}

fn a_wild_carrier_gives_a_tame_sound() {
    let wild = [f32::NAN, 1e30, f32::INFINITY, -1e30, 1e-42, 5.0].into_iter().flat_map(|sample| [sample; 2000]);
    let heard = talking(drone(), wild.chain(sawtooth(0.3, 0.0, 2.0)).collect()).hold(0.0, 45).run(2.0);
    assert!(heard.left.iter().all(|sample| sample.abs() <= 1.0));
    assert_key(heard.between(1.8, 2.0), 52.0);
}
