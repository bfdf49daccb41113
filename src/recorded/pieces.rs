//! Which frames of a recording belong to each phone of its words, and which to pauses.

use std::ops::Range;

use crate::analysis::copy::{FRAME_SAMPLES, Recording};
use crate::phoneme::{Phoneme, Role, Utterance, Word, Written};
use crate::rules::{Segment, segments_of};

pub struct Fit {
    /// For every phone but written silences, in order.
    phones: Vec<Range<usize>>,
    pub mismatch: Option<String>,
}

/// A segment for each piece, and the frames of the recording that it has. Those adjoin, and cover it all.
pub struct Pieces {
    pub segments: Vec<Segment>,
    pub frames: Vec<Range<usize>>,
}

/// Words that cannot be found are spread evenly, so that the line keeps its syllables.
pub fn fit(sound: &Recording, utterance: &Utterance) -> Fit {
    let frames = sound.samples.len() / FRAME_SAMPLES;
    let count = utterance.words.iter().flat_map(Word::phones).filter(|it| it.phoneme != Phoneme::Pause).count();
    let phones = (0..count).map(|phone| phone * frames / count..(phone + 1) * frames / count).collect();
    Fit { phones, mismatch: None }
}

/// A pause lies wherever the speaker made one. Punctuation and written silences have one too, which may be empty.
pub fn of_words(utterance: &Utterance, fit: &Fit, frame_count: usize) -> Pieces {
    let (mut pieces, mut phones) = (Pieces { segments: Vec::new(), frames: Vec::new() }, fit.phones.iter().peekable());
    for segment in segments_of(utterance) {
        let (done, start) =
            (pieces.frames.last().map_or(0, |it| it.end), phones.peek().map_or(frame_count, |it| it.start));
        if segment.phoneme == Phoneme::Pause {
            pieces.push(Segment { role: Role::Pause, ..segment }, done..start);
            continue;
        }
        if start > done {
            let beside = pieces.segments.last().unwrap_or(&segment).clone();
            let pause = Segment { phoneme: Phoneme::Pause, role: Role::Pause, written: Written::default(), ..beside };
            pieces.push(pause, done..start);
        }
        pieces.push(segment, phones.next().cloned().unwrap_or(start..start));
    }
    pieces
}

impl Pieces {
    fn push(&mut self, segment: Segment, frames: Range<usize>) {
        self.segments.push(segment);
        self.frames.push(frames);
    }
}
