//! Faults in a user's text, each with its place and cause.

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub(crate) const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The same bytes, counted in a text that has `offset` more bytes in front.
    pub(crate) const fn shifted(self, offset: usize) -> Self {
        Self::new(self.start + offset, self.end + offset)
    }

    /// The bytes as a range, for slicing.
    pub const fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }

    /// The line and the column, in characters, where the span starts. Both count from 1.
    pub fn line_and_column(self, text: &str) -> (usize, usize) {
        let before = &text[..text.floor_char_boundary(self.start)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}

/// How much a fault matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Something was skipped or guessed, and the result is still useful.
    Warning,
    /// Something could not be read. The plugin speaks the rest; the command line stops.
    Error,
}

/// One fault in a script or a rule file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// Where it is.
    pub span: Span,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub suggestion: Option<String>,
    /// Text that mends the fault when it takes the place of the span.
    pub replacement: Option<String>,
}

impl Diagnostic {
    /// A fault that stops the command line.
    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into(), suggestion: None, replacement: None }
    }

    /// A fault that is only reported.
    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// Adds advice.
    pub(crate) fn suggest(self, suggestion: impl Into<String>) -> Self {
        Self { suggestion: Some(suggestion.into()), ..self }
    }

    /// Adds text that mends the fault.
    pub(crate) fn replace_with(self, replacement: impl Into<String>) -> Self {
        Self { replacement: Some(replacement.into()), ..self }
    }

    /// Whether this is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// `name:line:column: error: cause; suggestion`, for the `text` that the span points into.
    pub fn describe(&self, name: &str, text: &str) -> String {
        let (line, column) = self.span.line_and_column(text);
        let severity = if self.is_error() { "error" } else { "warning" };
        let advice = self.suggestion.as_ref().map(|suggestion| format!("; {suggestion}")).unwrap_or_default();
        format!("{name}:{line}:{column}: {severity}: {}{advice}", self.message)
    }
}

/// The known name that `name` is most likely a slip for.
pub fn nearest<'k>(name: &str, known: impl Iterator<Item = &'k str>) -> Option<&'k str> {
    let tolerance = name.len().div_ceil(3);
    let name = name.to_ascii_lowercase();
    known
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance)
        .map(|candidate| {
            let lower = candidate.to_ascii_lowercase();
            (strsim::osa_distance(&name, &lower), lower.as_bytes().first() != name.as_bytes().first(), candidate)
        })
        .min()
        .filter(|&(distance, ..)| distance <= tolerance)
        .map(|(.., candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_not_bytes() {
        let text = "one\ncafé 9";
        let fault = Diagnostic::error(Span::new(10, 11), "no such phoneme").suggest("remove it");
        assert_eq!(fault.describe("song", text), "song:2:6: error: no such phoneme; remove it");
    }
}
