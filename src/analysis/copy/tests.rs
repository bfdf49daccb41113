//! Copies of sounds whose tracks are known.

use super::*;
use crate::Settings;
use crate::compile::Compiler;
use crate::program::{Pace, Place};
use crate::render::Speaker;

/// A line under `modern`, whose synthesizer is not the one that copies, with its frames.
fn spoken(text: &str, key: u8, sample_rate: u32) -> (Vec<f32>, Vec<crate::program::Frame>) {
    let mut compiler = Compiler::new();
    compiler.set_model("modern").unwrap();
    let (line, mut audio, pace) = (compiler.compile(text).program.lines.remove(0), Vec::new(), Pace::Spoken(1.0));
    let place = |frame: usize| line.phrase.advance(Place::default(), (frame as f64 + 0.5) * 10.0, pace);
    let frames =
        (0..line.phrase.duration_ms(pace) as usize / 10).map(|it| line.phrase.frame_at(place(it), pace)).collect();
    Speaker::new(&Settings::default(), key, sample_rate).say(line, &mut audio).unwrap();
    (audio, frames)
}

#[test]
fn the_pitch_the_formants_and_the_voicing_are_found_at_any_sample_rate() {
    for (key, sample_rate) in [(43, 16_000), (45, 44_100), (48, 96_000), (45, 11_025)] {
        let (audio, frames) = spoken("She saw a large bed.", key, sample_rate);
        let points = analyse(&Recording::of(&audio, sample_rate)).unwrap().points;
        let vowels = || frames.iter().zip(&points).filter(|(frame, _)| frame[Track::Voicing] > 0.4);
        assert!(vowels().count() > 40 && vowels().all(|(_, point)| point.voiced > 0.0));
        let semitones =
            median(vowels().map(|(it, point)| (point.frame[Track::Pitch] - f32::from(key) - it[Track::Pitch]).abs()));
        assert!(semitones.unwrap() < 0.1, "the pitch is off by {semitones:?} at {sample_rate}");
        for track in [Track::F1, Track::F2, Track::F3] {
            let error = median(vowels().map(|(frame, point)| (point.frame[track] / frame[track] - 1.0).abs())).unwrap();
            assert!(error < 0.04, "{track:?} is off by {error} at {sample_rate}");
        }
        let hisses = frames
            .iter()
            .zip(&points)
            .filter(|(it, _)| it[Track::Frication] > 0.3 && it[Track::Voicing] + it[Track::VoiceBar] == 0.0);
        assert_eq!(median(hisses.map(|(_, point)| point.voiced)), Some(0.0));
    }
}

#[test]
fn a_faint_recording_gives_the_same_levels_as_a_loud_one() {
    let (audio, _) = spoken("We saw the cat.", 45, 16_000);
    let faint: Vec<f32> = audio.iter().map(|sample| sample / 64.0).collect();
    let [loud, faint] = [audio, faint].map(|audio| analyse(&Recording::of(&audio, 16_000)).unwrap().points);
    let heard = loud.iter().zip(&faint).filter(|(point, _)| point.level_db > 30.0);
    assert!(heard.clone().count() > 50 && heard.into_iter().all(|(a, b)| (a.level_db - b.level_db).abs() < 0.5));
}

#[test]
fn narrowing_restores_the_contrast_that_wide_formants_lose() {
    let (audio, _) = spoken("We all rely on a yellow lawn.", 45, 16_000);
    let points: Vec<Point> =
        analyse(&Recording::of(&audio, 16_000)).unwrap().points.into_iter().filter(contrast::is_clear).collect();
    let wanted = contrast::mean_of(&points.iter().map(contrast::of_point).collect::<Vec<_>>());
    let blurred: Vec<Point> = points.iter().map(|point| contrast::narrowed(point, [1.5, 1.0])).collect();
    let [factor, _] = contrast::narrowing(&blurred, wanted);
    assert!((factor * 1.5 - 1.0).abs() < 0.05, "{factor}");
}
