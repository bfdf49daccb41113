//! The path of a sung pitch from one note to the next.

/// A singer overshoots a new note by 13% of the interval: a second-order system with this damping (Saitou
/// et al. 2007). It first reaches the note after this many radians.
const QUICK: (f32, f32) = (0.5422, 2.55);
/// A long slide is made on purpose, and hardly overshoots.
const SLOW: (f32, f32) = (0.9, 4.5);
/// The glide times between which the one becomes the other.
const QUICK_TO_SLOW_MS: (f32, f32) = (100.0, 400.0);
/// A glide of fewer ticks than this is a step.
const FEWEST_TICKS: f32 = 4.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Glide {
    key: f32,
    /// Not for each tick, since ticks differ in length.
    keys_per_ms: f32,
}

impl Glide {
    pub fn at(key: f32) -> Self {
        Self { key, keys_per_ms: 0.0 }
    }

    /// The pitch after one more tick on the way to a key.
    pub fn step(&mut self, key: f32, glide_ms: f32, tick_ms: f32) -> f32 {
        let (gap, mut keys_per_tick) = (key - self.key, self.keys_per_ms * tick_ms);
        if glide_ms < FEWEST_TICKS * tick_ms || gap.abs() + keys_per_tick.abs() < 1e-3 {
            *self = Self::at(key);
            return key;
        }
        let slowness = ((glide_ms - QUICK_TO_SLOW_MS.0) / (QUICK_TO_SLOW_MS.1 - QUICK_TO_SLOW_MS.0)).clamp(0.0, 1.0);
        let damping = QUICK.0 + slowness * (SLOW.0 - QUICK.0);
        let radians = (QUICK.1 + slowness * (SLOW.1 - QUICK.1)) * tick_ms / glide_ms;
        keys_per_tick += radians * (radians * gap - 2.0 * damping * keys_per_tick);
        (self.key, self.keys_per_ms) = (self.key + keys_per_tick, keys_per_tick / tick_ms);
        self.key
    }
}
