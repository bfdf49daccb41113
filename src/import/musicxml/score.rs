//! A score as it is written, before its repeats are played out.

use std::ops::Range;

use crate::import::names;
use crate::import::syllable::Syllable;
use crate::import::timeline::{Metre, QUARTER, Tick};

/// Rounded tuplets may leave a full bar this much too long or short.
const ROUNDING: Tick = QUARTER / 20;

pub struct Score {
    pub title: String,
    pub parts: Vec<Part>,
    pub bars: Vec<Bar>,
}

/// What all parts share in one bar.
#[derive(Clone, Debug, Default)]
pub struct Bar {
    /// As far as the fullest part reaches.
    pub length: Tick,
    /// The time signature in force.
    pub metre: Option<Metre>,
    /// Microseconds in a quarter note, from times in the bar.
    pub tempos: Vec<(Tick, u32)>,
    /// The notes and rests of every part that have a fermata.
    pub fermatas: Vec<Range<Tick>>,
    /// A change of swing, and its time in the bar.
    pub swing: Option<(Tick, Swing)>,
    pub starts_repeat: bool,
    pub repeat: Option<Repeat>,
    /// The passes that take this bar, if it is under an ending's bracket.
    pub ending: Vec<u32>,
    /// The names of the signs that jumps go to.
    pub segno: Option<String>,
    pub coda: Option<String>,
    /// These three act at the end of the bar.
    pub jump: Option<Jump>,
    pub to_coda: Option<String>,
    pub fine: bool,
}

impl Bar {
    /// The time that it takes. An empty bar, or one that is nearly full, takes that of its signature.
    pub fn ticks(&self) -> Tick {
        let signed = self.metre.unwrap_or(Metre::COMMON).bar_ticks();
        if self.length == 0 || (self.length - signed).abs() <= ROUNDING { signed } else { self.length }
    }
}

/// A repeat sign at the end of a bar.
#[derive(Clone, Copy, Debug)]
pub struct Repeat {
    pub times: Option<u32>,
    /// It is also obeyed after a da capo or dal segno.
    pub after_jump: bool,
}

#[derive(Clone, Debug)]
pub enum Jump {
    DaCapo,
    DalSegno(String),
}

pub struct Part {
    pub name: String,
    /// Its name or its sound says that it is sung.
    pub is_voice: bool,
    pub bars: Vec<Vec<Chord>>,
}

impl Part {
    pub fn chords_in(&self, bar: usize) -> &[Chord] {
        self.bars.get(bar).map_or(&[], Vec::as_slice)
    }

    pub fn has_lyrics(&self) -> bool {
        self.bars.iter().flatten().any(|chord| !chord.lyrics.is_empty())
    }

    pub fn may_be_sung(&self) -> bool {
        self.is_voice || names::is_placeholder(&self.name) || self.has_lyrics()
    }
}

/// A note, a chord or a rest.
#[derive(Clone, Debug, Default)]
pub struct Chord {
    /// From the start of the bar. Grace notes may start before it.
    pub start: Tick,
    pub length: Tick,
    pub staff: u32,
    pub voice: u32,
    /// From the top down; none in a rest.
    pub tones: Vec<Tone>,
    pub velocity: u8,
    pub is_grace: bool,
    /// A slur from an earlier note reaches it.
    pub is_slurred: bool,
    /// In order of verse.
    pub lyrics: Vec<Lyric>,
}

impl Chord {
    pub fn lyric(&self, verse: u32) -> Option<&Lyric> {
        self.lyrics.iter().find(|lyric| lyric.verse == verse)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Tone {
    pub key: u8,
    pub starts_tie: bool,
    pub ends_tie: bool,
    /// Printed small: a cue, or a choice for the singer.
    pub is_small: bool,
}

#[derive(Clone, Debug)]
pub struct Lyric {
    pub verse: u32,
    pub syllable: Syllable,
    /// An extender line follows it.
    pub extends: bool,
}

/// Pairs of equal notes that are sung long and short.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Swing {
    /// The length of a pair.
    pub pair: Tick,
    /// How much later its second note comes.
    pub delay: Tick,
}
