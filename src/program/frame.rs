//! One control frame: everything that the synthesizer needs to know about an instant of speech.

use std::ops::{Index, IndexMut, Range};

/// Frames come at 100 Hz. Each describes the middle of its 10 ms.
pub const FRAME_MS: f32 = 10.0;

/// One quantity in a frame. Frequencies and bandwidths are in hertz; levels are linear, 0 for off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Track {
    /// The melody, in semitones about the note.
    Pitch,
    F1,
    F2,
    F3,
    F4,
    B1,
    B2,
    B3,
    B4,
    NasalPole,
    NasalZero,
    NasalPoleWidth,
    NasalZeroWidth,
    /// Extra loss of the voice source's high frequencies, in decibels.
    Tilt,
    Voicing,
    Aspiration,
    Frication,
    /// Voicing that leaks through the walls of a closed tract.
    VoiceBar,
    /// The gain of the frication at F2.
    A2,
    /// The gain of the frication at F3.
    A3,
    /// The gain of the frication at F4.
    A4,
    /// The gains of the frication in three fixed bands above F4.
    A5,
    A6,
    A7,
    /// The gain of the frication that has no resonance.
    Bypass,
    /// The rest are read only by the mixed synthesizer.
    F5,
    F6,
    F7,
    B5,
    B6,
    B7,
    /// Like the tilt, but from lower down.
    TiltLow,
    /// The gains of the envelope's bands, in decibels.
    G1,
    G2,
    G3,
    G4,
    G5,
    G6,
    /// Above this frequency the voice is noise.
    Crossover,
    /// The decibels that make up for the envelope's own gain.
    Gain,
}

impl Track {
    pub const COUNT: usize = Self::ALL.len();
    /// Where the levels lie in a frame.
    pub const LEVELS: Range<usize> = Self::Voicing as usize..Self::Bypass as usize + 1;

    /// Every track with its name in rule files, in the order of a frame.
    pub const ALL: [(Self, &str); 40] = [
        (Self::Pitch, "pitch"),
        (Self::F1, "f1"),
        (Self::F2, "f2"),
        (Self::F3, "f3"),
        (Self::F4, "f4"),
        (Self::B1, "b1"),
        (Self::B2, "b2"),
        (Self::B3, "b3"),
        (Self::B4, "b4"),
        (Self::NasalPole, "fnp"),
        (Self::NasalZero, "fnz"),
        (Self::NasalPoleWidth, "bnp"),
        (Self::NasalZeroWidth, "bnz"),
        (Self::Tilt, "tilt"),
        (Self::Voicing, "voicing"),
        (Self::Aspiration, "aspiration"),
        (Self::Frication, "frication"),
        (Self::VoiceBar, "voice_bar"),
        (Self::A2, "a2"),
        (Self::A3, "a3"),
        (Self::A4, "a4"),
        (Self::A5, "a5"),
        (Self::A6, "a6"),
        (Self::A7, "a7"),
        (Self::Bypass, "ab"),
        (Self::F5, "f5"),
        (Self::F6, "f6"),
        (Self::F7, "f7"),
        (Self::B5, "b5"),
        (Self::B6, "b6"),
        (Self::B7, "b7"),
        (Self::TiltLow, "tilt_low"),
        (Self::G1, "g1"),
        (Self::G2, "g2"),
        (Self::G3, "g3"),
        (Self::G4, "g4"),
        (Self::G5, "g5"),
        (Self::G6, "g6"),
        (Self::Crossover, "crossover"),
        (Self::Gain, "gain"),
    ];

    /// Whether the track is a level, which rule files give in decibels.
    pub const fn is_level(self) -> bool {
        self as usize >= Self::LEVELS.start && (self as usize) < Self::LEVELS.end
    }

    /// Whether only the mixed synthesizer reads the track.
    pub const fn is_mixed(self) -> bool {
        self as usize >= Self::F5 as usize
    }

    /// Whether the track is in decibels, even in a frame.
    pub const fn is_gain(self) -> bool {
        use Track::*;
        matches!(self, Tilt | TiltLow | G1 | G2 | G3 | G4 | G5 | G6 | Gain)
    }

    /// The least and the greatest value, which keep any rule file playable.
    pub const fn limits(self) -> (f32, f32) {
        match self {
            Self::Pitch => (-60.0, 60.0),
            Self::F1 | Self::F2 | Self::F3 | Self::F4 | Self::NasalPole | Self::NasalZero => (100.0, 6000.0),
            Self::F5 | Self::F6 | Self::F7 => (100.0, 8000.0),
            Self::Crossover => (100.0, 16_000.0),
            Self::Tilt | Self::TiltLow => (-60.0, 60.0),
            Self::Gain => (-120.0, 120.0),
            _ if self.is_gain() => (-22.0, 22.0),
            // 24 dB above a full level.
            _ if self.is_level() => (0.0, 15.9),
            _ => (20.0, 4000.0),
        }
    }
}

/// The value of every [`Track`] at one instant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame(pub [f32; Track::COUNT]);

impl Default for Frame {
    #[inline]
    fn default() -> Self {
        Self([0.0; _])
    }
}

impl Frame {
    /// The frame that lies `share` of the way to `other`.
    #[inline(always)]
    pub fn blend(&self, other: &Self, share: f32) -> Self {
        let mut blended = *self;
        for track in 0..Track::COUNT {
            blended.0[track] += share * (other.0[track] - self.0[track]);
        }
        blended
    }
}

impl Index<Track> for Frame {
    type Output = f32;

    #[inline]
    fn index(&self, track: Track) -> &f32 {
        &self.0[track as usize]
    }
}

impl IndexMut<Track> for Frame {
    #[inline]
    fn index_mut(&mut self, track: Track) -> &mut f32 {
        &mut self.0[track as usize]
    }
}
