//! A slider for each free variable. Moving one writes a `var` line in the user's rules.

use std::ops::RangeInclusive;

use egui::{Rect, ScrollArea, Ui, vec2};

use crate::editor::notice::Notice;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{self, Cut, Dial, Turn};
use crate::plugin::Field;
use crate::rules::{self, Variable, with_variable};

const ROW_HEIGHT: f32 = 32.0;

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState) {
    let mut rest = widgets::card(ui, rect);
    widgets::title(&mut widgets::row(ui, "variables title", rest.cut_top(theme::CONTROL_HEIGHT)), "Variables");
    let rules = state.reader.rules(None);
    // Only the command line reads a model's own key. Here the parameter Own Key does that work.
    let has_effect = |variable: &&Variable| variable.name != "own_key" || rules.own_key().is_none();
    let variables: Vec<_> = rules.variables().iter().filter(has_effect).cloned().collect();
    let mut column = widgets::column(ui, "variables", rest.with_max_x(rest.right() + theme::GAP));
    if variables.is_empty() {
        column.colored_label(theme::FAINT, "This model has none. Declare one with: var depth = 1 in 0..2");
    }
    ScrollArea::vertical().auto_shrink(false).show_rows(&mut column, ROW_HEIGHT, variables.len(), |ui, rows| {
        for variable in &variables[rows] {
            let (_, rect) = ui.allocate_space(vec2(rest.width(), ROW_HEIGHT));
            slider(ui, rect, state, variable);
        }
    });
}

fn slider(ui: &mut Ui, rect: Rect, state: &mut EditorState, variable: &Variable) {
    let in_model = rules::model(&state.text(Field::Model)).and_then(|model| model.variable(&variable.name));
    let range = variable.range.clone().unwrap_or_else(|| open_range(in_model));
    let position = |value| egui::emath::inverse_lerp(range.clone(), value).unwrap_or(0.0).clamp(0.0, 1.0);
    let dial = Dial {
        name: &variable.name,
        label: &variable.name,
        help: if variable.description.is_empty() { &variable.name } else { &variable.description },
        text: &variable.value.to_string(),
        value: variable.value,
        position: position(variable.value),
        origin: in_model.map_or(0.0, position),
        step: 0.01,
        has_effect: true,
    };
    let Some(turn) = dial.slider(ui, rect) else { return };
    let rules = state.text(Field::Rules);
    let moved = |position| with_variable(&rules, &variable.name, value_at(&range, position));
    match turn {
        Turn::Dragged { to, is_first } => state.drag_text(Field::Rules, &moved(to), is_first),
        Turn::Stepped(to) => drop(state.edit(Field::Rules, &moved(to))),
        Turn::Reset if in_model.is_some() => drop(state.edit(Field::Rules, &without(&rules, variable))),
        Turn::Reset => {}
        Turn::Typed(text) => {
            let allowed = variable.range.clone().unwrap_or(-rules::limits::MAGNITUDE..=rules::limits::MAGNITUDE);
            match text.trim().replace(',', ".").parse().ok().filter(|value| allowed.contains(value)) {
                Some(value) => drop(state.edit(Field::Rules, &with_variable(&rules, &variable.name, value))),
                None => {
                    let cause = format!("{} takes {} to {}.", variable.name, allowed.start(), allowed.end());
                    state.notice = Some(Notice::trouble(cause));
                }
            }
        }
    }
}

/// The reach of a slider whose variable states no range. It cannot follow the value, which it moves.
fn open_range(in_model: Option<f32>) -> RangeInclusive<f32> {
    match in_model.filter(|&value| value != 0.0) {
        Some(value) => (2.0 * value).min(0.0)..=(2.0 * value).max(0.0),
        None => -10.0..=10.0,
    }
}

/// Rounded to what the slider can resolve, so that the written number is short.
fn value_at(range: &RangeInclusive<f32>, position: f32) -> f32 {
    let decimals = (2.0 - (range.end() - range.start()).log10()).ceil().clamp(0.0, 6.0) as usize;
    let value = egui::emath::round_to_decimals(egui::lerp(range.clone(), position).into(), decimals) as f32;
    value.max(*range.start()).min(*range.end())
}

/// The rules without the user's own declaration, if that is the one in force.
fn without(rules: &str, variable: &Variable) -> String {
    if variable.origin.file.is_some() {
        return rules.to_owned();
    }
    let after = &rules[variable.origin.span.end..];
    [&rules[..variable.origin.span.start], after.strip_prefix('\n').unwrap_or(after)].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_leaves_the_range() {
        assert_eq!([0.0, 0.3333, 1.0].map(|at| value_at(&(0.004..=9.996), at)), [0.004, 3.33, 9.996]);
    }
}
