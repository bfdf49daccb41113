//! The window's own reading of the texts, so that what it draws never waits for the plugin's compiler.

use std::sync::Arc;

use super::parsed_script::ParsedScript;
use crate::compile::{BASE_MODEL, Compiler};
use crate::english::Pronunciations;
use crate::plugin::Field;
use crate::rules::RuleSet;

#[derive(Default)]
pub struct Reader {
    /// Holds the model, the rules and the pronunciations. It compiles nothing.
    compiler: Compiler,
    parsed: Option<Arc<ParsedScript>>,
}

impl Reader {
    /// Faults are dropped, since the plugin's compiler reports the same.
    pub fn take_in(&mut self, field: Field, text: &str) {
        let text = &text[..field.readable_bytes(text)];
        match field {
            Field::Script => {}
            Field::Model => drop(self.compiler.set_model(text).or_else(|_| self.compiler.set_model(BASE_MODEL))),
            Field::Rules => drop(self.compiler.set_rules(text)),
            Field::Pronunciations => {
                self.compiler.set_pronunciations(text);
                self.parsed = None;
            }
        }
    }

    /// Takes the script, since the text box lays a changed one out before it hands it over.
    pub fn parsed(&mut self, script: &str) -> Arc<ParsedScript> {
        self.parsed.take_if(|parsed| *parsed.text != *script);
        self.parsed
            .get_or_insert_with(|| Arc::new(ParsedScript::read(script.into(), self.compiler.pronunciations())))
            .clone()
    }

    /// The user's rules on top of a model, or of the chosen one.
    pub fn rules(&self, model: Option<&str>) -> &RuleSet {
        self.compiler.rules(model)
    }

    pub fn pronunciations(&self) -> &Pronunciations {
        self.compiler.pronunciations()
    }
}
