//! Measuring sound: spectra, formants and pictures of them.

pub mod audio_file;
mod canvas;
pub mod copy;
pub mod numbers;
pub mod plot;
mod prediction;
pub mod progress;
pub mod spectrogram;
mod tracking;
pub mod tracks;
mod wav_chunks;

/// Inter, which covers IPA. Its licence lies beside it.
pub const FONT: &[u8] = include_bytes!("../../data/font/Inter-Regular.otf");
