//! The spectral envelope of the mixed synthesizer: formants, and a smooth correction to them.

use crate::dsp::cascade::{ZERO_WIDTH_HZ, shelf};
use crate::dsp::{LANES, Resonance};

pub const FORMANTS: usize = 7;
pub const BANDS: usize = BAND_CENTRES_HZ.len();
/// The envelope and the crossover fill whole cascades.
pub const SECTIONS: usize = 2 + BANDS + FORMANTS;
const _: () = assert!((SECTIONS + 1).is_multiple_of(LANES));

/// These formants are coupled as in a tube. Those above only add a peak, since a tract is no tube at their
/// wavelengths (Fant 1960), and so they can fade out by widening.
pub const TUBE_FORMANTS: usize = 4;
pub const BAND_CENTRES_HZ: [f32; 6] = [220.0, 480.0, 1000.0, 1900.0, 3300.0, 5200.0];
/// The width of a band, as a share of its centre.
const BAND_WIDTH: f32 = 0.55;
/// Beyond this a band's poles or zeros would be real.
pub const MOST_BAND_DB: f32 = 22.0;
pub const SHELF_CENTRES_HZ: [f32; 2] = [700.0, 3200.0];
/// A deep shelf moves down so as to level off by here. Otherwise it would go on rising through the top octave.
const HIGHEST_CORNER_HZ: f32 = 5500.0;
pub const MOST_SHELF_DB: f32 = 60.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Envelope {
    pub formants: [Resonance; FORMANTS],
    /// The loss above the centre of each shelf.
    pub tilts_db: [f32; 2],
    /// The gain at the centre of each band.
    pub bands_db: [f32; BANDS],
}

/// A pair of poles over a pair of zeros, with a gain of 1 at zero hertz.
#[derive(Clone, Copy, Debug, Default)]
pub struct Section {
    pub pole: Resonance,
    pub zero: Resonance,
}

impl Envelope {
    /// The shelves, the bands, and then the formants from the highest down. What rings longest comes last, so
    /// that a moving shelf or band cannot raise the tail of an earlier sound.
    #[inline(always)]
    pub fn sections(&self) -> [Section; SECTIONS] {
        let mut sections = [Section::default(); SECTIONS];
        // Shelves and bands fill one vector, and each kind of section is worked out in every lane.
        let (mut spreads, mut widths) = ([0.0; LANES], [[0.0; LANES]; 2]);
        let mut centres = [[0.0; LANES]; 2];
        let (shelves, bands) = spreads.split_at_mut(SHELF_CENTRES_HZ.len());
        for (spread, db) in shelves.iter_mut().zip(self.tilts_db) {
            *spread = 0.25 * db.clamp(-MOST_SHELF_DB, MOST_SHELF_DB);
        }
        for (spread, db) in bands.iter_mut().zip(self.bands_db) {
            *spread = 0.5 * db.clamp(-MOST_BAND_DB, MOST_BAND_DB);
        }
        for lane in 0..LANES {
            spreads[lane] = amplitude(spreads[lane]);
            (widths[0][lane], widths[1][lane]) = (BAND_WIDTH / spreads[lane], BAND_WIDTH * spreads[lane]);
            for side in 0..2 {
                centres[side][lane] = (1.0 - 0.25 * widths[side][lane] * widths[side][lane]).abs().sqrt();
            }
        }
        for (lane, centre_hz) in SHELF_CENTRES_HZ.into_iter().enumerate() {
            let (pole, zero) =
                shelf(centre_hz.min(HIGHEST_CORNER_HZ / spreads[lane].max(spreads[lane].recip())), spreads[lane]);
            sections[lane] = Section { pole, zero };
        }
        for (lane, hz) in (SHELF_CENTRES_HZ.len()..).zip(BAND_CENTRES_HZ) {
            sections[lane].pole = Resonance::new(hz * centres[0][lane], hz * widths[0][lane]);
            sections[lane].zero = Resonance::new(hz * centres[1][lane], hz * widths[1][lane]);
        }
        for (index, pole) in self.formants.into_iter().enumerate() {
            let zero_hz = if index < TUBE_FORMANTS { 500.0 + 1000.0 * index as f32 } else { pole.hz };
            sections[SECTIONS - 1 - index] = Section { pole, zero: Resonance::new(zero_hz, ZERO_WIDTH_HZ) };
        }
        sections
    }
}

/// The factor of a gain within 16 dB of none, to a thousandth. Unlike `powf`, this vectorises.
#[inline(always)]
fn amplitude(db: f32) -> f32 {
    let x = db * (std::f32::consts::LN_10 / 80.0);
    let root = 1.0 + x * (1.0 + x * (1.0 / 2.0 + x * (1.0 / 6.0 + x * (1.0 / 24.0))));
    (root * root) * (root * root)
}
