//! Strings from and to the host.

use std::ffi::{CStr, CString, c_char};

/// # Safety
///
/// The pointer is null, or a host's string that outlives `'a`.
pub unsafe fn text<'a>(pointer: *const c_char) -> Option<&'a CStr> {
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) })
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}
