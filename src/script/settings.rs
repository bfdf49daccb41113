//! The settings at the start of a line, such as `@model=holmes @bar=17`.

use super::Phrase;
use super::lines::{Line, is_space};
use crate::diagnostic::{Diagnostic, Span, nearest};

const NAMES: [&str; 2] = ["model", "bar"];

/// Reads the settings into the phrase, and gives the rest of the line.
pub fn read<'a>(line: Line<'a>, phrase: &mut Phrase) -> Line<'a> {
    let mut rest = line.trimmed();
    while let Some((name, value)) = take_setting(&mut rest) {
        if let Err(fault) = apply(name, value, phrase) {
            phrase.diagnostics.push(fault);
        }
    }
    rest
}

/// Removes `@name=value`. Without the `=`, as in "@home", it is English.
fn take_setting<'a>(line: &mut Line<'a>) -> Option<(Line<'a>, Line<'a>)> {
    let mut rest = *line;
    rest.skip('@').then_some(())?;
    let name = rest.take_while(|character| character.is_ascii_alphabetic());
    rest.take_while(is_space);
    rest.skip('=').then_some(())?;
    rest.take_while(is_space);
    let value = rest.take_while(|character| !is_space(character) && character != '@');
    *line = rest.trimmed();
    Some((name, value))
}

fn apply(name: Line, value: Line, phrase: &mut Phrase) -> Result<(), Diagnostic> {
    let whole = Span::new(name.start - 1, value.span().end);
    match name.text.to_ascii_lowercase().as_str() {
        "model" if value.text.is_empty() => {
            return Err(Diagnostic::error(whole, "`@model=` names no model").suggest("write `@model=modern`"));
        }
        "model" => phrase.model = Some((value.text.to_lowercase(), value.span())),
        "bar" => {
            let fault = || Diagnostic::error(whole, "a bar is a whole number from 1 up").suggest("write `@bar=17`");
            phrase.bar = Some(value.text.parse().ok().filter(|&bar| bar > 0).ok_or_else(fault)?);
        }
        unknown => {
            let fault = Diagnostic::error(name.span(), format!("there is no setting `@{}`", name.text));
            return Err(match nearest(unknown, NAMES.into_iter()) {
                Some(near) => fault.suggest(format!("did you mean `@{near}`?")).replace_with(near),
                None => fault.suggest("the settings are `@model=` and `@bar=`"),
            });
        }
    }
    Ok(())
}
