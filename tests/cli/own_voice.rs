//! `learn` from recordings with plain transcripts.

use std::f32::consts::TAU;
use std::fmt::Write;
use std::fs;

use hound::{SampleFormat, WavSpec, WavWriter};

use crate::scratch::Scratch;

/// A speaker who differs from the built-in man in her tract, her key and her tempo.
const SPEAKER: [&str; 8] = ["--model", "natural_woman", "--note", "57", "--set", "rate=0.85", "--set", "formant=1"];
const UNREAD: &str = "A bad dog sees the big cat.";

/// The reading list in `corpus`, with its first sentences recorded.
fn record(scratch: &Scratch, sentences: usize, sample_rate: &str) -> Vec<String> {
    scratch.succeed(&["learn", "--reading-list", "-o", "corpus"]);
    let (list, _) = scratch.succeed(&["learn", "--reading-list"]);
    let lines: Vec<String> = list.lines().take(sentences).map(str::to_owned).collect();
    scratch.write("text", lines.join("\n"));
    let say = ["say", "--each-line", "-f", "text", "-o", "said", "--sample-rate", sample_rate];
    scratch.succeed(&[&say[..], &SPEAKER].concat());
    for name in scratch.list("said") {
        fs::rename(scratch.path(&format!("said/{name}")), scratch.path(&format!("corpus/{name}"))).unwrap();
    }
    lines
}

fn write_wav(scratch: &Scratch, name: &str, sample_rate: u32, channels: u16, samples: impl Iterator<Item = f32>) {
    let spec = WavSpec { channels, sample_rate, bits_per_sample: 16, sample_format: SampleFormat::Int };
    let mut writer = WavWriter::create(scratch.path(name), spec).unwrap();
    samples.for_each(|sample| writer.write_sample((sample * 32767.0) as i16).unwrap());
    writer.finalize().unwrap();
}

/// The mean pitch and F2 in the vowels of a sentence, and its length in frames.
fn measure(scratch: &Scratch, voice: &[&str]) -> [f32; 3] {
    let (frames, _) = scratch.succeed(&[&["frames", UNREAD], voice].concat());
    let rows: Vec<Vec<&str>> = frames.lines().skip(1).map(|row| row.split(',').collect()).collect();
    let vowels = rows.iter().filter(|row| row[1].starts_with(['A', 'E', 'I', 'O', 'U']));
    let mean = |column: usize| {
        vowels.clone().map(|row| row[column].parse::<f32>().unwrap()).sum::<f32>() / vowels.clone().count() as f32
    };
    [mean(2), mean(4), rows.len() as f32]
}

fn assert_is_the_speaker(scratch: &Scratch) {
    let [_, f2, frames] = measure(scratch, &["--model", "natural_woman", "--set", "rate=0.85"]);
    // Her pitch is four keys above the model's, and a voice is a tenth slower than its speaker.
    let wanted = [220.0, f2 * (1.0f32 / 12.0).exp2(), 1.1 * frames];
    let found = measure(scratch, &["--rules", "mine.rules"]);
    for (index, tolerance) in [0.08, 0.05, 0.1].into_iter().enumerate() {
        assert!((found[index] / wanted[index] - 1.0).abs() < tolerance, "{found:?} is not {wanted:?}");
    }
}

#[test]
fn the_man_becomes_a_woman_from_a_few_sentences_and_the_same_each_time() {
    let scratch = Scratch::new();
    record(&scratch, 8, "16000");
    let command = ["learn", "corpus", "--model", "natural", "-o", "-"];
    let (rules, report) = scratch.succeed(&command);
    assert!(report.contains("Adapted from `natural`, with 8 recordings") && !report.contains("left out"), "{report}");
    assert!(rules.contains("Carnegie Mellon University") && scratch.succeed(&command).0 == rules);
    scratch.write("mine.rules", rules);
    assert_is_the_speaker(&scratch);
}

#[test]
fn home_recordings_adapt_the_nearer_voice_and_bad_ones_are_named() {
    let scratch = Scratch::new();
    let (lines, mut random) = (record(&scratch, 12, "44100"), fastrand::Rng::with_seed(1));
    for name in (1..=12).map(|number| format!("corpus/{number:03}.wav")) {
        let samples = [vec![0.0; 44_100], scratch.wav(&name).1, vec![0.0; 22_050]].concat();
        let room = |(index, sample): (usize, f32)| {
            let hum = 4e-4 * (TAU * 50.0 * index as f32 / 44_100.0).sin();
            [0.1, 0.03].map(|gain| gain * sample + hum + 6e-4 * (random.f32() - 0.5))
        };
        write_wav(&scratch, &name, 44_100, 2, samples.into_iter().enumerate().flat_map(room));
    }
    let wrapped = format!("\u{feff}{}\r\n", lines[0].replacen(" huge ", " huge\r\n", 1));
    scratch.write("corpus/001.txt", wrapped.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    scratch.write("corpus/002.txt", lines[1].to_uppercase());
    scratch.write("corpus/003.txt", [b"\x93", lines[2].as_bytes(), b"\x94\r"].concat());
    scratch.write("corpus/009.txt", &lines[3]);
    scratch.write("corpus/010.txt", "The {XQ} thought");
    scratch.write("corpus/011.txt", "\n");
    scratch.write("corpus/012.txt", "word ".repeat(20_000));

    let (_, report) = scratch.succeed(&["learn", "corpus", "-o", "mine.rules"]);
    let wanted = [
        "009.wav: it does not match its text",
        "010.txt: line 1, column 6: ",
        "011.txt: it has no words",
        "012.txt: it is larger than the limit of 64 KiB",
        "Adapted from `natural_woman`, with 8 recordings",
    ];
    wanted.iter().for_each(|words| assert!(report.contains(words), "{words} is not in {report}"));
    assert_is_the_speaker(&scratch);
}

#[test]
fn one_long_take_loses_only_the_sentence_that_was_misread() {
    let scratch = Scratch::new();
    let mut lines = record(&scratch, 9, "16000");
    fs::create_dir(scratch.path("take")).unwrap();
    scratch.succeed(&[&["say", "-f", "text", "-o", "take/all.wav", "--sample-rate", "16000"], &SPEAKER[..]].concat());
    lines[4] = "Six fishermen were baking sweet potatoes outside.".to_owned();
    scratch.write("take/all.txt", lines.join("\n"));
    let (rules, report) = scratch.succeed(&["learn", "take", "--voice", "-o", "-"]);
    assert!(report.contains("do not match their text, and are left out: all.wav at 1"), "{report}");
    assert!(rules.contains(" sounds in 8 utterances."), "{report}");
}

#[test]
fn boundaries_are_compared_with_textgrids() {
    let scratch = Scratch::new();
    let line = record(&scratch, 1, "16000").remove(0);
    assert!(scratch.fail(&["learn", "--boundaries", "corpus"]).contains("both a TextGrid and a .txt"));
    let (frames, _) = scratch.succeed(&["frames", &line, "--model", "natural_woman", "--set", "rate=0.85"]);
    let phonemes: Vec<&str> = frames.lines().skip(1).map(|row| row.split(',').nth(1).unwrap()).collect();
    let within_25_ms = |late_seconds: f64| {
        let (mut intervals, mut count, mut seconds) = (String::new(), 0, late_seconds);
        for rows in phonemes.chunk_by(|a, b| a == b) {
            let end = seconds + 0.01 * rows.len() as f64;
            writeln!(intervals, "{seconds:.2} {end:.2} \"{}\"", rows[0]).unwrap();
            (count, seconds) = (count + 1, end);
        }
        let head =
            format!("\"ooTextFile\" \"TextGrid\" 0 {seconds} <exists> 1 \"IntervalTier\" \"phones\" 0 {seconds}");
        scratch.write("corpus/001.TextGrid", format!("{head} {count}\n{intervals}"));
        let (report, _) = scratch.succeed(&["learn", "--boundaries", "corpus", "--model", "natural"]);
        report.split(", ").nth(2).unwrap().strip_suffix("% within 25 ms").unwrap().parse::<f32>().unwrap()
    };
    assert!(within_25_ms(0.0) >= 80.0 && within_25_ms(0.1) <= 10.0);
}

#[test]
fn formant_rules_are_learned_from_transcripts_too() {
    let scratch = Scratch::new();
    record(&scratch, 8, "16000");
    let (rules, _) = scratch.succeed(&["learn", "corpus", "--terms", "1", "-o", "-"]);
    scratch.write("mine.rules", &rules);
    let [learned, wanted] =
        [["--rules", "mine.rules"], ["--model", "natural_woman"]].map(|it| measure(&scratch, &it)[1]);
    assert!(rules.contains("with up to 1 terms") && (learned / wanted - 1.0).abs() < 0.12, "{learned} {wanted}");
}

#[test]
fn too_many_hours_are_refused_before_any_is_analysed() {
    let scratch = Scratch::new();
    write_wav(&scratch, "0.wav", 6000, 1, std::iter::repeat_n(0.0, 6000 * 590));
    for number in 1..25 {
        fs::hard_link(scratch.path("0.wav"), scratch.path(&format!("{number}.wav"))).unwrap();
    }
    (0..25).for_each(|number| scratch.write(&format!("{number}.txt"), "Hello."));
    let report = scratch.fail(&["learn", ".", "-o", "mine.rules"]);
    assert!(report.contains("limit of 4 hours") && !report.contains("Copying"), "{report}");
}
