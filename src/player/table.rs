//! The one table of parameters, which the plugin, the editor, presets and the command line all read.

use super::{Group, MAX_UNISON, MAX_VOICES, Mode, Parameter, Scale, Settings, Timing};

/// A field of the settings, as a number that is already in range.
trait Number: Sized {
    fn to_number(self) -> f32;
    fn from_number(number: f32) -> Self;

    /// The nearest value on a scale, or none for NaN.
    #[inline]
    fn within(self, scale: Scale) -> Option<Self> {
        scale.nearest(self.to_number()).map(Self::from_number)
    }
}

impl Number for f32 {
    fn to_number(self) -> f32 {
        self
    }

    fn from_number(number: f32) -> Self {
        number
    }
}

impl Number for u8 {
    fn to_number(self) -> f32 {
        self.into()
    }

    fn from_number(number: f32) -> Self {
        (number + 0.5) as Self
    }
}

impl Number for bool {
    fn to_number(self) -> f32 {
        self.into()
    }

    fn from_number(number: f32) -> Self {
        number >= 0.5
    }
}

impl Number for Mode {
    fn to_number(self) -> f32 {
        (self as u8).into()
    }

    fn from_number(number: f32) -> Self {
        [Self::Speak, Self::Sing, Self::Keys, Self::Scrub][usize::from(u8::from_number(number))]
    }
}

impl Number for Timing {
    fn to_number(self) -> f32 {
        (self as u8).into()
    }

    fn from_number(number: f32) -> Self {
        if bool::from_number(number) { Self::Studio } else { Self::Live }
    }
}

const SYNC_CHOICES: [&str; 33] = [
    "off", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15", "16", "17", "18", "19",
    "20", "21", "22", "23", "24", "25", "26", "27", "28", "29", "30", "31", "32",
];

macro_rules! parameters {
    ($(
        $field:ident: $id:literal, $name:literal, $group:ident, $scale:expr, $unit:literal,
        neutral $neutral:literal, $help:literal;
    )+) => {
        /// Every parameter, in the order that hosts list them. New ones go at the end.
        pub static PARAMETERS: [Parameter; [$($id),+].len()] = [$(Parameter {
            id: $id,
            name: $name,
            group: Group::$group,
            scale: $scale,
            unit: $unit,
            neutral: $neutral,
            help: $help,
            read: |settings| settings.$field.to_number(),
            write: |settings, number| settings.$field = Number::from_number(number),
        }),+];

        impl Settings {
            /// The same settings, with every value in its range. Automation calls this many times in a block,
            /// so each range is written in as a constant.
            pub(super) fn in_range(self) -> Self {
                let usual = Self::default();
                Self { $($field: self.$field.within($scale).unwrap_or(usual.$field)),+ }
            }
        }
    };
}

parameters! {
    mode: "mode", "Mode", Phrase, Scale::Choice(&["speak", "sing", "keys", "scrub"]), "",
        neutral 0.0,
        "What a note does: say the phrase, sing the next syllable, pick a phrase by key, or sound one place";
    phrase: "phrase", "Phrase", Phrase, Scale::Whole(1, 128), "",
        neutral 1.0, "The line to say, or to sing from";
    pitch: "pitch", "Pitch", Voice, Scale::Linear(-24.0, 24.0), "st",
        neutral 0.0, "Added to the note; timing and formants stay";
    rate: "rate", "Rate", Phrase, Scale::Skewed { min: 0.25, middle: 1.0, max: 4.0 }, "x",
        neutral 1.0, "Speaking rate, and the speed of sung consonants; pitch stays";
    intonation: "intonation", "Intonation", Voice, Scale::Linear(0.0, 2.0), "",
        neutral 1.0, "Depth of the speech melody; at 0 the pitch is exactly the note";
    formant: "formant", "Formant", Voice, Scale::Linear(-12.0, 12.0), "st",
        neutral 0.0, "Size of the vocal tract: up is smaller";
    breath: "breath", "Breath", Voice, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "From clear to a whisper";
    effort: "effort", "Effort", Voice, Scale::Linear(0.0, 1.0), "",
        neutral 0.5, "From soft to pressed";
    vibrato_depth: "vibrato_depth", "Vibrato Depth", Singing, Scale::Skewed { min: 0.0, middle: 50.0, max: 200.0 }, "cents",
        neutral 30.0, "Vibrato either side of a held note";
    vibrato_rate: "vibrato_rate", "Vibrato Rate", Singing, Scale::Linear(1.0, 12.0), "Hz",
        neutral 5.5, "Speed of the vibrato";
    glide: "glide", "Glide", Singing, Scale::Skewed { min: 0.0, middle: 150.0, max: 1000.0 }, "ms",
        neutral 70.0, "Time from one legato note's pitch to the next";
    gate: "gate", "Gate", Phrase, Scale::Switch, "",
        neutral 0.0, "The end of a note ends its phrase";
    looping: "loop", "Loop", Phrase, Scale::Switch, "",
        neutral 0.0, "The phrase repeats while its note is held";
    sync: "sync", "Sync", Phrase, Scale::Choice(&SYNC_CHOICES), "beats",
        neutral 0.0, "Fits the phrase to this many beats of the tempo, in place of the rate";
    position: "position", "Position", Phrase, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "The place in the phrase that scrub mode sounds";
    voices: "voices", "Voices", Singing, Scale::Whole(1, MAX_VOICES as u8), "",
        neutral 1.0, "How many notes can sound at once";
    unison: "unison", "Unison", Singing, Scale::Whole(1, MAX_UNISON as u8), "",
        neutral 1.0, "Singers on each note";
    timing: "timing", "Timing", Playing, Scale::Choice(&["live", "studio"]), "",
        neutral 0.0, "Live has no latency; studio has, and sings consonants before the beat";
    gain: "gain", "Gain", Voice, Scale::Skewed { min: -60.0, middle: -12.0, max: 12.0 }, "dB",
        neutral 0.0, "Output level";
    own_key: "own_key", "Own Key", Voice, Scale::Whole(24, 84), "",
        neutral 45.0, "The voice's own pitch as a MIDI key, for keys mode and for speech with no note";
    spread: "spread", "Spread", Singing, Scale::Linear(0.0, 1.0), "",
        neutral 0.5, "How much the singers of a note differ in pitch, time, size and place";
    dynamics: "dynamics", "Dynamics", Playing, Scale::Linear(0.0, 1.0), "",
        neutral 0.5, "How much velocity changes level and effort";
    bend_range: "bend_range", "Bend Range", Playing, Scale::Whole(0, 48), "st",
        neutral 2.0, "The reach of the pitch wheel";
    mpe: "mpe", "MPE", Playing, Scale::Switch, "",
        neutral 0.0, "Channel 1 controls all notes, and every other channel its own note";
    mpe_bend_range: "mpe_bend_range", "MPE Bend Range", Playing, Scale::Whole(0, 96), "st",
        neutral 48.0, "The reach of a note's own pitch bend under MPE";
    offsets: "offsets", "Offsets", Phrase, Scale::Switch, "",
        neutral 0.0, "Pitch offsets that are written in the script, or dragged in the timeline, are sung too";
    humanize: "humanize", "Humanize", Style, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "A singer's unsteadiness in pitch, level, vowel and vibrato; at 0 there is none";
    shape: "shape", "Shape", Style, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "How much sung notes have an onset by velocity, a swell and a breathy release";
    scoop: "scoop", "Scoop", Style, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "Slides up into a sung note";
    inhale: "inhale", "Inhale", Style, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "The level of a breath before a sung phrase, under studio timing";
    melody: "melody", "Melody", Style, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "How much of the melody of speech sung notes keep";
    consonants: "consonants", "Consonants", Style, Scale::Linear(-12.0, 12.0), "dB",
        neutral 0.0, "The level of the consonants' noise";
    diction: "diction", "Diction", Style, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "How far a learned voice adapts its words to high and fast notes";
    follow: "follow", "Follow", Style, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "How far the tract's size follows the key, so that high notes have smaller singers";
    lag: "lag", "Lag", Playing, Scale::Linear(40.0, 150.0), "ms",
        neutral 150.0, "Under live timing, the longest that consonants delay a sung vowel. More is clearer";
    carrier: "carrier", "Carrier", Playing, Scale::Linear(0.0, 1.0), "",
        neutral 0.0, "A talk box: how far the side-chain input takes the place of the voice";
}
