//! One control frame: everything that the synthesizer needs to know about an instant of speech.

use std::ops::{Index, IndexMut};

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
}

impl Track {
    pub const COUNT: usize = Self::ALL.len();

    /// Every track with its name in rule files, in the order of a frame.
    pub const ALL: [(Self, &str); 25] = [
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
    ];

    /// Whether the track is a level, which rule files give in decibels.
    pub const fn is_level(self) -> bool {
        self as usize >= Self::Voicing as usize
    }

    /// The least and the greatest value, which keep any rule file playable.
    pub const fn limits(self) -> (f32, f32) {
        match self {
            Self::Pitch => (-60.0, 60.0),
            Self::F1 | Self::F2 | Self::F3 | Self::F4 | Self::NasalPole | Self::NasalZero => (100.0, 6000.0),
            Self::Tilt => (-20.0, 50.0),
            // 24 dB above a full level.
            _ if self.is_level() => (0.0, 15.9),
            _ => (20.0, 4000.0),
        }
    }
}

/// The value of every [`Track`] at one instant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame(pub [f32; Track::COUNT]);

impl Frame {
    /// The frame that lies `share` of the way to `other`.
    #[inline]
    pub fn blend(&self, other: &Self, share: f32) -> Self {
        Self(std::array::from_fn(|track| self.0[track] + share * (other.0[track] - self.0[track])))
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
