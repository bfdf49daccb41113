//! The dialects of the note port, and the names of the keys.

use std::ffi::c_char;

use clap_sys::ext::note_name::{clap_note_name, clap_plugin_note_name};
use clap_sys::ext::note_ports::{
    CLAP_EXT_NOTE_PORTS, CLAP_NOTE_DIALECT_MIDI_MPE, clap_note_port_info, clap_plugin_note_ports,
};
use clap_sys::plugin::clap_plugin;
use clap_sys::string_sizes::CLAP_NAME_SIZE;

use super::instance::Instance;
use crate::player::{FIRST_PHRASE_KEY, Mode};
use crate::plugin::Field;

/// Stands for every port, and every channel.
const ANY: i16 = -1;

pub static PORTS: clap_plugin_note_ports = clap_plugin_note_ports { count: Some(port_count), get: Some(port) };
pub static NAMES: clap_plugin_note_name = clap_plugin_note_name { count: Some(name_count), get: Some(name) };

unsafe fn inner_ports<'a>(plugin: *const clap_plugin) -> Option<&'a clap_plugin_note_ports> {
    unsafe { Instance::of(plugin).inner_extension(CLAP_EXT_NOTE_PORTS) }
}

unsafe extern "C" fn port_count(plugin: *const clap_plugin, is_input: bool) -> u32 {
    unsafe { inner_ports(plugin).and_then(|ports| ports.count).map_or(0, |count| count(plugin, is_input)) }
}

unsafe extern "C" fn port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_note_port_info,
) -> bool {
    unsafe {
        let exists =
            inner_ports(plugin).and_then(|ports| ports.get).is_some_and(|get| get(plugin, index, is_input, info));
        if exists {
            (*info).supported_dialects |= CLAP_NOTE_DIALECT_MIDI_MPE;
        }
        exists
    }
}

/// In Keys mode, each key is named after the words that it says.
unsafe extern "C" fn name_count(plugin: *const clap_plugin) -> u32 {
    let shared = &unsafe { Instance::of(plugin) }.shared;
    let phrases = if shared.parameters.settings().mode == Mode::Keys { shared.compiled().program.len() } else { 0 };
    phrases.min(usize::from(128 - FIRST_PHRASE_KEY)) as u32
}

unsafe extern "C" fn name(plugin: *const clap_plugin, index: u32, name: *mut clap_note_name) -> bool {
    let compiled = unsafe { Instance::of(plugin) }.shared.compiled();
    let line = compiled.program.lines.get(index as usize).filter(|_| index < unsafe { name_count(plugin) });
    let Some(line) = line.filter(|_| !name.is_null()) else { return false };
    let text = label(&compiled.texts[Field::Script][line.source.range()]);
    let mut letters = [0; CLAP_NAME_SIZE];
    let fitting = &text.as_bytes()[..text.floor_char_boundary(CLAP_NAME_SIZE - 1)];
    letters.iter_mut().zip(fitting).for_each(|(letter, &byte)| *letter = byte as c_char);
    let key = i16::from(FIRST_PHRASE_KEY) + index as i16;
    unsafe { name.write(clap_note_name { name: letters, port: ANY, key, channel: ANY }) };
    true
}

/// A line without its settings, unless they are all that it has.
fn label(line: &str) -> String {
    let words: Vec<_> = line.split_whitespace().skip_while(|word| word.starts_with('@')).collect();
    if words.is_empty() { line.to_owned() } else { words.join(" ") }
}
