//! The sound at one instant, in the units of rule files: what `copy` measures and what rules give.

use std::ops::{Index, IndexMut};

use crate::motion::units::{FULL_DB, limit};
use crate::program::{Frame, Track};

/// Only within this range of `voiced`, about 50, do the voice and the noise sound together.
const MIXED_PERCENT: f32 = 20.0;

/// A quantity that has a course through each sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Track(Track),
    /// The level of the whole sound, in decibels.
    Level,
    /// In percent: how often the sound has a voice here.
    Voiced,
}

impl Quantity {
    pub const COUNT: usize = Self::ALL.len();
    pub const ALL: [Self; 26] = {
        use Quantity::Track as Of;
        use Track::*;
        [
            Self::Level,
            Self::Voiced,
            Of(Crossover),
            Of(F1),
            Of(F2),
            Of(F3),
            Of(F4),
            Of(F5),
            Of(F6),
            Of(F7),
            Of(B1),
            Of(B2),
            Of(B3),
            Of(B4),
            Of(B5),
            Of(B6),
            Of(B7),
            Of(TiltLow),
            Of(Tilt),
            Of(G1),
            Of(G2),
            Of(G3),
            Of(G4),
            Of(G5),
            Of(G6),
            Of(Pitch),
        ]
    };

    /// Its name in rule files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Track(track) => Track::ALL[track as usize].1,
            Self::Level => "level",
            Self::Voiced => "voiced",
        }
    }

    /// Whether it varies by factors rather than by offsets.
    pub const fn is_scaled(self) -> bool {
        use Track::*;
        matches!(self, Self::Track(B1 | B2 | B3 | B4 | B5 | B6 | B7 | Crossover))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The levels of its sources are not used.
    pub frame: Frame,
    pub level_db: f32,
    pub voiced: f32,
}

/// Each source's level, against that of the whole sound. As everywhere, 60 is full and 0 is off.
#[derive(Clone, Copy, Debug)]
pub struct Mix {
    pub voicing: f32,
    pub frication: f32,
    /// Noise that is added whether there is a voice or not.
    pub aspiration: f32,
    /// Whether the noise that takes the voice's place is made at the glottis.
    pub is_aspirated: bool,
}

impl Mix {
    pub const PLAIN: Self = Self { voicing: FULL_DB, frication: FULL_DB, aspiration: 0.0, is_aspirated: false };
}

impl Point {
    /// From a finished frame, whose levels are linear.
    pub fn of_frame(frame: Frame) -> Self {
        let (voice, noise) =
            (frame[Track::Voicing].powi(2), (frame[Track::Frication] + frame[Track::Aspiration]).powi(2));
        let power = voice + noise + f32::MIN_POSITIVE;
        Self { frame, level_db: (FULL_DB + 10.0 * power.log10()).max(0.0), voiced: 100.0 * voice / power }
    }

    /// Sets the gain that makes up for the envelope's own, so that the level is what is heard.
    #[inline(always)]
    pub fn normalise(&mut self) {
        limit(&mut self.frame);
        self.frame[Track::Gain] = self.frame.envelope().unit_gain_db();
    }

    /// The point that lies `share` of the way to `other`.
    #[inline(always)]
    pub fn blend(&self, other: &Self, share: f32) -> Self {
        Self {
            frame: self.frame.blend(&other.frame, share),
            level_db: self.level_db + share * (other.level_db - self.level_db),
            voiced: self.voiced + share * (other.voiced - self.voiced),
        }
    }

    /// With its levels in decibels.
    #[inline(always)]
    pub fn to_frame(self, mix: &Mix) -> Frame {
        // An average of voiced and voiceless sounds would be hoarse, so the commoner kind takes nearly all.
        let voiced = ((self.voiced - 50.0) / MIXED_PERCENT + 0.5).clamp(0.0, 1.0);
        let level = |source_db: f32, power_share: f32| match power_share {
            _ if source_db <= 0.0 || power_share <= 0.0 => 0.0,
            1.0 => self.level_db + source_db - FULL_DB,
            _ => self.level_db + source_db - FULL_DB + 10.0 * power_share.log10(),
        };
        let (noise, mut frame) = (level(mix.frication, 1.0 - voiced), self.frame);
        frame[Track::Voicing] = level(mix.voicing, voiced);
        frame[Track::Frication] = if mix.is_aspirated { 0.0 } else { noise };
        frame[Track::Aspiration] = level(mix.aspiration, 1.0).max(if mix.is_aspirated { noise } else { 0.0 });
        frame
    }
}

impl Index<Quantity> for Point {
    type Output = f32;

    #[inline(always)]
    fn index(&self, quantity: Quantity) -> &f32 {
        match quantity {
            Quantity::Track(track) => &self.frame[track],
            Quantity::Level => &self.level_db,
            Quantity::Voiced => &self.voiced,
        }
    }
}

impl IndexMut<Quantity> for Point {
    #[inline(always)]
    fn index_mut(&mut self, quantity: Quantity) -> &mut f32 {
        match quantity {
            Quantity::Track(track) => &mut self.frame[track],
            Quantity::Level => &mut self.level_db,
            Quantity::Voiced => &mut self.voiced,
        }
    }
}
