//! Turns a rule file into numerical rules, and numerical rules into a rule file (ten Bosch 1991, section 5.1).
//!
//! Lines that have no other form, such as tables and rules that read other values, stay as they are.

use super::formula::{Formula, Polynomial, Predicate, Product};
use super::unfold;
use crate::compile::DEFAULT_MODEL;
use crate::diagnostic::{Diagnostic, Span};
use crate::rules::{self, limits};

/// A rule that would make a formula longer than this stays a rule.
const MOST_TERMS: usize = 64;
/// The most parts that the terms of one formula may be cut into.
const MOST_PARTS: usize = 1000;

/// A text that has any numerical rule becomes a rule file, and any other becomes numerical rules.
pub fn convert(text: &str) -> Result<String, Vec<Diagnostic>> {
    let names = Names::of(text);
    if text.lines().any(is_formula) {
        return names.to_rules(text);
    }
    let faults = faults_of(text);
    if faults.is_empty() { Ok(names.to_formulas(text)) } else { Err(faults) }
}

fn faults_of(rule_file: &str) -> Vec<Diagnostic> {
    rules::model(DEFAULT_MODEL).map(|model| model.extended(rule_file).1).unwrap_or_default()
}

fn code(line: &str) -> &str {
    line.split('#').next().unwrap_or_default().trim()
}

fn is_formula(line: &str) -> bool {
    let code = code(line);
    code.starts_with('[') && code.contains('=') && !code.contains("->")
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

/// The names of the file's own sets, which may hide features.
struct Names(Vec<String>);

impl Names {
    fn of(text: &str) -> Self {
        let name = |line| Some(code(line).to_lowercase().strip_prefix("set ")?.split('=').next()?.trim().to_owned());
        Self(text.lines().filter_map(name).collect())
    }

    fn predicate(&self, name: &str, offset: i8) -> Option<Predicate> {
        let predicate = Some(Predicate::new(name, offset)).filter(|_| is_name(name))?;
        Some(if self.0.contains(&name.to_lowercase()) { Predicate { phonemes: None, ..predicate } } else { predicate })
    }

    fn to_rules(&self, text: &str) -> Result<String, Vec<Diagnostic>> {
        let (mut lines, mut sources, mut faults, mut start) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for line in text.split_terminator('\n') {
            let span = Span::new(start, start + line.len());
            start = span.end + 1;
            if !is_formula(line) {
                lines.push(line.to_owned());
            } else {
                match self.rules_of(code(line), span) {
                    Ok(rules) => lines.extend(std::iter::once(format!("# {}", line.trim())).chain(rules)),
                    Err(fault) => faults.push(fault),
                }
            }
            sources.resize(lines.len(), span);
            if faults.len() >= limits::FAULTS || lines.len() > limits::FILE_BYTES {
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

    /// A rule joins the formula just before it, so the order of the file is kept.
    fn to_formulas(&self, text: &str) -> String {
        let (mut lines, mut open): (Vec<String>, Option<(usize, Formula)>) = (Vec::new(), None);
        for line in text.lines() {
            let rules = self.plain_rules(code(line)).filter(|rules| {
                let mut latest = open.as_ref().map(|(_, formula)| formula.clone());
                rules.iter().all(|rule| {
                    latest = latest.as_ref().and_then(|it| self.joined(it, rule)).or_else(|| rule.alone());
                    latest.is_some()
                })
            });
            let Some(rules) = rules else {
                open = open.filter(|_| code(line).is_empty());
                lines.push(line.to_owned());
                continue;
            };
            for rule in rules {
                let joined = open.and_then(|(index, formula)| Some((index, self.joined(&formula, &rule)?)));
                open = joined.or_else(|| rule.alone().map(|formula| (lines.len(), formula)));
                if let Some((index, formula)) = &open {
                    lines.resize(lines.len().max(index + 1), String::new());
                    lines[*index] = formula.to_string();
                }
            }
        }
        lines.join("\n") + "\n"
    }

    /// With I for the rule's condition, `:= c` makes a polynomial p into p + I (c - p), and so on.
    fn joined(&self, formula: &Formula, rule: &PlainRule) -> Option<Formula> {
        if formula.value != rule.value || !formula.focus.iter().all(|name| rule.focus.contains(name)) {
            return None;
        }
        let further = rule.focus.iter().filter(|name| !formula.focus.contains(name));
        let condition = self.all_of(further, 0)?.times(&rule.context);
        let (old, number) = (&formula.polynomial, Polynomial::of_constant(rule.number));
        let new = match rule.operator {
            '+' => old.plus(&number),
            _ if formula.is_shift => return None,
            '*' => old.times(&number),
            _ => number,
        };
        let polynomial = old.plus(&condition.times(&new.minus(old)));
        (polynomial.terms().len() <= MOST_TERMS).then(|| Formula { polynomial, ..formula.clone() })
    }

    /// One for each action, if all are by plain numbers and the context has a fixed length.
    fn plain_rules(&self, line: &str) -> Option<Vec<PlainRule>> {
        let (focus, rest) = line.split_once("->")?;
        let (actions, context) = rest.split_once('/').unwrap_or((rest, "_"));
        let (focus, context) = (self.names_in(focus.trim())?, self.context(context)?);
        let rule = |action: &str| {
            let (left, number) = action.split_once('=')?;
            let (value, operator) = left.split_at_checked(left.len().checked_sub(1)?)?;
            let number = number.trim().parse().ok().filter(|number: &f64| number.is_finite())?;
            let (operator, number) = match operator {
                ":" => (':', number),
                "+" => ('+', number),
                "-" => ('+', -number),
                "*" => ('*', number),
                _ => return None,
            };
            let value = value.trim().to_lowercase();
            Some(PlainRule { focus: focus.clone(), context: context.clone(), value, operator, number })
        };
        actions.split(',').map(rule).collect()
    }

    fn context(&self, text: &str) -> Option<Polynomial> {
        let (mut classes, mut rest) = (Vec::new(), text.trim());
        while !rest.is_empty() {
            let end = match rest.chars().next() {
                Some('[') => rest.find(']')? + 1,
                Some('{') => rest.find('}')? + 1,
                _ => rest.find([' ', '\t', '[', '{']).unwrap_or(rest.len()),
            };
            classes.push(&rest[..end]);
            rest = rest[end..].trim_start();
        }
        let focus = classes.iter().position(|&class| class == "_").filter(|_| !classes.contains(&"unless"))?;
        let mut others = classes.iter().enumerate().filter(|&(index, _)| index != focus);
        others.try_fold(Polynomial::of_constant(1.0), |all, (index, class)| {
            within_limit(all.times(&self.class(class, i8::try_from(index as isize - focus as isize).ok()?)?))
        })
    }

    fn class(&self, text: &str, offset: i8) -> Option<Polynomial> {
        let Some(list) = text.strip_prefix('{') else { return self.all_of(self.names_in(text)?.iter(), offset) };
        let absent: Vec<String> = words(list.trim_end_matches('}')).map(|name| format!("!{name}")).collect();
        Some(Polynomial::of_constant(1.0).minus(&self.all_of(absent.iter(), offset)?))
    }

    fn all_of<'a>(&self, mut names: impl Iterator<Item = &'a String>, offset: i8) -> Option<Polynomial> {
        names.try_fold(Polynomial::of_constant(1.0), |all, name| {
            let predicate = self.predicate(name.trim_start_matches('!'), offset)?;
            within_limit(all.times(&Polynomial::of_predicate(predicate, !name.starts_with('!'))))
        })
    }

    /// What a lone symbol or one pair of brackets names, each in its usual letter case.
    fn names_in(&self, class: &str) -> Option<Vec<String>> {
        let inside =
            class.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).or(is_name(class).then_some(class))?;
        let usual = |word: &str| {
            let (mark, name) = word.strip_prefix('!').map_or(("", word), |name| ("!", name));
            Some(format!("{mark}{}", self.predicate(name, 0)?.name))
        };
        words(inside).map(usual).collect()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', ',']).filter(|word| !word.is_empty())
}

fn within_limit(polynomial: Polynomial) -> Option<Polynomial> {
    (polynomial.terms().len() <= MOST_TERMS).then_some(polynomial)
}

/// A rule that sets one value to a number (`:`), adds one (`+`) or multiplies by one (`*`).
struct PlainRule {
    focus: Vec<String>,
    /// 1 where the context fits.
    context: Polynomial,
    value: String,
    operator: char,
    number: f64,
}

impl PlainRule {
    /// `None` if the result depends on what the value was, other than by adding to it.
    fn alone(&self) -> Option<Formula> {
        let is_shift = self.operator == '+';
        let is_default = self.operator == ':' && self.context == Polynomial::of_constant(1.0);
        let polynomial = self.context.times(&Polynomial::of_constant(self.number));
        (is_shift || is_default).then(|| Formula {
            focus: self.focus.clone(),
            value: self.value.clone(),
            is_shift,
            polynomial,
        })
    }
}
