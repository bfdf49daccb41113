//! What a phrase keeps of its segments: labels for its pieces, and the syllables that notes sing.

use crate::phoneme::{Role, Utterance, WrittenPitch};
use crate::program::{Part, Piece, Place, SyllableMark};
use crate::prosody::Phase;
use crate::rules::Segment;

/// No consonant of an English syllable lies further from its vowel.
const LONGEST_CLUSTER: usize = 5;

pub fn pieces(segments: &[Segment], phases: &[Phase]) -> Vec<Piece> {
    let piece = |phase: &Phase| {
        let segment = &segments[phase.segment];
        Piece {
            phoneme: segment.phoneme,
            part: phase.part,
            role: segment.role,
            word: segment.word as u32,
            phone: segment.phone as u32,
            delivery: segment.written.delivery,
            tones_hz: segment.written.tones_hz,
            sung_offset_semitones: sung_offset(segments, phase.segment),
        }
    };
    phases.iter().map(piece).collect()
}

fn sung_offset(segments: &[Segment], index: usize) -> f32 {
    let offset = |segment: &Segment| match segment.written.pitch {
        Some(WrittenPitch::Offset(semitones)) => Some(semitones),
        _ => None,
    };
    let segment = &segments[index];
    let is_own = |other: &&Segment| other.syllable == segment.syllable;
    let is_vowel = |other: &&Segment| other.role == Role::Nucleus;
    let near = segments[index.saturating_sub(LONGEST_CLUSTER)..].iter().take(2 * LONGEST_CLUSTER + 1);
    offset(segment).or_else(|| near.filter(is_own).find(is_vowel).and_then(offset)).unwrap_or(0.0)
}

/// A note waits where its vowel is at its target. `turn` gives that share of a segment, from its index.
pub fn syllables(
    utterance: &Utterance,
    segments: &[Segment],
    phases: &[Phase],
    turn: impl Fn(usize) -> f32,
) -> Vec<SyllableMark> {
    let written: Vec<_> = utterance.words.iter().flat_map(|word| &word.syllables).collect();
    let segment_of = |phase: &Phase| &segments[phase.segment];
    let syllable_of = |phase: &Phase| Some(segment_of(phase)).filter(|it| it.role != Role::Pause).map(|it| it.syllable);
    let mut marks = Vec::new();
    let (mut first, mut notes) = (0, 0..0);
    for run in phases.chunk_by(|a, b| syllable_of(a) == syllable_of(b)) {
        if let Some(syllable) = syllable_of(&run[0]) {
            let is_nucleus = |phase: &Phase| phase.part == Part::Body && segment_of(phase).role == Role::Nucleus;
            let nucleus = run.iter().position(is_nucleus).unwrap_or(0);
            let turn = turn(run[nucleus].segment);
            let extra_notes = written.get(syllable).map_or(0, |syllable| syllable.extra_notes);
            notes = notes.end..notes.end + 1 + usize::from(extra_notes);
            marks.push(SyllableMark {
                pieces: first..first + run.len(),
                nucleus: first + nucleus,
                hold: Place((first + nucleus) as f64 + f64::from(turn)),
                notes: notes.clone(),
            });
        }
        first += run.len();
    }
    marks
}
