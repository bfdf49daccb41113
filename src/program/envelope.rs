//! The tracks of a frame that are the mixed synthesizer's envelope.

use super::{Frame, Track};
use crate::dsp::Resonance;
use crate::dsp::mixed::{BANDS, Envelope, FORMANTS};

const FORMANT_TRACKS: [(Track, Track); FORMANTS] = {
    use Track::*;
    [(F1, B1), (F2, B2), (F3, B3), (F4, B4), (F5, B5), (F6, B6), (F7, B7)]
};
const TILT_TRACKS: [Track; 2] = [Track::TiltLow, Track::Tilt];
const BAND_TRACKS: [Track; BANDS] = [Track::G1, Track::G2, Track::G3, Track::G4, Track::G5, Track::G6];

impl Frame {
    #[inline(always)]
    pub fn envelope(&self) -> Envelope {
        Envelope {
            formants: FORMANT_TRACKS.map(|(hz, width)| Resonance::new(self[hz], self[width])),
            tilts_db: TILT_TRACKS.map(|track| self[track]),
            bands_db: BAND_TRACKS.map(|track| self[track]),
        }
    }

    pub fn set_envelope(&mut self, envelope: &Envelope) {
        for ((hz, width), formant) in FORMANT_TRACKS.into_iter().zip(envelope.formants) {
            (self[hz], self[width]) = (formant.hz, formant.width_hz);
        }
        let gains = envelope.tilts_db.into_iter().chain(envelope.bands_db);
        TILT_TRACKS.into_iter().chain(BAND_TRACKS).zip(gains).for_each(|(track, db)| self[track] = db);
    }
}
