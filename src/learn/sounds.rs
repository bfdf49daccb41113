//! What one utterance shows of each of its sounds: its length, and the anchor points on its two sides.

use std::ops::Range;

use super::alignment::Aligned;
use super::context::{Context, PROBE};
use super::stylise::{self, Anchors};
use crate::analysis::tracks::{self, Measure};
use crate::phoneme::{Features, Phoneme, Role};
use crate::program::FRAME_MS;
use crate::rules::{self, Column, Segment};

/// A diphone reaches at most this far into either sound.
const LONGEST_HALF_MS: f64 = 150.0;
/// Aligners give silence to the phones beside it. It lies at least this far below the loudest frame.
const SILENT_DB: f32 = 40.0;
const SHORTEST_TRIMMED_MS: f64 = 30.0;
/// A stop's closure takes at least this share of it.
pub const LEAST_CLOSURE: f32 = 0.4;
/// A transition smaller than this, on the scale of [`Anchors::movement`], cannot be timed.
const LEAST_MOVEMENT: f32 = 1.0;

/// The formants that the synthesizer moves.
pub type Hertz = [f32; 4];

#[derive(Clone, Debug)]
pub struct Sound {
    pub phoneme: Phoneme,
    pub context: Context,
    /// The index of its word, and of its phone in the word.
    pub place: (usize, usize),
    pub length_ms: f32,
    /// F1 and F2 in the middle of a voiced vowel, as measured.
    pub middle_hz: Option<[f32; 2]>,
    /// Its start and its end, where it has a neighbour.
    pub sides: [Option<Side>; 2],
}

/// A sound's half of a diphone.
#[derive(Clone, Debug)]
pub struct Side {
    pub steady_hz: Hertz,
    /// How far each of those can be believed, from 0 to 1.
    pub trust: Hertz,
    /// Where the sound would be with no neighbour to pull it. Until resynthesis tells more, its steady part.
    pub own_hz: Hertz,
    /// `None` where there is no voice.
    pub boundary_hz: Option<Hertz>,
    pub neighbour: Phoneme,
    pub neighbour_place: (usize, usize),
    pub neighbour_ms: f32,
    /// Where the neighbour would be with nothing to pull it.
    pub neighbour_hz: Hertz,
    /// How long the transition takes inside the sound, and inside its neighbour.
    pub transition_ms: Option<(f32, f32)>,
}

pub struct Diphone {
    pub start_ms: f64,
    pub phonemes: [Phoneme; 2],
    /// That of the first sound.
    pub context: Context,
    pub anchors: Anchors,
}

/// The sounds of an utterance that can be learned from, and its diphones.
pub fn measure(aligned: &Aligned, recording: &[Measure]) -> (Vec<Sound>, Vec<Diphone>) {
    // Substitutions such as the flap have been made by the time that learned rules apply.
    let segments = PROBE.apply(rules::segments_of(&aligned.utterance));
    let tape = Tape::new(aligned, recording);
    let times: Vec<_> = (0..segments.len()).map(|index| tape.time_of(aligned, &segments, index)).collect();
    let contexts = Context::of_each(&segments);
    let sound = |index: usize| times[index].as_ref().map(|ms| tape.sound(&segments[index], contexts[index], ms));
    let mut sounds: Vec<Option<Sound>> = (0..segments.len()).map(sound).collect();
    let mut diphones = Vec::new();
    for second in 1..segments.len() {
        let ([Some(before), Some(after)], [Some(first_ms), Some(second_ms)]) =
            (&mut sounds[second - 1..=second], &times[second - 1..=second])
        else {
            continue;
        };
        diphones.extend(tape.join(
            [before, after],
            [first_ms, second_ms],
            closure_share(&segments[second - 1], first_ms),
        ));
    }
    (sounds.into_iter().flatten().collect(), diphones)
}

/// Where the diphone before a sound ends, and where the next starts. A diphthong is cut at each of its targets.
pub fn cuts(phoneme: Phoneme) -> [f32; 2] {
    if phoneme.is(Features::DIPHTHONG) { [0.3, 0.8] } else { [0.5; 2] }
}

/// The tract opens at a stop's burst, so that is where the synthesizer puts the boundary.
fn closure_share(segment: &Segment, ms: &Range<f64>) -> f64 {
    let open_ms: f32 = ["burst", "release"].map(|name| Column::named(&PROBE, name).of(segment)).iter().sum();
    (1.0 - f64::from(open_ms) / (ms.end - ms.start)).max(LEAST_CLOSURE.into())
}

/// A recording, with the levels of one utterance in it.
struct Tape<'a> {
    frames: &'a [Measure],
    loudest_db: f32,
    loudest_upper_db: f32,
}

impl<'a> Tape<'a> {
    fn new(aligned: &Aligned, frames: &'a [Measure]) -> Self {
        let mut tape = Self { frames, loudest_db: 0.0, loudest_upper_db: 0.0 };
        let times = || aligned.times_ms.iter().flatten().flatten();
        let start = times().next().map_or(0, |ms| tape.frame(ms.start));
        let own = &frames[start..=times().last().map_or(0, |ms| tape.frame(ms.end))];
        tape.loudest_db = tracks::loudest_db(own);
        tape.loudest_upper_db = own.iter().map(|frame| frame.upper_db).fold(f32::MIN, f32::max);
        tape
    }

    fn frame(&self, ms: f64) -> usize {
        ((ms / f64::from(FRAME_MS)) as usize).min(self.frames.len() - 1)
    }

    /// `None` unless the segment is just what was labelled.
    fn time_of(&self, aligned: &Aligned, segments: &[Segment], index: usize) -> Option<Range<f64>> {
        let segment = Some(&segments[index]).filter(|segment| segment.role != Role::Pause)?;
        let [before, after] = [index.checked_sub(1), Some(index + 1)]
            .map(|index| segments.get(index?).filter(|neighbour| neighbour.role != Role::Pause));
        if [before, after].into_iter().flatten().any(|it| (it.word, it.phone) == (segment.word, segment.phone)) {
            return None;
        }
        let mut ms = aligned.times_ms[segment.word][segment.phone].clone()?;
        let step = f64::from(FRAME_MS);
        let is_silent = |ms: f64| self.frames[self.frame(ms)].energy_db < self.loudest_db - SILENT_DB;
        while before.is_none() && ms.end - ms.start >= SHORTEST_TRIMMED_MS + step && is_silent(ms.start + step / 2.0) {
            ms.start += step;
        }
        while after.is_none() && ms.end - ms.start >= SHORTEST_TRIMMED_MS + step && is_silent(ms.end - step / 2.0) {
            ms.end -= step;
        }
        Some(ms)
    }

    fn sound(&self, segment: &Segment, context: Context, ms: &Range<f64>) -> Sound {
        let middle = &self.frames[self.frame(ms.start.midpoint(ms.end))];
        Sound {
            phoneme: segment.phoneme,
            context,
            place: (segment.word, segment.phone),
            length_ms: (ms.end - ms.start) as f32,
            middle_hz: (segment.phoneme.is_vowel() && middle.voiced).then(|| [0, 1].map(|n| middle.formants[n].hz)),
            sides: [None, None],
        }
    }

    /// Stylises the diphone of two sounds, and gives each its side of it.
    fn join(&self, sounds: [&mut Sound; 2], ms: [&Range<f64>; 2], closure_share: f64) -> Option<Diphone> {
        let phonemes = [sounds[0].phoneme, sounds[1].phoneme];
        let at = |ms: &Range<f64>, share: f64| ms.start + share * (ms.end - ms.start);
        let boundary_ms = at(ms[0], closure_share);
        let start_ms = at(ms[0], closure_share * f64::from(cuts(phonemes[0])[1]));
        let end_ms = at(ms[1], cuts(phonemes[1])[0].into());
        let first = self.frame(start_ms.max(boundary_ms - LONGEST_HALF_MS));
        let last = self.frame(end_ms.min(boundary_ms + LONGEST_HALF_MS));
        let frames = self.frames.get(first..=last).filter(|frames| frames.len() >= 2)?;
        let anchors = stylise::stylise(frames, self.loudest_upper_db);

        let step = f64::from(FRAME_MS);
        let is_voiced = [-step, step].iter().any(|off| self.frames[self.frame(boundary_ms + off)].voiced);
        let start_ms = (first as f64 + 0.5) * step;
        let boundary_ms = (boundary_ms - start_ms) as f32;
        let steady_hz: [Hertz; 2] = anchors.targets.map(|target| std::array::from_fn(|n| target.formants[n].hz));
        let moving_ms = &anchors.spectrum_ms;
        let inside_ms = [boundary_ms - moving_ms.start, moving_ms.end - boundary_ms].map(|ms| ms.max(0.0));
        let ends = [&frames[0], &frames[frames.len() - 1]];
        let side = |own: usize, other: usize| Side {
            steady_hz: steady_hz[own],
            trust: std::array::from_fn(|n| stylise::trust(ends[own], n, self.loudest_upper_db)),
            own_hz: steady_hz[own],
            boundary_hz: is_voiced.then(|| std::array::from_fn(|n| anchors.hz_at(n, boundary_ms))),
            neighbour: phonemes[other],
            neighbour_place: sounds[other].place,
            neighbour_ms: sounds[other].length_ms,
            neighbour_hz: steady_hz[other],
            transition_ms: (anchors.movement() > LEAST_MOVEMENT).then_some((inside_ms[own], inside_ms[other])),
        };
        (sounds[0].sides[1], sounds[1].sides[0]) = (Some(side(0, 1)), Some(side(1, 0)));
        let context = sounds[0].context;
        Some(Diphone { start_ms, phonemes, context, anchors })
    }
}
