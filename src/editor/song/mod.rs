//! The Song page: the remembered notes as a piano roll, and the buttons that pin and move their words.

mod edits;
mod holds;
mod lead_sheet;
mod pitch;
mod roll;
mod spelling;
mod underlay;

use std::sync::Arc;
use std::time::Duration;

use egui::scroll_area::ScrollSource;
use egui::{Align, Align2, Rangef, Rect, ScrollArea, Ui, vec2};

use super::notice::Notice;
use super::state::EditorState;
use super::text::{self, BAR_HEIGHT};
use super::theme::{self, CONTROL_HEIGHT, GAP};
use super::widgets::{self, Button, Cut, Icon, counted};
use crate::player::{MAX_NOTES, Mode, SongMemory};
use crate::plugin::Field;
use edits::{Draft, Edit};
use lead_sheet::LeadSheet;
use pitch::{Request, SungPitch};
use roll::Roll;
use underlay::Kind;

const AXIS_WIDTH: f32 = 28.0;
const USUAL_POINTS_PER_BEAT: f32 = 52.0;
const ZOOM_STEP: f32 = 1.5;
const ZOOM_STEPS: std::ops::RangeInclusive<i32> = -4..=3;
/// The empty bars after the last note.
const TAIL_BEATS: f64 = 4.0;
/// Past this the roll ends, since the screen's coordinates grow too coarse.
const WIDEST: f32 = 4e6;
const PLAYHEAD_FRAME: Duration = Duration::from_millis(25);
/// The chosen note is the one this near the beat that was clicked, so it stays chosen when it is played again.
const CHOICE_BEATS: f64 = 0.05;

#[derive(Default)]
pub struct SongPage {
    song: LeadSheet,
    pitch: SungPitch,
    chosen_beat: Option<f64>,
    zoom: i32,
    /// The beat at the left edge, which stays put when the scale changes.
    left_beat: f32,
    points_per_beat: f32,
    /// The notes that Forget took away, which can be brought back until others are played.
    forgotten: Option<Arc<SongMemory>>,
}

impl SongPage {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        text::take_undo_keys(ui, state, Field::Script);
        let memory = state.link.memory();
        let is_current = Arc::ptr_eq(&memory, &self.song.memory) && Arc::ptr_eq(&state.compiled, &self.song.compiled);
        if !is_current && state.is_compiled() {
            self.song = LeadSheet::new(memory, state.compiled.clone(), &state.parsed());
        }
        let mut rest = widgets::card(ui, rect);
        let heading = rest.cut_top(CONTROL_HEIGHT);
        rest.cut_top(GAP);
        let bar = rest.cut_bottom(BAR_HEIGHT).cut_bottom(CONTROL_HEIGHT);
        let mut edit = self.heading(ui, heading, state);
        if self.song.underlay.onsets.is_empty() {
            let advice = match state.settings.mode {
                Mode::Sing => "Play the song once in the host, and its notes appear here.",
                _ => "Turn to Sing mode and play the song once in the host. Its notes then appear here.",
            };
            ui.painter().rect_filled(rest, theme::RADIUS, theme::WELL);
            ui.painter().text(rest.center(), Align2::CENTER_CENTER, advice, theme::BODY, theme::FAINT);
        } else {
            self.roll(ui, rest, state);
            edit = edit.or(self.bar(ui, bar));
        }
        edit.into_iter().for_each(|edit| self.apply(edit, state));
    }

    fn heading(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) -> Option<Edit> {
        let mut right = widgets::row_from_right(ui, "song buttons", rect);
        right.spacing_mut().item_spacing.x = 2.0;
        let zoom = |ui: &mut Ui, step: i32, button| {
            step * i32::from(ui.add_enabled(ZOOM_STEPS.contains(&(self.zoom + step)), button).clicked())
        };
        self.zoom += zoom(&mut right, 1, Button::icon_only(Icon::PLUS, "Zoom in"))
            + zoom(&mut right, -1, Button::icon_only(Icon::MINUS, "Zoom out"));
        text::undo_buttons(&mut right, state, Field::Script);
        self.forget_button(&mut right, state);

        let mut row = widgets::row(ui, "song title", right.available_rect_before_wrap());
        widgets::title(&mut row, "Song");
        row.add_space(GAP);
        let has_notes = self.song.underlay.onsets.iter().any(|onset| onset.kind == Kind::First);
        let has_marks = self.song.compiled.program.lines.iter().any(|line| line.mark.is_some());
        let help = "Write each syllable's place into the script, so that changing one note moves no other word";
        let pin = row.add_enabled(has_notes, Button::new("Pin all").icon(Icon::PIN).primary()).on_hover_text(help);
        let help = "Remove every bar mark and place, so that notes take the syllables in turn";
        let unpin = row.add_enabled(has_marks, Button::new("Unpin all")).on_hover_text(help);
        pin.clicked().then_some(Edit::Pin(None)).or(unpin.clicked().then_some(Edit::Unpin(None)))
    }

    fn forget_button(&mut self, ui: &mut Ui, state: &EditorState) {
        let has_notes = !self.song.memory.notes.is_empty();
        self.forgotten.take_if(|forgotten| has_notes && !Arc::ptr_eq(forgotten, &self.song.memory));
        if let Some(forgotten) = self.forgotten.clone().filter(|_| !has_notes) {
            if ui.add(Button::new("Bring the notes back").quiet()).clicked() {
                state.link.set_memory(forgotten);
            }
            return;
        }
        let help = "Clear the remembered notes. The script and its pins stay.";
        if ui.add_enabled(has_notes, Button::new("Forget notes").quiet()).on_hover_text(help).clicked() {
            self.forgotten = Some(self.song.memory.clone());
            state.link.set_memory(Arc::default());
            ui.ctx().request_repaint();
        }
    }

    fn roll(&mut self, ui: &mut Ui, mut rest: Rect, state: &mut EditorState) {
        let (axis, scale) = (rest.cut_left(AXIS_WIDTH), USUAL_POINTS_PER_BEAT * ZOOM_STEP.powi(self.zoom));
        let mut area = ScrollArea::horizontal()
            .auto_shrink(false)
            .scroll_source(ScrollSource::SCROLL_BAR | ScrollSource::MOUSE_WHEEL);
        if std::mem::replace(&mut self.points_per_beat, scale) != scale {
            area = area.horizontal_scroll_offset(self.left_beat * scale);
        }
        let mut column = widgets::column(ui, "roll", rest);
        column.shrink_clip_rect(rest);
        column.style_mut().always_scroll_the_only_direction = true;
        let (song, chosen, playhead) = (&self.song, self.chosen(), state.link.song_beat());
        let width = Rangef::new(rest.width(), WIDEST).clamp((song.end_beat() + TAIL_BEATS) as f32 * scale);
        let scrolled = area.show(&mut column, |ui| {
            let (_, whole) = ui.allocate_space(vec2(width.floor(), rest.height()));
            let roll = Roll::new(song, whole, rest.x_range(), scale);
            roll.paint_grid(ui, song);
            roll.paint_unsung(ui, song);
            let clicked = roll.show_lines(ui, song).or(roll.show_notes(ui, song, chosen, &self.pitch.runs));
            if let Some(beat) = playhead {
                roll.paint_playhead(ui, beat);
                follow(ui, &roll, roll.x_of(beat));
            }
            (roll, clicked)
        });
        self.left_beat = scrolled.state.clamped_offset().x / scale;
        let (roll, clicked) = scrolled.inner;
        roll.paint_keys(ui, axis);
        if let Some(index) = clicked {
            self.chosen_beat = (chosen != Some(index)).then_some(song.underlay.onsets[index].beat);
            ui.ctx().request_repaint();
        }
        let (program, memory) = (song.compiled.program.clone(), song.memory.clone());
        self.pitch.update(ui.ctx(), Request { program, memory, settings: state.settings, beats: roll.visible_beats() });
    }

    fn chosen(&self) -> Option<usize> {
        let distance = |index: &usize| Some((self.song.underlay.onsets[*index].beat - self.chosen_beat?).abs());
        (0..self.song.underlay.onsets.len()).find(|index| distance(index).is_some_and(|beats| beats < CHOICE_BEATS))
    }

    /// What can be done to the chosen note, or else how well the words fit.
    fn bar(&self, ui: &mut Ui, rect: Rect) -> Option<Edit> {
        let mut row = widgets::row(ui, "song bar", rect);
        let Some(index) = self.chosen() else {
            self.summary(&mut row);
            return None;
        };
        let onset = &self.song.underlay.onsets[index];
        let (line, is_first) = (onset.lyric.map(|lyric| lyric.line), onset.kind == Kind::First);
        let can_hold = index > 0 && onset.kind != Kind::Repeat && self.song.label_of(onset) != "_";
        let is_marked = line.is_some_and(|line| self.song.compiled.program.lines[line].mark.is_some());
        let buttons = [
            (
                "Words earlier",
                "Move the words from here on to the note before",
                is_first && index > 0,
                Edit::Earlier(index),
            ),
            ("Words later", "Move the words from here on to the note after", is_first, Edit::Later(index)),
            (
                "Make a hold",
                "Hold the vowel before over this note. Other pinned lines stay.",
                can_hold,
                Edit::Hold(index),
            ),
            ("Pin line", "Write the places of this line's notes into the script", is_first, Edit::Pin(line)),
            ("Unpin line", "Remove this line's bar mark and places", is_marked, Edit::Unpin(line)),
        ];
        let mut edit = None;
        for (name, help, is_possible, action) in buttons {
            edit = edit.or(row
                .add_enabled(is_possible, Button::new(name))
                .on_hover_text(help)
                .clicked()
                .then_some(action));
        }
        widgets::label(&mut row, format!("Bar {}", self.song.memory.metres.place_at(onset.beat)), theme::FAINT);
        edit
    }

    fn summary(&self, ui: &mut Ui) {
        let (unsung, spare) = (self.song.unsung.len(), self.song.spare_count());
        let faults = [
            (self.song.memory.notes.len() == MAX_NOTES).then(|| format!("Only {MAX_NOTES} notes are remembered.")),
            (unsung > 0).then(|| format!("{} with no note.", counted(unsung, "syllable"))),
            (spare > 0).then(|| format!("{} with no syllable.", counted(spare, "note"))),
        ];
        for fault in faults.iter().flatten() {
            widgets::label(ui, fault, theme::ERROR);
        }
        if faults.iter().all(Option::is_none) {
            widgets::label(ui, "Every syllable has its note.", theme::MUTED);
        }
        widgets::label(ui, "Click a note to move its words.", theme::FAINT);
    }

    fn apply(&self, edit: Edit, state: &mut EditorState) {
        // The underlay's numbers are those of the compiled script, and could name other words in a newer one.
        if !state.is_compiled() || !Arc::ptr_eq(&state.compiled, &self.song.compiled) {
            return;
        }
        let parsed = state.parsed();
        match Draft::new(&parsed, state.reader.pronunciations(), &self.song.memory.metres, &self.song.underlay)
            .apply(edit)
        {
            Ok(script) => drop(state.edit(Field::Script, &script)),
            Err(cause) => state.notice = Some(Notice::trouble(cause)),
        }
    }
}

/// Turns the page when the playhead leaves it, unless the user is at work in the roll.
fn follow(ui: &Ui, roll: &Roll, x: f32) {
    ui.ctx().request_repaint_after(PLAYHEAD_FRAME);
    let is_in_use = ui.ctx().dragged_id().is_some() || ui.input(|input| input.smooth_scroll_delta != egui::Vec2::ZERO);
    if !roll.visible.contains(x) && roll.notes.x_range().contains(x) && !is_in_use {
        let place = Rect::from_x_y_ranges(x - 2.0 * GAP..=x, roll.notes.y_range());
        ui.scroll_to_rect_animation(place, Some(Align::Min), egui::style::ScrollAnimation::none());
    }
}
