//! An n-gram model of graphones with modified Kneser-Ney smoothing (Chen and Goodman 1999), pruned and packed.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;

use super::align::Graphone;

const ORDER: usize = 7;
const EDGE: Graphone = [b'#', 0, 0];
/// Costs are stored as one byte, in these parts of a nat.
const STEPS_PER_NAT: f64 = 8.0;
/// An n-gram is dropped unless it makes the training words this many nats likelier than backing off would.
const MIN_GAIN: f64 = 1.0;

#[derive(Clone, Copy, Default)]
struct Entry {
    occurrences: u32,
    /// The number of different graphones that it follows.
    contexts: u32,
    probability: f64,
    /// The weight of the shorter history, when this n-gram is the history.
    backoff: Option<f64>,
    is_needed: bool,
}

/// The n-grams of one length.
type Level<'a> = BTreeMap<&'a [Graphone], Entry>;

/// The packed model of the words, each a run of graphones.
pub fn train(words: &[Vec<Graphone>]) -> Result<Vec<u8>> {
    let words: Vec<Vec<Graphone>> = words.iter().map(|word| [&[EDGE], &word[..], &[EDGE]].concat()).collect();
    let mut levels = count(&words);
    for length in 1..=ORDER {
        let (shorter, longer) = levels.split_at_mut(length);
        smooth(&mut longer[0], &mut shorter[length - 1]);
    }
    for length in (2..=ORDER).rev() {
        let (shorter, longer) = levels.split_at_mut(length);
        prune(&mut longer[0], &mut shorter[length - 1]);
    }
    let cost = |probability: f64| (-probability.ln() * STEPS_PER_NAT).round().clamp(0.0, 255.0) as u64;
    let value = |entry: &Entry| cost(entry.probability) | entry.backoff.map_or(0, cost) << 8;
    let all: BTreeMap<_, _> =
        levels[1..].iter().flatten().map(|(gram, entry)| (gram.as_flattened(), value(entry))).collect();
    Ok(fst::Map::from_iter(all)?.into_fst().into_inner())
}

fn count(words: &[Vec<Graphone>]) -> Vec<Level<'_>> {
    let mut levels = vec![Level::from([(&[][..], Entry { probability: 1.0, ..Entry::default() })])];
    for length in 1..=ORDER {
        let mut counts = HashMap::<&[Graphone], Entry>::new();
        words
            .iter()
            .flat_map(|word| word.windows(length))
            .for_each(|gram| counts.entry(gram).or_default().occurrences += 1);
        for gram in counts.keys() {
            levels[length - 1].entry(&gram[1..]).or_default().contexts += 1;
        }
        levels.push(counts.into_iter().collect());
    }
    levels
}

/// Below the longest order, an n-gram counts once for each graphone that it follows, if there are any.
fn weight(entry: &Entry) -> u32 {
    if entry.contexts > 0 { entry.contexts } else { entry.occurrences }
}

fn history(gram: &[Graphone]) -> &[Graphone] {
    &gram[..gram.len() - 1]
}

fn smooth<'a>(level: &mut Level<'a>, shorter: &mut Level<'a>) {
    let seen = [1, 2, 3, 4].map(|times| level.values().filter(|entry| weight(entry) == times).count().max(1) as f64);
    let ratio = seen[0] / (seen[0] + 2.0 * seen[1]);
    let discounts = [1, 2, 3].map(|n| (n as f64 - (n + 1) as f64 * ratio * seen[n] / seen[n - 1]).max(0.1));
    let discount = |entry: &Entry| discounts[weight(entry).min(3) as usize - 1];
    let uniform = 1.0 / level.len() as f64;
    let mut entries: Vec<_> = level.iter_mut().collect();
    for group in entries.chunk_by_mut(|first, second| history(first.0) == history(second.0)) {
        let total: f64 = group.iter().map(|(_, entry)| f64::from(weight(entry))).sum();
        let backoff = group.iter().map(|(_, entry)| discount(entry)).sum::<f64>() / total;
        shorter.entry(history(group[0].0)).or_default().backoff = Some(backoff);
        for (gram, entry) in group {
            let lower = if gram.len() == 1 { uniform } else { shorter[&gram[1..]].probability };
            entry.probability = (f64::from(weight(entry)) - discount(entry)) / total + backoff * lower;
        }
    }
}

/// Drops the n-grams that say little, and gives their share to backing off.
fn prune<'a>(level: &mut Level<'a>, shorter: &mut Level<'a>) {
    let mut kept = Level::new();
    let entries: Vec<_> = std::mem::take(level).into_iter().collect();
    for group in entries.chunk_by(|first, second| history(first.0) == history(second.0)) {
        let (mut left, mut left_below) = (1.0, 1.0);
        for &(gram, entry) in group {
            let lower = shorter[&gram[1..]].probability;
            if entry.is_needed || f64::from(entry.occurrences) * (entry.probability / lower).ln() >= MIN_GAIN {
                left -= entry.probability;
                left_below -= lower;
                kept.insert(gram, entry);
            }
        }
        let context = shorter.entry(history(group[0].0)).or_default();
        context.is_needed = left < 1.0;
        context.backoff = context.is_needed.then_some(left / left_below);
    }
    *level = kept;
}
