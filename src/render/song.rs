//! Plays timed events through a player for each part, and mixes them.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::{BLOCK, Carrier, Depth, Format, Peak, Sink, carrier, write_wav};
use crate::player::{CHORD_MS, Event, LOWEST_SUNG_KEY, Notes, Player, Settings, Transport, controller};
use crate::program::Program;

/// A song that would clip is turned down to this peak, 0.2 dB below full scale.
const LOUDEST: f32 = 0.977;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Event(Event),
    /// The song starts, or changes its tempo or its metre.
    Transport(Transport),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timed {
    pub seconds: f64,
    pub action: Action,
}

/// What one player performs.
#[derive(Clone, Debug)]
pub struct Part {
    pub program: Arc<Program>,
    pub settings: Settings,
    /// In the order of their times. Notes that are still down at the end are let go.
    pub timeline: Vec<Timed>,
    /// From -1, left, to 1, right.
    pub pan: f32,
}

/// The number of sung notes in each chord of a timeline. A single note is a chord of one.
pub fn chord_sizes(timeline: &[Timed]) -> Vec<usize> {
    let (mut sizes, mut last_seconds, mut first_key) = (Vec::new(), 0.0, None);
    for timed in timeline {
        match timed.action {
            Action::Event(Event::NoteOn { key: key @ LOWEST_SUNG_KEY.., .. }) => {
                let is_close = 1000.0 * (timed.seconds - last_seconds) <= CHORD_MS;
                match sizes.last_mut() {
                    Some(size) if is_close && first_key.is_some() => *size += 1,
                    _ => {
                        sizes.push(1);
                        first_key = Some(key);
                    }
                }
                last_seconds = timed.seconds;
            }
            // An end that comes with the chord's start is that of the note before.
            Action::Event(Event::NoteOff(notes)) if notes.key == first_key && timed.seconds > last_seconds => {
                first_key = None;
            }
            _ => {}
        }
    }
    sizes
}

/// A part on its way.
struct Performer<'a> {
    player: Player,
    timeline: &'a [Timed],
    carrier: Option<&'a Carrier>,
    sample_rate: f64,
    now: u64,
}

impl<'a> Performer<'a> {
    /// A performer whose latency has gone by, so that its next sample is second 0 of the timeline.
    fn new(part: &'a Part, carrier: Option<&'a Carrier>, sample_rate: u32) -> Self {
        let mut player = Player::new(sample_rate as f32);
        drop(player.set_program(part.program.clone()));
        player.set_settings(&part.settings);
        player.start_after_latency();
        let mut unheard = [(); 2].map(|()| vec![0.0; player.latency()]);
        let mut performer = Self { player, timeline: &part.timeline, carrier, sample_rate: sample_rate.into(), now: 0 };
        let [left, right] = &mut unheard;
        performer.render(left, right);
        performer
    }

    fn is_active(&self) -> bool {
        !self.timeline.is_empty() || self.player.is_active()
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut done = 0;
        while let Some((timed, rest)) = self.timeline.split_first() {
            let offset = ((timed.seconds * self.sample_rate).round() as u64).saturating_sub(self.now);
            if offset >= left.len() as u64 {
                break;
            }
            let until = done.max(offset as usize);
            carrier::render(
                &mut self.player,
                self.carrier,
                self.now + done as u64,
                &mut left[done..until],
                &mut right[done..until],
            );
            match timed.action {
                Action::Event(event) => self.player.event(event),
                Action::Transport(transport) => self.player.set_transport(&transport),
            }
            (self.timeline, done) = (rest, until);
            if rest.is_empty() {
                for channel in 0..16 {
                    self.player.event(Event::Controller { channel, number: controller::SUSTAIN, value: 0.0 });
                }
                self.player.event(Event::NoteOff(Notes::ALL));
            }
        }
        carrier::render(&mut self.player, self.carrier, self.now + done as u64, &mut left[done..], &mut right[done..]);
        self.now += left.len() as u64;
    }
}

/// Renders parts together, times `gain`. The first sample is second 0 of their timelines, whatever their timing.
fn sing(parts: &[Part], carrier: Option<&Carrier>, sample_rate: u32, gain: f32, sink: &mut dyn Sink) -> io::Result<()> {
    let mut performers: Vec<_> = parts.iter().map(|part| Performer::new(part, carrier, sample_rate)).collect();
    let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
    while performers.iter().any(Performer::is_active) {
        let mut mix = [[0.0; BLOCK]; 2];
        for (performer, part) in performers.iter_mut().zip(parts) {
            performer.render(&mut left, &mut right);
            for ((mix, samples), side) in mix.iter_mut().zip([&left, &right]).zip([-part.pan, part.pan]) {
                // The power is the same at every pan.
                let gain = gain * (1.0 + side).sqrt();
                mix.iter_mut().zip(samples).for_each(|(sum, sample)| *sum += gain * sample);
            }
        }
        sink.write(&mix[0], &mix[1])?;
    }
    Ok(())
}

/// Writes parts to a WAV file, in stereo if they need it. Returns the decibels by which the song was turned
/// down so as not to clip, if it was.
pub fn write_song(
    parts: &[Part],
    carrier: Option<&Carrier>,
    path: &Path,
    sample_rate: u32,
    depth: Depth,
) -> io::Result<Option<f32>> {
    let stereo = parts.iter().any(|part| part.pan != 0.0 || part.settings.unison > 1);
    let mut gain = None;
    // The peak is sought once the file is open, so that a wrong path fails at once.
    write_wav(path, Format { sample_rate, stereo, depth }, |wav| {
        let mut peak = Peak::default();
        if depth != Depth::Float {
            sing(parts, carrier, sample_rate, 1.0, &mut peak)?;
        }
        gain = (peak.0 > 1.0).then(|| LOUDEST / peak.0);
        sing(parts, carrier, sample_rate, gain.unwrap_or(1.0), wav)
    })?;
    Ok(gain.map(|gain| -20.0 * gain.log10()))
}
