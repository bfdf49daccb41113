//! The window's own reading of the texts, so that what it draws never waits for the plugin's compiler.

use std::sync::Arc;

use super::sheet::Sheet;
use crate::compile::{BASE_MODEL, Compiler};
use crate::english::Pronunciations;
use crate::plugin::Field;
use crate::rules::RuleSet;

#[derive(Default)]
pub struct Reader {
    /// Holds the model, the rules and the pronunciations. It compiles nothing.
    compiler: Compiler,
    sheet: Option<Arc<Sheet>>,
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
                self.sheet = None;
            }
        }
    }

    /// Takes the script, since the text box lays a changed one out before it hands it over.
    pub fn sheet(&mut self, script: &str) -> Arc<Sheet> {
        self.sheet.take_if(|sheet| *sheet.text != *script);
        self.sheet.get_or_insert_with(|| Arc::new(Sheet::read(script.into(), self.compiler.pronunciations()))).clone()
    }

    /// The user's rules on top of a model, or of the chosen one.
    pub fn rules(&self, model: Option<&str>) -> &RuleSet {
        self.compiler.rules(model)
    }

    pub fn pronunciations(&self) -> &Pronunciations {
        self.compiler.pronunciations()
    }
}
