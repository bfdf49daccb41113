//! Which frames of a recording belong to each phone of its words, and which to pauses.

use std::ops::Range;

use crate::analysis::copy::{FRAME_SAMPLES, Recording};
use crate::compile::Mismatch;
use crate::diagnostic::Span;
use crate::learn::aligner::{self, Attempt};
use crate::phoneme::{Phoneme, Role, Utterance, Word, Written};
use crate::program::FRAME_MS;
use crate::rules::{Segment, segments_of};

pub struct Fit {
    /// For every phone but written silences, in order.
    phones: Vec<Range<usize>>,
    pub mismatch: Option<Mismatch>,
}

/// A segment for each piece, and the frames of the recording that it has. Those adjoin, and cover it all.
pub struct Pieces {
    pub segments: Vec<Segment>,
    pub frames: Vec<Range<usize>>,
}

/// The words without their places in the text, their holds or any written lengths and pitches.
pub fn wording(utterance: &Utterance) -> Utterance {
    let mut words = utterance.words.clone();
    for word in &mut words {
        word.span = Span::default();
        for syllable in &mut word.syllables {
            syllable.extra_notes = 0;
            syllable.phones.iter_mut().for_each(|phone| phone.written = Written::default());
        }
    }
    Utterance { words, written_pitch: false }
}

/// Words that cannot be found are spread evenly, so that the line keeps its syllables.
pub fn fit(sound: &Recording, utterance: &Utterance) -> Fit {
    let (frames, all_words) = (sound.samples.len() / FRAME_SAMPLES, 0..utterance.words.len());
    let cause = match aligner::attempt(&aligner::MODELS, sound, utterance) {
        Ok(attempt) => return found(&attempt),
        Err(aligner::Mismatch::TooShort) => "these words do not match the recording, which is too short for them",
        Err(_) => "these words do not match the recording",
    };
    let count = utterance.words.iter().flat_map(Word::phones).filter(|it| it.phoneme != Phoneme::Pause).count();
    let phones = (0..count).map(|phone| phone * frames / count..(phone + 1) * frames / count).collect();
    Fit { phones, mismatch: Some(Mismatch { words: all_words, cause: cause.to_owned() }) }
}

fn found(Attempt { phones, doubts_ms }: &Attempt) -> Fit {
    let phones: Vec<_> = phones.iter().filter_map(|phone| Some((phone.place?.0, &phone.ms))).collect();
    let word_at = |ms: f32| phones[phones.partition_point(|(_, it)| it.end <= ms).min(phones.len() - 1)].0;
    let mismatch = doubts_ms.first().map(|ms| Mismatch {
        words: word_at(ms.start)..word_at(ms.end - FRAME_MS) + 1,
        cause: format!("the words do not match the recording at about {:.1} s", ms.start / 1000.0),
    });
    let frame = |ms: f32| (ms / FRAME_MS).round() as usize;
    Fit { phones: phones.iter().map(|(_, ms)| frame(ms.start)..frame(ms.end)).collect(), mismatch }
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
