//! A voice that was learned from recordings, as a preset. Its file is a rule file, and becomes the project's rules,
//! so that the project needs no file.

use super::Preset;
use crate::diagnostic::{Diagnostic, Span};
use crate::player::Settings;
use crate::rules::RuleSet;

pub const EXTENSION: &str = "rules";
/// A line of the comments at the top of its file starts with this.
pub const SIGNATURE: &str = "Learned by `locution learn --voice`";
/// If the first line starts with this, the rest of it is the voice's name.
pub const TITLE: &str = "The voice of ";

impl Preset {
    /// The plain voice at the speaker's key, with these rules.
    pub fn learned(rules: &str) -> Result<Self, Diagnostic> {
        let other_rules =
            || Diagnostic::error(Span::default(), "these rules are not a learned voice; open them on the Rules page");
        name(rules).ok_or_else(other_rules)?;
        let (rule_set, faults) = RuleSet::standalone(rules);
        if let Some(fault) = faults.into_iter().find(Diagnostic::is_error) {
            return Err(fault);
        }
        let own_key = rule_set.own_key().ok_or_else(other_rules)? as u8;
        Ok(Self { rules: Some(rules.into()), ..Self::of(&Settings { own_key, ..Settings::default() }, None) })
    }

    /// Those of a learned voice.
    pub fn rules(&self) -> Option<&str> {
        self.rules.as_deref()
    }

    /// Whether a learned voice should make way for it. One that was saved under such a voice names no model, and
    /// goes on top of it.
    pub fn replaces_learned(&self) -> bool {
        self.is_built_in || self.model.is_some()
    }
}

/// The name that rules give themselves, if they are a learned voice.
pub fn name(rules: &str) -> Option<&str> {
    let mut heading = rules.lines().map_while(|line| line.strip_prefix('#')).map(str::trim_start).peekable();
    let title = heading.peek()?.strip_prefix(TITLE);
    heading.any(|line| line.starts_with(SIGNATURE)).then(|| title.unwrap_or("Learned"))
}
