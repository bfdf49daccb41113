//! The ids of the audio ports, by which a host may save its routing.

use clap_sys::ext::audio_ports::{CLAP_EXT_AUDIO_PORTS, clap_audio_port_info, clap_plugin_audio_ports};
use clap_sys::id::clap_id;
use clap_sys::plugin::clap_plugin;

use super::instance::Instance;

/// As in release 0.1.0, which had no input. The framework would number the input first.
const OUTPUT_ID: clap_id = 0;
const CARRIER_ID: clap_id = 1;

pub static PORTS: clap_plugin_audio_ports = clap_plugin_audio_ports { count: Some(count), get: Some(port) };

unsafe fn inner<'a>(plugin: *const clap_plugin) -> Option<&'a clap_plugin_audio_ports> {
    unsafe { Instance::of(plugin).inner_extension(CLAP_EXT_AUDIO_PORTS) }
}

unsafe extern "C" fn count(plugin: *const clap_plugin, is_input: bool) -> u32 {
    unsafe { inner(plugin).and_then(|ports| ports.count).map_or(0, |count| count(plugin, is_input)) }
}

unsafe extern "C" fn port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_audio_port_info,
) -> bool {
    unsafe {
        let exists = inner(plugin).and_then(|ports| ports.get).is_some_and(|get| get(plugin, index, is_input, info));
        if exists {
            (*info).id = if is_input { CARRIER_ID } else { OUTPUT_ID };
        }
        exists
    }
}
