//! The main flows, driven through the accessible names of the widgets, against the real compiler and player.

mod controls;
mod files;
mod learning;
mod manners;
mod recordings;
mod rules;
mod script;
mod song;
mod timeline;
mod voices;
mod window;

use std::path::PathBuf;
use std::time::Duration;

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2, ViewportId};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use super::files::System;
use super::history::Histories;
use super::sizes::FIRST_SIZE;
use super::theme;
use super::view::View;
use crate::plugin::Field;
use crate::plugin::rig::Rig;

const AUDIBLE: f32 = 0.02;
const CLIPBOARD: &str = "Pasted one.\r\nPasted two.";
/// A window that asks for no frame sooner than this has finished what it was doing.
const AT_REST: Duration = Duration::from_secs(1);

/// A user at an open window, with a folder of their own.
struct User {
    harness: Harness<'static, View>,
    rig: Rig,
    histories: Histories,
    folder: TempDir,
}

fn system(folder: &TempDir) -> System {
    System {
        folder: folder.path().into(),
        voices_folder: folder.path().join("voices"),
        clipboard: || Ok(CLIPBOARD.into()),
    }
}

fn harness<State>(size: Vec2, state: State, show: fn(&mut egui::Ui, &mut State)) -> Harness<'static, State>
where
    State: 'static,
{
    let builder =
        Harness::builder().with_size(size).with_step_dt(0.01).with_context_setup(super::window::setup::prepare);
    builder.build_ui_state(show, state)
}

impl User {
    fn with_script(script: &str) -> Self {
        let rig = Rig::default();
        rig.link().set_text(Field::Script, script);
        Self::open(rig, FIRST_SIZE)
    }

    fn open(rig: Rig, size: Vec2) -> Self {
        Self::open_with(rig, Histories::default(), size)
    }

    /// Closes the window, lets the host do something, and opens another.
    fn reopen(self, meanwhile: impl FnOnce(&Rig)) -> Self {
        drop(self.harness);
        meanwhile(&self.rig);
        Self::open_with(self.rig, self.histories, FIRST_SIZE)
    }

    fn open_with(rig: Rig, histories: Histories, size: Vec2) -> Self {
        rig.settle();
        rig.take_gestures();
        let folder = tempfile::tempdir().unwrap();
        let show = |ui: &mut egui::Ui, view: &mut View| {
            // The harness leaves a margin, which a real window has not.
            let whole = ui.ctx().viewport_rect();
            view.ui(&mut ui.new_child(egui::UiBuilder::new().max_rect(whole)));
        };
        let view = View::new(rig.link(), histories.clone(), system(&folder));
        let mut user = Self { harness: harness(size, view, show), rig, histories, folder };
        user.wait();
        user
    }

    /// Runs frames until the window and the compiler have nothing left to do.
    fn wait(&mut self) {
        for _ in 0..3000 {
            let compiled = self.rig.link().compiled();
            self.let_pass(0.1);
            self.rig.settle();
            if self.repaint_delay() > AT_REST && std::sync::Arc::ptr_eq(&compiled, &self.rig.link().compiled()) {
                // The plugin asks for a frame after any change to a parameter.
                return self.harness.step();
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("the window never came to rest: {:?}", self.harness.ctx.repaint_causes());
    }

    /// Runs one frame, this much later than the last.
    fn let_pass(&mut self, seconds: f64) {
        self.harness.input_mut().time = Some(self.harness.ctx.time() + seconds);
        self.harness.step();
    }

    fn repaint_delay(&self) -> Duration {
        self.harness.output().viewport_output[&ViewportId::ROOT].repaint_delay
    }

    /// What the last frame asked of the host's window.
    fn commands(&self) -> &[egui::ViewportCommand] {
        &self.harness.output().viewport_output[&ViewportId::ROOT].commands
    }

    /// The host's automation turns to a phrase, counted from 1.
    fn host_turns_to(&mut self, phrase: f32) {
        self.rig.link().change(super::parameter_panel::parameter("phrase"), phrase);
        self.harness.step();
    }

    fn text(&self, field: Field) -> String {
        self.rig.link().text(field).to_string()
    }

    fn script(&self) -> String {
        self.text(Field::Script)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn sees(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    /// The middle of the first control of this name.
    fn place_of(&self, name: &str) -> Pos2 {
        let mut controls = self.harness.query_all_by_label(name).filter(|node| role_of(node) != Role::Label);
        controls.next().unwrap_or_else(|| panic!("there is no control called {name}")).rect().center()
    }

    fn press(&mut self, pos: Pos2, pressed: bool) {
        self.harness.event(Event::PointerMoved(pos));
        self.harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.harness.step();
    }

    fn click_at(&mut self, place: Pos2, times: usize) {
        // Time passes, so that this does not make a double click with the last.
        self.let_pass(0.9);
        for _ in 0..times {
            self.press(place, true);
            self.press(place, false);
        }
        self.harness.remove_cursor();
        self.wait();
    }

    fn click(&mut self, name: &str) {
        self.click_at(self.place_of(name), 1);
    }

    fn click_without_waiting(&mut self, name: &str) {
        let place = self.place_of(name);
        [true, false].into_iter().for_each(|pressed| self.press(place, pressed));
    }

    fn choose(&mut self, menu: &str, name: &str) {
        self.click(menu);
        self.click(name);
    }

    fn double_click(&mut self, name: &str) {
        self.click_at(self.place_of(name), 2);
    }

    fn drag(&mut self, name: &str, by: Vec2) {
        let from = self.place_of(name);
        self.press(from, true);
        for step in 1..=4 {
            self.harness.hover_at(from + by * step as f32 / 4.0);
            self.harness.step();
        }
        self.press(from + by, false);
        self.harness.remove_cursor();
        self.wait();
    }

    /// One key in each frame.
    fn type_text(&mut self, text: &str) {
        assert!(self.has_the_keys(), "the text would go to the host");
        for character in text.chars() {
            match character {
                '\n' => self.harness.key_press(Key::Enter),
                _ => self.harness.event(Event::Text(character.into())),
            }
        }
        self.wait();
    }

    fn has_the_keys(&self) -> bool {
        super::keyboard_focus::is_wanted(&self.harness.ctx)
    }

    fn shortcut(&mut self, key: Key) {
        assert!(self.has_the_keys(), "the shortcut would go to the host");
        self.harness.key_press_modifiers(Modifiers::COMMAND, key);
        self.wait();
    }

    /// Clicks just inside the first word of the script.
    fn click_first_word(&mut self) {
        self.click_at(self.harness.get_by_label("Script text").rect().min + Vec2::new(84.0, 23.0), 1);
    }

    /// The largest sample in the next stretch of sound.
    fn hears(&mut self, seconds: f32) -> f32 {
        self.rig.render(seconds).into_iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
    }
}

fn role_of(node: &egui_kittest::Node) -> Role {
    egui_kittest::kittest::NodeT::accesskit_node(node).role()
}
