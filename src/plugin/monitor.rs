//! What the audio thread shows to the window.

use std::sync::atomic::{AtomicBool, AtomicU16, AtomicU64, AtomicUsize, Ordering::Relaxed};

use atomic_float::{AtomicF32, AtomicF64};

use crate::player::controller::{ALL_NOTES_OFF, ALL_SOUND_OFF};
use crate::player::{Event, Notes, Player, Playhead};
use crate::program::Place;

/// Written by the audio thread, and only while a window is open.
pub struct Monitor {
    /// Raised when there is something new to show, and lowered by the window.
    pub needs_repaint: AtomicBool,
    /// Raised when the keys say other phrases than they did, and lowered by the CLAP wrapper.
    pub has_new_key_names: AtomicBool,
    /// A count, since a window may open before the last has quite gone.
    pub windows: AtomicUsize,
    playhead: Pair,
    next_syllable: Pair,
    /// NaN while the song is not running.
    song_beat: AtomicF64,
    peak: AtomicF32,
    /// A bit for each channel. Kept while no window is open too, since one may open in the middle of a note.
    keys_down: [AtomicU16; 128],
}

impl Monitor {
    pub fn new() -> Self {
        Self {
            needs_repaint: AtomicBool::new(false),
            has_new_key_names: AtomicBool::new(false),
            windows: AtomicUsize::new(0),
            playhead: Pair::new(),
            next_syllable: Pair::new(),
            song_beat: AtomicF64::new(f64::NAN),
            peak: AtomicF32::new(0.0),
            keys_down: [const { AtomicU16::new(0) }; 128],
        }
    }

    pub fn write(&self, player: &Player, has_new_notes: bool, left: &[f32], right: &[f32]) {
        if self.windows.load(Relaxed) == 0 {
            return;
        }
        let playhead = player.playhead().map(|at| (at.line as u32, (at.place.0 as f32).to_bits()));
        let next_syllable = player.next_syllable().map(|(line, syllable)| (line as u32, syllable as u32));
        let moved = self.playhead.replace(playhead) | self.next_syllable.replace(next_syllable);
        // A page that shows the beat keeps itself awake while the song runs.
        let beat = player.song_beat();
        let started = self.song_beat.swap(beat.unwrap_or(f64::NAN), Relaxed).is_nan() && beat.is_some();

        let peak = left.iter().chain(right).fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
        // Not `fetch_max`, which loops. At worst the window misses one block's peak.
        if peak > self.peak.load(Relaxed) {
            self.peak.store(peak, Relaxed);
        }
        if moved || started || has_new_notes || peak > 0.0 {
            self.needs_repaint.store(true, Relaxed);
        }
    }

    /// Follows the host's keys.
    pub fn watch(&self, event: Event, is_mpe: bool) {
        let (notes, is_down) = match event {
            Event::NoteOn { channel, key, .. } => (Notes::key(channel, key), true),
            Event::NoteOff(notes) | Event::Choke(notes) => (notes, false),
            Event::AllNotesOff => (Notes::ALL, false),
            Event::Controller { channel, number: ALL_SOUND_OFF | ALL_NOTES_OFF.., .. } => {
                (Notes::under_channel(channel, is_mpe), false)
            }
            _ => return,
        };
        let keys = notes.key.map_or(0..self.keys_down.len(), |key| usize::from(key)..usize::from(key) + 1);
        let channels = notes.channel.map_or(u16::MAX, |channel| 1 << (channel % 16));
        for key in self.keys_down.get(keys).into_iter().flatten() {
            key.store(key.load(Relaxed) & !channels | if is_down { channels } else { 0 }, Relaxed);
        }
        self.needs_repaint.store(true, Relaxed);
    }

    pub fn is_down(&self, key: u8) -> bool {
        self.keys_down.get(usize::from(key)).is_some_and(|key| key.load(Relaxed) != 0)
    }

    pub fn playhead(&self) -> Option<Playhead> {
        let (line, place) = self.playhead.get()?;
        Some(Playhead { line: line as usize, place: Place(f32::from_bits(place).into()) })
    }

    pub fn next_syllable(&self) -> Option<(usize, usize)> {
        self.next_syllable.get().map(|(line, syllable)| (line as usize, syllable as usize))
    }

    pub fn song_beat(&self) -> Option<f64> {
        Some(self.song_beat.load(Relaxed)).filter(|beat| !beat.is_nan())
    }

    pub fn take_peak(&self) -> f32 {
        self.peak.swap(0.0, Relaxed)
    }
}

/// Two numbers that are read and written as one, or nothing.
struct Pair(AtomicU64);

impl Pair {
    const NOTHING: u64 = u64::MAX;

    fn new() -> Self {
        Self(AtomicU64::new(Self::NOTHING))
    }

    /// Returns whether the value changed.
    fn replace(&self, pair: Option<(u32, u32)>) -> bool {
        let bits = pair.map_or(Self::NOTHING, |(high, low)| u64::from(high) << 32 | u64::from(low));
        self.0.swap(bits, Relaxed) != bits
    }

    fn get(&self) -> Option<(u32, u32)> {
        let bits = self.0.load(Relaxed);
        (bits != Self::NOTHING).then_some(((bits >> 32) as u32, bits as u32))
    }
}
