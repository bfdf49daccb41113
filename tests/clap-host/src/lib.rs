//! A small CLAP host, in which the tests and the benchmark load the built plugin. It panics on any failure.

mod audio;
mod control;
mod message;
mod presets;

use std::cell::Cell;
use std::ffi::CStr;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::note_name::{HostNoteName, HostNoteNameImpl};
use clack_host::prelude::*;

pub use audio::{Audio, MAX_BLOCK, Stereo};
pub use clack_host::events::event_types::NoteExpressionType as Expression;
pub use clack_host::prelude::ProcessStatus;
pub use control::{Control, Parameter, framed};
pub use message::{Bar, Message, Song, parameter_number};

const PLUGIN_ID: &CStr = c"org.locution.locution";

/// The plugin's library, loaded.
pub struct Library(PluginEntry);

impl Library {
    pub fn load(path: &Path) -> Self {
        // SAFETY: callers pass the project's own plugin, which keeps to the CLAP specification.
        let entry = unsafe { PluginEntry::load(path) };
        Self(entry.unwrap_or_else(|error| panic!("cannot load {}: {error}", path.display())))
    }

    /// A new instance, not yet activated.
    pub fn create(&self) -> Control {
        Control(
            PluginInstance::new(|_| Requests::default(), |_| MainThread::default(), &self.0, PLUGIN_ID, &host_info())
                .unwrap(),
        )
    }
}

fn host_info() -> HostInfo {
    HostInfo::new("clap-host", "Locution", "", "1").unwrap()
}

/// A running instance. Its two halves may be used from two threads at once.
pub struct Instance {
    // First, so that it is dropped first: the instance is destroyed only once its audio half has gone.
    pub audio: Audio,
    pub control: Control,
}

impl Instance {
    pub fn activate(mut control: Control, sample_rate: f64) -> Self {
        let configuration =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count: MAX_BLOCK as u32 };
        let processor = control.0.activate(|_, _| (), configuration).unwrap().start_processing().unwrap();
        Self { audio: Audio::new(processor, sample_rate), control }
    }

    pub fn deactivate(self) -> Control {
        let Self { audio, mut control } = self;
        control.0.deactivate(audio.stop());
        control
    }
}

struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Requests) {
        builder.register::<HostLatency>().register::<HostNoteName>();
    }
}

/// What the plugin has asked of the host.
#[derive(Default)]
struct Requests {
    restart: AtomicBool,
}

impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {
        self.restart.store(true, Relaxed);
    }

    fn request_process(&self) {}

    fn request_callback(&self) {}
}

#[derive(Default)]
struct MainThread {
    latency_changes: Cell<u32>,
    has_new_note_names: Cell<bool>,
}

impl MainThreadHandler<'_> for MainThread {}

impl HostLatencyImpl for MainThread {
    fn changed(&self) {
        self.latency_changes.update(|count| count + 1);
    }
}

impl HostNoteNameImpl for MainThread {
    fn changed(&self) {
        self.has_new_note_names.set(true);
    }
}
