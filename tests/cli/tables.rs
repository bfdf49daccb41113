//! `phonemes` and `frames`.

use crate::scratch::Scratch;

fn frames(arguments: &[&str]) -> Vec<Vec<String>> {
    let (table, _) = Scratch::new().succeed(&[&["frames"], arguments].concat());
    assert!(table.starts_with("time_ms,phoneme,f0,f1,f2,f3,b1,b2,b3,voicing,aspiration,frication,"));
    table.lines().skip(1).map(|row| row.split(',').map(str::to_owned).collect()).collect()
}

#[test]
fn phonemes_prints_a_line_for_each_phrase_or_nothing_at_all() {
    let scratch = Scratch::new();
    assert_eq!(scratch.succeed(&["phonemes", "Big cats\n\n{d ao1 g}"]).0, "B IH1 G | K AE1 T S\nD AO1 G\n");
    assert!(scratch.fail(&["phonemes", "Big cats\n{9}"]).starts_with("text:2:2: error"));
}

#[test]
fn frames_come_every_10_ms_through_all_lines_at_the_rate_set() {
    let rows = frames(&["{S IY1}\n{M AA1}"]);
    assert!(rows.iter().zip(0..).all(|(row, index)| row[0] == (10 * index).to_string()));
    let mut phonemes: Vec<_> = rows.iter().map(|row| row[1].as_str()).collect();
    phonemes.dedup();
    assert_eq!(phonemes, ["S", "IY", "_", "M", "AA", "_"]);
    let ratio = rows.len() as f64 / frames(&["{S IY1}\n{M AA1}", "--set", "rate=2"]).len() as f64;
    assert!((1.9..2.1).contains(&ratio), "{ratio}");
}

#[test]
fn frames_follow_the_note_the_parameters_and_the_rules() {
    let scratch = Scratch::new();
    scratch.write("my.rules", "AA -> f1 := 650, f1_start := 0, f1_end := 0");
    let rules = scratch.path("my.rules").display().to_string();
    let options = ["--note", "57", "--set", "intonation=0", "--set", "pitch=12", "--set", "formant=-12"];
    let rows = frames(&[&["{AA1}", "--rules", &rules], &options[..]].concat());
    let vowel: Vec<_> = rows.iter().filter(|row| row[1] == "AA").collect();
    let middle = vowel[vowel.len() / 2];
    assert_eq!(middle[2], "440.00");
    assert!((middle[3].parse::<f64>().unwrap() - 325.0).abs() < 3.0, "{middle:?}");
}
