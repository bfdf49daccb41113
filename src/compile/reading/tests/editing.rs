//! What the editor needs: alternatives, and words written back.

use super::*;
use crate::phoneme::WrittenPitch;

/// The script after the first phone of a word is given a length and a pitch.
fn dragged(script: &str, index: usize) -> Option<String> {
    let mut utterance = phrase(script).utterance;
    let written = &mut utterance.words[index].syllables[0].phones[0].written;
    (written.duration_ms, written.pitch) = (Some(90.0), Some(WrittenPitch::Offset(-1.5)));
    let (span, text) = write::rewrite(script, &utterance, index)?;
    let edited = format!("{}{text}{}", &script[..span.start], &script[span.end..]);
    assert_eq!(in_full(&edited), write::braces(&utterance.words).trim_matches(['{', '}']), "{edited}");
    Some(edited)
}

#[test]
fn a_changed_word_is_written_back_in_place() {
    let cases = [
        ("we go", 0, "{~W<90,-1.5> IY1} go"),
        ("*big cat* go", 1, "*big {*K<90,-1.5> AE1 T}* go"),
        ("glo-_-ry, _ - go", 0, "{G<90,-1.5> L AO1 _ R IY0}, _ - go"),
        ("go 21 times", 2, "go {T W EH1 N T IY0 | W<90,-1.5> AH1 N} times"),
        ("/ɡoʊ/ {G OW1}", 0, "{G<90,-1.5> OW1} {G OW1}"),
        ("@bar=2 G OW1 | AA1?", 1, "@bar=2 {G OW1 | AA1<90,-1.5>}?"),
        ("G-O-STR3-END", 0, "{G<90,-1.5> OW3}."),
    ];
    for (script, index, wanted) in cases {
        assert_eq!(dragged(script, index).as_deref(), Some(wanted));
    }
    assert_eq!(dragged("[dah<300,20>]", 0), None);
}

#[test]
fn alternatives_list_the_senses_then_the_variants() {
    let listed = |typed| write::braces(&alternatives(typed, &Pronunciations::default()));
    assert_eq!(listed("Read"), "{R IY1 D | R EH1 D}");
    assert_eq!(listed("ei-ther"), "{IY1 DH ER0 | AY1 DH ER0}");
    assert!(alternatives("zorbic", &Pronunciations::default()).len() > 1);
    assert_eq!(alternatives("42", &Pronunciations::default()), []);
}
