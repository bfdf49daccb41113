//! Writes what was learned as a rule file, each rule with its evidence.

use super::context::Test;
use super::fit::Observation;
use super::fitted_rules::{FittedRule, FittedRules, Section, TIMED};
use super::formula::Condition;
use super::search::mean;
use super::sounds::LEAST_CLOSURE;
use super::unfold::{self, Branch};
use crate::compile::BASE_MODEL;
use crate::phoneme::Features;

/// Where the comments on rules start.
const COMMENT_COLUMN: usize = 64;

const GUIDE: &str = "\
# Each numerical rule stands in a comment, where nasal(1) is 1 before a nasal and 0 elsewhere. The rules below
# it say the same, cut so that no sisters overlap, less any combination that the recordings never show.
# After a rule come the number of sounds that it applies to and their root-mean-square error, without and
# with it. Frequencies are in hertz and times in milliseconds. What is not set here stays as in the model
# that this file uses: the sources, the bandwidths, the bursts and the melody.";

/// The whole file. Each line of `heading` becomes a comment at its top.
pub fn rule_file(heading: &str, fitted_rules: &FittedRules) -> String {
    let mut lines: Vec<String> = heading.lines().map(|line| format!("# {line}").trim_end().to_owned()).collect();
    lines.push(format!("#\n{GUIDE}\nuse {BASE_MODEL}\n"));
    let shaped: Vec<&Section> = fitted_rules.sections.iter().filter(|section| section.is_shaped).collect();
    lines.push(format!("set {TIMED} = {}", phoneme_list(fitted_rules.sections.iter())));
    lines.push(format!("set shaped = {}", phoneme_list(shaped.iter().copied())));
    lines.push("\n# A sound lasts for its own `length`, multiplied by the `stretch` of its class.".into());
    lines.push("value length = 80, stretch = 1".into());
    if !shaped.is_empty() {
        lines.push("\n# Nothing is left of the formant motion that these sounds had.".into());
        lines.push(
            "[shaped] -> f1_start := 0, f2_start := 0, f3_start := 0, f1_end := 0, f2_end := 0, f3_end := 0".into(),
        );
        lines.push("[shaped] -> grip_f1 := 1, grip_f2 := 1, grip_f3 := 1, inner_f2 := 1, turn := 0.5".into());
    }
    if shaped.iter().any(|section| section.phoneme.is(Features::DIPHTHONG)) {
        lines.push("[shaped diphthong] -> turn := 0.2".into());
    }
    lines.push("\n# ---- Classes".into());
    lines.extend(block(&fitted_rules.stretches));
    for section in &fitted_rules.sections {
        let (focus, example) = (section.focus.join(" "), section.phoneme.example());
        lines.push(format!("\n# ---- {focus}, the phoneme of \"{example}\": {} sounds", section.sounds));
        lines.extend(block(&section.fitted_rules));
    }
    lines.push("\n# ---- From what was measured to what the synthesizer reads\n".into());
    lines.extend(closing_rules(fitted_rules, !shaped.is_empty()));
    lines.join("\n") + "\n"
}

fn closing_rules(fitted_rules: &FittedRules, has_shapes: bool) -> Vec<String> {
    let mut lines = vec![format!("[{TIMED}] -> length := max(length * stretch, 20)")];
    lines.push(format!("[{TIMED}] -> duration := max(length - burst - release, {LEAST_CLOSURE} * length)"));
    if fitted_rules.sections.iter().any(|section| section.phoneme.is_vowel()) {
        lines.push(format!("[{TIMED} vowel emphatic stressed] -> duration *= 1.35  # labels do not show emphasis"));
    }
    if has_shapes {
        lines.push("[shaped] -> outer_f1 := outer_f2, inner_f1 := inner_f2  # all formants move together".into());
    }
    lines
}

fn phoneme_list<'a>(sections: impl Iterator<Item = &'a Section>) -> String {
    let mut names: Vec<&str> = sections.map(|section| section.phoneme.arpabet()).collect();
    names.dedup();
    format!("{{{}}}", names.join(" "))
}

/// A fitted rule with corrections stands apart, under its numerical rule.
fn block(fitted_rules: &[FittedRule]) -> Vec<String> {
    let (plain, corrected): (Vec<&FittedRule>, Vec<&FittedRule>) =
        fitted_rules.iter().partition(|it| it.formula.polynomial.terms().is_empty());
    let mut lines = Vec::from_iter((!plain.is_empty()).then(String::new));
    lines.extend(plain.into_iter().flat_map(rules));
    for fitted in corrected {
        lines.push(format!("\n# {}", fitted.formula));
        lines.extend(rules(fitted));
    }
    lines
}

fn rules(fitted: &FittedRule) -> Vec<String> {
    let matching = |condition: &Condition| -> Vec<&Observation> {
        let tests: Vec<(Test, bool)> = condition.0.iter().map(|(it, &holds)| (Test::of(it), holds)).collect();
        fitted
            .observations
            .iter()
            .filter(|it| tests.iter().all(|&(test, holds)| it.context.has(test) == holds))
            .collect()
    };
    let branches = unfold::unfold(&fitted.formula, |condition| !matching(condition).is_empty());
    let line = |branch: &Branch| {
        let evidence = evidence(fitted, branch, &matching(&branch.condition));
        format!("{:COMMENT_COLUMN$}  # {evidence}", branch.write(&fitted.formula))
    };
    branches.iter().map(line).collect()
}

fn evidence(fitted: &FittedRule, branch: &Branch, observations: &[&Observation]) -> String {
    if observations.is_empty() {
        return format!("a vowel's share of the boundary is {:.2}", (1.0 + branch.amount).recip());
    }
    let (unit, decimals) = (fitted.unit.name, fitted.unit.decimals);
    let error = |taken_off: f64| {
        let squares: Vec<f64> =
            observations.iter().map(|it| (it.value - fitted.at(it.context) + taken_off).powi(2)).collect();
        format!("{:.decimals$}", mean(&squares).sqrt())
    };
    let count = if observations.len() == 1 { "1 sound".to_owned() } else { format!("{} sounds", observations.len()) };
    let without = if branch.condition.0.is_empty() { String::new() } else { format!("{} to ", error(branch.amount)) };
    format!("{count}, error {without}{}{unit}", error(0.0))
}
