//! The expected values are those of Rabiner (1969).

use super::regions::Goal;
use crate::motion::damped::Motion;
use crate::motion::tests::{Speech, assert_near, say as say_under, say_with};
use crate::phoneme::REFERENCE_HZ;
use crate::program::{Frame, Pace, Track};

const LEVEL_ARCHETYPE: &str = "var pressure_first = 0\nvar pressure_last = 0\nvar pressure_fall = 0";

fn say(script: &str) -> Speech {
    say_under("rabiner", script)
}

/// F0 less that of the note.
fn rise_hz(frame: &Frame) -> f32 {
    REFERENCE_HZ * ((frame[Track::Pitch] / 12.0).exp2() - 1.0)
}

fn extremes(frames: &[Frame]) -> [f32; 2] {
    frames.iter().map(rise_hz).fold([f32::MAX, f32::MIN], |[low, high], hz| [low.min(hz), high.max(hz)])
}

#[test]
fn the_preprocessor_gives_spoken_forms_flaps_and_devoices() {
    let spoken = |script| say(script).phonemes();
    assert_eq!(spoken("{DH IY0} {K AE1 T} {AE0 N D} {AE0 N} {AW1 L}"), "DH AH K AE T AH N AH N AW L");
    assert_eq!(spoken("{HH AE1 N D} {AE1 N}"), "HH AE N D AE N");
    assert_eq!(spoken("writer"), "R AY D ER");
    assert_eq!(spoken("{AE0 B S K AA1 N D}"), "AE P S K AA N D");
}

#[test]
fn a_phoneme_lasts_until_the_last_formant_is_within_its_region() {
    let goal = Goal { target: [1000.0; 3], tau_ms: [10.0, 20.0, 5.0], region_hz: [100.0; 3] };
    // A step is within a tenth of its target after 3.89 time constants.
    assert_near(&[goal.approach(Motion::at_rest([0.0; 3])).0], &[3.89 * 20.0], 2.0);
    assert_near(&[goal.approach(Motion::at_rest([0.0, 950.0, 0.0])).0], &[3.89 * 10.0], 2.0);
}

#[test]
fn lengths_come_from_distances_regions_and_time_constants() {
    let ms = |rules, script| say_with("rabiner", rules, script).ms(1);
    let plain = ms("", "{W IY1 D AA1}");
    assert!(ms("", "{Y IY1 D AA1}") + 30 < plain, "IY is nearer to Y than to W");
    assert!(ms("IY -> region2 := 5", "{W IY1 D AA1}") > plain + 30);
    assert!(ms("IY -> tau2 *= 2 / W _", "{W IY1 D AA1}") > plain + 60);
}

#[test]
fn each_formant_follows_the_step_response_with_its_own_time_constant() {
    let rules = "AA -> f1 := 700, f2 := 1100\nIY -> f1 := 300, f2 := 2300, tau1 := 15, tau2 := 30, lead := 20";
    let speech = say_with("rabiner", rules, "{AA1<300> IY1<300>}");
    for (track, from, to, tau) in [(Track::F1, 700.0, 300.0, 15.0), (Track::F2, 1100.0, 2300.0, 30.0)] {
        let at = |ms: f32| to + (from - to) * (1.0 + ms / tau) * (-ms / tau).exp();
        let expected: Vec<_> = (0..30).map(|frame| at(10.0 * frame as f32 + 25.0)).collect();
        assert_near(&speech.track(1, track), &expected, 0.1);
    }
}

#[test]
fn stronger_stress_is_longer_and_raises_f0_by_up_to_32_hertz() {
    let stressed = |level| say_with("rabiner", LEVEL_ARCHETYPE, &format!("M-IY-STR{level}-M-UH-END"));
    let levels = [1, 2, 3, 4].map(stressed);
    let rises = levels.each_ref().map(|speech| extremes(speech.frames())[1]);
    assert_near(&rises, &[1.0f32, 2.0, 3.0, 4.0].map(|level| 32.0 * (1.0 - level.log(5.0))), 0.1);
    assert!(levels[0].ms(1) > levels[3].ms(1));
    let crowded = say_with("rabiner", LEVEL_ARCHETYPE, "{AA1} {IY1} {AA1}");
    assert_near(&extremes(crowded.frames())[1..], &[32.0], 0.1);
}

#[test]
fn a_consonant_moves_f0_by_20_hertz_up_if_voiced_and_down_if_not() {
    let range = |script| extremes(say_with("rabiner", LEVEL_ARCHETYPE, script).frames());
    assert_near(&range("{AH0 Z D AH0}"), &[0.0, 20.0], 0.1);
    assert_near(&range("{AH0 S T AH0}"), &[-20.0, 0.0], 0.1);
}

#[test]
fn the_archetype_falls_and_only_a_yes_no_question_tenses_the_larynx() {
    let end_hz = |script| {
        let speech = say(script);
        rise_hz(speech.body(speech.phonemes().split(' ').count() - 1).last().unwrap())
    };
    assert!(end_hz("You know Mary.") < -20.0 && end_hz("Who knows Mary?") < -20.0);
    assert!(end_hz("You know Mary?") > 30.0);
}

#[test]
fn the_papers_sentence_peaks_on_cat() {
    let speech = say("W-IY-STR3-SPACE-S-OW-STR2-SPACE-THE-UH-SPACE-K-AE-STR1-T-END");
    assert_eq!(speech.phonemes(), "W IY S AO DH AH K AE T");
    let level = say_with("rabiner", LEVEL_ARCHETYPE, "W-IY-STR3-SPACE-S-OW-STR2-SPACE-THE-UH-SPACE-K-AE-STR1-T-END");
    assert_near(&[1, 3, 7].map(|vowel| rise_hz(&level.middle(vowel))), &[10.2, 18.2, 32.0], 0.1);
}

#[test]
fn at_twice_the_rate_the_hold_gives_way_before_the_transition() {
    let slow = say("{W<120> IY1<400>}");
    let (slow, fast) = (slow.track(1, Track::F2), slow.at(Pace::Spoken(2.0)).track(1, Track::F2));
    assert_near(&fast[..10], &slow[..10], 0.1);
}
