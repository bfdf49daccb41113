//! A playhead that sings one syllable to each note.

use super::plan::{Hurry, Next, Plan, Shape, Situation};
use super::{ReadPosition, TickContext};
use crate::phoneme::{Features, Role};
use crate::player::Timing;
use crate::player::clock::NEVER;
use crate::player::diction::diction_for;
use crate::player::lyrics::Lyric;
use crate::player::note_shape::NotePhase;
use crate::player::scheduled_note::{ScheduledNote, Task};
use crate::program::{FRAME_MS, Pace, Phrase, Place, Program, SyllableMark};

/// The longest that consonants start before their beat. It leaves room in the look-ahead for the note before.
const LONGEST_ONSET_MS: f64 = 260.0;
/// The time that a plain vowel and a diphthong take to end when a key comes up without warning.
const PLAIN_TURN_MS: f64 = 40.0;
const DIPHTHONG_TURN_MS: f64 = 110.0;
/// Frames closer than this to a syllable's edge are blended with its neighbour's.
const EDGE_MS: f64 = 0.5 * FRAME_MS as f64;

/// A syllable in a program.
struct Syllable<'a> {
    phrase: &'a Phrase,
    mark: &'a SyllableMark,
    pace: Pace,
}

impl<'a> Syllable<'a> {
    fn of(program: &'a Program, lyric: Lyric) -> Option<Self> {
        let phrase = &*program.lines.get(lyric.line)?.phrase;
        let pace = if phrase.utterance.written_pitch { Pace::Spoken(1.0) } else { Pace::Sung };
        Some(Self { phrase, mark: phrase.syllables.get(lyric.syllable)?, pace })
    }

    fn start(&self) -> Place {
        Place::start_of(self.mark.pieces.start)
    }

    fn shape(&self) -> Shape {
        let (pieces, nucleus) = (&self.phrase.pieces, self.mark.nucleus);
        let ms_at = |place| f64::from(self.phrase.ms_at(place, self.pace) - self.phrase.ms_at(self.start(), self.pace));
        let coda = (nucleus..self.mark.pieces.end).find(|&piece| pieces[piece].role == Role::Coda);
        let [vowel, coda, end] =
            [nucleus, coda.unwrap_or(self.mark.pieces.end), self.mark.pieces.end].map(Place::start_of).map(ms_at);
        let turn = if pieces[nucleus].phoneme.is(Features::DIPHTHONG) { DIPHTHONG_TURN_MS } else { PLAIN_TURN_MS };
        let spoken_vowel = self.phrase.piece_ms(nucleus, Pace::Spoken(1.0)).into();
        Shape { vowel, hold: ms_at(self.mark.hold).max(vowel).min(coda), coda, end, turn, spoken_vowel }
    }
}

/// The time that a note's first consonants would like before its beat.
pub fn lead_ms(program: &Program, lyric: Lyric, rate: f32) -> f64 {
    let syllable = Syllable::of(program, lyric).filter(|_| !lyric.resumes);
    syllable.map_or(0.0, |syllable| (syllable.shape().vowel / f64::from(rate)).min(LONGEST_ONSET_MS))
}

/// Whether a syllable is the first of its line, or follows a pause.
pub fn starts_phrase(program: &Program, lyric: Lyric) -> bool {
    Syllable::of(program, lyric).filter(|_| !lyric.resumes).is_some_and(|Syllable { phrase, mark, .. }| {
        phrase.pieces[..mark.pieces.start].last().is_none_or(|before| before.role == Role::Pause)
    })
}

fn hurry(context: &TickContext) -> Hurry {
    let settings = &context.controls.settings;
    if settings.timing == Timing::Live { Hurry::live(settings.lag.into()) } else { Hurry::STUDIO }
}

/// What a plan was made for: the release, and the next note's beat and task.
type Known = (u64, Option<(u64, Task)>);

#[derive(Clone, Debug)]
pub struct Song {
    lyric: Lyric,
    /// The playhead, in the syllable's own milliseconds.
    position: f64,
    /// When the vowel starts, in milliseconds of the output.
    landing: f64,
    plan: Option<(Plan, Known)>,
    /// Where the syllable's last consonants start.
    coda: f64,
    /// The positions that may be read. They stop short of an edge whose neighbour is not sung.
    readable: (f64, f64),
    revised: bool,
    /// The note began from silence.
    is_detached: bool,
}

impl Song {
    pub fn new(lyric: Lyric, note: &ScheduledNote, context: &TickContext) -> Option<Self> {
        let onset_ms = hurry(context).of(lead_ms(context.program, lyric, context.controls.settings.rate));
        let landing = context.clock.ms(note.beat).max(context.clock.ms(context.now) + onset_ms);
        let position = if lyric.resumes { Syllable::of(context.program, lyric)?.shape().hold } else { 0.0 };
        Some(Self {
            lyric,
            position,
            landing,
            plan: None,
            coda: 0.0,
            readable: (EDGE_MS, f64::INFINITY),
            revised: false,
            is_detached: true,
        })
    }

    pub fn revise(&mut self) {
        (self.revised, self.plan) = (true, None);
    }

    pub fn step<'a>(
        &mut self,
        note: &ScheduledNote,
        next: Option<&ScheduledNote>,
        context: &TickContext<'a>,
    ) -> Option<ReadPosition<'a>> {
        let (now, until) = (context.clock.ms(context.now), context.clock.ms(context.now + context.clock.tick as u64));
        if context.now < note.inhales_until {
            let Syllable { phrase, mark, pace } = Syllable::of(context.program, self.lyric)?;
            let share = context.now.saturating_sub(note.start) as f32 / (note.inhales_until - note.start) as f32;
            return Some(ReadPosition {
                inhale: Some(share),
                ..ReadPosition::at(self.lyric.line, phrase, mark.hold, pace)
            });
        }
        let plan = self.plan(note, next, context)?;
        let (took_next, mut jumped) = (now >= plan.end, false);
        self.position = if took_next {
            let (landing, next) = plan.next_landing.zip(next)?;
            jumped = self.move_on(next.lyric()?, landing, context.program);
            self.plan(next, None, context)?.position_at(until)
        } else {
            plan.position_at(until)
        };

        let syllable = Syllable::of(context.program, self.lyric)?;
        let read_ms = self.position.max(self.readable.0).min(self.readable.1);
        let Syllable { phrase, pace, .. } = syllable;
        let position = ReadPosition::at(self.lyric.line, phrase, phrase.advance(syllable.start(), read_ms, pace), pace);
        let held_ms = (now - self.landing).max(0.0) as f32;
        let release = self.plan.as_ref().map_or(0.0, |(plan, _)| plan.release_at(now));
        let phase = NotePhase { held_ms, is_detached: self.is_detached, is_slurred: self.lyric.resumes, release };
        Some(ReadPosition { jumped, took_next, held_ms: Some(held_ms), phase: Some(phase), ..position })
    }

    /// Goes on to the next note with no rest. Returns whether its frames lie elsewhere.
    fn move_on(&mut self, next: Lyric, landing: f64, program: &Program) -> bool {
        let jumped = !self.is_resumed_by(next) && !self.runs_into(next, program);
        if !self.is_resumed_by(next) {
            let resumed = Syllable::of(program, next).filter(|_| next.resumes);
            self.position = resumed.map_or(0.0, |syllable| syllable.shape().hold);
            self.readable.0 = if jumped { EDGE_MS } else { 0.0 };
        }
        (self.lyric, self.landing, self.plan, self.is_detached) = (next, landing, None, false);
        jumped
    }

    fn is_resumed_by(&self, next: Lyric) -> bool {
        next.resumes && next.shares_syllable_with(self.lyric) && (self.lyric.goes_on || self.position < self.coda)
    }

    /// Whether the next syllable's frames follow straight on from this one's.
    fn runs_into(&self, next: Lyric, program: &Program) -> bool {
        let both = Syllable::of(program, self.lyric).zip(Syllable::of(program, next));
        let adjoin = both.is_some_and(|(this, next)| this.mark.pieces.end == next.mark.pieces.start);
        adjoin && next.line == self.lyric.line && !next.resumes
    }

    /// The plan, made again if something has been learned since the last.
    fn plan(&mut self, note: &ScheduledNote, next: Option<&ScheduledNote>, context: &TickContext) -> Option<&Plan> {
        let known = (note.release, next.map(|next| (next.beat, next.task)));
        if self.plan.as_ref().is_none_or(|(_, made_for)| *made_for != known) {
            let situation = self.situation(note, next, context)?;
            let plan = Plan::new(&situation);
            let joined = next.and_then(ScheduledNote::lyric).filter(|_| plan.next_landing.is_some());
            let margin_ms =
                if joined.is_some_and(|next| self.runs_into(next, context.program)) { 0.0 } else { EDGE_MS };
            self.readable.1 = (situation.shape.end - margin_ms).max(0.0);
            self.plan = Some((plan, known));
        }
        self.plan.as_ref().map(|(plan, _)| plan)
    }

    fn situation(
        &mut self,
        note: &ScheduledNote,
        next: Option<&ScheduledNote>,
        context: &TickContext,
    ) -> Option<Situation> {
        let (clock, rate) = (context.clock, context.controls.settings.rate);
        let syllable = Syllable::of(context.program, self.lyric)?;
        let (shape, now) = (syllable.shape(), clock.ms(context.now));
        self.coda = shape.coda;
        if std::mem::take(&mut self.revised) {
            self.position = if now < self.landing { self.position.min(shape.vowel) } else { shape.hold };
        }
        let release = match note.release {
            _ if syllable.phrase.utterance.written_pitch => self.landing + shape.coda - shape.vowel,
            NEVER => f64::INFINITY,
            release => clock.ms(release),
        };
        let next = next.and_then(|next| {
            let (beat, lyric) = (clock.ms(next.beat), next.lyric()?);
            Some(Next { beat, onset: lead_ms(context.program, lyric, rate), resumes: self.is_resumed_by(lyric) })
        });
        Some(Situation {
            now,
            position: self.position,
            shape,
            beat: clock.ms(note.beat),
            landing: self.landing,
            release,
            goes_on: self.lyric.goes_on || next.is_some_and(|next| next.resumes),
            next,
            rate: rate.into(),
            hurry: hurry(context),
            diction: diction_for(syllable.phrase, syllable.pace, &context.controls.settings).into(),
        })
    }
}
