//! Lays the bars end to end, on a grid that a host can follow.

use super::form::Visit;
use super::score::Bar;
use super::tempo;
use crate::import::Error;
use crate::import::timeline::{Metre, Tick, Timeline};

/// The timeline, and the time at which each visit starts.
pub fn lay_out(bars: &[Bar], visits: &[Visit]) -> Result<(Timeline, Vec<Tick>), Error> {
    let (mut timeline, mut starts, mut now) = (Timeline::default(), Vec::new(), 0);
    let mut rest = visits;
    while let [first, later @ ..] = rest {
        let bar = &bars[first.bar];
        let (signed, own) = (bar.metre.unwrap_or(Metre::COMMON), bar.ticks());
        // A repeat sign or a new verse may cut a bar in two.
        let is_split =
            !starts.is_empty() && later.first().is_some_and(|next| own + bars[next.bar].ticks() == signed.bar_ticks());
        let is_upbeat = first.bar == 0 && own < signed.bar_ticks() && !is_split;
        let is_regular = is_split || is_upbeat || own == signed.bar_ticks();
        let metre = if is_regular { signed } else { Metre::holding(own).unwrap_or(signed) };
        timeline.set_metre(now, metre);
        starts.push(if is_upbeat { now + metre.bar_ticks() - own } else { now });
        starts.extend(is_split.then_some(now + own));
        now += metre.bar_ticks();
        rest = &later[usize::from(is_split)..];
    }
    tempo::add_changes(&mut timeline, bars, visits, &starts)?;
    Ok((timeline, starts))
}
