//! A recording's frames and the states' means, on scales where the distance between them is a cost.

use super::adaptation::{self, Transform};
use super::channel::Channel;
use super::reference::Reference;
use super::spectrum::Features;
use super::states::{Path, State};
use super::viterbi;
use crate::analysis::numbers::dot;

/// The cost of a squared distance. Frames overlap, so each tells far less than an independent one would.
const FRAME_WEIGHT: f32 = 0.04;
/// Added to the distance of silence, whose mean is known better than any sound's, so that it takes no faint ends.
const SILENCE_DISTANCE: f32 = 4.0;
/// A pause may hold any sound, such as a breath or a click, at this further distance.
const STRAY_DISTANCE: f32 = 50.0;

pub struct Vectors {
    pub frames: Vec<Features>,
    /// Those of the words, and those of every phoneme.
    pub parts: Vec<Features>,
    pub all_sounds: Vec<Features>,
    silence: Features,
}

impl Vectors {
    pub fn new(channel: &Channel, recorded: &[Features], all_sounds: &Reference, words: &Reference) -> Self {
        let gains = channel.gains(&words.frames);
        let [all_sounds, parts] = [all_sounds, words].map(|it| it.means(&channel.simulated(&it.frames, &gains)));
        let scale = Transform::standardising(&all_sounds);
        Self {
            frames: scale.apply_to_all(recorded),
            parts: scale.apply_to_all(&parts),
            all_sounds: scale.apply_to_all(&all_sounds),
            silence: scale.apply(&channel.silence()),
        }
    }

    /// With the means moved toward the frames that a path gives them.
    pub fn adapted(&self, path: &Path) -> Option<Self> {
        let parts = path.iter().filter_map(|(state, frames)| Some((&self.parts[state.part()?], frames.clone())));
        let pairs = parts.flat_map(|(mean, frames)| self.frames[frames].iter().map(move |frame| (mean, frame)));
        let (map, whitening) = adaptation::estimate(&pairs.collect::<Vec<_>>())?;
        Some(Self {
            frames: whitening.apply_to_all(&self.frames),
            parts: whitening.apply_to_all(&map.apply_to_all(&self.parts)),
            all_sounds: whitening.apply_to_all(&map.apply_to_all(&self.all_sounds)),
            silence: whitening.apply(&self.silence),
        })
    }

    pub fn best_path<'a>(&self, states: &'a [State], stretch: f32) -> Option<Path<'a>> {
        let from_pause = |frame| {
            let from_silence = distance(frame, &self.silence) + SILENCE_DISTANCE;
            from_silence.min(least_distance(frame, &self.all_sounds) + STRAY_DISTANCE)
        };
        let from_pauses: Vec<f32> = self.frames.iter().map(from_pause).collect();
        let cost = |frame: usize, state: usize| {
            let from_part = |part: usize| distance(&self.frames[frame], &self.parts[part]);
            FRAME_WEIGHT * states[state].part().map_or(from_pauses[frame], from_part)
        };
        let lengths: Vec<_> = states.iter().map(|state| state.length(stretch)).collect();
        Some(states.iter().zip(viterbi::best_path(&lengths, self.frames.len(), cost)?).collect())
    }
}

/// Squared.
#[inline(always)]
pub fn distance(one: &Features, other: &Features) -> f32 {
    let difference: Features = std::array::from_fn(|it| one[it] - other[it]);
    dot(&difference, &difference)
}

pub fn least_distance(frame: &Features, means: &[Features]) -> f32 {
    means.iter().map(|mean| distance(frame, mean)).fold(f32::INFINITY, f32::min)
}
