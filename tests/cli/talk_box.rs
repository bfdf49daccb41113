//! `--carrier`.

use hound::{SampleFormat, WavSpec, WavWriter};

use crate::measure::{assert_key, between, is_audible};
use crate::scratch::Scratch;
use crate::sing::midi;

/// With `saw.wav`: a second of a sawtooth on key 57, in stereo at another rate than the output's.
fn with_sawtooth() -> Scratch {
    let scratch = Scratch::new();
    let spec = WavSpec { channels: 2, sample_rate: 44_100, bits_per_sample: 16, sample_format: SampleFormat::Int };
    let mut wav = WavWriter::create(scratch.path("saw.wav"), spec).unwrap();
    for sample in (0..44_100).flat_map(|index| [index * 220 % 44_100 / 4 - 5512; 2]) {
        wav.write_sample(sample as i16).unwrap();
    }
    wav.finalize().unwrap();
    scratch
}

#[test]
fn a_short_carrier_repeats_under_speech_at_its_own_pitch() {
    let scratch = with_sawtooth();
    scratch.succeed(&["say", "{AA1<2000>}", "--carrier", "saw.wav", "-o", "out.wav"]);
    assert_key(between(&scratch.wav("out.wav").1, 1.4, 1.7), 57.0);
    scratch.succeed(&["say", "Hello", "--carrier", "saw.wav", "--set", "carrier=0", "-o", "none.wav"]);
    scratch.succeed(&["say", "Hello", "-o", "plain.wav"]);
    assert!(scratch.read("none.wav") == scratch.read("plain.wav"));
}

#[test]
fn a_carrier_that_was_played_with_the_notes_keeps_their_time_and_does_not_repeat() {
    let scratch = with_sawtooth();
    scratch.write("notes.mid", midi(&[(500, 1800, 48)]));
    scratch.succeed(&["sing", "{AA1}", "--midi", "notes.mid", "--carrier", "saw.wav", "-o", "out.wav"]);
    let sung = scratch.wav("out.wav").1;
    assert_key(between(&sung, 0.7, 0.99), 57.0);
    assert!(is_audible(between(&sung, 0.98, 1.0)) && !is_audible(between(&sung, 1.1, 1.7)));
}

#[test]
fn a_carrier_that_is_missing_or_is_no_recording_or_is_the_output_is_refused() {
    let scratch = with_sawtooth();
    scratch.write("words.wav", "not a sound");
    for (carrier, output, cause) in [
        ("none.wav", "out.wav", "none.wav"),
        ("words.wav", "out.wav", "neither a WAV"),
        ("saw.wav", "saw.wav", "also an input"),
    ] {
        let message = scratch.fail(&["say", "Hello", "--carrier", carrier, "-o", output]);
        assert!(message.contains(cause), "{message}");
    }
    assert!(scratch.succeed(&["say", "Hello", "--set", "carrier=1", "-o", "x.wav"]).1.contains("without --carrier"));
}
