//! Turns events into notes for the voices, as they arrive: it chooses the voice, and what it says or sings.

mod note_off;
mod note_on;
mod voice_pool;

use super::channels::{Channels, controller};
use super::clock::Clock;
use super::controls::{ControlState, Expression};
use super::held_keys::{HeldKeys, Stroke};
use super::lyrics::{Lyric, LyricTracker};
use super::slots::VoiceSlots;
use super::{Event, Notes, Settings, Transport};
use crate::program::Program;
pub use voice_pool::VoicePool;

/// A note that starts this soon after another joins its chord, if the chord's first key is still down.
pub const CHORD_MS: f64 = 40.0;
/// A key that was struck twice and let go once is held this much longer at most, in case no second end comes.
const DOUBT_MS: f64 = 3000.0;
const MOST_TUNING_SEMITONES: f32 = 120.0;

/// The sung notes that share a syllable.
#[derive(Clone, Copy)]
struct Chord {
    first_at: u64,
    last_at: u64,
    lyric: Lyric,
}

pub struct VoiceAllocator {
    clock: Clock,
    settings: Settings,
    pub lyrics: LyricTracker,
    chord: Option<Chord>,
    keys: HeldKeys,
    slots: VoiceSlots,
    channels: Channels,
    /// Since the last reset.
    note_count: u32,
}

impl VoiceAllocator {
    pub fn new(clock: Clock) -> Self {
        Self {
            clock,
            settings: Settings::default(),
            lyrics: LyricTracker::new(clock),
            chord: None,
            keys: HeldKeys::default(),
            slots: VoiceSlots::default(),
            channels: Channels::default(),
            note_count: 0,
        }
    }

    /// Forgets all but the settings and the remembered notes.
    pub fn reset(&mut self) {
        self.lyrics.reset(usize::from(self.settings.phrase - 1));
        self.keys.remove(|_| true);
        (self.chord, self.slots, self.channels, self.note_count) = Default::default();
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn latency(&self) -> u64 {
        self.settings.timing.latency(self.clock.sample_rate) as u64
    }

    pub fn controls(&self) -> ControlState {
        ControlState {
            settings: self.settings,
            gain: 10_f32.powf(self.settings.gain / 20.0),
            line: self.lyrics.line(),
            tempo: self.lyrics.tempo(),
            expressions: self.slots.map(|slot| self.channels.add_to(slot.expression, slot.channel, &self.settings)),
        }
    }

    pub fn set_settings(&mut self, settings: Settings, now: u64, program: &Program) {
        if std::mem::replace(&mut self.settings, settings).phrase != settings.phrase {
            self.lyrics.select(usize::from(settings.phrase - 1), now, program);
        }
    }

    /// Returns whether the tempo or any note changed.
    pub fn set_transport(&mut self, transport: &Transport, pool: &mut VoicePool) -> bool {
        let (now, program, rate) = (pool.now, pool.program, self.settings.rate);
        let (tempo, was_playing, latency) = (self.lyrics.tempo(), self.lyrics.is_playing(), self.latency());
        let mut is_changed = false;
        self.lyrics.follow(transport, now, latency, program, |chord_at, lyric| {
            pool.change_lyric(chord_at, lyric, &self.clock, rate);
            is_changed = true;
        });
        if was_playing && !transport.playing {
            is_changed |= self.lift_doubted(now, pool);
        }
        is_changed || self.lyrics.tempo() != tempo
    }

    pub fn event(&mut self, event: Event, pool: &mut VoicePool) {
        if let Some(overdue) = pool.now.checked_sub(self.clock.samples(DOUBT_MS)) {
            self.lift_doubted(overdue, pool);
        }
        match event {
            Event::NoteOn { channel, key, id, velocity } => {
                let velocity = velocity.clamp(0.0, 1.0);
                self.press(Stroke { channel, key, id, velocity, pressed_at: pool.now, doubted_at: None }, pool);
            }
            Event::NoteOff(notes) => self.lift(notes, pool),
            Event::Choke(notes) => self.end(notes, pool, |_| true),
            Event::AllNotesOff => self.end_all(Notes::ALL, pool),
            Event::Tuning { notes, semitones } => self.express(notes, |note| {
                note.semitones = semitones.clamp(-MOST_TUNING_SEMITONES, MOST_TUNING_SEMITONES);
            }),
            Event::Pressure { notes, amount } => self.express(notes, |note| note.pressure = amount.clamp(0.0, 1.0)),
            Event::Volume { notes, gain } => self.express(notes, |note| note.gain = gain.clamp(0.0, 4.0)),
            Event::Brightness { notes, amount } => {
                self.express(notes, |note| note.brightness = amount.clamp(0.0, 1.0) - 0.5);
            }
            Event::Bend { channel, amount } => self.channels.get_mut(channel).bend = amount.clamp(-1.0, 1.0),
            Event::BendRange { channel, semitones } => {
                self.channels.set_bend_range(channel, semitones.clamp(0.0, MOST_TUNING_SEMITONES), self.settings.mpe);
            }
            Event::ChannelPressure { channel, amount } => {
                self.channels.get_mut(channel).pressure = amount.clamp(0.0, 1.0);
            }
            Event::Controller { channel, number, value } => {
                self.channels.get_mut(channel).control(number, value.clamp(0.0, 1.0));
                let notes = Notes::under_channel(channel, self.settings.mpe);
                match number {
                    controller::SUSTAIN | controller::RESET => self.release_unsustained(pool),
                    controller::ALL_SOUND_OFF => self.end(notes, pool, |_| true),
                    controller::ALL_NOTES_OFF..=127 => self.end_all(notes, pool),
                    _ => {}
                }
            }
            Event::ProgramChange(line) => self.lyrics.select(line.into(), pool.now, pool.program),
        }
    }

    /// Whether a note is still held, or is the last of a voice that `is_busy`.
    pub fn has_note(&self, note: Notes, is_busy: impl Fn(usize) -> bool) -> bool {
        self.keys.has(note) || self.slots.iter().enumerate().any(|(voice, slot)| slot.is_among(note) && is_busy(voice))
    }

    fn express(&mut self, notes: Notes, change: impl Fn(&mut Expression)) {
        self.slots.iter_mut().filter(|slot| slot.is_among(notes)).for_each(|slot| change(&mut slot.expression));
    }
}
