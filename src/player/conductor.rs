//! Turns events into cues for the voices, as they arrive: it chooses the voice, and what it says or sings.

use super::acts::lead_ms;
use super::channels::{Channels, controller};
use super::clock::{Clock, NEVER};
use super::cue::{Cue, Task};
use super::lyrics::{LOWEST_SUNG_KEY, Lyric, Lyrics};
use super::panel::{Expression, Panel};
use super::seats::{self, Hold, Seat, Seats};
use super::transport::Follower;
use super::voice::Voice;
use super::{Event, FIRST_PHRASE_KEY, MAX_VOICES, Mode, Notes, Settings, Transport};
use crate::program::Program;

/// Notes that start this close together, while the first is still down, are a chord.
pub const CHORD_MS: f64 = 30.0;
/// A sung note that starts this soon after another ends goes to the same voice.
const BREATH_MS: f64 = 250.0;
/// So does one that starts this long before another ends, if there is still time to move it.
const OVERLAP_MS: f64 = 80.0;
const MOST_TUNING_SEMITONES: f32 = 120.0;

/// What the conductor works on.
pub struct Stage<'a> {
    pub now: u64,
    /// The earliest time at which a note may start to sound.
    pub curtain: u64,
    pub program: &'a Program,
    pub voices: &'a mut [Voice],
}

#[derive(Clone, Debug)]
pub struct Conductor {
    clock: Clock,
    settings: Settings,
    /// The index of the line that `phrase` or a program change selected.
    line: usize,
    lyrics: Lyrics,
    /// The start of the last sung chord, and its syllable.
    chord: Option<(u64, Lyric)>,
    song: Follower,
    /// The last bar whose mark has been obeyed.
    marked_bar: i32,
    seats: Seats,
    channels: Channels,
    pedal: bool,
}

impl Conductor {
    pub fn new(clock: Clock, settings: Settings) -> Self {
        let line = usize::from(settings.phrase - 1);
        Self {
            clock,
            settings,
            line,
            lyrics: Lyrics::at_line(line),
            chord: None,
            song: Follower::default(),
            marked_bar: i32::MIN,
            seats: Seats::default(),
            channels: Channels::default(),
            pedal: false,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn latency(&self) -> u64 {
        self.settings.timing.latency(self.clock.sample_rate) as u64
    }

    pub fn next_lyric(&self, program: &Program) -> Option<Lyric> {
        { self.lyrics }.take(program)
    }

    pub fn panel(&self) -> Panel {
        Panel {
            settings: self.settings,
            gain: 10_f32.powf(self.settings.gain / 20.0),
            line: self.line,
            tempo: self.song.tempo(),
            expressions: self.seats.map(|seat| self.channels.add_to(seat.expression, seat.channel, &self.settings)),
        }
    }

    pub fn set_settings(&mut self, settings: Settings, now: u64, program: &Program) {
        if std::mem::replace(&mut self.settings, settings).phrase != settings.phrase {
            self.choose_line(usize::from(settings.phrase - 1), now, program);
        }
    }

    /// Returns whether the tempo changed.
    pub fn set_transport(&mut self, transport: &Transport, now: u64, program: &Program) -> bool {
        let tempo = self.song.tempo();
        if self.song.follow(transport, self.clock.ms(now)) {
            (self.lyrics, self.marked_bar) = (Lyrics::at_line(self.line), i32::MIN);
        }
        self.obey_marks(now, program);
        self.song.tempo() != tempo
    }

    pub fn event(&mut self, event: Event, stage: &mut Stage) {
        match event {
            Event::NoteOn { channel, key, id, velocity } => {
                let seat = Seat { channel, key, id, hold: Hold::Down, pressed_at: stage.now, ..Seat::default() };
                self.press(seat, velocity.clamp(0.0, 1.0), stage);
            }
            Event::NoteOff(notes) => self.lift(notes, stage),
            Event::Choke(notes) => self.end(notes, stage, |_| true),
            Event::AllNotesOff => self.end_all(stage),
            Event::Tuning { notes, semitones } => self.express(notes, |note| {
                note.semitones = semitones.clamp(-MOST_TUNING_SEMITONES, MOST_TUNING_SEMITONES);
            }),
            Event::Pressure { notes, amount } => self.express(notes, |note| note.pressure = amount.clamp(0.0, 1.0)),
            Event::Volume { notes, gain } => self.express(notes, |note| note.gain = gain.clamp(0.0, 4.0)),
            Event::Brightness { notes, amount } => {
                self.express(notes, |note| note.brightness = amount.clamp(0.0, 1.0) - 0.5);
            }
            Event::Bend { channel, amount } => self.channels.get_mut(channel).bend = amount.clamp(-1.0, 1.0),
            Event::ChannelPressure { channel, amount } => {
                self.channels.get_mut(channel).pressure = amount.clamp(0.0, 1.0);
            }
            Event::Controller { channel, number, value } => {
                self.channels.get_mut(channel).control(number, value.clamp(0.0, 1.0));
                match number {
                    controller::SUSTAIN => self.set_pedal(value >= 0.5, stage),
                    controller::RESET => self.set_pedal(false, stage),
                    controller::ALL_SOUND_OFF => self.end(Notes::ALL, stage, |_| true),
                    controller::ALL_NOTES_OFF..=127 => self.end_all(stage),
                    _ => {}
                }
            }
            Event::ProgramChange(line) => self.choose_line(line.into(), stage.now, stage.program),
        }
    }

    fn choose_line(&mut self, line: usize, now: u64, program: &Program) {
        self.obey_marks(now, program);
        (self.line, self.lyrics) = (line, Lyrics::at_line(line));
    }

    /// Takes up the line that is marked for the last bar that the song has reached.
    fn obey_marks(&mut self, now: u64, program: &Program) {
        if let Some(bar) = self.song.bar_at(self.clock.ms(now)).filter(|&bar| bar > self.marked_bar) {
            self.lyrics = Lyrics::at_mark(program, self.marked_bar, bar).unwrap_or(self.lyrics);
            self.marked_bar = bar;
        }
    }

    fn express(&mut self, notes: Notes, change: impl Fn(&mut Expression)) {
        self.seats.iter_mut().filter(|seat| seat.is_among(notes)).for_each(|seat| change(&mut seat.expression));
    }

    fn press(&mut self, mut seat: Seat, velocity: f32, stage: &mut Stage) {
        let Some(task) = self.task_for(seat.key, stage) else { return };
        let key = if self.settings.mode == Mode::Keys { self.settings.own_key } else { seat.key };
        let mut cue = Cue::new(task, key, velocity, stage.now + self.latency());

        let breath = stage.now.saturating_sub(self.clock.samples(BREATH_MS));
        let seats = &self.seats[..usize::from(self.settings.voices)];
        let voice = seats::holding(seats, seat.channel, seat.key)
            .or_else(|| cue.lyric().and_then(|_| seats::nearest_released(seats, seat.key, breath)))
            .unwrap_or_else(|| seats::least_needed(seats, |voice| stage.voices[voice].due() != NEVER));
        let old = self.seats[voice];
        seat.follows = old.lasted_until(breath);
        seat.restruck = old.hold == Hold::Down && old.is_among(Notes::key(seat.channel, seat.key));
        self.seats[voice] = seat;

        if let Some((chord_start, lyric)) = self.chord.filter(|_| cue.lyric().is_some()) {
            // A chord with more notes than there are voices: the voice changes its note, not its syllable.
            if old.hold == Hold::Down
                && old.pressed_at >= chord_start
                && let Some(last) = stage.voices[voice].last_cue().filter(|last| last.task == task)
            {
                (last.key, last.velocity) = (key, velocity);
                return;
            }
            let lead = self.clock.samples(lead_ms(stage.program, lyric, self.settings.rate));
            cue.start = cue.beat.saturating_sub(lead).max(stage.now).max(stage.curtain);
        }
        stage.voices[voice].add_cue(cue);
    }

    /// What a key does. Taking a syllable moves the lyrics on.
    fn task_for(&mut self, key: u8, stage: &Stage) -> Option<Task> {
        match self.settings.mode {
            Mode::Speak => Some(Task::SayChosen),
            Mode::Scrub => Some(Task::Scrub),
            Mode::Keys => {
                let line = usize::from(key.checked_sub(FIRST_PHRASE_KEY)?);
                (line < stage.program.len()).then_some(Task::Say(line))
            }
            Mode::Sing => {
                self.obey_marks(stage.now, stage.program);
                if key < LOWEST_SUNG_KEY {
                    self.lyrics.switch(key, stage.program, self.line);
                    return None;
                }
                let is_open = |&(start, _): &(u64, Lyric)| {
                    self.clock.ms(stage.now - start) <= CHORD_MS
                        && self.seats.iter().any(|seat| seat.hold == Hold::Down && seat.pressed_at >= start)
                };
                self.chord = self.chord.filter(is_open).or_else(|| Some((stage.now, self.lyrics.take(stage.program)?)));
                self.chord.map(|(_, lyric)| Task::Sing(lyric))
            }
        }
    }

    fn lift(&mut self, notes: Notes, stage: &mut Stage) {
        for voice in 0..MAX_VOICES {
            let seat = &mut self.seats[voice];
            if seat.hold != Hold::Down || !seat.is_among(notes) {
                continue;
            }
            // Where one note of a key ends as the next begins, hosts send the two events in either order.
            let is_vague = notes.key.is_some() && notes.id.zip(seat.id).is_none();
            if std::mem::take(&mut seat.restruck) && is_vague && seat.pressed_at == stage.now {
                continue;
            }
            seat.hold = Hold::Pedal;
        }
        self.set_pedal(self.pedal, stage);
    }

    fn set_pedal(&mut self, down: bool, stage: &mut Stage) {
        self.pedal = down;
        for voice in 0..MAX_VOICES {
            if !down && self.seats[voice].hold == Hold::Pedal {
                self.release(voice, stage);
                self.adopt_overlap(voice, stage);
            }
        }
    }

    fn release(&mut self, voice: usize, stage: &mut Stage) {
        (self.seats[voice].hold, self.seats[voice].released_at) = (Hold::Up, Some(stage.now));
        if let Some(cue) = stage.voices[voice].last_cue() {
            cue.release = cue.release.min(stage.now + self.latency());
        }
    }

    /// Moves to a voice that was just let go the sung note that overlapped its end, so that the two are legato.
    fn adopt_overlap(&mut self, voice: usize, stage: &mut Stage) {
        let ended = self.seats[voice];
        let since = stage.now.saturating_sub(self.clock.samples(OVERLAP_MS));
        let since = since.max(ended.pressed_at + self.clock.samples(CHORD_MS) + 1);
        let overlaps = |&other: &usize| {
            let seat = &self.seats[other];
            seat.hold == Hold::Down && !seat.follows && seat.pressed_at >= since
        };
        let nearest = (0..MAX_VOICES).filter(overlaps).min_by_key(|&other| self.seats[other].key.abs_diff(ended.key));
        if let Some(other) = nearest
            && let Some(cue) = stage.voices[other].take_back_sung_cue()
        {
            stage.voices[voice].add_cue(cue);
            self.seats[voice] = Seat { follows: true, ..std::mem::take(&mut self.seats[other]) };
        }
    }

    /// Sung notes keep their last consonants, since many files end with this message.
    fn end_all(&mut self, stage: &mut Stage) {
        self.pedal = false;
        self.end(Notes::ALL, stage, |cue| cue.lyric().is_none());
    }

    /// Releases notes, and cuts off those that `is_cut` picks.
    fn end(&mut self, notes: Notes, stage: &mut Stage, is_cut: fn(&Cue) -> bool) {
        for voice in 0..MAX_VOICES {
            if self.seats[voice].is_among(notes) {
                self.release(voice, stage);
                if let Some(cue) = stage.voices[voice].last_cue().filter(|cue| is_cut(cue)) {
                    cue.stop = cue.stop.min(stage.now + self.latency());
                }
            }
        }
    }
}
