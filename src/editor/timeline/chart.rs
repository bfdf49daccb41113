//! Where the times, frequencies and phonemes of a phrase lie on the screen.

use std::ops::Range;
use std::sync::Arc;

use egui::{Rangef, Rect, remap};

use crate::editor::state::Sound;
use crate::editor::widgets::Cut;
use crate::phoneme::{Phoneme, Role};
use crate::player::Settings;
use crate::program::{Frame, Pace, Phrase, Place, Track};

pub const TOP_HZ: f32 = 5500.0;
const WORD_HEIGHT: f32 = 20.0;
const PHONEME_HEIGHT: f32 = 24.0;
/// The pitch axis always spans these semitones, and grows to hold the melody.
const USUAL_SEMITONES: Rangef = Rangef { min: -9.0, max: 12.0 };
const SEMITONE_MARGIN: f32 = 3.0;
/// A recording without words has no vowels to go by, so its pitch is read at up to this many places.
const MOST_PITCHES: usize = 500;

/// One written phone, or one pause.
pub struct Cell {
    pub sound: Sound,
    pub phoneme: Phoneme,
    /// A pause that punctuation makes has no phone of its own to change, and nor has a recording without words.
    pub is_written: bool,
    pub pieces: Range<usize>,
    pub x: Rangef,
}

pub struct Chart {
    pub phrase: Arc<Phrase>,
    pub pace: Pace,
    /// The whole phrase wide, of which only `visible` can be seen.
    pub spectrum: Rect,
    pub phonemes: Rect,
    pub words: Rect,
    pub visible: Rangef,
    pub cells: Vec<Cell>,
    pub semitones: Rangef,
    /// What the player multiplies the melody by.
    pub melody_depth: f32,
}

impl Chart {
    pub fn new(phrase: &Arc<Phrase>, settings: &Settings, mut rest: Rect, visible: Rangef) -> Self {
        let (words, phonemes) = (rest.cut_bottom(WORD_HEIGHT), rest.cut_bottom(PHONEME_HEIGHT));
        rest.cut_bottom(3.0);
        let mut chart = Self {
            phrase: phrase.clone(),
            pace: Pace::Spoken(settings.rate),
            spectrum: rest,
            phonemes,
            words,
            visible,
            cells: Vec::new(),
            semitones: USUAL_SEMITONES,
            melody_depth: if phrase.utterance.written_pitch { 1.0 } else { settings.intonation },
        };
        chart.find_cells();
        chart
    }

    fn find_cells(&mut self) {
        let phrase = self.phrase.clone();
        let mut first = 0;
        for run in phrase
            .pieces
            .chunk_by(|a, b| (a.word, a.phone, a.role == Role::Pause) == (b.word, b.phone, b.role == Role::Pause))
        {
            let pieces = first..first + run.len();
            first = pieces.end;
            // Rules can add a short sound to a phone, such as a glottal stop before a vowel.
            let longest =
                pieces.clone().max_by_key(|&piece| phrase.piece_ms(piece, self.pace) as u32).unwrap_or(pieces.start);
            let cell = Cell {
                sound: Sound { word: run[0].word as usize, phone: run[0].phone as usize },
                phoneme: phrase.pieces[longest].phoneme,
                is_written: run[0].role != Role::Pause && (run[0].word as usize) < phrase.utterance.words.len(),
                x: Rangef::new(
                    self.x_of_place(Place::start_of(pieces.start)),
                    self.x_of_place(Place::start_of(pieces.end)),
                ),
                pieces,
            };
            if cell.phoneme.is_vowel() {
                self.make_room_for_pitch(longest);
            } else if phrase.is_recorded && !cell.is_written {
                cell.pieces
                    .clone()
                    .step_by(cell.pieces.len() / MOST_PITCHES + 1)
                    .for_each(|it| self.make_room_for_pitch(it));
            }
            self.cells.push(cell);
        }
    }

    fn make_room_for_pitch(&mut self, piece: usize) {
        let pitch = self.pitch(&self.phrase.frame_at(Place(piece as f64 + 0.5), self.pace));
        self.semitones.min = self.semitones.min.min(pitch - SEMITONE_MARGIN);
        self.semitones.max = self.semitones.max.max(pitch + SEMITONE_MARGIN);
    }

    pub fn visible_cells(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| cell.x.intersects(self.visible))
    }

    pub fn duration_ms(&self) -> f32 {
        self.phrase.duration_ms(self.pace).max(1.0)
    }

    pub fn ms_at(&self, x: f32) -> f32 {
        remap(x, self.spectrum.x_range(), 0.0..=self.duration_ms())
    }

    pub fn x_of_place(&self, place: Place) -> f32 {
        remap(self.phrase.ms_at(place, self.pace), 0.0..=self.duration_ms(), self.spectrum.x_range())
    }

    pub fn frame_at(&self, x: f32) -> Frame {
        self.phrase.frame_at(self.phrase.place_at(self.ms_at(x), self.pace), self.pace)
    }

    /// The semitones about the note.
    pub fn pitch(&self, frame: &Frame) -> f32 {
        frame[Track::Pitch] * self.melody_depth
    }

    pub fn y_of_pitch(&self, semitones: f32) -> f32 {
        remap(semitones, self.semitones, self.spectrum.bottom_up_range())
    }

    pub fn y_of_hertz(&self, hz: f32) -> f32 {
        remap(hz, 0.0..=TOP_HZ, self.spectrum.bottom_up_range())
    }
}
