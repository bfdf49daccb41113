//! The settings at the start of a line, such as `@model=holmes @bar=17:4 @beats=0,1,1.5`.

use std::collections::BTreeSet;

use super::Phrase;
use super::lines::{Line, Lines, is_space};
use crate::bar_mark::{BarBeat, BarMark};
use crate::diagnostic::{Diagnostic, Span, nearest};

const NAMES: [&str; 5] = ["model", "bar", "beats", "sing", "recording"];
/// Has a line sung although it looks like a heading, chords or markup.
pub const SING_ALL: &str = "@sing=all";
/// Days of music, and still exact to a thousandth of a beat.
const MOST_BEATS: f64 = 1e6;

struct Setting<'a> {
    name: Line<'a>,
    value: Line<'a>,
}

impl Setting<'_> {
    fn span(&self) -> Span {
        Span::new(self.name.start - 1, self.value.span().end)
    }

    fn is(&self, name: &str) -> bool {
        self.name.text.eq_ignore_ascii_case(name)
    }
}

/// Reads the settings into the phrase, and gives the rest of the line.
pub(super) fn read<'a>(line: Line<'a>, phrase: &mut Phrase) -> Line<'a> {
    let (mut rest, mut beats) = (line.trimmed(), None);
    while let Some(setting) = take_setting(&mut rest) {
        let outcome = match setting.name.text.to_ascii_lowercase().as_str() {
            "model" => name(&setting, "model", "modern").map(|model| phrase.model = Some(model)),
            "recording" => name(&setting, "recording", "take").map(|name| phrase.recording = Some(name)),
            "bar" => bar(&setting).map(|start| phrase.mark = Some(BarMark { start, beats: Vec::new() })),
            "beats" => places(&setting).map(|places| beats = Some((places, setting.span()))),
            "sing" => sing(&setting).map(|()| phrase.is_literal = true),
            other => Err(unknown(other, setting.name)),
        };
        phrase.diagnostics.extend(outcome.err());
    }
    match (beats, &mut phrase.mark) {
        (Some((places, _)), Some(mark)) => mark.beats = places,
        (Some((_, span)), None) if phrase.diagnostics.is_empty() => {
            let fault = Diagnostic::error(span, "`@beats=` counts from a bar, and the line names none");
            phrase.diagnostics.push(fault.suggest("write `@bar=5 @beats=0,1,1.5`"));
        }
        _ => {}
    }
    rest
}

/// Where the last setting of a name lies in a line.
pub fn span_of(line: &str, name: &str) -> Option<Span> {
    let mut rest = Line { text: line, start: 0 }.trimmed();
    std::iter::from_fn(|| take_setting(&mut rest)).filter(|setting| setting.is(name)).last().map(|it| it.span())
}

/// The recordings that a script names anywhere, so that a line which is made a comment keeps its own.
pub fn recordings_named(script: &str) -> BTreeSet<String> {
    let starts = Lines::new(script).flat_map(|line| {
        let text = line.trimmed().text;
        text.match_indices('@').map(move |(start, _)| Line { text: &text[start..], start: 0 })
    });
    let settings = starts.filter_map(|mut rest| take_setting(&mut rest)).filter(|setting| setting.is("recording"));
    settings.map(|setting| setting.value.text.to_lowercase()).collect()
}

/// A phrase's text with another mark, or with none. Its other settings stay.
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub fn with_mark(text: &str, mark: Option<&BarMark>) -> String {
    let mut rest = Line { text, start: 0 }.trimmed();
    let mut written = text[..rest.start].to_owned();
    while let Some(setting) = take_setting(&mut rest) {
        if !setting.is("bar") && !setting.is("beats") {
            written += &format!("{} ", &text[setting.span().range()]);
        }
    }
    written.extend(mark.map(|mark| format!("{mark} ")));
    written + &text[rest.start..]
}

/// Removes `@name=value`. Without the `=`, as in "@home", it is English.
fn take_setting<'a>(line: &mut Line<'a>) -> Option<Setting<'a>> {
    let mut rest = *line;
    rest.skip('@').then_some(())?;
    let name = rest.take_while(|character| character.is_ascii_alphabetic());
    rest.take_while(is_space);
    rest.skip('=').then_some(())?;
    rest.take_while(is_space);
    let (whole, is_list) = (rest, name.text.eq_ignore_ascii_case("beats"));
    let is_value = |character| !is_space(character) && character != '@';
    // People type a space after each comma of a list.
    while rest.take_while(is_value).text.ends_with(',')
        && is_list
        && rest.trimmed().text.starts_with(|character: char| character.is_ascii_digit() || character == '.')
    {
        rest.take_while(is_space);
    }
    *line = rest.trimmed();
    Some(Setting { name, value: Line { text: &whole.text[..rest.start - whole.start], start: whole.start } })
}

fn name(setting: &Setting, kind: &str, example: &str) -> Result<(String, Span), Diagnostic> {
    if setting.value.text.is_empty() {
        let fault = Diagnostic::error(setting.span(), format!("`@{kind}=` names no {kind}"));
        return Err(fault.suggest(format!("write `@{kind}={example}`")));
    }
    Ok((setting.value.text.to_lowercase(), setting.value.span()))
}

fn sing(setting: &Setting) -> Result<(), Diagnostic> {
    let fault =
        || Diagnostic::error(setting.span(), "`@sing=` takes only `all`").suggest(format!("write `{SING_ALL}`"));
    setting.value.text.eq_ignore_ascii_case("all").then_some(()).ok_or_else(|| fault().replace_with(SING_ALL))
}

fn bar(setting: &Setting) -> Result<BarBeat, Diagnostic> {
    let fault = |cause, advice| Diagnostic::error(setting.span(), cause).suggest(advice);
    let (bar, beat) = setting.value.text.split_once(':').unwrap_or((setting.value.text, "1"));
    let bar = bar.parse::<u32>().ok().filter(|&bar| bar > 0);
    let bar = bar.ok_or_else(|| fault("a bar is a whole number from 1 up", "write `@bar=17`"))?;
    let beat = quarters(beat).filter(|&beat| beat >= 1.0);
    let beat = beat.ok_or_else(|| fault("a beat is a number of quarter notes from 1 up", "write `@bar=5:4.5`"))?;
    Ok(BarBeat { bar: bar.into(), beat })
}

fn places(setting: &Setting) -> Result<Vec<f64>, Diagnostic> {
    let (mut places, mut start) = (Vec::new(), setting.value.start);
    for text in setting.value.text.split(',') {
        let number = Line { text, start }.trimmed();
        let span = if number.text.is_empty() { setting.span() } else { number.span() };
        let fault = |cause| Diagnostic::error(span, cause).suggest("write `@beats=0,1,1.5`");
        let place =
            quarters(number.text).ok_or_else(|| fault("a place is a number of quarter notes from 0 to a million"))?;
        if places.last().is_some_and(|&last| place <= last) {
            return Err(fault("each place must be later than the one before"));
        }
        places.push(place);
        start += text.len() + 1;
    }
    Ok(places)
}

fn quarters(text: &str) -> Option<f64> {
    text.parse().ok().filter(|beats| (0.0..=MOST_BEATS).contains(beats))
}

fn unknown(lowercase: &str, name: Line) -> Diagnostic {
    let fault = Diagnostic::error(name.span(), format!("there is no setting `@{}`", name.text));
    match nearest(lowercase, NAMES.into_iter()) {
        Some(near) => fault.suggest(format!("did you mean `@{near}`?")).replace_with(near),
        None => fault.suggest("the settings are `@model=`, `@bar=`, `@beats=`, `@sing=` and `@recording=`"),
    }
}
