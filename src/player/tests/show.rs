//! A performance to be rendered: a script, and what happens when.

use std::cell::RefCell;
use std::sync::Arc;

use crate::phoneme::Phoneme;
use crate::program::Piece;
use crate::{Compiler, Event, Player, Program, Settings, Transport};

use super::RATE;
use super::measure::between;
use super::models;

/// Rules that muffle the voice, since each pulse of a bright one is as sharp as a click. Spoken vowels are long.
pub const MUFFLED: &str = "[] -> tilt := 40\n[vowel] -> duration := 600";

#[derive(Clone)]
enum Step {
    Event(Event),
    Set(&'static str, String),
    Transport(Transport),
    Program(Arc<Program>),
}

#[derive(Clone)]
pub struct Show {
    pub program: Arc<Program>,
    rules: String,
    settings: Settings,
    steps: Vec<(f64, Step)>,
    carrier: Vec<f32>,
}

pub fn compile(script: &str, rules: &str) -> Arc<Program> {
    thread_local!(static COMPILER: RefCell<Compiler> = RefCell::default());
    COMPILER.with_borrow_mut(|compiler| {
        compiler.set_model(models::current()).unwrap();
        assert_eq!(compiler.set_rules(rules), []);
        let compiled = compiler.compile(script);
        assert!(compiled.diagnostics.iter().all(|fault| !fault.is_error()), "{:?}", compiled.diagnostics);
        Arc::new(compiled.program)
    })
}

impl Show {
    pub fn speech(script: &str) -> Self {
        Self::with_rules(script, "")
    }

    /// Sung with studio timing, and steadily: with no vibrato, wander or shape.
    pub fn song(script: &str) -> Self {
        Self::speech(script).sung()
    }

    pub fn with_rules(script: &str, rules: &str) -> Self {
        Self {
            program: compile(script, rules),
            rules: rules.into(),
            settings: Settings::default(),
            steps: Vec::new(),
            carrier: Vec::new(),
        }
    }

    /// With all noise taken out of the voice, so that an alias or a click has nothing to hide behind.
    pub fn noiseless(script: &str, rules: &str) -> Self {
        Self::with_rules(script, &format!("{}\n{rules}", models::no_noise()))
    }

    pub fn sung(self) -> Self {
        self.set("mode", "sing").set("timing", "studio").steady()
    }

    pub fn steady(self) -> Self {
        self.set("vibrato_depth", 0).set("humanize", 0).set("shape", 0)
    }

    pub fn set(mut self, id: &str, value: impl ToString) -> Self {
        self.settings.set(id, &value.to_string()).unwrap();
        self
    }

    pub fn preset(mut self, name: &str) -> Self {
        crate::preset::Preset::named(name).unwrap().apply(&mut self.settings, Some(models::current()));
        self
    }

    pub fn event(self, seconds: f64, event: Event) -> Self {
        self.step(seconds, Step::Event(event))
    }

    pub fn controller(self, seconds: f64, number: u8, value: f32) -> Self {
        self.event(seconds, Event::Controller { channel: 0, number, value })
    }

    pub fn hold(self, seconds: f64, key: u8) -> Self {
        self.event(seconds, Event::note_on(key))
    }

    pub fn note(self, from: f64, to: f64, key: u8) -> Self {
        self.hold(from, key).event(to, Event::note_off(key))
    }

    /// Notes of one key, `period` apart, each lasting `share` of that.
    pub fn notes(self, from: f64, period: f64, share: f64, count: u32) -> Self {
        (0..count)
            .map(f64::from)
            .fold(self, |show, note| show.note(from + note * period, from + (note + share) * period, 60))
    }

    pub fn automate(self, seconds: f64, id: &'static str, value: impl ToString) -> Self {
        self.step(seconds, Step::Set(id, value.to_string()))
    }

    /// The song is playing from a beat, in 4/4.
    pub fn play_from(self, seconds: f64, beat: f64, tempo: f64) -> Self {
        self.transport(seconds, Transport::playing_at(beat, tempo, 4.0))
    }

    pub fn transport(self, seconds: f64, transport: Transport) -> Self {
        self.step(seconds, Step::Transport(transport))
    }

    pub fn edit(self, seconds: f64, script: &str) -> Self {
        let program = compile(script, &self.rules);
        self.step(seconds, Step::Program(program))
    }

    pub fn carrier(self, carrier: Vec<f32>) -> Self {
        Self { carrier, ..self }
    }

    fn step(mut self, seconds: f64, step: Step) -> Self {
        self.steps.insert(self.steps.partition_point(|(other, _)| *other <= seconds), (seconds, step));
        self
    }

    /// Renders in blocks of a millisecond.
    pub fn run(&self, seconds: f64) -> Recording {
        self.run_at(seconds, RATE, RATE as usize / 1000)
    }

    /// Renders, and drops the latency as a host would.
    pub fn run_at(&self, seconds: f64, sample_rate: f64, block: usize) -> Recording {
        let (mut player, mut settings, mut program) = (Player::new(sample_rate as f32), self.settings, &self.program);
        drop(player.set_program(program.clone()));
        player.set_settings(&settings);
        let (latency, sample) = (player.latency(), |seconds: f64| (seconds * sample_rate).round() as usize);
        let length = sample(seconds) + latency;
        let (mut left, mut right, mut pieces) = (vec![f32::NAN; length], vec![f32::NAN; length], Vec::new());

        let (mut steps, mut now) = (self.steps.iter().peekable(), 0);
        while now < length {
            while let Some((_, step)) = steps.next_if(|(seconds, _)| sample(*seconds) <= now) {
                match step {
                    Step::Event(event) => player.event(*event),
                    Step::Transport(transport) => player.set_transport(transport),
                    Step::Set(id, value) => {
                        settings.set(id, value).unwrap();
                        player.set_settings(&settings);
                    }
                    Step::Program(new) => {
                        program = new;
                        drop(player.set_program(new.clone()));
                    }
                }
            }
            let next_step = steps.peek().map_or(length, |(seconds, _)| sample(*seconds));
            let end = ((now / block + 1) * block).min(next_step).min(length);
            player.render_with_carrier(
                self.carrier.get(now..).unwrap_or_default(),
                &mut left[now..end],
                &mut right[now..end],
            );
            now = end;

            let heard = player.playhead().and_then(|at| {
                Some((at.line, at.place.piece(), *program.lines.get(at.line)?.phrase.piece_at(at.place)?))
            });
            let seconds = (now as f64 - latency as f64) / sample_rate;
            pieces.push((seconds, heard));
        }
        let (left, right) = (left.split_off(latency), right.split_off(latency));
        Recording { left, right, visits: visits(&pieces), is_active: player.is_active() }
    }
}

/// One stay of the playhead in a phoneme.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub phoneme: Phoneme,
    pub from: f64,
    pub to: f64,
}

/// A time, and the line, the index and the piece that the playhead is in.
type Sighting = (f64, Option<(usize, usize, Piece)>);

fn visits(sightings: &[Sighting]) -> Vec<Visit> {
    let same_phone = |(_, a): &Sighting, (_, b): &Sighting| {
        a.zip(*b).is_some_and(|((line_a, index_a, a), (line_b, index_b, b))| {
            (line_a, a.word, a.phone) == (line_b, b.word, b.phone) && index_a <= index_b
        })
    };
    let visit = |run: &[Sighting]| {
        let (&(from, heard), &(to, _)) = run.first().zip(run.last())?;
        Some(Visit { phoneme: heard?.2.phoneme, from, to })
    };
    sightings.chunk_by(same_phone).filter_map(visit).collect()
}

pub struct Recording {
    pub left: Vec<f32>,
    pub right: Vec<f32>,
    pub visits: Vec<Visit>,
    pub is_active: bool,
}

impl Recording {
    pub fn between(&self, from: f64, to: f64) -> &[f32] {
        between(&self.left, from, to)
    }

    /// The vowels that were passed through, as ARPAbet.
    pub fn vowels(&self) -> String {
        let vowels = self.visits.iter().filter(|visit| visit.phoneme.is_vowel());
        vowels.map(|visit| visit.phoneme.arpabet()).collect::<Vec<_>>().join(" ")
    }

    pub fn first(&self, phoneme: Phoneme) -> Visit {
        *self.visits.iter().find(|visit| visit.phoneme == phoneme).expect("the phoneme was not reached")
    }
}
