//! The song's changes of metre, as far as they are known. Hosts give only the present one.

use super::Transport;
use crate::bar_mark::BarBeat;

/// Past this many changes, each new one replaces the last.
pub const MAX_METRES: usize = 512;
/// A host's beat may fall this much short of a bar line.
const ROUNDING_BEATS: f64 = 1e-3;

/// A bar, and the length of those that follow it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Metre {
    /// From 1.
    pub bar: i32,
    /// In quarter notes from the start of the song.
    pub start: f64,
    pub beats_per_bar: f64,
}

impl Metre {
    const COMMON: Self = Self { bar: 1, start: 0.0, beats_per_bar: 4.0 };

    pub fn of(transport: &Transport) -> Self {
        Self { bar: transport.bar, start: transport.bar_start, beats_per_bar: transport.beats_per_bar }
    }

    /// The bar that a beat lies in, if the metre holds that far.
    pub fn at(self, beat: f64) -> Self {
        let bars = ((beat + ROUNDING_BEATS - self.start) / self.beats_per_bar).floor();
        Self { bar: self.bar.saturating_add(bars as i32), start: self.start + bars * self.beats_per_bar, ..self }
    }

    fn start_of(self, bar: i64) -> f64 {
        self.start + (bar - i64::from(self.bar)) as f64 * self.beats_per_bar
    }

    fn agrees_with(self, other: Self) -> bool {
        self.beats_per_bar == other.beats_per_bar
            && (self.start_of(other.bar.into()) - other.start).abs() < 2.0 * ROUNDING_BEATS
    }

    /// The bar at which this metre must have given way to a later one, if it changed once and no bar was cut short.
    fn change_to(self, later: Self) -> Option<Self> {
        let bars = (later.start_of(self.bar.into()) - self.start) / (self.beats_per_bar - later.beats_per_bar);
        let bar = self.bar.saturating_add(bars.round() as i32);
        let fits = (bars - bars.round()).abs() < ROUNDING_BEATS && (self.bar..=later.bar).contains(&bar);
        fits.then(|| Self { bar, start: self.start_of(bar.into()), ..later })
    }
}

/// Each metre's first bar, in order. With none, the song is in 4/4.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MetreMap(pub Vec<Metre>);

impl MetreMap {
    /// The first bar of the metre that holds at a beat.
    pub fn metre_at(&self, beat: f64) -> Metre {
        self.last_where(|metre| metre.start <= beat + ROUNDING_BEATS)
    }

    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn bar_at(&self, beat: f64) -> Metre {
        self.metre_at(beat).at(beat)
    }

    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn place_at(&self, beat: f64) -> BarBeat {
        let bar = self.bar_at(beat);
        BarBeat { bar: bar.bar.into(), beat: 1.0 + (beat - bar.start).max(0.0) }
    }

    /// In quarter notes from the start of the song.
    pub fn beat_of(&self, place: BarBeat) -> f64 {
        self.last_where(|metre| i64::from(metre.bar) <= place.bar).start_of(place.bar) + place.beat - 1.0
    }

    /// Takes in a bar that the song has reached, and returns whether that was news. The bars after it then
    /// have other numbers, so later changes are forgotten. Allocates nothing if there is room for [`MAX_METRES`].
    pub fn learn(&mut self, bar: Metre) -> bool {
        let known = self.metre_at(bar.start);
        if known.agrees_with(bar) {
            return false;
        }
        if self.0.is_empty() {
            self.0.push(known);
        }
        let first = known.change_to(bar).unwrap_or(bar);
        let kept = self.0.partition_point(|metre| metre.bar < first.bar && metre.start < first.start);
        self.0.truncate(kept.min(MAX_METRES - 1));
        if self.0.last().is_none_or(|last| !last.agrees_with(first)) {
            self.0.push(first);
        }
        true
    }

    /// The first metre also holds before its own start.
    fn last_where(&self, has_begun: impl FnMut(&Metre) -> bool) -> Metre {
        self.0.get(self.0.partition_point(has_begun).saturating_sub(1)).copied().unwrap_or(Metre::COMMON)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bar(bar: i32, start: f64, beats_per_bar: f64) -> Metre {
        Metre { bar, start, beats_per_bar }
    }

    #[test]
    fn a_change_that_was_jumped_over_is_found_from_a_later_bar() {
        let mut map = MetreMap::default();
        assert!(map.learn(bar(10, 31.0, 3.0)));
        assert_eq!(map.0, [bar(1, 0.0, 4.0), bar(5, 16.0, 3.0)]);
        assert_eq!(map.beat_of(BarBeat { bar: 6, beat: 2.5 }), 20.5);
        assert_eq!(map.place_at(15.9999), BarBeat { bar: 5, beat: 1.0 });
        assert!(!map.learn(bar(2, 4.0, 4.0)));
    }

    #[test]
    fn a_change_that_was_moved_or_removed_is_learned_anew() {
        let mut map = MetreMap(vec![bar(1, 0.0, 4.0), bar(5, 16.0, 3.0), bar(9, 28.0, 4.0)]);
        map.learn(bar(5, 16.0, 4.0));
        assert_eq!(map.0, [bar(1, 0.0, 4.0)]);
        map.learn(bar(1, 0.0, 3.0));
        assert_eq!(map.0, [bar(1, 0.0, 3.0)]);
    }
}
