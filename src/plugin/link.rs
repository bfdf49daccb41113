//! Everything that an open window can see and do.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::context::gui::GuiContext;

use super::clips::NoRoom;
use super::document::WindowSize;
use super::messages::{Command, Job};
use super::shared::Shared;
use super::texts::{Compiled, Field};
use crate::player::{Event, Parameter, Playhead, Settings, SongMemory};
use crate::recorded::Clip;

/// An open window's line to the plugin. The playhead and the meter are written only while one exists.
pub struct Link {
    shared: Arc<Shared>,
    host: GuiContext,
    held_keys: BTreeSet<u8>,
    dragged: Option<&'static Parameter>,
}

impl Link {
    pub fn open(shared: Arc<Shared>, host: GuiContext) -> Self {
        shared.monitor.windows.fetch_add(1, Relaxed);
        Self { shared, host, held_keys: BTreeSet::new(), dragged: None }
    }

    /// The text as it is now. The host may restore another at any time.
    pub fn text(&self, field: Field) -> Arc<str> {
        self.shared.document().texts[field].clone()
    }

    /// Stores a text, has it compiled on another thread, and marks the project as changed.
    pub fn set_text(&self, field: Field, text: &str) {
        if *self.text(field) != *text {
            self.shared.document().texts[field] = text.into();
            self.shared.ask(Job::Compile);
            self.mark_changed();
        }
    }

    /// Keeps a recording, and gives the name by which the script can play it.
    pub fn add_recording(&self, wanted_name: &str, clip: Clip) -> Result<String, NoRoom> {
        let script = self.text(Field::Script);
        let name = self.shared.document().clips.add(wanted_name, clip, &script)?;
        self.shared.ask(Job::Compile);
        self.mark_changed();
        Ok(name)
    }

    /// How long a new recording may be.
    pub fn recording_room_seconds(&self) -> f32 {
        let script = self.text(Field::Script);
        self.shared.document().clips.room_seconds(&script)
    }

    /// The latest program. The window is repainted when there is a newer one.
    pub fn compiled(&self) -> Arc<Compiled> {
        self.shared.compiled()
    }

    /// What the user should know about the state last restored.
    pub fn warnings(&self) -> Vec<String> {
        self.shared.document().warnings.clone()
    }

    /// The value of every parameter. A change shows here once the host has passed it on.
    pub fn settings(&self) -> Settings {
        self.shared.parameters.settings()
    }

    /// Where a value lies along its control, from 0 to 1, as in the host's automation lanes.
    pub fn normalised(&self, parameter: &Parameter, value: f32) -> f32 {
        // SAFETY, here and below: the pointer is into `self.shared`, whose parameters the host knows.
        unsafe { self.shared.parameters.pointer(parameter).preview_normalized(value) }
    }

    /// The value at a place along its control.
    pub fn value_at(&self, parameter: &Parameter, normalised: f32) -> f32 {
        unsafe { self.shared.parameters.pointer(parameter).preview_plain(normalised) }
    }

    /// A whole gesture, for a click or a typed value.
    pub fn change(&self, parameter: &Parameter, value: f32) {
        self.begin_gesture(parameter);
        self.set(parameter, value);
        self.end_gesture(parameter);
    }

    /// Moves a parameter in a drag. The host sees one gesture, until [`Link::let_go`] or the window closes.
    pub fn drag(&mut self, parameter: &'static Parameter, value: f32) {
        if self.dragged.is_none_or(|dragged| dragged.id != parameter.id) {
            self.let_go();
            self.begin_gesture(parameter);
            self.dragged = Some(parameter);
        }
        self.set(parameter, value);
    }

    pub fn let_go(&mut self) {
        if let Some(parameter) = self.dragged.take() {
            self.end_gesture(parameter);
        }
    }

    /// Plays a key as the host would. It is released when the window closes, at the latest.
    pub fn press(&mut self, key: u8) {
        if self.held_keys.insert(key) {
            self.shared.send(Command::Event(Event::note_on(key)));
        }
    }

    pub fn release(&mut self, key: u8) {
        if self.held_keys.remove(&key) {
            self.shared.send(Command::Event(Event::note_off(key)));
        }
    }

    pub fn holds_a_key(&self) -> bool {
        !self.held_keys.is_empty()
    }

    /// Whether the window or the host holds a key down.
    pub fn is_down(&self, key: u8) -> bool {
        self.held_keys.contains(&key) || self.shared.monitor.is_down(key)
    }

    /// Speaks a line of the program, counted from 0, in any mode.
    pub fn preview(&self, line: usize) {
        self.shared.send(Command::Preview(line));
    }

    /// Speaks the first phrase of a text that is no part of the script.
    pub fn audition(&self, text: &str) {
        self.shared.ask(Job::Audition(text.to_owned()));
    }

    /// Ends a preview or an audition.
    pub fn stop(&self) {
        self.shared.send(Command::StopPreview);
    }

    /// It may be a block behind [`Link::compiled`], so its line and place may not exist.
    pub fn playhead(&self) -> Option<Playhead> {
        self.shared.monitor.playhead()
    }

    /// The line and the syllable that the next note will sing.
    pub fn next_syllable(&self) -> Option<(usize, usize)> {
        self.shared.monitor.next_syllable()
    }

    /// Makes a syllable of a line the next to be sung.
    pub fn cue_syllable(&self, line: usize, syllable: usize) {
        self.shared.send(Command::Syllable(line, syllable));
    }

    /// The place in the song that is being heard, in quarter notes, while it runs.
    pub fn song_beat(&self) -> Option<f64> {
        self.shared.monitor.song_beat()
    }

    /// The remembered notes. It is the same allocation for as long as they do not change.
    pub fn memory(&self) -> Arc<SongMemory> {
        self.shared.memory().latest()
    }

    pub fn set_memory(&self, memory: Arc<SongMemory>) {
        self.shared.memory().replace(memory);
        self.mark_changed();
    }

    /// The largest sample since the last call.
    pub fn take_peak(&self) -> f32 {
        self.shared.monitor.take_peak()
    }

    /// Notes the size for the next window and for the saved project.
    pub fn set_window_size(&self, size: WindowSize) {
        if size.is_sane() {
            self.shared.document().window = Some(size);
        }
    }

    fn begin_gesture(&self, parameter: &Parameter) {
        unsafe { self.host.raw_begin_set_parameter(self.shared.parameters.pointer(parameter)) }
    }

    fn set(&self, parameter: &Parameter, value: f32) {
        let normalised = self.normalised(parameter, value);
        unsafe { self.host.raw_set_parameter_normalized(self.shared.parameters.pointer(parameter), normalised) }
    }

    fn end_gesture(&self, parameter: &Parameter) {
        unsafe { self.host.raw_end_set_parameter(self.shared.parameters.pointer(parameter)) }
    }

    /// The framework cannot tell a host that the state has changed, but hosts notice a gesture. This one
    /// leaves its parameter as it was, and is on the one least likely to be automated.
    fn mark_changed(&self) {
        if let Ok(timing) = Parameter::find("timing") {
            self.change(timing, unsafe { self.shared.parameters.pointer(timing).unmodulated_plain_value() });
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.let_go();
        while let Some(&key) = self.held_keys.first() {
            self.release(key);
        }
        self.shared.monitor.windows.fetch_sub(1, Relaxed);
    }
}
