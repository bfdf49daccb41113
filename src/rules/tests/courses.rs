//! The action that changes the five points of a course, such as `f2 += [40 20 10 0 0]`.

use super::phrase;
use crate::rules::check::{check, rewrite};
use crate::rules::explain::{Excerpts, Subject};
use crate::rules::{COURSE_SUFFIXES, RuleSet, model};

/// The method's values at their defaults: `f2` is 1500 and `b1` is 90.
fn base() -> RuleSet {
    RuleSet::standalone("method courses").0
}

fn rules(text: &str) -> RuleSet {
    let (rules, faults) = base().extended(text);
    assert_eq!(faults, []);
    rules
}

/// The five values of a course, in the vowel of "ma".
fn course(text: &str, name: &str) -> [f32; 5] {
    let rules = rules(text);
    let vowel = &rules.apply(phrase("M AA1"))[1];
    COURSE_SUFFIXES.map(|suffix| vowel[rules.value_id(&format!("{name}{suffix}")).unwrap()])
}

fn fault(model: &RuleSet, text: &str) -> String {
    let [fault] = &model.extended(text).1[..] else { panic!("expected one fault in {text}") };
    fault.describe("", text).replacen(": error:", "", 1)
}

#[test]
fn the_middle_moves_by_its_number_and_the_other_points_by_their_difference_from_it() {
    assert_eq!(course("AA -> f2 += [40 20 10 0 -5]", "f2"), [30.0, 10.0, 1510.0, -10.0, -15.0]);
    assert_eq!(course("AA -> f2 -= [40 20 10 0 -5] / M _", "f2"), [-30.0, -10.0, 1490.0, 10.0, 15.0]);
    assert_eq!(course("AA -> b1 *= [1 4 2 8 0.5]", "b1"), [0.5, 2.0, 180.0, 4.0, 0.25]);
    assert_eq!(course("AA -> b1 /= [1 4 2 8 0.5] / M _", "b1"), [2.0, 0.5, 45.0, 0.25, 4.0]);
    assert_eq!(course("AA -> f2 += [40 20 10 0 -5] / N _", "f2"), [0.0, 0.0, 1500.0, 0.0, 0.0]);
}

#[test]
fn a_history_gives_each_point_as_the_actions_left_it() {
    let rules = rules("AA -> f2 += [40 20 10 0 -5], b1 *= [1 4 2 8 0.5]\nAA -> f2 += 100\nAA -> f2_end := 7");
    let steps = &rules.trace(phrase("M AA1"))[1].steps;
    let points = |name| -> Vec<_> {
        Subject::of(&rules, rules.value_id(name).unwrap()).history(steps).into_iter().map(|it| it.after).collect()
    };
    let f2 = [
        [1500.0; 5],
        [1540.0, 1520.0, 1510.0, 1500.0, 1495.0],
        [1640.0, 1620.0, 1610.0, 1600.0, 1595.0],
        [1640.0, 1620.0, 1610.0, 1600.0, 1617.0],
    ];
    assert_eq!(points("f2"), f2);
    assert_eq!(points("b1"), [[90.0; 5], [90.0, 360.0, 180.0, 720.0, 45.0]]);
    assert_eq!(points("f2_end"), [[0.0], [-15.0], [7.0]]);
}

#[test]
fn a_long_rule_is_quoted_with_only_the_action_that_was_asked_about() {
    let text =
        "[vowel] -> f1 := max(f1, 300), f2 += [40 20 10 0 -5], b1 *= [1 4 2 8 0.5], level += 1 / [nasal] _ unless _ T";
    let rules = rules(text);
    let (excerpts, origin) = (Excerpts::new(&rules, text), rules.rules[0].origin);
    let about = |name| excerpts.about(origin, &Subject::of(&rules, rules.value_id(name).unwrap()).values);
    assert_eq!(about("f1"), "[vowel] -> f1 := max(f1, 300) / [nasal] _ unless _ T");
    assert_eq!(about("b1_end"), "[vowel] -> b1 *= [1 4 2 8 0.5] / [nasal] _ unless _ T");
    assert_eq!(excerpts.outline(origin), "[vowel] -> f1, f2, b1, level / [nasal] _ unless _ T");
}

#[test]
fn each_fault_in_a_course_has_its_place_and_cause() {
    let cases = [
        ("AA -> duration += [1 2 3 4 5]", ":1:19 `duration` has no course of five points"),
        ("AA -> f2 += [1 2 3 4]", ":1:21 expected five numbers, but found `]`"),
        ("AA -> f2 += [1 2 3 4 5 6]", ":1:24 expected `]`, but found `6`"),
        ("AA -> f2 *= [1 2 3 4 5]", ":1:13 the course of `f2` is made of offsets; use `+=` or `-=`"),
        ("AA -> b1 += [1 2 3 4 5]", ":1:13 the course of `b1` is made of factors; use `*=` or `/=`"),
        ("AA -> f2 := [1 2 3 4 5]", ":1:13 "),
        ("AA -> b1 *= [1 1 0 1 1]", ":1:13 the factors of a course must be above zero"),
        ("AA -> b1 /= [1 -1 1 1 1]", ":1:13 the factors of a course must be above zero"),
    ];
    for (text, start) in cases {
        let fault = fault(&base(), text);
        assert!(fault.starts_with(start), "{text}: {fault}");
    }
    assert_eq!(
        fault(model("modern").unwrap(), "AA -> f2 += [1 2 3 4 5]"),
        ":1:13 `f2` has no course of five points under this model; write one number"
    );
}

#[test]
fn check_finds_courses_that_overlap_change_nothing_or_are_overwritten() {
    let report = check(&base(), "M -> f2 += [1 2 3 4 5] / _ [vowel] [stop]\nM -> f2_end += 9 / _ IY");
    assert_eq!(report.overlaps.iter().map(|it| &it.values[..]).collect::<Vec<_>>(), [["f2_end"]]);

    let idle = |text: &str| check(&base(), text).idle.iter().map(|idle| idle.origin.line).collect::<Vec<_>>();
    assert_eq!(idle("M -> f2 += [0 0 0 0 0]\nM -> b1 *= [1 1 1 1 1]\nM -> f1 += [0 0 0 0 1]"), [1, 2]);
    let all_but_one = "M -> f2 += [1 2 3 4 5]\nM -> f2_start := 0, f2_early := 0, f2 := 900, f2_late := 0";
    assert!(idle(all_but_one).is_empty());
    assert_eq!(idle(&format!("{all_but_one}, f2_end := 0")), [1]);
}

#[test]
fn rewritten_courses_are_disjoint_and_give_the_same_values_in_both_forms() {
    let contexts =
        ["_ [nasal]", "[stop] _", "_ [] [voiced]", "[voiced] [] _", "_ [] [] [stop]", "[nasal] [] [] _", "_ |"];
    let rule = |context| format!("[vowel] -> f2 += [40 20 10.1 0 -5], b1 *= [1 0.7 1.2 1 1.1] / {context}\n");
    let text = contexts.map(rule).concat();
    let rewritten = rewrite(&base(), &text).unwrap();
    assert!(rewritten.contains("f2_start += when_1 * (") && rewritten.matches("f2 += [").count() > contexts.len());
    assert_eq!(check(&base(), &rewritten).overlaps, []);

    let count = base().value_names().count();
    let values = |text: &str| -> Vec<_> {
        let segments = rules(text).apply(phrase("M AA1 N D . T IY0 | B AH1 N IY0 T | S AA1 | N IY1 D AH0 M Z"));
        segments.iter().map(|segment| segment.values[..count].to_vec()).collect()
    };
    assert_eq!(values(&rewritten), values(&text));
    assert_ne!(values(""), values(&text));
}

#[test]
fn a_learned_voices_own_key_is_not_an_unread_variable() {
    let faults = |text| check(model("modern").unwrap(), text).faults.len();
    assert_eq!([faults("method courses\nvar own_key = 53"), faults("var own_key = 53")], [0, 1]);
}
