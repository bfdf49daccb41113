//! `plot`.

use std::io::Cursor;

use crate::scratch::Scratch;

/// The picture's width and its pixels.
fn plot(arguments: &[&str]) -> (usize, Vec<u8>) {
    let scratch = Scratch::new();
    scratch.write("flat.rules", "AA -> f1 := 700, f2 := 1100, f3 := 2600, duration := 600");
    scratch.succeed(&[&["plot", "--rules", "flat.rules", "-o", "plot.png"], arguments].concat());
    let mut reader = png::Decoder::new(Cursor::new(scratch.read("plot.png"))).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut pixels).unwrap().width as usize, pixels)
}

#[test]
fn the_formants_are_drawn_at_their_frequencies() {
    let (width, pixels) = plot(&["{AA1}", "--top", "3600"]);
    let is_cyan = |y: &usize| matches!(pixels[3 * (y * width + 340)..], [0..100, 180..=255, 180..=255, ..]);
    // The spectrogram runs from row 36 to row 396, so each row is 10 Hz.
    let drawn_hz: Vec<usize> = (36..396).filter(is_cyan).map(|y| 10 * (396 - y)).collect();
    let formants_hz = [700, 1100, 2600];
    assert!(formants_hz.iter().all(|&hz| drawn_hz.iter().any(|drawn| drawn.abs_diff(hz) <= 50)), "{drawn_hz:?}");
    assert!(drawn_hz.iter().all(|&drawn| formants_hz.iter().any(|hz| hz.abs_diff(drawn) <= 50)), "{drawn_hz:?}");
}

#[test]
fn too_much_speech_is_refused_and_leaves_no_file() {
    let scratch = Scratch::new();
    let error = scratch.fail(&["plot", &"Far too long. ".repeat(60), "--set", "rate=0.25", "-o", "plot.png"]);
    assert!(error.contains("at most 120 s") && scratch.list(".").is_empty(), "{error}");
}
