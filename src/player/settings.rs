//! The value of every parameter.

use crate::phoneme::REFERENCE_KEY;

/// The most notes that can sound at once.
pub const MAX_VOICES: usize = 16;
/// The most singers on one note.
pub const MAX_UNISON: usize = 8;
/// In keys mode, the key of the first phrase.
pub const FIRST_PHRASE_KEY: u8 = 36;
/// Long enough for the turn of a diphthong, its last consonants, and then a cluster such as "str".
const STUDIO_LATENCY_SECONDS: f32 = 0.4;

/// What a note does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Says the selected phrase.
    #[default]
    Speak,
    /// Sings the next syllable.
    Sing,
    /// Picks a phrase by key, from 36 up, and says it at the voice's own pitch.
    Keys,
    /// Sounds the place that [`Settings::position`] sets.
    Scrub,
}

/// Whether the player looks ahead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timing {
    /// No latency: a syllable's consonants start with its note.
    #[default]
    Live,
    /// A fixed latency, so that consonants come before the beat.
    Studio,
}

impl Timing {
    /// The samples by which the output lags the events.
    pub fn latency(self, sample_rate: f32) -> usize {
        match self {
            Self::Live => 0,
            Self::Studio => (STUDIO_LATENCY_SECONDS * sample_rate + 0.5) as usize,
        }
    }
}

/// The value of every parameter. The player brings a value that is out of range into it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// What a note does.
    pub mode: Mode,
    /// The line to say, or to sing from: 1 to 128.
    pub phrase: u8,
    /// Semitones added to the note: -24 to 24.
    pub pitch: f32,
    /// The speaking rate: 0.25 to 4.
    pub rate: f32,
    /// The depth of the speech melody: 0 to 2.
    pub intonation: f32,
    /// Semitones by which the vocal tract's resonances move: -12 to 12.
    pub formant: f32,
    /// From clear at 0 to a whisper at 1.
    pub breath: f32,
    /// From soft at 0 to pressed at 1.
    pub effort: f32,
    /// Cents either side of a held note: 0 to 200.
    pub vibrato_depth: f32,
    /// Hertz: 1 to 12.
    pub vibrato_rate: f32,
    /// Milliseconds between legato notes: 0 to 1000.
    pub glide: f32,
    /// Whether a note's end also ends its phrase.
    pub gate: bool,
    /// Whether a phrase repeats while its note is held.
    pub looping: bool,
    /// The number of beats that a phrase is fitted to, up to 32; 0 for off.
    pub sync: u8,
    /// The place that scrubbing sounds: 0 to 1.
    pub position: f32,
    /// How many notes can sound at once: 1 to 16.
    pub voices: u8,
    /// Singers on each note: 1 to 8.
    pub unison: u8,
    /// Whether the player looks ahead.
    pub timing: Timing,
    /// The output level in decibels: -60 to 12.
    pub gain: f32,
    /// The MIDI key of the voice's own pitch, for speech that no note gives a pitch: 24 to 84.
    pub own_key: u8,
    /// How much the singers of a note differ: 0 to 1.
    pub spread: f32,
    /// How much velocity matters: 0 to 1.
    pub dynamics: f32,
    /// Semitones of a full pitch bend: 0 to 48.
    pub bend_range: u8,
    /// Whether channel 1 controls all notes, and each other channel its own.
    pub mpe: bool,
    /// Semitones of a full pitch bend on a note's own channel, under MPE: 0 to 96.
    pub mpe_bend_range: u8,
    /// Whether the pitch offsets that the script writes on phonemes are added to sung notes.
    pub offsets: bool,
    /// A singer's unsteadiness: 0 to 1.
    pub humanize: f32,
    /// How much sung notes have an onset, a swell and a release: 0 to 1.
    pub shape: f32,
    /// How far a sung note slides up into its pitch: 0 to 1.
    pub scoop: f32,
    /// The level of the breath before a sung phrase: 0 to 1.
    pub inhale: f32,
    /// How much of the melody of speech sung notes keep: 0 to 1.
    pub melody: f32,
    /// Decibels added to the consonants' noise: -12 to 12.
    pub consonants: f32,
    /// How far a learned voice adapts its words to high and fast notes: 0 to 1.
    pub diction: f32,
    /// How far the tract's size follows the key: 0 to 1.
    pub follow: f32,
    /// The most milliseconds by which consonants delay a sung vowel under live timing: 40 to 150.
    pub lag: f32,
    /// How far the input of [`Player::render_with_carrier`](crate::Player::render_with_carrier) replaces the glottis: 0 to 1.
    pub carrier: f32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mode: Mode::Speak,
            phrase: 1,
            pitch: 0.0,
            rate: 1.0,
            intonation: 1.0,
            formant: 0.0,
            breath: 0.0,
            effort: 0.5,
            vibrato_depth: 30.0,
            vibrato_rate: 5.5,
            glide: 70.0,
            gate: false,
            looping: false,
            sync: 0,
            position: 0.0,
            voices: 1,
            unison: 1,
            timing: Timing::Live,
            gain: 0.0,
            own_key: REFERENCE_KEY,
            spread: 0.5,
            dynamics: 0.5,
            bend_range: 2,
            mpe: false,
            mpe_bend_range: 48,
            offsets: true,
            humanize: 0.5,
            shape: 0.5,
            scoop: 0.0,
            inhale: 0.0,
            melody: 0.0,
            consonants: 0.0,
            diction: 1.0,
            follow: 0.0,
            lag: 85.0,
            carrier: 0.0,
        }
    }
}
