//! The plugin: parameters, saved state, the hand-over of programs, and the host's events.

mod audio;
mod background;
mod clips;
mod events;
mod handover;
mod host;
mod link;
mod memory_exchange;
mod migration;
mod monitor;
mod parameters;
#[cfg(test)]
pub mod rig;
mod saved_memory;
mod shared;
mod state;
mod texts;
mod transport;
mod workshop;

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::editor;
use crate::player::PARAMETERS;
use audio::Audio;
use background::Background;
pub use clips::NoRoom;
pub use link::Link;
pub use shared::Shared;
pub use state::WindowSize;
pub use texts::{Compiled, Field, PerField, Texts};
use transport::SongPosition;

/// One instance in a host.
pub struct Locution {
    shared: Arc<Shared>,
    audio: Audio,
    position: SongPosition,
    /// The latency that the host was last told of, or asked to restart for.
    announced_latency: u32,
    _background: Background,
}

impl Default for Locution {
    fn default() -> Self {
        let (shared, audio, jobs) = Shared::new();
        let background = Background::spawn(shared.clone(), jobs);
        Self {
            shared,
            audio,
            position: SongPosition::new(host::is_ardour()),
            announced_latency: 0,
            _background: background,
        }
    }
}

impl Locution {
    fn announce_latency(&mut self, context: &impl ProcessContext<Self>) {
        let latency = self.audio.latency();
        if latency != std::mem::replace(&mut self.announced_latency, latency) {
            match context.plugin_api() {
                // CLAP lets the latency change only during activation.
                PluginApi::Clap => context.request_restart(),
                _ => context.set_latency_samples(latency),
            }
        }
    }
}

impl Plugin for Locution {
    const NAME: &str = "Locution";
    const VENDOR: &str = "Locution";
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] =
        &[AudioIOLayout { main_output_channels: NonZeroU32::new(2), ..AudioIOLayout::const_default() }];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// Ardour sends all 2080 controllers in one block when it loads a project.
    const INPUT_EVENT_CAPACITY: usize = 4096;

    type Editor = editor::Window;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.shared.clone()
    }

    fn editor(&mut self, _executor: AsyncExecutor<Self>) -> Option<Self::Editor> {
        Some(editor::Window::new(self.shared.clone()))
    }

    fn filter_state(state: &mut PluginState) {
        state.params = migration::restored(&PARAMETERS, &state.params);
    }

    fn activate(&mut self, _: &AudioIOLayout, config: &BufferConfig, context: &mut impl ActivateContext<Self>) -> bool {
        self.audio.set_sample_rate(config.sample_rate);
        self.audio.catch_up(&self.shared);
        self.announced_latency = self.audio.latency();
        context.set_latency_samples(self.announced_latency);
        true
    }

    fn reset(&mut self) {
        self.audio.reset(&self.shared);
        self.position.reset();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let [left, right] = buffer.as_slice() else { return ProcessStatus::Error("the output is not stereo") };
        self.audio.catch_up(&self.shared);
        self.announce_latency(context);

        let transport = self.position.follow(context.transport(), self.audio.metres());
        let api = context.plugin_api();
        let events = std::iter::from_fn(|| context.next_event())
            .filter_map(|event| Some((event.timing() as usize, events::translate(event, api)?)))
            .inspect(|&(_, event)| self.shared.monitor.watch(event));
        self.audio.render(&transport, events, left, right);
        self.audio.report(&self.shared, left, right);

        // Never asleep: waking resets the plugin, which would lose the place in the lyrics after a rest,
        // and nothing would wake it for the window's own keyboard.
        ProcessStatus::KeepAlive
    }
}

impl ClapPlugin for Locution {
    const CLAP_ID: &str = "org.locution.locution";
    const CLAP_DESCRIPTION: Option<&str> = Some("Speaks and sings by rule, through formant resonators");
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] = &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section(Self::NAME, |section| self.shared.parameters.add_pages(section));
    }
}

impl Vst3Plugin for Locution {
    const VST3_CLASS_ID: [u8; 16] = *b"LocutionFormants";
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] = &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth];
}

/// Runs the plugin as an application, in its own window, on this process's arguments.
#[cfg(feature = "standalone")]
pub fn run_application() -> std::process::ExitCode {
    std::process::ExitCode::from(u8::from(!nice_plug::nice_export_standalone::<Locution>()))
}

nice_export_clap!(Locution);
nice_export_vst3!(Locution);

#[cfg(test)]
mod tests;
