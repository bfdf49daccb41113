//! The phonemes under each word, split into syllables, and the colours of the text above them.

use std::sync::Arc;

use egui::text::{CCursor, LayoutJob};
use egui::{Color32, CursorIcon, FontId, Id, Rect, Sense, Shape, TextFormat, Ui, WidgetInfo, accesskit, vec2};

use crate::diagnostic::Span;
use crate::editor::parsed_script::{ParsedScript, WordPlace};
use crate::editor::state::{Alphabet, EditorState};
use crate::editor::text::{Geometry, Mark};
use crate::editor::theme;
use crate::phoneme::{Phoneme, Role, Stress, Syllable};
use crate::player::Mode;
use crate::program::Phrase;

/// Wider than a space, which at this size would let `T AY P` run together.
const PHONEME_SPACE: &str = "\u{2004}";
const SYLLABLE_BREAK: &str = " · ";
/// The least room between the phonemes of two words.
const CLEARANCE: f32 = 12.0;

/// A syllable of a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub place: WordPlace,
    pub syllable: usize,
}

impl Light {
    fn of_piece(state: &EditorState, line: usize, piece: impl FnOnce(&Phrase) -> Option<usize>) -> Option<Self> {
        let phrase = state.phrase(line)?;
        let piece = phrase.pieces.get(piece(phrase)?).filter(|piece| piece.role != Role::Pause)?;
        let syllables = &phrase.utterance.words.get(piece.word as usize)?.syllables;
        let mut syllable_of_each_phone =
            syllables.iter().enumerate().flat_map(|(index, it)| std::iter::repeat_n(index, it.phones.len()));
        let syllable = syllable_of_each_phone.nth(piece.phone as usize)?;
        Some(Self { place: WordPlace { line, word: piece.word as usize }, syllable })
    }
}

pub struct Lights {
    pub sounding: Option<Light>,
    /// What the next note will sing.
    pub next: Option<Light>,
}

impl Lights {
    pub fn of(state: &EditorState) -> Self {
        let next = state.link.next_syllable().filter(|_| state.settings.mode == Mode::Sing);
        Self {
            sounding: state.playhead.and_then(|at| Light::of_piece(state, at.line, |_| Some(at.place.piece()))),
            next: next.and_then(|(line, syllable)| {
                Light::of_piece(state, line, |phrase| phrase.syllables.get(syllable).map(|mark| mark.nucleus))
            }),
        }
    }
}

/// What stands under one stretch of text. A number is one stretch, but several words.
struct Gloss {
    span: Span,
    syllables: Vec<(Light, String, Stress)>,
}

#[derive(Default)]
pub struct Glosses {
    parsed: Arc<ParsedScript>,
    alphabet: Alphabet,
    glosses: Vec<Gloss>,
    pub marks: Vec<Mark>,
}

/// One syllable's phonemes, with a line for each further note that it is held for.
fn spell(syllable: &Syllable, alphabet: Alphabet) -> String {
    let sounded = syllable.phones.iter().map(|phone| phone.phoneme).filter(|&phoneme| phoneme != Phoneme::Pause);
    let symbol = |phoneme| match (alphabet, phoneme, syllable.stress) {
        (Alphabet::Ipa, Phoneme::AH, Stress::Unstressed) => "ə",
        (Alphabet::Ipa, Phoneme::ER, Stress::Unstressed) => "ɚ",
        _ => alphabet.symbol(phoneme),
    };
    let symbols =
        sounded.map(symbol).collect::<Vec<_>>().join(if alphabet == Alphabet::Ipa { "" } else { PHONEME_SPACE });
    symbols + &" _".repeat(usize::from(syllable.extra_notes))
}

impl Glosses {
    pub fn update(&mut self, ui: &Ui, parsed: Arc<ParsedScript>, alphabet: Alphabet) {
        if !Arc::ptr_eq(&parsed, &self.parsed) || alphabet != self.alphabet {
            *self = Self { glosses: glosses_of(&parsed, alphabet), parsed, alphabet, marks: Vec::new() };
            self.marks = self.find_marks(ui);
        }
    }

    fn font(&self) -> FontId {
        if self.alphabet == Alphabet::Ipa { theme::BODY } else { theme::CAPTION }
    }

    /// Dims what is not spoken, and makes room after any word that is narrower than its phonemes.
    fn find_marks(&self, ui: &Ui) -> Vec<Mark> {
        let text = &*self.parsed.text;
        let width = |text: &str, font: &FontId| -> f32 {
            ui.fonts_mut(|fonts| text.chars().map(|character| fonts.glyph_width(font, character)).sum())
        };
        let mut marks = Vec::new();
        let mut done = 0;
        for phrase in &self.parsed.phrases {
            marks.push(Mark::new(Span::new(done, phrase.source.start), theme::FAINT));
            let settings = text[phrase.source.range()].split_inclusive(' ').take_while(|part| part.starts_with('@'));
            marks.push(Mark::new(
                Span::new(0, settings.map(str::len).sum()).shifted(phrase.source.start),
                theme::KEYWORD,
            ));
            done = phrase.source.end;
        }
        marks.push(Mark::new(Span::new(done, text.len()), theme::FAINT));
        for (gloss, next) in self.glosses.iter().zip(self.glosses.iter().skip(1)) {
            let Some(above) = text.get(gloss.span.start..next.span.start).filter(|it| !it.contains('\n')) else {
                continue;
            };
            let below: Vec<&str> = gloss.syllables.iter().map(|(_, symbols, _)| symbols.as_str()).collect();
            let room_before =
                width(&below.join(SYLLABLE_BREAK), &self.font()) + CLEARANCE - width(above, &theme::SCRIPT);
            // An opening brace or asterisk stays with its word.
            let start = gloss.span.start + above.rfind(' ').map_or(above.len(), |space| space + 1);
            if room_before > 0.0 {
                marks.push(Mark {
                    room_before,
                    ..Mark::new(Span::new(start.max(gloss.span.end), next.span.end), theme::TEXT)
                });
            }
        }
        marks.retain(|mark| mark.span.start < mark.span.end);
        marks.sort_by_key(|mark| mark.span.start);
        super::skips::dimmed(&marks, &self.parsed)
    }

    /// Gives the light that goes behind the sounding word.
    pub fn paint(&self, ui: &Ui, geometry: &Geometry, lights: &Lights) -> Vec<Shape> {
        let mut behind = Vec::new();
        for (gloss, word) in self.visible(ui, geometry) {
            let galley = ui.painter().layout_job(self.job(gloss, lights));
            let below = Rect::from_min_size(word.left_bottom() + vec2(0.0, 1.0), galley.size());
            ui.painter().galley(below.min, galley, theme::PHONEME);
            let holds = |light| gloss.syllables.iter().any(|&(syllable, ..)| Some(syllable) == light);
            if holds(lights.sounding) {
                let rects = std::iter::once(word.union(below)).chain(geometry.rects(gloss.span).skip(1));
                let glow = |rect: Rect| {
                    Shape::rect_filled(rect.expand2(vec2(4.0, 2.0)), theme::RADIUS, theme::tint(theme::ACCENT))
                };
                behind.extend(rects.map(glow));
            }
        }
        behind
    }

    /// In Sing mode, a click on a syllable's phonemes makes it the next to be sung. So does one on its letters,
    /// unless the song is running, when that is only meant to place the caret.
    pub fn cue_on_click(&self, ui: &Ui, geometry: &Geometry, state: &EditorState) {
        if state.settings.mode != Mode::Sing {
            return;
        }
        let click = ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_clicked()));
        for (gloss, word) in self.visible(ui, geometry) {
            let galley = ui.painter().layout_job(self.job(gloss, &Lights { sounding: None, next: None }));
            let in_word = click.filter(|_| state.link.song_beat().is_none() && ui.rect_contains_pointer(word));
            let in_word =
                in_word.map(|at| ((at.x - word.left()) / word.width() * gloss.syllables.len() as f32) as usize);
            let mut start = 0;
            for (index, (light, symbols, _)) in gloss.syllables.iter().enumerate() {
                let end = start + symbols.chars().count();
                let [left, right] =
                    [start, end].map(|at| word.left() + galley.pos_from_cursor(CCursor::new(at)).left());
                start = end + SYLLABLE_BREAK.chars().count();
                let rect = Rect::from_x_y_ranges(
                    left - 3.0..=right + 3.0,
                    word.bottom()..=word.bottom() + galley.size().y + 2.0,
                );
                let id = Id::unique(("syllable", light.place.line, light.place.word, light.syllable));
                let response = ui.interact(rect, id, Sense::CLICK).on_hover_cursor(CursorIcon::PointingHand);
                let name = || format!("Sing {} next", symbols.replace(PHONEME_SPACE, " "));
                response.widget_info(|| WidgetInfo::labeled(accesskit::Role::Button, true, name()));
                if response.on_hover_text("Sing this next").clicked() || in_word == Some(index) {
                    let mut sung = self.parsed.phrases[light.place.line].utterance.sung_syllables();
                    let syllable =
                        sung.position(|(word, index, _)| (word, index) == (light.place.word, light.syllable));
                    syllable.into_iter().for_each(|syllable| state.link.cue_syllable(light.place.line, syllable));
                }
            }
        }
    }

    /// The glosses that can be seen, each with the first row of its letters.
    fn visible(&self, ui: &Ui, geometry: &Geometry) -> impl Iterator<Item = (&Gloss, Rect)> {
        let visible = geometry.visible(ui);
        let seen = self.glosses.iter().filter(move |it| it.span.end > visible.start && it.span.start < visible.end);
        seen.filter_map(move |gloss| Some((gloss, geometry.rects(gloss.span).next()?)))
    }

    fn job(&self, gloss: &Gloss, lights: &Lights) -> LayoutJob {
        let format = |colour: Color32| TextFormat::simple(self.font(), colour);
        let mut job = LayoutJob::default();
        for (light, symbols, stress) in &gloss.syllables {
            if !job.is_empty() {
                job.append(SYLLABLE_BREAK, 0.0, format(theme::MUTED));
            }
            job.append(
                symbols,
                0.0,
                match stress {
                    _ if lights.next == Some(*light) => {
                        TextFormat { background: theme::ACCENT, expand_bg: 1.5, ..format(theme::WELL) }
                    }
                    _ if lights.sounding == Some(*light) => format(theme::ACCENT),
                    Stress::Primary => format(theme::PHONEME),
                    _ => format(theme::PHONEME.gamma_multiply(0.7)),
                },
            );
        }
        job
    }
}

fn glosses_of(parsed: &ParsedScript, alphabet: Alphabet) -> Vec<Gloss> {
    let mut glosses: Vec<Gloss> = Vec::new();
    for (line, phrase) in parsed.phrases.iter().enumerate() {
        for (index, word) in phrase.utterance.words.iter().enumerate() {
            let (span, place) = (word.span.shifted(phrase.source.start), WordPlace { line, word: index });
            let entry =
                |(syllable, it): (usize, &Syllable)| (Light { place, syllable }, spell(it, alphabet), it.stress);
            let syllables = word.syllables.iter().enumerate().map(entry);
            match glosses.last_mut().filter(|last| last.span == span) {
                Some(last) => last.syllables.extend(syllables),
                None => glosses.push(Gloss { span, syllables: syllables.collect() }),
            }
        }
    }
    glosses
}
