//! On macOS, baseview passes a key that the window ignores up the responder chain, to the host.

use baseview::WindowContext;

/// There is nothing to route.
pub enum KeyRouting {}

impl KeyRouting {
    pub fn new(_: &WindowContext) -> Option<Self> {
        None
    }

    pub fn take_keys(&self) {
        match *self {}
    }

    pub fn give_keys_back(&self) {
        match *self {}
    }
}
