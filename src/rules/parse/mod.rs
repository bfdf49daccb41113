//! Reads a rule file, line by line, into a rule set. A faulty line is reported and left out.

mod actions;
mod classes;
mod cursor;
mod declarations;
mod rule;
mod setting;
mod table;
mod tokens;

use super::{Origin, RuleSet, ValueId, embedded, limits};
use crate::diagnostic::{Diagnostic, Span};
use cursor::{Cursor, Parsed};
pub use setting::with_variable;
use tokens::Token;

const KEYWORDS: [&str; 7] = ["method", "use", "value", "var", "set", "allophone", "table"];

/// Adds the statements of `text` to `rules`. `file` names an embedded file; a user's has no name.
pub(super) fn read(rules: &mut RuleSet, file: Option<&'static str>, text: &str) -> Vec<Diagnostic> {
    if text.len() > limits::FILE_BYTES {
        let message = format!("the rules are {} bytes long, and the limit is {}", text.len(), limits::FILE_BYTES);
        return vec![Diagnostic::error(Span::default(), message)];
    }
    rules.used.extend(file);
    let mut reader =
        Reader { rules, file, text, open_table: None, has_begun: false, class_steps: 0, faults: Vec::new() };
    reader.read_lines();
    reader.close_unended_table();
    reader.rules.table.settle();
    reader.rules.index.take();
    reader.faults.sort_by_key(|fault| fault.span.start);
    reader.faults
}

struct OpenTable {
    heading: Span,
    columns: Vec<Option<ValueId>>,
}

struct Reader<'a> {
    rules: &'a mut RuleSet,
    file: Option<&'static str>,
    text: &'a str,
    open_table: Option<OpenTable>,
    /// Whether any statement has been taken in.
    has_begun: bool,
    /// See [`Cursor::class_steps`].
    class_steps: usize,
    faults: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn read_lines(&mut self) {
        let (text, lower_case) = (self.text, self.text.to_ascii_lowercase());
        let (mut tokens, mut offset) = (Vec::new(), 0);
        for (index, line) in text.split_inclusive('\n').enumerate() {
            let (code, comment) = line.split_once('#').unwrap_or((line, ""));
            let end = offset + code.trim_end_matches(tokens::is_blank).len();
            let span = Span::new(end - code.trim_matches(tokens::is_blank).len(), end);
            offset += line.len();
            if span.range().is_empty() {
                continue;
            }
            if self.faults.len() >= limits::FAULTS {
                let message = format!("after {} faults, the rest of the file is left out", limits::FAULTS);
                self.open_table = None;
                return self.faults.push(Diagnostic::error(span, message));
            }
            let origin = Origin { file: self.file, line: index + 1, span };
            let outcome = self.read_line(&lower_case[..offset], origin, comment.trim(), &mut tokens);
            self.has_begun |= outcome.is_ok();
            self.faults.extend(outcome.err());
        }
    }

    /// `lower_case` is the file up to the end of this line. `tokens` is only kept for its memory.
    fn read_line<'t>(
        &mut self,
        lower_case: &'t str,
        origin: Origin,
        comment: &str,
        tokens: &mut Vec<Token<'t>>,
    ) -> Parsed<()> {
        let span = origin.span;
        if span.range().len() > limits::LINE_BYTES {
            return Err(Diagnostic::error(span, format!("this line is longer than {} bytes", limits::LINE_BYTES)));
        }
        tokens.clear();
        tokens::split(&lower_case[span.range()], span.start, tokens)?;
        let has_context =
            tokens.iter().any(|token| token.text == "->") && tokens.iter().rev().any(|token| token.text == "/");
        if has_context && let Some(hash) = self.hash_as_boundary(lower_case, span.end) {
            let fault = Diagnostic::error(hash, "`#` starts a comment");
            return Err(fault.suggest("a word boundary is `|`").replace_with("|"));
        }
        self.with_cursor(tokens, |reader, cursor| reader.statement(cursor, origin, comment))
    }

    fn with_cursor<T>(&mut self, tokens: &[Token], read: impl FnOnce(&mut Self, &mut Cursor) -> T) -> T {
        let mut cursor = Cursor::new(tokens, self.text);
        cursor.class_steps = self.class_steps;
        let result = read(self, &mut cursor);
        self.class_steps = cursor.class_steps;
        result
    }

    /// A `#` at byte `from`, or one space on, that has no comment after it but only more of a context.
    fn hash_as_boundary(&mut self, lower_case: &str, from: usize) -> Option<Span> {
        let start = from + usize::from(lower_case[from..].starts_with(' '));
        let after = lower_case[start..].strip_prefix('#')?.trim_start_matches('#');
        let code = after.split('#').next().filter(|code| code.len() <= limits::LINE_BYTES)?;
        let mut tokens = Vec::new();
        tokens::split(code, lower_case.len() - after.len(), &mut tokens).ok()?;
        let is_context = self.with_cursor(&tokens, |reader, cursor| rule::continues_a_context(cursor, reader.rules));
        is_context.then_some(Span::new(start, start + 1))
    }

    fn statement(&mut self, cursor: &mut Cursor, origin: Origin, comment: &str) -> Parsed<()> {
        let is_rule = cursor.rest().iter().any(|token| token.text == "->");
        let first = cursor.rest()[0];
        if is_rule || KEYWORDS.contains(&first.text) {
            self.close_unended_table();
        }
        if is_rule {
            return self.add_rule(cursor, origin);
        }
        if let Some(open) = &self.open_table {
            if !cursor.eat("end") {
                return table::row(cursor, self.rules, &open.columns, origin);
            }
            self.open_table = None;
            return cursor.finish("the end of the line");
        }
        cursor.take(1);
        match first.text {
            "method" => self.name_method(cursor),
            "use" => self.take_in(cursor),
            "value" => declarations::values(cursor, self.rules, origin),
            "var" => declarations::variable(cursor, self.rules, origin, comment),
            "set" => declarations::set(cursor, self.rules),
            "allophone" => declarations::allophone(cursor, self.rules),
            "table" => {
                let columns = table::heading(cursor, self.rules, &mut self.faults);
                self.open_table = Some(OpenTable { heading: origin.span, columns });
                Ok(())
            }
            "end" => Err(Diagnostic::error(first.span, "there is no table to end")),
            _ => Err(self.not_a_statement(cursor, first)),
        }
    }

    fn not_a_statement(&self, cursor: &Cursor, first: Token) -> Diagnostic {
        let misspelt = cursor.unknown(first, "statement", KEYWORDS.into_iter());
        if misspelt.replacement.is_some() && self.rules.table.symbol(first.text).is_none() {
            return misspelt;
        }
        Diagnostic::error(first.span, "this line is neither a rule nor a declaration")
            .suggest("a rule is `focus -> actions / left _ right`, and a comment starts with `#`")
    }

    fn add_rule(&mut self, cursor: &mut Cursor, origin: Origin) -> Parsed<()> {
        if self.rules.rules.len() == limits::RULES {
            return Err(Diagnostic::error(origin.span, format!("there can be only {} rules", limits::RULES)));
        }
        let rule = rule::rule(cursor, self.rules, origin)?;
        self.rules.rules.push(rule);
        Ok(())
    }

    fn close_unended_table(&mut self) {
        if let Some(open) = self.open_table.take() {
            self.faults.push(Diagnostic::error(open.heading, "this table has no `end`"));
        }
    }

    /// A user's file that names a method is a whole model. It starts with no tables and no rules, but
    /// with the values and variables that the method reads.
    fn name_method(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = declarations::lone_name(cursor, "the name of a method")?;
        if self.file.is_none() {
            let Some(model) = embedded::method(name.text) else {
                return Err(cursor.unknown(name, "method", embedded::METHODS.into_iter()));
            };
            self.must_come_first(name)?;
            *self.rules = RuleSet { variables: model.variables.clone(), ..RuleSet::empty() };
            for column in &model.table.columns {
                self.rules.table.declare(&column.name, column.default.number, column.default.origin);
            }
        }
        self.rules.method = name.text.to_owned();
        Ok(())
    }

    /// Takes in an embedded file, once. In a user's file, another model takes the place of the chosen one.
    fn take_in(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let name = declarations::lone_name(cursor, "the name of a built-in rule file")?;
        let file = embedded::find(name.text)
            .ok_or_else(|| cursor.unknown(name, "built-in rule file", embedded::file_names()))?;
        if self.rules.used.contains(&file.name) {
            return Ok(());
        }
        if let Some(model) = self.file.is_none().then(|| embedded::model(file.name)).flatten() {
            self.must_come_first(name)?;
            *self.rules = model.clone();
            self.rules.restore_features();
            return Ok(());
        }
        let faults = read(self.rules, Some(file.name), file.text);
        let quoted = faults.iter().map(|fault| fault.describe(&format!("{}.rules", file.name), file.text));
        self.faults.extend(quoted.map(|fault| Diagnostic::error(name.span, format!("in {fault}"))));
        Ok(())
    }

    fn must_come_first(&self, name: Token) -> Parsed<()> {
        if self.has_begun {
            return Err(Diagnostic::error(name.span, "this replaces the model, so it must be the first statement"));
        }
        Ok(())
    }
}
