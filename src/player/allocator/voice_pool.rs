//! The voices' notes, as the allocator changes them.

use crate::player::clock::Clock;
use crate::player::humanize::mixed;
use crate::player::lyrics::Lyric;
use crate::player::playback::lead_ms;
use crate::player::scheduled_note::{ScheduledNote, Task};
use crate::player::voice::Voice;
use crate::program::Program;

/// What the allocator works on.
pub struct VoicePool<'a> {
    pub now: u64,
    /// The earliest time at which a note may start to sound.
    pub earliest_start: u64,
    pub program: &'a Program,
    pub voices: &'a mut [Voice],
}

impl VoicePool<'_> {
    /// Gives a note its syllable, and the time for that one's first consonants.
    pub(super) fn set_lyric(&self, note: &mut ScheduledNote, lyric: Lyric, clock: &Clock, rate: f32) {
        let lead = clock.samples(lead_ms(self.program, lyric, rate));
        note.seed = [lyric.line, lyric.syllable, lyric.note.unwrap_or(usize::MAX), note.key.into()]
            .into_iter()
            .fold(lyric.repeats, |seed, part| mixed(seed, part as u32));
        note.inhales_until = 0;
        (note.task, note.start) =
            (Task::Sing(lyric), note.beat.saturating_sub(lead).max(self.now).max(self.earliest_start));
    }

    /// Tells the notes of a chord how many they are.
    pub(super) fn count_chord(&mut self, chord_at: u64) {
        let is_member = |note: &&mut ScheduledNote| note.chord_at == chord_at;
        let count = self.voices.iter_mut().filter_map(Voice::last_note).filter(is_member).count();
        self.voices
            .iter_mut()
            .filter_map(Voice::last_note)
            .filter(is_member)
            .for_each(|note| note.chord_notes = count as u8);
    }

    /// Gives another syllable to the notes of a chord that have not begun.
    pub(super) fn change_lyric(&mut self, chord_at: u64, lyric: Lyric, clock: &Clock, rate: f32) {
        let times = VoicePool { voices: &mut [], ..*self };
        let is_other = |old: Lyric| !old.shares_syllable_with(lyric) || old.note != lyric.note;
        for voice in self.voices.iter_mut() {
            voice.change_notes(chord_at, |note| {
                if note.lyric().is_some_and(is_other) {
                    times.set_lyric(note, lyric, clock, rate);
                }
            });
        }
    }
}
