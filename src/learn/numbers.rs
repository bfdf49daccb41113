//! Numbers as spreadsheets write them: with a decimal point or comma, and perhaps in groups of thousands.

const TRUTHS: [(&str, f64); 4] = [("true", 1.0), ("yes", 1.0), ("false", 0.0), ("no", 0.0)];
/// A power of a larger number could overflow.
const LARGEST: f64 = 1e15;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("`{0}` is not a number")]
    NotANumber(String),
    #[error(
        "`{0}` could hold a decimal mark or a thousands mark; save the numbers without thousands marks, or with another number of decimals"
    )]
    Ambiguous(String),
    #[error("`{0}` has another decimal mark than the rest of the table")]
    OtherMark(String),
    #[error("`{0}` is larger than the limit of {LARGEST:e}")]
    TooLarge(String),
}

/// The decimal mark of a table.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    mark: char,
    /// Whether some cell can be read with this mark alone.
    is_certain: bool,
    /// Whether files with the table's separator nearly always have this mark.
    is_usual: bool,
}

pub fn is_number(cell: &str) -> bool {
    parse(cell, '.').or_else(|| parse(cell, ',')).is_some()
}

impl Decimal {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Self {
        let vote = |cell| i64::from(parse(cell, '.').is_some()) - i64::from(parse(cell, ',').is_some());
        let for_point: i64 = cells.filter(|cell| cell.contains(['.', ','])).map(vote).sum();
        let usual = if delimiter == b';' { ',' } else { '.' };
        let mark = match for_point {
            ..0 => ',',
            0 => usual,
            1.. => '.',
        };
        Self { mark, is_certain: for_point != 0, is_usual: mark == usual }
    }

    pub fn read(self, cell: &str) -> Result<f64, Error> {
        let shown = || cell.chars().take(40).collect();
        let other = if self.mark == '.' { ',' } else { '.' };
        match (parse(cell, self.mark), parse(cell, other)) {
            (Some(number), _) if number.abs() > LARGEST => Err(Error::TooLarge(shown())),
            (Some(number), Some(rival))
                if number != rival && !self.is_certain && (!self.is_usual || cell.contains(other)) =>
            {
                Err(Error::Ambiguous(shown()))
            }
            (Some(number), _) => Ok(number),
            (None, Some(_)) => Err(Error::OtherMark(shown())),
            (None, None) => Err(Error::NotANumber(shown())),
        }
    }
}

fn parse(cell: &str, mark: char) -> Option<f64> {
    // Nearly every cell is plain, and a table may have millions.
    if cell.chars().all(|character| matches!(character, '0'..='9' | '-') || character == '.' && mark == '.') {
        return cell.parse().ok().filter(|number: &f64| number.is_finite());
    }
    if let Some(&(_, truth)) = TRUTHS.iter().find(|(name, _)| name.eq_ignore_ascii_case(cell)) {
        return Some(truth);
    }
    // An apostrophe in front makes a spreadsheet keep a number as text, and accountants bracket negative ones.
    let cell = cell.trim_start_matches('\'').replace(['−', '–'], "-");
    if let Some(inside) = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        return parse_plain(inside, mark).map(|number| -number);
    }
    match cell.strip_suffix('%') {
        Some(percentage) => parse_plain(percentage.trim_end(), mark).map(|number| number / 100.0),
        None => parse_plain(&cell, mark),
    }
}

fn parse_plain(text: &str, mark: char) -> Option<f64> {
    let (whole, fraction) = text.split_once(mark).map_or((text, None), |(whole, fraction)| (whole, Some(fraction)));
    let groups: Vec<&str> = whole.split(['.', ',', ' ', '\'', '’']).collect();
    let first = groups[0].trim_start_matches(['-', '+']);
    let is_grouped =
        (1..=3).contains(&first.len()) && !first.starts_with('0') && groups[1..].iter().all(|it| it.len() == 3);
    let plain = groups.concat() + &fraction.map(|digits| format!(".{digits}")).unwrap_or_default();
    plain.parse().ok().filter(|number: &f64| number.is_finite() && (groups.len() == 1 || is_grouped))
}
