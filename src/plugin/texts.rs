//! What the user writes, and what the compiler made of it.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use crate::compile::{DEFAULT_MODEL, Recordings};
use crate::diagnostic::Diagnostic;
use crate::program::Program;
use crate::{rules, script};

const GREETING: &str = "Hello. Type some words, and I will say them.";

/// One of the texts that are saved with a project.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Script,
    /// The name of a model.
    Model,
    /// Rules applied after the model's own.
    Rules,
    Pronunciations,
}

impl Field {
    pub const ALL: [Self; 4] = [Self::Script, Self::Model, Self::Rules, Self::Pronunciations];

    /// Its name in a saved state.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Script => "script",
            Self::Model => "model",
            Self::Rules => "rules",
            Self::Pronunciations => "pronunciations",
        }
    }

    /// How much of it is compiled. The rest is still kept and saved.
    pub const fn limit_bytes(self) -> usize {
        match self {
            Self::Script | Self::Model => script::MAX_LINE_BYTES,
            Self::Rules | Self::Pronunciations => rules::limits::FILE_BYTES,
        }
    }

    /// The length of the whole lines that lie within the limit.
    pub fn readable_bytes(self, text: &str) -> usize {
        if text.len() <= self.limit_bytes() {
            return text.len();
        }
        text.as_bytes()[..=self.limit_bytes()].iter().rposition(|&byte| byte == b'\n').unwrap_or(0)
    }
}

/// One value for each [`Field`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PerField<T>([T; Field::ALL.len()]);

impl<T> Index<Field> for PerField<T> {
    type Output = T;

    fn index(&self, field: Field) -> &T {
        &self.0[field as usize]
    }
}

impl<T> IndexMut<Field> for PerField<T> {
    fn index_mut(&mut self, field: Field) -> &mut T {
        &mut self.0[field as usize]
    }
}

pub type Texts = PerField<Arc<str>>;

impl Texts {
    pub fn of_new_instance() -> Self {
        let mut texts = Self::default();
        texts[Field::Script] = GREETING.into();
        texts[Field::Model] = DEFAULT_MODEL.into();
        texts
    }
}

/// A program with its faults. All spans point into these texts, which the user may have changed since.
#[derive(Clone, Debug, Default)]
pub struct Compiled {
    pub texts: Texts,
    pub recordings: Recordings,
    pub program: Arc<Program>,
    pub diagnostics: PerField<Vec<Diagnostic>>,
}
