//! The framework's table of functions for an instance, with a few of ours in front.

use std::ffi::{c_char, c_void};
use std::ptr::{from_ref, null_mut};
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::ext::audio_ports::CLAP_EXT_AUDIO_PORTS;
use clap_sys::ext::note_name::{CLAP_EXT_NOTE_NAME, clap_host_note_name};
use clap_sys::ext::note_ports::CLAP_EXT_NOTE_PORTS;
use clap_sys::ext::preset_load::{CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};
use nice_plug::wrapper::clap::Wrapper;

use super::instance::Instance;
use super::strings::text;
use super::{audio_ports, notes, preset_load};
use crate::plugin::instrument::{Locution, wrap_instance};
use crate::plugin::side_chain;

/// # Safety
///
/// The host outlives the instance.
pub unsafe fn create(host: *const clap_host) -> *const clap_plugin {
    let (wrapper, shared) = unsafe { wrap_instance(|| Wrapper::<Locution>::new(host)) };
    let inner = *wrapper.clap_plugin.borrow();
    let outer = clap_plugin {
        destroy: Some(destroy),
        activate: Some(activate),
        process: Some(process),
        get_extension: Some(extension),
        on_main_thread: Some(on_main_thread),
        ..inner
    };
    let (loaded_presets, has_new_note_names) = Default::default();
    Box::into_raw(Box::new(Instance { outer, inner, wrapper, shared, host, loaded_presets, has_new_note_names })).cast()
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    drop(unsafe { Box::from_raw(plugin.cast::<Instance>().cast_mut()) });
}

/// The framework announces a latency only once it counts as active, and then needs a restart to do so.
unsafe extern "C" fn activate(plugin: *const clap_plugin, sample_rate: f64, least: u32, most: u32) -> bool {
    let instance = unsafe { Instance::of(plugin) };
    let latency = instance.shared.parameters.settings().timing.latency(sample_rate as f32);
    instance.wrapper.set_latency_samples(latency as u32);
    instance.inner.activate.is_some_and(|activate| unsafe { activate(plugin, sample_rate, least, most) })
}

unsafe extern "C" fn process(plugin: *const clap_plugin, block: *const clap_process) -> clap_process_status {
    let instance = unsafe { Instance::of(plugin) };
    let (Some(process), Some(&block)) = (instance.inner.process, unsafe { block.as_ref() }) else {
        return CLAP_PROCESS_ERROR;
    };
    let first = |ports: *const clap_audio_buffer, count| {
        if count > 0 { unsafe { ports.as_ref() } } else { None }.map(|port| (port.data32, port.channel_count as usize))
    };
    let (input, output) =
        (first(block.audio_inputs, block.audio_inputs_count), first(block.audio_outputs, block.audio_outputs_count));
    let mut channels = unsafe { side_chain::channels(input, output, block.frames_count as usize) };
    let data32 = channels.as_mut().map_or(null_mut(), |channels| channels.as_mut_ptr());
    let input = clap_audio_buffer { data32, data64: null_mut(), channel_count: 2, latency: 0, constant_mask: 0 };
    let status = unsafe { process(plugin, &clap_process { audio_inputs: &input, audio_inputs_count: 1, ..block }) };
    if instance.shared.monitor.has_new_key_names.swap(false, Relaxed) {
        instance.has_new_note_names.store(true, Relaxed);
        if let Some(request_callback) = unsafe { (*instance.host).request_callback } {
            unsafe { request_callback(instance.host) };
        }
    }
    status
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    let instance = unsafe { Instance::of(plugin) };
    if let Some(on_main_thread) = instance.inner.on_main_thread {
        unsafe { on_main_thread(plugin) };
    }
    if instance.has_new_note_names.swap(false, Relaxed)
        && let Some(clap_host_note_name { changed: Some(changed) }) =
            unsafe { instance.host_extension(CLAP_EXT_NOTE_NAME) }
    {
        unsafe { changed(instance.host) };
    }
}

unsafe extern "C" fn extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    match unsafe { text(id) }.unwrap_or_default() {
        id if id == CLAP_EXT_AUDIO_PORTS => from_ref(&audio_ports::PORTS).cast(),
        id if id == CLAP_EXT_NOTE_PORTS => from_ref(&notes::PORTS).cast(),
        id if id == CLAP_EXT_NOTE_NAME => from_ref(&notes::NAMES).cast(),
        id if id == CLAP_EXT_PRESET_LOAD || id == CLAP_EXT_PRESET_LOAD_COMPAT => from_ref(&preset_load::LOAD).cast(),
        id => {
            let inner = unsafe { Instance::of(plugin) }.inner.get_extension;
            inner.map_or(std::ptr::null(), |extension| unsafe { extension(plugin, id.as_ptr()) })
        }
    }
}
