//! From numerical rules to a rule file.

use super::{Names, code, faults_of, is_formula, is_name};
use crate::diagnostic::{Diagnostic, Span};
use crate::learn::formula::{Formula, Product};
use crate::learn::unfold;
use crate::rules::limits;

/// The most parts that the terms of one formula may be cut into.
const MOST_PARTS: usize = 1000;

impl Names {
    pub(super) fn to_rules(&self, text: &str) -> Result<String, Vec<Diagnostic>> {
        let (mut lines, mut sources, mut faults, mut start) = (Vec::new(), Vec::new(), Vec::new(), 0);
        let mut rule_count = 0;
        for line in text.split_terminator('\n') {
            let span = Span::new(start, start + line.len());
            start = span.end + 1;
            if !is_formula(line) {
                lines.push(line.to_owned());
            } else {
                match self.rules_of(code(line), span) {
                    Ok(rules) => {
                        rule_count += rules.len();
                        lines.extend(std::iter::once(format!("# {}", line.trim())).chain(rules));
                    }
                    Err(fault) => faults.push(fault),
                }
            }
            sources.resize(lines.len(), span);
            if rule_count > limits::RULES {
                let cause = format!("here the sums pass the limit of {} rules", limits::RULES);
                return Err(vec![Diagnostic::error(span, cause)]);
            } else if faults.len() >= limits::FAULTS {
                break;
            }
        }
        let file = lines.join("\n") + "\n";
        for mut fault in faults_of(&file) {
            fault.span = sources.get(fault.span.line_and_column(&file).0 - 1).copied().unwrap_or_default();
            faults.push(fault);
        }
        faults.sort_by_key(|fault| fault.span.start);
        faults.dedup();
        if faults.is_empty() { Ok(file) } else { Err(faults) }
    }

    fn rules_of(&self, line: &str, span: Span) -> Result<Vec<String>, Diagnostic> {
        let formula = self.formula(line).ok_or_else(|| {
            Diagnostic::error(span, "this is not a numerical rule")
                .suggest("write one like `[AA] f2 = 1210 + 95 alveolar(1) - 80 labial(-1)*stressed`")
        })?;
        let mut parts = 0;
        let branches = unfold::unfold(&formula, |_| {
            parts += 1;
            parts <= MOST_PARTS
        });
        if parts > MOST_PARTS {
            let fault =
                Diagnostic::error(span, format!("these terms cut each other into more than {MOST_PARTS} parts"));
            return Err(fault.suggest("use fewer terms"));
        }
        Ok(branches.iter().map(|branch| branch.write(&formula)).collect())
    }

    fn formula(&self, line: &str) -> Option<Formula> {
        let (focus, rest) = line.strip_prefix('[')?.split_once(']').filter(|_| line.len() <= limits::LINE_BYTES)?;
        let (value, sum) = rest.split_once('=')?;
        let (value, is_shift) = value.strip_suffix('+').map_or((value, false), |value| (value, true));
        let sum = sum.replace('−', "-").replace("(-", "(~").replace("(+", "(").replace('-', "+-");
        let terms = sum.trim().trim_start_matches('+').split('+').map(|term| self.term(term.trim()));
        let focus = self.names_in(&format!("[{focus}]"))?;
        let value = Some(value.trim().to_lowercase()).filter(|value| is_name(value))?;
        Some(Formula { focus, value, is_shift, polynomial: terms.collect::<Option<_>>()? })
    }

    /// Here `~` stands for the minus of an offset.
    fn term(&self, text: &str) -> Option<(Product, f64)> {
        let (text, mut coefficient) = text.strip_prefix('-').map_or((text, 1.0), |rest| (rest, -1.0));
        let mut product = Product::new();
        for factor in text.split(['*', ' ', '\t']).filter(|factor| !factor.is_empty()) {
            match factor.strip_suffix(')').and_then(|factor| factor.split_once('(')) {
                Some((name, offset)) => {
                    _ = product.insert(self.predicate(name, offset.replace('~', "-").parse().ok()?)?)
                }
                None if is_name(factor) => _ = product.insert(self.predicate(factor, 0)?),
                None => coefficient *= factor.parse::<f64>().ok()?,
            }
        }
        (!text.trim().is_empty() && coefficient.is_finite()).then_some((product, coefficient))
    }
}
