//! Lays the bars end to end, on a grid that a host can follow.

use super::form::Visit;
use super::score::Bar;
use crate::import::timeline::{DEFAULT_QUARTER_MICROS, Metre, QUARTER, Tick, Timeline};
use crate::import::{Error, limits};

/// Rounded tuplets may leave a full bar this much too long or short.
const ROUNDING: Tick = QUARTER / 20;

/// The timeline, and the time at which each visit starts.
pub fn lay_out(bars: &[Bar], visits: &[Visit]) -> Result<(Timeline, Vec<Tick>), Error> {
    let (mut timeline, mut starts, mut now) = (Timeline::default(), Vec::new(), 0);
    let mut rest = visits;
    while let [first, later @ ..] = rest {
        let bar = &bars[first.bar];
        let (signed, own) = (bar.metre.unwrap_or(Metre::COMMON), length(bar));
        // A repeat sign or a new verse may cut a bar in two.
        let is_split =
            !starts.is_empty() && later.first().is_some_and(|next| own + length(&bars[next.bar]) == signed.bar_ticks());
        let is_upbeat = first.bar == 0 && own < signed.bar_ticks() && !is_split;
        let is_regular = is_split || is_upbeat || own == signed.bar_ticks();
        let metre = if is_regular { signed } else { Metre::holding(own).unwrap_or(signed) };
        timeline.set_metre(now, metre);
        starts.push(if is_upbeat { now + metre.bar_ticks() - own } else { now });
        starts.extend(is_split.then_some(now + own));
        now += metre.bar_ticks();
        rest = &later[usize::from(is_split)..];
    }
    let changes = visits.iter().map(|visit| bars[visit.bar].tempos.len());
    Error::check(changes.sum(), limits::NOTES, "changes of tempo")?;
    add_tempos(&mut timeline, bars, visits, &starts);
    Ok((timeline, starts))
}

fn length(bar: &Bar) -> Tick {
    let signed = bar.metre.unwrap_or(Metre::COMMON).bar_ticks();
    if bar.length == 0 || (bar.length - signed).abs() <= ROUNDING { signed } else { bar.length }
}

/// After a jump, the tempo is the one that is written for the place.
fn add_tempos(timeline: &mut Timeline, bars: &[Bar], visits: &[Visit], starts: &[Tick]) {
    // The first mark often stands after the upbeat.
    let opening = bars.iter().take(2).find_map(|bar| bar.tempos.first()).filter(|&&(time, _)| time == 0);
    let mut tempo = opening.map_or(DEFAULT_QUARTER_MICROS, |&(_, tempo)| tempo);
    let mut changes: Vec<Vec<(Tick, u32)>> = Vec::new();
    for bar in bars {
        let mut in_bar = vec![(0, tempo)];
        in_bar.extend(bar.tempos.iter().map(|&(time, tempo)| (time.min(length(bar)), tempo)));
        in_bar.sort_by_key(|&(time, _)| time);
        tempo = in_bar[in_bar.len() - 1].1;
        changes.push(in_bar);
    }
    for (index, (visit, &start)) in visits.iter().zip(starts).enumerate() {
        for &(time, tempo) in &changes[visit.bar] {
            timeline.set_tempo(if index == 0 && time == 0 { 0 } else { start + time }, tempo);
        }
    }
}
