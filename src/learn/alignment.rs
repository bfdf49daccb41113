//! From a TextGrid's tiers to utterances like those of a script, with the time of every phone.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::labels::{self, Label};
use super::textgrid::{Interval, Tier};
use crate::compile::reading;
use crate::english::Pronunciations;
use crate::phoneme::{Boundary, Phoneme, Prominence, Stress, Utterance, Word, syllabify};

/// A silence this long counts as a comma, and one this long ends the utterance.
pub const PAUSE_MS: f64 = 100.0;
pub const END_MS: f64 = 500.0;
/// The phones of one utterance, which is compiled whole: some seven minutes of speech.
const MAX_PHONES: usize = 5000;

/// One utterance of a recording.
#[derive(Clone, Debug, Default)]
pub struct Aligned {
    pub utterance: Utterance,
    /// For each word, the time of each phone, or `None` where it cannot be trusted.
    pub times_ms: Vec<Vec<Option<Range<f64>>>>,
}

#[derive(Debug, Default)]
pub struct Alignment {
    pub utterances: Vec<Aligned>,
    /// Without a tier of words, all that lies between two pauses is one word.
    pub has_words: bool,
    pub unknown_labels: BTreeSet<String>,
    /// The name of the tier that was read, if there were tiers for several speakers.
    pub chosen_tier: Option<String>,
    /// When each utterance starts that was left out, since it does not match its transcript.
    pub mismatches_ms: Vec<f64>,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("none of its tiers of intervals ({0}) is called `phones` or holds English phones in ARPAbet or IPA")]
    NoPhones(String),
    #[error("most labels in its tier `{0}`, such as `{1}`, are not English phones in ARPAbet or IPA")]
    OtherAlphabet(String, String),
    #[error("its tier `{0}` has no labels")]
    Empty(String),
    #[error("it passes the limit of {MAX_PHONES} phones without a silence of {END_MS} ms")]
    NoSilence,
}

/// A word as it was spoken.
#[derive(Default)]
struct Spoken {
    /// Its index in the tier of words.
    interval: Option<usize>,
    sounds: Vec<(Phoneme, Option<Stress>)>,
    /// For each sound, another phoneme that its label can stand for.
    alternatives: Vec<Option<Phoneme>>,
    times_ms: Vec<Option<Range<f64>>>,
    silence_after_ms: f64,
    /// What lies beside it is unknown, and so is its context.
    is_beside_noise: bool,
}

pub fn align(tiers: &[Tier]) -> Result<Alignment, Error> {
    let mut labels: HashMap<&str, Label> = HashMap::new();
    let named: Vec<&Tier> = tiers.iter().filter(|tier| tier.name.to_lowercase().contains("phon")).collect();
    let candidates = if named.is_empty() { tiers.iter().collect() } else { named.clone() };
    for interval in candidates.iter().flat_map(|tier| &tier.intervals) {
        labels.entry(&interval.text).or_insert_with(|| labels::read(&interval.text));
    }
    let label = |interval: &Interval| &labels[interval.text.as_str()];
    let count_sounds = |tier: &Tier| tier.intervals.iter().filter(|it| matches!(label(it), Label::Sounds(_))).count();
    let no_phones =
        || Error::NoPhones(tiers.iter().map(|tier| format!("`{}`", tier.name)).collect::<Vec<_>>().join(", "));
    let phones = *candidates.iter().rev().max_by_key(|tier| count_sounds(tier)).ok_or_else(no_phones)?;
    let unknown: Vec<&Interval> = phones.intervals.iter().filter(|it| *label(it) == Label::Unknown).collect();
    if count_sounds(phones) <= 2 * unknown.len() {
        return Err(match unknown.first() {
            _ if named.is_empty() => no_phones(),
            Some(example) => Error::OtherAlphabet(phones.name.clone(), example.text.clone()),
            None => Error::Empty(phones.name.clone()),
        });
    }
    let words = words_of(phones, tiers).map_or(&[][..], |tier| &tier.intervals);
    let spoken = spoken_words(phones.intervals.iter().map(|interval| (interval, label(interval))), words);
    let utterances = spoken.split_inclusive(|word| word.silence_after_ms >= END_MS);
    if utterances.clone().any(|utterance| utterance.iter().map(|word| word.sounds.len()).sum::<usize>() > MAX_PHONES) {
        return Err(Error::NoSilence);
    }
    Ok(Alignment {
        utterances: utterances.map(|utterance| aligned(utterance, words)).collect(),
        has_words: !words.is_empty(),
        unknown_labels: unknown.iter().map(|interval| interval.text.clone()).collect(),
        chosen_tier: (named.len() > 1).then(|| phones.name.clone()),
        mismatches_ms: Vec::new(),
    })
}

/// With several speakers, the tiers are called `NAME - phones` and `NAME - words`.
fn words_of<'a>(phones: &Tier, tiers: &'a [Tier]) -> Option<&'a Tier> {
    let speaker = |tier: &Tier, kind: &str| Some(tier.name.to_lowercase().rsplit_once(kind)?.0.to_owned());
    let of_words = || tiers.iter().filter(|tier| speaker(tier, "word").is_some());
    let only = || of_words().next().filter(|_| of_words().count() == 1);
    of_words().find(|tier| speaker(tier, "word") == speaker(phones, "phon")).or_else(only)
}

fn spoken_words<'a>(phones: impl Iterator<Item = (&'a Interval, &'a Label)>, words: &[Interval]) -> Vec<Spoken> {
    let (mut spoken, mut end_ms, mut after_noise) = (Vec::<Spoken>::new(), 0.0, false);
    for (Interval { ms, text }, label) in phones {
        let Label::Sounds(sounds) = label else {
            after_noise |= *label == Label::Unknown;
            continue;
        };
        let middle_ms = ms.start.midpoint(ms.end);
        let interval = words.partition_point(|word| word.ms.start <= middle_ms).checked_sub(1);
        let silence_ms = ms.start - end_ms;
        if let Some(last) = spoken.last_mut() {
            last.silence_after_ms = silence_ms;
            last.is_beside_noise |= after_noise;
        }
        if spoken.last().is_none_or(|last| last.interval != interval || silence_ms >= PAUSE_MS) {
            spoken.push(Spoken { interval, is_beside_noise: after_noise, ..Spoken::default() });
        }
        if let Some(word) = spoken.last_mut() {
            word.sounds.extend(sounds);
            word.alternatives.extend(sounds.iter().map(|_| labels::alternative(text)));
            word.times_ms.extend(sounds.iter().map(|_| (sounds.len() == 1 && !ms.is_empty()).then(|| ms.clone())));
        }
        (end_ms, after_noise) = (ms.end, false);
    }
    spoken.last_mut().into_iter().for_each(|last| last.is_beside_noise |= after_noise);
    spoken
}

/// The words are also read as a script, so that they have the prominence and the phrasing that rules will see.
fn aligned(spoken: &[Spoken], words: &[Interval]) -> Aligned {
    let (mut script, mut starts) = (String::new(), Vec::new());
    for word in spoken {
        starts.push(script.len());
        let spelling = word.interval.map_or("", |interval| &words[interval].text).to_lowercase();
        script.extend(spelling.chars().filter(|&letter| letter.is_alphabetic() || letter == '\''));
        script += if word.silence_after_ms >= PAUSE_MS { ", " } else { " " };
    }
    let mut as_read = HashMap::new();
    for reading in reading::read(&script, &Pronunciations::default()) {
        as_read.extend(reading.utterance.words.into_iter().map(|word| (reading.source.start + word.span.start, word)));
    }
    let mut words: Vec<Word> = spoken.iter().zip(starts).map(|(it, start)| word(it, as_read.get(&start))).collect();
    words.last_mut().into_iter().for_each(|last| last.after = Boundary::Statement);
    let trusted = |word: &Spoken| word.times_ms.iter().map(|ms| ms.clone().filter(|_| !word.is_beside_noise)).collect();
    Aligned { utterance: Utterance { words, written_pitch: false }, times_ms: spoken.iter().map(trusted).collect() }
}

fn word(spoken: &Spoken, as_read: Option<&Word>) -> Word {
    let prominence = as_read.map_or(Prominence::Content, |word| word.prominence);
    let vowels = spoken.sounds.iter().filter(|(phoneme, _)| phoneme.is_vowel()).count();
    let mut read_syllables =
        as_read.filter(|word| word.syllables.len() == vowels).into_iter().flat_map(|it| &it.syllables);
    let mut sounds = Vec::new();
    let is_read = |phoneme| as_read.is_some_and(|word| word.phones().any(|phone| phone.phoneme == phoneme));
    for (index, (&(usual, labelled), alternative)) in spoken.sounds.iter().zip(&spoken.alternatives).enumerate() {
        // The weak forms of "for" and "your" have neither vowel.
        let is_before_r = spoken.sounds.get(index + 1).is_some_and(|(next, _)| *next == Phoneme::R);
        let is_meant = |&other: &Phoneme| (is_read(other) || other == Phoneme::AO && is_before_r) && !is_read(usual);
        let phoneme = alternative.filter(is_meant).unwrap_or(usual);
        let mut stress = Stress::Unstressed;
        if phoneme.is_vowel() {
            let read = read_syllables.next().map(|syllable| syllable.stress);
            // An aligner's dictionary gives a function word the stress that it has when said alone.
            let known = if prominence == Prominence::Function { read.or(labelled) } else { labelled.or(read) };
            stress = known.unwrap_or(Stress::Primary);
        }
        sounds.push((phoneme.into(), stress));
    }
    let without_pause = as_read.map_or(Boundary::Word, |word| word.after.min(Boundary::Phrase));
    let after = if spoken.silence_after_ms >= PAUSE_MS { Boundary::Comma } else { without_pause };
    Word { syllables: syllabify(&sounds), prominence, after, ..Word::default() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::write;

    /// Each label lasts as many tenths of a second as the number after its colon, or one.
    fn tier(name: &str, labels: &str) -> Tier {
        let mut end_ms = 0.0;
        let interval = |label: &str| {
            let (text, tenths) = label.split_once(':').unwrap_or((label, "1"));
            let start_ms = end_ms;
            end_ms += 100.0 * tenths.parse::<f64>().unwrap();
            Interval { ms: start_ms..end_ms, text: text.to_owned() }
        };
        Tier { name: name.to_owned(), intervals: labels.split(' ').map(interval).collect() }
    }

    fn phonemes(alignment: &Alignment) -> Vec<String> {
        alignment.utterances.iter().map(|aligned| write::phonemes(&aligned.utterance)).collect()
    }

    #[test]
    fn the_busiest_speaker_is_read_and_long_silences_part_utterances() {
        let alignment = align(&[
            tier("Ann - phone", "N OW1"),
            tier("Ann - word", "NO:2"),
            tier("Bo - phone", "sp DH AH0 K AW1 sp:2 S AE1 T sp:6 AH1 P"),
            tier("Bo - word", "sp THE:2 COW:2 sp:2 SAT:3 sp:6 UP:2"),
        ])
        .unwrap();
        assert_eq!(phonemes(&alignment), ["DH AH0 | K AW1 | S AE1 T", "AH1 P"]);
        assert_eq!(alignment.chosen_tier.as_deref(), Some("Bo - phone"));
        let Aligned { utterance, times_ms } = &alignment.utterances[0];
        assert_eq!((utterance.words[0].prominence, utterance.words[1].after), (Prominence::Function, Boundary::Comma));
        assert_eq!(times_ms[2][1], Some(800.0..900.0));
    }

    #[test]
    fn ipa_takes_its_stress_from_the_dictionary_and_words_beside_noise_are_not_timed() {
        let alignment =
            align(&[tier("words", "hotel:5 cat:3 <unk>"), tier("phones", "h ow tʰ ɛ ɫ cʰ æ t spn")]).unwrap();
        assert_eq!(phonemes(&alignment), ["HH OW0 T EH1 L | K AE1 T"]);
        assert_eq!(alignment.utterances[0].times_ms[0][0], Some(0.0..100.0));
        assert_eq!(alignment.utterances[0].times_ms[1], [None, None, None]);
        assert_eq!(alignment.unknown_labels, BTreeSet::from(["spn".to_owned()]));
    }

    #[test]
    fn a_label_that_stands_for_two_phonemes_is_the_one_in_its_word() {
        let words = tier("words", "take:3 bed:3 wet:3 vet:3 hot:3 for:3 very:4");
        let alignment = align(&[words, tier("phones", "ʈ e k b e ɖ ʋ ɛ ʈ ʋ ɛ ʈ h ɒ t f ɒ ɹ ʋ ɛ ɾ i")]).unwrap();
        assert_eq!(phonemes(&alignment), ["T EY1 K | B EH1 D | W EH1 T | V EH1 T | HH AA1 T | F AO0 R | V EH1 R IY0"]);
    }

    #[test]
    fn a_grid_without_phones_is_refused() {
        assert_eq!(align(&[tier("words", "hello there")]).unwrap_err(), Error::NoPhones("`words`".into()));
        let error = align(&[tier("phones", "h @ l @U")]).unwrap_err();
        assert_eq!(error, Error::OtherAlphabet("phones".into(), "@".into()));
    }
}
