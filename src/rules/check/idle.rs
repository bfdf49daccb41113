//! Finds the rules that can never take effect.

use super::search::Search;
use crate::phoneme::{Features, Phoneme};
use crate::rules::class::{Class, Symbols, TooIntricate};
use crate::rules::expression::{Instruction, Operand, Operator};
use crate::rules::pattern::Pattern;
use crate::rules::rule::{Action, Amount, Effect, Rule};
use crate::rules::situation::Situation;
use crate::rules::{Origin, RuleSet, ValueId};

/// A rule that changes nothing in the result of any phrase.
#[derive(Clone, Debug, PartialEq)]
pub struct Idle {
    pub origin: Origin,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Its focus and context fit no phrase.
    Impossible,
    /// What it looks for is gone, or not yet made, when its turn comes.
    Absent,
    /// It would delete, split or sound a pause that punctuation made.
    Protected,
    /// It adds 0 or multiplies by 1.
    Neutral,
    /// Later rules always undo it before anything reads what it did.
    Overwritten,
}

impl std::fmt::Display for Reason {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Impossible => "no phrase fits its focus and context",
            Self::Absent => "earlier rules always replace, or never make, what it looks for",
            Self::Protected => "the pause at a mark of punctuation stays a single pause",
            Self::Neutral => "its actions leave every value as it was",
            Self::Overwritten => "wherever it applies, later rules overwrite what it sets",
        })
    }
}

/// The idle rules of the user's file.
pub(super) fn find(search: &mut Search) -> Result<Vec<Idle>, TooIntricate> {
    let rules = search.rules;
    let mut string = Outlook { present: (0..Phoneme::ALL.len()).collect(), exhausted: Vec::new() };
    let mut idle = Vec::new();
    for (index, rule) in rules.rules.iter().enumerate() {
        let is_own = rule.origin.file.is_none();
        let reason = if is_own { reason(search, &string, rule, &rules.rules[index + 1..])? } else { None };
        match reason {
            Some(reason) => idle.push(Idle { origin: rule.origin, reason }),
            None => string.follow(rule, rules),
        }
    }
    Ok(idle)
}

fn reason(search: &mut Search, string: &Outlook, rule: &Rule, later: &[Rule]) -> Result<Option<Reason>, TooIntricate> {
    let alphabet = search.alphabet.within(string.present);
    if search.find_escaping(alphabet, &[&rule.pattern], &string.exhausted)?.is_none() {
        let is_possible = search.find(&[&rule.pattern], &[])?.is_some();
        return Ok(Some(if is_possible { Reason::Absent } else { Reason::Impossible }));
    }
    match &rule.effect {
        Effect::Replace(symbols) => Ok(is_protected(search, rule, symbols)?.then_some(Reason::Protected)),
        Effect::Actions(actions) if actions.iter().all(is_neutral) => Ok(Some(Reason::Neutral)),
        Effect::Actions(actions) => {
            for value in actions.iter().flat_map(Action::values) {
                if survives(search, string, &rule.pattern, value, later)? {
                    return Ok(None);
                }
            }
            Ok(Some(Reason::Overwritten))
        }
    }
}

fn is_protected(search: &mut Search, rule: &Rule, symbols: &[usize]) -> Result<bool, TooIntricate> {
    let is_one_silence = matches!(symbols, &[symbol] if silences(search.rules).has(symbol));
    if is_one_silence || rule.pattern.focus.is_none() {
        return Ok(false);
    }
    let [comma, last] = [Situation::COMMA, Situation::LAST]
        .map(|feature| Pattern { focus: Some(Class::of_situation(feature)), contexts: Vec::new() });
    Ok(search.find(&[&rule.pattern], &[&comma, &last])?.is_none())
}

fn is_neutral(action: &Action) -> bool {
    let neutral = match action.operator {
        None => Operand::Own(action.value),
        Some(Operator::Add | Operator::Subtract) => Operand::Number(0.0),
        Some(_) => Operand::Number(1.0),
    };
    match &action.amount {
        Amount::Expression(expression) => expression.0 == [Instruction::Push(neutral)],
        Amount::Course(numbers) => numbers.iter().all(|&number| Operand::Number(number) == neutral),
    }
}

/// Whether there is a match of `pattern` at which `value` is read, or lasts to the end, before it is overwritten.
fn survives(
    search: &mut Search,
    string: &Outlook,
    pattern: &Pattern,
    value: ValueId,
    later: &[Rule],
) -> Result<bool, TooIntricate> {
    let ours = pattern.focus.as_ref().map_or(Symbols::ALL, Class::symbols);
    let mut erasers = string.exhausted.clone();
    // Each reader's pattern, if it can be compared with ours, and how many erasers come before it.
    let mut readers: Vec<(Option<&Pattern>, usize)> = Vec::new();
    let mut string_is_unedited = true;
    search.spend(later.len() / 8)?;
    for rule in later {
        if rule.operands().any(|operand| matches!(operand, Operand::Current(_, read) if read == value)) {
            break;
        }
        if let Some(focus) = rule.pattern.focus.as_ref().filter(|focus| !(focus.symbols() & ours).is_empty()) {
            let ignores_edits = rule.pattern.contexts.is_empty() && focus.features() == Situation::NONE;
            let comparable = (string_is_unedited || ignores_edits).then_some(&rule.pattern);
            let (reads, erases) = treatment(rule, value, search.rules);
            readers.extend(reads.then_some((comparable, erasers.len())));
            erasers.extend(comparable.filter(|_| erases));
        }
        string_is_unedited &= matches!(rule.effect, Effect::Actions(_));
    }
    if erasers.len() == string.exhausted.len() {
        return Ok(true);
    }
    let alphabet = search.alphabet.within(string.present);
    for (reader, count) in std::iter::once((None, erasers.len())).chain(readers) {
        let inside: Vec<&Pattern> = std::iter::once(pattern).chain(reader).collect();
        if search.find_escaping(alphabet, &inside, &erasers[..count])?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether a rule, where it matches, first reads its focus's `value` into another, and whether it wipes it out.
fn treatment(rule: &Rule, value: ValueId, rules: &RuleSet) -> (bool, bool) {
    if matches!(rule.effect, Effect::Replace(_)) {
        return (false, replaces_every_match(rule, rules));
    }
    let mut reads = false;
    for action in rule.actions() {
        let Some(expression) = action.expression() else { continue };
        let uses = expression.operands().any(|operand| operand == Operand::Own(value));
        reads |= uses && action.value != value;
        if action.value == value && action.operator.is_none() && !uses && !expression.may_fail() {
            return (reads, true);
        }
    }
    (reads, false)
}

/// Deletions spare some sounds, and substitutions spare some pauses.
fn replaces_every_match(rule: &Rule, rules: &RuleSet) -> bool {
    matches!(&rule.effect, Effect::Replace(symbols) if !symbols.is_empty())
        && rule.pattern.focus.as_ref().is_some_and(|focus| (focus.symbols() & silences(rules)).is_empty())
}

fn silences(rules: &RuleSet) -> Symbols {
    rules.table.symbols_with(Features::SILENCE)
}

/// What the rules so far leave certain about the string.
struct Outlook<'a> {
    /// No other symbol is in it.
    present: Symbols,
    /// Patterns that match nowhere in it.
    exhausted: Vec<&'a Pattern>,
}

impl<'a> Outlook<'a> {
    fn follow(&mut self, rule: &'a Rule, rules: &RuleSet) {
        let Effect::Replace(symbols) = &rule.effect else { return };
        let made: Symbols = symbols.iter().copied().collect();
        let replaced = rule.pattern.focus.as_ref().map_or(Symbols::NONE, Class::symbols) & self.present;
        let is_thorough = replaces_every_match(rule, rules);
        if is_thorough && rule.pattern.contexts.is_empty() {
            let terms = rule.pattern.classes().flat_map(Class::terms);
            let unconditional = terms.filter(|term| term.required | term.forbidden == Situation::NONE);
            self.present = unconditional.fold(self.present, |present, term| present - term.symbols);
        }
        self.present = self.present | made;
        if is_thorough && rule.pattern.focus.as_ref().is_some_and(|focus| (focus.symbols() & made).is_empty()) {
            self.exhausted.push(&rule.pattern);
        }
        // A swap makes no new match of a pattern whose classes take the old symbols wherever they take the new.
        let is_swap = is_thorough && symbols.len() == 1 && (made & silences(rules)).is_empty();
        self.exhausted.retain(|pattern| {
            let mut terms = pattern.classes().flat_map(Class::terms);
            is_swap
                && pattern.contexts.iter().all(|context| !context.negated)
                && terms.all(|term| (term.symbols & made).is_empty() || (replaced - term.symbols).is_empty())
        });
    }
}
