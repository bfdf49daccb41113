//! The host's place in the song.

/// The host's place in the song. A beat is a quarter note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    /// Whether the song is running.
    pub playing: bool,
    /// Beats in a minute.
    pub tempo: f64,
    /// Beats since the start of the song.
    pub beat: f64,
    /// The number of the current bar, from 1.
    pub bar: i32,
    /// The beat on which that bar started.
    pub bar_start: f64,
    /// The length of a bar: 3 for both 3/4 and 6/8.
    pub beats_per_bar: f64,
}

impl Default for Transport {
    fn default() -> Self {
        Self { playing: false, tempo: 120.0, beat: 0.0, bar: 1, bar_start: 0.0, beats_per_bar: 4.0 }
    }
}

impl Transport {
    /// A running song whose bars have all had the same length.
    pub fn playing_at(beat: f64, tempo: f64, beats_per_bar: f64) -> Self {
        Self { playing: true, tempo, beats_per_bar, ..Self::default() }.moved_to(beat)
    }

    /// The same tempo and metre at another beat.
    pub(crate) fn moved_to(self, beat: f64) -> Self {
        let bars = ((beat - self.bar_start) / self.beats_per_bar).floor();
        let bar = self.bar.saturating_add(bars as i32);
        Self { beat, bar, bar_start: self.bar_start + bars * self.beats_per_bar, ..self }
    }
}
