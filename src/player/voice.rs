//! One voice: it takes its cues in order, and renders a tick at a time on a grid that starts with its note.

use std::collections::VecDeque;

use super::acts::{Act, Scene, Spot};
use super::bus::Bus;
use super::choir::Choir;
use super::clock::{Clock, NEVER};
use super::cue::Cue;
use super::glide::Glide;
use super::leveller::Leveller;
use super::mouth::Mouth;
use super::note_shape::breath_level;
use super::side_chain::SideChain;
use super::singer::Sound;
use super::tone::{Tone, Touch};
use super::{Playhead, Timing, melody_key};
use crate::program::{Pace, Synthesizer, Track};

/// More notes than can be told apart in the studio look-ahead. Beyond it, a new one replaces the last.
const MOST_CUES: usize = 64;

pub struct Voice {
    /// Which of the panel's expressions is this voice's. The one that previews has none.
    index: usize,
    waiting: VecDeque<Cue>,
    note: Option<(Cue, Act)>,
    /// The start of the next tick, or [`NEVER`] while the voice is silent.
    next_tick: u64,
    /// The time of the last step.
    now: u64,
    touch: Touch,
    is_inhaling: bool,
    glide: Glide,
    mouth: Mouth,
    leveller: Leveller,
    sound: Sound,
    choir: Choir,
    playhead: Option<Playhead>,
}

impl Voice {
    pub fn new(clock: &Clock, index: usize) -> Self {
        Self {
            index,
            waiting: VecDeque::with_capacity(MOST_CUES),
            note: None,
            next_tick: NEVER,
            now: 0,
            touch: Touch::default(),
            is_inhaling: false,
            glide: Glide::default(),
            mouth: Mouth::default(),
            leveller: Leveller::default(),
            sound: Sound::default(),
            choir: Choir::new(clock, index),
            playhead: None,
        }
    }

    pub fn reset(&mut self) {
        self.waiting.clear();
        self.choir.silence();
        (self.note, self.playhead, self.next_tick, self.now) = (None, None, NEVER, 0);
    }

    /// Fades out quickly, and forgets the cues that wait.
    pub fn abandon(&mut self, clock: &Clock, side_chain: &SideChain, bus: &mut Bus) {
        self.cut(clock, side_chain, bus);
        self.waiting.clear();
    }

    pub fn add_cue(&mut self, cue: Cue) {
        let is_hidden = |last: &Cue| last.lyric().is_none() && last.beat == cue.beat;
        if self.waiting.len() == MOST_CUES || self.waiting.back().is_some_and(is_hidden) {
            self.waiting.pop_back();
        }
        self.waiting.push_back(cue);
    }

    /// The newest cue, unless it is over.
    pub fn last_cue(&mut self) -> Option<&mut Cue> {
        self.waiting.back_mut().or(self.note.as_mut().map(|(cue, _)| cue))
    }

    /// Removes the newest cue, if it has not begun and is of the wanted kind.
    pub fn take_back_cue(&mut self, is_wanted: impl FnOnce(&Cue) -> bool) -> Option<Cue> {
        self.waiting.pop_back_if(|cue| is_wanted(cue))
    }

    /// Changes the cues of a chord that have not begun.
    pub fn change_cues(&mut self, chord_at: u64, change: impl Fn(&mut Cue)) {
        self.waiting.iter_mut().filter(|cue| cue.chord_at == chord_at).for_each(change);
    }

    /// The pitch that is sounding, as a MIDI key, with the first singer's vibrato.
    pub fn key(&self) -> Option<f32> {
        self.note
            .as_ref()
            .filter(|_| self.sound.frame[Track::Voicing] > 0.0 && !self.is_inhaling)
            .map(|_| self.choir.key())
    }

    /// The beat of the note that is sounding, and where it has got to.
    pub fn playhead(&self) -> Option<(u64, Playhead)> {
        self.note.as_ref().map(|(cue, _)| cue.beat).zip(self.playhead)
    }

    /// Carries on in a line that has been edited.
    pub fn revise(&mut self) {
        if let Some((_, act)) = &mut self.note {
            act.revise();
            self.mouth.jump();
        }
    }

    /// The time of the next step, or [`NEVER`] if there is nothing to do.
    pub fn due(&self) -> u64 {
        self.next_start().min(self.next_tick)
    }

    /// Does what is due: starts a note, or renders a tick, or both.
    pub fn step(&mut self, scene: &Scene, bus: &mut Bus) {
        self.now = scene.now;
        let starting = self.next_start() <= scene.now;
        if starting {
            self.cut(scene.clock, scene.side_chain, bus);
            self.note = self.waiting.pop_front().and_then(|cue| Some((cue, Act::begin(&cue, scene)?)));
            (self.mouth, self.leveller) = Default::default();
        }
        if self.note.as_ref().is_some_and(|(cue, _)| cue.stop <= scene.now) {
            return self.cut(scene.clock, scene.side_chain, bus);
        }

        // A tick of the mixed synthesizer costs more, and speech has no beats to land on.
        let is_speaking = !starting && matches!(self.note, Some((_, Act::Speech(_))));
        let clock = if is_speaking && self.sound.synthesizer == Synthesizer::Mixed {
            scene.clock.doubled()
        } else {
            *scene.clock
        };
        let (own_clock, scene) = (scene.clock, &Scene { clock: &clock, ..*scene });

        let next = self.waiting.front();
        match self.note.as_mut().and_then(|(cue, act)| act.step(cue, next, scene)) {
            Some(spot) => {
                if spot.phrase.synthesizer != self.sound.synthesizer {
                    // One synthesizer's frames cannot be blended with the other's, so the sounds cross-fade.
                    self.choir.cut(&self.sound, scene.now, own_clock, scene.side_chain, bus);
                    (self.mouth, self.leveller) = Default::default();
                    self.sound.synthesizer = spot.phrase.synthesizer;
                }
                self.follow(&spot, starting, scene);
            }
            None if self.mouth.is_shut() && self.choir.is_silent() => {
                self.choir.silence();
                (self.note, self.next_tick) = (None, NEVER);
                return;
            }
            None => {
                self.note = None;
                self.sound.seconds += 0.001 * scene.clock.tick_ms;
                (self.sound.frame, self.sound.tones_hz) = (self.mouth.close(scene.clock.tick_ms), [0.0; 2]);
            }
        }
        self.choir.sing(&self.sound, scene, bus);
        self.next_tick = scene.now + scene.clock.tick as u64;
    }

    /// When a cue starts afresh, cutting off whatever sounds.
    fn next_start(&self) -> u64 {
        let is_fresh = |next: &&Cue| self.note.as_ref().is_none_or(|(_, act)| !act.leads_into(next));
        self.waiting.front().filter(is_fresh).map_or(NEVER, |next| next.start.max(self.now))
    }

    fn cut(&mut self, clock: &Clock, side_chain: &SideChain, bus: &mut Bus) {
        if self.next_tick != NEVER {
            self.choir.cut(&self.sound, self.next_tick, clock, side_chain, bus);
        }
        (self.note, self.playhead, self.next_tick) = (None, None, NEVER);
    }

    /// Works out the sound of a tick from where the playhead has got to.
    fn follow(&mut self, spot: &Spot, starting: bool, scene: &Scene) {
        let Some((cue, _)) = &mut self.note else { return };
        let (settings, tick_ms) = (&scene.panel.settings, scene.clock.tick_ms);
        if spot.took_next {
            *cue = self.waiting.pop_front().unwrap_or(*cue);
        }
        if starting || spot.took_next {
            self.touch = Touch::new(cue.velocity, settings.dynamics);
        }
        if spot.jumped {
            self.mouth.jump();
        }

        let piece = spot.phrase.piece_at(spot.place);
        let expression = scene.panel.expressions.get(self.index).copied().unwrap_or_default();
        let wanted = Tone::wanted(scene, &expression, self.touch, spot, cue);
        let offset = piece.filter(|_| spot.pace == Pace::Sung && settings.offsets);
        let key =
            f32::from(cue.key) + offset.map_or(0.0, |piece| piece.sung_offset_semitones) * (1.0 - settings.melody);
        let sound = &mut self.sound;
        // The note starts afresh after its breath.
        let has_inhaled = std::mem::replace(&mut self.is_inhaling, spot.inhale.is_some()) && spot.inhale.is_none();
        if has_inhaled {
            (self.mouth, self.leveller) = Default::default();
        }
        if starting || has_inhaled {
            (sound.tone, self.glide) = (wanted, Glide::at(key));
        }
        sound.tone.follow(&wanted, scene);
        let mut frame = spot.frame();
        sound.tone.balance(&mut frame, sound.synthesizer);
        if let Some(share) = spot.inhale {
            sound.tone.breath = 1.0;
            for source in [Track::Voicing, Track::VoiceBar, Track::Aspiration, Track::Frication] {
                frame[source] *= breath_level(share, settings.inhale);
            }
        }
        sound.frame = self.mouth.open(frame, tick_ms);
        (sound.seed, sound.seconds) =
            (cue.seed, (0.001 * scene.now.wrapping_sub(cue.beat).cast_signed() as f64 * scene.clock.ms(1)) as f32);
        let is_live_note = spot.phase.is_some() && settings.timing == Timing::Live;
        self.mouth.linger(if is_live_note { settings.shape } else { 0.0 });
        sound.tones_hz = piece.map_or([0.0; 2], |piece| piece.tones_hz);
        sound.singing = spot.held_ms.or(spot.inhale).is_some() || spot.phrase.utterance.written_pitch;

        let note = self.glide.step(key, settings.glide, tick_ms);
        sound.key =
            melody_key(spot.phrase, note, sound.frame[Track::Pitch], sound.tone.intonation) + sound.tone.semitones;
        if sound.synthesizer == Synthesizer::Classic {
            sound.voicing_gain = self.leveller.step(sound, scene.clock);
        }
        self.playhead = Some(Playhead { line: spot.line, place: spot.place });
    }
}
