//! One voice: it takes its notes in order, and renders a tick at a time on a grid that starts with its note.

use std::collections::VecDeque;

use super::bus::Bus;
use super::choir::Choir;
use super::clock::{Clock, NEVER};
use super::fader::FrameFader;
use super::glide::Glide;
use super::leveller::Leveller;
use super::note_shape::breath_level;
use super::playback::{Playback, ReadPosition, TickContext};
use super::scheduled_note::ScheduledNote;
use super::side_chain::SideChain;
use super::sound::Sound;
use super::tone::{Tone, Touch};
use super::{Playhead, Timing, melody_key};
use crate::phoneme::Role;
use crate::program::{Pace, Synthesizer, Track};

/// More notes than can be told apart in the studio look-ahead. Beyond it, a new one replaces the last.
const MOST_WAITING_NOTES: usize = 64;
/// By this time a sung vowel has landed on its beat.
const SETTLED_MS: f32 = 30.0;

pub struct Voice {
    /// Which of the controls' expressions is this voice's. The one that previews has none.
    index: usize,
    waiting: VecDeque<ScheduledNote>,
    current: Option<(ScheduledNote, Playback)>,
    /// The start of the next tick, or [`NEVER`] while the voice is silent.
    next_tick: u64,
    /// The time of the last step.
    now: u64,
    touch: Touch,
    is_inhaling: bool,
    /// The sound changes slowly enough for ticks twice as long, which halve the work of the controls.
    is_steady: bool,
    glide: Glide,
    fader: FrameFader,
    leveller: Leveller,
    sound: Sound,
    choir: Choir,
    playhead: Option<Playhead>,
}

impl Voice {
    pub fn new(clock: &Clock, index: usize) -> Self {
        Self {
            index,
            waiting: VecDeque::with_capacity(MOST_WAITING_NOTES),
            current: None,
            next_tick: NEVER,
            now: 0,
            touch: Touch::default(),
            is_inhaling: false,
            is_steady: false,
            glide: Glide::default(),
            fader: FrameFader::default(),
            leveller: Leveller::default(),
            sound: Sound::default(),
            choir: Choir::new(clock, index),
            playhead: None,
        }
    }

    pub fn reset(&mut self) {
        self.waiting.clear();
        self.choir.silence();
        (self.current, self.playhead, self.next_tick, self.now) = (None, None, NEVER, 0);
    }

    /// Fades out quickly, and forgets the notes that wait.
    pub fn abandon(&mut self, clock: &Clock, side_chain: &SideChain, bus: &mut Bus) {
        self.cut(clock, side_chain, bus);
        self.waiting.clear();
    }

    pub fn schedule(&mut self, note: ScheduledNote) {
        let is_hidden = |last: &ScheduledNote| last.lyric().is_none() && last.beat == note.beat;
        if self.waiting.len() == MOST_WAITING_NOTES || self.waiting.back().is_some_and(is_hidden) {
            self.waiting.pop_back();
        }
        self.waiting.push_back(note);
    }

    /// The newest note, unless it is over.
    pub fn last_note(&mut self) -> Option<&mut ScheduledNote> {
        self.waiting.back_mut().or(self.current.as_mut().map(|(note, _)| note))
    }

    /// Removes the newest note, if it has not begun and is of the wanted kind.
    pub fn take_back_note(&mut self, is_wanted: impl FnOnce(&ScheduledNote) -> bool) -> Option<ScheduledNote> {
        self.waiting.pop_back_if(|note| is_wanted(note))
    }

    /// Changes the notes of a chord that have not begun.
    pub fn change_notes(&mut self, chord_at: u64, change: impl Fn(&mut ScheduledNote)) {
        self.waiting.iter_mut().filter(|note| note.chord_at == chord_at).for_each(change);
    }

    /// The pitch that is sounding, as a MIDI key, with the first singer's vibrato.
    pub fn key(&self) -> Option<f32> {
        self.current
            .as_ref()
            .filter(|_| self.sound.frame[Track::Voicing] > 0.0 && !self.is_inhaling)
            .map(|_| self.choir.key())
    }

    /// The beat of the note that is sounding, and where it has got to.
    pub fn playhead(&self) -> Option<(u64, Playhead)> {
        self.current.as_ref().map(|(note, _)| note.beat).zip(self.playhead)
    }

    /// Carries on in a line that has been edited.
    pub fn revise(&mut self) {
        if let Some((_, playback)) = &mut self.current {
            playback.revise();
            self.fader.jump();
        }
    }

    /// The time of the next step, or [`NEVER`] if there is nothing to do.
    pub fn due(&self) -> u64 {
        self.next_start().min(self.next_tick)
    }

    /// Does what is due: starts a note, or renders a tick, or both.
    #[inline(always)]
    pub fn step(&mut self, context: &TickContext, bus: &mut Bus) {
        self.now = context.now;
        let starting = self.next_start() <= context.now;
        if starting {
            self.cut(context.clock, context.side_chain, bus);
            self.current = self.waiting.pop_front().and_then(|note| Some((note, Playback::begin(&note, context)?)));
            (self.fader, self.leveller) = Default::default();
        }
        if self.current.as_ref().is_some_and(|(note, _)| note.stop <= context.now) {
            return self.cut(context.clock, context.side_chain, bus);
        }

        let is_next_far = |next: &ScheduledNote| next.start > context.now + 4 * context.clock.tick as u64;
        let is_steady = match self.current {
            Some((_, Playback::Speech(_))) => self.is_steady,
            Some(_) => self.is_steady && self.waiting.front().is_none_or(is_next_far),
            None => false,
        };
        let clock = if is_steady && !starting { context.clock.doubled() } else { *context.clock };
        let (own_clock, context) = (context.clock, &TickContext { clock: &clock, ..*context });

        let next = self.waiting.front();
        match self.current.as_mut().and_then(|(note, playback)| playback.step(note, next, context)) {
            Some(position) => {
                if position.phrase.synthesizer != self.sound.synthesizer {
                    // One synthesizer's frames cannot be blended with the other's, so the sounds cross-fade.
                    self.choir.cut(&self.sound, context.now, own_clock, context.side_chain, bus);
                    (self.fader, self.leveller) = Default::default();
                    self.sound.synthesizer = position.phrase.synthesizer;
                }
                self.follow(&position, starting, context);
            }
            None if self.fader.is_shut() && self.choir.is_silent() => {
                self.choir.silence();
                (self.current, self.next_tick) = (None, NEVER);
                return;
            }
            None => {
                self.current = None;
                self.sound.seconds += 0.001 * context.clock.tick_ms;
                (self.sound.frame, self.sound.tones_hz) = (self.fader.close(context.clock.tick_ms), [0.0; 2]);
            }
        }
        self.choir.sing(&self.sound, context, bus);
        self.next_tick = context.now + context.clock.tick as u64;
    }

    /// When a note starts afresh, cutting off whatever sounds.
    fn next_start(&self) -> u64 {
        let is_fresh =
            |next: &&ScheduledNote| self.current.as_ref().is_none_or(|(_, playback)| !playback.leads_into(next));
        self.waiting.front().filter(is_fresh).map_or(NEVER, |next| next.start.max(self.now))
    }

    fn cut(&mut self, clock: &Clock, side_chain: &SideChain, bus: &mut Bus) {
        if self.next_tick != NEVER {
            self.choir.cut(&self.sound, self.next_tick, clock, side_chain, bus);
        }
        (self.current, self.playhead, self.next_tick) = (None, None, NEVER);
    }

    /// Works out the sound of a tick from where the playhead has got to.
    #[inline(always)]
    fn follow(&mut self, position: &ReadPosition, starting: bool, context: &TickContext) {
        let Some((note, _)) = &mut self.current else { return };
        let (settings, tick_ms) = (&context.controls.settings, context.clock.tick_ms);
        if position.took_next {
            *note = self.waiting.pop_front().unwrap_or(*note);
        }
        if starting || position.took_next {
            self.touch = Touch::new(note.velocity, settings.dynamics);
        }
        if position.jumped {
            self.fader.jump();
        }

        let piece = position.phrase.piece_at(position.place);
        self.is_steady = is_steady(position);
        let expression = context.controls.expressions.get(self.index).copied().unwrap_or_default();
        let wanted = Tone::wanted(context, &expression, self.touch, position, note);
        let offset = piece.filter(|_| position.pace == Pace::Sung && settings.offsets);
        let key =
            f32::from(note.key) + offset.map_or(0.0, |piece| piece.sung_offset_semitones) * (1.0 - settings.melody);
        let sound = &mut self.sound;
        // The note starts afresh after its breath.
        let has_inhaled =
            std::mem::replace(&mut self.is_inhaling, position.inhale.is_some()) && position.inhale.is_none();
        if has_inhaled {
            (self.fader, self.leveller) = Default::default();
        }
        if starting || has_inhaled {
            (sound.tone, self.glide) = (wanted, Glide::at(key));
        }
        sound.tone.follow(&wanted, context);
        sound.frame = position.frame();
        sound.tone.balance(&mut sound.frame, sound.synthesizer);
        if let Some(share) = position.inhale {
            sound.tone.breath = 1.0;
            for source in [Track::Voicing, Track::VoiceBar, Track::Aspiration, Track::Frication] {
                sound.frame[source] *= breath_level(share, settings.inhale);
            }
        }
        self.fader.open(&mut sound.frame, tick_ms);
        (sound.seed, sound.seconds) = (
            note.seed,
            (0.001 * context.now.wrapping_sub(note.beat).cast_signed() as f64 * context.clock.ms(1)) as f32,
        );
        let is_live_note = position.phase.is_some() && settings.timing == Timing::Live;
        self.fader.linger(if is_live_note { settings.shape } else { 0.0 });
        sound.tones_hz = piece.map_or([0.0; 2], |piece| piece.tones_hz);
        sound.singing = position.held_ms.or(position.inhale).is_some() || position.phrase.utterance.written_pitch;

        let glided_key = self.glide.step(key, settings.glide, tick_ms);
        sound.key = melody_key(position.phrase, glided_key, sound.frame[Track::Pitch], sound.tone.intonation)
            + sound.tone.semitones;
        if sound.synthesizer == Synthesizer::Classic {
            sound.voicing_gain = self.leveller.step(sound, context.clock);
        }
        self.playhead = Some(Playhead { line: position.line, place: position.place });
    }
}

fn is_steady(position: &ReadPosition) -> bool {
    let Some(piece) = position.phrase.piece_at(position.place) else { return false };
    match (position.phrase.synthesizer, position.held_ms) {
        (Synthesizer::Mixed, None) => position.inhale.is_none(),
        (Synthesizer::Mixed, Some(held_ms)) => held_ms > SETTLED_MS && piece.role == Role::Nucleus,
        // Its bursts set in within one tick, and old projects rely on its samples.
        (Synthesizer::Classic, _) => false,
    }
}
