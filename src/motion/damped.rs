//! Critically damped motion toward targets that change in steps.
//!
//! This is Rabiner's (1969) formant equation, and also the second-order delay of Imaizumi and Kiritani.

/// The shortest time constant. Rules may ask for none at all.
const QUICKEST_MS: f32 = 0.1;

/// Three formants on their way to their targets.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub hz: [f32; 3],
    pub hz_per_ms: [f32; 3],
    pub target: [f32; 3],
    tau_ms: [f32; 3],
}

impl Motion {
    pub fn at_rest(hz: [f32; 3]) -> Self {
        Self { hz, hz_per_ms: [0.0; 3], target: hz, tau_ms: [QUICKEST_MS; 3] }
    }

    /// The same values and slopes, bound for new targets.
    pub fn toward(self, target: [f32; 3], tau_ms: [f32; 3]) -> Self {
        Self { target, tau_ms: tau_ms.map(|ms| ms.max(QUICKEST_MS)), ..self }
    }

    /// `f(t) = Af + [(Ai - Af) + (Vi + (Ai - Af)/τ) t] exp(-t/τ)`, and its slope.
    pub fn after(mut self, ms: f32) -> Self {
        for n in 0..3 {
            let (offset, tau_ms) = (self.hz[n] - self.target[n], self.tau_ms[n]);
            let drift = self.hz_per_ms[n] + offset / tau_ms;
            let decay = (-ms / tau_ms).exp();
            self.hz[n] = self.target[n] + (offset + drift * ms) * decay;
            self.hz_per_ms[n] = (self.hz_per_ms[n] - drift * ms / tau_ms) * decay;
        }
        self
    }
}

/// The motion through a whole phrase: each leg with the time at which it starts.
pub struct Path(Vec<(f32, Motion)>);

impl Path {
    pub fn starting_at(hz: [f32; 3]) -> Self {
        Self(vec![(0.0, Motion::at_rest(hz))])
    }

    /// Starts a leg at `ms`, which is no earlier than the start of the last.
    pub fn push(&mut self, ms: f32, motion: Motion) {
        self.0.push((ms, motion));
    }

    /// Changes the targets at `ms`, with no break in value or slope.
    pub fn aim(&mut self, ms: f32, target: [f32; 3], tau_ms: [f32; 3]) {
        self.push(ms, self.at(ms).toward(target, tau_ms));
    }

    pub fn at(&self, ms: f32) -> Motion {
        let (start_ms, motion) = self.0[self.0.partition_point(|&(start_ms, _)| start_ms <= ms).saturating_sub(1)];
        motion.after((ms - start_ms).max(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TAU_MS: [f32; 3] = [10.0, 20.0, 40.0];

    #[test]
    fn from_rest_it_follows_the_papers_step_response() {
        let moved = Motion::at_rest([300.0; 3]).toward([700.0; 3], TAU_MS).after(40.0);
        // Af + (Ai - Af)(1 + t/τ) exp(-t/τ) for t/τ of 4, 2 and 1.
        for (hz, expected) in moved.hz.into_iter().zip([663.37, 537.60, 405.70]) {
            assert!((hz - expected).abs() < 0.01, "{hz} for {expected}");
        }
    }

    #[test]
    fn in_motion_it_solves_the_papers_differential_equation() {
        let start = Motion { hz_per_ms: [9.0, -14.0, 5.0], ..Motion::at_rest([300.0; 3]) }.toward([700.0; 3], TAU_MS);
        // f'' + 2f'/τ + f/τ² = P/τ², integrated in small steps.
        for (n, tau) in TAU_MS.map(f64::from).into_iter().enumerate() {
            let (mut hz, mut slope) = (300.0, f64::from(start.hz_per_ms[n]));
            for _ in 0..30_000 {
                slope += 0.001 * ((700.0 - hz) / (tau * tau) - 2.0 * slope / tau);
                hz += 0.001 * slope;
            }
            let moved = start.after(30.0);
            assert!((f64::from(moved.hz[n]) - hz).abs() < 0.05 && (f64::from(moved.hz_per_ms[n]) - slope).abs() < 0.01);
        }
    }

    #[test]
    fn value_and_slope_are_continuous_where_the_target_changes() {
        let mut path = Path::starting_at([300.0; 3]);
        path.aim(0.0, [700.0; 3], TAU_MS);
        path.aim(20.0, [200.0; 3], [30.0; 3]);
        let [before, at, after] = [19.9, 20.0, 20.1].map(|ms| path.at(ms).hz);
        for n in 0..3 {
            let (slope_in, slope_out) = ((at[n] - before[n]) / 0.1, (after[n] - at[n]) / 0.1);
            assert!(slope_in > 2.0 && (slope_in - slope_out).abs() < 0.2, "{slope_in} then {slope_out}");
        }
    }
}
