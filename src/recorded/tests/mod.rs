//! Recordings as lines, measured in the player's output. The recordings are made by the classic synthesizer.

mod controls;
mod saved;
mod script;
mod singing;

use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::Clip;
use crate::analysis::copy::Recording;
use crate::analysis::progress::Progress;
use crate::compile::{Compiled, Compiler, Recordings};
use crate::player::Settings;
use crate::player::tests::show::Show;
use crate::render::Speaker;

pub const WORDS: &str = "She saw a large boat.";
pub const KEY: u8 = 50;

/// `@recording=words` has [`WORDS`]. `@recording=vowels` has the vowel of "see" for 0.7 s, and then that of "saw"
/// for 0.5 s, two semitones above [`KEY`].
static RECORDINGS: LazyLock<Recordings> = LazyLock::new(|| {
    let takes = [("words", WORDS), ("vowels", "[iy<700,15>ao<500,17>]")];
    Recordings(takes.map(|(name, text)| (name.to_owned(), Arc::new(clip_of(text)) as _)).into())
});

/// With half a second of silence at each end.
fn speech(text: &str, sample_rate: u32) -> Vec<f32> {
    let (mut compiler, silence) = (Compiler::new(), vec![0.0; sample_rate as usize / 2]);
    compiler.set_model("modern").unwrap();
    let mut samples = silence.clone();
    let line = compiler.compile(text).program.lines.remove(0);
    Speaker::new(&Settings::default(), KEY, sample_rate).say(line, &mut samples).unwrap();
    [samples, silence].concat()
}

pub fn clip_of(text: &str) -> Clip {
    Clip::analyse(&Recording::of(&speech(text, 16_000), 16_000), &Progress::UNWATCHED).unwrap()
}

/// A quiet stereo file at 44.1 kHz, which says a text so many times.
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub fn write_recording(path: &Path, text: &str, times: usize) {
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: 44_100,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut wav = hound::WavWriter::create(path, spec).unwrap();
    for sample in speech(text, 44_100).repeat(times) {
        [3000.0, 2000.0].into_iter().for_each(|gain| wav.write_sample((gain * sample) as i16).unwrap());
    }
}

/// A clip of so many frames that are all alike, which needs no analysis.
pub fn steady_clip(frames: usize, key: u8) -> Clip {
    let codes = super::Codes::from_bytes(&[vec![key], vec![0; 52 * frames]].concat()).unwrap();
    Clip::from_saved(&codes.to_text()).unwrap()
}

fn compile(script: &str) -> Compiled {
    let mut compiler = Compiler::new();
    compiler.set_recordings(RECORDINGS.clone());
    compiler.compile(script)
}

fn show(script: &str) -> Show {
    let mut show = Show::speech("");
    show.program = Arc::new(compile(script).program);
    show
}
