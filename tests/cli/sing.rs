//! `sing --midi`.

use midly::num::{u4, u7};
use midly::{Format, Header, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use crate::measure::{assert_key, between};
use crate::scratch::Scratch;

/// A MIDI file of notes, each a start and an end in milliseconds and a key.
pub fn midi(notes: &[(u32, u32, u8)]) -> Vec<u8> {
    let mut changes: Vec<_> = notes.iter().flat_map(|&(from, to, key)| [(from, 100, key), (to, 0, key)]).collect();
    changes.sort();
    let mut last = 0;
    let event = |(ms, velocity, key): (u32, u8, u8)| {
        let message = MidiMessage::NoteOn { key: u7::new(key), vel: u7::new(velocity) };
        let delta = (ms - std::mem::replace(&mut last, ms)).into();
        TrackEvent { delta, kind: TrackEventKind::Midi { channel: u4::new(0), message } }
    };
    let header = Header::new(Format::SingleTrack, Timing::Metrical(500.into()));
    let mut bytes = Vec::new();
    Smf { header, tracks: vec![changes.into_iter().map(event).collect()] }.write_std(&mut bytes).unwrap();
    bytes
}

/// The samples and the warnings.
fn sing(text: &str, notes: &[(u32, u32, u8)], options: &[&str]) -> (Vec<f32>, String) {
    let scratch = Scratch::new();
    scratch.write("notes.mid", midi(notes));
    let (_, warnings) = scratch.succeed(&[&["sing", text, "--midi", "notes.mid", "-o", "out.wav"], options].concat());
    (scratch.wav("out.wav").1, warnings)
}

/// The first and the last millisecond of sound.
fn extent_ms(samples: &[f32]) -> (usize, usize) {
    let is_audible = |sample: &f32| sample.abs() > 0.001;
    (samples.iter().position(is_audible).unwrap() / 48, samples.iter().rposition(is_audible).unwrap() / 48)
}

#[test]
fn second_zero_of_the_file_is_second_zero_of_the_notes() {
    let (samples, warnings) = sing("{AA1}", &[(1000, 1500, 55)], &[]);
    assert!(matches!(extent_ms(&samples), (1000..1008, 1500..1560)), "{:?}", extent_ms(&samples));
    assert_eq!(warnings, "");
    assert!(matches!(extent_ms(&sing("sea", &[(1000, 1500, 55)], &[]).0), (740..960, _)));
}

#[test]
fn a_note_at_second_zero_keeps_its_consonant() {
    let (samples, _) = sing("sea", &[(0, 500, 55)], &[]);
    let crossings = samples[..48 * 20].array_windows().filter(|[a, b]| a * b < 0.0).count();
    assert!(crossings > 100, "the first 20 ms cross zero {crossings} times, which is no hiss");
}

#[test]
fn a_chord_gets_its_voices_and_is_turned_down_rather_than_clipped() {
    let chord: Vec<_> = (48..60).map(|key| (100, 600, key)).collect();
    let power = |samples: Vec<f32>| samples.iter().map(|sample| sample * sample).sum::<f32>();
    let quiet =
        |options: &[&str]| power(sing("la", &chord, &[&["--set", "gain=-30", "--set", "shape=0"], options].concat()).0);
    assert!(quiet(&[]) > 6.0 * quiet(&["--set", "voices=1"]));

    let (samples, warnings) = sing("la", &chord, &["--set", "gain=12"]);
    let peak = samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
    assert!((0.97..0.98).contains(&peak) && warnings.contains("turned down"), "{peak}: {warnings}");
}

#[test]
fn too_few_or_too_many_notes_are_warned_of() {
    let notes = [(0, 200, 55), (200, 400, 57)];
    assert!(sing("banana", &notes, &[]).1.contains("the number of notes is 2 and the words need 3"));
    assert!(sing("la", &notes, &[]).1.contains("the words start again"));
}

#[test]
fn a_file_that_is_not_midi_is_named() {
    let scratch = Scratch::new();
    scratch.write("notes.mid", "do re mi");
    let message = scratch.fail(&["sing", "la", "--midi", "notes.mid", "-o", "out.wav"]);
    assert_eq!(message, "error: cannot read notes.mid: it is not a standard MIDI file\n");
}

#[test]
fn a_pinned_line_loses_only_the_syllable_of_a_missing_note() {
    let notes = [(1000, 1400, 55), (3000, 3400, 55)];
    let (pinned, warnings) = sing("@bar=1:3 @beats=0,2,4 {AA1}. {S IY1}. {UW1}.", &notes, &[]);
    assert_eq!(warnings, "");
    assert!(extent_ms(&pinned[96_000..]).0 >= 995, "the S of the missing note was sung");
    assert!(sing("@bar=1 @beats=0 la la", &notes, &[]).1.contains("the number of places is 1 and the words need 2"));
}

#[test]
fn a_files_own_bend_range_is_obeyed_unless_one_is_set_and_a_pedal_left_down_on_any_channel_comes_up() {
    let range_of_12: &[u8] = &[0, 0xb3, 101, 0, 0, 100, 0, 0, 6, 12];
    let track = [range_of_12, &[0, 64, 127, 0, 0xe3, 0, 96, 0, 0x93, 48, 100, 96, 48, 0, 0, 0xff, 0x2f, 0]].concat();
    let scratch = Scratch::new();
    scratch
        .write("notes.mid", [b"MThd\0\0\0\x06\0\0\0\x01\0\x30MTrk\0\0\0", &[track.len() as u8][..], &track].concat());
    let sung = |setting: &str| {
        let options = ["--model", "modern", "--set", "vibrato_depth=0", "--set", setting, "-o", "out.wav"];
        scratch.succeed(&[&["sing", "{AA1}", "--midi", "notes.mid"][..], &options].concat());
        scratch.wav("out.wav").1
    };
    assert_key(between(&sung("bend_range=4"), 0.4, 0.8), 50.0);
    let samples = sung("mpe_bend_range=4");
    assert_key(between(&samples, 0.4, 0.8), 54.0);
    assert!(extent_ms(&samples).1 < 1200);
}
