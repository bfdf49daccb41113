//! X11 sends a key to the window under the pointer, if that lies inside the focused one and has asked for keys.
//! So the window gives up both the focus and its interest in keys.

use std::cell::Cell;

use baseview::{PlatformHandle, WindowContext};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask, InputFocus, Window};
use x11rb::xcb_ffi::XCBConnection;

pub struct KeyRouting {
    /// baseview's own, since each connection has its own mask of events.
    connection: XCBConnection,
    window: Window,
    /// Who had the focus before the window took it.
    previous: Cell<Option<Window>>,
    _keeps_connection: PlatformHandle,
}

impl KeyRouting {
    pub fn new(window: &WindowContext) -> Option<Self> {
        let handle = window.platform_handle();
        let (RawDisplayHandle::Xcb(display), RawWindowHandle::Xcb(window)) =
            (handle.display_handle().ok()?.as_raw(), handle.window_handle().ok()?.as_raw())
        else {
            return None;
        };
        // SAFETY: the handle keeps the connection open, and is dropped after it.
        let connection = unsafe { XCBConnection::from_raw_xcb_connection(display.connection?.as_ptr(), false) }.ok()?;
        let routing =
            Self { connection, window: window.window.get(), previous: Cell::new(None), _keeps_connection: handle };
        routing.select_keys(false).ok()?;
        Some(routing)
    }

    pub fn take_keys(&self) {
        self.select_keys(true).ok();
        if let Ok(focused) = self.focused()
            && focused != self.window
        {
            self.previous.set(Some(focused));
        }
    }

    pub fn give_keys_back(&self) {
        self.select_keys(false).ok();
        self.return_focus().ok();
    }

    fn select_keys(&self, is_wanted: bool) -> Result<(), ReplyError> {
        let keys = u32::from(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        let mask = u32::from(self.connection.get_window_attributes(self.window)?.reply()?.your_event_mask);
        let mask = EventMask::from(if is_wanted { mask | keys } else { mask & !keys });
        self.connection.change_window_attributes(self.window, &ChangeWindowAttributesAux::new().event_mask(mask))?;
        Ok(self.connection.flush()?)
    }

    fn focused(&self) -> Result<Window, ReplyError> {
        Ok(self.connection.get_input_focus()?.reply()?.focus)
    }

    /// To the host's frame, if the last holder has gone.
    fn return_focus(&self) -> Result<(), ReplyError> {
        let give = |to: Window| self.connection.set_input_focus(InputFocus::PARENT, to, CURRENT_TIME)?.check();
        let previous = self.previous.take().filter(|&window| window != x11rb::NONE);
        if self.focused()? != self.window || previous.is_some_and(|window| give(window).is_ok()) {
            return Ok(());
        }
        give(self.connection.query_tree(self.window)?.reply()?.parent)
    }
}
