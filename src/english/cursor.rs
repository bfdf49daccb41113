//! A place in plain text, for patterns that try to match and may give up.

#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn before(self) -> &'a str {
        &self.text[..self.at]
    }

    pub fn peek(self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        self.at += bytes;
        &self.text[self.at - bytes..self.at]
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest().find(|character| !wanted(character)).unwrap_or(self.rest().len()))
    }

    /// Takes one or more digits.
    pub fn digits(&mut self) -> Option<&'a str> {
        Some(self.take_while(|character| character.is_ascii_digit())).filter(|digits| !digits.is_empty())
    }

    pub fn letters(&mut self) -> &'a str {
        self.take_while(|character| character.is_ascii_alphabetic())
    }

    pub fn spaces(&mut self) -> &'a str {
        self.take_while(|character| character == ' ')
    }

    /// Takes `text`, in any letter case, if it comes next.
    pub fn skip(&mut self, text: &str) -> bool {
        let found = self.rest().get(..text.len()).is_some_and(|next| next.eq_ignore_ascii_case(text));
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, text: &str) -> Option<()> {
        self.skip(text).then_some(())
    }

    /// Runs a pattern, and moves on only if it matches.
    pub fn attempt<T>(&mut self, pattern: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = pattern(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    /// Takes `text` if no letter or digit follows it.
    pub fn skip_word(&mut self, text: &str) -> bool {
        self.attempt(|ahead| (ahead.skip(text) && ahead.is_at_word_end()).then_some(())).is_some()
    }

    pub fn is_at_word_end(self) -> bool {
        !self.rest().starts_with(|character: char| character.is_ascii_alphanumeric())
    }

    pub fn is_at_digit(self) -> bool {
        self.rest().starts_with(|character: char| character.is_ascii_digit())
    }

    pub fn is_at_letter(self) -> bool {
        self.rest().starts_with(|character: char| character.is_ascii_alphabetic())
    }

    pub fn after_spaces(mut self) -> Self {
        self.spaces();
        self
    }

    /// The letters that follow, after any spaces, as typed.
    pub fn next_word(self) -> &'a str {
        self.after_spaces().letters()
    }
}
