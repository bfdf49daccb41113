//! The rules are Witten's (1982) account of Holmes, Mattingly and Shearme (1964), and the fixed terms theirs.

use super::element::{Element, Quantities, Transition, pieces};
use crate::motion::polyline::value_at;
use crate::motion::tests::{assert_near, formants, say, say_with};
use crate::phoneme::Phoneme;
use crate::program::{Pace, Part, Track};

fn element(rank: f32, target: f32, fixed: Option<f32>, internal_ms: f32, external_ms: f32) -> Element<1> {
    Element { frames: 0..10, rank, tracks: [Quantities { target, fixed, share: 0.5, internal_ms, external_ms }] }
}

fn end(value: f32, ms: f32) -> Transition {
    Transition { value, ms }
}

#[test]
fn sh_dominates_ee_on_either_side_and_governs_both_transitions() {
    let (sh, ee) = (element(18.0, 2020.0, Some(1190.0), 30.0, 50.0), element(2.0, 2320.0, None, 40.0, 40.0));
    assert_eq!(sh.meet(&ee, 0), (end(2350.0, 30.0), end(2350.0, 50.0)));
    assert_eq!(ee.meet(&sh, 0), (end(2350.0, 50.0), end(2350.0, 30.0)));
}

#[test]
fn two_vowels_meet_at_their_mean_and_the_earlier_gives_the_times() {
    let (first, second) = (element(2.0, 1000.0, None, 40.0, 60.0), element(2.0, 2000.0, None, 10.0, 20.0));
    assert_eq!(first.meet(&second, 0), (end(1500.0, 40.0), end(1500.0, 60.0)));
}

#[test]
fn a_segment_has_up_to_three_pieces_and_a_short_one_misses_its_target() {
    let track = |last, ms, times: [f32; 3]| {
        let corners = pieces(end(1000.0, 50.0), 2000.0, end(last, 50.0), ms);
        times.map(|time| value_at(&corners, time))
    };
    assert_near(&track(1000.0, 200.0, [25.0, 100.0, 175.0]), &[1500.0, 2000.0, 1500.0], 0.01);
    assert_near(&track(1000.0, 60.0, [15.0, 30.0, 45.0]), &[1300.0, 1600.0, 1300.0], 0.01);
    // These transitions never cross, so one line joins the boundary values.
    assert_near(&track(2200.0, 60.0, [15.0, 30.0, 45.0]), &[1300.0, 1600.0, 1900.0], 0.01);
}

#[test]
fn each_of_the_25_quantities_changes_the_frames() {
    const QUANTITIES: &str = "rank duration duration_unstressed internal external internal_level external_level \
        f1 f2 f3 voicing b2 b3 frication aspiration f1_fixed f1_share f2_fixed f2_share f3_fixed \
        voicing_fixed b2_fixed b3_fixed frication_fixed level_share";
    assert_eq!(QUANTITIES.split_whitespace().count(), 25);
    let script = "{Z AA1 Z AH0}";
    let plain = say("holmes", script);
    for name in QUANTITIES.split_whitespace() {
        let number = if name == "rank" || name.ends_with("share") { 0.1 } else { 33.0 };
        let changed = say_with("holmes", &format!("table {name}\nZ {number}\nend"), script);
        assert_ne!(changed.frames(), plain.frames(), "{name}");
    }
}

#[test]
fn stops_outrank_fricatives_nasals_glides_and_vowels_in_that_order() {
    let rules = crate::rules::model("holmes").unwrap();
    let rank = |phoneme: Phoneme| rules.table_values(phoneme.index())[rules.value_id("rank").unwrap().0];
    assert!([Phoneme::T, Phoneme::S, Phoneme::N, Phoneme::W, Phoneme::AA].map(rank).is_sorted_by(|a, b| a > b));
}

#[test]
fn a_vowel_runs_straight_to_and_from_the_boundary_values_of_b() {
    let f2 = say_with("holmes", "AA -> f2 := 1700", "{B AA1 B}").track(1, Track::F2);
    // From 350 + 1700 / 2, over 50 ms.
    let rising = [1250.0, 1350.0, 1450.0, 1550.0, 1650.0, 1700.0];
    assert_near(&f2[..6], &rising, 0.01);
    assert_near(&f2.into_iter().rev().take(6).collect::<Vec<_>>(), &rising, 0.01);
}

#[test]
fn every_stop_has_a_silent_closure_a_burst_and_an_opening() {
    for stop in ["P", "B", "T", "D", "K", "G"] {
        let speech = say("holmes", &format!("{{AA1 {stop} AA1}}"));
        let noise = |part| speech.part(1, part).iter().map(|frame| frame[Track::Frication]).fold(0.0, f32::max);
        assert!(noise(Part::Body) == 0.0 && noise(Part::Burst) > 0.1, "{stop}");
        assert!(speech.middle(1)[Track::Voicing] == 0.0 && !speech.part(1, Part::Release).is_empty(), "{stop}");
    }
}

#[test]
fn a_diphthong_has_two_steady_states() {
    let rules = "AY -> f2 := 1200, f2_end := 800, glide := 200, internal := 50, external := 50";
    let f2 = say_with("holmes", rules, "{AY1<400>}").track(0, Track::F2);
    assert_near(
        &[f2[0], f2[14], f2[19], f2[20], f2[25], f2[39]],
        &[1200.0, 1200.0, 1560.0, 1640.0, 2000.0, 2000.0],
        0.1,
    );
}

#[test]
fn l_is_clear_before_a_vowel_and_dark_after_it() {
    let speech = say("holmes", "{L IY1 L}");
    assert_eq!(formants(&speech.middle(0)), [460.0, 1480.0, 2500.0]);
    assert!(speech.body(2).last().unwrap()[Track::F2] < 1000.0);
}

#[test]
fn at_a_high_rate_transitions_keep_their_slope_and_the_vowel_falls_short() {
    let slow = say("holmes", "{B IY1 B AA1}");
    let (slow, fast) = (slow.track(1, Track::F2), slow.at(Pace::Spoken(2.0)).track(1, Track::F2));
    assert_near(&fast[..2], &slow[..2], 0.01);
    let peak = |track: &[f32]| track.iter().copied().fold(0.0, f32::max);
    assert!(peak(&fast) < peak(&slow) - 200.0, "{fast:?}");
}
