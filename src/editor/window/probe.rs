//! On Windows, baseview makes a hidden window at each opening, to ask the OpenGL driver what it can do, and never
//! destroys it. That would leave a screen-sized buffer behind each time.

use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{HMODULE, HWND, LPARAM, TRUE};
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT, GetModuleHandleExW,
};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    DestroyWindow, EnumThreadWindows, GWLP_HINSTANCE, GWLP_USERDATA, GetClassNameW, GetWindowLongPtrW, UnregisterClassW,
};
use windows_sys::core::BOOL;

const CLASS_PREFIX: &str = "Baseview-";

/// Destroys those of this thread when it is dropped.
pub struct ProbeWindows;

// SAFETY, for the calls below: Windows checks each handle, and each pointer is to a live value.
impl Drop for ProbeWindows {
    fn drop(&mut self) {
        let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
        let mut library: HMODULE = null_mut();
        if unsafe { GetModuleHandleExW(flags, CLASS_PREFIX.as_ptr().cast(), &mut library) } != 0 {
            unsafe { EnumThreadWindows(GetCurrentThreadId(), Some(destroy_if_probe), library as LPARAM) };
        }
    }
}

/// Another plugin's windows belong to another library, and baseview's real ones have data.
unsafe extern "system" fn destroy_if_probe(window: HWND, library: LPARAM) -> BOOL {
    let mut class = [0; 256];
    unsafe {
        GetClassNameW(window, class.as_mut_ptr(), class.len() as i32);
        if String::from_utf16_lossy(&class).starts_with(CLASS_PREFIX)
            && GetWindowLongPtrW(window, GWLP_HINSTANCE) == library
            && GetWindowLongPtrW(window, GWLP_USERDATA) == 0
        {
            DestroyWindow(window);
            UnregisterClassW(class.as_ptr(), library as HMODULE);
        }
    }
    TRUE
}
