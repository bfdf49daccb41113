//! An instance as the host's main thread sees it.

use std::ffi::CString;
use std::sync::atomic::Ordering::Relaxed;

use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::latency::PluginLatency;
use clack_extensions::note_name::{NoteNameBuffer, PluginNoteName};
use clack_extensions::note_ports::{NoteDialects, NotePortInfoBuffer, PluginNotePorts};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::state::PluginState;
use clack_extensions::voice_info::PluginVoiceInfo;
use clack_host::prelude::*;
use serde_json::{Value, json};

use crate::{Host, Message, parameter_number};

/// The framework puts the length of its JSON in front of it.
const LENGTH_BYTES: usize = size_of::<u64>();

pub struct Control(pub(crate) PluginInstance<Host>);

/// A parameter as the plugin lists it. Its values run from 0 to `max`.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub number: u32,
    pub name: String,
    pub max: f64,
    pub default: f64,
    pub automatable: bool,
}

/// JSON as the bytes of a state.
pub fn framed(json: &[u8]) -> Vec<u8> {
    [&(json.len() as u64).to_le_bytes(), json].concat()
}

impl Control {
    pub fn save_bytes(&mut self) -> Vec<u8> {
        let (plugin, mut bytes) = (self.0.plugin_handle(), Vec::new());
        plugin.get_extension::<PluginState>().unwrap().save(&plugin, &mut bytes).unwrap();
        bytes
    }

    /// Returns whether the plugin accepted them.
    pub fn restore_bytes(&mut self, mut bytes: &[u8]) -> bool {
        let plugin = self.0.plugin_handle();
        plugin.get_extension::<PluginState>().unwrap().load(&plugin, &mut bytes).is_ok()
    }

    pub fn save(&mut self) -> Value {
        serde_json::from_slice(&self.save_bytes()[LENGTH_BYTES..]).unwrap()
    }

    pub fn restore(&mut self, state: &Value) {
        assert!(self.restore_bytes(&framed(state.to_string().as_bytes())), "the plugin refused {state}");
    }

    /// One of the saved texts.
    pub fn text(&mut self, key: &str) -> String {
        serde_json::from_str(self.save()["fields"][key].as_str().unwrap()).unwrap()
    }

    /// The present state with another text, and other parameter values such as `{"rate": 2.0}`.
    pub fn edited(&mut self, key: &str, text: &str, values: &Value) -> Value {
        let mut state = self.save();
        state["fields"][key] = json!(json!(text).to_string());
        for (id, value) in values.as_object().unwrap() {
            let tagged = state["params"][id].as_object_mut().unwrap_or_else(|| panic!("no parameter `{id}`"));
            tagged.values_mut().for_each(|saved| *saved = value.clone());
        }
        state
    }

    /// Restores a state with this script and these values.
    pub fn load(&mut self, script: &str, values: &Value) {
        let state = self.edited("script", script, values);
        self.restore(&state);
    }

    pub fn parameters(&mut self) -> Vec<Parameter> {
        let plugin = self.0.plugin_handle();
        let params = plugin.get_extension::<PluginParams>().unwrap();
        let describe = |index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&plugin, index, &mut buffer).unwrap();
            Parameter {
                number: info.id.get(),
                name: String::from_utf8_lossy(info.name).into(),
                max: info.max_value,
                default: info.default_value,
                automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
            }
        };
        (0..params.count(&plugin)).map(describe).collect()
    }

    pub fn value_to_text(&mut self, number: u32, value: f64) -> String {
        let (plugin, mut buffer) = (self.0.plugin_handle(), [0; 256]);
        let params = plugin.get_extension::<PluginParams>().unwrap();
        String::from_utf8_lossy(params.value_to_text(&plugin, ClapId::new(number), value, &mut buffer).unwrap()).into()
    }

    pub fn text_to_value(&mut self, number: u32, text: &str) -> Option<f64> {
        let plugin = self.0.plugin_handle();
        let params = plugin.get_extension::<PluginParams>().unwrap();
        params.text_to_value(&plugin, ClapId::new(number), &CString::new(text).unwrap())
    }

    /// The automation that sets a parameter to a value as a user would type it.
    pub fn automation(&mut self, id: &str, text: &str) -> Message {
        let number = parameter_number(id);
        let value = self.text_to_value(number, text).unwrap_or_else(|| panic!("`{id}` cannot be `{text}`"));
        Message::Parameter { number, value }
    }

    /// The numbers of the parameters on each page of remote controls.
    pub fn pages(&mut self) -> Vec<Vec<u32>> {
        let plugin = self.0.plugin_handle();
        let controls = plugin.get_extension::<PluginRemoteControls>().unwrap();
        let numbers = |index| {
            let mut buffer = RemoteControlsPageBuffer::new();
            controls.get(&plugin, index, &mut buffer).unwrap().param_ids.iter().flatten().map(|id| id.get()).collect()
        };
        (0..controls.count(&plugin)).map(numbers).collect()
    }

    pub fn latency(&mut self) -> usize {
        let plugin = self.0.plugin_handle();
        plugin.get_extension::<PluginLatency>().unwrap().get(&plugin) as usize
    }

    /// How often the plugin has announced a latency.
    pub fn latency_changes(&mut self) -> u32 {
        self.0.access_handler(|host| host.latency_changes.get())
    }

    pub fn audio_port_id(&mut self, is_input: bool) -> u32 {
        let (plugin, mut buffer) = (self.0.plugin_handle(), AudioPortInfoBuffer::new());
        plugin.get_extension::<PluginAudioPorts>().unwrap().get(&plugin, 0, is_input, &mut buffer).unwrap().id.get()
    }

    pub fn takes_mpe(&mut self) -> bool {
        let (plugin, mut buffer) = (self.0.plugin_handle(), NotePortInfoBuffer::new());
        let port = plugin.get_extension::<PluginNotePorts>().unwrap().get(&plugin, 0, true, &mut buffer).unwrap();
        port.supported_dialects.contains(NoteDialects::CLAP | NoteDialects::MIDI | NoteDialects::MIDI_MPE)
    }

    /// How many are in use, and how many there can be.
    pub fn voices(&mut self) -> (u32, u32) {
        let plugin = self.0.plugin_handle();
        let info = plugin.get_extension::<PluginVoiceInfo>().unwrap().get(&plugin).unwrap();
        (info.voice_count, info.voice_capacity)
    }

    pub fn note_names(&mut self) -> Vec<(u16, String)> {
        let plugin = self.0.plugin_handle();
        let names = plugin.get_extension::<PluginNoteName>().unwrap();
        let named = |index| {
            let mut buffer = NoteNameBuffer::new();
            let note = names.get(&plugin, index, &mut buffer).unwrap();
            (note.key.into_specific().unwrap(), str::from_utf8(note.name).unwrap().to_owned())
        };
        (0..names.count(&plugin) as u32).map(named).collect()
    }

    /// Whether the plugin has said so since the last call.
    pub fn take_note_name_change(&mut self) -> bool {
        self.0.call_on_main_thread_callback();
        self.0.access_handler(|host| host.has_new_note_names.take())
    }

    /// Whether the plugin has asked to be restarted since the last call.
    pub fn take_restart_request(&mut self) -> bool {
        self.0.call_on_main_thread_callback();
        self.0.access_shared_handler(|requests| requests.restart.swap(false, Relaxed))
    }
}
