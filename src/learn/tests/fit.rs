use crate::compile::reading;
use crate::learn::Size;
use crate::learn::context::{self, Context, PROBE, Test};
use crate::learn::fit::{Observation, fit};
use crate::learn::formula::Formula;
use crate::phoneme::Phoneme;
use crate::rules::{self, check};

/// The rule that is found for AA between every pair of some consonants, each said three times.
fn learned(value: impl Fn(&dyn Fn(&str, i8) -> f64, bool) -> f64) -> String {
    let consonants = ["B", "D", "K", "M", "N", "F", "S", "L"];
    let script: String = consonants.iter().flat_map(|a| consonants.map(|b| format!("{{{a} AA1 {b}}} "))).collect();
    let utterance = reading::read(&script, &Default::default()).next().unwrap().utterance;
    let segments = PROBE.apply(rules::segments_of(&utterance));
    let vowels = Context::of_each(&segments).into_iter().zip(&segments).filter(|(_, it)| it.phoneme == Phoneme::AA);
    let mut observations = Vec::new();
    for (context, _) in vowels {
        for (noise, is_held_out) in [(-10.0, false), (10.0, false), (0.0, true)] {
            let value = value(&|name, offset| f64::from(context.has(Test::new(name, offset))), is_held_out) + noise;
            observations.push(Observation { context, value, is_held_out });
        }
    }
    let polynomial = fit(&observations, &context::predicates(true), Size { terms: 5, degree: 3 }, 5.0).rounded(0);
    Formula { focus: vec!["AA".into()], value: "f2".into(), is_shift: false, polynomial }.to_string()
}

#[test]
fn a_sum_with_a_product_is_found_exactly() {
    let rule = learned(|has, _| 1200.0 + 90.0 * has("nasal", 1) - 150.0 * has("labial", -1) * has("stop", 1));
    assert_eq!(rule, "[AA] f2 = 1200 + 90 nasal(1) - 150 labial(-1)*stop(1)");
}

#[test]
fn a_term_that_fails_on_held_out_sounds_is_not_kept() {
    let rule = learned(|has, is_held_out| if is_held_out { 1200.0 } else { 1200.0 + 120.0 * has("nasal", 1) });
    assert_eq!(rule, "[AA] f2 = 1220");
}

#[test]
fn the_model_learned_from_cmu_arctic_keeps_its_credit_and_has_disjoint_sisters() {
    let arctic = include_str!("../../../data/rules/arctic.rules");
    assert!(arctic.contains("Carnegie Mellon University"));
    assert_eq!(check::check(rules::model("modern").unwrap(), arctic).diagnostics(), []);
}
