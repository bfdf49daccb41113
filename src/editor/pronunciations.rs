//! The page of the user's own pronunciations.

use egui::{Rect, Ui};

use super::state::EditorState;
use super::text::{self, BAR_HEIGHT, Decor, Mark, Style, TextBox};
use super::theme::{self, CONTROL_HEIGHT, GAP};
use super::widgets::{self, Button, Cut, Icon};
use crate::diagnostic::Span;
use crate::plugin::Field;
use crate::script;

const ADVICE: &str = "One word on each line, then phonemes, /IPA/ or words that sound the same.";

#[derive(Default)]
pub struct PronunciationsPage {
    text_box: TextBox,
}

struct Entries;

impl Decor for Entries {
    const FIELD: Field = Field::Pronunciations;
    const NAME: &str = "Pronunciations text";
    const HINT: &str = "# Your own way to say a word, wherever it is in the script. Try:\n\
        tomato = T AH0 M AA1 T OW0\nSiobhan = /ʃɪˈvɔn/\nGIF = jiff";
    const STYLE: Style = Style::CODE;

    fn marks(&mut self, _: &Ui, _: &mut EditorState, text: &str) -> Vec<Mark> {
        text::code_marks(text, "#", |run, is_first| (!is_first && script::is_symbol(run)).then_some(theme::PHONEME))
    }
}

impl PronunciationsPage {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let mut rest = widgets::card(ui, rect);
        let left = text::toolbar(ui, rest.cut_top(CONTROL_HEIGHT), state, Field::Pronunciations);
        widgets::title(&mut widgets::row(ui, "pronunciations title", left), "Your pronunciations");
        rest.cut_top(GAP);
        let bar = rest.cut_bottom(BAR_HEIGHT).cut_bottom(CONTROL_HEIGHT);
        self.text_box.show(ui, rest, state, &mut Entries);

        let mut buttons = widgets::row_from_right(ui, "hear", bar);
        let list = state.text(Field::Pronunciations);
        let caret = state.insertion_point(Field::Pronunciations).start;
        if let Some((word, _)) = entries(line_around(&list, caret)).next()
            && buttons.add(Button::new(&format!("Hear {word}")).icon(Icon::PLAY)).clicked()
        {
            state.link.audition(word);
        }
        text::show_status(ui, buttons.available_rect_before_wrap(), state, Field::Pronunciations, ADVICE);
    }
}

fn line_around(text: &str, byte: usize) -> &str {
    let (before, after) = text.split_at(text.floor_char_boundary(byte));
    let start = before.rfind('\n').map_or(0, |line_end| line_end + 1);
    &text[start..before.len() + after.find('\n').unwrap_or(after.len())]
}

/// Each entry's word and its whole line.
fn entries(list: &str) -> impl Iterator<Item = (&str, Span)> {
    script::pronunciations::entries(list).map(|(word, entry)| (&list[word.range()], entry.source))
}

/// The list with an entry for `word`, in place of the one that was in force.
pub fn with_entry(list: &str, word: &str, sounds: &str) -> String {
    let entry = format!("{word} = {sounds}");
    match entries(list).filter(|(known, _)| known.to_lowercase() == word.to_lowercase()).last() {
        Some((_, line)) => [&list[..line.start], &entry, &list[line.end..]].concat(),
        None if list.is_empty() || list.ends_with('\n') => format!("{list}{entry}\n"),
        None => format!("{list}\n{entry}\n"),
    }
}
