//! Keeps a voice under a ceiling. Speech at its usual level has peaks some 17 dB higher, and low notes more.
//!
//! A peak that comes too near turns the sources down, which the filters smooth, and is itself rounded off.

/// As shares of the ceiling: where the sources are turned down, and where the rounding starts.
const THRESHOLD: f32 = 0.65;
const KNEE: f32 = 0.8;
/// The sources come back up at this rate, and go down by no more than this share in a tick.
const RELEASE_SECONDS: f32 = 0.3;
const LARGEST_STEP: f32 = 0.15;
/// Rounding treats any sample beyond this alike.
const FAR_OVER: f32 = 100.0;

#[derive(Clone, Debug, Default)]
pub struct Limiter {
    /// The share by which the sources are turned down.
    reduction: f32,
}

impl Limiter {
    /// The factor on the sources for the next tick.
    #[inline(always)]
    pub fn gain(&self) -> f32 {
        1.0 - self.reduction
    }

    /// Limits one tick, and says whether it held only numbers. Absurd rules can overflow the filters.
    #[inline(always)]
    pub fn limit(&mut self, ceiling: f32, sample_rate: f32, samples: &mut [f32]) -> bool {
        let (threshold, knee) = (THRESHOLD * ceiling, KNEE * ceiling);
        if samples.iter().fold(true, |all, sample| all & (sample.abs() <= threshold)) {
            self.reduction = (self.reduction - samples.len() as f32 / (sample_rate * RELEASE_SECONDS)).max(0.0);
            return true;
        }
        let peak = samples.iter().fold(threshold, |peak, sample| peak.max(sample.abs()));
        self.reduction = 1.0 - self.gain() * (threshold / peak).max(1.0 - LARGEST_STEP);
        let is_finite = samples.iter().all(|sample| sample.is_finite());
        for sample in samples {
            let bounded = if sample.is_nan() { 0.0 } else { sample.clamp(-FAR_OVER, FAR_OVER) };
            let within = bounded.max(-knee).min(knee);
            let over = bounded - within;
            // This leaves the straight line so gently that it makes no click.
            *sample = within + over / (1.0 + (over / (ceiling - knee)).powi(4)).sqrt().sqrt();
        }
        is_finite
    }
}
