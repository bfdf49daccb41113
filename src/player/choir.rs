//! The singers of one voice, each a little different in pitch, time, size and place.

use super::bus::Bus;
use super::clock::{Clock, approach, ease};
use super::humanize::{Deviation, Wander, mixed};
use super::leveller::Leveller;
use super::playback::TickContext;
use super::side_chain::SideChain;
use super::singer::{Placement, Singer};
use super::sound::Sound;
use super::{MAX_UNISON, Settings};
use crate::dsp::mixed::MixedSynth;
use crate::dsp::{MAX_TICK_SAMPLES, Scratch, Synth};

/// The greatest lateness, with `spread` at 1.
pub const LATEST_SINGER_MS: f64 = 36.0;
/// Singers with no spread at all would add up as one loud one.
const LEAST_SPREAD: f32 = 0.15;
/// How quickly singers join, leave and change places.
const LAG_MS: f32 = 20.0;
/// A voice that is cut off fades in this time.
pub const CUT_MS: f32 = 6.0;

/// For each singer: lateness from 0 to 1, size from -1 to 1, and a factor on the rate of the vibrato.
/// No two differences are alike, so that they set up no comb and no common beat.
const CHARACTERS: [(f32, f32, f32); MAX_UNISON] = [
    (0.0, -0.3, 1.0),
    (0.53, 0.4, 0.93),
    (0.22, -0.8, 1.06),
    (0.84, 0.9, 0.97),
    (0.37, 0.1, 1.11),
    (1.0, -0.55, 0.89),
    (0.09, 0.65, 1.03),
    (0.71, -1.0, 0.95),
];

impl Placement {
    fn of(singer: usize, settings: &Settings) -> Self {
        let count = f32::from(settings.unison);
        let level = if singer < usize::from(settings.unison) { count.sqrt().recip() } else { 0.0 };
        if settings.unison == 1 || level == 0.0 {
            return Self { level, ..Self::default() };
        }
        // Singers are numbered from the edges inwards, so that the earliest are not all on one side.
        let rank = if singer.is_multiple_of(2) { (singer / 2) as f32 } else { count - 1.0 - (singer / 2) as f32 };
        let spread = spread(settings);
        Self { level, place: spread * (2.0 * rank / (count - 1.0) - 1.0), size: spread * CHARACTERS[singer].1 }
    }
}

fn spread(settings: &Settings) -> f32 {
    LEAST_SPREAD + (1.0 - LEAST_SPREAD) * settings.spread
}

pub struct Choir {
    singers: [Singer; MAX_UNISON],
    /// How many singers, from the first, are sounding.
    sounding: usize,
    first_seed: u32,
    scratch: Scratch,
    samples: [f32; MAX_TICK_SAMPLES],
    carrier: [f32; MAX_TICK_SAMPLES],
}

impl Choir {
    pub fn new(clock: &Clock, voice: usize) -> Self {
        let (synth, mixed) = (Synth::new(clock.sample_rate, 0), MixedSynth::new(clock.sample_rate, 0));
        let singer = Singer {
            synth,
            mixed,
            leveller: Leveller::default(),
            wander: Wander::default(),
            deviation: Deviation::default(),
            placement: Placement::default(),
            delay: 0,
            vibrato_phase: 0.0,
            key: 0.0,
            gains: None,
        };
        Self {
            singers: std::array::repeat(singer),
            sounding: 0,
            first_seed: (voice * MAX_UNISON) as u32 + 1,
            scratch: Scratch::default(),
            samples: [0.0; MAX_TICK_SAMPLES],
            carrier: [0.0; MAX_TICK_SAMPLES],
        }
    }

    /// Forgets all that the singers were doing.
    pub fn silence(&mut self) {
        self.sounding = 0;
    }

    /// The first singer's pitch, as a MIDI key.
    pub fn key(&self) -> f32 {
        self.singers[0].key
    }

    pub fn is_silent(&self) -> bool {
        self.singers[..self.sounding].iter().all(|singer| singer.synth.is_silent() && singer.mixed.is_silent())
    }

    /// Adds one tick to the bus.
    #[inline(always)]
    pub fn sing(&mut self, sound: &Sound, context: &TickContext, bus: &mut Bus) {
        let (settings, clock) = (&context.controls.settings, context.clock);
        self.call_in(sound, settings, clock);
        let share = clock.share(LAG_MS);
        if sound.tone.carrier > 0.0 {
            context.side_chain.read(context.now, &mut self.carrier[..clock.tick]);
        }
        for (index, singer) in self.singers[..self.sounding].iter_mut().enumerate() {
            let wanted = Placement::of(index, settings);
            approach(&mut singer.placement.level, wanted.level, share);
            approach(&mut singer.placement.place, wanted.place, share);
            approach(&mut singer.placement.size, wanted.size, share);
            singer.waver(sound, index, settings.vibrato_rate * CHARACTERS[index].2, clock);
            singer.sing(sound, &self.carrier, clock, &mut self.scratch, &mut self.samples[..clock.tick]);
            singer.add_to_bus(&self.samples[..clock.tick], sound.tone.gain, context.now, bus);
        }
        if self.singers[self.sounding - 1].placement.level == 0.0 {
            self.sounding -= 1;
        }
    }

    /// Adds a quick fade of a sound to the bus, all at once, which leaves the singers free for another note.
    pub fn cut(&mut self, sound: &Sound, time: u64, clock: &Clock, side_chain: &SideChain, bus: &mut Bus) {
        let ticks = (CUT_MS / clock.tick_ms).ceil() as usize;
        for singer in &mut self.singers[..self.sounding] {
            for tick in 0..ticks {
                if sound.tone.carrier > 0.0 {
                    side_chain.read_back(time, tick * clock.tick, &mut self.carrier[..clock.tick]);
                }
                let gain = sound.tone.gain * ease(1.0 - (tick + 1) as f32 / ticks as f32);
                singer.sing(sound, &self.carrier, clock, &mut self.scratch, &mut self.samples[..clock.tick]);
                singer.add_to_bus(&self.samples[..clock.tick], gain, time + (tick * clock.tick) as u64, bus);
            }
        }
        self.silence();
    }

    /// Starts the singers that are wanted and not yet sounding. Those who join a note late fade in.
    fn call_in(&mut self, sound: &Sound, settings: &Settings, clock: &Clock) {
        let joining = self.sounding > 0;
        for (index, &(lateness, ..)) in CHARACTERS[..settings.unison.into()].iter().enumerate().skip(self.sounding) {
            let (singer, placement) = (&mut self.singers[index], Placement::of(index, settings));
            // Which voice a note gets depends on the notes before it, which a later start leaves out.
            let is_own = settings.humanize > 0.0 && sound.singing;
            let seed = if is_own { mixed(sound.seed, index as u32) } else { self.first_seed + index as u32 };
            singer.synth.reset(seed);
            singer.mixed.reset(seed);
            (singer.leveller, singer.wander) = Default::default();
            singer.placement = if joining { Placement { level: 0.0, ..placement } } else { placement };
            singer.delay = clock.samples(LATEST_SINGER_MS * f64::from(lateness * spread(settings)));
            singer.vibrato_phase = lateness.fract();
            singer.gains = joining.then_some((0.0, 0.0));
            self.sounding = index + 1;
        }
    }
}
