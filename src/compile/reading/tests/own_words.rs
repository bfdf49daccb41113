//! A user's list of pronunciations.

use super::super::pronunciations::{MAX_FAULTS, MAX_SOUNDS};
use super::*;

#[test]
fn a_users_pronunciations_go_first() {
    let list =
        "\u{feff}# mine\r\nTomato = T AH0 M AA1 T OW0\r\nnginx: engine ex\rC++\t/siː/\nread,r eh1 d\nzorp {Z AO1 P}";
    let (own, faults) = read_pronunciations(list);
    assert_eq!(faults, []);
    let said = |text| write::phonemes(&read(text, &own).next().unwrap().utterance);
    assert_eq!(said("TOMATO, to-ma-to"), "T AH0 M AA1 T OW0 | T AH0 M AA1 T OW0");
    assert_eq!(said("nginx's C++!"), "EH1 N JH AH0 N EH1 K S IH0 Z | S IY1");
    assert_eq!(said("to read zorps"), "T AH0 | R EH1 D | Z AO1 P S");
}

#[test]
fn a_faulty_pronunciation_is_named_and_left_out() {
    let list = "cat = K AE1 TT\ndog\nnew york = N UW1\nhen = HH IY1 N\nHEN = HH AY1 N";
    let (own, faults) = read_pronunciations(list);
    assert_eq!(marked(list, &faults), ["TT", "dog", "new york = N UW1", "HEN"]);
    assert_eq!(write::phonemes(&read("cat hen", &own).next().unwrap().utterance), "K AE1 T | HH AY1 N");
}

#[test]
fn a_spreadsheets_heading_and_empty_rows_and_comments_make_no_difference() {
    let clean = read_pronunciations("C# = see sharp\nnginx = engine ex");
    for list in ["Word,Pronunciation\n,\nC#,see sharp\nnginx,engine ex", "C# see sharp # mine\nnginx engine ex // too"]
    {
        assert_eq!(read_pronunciations(list), clean, "{list}");
    }
}

#[test]
fn two_words_are_not_taken_for_an_entry_of_the_first() {
    for list in ["New York: noo york", "New York\tnoo york", "\"New York\",\"noo york\""] {
        let (own, faults) = read_pronunciations(list);
        assert_eq!((own, faults[0].message.as_str()), (Pronunciations::default(), "an entry is for one word"));
    }
}

#[test]
fn an_entry_has_limits() {
    let faults = |count| read_pronunciations(&format!("a ={}", " K".repeat(count))).1;
    assert_eq!(faults(MAX_SOUNDS), []);
    assert!(faults(MAX_SOUNDS + 1)[0].message.contains("more than 64 sounds"));
    assert!(faults(512)[0].message.contains("longer than 1024 bytes"));
}

#[test]
fn many_errors_end_a_list_and_many_warnings_do_not() {
    let with_many = |line: &str| read_pronunciations(&format!("{}zorp = K", line.repeat(MAX_FAULTS * 3)));
    let (own, errors) = with_many("a\n");
    assert_eq!((own, errors.len()), (Pronunciations::default(), MAX_FAULTS + 1));
    let (own, warnings) = with_many("a = K\n");
    assert_eq!((own, warnings.len()), (read_pronunciations("a = K\nzorp = K").0, MAX_FAULTS + 1));
}
