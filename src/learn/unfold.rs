//! From a numerical rule to rules with a focus and a context, whose sisters are disjoint.
//!
//! The constant is the default, and each other term a correction where its features hold (ten Bosch 1991,
//! section 5.2). A term that crosses an earlier rule is cut into a part inside it and parts outside (section 7).

use super::formula::{Condition, Formula, round};

/// One rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    /// What it asks beyond the formula's focus. The default asks nothing.
    pub condition: Condition,
    pub amount: f64,
}

/// The default, then the corrections. A part of a term for which `is_wanted` fails is left out.
pub fn unfold(formula: &Formula, mut is_wanted: impl FnMut(&Condition) -> bool) -> Vec<Branch> {
    let constant = formula.polynomial.constant();
    let default = Branch { condition: Condition::default(), amount: constant };
    let mut branches = Vec::from_iter((!formula.is_shift || constant != 0.0).then_some(default));
    for (product, amount) in formula.polynomial.terms() {
        let (mut waiting, earlier) = (vec![Condition::of(product)], branches.len());
        while let Some(part) = waiting.pop() {
            if !is_wanted(&part) {
                continue;
            }
            let crosses =
                |other: &&Condition| part.meets(other) && !part.lies_within(other) && !other.lies_within(&part);
            match branches[..earlier].iter().map(|branch| &branch.condition).find(crosses) {
                Some(crossed) => waiting.extend(cut(part, crossed).into_iter().rev()),
                None => branches.push(Branch { condition: part.simplified(), amount }),
            }
        }
    }
    branches
}

/// The parts of `whole` that fail each of `knife`'s demands in turn, then the part that meets them all.
fn cut(whole: Condition, knife: &Condition) -> Vec<Condition> {
    let (mut parts, mut rest) = (Vec::new(), Some(whole));
    for (predicate, &holds) in &knife.0 {
        parts.extend(rest.as_ref().and_then(|rest| rest.and(predicate, !holds)));
        rest = rest.and_then(|rest| rest.and(predicate, holds));
    }
    parts.extend(rest);
    parts
}

impl Branch {
    /// Its line in a rule file.
    pub fn write(&self, formula: &Formula) -> String {
        let demands = &self.condition.0;
        let class = |offset: i8| {
            let mut names = if offset == 0 { formula.focus.clone() } else { Vec::new() };
            for (holds, mark) in [(true, ""), (false, "!")] {
                let here = demands.iter().filter(|&(it, &wanted)| it.offset == offset && wanted == holds);
                names.extend(here.map(|(predicate, _)| format!("{mark}{}", predicate.name)));
            }
            match names.as_slice() {
                [symbol] if symbol.chars().all(|letter| letter.is_ascii_uppercase()) => symbol.clone(),
                _ => format!("[{}]", names.join(" ")),
            }
        };
        let amount = round(self.amount, 6);
        let action = match (demands.is_empty() && !formula.is_shift, amount < 0.0) {
            (true, _) => format!(":= {amount}"),
            (false, true) => format!("-= {}", -amount),
            (false, false) => format!("+= {amount}"),
        };
        let rule = format!("{} -> {} {action}", class(0), formula.value);
        let (first, last) = demands.keys().fold((0, 0), |(low, high), it| (it.offset.min(low), it.offset.max(high)));
        let context: Vec<String> = (first..=last).map(|at| if at == 0 { "_".to_owned() } else { class(at) }).collect();
        if first == last { rule } else { format!("{rule} / {}", context.join(" ")) }
    }
}
