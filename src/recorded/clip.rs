//! A recording as a project holds it: its frames, and no sound.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::codes::{Codes, Damage};
use super::pieces::{self, Fit};
use super::{pauses, phrase};
use crate::analysis::audio_file;
use crate::analysis::copy::{self, RATE, Recording};
use crate::analysis::progress::Progress;
use crate::compile::{Mismatch, Recorded};
use crate::diagnostic::Span;
use crate::motion::courses::Point;
use crate::phoneme::Utterance;
use crate::player::Settings;
use crate::program::{FRAME_MS, Line, Phrase, Takes, Track};
use crate::render::Speaker;

pub const MAX_MINUTES: u64 = 5;
pub const EXTENSIONS: [&str; 2] = ["wav", "flac"];
/// For so many wordings the alignment is kept, so that a change to a line's settings or holds needs no new one.
const KEPT_FITS: usize = 16;

pub struct Clip {
    /// Made from the saved codes, so that a project sounds the same when it is opened again.
    points: Vec<Point>,
    key: u8,
    saved: String,
    /// What the aligner hears: the frames, played.
    sound: OnceLock<Recording>,
    fits: Mutex<VecDeque<(Utterance, Arc<Fit>)>>,
}

/// By its name or by its first bytes.
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub fn is_recording(path: &Path) -> bool {
    let mut start = [0; 12];
    EXTENSIONS.iter().any(|known| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(known)))
        || path.is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && (start.starts_with(b"fLaC") || start.ends_with(b"WAVE"))
}

impl Clip {
    /// The first tenth of the work.
    pub fn read(path: &Path, progress: &Progress) -> Result<Recording, audio_file::Error> {
        Recording::read_with(path, MAX_MINUTES, &progress.part(0.0..0.1))
    }

    /// The rest of it.
    pub fn analyse(recording: &Recording, progress: &Progress) -> Result<Self, copy::Error> {
        let analysis = copy::analyse_with(recording, &progress.part(0.1..1.0))?.sharpened();
        // About a whole key, so that on that key it is in tune with the recording.
        let (key, mut points) = (analysis.key.round(), pauses::trimmed(&analysis.points));
        points.iter_mut().for_each(|point| point.frame[Track::Pitch] -= key);
        let codes = Codes::of(&points, key as u8);
        Ok(Self::new(&codes, codes.to_text()))
    }

    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn from_saved(text: &str) -> Result<Self, Damage> {
        Ok(Self::new(&Codes::from_text(text)?, text.to_owned()))
    }

    fn new(codes: &Codes, saved: String) -> Self {
        Self { points: codes.points(), key: codes.key, saved, sound: OnceLock::new(), fits: Mutex::default() }
    }

    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn saved(&self) -> &str {
        &self.saved
    }

    /// The MIDI key on which it has the pitch of the recording.
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn key(&self) -> u8 {
        self.key
    }

    pub fn seconds(&self) -> f32 {
        self.points.len() as f32 * FRAME_MS / 1000.0
    }

    fn fit(&self, utterance: &Utterance) -> Arc<Fit> {
        let wording = pieces::wording(utterance);
        let mut fits = self.fits.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, fit)) = fits.iter().find(|(known, _)| *known == wording) {
            return fit.clone();
        }
        let fit = Arc::new(pieces::fit(self.sound.get_or_init(|| self.played()), &wording));
        fits.truncate(KEPT_FITS - 1);
        fits.push_front((wording, fit.clone()));
        fit
    }

    fn played(&self) -> Recording {
        let phrase = Arc::new(phrase::without_words(&self.points, self.key, Takes::ForRate(1.0)));
        let (line, mut samples) = (Line { phrase, source: Span::default(), mark: None }, Vec::new());
        Speaker::new(&Settings::default(), self.key, RATE as u32).say(line, &mut samples).expect("a vector takes any");
        samples.resize(self.points.len() * copy::FRAME_SAMPLES, 0.0);
        Recording::of(&samples, RATE as u32)
    }
}

impl Recorded for Clip {
    fn mismatch(&self, utterance: &Utterance) -> Option<Mismatch> {
        if utterance.note_count() == 0 { None } else { self.fit(utterance).mismatch.clone() }
    }

    fn phrase(&self, utterance: Utterance, takes: Takes, room_ms: f64) -> Option<Phrase> {
        if utterance.note_count() == 0 {
            let fits = 1000.0 * f64::from(self.seconds()) <= room_ms;
            return fits.then(|| Phrase { utterance, ..phrase::without_words(&self.points, self.key, takes) });
        }
        let pieces = pieces::of_words(&utterance, &self.fit(&utterance), self.points.len());
        phrase::with_words(&self.points, self.key, utterance, &pieces, takes, room_ms)
    }
}
