//! Playheads: how a note moves through a phrase, one tick at a time.

mod plan;
mod scrub;
mod song;
mod speech;

use super::clock::Clock;
use super::controls::ControlState;
use super::note_shape::NotePhase;
use super::scheduled_note::{ScheduledNote, Task};
use super::side_chain::SideChain;
use crate::phoneme::Role;
use crate::program::{Frame, Pace, Phrase, Place, Program};
use scrub::Scrub;
use song::Song;
pub use song::{lead_ms, starts_phrase};
use speech::Speech;

/// All that a voice is told for one tick.
pub struct TickContext<'a> {
    /// The start of the tick.
    pub now: u64,
    pub clock: &'a Clock,
    pub program: &'a Program,
    pub controls: &'a ControlState,
    pub side_chain: &'a SideChain,
}

impl<'a> TickContext<'a> {
    fn phrase(&self, line: usize) -> Option<&'a Phrase> {
        self.program.lines.get(line).map(|line| &*line.phrase)
    }

    /// The selected line, or the last one if the script is shorter.
    fn chosen_line(&self) -> usize {
        self.controls.line.min(self.program.len().saturating_sub(1))
    }
}

/// Where a playhead is at the end of a tick.
pub struct ReadPosition<'a> {
    pub line: usize,
    pub phrase: &'a Phrase,
    pub place: Place,
    pub pace: Pace,
    /// It did not get here by way of the frames between.
    pub jumped: bool,
    /// The next note has taken over.
    pub took_next: bool,
    /// For how long the note has been held, if it is of a kind that has vibrato.
    pub held_ms: Option<f32>,
    /// For a sung note.
    pub phase: Option<NotePhase>,
    /// How far it is through the breath before a note, from 0 to 1.
    pub inhale: Option<f32>,
}

impl<'a> ReadPosition<'a> {
    /// A playhead that has come straight on, with no note held.
    fn at(line: usize, phrase: &'a Phrase, place: Place, pace: Pace) -> Self {
        Self { line, phrase, place, pace, jumped: false, took_next: false, held_ms: None, phase: None, inhale: None }
    }

    #[inline(always)]
    pub fn frame(&self) -> Frame {
        self.phrase.frame_at(self.place, self.pace)
    }
}

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a box would be allocated on the audio thread")]
pub enum Playback {
    Speech(Speech),
    Song(Song),
    Scrub(Scrub),
}

impl Playback {
    /// Starts a note from silence, unless it has nothing to say.
    pub fn begin(note: &ScheduledNote, context: &TickContext) -> Option<Self> {
        Some(match note.task {
            // The phrase that it was to carry on is over.
            Task::SayChosen if note.returns => return None,
            Task::SayChosen => Self::Speech(Speech::new(context.chosen_line())),
            Task::Say(line) | Task::Preview(line) => Self::Speech(Speech::new(line)),
            Task::Sing(lyric) => Self::Song(Song::new(lyric, note, context)?),
            Task::Scrub => Self::Scrub(Scrub::new(context)),
        })
    }

    /// Whether this playback decides when the next note starts, so that the two can be legato.
    pub fn leads_into(&self, next: &ScheduledNote) -> bool {
        matches!((self, next.task), (Self::Song(_), Task::Sing(_)) | (Self::Scrub(_), Task::Scrub))
            || matches!(self, Self::Speech(_)) && next.task == Task::SayChosen && next.returns
    }

    /// Moves on by one tick. `None` is the end of the note.
    #[inline(always)]
    pub fn step<'a>(
        &mut self,
        note: &ScheduledNote,
        next: Option<&ScheduledNote>,
        context: &TickContext<'a>,
    ) -> Option<ReadPosition<'a>> {
        let next = next.filter(|next| self.leads_into(next));
        match self {
            Self::Speech(speech) => speech.step(note, next, context),
            Self::Song(song) => song.step(note, next, context),
            Self::Scrub(scrub) => scrub.step(note, next, context),
        }
    }

    /// Tells the playback that its line has been edited.
    pub fn revise(&mut self) {
        if let Self::Song(song) = self {
            song.revise();
        }
    }
}

/// The end of a phrase's last sound, before any closing pause.
fn end_of_sound(phrase: &Phrase) -> Place {
    Place::start_of(phrase.pieces.iter().rposition(|piece| piece.role != Role::Pause).map_or(0, |last| last + 1))
}
