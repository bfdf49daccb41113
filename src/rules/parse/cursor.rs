//! Steps through the tokens of a line, and words the faults that all statements share.

use super::tokens::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::rules::limits;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// Names from elsewhere in phonetics, with ours for the same thing.
const OTHER_NAMES: [(&str, &str); 7] = [
    ("dur", "duration"),
    ("f0", "pitch"),
    ("plosive", "stop"),
    ("postalveolar", "palatal"),
    ("semivowel", "glide"),
    ("sil", "PAUSE"),
    ("syllabic", "nucleus"),
];

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    tokens: &'a [Token<'a>],
    /// The whole file as it was written, for quoting.
    source: &'a str,
    /// The end of the last token taken.
    reached: usize,
    depth: usize,
    /// The work that the classes of the file have taken so far, up to [`limits::CLASS_STEPS`].
    pub class_steps: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token<'a>], source: &'a str) -> Self {
        Self { tokens, source, reached: tokens.first().map_or(0, |token| token.span.start), depth: 0, class_steps: 0 }
    }

    pub fn rest(&self) -> &'a [Token<'a>] {
        self.tokens
    }

    /// The text of the token so far ahead, or nothing at the end.
    #[inline]
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(ahead).map_or("", |token| token.text)
    }

    #[inline]
    pub fn kind(&self, ahead: usize) -> Option<Kind> {
        self.tokens.get(ahead).map(|token| token.kind)
    }

    /// Whether no space lies between the last token taken and the next.
    pub fn touches_last(&self) -> bool {
        self.here().start == self.reached
    }

    /// Whether no space lies between the next token and the one after it.
    pub fn touches_next(&self) -> bool {
        matches!(self.tokens, [next, after, ..] if next.span.end == after.span.start)
    }

    pub fn at_end(&self) -> bool {
        self.tokens.is_empty()
    }

    /// The span of the next token, or an empty one at the end.
    pub fn here(&self) -> Span {
        self.tokens.first().map_or(Span::new(self.reached, self.reached), |token| token.span)
    }

    /// From the start of `first` to the end of the last token taken.
    pub fn since(&self, first: Span) -> Span {
        Span::new(first.start, self.reached.max(first.start))
    }

    pub fn quote(&self, span: Span) -> &'a str {
        &self.source[span.range()]
    }

    /// Takes the next `count` tokens, as a cursor of their own.
    #[inline]
    pub fn take(&mut self, count: usize) -> Self {
        let (taken, rest) = self.tokens.split_at(count);
        let part = Self { tokens: taken, ..*self };
        self.tokens = rest;
        self.reached = taken.last().map_or(self.reached, |token| token.span.end);
        part
    }

    /// Takes the next token if it is `text`.
    #[inline]
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek(0) == text;
        self.take(usize::from(found));
        found
    }

    #[inline]
    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn finish(&self, otherwise: &str) -> Parsed<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected(otherwise)) }
    }

    #[inline]
    pub fn name(&mut self, what: &str) -> Parsed<Token<'a>> {
        if self.kind(0) == Some(Kind::Name) { Ok(self.take(1).tokens[0]) } else { Err(self.expected(what)) }
    }

    /// A number, with its sign if it has one.
    #[inline]
    pub fn number(&mut self, what: &str) -> Parsed<f32> {
        let is_negative = !self.eat("+") && self.eat("-");
        let Some(Kind::Number(number)) = self.kind(0) else { return Err(self.expected(what)) };
        self.take(1);
        Ok(if is_negative { -number } else { number })
    }

    /// Reads something that may hold another of its kind, to a limited depth.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == limits::NESTING {
            return Err(Diagnostic::error(self.here(), format!("this is nested more than {} deep", limits::NESTING)));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Diagnostic {
        let message = if self.at_end() {
            format!("expected {what} here")
        } else {
            format!("expected {what}, but found `{}`", self.quote(self.here()))
        };
        Diagnostic::error(self.here(), message)
    }

    /// The fault of a name that is no `what`, with the nearest of the `known` names if one is near.
    pub fn unknown<'k>(&self, name: Token, what: &str, known: impl Iterator<Item = &'k str>) -> Diagnostic {
        let fault = Diagnostic::error(name.span, format!("there is no {what} `{}`", self.quote(name.span)));
        let known: Vec<&str> = known.collect();
        let ours = OTHER_NAMES.iter().find(|(other, ours)| *other == name.text && known.contains(ours));
        match ours.map(|&(_, ours)| ours).or_else(|| nearest(name.text, known.into_iter())) {
            Some(meant) => fault.suggest(format!("did you mean `{meant}`?")).replace_with(meant),
            None => fault,
        }
    }
}
