//! Two resonances that cross, and the F2 and F3 that result when they are coupled: the paper's equation 3.

/// The coupling `k` between the two resonances, below 1.
#[derive(Clone, Copy, Debug)]
pub struct Coupling(pub f32);

/// Rules may ask for any frequency, and the equations need positive ones.
const LOWEST_HZ: f32 = 1.0;

impl Coupling {
    /// `U` from `W`. F3 is never less than `1 + k` times F2.
    pub fn formants(self, [w1, w2, w3]: [f32; 3]) -> [f32; 3] {
        let (w2, w3, loose) = (w2.max(LOWEST_HZ), w3.max(LOWEST_HZ), 1.0 - self.0 * self.0);
        let d = (w2 * w2 + w3 * w3) / (w2 * w3);
        // Equal to (d - √(d² - 4(1 - k²))) / 2(1 - k²), without the loss of digits in the difference.
        let e = 2.0 / (d + (d * d - 4.0 * loose).max(0.0).sqrt());
        let (c, mean) = (e.sqrt(), (w2 * w3).sqrt());
        [w1, c * mean, mean / c]
    }

    /// The `W` that give these formants, or the nearest that the coupling allows. In a front vowel the
    /// resonances are `crossed`: the second gives F3 and the third F2.
    pub fn resonances(self, [f1, f2, f3]: [f32; 3], crossed: bool) -> [f32; 3] {
        let (f2, f3) = (f2.max(LOWEST_HZ), f3.max(LOWEST_HZ));
        let e = (f2 / f3).min(f3 / f2).min((1.0 + self.0).recip());
        let d = (1.0 - self.0 * self.0) * e + e.recip();
        let (spread, mean) = (d.midpoint((d * d - 4.0).max(0.0).sqrt()).sqrt(), (f2 * f3).sqrt());
        if crossed { [f1, mean * spread, mean / spread] } else { [f1, mean / spread, mean * spread] }
    }
}
