//! What a rule may ask about a sound. Each question is written in the rule language, which also answers it.

use crate::phoneme::Phoneme;
use crate::rules::{RuleSet, Segment};

/// Labels do not mark the flap and the glottal stop, so each goes with the phoneme that is most like it.
const UNLABELLED: [(Phoneme, Phoneme); 2] = [(Phoneme::DX, Phoneme::D), (Phoneme::Q, Phoneme::HH)];

/// Classes beyond the features. A diphthong has one quality for the sound before it, and another for the next.
pub const SETS: &str = "\
set closure = [stop] + [affricate]
set approximant = [liquid] + [glide]
set coronal = [alveolar] + [dental] + [palatal consonant]
set starts_front = [vowel front] + {Y}
set ends_front = [vowel front] + {AY OY Y}
set starts_round = [round] + {R}
set ends_round = [round] + {AW L} - {OY}
";

const CLASSES: [&str; 41] = [
    "vowel",
    "consonant",
    "silence",
    "voiced",
    "voiceless",
    "sonorant",
    "obstruent",
    "stop",
    "closure",
    "fricative",
    "sibilant",
    "nasal",
    "approximant",
    "glide",
    "rhotic",
    "labial",
    "dental",
    "alveolar",
    "palatal",
    "velar",
    "coronal",
    "starts_front",
    "ends_front",
    "starts_round",
    "ends_round",
    "back",
    "high",
    "mid",
    "low",
    "tense",
    "lax",
    "diphthong",
    "obstruent voiced",
    "stop voiced",
    "stop voiceless",
    "fricative voiced",
    "fricative voiceless",
    "sonorant consonant",
    "sibilant alveolar",
    "vowel stressed",
    "vowel unstressed",
];
/// Those in which speakers differ most as a whole.
const MAIN_CLASSES: [&str; 16] = [
    "vowel",
    "sonorant",
    "obstruent",
    "voiceless",
    "closure",
    "fricative",
    "sibilant",
    "nasal",
    "approximant",
    "rhotic",
    "labial",
    "velar",
    "starts_front",
    "back",
    "high",
    "low",
];
/// Those that are also asked of the sounds beyond the neighbours.
const FAR_CLASSES: [&str; 14] = [
    "vowel",
    "silence",
    "voiceless",
    "obstruent",
    "nasal",
    "rhotic",
    "lateral",
    "labial",
    "velar",
    "starts_front",
    "round",
    "low",
    "vowel stressed",
    "vowel unstressed",
];
const OF_SYLLABLES: [&str; 6] = ["stressed", "primary", "onset", "coda", "accented", "phrase_final"];
const OF_WORDS: [&str; 5] = ["function", "word_initial", "word_final", "first_syllable", "last_syllable"];

/// The syllables and accents about a sound, and its place in the clause.
const IN_CLAUSE: [&str; 17] = [
    "_ [consonant]* [vowel stressed]",
    "_ [consonant]* [vowel accented]",
    "[vowel stressed] [consonant]* _",
    "[vowel accented] [consonant]* _",
    "_ [consonant]* [vowel] [consonant]* [vowel accented]",
    "[vowel accented] [consonant]* [vowel] [consonant]* _",
    "[silence] [!silence !accented]* [accented]* _",
    "_ [accented]* [!silence !accented]* [silence]",
    "_ [!silence !accented]* [silence]",
    "_ [!silence]* [comma]",
    "[comma] [!silence]* _",
    "_ [consonant]* [silence]",
    "_ [consonant]* [vowel]? [consonant]* [silence]",
    "_ [consonant]* [vowel]? [consonant]* [vowel]? [consonant]* [vowel]? [consonant]* [silence]",
    "[silence] [consonant]* _",
    "[silence] [consonant]* [vowel]? [consonant]* _",
    "[silence] [consonant]* [vowel]? [consonant]* [vowel]? [consonant]* [vowel]? [consonant]* _",
];
const AMONG_WORDS: [&str; 5] = [
    "_ [!word_initial !silence]* [word_initial function]",
    "[word_final function] [!word_final !silence]* _",
    "_ [!word_initial !silence]* [silence]",
    "[silence] [!word_final !silence]* _",
    "_ [!word_initial !silence]* [word_initial] [!word_initial !silence]* [silence]",
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Question {
    /// A class that the sound itself is in.
    Focus(String),
    Context(String),
}

pub struct Questions {
    pub list: Vec<Question>,
    /// One rule for each.
    rules: RuleSet,
}

impl Questions {
    /// The first are the phonemes, in the order of [`labelled_phonemes`].
    pub fn new(has_words: bool) -> Self {
        let bracket = |names: &'static [&str]| names.iter().map(|names| format!("[{names}]"));
        let phonemes = || labelled_phonemes().map(class_of);
        let (of_words, among_words) = if has_words { (&OF_WORDS[..], &AMONG_WORDS[..]) } else { (&[][..], &[][..]) };
        let near: Vec<String> =
            phonemes().chain(bracket(&CLASSES)).chain(bracket(&OF_SYLLABLES)).chain(bracket(of_words)).collect();
        let beside = near.iter().flat_map(|class| [format!("{class} _"), format!("_ {class}")]);
        let beyond = bracket(&FAR_CLASSES).flat_map(|class| [format!("{class} [] _"), format!("_ [] {class}")]);
        let contexts = beside.chain(beyond).chain(IN_CLAUSE.iter().chain(among_words).map(|&it| it.to_owned()));
        let list: Vec<_> = near.iter().cloned().map(Question::Focus).chain(contexts.map(Question::Context)).collect();

        let rules: String = list.iter().map(|question| rule([(question, true)], "level := 0") + "\n").collect();
        let (rules, faults) = RuleSet::standalone(&format!("{SETS}{rules}"));
        assert!(faults.is_empty(), "a question is not in the rule language: {faults:?}");
        Self { list, rules }
    }

    /// The questions whether a sound is in each of the main classes, and whether it is each phoneme.
    pub fn of_classes_and_phonemes(&self) -> impl Iterator<Item = u16> {
        let place = |class| self.list.iter().position(|it| *it == Question::Focus(format!("[{class}]")));
        MAIN_CLASSES.into_iter().filter_map(place).chain(0..labelled_phonemes().count()).map(|question| question as u16)
    }

    /// For each segment, the questions whose answer is yes, in order.
    pub fn ask(&self, segments: &[Segment]) -> Vec<Vec<u16>> {
        let mut answers = vec![Vec::new(); segments.len()];
        for (question, places) in self.rules.matches(segments).into_iter().enumerate() {
            places.into_iter().for_each(|place| answers[place].push(question as u16));
        }
        answers
    }
}

pub fn labelled_phonemes() -> impl Iterator<Item = Phoneme> + Clone {
    Phoneme::ALL.into_iter().filter(|phoneme| UNLABELLED.iter().all(|(unlabelled, _)| unlabelled != phoneme))
}

/// The question whether a sound is this phoneme.
pub fn of_phoneme(phoneme: Phoneme) -> usize {
    labelled_phonemes().take_while(|&other| other != phoneme).count()
}

/// A phoneme, with any that goes with it.
pub fn class_of(phoneme: Phoneme) -> String {
    match UNLABELLED.iter().find(|(_, labelled)| *labelled == phoneme) {
        Some((unlabelled, _)) => format!("{{{phoneme} {unlabelled}}}"),
        None if phoneme == Phoneme::Pause => "PAUSE".to_owned(),
        None => phoneme.to_string(),
    }
}

/// The rule that does `actions` where the questions have these answers.
pub fn rule<'a>(answers: impl IntoIterator<Item = (&'a Question, bool)> + Clone, actions: &str) -> String {
    let mut contexts = String::new();
    for (question, yes) in answers.clone() {
        if let Question::Context(context) = question {
            contexts += &format!(" {} {context}", if yes { "/" } else { "unless" });
        }
    }
    format!("{} -> {actions}{contexts}", focus(answers))
}

pub fn focus<'a>(answers: impl IntoIterator<Item = (&'a Question, bool)>) -> String {
    let (mut inside, mut outside) = (Vec::new(), String::new());
    for (question, yes) in answers {
        match question {
            Question::Focus(class) if yes => inside.push(class.as_str()),
            Question::Focus(class) => outside += &format!(" - {class}"),
            Question::Context(_) => {}
        }
    }
    (if inside.is_empty() { "[]".to_owned() } else { inside.join(" & ").replace("] & [", " ") }) + &outside
}
