//! One instance as a CLAP host sees it.

use std::ffi::CStr;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use nice_plug::wrapper::clap::Wrapper;

use crate::plugin::Shared;
use crate::plugin::instrument::Locution;
use crate::preset::{Extras, Preset};

/// What earlier presets brought.
#[derive(Default)]
pub struct Loaded {
    pub extras: Extras,
    /// The last learned voice, whose file may lie outside the user's folder.
    pub learned: Option<Preset>,
}

/// The framework's functions find their instance through `plugin_data` alone, so they take `outer` as their own.
#[repr(C)]
pub struct Instance {
    pub outer: clap_plugin,
    pub inner: clap_plugin,
    pub wrapper: Arc<Wrapper<Locution>>,
    pub shared: Arc<Shared>,
    pub host: *const clap_host,
    pub loaded_presets: Mutex<Loaded>,
    /// The host is to be told so on its main thread.
    pub has_new_note_names: AtomicBool,
}

impl Instance {
    /// # Safety
    ///
    /// The pointer came from `create`, and has not been destroyed. A host promises so in every call.
    pub unsafe fn of<'a>(plugin: *const clap_plugin) -> &'a Self {
        unsafe { &*plugin.cast() }
    }

    /// # Safety
    ///
    /// `T` is the table that `id` names.
    pub unsafe fn inner_extension<T>(&self, id: &CStr) -> Option<&T> {
        unsafe { self.inner.get_extension?(&self.outer, id.as_ptr()).cast::<T>().as_ref() }
    }

    /// # Safety
    ///
    /// `T` is the table that `id` names.
    pub unsafe fn host_extension<T>(&self, id: &CStr) -> Option<&T> {
        unsafe { (*self.host).get_extension?(self.host, id.as_ptr()).cast::<T>().as_ref() }
    }
}
