//! The host's browser of presets.

use std::ffi::{CStr, CString};
use std::path::Path;

use clack_extensions::preset_discovery::prelude::*;
use clack_host::prelude::*;

use crate::{Control, Library, host_info};

impl Library {
    /// The name and the key of each preset inside the plugin.
    pub fn presets(&self) -> Vec<(String, String)> {
        let factory = self.0.get_factory::<PresetDiscoveryFactory>().unwrap();
        let id = factory.get_provider_descriptor(0).unwrap().id().unwrap();
        let mut provider = Provider::instantiate(Index::default(), &self.0, id, &host_info()).unwrap();
        assert!(provider.indexer().has_built_in, "the plugin is not declared as a place of presets");
        let mut listed = Listed::default();
        provider.get_metadata(Location::Plugin, &mut listed);
        listed.0
    }
}

impl Control {
    /// Returns whether the plugin loaded it.
    pub fn load_preset(&mut self, key: &str) -> bool {
        self.load_from(Location::Plugin, Some(&CString::new(key).unwrap()))
    }

    pub fn load_preset_file(&mut self, path: &Path) -> bool {
        self.load_from(Location::File { path: &CString::new(path.to_str().unwrap()).unwrap() }, None)
    }

    fn load_from(&mut self, location: Location, key: Option<&CStr>) -> bool {
        let plugin = self.0.plugin_handle();
        plugin.get_extension::<PluginPresetLoad>().unwrap().load_from_location(&plugin, location, key).is_ok()
    }
}

#[derive(Default)]
struct Index {
    has_built_in: bool,
}

impl IndexerImpl for Index {
    fn declare_filetype(&mut self, _: FileType) -> Result<(), HostError> {
        Ok(())
    }

    fn declare_location(&mut self, place: LocationInfo) -> Result<(), HostError> {
        self.has_built_in |= matches!(place.location, Location::Plugin);
        Ok(())
    }

    fn declare_soundpack(&mut self, _: Soundpack) -> Result<(), HostError> {
        Ok(())
    }
}

#[derive(Default)]
struct Listed(Vec<(String, String)>);

impl MetadataReceiverImpl for Listed {
    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        let text = |text: Option<&CStr>| text.unwrap_or_default().to_string_lossy().into_owned();
        self.0.push((text(name), text(key)));
        Ok(())
    }

    fn on_error(&mut self, _: i32, _: Option<&CStr>) {}
    fn add_plugin_id(&mut self, _: UniversalPluginId) {}
    fn set_soundpack_id(&mut self, _: &CStr) {}
    fn set_flags(&mut self, _: Flags) {}
    fn add_creator(&mut self, _: &CStr) {}
    fn set_description(&mut self, _: &CStr) {}
    fn set_timestamps(&mut self, _: Option<Timestamp>, _: Option<Timestamp>) {}
    fn add_feature(&mut self, _: &CStr) {}
    fn add_extra_info(&mut self, _: &CStr, _: &CStr) {}
}
