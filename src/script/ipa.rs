//! IPA between slashes, as American and British dictionaries print it.

use unicode_normalization::char::is_combining_mark;

use super::Phrase;
use super::lines::{Line, is_space};
use super::transcription::Transcription;
use crate::diagnostic::Diagnostic;
use crate::phoneme::Phoneme::{self, *};
use crate::phoneme::Stress;

/// Spellings other than each phoneme's own. British vowels become the American ones of the same words.
const SPELLINGS: &[(&[&str], &[Phoneme])] = &[
    (&["ɒ", "ä", "aː", "α"], &[AA]),
    (&["a"], &[AE]),
    (&["ə", "ᵊ", "ɐ", "ǝ", "ә"], &[AH]),
    (&["ɑʊ", "au", "æʊ"], &[AW]),
    (&["ɑɪ", "ai", "ʌɪ", "aj"], &[AY]),
    (&["e", "ε"], &[EH]),
    (&["ɚ", "ər", "əɹ", "əʳ", "ə˞", "ə(r)", "əː", "əːr", "ɝr", "ɝːr", "ɚr"], &[ER]),
    (&["ɜ", "ɜr", "ɜɹ", "ɜ˞", "ɜːr", "ɜːɹ", "ɜːʳ", "ɜː(r)", "ɜ:r"], &[ER]),
    (&["ei", "eː", "ɛɪ", "ej"], &[EY]),
    (&["ɨ", "ᵻ", "ɩ", "ı"], &[IH]),
    (&["o", "ou", "əʊ", "ɔʊ", "ɵ"], &[OW]),
    (&["ɔi", "oɪ", "oi"], &[OY]),
    (&["ᵿ", "ʉ"], &[UW]),
    (&["ɪə", "ɪər", "ɪəɹ", "ɪəʳ", "ɪə(r)", "ɪɚ"], &[IH, R]),
    (&["eə", "eər", "eəɹ", "eəʳ", "eə(r)", "eɚ", "ɛə", "ɛər", "ɛəɹ", "ɛə(r)", "ɛɚ", "ɛː", "ɛːr"], &[EH, R]),
    (&["ʊə", "ʊər", "ʊəɹ", "ʊəʳ", "ʊə(r)", "ʊɚ"], &[UH, R]),
    (&["r", "ʳ", "ɻ", "ʁ", "˞"], &[R]),
    (&["ɫ"], &[L]),
    (&["y"], &[Y]),
    (&["ʍ"], &[W]),
    (&["g"], &[G]),
    (&["x"], &[K]),
    (&["ɦ", "ç"], &[HH]),
    (&["ɲ"], &[N, Y]),
    (&["ʧ", "t͡ʃ", "t͜ʃ"], &[CH]),
    (&["ʤ", "d͡ʒ", "d͜ʒ"], &[JH]),
];

/// Marks of length, optional sounds and fine detail, which the rules supply.
const PASSED_OVER: [char; 11] = ['ː', 'ˑ', ':', '(', ')', 'ʰ', 'ʷ', 'ʲ', '‿', '-', '·'];
const SYLLABIC: [char; 2] = ['\u{329}', '\u{30d}'];

/// Removes IPA and its closing slash, given the text before the opening one. "And/or" and paths are not IPA.
pub fn take_slashed<'a>(before: &str, rest: &mut Line<'a>) -> Option<Line<'a>> {
    let mut ahead = *rest;
    let inside = ahead.take_while(|character| character != '/');
    let stands_apart = !before.ends_with(char::is_alphanumeric) && !before.ends_with(['/', ':']);
    let is_closed = ahead.skip('/') && !ahead.text.starts_with(|next: char| next.is_alphanumeric() || next == '/');
    let is_tight = !inside.text.is_empty() && inside.trimmed().text == inside.text;
    let has_ipa_letter = inside.text.contains(|letter| matches!(letter, 'ɐ'..='˞' | 'æ' | 'ð' | 'ŋ' | 'θ'));
    let is_plain_ipa =
        inside.text.chars().all(|it| it.is_ascii_lowercase() && !matches!(it, 'c' | 'q') || " .':".contains(it));
    (stands_apart && is_closed && (has_ipa_letter || is_tight && is_plain_ipa)).then(|| {
        *rest = ahead;
        inside
    })
}

pub fn read(mut rest: Line, phrase: &mut Phrase) {
    let mut word = Transcription::default();
    let (mut marked, mut has_stress) = (None, false);
    while let Some(next) = rest.peek() {
        if let Some((spelling, mut phonemes)) = longest_symbol(rest.text) {
            let span = rest.take(spelling.len()).span();
            // British "media" ends like "near", but unstressed, and has no R in America.
            if spelling == "ɪə" && marked.is_none() && has_stress {
                phonemes = vec![IY, AH];
            }
            let is_syllabic = rest.text.starts_with(SYLLABIC);
            if is_syllabic && phonemes == [R] {
                phonemes = vec![ER];
            } else if is_syllabic {
                phonemes.insert(0, AH);
            }
            let is_weak =
                is_syllabic || spelling.starts_with(['ə', 'ᵊ', 'ɚ']) && phonemes != [OW] && !spelling.contains('ː');
            for phoneme in phonemes {
                let stress = phoneme.is_vowel().then(|| marked.take().or(is_weak.then_some(Stress::Unstressed)));
                has_stress |= stress.flatten().is_some();
                word.push(phoneme, stress.flatten(), span);
            }
            continue;
        }
        let mark = rest.take_character();
        match next {
            'ˈ' | '\'' | '’' | '‘' => marked = Some(Stress::Primary),
            'ˌ' | ',' => marked = Some(Stress::Secondary),
            '.' => word.split(),
            _ if is_space(next) => {
                word.finish(phrase);
                has_stress = false;
            }
            _ if PASSED_OVER.contains(&next) || is_combining_mark(next) => {}
            _ => {
                let fault = Diagnostic::error(mark.span(), format!("`{next}` is not the IPA of an English sound"));
                phrase.diagnostics.push(fault.suggest("write the nearest English sound, as in `/həˈloʊ/`"));
            }
        }
    }
    word.finish(phrase);
}

fn longest_symbol(text: &str) -> Option<(&'static str, Vec<Phoneme>)> {
    let own = Phoneme::ALL.iter().map(|phoneme| (phoneme.ipa(), std::slice::from_ref(phoneme)));
    let others = SPELLINGS.iter().flat_map(|&(spellings, phonemes)| spellings.iter().map(move |&it| (it, phonemes)));
    let matching = own.chain(others).filter(|(spelling, _)| !spelling.is_empty() && text.starts_with(spelling));
    matching.max_by_key(|(spelling, _)| spelling.len()).map(|(spelling, phonemes)| (spelling, phonemes.to_vec()))
}
