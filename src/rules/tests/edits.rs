use proptest::prelude::*;

use super::{phrase, random, rules, symbols};
use crate::phoneme::{Boundary, Role, WrittenPitch};
use crate::rules::{Segment, limits};

/// The edited phrase has the symbols, roles and boundaries that it would have had if written so.
fn assert_edits(text: &str, from: &str, to: &str) {
    let shape = |segments: Vec<Segment>| -> Vec<Segment> {
        segments.into_iter().map(|segment| Segment { phone: 0, values: Vec::new(), ..segment }).collect()
    };
    assert_eq!(shape(rules(text).apply(phrase(from))), shape(phrase(to)), "{text}");
}

#[test]
fn substitution_insertion_and_deletion_keep_the_structure() {
    assert_edits("T -> DX / [vowel] _ [vowel unstressed]", "S IH1 . T IY0 | T UW1", "S IH1 . DX IY0 | T UW1");
    assert_edits("CH -> T SH", "CH ER1 CH | IH Z", "T SH ER1 T SH | IH Z");
    assert_edits("UW -> Y UW W", "UW1 . Z IY", "Y UW1 W . Z IY");
    assert_edits("D -> 0 / N _ |", "AE N D | HH AE N . D IY", "AE N | HH AE N . D IY");
    assert_edits("HH -> 0", "T UW | HH IH M", "T UW | IH M");
    assert_edits("AH -> 0 / _ N", "B AH1 . T AH0 N |", "B AH1 . T N");
    assert_edits("0 -> Q / [silence] _ [vowel]", "AA1 , OW1 | IY", "Q AA1 , Q OW1 | IY");
    assert_edits("0 -> T / N _ S", "P R IH1 N S", "P R IH1 N T S");
    assert_edits("0 -> R / AH _ | [vowel]", "AH | IY1", "AH R | IY1");
    assert_edits("0 -> R / AH | _ [vowel]", "AH | IY1", "AH | R IY1");
    assert_edits("0 -> HH / _ [last]", "AA1", "AA1 HH");
}

#[test]
fn a_rule_matches_the_string_as_it_was_before_it() {
    assert_edits("B -> P / P _", "AA P B B", "AA P P B");
    assert_edits("0 -> S / S _", "AA S", "AA S S");
    assert_edits("B -> P / AA _\nB -> M", "AA B B", "AA P M");
}

#[test]
fn a_syllable_keeps_a_sound_and_punctuation_keeps_its_pause() {
    assert_edits("[] -> 0", "B AA1 D , S IY", "AA1 , IY");
    assert_edits("PAUSE -> AA\nPAUSE -> PAUSE PAUSE", "B IY , B IY", "B IY , B IY");
    let rules = rules("allophone END of PAUSE\n[last] -> END");
    let segments = rules.apply(phrase("AA , AA"));
    assert_eq!(symbols(&rules, &segments), "AA PAUSE AA END");
    assert_eq!((segments[3].role, segments[3].after), (Role::Pause, Boundary::Statement));
}

#[test]
fn written_lengths_are_neither_lost_nor_doubled() {
    let text = "table duration\nQ 20\nT 30\nSH 90\nend\nCH -> T SH\n0 -> Q / _ AA\nD -> 0";
    let mut segments = phrase("CH AA D");
    for (segment, length_ms) in segments.iter_mut().zip([60.0, 500.0, 40.0]) {
        segment.written.duration_ms = Some(length_ms);
        segment.written.pitch = Some(WrittenPitch::Note(50.0));
    }
    let edited = rules(text).apply(segments);
    let lengths_ms: Vec<f32> = edited.iter().filter_map(|segment| segment.written.duration_ms).collect();
    assert_eq!(lengths_ms, [15.0, 45.0, 20.0, 480.0, 40.0]);
    let pitched: Vec<bool> = edited.iter().map(|segment| segment.written.pitch.is_some()).collect();
    assert_eq!(pitched, [true, false, false, true, true, false]);
}

#[test]
fn growth_is_bounded() {
    let grown = rules(&"[] -> AA AA AA\n0 -> B B\n".repeat(50)).apply(phrase("B AA D"));
    assert!((4 * limits::GROWTH - 1..=4 * limits::GROWTH).contains(&grown.len()), "{}", grown.len());
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn any_edits_leave_whole_syllables_and_the_written_length(
        lines in proptest::collection::vec(random::edit_rule(), 1..6),
        notation in random::phrase(),
    ) {
        let mut original = phrase(&notation);
        for segment in original.iter_mut().step_by(2).filter(|segment| segment.role != Role::Pause) {
            segment.written.duration_ms = Some(150.0);
        }
        let rules = rules(&lines.join("\n"));
        let edited = rules.apply(original.clone());
        prop_assert!(rules.trace(original.clone()).iter().map(|traced| &traced.segment).eq(&edited));
        prop_assert!(edited.windows(2).all(|pair| pair[0].after == pair[1].before));
        let syllables = |segments: &[Segment]| -> Vec<Vec<Segment>> {
            segments.chunk_by(|left, _| left.after == Boundary::None).map(<[Segment]>::to_vec).collect()
        };
        let written_ms = |syllable: &[Segment]| syllable.iter().filter_map(|part| part.written.duration_ms).sum::<f32>();
        let place = |segment: &Segment| (segment.word, segment.syllable, segment.stress, segment.after_syllable);
        prop_assert_eq!(syllables(&original).len(), syllables(&edited).len());
        for (old, new) in syllables(&original).iter().zip(syllables(&edited)) {
            prop_assert!(new.iter().all(|segment| place(segment) == place(&old[0])));
            prop_assert!((written_ms(old) - written_ms(&new)).abs() < 0.01);
            let middle: Vec<Role> = (new.iter().map(|segment| segment.role))
                .skip_while(|&role| role == Role::Onset)
                .filter(|&role| role != Role::Coda)
                .collect();
            prop_assert_eq!(middle, [if old[0].role == Role::Pause { Role::Pause } else { Role::Nucleus }]);
        }
    }
}
