//! Reads Praat's TextGrids, long and short. As in Praat, only strings and free-standing numbers count.

use std::ops::Range;

/// Over all tiers. Three hours of speech have about 200 000.
const MAX_INTERVALS: usize = 500_000;
const MAX_TIERS: usize = 1000;

/// A tier of intervals. Tiers of points are left out.
#[derive(Clone, Debug, PartialEq)]
pub struct Tier {
    pub name: String,
    /// In order of time.
    pub intervals: Vec<Interval>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Interval {
    pub ms: Range<f64>,
    pub text: String,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("it is not a TextGrid in Praat's long or short text form")]
    OtherFormat,
    #[error("it is cut short: it ends where {0} should be")]
    CutShort(&'static str),
    #[error("line {0} should hold {1}")]
    Expected(usize, &'static str),
    #[error("the interval on line {0} goes back in time")]
    Backward(usize),
    #[error("it passes the limit of {0} {1}")]
    Limit(usize, &'static str),
}

pub fn parse(text: &str) -> Result<Vec<Tier>, Error> {
    let mut tokens = Tokens { rest: text, line: 1 };
    if !tokens.string("").is_ok_and(|kind| kind.starts_with("ooTextFile")) || tokens.string("") != Ok("TextGrid".into())
    {
        return Err(Error::OtherFormat);
    }
    tokens.times()?;
    let tier_count = tokens.number("the number of tiers")? as usize;
    if tier_count > MAX_TIERS {
        return Err(Error::Limit(MAX_TIERS, "tiers"));
    }
    let (mut tiers, mut room) = (Vec::new(), MAX_INTERVALS);
    for _ in 0..tier_count {
        let (class, name) = (tokens.string("the class of a tier")?, tokens.string("the name of a tier")?);
        tokens.times()?;
        let count = tokens.number("the number of intervals")? as usize;
        if class == "IntervalTier" {
            let intervals = tokens.intervals(count, room)?;
            room -= intervals.len();
            tiers.push(Tier { name, intervals });
        } else {
            for _ in 0..count {
                tokens.number("the time of a point")?;
                tokens.string("the text of a point")?;
            }
        }
    }
    Ok(tiers)
}

enum Token {
    Number(f64),
    String(String),
}

#[derive(Clone)]
struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl Tokens<'_> {
    /// Scripts often miscount the intervals, so the count only tells whether the end of the file is missing.
    fn intervals(&mut self, count: usize, room: usize) -> Result<Vec<Interval>, Error> {
        let mut intervals: Vec<Interval> = Vec::new();
        loop {
            match self.clone().next() {
                Some(Token::Number(_)) if intervals.len() == room => {
                    return Err(Error::Limit(MAX_INTERVALS, "intervals"));
                }
                Some(Token::Number(_)) => {}
                None if intervals.len() < count => return Err(Error::CutShort("another interval")),
                _ => return Ok(intervals),
            }
            let ms = self.times()?;
            if ms.end < ms.start || intervals.last().is_some_and(|last| ms.start < last.ms.start) {
                return Err(Error::Backward(self.line));
            }
            intervals.push(Interval { ms, text: self.string("the text of an interval")?.trim().to_owned() });
        }
    }

    fn times(&mut self) -> Result<Range<f64>, Error> {
        Ok(1000.0 * self.number("a time")?..1000.0 * self.number("a time")?)
    }

    fn number(&mut self, what: &'static str) -> Result<f64, Error> {
        match self.next().ok_or(Error::CutShort(what))? {
            Token::Number(number) => Ok(number),
            Token::String(_) => Err(Error::Expected(self.line, what)),
        }
    }

    fn string(&mut self, what: &'static str) -> Result<String, Error> {
        match self.next().ok_or(Error::CutShort(what))? {
            Token::String(string) => Ok(string),
            Token::Number(_) => Err(Error::Expected(self.line, what)),
        }
    }

    fn take(&mut self, bytes: usize) -> &str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        self.line += taken.matches('\n').count();
        taken
    }

    fn take_until(&mut self, is_end: impl Fn(char) -> bool) -> &str {
        self.take(self.rest.find(is_end).unwrap_or(self.rest.len()))
    }

    /// Praat doubles a quote inside a string. Some aligners do not, so a string ends only before a space.
    fn rest_of_string(&mut self) -> Option<String> {
        let mut string = String::new();
        loop {
            string += self.take_until(|character| character == '"');
            self.rest = self.rest.strip_prefix('"')?;
            if !self.rest.starts_with(|next: char| !next.is_whitespace()) {
                return Some(string);
            }
            string.push('"');
            let is_doubled = |after: &&str| !after.trim_start_matches(' ').starts_with('\n');
            self.rest = self.rest.strip_prefix('"').filter(is_doubled).unwrap_or(self.rest);
        }
    }

    fn next(&mut self) -> Option<Token> {
        let is_gap = |character: char| character.is_whitespace() || character == '=';
        loop {
            self.take_until(|character| !is_gap(character));
            match self.rest.chars().next()? {
                '"' => {
                    self.take(1);
                    return self.rest_of_string().map(Token::String);
                }
                '!' => _ = self.take_until(|character| character == '\n'),
                '[' => _ = self.take_until(|character| matches!(character, ']' | '\n')),
                _ => {
                    // A script that ran in another locale writes decimal commas.
                    let number = self.take_until(is_gap).replace(',', ".").parse();
                    if let Some(number) = number.ok().filter(|number: &f64| number.abs() < 1e12) {
                        return Some(Token::Number(number));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const LONG: &str = "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\nxmin = 0 \nxmax = 0.5 \n\
        tiers? <exists> \nsize = 2 \nitem []: \n  item [1]:\n class = \"TextTier\" \n name = \"tones\" \n xmin = 0 \n \
        xmax = 0.5 \n points: size = 1 \n points [1]:\n number = 0.2 \n mark = \"H*\" \n item [2]:\n \
        class = \"IntervalTier\" \n name = \"phones\" \n xmin = 0 \n xmax = 0.5 \n intervals: size = 2 \n \
        intervals [1]:\n xmin = 0 \n xmax = 0.25 \n text = \"\" \n intervals [ 2 ]:\n xmin=0.25 \n xmax = 5e-1 \n \
        text = \"a \"\"b\"\" 3\" ! 7 is a comment\n";
    const SHORT: &str = "File type = \"ooTextFile short\"\n\"TextGrid\"\n\n0\n0,5\n<exists>\n1\n\"IntervalTier\"\n\
        \"phones\"\n0\n0.5\n1\n0\n0.25\n\"\"\n0.25\n0.5\n\"a \"\"b\"\" 3\"";

    #[test]
    fn the_long_and_the_short_form_read_alike() {
        let intervals = vec![
            Interval { ms: 0.0..250.0, text: String::new() },
            Interval { ms: 250.0..500.0, text: "a \"b\" 3".into() },
        ];
        assert_eq!(parse(LONG), Ok(vec![Tier { name: "phones".into(), intervals }]));
        assert_eq!(parse(SHORT), parse(LONG));
    }

    #[test]
    fn faults_are_named() {
        assert_eq!(parse("hello"), Err(Error::OtherFormat));
        assert_eq!(parse(&LONG[..LONG.find("intervals [ 2").unwrap()]), Err(Error::CutShort("another interval")));
        assert_eq!(parse(&SHORT.replace("0.25\n0.5", "0.25\n0.1")), Err(Error::Backward(17)));
        assert_eq!(parse(&SHORT.replace("0.25\n0.5", "0.25")), Err(Error::Expected(17, "a time")));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]

        #[test]
        fn any_label_comes_back(label in "[a-zə\"=!\\[0-9]{0,8}") {
            let text = SHORT.replace("a \"\"b\"\" 3", &label.replace('"', "\"\""));
            prop_assert_eq!(&parse(&(text + "\n")).unwrap()[0].intervals[1].text, &label);
        }

        #[test]
        fn a_damaged_file_never_gives_intervals_that_run_backward(at in 0..LONG.len(), junk in "[-0-9\"\n e.!\\[é]{0,6}") {
            let tiers = parse(&format!("{}{junk}{}", &LONG[..at], &LONG[at + 1..])).unwrap_or_default();
            prop_assert!(tiers.iter().flat_map(|tier| &tier.intervals).all(|it| it.ms.start <= it.ms.end));
        }
    }
}
