//! The plugin as the framework sees it. It alone knows both the engine's side and the window.

use std::cell::Cell;
use std::sync::Arc;

use nice_plug::prelude::*;

use super::audio::Audio;
use super::background::Background;
use super::note_ends::NoteEnds;
use super::shared::Shared;
use super::transport::SongPosition;
use super::{events, host, migration};
use crate::editor;
use crate::player::{MAX_VOICES, PARAMETERS, Settings};

/// One instance in a host.
pub struct Locution {
    pub(super) shared: Arc<Shared>,
    audio: Audio,
    position: SongPosition,
    note_ends: NoteEnds,
    /// The latency that the host was last told of, or asked to restart for.
    announced_latency: u32,
    _background: Background,
}

thread_local! {
    /// Belongs to the instance that this thread made last.
    static NEWEST: Cell<*const Shared> = const { Cell::new(std::ptr::null()) };
}

/// Makes one of the framework's wrappers, which give no way to the plugin inside, and finds that plugin's state.
///
/// # Safety
///
/// `wrap` must make one [`Locution`], and return what owns it.
pub unsafe fn wrap_instance<Wrapper>(wrap: impl FnOnce() -> Wrapper) -> (Wrapper, Arc<Shared>) {
    let wrapper = wrap();
    // SAFETY: the pointer is that of an `Arc` which the wrapper holds.
    unsafe {
        Arc::increment_strong_count(NEWEST.get());
        (wrapper, Arc::from_raw(NEWEST.get()))
    }
}

impl Default for Locution {
    fn default() -> Self {
        let (shared, channels, jobs) = Shared::new();
        let background = Background::spawn(shared.clone(), jobs);
        NEWEST.set(Arc::as_ptr(&shared));
        Self {
            shared,
            audio: Audio::new(channels),
            note_ends: NoteEnds::default(),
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

    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = &[AudioIOLayout {
        main_output_channels: NonZeroU32::new(2),
        aux_input_ports: &[new_nonzero_u32(2)],
        names: PortNames { layout: Some("Stereo"), aux_inputs: &["Carrier"], ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }];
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
        editor::Window::new(self.shared.clone())
    }

    fn filter_state(state: &mut PluginState) {
        state.params = migration::restored(&PARAMETERS, &state.params);
    }

    fn activate(&mut self, _: &AudioIOLayout, config: &BufferConfig, context: &mut impl ActivateContext<Self>) -> bool {
        self.audio.set_sample_rate(config.sample_rate);
        self.audio.catch_up(&self.shared);
        self.announced_latency = self.audio.latency();
        context.set_latency_samples(self.announced_latency);
        context.set_current_voice_capacity(self.audio.settings().voices.into());
        true
    }

    fn reset(&mut self) {
        self.audio.reset(&self.shared);
        self.position.reset();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        side_chains: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let [left, right] = buffer.as_slice() else { return ProcessStatus::Error("the output is not stereo") };
        self.audio.catch_up(&self.shared);
        self.announce_latency(context);

        let transport = self.position.follow(context.transport(), self.audio.metres());
        let (api, Settings { voices, mpe, .. }) = (context.plugin_api(), *self.audio.settings());
        if api == PluginApi::Clap {
            context.set_current_voice_capacity(voices.into());
            self.note_ends.report(|note| self.audio.has_note(note), context);
        }
        let events = std::iter::from_fn(|| {
            let event = context.next_event()?;
            if api == PluginApi::Clap {
                self.note_ends.watch(&event, context);
            }
            Some(event)
        });
        let events = events
            .filter_map(|event| Some((event.timing() as usize, events::translate(event, api)?)))
            .flat_map(|(sample, event)| self.shared.note_tunings.apply(event).map(move |event| (sample, event)))
            .inspect(|&(_, event)| self.shared.monitor.watch(event, mpe));
        let carrier = side_chains.inputs.first_mut().map_or(&[][..], in_one_channel);
        self.audio.render(&transport, events, carrier, left, right);
        self.audio.report(&self.shared, left, right);

        // Never asleep: waking resets the plugin, which would lose the place in the lyrics after a rest,
        // and nothing would wake it for the window's own keyboard.
        ProcessStatus::KeepAlive
    }
}

/// The framework's buffer is a copy, and may be written over.
fn in_one_channel<'a>(stereo: &'a mut Buffer) -> &'a [f32] {
    let [left, right] = stereo.as_slice() else { return &[] };
    left.iter_mut().zip(&**right).for_each(|(left, right)| *left = 0.5 * (*left + right));
    left
}

impl ClapPlugin for Locution {
    const CLAP_ID: &str = "org.locution.locution";
    const CLAP_DESCRIPTION: Option<&str> = Some("Speaks and sings by rule, through formant resonators");
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] = &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];
    /// No parameter is modulated note by note, but only this makes the framework tell the host of the voices.
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> =
        Some(PolyModulationConfig { max_voice_capacity: MAX_VOICES as u32, supports_overlapping_voices: true });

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
