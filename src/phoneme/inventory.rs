//! The phonemes: CMUdict's 39, the flap, the glottal stop and silence.

use super::Features;

macro_rules! inventory {
    ($($variant:ident $arpabet:literal $ipa:literal $example:literal [$($feature:ident)+];)+) => {
        /// One sound, named as in ARPAbet.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u8)]
        pub enum Phoneme {
            $($variant,)+
        }

        impl Phoneme {
            /// Every phoneme, in the order of [`Phoneme::index`].
            pub const ALL: [Self; [$($arpabet),+].len()] = [$(Self::$variant),+];

            /// The ARPAbet symbol without stress, or `_` for silence.
            pub const fn arpabet(self) -> &'static str {
                match self { $(Self::$variant => $arpabet,)+ }
            }

            pub const fn ipa(self) -> &'static str {
                match self { $(Self::$variant => $ipa,)+ }
            }

            /// A word that holds the sound.
            pub const fn example(self) -> &'static str {
                match self { $(Self::$variant => $example,)+ }
            }

            pub const fn features(self) -> Features {
                match self { $(Self::$variant => Features::NONE$(.union(Features::$feature))+,)+ }
            }
        }
    };
}

inventory! {
    AA "AA" "ɑ" "hot" [VOWEL VOICED SONORANT BACK LOW TENSE];
    AE "AE" "æ" "cat" [VOWEL VOICED SONORANT FRONT LOW LAX];
    AH "AH" "ʌ" "cut" [VOWEL VOICED SONORANT CENTRAL MID LAX];
    AO "AO" "ɔ" "saw" [VOWEL VOICED SONORANT BACK MID ROUND TENSE];
    AW "AW" "aʊ" "cow" [VOWEL VOICED SONORANT CENTRAL LOW TENSE DIPHTHONG];
    AY "AY" "aɪ" "my" [VOWEL VOICED SONORANT CENTRAL LOW TENSE DIPHTHONG];
    EH "EH" "ɛ" "bed" [VOWEL VOICED SONORANT FRONT MID LAX];
    ER "ER" "ɝ" "bird" [VOWEL VOICED SONORANT CENTRAL MID TENSE RHOTIC];
    EY "EY" "eɪ" "day" [VOWEL VOICED SONORANT FRONT MID TENSE DIPHTHONG];
    IH "IH" "ɪ" "sit" [VOWEL VOICED SONORANT FRONT HIGH LAX];
    IY "IY" "i" "see" [VOWEL VOICED SONORANT FRONT HIGH TENSE];
    OW "OW" "oʊ" "go" [VOWEL VOICED SONORANT BACK MID ROUND TENSE DIPHTHONG];
    OY "OY" "ɔɪ" "boy" [VOWEL VOICED SONORANT BACK MID ROUND TENSE DIPHTHONG];
    UH "UH" "ʊ" "book" [VOWEL VOICED SONORANT BACK HIGH ROUND LAX];
    UW "UW" "u" "blue" [VOWEL VOICED SONORANT BACK HIGH ROUND TENSE];
    W "W" "w" "we" [CONSONANT VOICED SONORANT GLIDE LABIAL ROUND];
    Y "Y" "j" "yes" [CONSONANT VOICED SONORANT GLIDE PALATAL];
    L "L" "l" "let" [CONSONANT VOICED SONORANT LIQUID LATERAL ALVEOLAR];
    R "R" "ɹ" "red" [CONSONANT VOICED SONORANT LIQUID RHOTIC];
    M "M" "m" "me" [CONSONANT VOICED SONORANT NASAL LABIAL];
    N "N" "n" "no" [CONSONANT VOICED SONORANT NASAL ALVEOLAR];
    NG "NG" "ŋ" "sing" [CONSONANT VOICED SONORANT NASAL VELAR];
    P "P" "p" "pay" [CONSONANT OBSTRUENT STOP VOICELESS LABIAL];
    B "B" "b" "bay" [CONSONANT OBSTRUENT STOP VOICED LABIAL];
    T "T" "t" "tea" [CONSONANT OBSTRUENT STOP VOICELESS ALVEOLAR];
    D "D" "d" "do" [CONSONANT OBSTRUENT STOP VOICED ALVEOLAR];
    K "K" "k" "key" [CONSONANT OBSTRUENT STOP VOICELESS VELAR];
    G "G" "ɡ" "get" [CONSONANT OBSTRUENT STOP VOICED VELAR];
    CH "CH" "tʃ" "chin" [CONSONANT OBSTRUENT AFFRICATE SIBILANT VOICELESS PALATAL];
    JH "JH" "dʒ" "joy" [CONSONANT OBSTRUENT AFFRICATE SIBILANT VOICED PALATAL];
    F "F" "f" "fee" [CONSONANT OBSTRUENT FRICATIVE VOICELESS LABIAL];
    V "V" "v" "van" [CONSONANT OBSTRUENT FRICATIVE VOICED LABIAL];
    TH "TH" "θ" "thin" [CONSONANT OBSTRUENT FRICATIVE VOICELESS DENTAL];
    DH "DH" "ð" "this" [CONSONANT OBSTRUENT FRICATIVE VOICED DENTAL];
    S "S" "s" "sun" [CONSONANT OBSTRUENT FRICATIVE SIBILANT VOICELESS ALVEOLAR];
    Z "Z" "z" "zoo" [CONSONANT OBSTRUENT FRICATIVE SIBILANT VOICED ALVEOLAR];
    SH "SH" "ʃ" "she" [CONSONANT OBSTRUENT FRICATIVE SIBILANT VOICELESS PALATAL];
    ZH "ZH" "ʒ" "measure" [CONSONANT OBSTRUENT FRICATIVE SIBILANT VOICED PALATAL];
    HH "HH" "h" "he" [CONSONANT VOICELESS GLOTTAL];
    DX "DX" "ɾ" "city" [CONSONANT VOICED SONORANT FLAP ALVEOLAR];
    Q "Q" "ʔ" "uh-oh" [CONSONANT VOICELESS GLOTTAL];
    Pause "_" "" "" [SILENCE];
}

impl Phoneme {
    /// The phoneme of an ARPAbet symbol without stress, in any letter case.
    pub fn from_arpabet(symbol: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|phoneme| phoneme.arpabet().eq_ignore_ascii_case(symbol))
    }

    pub const fn index(self) -> usize {
        self as usize
    }

    pub const fn is(self, features: Features) -> bool {
        self.features().contains(features)
    }

    pub const fn is_vowel(self) -> bool {
        self.is(Features::VOWEL)
    }
}

impl std::fmt::Display for Phoneme {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.arpabet())
    }
}
