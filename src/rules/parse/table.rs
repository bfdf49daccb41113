//! Reads the heading and the rows of a table.

use super::cursor::{Cursor, Parsed};
use super::{actions, classes};
use crate::diagnostic::Diagnostic;
use crate::rules::situation::Situation;
use crate::rules::table::Cell;
use crate::rules::{Origin, RuleSet, ValueId};

/// After `table`. A column that cannot be read is `None`, so that the others still count.
pub(super) fn heading(cursor: &mut Cursor, rules: &RuleSet, faults: &mut Vec<Diagnostic>) -> Vec<Option<ValueId>> {
    let mut columns = Vec::new();
    while columns.is_empty() || !cursor.at_end() {
        let mut name = cursor.take(usize::from(!cursor.at_end()));
        let span = name.here();
        let column = actions::value(&mut name, rules).and_then(|value| {
            let is_new = !columns.contains(&Some(value));
            is_new.then_some(value).ok_or_else(|| Diagnostic::error(span, "the table has this column already"))
        });
        columns.push(column.map_err(|fault| faults.push(fault)).ok());
        cursor.eat(",");
    }
    columns
}

pub(super) fn row(cursor: &mut Cursor, rules: &mut RuleSet, columns: &[Option<ValueId>], origin: Origin) -> Parsed<()> {
    let (start, tokens) = (cursor.here(), cursor.rest());
    let class = classes::class(cursor, rules)?;
    if class.features() != Situation::NONE {
        let fault = Diagnostic::error(cursor.since(start), "a table row cannot depend on stress or position");
        return Err(fault.suggest("use a rule"));
    }
    let class_tokens = &tokens[..tokens.len() - cursor.rest().len()];
    let named = class_tokens.iter().filter_map(|token| rules.table.symbol(token.text)).map(|(symbol, _)| symbol);
    let owners = rules.table.owners(class.symbols(), named.collect());
    let mut numbers = Vec::with_capacity(columns.len());
    while !cursor.at_end() {
        numbers.push(if cursor.eat(".") { None } else { Some(cursor.number("a number or `.`")?) });
    }
    if numbers.len() != columns.len() {
        let message = format!("expected {} cells in this row, but found {}", columns.len(), numbers.len());
        return Err(Diagnostic::error(origin.span, message).suggest("write `.` to leave a value as it was"));
    }
    for (value, number) in columns.iter().zip(numbers).filter_map(|(column, number)| column.zip(number)) {
        rules.table.write(value, Cell { origin, symbols: class.symbols(), number }, owners);
    }
    Ok(())
}
