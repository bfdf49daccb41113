//! Everything that is written with digits, written out. A capital letter in the result is said by its name.

use super::abbreviations::skip_inner_stop;
use super::cursor::Cursor;
use super::dates;
use super::numbers::{self, cardinal, digit_by_digit, value_of};
use super::tables::{UNITS, is_function_word};

/// Takes one expression, given the word before it.
type Pattern = fn(&mut Cursor, &str) -> Option<String>;

/// From the most particular to the most general.
const PATTERNS: [Pattern; 12] = [
    money,
    code,
    dates::numeric_date,
    telephone,
    dates::time,
    ordinal,
    height,
    measure,
    dates::day_of_month,
    dates::year,
    version,
    plain,
];

/// The sign, then the singular and plural of the unit, and of its hundredth.
const CURRENCIES: [(&str, [&str; 2], [&str; 2]); 5] = [
    ("$", ["dollar", "dollars"], ["cent", "cents"]),
    ("£", ["pound", "pounds"], ["penny", "pence"]),
    ("€", ["euro", "euros"], ["cent", "cents"]),
    ("¥", ["yen", "yen"], ["sen", "sen"]),
    ("₹", ["rupee", "rupees"], ["paisa", "paise"]),
];
const MAGNITUDES: [(&str, &[&str]); 4] =
    [("thousand", &["k"]), ("million", &["m", "mn"]), ("billion", &["b", "bn"]), ("trillion", &["tn"])];
/// Other denominators are more likely dates or scores: 9/11.
const DENOMINATORS: [u64; 14] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 32, 64, 100];

/// The words for the number that comes next, with whatever belongs to it.
pub fn take(text: &mut Cursor, previous: &str) -> Option<String> {
    let is_word_start = text.before().is_empty() || text.before().ends_with([' ', '(', '=', '"']);
    let prefixes = [("-", "minus"), ("–", "minus"), ("#", "number"), ("~", "about")];
    text.attempt(|text| {
        let prefix = prefixes.into_iter().find(|(sign, _)| is_word_start && text.skip(sign));
        let words = PATTERNS.iter().find_map(|pattern| text.attempt(|text| pattern(text, previous)))?;
        let link = text.attempt(range_link).unwrap_or_default();
        Some(format!("{} {words} {link}", prefix.map_or("", |(_, word)| word)))
    })
}

/// The dash in `9am-5pm` or `$5-$10`.
fn range_link(text: &mut Cursor) -> Option<&'static str> {
    (text.skip("-") || text.skip("–")).then_some(())?;
    (text.is_at_digit() || CURRENCIES.iter().any(|(sign, ..)| text.rest().starts_with(sign))).then_some("to")
}

/// A number such as `12,000`, `3.14` or `.5`.
struct Amount<'a> {
    whole: String,
    decimals: Option<&'a str>,
}

impl<'a> Amount<'a> {
    fn take(text: &mut Cursor<'a>) -> Option<Self> {
        let follows_word = text.before().ends_with(|character: char| character.is_alphanumeric() || character == '.');
        let mut whole = text.digits().unwrap_or_default().to_owned();
        let is_grouped = (1..=3).contains(&whole.len());
        // Numbers often stand side by side, so a space joins only a group that is no number itself.
        let group = |text: &mut Cursor<'a>| {
            let is_spaced = text.skip(" ");
            (is_spaced || text.skip(",")).then_some(())?;
            text.digits().filter(|&digits| digits.len() == 3 && (!is_spaced || digits == "000"))
        };
        while is_grouped && let Some(digits) = text.attempt(group) {
            whole += digits;
        }
        let decimals = text.attempt(|text| text.expect(".").and_then(|()| text.digits()));
        (!whole.is_empty() || decimals.is_some() && !follows_word).then_some(Self { whole, decimals })
    }

    fn words(&self) -> String {
        let decimals = self.decimals.map(|digits| format!(" point {}", digit_by_digit(digits)));
        numbers::whole(&self.whole) + &decimals.unwrap_or_default()
    }

    fn is_one(&self) -> bool {
        self.whole == "1" && self.decimals.is_none()
    }
}

/// After "a", a quantity describes what follows, and is singular: "a $5 bill".
fn describes_next(text: Cursor, previous: &str) -> bool {
    matches!(previous, "a" | "an") && !text.next_word().is_empty()
}

fn money(text: &mut Cursor, previous: &str) -> Option<String> {
    let currency = |text: &mut Cursor| CURRENCIES.into_iter().find(|(sign, ..)| text.skip(sign));
    let leading = currency(text).inspect(|_| _ = text.skip(" "));
    let mut amount = Amount::take(text)?;
    amount.decimals = amount.decimals.or_else(|| text.attempt(cents_after_comma));
    let magnitude = text.attempt(|text| {
        let short = MAGNITUDES.into_iter().find(|(_, short)| short.iter().any(|short| text.skip_word(short)));
        text.spaces();
        short.or_else(|| MAGNITUDES.into_iter().find(|(long, _)| text.skip_word(long)))
    });
    let (_, unit, hundredth) = leading.or_else(|| {
        text.skip(" ");
        currency(text).filter(|_| !text.is_at_digit())
    })?;
    let is_singular = describes_next(*text, previous);
    let name = |names: [&'static str; 2], is_one: bool| names[usize::from(!is_one && !is_singular)];
    if let Some((magnitude, _)) = magnitude {
        return Some(format!("{} {magnitude} {}", amount.words(), name(unit, false)));
    }
    let Some(cents) = amount.decimals.filter(|digits| digits.len() <= 2) else {
        return Some(format!("{} {}", amount.words(), name(unit, amount.is_one())));
    };
    let cents = value_of(&format!("{cents:0<2}"))?;
    let large = format!("{} {}", numbers::whole(&amount.whole), name(unit, amount.whole == "1"));
    let small = format!("{} {}", cardinal(cents), name(hundredth, cents == 1));
    Some(match amount.whole.as_str() {
        "" => small,
        _ if cents == 0 => large,
        "0" => small,
        _ => format!("{large} and {small}"),
    })
}

/// The end of `€5,50`, but not of the list `$5,10,15`.
fn cents_after_comma<'a>(text: &mut Cursor<'a>) -> Option<&'a str> {
    text.expect(",")?;
    let cents = text.digits().filter(|digits| digits.len() == 2)?;
    let mut ahead = *text;
    (!(ahead.skip(",") && ahead.is_at_digit())).then_some(cents)
}

/// `call 911`, and the ZIP code in `Albany, NY 12207-1234`: digit by digit.
fn code(text: &mut Cursor, previous: &str) -> Option<String> {
    let follows_state = matches!(text.before().as_bytes(), [.., b',', b' ', b'A'..=b'Z', b'A'..=b'Z', b' ']);
    let digits = text.digits()?;
    if matches!(previous, "call" | "dial") && matches!(digits, "911" | "999" | "112") {
        return (!text.rest().starts_with('-')).then(|| digit_by_digit(digits));
    }
    (follows_state && digits.len() == 5).then_some(())?;
    let more = text.attempt(|text| text.expect("-").and_then(|()| text.digits()).filter(|more| more.len() == 4));
    Some(more.map_or_else(|| digit_by_digit(digits), |more| [digits, more].map(digit_by_digit).join(" , ")))
}

/// `555-0199`, `212.555.0199`, `(212) 555-0199`, `1-800-555-0199`: digit by digit, with a pause between groups.
fn telephone(text: &mut Cursor, _previous: &str) -> Option<String> {
    let mut groups = Vec::new();
    if text.skip("(") {
        groups.push(text.digits()?);
        text.expect(")")?;
        text.spaces();
    }
    groups.push(text.digits()?);
    let mark = if text.rest().starts_with('.') { "." } else { "-" };
    while groups.len() < 4
        && let Some(group) = text.attempt(|text| text.expect(mark).and_then(|()| text.digits()))
    {
        groups.push(group);
    }
    let lengths: Vec<usize> = groups.iter().map(|group| group.len()).collect();
    let is_range_or_decimal = groups.len() == 2 && (mark == "." || groups.iter().all(|group| group.ends_with('0')));
    let is_telephone = matches!(lengths[..], [3, 4] | [3, 2 | 3, 4] | [1, 3, 3, 4]) && !is_range_or_decimal;
    is_telephone.then(|| groups.into_iter().map(digit_by_digit).collect::<Vec<_>>().join(" , "))
}

fn ordinal(text: &mut Cursor, _previous: &str) -> Option<String> {
    let amount = Amount::take(text).filter(|amount| amount.decimals.is_none())?;
    ["st", "nd", "rd", "th"].into_iter().find(|ending| text.skip_word(ending))?;
    value_of(&amount.whole).map(numbers::ordinal)
}

/// `5'10"`.
fn height(text: &mut Cursor, _previous: &str) -> Option<String> {
    let feet = text.digits()?;
    text.expect("'")?;
    let inches = text.digits()?;
    text.skip("\"");
    Some(format!("{} foot {}", numbers::whole(feet), numbers::whole(inches)))
}

fn fraction(text: &mut Cursor) -> Option<(u64, u64)> {
    let numerator = value_of(text.digits()?)?;
    text.expect("/")?;
    let denominator = value_of(text.digits()?)?;
    (numerator < denominator && DENOMINATORS.contains(&denominator)).then_some((numerator, denominator))
}

/// An amount, a fraction or both, and whether what it counts is singular.
fn number(text: &mut Cursor) -> Option<(String, bool)> {
    if let Some((numerator, denominator)) = text.attempt(fraction) {
        return Some((format!("{} {}", cardinal(numerator), numbers::parts(numerator, denominator)), true));
    }
    let amount = Amount::take(text)?;
    let Some((numerator, denominator)) = text.attempt(|text| text.expect(" ").and_then(|()| fraction(text))) else {
        return Some((amount.words(), amount.is_one()));
    };
    let parts = numbers::parts(numerator, denominator);
    let count = match numerator {
        1 if parts.starts_with('e') => "an".to_owned(),
        1 => "a".to_owned(),
        _ => cardinal(numerator),
    };
    Some((format!("{} and {count} {parts}", amount.words()), false))
}

fn measure(text: &mut Cursor, previous: &str) -> Option<String> {
    let (words, is_one) = number(text)?;
    let is_hyphenated = text.skip("-");
    let is_apart = text.skip(" ") || is_hyphenated;
    let fits = |unit: &str| {
        let is_named = text.clone().skip_word(unit) && (unit.len() > 1 || text.rest().starts_with(unit));
        // `10in` is a length, and `10 in` need not be.
        is_named && !(is_apart && is_function_word(unit))
    };
    let (unit, names) = UNITS.iter().filter(|(unit, _)| fits(unit)).max_by_key(|(unit, _)| unit.len())?;
    text.take(unit.len());
    if unit.ends_with(char::is_alphabetic) {
        skip_inner_stop(text);
    }
    let (singular, plural) = names.split_once(" | ")?;
    let is_singular = is_one || is_hyphenated || describes_next(*text, previous);
    Some(format!("{words} {}", if is_singular { singular } else { plural }))
}

/// `1.2.3`.
fn version(text: &mut Cursor, _previous: &str) -> Option<String> {
    let mut parts = vec![numbers::whole(text.digits()?)];
    while let Some(digits) = text.attempt(|text| text.expect(".").and_then(|()| text.digits())) {
        parts.push(numbers::whole(digits));
    }
    (parts.len() > 2).then(|| parts.join(" point "))
}

/// Any other number, with the sign that links it to the next: `10-20`, `3:1`, `4 x 4`.
fn plain(text: &mut Cursor, _previous: &str) -> Option<String> {
    let is_in_chain = text.before().ends_with('-');
    let (words, _) = number(text)?;
    let links = [("-", "to"), ("–", "to"), (":", "to"), ("x", "by"), (" x ", "times"), ("^", "to the power of")];
    let link = links.into_iter().find_map(|(sign, word)| {
        let mut ahead = *text;
        ahead.expect(sign)?;
        ahead.digits()?;
        // A count, as in 1-2-3, is not a range.
        let is_count = sign == "-" && (is_in_chain || ahead.skip("-") && ahead.is_at_digit());
        text.take(sign.len());
        Some(if is_count { "" } else { word })
    });
    let link = link.or_else(|| text.skip_word("x").then_some("times"));
    Some(format!("{words} {}", link.unwrap_or_default()))
}
