//! A voice and a place on the stage for each part of a song.

use super::Part;
use crate::player::Settings;
use crate::preset::Preset;

/// For parts whose average key is below each limit: a preset, and semitones added to its `formant`.
/// They are the bass, the tenor, the alto and the soprano.
const VOICES: [(f32, &str, f32); 4] =
    [(54.0, "man", -0.8), (61.5, "man", 0.4), (66.5, "woman", -0.6), (f32::INFINITY, "woman", 0.3)];
/// The outermost singers stand this far from the middle, where 1 is all the way.
const WIDTH: f32 = 0.6;
/// Hertz added to the vibrato of each singer in turn, so that they do not waver as one.
const VIBRATO_OFFSETS: [f32; 4] = [0.0, -0.45, 0.25, -0.2];
/// Chords sound in tune with less vibrato than a soloist's.
const ENSEMBLE_VIBRATO: f32 = 0.6;

/// Short enough for a sixteenth note to reach its pitch.
const GLIDE_MS: f32 = 30.0;

pub struct Singer {
    pub settings: Settings,
    /// From -1, left, to 1, right.
    pub pan: f32,
}

/// The singers stand in the order of the score, from the left.
pub fn cast(parts: &[Part], usual: Settings) -> Vec<Singer> {
    let singer = |(index, part): (usize, &Part)| {
        let mut settings = usual;
        if let Some((_, preset, formant)) = VOICES.iter().find(|(limit, ..)| part.middle_key < Some(*limit)) {
            Preset::named(preset).expect("the voices are built in").apply(&mut settings);
            settings.formant += formant;
        }
        settings.glide = GLIDE_MS;
        if parts.len() == 1 {
            return Singer { settings, pan: 0.0 };
        }
        settings.vibrato_rate += VIBRATO_OFFSETS[index % VIBRATO_OFFSETS.len()];
        settings.vibrato_depth *= ENSEMBLE_VIBRATO;
        // Unrelated voices add in power.
        settings.gain -= 10.0 * (parts.len() as f32).log10();
        Singer { settings, pan: WIDTH * (2.0 * index as f32 / (parts.len() - 1) as f32 - 1.0) }
    };
    parts.iter().enumerate().map(singer).collect()
}
