//! The compiler as the plugin uses it: within limits, redoing only what changed, with panics contained.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use super::texts::{Compiled, Field, PerField, Texts};
use crate::compile::{BASE_MODEL, Compiler, Recordings};
use crate::diagnostic::{Diagnostic, Span};
use crate::program::{Program, Takes};
use crate::rules::{self, RuleSet};

#[derive(Default)]
pub struct GuardedCompiler {
    /// Made inside the guard against panics, and thrown away after one.
    ready: Option<LoadedCompiler>,
}

/// A compiler, with the pronunciations that it was last given.
#[derive(Default)]
struct LoadedCompiler {
    compiler: Compiler,
    pronunciations: Arc<str>,
    pronunciation_faults: Vec<Diagnostic>,
}

impl GuardedCompiler {
    pub fn compile(&mut self, texts: Texts, recordings: Recordings) -> Compiled {
        let compiled = self.contained(|ready| ready.compile(&texts, recordings.clone()));
        compiled.unwrap_or_else(|| {
            let mut failed = Compiled { texts, recordings, ..Compiled::default() };
            let fault = Diagnostic::error(Span::default(), "a fault in Locution stopped the compiler");
            failed.diagnostics[Field::Script].push(fault.suggest("undo the last edit; the text is safe"));
            failed
        })
    }

    /// The first phrase of another text, in the model, rules and pronunciations last compiled.
    pub fn audition(&mut self, text: &str) -> Option<Arc<Program>> {
        let text = &text[..Field::Script.readable_bytes(text)];
        let line = self.contained(|ready| ready.compiler.lines(text, Takes::All).find_map(|(line, _)| line))??;
        Some(Arc::new(Program { lines: vec![line] }))
    }

    /// A panic that reached the host would abort it.
    fn contained<T>(&mut self, work: impl FnOnce(&mut LoadedCompiler) -> T) -> Option<T> {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            let mut ready = self.ready.take().unwrap_or_default();
            let result = work(&mut ready);
            self.ready = Some(ready);
            result
        }));
        outcome.ok()
    }
}

impl LoadedCompiler {
    fn compile(&mut self, texts: &Texts, recordings: Recordings) -> Compiled {
        let readable = |field: Field| &texts[field][..field.readable_bytes(&texts[field])];
        if self.pronunciations != texts[Field::Pronunciations] {
            self.pronunciations = texts[Field::Pronunciations].clone();
            self.pronunciation_faults = self.compiler.set_pronunciations(readable(Field::Pronunciations));
        }
        let mut diagnostics = PerField::default();
        diagnostics[Field::Pronunciations] = self.pronunciation_faults.clone();
        diagnostics[Field::Model] = self.set_model(readable(Field::Model));
        diagnostics[Field::Rules] = self.set_rules(readable(Field::Rules));
        self.compiler.set_recordings(recordings.clone());
        let script = self.compiler.compile(readable(Field::Script));
        diagnostics[Field::Script] = script.diagnostics;
        for field in Field::ALL {
            diagnostics[field].extend(past_the_limit(field, &texts[field]));
        }
        Compiled { texts: texts.clone(), recordings, program: Arc::new(script.program), diagnostics }
    }

    /// A new instance does not have the base model, for which rules that name no model were written.
    fn set_rules(&mut self, text: &str) -> Vec<Diagnostic> {
        let mut faults = self.compiler.set_rules(text);
        let fits = |model: &RuleSet| !model.extended(text).1.iter().any(Diagnostic::is_error);
        if faults.iter().any(Diagnostic::is_error) && rules::model(BASE_MODEL).is_some_and(fits) {
            for fault in faults.iter_mut().filter(|fault| fault.is_error()) {
                // The nearest name that this model has would be no mend.
                fault.replacement = None;
                fault.suggestion = Some(format!("choose the model `{BASE_MODEL}`, which these rules fit"));
            }
        }
        faults
    }

    /// A model that this release lacks gives way to the base model, so that the words still sound.
    fn set_model(&mut self, name: &str) -> Vec<Diagnostic> {
        let Err(unknown) = self.compiler.set_model(name) else { return Vec::new() };
        self.compiler.set_model(BASE_MODEL).expect("the base model is built in");
        let fault = Diagnostic::error(Span::new(0, name.len()), unknown.to_string());
        vec![fault.suggest(format!("`{BASE_MODEL}` speaks in its place")).replace_with(BASE_MODEL)]
    }
}

fn past_the_limit(field: Field, text: &str) -> Option<Diagnostic> {
    let start = field.readable_bytes(text);
    (start < text.len()).then(|| {
        let start = start + usize::from(text[start..].starts_with('\n'));
        let cause =
            format!("the text is longer than {} KiB, so it is not read from here on", field.limit_bytes() / 1024);
        Diagnostic::error(Span::new(start, text.len()), cause)
            .suggest("shorten it, or share it among several instances")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts_with(field: Field, text: &str) -> Texts {
        let mut texts = Texts::of_new_instance();
        texts[field] = text.into();
        texts
    }

    #[test]
    fn a_panic_is_contained_and_the_next_text_compiles() {
        let mut compiler = GuardedCompiler::default();
        assert!(compiler.contained(|_| panic!("a fault in the compiler")).is_none());
        assert_eq!(compiler.compile(Texts::of_new_instance(), Recordings::default()).program.len(), 1);
    }

    #[test]
    fn lines_past_the_limit_are_marked_and_the_earlier_ones_compile() {
        let script = format!("Hello.\n// {}\nGoodbye.", "é".repeat(1 << 20));
        let compiled = GuardedCompiler::default().compile(texts_with(Field::Script, &script), Recordings::default());
        let [fault] = &compiled.diagnostics[Field::Script][..] else { panic!("expected one fault") };
        assert_eq!(fault.span.line_and_column(&script), (2, 1));
        assert!(fault.message.contains("32 KiB"));
        assert_eq!(compiled.program.len(), 1);
    }

    #[test]
    fn an_unknown_model_is_reported_and_the_words_still_compile() {
        let compiled = GuardedCompiler::default().compile(texts_with(Field::Model, "future"), Recordings::default());
        assert!(compiled.diagnostics[Field::Model][0].message.contains("future"));
        assert_eq!(compiled.program.len(), 1);
    }

    #[test]
    fn a_fault_in_the_rules_stays_until_they_are_mended() {
        let mut compiler = GuardedCompiler::default();
        let mut texts = texts_with(Field::Rules, "AA -> nonsense");
        compiler.compile(texts.clone(), Recordings::default());
        texts[Field::Script] = "Other words.".into();
        assert!(!compiler.compile(texts.clone(), Recordings::default()).diagnostics[Field::Rules].is_empty());
        texts[Field::Rules] = "AA -> f1 := 650".into();
        assert_eq!(compiler.compile(texts, Recordings::default()).diagnostics[Field::Rules], []);
    }
}
