//! Words that are spelled alike and said differently, told apart by the words around them.

use super::lexicon::Lexicon;
use super::morphology::{stems, with_ed, with_ing, with_s};
use super::sounds::{self, Sounds, unstressed};
use super::tables::{HOMOGRAPHS, is_function_word, is_in, is_in_any};
use super::token::Token;
use crate::phoneme::{Phoneme, Stress};

/// A cue counts within this many words.
const NEARBY: usize = 5;

const NOUN: &str = "noun";
const VERB: &str = "verb";
const ADJECTIVE: &str = "adjective";
const PAST: &str = "past";

/// One way to say a homograph.
#[derive(Debug, Default)]
pub struct Sense {
    parts_of_speech: Vec<&'static str>,
    pub sounds: Sounds,
    cues: Vec<&'static str>,
}

/// The sounds of the token at `index`, if it is a homograph.
pub fn choose(tokens: &[Token], index: usize, lexicon: Lexicon) -> Option<Sounds> {
    let mut senses = senses(tokens[index].word(), lexicon);
    if senses.is_empty() {
        return None;
    }
    let context = Context::new(tokens, index);
    let with_role = |role: &&str| senses.iter().position(|sense| sense.parts_of_speech.contains(role));
    let sure_roles = context.sure_roles();
    let is_possible =
        |sense: &Sense| sure_roles.is_empty() || sense.parts_of_speech.iter().any(|role| sure_roles.contains(role));
    let is_hinted = |sense: &Sense| is_possible(sense) && sense.cues.iter().any(|cue| context.nearby.contains(cue));
    let chosen = (senses.iter().position(|sense| sense.cues.iter().any(|cue| context.is_beside(cue))))
        .or_else(|| senses.iter().position(is_hinted))
        .or_else(|| sure_roles.iter().chain(context.likely_roles()).find_map(with_role));
    Some(senses.swap_remove(chosen.unwrap_or(0)).sounds)
}

/// The senses of a homograph or of its inflection, the usual one first.
pub fn senses(word: &str, lexicon: Lexicon) -> Vec<Sense> {
    let of_stem = |suffix| {
        let mut all = stems(word, suffix).into_iter().filter(|stem| !lexicon.is_own(stem));
        all.find_map(|stem| Some(own_senses(&stem, lexicon)).filter(|senses| senses.len() > 1))
    };
    let verb = |senses: Vec<Sense>| senses.into_iter().find(|sense| sense.parts_of_speech.contains(&VERB));
    let only = |sounds| vec![Sense { sounds, ..Sense::default() }];
    let senses = own_senses(word, lexicon);
    if !senses.is_empty() || lexicon.is_own(word) {
        senses
    } else if let Some(senses) = of_stem("s") {
        let inflects = |sense: &Sense| !matches!(sense.parts_of_speech[..], [ADJECTIVE] | [PAST] | []);
        senses.into_iter().filter(inflects).map(|sense| Sense { sounds: with_s(sense.sounds), ..sense }).collect()
    } else if let Some(verb) = of_stem("ed").and_then(verb) {
        only(with_ed(verb.sounds))
    } else {
        of_stem("ing").and_then(verb).map(|verb| only(with_ing(verb.sounds))).unwrap_or_default()
    }
}

fn own_senses(word: &str, lexicon: Lexicon) -> Vec<Sense> {
    if lexicon.is_own(word) {
        return Vec::new();
    }
    if let Some(row) = HOMOGRAPHS.get(word) {
        return row.split(" | ").map(parse_sense).collect();
    }
    let pair = if is_in_any(&["stress-noun", "stress-verb"], word) {
        stress_pair(&lexicon.listed(word))
    } else if is_in_any(&["ate-noun", "ate-verb"], word) {
        ate_pair(&lexicon.listed(word))
    } else {
        None
    };
    let Some((noun, verb)) = pair else { return Vec::new() };
    let noun = Sense { parts_of_speech: vec![NOUN], sounds: noun, cues: Vec::new() };
    let verb = Sense { parts_of_speech: vec![VERB, PAST], sounds: verb, cues: Vec::new() };
    if is_in_any(&["stress-verb", "ate-verb"], word) { vec![verb, noun] } else { vec![noun, verb] }
}

fn parse_sense(text: &'static str) -> Sense {
    let mut sense = Sense::default();
    for item in text.split(' ') {
        if item.starts_with(char::is_uppercase) {
            sense.sounds.extend(sounds::parse(item));
        } else if sense.sounds.is_empty() {
            sense.parts_of_speech.push(item);
        } else {
            sense.cues.push(item);
        }
    }
    sense
}

/// The variants with the earliest stress and with the latest.
fn stress_pair(variants: &[Sounds]) -> Option<(Sounds, Sounds)> {
    let stressed = |sounds: &&Sounds| {
        sounds.iter().filter(|(phoneme, _)| phoneme.is_vowel()).position(|&(_, stress)| stress == Stress::Primary)
    };
    Some((variants.iter().min_by_key(stressed)?.clone(), variants.iter().rev().max_by_key(stressed)?.clone()))
}

fn ate_pair(variants: &[Sounds]) -> Option<(Sounds, Sounds)> {
    let (stem, _) = variants.first()?.split_last_chunk::<2>()?;
    let with_vowel = |vowel| [stem, &[vowel, unstressed(Phoneme::T)]].concat();
    Some((with_vowel(unstressed(Phoneme::AH)), with_vowel((Phoneme::EY, Stress::Secondary))))
}

/// The words around a homograph, within its clause. Empty where there is none.
struct Context<'a> {
    word: &'a str,
    previous: &'a str,
    /// The word before, passing over adverbs.
    governor: &'a str,
    next: &'a str,
    nearby: Vec<&'a str>,
    starts_clause: bool,
    /// An auxiliary that opens the clause, as in "Have you read it?".
    inverted: &'a str,
}

impl<'a> Context<'a> {
    fn new(tokens: &'a [Token], index: usize) -> Self {
        let in_clause = tokens[..index].iter().rev().take(NEARBY).take_while(|token| !token.ends_clause());
        let before: Vec<&str> = in_clause.map(Token::word).collect();
        let pairs = tokens[index..].windows(2).take(NEARBY).take_while(|pair| !pair[0].ends_clause());
        let after: Vec<&str> = pairs.map(|pair| pair[1].word()).collect();
        let is_adverb = |word: &&str| is_in("adverb", word) || word.len() > 4 && word.ends_with("ly");
        let mut governors = before.iter().copied().skip_while(is_adverb);
        let governor = governors.next();
        Self {
            word: tokens[index].word(),
            previous: before.first().copied().unwrap_or_default(),
            governor: governor.unwrap_or_default(),
            starts_clause: governor.is_none_or(|word| is_in("conjunction", word)),
            inverted: governors.next().unwrap_or_default(),
            next: after.first().copied().unwrap_or_default(),
            nearby: [before, after].concat(),
        }
    }

    fn is_beside(&self, cue: &str) -> bool {
        let is_next = |word| self.next == word || self.next.strip_suffix('s') == Some(word);
        cue.strip_prefix('<') == Some(self.previous) || cue.strip_prefix('>').is_some_and(is_next)
    }

    fn is_before_object(&self) -> bool {
        is_in_any(&["determiner", "possessive", "object"], self.next) || matches!(self.next, "this" | "these" | "those")
    }

    /// The parts of speech that the word before calls for.
    fn sure_roles(&self) -> &'static [&'static str] {
        let governor_is = |classes: &[&str]| is_in_any(classes, self.governor);
        let has_s = self.word.ends_with('s') && !self.word.ends_with("ss");
        let is_pronoun = governor_is(&["subject", "singular-subject"]);
        let inverted_is = |class| is_pronoun && is_in(class, self.inverted);
        let is_predicate = self.governor == "it" || is_in("degree", self.previous);
        let calls_for_verb = is_pronoun
            || governor_is(&["modal"])
            || self.previous == "please"
            || self.governor == "to" && !has_s
            || governor_is(&["relative"]) && (has_s || self.governor == "who");
        if inverted_is("be") || governor_is(&["be"]) {
            &[ADJECTIVE, PAST, NOUN]
        } else if inverted_is("have") || governor_is(&["have"]) {
            &[PAST]
        } else if is_predicate && !has_s && !self.is_before_object() && !inverted_is("modal") {
            &[ADJECTIVE, PAST]
        } else if governor_is(&["singular-subject"]) && !has_s && !inverted_is("modal") {
            &[PAST, VERB]
        } else if is_pronoun && !inverted_is("modal") {
            &[VERB, PAST]
        } else if calls_for_verb {
            &[VERB]
        } else {
            &[]
        }
    }

    /// The parts of speech that suit the place, where no cue says otherwise.
    fn likely_roles(&self) -> &'static [&'static str] {
        let opens_noun_phrase = ["determiner", "demonstrative", "possessive", "preposition", "particle"];
        let is_before_noun = !self.next.is_empty() && !is_function_word(self.next);
        if is_in_any(&opens_noun_phrase, self.governor) || self.governor.ends_with("'s") {
            if is_before_noun { &[ADJECTIVE, NOUN] } else { &[NOUN, ADJECTIVE] }
        } else if is_in_any(&["be", "have", "modal"], self.next) || self.next == "of" {
            &[NOUN]
        } else if self.is_before_object() && self.starts_clause {
            &[VERB]
        } else if is_in_any(&opens_noun_phrase[..3], self.inverted)
            && !self.is_before_object()
            && !self.word.ends_with('s')
        {
            &[NOUN]
        } else if self.is_before_object() {
            &[VERB]
        } else {
            &[]
        }
    }
}
