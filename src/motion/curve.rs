//! The path of several tracks through one sound: its own course, bent at each end to meet its neighbours.

use crate::program::FRAME_MS;
use crate::prosody::ease;

/// The course that tracks would take in a sound by itself.
#[derive(Clone, Copy, Debug)]
pub struct Course<const N: usize> {
    pub start: [f32; N],
    pub target: [f32; N],
    pub end: [f32; N],
    /// The share of the sound gone by when the tracks are at their targets.
    pub turn: f32,
    /// How firmly the sound keeps each track at its edges. It is a weight, above 0.
    pub grip: [f32; N],
}

/// One end of a sound: the value that each track has there, and how far inward it is felt.
#[derive(Clone, Copy, Debug)]
pub struct Edge<const N: usize> {
    pub value: [f32; N],
    pub reach: Reach<N>,
}

/// For each track, the share of an edge's reach that one frame spans.
#[derive(Clone, Copy, Debug)]
pub struct Reach<const N: usize>([f32; N]);

impl<const N: usize> Reach<N> {
    pub const NONE: Self = Self([FRAME_MS; N]);

    pub fn of(ms: [f32; N]) -> Self {
        Self(ms.map(|ms| FRAME_MS / ms.max(1.0)))
    }
}

impl<const N: usize> Edge<N> {
    /// An end that bends nothing.
    pub const FREE: Self = Self { value: [0.0; N], reach: Reach::NONE };
}

impl<const N: usize> Course<N> {
    /// The values where this sound meets the next: their mean, weighted by grip. For a consonant and a vowel
    /// this is a locus equation, whose slope is the vowel's share of the weight.
    pub fn meet(&self, next: &Self) -> [f32; N] {
        std::array::from_fn(|track| {
            let share = next.grip[track] / (self.grip[track] + next.grip[track]);
            self.end[track] + share * (next.start[track] - self.end[track])
        })
    }

    /// Gives `put` each frame, with the tracks in its middle.
    ///
    /// An edge's pull fades as a parabola. Where two overlap they share the sound between them, and the
    /// target is approached but not reached.
    #[inline(always)]
    pub fn trace<F>(&self, first: &Edge<N>, last: &Edge<N>, frames: &mut [F], put: impl Fn(&mut F, [f32; N])) {
        let count = frames.len() as f32;
        let turn = count * self.turn.clamp(0.05, 0.95);
        let mut gone = 0.5;
        for frame in frames {
            let (span, toward) = if gone < turn { (-turn, &self.start) } else { (count - turn, &self.end) };
            let away = ease((gone - turn) / span);
            let mut values = [0.0; N];
            for track in 0..N {
                let own = self.target[track] + away * (toward[track] - self.target[track]);
                let (early, late) = (pull(gone * first.reach.0[track]), pull((count - gone) * last.reach.0[track]));
                let bend = early * (1.0 - late) * (first.value[track] - own)
                    + late * (1.0 - early) * (last.value[track] - own);
                values[track] = own + bend / (1.0 - early * late + f32::EPSILON);
            }
            put(frame, values);
            gone += 1.0;
        }
    }
}

#[inline(always)]
fn pull(reaches_away: f32) -> f32 {
    let near = if reaches_away < 1.0 { 1.0 - reaches_away } else { 0.0 };
    near * near
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steady(hz: f32, grip: f32) -> Course<1> {
        Course { start: [hz], target: [hz], end: [hz], turn: 0.5, grip: [grip] }
    }

    fn between_stops(frames: usize) -> Vec<f32> {
        let edge = Edge { value: [1000.0], reach: Reach::of([60.0]) };
        let mut track = vec![0.0; frames];
        steady(2000.0, 1.0).trace(&edge, &edge, &mut track, |frame, [hz]| *frame = hz);
        track
    }

    #[test]
    fn the_firmer_sound_sets_more_of_the_boundary() {
        assert_eq!(steady(1800.0, 3.0).meet(&steady(1000.0, 1.0)), [1600.0]);
    }

    #[test]
    fn a_long_vowel_reaches_its_target_and_a_short_one_falls_short() {
        assert_eq!(between_stops(15)[7], 2000.0);
        assert!((1400.0..1700.0).contains(&between_stops(5)[2]));
    }

    #[test]
    fn a_transition_keeps_its_length_as_the_vowel_changes() {
        assert_eq!(between_stops(15)[..6], between_stops(40)[..6]);
    }
}
