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

/// The singer of one part. The singers stand in the order of the score, from the left.
pub struct Singer {
    pub preset: Preset,
    added_formant: f32,
    index: usize,
    /// How many sing together.
    count: usize,
}

pub fn cast(parts: &[Part]) -> Vec<Singer> {
    let singer = |(index, part): (usize, &Part)| {
        let voice = VOICES.iter().find(|(limit, ..)| part.middle_key < Some(*limit));
        let &(_, preset, added_formant) = voice.expect("the last voice has no limit");
        let preset = Preset::named(preset).expect("the voices are built in");
        Singer { preset, added_formant, index, count: parts.len() }
    };
    parts.iter().enumerate().map(singer).collect()
}

impl Singer {
    /// The singer's voice under a model, on top of the usual settings.
    pub fn settings(&self, mut settings: Settings, model: Option<&str>) -> Settings {
        self.preset.apply(&mut settings, model);
        settings.formant += self.added_formant;
        settings.glide = GLIDE_MS;
        if self.count > 1 {
            settings.vibrato_rate += VIBRATO_OFFSETS[self.index % VIBRATO_OFFSETS.len()];
            settings.vibrato_depth *= ENSEMBLE_VIBRATO;
            // Unrelated voices add in power.
            settings.gain -= 10.0 * (self.count as f32).log10();
        }
        settings
    }

    /// From -1, left, to 1, right.
    pub fn pan(&self) -> f32 {
        if self.count == 1 { 0.0 } else { WIDTH * (2.0 * self.index as f32 / (self.count - 1) as f32 - 1.0) }
    }
}
