//! Sets a free variable by changing the text of a user's rules, so that the text stays the only state.

use super::cursor::Cursor;
use super::tokens;
use crate::diagnostic::Span;

/// `text` with the variable `name` set to `value`: in its last `var` line, or else in a new line at the end.
pub fn with_variable(text: &str, name: &str, value: f32) -> String {
    let lower_case = text.to_ascii_lowercase();
    let mut end = text.len();
    for line in lower_case.split_inclusive('\n').rev() {
        end -= line.len();
        if let Some(number) = number_of(&name.to_ascii_lowercase(), line, end, text) {
            return format!("{}{value}{}", &text[..number.start], &text[number.end..]);
        }
    }
    let line_end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    format!("{text}{line_end}var {name} = {value}\n")
}

/// Where the number stands, if the line at `offset` declares this variable.
fn number_of(name: &str, line: &str, offset: usize, text: &str) -> Option<Span> {
    let mut found = Vec::new();
    tokens::split(line.split('#').next()?, offset, &mut found).ok()?;
    let mut cursor = Cursor::new(&found, text);
    if !(cursor.eat("var") && cursor.eat(name) && cursor.eat("=")) {
        return None;
    }
    let start = cursor.here();
    cursor.number("a number").ok()?;
    Some(cursor.since(start))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_number_of_the_last_declaration_changes() {
        let text = "var Lift = 1\nvar lifted = 2\n  VAR lift=-3 in -5..5 # é\n# var lift = 4";
        let expected = "var Lift = 1\nvar lifted = 2\n  VAR lift=0.25 in -5..5 # é\n# var lift = 4";
        assert_eq!(with_variable(text, "lift", 0.25), expected);
    }

    #[test]
    fn a_variable_that_the_text_lacks_gets_a_line() {
        assert_eq!(with_variable("", "lift", -2.0), "var lift = -2\n");
        assert_eq!(with_variable("# mine", "lift", 1.5), "# mine\nvar lift = 1.5\n");
    }
}
