//! Loads the voice that was chosen in a host's browser. The words stay.

use std::ffi::{CStr, c_char};
use std::path::Path;
use std::sync::PoisonError;

use clap_sys::ext::preset_load::{
    CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT, clap_host_preset_load, clap_plugin_preset_load,
};
use clap_sys::factory::preset_discovery::{CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, clap_preset_discovery_location_kind};
use clap_sys::plugin::clap_plugin;
use nice_plug::plugin::ParamValue;

use super::discovery::c_string;
use super::instance::Instance;
use super::text;
use crate::player::PARAMETERS;
use crate::plugin::Field;
use crate::preset::{self, Preset};
use crate::text_file;

pub static LOAD: clap_plugin_preset_load = clap_plugin_preset_load { from_location: Some(load) };

pub fn read(path: &Path) -> Result<Preset, String> {
    let failure = |cause: String| format!("{}: {cause}", path.display());
    let text = text_file::read(path, preset::MAX_BYTES).map_err(|error| failure(error.to_string()))?;
    Preset::parse(&text).map_err(|fault| failure(fault.message))
}

unsafe extern "C" fn load(
    plugin: *const clap_plugin,
    kind: clap_preset_discovery_location_kind,
    location: *const c_char,
    key: *const c_char,
) -> bool {
    let instance = unsafe { Instance::of(plugin) };
    let string = |pointer| unsafe { text(pointer) }.map(CStr::to_string_lossy).unwrap_or_default();
    let preset = if kind == CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN {
        Preset::named(&string(key)).ok_or_else(|| format!("there is no voice `{}`", string(key)))
    } else {
        read(Path::new(&*string(location)))
    };
    let outcome = preset.map(|preset| apply(instance, &preset));
    let host = [CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT]
        .into_iter()
        .find_map(|id| unsafe { instance.host_extension::<clap_host_preset_load>(id) });
    match (&outcome, host) {
        (Ok(()), Some(clap_host_preset_load { loaded: Some(loaded), .. })) => unsafe {
            loaded(instance.host, kind, location, key);
        },
        (Err(cause), Some(clap_host_preset_load { on_error: Some(on_error), .. })) => unsafe {
            on_error(instance.host, kind, location, key, 0, c_string(cause).as_ptr());
        },
        _ => {}
    }
    outcome.is_ok()
}

/// As a restored state, which is the one way that the framework has to set parameters with no window.
fn apply(instance: &Instance, preset: &Preset) {
    let texts = instance.shared.document().texts.clone();
    // The user's own rules may rely on the model that they were written for.
    let model = preset.model().filter(|_| texts[Field::Rules].trim().is_empty()).unwrap_or(&texts[Field::Model]);
    let mut settings = instance.shared.parameters.settings();
    let before = settings;
    instance.preset_extras.lock().unwrap_or_else(PoisonError::into_inner).apply(preset, &mut settings, Some(model));

    let mut state = instance.wrapper.get_state_object();
    for parameter in PARAMETERS.iter().filter(|it| it.get(&settings) != it.get(&before)) {
        state.params.insert(parameter.id.to_owned(), ParamValue::F32(parameter.get(&settings)));
    }
    state.fields.insert(Field::Model.key().to_owned(), serde_json::json!(model).to_string());
    instance.wrapper.set_state_inner(&mut state);
}
