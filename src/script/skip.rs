//! What a script holds but does not sing, and how to have it sung after all.

use super::lines::{Line, Lines, is_space};
use super::settings::SING_ALL;
use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Skip {
    /// Within one line.
    pub span: Span,
    pub kind: SkipKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SkipKind {
    Heading,
    Chords,
    Repeat,
    /// A note for the players, such as the key, or a footnote's number.
    Remark,
    /// A time stamp, or a subtitle's number.
    Timing,
    Markup,
    Link,
}

impl SkipKind {
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn name(self) -> &'static str {
        match self {
            Self::Heading => "heading",
            Self::Chords => "chords",
            Self::Repeat => "repeat",
            Self::Remark => "remark",
            Self::Timing => "timing",
            Self::Markup => "markup",
            Self::Link => "link",
        }
    }
}

/// All that a script skips, in order, but for its comments.
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub fn skipped(script: &str) -> Vec<Skip> {
    super::all_phrases(script, false).flat_map(|phrase| phrase.skipped).collect()
}

/// The script with `@sing=all` before the lines that start at these bytes, which are in order.
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub fn with_lines_sung(script: &str, starts: impl IntoIterator<Item = usize>) -> String {
    let (mut marked, mut done) = (String::new(), 0);
    for start in starts {
        let text_start = script.len() - script[start..].trim_start_matches(is_space).len();
        marked.extend([&script[done..text_start], SING_ALL, " "]);
        done = text_start;
    }
    marked + &script[done..]
}

/// The script with a skipped stretch sung. Its brackets go, since they would still hide it or make it phonemes.
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub fn with_skip_sung(script: &str, span: Span) -> String {
    let inside = script[span.range()].replace(['[', ']', '{', '}'], " ");
    let inside = inside.trim_start();
    let (before, after) = (&script[..span.start], &script[span.end..]);
    let gap = if before.ends_with(char::is_alphanumeric) { " " } else { "" };
    let inside = if after.starts_with(char::is_alphanumeric) { inside } else { inside.trim_end() };
    let bare = [before, gap, inside, after].concat();
    let place = span.start + gap.len();
    let is_still_skipped = skipped(&bare).iter().any(|skip| skip.span.range().contains(&place));
    let line = Lines::new(&bare).map(Line::span).find(|line| line.end >= place);
    with_lines_sung(&bare, line.map(|line| line.start).filter(|_| is_still_skipped))
}
