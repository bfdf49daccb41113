//! Keys and the pedal coming up.

use super::{DOUBT_MS, VoiceAllocator, VoicePool};
use crate::player::humanize::mixed;
use crate::player::scheduled_note::{ScheduledNote, Task};
use crate::player::slots::{Hold, VoiceSlot};
use crate::player::{MAX_VOICES, Mode, Notes};

/// With no latency, a voice waits this long before it returns to a held key, in case that is let go too.
const RETURN_DELAY_MS: f64 = 25.0;
/// A sung note that starts this long before another ends goes to the same voice, if there is still time to move it.
const OVERLAP_MS: f64 = 80.0;

impl VoiceAllocator {
    pub(super) fn lift(&mut self, notes: Notes, pool: &mut VoicePool) {
        self.keys.lift(notes, pool.now);
        self.tell_lyrics_of_release(notes, pool);
        let latest = pool.now + self.latency() + self.clock.samples(DOUBT_MS);
        for (slot, voice) in self.slots.iter_mut().zip(pool.voices.iter_mut()) {
            let own = Notes { id: slot.id, ..Notes::key(slot.channel, slot.key) };
            if slot.hold != Hold::Down || !slot.is_among(notes) || self.keys.is_surely_down(own) {
                continue;
            }
            match voice.last_note() {
                Some(note) if self.keys.has(own) => note.release = latest,
                _ => slot.hold = Hold::Pedal,
            }
        }
        self.release_unsustained(pool);
    }

    /// Lets go of the keys that have been in doubt since a time, and returns whether there were any.
    pub(super) fn lift_doubted(&mut self, time: u64, pool: &mut VoicePool) -> bool {
        let has_any = self.keys.doubted_by(time).is_some();
        while let Some(notes) = self.keys.doubted_by(time) {
            self.keys.remove(|stroke| notes.include(stroke.channel, stroke.key, stroke.id));
            self.lift(notes, pool);
        }
        has_any
    }

    fn tell_lyrics_of_release(&mut self, notes: Notes, pool: &mut VoicePool) {
        let (now, program, rate) = (pool.now, pool.program, self.settings.rate);
        let is_up = |key| !self.keys.has(Notes { key: Some(key), ..Notes::ALL });
        match notes.key {
            _ if self.settings.mode != Mode::Sing => {}
            Some(key) if is_up(key) => self.lyrics.release(key, now, program, |chord_at, lyric| {
                pool.change_lyric(chord_at, lyric, &self.clock, rate);
            }),
            Some(_) => {}
            None => self.lyrics.release_all(is_up, now),
        }
    }

    /// Releases the notes whose keys are up, unless their pedal is down.
    pub(super) fn release_unsustained(&mut self, pool: &mut VoicePool) {
        for voice in 0..MAX_VOICES {
            let VoiceSlot { hold, channel, .. } = self.slots[voice];
            if hold == Hold::Pedal && !self.channels.is_sustained(channel, self.settings.mpe) {
                self.release(voice, pool);
                self.adopt_overlap(voice, pool);
                self.return_to_held_key(voice, pool);
            }
        }
    }

    /// A single voice whose key was let go carries on at the last key that is still down.
    fn return_to_held_key(&mut self, voice: usize, pool: &mut VoicePool) {
        let (latency, settings) = (self.latency(), &self.settings);
        let delay = if latency == 0 { self.clock.samples(RETURN_DELAY_MS) } else { 0 };
        let (beat, is_single) = (pool.now + latency + delay, voice == 0 && settings.voices == 1);
        let (slot, voice) = (&mut self.slots[voice], &mut pool.voices[voice]);
        // The keys of a chord never come up quite together.
        if let Some(brief) = voice.take_back_note(|note| note.returns && self.clock.ms(beat - note.beat) <= OVERLAP_MS)
        {
            voice.last_note().into_iter().for_each(|last| last.release = brief.beat - delay);
        }
        let Some((stroke, last)) = self.keys.newest().filter(|_| is_single).zip(voice.last_note()) else { return };
        let task = match last.task {
            Task::Sing(lyric) => Task::Sing(lyric.held()),
            Task::Scrub => Task::Scrub,
            Task::SayChosen if settings.gate || settings.looping => Task::SayChosen,
            _ => return,
        };
        let seed = mixed(last.seed, stroke.key.into());
        last.release = beat;
        voice.schedule(ScheduledNote {
            returns: true,
            seed,
            ..ScheduledNote::new(task, stroke.key, stroke.velocity, beat)
        });
        *slot = VoiceSlot { follows: true, ..VoiceSlot::of(stroke) };
    }

    fn release(&mut self, voice: usize, pool: &mut VoicePool) {
        (self.slots[voice].hold, self.slots[voice].released_at) = (Hold::Up, Some(pool.now));
        if let Some(note) = pool.voices[voice].last_note() {
            note.release = note.release.min(pool.now + self.latency());
        }
    }

    /// Moves to a voice that was just let go the sung note that overlapped its end, so that the two are legato.
    fn adopt_overlap(&mut self, voice: usize, pool: &mut VoicePool) {
        let ended = self.slots[voice];
        let since = pool.now.saturating_sub(self.clock.samples(OVERLAP_MS));
        let overlaps = |&other: &usize| {
            let slot = &self.slots[other];
            slot.hold == Hold::Down && !slot.follows && slot.pressed_at >= since && slot.chord_at > ended.chord_at
        };
        let nearest = (0..MAX_VOICES).filter(overlaps).min_by_key(|&other| self.slots[other].key.abs_diff(ended.key));
        if let Some(other) = nearest
            && let Some(note) = pool.voices[other].take_back_note(|note| note.lyric().is_some())
        {
            pool.voices[voice].schedule(note);
            self.slots[voice] = VoiceSlot { follows: true, ..std::mem::take(&mut self.slots[other]) };
        }
    }

    /// Sung notes keep their last consonants, since many files end with this message.
    pub(super) fn end_all(&mut self, notes: Notes, pool: &mut VoicePool) {
        let channels = notes.channel.map_or(0..=15, |channel| channel..=channel);
        channels.for_each(|channel| self.channels.get_mut(channel).is_sustained = false);
        self.end(notes, pool, |note| note.lyric().is_none());
    }

    /// Releases notes, and cuts off those that `is_cut` picks.
    pub(super) fn end(&mut self, notes: Notes, pool: &mut VoicePool, is_cut: fn(&ScheduledNote) -> bool) {
        self.keys.remove(|stroke| notes.include(stroke.channel, stroke.key, stroke.id));
        self.tell_lyrics_of_release(notes, pool);
        for voice in 0..MAX_VOICES {
            if self.slots[voice].is_among(notes) {
                self.release(voice, pool);
                if let Some(note) = pool.voices[voice].last_note().filter(|note| is_cut(note)) {
                    note.stop = note.stop.min(pool.now + self.latency());
                }
            }
        }
    }
}
