//! The voice source: the slope of the glottal flow, which takes in the radiation at the lips.
//!
//! The flow is Rosenberg's cubic, as in Klatt and Klatt (1990). While the glottis is open its slope is
//! `2x - 3x²`, for `x` from 0 to 1. The corner at opening, and the step and corner at closure, would
//! alias; each is replaced by its band-limited form.

use std::f64::consts::PI;
use std::sync::OnceLock;

use super::MAX_TICK_SAMPLES;

/// The samples that one correction touches. Half of them come before the event, so the source is that late.
const TAPS: usize = 16;
/// The places between two samples for which a correction is tabulated.
const OFFSETS: usize = 32;
/// The band limit, as a share of the sample rate. It lets the short kernel stop what would fold back.
const CUTOFF: f64 = 0.38;
const LOWEST_F0_HZ: f32 = 8.0;
/// The highest F0, as a share of the sample rate.
const HIGHEST_F0: f32 = 0.25;

/// One tick, and then the samples that belong to the next.
pub type Pulses = [f32; MAX_TICK_SAMPLES + TAPS];

/// A band-limited step less a plain one, and the same for a ramp.
#[derive(Debug)]
struct Corrections {
    step: [[f32; TAPS]; OFFSETS + 1],
    ramp: [[f32; TAPS]; OFFSETS + 1],
}

impl Corrections {
    /// Integrates a Blackman-windowed sinc, once for the step and again for the ramp.
    fn new() -> Self {
        const POINTS: usize = TAPS * OFFSETS;
        let time = |point: f64| point / OFFSETS as f64 - (TAPS / 2) as f64;
        let kernel = |t: f64| {
            let angle = 2.0 * PI * t / TAPS as f64;
            (2.0 * PI * CUTOFF * t).sin() / t * (0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos())
        };
        let (mut step, mut ramp) = ([0.0; POINTS + 1], [0.0; POINTS + 1]);
        for point in 0..POINTS {
            step[point + 1] = step[point] + kernel(time(point as f64 + 0.5));
            ramp[point + 1] = ramp[point] + step[point].midpoint(step[point + 1]) / OFFSETS as f64;
        }
        let table = |smooth: &[f64; POINTS + 1], plain: fn(f64) -> f64| {
            std::array::from_fn(|offset| {
                std::array::from_fn(|tap| {
                    let point = tap * OFFSETS + offset;
                    let plain = if tap < TAPS / 2 { 0.0 } else { plain(time(point as f64)) };
                    (smooth[point] / step[POINTS] - plain) as f32
                })
            })
        };
        Self { step: table(&step, |_| 1.0), ramp: table(&ramp, |t| t) }
    }
}

#[derive(Clone, Debug)]
pub struct Glottis {
    corrections: &'static Corrections,
    /// The share of the period gone by at the next sample.
    phase: f64,
    /// Taken at each opening, since a change in mid-pulse would be a step.
    open_quotient: f64,
    open: bool,
    /// What the last tick left for this one.
    overhang: [f32; TAPS],
}

impl Glottis {
    pub fn new() -> Self {
        static CORRECTIONS: OnceLock<Corrections> = OnceLock::new();
        Self {
            corrections: CORRECTIONS.get_or_init(Corrections::new),
            phase: 1.0,
            open_quotient: 0.5,
            open: false,
            overhang: [0.0; TAPS],
        }
    }

    /// Shuts the glottis, so that the next sound starts with a whole pulse.
    #[inline(always)]
    pub fn stop(&mut self) {
        (self.phase, self.open, self.overhang) = (1.0, false, [0.0; TAPS]);
    }

    /// The next `length` samples, which reach -1 at each closure.
    #[inline(always)]
    pub fn render<'a>(
        &mut self,
        f0_hz: f32,
        open_quotient: f32,
        sample_rate: f32,
        pulses: &'a mut Pulses,
        length: usize,
    ) -> &'a mut [f32] {
        pulses[..TAPS].copy_from_slice(&self.overhang);
        pulses[TAPS..TAPS + length].fill(0.0);

        let increment = f64::from((f0_hz.max(LOWEST_F0_HZ) / sample_rate).min(HIGHEST_F0));
        let mut sample = 0;
        loop {
            let event_phase = if self.open { self.open_quotient } else { 1.0 };
            let run = (((event_phase - self.phase) / increment).ceil() as usize).min(length - sample);
            if self.open {
                self.add_flow(&mut pulses[sample + TAPS / 2..][..run], increment);
            }
            sample += run;
            self.phase += run as f64 * increment;
            if sample == length {
                self.overhang.copy_from_slice(&pulses[length..][..TAPS]);
                return &mut pulses[..length];
            }
            let samples_late = ((self.phase - event_phase) / increment) as f32;
            if self.open {
                self.correct(&mut pulses[sample..], samples_late, 1.0, 4.0 * (increment / self.open_quotient) as f32);
            } else {
                self.phase -= 1.0;
                self.open_quotient = f64::from(if open_quotient > 0.2 { open_quotient.min(0.95) } else { 0.2 });
                self.correct(&mut pulses[sample..], samples_late, 0.0, 2.0 * (increment / self.open_quotient) as f32);
            }
            self.open = !self.open;
        }
    }

    #[inline(always)]
    fn add_flow(&self, pulses: &mut [f32], increment: f64) {
        let (start, step) = ((self.phase / self.open_quotient) as f32, (increment / self.open_quotient) as f32);
        for (index, pulse) in pulses.iter_mut().enumerate() {
            let x = start + step * index as i32 as f32;
            *pulse += x * (2.0 - 3.0 * x);
        }
    }

    /// Smooths a jump in value and in slope that came `samples_late` before the first of `pulses`.
    #[inline(always)]
    fn correct(&self, pulses: &mut [f32], samples_late: f32, jump: f32, slope_jump: f32) {
        let place = samples_late.clamp(0.0, 1.0) * OFFSETS as f32;
        let row = (place as usize).min(OFFSETS - 1);
        let share = place - row as f32;
        let Corrections { step, ramp } = self.corrections;
        for (tap, pulse) in pulses[..TAPS].iter_mut().enumerate() {
            let at = |row: usize| jump * step[row][tap] + slope_jump * ramp[row][tap];
            *pulse += at(row) + share * (at(row + 1) - at(row));
        }
    }
}
