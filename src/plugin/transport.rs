//! The host's transport, as the player's.

use nice_plug::prelude::Transport as HostTransport;

use crate::player::Transport;

/// A host's beat may fall this much short of the bar line at which it changes the metre.
const ROUNDING_BEATS: f64 = 1e-3;

/// Follows the song from block to block.
///
/// VST3 gives no bar number, nor does the framework inside a CLAP block that automation has split. It then
/// assumes that the metre never changed, so while the song runs on, the bars are counted here.
#[derive(Default)]
pub struct SongPosition {
    last: Transport,
}

impl SongPosition {
    pub fn follow(&mut self, host: &HostTransport) -> Transport {
        let usual = Transport::default();
        let tempo = host.tempo.filter(|tempo| tempo.is_finite() && *tempo > 0.0).unwrap_or(usual.tempo);
        let beats_per_bar = match (host.time_sig_numerator, host.time_sig_denominator) {
            (Some(count @ 1..), Some(value @ 1..)) => 4.0 * f64::from(count) / f64::from(value),
            _ => usual.beats_per_bar,
        };
        let Some(beat) = host.pos_beats().filter(|beat| beat.is_finite()) else {
            self.last = Transport { tempo, beats_per_bar, ..usual };
            return self.last;
        };

        let runs_on = self.last.playing && (0.0..self.last.beats_per_bar).contains(&(beat - self.last.beat));
        let bar = if runs_on {
            self.last.moved_to(if beats_per_bar == self.last.beats_per_bar { beat } else { beat + ROUNDING_BEATS })
        } else {
            let bar_start = host.bar_start_pos_beats.filter(|start| start.is_finite()).unwrap_or(0.0);
            let bars_before = host.bar_number.unwrap_or((bar_start / beats_per_bar).round() as i32);
            Transport { bar: bars_before.saturating_add(1), bar_start, beats_per_bar, ..usual }.moved_to(beat)
        };
        self.last = Transport { playing: host.playing, tempo, beat, beats_per_bar, ..bar };
        self.last
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn playing(beat: f64, quarters_per_bar: i32) -> HostTransport {
        HostTransport {
            playing: true,
            pos_beats: Some(beat),
            time_sig_numerator: Some(quarters_per_bar),
            time_sig_denominator: Some(4),
            ..HostTransport::new(48000.0)
        }
    }

    #[test]
    fn bars_count_from_one() {
        assert_eq!(SongPosition::default().follow(&playing(65.0, 4)).bar, 17);
        let numbered = HostTransport { bar_number: Some(16), bar_start_pos_beats: Some(50.0), ..playing(51.0, 4) };
        assert_eq!(SongPosition::default().follow(&numbered).bar, 17);
    }

    #[test]
    fn bars_are_counted_through_a_change_of_metre() {
        let mut position = SongPosition::default();
        let mut last = Transport::default();
        // Four bars of 4/4, then 3/4.
        for eighth in 0..=46 {
            last = position.follow(&playing(f64::from(eighth) / 2.0 - 1e-9, if eighth < 32 { 4 } else { 3 }));
        }
        assert_eq!((last.bar, last.bar_start), (7, 22.0));
    }

    #[test]
    fn a_host_that_says_nothing_or_nonsense_is_taken_as_stopped() {
        let nonsense = HostTransport { tempo: Some(0.0), ..playing(f64::NAN, 0) };
        assert_eq!(SongPosition::default().follow(&nonsense), Transport::default());
        assert_eq!(SongPosition::default().follow(&HostTransport::new(48000.0)), Transport::default());
    }
}
