use proptest::collection::vec;
use proptest::prelude::*;

use super::example::Example;
use super::idle::Reason;
use super::search::Search;
use super::{Report, check, rewrite};
use crate::rules::tests::{base, phrase, random, rules};
use crate::rules::{Segment, model};

fn report(text: &str) -> Report {
    let report = check(&base(), text);
    assert_eq!(report.faults, []);
    report
}

/// Each rule of the first tree as (depth, line).
fn tree(text: &str) -> Vec<(usize, usize)> {
    report(text).trees[0].branches.iter().map(|(depth, origin)| (*depth, origin.line)).collect()
}

fn overlaps(text: &str) -> Vec<(usize, usize)> {
    report(text).overlaps.iter().map(|overlap| (overlap.first.line, overlap.second.line)).collect()
}

fn idle(text: &str) -> Vec<(usize, Reason)> {
    report(text).idle.iter().map(|idle| (idle.origin.line, idle.reason)).collect()
}

/// Contexts 4, 5 and 6 of ten Bosch (1991), section 7, with S1 the vowels, S2 the stops and e = IY.
const FOUR_FIVE_SIX: &str = "M -> f1 += 4 / [stop] [vowel] _ [vowel]\n\
                             M -> f1 += 5 / [stop] [vowel] _ [vowel] [stop]\n\
                             M -> f1 += 6 / [stop] [vowel] _ IY\n";

#[test]
fn the_papers_rule_4_is_the_mother_of_5_and_6_which_overlap() {
    assert_eq!(tree(FOUR_FIVE_SIX), [(0, 1), (1, 2), (1, 3)]);
    assert_eq!(overlaps(FOUR_FIVE_SIX), [(2, 3)]);
    assert_eq!(report(FOUR_FIVE_SIX).overlaps[0].example, "P AA1 | <M> IY1 P");
}

#[test]
fn the_papers_rule_7_is_the_mother_of_8_and_a_disjoint_sister_of_9() {
    let text = "M -> f1 += 7 / [stop] [vowel] _ [vowel] - IY\n\
                M -> f1 += 8 / [stop] [vowel] _ [vowel] - IY [stop]\n\
                M -> f1 += 9 / [stop] [vowel] _ IY";
    assert_eq!(tree(text), [(0, 1), (1, 2), (0, 3)]);
    assert_eq!(overlaps(text), []);
}

#[test]
fn rewriting_the_papers_example_cuts_one_sister_and_keeps_the_rest() {
    let rewritten = rewrite(&base(), &format!("# Mine\n{FOUR_FIVE_SIX}")).expect("a sound file");
    let expected = "# Mine\n\
                    M -> f1 += 4 / [stop] [vowel] _ [vowel]\n\
                    M -> f1 += 5 / [stop] [vowel] _ [vowel] [stop]\n\
                    M -> f1 += 6 / [stop] [vowel] _ IY [!stop]\n\
                    M -> f1 += 6 / [stop] [vowel] _ IY [stop]\n";
    assert_eq!(rewritten, expected);
    assert_eq!(rewrite(&base(), expected).as_deref(), Ok(expected));
}

#[test]
fn only_rules_for_the_same_value_are_sisters() {
    assert_eq!(overlaps("[stop] -> f1 += 1\n[labial] -> f2 += 1\n[voiceless] -> f1 += 1"), [(1, 3)]);
}

#[test]
fn comparisons_know_how_phrases_are_built() {
    let nested = [
        ("T -> x += 1 / _ |", "[T word_final] -> x += 1"),
        ("[T word_final] -> x += 1", "T -> x += 1 / _ |"),
        ("[vowel stressed] -> x += 1", "[vowel] -> x += 1 / _ !. [accented]"),
        ("[last_syllable] -> x += 1", "N -> x += 1 / _ [coda] [comma]"),
        ("AA -> x += 1 / _ [consonant]* IY", "AA -> x += 1 / _ S T? IY"),
        ("AA -> x += 1 unless _ [stop]", "AA -> x += 1 / _ [nasal]"),
    ];
    for (broad, narrow) in nested {
        assert_eq!(tree(&format!("{broad}\n{narrow}")), [(0, 1), (1, 2)], "{narrow}");
    }
    assert_eq!(overlaps("[coda] -> x += 1\n[] -> x += 1 / . _"), []);
    assert_eq!(overlaps("[coda] -> x += 1\n[vowel] -> x += 1"), []);
    assert_eq!(overlaps("AY -> AA IY\n[coda] -> x += 1\n[vowel] -> x += 1"), [(2, 3)]);
}

#[test]
fn rules_that_can_never_take_effect_are_found_with_the_reason() {
    let cases = [
        ("[vowel stop] -> x := 1", (1, Reason::Impossible)),
        ("[onset] -> x := 1 / _ |", (1, Reason::Impossible)),
        ("[stressed] -> x := 1 / _ !. [unstressed]", (1, Reason::Impossible)),
        ("0 -> T / [last] _", (1, Reason::Impossible)),
        ("allophone AX of AH\nAX -> x := 1\nAH -> AX", (2, Reason::Absent)),
        ("CH -> T SH\nAA -> x := 1 / _ CH", (2, Reason::Absent)),
        ("T -> DX / [vowel] _ [vowel]\nS -> Z\nT -> x := 1 / AA _ IY", (3, Reason::Absent)),
        ("[comma] -> 0", (1, Reason::Protected)),
        ("AA -> x += 0, f1 *= 1", (1, Reason::Neutral)),
        ("AA -> x := 1\n[vowel] -> x *= 2\n[back] -> x := 2", (1, Reason::Overwritten)),
        ("AA -> x := 1\n[stressed] -> x := 2\n[unstressed] -> x := 3", (1, Reason::Overwritten)),
        ("AA -> x := 1 / _ B\n[] -> f1 := x / _ D\n[] -> x := 2", (1, Reason::Overwritten)),
        ("T -> x := 1 / _ R\nT -> CH / _ [liquid]", (1, Reason::Overwritten)),
    ];
    for (text, expected) in cases {
        assert_eq!(idle(text), [expected], "{text}");
    }
}

#[test]
fn rules_that_only_look_idle_are_not_reported() {
    let files = [
        "AA -> x := 1\n[stressed] -> x := 2",
        "AA -> x := 1, f1 := 1\nAA -> x := 2",
        "AA -> x := 1\nAA -> x := x + 2",
        "AA -> x := 1\nAA -> f1 := x / _ B\nAA -> x := 2",
        "AA -> x := 1\nB -> f1 := current(-1).x\nAA -> x := 2",
        "AA -> x := 1 / _ B\nB -> P / _ S\nAA -> x := 2 / _ B",
        "T -> DX / _ IY\nIH -> IY\nT -> x := 1 / _ IY",
        "N -> 0\nN -> x := 1",
    ];
    for text in files {
        assert_eq!(idle(text), [], "{text}");
    }
}

#[test]
fn a_variable_that_nothing_reads_is_taken_for_a_slip() {
    let (mut model, text) = (rules("var stretch_by = 1"), "var strech_by = 2");
    model.variables.iter_mut().for_each(|variable| variable.is_users = false);
    let warnings: Vec<String> = check(&model, text).faults.iter().map(|fault| fault.describe("", text)).collect();
    assert_eq!(warnings, [":1:1: warning: no rule reads `strech_by`; did you mean `stretch_by`?"]);
}

#[test]
fn a_rule_that_feeds_on_its_own_results_takes_the_numerical_form() {
    let text = "[stop] -> x += 1\n  [voiced] -> x := current(-1).x + 1, f1 *= 2 / _ AA # Spreads";
    let expected = "[stop] -> x += 1\n  \
                    value when_1 = 0\n  \
                    [voiced] -> when_1 := 1 / _ AA\n  \
                    [] -> x := when_1 * (current(-1).x + 1) + (1 - when_1) * x, \
                    f1 *= when_1 * (2) + (1 - when_1), when_1 := 0 # Spreads";
    assert_eq!(rewrite(&base(), text).as_deref(), Ok(expected));
}

#[test]
fn a_search_that_would_not_end_is_given_up() {
    let text = format!("AA -> x := 1 / T{} _", " []".repeat(29));
    assert!(check(&base(), &text).faults[0].message.contains("too intricate"));
}

proptest! {
    #![proptest_config(crate::testing::seeded(150))]

    /// The automata against the matcher that applies rules: two separate implementations.
    #[test]
    fn the_search_finds_every_combination_that_a_phrase_shows_and_no_false_one(
        lines in vec(random::action_rule(), 2),
        notations in vec(random::phrase(), 8),
    ) {
        let rules = rules(&lines.join("\n"));
        let [first, second] = [&rules.rules[0].pattern, &rules.rules[1].pattern];
        let mut search = Search::new(&rules);
        let phrases: Vec<Vec<Segment>> = notations.iter().map(|notation| phrase(notation)).collect();
        let places = phrases.iter().flat_map(|segments| (0..segments.len()).map(|at| Example::new(segments.clone(), at)));
        let shown: Vec<(bool, bool)> = places.map(|place| (place.fits(first), place.fits(second))).collect();
        for (wanted, inside, outside) in [((true, true), &[first, second][..], &[][..]), ((true, false), &[first], &[second])] {
            match search.find(inside, outside).expect("within the limits") {
                Some(example) => prop_assert_eq!((example.fits(first), example.fits(second)), wanted),
                None => prop_assert!(!shown.contains(&wanted)),
            }
        }
    }

    #[test]
    fn leaving_out_an_idle_rule_changes_nothing(text in random::file(6), notations in vec(random::phrase(), 8)) {
        for (line, _) in idle(&text) {
            let kept = text.lines().enumerate().filter(|(index, _)| index + 1 != line).map(|(_, kept)| kept);
            let (with, without) = (rules(&text), rules(&kept.collect::<Vec<_>>().join("\n")));
            for notation in &notations {
                prop_assert_eq!(with.apply(phrase(notation)), without.apply(phrase(notation)), "line {}", line);
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn a_rewritten_file_has_disjoint_sisters_and_gives_the_same_values(
        text in random::file(5),
        notations in vec(random::phrase(), 8),
    ) {
        let modern = model("modern").expect("the default model");
        let rewritten = rewrite(modern, &text).expect("a sound file");
        let report = check(modern, &rewritten);
        prop_assert!(report.faults.is_empty() && report.overlaps.is_empty(), "{}", rewritten);
        prop_assert_eq!(rewritten == text, check(modern, &text).overlaps.is_empty());
        let (before, after) = (modern.extended(&text).0, modern.extended(&rewritten).0);
        for notation in &notations {
            let mut segments = after.apply(phrase(notation));
            segments.iter_mut().for_each(|segment| segment.values.truncate(before.value_names().count()));
            prop_assert!(before.apply(phrase(notation)) == segments, "{}", rewritten);
        }
    }
}
