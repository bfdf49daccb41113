//! `say`.

use crate::scratch::Scratch;

#[test]
fn an_argument_a_file_and_a_pipe_give_the_same_speech() {
    let scratch = Scratch::new();
    scratch.write("windows.txt", "\u{feff}One cat.\r\n\r\nTwo dogs.\r\n");
    scratch.succeed(&["say", "One cat.\nTwo dogs.", "-o", "argument.wav"]);
    scratch.succeed(&["say", "-f", "windows.txt", "-o", "file.wav"]);
    let piped = scratch.run(&["say", "-o", "-"], b"One cat.\nTwo dogs.").stdout;
    assert!(scratch.read("argument.wav") == scratch.read("file.wav") && piped == scratch.read("file.wav"));

    let (spec, samples) = scratch.wav("file.wav");
    assert_eq!((spec.channels, spec.sample_rate, spec.bits_per_sample), (1, 48_000, 16));
    assert!(samples.iter().any(|&sample| sample > 0.05) && samples.last() == Some(&0.0));
}

#[test]
fn each_line_writes_what_that_line_alone_would_give() {
    let scratch = Scratch::new();
    scratch.succeed(&["say", "--each-line", "One cat.\n// a comment\nTwo dogs.", "-o", "new/lines"]);
    scratch.succeed(&["say", "Two", "dogs.", "-o", "second.wav"]);
    assert_eq!(scratch.list("new/lines"), ["001.wav", "002.wav"]);
    assert!(scratch.read("new/lines/002.wav") == scratch.read("second.wav"));
}

#[test]
fn the_format_follows_the_options_and_the_voice() {
    let scratch = Scratch::new();
    let say = |options: &[&str]| {
        scratch.succeed(&[&["say", "hello", "-o", "out.wav"], options].concat());
        scratch.wav("out.wav")
    };
    let (_, plain) = say(&[]);
    for bits in ["24", "32"] {
        let (spec, samples) = say(&["--bits", bits]);
        assert_eq!(spec.bits_per_sample.to_string(), bits);
        assert!(samples.iter().zip(&plain).all(|(fine, plain)| (fine - plain).abs() < 1e-4));
    }
    let (spec, samples) = say(&["--sample-rate", "8000", "--preset", "Choir"]);
    assert_eq!((spec.channels, spec.sample_rate), (2, 8000));
    assert!(samples.as_chunks().0.iter().any(|[left, right]| left != right));
}

#[test]
fn a_preset_file_is_the_same_as_its_settings_and_set_overrides_it() {
    let scratch = Scratch::new();
    scratch.write("my.preset", "version = 1\nown_key = 50\nformant = 3\nbreath = 1\n");
    scratch.succeed(&["say", "hello", "--set", "breath=0", "--preset", "my.preset", "-o", "a.wav"]);
    scratch.succeed(&["say", "hello", "--set", "formant=3", "--note", "50", "-o", "b.wav"]);
    assert!(scratch.read("a.wav") == scratch.read("b.wav"));
}

#[test]
fn a_fault_is_placed_and_leaves_the_files_as_they_were() {
    let scratch = Scratch::new();
    scratch.write("out.wav", "old");
    scratch.write("script.txt", "Fine.\n{HH 9 AH0 L OW1}\n");
    assert!(scratch.fail(&["say", "-f", "script.txt", "-o", "out.wav"]).starts_with("script.txt:2:5: error: "));
    scratch.fail(&["say", "-f", "script.txt", "--each-line", "-o", "lines"]);
    assert_eq!(scratch.list("."), ["out.wav", "script.txt"]);
    assert_eq!(scratch.read("out.wav"), b"old");
}

#[test]
fn each_mistake_has_its_cause_named() {
    let scratch = Scratch::new();
    scratch.write("words.txt", "hello");
    scratch.write("bad.rules", "AA -> nonsense := 1");
    for (arguments, cause) in [
        ("-f missing.txt -o out.wav", "cannot read missing.txt"),
        ("-f words.txt -o ./words.txt", "it is also an input"),
        ("hello -o nowhere/out.wav", "cannot write nowhere/out.wav: its folder does not exist"),
        ("hello -o .", "it is a folder"),
        ("hello --each-line -o words.txt", "needs a folder"),
        ("-o out.wav", "there is nothing to say"),
        ("--loud -o out.wav", "there is no such option"),
        ("hello --set rate -o out.wav", "--set takes ID=VALUE"),
        ("hello --set rate=9 -o out.wav", "it takes 0.25 to 4"),
        ("hello --preset opera -o out.wav", "choose from man, woman"),
        ("hello --model none -o out.wav", "there is no model called `none`"),
        ("hello --rules bad.rules -o out.wav", "bad.rules:1:7: error"),
        ("hello --sample-rate 0 -o out.wav", "--sample-rate"),
    ] {
        let message = scratch.fail(&["say"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>());
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    assert_eq!(scratch.list("."), ["bad.rules", "words.txt"]);
}

#[test]
fn clipping_and_a_useless_setting_are_warned_of() {
    let scratch = Scratch::new();
    let warnings = |options: &[&str]| scratch.succeed(&[&["say", "{AA1}", "-o", "out.wav"], options].concat()).1;
    assert_eq!(warnings(&[]), "");
    scratch.write("loud.rules", "AA -> voicing := 76");
    assert!(warnings(&["--set", "gain=12", "--rules", "loud.rules"]).contains("clipped"));
    assert!(warnings(&["--set", "loop=on"]).contains("`loop` concerns notes"));
}
