use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{base, phrase, rules, values};
use crate::rules::{Cause, Step};

/// The four rules for /m/ in ten Bosch (1991), section 3.2, with English vowels.
#[test]
fn the_papers_rules_for_m_set_shift_and_copy() {
    let text = "table f2\n AA 1200\n UW 900\nend\n\
                [vowel] -> f2 += 7\n\
                M -> f1 := 130 / {UW UH AH} _\n\
                M -> f2 := table(-1).f2, f2 -= 200 / {AA AO OW} _\n\
                M -> f2 := table(-1).f2, f2 -= 50, f3 := 2100 / UW _\n\
                M -> f3 := 2100 / AH _";
    let of_m = |name| values(text, "AA | M UW . M AH M", name).into_iter().skip(1).step_by(2).collect::<Vec<_>>();
    assert_eq!(of_m("f1"), [500.0, 130.0, 130.0]);
    assert_eq!(of_m("f2"), [1000.0, 850.0, 1500.0]);
    assert_eq!(of_m("f3"), [2500.0, 2100.0, 2100.0]);
}

/// Table 2: F3 follows the F2 that an earlier rule has already lowered.
#[test]
fn the_papers_rule_for_l_reads_the_current_value() {
    let text = "L -> f2 -= 200 / _ [vowel back]\nL -> f3 := f2, f3 += 200, b3 := 200, f4 := 2500 / _ [vowel round]";
    assert_eq!(values(text, "L UW . L AA", "f3"), [1500.0, 2500.0, 2500.0, 2500.0, 2500.0]);
}

/// Section 5.1.
#[test]
fn the_papers_rule_for_stress_gives_650_and_700() {
    let text = "AA -> f1 := 650\n[AA stressed] -> f1 += 50";
    assert_eq!(values(text, "AA0 . AA1", "f1")[..2], [650.0, 700.0]);
}

/// Appendix D: F1 := F1 + x + 0.1 F2.
#[test]
fn a_later_layer_overrides_a_free_variable_in_earlier_rules() {
    let model = rules("var shift = 200 in 0..300 # Raises F1\nAA -> f1 := f1 + shift + 0.1 * f2");
    assert_eq!(model.apply(phrase("AA"))[0].values[2], 850.0);
    let (own, _) = model.extended("var SHIFT = 50");
    assert_eq!(own.apply(phrase("AA"))[0].values[2], 700.0);
    let variable = &own.variables()[0];
    assert_eq!((variable.range.clone(), variable.description.as_str()), (Some(0.0..=300.0), "Raises F1"));
}

#[test]
fn arithmetic_has_the_usual_precedence_and_a_slash_can_divide() {
    let cases = [
        ("x := 2 + 3 * 4 - 1", 13.0),
        ("x := -(2 + 3) * -.5", 2.5),
        ("x := f2 / f1 / 2 / _ B", 1.5),
        ("x := f2 / 2 unless B _", 750.0),
        ("x := min(f1, 7, 9) + max(1, 2e1)", 27.0),
        ("x := 8, x /= 2, x *= 3, x -= 1, x += x", 22.0),
    ];
    for (actions, expected) in cases {
        assert_eq!(values(&format!("AA -> {actions}"), "AA B", "x")[0], expected, "{actions}");
    }
}

#[test]
fn a_rule_reads_its_neighbours_as_they_were_before_it() {
    let text = "table x\nAA 1\nB 2\nPAUSE 9\nend\nB -> x += 1\n[] -> x := current(-1).x";
    assert_eq!(values(text, "AA B . AA", "x"), [9.0, 1.0, 3.0, 1.0]);
}

#[test]
fn results_stay_finite() {
    assert_eq!(values("AA -> f1 /= x\nAA -> f1 := x / x", "AA", "f1")[0], 500.0);
    assert_eq!(values(&"AA -> f1 *= 1e9\n".repeat(9), "AA", "f1")[0], 1e9);
}

#[test]
fn later_rows_win_but_an_allophone_keeps_its_own_cells() {
    let text = "table f1 f2\n[vowel] 1 2\nend\nallophone AX of AH\n\
                table f1 f2\nAX 3 .\nAH 4 -5\n[vowel] - AH . 6\nend\nAH -> AX / _ B";
    assert_eq!(values(text, "AH . IY . AH B", "f1")[..3], [4.0, 1.0, 3.0]);
    assert_eq!(values(text, "AH . IY . AH B", "f2")[..3], [-5.0, 6.0, -5.0]);
    assert_eq!(values(&format!("{text}\ntable f1\n{{AH AX}} 8\nend"), "AH B", "f1")[0], 8.0);
}

#[test]
fn the_trace_names_the_line_behind_every_change() {
    let rules = rules("table f1\nDX 300\nend\nT -> f1 := 1\nT -> DX\nDX -> f1 += 20");
    let traced = rules.trace(phrase("T AA"));
    let f1 = rules.value_id("f1");
    let story: Vec<_> = (traced[0].steps.iter())
        .filter_map(|step| match *step {
            Step::Made { origin, .. } => Some((origin.line, None)),
            Step::Set { origin, cause, value, before, after } => {
                (Some(value) == f1).then_some((origin.line, Some((cause, before, after))))
            }
        })
        .collect();
    let expected = [
        (5, None),
        (1, Some((Cause::Default, 500.0, 500.0))),
        (2, Some((Cause::Table, 500.0, 300.0))),
        (6, Some((Cause::Rule, 300.0, 320.0))),
    ];
    assert_eq!(story, expected);
}

#[test]
fn a_faulty_line_is_left_out_and_the_rest_apply() {
    let (rules, faults) = base().extended("AA -> x += 1\nAA -> x += 10, f9 := 1\nAA -> x += 100");
    assert_eq!(faults.len(), 1);
    assert_eq!(rules.apply(phrase("AA"))[0].values[0], 101.0);
}

proptest! {
    /// Tracing runs each action alone, where `apply` joins those with fixed amounts.
    #[test]
    fn joined_actions_give_what_they_give_one_by_one(
        actions in vec(
            (
                select(&["x", "duration", "f1", "f2", "f3", "f4", "b3"][..]),
                select(&["+=", "-=", "*="][..]),
                select(&["0", "-0", "0.3", "-7", "--2", "-(4)", "1e9"][..]),
            ),
            1..9,
        ),
    ) {
        let actions: Vec<_> = actions.iter().map(|(value, operator, number)| format!("{value} {operator} {number}")).collect();
        let rules = rules(&format!("T -> {}", actions.join(", ")));
        let traced: Vec<_> = rules.trace(phrase("T AA")).into_iter().map(|traced| traced.segment).collect();
        prop_assert_eq!(rules.apply(phrase("T AA")), traced);
    }
}

#[test]
fn a_sign_applies_to_its_whole_factor() {
    let x = |amount: &str| values(&format!("T -> x := {amount}"), "T AA", "x")[0];
    assert_eq!(["-2", "--2", "-(f1 + 2)", "-min(f1, 2)", "f1 * -2"].map(x), [-2.0, 2.0, -502.0, -2.0, -1000.0]);
}
