//! Swing: pairs of equal notes that are sung long and short.

use std::collections::HashSet;

use roxmltree::Node;

use super::elements::{child, decimal, text};
use super::score::{Bar, Chord, Part, Swing};
use crate::import::timeline::{Metre, QUARTER, Tick};

/// What may stand beside "swing" in a direction that asks for it.
const QUALIFIERS: &str = "slow medium moderate fast light easy with a feel tempo eighths ths";

impl Swing {
    const STRAIGHT: Self = Self { pair: QUARTER, delay: 0 };

    fn new(pair: Tick, first: f64, second: f64) -> Self {
        let share = (first / (first + second)).clamp(0.1, 0.9);
        Self { pair, delay: ((share - 0.5) * pair as f64).round() as Tick }
    }

    /// What a `<direction>` or a `<sound>` says to play, or else what it prints.
    pub fn asked_by(element: Node) -> Option<Self> {
        if let Some(swing) = element.descendants().find(|node| node.has_tag_name("swing")) {
            let length = |tag| text(swing, tag).and_then(decimal).filter(|&length| length > 0.0);
            let pair = if text(swing, "swing-type") == Some("16th") { QUARTER / 2 } else { QUARTER };
            let ratio = length("first").zip(length("second")).filter(|_| child(swing, "straight").is_none());
            return Some(ratio.map_or(Self::STRAIGHT, |(first, second)| Self::new(pair, first, second)));
        }
        let printed = element.descendants().find(|node| node.has_tag_name("words"))?.text()?.to_lowercase();
        let words = printed.split(|it: char| !it.is_alphabetic()).filter(|word| !word.is_empty());
        match words.filter(|word| !QUALIFIERS.split(' ').any(|known| known == *word)).collect::<Vec<_>>()[..] {
            ["swing" | "swung"] => {
                Some(Self::new(if printed.contains("16") { QUARTER / 2 } else { QUARTER }, 2.0, 1.0))
            }
            ["straight"] => Some(Self::STRAIGHT),
            _ => None,
        }
    }
}

pub fn apply(parts: &mut [Part], bars: &[Bar]) {
    let mut swing = Swing::STRAIGHT;
    for (index, bar) in bars.iter().enumerate() {
        let (before, from) = (swing, bar.swing.map_or(0, |(time, _)| time));
        swing = bar.swing.map_or(swing, |(_, swing)| swing);
        if before.delay == 0 && swing.delay == 0 {
            continue;
        }
        // An upbeat lies at the end of its bar.
        let lead = if index == 0 { (bar.metre.unwrap_or(Metre::COMMON).bar_ticks() - bar.ticks()).max(0) } else { 0 };
        for chords in parts.iter_mut().filter_map(|part| part.bars.get_mut(index)) {
            delay_off_beats(chords, lead, |time| if time < from { before } else { swing });
        }
    }
}

/// Where a voice divides a pair in any other way, as in triplets, it sings what is written.
fn delay_off_beats(chords: &mut [Chord], lead: Tick, swing_at: impl Fn(Tick) -> Swing) {
    let edges = |chord: &Chord| [chord.start, chord.start + chord.length];
    let phase = |time: Tick| (time + lead).rem_euclid(swing_at(time).pair);
    let pair_of = |chord: &Chord, time: Tick| (chord.staff, chord.voice, time - phase(time));
    let mut divided = HashSet::new();
    for chord in chords.iter().filter(|chord| !chord.is_grace) {
        let uneven = edges(chord).into_iter().filter(|&time| 2 * phase(time) % swing_at(time).pair != 0);
        divided.extend(uneven.map(|time| pair_of(chord, time)));
    }
    for chord in chords {
        let [start, end] = edges(chord).map(|time| {
            let is_off_beat = 2 * phase(time) == swing_at(time).pair && !divided.contains(&pair_of(chord, time));
            time + if is_off_beat { swing_at(time).delay } else { 0 }
        });
        if end > start {
            (chord.start, chord.length) = (start, end - start);
        }
    }
}
