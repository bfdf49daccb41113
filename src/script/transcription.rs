//! Gathers the sounds of any phonetic notation into words.

use super::{Item, Phrase};
use crate::diagnostic::Span;
use crate::phoneme::{Boundary, Delivery, Phone, Phoneme, Prominence, Stress, Syllable, Word, syllabify};

#[derive(Clone, Copy, Debug)]
pub struct Sound {
    pub phone: Phone,
    /// What the script says, if anything.
    pub stress: Option<Stress>,
    starts_syllable: bool,
    extra_notes: u16,
}

/// The word that is being read.
#[derive(Debug, Default)]
pub struct Transcription {
    pub sounds: Vec<Sound>,
    pub prominence: Option<Prominence>,
    span: Span,
    split_next: bool,
}

impl Transcription {
    pub fn push(&mut self, phone: impl Into<Phone>, stress: Option<Stress>, span: Span) {
        self.span = Span::new(if self.sounds.is_empty() { span.start } else { self.span.start }, span.end);
        let starts_syllable = std::mem::take(&mut self.split_next);
        self.sounds.push(Sound { phone: phone.into(), stress, starts_syllable, extra_notes: 0 });
    }

    /// Makes the next sound start a syllable.
    pub fn split(&mut self) {
        self.split_next = true;
    }

    /// Holds the last syllable for one more note. False if there is none.
    pub fn hold(&mut self, span: Span) -> bool {
        self.extend_to(span);
        self.sounds.last_mut().map(|last| last.extra_notes = last.extra_notes.saturating_add(1)).is_some()
    }

    pub fn extend_to(&mut self, span: Span) {
        self.span.end = span.end;
    }

    /// Adds the word to the phrase, if it has any sounds, and starts the next.
    pub fn finish(&mut self, phrase: &mut Phrase) {
        if self.sounds.is_empty() {
            return;
        }
        let Self { mut sounds, prominence, span, .. } = std::mem::take(self);
        guess_stress(&mut sounds);
        let typed_syllables = sounds.chunk_by(|_, next| !next.starts_syllable);
        let syllables: Vec<Syllable> = typed_syllables.flat_map(syllables_of).collect();
        let prominence = prominence.unwrap_or_else(|| implied_prominence(&syllables));
        phrase.items.push(Item::Word(Word { span, syllables, prominence, after: Boundary::Word }));
    }

    /// Ends the word with punctuation.
    pub fn finish_with(&mut self, boundary: Boundary, phrase: &mut Phrase) {
        self.finish(phrase);
        phrase.items.push(Item::Break(boundary));
    }
}

/// Gives the words among the items the voice that the script has asked for.
pub fn deliver(items: &mut [Item], delivery: Delivery) {
    for item in items {
        if let Item::Word(word) = item {
            let phones = word.syllables.iter_mut().flat_map(|syllable| &mut syllable.phones);
            phones.for_each(|phone| phone.written.delivery = delivery);
        }
    }
}

/// The boundary that a punctuation mark makes.
pub fn boundary_of(mark: char) -> Option<Boundary> {
    match mark {
        ',' | ';' | ':' => Some(Boundary::Comma),
        '.' => Some(Boundary::Statement),
        '!' => Some(Boundary::Exclamation),
        '?' => Some(Boundary::Question),
        _ => None,
    }
}

/// A word whose vowels are all unstressed has no accent.
pub fn implied_prominence(syllables: &[Syllable]) -> Prominence {
    let has_vowel = syllables.iter().flat_map(|syllable| &syllable.phones).any(|phone| phone.phoneme.is_vowel());
    let is_stressed = syllables.iter().any(|syllable| syllable.stress > Stress::Unstressed);
    if has_vowel && !is_stressed { Prominence::Function } else { Prominence::Content }
}

fn syllables_of(sounds: &[Sound]) -> Vec<Syllable> {
    let stressed: Vec<_> = sounds.iter().map(|sound| (sound.phone, sound.stress.unwrap_or_default())).collect();
    let mut syllables = syllabify(&stressed);
    let mut holds = sounds.iter().map(|sound| sound.extra_notes);
    for syllable in &mut syllables {
        syllable.extra_notes = holds.by_ref().take(syllable.phones.len()).fold(0, u16::saturating_add);
    }
    syllables
}

/// In a word with no stress marked, stresses the first vowel that English seldom reduces, or else the first.
fn guess_stress(sounds: &mut [Sound]) {
    use Phoneme::*;
    if sounds.iter().any(|sound| sound.stress > Some(Stress::Unstressed)) {
        return;
    }
    let last = sounds.len() - 1;
    let open: Vec<usize> =
        (0..=last).filter(|&place| sounds[place].phone.phoneme.is_vowel() && sounds[place].stress.is_none()).collect();
    let is_full = |&place: &usize| match sounds[place].phone.phoneme {
        AH | IH | ER => false,
        IY => place != last,
        _ => true,
    };
    let full: Vec<usize> = open.iter().copied().filter(is_full).collect();
    for &place in full.iter().filter(|&&place| place != last) {
        sounds[place].stress = Some(Stress::Secondary);
    }
    if let Some(&strongest) = full.first().or(open.first()) {
        sounds[strongest].stress = Some(Stress::Primary);
    }
}
