//! The matcher that takes 64 places at once, against the one that takes a single place.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{phrase, places, random, rules};
use crate::rules::tape::Tape;

proptest! {
    #[test]
    fn both_find_the_same_places_in_a_phrase_of_several_words_of_bits(
        file in random::file(8),
        notations in vec(random::phrase(), 1..12),
    ) {
        let (rules, segments, mut tape) = (rules(&file), phrase(&notations.concat()), Tape::default());
        tape.read(&segments);
        for (rule, found) in rules.rules.iter().zip(rules.matches(&segments)) {
            let wanted: Vec<_> = (0..segments.len()).filter(|&place| rule.pattern.matches_at(&tape, place)).collect();
            prop_assert_eq!(found, wanted, "{}", rule.origin.text(&file));
        }
    }
}

#[test]
fn a_repeat_reaches_across_any_number_of_sounds_both_ways() {
    for count in [61, 62, 63, 64, 126, 127, 200] {
        let notation = format!("AH1 {} IY1", "T ".repeat(count));
        assert_eq!(places("AH", "/ _ T* IY", &notation), [0], "{count}");
        assert_eq!(places("IY", "/ AH T* _", &notation), [count + 1], "{count}");
        assert_eq!(places("IY", "/ _ [silence] [silence] [silence]", &notation), [count + 1], "{count}");
    }
}

#[test]
fn more_contexts_than_are_kept_are_all_told_apart() {
    let context = |number: usize| (0..11).map(|bit| [" T", " N"][number >> bit & 1]).collect::<String>();
    let file: String = (0..2048).map(|number| format!("AH -> x := 1 / _{}\n", context(number))).collect();
    let found = rules(&file).matches(&phrase(&format!("AH1{}", context(1500))));
    assert_eq!((0..2048).filter(|&rule| !found[rule].is_empty()).collect::<Vec<_>>(), [1500]);
}
