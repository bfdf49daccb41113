//! The rules page: the user's rules, the free variables, and what shaped a phoneme.

mod account;
mod trace;
mod variables;

use egui::{Rect, Ui};

use super::state::EditorState;
use super::text::{self, BAR_HEIGHT, Decor, Mark, Style, TextBox};
use super::theme::{self, CONTROL_HEIGHT, GAP};
use super::widgets::{self, Cut};
use crate::phoneme::Phoneme;
use crate::plugin::Field;
pub use variables::show as show_variables;

const KEYWORDS: [&str; 8] = ["allophone", "end", "method", "set", "table", "use", "value", "var"];
const TRACE_SHARE: f32 = 0.4;
pub const EXAMPLE: &str = "# Try these:\nIY -> f2 := 1900\n[vowel] -> duration *= 1.5";

#[derive(Default)]
pub struct RulesPage {
    text_box: TextBox,
    trace: trace::Trace,
}

struct RuleText;

impl Decor for RuleText {
    const FIELD: Field = Field::Rules;
    const NAME: &str = "Rules text";
    const HINT: &str = EXAMPLE;
    const STYLE: Style = Style::CODE;

    fn marks(&mut self, _: &Ui, _: &mut EditorState, text: &str) -> Vec<Mark> {
        text::code_marks(text, "#", |run, is_first| match run {
            _ if is_first && KEYWORDS.contains(&run) => Some(theme::KEYWORD),
            _ if run.starts_with(|character: char| character.is_ascii_digit()) => Some(theme::ACCENT),
            _ => Phoneme::from_arpabet(run).filter(|phoneme| phoneme.arpabet() == run).map(|_| theme::PHONEME),
        })
    }
}

impl RulesPage {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let mut rest = widgets::card(ui, rect);
        let left = text::toolbar(ui, rest.cut_top(CONTROL_HEIGHT), state, Field::Rules);
        widgets::title(&mut widgets::row(ui, "rules title", left), "Your rules");
        rest.cut_top(GAP);
        let bar = rest.cut_bottom(BAR_HEIGHT).cut_bottom(CONTROL_HEIGHT);
        let trace = rest.cut_right((rest.width() * TRACE_SHARE).round());
        rest.cut_right(theme::PADDING);
        self.text_box.show(ui, rest, state, &mut RuleText);
        self.trace.show(&mut widgets::column(ui, "trace", trace), state);
        let advice = "A rule reads: sounds -> changes / before _ after. The next note plays with it.";
        text::show_status(ui, bar, state, Field::Rules, advice);
    }
}
