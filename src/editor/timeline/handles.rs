//! Dragging a phoneme's length or pitch. The change is written into the script when the drag ends.
//!
//! A handle's id holds its line, so a drag is abandoned if the host turns to another phrase.

use egui::{Align2, Color32, CursorIcon, Id, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::chart::{Cell, Chart};
use super::curves::is_voiced;
use crate::editor::keyboard_focus;
use crate::editor::parameter_panel::parameter;
use crate::editor::parsed_script::WordPlace;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::phoneme::{Features, Written, WrittenPitch};
use crate::player::Mode;
use crate::program::FRAME_MS;
use crate::script::{DURATION_MS, OFFSET_SEMITONES};

const EDGE_WIDTH: f32 = 7.0;
const DOT_REACH: f32 = 14.0;
/// Below this depth of melody, a pitch on the screen says too little about the one to write.
const LEAST_DEPTH: f32 = 0.1;

/// What the script says about a cell's phone.
pub fn written(chart: &Chart, cell: &Cell) -> Written {
    let word = chart.phrase.utterance.words.get(cell.sound.word);
    word.and_then(|word| word.phones().nth(cell.sound.phone)).map(|phone| phone.written).unwrap_or_default()
}

pub fn show(ui: &Ui, chart: &Chart, state: &mut EditorState) {
    if !state.parsed().is_rewritable(state.line) {
        return;
    }
    for cell in chart.visible_cells().filter(|cell| cell.is_written) {
        edge(ui, chart, state, cell);
        if cell.phoneme.is(Features::SONORANT) && chart.melody_depth >= LEAST_DEPTH {
            dot(ui, chart, state, cell);
        }
    }
}

fn edge(ui: &Ui, chart: &Chart, state: &mut EditorState, cell: &Cell) {
    let width = EDGE_WIDTH.min(cell.x.span() / 2.0);
    let rect =
        Rect::from_center_size(pos2(cell.x.max, chart.phonemes.center().y), vec2(width, chart.phonemes.height()));
    let response = ui.interact(rect, Id::unique(("edge", state.line, cell.sound)), Sense::CLICK | Sense::DRAG);
    let length_to = |x: f32| (chart.ms_at(x) - chart.ms_at(cell.x.min)).max(FRAME_MS);
    response
        .widget_info(|| WidgetInfo::slider(true, length_to(cell.x.max).into(), format!("Length of {}", cell.phoneme)));
    let help = "Drag to change the length. Double-click to leave it to the rules.";
    let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal).on_hover_text(help);
    let moved = drag_distance(ui, &response);
    let x = (cell.x.max + moved.unwrap_or_default().x).max(cell.x.min + 2.0);
    if response.hovered() || moved.is_some() {
        ui.painter().vline(x, chart.spectrum.top()..=chart.phonemes.bottom(), (1.5, theme::TEXT));
    }
    if response.dragged() {
        let stretch = Rect::from_x_y_ranges(cell.x.min..=x, chart.spectrum.top()..=chart.phonemes.bottom());
        ui.painter().rect_filled(stretch, 0, theme::tint(theme::ACCENT));
        tag(ui, chart, pos2(x, chart.spectrum.bottom() - 14.0), format!("{:.0} ms", length_to(x)), theme::ACCENT);
    } else if moved.is_some() {
        // A written length is the one at rate 1.
        let frames = (length_to(x) * state.settings.rate / FRAME_MS).round().max(1.0);
        write(state, cell, |written| written.duration_ms = Some((frames * FRAME_MS).min(*DURATION_MS.end())));
    } else if response.double_clicked() && written(chart, cell).duration_ms.is_some() {
        write(state, cell, |written| written.duration_ms = None);
    }
}

fn dot(ui: &Ui, chart: &Chart, state: &mut EditorState, cell: &Cell) {
    let frame = chart.frame_at(cell.x.center());
    if !is_voiced(&frame) {
        return;
    }
    let (semitones, pitch) = (chart.pitch(&frame), written(chart, cell).pitch);
    let centre = pos2(cell.x.center(), chart.y_of_pitch(semitones));
    let reach = Rect::from_center_size(centre, vec2(DOT_REACH.min(cell.x.span()), DOT_REACH));
    let response = ui.interact(reach, Id::unique(("dot", state.line, cell.sound)), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::slider(true, semitones.into(), format!("Pitch of {}", cell.phoneme)));
    let help = "Drag to change the pitch. Double-click to leave it to the melody.";
    let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical).on_hover_text(help);
    let moved = drag_distance(ui, &response);
    let points_per_semitone = chart.spectrum.height() / chart.semitones.span();
    let rise = -moved.unwrap_or_default().y / points_per_semitone;
    let dragged = pos2(centre.x, chart.spectrum.y_range().clamp(centre.y - rise * points_per_semitone));

    let is_active = response.hovered() || moved.is_some();
    if is_active || cell.phoneme.is_vowel() || pitch.is_some() {
        let fill = if pitch.is_some() { theme::ACCENT } else { theme::PITCH };
        ui.painter().circle(dragged, if is_active { 5.5 } else { 3.5 }, fill, Stroke::new(1.5, theme::WELL));
    }
    if response.dragged() {
        ui.painter().line_segment([centre, dragged], (1.0, theme::PITCH));
        tag(ui, chart, dragged, format!("{:+.1} st", semitones + rise), theme::PITCH);
    } else if moved.is_some() {
        write(state, cell, |written| written.pitch = Some(raised(pitch, rise / chart.melody_depth)));
        if state.settings.mode == Mode::Sing && !state.settings.offsets {
            state.link.change(parameter("offsets"), 1.0);
        }
    } else if response.double_clicked() && pitch.is_some() {
        write(state, cell, |written| written.pitch = None);
    }
}

fn raised(pitch: Option<WrittenPitch>, semitones: f32) -> WrittenPitch {
    let from = if let Some(WrittenPitch::Offset(from)) = pitch { from } else { 0.0 };
    let rounded = ((from + semitones) * 10.0).round() / 10.0;
    WrittenPitch::Offset(rounded.clamp(*OFFSET_SEMITONES.start(), *OFFSET_SEMITONES.end()))
}

/// How far a drag has gone, in each of its frames and in the one that ends it. Escape abandons it.
fn drag_distance(ui: &Ui, response: &Response) -> Option<Vec2> {
    if let Some(moved) = response.total_drag_delta().filter(|_| response.dragged()) {
        keyboard_focus::take_for_drag(response);
        ui.data_mut(|data| data.insert_temp(response.id, moved));
        return Some(moved);
    }
    let is_released = response.drag_stopped() && ui.input(|input| input.pointer.any_released());
    is_released.then(|| ui.data_mut(|data| data.remove_temp(response.id)))?
}

fn tag(ui: &Ui, chart: &Chart, beside: Pos2, text: String, fill: Color32) {
    let galley = ui.painter().layout_no_wrap(text, theme::strong(theme::CAPTION), theme::WELL);
    let size = galley.size() + vec2(10.0, 4.0);
    let room = Rect::from_x_y_ranges(chart.visible, chart.spectrum.y_range()).shrink2(size / 2.0);
    let rect = Rect::from_center_size(room.clamp(beside + vec2(size.x / 2.0 + 10.0, 0.0)), size);
    ui.painter().rect_filled(rect, theme::RADIUS, fill);
    ui.painter().galley(Align2::CENTER_CENTER.align_size_within_rect(galley.size(), rect).min, galley, theme::WELL);
}

fn write(state: &mut EditorState, cell: &Cell, change: impl FnOnce(&mut Written)) {
    // The cell's numbers are those of the compiled script, and could name another phone in a newer one.
    if !state.is_compiled() {
        return;
    }
    let place = WordPlace { line: state.line, word: cell.sound.word };
    let is_written = state.rewrite(place, |word| {
        let mut phones = word.syllables.iter_mut().flat_map(|syllable| &mut syllable.phones);
        if let Some(phone) = phones.nth(cell.sound.phone) {
            change(&mut phone.written);
        }
    });
    if is_written {
        state.sound = Some(cell.sound);
        state.play();
    }
}
