//! The order in which the bars are sung: repeats, endings, jumps, and a pass for every verse.

use std::ops::Range;

use super::score::{Bar, Jump, Score};
use crate::import::{Error, limits};

/// A line of words is a verse if it lies under at least one in this many of the syllables.
/// With fewer it is a choice of words, or an upbeat before a repeat sign.
const SYLLABLES_PER_STACK: usize = 8;

/// One performance of a bar.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub bar: usize,
    /// How often its passage has been sung before, which picks the verse.
    pub pass: usize,
    /// The index of the passage: bars between repeat signs, which share their verses.
    pub passage: usize,
    pub is_only_visit: bool,
}

/// Bars that are sung several times in a row, with their endings.
struct Passage {
    bars: Range<usize>,
    /// How often the signs say to sing it.
    times: usize,
    /// More times, for verses that the signs leave over.
    extra: usize,
    after_jump: bool,
}

pub fn unfold(score: &Score, warnings: &mut Vec<String>) -> Result<Vec<Visit>, Error> {
    let bars = &score.bars;
    let mut passages = passages(bars);
    let stacks = stacks(score);
    let counts = visit_counts(&order(bars, &passages, 1)?, bars.len());
    // How many times over each syllable needs the song, if its bar is sung as often as now.
    let needs = |range: Range<usize>| {
        let (stacks, counts) = (&stacks, &counts);
        range.flat_map(move |bar| stacks[bar].iter().map(move |verses| verses.div_ceil(counts[bar].max(1))))
    };
    let unrepeated = passages.iter().filter(|passage| passage.times == 1).flat_map(|it| needs(it.bars.clone()));
    let rounds = commonly_reached(unrepeated.collect(), stacks.iter().map(Vec::len).sum());
    for passage in passages.iter_mut().filter(|passage| passage.times > 1) {
        let depths = stacks[passage.bars.clone()].concat();
        let syllables = depths.len();
        passage.extra = commonly_reached(depths, syllables).div_ceil(rounds).saturating_sub(counts[passage.bars.start]);
    }
    let order = order(bars, &passages, rounds)?;
    let counts = visit_counts(&order, bars.len());
    if let Some(missed) = (0..bars.len()).find(|&bar| counts[bar] == 0 && !stacks[bar].is_empty()) {
        warnings.push(format!("the repeats and jumps never reach the score's bar {}, counted from 1", missed + 1));
    }
    if bars.iter().any(|bar| matches!(bar.jump, Some(Jump::DalSegno(_)))) && bars.iter().all(|it| it.segno.is_none()) {
        warnings.push("there is a dal segno but no segno, so it is not obeyed".to_owned());
    }
    Ok(visits(&order, &counts, bars, &passages))
}

/// For each bar, how many verses stand under each of its syllables.
fn stacks(score: &Score) -> Vec<Vec<usize>> {
    let mut stacks = vec![Vec::new(); score.bars.len()];
    for (bar, chords) in score.parts.iter().flat_map(|part| part.bars.iter().enumerate()) {
        stacks[bar].extend(chords.iter().map(|chord| chord.lyrics.len()).filter(|&verses| verses > 0));
    }
    stacks
}

/// The highest of the values that is not a rarity among `syllables`.
fn commonly_reached(mut values: Vec<usize>, syllables: usize) -> usize {
    values.sort_unstable_by(|a, b| b.cmp(a));
    values.get(syllables / SYLLABLES_PER_STACK).copied().unwrap_or(1)
}

fn visit_counts(order: &[usize], bars: usize) -> Vec<usize> {
    let mut counts = vec![0; bars];
    order.iter().for_each(|&bar| counts[bar] += 1);
    counts
}

/// Cuts the score at its repeat signs and its coda. A repeat with no start goes back to the last cut.
fn passages(bars: &[Bar]) -> Vec<Passage> {
    let mut start = 0;
    let stays_together = |before: &Bar, after: &Bar| {
        let ends = before.repeat.is_some() || !before.ending.is_empty();
        !after.starts_repeat && after.coda.is_none() && (!ends || !before.ending.is_empty() && !after.ending.is_empty())
    };
    let passage = |run: &[Bar]| {
        let repeats = || run.iter().filter_map(|bar| bar.repeat);
        let endings = run.iter().flat_map(|bar| &bar.ending).copied().max().unwrap_or(1);
        let times = repeats().map(|repeat| repeat.times.unwrap_or(2).max(endings)).max().unwrap_or(1);
        start += run.len();
        let after_jump = repeats().any(|repeat| repeat.after_jump);
        Passage { bars: start - run.len()..start, times: times.max(1) as usize, extra: 0, after_jump }
    };
    bars.chunk_by(stays_together).map(passage).collect()
}

impl Passage {
    /// Whether a pass, counted from 1, takes a bar. Extra passes take the last ending that leads back.
    fn takes(&self, bar: &Bar, pass: usize) -> bool {
        let written = if pass == self.times + self.extra { self.times } else { pass.min(self.times - 1) };
        bar.ending.is_empty() || self.times == 1 || bar.ending.contains(&(written as u32))
    }
}

fn passage_of(passages: &[Passage], bar: usize) -> usize {
    passages.partition_point(|passage| passage.bars.end <= bar)
}

/// The indices of the bars, with the whole song sung `rounds` times.
fn order(bars: &[Bar], passages: &[Passage], rounds: usize) -> Result<Vec<usize>, Error> {
    let mut order = Vec::new();
    let mut has_jumped = vec![false; bars.len()];
    // Up to this bar the music is being heard again after a jump: it is not repeated, and Fine and To Coda count.
    let mut retraced_to = None;
    let (mut at, mut pass, mut steps) = (0, 1, 0);
    while let Some(bar) = bars.get(at) {
        steps += 1;
        Error::check((order.len() * rounds).max(steps / limits::VERSES), limits::BARS, "bars, with its repeats")?;
        let passage = &passages[passage_of(passages, at)];
        let is_retraced = retraced_to.is_some_and(|last| at <= last);
        let last_pass = passage.times + passage.extra;
        if is_retraced && !passage.after_jump {
            pass = last_pass;
        }
        let mut next = at + 1;
        if passage.takes(bar, pass) {
            order.push(at);
            let to_coda = bar.to_coda.as_ref().filter(|_| is_retraced && pass == last_pass);
            let coda = to_coda.and_then(|name| find_sign(bars, at + 1..bars.len(), name, |it| &it.coda));
            if bar.repeat.is_some() && pass < last_pass {
                (at, pass) = (passage.bars.start, pass + 1);
                continue;
            } else if is_retraced && bar.fine && pass == last_pass {
                break;
            } else if let Some(coda) = coda {
                (next, retraced_to) = (coda, None);
            } else if !has_jumped[at]
                && let Some(target) = jump_target(bars, at)
            {
                (next, has_jumped[at], retraced_to) = (target, true, Some(at));
            }
        }
        if next != at + 1 || next == passage.bars.end {
            pass = 1;
        }
        at = next;
    }
    Ok(order.repeat(rounds))
}

fn jump_target(bars: &[Bar], from: usize) -> Option<usize> {
    match bars[from].jump.as_ref()? {
        Jump::DaCapo => Some(0),
        Jump::DalSegno(name) => find_sign(bars, 0..from + 1, name, |bar| &bar.segno),
    }
}

/// The sign with this name, or else the first.
fn find_sign(bars: &[Bar], among: Range<usize>, name: &str, sign: fn(&Bar) -> &Option<String>) -> Option<usize> {
    let signed = among.filter(|&bar| sign(&bars[bar]).is_some());
    signed.min_by_key(|&bar| sign(&bars[bar]).as_deref() != Some(name))
}

fn visits(order: &[usize], counts: &[usize], bars: &[Bar], passages: &[Passage]) -> Vec<Visit> {
    let (mut so_far, mut pass) = (vec![0; bars.len()], 0);
    let visit = |&bar: &usize| {
        // An ending goes on with the verse that led into it.
        if bars[bar].ending.is_empty() {
            pass = so_far[bar];
        }
        so_far[bar] += 1;
        Visit { bar, pass, passage: passage_of(passages, bar), is_only_visit: counts[bar] == 1 }
    };
    order.iter().map(visit).collect()
}
