//! What the synthesizer is told once a tick.

/// A pair of poles or zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Resonance {
    pub hz: f32,
    pub width_hz: f32,
}

impl Resonance {
    pub const fn new(hz: f32, width_hz: f32) -> Self {
        Self { hz, width_hz }
    }
}

/// Levels are linear, with 1 for a full voice and 0 for off.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Controls {
    pub f0_hz: f32,
    /// The share of a period for which the glottis is open: about 0.3 when pressed, 0.8 when soft.
    pub open_quotient: f32,
    /// The depth of a high shelf on all that goes through the cascade.
    pub tilt_db: f32,
    pub voicing: f32,
    pub aspiration: f32,
    pub voice_bar: f32,
    pub frication: f32,
    pub formants: [Resonance; 4],
    pub nasal_pole: Resonance,
    pub nasal_zero: Resonance,
    /// Multiplies every resonance, fixed ones too. Above 1 the tract is shorter.
    pub tract_scale: f32,
    /// The frication at F2, F3 and F4, in three fixed bands above them, and with no resonance.
    pub frication_gains: [f32; 7],
    /// Sine tones; 0 for none.
    pub tones_hz: [f32; 2],
}
