//! Measuring sound: spectra, formants and pictures of them.

mod canvas;
pub mod plot;
pub mod spectrogram;

/// Inter, which covers IPA. Its licence lies beside it.
pub const FONT: &[u8] = include_bytes!("../../data/font/Inter-Regular.otf");
