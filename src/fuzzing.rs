//! Every parser as a function of raw bytes, for the fuzzer in `fuzz/` and for a seeded test.
//!
//! A panic, a hang or runaway memory is a fault, and so is a result that later passes could not rely on.

use std::io::Write;

use crate::analysis::audio_file;
use crate::compile::{BASE_MODEL, DEFAULT_MODEL, Recordings, reading};
use crate::english::Pronunciations;
use crate::learn::{Size, alignment, spreadsheet, table, textgrid};
use crate::preset::Preset;
use crate::recorded::{Clip, Codes};
use crate::render::Speaker;
use crate::{Compiler, Diagnostic, Settings, import, render, rules, text_file};

type Parser = fn(&[u8]);

const PARSERS: &[(&str, Parser)] = &[
    ("script", |bytes| as_text(bytes, script)),
    ("sheet", |bytes| as_text(bytes, song_sheet)),
    ("rules", |bytes| as_text(bytes, |text| rule_file(BASE_MODEL, text))),
    ("courses", |bytes| as_text(bytes, |text| rule_file(DEFAULT_MODEL, text))),
    ("pronunciations", |bytes| as_text(bytes, pronunciations)),
    ("preset", |bytes| as_text(bytes, preset)),
    ("textgrid", |bytes| as_text(bytes, labels)),
    ("table", |bytes| as_text(bytes, table_of_numbers)),
    ("text", |bytes| drop(text_file::decode(bytes))),
    ("musicxml", song),
    ("midi", midi),
    ("audio", recording),
    ("ust", |bytes| project("[#SETTING]\n", bytes)),
    ("ustx", |bytes| project("ustx_version: 0\n", bytes)),
    ("svp", |bytes| project("{\"renderConfig\":0,", bytes)),
    ("ultrastar", |bytes| project("#MP3:a\n#BPM:300\n", bytes)),
    ("wordlist", |bytes| as_text(bytes, |text| pronunciations(&import::word_list::from_table(text.to_owned())))),
    ("frames", saved_frames),
    #[cfg(feature = "plugin")]
    ("state", crate::plugin::fuzzing::saved_state),
];

/// Sound is far slower to make than text is to read, so only inputs this short go all the way.
const SPOKEN_BYTES: usize = 40;
const CHECKED_BYTES: usize = 128;
const LONGEST_SPEECH_MS: f32 = 2000.0;

/// The parser of a name. Panics, with the list of names, if there is none.
pub fn parser_named(wanted: &str) -> fn(&[u8]) {
    let found = PARSERS.iter().find(|(name, _)| *name == wanted);
    found
        .unwrap_or_else(|| {
            panic!("set PARSER to one of {:?}", PARSERS.iter().map(|(name, _)| name).collect::<Vec<_>>())
        })
        .1
}

fn as_text(bytes: &[u8], parse: fn(&str)) {
    parse(&String::from_utf8_lossy(bytes));
}

/// The editor slices the text by these spans.
fn check_places(text: &str, faults: &[Diagnostic]) {
    for fault in faults {
        assert!(text.get(fault.span.range()).is_some(), "{fault:?}");
    }
}

/// The reader alone, which is fast, with what the editor and an old project do to what it skips.
fn song_sheet(text: &str) {
    words(text);
    let skipped = crate::script::skipped(text);
    assert!(skipped.iter().all(|skip| text.get(skip.span.range()).is_some()));
    assert!(skipped.is_sorted_by(|first, second| first.span.end <= second.span.start));
    skipped.first().into_iter().for_each(|skip| words(&crate::script::with_skip_sung(text, skip.span)));
    words(&reading::with_all_still_sung(text));
}

fn words(text: &str) {
    for line in reading::read(text, &Pronunciations::default()) {
        check_places(text, &line.diagnostics);
        for word in &line.utterance.words {
            assert!(text[line.source.range()].get(word.span.range()).is_some(), "{word:?}");
        }
    }
}

fn script(text: &str) {
    words(text);
    if text.len() < SPOKEN_BYTES {
        // One model for each synthesizer.
        for model in [DEFAULT_MODEL, BASE_MODEL] {
            speak(&mut compiler_for(model), text);
        }
    }
}

fn compiler_for(model: &str) -> Compiler {
    let mut compiler = Compiler::new();
    compiler.set_model(model).expect("the model is built in");
    compiler
}

fn speak(compiler: &mut Compiler, text: &str) {
    let mut speaker = Speaker::new(&Settings::default(), 45, 8000);
    for line in compiler.compile(text).program.lines {
        let duration_ms = line.phrase.duration_ms(crate::program::Pace::Spoken(1.0));
        assert!(duration_ms.is_finite());
        if duration_ms < LONGEST_SPEECH_MS {
            let mut samples = Vec::new();
            speaker.say(line, &mut samples).expect("a vector takes any samples");
            assert!(samples.iter().all(|sample| sample.is_finite()));
        }
    }
}

fn rule_file(model: &str, text: &str) {
    let mut compiler = compiler_for(model);
    check_places(text, &compiler.set_rules(text));
    speak(&mut compiler, "Stun, Bo?");
    if text.len() < CHECKED_BYTES {
        let model = rules::model(model).expect("the model is built in");
        check_places(text, &rules::check::check(model, text).diagnostics());
    }
}

fn pronunciations(text: &str) {
    let (own, faults) = reading::read_pronunciations(text);
    check_places(text, &faults);
    reading::read(text, &own).for_each(|line| check_places(text, &line.diagnostics));
}

fn preset(text: &str) {
    match Preset::parse(text) {
        Ok(preset) => assert!(Preset::parse(&preset.to_text()).is_ok()),
        Err(fault) => check_places(text, &[fault]),
    }
}

fn labels(text: &str) {
    if let Ok(tiers) = textgrid::parse(text) {
        drop(alignment::align(&tiers));
    }
}

fn table_of_numbers(text: &str) {
    if let Ok(spreadsheet) = spreadsheet::read(text, "y", &["a".to_owned(), "b".to_owned()]) {
        drop(table::fits(&spreadsheet, Size { terms: 3, degree: 2 }, 2));
    }
}

fn song(bytes: &[u8]) {
    let parts = import::decode(bytes, &Pronunciations::default()).map(|song| song.parts).unwrap_or_default();
    let tunes = import::tunes(bytes).map(|tunes| tunes.parts).unwrap_or_default();
    for midi in parts.iter().chain(&tunes).filter_map(|part| part.midi.as_ref()) {
        render::midi::timeline(midi).expect("the MIDI files that we write can be read");
    }
}

/// Input that no longer shows any format is given a `start` that does, so that it still reaches the reader.
fn project(start: &str, bytes: &[u8]) {
    if import::Format::of(bytes).is_some() { song(bytes) } else { song(&[start.as_bytes(), bytes].concat()) }
}

fn midi(bytes: &[u8]) {
    drop(render::midi::timeline(bytes));
    song(bytes);
}

fn recording(bytes: &[u8]) {
    let mut file = tempfile::NamedTempFile::new().expect("a temporary file can be made");
    file.write_all(bytes).expect("a temporary file can be written");
    if let Ok(samples) = audio_file::read(file.path(), |_| Vec::new()) {
        assert!(samples.iter().all(|sample: &f32| sample.is_finite()));
    }
}

/// No change gets past the checksum, so the bytes are also taken as what lies behind it.
fn saved_frames(bytes: &[u8]) {
    drop(Clip::from_saved(&String::from_utf8_lossy(bytes)));
    let Some(codes) = Codes::from_bytes(bytes) else { return };
    let text = codes.to_text();
    assert_eq!(Codes::from_text(&text), Ok(codes));
    let (mut compiler, mut recordings) = (Compiler::new(), Recordings::default());
    recordings.0.insert("a".to_owned(), std::sync::Arc::new(Clip::from_saved(&text).expect("it was just read")));
    compiler.set_recordings(recordings);
    speak(&mut compiler, "@recording=a\n@recording=a Oh");
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;

    /// A sound input for each of [`PARSERS`].
    const EXAMPLES: [&[u8]; PARSERS.len()] = [
        b"@bar=2:1.5 @beats=0,1 {K AE1 T} [dah<90,20>] a-b _ $3",
        b"WEBVTT\n\n1\n0:01.0 --> 0:02.0\nG  Am7\nVerse 1\n{t: A}\n(C)I <b>read</b> &amp; [it](a.b) <break time=\"1s\"/> x2",
        b"set b = {AA UW}\nvar v = 1 in 0..2\n[b] -> f1 := f2 / 2 * v / [nasal] _ #\n",
        b"AH -> f2 += [40 20 10 0 -9], b1 *= [1 2 1.2 1 1] / _ N\nOW -> span2 := 9, g3 := 20, crossover /= 8\n",
        b"tomato {T AH0 M AA1 T OW2}\ngif jif\n",
        include_bytes!("../data/presets/woman.preset"),
        b"\"ooTextFile\"\n\"TextGrid\"\n0\n1\n<exists>\n1\n\"IntervalTier\"\n\"phones\"\n0\n1\n2\n0\n0.5\n\"B\"\n0.5\n1\n\"AA1\"\n",
        b"a;b;y\n1;0;10\n2;1;15\n1;1;12,5\n2;2;20\n3;1;9\n",
        b"\xFF\xFEa\0\r\0\n\0\xE9\0",
        include_bytes!("../examples/amazing-grace.musicxml"),
        b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x12\0\xFF\x05\x02la\0\x90\x3C\x40\x60\x80\x3C\0\0\xFF\x2F\0",
        b"RIFF\x28\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1F\0\0\x80\x3E\0\0\x02\0\x10\0data\x04\0\0\0\x01\x02\x03\x04",
        include_bytes!("../tests/inputs/projects/solo.ust"),
        include_bytes!("../tests/inputs/projects/duet.ustx"),
        include_bytes!("../tests/inputs/projects/duet.svp"),
        include_bytes!("../tests/inputs/projects/duet.txt"),
        include_bytes!("../tests/inputs/files/extra-column.csv"),
        // A key and five frames.
        &[8; 1 + 5 * 52],
#[cfg(feature = "plugin")]
include_bytes!("../tests/inputs/state-fields.txt"),
    ];

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn every_parser_survives_a_damaged_input(changes in prop::collection::vec(any::<(Index, u8)>(), 0..4)) {
            for ((name, _), example) in PARSERS.iter().zip(EXAMPLES) {
                let mut bytes = example.to_vec();
                changes.iter().for_each(|&(place, byte)| *place.get_mut(&mut bytes) = byte);
                parser_named(name)(&bytes);
            }
        }
    }
}
