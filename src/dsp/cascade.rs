//! The vocal tract: formants in series, with the correction for the poles that are left out.
//!
//! A tube has a pole every 1000 Hz without end, and a cascade that stops at six goes dull by tens of
//! decibels at a host's rate. So each formant is paired with a very wide zero where a uniform tube would
//! have it (after Laine 1988), and above the last formant the response is level. The errors that
//! sampling makes in a pole and in its zero cancel, so the tract sounds the same at every rate.
//!
//! The sections lie in the lanes of one vector. Each takes what the lane before gave a few samples earlier.

use fearless_simd::{f32x8, prelude::*};

use super::section::{Glide, HIGHEST, Lanes, Resonators, Roots, Running, State, settle};
use super::{Controls, LANES, Resonance};

const F5: Resonance = Resonance::new(4250.0, 400.0);
const F6: Resonance = Resonance::new(5700.0, 500.0);
/// At this width the ripple left by a row of zeros 1000 Hz apart is under 0.1 dB.
pub const ZERO_WIDTH_HZ: f32 = 1500.0;
/// The samples by which each section lags the one before. With fewer, the processor waits for the lanes to shift.
pub const SKEW: usize = 3;
/// The middle of the shelf that tilts the spectrum.
const TILT_CENTRE_HZ: f32 = 1800.0;

/// The poles, or the zeros, of each lane.
pub type Sections = [Resonance; LANES];

#[derive(Clone, Debug, Default)]
pub struct Cascade {
    resonators: Resonators,
    /// What each section gave at the last samples, the earliest first.
    outputs: [Lanes; SKEW],
    input_mix: Lanes,
    slope_mix: Lanes,
    ringing: bool,
}

/// The poles and the zeros of each section, highest first, which keeps transients small (Klatt 1980).
#[inline(always)]
pub fn sections(controls: &Controls, period: f32) -> (Sections, Sections) {
    let spread = (controls.tilt_db.clamp(-20.0, 50.0) * (std::f32::consts::LOG2_10 / 80.0)).exp2();
    let (shelf_pole, shelf_zero) = shelf(TILT_CENTRE_HZ, spread);
    let tube = |hz: f32| Resonance::new(hz, ZERO_WIDTH_HZ);
    let [f1, f2, f3, f4] = controls.formants;
    let mut poles = [shelf_pole, F6, F5, f4, f3, f2, f1, controls.nasal_pole];
    let zeros = [
        shelf_zero,
        tube(5500.0),
        tube(4500.0),
        tube(3500.0),
        tube(2500.0),
        tube(1500.0),
        tube(500.0),
        controls.nasal_zero,
    ];
    for (pole, zero) in poles.iter_mut().zip(zeros) {
        // A formant that the sample rate cannot carry is cancelled, not piled up at the top of the band.
        if zero.hz * period > HIGHEST {
            *pole = zero;
        }
    }
    (poles, zeros)
}

/// The poles and the zeros of a shelf that divides high frequencies by the fourth power of `spread`.
#[inline(always)]
pub fn shelf(centre_hz: f32, spread: f32) -> (Resonance, Resonance) {
    // Damped too heavily to make a peak.
    let corner = |hz: f32| Resonance::new(0.5 * hz, 3f32.sqrt() * hz);
    (corner(centre_hz / spread), corner(centre_hz * spread))
}

impl Cascade {
    pub fn is_ringing(&self) -> bool {
        self.ringing
    }

    /// Filters one tick in place.
    #[inline(always)]
    pub fn filter<S: Simd>(&mut self, simd: S, poles: &Sections, zeros: &Sections, period: f32, samples: &mut [f32]) {
        let mut tick = self.start(Roots::of(simd, poles, period), Roots::of(simd, zeros, period), samples.len());
        filter_unrolled(
            samples,
            #[inline(always)]
            |sample| tick.step(sample),
        );
        tick.stop(self);
    }

    /// Starts a tick of `length` samples, over which the sections move to these.
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, poles: Roots<S>, zeros: Roots<S>, length: usize) -> Tick<S> {
        let (rest, [earliest, middle, latest]) = (!self.ringing, self.outputs);
        // The zeros need no state of their own: they are a mix of the resonator's.
        let (input_mix, slope_mix) = (poles.gain / zeros.gain, (poles.decay - zeros.decay) / zeros.gain);
        let simd = poles.gain.simd;
        Tick {
            slope_mix: Glide::advance(&mut self.slope_mix, slope_mix - input_mix + 1.0, length, rest),
            input_mix: Glide::advance(&mut self.input_mix, input_mix, length, rest),
            resonators: self.resonators.start(poles, length, rest),
            outputs: [
                f32x8::load_array(simd, earliest),
                f32x8::load_array(simd, middle),
                f32x8::load_array(simd, latest),
            ],
        }
    }
}

/// Four samples at a time, which saves most of the moves that pass the states from register to register.
#[inline(always)]
pub fn filter_unrolled(samples: &mut [f32], mut step: impl FnMut(f32) -> f32) {
    for block in samples.as_chunks_mut::<4>().0 {
        *block = [step(block[0]), step(block[1]), step(block[2]), step(block[3])];
    }
}

/// A cascade during a tick, in registers.
pub struct Tick<S: Simd> {
    resonators: Running<S>,
    input_mix: Glide<S>,
    slope_mix: Glide<S>,
    outputs: [f32x8<S>; SKEW],
}

impl<S: Simd> Tick<S> {
    #[inline(always)]
    pub fn step(&mut self, sample: f32) -> f32 {
        let [earliest, middle, latest] = self.outputs;
        let mut input = earliest.rotate_elements_right::<1>();
        let output = std::mem::replace(&mut input[0], sample);
        let (State { earlier_value, slope }, input_mix) = (self.resonators.step(input), self.input_mix.step());
        let mixed = input.mul_add(input_mix, earlier_value.mul_add(-input_mix, earlier_value));
        self.outputs = [middle, latest, slope.mul_add(self.slope_mix.step(), mixed)];
        output
    }

    #[inline(always)]
    pub fn stop(self, cascade: &mut Cascade) {
        cascade.ringing = self.resonators.stop(&mut cascade.resonators);
        for (output, stored) in self.outputs.into_iter().zip(&mut cascade.outputs) {
            cascade.ringing |= settle(output, stored);
        }
    }
}
