//! What the plugin and its window ask of a player, beyond its public methods.

use std::sync::Arc;

use super::{PREVIEW, Player};
use crate::player::clock::NEVER;
use crate::player::scheduled_note::{ScheduledNote, Task};
use crate::player::voice::Voice;
use crate::player::{Event, Mode, Notes, Playhead, SongMemory};
use crate::program::Program;

impl Player {
    /// Whether a note can still be heard or changed.
    pub(crate) fn has_note(&self, note: Notes) -> bool {
        self.allocator.has_note(note, |voice| self.voices[voice].due() != NEVER)
    }

    /// Where the newest sounding note is in the program.
    pub(crate) fn playhead(&self) -> Option<Playhead> {
        let voices = if self.auditioning { &self.voices[..PREVIEW] } else { &self.voices[..] };
        voices.iter().filter_map(Voice::playhead).max_by_key(|&(beat, _)| beat).map(|(_, playhead)| playhead)
    }

    /// In sing mode, the indices of the line and the syllable that the next note takes.
    pub(crate) fn next_syllable(&self) -> Option<(usize, usize)> {
        let lyric =
            (self.given.mode == Mode::Sing).then(|| self.allocator.lyrics.upcoming(self.now, &self.program))??;
        Some((lyric.line, lyric.syllable))
    }

    /// Makes a syllable the next to be sung.
    pub(crate) fn cue_syllable(&mut self, line: usize, syllable: usize) {
        self.allocator.lyrics.cue(line, syllable, self.now, &self.program);
    }

    /// The remembered notes, and a number that rises whenever they change.
    pub(crate) fn memory(&self) -> (&SongMemory, u64) {
        self.allocator.lyrics.memory()
    }

    /// The place in the song that is being heard, while it runs.
    pub(crate) fn song_beat(&self) -> Option<f64> {
        self.allocator.lyrics.heard_beat(self.now, self.allocator.latency())
    }

    /// The pitch of each voice that notes use, as a MIDI key, while it is voiced.
    pub(crate) fn keys(&self) -> impl Iterator<Item = Option<f32>> {
        self.voices[..PREVIEW].iter().map(Voice::key)
    }

    /// Says a line once at the voice's own key, in any mode and with no latency.
    pub(crate) fn preview(&mut self, line: usize) {
        self.preview_on(line, self.program.key_or(line, self.allocator.settings().own_key));
    }

    fn preview_on(&mut self, line: usize, key: u8) {
        self.stop_preview();
        self.voices[PREVIEW].schedule(ScheduledNote::new(Task::Preview(line), key, Event::PLAIN_VELOCITY, self.now));
        self.auditioning = false;
    }

    /// Previews the first line of another program, and gives back the last such program.
    #[must_use = "dropping the old program may free memory"]
    pub(crate) fn audition(&mut self, program: Arc<Program>) -> Option<Arc<Program>> {
        self.preview_on(0, self.allocator.settings().own_key);
        self.auditioning = true;
        self.audition.replace(program)
    }

    pub(crate) fn stop_preview(&mut self) {
        self.voices[PREVIEW].abandon(&self.clock, &self.side_chain, &mut self.bus);
        self.queue_is_stale = true;
    }
}
