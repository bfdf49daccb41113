//! Keys and the pedal coming up.

use super::{Conductor, DOUBT_MS, Stage};
use crate::player::cue::{Cue, Task};
use crate::player::humanize::mixed;
use crate::player::seats::{Hold, Seat};
use crate::player::{MAX_VOICES, Mode, Notes};

/// With no latency, a voice waits this long before it returns to a held key, in case that is let go too.
const RETURN_DELAY_MS: f64 = 25.0;
/// A sung note that starts this long before another ends goes to the same voice, if there is still time to move it.
const OVERLAP_MS: f64 = 80.0;

impl Conductor {
    pub(super) fn lift(&mut self, notes: Notes, stage: &mut Stage) {
        self.keys.lift(notes, stage.now);
        self.tell_lyrics_of_release(notes, stage);
        let latest = stage.now + self.latency() + self.clock.samples(DOUBT_MS);
        for (seat, voice) in self.seats.iter_mut().zip(stage.voices.iter_mut()) {
            let own = Notes { id: seat.id, ..Notes::key(seat.channel, seat.key) };
            if seat.hold != Hold::Down || !seat.is_among(notes) || self.keys.is_surely_down(own) {
                continue;
            }
            match voice.last_cue() {
                Some(cue) if self.keys.has(own) => cue.release = latest,
                _ => seat.hold = Hold::Pedal,
            }
        }
        self.release_unsustained(stage);
    }

    /// Lets go of the keys that have been in doubt since a time, and returns whether there were any.
    pub(super) fn lift_doubted(&mut self, time: u64, stage: &mut Stage) -> bool {
        let has_any = self.keys.doubted_by(time).is_some();
        while let Some(notes) = self.keys.doubted_by(time) {
            self.keys.remove(|stroke| notes.include(stroke.channel, stroke.key, stroke.id));
            self.lift(notes, stage);
        }
        has_any
    }

    fn tell_lyrics_of_release(&mut self, notes: Notes, stage: &mut Stage) {
        let (now, program, rate) = (stage.now, stage.program, self.settings.rate);
        let is_up = |key| !self.keys.has(Notes { key: Some(key), ..Notes::ALL });
        match notes.key {
            _ if self.settings.mode != Mode::Sing => {}
            Some(key) if is_up(key) => self.lyrics.release(key, now, program, |chord_at, lyric| {
                stage.change_lyric(chord_at, lyric, &self.clock, rate);
            }),
            Some(_) => {}
            None => self.lyrics.release_all(is_up, now),
        }
    }

    /// Releases the notes whose keys are up, unless their pedal is down.
    pub(super) fn release_unsustained(&mut self, stage: &mut Stage) {
        for voice in 0..MAX_VOICES {
            let Seat { hold, channel, .. } = self.seats[voice];
            if hold == Hold::Pedal && !self.channels.is_sustained(channel, self.settings.mpe) {
                self.release(voice, stage);
                self.adopt_overlap(voice, stage);
                self.return_to_held_key(voice, stage);
            }
        }
    }

    /// A single voice whose key was let go carries on at the last key that is still down.
    fn return_to_held_key(&mut self, voice: usize, stage: &mut Stage) {
        let (latency, settings) = (self.latency(), &self.settings);
        let delay = if latency == 0 { self.clock.samples(RETURN_DELAY_MS) } else { 0 };
        let (beat, is_single) = (stage.now + latency + delay, voice == 0 && settings.voices == 1);
        let (seat, voice) = (&mut self.seats[voice], &mut stage.voices[voice]);
        // The keys of a chord never come up quite together.
        if let Some(brief) = voice.take_back_cue(|cue| cue.returns && self.clock.ms(beat - cue.beat) <= OVERLAP_MS) {
            voice.last_cue().into_iter().for_each(|last| last.release = brief.beat - delay);
        }
        let Some((stroke, last)) = self.keys.newest().filter(|_| is_single).zip(voice.last_cue()) else { return };
        let task = match last.task {
            Task::Sing(lyric) => Task::Sing(lyric.held()),
            Task::Scrub => Task::Scrub,
            Task::SayChosen if settings.gate || settings.looping => Task::SayChosen,
            _ => return,
        };
        let seed = mixed(last.seed, stroke.key.into());
        last.release = beat;
        voice.add_cue(Cue { returns: true, seed, ..Cue::new(task, stroke.key, stroke.velocity, beat) });
        *seat = Seat { follows: true, ..Seat::of(stroke) };
    }

    fn release(&mut self, voice: usize, stage: &mut Stage) {
        (self.seats[voice].hold, self.seats[voice].released_at) = (Hold::Up, Some(stage.now));
        if let Some(cue) = stage.voices[voice].last_cue() {
            cue.release = cue.release.min(stage.now + self.latency());
        }
    }

    /// Moves to a voice that was just let go the sung note that overlapped its end, so that the two are legato.
    fn adopt_overlap(&mut self, voice: usize, stage: &mut Stage) {
        let ended = self.seats[voice];
        let since = stage.now.saturating_sub(self.clock.samples(OVERLAP_MS));
        let overlaps = |&other: &usize| {
            let seat = &self.seats[other];
            seat.hold == Hold::Down && !seat.follows && seat.pressed_at >= since && seat.chord_at > ended.chord_at
        };
        let nearest = (0..MAX_VOICES).filter(overlaps).min_by_key(|&other| self.seats[other].key.abs_diff(ended.key));
        if let Some(other) = nearest
            && let Some(cue) = stage.voices[other].take_back_cue(|cue| cue.lyric().is_some())
        {
            stage.voices[voice].add_cue(cue);
            self.seats[voice] = Seat { follows: true, ..std::mem::take(&mut self.seats[other]) };
        }
    }

    /// Sung notes keep their last consonants, since many files end with this message.
    pub(super) fn end_all(&mut self, notes: Notes, stage: &mut Stage) {
        let channels = notes.channel.map_or(0..=15, |channel| channel..=channel);
        channels.for_each(|channel| self.channels.get_mut(channel).is_sustained = false);
        self.end(notes, stage, |cue| cue.lyric().is_none());
    }

    /// Releases notes, and cuts off those that `is_cut` picks.
    pub(super) fn end(&mut self, notes: Notes, stage: &mut Stage, is_cut: fn(&Cue) -> bool) {
        self.keys.remove(|stroke| notes.include(stroke.channel, stroke.key, stroke.id));
        self.tell_lyrics_of_release(notes, stage);
        for voice in 0..MAX_VOICES {
            if self.seats[voice].is_among(notes) {
                self.release(voice, stage);
                if let Some(cue) = stage.voices[voice].last_cue().filter(|cue| is_cut(cue)) {
                    cue.stop = cue.stop.min(stage.now + self.latency());
                }
            }
        }
    }
}
