//! Under the script: other ways to say the word at the caret, or what is wrong there.

use egui::{Key, Rect, ScrollArea, TextEdit, Ui};

use crate::compile::reading;
use crate::editor::notice::Notice;
use crate::editor::parsed_script::WordPlace;
use crate::editor::state::EditorState;
use crate::editor::task::Outcome;
use crate::editor::widgets::{self, Button, Cut};
use crate::editor::{pronunciations, text, theme};
use crate::phoneme::{Phoneme, Stress, Syllable, Word};
use crate::plugin::Field;
use crate::script::write;

const ADVICE: &str = "Click a word to choose how it is said. Stress one with *asterisks*.";
const FIELD_SHARE: f32 = 0.2;
/// With less room than this, the pronunciations get all of it.
const ROOM_FOR_LABEL: f32 = 360.0;

#[derive(Default)]
pub struct WordBar {
    typed: String,
    /// A choice goes into the user's pronunciations, and leaves the script alone.
    is_everywhere: bool,
    pub is_used: bool,
}

impl WordBar {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let parsed = state.parsed();
        let place = word_at_caret(state).filter(|_| text::fault_at_caret(state, Field::Script).is_none());
        let Some((place, word, span)) = place.and_then(|place| Some((place, parsed.word(place)?, parsed.span(place)?)))
        else {
            return text::show_status(ui, rect, state, Field::Script, ADVICE);
        };
        let spelling = Some(&parsed.text[span.range()]).filter(|text| is_spelling(text));

        let mut right = widgets::row_from_right(ui, "word options", rect);
        if spelling.is_some() {
            let help = "Put the choice in your pronunciations, so that it holds wherever this word is";
            self.is_everywhere ^=
                widgets::switch(&mut right, "Everywhere", self.is_everywhere).on_hover_text(help).clicked();
        }
        let mut rest = right.available_rect_before_wrap();
        let typed = self.field(ui, rest.cut_right((FIELD_SHARE * rect.width()).round()), state);
        rest.cut_right(theme::GAP);
        let clicked = chips(&mut widgets::row(ui, "ways", rest), state, word, spelling);
        if let Some(syllables) = clicked.or(typed) {
            self.is_used = true;
            state.link.audition(&braced(&syllables));
            match spelling.filter(|_| self.is_everywhere) {
                Some(spelling) => say_everywhere(state, spelling, &syllables),
                None if !sounds_alike(&syllables, &word.syllables) => say_here(state, place, syllables),
                None => {}
            }
        }
    }

    fn field(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) -> Option<Vec<Syllable>> {
        let edit = TextEdit::singleline(&mut self.typed).hint_text("Sounds like…").char_limit(200);
        let help = "Type words that sound right, ARPAbet or /IPA/, and press Enter";
        let response = widgets::field(ui, rect, "Sounds like", edit).on_hover_text(help);
        if !response.lost_focus() || !ui.input(|input| input.key_pressed(Key::Enter)) || self.typed.trim().is_empty() {
            return None;
        }
        let syllables = read_typed(&self.typed).inspect(|_| self.typed.clear());
        state.notice = syllables.as_ref().err().map(Notice::trouble);
        syllables.ok()
    }
}

/// The words of one number or one pair of braces share their text. The timeline can pick one of them out.
fn word_at_caret(state: &mut EditorState) -> Option<WordPlace> {
    let parsed = state.parsed();
    let first =
        parsed.word_at(state.carets[Field::Script].selection?.start).filter(|it| parsed.is_rewritable(it.line))?;
    let picked = state.sound.map(|sound| WordPlace { line: state.line, word: sound.word });
    Some(picked.filter(|&picked| parsed.span(picked) == parsed.span(first)).unwrap_or(first))
}

/// Whether a stretch of script is an ordinary word, rather than phonemes, a number or a symbol.
fn is_spelling(text: &str) -> bool {
    text.chars().all(|character| character.is_alphabetic() || matches!(character, '\'' | '’' | '-'))
}

/// The word, and a button for each way to say it. Gives the way that was clicked.
fn chips(ui: &mut Ui, state: &EditorState, word: &Word, spelling: Option<&str>) -> Option<Vec<Syllable>> {
    let others = spelling.map(|spelling| reading::alternatives(spelling, state.reader.pronunciations()));
    let mut ways: Vec<Vec<Syllable>> = others.into_iter().flatten().map(|other| other.syllables).collect();
    if !ways.iter().any(|way| sounds_alike(way, &word.syllables)) {
        ways.insert(0, word.syllables.clone());
    }
    if ui.available_width() > ROOM_FOR_LABEL {
        ui.colored_label(
            theme::MUTED,
            spelling.map_or("Say it as".to_owned(), |spelling| format!("Say “{spelling}” as")),
        );
    }
    let scrolled = ScrollArea::horizontal().show(ui, |ui| {
        let mut clicked = None;
        for way in ways {
            let button = ui.add(Button::new(&spelled(&way)).chip(sounds_alike(&way, &word.syllables)));
            clicked = clicked.or(button.on_hover_text("Click to hear it and use it").clicked().then_some(way));
        }
        clicked
    });
    scrolled.inner
}

fn sounds(syllables: &[Syllable]) -> impl Iterator<Item = (Phoneme, Option<Stress>)> {
    syllables.iter().flat_map(|syllable| {
        syllable.phones.iter().map(|phone| (phone.phoneme, phone.phoneme.is_vowel().then_some(syllable.stress)))
    })
}

fn sounds_alike(a: &[Syllable], b: &[Syllable]) -> bool {
    sounds(a).eq(sounds(b))
}

/// ARPAbet with stress digits, as the user would type it.
fn spelled(syllables: &[Syllable]) -> String {
    let words = vec![Word { syllables: syllables.to_vec(), ..Word::default() }];
    write::phonemes(&crate::phoneme::Utterance { words, written_pitch: false })
}

fn braced(syllables: &[Syllable]) -> String {
    write::braces(&[Word { syllables: syllables.to_vec(), ..Word::default() }])
}

/// Reads it as the right side of an entry in the pronunciations, so that both take the same.
fn read_typed(typed: &str) -> Outcome<Vec<Syllable>> {
    let (own, faults) = reading::read_pronunciations(&format!("word = {typed}"));
    if let Some(fault) = faults.iter().find(|fault| fault.is_error()) {
        return Err(text::explanation(fault));
    }
    let usual = reading::alternatives("word", &own).into_iter().next();
    usual.map(|word| word.syllables).ok_or_else(|| format!("“{typed}” has no sounds"))
}

fn say_here(state: &mut EditorState, place: WordPlace, mut syllables: Vec<Syllable>) {
    state.rewrite(place, |word| {
        // Notes that held the old vowels still need one to hold.
        for (new, old) in syllables.iter_mut().rev().zip(word.syllables.iter().rev()) {
            new.extra_notes = old.extra_notes;
        }
        word.syllables = syllables;
    });
}

fn say_everywhere(state: &mut EditorState, spelling: &str, syllables: &[Syllable]) {
    let word = spelling.replace('-', "");
    let list = pronunciations::with_entry(&state.text(Field::Pronunciations), &word, &spelled(syllables));
    if state.edit(Field::Pronunciations, &list) {
        state.notice = Some(Notice::news(format!("“{word}” is now on the Pronunciations page.")));
    }
}
