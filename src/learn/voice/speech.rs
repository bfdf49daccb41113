//! One utterance of a corpus: its sounds, its copy, and where each sound's spans lie in it.

use std::ops::Range;

use super::Options;
use super::cepstrum::{self, Features, STEPS_PER_FRAME};
use super::sounds::{COURSES, Course};
use crate::analysis::copy::contrast::Contrast;
use crate::analysis::copy::{self, Analysis, Recording, Spectra};
use crate::analysis::numbers::{bridged, mean};
use crate::analysis::progress::Progress;
use crate::learn::alignment::{Aligned, Alignment};
use crate::learn::corpus::Entry;
use crate::learn::entry::{self, Labels, Unusable};
use crate::motion::courses::{POINTS, Point};
use crate::phoneme::{Role, Utterance};
use crate::program::FRAME_MS;
use crate::rules::{Segment, segments_of};

pub const STEP_MS: f32 = FRAME_MS / STEPS_PER_FRAME as f32;
/// The longest recording.
pub const MAX_MINUTES: u64 = 10;
/// The time that cutting a sound takes grows with the square of its length.
const LONGEST_SOUND_SECONDS: f32 = 10.0;
/// This many frames of the silence at each end are kept.
const MARGIN_FRAMES: usize = 20;

pub struct Speech {
    pub utterance: Utterance,
    /// The last is a pause.
    pub segments: Vec<Segment>,
    /// The steps that each segment's label covers.
    pub labels: Vec<Range<usize>>,
    /// Whether each segment had a label of its own, away from noise.
    pub is_trusted: Vec<bool>,
    /// What the voice that is being adapted gives each segment. It is empty if there is none.
    pub bases: Vec<[Course; COURSES]>,
    pub points: Vec<Point>,
    pub features: Vec<Features>,
    pub contrast: Contrast,
    pub spectra: Spectra,
    /// In frames: the start of each span of each segment, and last the end.
    pub edges: Vec<f32>,
}

impl Speech {
    /// The edges of one segment's spans.
    pub fn edges_of(&self, segment: usize) -> &[f32] {
        &self.edges[POINTS * segment..=POINTS * (segment + 1)]
    }

    pub fn length_ms(&self) -> f32 {
        self.points.len() as f32 * FRAME_MS
    }

    pub fn middle_of(&self, steps: &Range<usize>) -> Option<&Point> {
        self.points.get(steps.start.midpoint(steps.end) / STEPS_PER_FRAME)
    }

    fn new(aligned: &Aligned, analysis: &Analysis, features: &[Features]) -> Option<Self> {
        let segments = segments_of(&aligned.utterance);
        let time_of = |segment: &Segment| aligned.times_ms[segment.word][segment.phone].clone();
        let timed: Vec<_> = segments.iter().map(|it| time_of(it).filter(|_| it.role != Role::Pause)).collect();
        let frame_at = |ms: f64| ((ms / f64::from(FRAME_MS)) as usize).min(analysis.points.len());
        let first = frame_at(timed.iter().flatten().next()?.start).saturating_sub(MARGIN_FRAMES);
        let end = (frame_at(timed.iter().flatten().last()?.end) + MARGIN_FRAMES).min(analysis.points.len());

        let start_ms = |index: usize| {
            let earlier_end = || timed.get(index.checked_sub(1)?)?.as_ref().map(|ms| ms.end);
            timed[index].as_ref().map(|ms| ms.start).or_else(earlier_end).map(|ms| ms as f32)
        };
        let steps = (end.checked_sub(first)?) * STEPS_PER_FRAME;
        let step_at = |ms: f32| (((ms - first as f32 * FRAME_MS) / STEP_MS + 0.5) as usize).min(steps);
        let starts = bridged(&(0..segments.len()).map(start_ms).collect::<Vec<_>>(), 0.0);
        let starts: Vec<usize> = starts.into_iter().map(step_at).chain([steps]).collect();
        Some(Self {
            utterance: aligned.utterance.clone(),
            labels: starts.array_windows().map(|&[start, end]| start..end.max(start)).collect(),
            is_trusted: segments.iter().map(|segment| time_of(segment).is_some()).collect(),
            segments,
            bases: Vec::new(),
            points: analysis.points[first..end].to_vec(),
            features: features[first * STEPS_PER_FRAME..][..steps].to_vec(),
            contrast: analysis.contrast,
            spectra: analysis.spectra.part(first..end),
            edges: Vec::new(),
        })
    }

    /// For each vowel, whether its label's middle has a voice.
    fn vowels_voiced(&self) -> impl Iterator<Item = f32> {
        let vowels = self.segments.iter().zip(&self.labels).filter(|(segment, _)| segment.phoneme.is_vowel());
        vowels.map(|(_, steps)| self.middle_of(steps).map_or(0.0, |point| point.voiced / 100.0))
    }
}

/// The utterances of one recording, and its labels.
pub fn measure(entry: &Entry, options: &Options) -> Result<(Vec<Speech>, Alignment), Unusable> {
    let labels = Labels::read(entry, options.pronunciations)?;
    let goes_on = |_| !(options.is_cancelled)();
    let progress = Progress::new(&goes_on);
    let recording = Recording::read_with(&entry.recording, MAX_MINUTES, &progress).map_err(entry.in_recording())?;
    let alignment = labels.timed(&recording, options.start.models()).map_err(entry.in_recording())?;
    let analysis = copy::analyse_with(&recording, &progress).map_err(entry.in_recording())?;
    entry::check_length(entry, &alignment, analysis.points.len())?;
    let features = cepstrum::of(&recording, &analysis);
    let speeches: Vec<_> = alignment.utterances.iter().filter_map(|it| Speech::new(it, &analysis, &features)).collect();
    let labels = speeches.iter().flat_map(|speech| &speech.labels);
    if labels.map(|steps| steps.len() as f32 * STEP_MS).any(|ms| ms > 1000.0 * LONGEST_SOUND_SECONDS) {
        return Err(entry.in_recording()(format!("one of its sounds passes the limit of {LONGEST_SOUND_SECONDS} s")));
    }
    entry::check_voice(entry, mean(speeches.iter().flat_map(Speech::vowels_voiced)).map_or(1.0, f64::from))?;
    Ok((speeches, alignment))
}
