//! Gives synthetic speech the colour and the noise of a recording, so that the two can be compared (after Gales
//! and Young 1996).

use std::array::from_fn;

use super::spectrum::{self, Bands, Features};
use crate::analysis::copy::speech_level_db;
use crate::analysis::numbers::mean;

/// Frames within so many decibels of the level of the speech give its colour.
const LOUD_RANGE_DB: f32 = 15.0;
/// Frames this far below the speech were silenced by a gate or an editor, and tell nothing of the room.
const MUTED_DB: f32 = 70.0;
/// The quietest frames that give the noise, as a share of all.
const QUIET_SHARE: f32 = 0.05;
const ABOVE_NOISE_DB: f32 = 6.0;
/// The floor of a band holds these shares of its own colour, of the strongest band's, and of its noise.
const FLOOR_SHARES: [f32; 3] = [0.003, 1e-6, 0.5];
/// A breath or an echo lies further below the speech than this.
const SPEECH_RANGE_DB: f32 = 6.0;

pub struct Channel {
    speech_db: f32,
    colour: Bands,
    noise: Bands,
    /// Added to both sides, so that differences among faint sounds count for little.
    floor: Bands,
}

impl Channel {
    /// `None` for silence.
    pub fn of(frames: &[Bands]) -> Option<Self> {
        let overall_db = speech_level_db(frames.iter().map(level_db))?;
        let mut heard: Vec<(f32, &Bands)> =
            frames.iter().map(|it| (level_db(it), it)).filter(|(db, _)| *db > overall_db - MUTED_DB).collect();
        heard.sort_by(|a, b| a.0.total_cmp(&b.0));
        let quiet = heard.get(..(QUIET_SHARE * heard.len() as f32).ceil() as usize)?;
        let noise: Bands = from_fn(|band| mean(quiet.iter().map(|(_, it)| it[band])).unwrap_or(0.0));
        // Long pauses would draw the level toward that of the noise.
        let above_noise = frames.iter().map(level_db).filter(|&db| db > level_db(&noise) + ABOVE_NOISE_DB);
        let speech_db = speech_level_db(above_noise).unwrap_or(overall_db);
        let colour = colour(frames, speech_db, &noise);
        let strongest = colour.iter().copied().fold(0.0, f32::max);
        let floor =
            from_fn(|it| FLOOR_SHARES[0] * colour[it] + FLOOR_SHARES[1] * strongest + FLOOR_SHARES[2] * noise[it]);
        (strongest > 1e-12).then_some(Self { speech_db, colour, noise, floor })
    }

    /// Whether a frame has the level of the speech.
    pub fn is_loud(&self, frame: &Bands) -> bool {
        level_db(frame) > self.speech_db - SPEECH_RANGE_DB
    }

    /// The factor on each band that gives clean speech the recording's colour.
    pub fn gains(&self, clean: &[Bands]) -> Bands {
        let own = colour(clean, speech_level_db(clean.iter().map(level_db)).unwrap_or_default(), &[0.0; _]);
        from_fn(|band| self.colour[band] / own[band])
    }

    pub fn recorded(&self, frames: &[Bands]) -> Vec<Features> {
        spectrum::features(frames.iter().map(|it| from_fn(|band| it[band].max(self.noise[band]) + self.floor[band])))
    }

    pub fn simulated(&self, clean: &[Bands], gains: &Bands) -> Vec<Features> {
        let heard = |frame: &Bands| from_fn(|band| gains[band] * frame[band] + self.noise[band] + self.floor[band]);
        spectrum::features(clean.iter().map(heard))
    }

    pub fn silence(&self) -> Features {
        self.simulated(&[[0.0; _]], &[0.0; _])[0]
    }
}

fn level_db(frame: &Bands) -> f32 {
    10.0 * (frame.iter().sum::<f32>() + f32::MIN_POSITIVE).log10()
}

/// The usual power of each band in the loud frames, less the noise. Fourth roots are averaged, since a mean of
/// powers would follow a few sibilants, and one of logarithms the noise.
fn colour(frames: &[Bands], speech_db: f32, noise: &Bands) -> Bands {
    let loud: Vec<&Bands> = frames.iter().filter(|frame| level_db(frame) > speech_db - LOUD_RANGE_DB).collect();
    let root = |band: usize| mean(loud.iter().map(|frame| (frame[band] - noise[band]).max(0.0).sqrt().sqrt()));
    from_fn(|band| root(band).unwrap_or(0.0).powi(4) + f32::MIN_POSITIVE)
}
