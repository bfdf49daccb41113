//! Abbreviations, initials and Roman numerals, written out. A capital letter in the result is said by its name.

use super::cursor::Cursor;
use super::numbers;
use super::tables::{ABBREVIATIONS, is_function_word, is_in};

/// The words for the abbreviation that comes next, given the word before it.
pub fn take(text: &mut Cursor, previous: &str) -> Option<String> {
    let patterns: [fn(&mut Cursor, &str) -> Option<String>; 4] = [listed, dotted_letters, roman_numeral, initial];
    patterns.iter().find_map(|pattern| text.attempt(|text| pattern(text, previous)))
}

/// Takes an abbreviation's full stop, unless it also ends the sentence.
pub fn skip_inner_stop(text: &mut Cursor) {
    text.attempt(|text| {
        text.expect(".")?;
        let next = text.next_word();
        let starts_sentence = next.starts_with(char::is_uppercase) && is_function_word(&next.to_ascii_lowercase());
        (!starts_sentence && text.after_spaces().peek().is_some()).then_some(())
    });
}

fn listed(text: &mut Cursor, previous: &str) -> Option<String> {
    let start = *text;
    let readings = [true, false].into_iter().find_map(|has_inner_mark| {
        text.attempt(|text| {
            text.letters();
            if has_inner_mark {
                (text.skip(".") || text.skip("/")).then(|| text.letters())?;
            }
            ABBREVIATIONS.get(start.rest()[..text.at - start.at].to_ascii_lowercase().as_str())
        })
    })?;
    let mut after = *text;
    let is_dotted = after.skip(".");
    if !is_dotted && (!text.is_at_word_end() || text.rest().starts_with(['-', '\'', '_'])) {
        return None;
    }
    let next = after.next_word();
    let is_content_next = !next.is_empty() && !is_function_word(&next.to_ascii_lowercase());
    let is_name_next = is_content_next && next.starts_with(char::is_uppercase);
    let may_follow_name = !previous.is_empty() && !is_function_word(previous);
    let follows_capital =
        start.before().trim_end().rsplit(' ').next().is_some_and(|it| !it.starts_with(char::is_lowercase));
    let is_number_next = after.after_spaces().is_at_digit();
    let holds = |condition: &str| match condition {
        "dotted" => is_dotted,
        "name" => {
            is_name_next || matches!(previous, "the" | "a") || is_content_next && !(may_follow_name && follows_capital)
        }
        "title" => {
            is_dotted
                && is_name_next
                && start.rest().starts_with(|it: char| it.is_uppercase() || it == 'v' || it == 'f')
        }
        "number" => is_dotted && is_number_next,
        "date" => {
            is_number_next
                || previous == "of" && is_dotted
                || start.before().trim_end().ends_with(|it: char| it.is_ascii_digit())
        }
        _ => true,
    };
    let (_, words) =
        readings.split(" | ").filter_map(|it| it.split_once(' ')).find(|(condition, _)| holds(condition))?;
    skip_inner_stop(text);
    Some(words.to_owned())
}

/// `U.S.A.`
fn dotted_letters(text: &mut Cursor, _previous: &str) -> Option<String> {
    let letter = |text: &mut Cursor| Some(text.letters().to_ascii_uppercase()).filter(|letters| letters.len() == 1);
    let mut letters = letter(text)?;
    while let Some(next) = text.attempt(|text| text.expect(".").and_then(|()| letter(text))) {
        letters += &next;
    }
    skip_inner_stop(text);
    (letters.len() > 1).then_some(letters)
}

/// The `J.` of `J. Smith`.
fn initial(text: &mut Cursor, _previous: &str) -> Option<String> {
    let letter = text.letters();
    let end = text.at;
    (letter.len() == 1 && letter != "I" && letter.starts_with(char::is_uppercase)).then(|| skip_inner_stop(text))?;
    (text.at > end).then(|| letter.to_owned())
}

/// `Henry VIII`, `Chapter IV`. One letter is a numeral only after such a word, and "I" only at a pause.
fn roman_numeral(text: &mut Cursor, previous: &str) -> Option<String> {
    let numeral = text.letters();
    let value = numbers::roman(numeral).filter(|_| text.is_at_word_end() && !text.rest().starts_with(['\'', '-']))?;
    let is_pronoun = numeral == "I" && !text.next_word().is_empty();
    match previous {
        _ if is_pronoun => None,
        _ if is_in("monarch", previous) => Some(format!("the {}", numbers::ordinal(value))),
        _ if is_in("before-numeral", previous) || numeral.len() > 1 && value % 10 != 0 => {
            Some(numbers::cardinal(value))
        }
        _ => None,
    }
}
