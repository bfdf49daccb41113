//! The host's place in the song.

/// The host's place in the song. A beat is a quarter note.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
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
        // Nearly every block ends here.
        if (0.0..self.beats_per_bar).contains(&(beat - self.bar_start)) {
            return Self { beat, ..self };
        }
        let bars = ((beat - self.bar_start) / self.beats_per_bar).floor();
        let bar = self.bar.saturating_add(bars as i32);
        Self { beat, bar, bar_start: self.bar_start + bars * self.beats_per_bar, ..self }
    }
}

/// A note this many beats before a bar line counts as played on it.
const EARLY_BEATS: f64 = 0.1;
/// A place further than this from the expected one is a jump.
const JUMP_BEATS: f64 = 0.2;
/// The tempo may have changed by this share since the host last gave it.
const TEMPO_DOUBT: f64 = 0.25;

/// Keeps the place in the song between a host's reports, and notices starts, loops and jumps.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Follower {
    transport: Transport,
    reported_ms: f64,
}

impl Follower {
    pub fn tempo(&self) -> f64 {
        self.transport.tempo
    }

    /// Takes a report, unless it makes no sense. Returns whether the song started or jumped.
    pub fn follow(&mut self, report: &Transport, now_ms: f64) -> bool {
        let finite = (report.tempo + report.beat + report.bar_start + report.beats_per_bar).is_finite();
        if !finite || report.tempo <= 0.0 || report.beats_per_bar <= 0.0 {
            return false;
        }
        let gone_by = self.beats_gone_by(now_ms);
        let jumped = (report.beat - self.transport.beat - gone_by).abs() > JUMP_BEATS + TEMPO_DOUBT * gone_by;
        let moved = report.playing && (jumped || !self.transport.playing);
        *self = Self { transport: *report, reported_ms: now_ms };
        moved
    }

    /// The bar that a note played now belongs to, while the song runs.
    pub fn bar_at(&self, now_ms: f64) -> Option<i32> {
        let beat = self.transport.beat + self.beats_gone_by(now_ms) + EARLY_BEATS;
        self.transport.playing.then(|| self.transport.moved_to(beat).bar)
    }

    fn beats_gone_by(&self, now_ms: f64) -> f64 {
        (now_ms - self.reported_ms) * self.transport.tempo * (1.0 / 60_000.0)
    }
}
