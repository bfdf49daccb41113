//! A key going down: which voice takes it, and what that says or sings.

use super::{CHORD_MS, Chord, VoiceAllocator, VoicePool};
use crate::player::clock::NEVER;
use crate::player::held_keys::Stroke;
use crate::player::humanize::mixed;
use crate::player::lyrics::Lyric;
use crate::player::playback::starts_phrase;
use crate::player::scheduled_note::{ScheduledNote, Task};
use crate::player::slots::{self, Hold, VoiceSlot};
use crate::player::{FIRST_PHRASE_KEY, Mode};

/// A sung note that starts this soon after another ends goes to the same voice.
const BREATH_MS: f64 = 250.0;
/// The shortest breath and the longest, and the time that is left for the last note's consonants before one.
const INHALE_MS: (f64, f64) = (120.0, 380.0);
const CODA_MS: f64 = 150.0;
/// After a rest this long, a singer breathes in the middle of a phrase too.
const LONG_REST_MS: f64 = 900.0;

impl VoiceAllocator {
    pub(super) fn press(&mut self, stroke: Stroke, pool: &mut VoicePool) {
        let Some(task) = self.task_for(stroke.key, pool) else { return };
        let key =
            if let Task::Say(line) = task { pool.program.key_or(line, self.settings.own_key) } else { stroke.key };
        let mut note = ScheduledNote::new(task, key, stroke.velocity, pool.now + self.latency());
        self.note_count = self.note_count.wrapping_add(1);
        note.seed = mixed(self.note_count, key.into());
        note.chord_at = self.chord.filter(|_| note.lyric().is_some()).map_or(pool.now, |chord| chord.first_at);

        let breath = pool.now.saturating_sub(self.clock.samples(BREATH_MS));
        let slots = &self.slots[..usize::from(self.settings.voices)];
        let holding = slots::holding(slots, stroke.channel, stroke.key);
        let voice = holding
            .or_else(|| note.lyric().and_then(|_| slots::nearest_released(slots, stroke.key, breath)))
            .unwrap_or_else(|| slots::least_needed(slots, |voice| pool.voices[voice].due() != NEVER));
        if holding.is_none() {
            self.keys.remove(|old| old.doubted_at.is_some() && (old.channel, old.key) == (stroke.channel, stroke.key));
        }
        self.keys.press(stroke);
        let old = self.slots[voice];
        self.slots[voice] =
            VoiceSlot { follows: old.lasted_until(breath), chord_at: note.chord_at, ..VoiceSlot::of(stroke) };

        if let Some(mut lyric) = note.lyric() {
            let last = pool.voices[voice].last_note();
            // A chord with more notes than there are voices: the voice changes its note, not its syllable.
            let is_same = |last: &&mut ScheduledNote| {
                last.chord_at == note.chord_at && last.lyric().is_some_and(|it| it.shares_syllable_with(lyric))
            };
            if old.hold == Hold::Down && last.as_ref().is_some_and(is_same) {
                return last.into_iter().for_each(|last| (last.key, last.velocity) = (key, stroke.velocity));
            }
            if lyric.note.is_none() {
                // The syllable's last consonants move to the added note, unless they have been sung already.
                let unfinished = last.filter(|last| last.release >= pool.now).and_then(|last| last.lyric());
                lyric.goes_on = unfinished.is_none_or(|last| last.goes_on);
            }
            pool.set_lyric(&mut note, lyric, &self.clock, self.settings.rate);
            self.add_breath(&mut note, lyric, old, pool);
        }
        pool.voices[voice].schedule(note);
        pool.count_chord(note.chord_at);
    }

    /// Starts a note with a breath, if it begins a phrase and there is time for one since the voice's last note.
    fn add_breath(&self, note: &mut ScheduledNote, lyric: Lyric, last: VoiceSlot, pool: &VoicePool) {
        if self.settings.inhale == 0.0 || last.hold != Hold::Up {
            return;
        }
        let ended = last.released_at.map(|at| at + self.latency());
        let is_long_rest = ended.is_none_or(|ended| self.clock.ms(note.beat.saturating_sub(ended)) >= LONG_REST_MS);
        let free = ended.map_or(0, |ended| ended + self.clock.samples(CODA_MS));
        let start =
            note.start.saturating_sub(self.clock.samples(INHALE_MS.1)).max(free).max(pool.now).max(pool.earliest_start);
        let has_room = self.clock.ms(note.start.saturating_sub(start)) >= INHALE_MS.0;
        if has_room && (is_long_rest || starts_phrase(pool.program, lyric)) {
            (note.start, note.inhales_until) = (start, note.start);
        }
    }

    /// What a key does. Taking a syllable moves the lyrics on.
    fn task_for(&mut self, key: u8, pool: &VoicePool) -> Option<Task> {
        match self.settings.mode {
            Mode::Speak => Some(Task::SayChosen),
            Mode::Scrub => Some(Task::Scrub),
            Mode::Keys => {
                let line = usize::from(key.checked_sub(FIRST_PHRASE_KEY)?);
                (line < pool.program.len()).then_some(Task::Say(line))
            }
            Mode::Sing => {
                let is_open = |chord: &Chord| {
                    self.clock.ms(pool.now - chord.last_at) <= CHORD_MS && self.keys.has_one_from(chord.first_at)
                };
                let (first_at, lyric) = match self.chord.filter(is_open).filter(|_| self.lyrics.admits_to_chord(key)) {
                    Some(chord) => {
                        self.lyrics.join_chord(key, pool.now);
                        (chord.first_at, chord.lyric)
                    }
                    None => (pool.now, self.lyrics.press(key, pool.now, pool.program)?),
                };
                self.chord = Some(Chord { first_at, last_at: pool.now, lyric });
                Some(Task::Sing(lyric))
            }
        }
    }
}
