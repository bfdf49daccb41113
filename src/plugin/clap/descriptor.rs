//! The plugin's name, id and features.

use std::sync::LazyLock;

use nice_plug::wrapper::clap::PluginDescriptor;

use crate::plugin::instrument::Locution;

pub static DESCRIPTOR: LazyLock<PluginDescriptor> = LazyLock::new(PluginDescriptor::for_plugin::<Locution>);
