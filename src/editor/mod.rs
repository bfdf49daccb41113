//! The window: a text box and the parameters.

mod window;

use crate::player::{Group, PARAMETERS, Parameter, Scale};
use crate::plugin::{Field, Link};
pub use window::Window;

/// What the window shows. It knows no host and no graphics, so tests can drive it.
pub struct View {
    link: Link,
}

impl View {
    pub fn new(link: Link) -> Self {
        Self { link }
    }

    pub fn ui(&mut self, ui: &mut egui::Ui) {
        ui.columns(2, |columns| {
            self.script(&mut columns[0]);
            egui::ScrollArea::vertical().show(&mut columns[1], |ui| self.parameters(ui));
        });
    }

    fn script(&self, ui: &mut egui::Ui) {
        let mut script = self.link.text(Field::Script).to_string();
        let label = ui.heading("Script");
        let text_box = egui::TextEdit::multiline(&mut script).desired_rows(16).desired_width(f32::INFINITY);
        if ui.add(text_box).labelled_by(label.id).changed() {
            self.link.set_text(Field::Script, &script);
        }
        if ui.button("Play").clicked() {
            self.link.preview(usize::from(self.link.settings().phrase) - 1);
        }
        let compiled = self.link.compiled();
        for fault in &compiled.diagnostics[Field::Script] {
            ui.colored_label(ui.visuals().error_fg_color, fault.describe("script", &compiled.texts[Field::Script]));
        }
    }

    fn parameters(&self, ui: &mut egui::Ui) {
        let settings = self.link.settings();
        for group in Group::ALL {
            ui.heading(group.name());
            for parameter in PARAMETERS.iter().filter(|parameter| parameter.group == group) {
                self.slider(ui, parameter, parameter.get(&settings));
            }
        }
    }

    fn slider(&self, ui: &mut egui::Ui, parameter: &Parameter, mut value: f32) {
        let (min, max) = parameter.range();
        let stepped = !matches!(parameter.scale, Scale::Linear(..) | Scale::Skewed { .. });
        let slider = egui::Slider::new(&mut value, min..=max)
            .text(parameter.name)
            .step_by(if stepped { 1.0 } else { 0.0 })
            .clamping(egui::SliderClamping::Edits)
            .custom_formatter(|value, _| self.link.display(parameter, value as f32))
            .custom_parser(|text| parameter.parse(text).ok().map(f64::from));
        let response = ui.add(slider).on_hover_text(parameter.help);
        if response.drag_started() {
            self.link.begin_gesture(parameter);
        }
        match (response.changed(), response.dragged() || response.drag_stopped()) {
            (true, true) => self.link.set(parameter, value),
            (true, false) => self.link.change(parameter, value),
            (false, _) => {}
        }
        if response.drag_stopped() {
            self.link.end_gesture(parameter);
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::accesskit::Role;
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;
    use crate::plugin::rig::Rig;

    #[test]
    fn typed_words_are_compiled_and_saved() {
        let rig = Rig::default();
        rig.link().set_text(Field::Script, "");
        let mut harness = Harness::new_ui_state(|ui, view: &mut View| view.ui(ui), View::new(rig.link()));
        harness.get_by_role(Role::MultilineTextInput).focus();
        harness.run();
        harness.get_by_role(Role::MultilineTextInput).type_text("Good morning.");
        harness.run();
        rig.settle();
        assert_eq!(rig.save()["script"], "\"Good morning.\"");
        assert_eq!(rig.link().compiled().program.len(), 1);
    }
}
