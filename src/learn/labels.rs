//! The phone labels that forced aligners write: ARPAbet, with or without stress, and IPA.

use crate::compile::reading;
use crate::english::Pronunciations;
use crate::phoneme::{Phoneme, Stress};

const SILENCES: [&str; 11] = ["", "sil", "sp", "pau", "h#", "epi", "<eps>", "<sil>", "<p:>", "_", "#"];
/// Kaldi marks a phone's place in its word.
const PLACES: [&str; 4] = ["_B", "_I", "_E", "_S"];
/// The Montreal Forced Aligner's English IPA, where a script would read it otherwise. Its dental stops are what
/// some speakers make of TH and DH.
const MONTREAL: [(&str, &[&str]); 16] = [
    ("AO", &["ɒː"]),
    ("AW", &["aw"]),
    ("EY", &["e"]),
    ("OW", &["ow", "əw"]),
    ("OY", &["ɔj"]),
    ("Y", &["j"]),
    ("L", &["ʎ"]),
    ("M", &["ɱ"]),
    ("N", &["ɲ", "ɾ̃"]),
    ("T", &["ʈ", "ʈʲ", "ʈʷ"]),
    ("D", &["ɖ"]),
    ("K", &["c", "cʰ", "cʷ"]),
    ("G", &["ɟ", "ɟʷ"]),
    ("V", &["ʋ"]),
    ("TH", &["t̪"]),
    ("DH", &["d̪"]),
];
/// What its labels stand for in some accents, or in some words.
const ALTERNATIVES: [(&str, Phoneme); 7] = {
    use Phoneme::*;
    [("e", EH), ("a", AA), ("ɒ", AO), ("ɒː", AA), ("ɔ", AA), ("ʋ", W), ("ɾ", R)]
};

#[derive(Clone, Debug, PartialEq)]
pub enum Label {
    Silence,
    /// Noise, or a sound that is not English.
    Unknown,
    /// One phoneme, or two for a syllabic consonant, each with its stress if that is marked.
    Sounds(Vec<(Phoneme, Option<Stress>)>),
}

pub fn read(text: &str) -> Label {
    let text = PLACES.iter().find_map(|place| text.strip_suffix(place)).unwrap_or(text);
    if SILENCES.iter().any(|silence| silence.eq_ignore_ascii_case(text)) {
        return Label::Silence;
    }
    if text == "kp" {
        return Label::Sounds(vec![(Phoneme::K, None), (Phoneme::P, None)]);
    }
    let text = MONTREAL.iter().find(|(_, ipa)| ipa.contains(&text)).map_or(text, |(arpabet, _)| arpabet);
    let is_plain = text.len() <= 16 && text.chars().all(|it| it.is_alphanumeric() || !it.is_ascii());
    // The mark of half length changes no sound, but keeps plain letters from being read as English.
    let sounds = || in_notation(&format!("{{{text}}}")).or_else(|| in_notation(&format!("/{text}ˑ/")));
    let Some(sounds) = is_plain.then(sounds).flatten() else { return Label::Unknown };
    // Two ASCII letters that are not ARPAbet name a noise, such as `br` or `ns`.
    if sounds.len() > 2 || sounds.len() == 2 && text.is_ascii() && !sounds[0].0.is_vowel() {
        return Label::Unknown;
    }
    let is_marked = text.contains(|it: char| it.is_ascii_digit() || matches!(it, 'ˈ' | 'ˌ'));
    let known = |(phoneme, stress): (Phoneme, Stress)| {
        (phoneme, (phoneme.is_vowel() && (is_marked || stress == Stress::Unstressed)).then_some(stress))
    };
    Label::Sounds(sounds.into_iter().map(known).collect())
}

/// The other phoneme that a label can stand for. The dictionary has to tell which is meant.
pub fn alternative(text: &str) -> Option<Phoneme> {
    ALTERNATIVES.iter().find(|(ipa, _)| *ipa == text).map(|&(_, phoneme)| phoneme)
}

/// The sounds of a script of one word, if it has no fault.
fn in_notation(script: &str) -> Option<Vec<(Phoneme, Stress)>> {
    let reading = reading::read(script, &Pronunciations::default()).next().filter(|it| it.diagnostics.is_empty())?;
    let [word] = reading.utterance.words.as_slice() else { return None };
    let sounds = word.syllables.iter().flat_map(|it| it.phones.iter().map(|phone| (phone.phoneme, it.stress)));
    Some(sounds.collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use Phoneme::*;

    #[test]
    fn the_labels_of_several_aligners_are_read() {
        let labels = [
            ("AE1", AE, Some(Stress::Primary)),
            ("ah0_E", AH, Some(Stress::Unstressed)),
            ("ax", AH, Some(Stress::Unstressed)),
            ("iy", IY, None),
            ("ə", AH, Some(Stress::Unstressed)),
            ("aj", AY, None),
            ("ɔj", OY, None),
            ("ʉː", UW, None),
            ("i", IY, None),
            ("tʰ", T, None),
            ("cʰ", K, None),
            ("d̪", DH, None),
            ("tʃ", CH, None),
            ("j", Y, None),
            ("h", HH, None),
            ("ɫ", L, None),
        ];
        for (text, phoneme, stress) in labels {
            assert_eq!(read(text), Label::Sounds(vec![(phoneme, stress)]), "{text}");
        }
        assert_eq!(read("n̩"), Label::Sounds(vec![(AH, Some(Stress::Unstressed)), (N, None)]));
    }

    /// From the phone lists of its English dictionaries, versions 2.0 to 3.1.
    #[test]
    fn every_english_phone_of_the_montreal_forced_aligner_is_read() {
        let sets = "AA: ɑ ɑː ɒ aː, AE: æ a, AH: ə ɐ, AO: ɔ ɒː, AW: aw, AY: aj, EH: ɛ, EH R: ɛː, ER: ɚ ɝ ɜ ɜː, \
            EY: e eː ej, IH: ɪ, IY: i iː, OW: o oː ow əw, OY: ɔj, UH: ʊ, UW: u uː ʉ ʉː, W: w, Y: j, L: l ɫ ʎ, R: ɹ, \
            M: m mʲ ɱ, N: n ɲ ɾ̃, NG: ŋ, AH L: ɫ̩, AH M: m̩, AH N: n̩, P: p pʰ pʲ pʷ, B: b bʲ, T: t tʰ tʲ tʷ ʈ ʈʲ ʈʷ, \
            D: d dʲ ɖ, K: k kʰ kʷ c cʰ cʷ, G: ɡ ɡʷ ɟ ɟʷ, K P: kp, G B: ɡb, CH: tʃ, JH: dʒ, F: f fʲ fʷ, \
            V: v vʲ vʷ ʋ, TH: θ t̪, DH: ð d̪, S: s, Z: z, SH: ʃ, ZH: ʒ, HH: h ç, DX: ɾ ɾʲ, Q: ʔ";
        for (wanted, labels) in sets.split(", ").filter_map(|set| set.split_once(": ")) {
            for text in labels.split(' ') {
                let Label::Sounds(sounds) = read(text) else { panic!("{text} is not read") };
                assert_eq!(sounds.iter().map(|it| it.0.arpabet()).collect::<Vec<_>>().join(" "), wanted, "{text}");
            }
        }
    }

    #[test]
    fn silence_and_noise_are_not_sounds() {
        for text in ["", "sp", "SIL", "sil_B", "<eps>"] {
            assert_eq!(read(text), Label::Silence, "{text}");
        }
        for text in ["spn", "{LG}", "br", "ns", "lg", "<unk>", "hello", "ʕ"] {
            assert_eq!(read(text), Label::Unknown, "{text}");
        }
    }
}
