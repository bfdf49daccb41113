use proptest::prelude::*;

use crate::compile::reading;
use crate::learn::convert;
use crate::rules::{self, RuleSet, check};

/// The values of the default model, with none of its rules.
fn bare() -> RuleSet {
    rules::model("modern").unwrap().extended("method modern").0
}

fn f1_of_each(rule_file: &str, script: &str) -> Vec<f32> {
    let (rules, faults) = bare().extended(rule_file);
    assert_eq!(faults, []);
    let utterance = reading::read(script, &Default::default()).next().unwrap().utterance;
    rules.apply(rules::segments_of(&utterance)).iter().map(|it| it[rules.value_id("f1").unwrap()]).collect()
}

#[test]
fn ten_boschs_rule_for_a_converts_both_ways() {
    let numerical = "[AA] f1 = 650 + 50 stressed\n";
    assert_eq!(convert("AA -> f1 := 700\n[AA !stressed] -> f1 := 650\n").unwrap(), numerical);
    assert_eq!(convert(numerical).unwrap(), format!("# {numerical}AA -> f1 := 650\n[AA stressed] -> f1 += 50\n"));
}

#[test]
fn terms_that_cross_are_cut_and_terms_that_exclude_each_other_are_not() {
    let rules = convert("[L] f2 = 1000 + 200 front(1) - 90 back(1) + 40*nasal(-2)").unwrap();
    let expected = [
        "L -> f2 := 1000",
        "L -> f2 += 40 / [nasal] [] _",
        "L -> f2 -= 90 / [!nasal] [] _ [back]",
        "L -> f2 -= 90 / [nasal] [] _ [back]",
        "L -> f2 += 200 / [!nasal] [] _ [front]",
        "L -> f2 += 200 / [nasal] [] _ [front]",
    ];
    assert_eq!(rules.lines().skip(1).collect::<Vec<_>>(), expected);
}

#[test]
fn lists_shifts_and_factors_become_sums_and_other_lines_stay() {
    let rules = "set back = {AA IY}\nM -> f2 -= 200 / [back front] _\nM -> f2 += 5 / _ {AA OW}\n\
        N -> f1 := 300\nN -> f1 *= 2 / _ [!vowel]\nN -> f1 := f2 / [vowel] _\nN -> f1 := 9 / _ S\n";
    let numerical = "set back = {AA IY}\n[M] f2 += 0 + 5 AA(1) + 5 OW(1) - 200 back(-1)*front(-1)\n\
        [N] f1 = 600 - 300 vowel(1)\nN -> f1 := f2 / [vowel] _\nN -> f1 := 9 / _ S\n";
    assert_eq!(convert(rules).unwrap(), numerical);
}

#[test]
fn a_faulty_formula_is_reported_on_its_own_line() {
    let text = "[AA] f1 = 650 + 50 stressed\n[AA] f2 = 1 + 2 nasel(1)\n[AA] f3 = 1 +\n";
    let faults: Vec<String> = convert(text).unwrap_err().iter().map(|fault| fault.describe("n", text)).collect();
    assert!(faults[0].starts_with("n:2:1: error") && faults[0].contains("nasel"), "{faults:?}");
    assert!(faults[1].starts_with("n:3:1: error: this is not a numerical rule") && faults.len() == 2, "{faults:?}");
}

const FEATURES: [&str; 8] =
    ["stressed", "word_final", "nasal(1)", "voiced(1)", "labial(1)", "labial(-1)", "stop(-1)", "vowel(2)"];
const SCRIPT: &str = "{P AA1 M AA0} {D AA1 S} {M AA0 B AA1 N} {S AA1 P AA0 T} {B AA1} {AA0 N AA1 F}";

proptest! {
    #![proptest_config(crate::testing::seeded(12))]

    #[test]
    fn a_formula_becomes_rules_that_mean_the_same_have_disjoint_sisters_and_convert_back(
        terms in prop::collection::vec((1..99, prop::sample::subsequence(FEATURES.to_vec(), 1..3)), 1..4),
    ) {
        let written = |(size, features): &(i32, Vec<&str>)| format!(" + {size} {}", features.join("*"));
        let rules = convert(&format!("[AA] f1 = 500{}", terms.iter().map(written).collect::<String>())).unwrap();
        prop_assert_eq!(check::check(&bare(), &rules).overlaps, []);

        let mut plain = "AA -> f1 := 500\n".to_owned();
        for (size, features) in &terms {
            let (own, others): (Vec<&str>, Vec<&str>) = features.iter().partition(|name| !name.contains('('));
            let context = |feature: &&str| match feature.split_once('(').unwrap() {
                (name, "-1)") => format!(" / [{name}] _"),
                (name, "1)") => format!(" / _ [{name}]"),
                (name, _) => format!(" / _ [] [{name}]"),
            };
            plain += &format!("[AA {}] -> f1 += {size}{}\n", own.join(" "), others.iter().map(context).collect::<String>());
        }
        prop_assert_eq!(f1_of_each(&rules, SCRIPT), f1_of_each(&plain, SCRIPT));
        let again = convert(&convert(&rules).unwrap()).unwrap();
        prop_assert_eq!(f1_of_each(&again, SCRIPT), f1_of_each(&plain, SCRIPT));
    }

    #[test]
    fn any_sum_converts_or_is_a_fault_of_its_own_line(sum in "(nasal|AA|[-+*()é ]|[0-9]{1,3}){0,8}") {
        let text = format!("[IY] f1 = 300\n[AA] f1 = {sum}");
        match convert(&text) {
            Ok(rules) => prop_assert!(rules.contains("\nAA -> f1 := "), "{rules}"),
            Err(faults) => prop_assert!(faults.iter().all(|fault| fault.span.line_and_column(&text) == (2, 1))),
        }
    }
}
