//! The modes that say whole phrases, and scrubbing.

use crate::{Event, Notes, Player};

use super::RATE;
use super::measure::{assert_key, end_s, is_audible, is_ee, key_of, peak};
use super::models::under_each_model;
use super::show::{Show, compile};

under_each_model!(
    with_no_intonation_the_pitch_is_note_plus_parameter_plus_bend,
    twice_the_rate_halves_a_sentence_at_the_same_pitch,
    a_note_sounds_the_same_from_whichever_sample_it_starts_on,
    a_written_tune_keeps_its_pitch_on_any_key,
);

const SENTENCE: &str = "All of you know my line well.";
const DRONES: &str = "{AA1}\n{IY1}";
const LONG: &str = "[vowel] -> duration := 3000";

/// Two phrases, each one long vowel on a level pitch.
pub fn drone() -> Show {
    Show::noiseless(DRONES, LONG).set("intonation", 0)
}

fn with_no_intonation_the_pitch_is_note_plus_parameter_plus_bend() {
    for key in (36..=84).step_by(4) {
        let show = drone().set("pitch", -1.5).set("bend_range", 12).hold(0.0, key);
        let heard = show.event(0.0, Event::Bend { channel: 0, amount: 0.25 }).run(0.4);
        assert_key(heard.between(0.2, 0.4), f64::from(key) - 1.5 + 3.0);
    }
}

fn twice_the_rate_halves_a_sentence_at_the_same_pitch() {
    let length = |rate| end_s(&Show::speech(SENTENCE).set("rate", rate).hold(0.0, 45).run(4.0).left);
    let ratio = length(1) / length(2);
    assert!((1.7..2.2).contains(&ratio), "{ratio}");
    assert_key(drone().set("rate", 2).hold(0.0, 45).run(0.4).between(0.2, 0.4), 45.0);
}

fn a_note_sounds_the_same_from_whichever_sample_it_starts_on() {
    let plain = Show::speech(SENTENCE).hold(0.0, 45).run(0.5).left;
    let retriggered = Show::speech(SENTENCE).hold(0.0, 50).hold(9601.0 / RATE, 45).run(1.0).left;
    let after_fade = 480..plain.len();
    assert_eq!(plain[after_fade.clone()], retriggered[9601..][after_fade]);
}

#[test]
fn a_phrase_outlasts_its_note_unless_the_gate_is_on() {
    let end = |gate| end_s(&drone().set("gate", gate).note(0.0, 0.2, 45).run(1.0).left);
    assert!(end("off") > 0.99);
    assert!((0.2..0.3).contains(&end("on")));
}

#[test]
fn choking_and_all_notes_off_end_speech_under_the_pedal() {
    let all_sound_off = Event::Controller { channel: 0, number: 120, value: 0.0 };
    for event in [Event::Choke(Notes::key(0, 45)), Event::AllNotesOff, all_sound_off] {
        let heard = drone().controller(0.0, 64, 1.0).hold(0.0, 45).event(0.2, event).run(0.4);
        assert!((0.2..0.21).contains(&end_s(&heard.left)) && !heard.is_active, "{event:?}");
    }
}

#[test]
fn a_change_of_phrase_takes_over_a_held_note_and_spares_a_released_one() {
    let after_change = |show: Show| is_ee(show.automate(0.2, "phrase", 2).run(0.6).between(0.4, 0.6));
    assert!(after_change(drone().hold(0.0, 45)));
    assert!(!after_change(drone().note(0.0, 0.1, 45)));
}

#[test]
fn a_phrase_past_the_last_line_is_the_last_line() {
    assert_eq!(drone().set("phrase", 100).hold(0.0, 45).run(0.2).vowels(), "IY");
}

#[test]
fn keys_pick_phrases_at_the_voices_own_pitch() {
    let heard = drone().set("mode", "keys").set("own_key", 50).hold(0.0, 37).hold(0.4, 38).hold(0.5, 36).run(1.0);
    assert!(is_ee(heard.between(0.2, 0.5)) && !is_ee(heard.between(0.7, 1.0)));
    assert_key(heard.between(0.2, 0.4), 50.0);
    assert_key(heard.between(0.7, 0.9), 50.0);
}

#[test]
fn scrubbing_holds_the_place_that_is_set_for_as_long_as_the_key() {
    let show = Show::speech("{AA1 L IY1}").set("mode", "scrub").set("intonation", 0).steady();
    let heard = show.set("position", 0.15).note(0.0, 3.0, 50).automate(2.0, "position", 0.85).run(3.3);
    assert!(!is_ee(heard.between(1.5, 2.0)) && is_ee(heard.between(2.5, 3.0)));
    assert_key(heard.between(2.5, 2.7), 50.0);
    assert!(!is_audible(heard.between(3.1, 3.3)) && !heard.is_active);
}

#[test]
fn sync_fits_a_phrase_to_its_beats_through_a_change_of_tempo() {
    let end = |show: Show| show.hold(0.0, 45).run(9.0).visits.last().unwrap().to;
    let synced = |beats| Show::speech(SENTENCE).set("sync", beats).play_from(0.0, 0.0, 120.0);
    assert!((end(synced(4)) - 2.0).abs() < 0.005);
    assert!((end(synced(4).play_from(1.0, 2.0, 60.0)) - 3.0).abs() < 0.005);
    // Slower and faster than any rate.
    assert!((end(synced(17)) - 8.5).abs() < 0.02);
    assert!((end(synced(1).play_from(0.0, 0.0, 600.0)) - 0.1).abs() < 0.005);
}

#[test]
fn a_synced_loop_keeps_the_beat_and_ends_with_its_note() {
    let show = Show::speech("{AA1 L IY1}").set("sync", 1).set("loop", "on").play_from(0.0, 0.0, 133.0);
    let beat = 60.0 / 133.0;
    let heard = show.note(0.0, 20.0 * beat + 0.01, 45).run(21.0 * beat);
    let starts: Vec<_> = heard.visits.iter().filter(|visit| visit.phoneme.arpabet() == "AA").collect();
    assert!(starts.iter().zip(0..).all(|(start, index)| (start.from - f64::from(index) * beat).abs() < 0.003));
    assert!(starts.len() >= 20 && end_s(&heard.left) < 20.0 * beat + 0.1);
}

fn a_written_tune_keeps_its_pitch_on_any_key() {
    for mode in ["speak", "sing"] {
        let heard = Show::speech("[daa<600,20>]")
            .set("humanize", 0)
            .set("mode", mode)
            .set("intonation", 0)
            .note(0.0, 0.05, 70)
            .run(1.2);
        assert_key(heard.between(0.3, 0.5), 55.0);
        assert!((0.6..0.9).contains(&end_s(&heard.left)), "{mode}");
    }
}

#[test]
fn the_melody_follows_the_depth_of_intonation() {
    // The key is high enough for the bottom of a doubled fall to be measured.
    let height = |depth| {
        let show = drone().set("intonation", depth).hold(0.0, 62);
        key_of(show.run(2.8).between(2.7, 2.8)) - 62.0
    };
    assert!(height(1).abs() > 0.3 && (height(2) - 2.0 * height(1)).abs() < 0.1, "{} {}", height(1), height(2));
}

#[test]
fn a_preview_and_an_audition_sound_at_once_in_any_mode() {
    let mut player = Player::new(RATE as f32);
    let mut settings = crate::Settings::default();
    settings.set("mode", "sing").and_then(|()| settings.set("timing", "studio")).unwrap();
    player.set_settings(&settings);
    drop(player.set_program(drone().program));
    let next = |player: &mut Player| {
        let (mut left, mut right) = (vec![0.0; 12_000], vec![0.0; 12_000]);
        player.render(&mut left, &mut right);
        left.split_off(4000)
    };

    player.preview(1);
    assert!(is_ee(&next(&mut player)) && player.playhead().unwrap().line == 1);
    assert!(player.audition(compile("{AA1}", LONG)).is_none());
    assert!(!is_ee(&next(&mut player)) && player.playhead().is_none());
    player.stop_preview();
    assert!(peak(&next(&mut player)) == 0.0 && !player.is_active());
}
