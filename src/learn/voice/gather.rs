//! Copies and labels every recording of a corpus.

use std::path::Path;

use super::speech::{self, MAX_MINUTES, Speech};
use super::{MAX_HOURS, Options, Progress, threads};
use crate::learn::Corpus;
use crate::learn::entry::Remarks;
use crate::learn::learner::Error;

/// So many recordings are shared among the cores at a time.
const BATCH: usize = 8;

#[derive(Default)]
pub struct Gathered {
    pub speeches: Vec<Speech>,
    pub remarks: Remarks,
    /// How many could be used.
    pub recordings: usize,
}

pub fn speeches(corpus: &Corpus, options: &Options, tell: &mut impl FnMut(Progress)) -> Result<Gathered, Error> {
    // A recording that is too long is left out, and so does not count.
    let lengths = corpus.entries.iter().filter_map(|entry| stated_seconds(&entry.recording));
    if lengths.filter(|&seconds| seconds <= 60.0 * MAX_MINUTES as f64).sum::<f64>() > 3600.0 * MAX_HOURS as f64 {
        return Err(Error::TooMuch);
    }
    let (mut gathered, mut done, mut ms) = (Gathered::default(), 0, 0.0);
    for entries in corpus.entries.chunks(BATCH.max(corpus.entries.len() / 32)) {
        let measure = |entry: &_| (!(options.is_cancelled)()).then(|| speech::measure(entry, options));
        for (entry, measured) in entries.iter().zip(threads::map(entries, measure)) {
            match measured.filter(|_| !(options.is_cancelled)()).ok_or(Error::Cancelled)? {
                Ok((speeches, alignment)) => {
                    ms += speeches.iter().map(Speech::length_ms).sum::<f32>();
                    gathered.speeches.extend(speeches);
                    gathered.remarks.add(entry, &alignment);
                    gathered.recordings += 1;
                }
                Err(unusable) => tell(Progress::LeftOut(unusable)),
            }
            done += 1;
            tell(Progress::Copied { recordings: done, of: corpus.entries.len() });
        }
        // A header need not tell the length.
        if ms > (MAX_HOURS * 3_600_000) as f32 {
            return Err(Error::TooMuch);
        }
    }
    if gathered.recordings == 0 { Err(Error::NoRecordings) } else { Ok(gathered) }
}

/// The length that a file's header gives.
fn stated_seconds(path: &Path) -> Option<f64> {
    let of_wav = hound::WavReader::open(path).ok().map(|wav| (wav.duration().into(), wav.spec().sample_rate));
    let of_flac = || claxon::FlacReader::open(path).ok().map(|flac| flac.streaminfo());
    let (samples, rate) = of_wav.or_else(|| of_flac().and_then(|info| Some((info.samples?, info.sample_rate))))?;
    Some(samples as f64 / f64::from(rate))
}
