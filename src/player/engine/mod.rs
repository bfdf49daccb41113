//! The player as its callers see it.

#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
mod editor;

use std::sync::Arc;

use fearless_simd::{Level, dispatch};

use super::allocator::{VoiceAllocator, VoicePool};
use super::bus::Bus;
use super::choir::{CUT_MS, LATEST_SINGER_MS};
use super::clock::{Clock, NEVER};
use super::controls::{ControlDelay, ControlState};
use super::limiter::Limiter;
use super::playback::TickContext;
use super::queue::Queue;
use super::side_chain::SideChain;
use super::voice::Voice;
use super::{Event, MAX_VOICES, Settings, SongMemory, Timing, Transport};
use crate::program::Program;

/// The sample rates that the player works at, in hertz.
pub const SAMPLE_RATES: std::ops::RangeInclusive<u32> = 8_000..=768_000;
/// The voice, beyond those that notes use, that speaks for the editor.
const PREVIEW: usize = MAX_VOICES;
/// Longer blocks are rendered in parts of this size, which keeps the bus small.
const PART_SAMPLES: usize = 512;

/// Turns a program and a performer's events into samples.
///
/// Only [`Player::new`] allocates, and nothing frees, locks or waits. The samples depend on the sample at
/// which each call is made, but not on how the rendering is cut into blocks.
pub struct Player {
    clock: Clock,
    instructions: Level,
    /// The next sample to be rendered.
    now: u64,
    /// No note sounds before this time.
    earliest_start: u64,
    program: Arc<Program>,
    audition: Option<Arc<Program>>,
    /// Whether the preview voice reads the audition rather than the program.
    auditioning: bool,
    /// The settings as they were given, which may be out of range.
    given: Settings,
    allocator: VoiceAllocator,
    /// The controls as they are now, and as the voices are to see them.
    controls: ControlState,
    delayed: ControlDelay,
    /// The controls must be worked out again.
    controls_are_stale: bool,
    /// The times that are due must be worked out again.
    queue_is_stale: bool,
    voices: Box<[Voice]>,
    queue: Queue,
    bus: Bus,
    limiter: Limiter,
    side_chain: SideChain,
}

impl Player {
    /// A silent player with an empty program, at a sample rate from 8 to 768 kHz.
    pub fn new(sample_rate: f32) -> Self {
        let clock = Clock::new(sample_rate.max(*SAMPLE_RATES.start() as f32).min(*SAMPLE_RATES.end() as f32));
        let ahead = clock.samples(LATEST_SINGER_MS + f64::from(CUT_MS)) as usize + clock.tick + clock.doubled().tick;
        Self {
            clock,
            instructions: Level::new(),
            now: 0,
            earliest_start: 0,
            program: Arc::default(),
            audition: None,
            auditioning: false,
            given: Settings::default(),
            allocator: VoiceAllocator::new(clock),
            controls: ControlState::default(),
            delayed: ControlDelay::new(&clock),
            controls_are_stale: false,
            queue_is_stale: false,
            voices: (0..=PREVIEW).map(|index| Voice::new(&clock, index)).collect(),
            queue: Queue::default(),
            bus: Bus::new(PART_SAMPLES + ahead),
            limiter: Limiter::new(&clock),
            side_chain: SideChain::new(&clock, PART_SAMPLES),
        }
    }

    /// Falls silent at once, and forgets all but the program and the settings.
    pub fn reset(&mut self) {
        self.fall_silent();
        self.set_memory(&SongMemory::default());
    }

    /// The same, but it keeps the notes that it remembers.
    pub(crate) fn fall_silent(&mut self) {
        self.allocator.reset();
        self.limiter = Limiter::new(&self.clock);
        self.voices.iter_mut().for_each(Voice::reset);
        self.bus.clear();
        self.side_chain.reset();
        (self.now, self.earliest_start) = (0, 0);
        (self.controls_are_stale, self.queue_is_stale) = (true, true);
    }

    /// Changes the words, and gives the old program back so that it can be freed on another thread.
    /// Notes carry on from where they are.
    #[must_use = "dropping the old program may free memory"]
    pub fn set_program(&mut self, program: Arc<Program>) -> Arc<Program> {
        let phrase_in = |program: &Program, line: usize| program.lines.get(line).map(|line| Arc::as_ptr(&line.phrase));
        for voice in &mut self.voices {
            if voice.playhead().is_some_and(|(_, at)| phrase_in(&self.program, at.line) != phrase_in(&program, at.line))
            {
                voice.revise();
            }
        }
        std::mem::replace(&mut self.program, program)
    }

    /// Changes the settings from the next sample on. A change of timing ends all notes.
    pub fn set_settings(&mut self, settings: &Settings) {
        if *settings == self.given {
            return;
        }
        let retimed = settings.timing != self.given.timing;
        (self.given, self.controls_are_stale) = (*settings, true);
        self.allocator.set_settings(settings.in_range(), self.now, &self.program);
        if retimed {
            self.voices[..PREVIEW]
                .iter_mut()
                .for_each(|voice| voice.abandon(&self.clock, &self.side_chain, &mut self.bus));
            self.delayed.set(&self.allocator.controls());
            self.side_chain.set_latency(self.allocator.latency());
            self.queue_is_stale = true;
        }
    }

    /// Reports where the song is at the next sample. Call it after [`Player::set_settings`], for every block
    /// or only when the song changes course.
    ///
    /// The player remembers where sung notes fall. After a start or a jump, it goes on in the lyrics from those that
    /// lie before the new place.
    pub fn set_transport(&mut self, transport: &Transport) {
        let Self { now, earliest_start, .. } = *self;
        let pool = &mut VoicePool { now, earliest_start, program: &self.program, voices: &mut self.voices };
        if self.allocator.set_transport(transport, pool) {
            (self.controls_are_stale, self.queue_is_stale) = (true, true);
        }
    }

    /// Plays an event at the next sample.
    pub fn event(&mut self, event: Event) {
        if event.is_finite() {
            let Self { now, earliest_start, .. } = *self;
            self.allocator
                .event(event, &mut VoicePool { now, earliest_start, program: &self.program, voices: &mut self.voices });
            (self.controls_are_stale, self.queue_is_stale) = (true, true);
        }
    }

    /// Overwrites two channels, as far as the shorter one goes, with the next samples.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render_with_carrier(&[], left, right);
    }

    /// The same, with the next samples of an instrument that takes the glottis's place, as far as
    /// [`Settings::carrier`] says. Silence follows a carrier that is too short. Until the first sample that is not
    /// zero, the player takes it that there is none.
    pub fn render_with_carrier(&mut self, mut carrier: &[f32], left: &mut [f32], right: &mut [f32]) {
        let len = left.len().min(right.len());
        if len == 0 {
            return;
        }
        if std::mem::take(&mut self.controls_are_stale) {
            self.refresh_controls();
        }
        if std::mem::take(&mut self.queue_is_stale) {
            self.queue.clear();
            self.voices.iter().enumerate().for_each(|(index, voice)| self.queue.push(voice.due(), index));
        }
        for (left, right) in left[..len].chunks_mut(PART_SAMPLES).zip(right[..len].chunks_mut(PART_SAMPLES)) {
            let end = self.now + left.len() as u64;
            self.side_chain.write(self.now, carrier, left.len());
            carrier = carrier.get(left.len()..).unwrap_or_default();
            // In the order of their times, so that the sums are the same for every size of block.
            while let Some((now, voice)) = self.queue.pop_before(end) {
                self.step(now, voice);
            }
            if self.bus.is_silent_from(self.now) && self.limiter.is_idle() {
                left.fill(0.0);
                right.fill(0.0);
            } else {
                dispatch!(self.instructions, _ => {
                    self.bus.take(self.now, left, right);
                    self.limiter.process(left, right, self.controls.gain);
                });
            }
            self.delayed.at(self.now);
            self.now = end;
        }
    }

    /// The samples by which the output lags the events.
    pub fn latency(&self) -> usize {
        self.allocator.latency() as usize
    }

    /// Whether there is still sound to come without any further event.
    pub fn is_active(&self) -> bool {
        let busy = if self.queue_is_stale {
            self.voices.iter().any(|voice| voice.due() != NEVER)
        } else {
            !self.queue.is_empty()
        };
        busy || !self.bus.is_silent_from(self.now)
    }

    pub(crate) fn set_memory(&mut self, memory: &SongMemory) {
        self.allocator.lyrics.set_memory(memory);
    }

    /// Says that there is a carrier, even if it starts with silence.
    pub(crate) fn connect_carrier(&mut self) {
        self.side_chain.connect(self.now);
    }

    /// Keeps every note out of the first samples, which the caller means to drop.
    pub(crate) fn start_after_latency(&mut self) {
        self.earliest_start = self.now + self.allocator.latency();
    }

    fn refresh_controls(&mut self) {
        self.controls = self.allocator.controls();
        if self.given.timing == Timing::Live || self.now == 0 {
            self.delayed.set(&self.controls);
        } else {
            self.delayed.schedule(self.now + self.allocator.latency(), &self.controls);
        }
    }

    fn step(&mut self, now: u64, index: usize) {
        let (program, controls) = match &self.audition {
            Some(audition) if index == PREVIEW && self.auditioning => (audition, &self.controls),
            _ if index == PREVIEW => (&self.program, &self.controls),
            _ => (&self.program, self.delayed.at(now)),
        };
        let voice = &mut self.voices[index];
        let context = TickContext { now, clock: &self.clock, program, controls, side_chain: &self.side_chain };
        // Frames are blended and copied a few times in each tick, which wide vectors do in a quarter of the steps.
        dispatch!(self.instructions, _ => voice.step(&context, &mut self.bus));
        self.queue.push(voice.due(), index);
    }
}
