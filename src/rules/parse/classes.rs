//! Reads class expressions, such as `[vowel !front] - {AH}`.

use super::cursor::{Cursor, Parsed};
use super::tokens::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span};
use crate::rules::class::{Class, Symbols, TooIntricate};
use crate::rules::{RuleSet, limits};

/// Operands joined by `+`, `-` and `&`, from left to right.
pub(super) fn class(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Class> {
    let start = cursor.here();
    let mut class = operand(cursor, rules)?;
    loop {
        let operation = match cursor.peek(0) {
            // In a table row, a sign before a number starts the cells.
            _ if matches!(cursor.kind(1), Some(Kind::Number(_))) => return Ok(class),
            "+" if cursor.touches_last() && !cursor.touches_next() => {
                let fault = Diagnostic::error(cursor.here(), "`+` joins two classes, and does not repeat one");
                return Err(fault.suggest("write `A + B` for either, or `A A*` for one or more"));
            }
            "+" => Class::union,
            "-" => Class::difference,
            "&" => Class::intersection,
            _ => return Ok(class),
        };
        cursor.take(1);
        let other = operand(cursor, rules)?;
        class = combine(cursor, start, operation, &class, &other)?;
    }
}

fn operand(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Class> {
    let start = cursor.here();
    if cursor.eat("[") {
        bracket(cursor, rules)
    } else if cursor.eat("{") {
        list(cursor, rules)
    } else if cursor.eat("(") {
        let class = cursor.nested(|cursor| class(cursor, rules))?;
        cursor.expect(")")?;
        Ok(class)
    } else if cursor.eat("!") {
        let class = cursor.nested(|cursor| operand(cursor, rules))?;
        combine(cursor, start, Class::difference, &Class::any(), &class)
    } else {
        let name = cursor.name("a symbol, `[features]` or `{symbols}`")?;
        Ok(Class::of_symbols(symbol(cursor, name, rules)?.1))
    }
}

/// After `[`: features, sets and symbols, all of which must match.
fn bracket(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Class> {
    let (mut class, mut has_symbol) = (Class::any(), false);
    while !cursor.eat("]") {
        // A sign is a feature's only if it touches it, as in `[+voiced -round]`.
        let is_negated = cursor.eat("!") || cursor.touches_next() && !cursor.eat("+") && cursor.eat("-");
        let operation = if is_negated { Class::difference } else { Class::intersection };
        let name = cursor.name("a feature, a set or `]`")?;
        if let Some(named) = rules.classes.get(name.text) {
            class = combine(cursor, name.span, operation, &class, named)?;
        } else if let Some((_, symbols)) = rules.table.symbol(name.text) {
            class = combine(cursor, name.span, operation, &class, &Class::of_symbols(symbols))?;
            if has_symbol && class.symbols().is_empty() {
                let fault = Diagnostic::error(name.span, "no sound is all of the symbols in these brackets");
                return Err(fault.suggest("for any of them, write braces: `{P T K}`"));
            }
            has_symbol |= !is_negated;
        } else {
            return Err(cursor.unknown(name, "feature or set", rules.classes.keys().map(String::as_str)));
        }
        cursor.eat(",");
    }
    Ok(class)
}

/// After `{`: symbols, any of which may match.
fn list(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Class> {
    let mut symbols = Symbols::NONE;
    while !cursor.eat("}") {
        let name = cursor.name("a symbol or `}`")?;
        symbols = symbols | symbol(cursor, name, rules)?.1;
        cursor.eat(",");
    }
    Ok(Class::of_symbols(symbols))
}

/// The symbol that `name` names, and all that it matches.
pub(super) fn symbol(cursor: &Cursor, name: Token, rules: &RuleSet) -> Parsed<(usize, Symbols)> {
    rules.table.symbol(name.text).ok_or_else(|| {
        let known = rules.table.symbols.iter().map(|symbol| symbol.name.as_str());
        let fault = cursor.unknown(name, "phoneme or allophone", known);
        let written = cursor.quote(name.span);
        let meant = match name.text.split_at(name.text.len() - 1) {
            _ if rules.classes.contains_key(name.text) => format!("[{written}]"),
            (vowel, digit @ ("0" | "1" | "2")) if rules.table.symbol(vowel).is_some() => {
                let stress = match digit {
                    "0" => "unstressed",
                    "1" => "primary",
                    _ => "secondary",
                };
                format!("[{} {stress}]", vowel.to_ascii_uppercase())
            }
            _ => return fault,
        };
        Diagnostic { replacement: None, ..fault }.suggest(format!("as a class, it is written `{meant}`"))
    })
}

/// Joins two classes, which are written from `start` on, within the limits.
fn combine(
    cursor: &mut Cursor,
    start: Span,
    operation: fn(&Class, &Class) -> Result<Class, TooIntricate>,
    left: &Class,
    right: &Class,
) -> Parsed<Class> {
    let span = cursor.since(start);
    cursor.class_steps += left.terms().len() * right.terms().len();
    if cursor.class_steps > limits::CLASS_STEPS {
        let message = format!("the classes so far take more than {} steps to work out", limits::CLASS_STEPS);
        return Err(Diagnostic::error(span, message).suggest("use sets with fewer alternatives"));
    }
    operation(left, right).map_err(|TooIntricate| {
        Diagnostic::error(span, format!("this class has more than {} alternatives", limits::CLASS_TERMS))
            .suggest("split it over several rules")
    })
}
