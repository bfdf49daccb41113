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

/// At 16 kHz, with a second of pause at each end.
fn with_pauses(audio: &[f32]) -> Vec<f32> {
    [&[0.0; RATE], audio, &[0.0; RATE]].concat()
}

fn cleaned(samples: &[f32]) -> Recording {
    Recording::of(samples, RATE as u32).cleaned(&Progress::UNWATCHED).unwrap()
}

fn hum(mains_hz: f32) -> impl Iterator<Item = f32> {
    let phase = move |sample: usize| std::f64::consts::TAU * f64::from(mains_hz) * sample as f64 / RATE as f64;
    (0..).map(move |it| (1..=7).map(|harmonic| (f64::from(harmonic) * phase(it)).sin() as f32 / harmonic as f32).sum())
}

/// White at a `memory` of 0, and a rumble near 1.
fn noise(memory: f32) -> impl Iterator<Item = f32> {
    let (mut random, mut last) = (fastrand::Rng::with_seed(1), 0.0);
    std::iter::repeat_with(move || {
        last = memory * last + random.f32() - 0.5;
        last
    })
}

fn mixed(audio: &[f32], other: impl Iterator<Item = f32>, below_db: f32) -> Vec<f32> {
    let power = |samples: &[f32]| mean(samples.iter().filter(|&&it| it != 0.0).map(|it| it * it)).unwrap();
    let other: Vec<f32> = other.take(audio.len()).collect();
    let gain = (power(audio) / power(&other)).sqrt() * 10f32.powf(-below_db / 20.0);
    audio.iter().zip(other).map(|(sample, other)| sample + gain * other).collect()
}

#[test]
fn hum_and_room_noise_leave_the_pauses_quiet_and_the_voice_as_it_was() {
    let audio = with_pauses(&spoken("She saw a large bed.", 48, 16_000).0);
    let clean = analyse(&cleaned(&audio)).unwrap();
    let others: [(&str, Box<dyn Iterator<Item = f32>>); 4] = [
        ("50 Hz", Box::new(hum(50.1))),
        ("60 Hz", Box::new(hum(59.9))),
        ("hiss", Box::new(noise(0.0))),
        ("room", Box::new(noise(0.95))),
    ];
    for (name, other) in others {
        let noisy = analyse(&cleaned(&mixed(&audio, other, 18.0))).unwrap();
        let pause_db = median(noisy.points[..90].iter().map(|point| point.level_db)).unwrap();
        assert!(pause_db < SPEECH_LEVEL_DB - 38.0, "{name}: the pause is at {pause_db} dB");
        assert!((noisy.key - clean.key).abs() < 0.5, "{name}: the key is {}, not {}", noisy.key, clean.key);
        for (track, most) in [(Track::Pitch, 0.003), (Track::F1, 0.04), (Track::F2, 0.04)] {
            let vowels = clean.points.iter().zip(&noisy.points).filter(|(point, _)| contrast::is_clear(point));
            let error = median(vowels.map(|(a, b)| (b.frame[track] / a.frame[track] - 1.0).abs())).unwrap();
            assert!(error < most, "{name}: {track:?} is off by {error}");
        }
    }
}

#[test]
fn a_clean_recording_and_a_soft_note_are_not_touched() {
    let speech = spoken("She saw a large bed.", 45, 16_000).0;
    let note = spoken("[aa<1200,22>]", 45, 16_000).0;
    let soft_then_loud: Vec<f32> = note[1600..16_000].iter().map(|it| 0.1 * it).chain(note.clone()).collect();
    for audio in [with_pauses(&speech), mixed(&with_pauses(&speech), noise(0.5), 45.0), speech, soft_then_loud] {
        assert!(cleaned(&audio).samples == audio);
    }
}

#[test]
fn a_long_silence_does_not_change_the_level_of_the_speech() {
    let point = |level_db| Point { level_db, ..Point::default() };
    let points = [vec![point(-20.0); 100], vec![point(-57.0); 30_000]].concat();
    assert!((level_of_speech_db(&points).unwrap() + 20.0).abs() < 0.01);
}

#[test]
fn progress_rises_to_the_end_and_the_work_stops_when_it_is_cancelled() {
    let (recording, shares) =
        (Recording::of(&spoken("We saw it.", 45, 16_000).0, 16_000), std::cell::RefCell::new(vec![]));
    let run_until = |last: f32| {
        let goes_on = |share: f32| {
            shares.borrow_mut().push(share);
            share < last
        };
        (analyse_with(&recording, &Progress::new(&goes_on)), shares.take())
    };
    let (analysis, shares) = run_until(2.0);
    assert!(analysis.is_ok() && shares[0] == 0.0 && shares[shares.len() - 1] > 0.99);
    assert!(shares.array_windows().all(|[before, after]| (0.0..0.01).contains(&(after - before))));
    for last in [0.05, 0.15, 0.22, 0.3, 0.7, 0.97] {
        let (analysis, shares) = run_until(last);
        assert!(matches!(analysis, Err(Error::Cancelled(_))) && shares[shares.len() - 2] < last);
    }
}
