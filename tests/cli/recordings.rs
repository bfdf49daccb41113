//! `--recording`.

use crate::scratch::Scratch;

const WORDS: &str = "She saw a large boat.";

fn with_recording() -> Scratch {
    let scratch = Scratch::new();
    scratch.succeed(&["say", WORDS, "--model", "modern", "--note", "57", "--set", "intonation=0", "-o", "My Take.wav"]);
    scratch
}

#[test]
fn frames_give_a_recordings_pitch_and_with_its_words_their_phonemes() {
    let scratch = with_recording();
    let rows = |line: &str, options: &[&str]| -> Vec<Vec<String>> {
        let (table, _) = scratch.succeed(&[&["frames", line, "--recording", "My Take.wav"], options].concat());
        table.lines().skip(1).map(|row| row.split(',').map(String::from).collect()).collect()
    };
    for (options, wanted_hz) in [(&[][..], 220.0), (&["--note", "45"], 110.0)] {
        let rows = rows("@recording=my-take", options);
        let mut pitches_hz: Vec<f32> = rows.iter().map(|row| row[2].parse().unwrap()).collect();
        pitches_hz.sort_by(f32::total_cmp);
        assert!((pitches_hz[rows.len() / 2] / wanted_hz - 1.0).abs() < 0.01 && rows.iter().all(|row| row[1] == "_"));
    }
    let mut phonemes: Vec<_> =
        rows(&format!("@recording=my-take {WORDS}"), &[]).into_iter().map(|it| it[1].clone()).collect();
    phonemes.dedup();
    assert_eq!(
        phonemes.join(" ").replace('_', "").split_whitespace().collect::<Vec<_>>().join(" "),
        "SH IY S AO AH L AA R JH B OW T"
    );
}

#[test]
fn a_recording_is_said_sung_and_plotted() {
    let scratch = with_recording();
    scratch.write("notes.mid", include_bytes!("../inputs/files/five-notes.mid"));
    let (line, option) = (format!("@recording=me {WORDS}"), ["--recording", "Me=My Take.wav"]);
    let commands: [&[&str]; 4] = [
        &["say", "@recording=me", "--set", "rate=0.5", "-o", "slow.wav"],
        &["sing", &line, "--midi", "notes.mid", "-o", "sung.wav"],
        &["plot", &line, "-o", "words.png"],
        &["plot", "@recording=me", "-o", "plain.png"],
    ];
    for command in commands {
        assert_eq!(scratch.succeed(&[command, &option].concat()).1, "");
    }
    let length = |name| scratch.wav(name).1.len() as f32;
    assert!((length("slow.wav") / length("My Take.wav") - 2.0).abs() < 0.2);
    scratch.succeed(&["sing", WORDS, "--midi", "notes.mid", "-o", "model.wav"]);
    assert!(
        scratch.read("sung.wav") != scratch.read("model.wav") && scratch.wav("sung.wav").1.iter().any(|&it| it > 0.1)
    );
    assert!(scratch.read("words.png") != scratch.read("plain.png"));
}

#[test]
fn a_recording_that_is_missing_unused_or_named_twice_is_reported() {
    let scratch = with_recording();
    let error = scratch.fail(&["say", "Hi.\n@recording=my-take", "-o", "out.wav"]);
    assert!(
        error.contains("text:2:12: error: there is no recording called `my-take`") && error.contains("--recording")
    );
    let say = ["say", "Hi.", "--recording", "My Take.wav"];
    assert!(
        scratch.fail(&[&say[..], &["--recording", "my-take=x", "-o", "out.wav"]].concat()).contains("two recordings")
    );
    assert!(scratch.fail(&[&say[..], &["--recording", "gone.wav", "-o", "out.wav"]].concat()).contains("gone.wav"));
    assert!(scratch.fail(&[&say[..], &["-o", "My Take.wav"]].concat()).contains("also an input"));
    assert_eq!(scratch.list("."), ["My Take.wav"]);
    assert!(scratch.succeed(&[&say[..], &["-o", "out.wav"]].concat()).1.contains("`@recording=my-take`"));
}
