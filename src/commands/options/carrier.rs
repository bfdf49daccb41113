//! The option `--carrier`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler};

use super::Overrides;
use crate::analysis::audio_file;
use crate::analysis::progress::Progress;
use crate::commands::report::{Failure, Outcome, warn};
use crate::player::Parameter;

/// It is held in memory, at about 11 MB a minute.
const MAX_MINUTES: u64 = 20;
const CHUNK_SAMPLES: usize = 4096;

#[derive(Args)]
pub struct CarrierOption {
    /// A WAV or FLAC of an instrument, to speak the words in the voice's place as through a talk box
    #[arg(long = "carrier", id = "carrier", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

impl CarrierOption {
    /// The file's samples, in one channel at the output's rate. With a file, `carrier` is 1 unless `--set` says otherwise.
    pub fn load(&self, sample_rate: u32, overrides: &mut Overrides) -> Outcome<Option<Arc<[f32]>>> {
        let parameter = Parameter::find("carrier").map_err(Failure::new)?;
        let Some(path) = &self.path else {
            if overrides.assignments.iter().any(|&(it, value)| it.id == parameter.id && value > 0.0) {
                warn("`carrier` has no effect without --carrier FILE");
            }
            return Ok(None);
        };
        overrides.assignments.insert(0, (parameter, 1.0));
        let mut own_rate = sample_rate;
        let sink_for = |rate| {
            own_rate = rate;
            Vec::new()
        };
        let samples = audio_file::read_up_to(path, MAX_MINUTES, &Progress::UNWATCHED, sink_for)
            .map_err(Failure::reading(path))?;
        if samples.iter().all(|&sample| sample == 0.0) {
            warn(format!("{} is silent, so only the consonants will be heard", path.display()));
        }
        Ok(Some(resampled(samples, own_rate, sample_rate).into()))
    }
}

fn resampled(samples: Vec<f32>, from: u32, to: u32) -> Vec<f32> {
    if from == to || samples.is_empty() {
        return samples;
    }
    let mut resampler =
        Fft::new(from as usize, to as usize, CHUNK_SAMPLES, 1, FixedSync::Both).expect("no rate is zero");
    let input = InterleavedSlice::new(&samples, 1, samples.len()).expect("it holds one channel");
    resampler.process_all(&input, samples.len(), None).expect("it has the size asked for").take_data()
}
