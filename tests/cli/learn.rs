//! `learn`.

use std::fmt::Write;
use std::fs;

use crate::scratch::Scratch;

const PLANTED: &str = "
[] -> f1_start := 0, f2_start := 0, f1_end := 0, f2_end := 0, turn := 0.5, inner_f1 := 1, inner_f2 := 1
[] -> grip_f1 := 1, grip_f2 := 1, outer_f1 := 30, outer_f2 := 30, burst := 0, release := 0
[consonant] -> duration := 80
[labial] -> f1 := 300, f2 := 800
[alveolar] -> f1 := 300, f2 := 1500
AA -> f1 := 700, f2 := 1100, duration := 200
EH -> f1 := 560, f2 := 1800, duration := 160
AA -> f2 += 250 / _ [nasal]
EH -> f1 -= 120 / [labial] _
[vowel] -> duration *= 1.4 / _ [fricative]
L -> outer_f1 := 90, outer_f2 := 90
";
const CONSONANTS: [&str; 7] = ["M", "N", "V", "Z", "L", "B", "D"];

/// Says each vowel between every pair of consonants, into `corpus`, and labels the recordings.
fn record(scratch: &Scratch, lines: usize) {
    let word = |index: usize| {
        let (pair, vowel) = (index / 2 * 11 % 49, ["AA1", "EH1"][index % 2]);
        format!("{{{} {vowel} {}}} ", CONSONANTS[pair / 7], CONSONANTS[pair % 7])
    };
    scratch.write(
        "text",
        (0..lines).map(|line| (7 * line..7 * line + 7).map(word).collect::<String>() + "\n").collect::<String>(),
    );
    scratch.write("planted.rules", PLANTED);
    let voice = ["-f", "text", "--rules", "planted.rules"];
    scratch.succeed(&[&["say", "--each-line", "-o", "corpus", "--sample-rate", "22050"], &voice[..]].concat());
    let (frames, _) = scratch.succeed(&[&["frames"], &voice[..]].concat());
    let rows: Vec<Vec<&str>> = frames.lines().map(|row| row.split(',').collect()).collect();
    let column = |name| rows[0].iter().position(|&heading| heading == name).unwrap();
    let (phoneme, piece, phrase) = (column("phoneme"), column("piece"), column("phrase"));
    for (line, rows) in rows[1..].chunk_by(|a, b| a[phrase] == b[phrase]).enumerate() {
        let (mut intervals, mut count, mut seconds) = (String::new(), 0, 0.0);
        for rows in rows.chunk_by(|a, b| a[piece] == b[piece]) {
            let end = seconds + 0.01 * rows.len() as f64;
            writeln!(intervals, "{seconds:.2}\n{end:.2}\n\"{}\"", rows[0][phoneme]).unwrap();
            (count, seconds) = (count + 1, end);
        }
        let head = "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n";
        let grid = format!(
            "{head}0\n{seconds}\n<exists>\n1\n\"IntervalTier\"\n\"phones\"\n0\n{seconds}\n{count}\n{intervals}"
        );
        let in_utf_16: Vec<u8> = format!("\u{feff}{grid}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        scratch.write(&format!("corpus/{:03}.TextGrid", line + 1), if line % 2 == 0 { grid.into() } else { in_utf_16 });
    }
}

/// A value of the middle sound of a word, under a rule file.
fn value_in(scratch: &Scratch, rule_file: &str, word: &str, name: &str) -> f64 {
    let script = format!("{{B EH1 D}} {{{word}}} {{B EH1 D}}");
    let (json, _) = scratch.succeed(&["rules", "explain", &script, "--rules", rule_file, "--value", name, "--json"]);
    let phrases: serde_json::Value = serde_json::from_str(&json).unwrap();
    phrases[0]["segments"][4]["values"][name].as_f64().unwrap()
}

#[test]
fn rules_planted_in_the_synthesizer_are_recovered_from_its_sound() {
    let scratch = Scratch::new();
    record(&scratch, 28);
    let (learned, report) = scratch.succeed(&["learn", "corpus", "-o", "-"]);
    assert!(report.contains("Measuring: 28 of 28 recordings") && report.contains("F2 of vowels"), "{report}");
    scratch.write("learned.rules", &learned);
    let planted = [
        ("D AA1 B", "f1", 0.04),
        ("D AA1 B", "f2", 0.04),
        ("D AA1 M", "f2", 0.04),
        ("D EH1 B", "f1", 0.04),
        ("V EH1 B", "f1", 0.06),
        ("D AA1 B", "duration", 0.05),
        ("D EH1 Z", "duration", 0.05),
        ("AA1 L AA1", "outer_f2", 0.3),
        ("AA1 V AA1", "outer_f2", 0.5),
    ];
    for (word, name, tolerance) in planted {
        let [found, wanted] = ["learned.rules", "planted.rules"].map(|file| value_in(&scratch, file, word, name));
        assert!((found / wanted - 1.0).abs() < tolerance, "{name} in {word} is {found}, not {wanted}\n{learned}");
    }
    for (start, context) in [("AA -> f2 += ", "/ _ [nasal] "), ("EH -> f1 -= ", "/ [labial] _ ")] {
        let is_it = |line: &str| line.starts_with(start) && line.contains(context) && line.contains(" sounds, error ");
        assert!(learned.lines().any(is_it), "no {start}{context} in\n{learned}");
    }
    scratch.succeed(&["rules", "check", "--strict", "learned.rules"]);
}

#[test]
fn unusable_files_are_named_and_the_run_goes_on() {
    let scratch = Scratch::new();
    record(&scratch, 8);
    scratch.write("corpus/001.TextGrid", "hello");
    scratch.write("corpus/002.wav", &scratch.read("corpus/002.wav")[..5000]);
    fs::remove_file(scratch.path("corpus/003.TextGrid")).unwrap();
    scratch.write("corpus/004.wav", [&scratch.read("corpus/004.wav")[..44], &vec![0; 400_000]].concat());
    scratch.write("corpus/song.mp3", "");
    scratch.write("corpus/LICENSE", "Free for all.");
    for kind in ["wav", "TextGrid"] {
        fs::rename(scratch.path(&format!("corpus/005.{kind}")), scratch.path(&format!("corpus/=1.{kind}"))).unwrap();
    }
    let (_, report) = scratch.succeed(&["learn", "corpus", "-o", "out.rules", "--anchors", "anchors.csv"]);
    let causes = [
        "001.TextGrid: it is not a TextGrid",
        "002.wav: it is cut short",
        "003.wav: there is no TextGrid",
        "004.wav: there is no voice",
        "song.mp3: only WAV and FLAC",
    ];
    causes.iter().for_each(|cause| assert!(report.contains(cause), "{cause} is not in {report}"));
    assert!(String::from_utf8(scratch.read("out.rules")).unwrap().contains("# Free for all.\n"));
    scratch.succeed(&["frames", "Hello", "--rules", "out.rules"]);

    assert!(String::from_utf8(scratch.read("anchors.csv")).unwrap().contains("\n'=1.wav,"));
    let search = ["learn", "--table", "anchors.csv", "--target", "second_f1", "--terms", "2", "--features"];
    let (fits, _) = scratch.succeed(&[&search[..], &["first_nasal,second_low,first_labial", "--degree", "1"]].concat());
    assert!(fits.lines().next().unwrap().contains(" second_low "), "{fits}");
    assert!(scratch.fail(&["learn", "corpus", "-o", "corpus/006.wav"]).contains("it is also an input"));
}

#[test]
fn a_folder_with_nothing_to_learn_from_leaves_no_file() {
    let scratch = Scratch::new();
    assert!(scratch.fail(&["learn", ".", "-o", "out.rules"]).contains("holds no usable WAV or FLAC recording"));
    assert!(scratch.list(".").is_empty());
}

#[test]
fn the_tracks_of_a_recording_show_the_formants_that_it_was_made_with() {
    let scratch = Scratch::new();
    scratch.write("aa.rules", PLANTED);
    for bits in ["16", "24", "32"] {
        scratch.succeed(&["say", "{AA1}", "--rules", "aa.rules", "--bits", bits, "-o", "aa.wav"]);
        let (tracks, _) = scratch.succeed(&["learn", "--tracks", "aa.wav"]);
        assert!(tracks.starts_with("time_ms,f1,f2,f3,f4,f5,b1,b2,b3,b4,b5,energy,voicing\n5,"));
        let row: Vec<f32> = tracks.lines().nth(10).unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
        assert!((row[1] - 700.0).abs() < 35.0 && (row[2] - 1100.0).abs() < 55.0 && row[12] == 1.0, "{row:?}");
    }
}

#[test]
fn a_spreadsheets_table_gives_json() {
    let scratch = Scratch::new();
    let table = "\u{feff}Vowels\r\n\r\nlength;front;f2\r\n1;0;10\r\n2;1;15\r\n1;1;12,5\r\n2;2;20\r\n";
    scratch.write("table.csv", table.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    let search =
        ["learn", "--table", "table.csv", "--features", "length,front", "--terms", "2", "--degree", "2", "--json"];
    let (json, _) = scratch.succeed(&[&search[..], &["--target", "f2"]].concat());
    let fits: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(fits[0], serde_json::json!({"terms": {"1": 10.0, "front*length": 2.5}, "error": 0.0}));
    assert!(scratch.fail(&[&search[..], &["--target", "f3"]].concat()).contains("table.csv: it has no column `f3`"));
}

#[test]
fn a_whole_voice_is_learned_from_its_sound_and_the_same_each_time() {
    let scratch = Scratch::new();
    // Terms are shrunk until they have been seen often.
    record(&scratch, 84);
    let command = ["learn", "corpus", "--voice", "--own-key", "50", "-o", "-"];
    let (learned, report) = scratch.succeed(&command);
    assert!(
        report.contains("Copying: 84 of 84") && report.contains("Length, ms") && report.contains("AE from EH"),
        "{report}"
    );
    assert!(scratch.succeed(&command).0 == learned);
    scratch.write("voice.rules", &learned);

    let value = |word, name| value_in(&scratch, "voice.rules", word, name);
    for (word, name, planted) in
        [("D AA1 D", "f2", 1100.0), ("D AA1 N", "f2", 1350.0), ("D EH1 D", "f1", 560.0), ("B EH1 D", "f1", 440.0)]
    {
        assert!((value(word, name) / planted - 1.0).abs() < 0.06, "{name} of {word} is {}", value(word, name));
    }
    let stretch = value("D AA1 Z", "duration") / value("D AA1 D", "duration");
    assert!((1.2..1.5).contains(&stretch), "{stretch}");

    let (frames, _) = scratch.succeed(&[
        "frames",
        "Every sound, even a rare one.",
        "--rules",
        "voice.rules",
        "--set",
        "intonation=0",
    ]);
    assert!(frames.lines().count() > 50 && frames.lines().skip(1).all(|row| row.split(',').nth(2) == Some("146.83")));
}

#[test]
fn too_little_speech_makes_no_voice() {
    let scratch = Scratch::new();
    record(&scratch, 1);
    assert!(scratch.fail(&["learn", "corpus", "--voice", "-o", "voice.rules"]).contains("too few"));
    assert!(!scratch.path("voice.rules").exists());
}
