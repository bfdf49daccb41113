//! On Windows, baseview's message hook swallows every key that is sent to the window, before it has become text.
//! That loses dead keys and Caps Lock, and leaves the host none. A later hook runs first, so this one comes before it.

use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::{Mutex, MutexGuard, PoisonError};

use baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetFocus, GetKeyState, SetFocus, VK_CONTROL, VK_MENU};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CallNextHookEx, GA_ROOT, GetAncestor, GetParent, HC_ACTION, HHOOK, IsChild, MSG, PM_REMOVE, SetWindowsHookExW,
    TranslateMessage, UnhookWindowsHookEx, WH_GETMESSAGE, WM_KEYDOWN, WM_KEYFIRST, WM_KEYLAST,
};

/// Each open window, and whether it is being edited. A hook is given no data of its own.
static WINDOWS: Mutex<Vec<(usize, bool)>> = Mutex::new(Vec::new());

thread_local! {
    /// Every window of a thread adds a hook, and a message must be handled by the first alone.
    static IS_HANDLING: Cell<bool> = const { Cell::new(false) };
}

pub struct KeyRouting {
    window: HWND,
    hook: HHOOK,
    /// Who had the focus before the window took it.
    previous: Cell<HWND>,
}

// SAFETY, for the calls below: all are made on the window's own thread, and Windows checks each handle.
impl KeyRouting {
    pub fn new(window: &WindowContext) -> Option<Self> {
        let RawWindowHandle::Win32(handle) = window.window_handle().ok()?.as_raw() else { return None };
        let window = handle.hwnd.get() as HWND;
        windows().push((window as usize, false));
        let hook = unsafe { SetWindowsHookExW(WH_GETMESSAGE, Some(hook), null_mut(), GetCurrentThreadId()) };
        Some(Self { window, hook, previous: Cell::new(null_mut()) })
    }

    pub fn take_keys(&self) {
        self.set_editing(true);
        let focused = unsafe { GetFocus() };
        if focused != self.window {
            self.previous.set(focused);
        }
    }

    /// The focus stays within the host's frame, so that no other window comes to the front.
    pub fn give_keys_back(&self) {
        self.set_editing(false);
        let previous = self.previous.replace(null_mut());
        unsafe {
            let (frame, parent) = (GetAncestor(self.window, GA_ROOT), GetParent(self.window));
            if GetFocus() == self.window && !parent.is_null() {
                SetFocus(if previous == frame || IsChild(frame, previous) != 0 { previous } else { parent });
            }
        }
    }

    fn set_editing(&self, is_editing: bool) {
        windows().iter_mut().filter(|(window, _)| *window == self.window as usize).for_each(|it| it.1 = is_editing);
    }
}

impl Drop for KeyRouting {
    fn drop(&mut self) {
        unsafe { UnhookWindowsHookEx(self.hook) };
        windows().retain(|&(window, _)| window != self.window as usize);
    }
}

fn windows() -> MutexGuard<'static, Vec<(usize, bool)>> {
    WINDOWS.lock().unwrap_or_else(PoisonError::into_inner)
}

unsafe extern "system" fn hook(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    let is_first = !IS_HANDLING.replace(true);
    if is_first && code == HC_ACTION as i32 && removal as u32 & PM_REMOVE != 0 {
        // SAFETY: this kind of hook is given a message that it may change.
        route(unsafe { &mut *(message as *mut MSG) });
    }
    let result = unsafe { CallNextHookEx(null_mut(), code, removal, message) };
    IS_HANDLING.set(!is_first);
    result
}

fn route(message: &mut MSG) {
    if !(WM_KEYFIRST..=WM_KEYLAST).contains(&message.message) {
        return;
    }
    let known = windows().iter().find(|(window, _)| *window == message.hwnd as usize).copied();
    let is_down = |key: u16| unsafe { GetKeyState(key.into()) } < 0;
    match known {
        // baseview waits for the characters that this posts. Ctrl makes a shortcut, unless it is half of AltGr.
        Some((_, true)) if message.message == WM_KEYDOWN && (!is_down(VK_CONTROL) || is_down(VK_MENU)) => unsafe {
            TranslateMessage(message);
        },
        // Windows gives the focus to a window that is shown or resized, whether it wants it or not.
        Some((_, false)) => {
            let parent = unsafe { GetParent(message.hwnd) };
            if !parent.is_null() {
                message.hwnd = parent;
            }
        }
        _ => {}
    }
}
