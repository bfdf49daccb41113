//! The place in the lyrics: which syllable the next note sings.

use crate::program::Program;

/// In sing mode, keys below this one make no sound.
pub const LOWEST_SUNG_KEY: u8 = 30;

/// What one note sings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lyric {
    pub line: usize,
    pub syllable: usize,
    /// An earlier note began the syllable, so this one starts in its vowel.
    pub resumes: bool,
    /// A later note will end the syllable.
    pub goes_on: bool,
}

/// The place may lie just past a line's last syllable: it moves to the next line only when a note needs one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lyrics {
    line: usize,
    syllable: usize,
    /// How many notes have sung this syllable so far.
    notes: u16,
}

impl Lyrics {
    pub fn at_line(line: usize) -> Self {
        Self { line, syllable: 0, notes: 0 }
    }

    /// The start of the line with the latest mark among the bars after `after`, up to `bar`.
    pub fn at_mark(program: &Program, after: i32, bar: i32) -> Option<Self> {
        let marks = program.lines.iter().enumerate().filter_map(|(index, line)| Some((index, i64::from(line.bar?))));
        let passed = marks.filter(|&(_, mark)| i64::from(after) < mark && mark <= i64::from(bar));
        passed.min_by_key(|&(_, mark)| -mark).map(|(line, _)| Self::at_line(line))
    }

    /// What the next note sings. The first line follows the last.
    pub fn take(&mut self, program: &Program) -> Option<Lyric> {
        self.line = self.line.min(program.len().checked_sub(1)?);
        for _ in 0..=program.len() {
            if let Some(mark) = program.lines[self.line].phrase.syllables.get(self.syllable) {
                let goes_on = self.notes < mark.extra_notes;
                let lyric = Lyric { line: self.line, syllable: self.syllable, resumes: self.notes > 0, goes_on };
                (self.syllable, self.notes) =
                    if goes_on { (self.syllable, self.notes + 1) } else { (self.syllable + 1, 0) };
                return Some(lyric);
            }
            *self = Self::at_line((self.line + 1) % program.len());
        }
        None
    }

    /// Obeys a key below the singing range.
    pub fn switch(&mut self, key: u8, program: &Program, chosen_line: usize) {
        let Some(last) = program.len().checked_sub(1) else { return };
        let line = self.line.min(last);
        match key {
            24 => *self = Self::at_line(chosen_line),
            25 => *self = Self::at_line(line.saturating_sub(1)),
            26 => *self = Self::at_line(line),
            27 => *self = Self::at_line((line + 1) % program.len()),
            28 => self.go_back(program, line),
            29 => self.skip(program),
            _ => {}
        }
    }

    fn go_back(&mut self, program: &Program, line: usize) {
        if self.notes > 0 {
            self.notes = 0;
        } else if self.syllable > 0 {
            self.syllable -= 1;
        } else if let Some(line) = line.checked_sub(1) {
            *self = Self { line, syllable: program.lines[line].phrase.syllables.len().saturating_sub(1), notes: 0 };
        }
    }

    fn skip(&mut self, program: &Program) {
        if let Some(Lyric { line, syllable, .. }) = self.take(program) {
            *self = Self { line, syllable: syllable + 1, notes: 0 };
        }
    }
}
