//! A voice's continuous controls: parameters, expression and the script's own wishes, summed and smoothed.

use super::Event;
use super::clock::approach;
use super::controls::Expression;
use super::diction::{Articulation, breathiness_for, diction_for};
use super::note_shape::{EFFORT_PER_DB, Part};
use super::playback::{ReadPosition, TickContext};
use super::scheduled_note::ScheduledNote;
use crate::phoneme::{Delivery, Features};
use crate::program::{Frame, Pace, Synthesizer, Track};

/// Long enough to hide the steps of a controller, short enough to feel immediate.
const LAG_MS: f32 = 8.0;
/// Vibrato waits this long into a note, and then takes this long to reach its depth.
const VIBRATO_DELAY_MS: f32 = 200.0;
const VIBRATO_RISE_MS: f32 = 350.0;
/// What the modulation wheel adds to the vibrato.
const WHEEL_CENTS: f32 = 100.0;
/// What full pressure adds to the effort, and to the level as a share of it.
const PRESSURE_EFFORT: f32 = 0.4;
const PRESSURE_GAIN: f32 = 0.25;
/// The effort that the whole range of velocity spans, with `dynamics` at 1.
const VELOCITY_EFFORT: f32 = 0.6;
/// With `shape` at 1, velocity moves the effort this many times more.
const SHAPED_TOUCH: f32 = 3.0;
const EFFORT_BRIGHTNESS_DB: f32 = 16.0;
/// The effort that the expression pedal spans, with `shape` at 1.
const PEDAL_EFFORT: f32 = 0.8;
/// The shift of the formants that the whole range of brightness spans.
const BRIGHTNESS_SEMITONES: f32 = 12.0;
/// With `follow` at 1 the tract shrinks by this much for each key above the voice's own, up to a woman's from a
/// man's, and grows a little below it.
const FOLLOW_SEMITONES_PER_KEY: f32 = 0.25;
const FOLLOW_SEMITONES: (f32, f32) = (-1.5, 4.0);

/// What a note's velocity does, worked out once.
#[derive(Clone, Copy, Debug, Default)]
pub struct Touch {
    velocity: f32,
    gain: f32,
    effort: f32,
}

impl Touch {
    pub fn new(velocity: f32, dynamics: f32) -> Self {
        Self {
            velocity,
            gain: (velocity / Event::PLAIN_VELOCITY).powf(2.0 * dynamics),
            effort: (velocity - Event::PLAIN_VELOCITY) * dynamics * VELOCITY_EFFORT,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tone {
    /// Added to the note.
    pub semitones: f32,
    pub intonation: f32,
    pub formant_semitones: f32,
    pub breath: f32,
    pub effort: f32,
    pub vibrato_semitones: f32,
    pub gain: f32,
    /// The note's own shape, which leaves its consonants' noise as it is.
    pub voicing_db: f32,
    /// What a louder note gains above its first formant under the mixed synthesizer, whose effort acts higher up.
    pub brightness_db: f32,
    pub noise_db: f32,
    /// The same, while the sound is a consonant whose noise is a part of its voice.
    pub voiced_noise_db: f32,
    pub humanize: f32,
    pub diction: f32,
    pub breathiness: f32,
    /// How far the carrier replaces the glottis.
    pub carrier: f32,
    /// How far it replaces the voice's noise too, which it does unless that makes a consonant.
    pub carrier_for_noise: f32,
}

impl Tone {
    #[inline(always)]
    pub fn wanted(
        context: &TickContext,
        expression: &Expression,
        touch: Touch,
        position: &ReadPosition,
        note: &ScheduledNote,
    ) -> Self {
        let key = f32::from(note.key);
        let (settings, piece) = (&context.controls.settings, position.phrase.piece_at(position.place));
        let script = piece.map_or_else(Delivery::default, |piece| piece.delivery);
        let vibrato = position.held_ms.map_or(0.0, |ms| ((ms - VIBRATO_DELAY_MS) / VIBRATO_RISE_MS).clamp(0.0, 1.0));
        let script_gain = if script.gain_db == 0.0 { 1.0 } else { 10_f32.powf(script.gain_db.min(12.0) / 20.0) };
        let follow = ((key - f32::from(position.phrase.key_or(settings.own_key))) * FOLLOW_SEMITONES_PER_KEY)
            .clamp(FOLLOW_SEMITONES.0, FOLLOW_SEMITONES.1);
        let formant = settings.formant
            + script.formant_semitones
            + expression.brightness * BRIGHTNESS_SEMITONES
            + settings.follow * follow;
        let mut effort = settings.effort + touch.effort + expression.pressure * PRESSURE_EFFORT;
        let mut gain = context.controls.gain
            * touch.gain
            * script_gain
            * expression.gain
            * (1.0 + expression.pressure * PRESSURE_GAIN);
        let (mut semitones, mut shape) = (settings.pitch + expression.semitones, Part::default());
        if let Some(phase) = position.phase {
            shape = phase.shape(touch.velocity, settings);
            effort += EFFORT_PER_DB * shape.db
                + settings.shape * (SHAPED_TOUCH * touch.effort - expression.softness * PEDAL_EFFORT);
            // From the default shape up, a chord has the power of one note, as the singers of one note have.
            gain /= 1.0 + (2.0 * settings.shape).min(1.0) * (f32::from(note.chord_notes).sqrt() - 1.0);
            semitones += speech_melody(position, settings.melody) - phase.scoop(settings.scoop);
        }
        let diction =
            if position.phase.is_some() { diction_for(position.phrase, position.pace, settings) } else { 0.0 };
        let of_piece = |(piece, phase)| Articulation::of(piece, phase, key + settings.pitch, diction);
        let articulation = piece.zip(position.phase).map(of_piece).unwrap_or_default();
        let is_fricative =
            piece.is_some_and(|it| it.phoneme.is(Features::FRICATIVE) || it.phoneme.is(Features::AFFRICATE));
        let carrier = if context.side_chain.is_connected(context.now) { settings.carrier } else { 0.0 };
        Self {
            carrier,
            carrier_for_noise: if piece.is_some_and(|it| it.phoneme.is(Features::OBSTRUENT)) { 0.0 } else { carrier },
            semitones: semitones + articulation.semitones,
            intonation: settings.intonation,
            formant_semitones: formant.clamp(-12.0, 12.0),
            // A note's breathy edges are the glottis's own.
            breath: (settings.breath + script.breath + shape.breath * (1.0 - carrier)).clamp(0.0, 1.0),
            effort: effort.clamp(0.0, 1.0),
            vibrato_semitones: 0.01 * (vibrato * settings.vibrato_depth + expression.wheel * WHEEL_CENTS),
            gain,
            voicing_db: shape.db + articulation.db,
            brightness_db: position
                .phase
                .map_or(0.0, |_| settings.shape * (effort - settings.effort) * EFFORT_BRIGHTNESS_DB),
            noise_db: settings.consonants,
            voiced_noise_db: if is_fricative { settings.consonants } else { 0.0 },
            humanize: if position.held_ms.is_some() { settings.humanize } else { 0.0 },
            breathiness: articulation.breathiness * breathiness_for(position.phrase),
            diction,
        }
    }

    #[inline(always)]
    pub fn follow(&mut self, wanted: &Self, context: &TickContext) {
        if self == wanted {
            return;
        }
        let share = context.clock.share(LAG_MS);
        approach(&mut self.semitones, wanted.semitones, share);
        approach(&mut self.intonation, wanted.intonation, share);
        approach(&mut self.formant_semitones, wanted.formant_semitones, share);
        approach(&mut self.breath, wanted.breath, share);
        approach(&mut self.effort, wanted.effort, share);
        approach(&mut self.vibrato_semitones, wanted.vibrato_semitones, share);
        approach(&mut self.gain, wanted.gain, share);
        approach(&mut self.voicing_db, wanted.voicing_db, share);
        approach(&mut self.brightness_db, wanted.brightness_db, share);
        approach(&mut self.noise_db, wanted.noise_db, share);
        approach(&mut self.voiced_noise_db, wanted.voiced_noise_db, share);
        approach(&mut self.humanize, wanted.humanize, share);
        approach(&mut self.breathiness, wanted.breathiness, share);
        approach(&mut self.diction, wanted.diction, share);
        approach(&mut self.carrier, wanted.carrier, share);
        approach(&mut self.carrier_for_noise, wanted.carrier_for_noise, share);
    }

    /// Sets the levels of a frame's sources.
    pub fn balance(&self, frame: &mut Frame, synthesizer: Synthesizer) {
        let share_beside =
            |frame: &Frame, noise: f32| frame[Track::Voicing] / (frame[Track::Voicing] + noise + f32::MIN_POSITIVE);
        if synthesizer == Synthesizer::Mixed && (self.voiced_noise_db, self.brightness_db) != (0.0, 0.0) {
            let voiced_share = share_beside(frame, frame[Track::Frication] + frame[Track::Aspiration]);
            frame[Track::Tilt] -= self.voiced_noise_db * voiced_share;
            frame[Track::TiltLow] -= self.brightness_db * voiced_share;
        }
        if self.noise_db != 0.0 {
            frame[Track::Frication] *= gain_of(self.noise_db);
            // A vowel's own breathiness is no consonant.
            frame[Track::Aspiration] *= gain_of(self.noise_db * (1.0 - share_beside(frame, frame[Track::Aspiration])));
        }
        if self.voicing_db != 0.0 {
            frame[Track::Voicing] *= gain_of(self.voicing_db);
        }
    }
}

/// The semitones that a sung note keeps of the melody which its sound has in speech.
fn speech_melody(position: &ReadPosition, amount: f32) -> f32 {
    if amount == 0.0 || position.pace != Pace::Sung {
        return 0.0;
    }
    amount * position.phrase.frame_at(position.place, Pace::Spoken(1.0))[Track::Pitch]
}

pub fn gain_of(db: f32) -> f32 {
    (db * (std::f32::consts::LN_10 / 20.0)).exp()
}
