//! UST, USTX, SVP and UltraStar.

use encoding_rs::{SHIFT_JIS, WINDOWS_1250, WINDOWS_1252};
use proptest::prelude::*;
use proptest::sample::Index;

use super::*;

const UST: &str = include_str!("../../../tests/inputs/projects/solo.ust");
const USTX: &str = include_str!("../../../tests/inputs/projects/duet.ustx");
const SVP: &str = include_str!("../../../tests/inputs/projects/duet.svp");
const ULTRASTAR: &str = include_str!("../../../tests/inputs/projects/duet.txt");
const ALL: [&str; 4] = [UST, USTX, SVP, ULTRASTAR];

fn milliseconds(part: &Part) -> Vec<f64> {
    starts(part).iter().map(|(_, seconds, _)| (seconds * 1000.0).round()).collect()
}

fn refusal(text: impl AsRef<[u8]>) -> String {
    import(text).unwrap_err().to_string()
}

fn ust(lyrics: &[&str]) -> String {
    let note = |(index, lyric)| format!("[#{index:04}]\nLength=480\nLyric={lyric}\nNoteNum=60\n");
    format!("[#SETTING]\n{}[#TRACKEND]\n", lyrics.iter().enumerate().map(note).collect::<String>())
}

#[test]
fn three_synthesizers_give_the_same_song() {
    for text in [UST, USTX, SVP] {
        let lead = parts(text).remove(0);
        assert_eq!(words(&lead), "morn-_-ing {R EH1 D} café _");
        assert_eq!(tune(&lead), "0:60 1:62 2:64 4:65 5:67 6:65 7:64");
        assert_eq!(milliseconds(&lead), [0.0, 600.0, 1200.0, 2400.0, 3400.0, 4400.0, 5400.0]);
        assert_eq!(import(text).unwrap().warnings, [""; 0]);
    }
    for text in [USTX, SVP] {
        let [lead, low] = &parts(text)[..] else { panic!("there should be two parts") };
        assert_eq!((lead.name.as_str(), tune(low).as_str()), ("Lead", "3:48 5:48"));
        assert!(low.script.ends_with("Low\n@bar=2 @beats=0,2 no no\n"), "{}", low.script);
    }
}

#[test]
fn an_ultrastar_duet_keeps_its_seconds_lines_and_holds() {
    let [lead, low] = &parts(ULTRASTAR)[..] else { panic!("there should be two parts") };
    assert_eq!(
        lead.script,
        "// Dawn: Lead\n@bar=1:3 @beats=0,1,2,3 Mor-ning love, _\n@bar=2:3 @beats=0,1,2,3 my ca-fé _\n"
    );
    assert_eq!(tune(lead), "2:60 3:62 4:64 5:65 6:67 7:67 8:59 9:60");
    assert_eq!((milliseconds(lead)[0], milliseconds(low), low.name.as_str()), (1000.0, vec![1500.0], "Low"));
}

#[test]
fn ultrastar_has_several_ways_to_write_one_song() {
    let plain = parts("#TITLE:A\n#BPM:150\n: 0 2 0 hap\n: 2 2 2 py\n: 4 2 2  day\n- 7\n: 8 2 4 now\nE\n");
    for text in [
        "#TITLE:A\n#BPM:150\n: 0 2 0 hap\n: 2 2 2 py \n: 4 2 2 day \n- 7\n: 8 2 4 now \nE\nrubbish",
        "#title:A\n#RELATIVE:yes\n#bpm:150\n:\t0\t2\t0\thap\n: 2 2 2 py\n: 4 2 2  day\n- 7 8\n: 0 2 4 now\nE",
        "#VERSION:2.0.0\n#TITLE:A\n#BPM:600\n: 0 2 0 hap-\n: 2 2 2 py\n: 4 2 2  day\n- 7\n: 8 2 4 now\nE\n",
        "#TITLE:A\n#BPM:150\n: 0 2 60 hap\n: 2 2 62 py\n: 4 2 62  day\n- 7\n: 8 2 64 now\n",
    ] {
        assert_eq!(parts(text), plain, "{text}");
    }
    let changing = parts("#TITLE:A\n#BPM:150\n#GAP:-100\n: 0 2 0 we\nB 4 75\n: 8 2 0  walk\nE");
    assert_eq!(milliseconds(&changing[0]), [1500.0, 2700.0]);
}

#[test]
fn every_way_of_saving_gives_the_same_song() {
    for text in ALL {
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in [
            marked.clone().into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', " \n").into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            WINDOWS_1252.encode(text).0.into_owned(),
            [text.as_bytes(), b"\0"].concat(),
            [text.as_bytes(), b"\x1a\xff\x01 rubbish"].concat(),
        ] {
            assert_eq!(import(&bytes).unwrap(), import(text).unwrap(), "{}", String::from_utf8_lossy(&bytes));
        }
    }
    let polish = "#ENCODING:CP1250\n#TITLE:Łąka\n#BPM:150\n: 0 2 0 łą\nE\n";
    assert_eq!(import(WINDOWS_1250.encode(polish).0).unwrap(), import(polish).unwrap());
    assert_eq!(parts(format!("{{\"version\":1,\"tracks\":[],\"library\":[]}}\0{SVP}\0")), parts(SVP));
}

#[test]
fn whole_numbers_may_have_a_decimal_point() {
    for text in [USTX, SVP] {
        let pointed = |item: &str| {
            let value = item.trim_end_matches([',', '}', '\n']);
            let is_whole = value.rsplit_once(": ").is_some_and(|(_, number)| number.parse::<i64>().is_ok());
            if is_whole { format!("{value}.0{}", &item[value.len()..]) } else { item.to_owned() }
        };
        let converted: String = text.split_inclusive([',', '}', '\n']).map(pointed).collect();
        assert!(converted.contains("track_no: 2.0") || converted.contains("\"numerator\": 3.0"), "{converted}");
        assert_eq!(import(converted).unwrap(), import(text).unwrap());
    }
}

#[test]
fn the_names_of_a_voices_recordings_are_sung_as_their_morae() {
    let text = ust(&["- さ_B3", "a k", "く↑", "u R", "息", "u らC4", "ー"]);
    let Imported { parts, warnings } = import(SHIFT_JIS.encode(&text).0).unwrap();
    assert_eq!((words(&parts[0]).as_str(), warnings.len()), ("{S AA1 _} {K UW1} {R AA1 _}", 0));
    assert_eq!(tune(&parts[0]), "0:60 1:60 2:60 5:60 6:60");
    assert_eq!(words(&super::parts(ust(&["- ko", "o to_C4", "o ri"]))[0]), "{K OW1} {T OW1} {R IY1}");
}

#[test]
fn what_is_left_out_is_warned_of() {
    for (text, cause) in [
        (UST.replace("[#TRACKEND]", ""), "may be cut short"),
        (UST.replace("Tempo=100.00", "Tempo=500000"), "the tempo 500000 is not"),
        (UST.replace("r eh d", "r E d"), "not ARPAbet"),
        (USTX.replace("Low, mute: false", "Low, mute: true"), "Low is muted"),
        (USTX.replace("tone: 48", "tone: 480"), "2 notes of Low are left out"),
        (SVP.replace("\"uuid\": \"g\"", "\"uuid\": \"h\""), "does not hold"),
    ] {
        let warnings = import(text).unwrap().warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{cause}: {warnings:?}");
    }
}

#[test]
fn a_fault_is_refused_with_its_place() {
    for (text, cause) in [
        (UST.replace("NoteNum=62", "NoteNum=D4"), "at line 15, NoteNum is `D4`, not a number"),
        (UST[..UST.find("NoteNum=62").unwrap()].to_owned(), "at line 12, a note has no NoteNum"),
        (USTX.replace("tone: 65", "tone: high"), "line 21"),
        (USTX.replace("track_no: 2", "track_no: -2"), "-2 is out of range"),
        (SVP.replace("\"numerator\": 3", "\"numerator\": 3.5"), "3.5 is not a whole number at line 2"),
        (SVP[..SVP.len() - 9].to_owned(), "cut short or damaged: EOF while parsing"),
        (ULTRASTAR.replace(": 8 4 2", ": 8 four 2"), "at line 10, `: 8 four 2 ning` is not a note"),
        (ULTRASTAR.replace("240,0", "0"), "at line 4, a #BPM above 0"),
        (ust(&["R"]), "no notes"),
    ] {
        assert!(refusal(&text).contains(cause), "{cause}: {}", refusal(&text));
    }
}

#[test]
fn a_lyric_cannot_write_notation_into_the_script() {
    let part = parts(ust(&["@model=holmes", "a[aa} @bar=9 {iy]", "{two}", "[:np]", "x[aa<900,1>]"])).remove(0);
    assert_eq!(starts(&part).len(), 5);
    assert!(!words(&part).contains(['<', '[', '=']), "{}", part.script);
}

#[test]
fn what_passes_a_limit_is_refused() {
    let placed = format!("\"groups\": [{}", "{\"groupID\": \"g\"},".repeat(500));
    let note = "{\"onset\": 0, \"duration\": 1, \"pitch\": 1},".repeat(500);
    for (text, limit) in [
        (UST.replacen("Length=480", "Length=1e7", 1), "60 minutes"),
        (USTX.replace("track_no: 2", "track_no: 4000000000"), "1000 tracks"),
        (format!("{USTX}a: {}{}", "[".repeat(40), "]".repeat(40)), "32 YAML nodes nested"),
        (
            SVP.replace("\"groups\": [", &placed).replacen("\"notes\": [", &format!("\"notes\": [{note}"), 1),
            "200000 notes",
        ),
        (format!("{{\"library\":[{}", "{},".repeat(500_000)), "500000 JSON objects"),
        (format!("#TITLE:A\n{}", ": 0 1 0 a\n".repeat(200_001)), "200000 notes"),
    ] {
        assert!(refusal(&text).contains(limit), "{limit}: {}", refusal(&text));
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn a_project_with_any_numbers_is_refused_or_fits(
        changes in prop::collection::vec((any::<Index>(), r"-?[0-9]{1,5}|0|[1-9]e[0-9]{1,2}|0\.0[0-9]"), 1..4)
    ) {
        for text in ALL {
            let characters: Vec<char> = text.chars().collect();
            let runs = characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
            let mut runs: Vec<String> = runs.map(String::from_iter).collect();
            let numbers: Vec<usize> = (1..runs.len()).step_by(2).collect();
            changes.iter().for_each(|(place, number)| runs[*place.get(&numbers)].clone_from(number));
            import(runs.concat()).iter().flat_map(|it| &it.parts).filter(|it| it.midi.is_some()).for_each(assert_fits);
        }
    }

    #[test]
    fn any_lyrics_fit_their_notes(
        lyrics in prop::collection::vec(r"[a-z]{1,4}-?|[-+R~]|\+~|[a-z]{0,3}\[(aa |k |s |iy1 |x ){1,4}\]|[ -~]{1,4}|[あ-ん]{1,2}", 1..10)
    ) {
        let lyrics: Vec<&str> = ["la"].into_iter().chain(lyrics.iter().map(String::as_str)).collect();
        let notes: String = (0..).zip(&lyrics).map(|(at, text)| format!(": {} 4 0 {text}\n", 4 * at)).collect();
        prop_assert_eq!(starts(&parts(format!("#BPM:120\n{notes}E"))[0]).len(), lyrics.len());
        prop_assert!(starts(&parts(ust(&lyrics))[0]).len() <= lyrics.len());
    }
}
