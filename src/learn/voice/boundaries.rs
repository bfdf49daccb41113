//! Refines the labels' boundaries, and cuts each sound into its five spans.
//!
//! Each span is a state of a hidden semi-Markov model, with a Gaussian for its features and one for the logarithm
//! of its length. The models and the best cuts are found from each other in turn (Juang and Rabiner 1990).

use std::collections::BTreeMap;
use std::ops::Range;

use super::cepstrum::{DIMENSIONS, Features, STEPS_PER_FRAME};
use super::sounds::SPANS;
use super::speech::{STEP_MS, Speech};
use super::threads;
use crate::learn::IsCancelled;
use crate::motion::courses::{MIDDLE, POINTS};
use crate::phoneme::{Features as Kind, Phoneme, Role, Stress};

const ROUNDS: usize = 7;
/// From this round on, a span's model also depends on the neighbour on its side.
const FIRST_ROUND_IN_CONTEXT: usize = 3;
/// A boundary stays this near to its label.
const SLACK_STEPS: usize = (60.0 / STEP_MS) as usize;
/// Steps overlap, so each tells less than an independent one would.
const STEP_WEIGHT: f32 = 0.25;
/// A model leans toward a broader one as if it had seen that so many times.
const PRIOR_STEPS: f64 = 40.0;
const PRIOR_SPANS: f64 = 10.0;
const LEAST_VARIANCE_SHARE: f64 = 0.05;
const LEAST_LENGTH_VARIANCE: f64 = 0.1;
/// The spans at the two ends of a pause, in frames.
const PAUSE_EDGE_FRAMES: (f32, f32) = (2.5, 1.5);
const NEIGHBOUR_KINDS: [Kind; 7] =
    [Kind::SILENCE, Kind::VOWEL, Kind::NASAL, Kind::SONORANT, Kind::STOP, Kind::SIBILANT, Kind::OBSTRUENT];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    phoneme: Phoneme,
    is_weak_vowel: bool,
    span: usize,
    neighbour: Option<usize>,
}

const SILENCE: State = State { phoneme: Phoneme::Pause, is_weak_vowel: false, span: 0, neighbour: None };

/// The states of an utterance, each with the steps at which it may end. A pause is one state, which may be empty.
fn states_of(speech: &Speech) -> Vec<(State, Range<usize>)> {
    let about = |steps: Range<usize>| {
        steps.start.saturating_sub(SLACK_STEPS)..(steps.end + SLACK_STEPS).min(speech.features.len()) + 1
    };
    // Some aligners count the silence before the first word as part of it.
    let mut states = vec![(SILENCE, about(speech.labels[0].clone()))];
    for (index, (segment, label)) in speech.segments.iter().zip(&speech.labels).enumerate() {
        if segment.role == Role::Pause {
            states.push((SILENCE, about(label.end..speech.labels.get(index + 1).unwrap_or(label).end)));
            continue;
        }
        let is_weak_vowel = segment.phoneme.is_vowel() && segment.stress == Stress::Unstressed;
        for span in 0..POINTS {
            let beside = speech.segments.get(if span < MIDDLE { index.wrapping_sub(1) } else { index + 1 });
            let beside = beside.map_or(Phoneme::Pause, |segment| segment.phoneme);
            let neighbour = NEIGHBOUR_KINDS.iter().position(|&kind| beside.is(kind));
            states.push((State { phoneme: segment.phoneme, is_weak_vowel, span, neighbour }, about(label.clone())));
        }
    }
    states
}

/// The count, the sums and the sums of squares of some vectors.
#[derive(Clone)]
struct Moments<const N: usize>(f64, [f64; N], [f64; N]);

impl<const N: usize> Moments<N> {
    const NONE: Self = Self(0.0, [0.0; N], [0.0; N]);

    fn add(&mut self, vector: &[f32; N]) {
        self.0 += 1.0;
        for (index, &value) in vector.iter().enumerate() {
            self.1[index] += f64::from(value);
            self.2[index] += f64::from(value * value);
        }
    }

    /// With `weight` more vectors that are like those of `broader`.
    fn leaning(&self, broader: &Self, weight: f64) -> Self {
        let share = weight / broader.0;
        let sum = |own: &[f64; N], other: &[f64; N]| std::array::from_fn(|index| own[index] + share * other[index]);
        Self(self.0 + weight, sum(&self.1, &broader.1), sum(&self.2, &broader.2))
    }

    fn variance(&self, index: usize) -> f64 {
        self.2[index] / self.0 - (self.1[index] / self.0).powi(2)
    }

    fn gaussian(&self, least_variance: impl Fn(usize) -> f64) -> Gaussian<N> {
        let variances: [f64; N] = std::array::from_fn(|it| self.variance(it).max(least_variance(it)).max(1e-6));
        Gaussian {
            means: self.1.map(|sum| (sum / self.0) as f32),
            weights: variances.map(|variance| (0.5 / variance) as f32),
            offset: variances.iter().map(|variance| 0.5 * variance.ln()).sum::<f64>() as f32,
        }
    }
}

struct Gaussian<const N: usize> {
    means: [f32; N],
    weights: [f32; N],
    offset: f32,
}

impl<const N: usize> Gaussian<N> {
    fn cost(&self, vector: &[f32; N]) -> f32 {
        self.offset + (0..N).map(|it| self.weights[it] * (vector[it] - self.means[it]).powi(2)).sum::<f32>()
    }
}

type Models = BTreeMap<State, (Gaussian<DIMENSIONS>, Gaussian<1>)>;

/// Sets the edges of every utterance, and drops those whose labels are too short to hold their spans.
pub fn refine(speeches: &mut Vec<Speech>, is_cancelled: IsCancelled) {
    let mut cuts: Vec<Option<Vec<usize>>> = speeches.iter().map(|speech| Some(first_cut(speech))).collect();
    for round in (0..ROUNDS).take_while(|_| !is_cancelled()) {
        let models = estimate(speeches, &cuts, round >= FIRST_ROUND_IN_CONTEXT);
        cuts = threads::map(speeches, |speech| best_cut(speech, &models));
    }
    let mut cuts = cuts.into_iter();
    speeches.retain_mut(|speech| cuts.next().flatten().map(|ends| speech.edges = edges(speech, &ends)).is_some());
}

/// The step at which each state ends, if every label is cut as in the voice that is being adapted, or else evenly.
fn first_cut(speech: &Speech) -> Vec<usize> {
    let mut ends = vec![speech.labels[0].start];
    for (index, (segment, label)) in speech.segments.iter().zip(&speech.labels).enumerate() {
        let spans = speech.bases.get(index).map_or([1.0; POINTS], |courses| courses[SPANS].map(|ms| ms.max(STEP_MS)));
        let share = |count: usize| spans[..count].iter().sum::<f32>() / spans.iter().sum::<f32>();
        let counts = if segment.role == Role::Pause { POINTS..=POINTS } else { 1..=POINTS };
        ends.extend(counts.map(|count| label.start + (label.len() as f32 * share(count)).round() as usize));
    }
    ends
}

fn estimate(speeches: &[Speech], cuts: &[Option<Vec<usize>>], in_context: bool) -> Models {
    let none = (Moments::<DIMENSIONS>::NONE, Moments::<1>::NONE);
    let (mut all, mut broad, mut narrow) = (none.clone(), BTreeMap::new(), BTreeMap::new());
    for (speech, ends) in speeches.iter().zip(cuts) {
        let mut start = 0;
        for (index, (state, _)) in states_of(speech).into_iter().enumerate() {
            let end = ends.as_ref().map_or(0, |ends| ends[index].max(start));
            let of_phoneme = broad.entry(State { neighbour: None, ..state }).or_insert(none.clone());
            for (features, lengths) in [&mut all, of_phoneme, narrow.entry(state).or_insert(none.clone())] {
                speech.features[start..end].iter().for_each(|step| features.add(step));
                if ends.is_some() {
                    lengths.add(&[((end - start).max(1) as f32).ln()]);
                }
            }
            start = end;
        }
    }
    let model = |(state, own): (State, (Moments<DIMENSIONS>, Moments<1>))| {
        let of_phoneme = &broad[&State { neighbour: None, ..state }];
        let (mut features, mut lengths) = (of_phoneme.0.leaning(&all.0, 1.0), of_phoneme.1.leaning(&all.1, 1.0));
        if in_context {
            (features, lengths) = (own.0.leaning(&features, PRIOR_STEPS), own.1.leaning(&lengths, PRIOR_SPANS));
        }
        let features = features.gaussian(|index| LEAST_VARIANCE_SHARE * all.0.variance(index));
        (state, (features, lengths.gaussian(|_| LEAST_LENGTH_VARIANCE)))
    };
    narrow.into_iter().map(model).collect()
}

/// The step at which each state ends on the cheapest path, if there is one.
fn best_cut(speech: &Speech, models: &Models) -> Option<Vec<usize>> {
    let states = states_of(speech);
    let (mut starts, mut costs, mut origins) = (0..1, vec![0.0], Vec::new());
    for (state, ends) in &states {
        let (features, lengths) = &models[state];
        let steps: &[Features] = speech.features.get(starts.start..ends.end - 1)?;
        let mut sums = vec![0.0];
        steps.iter().for_each(|step| sums.push(sums[sums.len() - 1] + STEP_WEIGHT * features.cost(step)));
        let length_cost = |steps: usize| match (steps, *state == SILENCE) {
            (_, true) => 0.0,
            (0, false) => f32::INFINITY,
            _ => lengths.cost(&[(steps as f32).ln()]),
        };
        let length_costs: Vec<f32> = (0..sums.len()).map(length_cost).collect();
        let arrive = |end: usize| {
            let Some(end) = end.checked_sub(starts.start) else { return (0, f32::INFINITY) };
            let through = |start: usize| (starts.start + start, costs[start] - sums[start] + length_costs[end - start]);
            let (start, cost) = (0..costs.len().min(end + 1))
                .map(through)
                .fold((0, f32::INFINITY), |best, it| if it.1 < best.1 { it } else { best });
            (start, cost + sums[end])
        };
        let from: Vec<usize>;
        (from, costs) = ends.clone().map(arrive).unzip();
        origins.push(from);
        starts = ends.clone();
    }
    costs.last().filter(|cost| cost.is_finite())?;
    let (mut ends, mut end) = (vec![0; states.len()], speech.features.len());
    for (index, (_, possible)) in states.iter().enumerate().rev() {
        ends[index] = end;
        end = origins[index][end - possible.start];
    }
    Some(ends)
}

fn edges(speech: &Speech, ends: &[usize]) -> Vec<f32> {
    let mut ends = ends.iter().map(|&step| step as f32 / STEPS_PER_FRAME as f32);
    let mut edges: Vec<f32> = ends.by_ref().take(1).collect();
    for segment in &speech.segments {
        if segment.role != Role::Pause {
            edges.extend(ends.by_ref().take(POINTS));
        } else if let Some((&start, end)) = edges.last().zip(ends.next()) {
            let most = (end - start) / POINTS as f32;
            let (first, last) = (start + PAUSE_EDGE_FRAMES.0.min(2.0 * most), end - PAUSE_EDGE_FRAMES.1.min(most));
            edges.extend(
                [0.0, 1.0, 2.0, 3.0].map(|third| first + (last - first) * third / 3.0).into_iter().chain([end]),
            );
        }
    }
    edges
}
