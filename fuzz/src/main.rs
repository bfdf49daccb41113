//! Feeds bytes to the parser that `PARSER` names. A panic, a hang or runaway memory is a fault.
//!
//!     PARSER=script cargo fuzz run --sanitizer none parsers -- -max_total_time=600

#![no_main]

use std::sync::LazyLock;

use locution::compile::{DEFAULT_MODEL, reading};
use locution::english::Pronunciations;
use locution::learn::{Size, sheet, table, textgrid};
use locution::preset::Preset;
use locution::program::Pace;
use locution::{Compiler, Diagnostic, import, render, rules, text_file};

type Parser = fn(&[u8]);

const PARSERS: [(&str, Parser); 9] = [
    ("script", |bytes| as_text(bytes, script)),
    ("rules", |bytes| as_text(bytes, rule_file)),
    ("pronunciations", |bytes| as_text(bytes, |text| check_places(text, &reading::read_pronunciations(text).1))),
    ("preset", |bytes| as_text(bytes, preset)),
    ("textgrid", |bytes| as_text(bytes, |text| drop(textgrid::parse(text)))),
    ("table", |bytes| as_text(bytes, table_of_numbers)),
    ("text", |bytes| drop(text_file::decode(bytes))),
    ("musicxml", song),
    ("midi", |bytes| {
        drop(render::midi::timeline(bytes));
        song(bytes);
    }),
];

static CHOSEN: LazyLock<Parser> = LazyLock::new(|| {
    let wanted = std::env::var("PARSER").unwrap_or_default();
    let found = PARSERS.iter().find(|(name, _)| *name == wanted);
    found.unwrap_or_else(|| panic!("set PARSER to one of {:?}", PARSERS.map(|(name, _)| name))).1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| CHOSEN(bytes));

fn as_text(bytes: &[u8], parse: fn(&str)) {
    parse(&String::from_utf8_lossy(bytes));
}

/// The editor slices the text by these spans.
fn check_places(text: &str, faults: &[Diagnostic]) {
    for fault in faults {
        assert!(text.get(fault.span.range()).is_some(), "{fault:?}");
    }
}

fn script(text: &str) {
    for line in reading::read(text, &Pronunciations::default()) {
        check_places(text, &line.diagnostics);
        for word in &line.utterance.words {
            assert!(text[line.source.range()].get(word.span.range()).is_some(), "{word:?}");
        }
    }
    // Making frames is far slower than reading, so only short scripts go all the way.
    if text.len() < 48 {
        speak(&mut Compiler::new(), text);
    }
}

fn speak(compiler: &mut Compiler, text: &str) {
    for line in compiler.compile(text).program.lines {
        assert!(line.phrase.duration_ms(Pace::Spoken(1.0)).is_finite());
        assert!(line.phrase.sung.frames.iter().flat_map(|frame| frame.0).all(f32::is_finite));
    }
}

fn rule_file(text: &str) {
    let mut compiler = Compiler::new();
    check_places(text, &compiler.set_rules(text));
    speak(&mut compiler, "Strong men, do it?");
    if text.len() < 128 {
        let model = rules::model(DEFAULT_MODEL).expect("the default model exists");
        check_places(text, &rules::check::check(model, text).diagnostics());
    }
}

fn preset(text: &str) {
    match Preset::parse(text) {
        Ok(preset) => assert!(Preset::parse(&preset.to_text()).is_ok()),
        Err(fault) => check_places(text, &[fault]),
    }
}

fn table_of_numbers(text: &str) {
    if let Ok(sheet) = sheet::read(text, "y", &["a".to_owned(), "b".to_owned()]) {
        drop(table::fits(&sheet, Size { terms: 3, degree: 2 }, 2));
    }
}

fn song(bytes: &[u8]) {
    let parts = import::decode(bytes, &Pronunciations::default()).map(|song| song.parts).unwrap_or_default();
    for midi in parts.iter().filter_map(|part| part.midi.as_ref()) {
        render::midi::timeline(midi).expect("the MIDI files that we write can be read");
    }
}
