//! Loads the voice that was chosen in a host's browser. The words stay.

use std::ffi::{CStr, c_char};
use std::fs;
use std::path::Path;
use std::sync::PoisonError;

use clap_sys::ext::preset_load::{
    CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT, clap_host_preset_load, clap_plugin_preset_load,
};
use clap_sys::factory::preset_discovery::{CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, clap_preset_discovery_location_kind};
use clap_sys::plugin::clap_plugin;
use nice_plug::plugin::ParamValue;

use super::instance::{Instance, Loaded};
use super::strings::{c_string, text};
use crate::player::PARAMETERS;
use crate::plugin::{Field, voices_folder};
use crate::preset::{self, BUILT_IN, ModelChange, Preset, VoiceModels, learned};
use crate::rules;

pub static LOAD: clap_plugin_preset_load = clap_plugin_preset_load { from_location: Some(load) };

pub fn read(path: &Path) -> Result<Preset, String> {
    Preset::read(path).map_err(|cause| format!("{}: {cause}", path.display()))
}

/// The user's voices of one kind. Each is read only when it is asked for.
fn saved(extension: &str) -> impl Iterator<Item = Preset> {
    let paths = fs::read_dir(voices_folder()).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(move |path| preset::has_extension(path, extension) && path.is_file()).flat_map(|it| Preset::read(&it))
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
    let outcome = preset.and_then(|preset| apply(instance, &preset));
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

/// The project's rules under a preset. A host's browser has no undo, so rules are never lost that no file holds.
fn rules_under<'a>(preset: &'a Preset, present: &'a str, loaded: &Loaded) -> Result<&'a str, String> {
    let has_copy = || {
        let mut voices = loaded.learned.clone().into_iter().chain(saved(learned::EXTENSION));
        learned::name(present).is_some() && voices.any(|voice| voice.rules() == Some(present))
    };
    match preset.rules() {
        Some(rules) if present.trim().is_empty() || present == rules || has_copy() => Ok(rules),
        Some(_) => Err("this voice would replace the project's rules; save and clear them on the Rules page".into()),
        None if preset.replaces_learned() && has_copy() => Ok(""),
        None => Ok(present),
    }
}

/// As a restored state, which is the one way that the framework has to set parameters with no window.
fn apply(instance: &Instance, preset: &Preset) -> Result<(), String> {
    let texts = instance.shared.document().texts.clone();
    let mut loaded = instance.loaded_presets.lock().unwrap_or_else(PoisonError::into_inner);
    let rules = rules_under(preset, &texts[Field::Rules], &loaded)?;
    if preset.rules().is_some() {
        loaded.learned = Some(preset.clone());
    }
    let in_force = |name: &str| rules::model(name).map(|model| model.extended(rules).0);
    let change = in_force(&texts[Field::Model]).map(|it| VoiceModels::of_built_in().change(preset, &it, rules));
    let model = match change {
        Some(ModelChange::To(model)) => model,
        Some(_) => &texts[Field::Model],
        None => preset.model().unwrap_or(&texts[Field::Model]),
    };
    let mut settings = instance.shared.parameters.settings();
    let before = settings;
    let known = saved(preset::EXTENSION).chain(BUILT_IN.iter().filter_map(|(name, _)| Preset::named(name)));
    loaded.extras.apply(preset, &mut settings, in_force(model).and_then(|it| it.model_name()), known);
    drop(loaded);

    let mut state = instance.wrapper.get_state_object();
    for parameter in PARAMETERS.iter().filter(|it| it.get(&settings) != it.get(&before)) {
        state.params.insert(parameter.id.to_owned(), ParamValue::F32(parameter.get(&settings)));
    }
    for (field, text) in [(Field::Model, model), (Field::Rules, rules)] {
        state.fields.insert(field.key().to_owned(), serde_json::json!(text).to_string());
    }
    instance.wrapper.set_state_inner(&mut state);
    Ok(())
}
