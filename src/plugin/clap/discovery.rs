//! Lists the built-in voices and the user's own for a host's browser of presets.

use std::ffi::{CStr, c_char, c_void};
use std::path::Path;
use std::ptr::null;

use clap_sys::factory::preset_discovery::*;
use clap_sys::universal_plugin_id::clap_universal_plugin_id;
use clap_sys::version::CLAP_VERSION;

use super::descriptor::DESCRIPTOR;
use super::preset_load;
use super::strings::{c_string, text};
use crate::plugin::voices_folder;
use crate::preset::{self, BUILT_IN, learned};

const ID: &CStr = c"org.locution.voices";

pub static FACTORY: clap_preset_discovery_factory =
    clap_preset_discovery_factory { count: Some(count), get_descriptor: Some(descriptor), create: Some(create) };

static PROVIDER: clap_preset_discovery_provider_descriptor = clap_preset_discovery_provider_descriptor {
    clap_version: CLAP_VERSION,
    id: ID.as_ptr(),
    name: c"Locution's voices".as_ptr(),
    vendor: c"Locution".as_ptr(),
};

extern "C" fn count(_: *const clap_preset_discovery_factory) -> u32 {
    1
}

extern "C" fn descriptor(
    _: *const clap_preset_discovery_factory,
    index: u32,
) -> *const clap_preset_discovery_provider_descriptor {
    if index == 0 { &PROVIDER } else { null() }
}

unsafe extern "C" fn create(
    _: *const clap_preset_discovery_factory,
    indexer: *const clap_preset_discovery_indexer,
    id: *const c_char,
) -> *const clap_preset_discovery_provider {
    if unsafe { text(id) } != Some(ID) || indexer.is_null() {
        return null();
    }
    Box::into_raw(Box::new(clap_preset_discovery_provider {
        desc: &PROVIDER,
        provider_data: indexer.cast_mut().cast(),
        init: Some(declare_locations),
        destroy: Some(destroy),
        get_metadata: Some(list),
        get_extension: Some(extension),
    }))
}

unsafe extern "C" fn destroy(provider: *const clap_preset_discovery_provider) {
    drop(unsafe { Box::from_raw(provider.cast_mut()) });
}

extern "C" fn extension(_: *const clap_preset_discovery_provider, _: *const c_char) -> *const c_void {
    null()
}

unsafe extern "C" fn declare_locations(provider: *const clap_preset_discovery_provider) -> bool {
    // SAFETY: an indexer outlives its providers, and copies what it is told.
    let indexer = unsafe { &*(*provider).provider_data.cast::<clap_preset_discovery_indexer>() };
    let (Some(declare_location), Some(declare_filetype)) = (indexer.declare_location, indexer.declare_filetype) else {
        return false;
    };
    let declare = |name: &CStr, flags, kind, location| unsafe {
        declare_location(indexer, &clap_preset_discovery_location { flags, name: name.as_ptr(), kind, location })
    };
    let folder = voices_folder();
    if let Some(folder) = folder.to_str().filter(|_| folder.is_dir()).map(c_string) {
        for (name, extension) in [(c"Locution voice", preset::EXTENSION), (c"Learned voice", learned::EXTENSION)] {
            let (name, extension) = (name.as_ptr(), c_string(extension));
            let filetype =
                clap_preset_discovery_filetype { name, description: name, file_extension: extension.as_ptr() };
            unsafe { declare_filetype(indexer, &filetype) };
        }
        declare(
            c"Your voices",
            CLAP_PRESET_DISCOVERY_IS_USER_CONTENT,
            CLAP_PRESET_DISCOVERY_LOCATION_FILE,
            folder.as_ptr(),
        );
    }
    declare(c"Built-in voices", CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT, CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, null())
}

unsafe extern "C" fn list(
    _: *const clap_preset_discovery_provider,
    kind: clap_preset_discovery_location_kind,
    location: *const c_char,
    receiver: *const clap_preset_discovery_metadata_receiver,
) -> bool {
    let Some(&clap_preset_discovery_metadata_receiver {
        begin_preset: Some(begin_preset),
        add_plugin_id: Some(add_plugin_id),
        on_error: Some(on_error),
        ..
    }) = (unsafe { receiver.as_ref() })
    else {
        return false;
    };
    let plugin = clap_universal_plugin_id { abi: c"clap".as_ptr(), id: DESCRIPTOR.clap_id().as_ptr() };
    // The receiver may ask for no more.
    let add = |name: *const c_char, key: *const c_char| unsafe {
        begin_preset(receiver, name, key).then(|| add_plugin_id(receiver, &plugin))
    };
    if kind == CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN {
        BUILT_IN.iter().try_for_each(|(key, _)| add(c_string(&title(key)).as_ptr(), c_string(key).as_ptr()));
        return true;
    }
    // A file that holds one preset gives neither name nor key: the host names it after the file.
    match preset_load::read(Path::new(&*unsafe { text(location) }.unwrap_or_default().to_string_lossy())) {
        Ok(_) => add(null(), null()).is_some(),
        Err(cause) => {
            unsafe { on_error(receiver, 0, c_string(&cause).as_ptr()) };
            false
        }
    }
}

fn title(key: &str) -> String {
    key[..1].to_uppercase() + &key[1..].replace('_', " ")
}
