//! The parameters, grouped by purpose.

use egui::{Rect, Ui, vec2};

use super::notice::Notice;
use super::state::EditorState;
use super::theme::{self, CONTROL_HEIGHT, GAP};
use super::widgets::{self, Button, Cut, Dial, Icon, Turn, key_name};
use crate::player::{Group, Mode, Parameter, Scale, Settings, Timing};

const KNOB_HEIGHT: f32 = 68.0;
const TITLE_HEIGHT: f32 = 22.0;
const PHRASE_HEIGHT: f32 = 196.0;
const GROUP_HEIGHT: f32 = 180.0;
/// For a switch that has no effect with the present settings.
const IDLE_OPACITY: f32 = 0.45;

const MODES: [(&str, &str); 4] = [
    ("Speak", "A note says the phrase at its pitch."),
    ("Sing", "Each note sings the next syllable."),
    ("Keys", "Each key from C2 up says its own phrase."),
    ("Scrub", "A note holds the sound at Position."),
];
const TIMINGS: [(&str, &str); 2] =
    [("Live", "No latency"), ("Studio", "Some latency, so that sung consonants come before the beat")];

/// The parameter of an id that this code names.
pub fn parameter(id: &str) -> &'static Parameter {
    Parameter::find(id).expect("the window names only parameters of the table")
}

#[derive(Default)]
pub struct ParameterPanel {
    /// The group in the last card, which holds as tabs those that have no room of their own.
    tab: Option<Group>,
}

impl ParameterPanel {
    pub fn show(&mut self, ui: &mut Ui, mut rest: Rect, state: &mut EditorState) {
        let groups = [Group::Voice, Group::Singing, Group::Style, Group::Playing];
        let cards = (((rest.height() - PHRASE_HEIGHT) / (GROUP_HEIGHT + GAP)) as usize).clamp(1, groups.len());
        let spare =
            ((rest.height() - PHRASE_HEIGHT - cards as f32 * (GROUP_HEIGHT + GAP)) / (cards + 1) as f32).floor();
        phrase_card(ui, widgets::card(ui, rest.cut_top(PHRASE_HEIGHT + spare)), state);
        for (index, first) in groups.into_iter().enumerate().take(cards) {
            rest.cut_top(GAP);
            let is_last = index + 1 == cards;
            let mut room = widgets::card(ui, if is_last { rest } else { rest.cut_top(GROUP_HEIGHT + spare) });
            let tabs = if is_last { &groups[index..] } else { &groups[index..=index] };
            let shown = self.tab.filter(|tab| tabs.contains(tab)).unwrap_or(first);
            let mut heading = widgets::row(ui, first.name(), room.cut_top(TITLE_HEIGHT));
            heading.spacing_mut().item_spacing.x = if tabs.len() > 3 { 10.0 } else { 16.0 };
            for &tab in tabs {
                if tabs.len() == 1 {
                    widgets::title(&mut heading, tab.name());
                } else if widgets::title_tab(&mut heading, tab.name(), tab == shown).clicked() {
                    self.tab = Some(tab);
                }
            }
            group_card(ui, room, state, shown);
        }
    }
}

fn phrase_card(ui: &mut Ui, mut rest: Rect, state: &mut EditorState) {
    let heading = rest.cut_top(TITLE_HEIGHT);
    widgets::title(&mut widgets::row(ui, "phrase title", heading), Group::Phrase.name());
    phrase_stepper(&mut widgets::row_from_right(ui, "phrase stepper", heading), state);
    rest.cut_top(4.0);
    let mut column = widgets::column(ui, "mode", rest.cut_top(CONTROL_HEIGHT + 22.0));
    choice(&mut column, rest.width(), state, "mode", &MODES);
    let (_, effect) = MODES[parameter("mode").get(&state.settings) as usize];
    column.vertical_centered(|ui| widgets::note(ui, effect));
    let switches = rest.cut_bottom(CONTROL_HEIGHT);
    knobs(ui, rest, state, ["rate", if state.settings.mode == Mode::Sing { "lag" } else { "sync" }, "position"]);
    if state.settings.mode == Mode::Sing {
        let mut row = widgets::row(ui, "sung switches", switches);
        widgets::note(&mut row, parameter("timing").name);
        choice(&mut row, 116.0, state, "timing", &TIMINGS);
        return switch(&mut row, state, "offsets");
    }
    let mut row = widgets::row(ui, "phrase switches", switches.shrink2(vec2(52.0, 0.0)));
    row.spacing_mut().item_spacing.x = 14.0;
    switch(&mut row, state, "gate");
    switch(&mut row, state, "loop");
}

fn phrase_stepper(ui: &mut Ui, state: &mut EditorState) {
    let (phrase, number, count) = (parameter("phrase"), state.settings.phrase, state.parsed().phrases.len());
    ui.spacing_mut().item_spacing.x = 2.0;
    let has_next = usize::from(number) < count && f32::from(number) < phrase.range().1;
    if ui.add_enabled(has_next, Button::icon_only(Icon::RIGHT, "Next phrase")).clicked() {
        state.link.change(phrase, f32::from(number + 1));
    }
    ui.colored_label(theme::TEXT, format!("{number} of {count}")).on_hover_text(phrase.help);
    if ui.add_enabled(number > 1, Button::icon_only(Icon::LEFT, "Previous phrase")).clicked() {
        state.link.change(phrase, (usize::from(number) - 1).min(count.max(1)) as f32);
    }
}

fn group_card(ui: &mut Ui, mut rest: Rect, state: &mut EditorState, group: Group) {
    let upper = rest.cut_top(rest.height() / 2.0);
    match group {
        Group::Singing => {
            knobs(ui, upper, state, ["vibrato_depth", "vibrato_rate", "glide"]);
            knobs(ui, rest, state, ["voices", "unison", "spread"]);
        }
        Group::Style => {
            knobs(ui, upper, state, ["humanize", "shape", "scoop", "inhale"]);
            knobs(ui, rest, state, ["melody", "consonants", "diction", "follow"]);
        }
        Group::Playing => {
            knobs(ui, upper, state, ["dynamics", "bend_range", "mpe_bend_range", "carrier"]);
            let mut row = widgets::row(ui, "playing", rest);
            widgets::note(&mut row, parameter("timing").name);
            choice(&mut row, 124.0, state, "timing", &TIMINGS);
            row.add_space(4.0);
            switch(&mut row, state, "mpe");
        }
        _ => {
            knobs(ui, upper, state, ["pitch", "intonation", "own_key"]);
            knobs(ui, rest, state, ["formant", "breath", "effort"]);
        }
    }
}

fn knobs<const COUNT: usize>(ui: &mut Ui, mut rest: Rect, state: &mut EditorState, ids: [&str; COUNT]) {
    let width = rest.width() / ids.len() as f32;
    for id in ids {
        knob(ui, rest.cut_left(width), state, id);
    }
}

/// A knob in the middle of `room`.
pub fn knob(ui: &mut Ui, room: Rect, state: &mut EditorState, id: &str) {
    let (parameter, link) = (parameter(id), &state.link);
    let (value, default, (min, max)) = (parameter.get(&state.settings), parameter.default_value(), parameter.range());
    let is_stepped = !matches!(parameter.scale, Scale::Linear(..) | Scale::Skewed { .. });
    let dial = Dial {
        name: parameter.name,
        label: match id {
            "bend_range" => "Bend",
            "mpe_bend_range" => "MPE Bend",
            _ => parameter.name,
        },
        help: parameter.help,
        text: &shown(parameter, value),
        value,
        position: link.normalised(parameter, value),
        origin: if matches!(id, "pitch" | "formant" | "rate" | "consonants") { 0.5 } else { 0.0 },
        step: if is_stepped || parameter.unit == "st" { 1.0 / (max - min) } else { 0.01 },
        has_effect: has_effect(id, &state.settings),
    };
    match dial.knob(ui, Rect::from_center_size(room.center(), vec2(room.width(), KNOB_HEIGHT))) {
        Some(Turn::Dragged { to, .. }) => state.link.drag(parameter, state.link.value_at(parameter, to)),
        Some(Turn::Stepped(to)) => link.change(parameter, link.value_at(parameter, to)),
        Some(Turn::Reset) => link.change(parameter, default),
        Some(Turn::Typed(text)) => match typed(parameter, &text) {
            Ok(value) => link.change(parameter, value),
            Err(cause) => state.notice = Some(Notice::trouble(cause)),
        },
        None => {}
    }
}

fn shown(parameter: &Parameter, value: f32) -> String {
    let (min, max) = parameter.range();
    let number = match parameter.scale {
        Scale::Whole(..) if parameter.id == "own_key" => key_name(value as u8),
        Scale::Choice(_) if value == 0.0 => return "Off".to_owned(),
        Scale::Whole(..) | Scale::Choice(_) | Scale::Switch => parameter.format(value),
        // Rounding first keeps a sign off zero.
        _ if min < 0.0 && (value * 10.0).round() == 0.0 => "0.0".to_owned(),
        _ if min < 0.0 => format!("{value:+.1}"),
        _ if max > 100.0 => format!("{value:.0}"),
        _ if max > 10.0 => format!("{value:.1}"),
        _ => format!("{value:.2}"),
    };
    format!("{number} {}", parameter.unit).trim_end().to_owned()
}

/// Reads whatever [`shown`] writes.
fn typed(parameter: &Parameter, text: &str) -> Result<f32, String> {
    let (min, max) = parameter.range();
    let is_named = |&key: &u8| parameter.id == "own_key" && key_name(key).eq_ignore_ascii_case(text.trim());
    match (min as u8..=max as u8).find(is_named) {
        Some(key) => Ok(key.into()),
        None => parameter.parse(text).map_err(|_| format!("{} takes {}.", parameter.name, parameter.allowed())),
    }
}

fn has_effect(id: &str, settings: &Settings) -> bool {
    let speaks = matches!(settings.mode, Mode::Speak | Mode::Keys);
    match id {
        "position" => settings.mode == Mode::Scrub,
        "sync" | "gate" | "loop" => speaks,
        "rate" => settings.mode == Mode::Sing || speaks && settings.sync == 0,
        "intonation" => settings.mode != Mode::Sing,
        "vibrato_depth" | "humanize" => !speaks,
        "shape" | "scoop" | "melody" | "diction" => settings.mode == Mode::Sing,
        "inhale" => settings.mode == Mode::Sing && settings.timing == Timing::Studio,
        "lag" => settings.timing == Timing::Live,
        "glide" => !speaks || settings.mode == Mode::Speak && (settings.gate || settings.looping),
        "spread" => settings.unison > 1,
        "mpe_bend_range" => settings.mpe,
        _ => true,
    }
}

fn choice(ui: &mut Ui, width: f32, state: &EditorState, id: &str, choices: &[(&str, &str)]) {
    let parameter = parameter(id);
    if let Some(index) = widgets::segments(ui, width, choices, parameter.get(&state.settings) as usize, theme::ACCENT) {
        state.link.change(parameter, index as f32);
    }
}

fn switch(ui: &mut Ui, state: &EditorState, id: &str) {
    let parameter = parameter(id);
    let value = parameter.get(&state.settings);
    let switch = ui.scope(|ui| {
        ui.multiply_opacity(if has_effect(id, &state.settings) { 1.0 } else { IDLE_OPACITY });
        widgets::switch(ui, parameter.name, value != 0.0)
    });
    if switch.inner.on_hover_text(parameter.help).clicked() {
        state.link.change(parameter, 1.0 - value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::player::PARAMETERS;

    #[test]
    fn what_a_knob_shows_can_be_typed_back() {
        for parameter in PARAMETERS.iter().filter(|parameter| !matches!(parameter.id, "mode" | "timing")) {
            for value in [parameter.range().0, parameter.default_value(), parameter.range().1] {
                assert_eq!(typed(parameter, &shown(parameter, value)), Ok(value), "{}", parameter.id);
            }
        }
    }
}
