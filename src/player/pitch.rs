//! From notes and melodies to hertz.

use crate::phoneme::REFERENCE_KEY;
use crate::program::Phrase;

/// The voice stays between these keys, 8 Hz and 4.2 kHz, however far it is bent.
const KEY_RANGE: (f32, f32) = (0.0, 108.0);

/// The frequency of a MIDI key, or of a pitch between keys.
pub fn key_hz(key: f32) -> f32 {
    440.0 * ((key.clamp(KEY_RANGE.0, KEY_RANGE.1) - 69.0) / 12.0).exp2()
}

/// The pitch, as a MIDI key, of a phrase's melody about a note. A written tune ignores the note.
pub fn melody_key(phrase: &Phrase, note: f32, melody_semitones: f32, intonation: f32) -> f32 {
    if phrase.utterance.written_pitch {
        f32::from(REFERENCE_KEY) + melody_semitones
    } else {
        note + intonation * melody_semitones
    }
}
