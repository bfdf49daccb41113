//! Reads the statements that give names: `value`, `var`, `set` and `allophone`.

use super::classes;
use super::cursor::{Cursor, Parsed};
use super::tokens::Token;
use crate::diagnostic::Diagnostic;
use crate::rules::{Origin, RuleSet, Variable, limits};

const END: &str = "the end of the line";

/// After `value`: `f1 = 500, f2 = 1500`.
pub(super) fn values(cursor: &mut Cursor, rules: &mut RuleSet, origin: Origin) -> Parsed<()> {
    let mut declared = Vec::new();
    let mut count = rules.table.columns.len();
    while declared.is_empty() || cursor.eat(",") {
        let name = new_name(cursor, "the name of a value")?;
        if rules.variable_index(name.text).is_some() {
            return Err(Diagnostic::error(name.span, format!("`{}` is already a variable", name.text)));
        }
        if rules.table.value_id(name.text).is_none() {
            make_room(name, count, limits::VALUES, "values")?;
            count += 1;
        }
        cursor.expect("=")?;
        declared.push((name.text, cursor.number("a number")?));
    }
    cursor.finish("`,` or the end of the line")?;
    declared.into_iter().for_each(|(name, default)| rules.table.declare(name, default, origin));
    Ok(())
}

/// After `var`: `stretch = 1.4 in 1..2`. An earlier range and description stay unless new ones are given.
pub(super) fn variable(cursor: &mut Cursor, rules: &mut RuleSet, origin: Origin, comment: &str) -> Parsed<()> {
    let name = new_name(cursor, "the name of a variable")?;
    if rules.table.value_id(name.text).is_some() {
        return Err(Diagnostic::error(name.span, format!("`{}` is already a value of every segment", name.text)));
    }
    cursor.expect("=")?;
    let start = cursor.here();
    let value = cursor.number("a number")?;
    let value_span = cursor.since(start);
    let index = rules.variable_index(name.text);
    let earlier = index.map(|index| &rules.variables[index]);
    let mut range = earlier.and_then(|earlier| earlier.range.clone());
    if cursor.eat("in") {
        let lowest = cursor.number("a range such as `1..2`")?;
        cursor.expect("..")?;
        range = Some(lowest..=cursor.number("the top of the range")?);
    }
    cursor.finish("`in` or the end of the line")?;
    let description = earlier.filter(|_| comment.is_empty()).map_or(comment, |earlier| &earlier.description).to_owned();
    let is_users = earlier.map_or(origin.file.is_none(), |earlier| earlier.is_users);
    let variable = Variable { name: name.text.to_owned(), value, range, description, origin, is_users };
    variable.check(value).map_err(|cause| Diagnostic::error(value_span, cause))?;
    match index {
        Some(index) => rules.variables[index] = variable,
        None => {
            make_room(name, rules.variables.len(), limits::NAMES, "variables")?;
            rules.variables.push(variable);
        }
    }
    Ok(())
}

/// After `set`: `back = {AA AO}`.
pub(super) fn set(cursor: &mut Cursor, rules: &mut RuleSet) -> Parsed<()> {
    let name = new_name(cursor, "the name of a set")?;
    if let Some((symbol, _)) = rules.table.symbol(name.text) {
        let fault = Diagnostic::error(name.span, format!("{} is already a sound", rules.symbol_name(symbol)));
        return Err(fault.suggest("give the set another name"));
    }
    cursor.expect("=")?;
    let class = classes::class(cursor, rules)?;
    cursor.finish("`+`, `-`, `&` or the end of the line")?;
    if !rules.classes.contains_key(name.text) {
        make_room(name, rules.classes.len(), limits::NAMES, "sets and features")?;
    }
    rules.classes.insert(name.text.to_owned(), class);
    Ok(())
}

/// After `allophone`: `AX of AH`. Declaring one again changes nothing, since a model may have it already.
pub(super) fn allophone(cursor: &mut Cursor, rules: &mut RuleSet) -> Parsed<()> {
    let name = new_name(cursor, "the name of an allophone")?;
    cursor.expect("of")?;
    let parent_name = cursor.name("a phoneme")?;
    let (parent, _) = classes::symbol(cursor, parent_name, rules)?;
    cursor.finish(END)?;
    let phoneme = rules.table.symbols[parent].phoneme;
    if parent != phoneme.index() {
        let message = format!("{} is itself an allophone", rules.symbol_name(parent));
        let meant = rules.symbol_name(phoneme.index());
        return Err(Diagnostic::error(parent_name.span, message).suggest(format!("write {meant}")).replace_with(meant));
    }
    let Some((existing, _)) = rules.table.symbol(name.text) else {
        make_room(name, rules.table.symbols.len(), limits::SYMBOLS, "phonemes and allophones")?;
        rules.add_allophone(name.text, phoneme);
        return Ok(());
    };
    let kind = match rules.table.symbols[existing].phoneme {
        own if own.index() == existing => "a phoneme".to_owned(),
        own if own == phoneme => return Ok(()),
        own => format!("an allophone of {}", rules.symbol_name(own.index())),
    };
    Err(Diagnostic::error(name.span, format!("{} is already {kind}", rules.symbol_name(existing))))
}

/// A name, and nothing after it.
pub(super) fn lone_name<'a>(cursor: &mut Cursor<'a>, what: &str) -> Parsed<Token<'a>> {
    let name = cursor.name(what)?;
    cursor.finish(END)?;
    Ok(name)
}

fn new_name<'a>(cursor: &mut Cursor<'a>, what: &str) -> Parsed<Token<'a>> {
    if cursor.peek(0) == "unless" { Err(cursor.expected(what)) } else { cursor.name(what) }
}

fn make_room(name: Token, count: usize, limit: usize, things: &str) -> Parsed<()> {
    if count < limit {
        Ok(())
    } else {
        Err(Diagnostic::error(name.span, format!("there can be only {limit} {things}")))
    }
}
