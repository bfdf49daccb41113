//! Reads a rule: `focus -> effect / left _ right unless left _ right`.

use super::cursor::{Cursor, Parsed};
use super::tokens::{Kind, Token};
use super::{actions, classes};
use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::Boundary;
use crate::rules::pattern::{Context, Count, Element, Gap, Pattern};
use crate::rules::rule::{Effect, Rule};
use crate::rules::{Origin, RuleSet, limits};

pub(super) fn rule(cursor: &mut Cursor, rules: &RuleSet, origin: Origin) -> Parsed<Rule> {
    let focus = if cursor.eat("0") { None } else { Some(classes::class(cursor, rules)?) };
    cursor.expect("->")?;
    let start = cursor.here();
    let effect = effect(&mut cursor.take(effect_length(cursor.rest())), rules)?;
    let effect_span = cursor.since(start);
    if focus.is_none() && !matches!(&effect, Effect::Replace(symbols) if !symbols.is_empty()) {
        return Err(Diagnostic::error(effect_span, "after `0 ->` come the symbols to insert"));
    }
    let mut contexts = Vec::new();
    while !cursor.at_end() {
        if contexts.len() == limits::CONTEXTS {
            return Err(Diagnostic::error(cursor.here(), format!("a rule has at most {} contexts", limits::CONTEXTS)));
        }
        contexts.push(context(cursor, rules)?);
    }
    Ok(Rule::new(origin, Pattern { focus, contexts }, effect, effect_span))
}

/// How many tokens come before the contexts. A `/` divides, unless it is the last one before a `_`.
fn effect_length(tokens: &[Token]) -> usize {
    match tokens.iter().position(|token| token.text == "_" || token.text == "unless") {
        Some(mark) if tokens[mark].text == "_" => {
            tokens[..mark].iter().rposition(|token| token.text == "/").unwrap_or(tokens.len())
        }
        found => found.unwrap_or(tokens.len()),
    }
}

fn effect(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Effect> {
    let first = cursor.peek(0);
    let names_a_value = rules.table.value_id(first).is_some() && rules.table.symbol(first).is_none();
    if names_a_value || cursor.peek(1).ends_with('=') {
        return actions::actions(cursor, rules).map(Effect::Actions);
    }
    let mut symbols = Vec::new();
    if !cursor.eat("0") {
        while symbols.is_empty() || cursor.kind(0) == Some(Kind::Name) {
            let name = cursor.name("an action such as `f1 := 500`, symbols, or `0`")?;
            if symbols.len() == limits::REPLACEMENT_SYMBOLS {
                let message = format!("a rule can put in at most {} symbols", limits::REPLACEMENT_SYMBOLS);
                return Err(Diagnostic::error(name.span, message));
            }
            symbols.push(classes::symbol(cursor, name, rules)?.0);
        }
    }
    if cursor.eat("/") {
        return Err(missing_focus_mark(cursor.here()));
    }
    cursor.finish("`/ left _ right`")?;
    Ok(Effect::Replace(symbols))
}

pub(super) fn missing_focus_mark(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this context has no `_`").suggest("put one, with spaces round it, where the focus stands")
}

fn context(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Context> {
    let negated = cursor.eat("unless");
    if !negated && !cursor.eat("/") {
        return Err(Diagnostic::error(cursor.here(), "a context has only one `_`"));
    }
    let start = cursor.here();
    let mut left = side(cursor, rules)?;
    left.reverse();
    if !cursor.eat("_") {
        return Err(missing_focus_mark(start));
    }
    Ok(Context { left, right: side(cursor, rules)?, negated })
}

fn side(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Vec<Element>> {
    let mut elements = Vec::new();
    while !["", "_", "/", "unless"].contains(&cursor.peek(0)) {
        if elements.len() == limits::CONTEXT_ELEMENTS {
            let message = format!("a context has at most {} elements on each side", limits::CONTEXT_ELEMENTS);
            return Err(Diagnostic::error(cursor.here(), message));
        }
        elements.push(match gap(cursor) {
            Some(gap) => Element::Gap(gap),
            None => sound(cursor, rules)?,
        });
    }
    Ok(elements)
}

fn sound(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Element> {
    let (start, tokens) = (cursor.here(), cursor.rest());
    let (class, count) = (classes::class(cursor, rules)?, count(cursor));
    // In phonology, `(R)` is an optional R.
    if let [first, inside @ .., last] = &tokens[..tokens.len() - cursor.rest().len()]
        && (first.text, last.text) == ("(", ")")
        && !has_operator(inside)
    {
        let fault = Diagnostic::error(cursor.since(start), "parentheses only group classes");
        return Err(fault.suggest("for an optional sound, write `?` after it"));
    }
    Ok(Element::Sound(class, count))
}

/// Whether the tokens join classes. A sign in brackets belongs to a feature.
fn has_operator(tokens: &[Token]) -> bool {
    let mut outside_brackets = tokens.split(|token| matches!(token.text, "[" | "]")).step_by(2).flatten();
    outside_brackets.any(|token| matches!(token.text, "+" | "-" | "&"))
}

/// Whether what follows a `#` could be the rest of a context, as it is in phonology's `_ # [vowel]`.
pub(super) fn continues_a_context(cursor: &mut Cursor, rules: &RuleSet) -> bool {
    side(cursor, rules).is_ok() && (!cursor.eat("_") || side(cursor, rules).is_ok()) && cursor.at_end()
}

fn gap(cursor: &mut Cursor) -> Option<Gap> {
    let negated = cursor.peek(0) == "!";
    let at_least = match cursor.peek(usize::from(negated)) {
        "." => Boundary::Syllable,
        "|" => Boundary::Word,
        "||" => Boundary::Phrase,
        _ => return None,
    };
    cursor.take(1 + usize::from(negated));
    Some(Gap { at_least, negated })
}

fn count(cursor: &mut Cursor) -> Count {
    if cursor.eat("?") {
        Count::Optional
    } else if cursor.eat("*") {
        Count::Repeated
    } else {
        Count::One
    }
}
