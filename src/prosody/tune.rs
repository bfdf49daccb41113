//! Pitch that the script writes, laid over the melody of speech.

use super::Layout;
use crate::phoneme::{REFERENCE_HZ, REFERENCE_KEY, Role, WrittenPitch};
use crate::program::{Frame, Pace, Track};
use crate::rules::Segment;

/// Applies each segment's delivery and written pitch. A word with any written note or length is sung, at
/// the last pitch written; others keep the melody that the frames have.
pub fn write_tune(layout: &Layout, frames: &mut [Frame]) {
    let mut sung_semitones = None;
    let mut first = 0;
    for word in layout.segments.chunk_by(|a, b| a.word == b.word) {
        let is_sung = word.iter().any(|segment| segment.written.duration_ms.is_some() || note_of(segment).is_some());
        for (place, segment) in word.iter().enumerate() {
            let frames = &mut frames[layout.segment_frames(first + place)];
            if segment.role == Role::Onset && segment.written.pitch.is_none() {
                // A singer takes the note on the consonants before the vowel.
                let rest = word[place..].iter().take_while(|later| later.syllable == segment.syllable);
                if let Some(WrittenPitch::Note(key)) = rest.into_iter().find_map(note_of) {
                    sung_semitones = Some(key - f32::from(REFERENCE_KEY));
                }
            }
            match (segment.written.pitch, sung_semitones) {
                (Some(WrittenPitch::Note(key)), _) => {
                    hold(frames, *sung_semitones.insert(key - f32::from(REFERENCE_KEY)));
                }
                (Some(WrittenPitch::Glide(hz)), from) => sung_semitones = Some(glide(frames, from, hz)),
                (_, Some(semitones)) if is_sung => hold(frames, semitones),
                _ if layout.pace == Pace::Sung => hold(frames, 0.0),
                _ => deliver(frames, segment),
            }
        }
        first += word.len();
    }
}

fn note_of(segment: &Segment) -> Option<WrittenPitch> {
    segment.written.pitch.filter(|pitch| !matches!(pitch, WrittenPitch::Offset(_)))
}

fn hold(frames: &mut [Frame], semitones: f32) {
    frames.iter_mut().for_each(|frame| frame[Track::Pitch] = semitones);
}

/// A straight line in hertz, which arrives in the last frame. Returns where it ends, in semitones.
fn glide(frames: &mut [Frame], from_semitones: Option<f32>, to_hz: f32) -> f32 {
    let semitones = |hz: f32| 12.0 * (hz.max(1.0) / REFERENCE_HZ).log2();
    let from_hz = from_semitones.map_or(to_hz, |from| REFERENCE_HZ * (from / 12.0).exp2());
    let count = frames.len() as f32;
    for (index, frame) in frames.iter_mut().enumerate() {
        frame[Track::Pitch] = semitones(from_hz + (to_hz - from_hz) * (index + 1) as f32 / count);
    }
    semitones(to_hz)
}

fn deliver(frames: &mut [Frame], segment: &Segment) {
    let delivery = segment.written.delivery;
    let offset = if let Some(WrittenPitch::Offset(semitones)) = segment.written.pitch { semitones } else { 0.0 };
    for frame in frames {
        frame[Track::Pitch] = delivery.pitch_semitones + delivery.pitch_range * frame[Track::Pitch] + offset;
    }
}
