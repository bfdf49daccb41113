//! Each control, on a recording with its words and without.

use super::*;
use crate::player::FIRST_PHRASE_KEY;
use crate::player::tests::RATE;
use crate::player::tests::measure::{assert_key, bands_db, end_s, is_audible, is_ee, key_of, level_db};

const LINES: [&str; 2] = ["@recording=vowels", "@recording=vowels {IY1 | AO1}"];
const SECONDS: f64 = 1.2;

#[test]
fn a_note_starts_it_at_once_and_on_its_own_key_it_has_the_recorded_pitch() {
    for line in LINES {
        let heard = show(line).hold(0.0, KEY).run(2.0);
        assert!(is_audible(heard.between(0.0, 0.08)) && (end_s(&heard.left) - SECONDS).abs() < 0.1);
        assert!(is_ee(heard.between(0.2, 0.5)) && !is_ee(heard.between(0.9, 1.1)));
        assert_key(heard.between(0.2, 0.5), 50.0);
        assert_key(heard.between(0.9, 1.1), 52.0);
    }
}

#[test]
fn the_note_and_the_pitch_transpose_it_and_leave_its_length() {
    for line in LINES {
        let heard = show(line).set("pitch", 7.5).hold(0.0, KEY - 3).run(2.0);
        assert_key(heard.between(0.2, 0.5), 54.5);
        assert!((end_s(&heard.left) - SECONDS).abs() < 0.1);
    }
}

#[test]
fn the_rate_changes_its_length_and_leaves_its_pitch() {
    for line in LINES {
        let usual_s = end_s(&show(line).hold(0.0, KEY).run(2.0).left);
        for rate in [0.25, 0.5, 1.5, 4.0] {
            let heard = show(line).set("rate", rate).hold(0.0, KEY).run(0.2 + 1.4 / rate);
            assert!((end_s(&heard.left) * rate / usual_s - 1.0).abs() < 0.06, "{line} at rate {rate}");
            assert_key(heard.between(0.15 / rate, 0.6 / rate), 50.0);
        }
    }
}

#[test]
fn intonation_scales_its_melody() {
    for line in LINES {
        for (depth, key) in [(0, 50.0), (2, 54.0)] {
            assert_key(show(line).set("intonation", depth).hold(0.0, KEY).run(1.2).between(0.9, 1.1), key);
        }
    }
}

#[test]
fn formant_moves_its_resonances_and_leaves_its_pitch() {
    for line in LINES {
        let [usual_hz, raised_hz] = [0, 4].map(|semitones| {
            let heard = show(line).set("formant", semitones).hold(0.0, 36).run(0.6);
            assert_key(heard.between(0.2, 0.5), 36.0);
            let middles_hz = (1700..4000).step_by(20).map(f64::from);
            let levels_db =
                bands_db(heard.between(0.2, 0.5), RATE, middles_hz.clone().map(|hz| (hz - 65.0, hz + 65.0)));
            // The lowest band that is nearly as strong as any lies on the near side of F2.
            let strongest_db = levels_db.iter().copied().fold(f64::MIN, f64::max);
            middles_hz.zip(levels_db).find(|&(_, db)| db > strongest_db - 10.0).unwrap().0
        });
        assert!((12.0 * (raised_hz / usual_hz).log2() - 4.0).abs() < 0.7, "{usual_hz} Hz became {raised_hz} Hz");
    }
}

#[test]
fn breath_turns_it_into_a_whisper() {
    for line in LINES {
        let [clear_db, whispered_db] = [0, 1].map(|breath| {
            let heard = show(line).set("breath", breath).hold(0.0, KEY).run(0.7);
            assert!(is_ee(heard.between(0.1, 0.6)));
            // The second harmonic, and the gap above it.
            let levels_db = bands_db(heard.between(0.1, 0.6), RATE, [(270.0, 320.0), (340.0, 390.0)]);
            levels_db[0] - levels_db[1]
        });
        assert!(clear_db > 25.0 && whispered_db < 8.0, "{clear_db} dB and {whispered_db} dB");
    }
}

#[test]
fn sync_fits_it_to_the_beats() {
    for line in LINES {
        for (beats, tempo, seconds) in [(4, 100.0, 2.4), (2, 150.0, 0.8)] {
            let heard = show(line).set("sync", beats).play_from(0.0, 0.0, tempo).hold(0.0, KEY).run(3.0);
            assert!((end_s(&heard.left) / seconds - 1.0).abs() < 0.06, "{line}: {} s", end_s(&heard.left));
        }
    }
}

#[test]
fn it_loops_while_the_note_is_held() {
    for line in LINES {
        let looped = show(line).set("loop", "on").set("sync", 2).play_from(0.0, 0.0, 120.0);
        let heard = looped.note(0.0, 2.5, KEY).run(4.0);
        for round in [0.0, 1.0, 2.0] {
            assert!(is_ee(heard.between(round + 0.2, round + 0.4)) && !is_ee(heard.between(round + 0.7, round + 0.9)));
        }
        assert!((end_s(&heard.left) - 3.0).abs() < 0.1);
    }
}

#[test]
fn in_keys_mode_it_has_its_own_pitch_and_other_lines_the_voices() {
    let keys = show(&format!("{{AA1<900>}}\n{}", LINES.join("\n"))).set("mode", "keys").set("intonation", 0);
    for (line, key) in [(0, 45.0), (1, 50.0), (2, 50.0)] {
        let heard = keys.clone().hold(0.0, FIRST_PHRASE_KEY + line).run(0.6);
        assert_key(heard.between(0.2, 0.5), key);
        assert_eq!(is_ee(heard.between(0.2, 0.5)), line > 0);
    }
}

#[test]
fn scrubbing_holds_the_sound_at_the_position() {
    for line in LINES {
        let scrubbed = show(line).set("mode", "scrub").steady().set("position", 0.25).hold(0.0, KEY);
        let heard = scrubbed.automate(2.0, "position", 0.8).run(3.0);
        assert!(is_ee(heard.between(1.6, 1.9)) && !is_ee(heard.between(2.6, 2.9)));
        assert!((level_db(heard.between(0.3, 0.6)) - level_db(heard.between(1.6, 1.9))).abs() < 0.5);
        assert!((key_of(heard.between(2.6, 2.9)) - 52.0).abs() < 0.1);
    }
}
