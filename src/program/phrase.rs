//! One compiled phrase, which can be read at any place and any rate without compiling again.

use std::ops::Range;

use super::{Frame, Take};
use crate::phoneme::{Delivery, Phoneme, Role, Utterance};

/// The rates at which a phrase is compiled. Others are blended from the nearest two.
pub const TAKE_RATES: [f32; 4] = [0.5, 1.0, 2.0, 4.0];

#[derive(Clone, Debug, Default)]
pub struct Phrase {
    /// The words as they were read, with their spans.
    pub utterance: Utterance,
    pub pieces: Vec<Piece>,
    pub syllables: Vec<SyllableMark>,
    /// One take for each of [`TAKE_RATES`].
    pub spoken: [Take; TAKE_RATES.len()],
    /// Every vowel long and at full voice, every consonant at its spoken length, and no melody.
    pub sung: Take,
    pub synthesizer: Synthesizer,
    /// The MIDI key at which its model speaks, if the model says.
    pub own_key: Option<f32>,
    /// Its frames are a recording's, and its own key is the one on which it has the recording's pitch.
    pub is_recorded: bool,
}

/// Which synthesizer a phrase's frames are for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Synthesizer {
    /// A cascade for the voice, and parallel bands for frication.
    #[default]
    Classic,
    /// One envelope for pulses and noise.
    Mixed,
}

/// A phoneme, or one phase of a stop.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub phoneme: Phoneme,
    pub part: Part,
    pub role: Role,
    /// The index of its word in the utterance.
    pub word: u32,
    /// The index, among that word's phones, of the one that it came from.
    pub phone: u32,
    pub delivery: Delivery,
    /// Sine tones that sound during the piece; 0 for none.
    pub tones_hz: [f32; 2],
    /// The offset that is written on it, or else on its syllable's vowel. The sung take has no pitch of its own.
    pub sung_offset_semitones: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// A whole sound, or the closure of a stop.
    Body,
    Burst,
    /// From the burst to the start of voicing.
    Release,
}

/// What one note sings.
#[derive(Clone, Debug)]
pub struct SyllableMark {
    /// Its pieces. Pauses lie between syllables, not in them.
    pub pieces: Range<usize>,
    /// The piece whose start falls on the beat.
    pub nucleus: usize,
    /// Where the playhead waits while the note is held.
    pub hold: Place,
    /// Which of the phrase's notes it takes: one, and one for each hold.
    pub notes: Range<usize>,
}

/// A point in a phrase that is the same at every pace: a piece's index, plus the fraction of it gone by.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Place(pub f64);

impl Place {
    #[inline]
    pub fn start_of(piece: usize) -> Self {
        // By way of u32, which every processor converts in one step.
        Self(f64::from(piece as u32))
    }

    #[inline]
    pub fn piece(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    pub fn fraction(self) -> f32 {
        (self.0 - f64::from(self.0 as u32)) as f32
    }
}

/// Which rendition to read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pace {
    /// Speech at a rate from 0.25 to 4.
    Spoken(f32),
    Sung,
}

impl Pace {
    /// The rate of speech. Singing keeps the consonants of rate 1.
    pub fn rate(self) -> f32 {
        if let Self::Spoken(rate) = self { rate } else { 1.0 }
    }
}

/// Which takes of a phrase are made. The others are empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Takes {
    All,
    /// Those that speech at one steady rate reads.
    ForRate(f32),
    /// For a reader of the words and pieces alone.
    None,
}

impl Takes {
    pub fn include(self, take: Pace) -> bool {
        let Self::ForRate(rate) = self else { return self == Self::All };
        let (faster, share) = between_takes(rate);
        take == Pace::Spoken(TAKE_RATES[faster]) || share > 0.0 && take == Pace::Spoken(TAKE_RATES[faster - 1])
    }
}

/// The index of the faster of the two takes nearest a rate, and how far toward the slower it lies.
#[inline]
fn between_takes(rate: f32) -> (usize, f32) {
    let rate = if rate >= 0.25 { rate.min(4.0) } else { 0.25 };
    let faster = (1..TAKE_RATES.len() - 1).find(|&take| rate <= TAKE_RATES[take]).unwrap_or(TAKE_RATES.len() - 1);
    // Linear in length, not in rate. Each take is twice as long as the next.
    (faster, TAKE_RATES[faster] / rate - 1.0)
}

/// Two takes, and how far from the first to the second a pace lies. Above 1 it is slower than both.
struct Blend<'a> {
    faster: &'a Take,
    slower: &'a Take,
    share: f32,
}

impl Blend<'_> {
    #[inline]
    fn piece_ms(&self, piece: usize) -> f32 {
        let (faster, slower) = (self.faster.piece_ms(piece), self.slower.piece_ms(piece));
        (faster + self.share * (slower - faster)).max(faster.min(slower))
    }
}

impl Phrase {
    pub fn end(&self) -> Place {
        Place::start_of(self.pieces.len())
    }

    /// The key that it is spoken on when no note gives one: a recording's own, or else the voice's.
    pub fn key_or(&self, voice_key: u8) -> u8 {
        self.own_key.filter(|_| self.is_recorded).map_or(voice_key, |key| key as u8)
    }

    /// How many notes it takes to sing.
    pub fn note_count(&self) -> usize {
        self.syllables.last().map_or(0, |last| last.notes.end)
    }

    pub fn piece_at(&self, place: Place) -> Option<&Piece> {
        self.pieces.get(place.piece())
    }

    /// The length of a piece, which at a high rate may be 0.
    #[inline]
    pub fn piece_ms(&self, piece: usize, pace: Pace) -> f32 {
        self.blend(pace).piece_ms(piece)
    }

    /// The length of the whole phrase, in constant time. It is inversely proportional to the rate.
    pub fn duration_ms(&self, pace: Pace) -> f32 {
        self.ms_at(self.end(), pace)
    }

    /// The time from the start of the phrase to a place, in constant time.
    pub fn ms_at(&self, place: Place, pace: Pace) -> f32 {
        let blend = self.blend(pace);
        let (faster, slower) = (blend.faster.start_ms(place.piece()), blend.slower.start_ms(place.piece()));
        faster + blend.share * (slower - faster) + place.fraction() * blend.piece_ms(place.piece())
    }

    /// The place reached at a time, by bisection.
    pub fn place_at(&self, ms: f32, pace: Pace) -> Place {
        let (mut low, mut high) = (0, self.pieces.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            if self.ms_at(Place::start_of(middle), pace) <= ms { low = middle } else { high = middle }
        }
        let start = Place::start_of(low);
        self.advance(start, f64::from((ms - self.ms_at(start, pace)).max(0.0)), pace)
    }

    /// The place `ms` later, or the end of the phrase.
    #[inline]
    pub fn advance(&self, mut place: Place, mut ms: f64, pace: Pace) -> Place {
        let blend = self.blend(pace);
        while place < self.end() {
            let next = Place::start_of(place.piece() + 1);
            let length_ms = f64::from(blend.piece_ms(place.piece()));
            let left_ms = (next.0 - place.0) * length_ms;
            if ms < left_ms {
                return Place(place.0 + ms / length_ms);
            }
            ms -= left_ms;
            place = next;
        }
        self.end()
    }

    /// The controls at a place.
    #[inline(always)]
    pub fn frame_at(&self, place: Place, pace: Pace) -> Frame {
        let (piece, fraction) = (place.piece(), place.fraction());
        let blend = self.blend(pace);
        if blend.share <= 0.0 {
            blend.faster.frame_at(piece, fraction)
        } else if blend.share < 1.0 {
            blend.faster.frame_at(piece, fraction).blend(&blend.slower.frame_at(piece, fraction), blend.share)
        } else {
            let stretch = blend.piece_ms(piece) / blend.slower.piece_ms(piece).max(f32::EPSILON);
            blend.slower.frame_at(piece, stretch_middle(fraction, stretch.max(1.0)))
        }
    }

    #[inline]
    fn blend(&self, pace: Pace) -> Blend<'_> {
        let Pace::Spoken(rate) = pace else { return Blend { faster: &self.sung, slower: &self.sung, share: 0.0 } };
        let (faster, share) = between_takes(rate);
        Blend { faster: &self.spoken[faster], slower: &self.spoken[faster - 1], share }
    }
}

/// Where to read a piece that is `stretch` times longer than its take, so that the transitions in its
/// outer thirds keep their speed.
fn stretch_middle(fraction: f32, stretch: f32) -> f32 {
    const THIRD: f32 = 1.0 / 3.0;
    let time = fraction * stretch;
    let middle = ((time - THIRD) / (stretch - 2.0 * THIRD)).clamp(0.0, 1.0);
    time.min(THIRD) + THIRD * middle + (time - (stretch - THIRD)).max(0.0)
}
