//! Who has the keyboard: the window while a field is being edited, and otherwise the host.

#[cfg(target_os = "macos")]
mod macos;
#[cfg(windows)]
mod windows;
#[cfg(target_os = "linux")]
mod x11;

use std::cell::Cell;

use baseview::WindowContext;

#[cfg(target_os = "macos")]
use macos::KeyRouting;
#[cfg(windows)]
use windows::KeyRouting;
#[cfg(target_os = "linux")]
use x11::KeyRouting;

pub struct Focus {
    routing: Option<KeyRouting>,
    is_editing: Cell<bool>,
}

impl Focus {
    pub fn new(window: &WindowContext) -> Self {
        Self { routing: KeyRouting::new(window), is_editing: Cell::new(false) }
    }

    /// `insists` takes the keyboard again, since a click may have made the host's frame take it.
    pub fn follow(&self, window: &WindowContext, is_editing: bool, insists: bool) {
        let was_editing = self.is_editing.replace(is_editing);
        if is_editing && (insists || !was_editing) {
            self.routing.iter().for_each(KeyRouting::take_keys);
            window.focus().ok();
        } else if was_editing && !is_editing {
            self.routing.iter().for_each(KeyRouting::give_keys_back);
        }
    }
}
