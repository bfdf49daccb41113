//! baseview's events, as egui's.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use baseview::{DropData, DropEffect, EventStatus, MouseButton, MouseEvent, ScrollDelta, WindowEvent};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, RawInput, Rect, Vec2, ViewportId, vec2};
use keyboard_types::{KeyState, KeyboardEvent, NamedKey};

/// Gathers the events between two frames.
pub struct Input {
    raw: RawInput,
    pointer: Pos2,
    modifiers: Modifiers,
    /// Made when it is first needed, and then kept: on X11 it serves what was copied.
    clipboard: Option<ClipboardContext>,
}

impl Input {
    pub fn new(max_texture_side: usize) -> Self {
        let raw = RawInput { max_texture_side: Some(max_texture_side), ..RawInput::default() };
        Self { raw, pointer: Pos2::ZERO, modifiers: Modifiers::NONE, clipboard: None }
    }

    pub fn take(&mut self, size_points: Vec2, screen_scale: f64, time: Duration) -> RawInput {
        let screen = Some(Rect::from_min_size(Pos2::ZERO, size_points));
        let viewport = self.raw.viewports.entry(ViewportId::ROOT).or_default();
        (viewport.native_pixels_per_point, viewport.inner_rect) = (Some(screen_scale as f32), screen);
        (self.raw.screen_rect, self.raw.time) = (screen, Some(time.as_secs_f64()));
        self.raw.take()
    }

    /// Keys are left to the host unless a field `is_editing`.
    pub fn add(&mut self, event: baseview::Event, pixels_per_point: f64, is_editing: bool) -> EventStatus {
        match event {
            baseview::Event::Mouse(event) => return self.mouse(event, pixels_per_point),
            baseview::Event::Keyboard(event) if is_editing => self.key(&event),
            baseview::Event::Window(WindowEvent::Focused) => self.raw.events.push(Event::WindowFocused(true)),
            baseview::Event::Window(WindowEvent::Unfocused) => self.raw.events.push(Event::WindowFocused(false)),
            _ => return EventStatus::Ignored,
        }
        EventStatus::Captured
    }

    pub fn copy(&mut self, text: String) {
        self.clipboard().and_then(|clipboard| clipboard.set_contents(text).ok());
    }

    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        self.clipboard = self.clipboard.take().or_else(|| ClipboardContext::new().ok());
        self.clipboard.as_mut()
    }

    fn mouse(&mut self, event: MouseEvent, pixels_per_point: f64) -> EventStatus {
        let event = match event {
            MouseEvent::CursorMoved { position, modifiers } => {
                self.set_modifiers(modifiers);
                self.pointer = <[f32; 2]>::from(position.to_logical::<f32>(pixels_per_point)).into();
                Event::PointerMoved(self.pointer)
            }
            MouseEvent::ButtonPressed { button, modifiers } | MouseEvent::ButtonReleased { button, modifiers } => {
                let button = match button {
                    MouseButton::Left => PointerButton::Primary,
                    MouseButton::Right => PointerButton::Secondary,
                    MouseButton::Middle => PointerButton::Middle,
                    _ => return EventStatus::Ignored,
                };
                let pressed = matches!(event, MouseEvent::ButtonPressed { .. });
                Event::PointerButton { pos: self.pointer, button, pressed, modifiers: self.set_modifiers(modifiers) }
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y)),
                };
                let (phase, source) = (egui::TouchPhase::Move, egui::MouseWheelSource::Unknown);
                Event::MouseWheel { unit, delta, phase, source, modifiers: self.set_modifiers(modifiers) }
            }
            MouseEvent::CursorLeft => Event::PointerGone,
            MouseEvent::DragEntered { data: DropData::Files(paths), .. }
            | MouseEvent::DragMoved { data: DropData::Files(paths), .. } => {
                let hovered = |path| egui::HoveredFile { path: Some(path), mime: String::new() };
                self.raw.hovered_files = paths.into_iter().map(hovered).collect();
                return EventStatus::AcceptDrop(DropEffect::Copy);
            }
            MouseEvent::DragDropped { data: DropData::Files(paths), .. } => {
                self.raw.hovered_files.clear();
                self.raw.dropped_files.extend(paths.into_iter().map(|path| Arc::new(DroppedFile(path)) as Arc<_>));
                return EventStatus::AcceptDrop(DropEffect::Copy);
            }
            _ => {
                self.raw.hovered_files.clear();
                return EventStatus::Ignored;
            }
        };
        self.raw.events.push(event);
        EventStatus::Captured
    }

    fn key(&mut self, event: &KeyboardEvent) {
        let (modifiers, pressed) = (self.set_modifiers(event.modifiers), event.state == KeyState::Down);
        let key = key_of(event, modifiers.command);
        let repeat = event.repeat;
        self.raw.events.extend(key.map(|key| Event::Key { key, physical_key: None, pressed, repeat, modifiers }));
        if !pressed {
            return;
        }
        let edit = match (key, &event.key) {
            (Some(Key::X), _) if modifiers.command => Some(Event::Cut),
            (Some(Key::C | Key::Insert), _) if modifiers.command => Some(Event::Copy),
            (Some(Key::V), _) if modifiers.command => self.paste(),
            (Some(Key::Insert), _) if modifiers.shift => self.paste(),
            (_, keyboard_types::Key::Character(text)) if !modifiers.ctrl && !modifiers.command => {
                Some(Event::Text(text.clone()))
            }
            _ => None,
        };
        self.raw.events.extend(edit);
    }

    fn paste(&mut self) -> Option<Event> {
        self.clipboard()?.get_contents().ok().map(Event::Paste)
    }

    fn set_modifiers(&mut self, held: keyboard_types::Modifiers) -> Modifiers {
        let mac_cmd = cfg!(target_os = "macos") && held.meta();
        let command = if cfg!(target_os = "macos") { mac_cmd } else { held.ctrl() };
        let modifiers = Modifiers { alt: held.alt(), ctrl: held.ctrl(), shift: held.shift(), mac_cmd, command };
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.raw.events.push(Event::ModifiersChanged(modifiers));
        }
        modifiers
    }
}

/// In a layout with no Latin letters, a shortcut goes by the key's place.
fn key_of(event: &KeyboardEvent, is_shortcut: bool) -> Option<Key> {
    let by_place = || Key::from_name(event.code.to_string().strip_prefix("Key")?).filter(|_| is_shortcut);
    match &event.key {
        keyboard_types::Key::Character(text) => Key::from_name(text).or_else(by_place),
        keyboard_types::Key::Named(NamedKey::Unidentified) => by_place(),
        // Both libraries take the names of the W3C's UI Events.
        keyboard_types::Key::Named(name) => Key::from_name(&name.to_string()),
    }
}

#[derive(Debug)]
pub struct DroppedFile(pub PathBuf);

impl egui::DroppedFile for DroppedFile {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[cfg(test)]
mod tests {
    use keyboard_types::{Code, Key as Typed, Modifiers as Held};

    use super::*;

    const COMMAND: Held = if cfg!(target_os = "macos") { Held::META } else { Held::CONTROL };

    fn press(key: Typed, code: Code, modifiers: Held, is_editing: bool) -> (EventStatus, Vec<Event>) {
        let mut input = Input::new(2048);
        let event = KeyboardEvent { modifiers, ..KeyboardEvent::key_down(key, code) };
        let status = input.add(baseview::Event::Keyboard(event), 1.0, is_editing);
        (status, input.take(Vec2::ONE, 1.0, Duration::ZERO).events)
    }

    fn keys(events: &[Event]) -> Vec<Key> {
        events.iter().filter_map(|event| if let Event::Key { key, .. } = event { Some(*key) } else { None }).collect()
    }

    #[test]
    fn space_is_the_hosts_unless_a_field_is_being_edited() {
        let space = |is_editing| press(Typed::Character(" ".into()), Code::Space, Held::empty(), is_editing);
        assert_eq!(space(false), (EventStatus::Ignored, vec![]));
        let (status, events) = space(true);
        assert_eq!((status, events.last()), (EventStatus::Captured, Some(&Event::Text(" ".into()))));
    }

    #[test]
    fn a_shortcut_works_in_capitals_and_in_any_layout_and_types_nothing() {
        for (letter, code) in [("z", Code::KeyY), ("Z", Code::KeyZ), ("я", Code::KeyZ)] {
            let (_, events) = press(Typed::Character(letter.into()), code, COMMAND, true);
            assert_eq!(keys(&events), [Key::Z], "{letter}");
            assert!(!events.iter().any(|event| matches!(event, Event::Text(_))), "{letter}");
        }
    }

    #[test]
    fn the_keys_that_edit_are_all_known() {
        use NamedKey::*;
        let named = [Enter, Tab, Escape, Backspace, Delete, Home, End, PageUp, ArrowLeft, ArrowDown];
        let wanted = ["Enter", "Tab", "Escape", "Backspace", "Delete", "Home", "End", "PageUp", "Left", "Down"];
        let seen = named.map(|name| keys(&press(Typed::Named(name), Code::Unidentified, Held::empty(), true).1)[0]);
        assert_eq!(seen.map(Key::name), wanted);
    }
}
