//! Joins each frame's poles into five unbroken formant tracks, by dynamic programming (after Talkin 1987).

use crate::dsp::Resonance;

pub const FORMANTS: usize = 5;

/// The lowest, the usual and the highest frequency of each formant, under a ceiling of 5000 Hz.
const RANGES_HZ: [[f32; 3]; FORMANTS] = [
    [150.0, 500.0, 1100.0],
    [550.0, 1500.0, 2900.0],
    [1300.0, 2500.0, 3700.0],
    [2500.0, 3500.0, 4700.0],
    [3400.0, 4500.0, 5000.0],
];
/// The width of a formant that is never seen.
const UNSEEN_WIDTH_HZ: f32 = 500.0;
/// The ways of naming one frame's poles that are kept.
const CHOICES: usize = 8;

/// Costs: for each neper between a pole and its formant's usual place, and for each hertz of its width.
const STRAY_COST: f32 = 0.6;
const WIDTH_COST: f32 = 0.001;
/// The cost of a formant that has no pole, and of a sharp pole that is no formant.
const MISSING_COST: f32 = 0.9;
const SPARE_COST: f32 = 0.8;
/// A pole as wide as this only shapes the slope of the spectrum, and costs nothing to leave out.
const BLUNT_WIDTH_HZ: f32 = 450.0;
/// The cost of each neper that a formant moves between frames, and of its coming or going.
const JUMP_COST: f32 = 2.0;
const BREAK_COST: f32 = 0.2;

/// One way of naming a frame's poles.
#[derive(Clone, Copy)]
struct Choice {
    formants: [Option<Resonance>; FORMANTS],
    /// That of the best path that ends here.
    cost: f32,
    /// Where that path was in the frame before.
    before: usize,
}

pub struct Tracker {
    ranges_hz: [[f32; 3]; FORMANTS],
    frames: Vec<Vec<Choice>>,
    /// The frames whose path is final.
    settled: Vec<[Option<Resonance>; FORMANTS]>,
}

impl Tracker {
    pub fn new(ceiling_hz: f32) -> Self {
        let ranges_hz = RANGES_HZ.map(|range| range.map(|hz| hz * ceiling_hz / 5000.0));
        Self { ranges_hz, frames: Vec::new(), settled: Vec::new() }
    }

    /// Adds a frame. The lower its `weight`, the more it gives way to its neighbours.
    pub fn push(&mut self, poles: &[Resonance], weight: f32) {
        let mut choices = Vec::new();
        self.name_poles(poles, 0, Choice { formants: [None; FORMANTS], cost: 0.0, before: 0 }, &mut choices);
        choices.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let mut choices = choices[..choices.len().min(CHOICES)].to_vec();
        let earlier = self.frames.last().map_or(&[][..], Vec::as_slice);
        let least = earlier.iter().map(|choice| choice.cost).fold(f32::INFINITY, f32::min);
        for choice in &mut choices {
            let arrivals = earlier.iter().map(|from| from.cost - least + jump_cost(from, choice)).enumerate();
            let (before, cost) = arrivals.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
            (choice.before, choice.cost) = (before, cost + weight * choice.cost);
        }
        // Once all paths pass through one choice, nothing later can change what lies before it.
        if choices.iter().all(|choice| choice.before == choices[0].before) {
            self.settle(choices[0].before);
        }
        self.frames.push(choices);
    }

    /// The formants of every frame. Where one has no pole, it moves in a straight line to where it has.
    pub fn finish(mut self) -> Vec<[Resonance; FORMANTS]> {
        let ends = self.frames.last().into_iter().flatten().enumerate();
        self.settle(ends.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost)).map_or(0, |(index, _)| index));
        let unseen = self.ranges_hz.map(|[_, usual, _]| Resonance::new(usual, UNSEEN_WIDTH_HZ));
        let mut tracks = vec![unseen; self.settled.len()];
        for formant in 0..FORMANTS {
            let mut last: Option<(usize, Resonance)> = None;
            for (frame, to) in self.settled.iter().enumerate().filter_map(|(at, seen)| Some((at, seen[formant]?))) {
                let (start, from) = last.map_or((0, to), |(at, from)| (at + 1, from));
                for (step, track) in tracks[start..=frame].iter_mut().enumerate() {
                    let share = (step + 1) as f32 / (frame + 1 - start) as f32;
                    let between = |from: f32, to: f32| from + share * (to - from);
                    track[formant] = Resonance::new(between(from.hz, to.hz), between(from.width_hz, to.width_hz));
                }
                last = Some((frame, to));
            }
            if let Some((frame, held)) = last {
                tracks[frame..].iter_mut().for_each(|track| track[formant] = held);
            }
        }
        tracks
    }

    fn settle(&mut self, mut choice: usize) {
        let start = self.settled.len();
        for frame in self.frames.drain(..).rev() {
            self.settled.push(frame[choice].formants);
            choice = frame[choice].before;
        }
        self.settled[start..].reverse();
    }

    /// Adds every way of giving `poles`, in order, to the formants from `formant` up.
    fn name_poles(&self, poles: &[Resonance], formant: usize, so_far: Choice, choices: &mut Vec<Choice>) {
        let spare = |poles: &[Resonance]| -> f32 {
            poles.iter().map(|pole| SPARE_COST * (1.0 - pole.width_hz / BLUNT_WIDTH_HZ).max(0.0)).sum()
        };
        let Some(&[lowest, usual, highest]) = self.ranges_hz.get(formant) else {
            return choices.push(Choice { cost: so_far.cost + spare(poles), ..so_far });
        };
        self.name_poles(poles, formant + 1, Choice { cost: so_far.cost + MISSING_COST, ..so_far }, choices);
        for (index, pole) in poles.iter().enumerate().filter(|(_, pole)| (lowest..highest).contains(&pole.hz)) {
            let mut choice = so_far;
            choice.formants[formant] = Some(*pole);
            choice.cost += STRAY_COST * nepers(pole.hz, usual) + WIDTH_COST * pole.width_hz + spare(&poles[..index]);
            self.name_poles(&poles[index + 1..], formant + 1, choice, choices);
        }
    }
}

fn jump_cost(from: &Choice, to: &Choice) -> f32 {
    let of_formant = |pair| match pair {
        (Some(Resonance { hz: from, .. }), Some(Resonance { hz: to, .. })) => JUMP_COST * nepers(from, to),
        _ => BREAK_COST,
    };
    from.formants.into_iter().zip(to.formants).map(of_formant).sum()
}

/// Close to the size of the logarithm of the ratio, and cheaper.
fn nepers(one: f32, other: f32) -> f32 {
    2.0 * (one - other).abs() / (one + other)
}
