//! The grammar that the melody needs: which words are accented, where phrases break, and how questions end.

use super::sounds::{self, Sounds, spelled_syllables};
use super::tables::{WEAK_FORMS, is_in, is_in_any};
use super::token::Token;
use crate::phoneme::{Boundary, Prominence};

/// The syllables that must lie on each side of a break before a conjunction, and before a preposition or verb.
const BESIDE_CLAUSE_BREAK: usize = 5;
const BESIDE_PHRASE_BREAK: usize = 7;

/// Marks the breaks in long clauses, and the questions that fall.
pub fn mark_boundaries(tokens: &mut [Token]) {
    tokens.split_inclusive_mut(Token::ends_clause).for_each(break_clause);
    for sentence in tokens.split_inclusive_mut(|token| token.after >= Boundary::Statement) {
        if is_open_question(sentence)
            && let Some(last) = sentence.last_mut()
        {
            last.after = Boundary::OpenQuestion;
        }
    }
}

/// A phrase is a run of words of grammar and then of content (Liberman and Church 1992), so breaks
/// fall where grammar follows content.
fn break_clause(clause: &mut [Token]) {
    let syllables = |token: &Token| spelled_syllables(token.word());
    let mut left = 0;
    let mut right: usize = clause.iter().map(syllables).sum();
    for index in 1..clause.len() {
        left += syllables(&clause[index - 1]);
        right -= syllables(&clause[index - 1]);
        let next = clause[index].word();
        let needed = match next {
            "of" => continue,
            _ if is_in_any(&["conjunction", "relative", "question", "subject"], next) => BESIDE_CLAUSE_BREAK,
            _ if is_in_any(&["preposition", "particle", "be", "have", "modal"], next) => BESIDE_PHRASE_BREAK,
            _ => continue,
        };
        let shares_span = clause[index - 1].span == clause[index].span;
        if left >= needed && right >= needed && !shares_span && !clause[index - 1].is_function_word() {
            clause[index - 1].after = Boundary::Phrase;
            left = 0;
        }
    }
}

/// The last clause that opens with "what" or with a verb decides: "When you go, will you call?" rises.
fn is_open_question(sentence: &[Token]) -> bool {
    let opens = |clause: &[Token]| {
        let is_lead_in = |word: &&str| is_in_any(&["conjunction", "preposition", "particle", "adverb"], word);
        let first = clause.iter().map(Token::word).find(|word| !is_lead_in(word))?;
        is_in_any(&["question", "be", "have", "modal"], first).then(|| is_in("question", first))
    };
    sentence.last().is_some_and(|last| last.after == Boundary::Question)
        && sentence.split_inclusive(Token::ends_clause).rev().find_map(opens) == Some(true)
}

fn ends_phrase(tokens: &[Token], index: usize) -> bool {
    tokens[index].ends_clause() || index + 1 == tokens.len()
}

pub fn prominence(tokens: &[Token], index: usize) -> Prominence {
    let (token, word) = (&tokens[index], tokens[index].word());
    let previous = tokens[..index].last().filter(|previous| !previous.ends_clause()).map(Token::word);
    let is_accented = if ends_phrase(tokens, index) {
        // "Come in" and "yes I can" end on an accent; "help me" and "what for" do not.
        previous.is_none() || !is_in_any(&["object", "preposition"], word)
    } else {
        previous.is_none() && is_in("question", word)
    };
    // After "the", "can" and "will" are nouns.
    let is_noun =
        previous.is_some_and(|previous| matches!(previous, "a" | "the" | "my" | "his" | "your" | "thy" | "of"));
    if token.is_emphatic {
        Prominence::Emphatic
    } else if is_accented || is_noun && is_in("modal", word) || !token.is_function_word() || is_in("accented", word) {
        Prominence::Content
    } else {
        Prominence::Function
    }
}

/// The reduced sounds of an unaccented word inside a phrase.
pub fn weak_form(tokens: &[Token], index: usize, is_before_vowel: bool) -> Option<Sounds> {
    let token = &tokens[index];
    let is_article = matches!(token.word(), "a" | "the");
    let is_reduced = !ends_phrase(tokens, index) && (token.extra_notes == 0 || is_article);
    let forms = WEAK_FORMS.get(token.word()).filter(|_| is_reduced)?;
    let (usual, before_vowel) = forms.split_once(" | ").unwrap_or((forms, forms));
    Some(sounds::parse(if is_before_vowel { before_vowel } else { usual }))
}
