//! A plugin with a stand-in for its host, for the tests of the window.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::*;

use super::audio::Audio;
use super::messages::Job;
use super::{Link, Shared};
use crate::player::{Event, MetreMap, Transport};

pub const SAMPLE_RATE: f32 = 48000.0;

/// What the window told the host, with the parameter's name.
#[derive(Clone, Debug, PartialEq)]
pub enum Gesture {
    Begin(String),
    Set(String),
    End(String),
}

/// The compiler's jobs wait for [`Rig::settle`], so that a test never depends on timing.
pub struct Rig {
    pub shared: Arc<Shared>,
    audio: Audio,
    jobs: crossbeam_channel::Receiver<Job>,
    host: Arc<Host>,
}

impl Default for Rig {
    fn default() -> Self {
        let (shared, channels, jobs) = Shared::new();
        let mut audio = Audio::new(channels);
        audio.set_sample_rate(SAMPLE_RATE);
        Self { shared, audio, jobs, host: Arc::default() }
    }
}

impl Rig {
    /// What a window gets when it opens.
    pub fn link(&self) -> Link {
        Link::open(self.shared.clone(), GuiContext::new(self.host.clone()))
    }

    /// Does the work that the compiler's thread would have done by now.
    pub fn settle(&self) {
        self.jobs.try_iter().for_each(|job| self.shared.carry_out(job));
    }

    /// Settles, runs the audio thread's side, and gives the left channel.
    pub fn render(&mut self, seconds: f32) -> Vec<f32> {
        self.play(&Transport::default(), &[], (seconds * SAMPLE_RATE) as usize)
    }

    /// Plays notes of the song, each as its beat, its length in beats and its key, from the top at 120 a minute.
    pub fn play_song(&mut self, notes: &[(f32, f32, u8)]) {
        let sample = |beat: f32| (beat * SAMPLE_RATE / 2.0) as usize;
        let ends = notes.iter().map(|&(beat, length, key)| (sample(beat + length), Event::note_off(key)));
        let mut events: Vec<_> =
            ends.chain(notes.iter().map(|&(beat, _, key)| (sample(beat), Event::note_on(key)))).collect();
        events.sort_by_key(|&(sample, _)| sample);
        let seconds = events.last().map_or(0.0, |&(sample, _)| sample as f32 / SAMPLE_RATE) + 1.0;
        self.play(&Transport::playing_at(0.0, 120.0, 4.0), &events, (seconds * SAMPLE_RATE) as usize);
        self.play(&Transport::playing_at(2.0 * f64::from(seconds), 120.0, 4.0), &[], 1);
        self.render(0.01);
    }

    /// One block, with each event at its sample.
    pub fn play(&mut self, transport: &Transport, events: &[(usize, Event)], samples: usize) -> Vec<f32> {
        self.settle();
        let mut left = vec![0.0; samples];
        let mut right = left.clone();
        self.audio.catch_up(&self.shared);
        self.audio.render(transport, events.iter().copied(), &[], &mut left, &mut right);
        self.audio.report(&self.shared, &left, &right);
        left
    }

    pub fn metres(&self) -> &MetreMap {
        self.audio.metres()
    }

    /// Shows the window an event of the host's.
    pub fn watch(&self, event: Event) {
        self.shared.monitor.watch(event, false);
    }

    /// The gestures since the last call.
    pub fn take_gestures(&self) -> Vec<Gesture> {
        std::mem::take(&mut self.host.gestures.lock().unwrap())
    }

    pub fn save(&self) -> BTreeMap<String, String> {
        self.shared.serialize_fields()
    }

    pub fn restore(&self, fields: &BTreeMap<String, String>) {
        self.shared.deserialize_fields(fields);
    }
}

#[derive(Default)]
struct Host {
    gestures: Mutex<Vec<Gesture>>,
}

impl Host {
    unsafe fn note(&self, gesture: fn(String) -> Gesture, parameter: ParamPtr) {
        self.gestures.lock().unwrap().push(gesture(unsafe { parameter.name() }.to_owned()));
    }
}

impl GuiContextInner for Host {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }

    unsafe fn raw_begin_set_parameter(&self, parameter: ParamPtr) {
        unsafe { self.note(Gesture::Begin, parameter) }
    }

    unsafe fn raw_set_parameter_normalized(&self, parameter: ParamPtr, normalised: f32) {
        unsafe {
            parameter._internal_set_normalized_value(normalised);
            self.note(Gesture::Set, parameter);
        }
    }

    unsafe fn raw_end_set_parameter(&self, parameter: ParamPtr) {
        unsafe { self.note(Gesture::End, parameter) }
    }

    fn get_state(&self) -> PluginState {
        panic!("the window has no need of the whole state")
    }

    fn set_state(&self, _: PluginState) {
        panic!("a state set from the window would be compiled on the audio thread")
    }

    fn request_restart(&self) {
        panic!("the window has no need to restart the plugin")
    }
}
