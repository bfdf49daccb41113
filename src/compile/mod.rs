//! From text to a program: `reading` gives utterances, and `model` runs the passes that make them phrases.

mod ahead;
pub mod marks;
mod model;
pub mod reading;
mod recordings;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use crate::diagnostic::Diagnostic;
use crate::english::Pronunciations;
use crate::phoneme::Utterance;
use crate::program::{Line, Pace, Phrase, Program, Takes};
use crate::rules::{self, RuleSet};
use model::Model;
use reading::Reading;
pub use recordings::{Mismatch, Recorded, Recordings};

/// The model of a new compiler.
pub const DEFAULT_MODEL: &str = "natural";
/// The model of a user's rules, or of a saved project, that names none. They rely on its allophones, its values and
/// its sound, so it does not follow the default.
pub const BASE_MODEL: &str = "modern";
/// The most speech, at rate 1, that one program or one streamed line may hold.
pub const MAX_MINUTES: f64 = 60.0;
const MAX_MS: f64 = MAX_MINUTES * 60_000.0;
/// About this much of a script is read and then compiled together, which bounds the memory.
const BATCH_BYTES: usize = 32 << 10;

/// Phrases by their model's index and their text.
type Phrases = HashMap<(usize, String), Arc<Phrase>>;

/// A program, and the faults in the script that it came from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compiled {
    /// All that could be read.
    pub program: Program,
    /// In the order of the script's lines.
    pub diagnostics: Vec<Diagnostic>,
}

/// A name that is not one of the models'.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no model called `{0}`; choose from {choices}", choices = rules::model_names().collect::<Vec<_>>().join(", "))]
pub struct UnknownModel(String);

/// A model's name as it is listed, from that name in any letter case.
pub fn find_model(name: &str) -> Result<&'static str, UnknownModel> {
    rules::model_names()
        .find(|known| known.eq_ignore_ascii_case(name.trim()))
        .ok_or_else(|| UnknownModel(name.to_owned()))
}

/// Turns scripts into programs. It allocates, so it has no place on an audio thread.
pub struct Compiler {
    /// The index in `models` of the one that the caller named.
    named: Option<usize>,
    /// Each model with the user's rules on top, and their faults, built when first needed.
    models: Vec<(&'static str, OnceLock<Built>)>,
    user_rules: String,
    pronunciations: Pronunciations,
    recordings: Recordings,
    /// Those of the last script.
    reusable: Phrases,
}

struct Built {
    model: Model,
    faults: Vec<Diagnostic>,
}

impl Default for Compiler {
    fn default() -> Self {
        Self::new()
    }
}

impl Compiler {
    /// A compiler for the default model, with no rules or pronunciations of the user's.
    pub fn new() -> Self {
        Self {
            named: None,
            models: rules::model_names().map(|name| (name, OnceLock::new())).collect(),
            user_rules: String::new(),
            pronunciations: Pronunciations::default(),
            recordings: Recordings::default(),
            reusable: HashMap::new(),
        }
    }

    /// The names of the models, the default first.
    pub fn models() -> impl Iterator<Item = &'static str> {
        rules::model_names()
    }

    /// Chooses the model for lines that name none.
    pub fn set_model(&mut self, name: &str) -> Result<(), UnknownModel> {
        self.named = Some(self.model_index(name)?);
        Ok(())
    }

    /// Puts rules on top of every model. Returns their faults under the chosen one; faulty lines are left out.
    ///
    /// Until a model is chosen, rules go on top of `modern` rather than the default, so that they keep their meaning.
    pub fn set_rules(&mut self, text: &str) -> Vec<Diagnostic> {
        if text != self.user_rules {
            text.clone_into(&mut self.user_rules);
            self.models.iter_mut().for_each(|(_, built)| *built = OnceLock::new());
            self.reusable.clear();
        }
        self.built(self.chosen()).faults.clone()
    }

    /// Takes the user's own pronunciations, and returns their faults.
    pub fn set_pronunciations(&mut self, text: &str) -> Vec<Diagnostic> {
        let faults;
        (self.pronunciations, faults) = reading::read_pronunciations(text);
        faults
    }

    /// Takes the recordings that lines may name.
    pub(crate) fn set_recordings(&mut self, recordings: Recordings) {
        if recordings != self.recordings {
            self.recordings = recordings;
            self.reusable.clear();
        }
    }

    pub(crate) fn recordings(&self) -> &Recordings {
        &self.recordings
    }

    /// Compiles a whole script, on up to four threads. Lines that have not changed since the last one cost
    /// almost nothing.
    pub fn compile(&mut self, script: &str) -> Compiled {
        let (mut compiled, mut phrases, mut room_ms) = (Compiled::default(), Phrases::new(), MAX_MS);
        let mut known = std::mem::take(&mut self.reusable);
        'script: for batch in self.batches(script) {
            self.make_ahead(script, &batch, room_ms, &mut known);
            for (model, mut reading) in batch {
                compiled.diagnostics.append(&mut reading.diagnostics);
                if !reading.is_phrase() {
                    continue;
                }
                let key = (model, script[reading.source.range()].to_owned());
                let (source, mark) = (reading.source, reading.mark.take());
                let fits =
                    |phrase: &&Arc<Phrase>| phrase.utterance == reading.utterance && spoken_ms(phrase) <= room_ms;
                let found = known.get(&key).filter(fits).cloned();
                match found.map_or_else(|| self.phrase(model, reading, room_ms, Takes::All), Ok) {
                    Ok(phrase) => {
                        room_ms -= spoken_ms(&phrase);
                        known.insert(key.clone(), phrase.clone());
                        phrases.insert(key, phrase.clone());
                        compiled.program.lines.push(Line { phrase, source, mark });
                    }
                    Err(too_long) => {
                        compiled.diagnostics.push(too_long);
                        break 'script;
                    }
                }
            }
        }
        self.reusable = phrases;
        compiled
    }

    /// A script's lines, each with the index of its model.
    fn batches<'a>(&'a self, script: &'a str) -> impl Iterator<Item = Vec<(usize, Reading)>> + 'a {
        let mut readings = reading::read(script, &self.pronunciations).fuse();
        std::iter::from_fn(move || {
            let (mut batch, mut bytes) = (Vec::new(), 0);
            while bytes < BATCH_BYTES
                && let Some(mut reading) = readings.next()
            {
                self.recordings.check(&mut reading);
                // A recording ends its batch, so that none is aligned past the limit of speech.
                bytes += if reading.recording.is_some() { BATCH_BYTES } else { reading.source.range().len() };
                batch.push((self.model_for(&mut reading), reading));
            }
            (!batch.is_empty()).then_some(batch)
        })
    }

    /// Adds to `known` the phrases of a batch whose text it lacks.
    fn make_ahead(&self, script: &str, batch: &[(usize, Reading)], room_ms: f64, known: &mut Phrases) {
        let (mut seen, mut keys, mut jobs) = (HashSet::new(), Vec::new(), Vec::new());
        for (model, Reading { source, utterance, .. }) in batch.iter().filter(|(_, it)| it.recording.is_none()) {
            let text = &script[source.range()];
            let key = (*model, text.to_owned());
            if !utterance.words.is_empty() && !known.contains_key(&key) && seen.insert((model, text)) {
                keys.push(key);
                jobs.push((&self.built(*model).model, utterance));
            }
        }
        let made = keys.into_iter().zip(ahead::phrases(&jobs, room_ms));
        known.extend(made.filter_map(|(key, phrase)| Some((key, phrase?))));
    }

    /// Compiles one line at a time, so that a script of any length needs little memory.
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub(crate) fn lines<'a>(
        &'a self,
        script: &'a str,
        takes: Takes,
    ) -> impl Iterator<Item = (Option<Line>, Vec<Diagnostic>)> + 'a {
        self.lines_with_rules(script, takes).map(|(line, _, faults)| (line, faults))
    }

    /// Also gives the rules in force for each line.
    pub(crate) fn lines_with_rules<'a>(
        &'a self,
        script: &'a str,
        takes: Takes,
    ) -> impl Iterator<Item = (Option<Line>, &'a RuleSet, Vec<Diagnostic>)> + 'a {
        reading::read(script, &self.pronunciations).map(move |mut reading| {
            self.recordings.check(&mut reading);
            let model = self.model_for(&mut reading);
            let rules = &*self.built(model).model.rules;
            let (source, mark, mut faults) =
                (reading.source, reading.mark.take(), std::mem::take(&mut reading.diagnostics));
            if !reading.is_phrase() {
                return (None, rules, faults);
            }
            let phrase = self.phrase(model, reading, MAX_MS, takes).map_err(|too_long| faults.push(too_long));
            (phrase.ok().map(|phrase| Line { phrase, source, mark }), rules, faults)
        })
    }

    /// The built-in model in force for each of a script's phrases.
    pub(crate) fn models_of<'a>(&'a self, script: &'a str) -> impl Iterator<Item = Option<&'static str>> + 'a {
        let phrases = reading::read(script, &self.pronunciations).filter(Reading::is_phrase);
        phrases.map(|mut reading| self.built(self.model_for(&mut reading)).model.rules.model_name())
    }

    /// The rules in force under a model, or under the chosen one: its own, with the user's on top.
    pub(crate) fn rules(&self, model: Option<&str>) -> &RuleSet {
        &self.built(model.and_then(|name| self.model_index(name).ok()).unwrap_or(self.chosen())).model.rules
    }

    pub(crate) fn pronunciations(&self) -> &Pronunciations {
        &self.pronunciations
    }

    /// The phrase of an utterance that came from no script, under the chosen model, at rate 1.
    pub(crate) fn speak(&self, utterance: Utterance) -> Phrase {
        let model = &self.built(self.chosen()).model;
        model.phrase(model.time(utterance), Takes::ForRate(1.0))
    }

    fn phrase(&self, model: usize, reading: Reading, room_ms: f64, takes: Takes) -> Result<Arc<Phrase>, Diagnostic> {
        let phrase = if let Some(recording) = self.recordings.of(&reading) {
            recording.phrase(reading.utterance, takes, room_ms)
        } else {
            let model = &self.built(model).model;
            let timed = model.time(reading.utterance);
            (timed.duration_ms() <= room_ms).then(|| model.phrase(timed, takes))
        };
        phrase.map(Arc::new).ok_or_else(|| {
            let cause = format!("here the speech passes the limit of {MAX_MINUTES} minutes");
            Diagnostic::error(reading.source, cause).suggest("split the script")
        })
    }

    /// The index of the model for lines that name none.
    fn chosen(&self) -> usize {
        let unnamed = if self.user_rules.is_empty() { DEFAULT_MODEL } else { BASE_MODEL };
        self.named.unwrap_or_else(|| self.model_index(unnamed).expect("both models are built in"))
    }

    fn model_index(&self, name: &str) -> Result<usize, UnknownModel> {
        let name = find_model(name)?;
        Ok(self.models.iter().position(|&(known, _)| known == name).expect("every model has a place"))
    }

    /// The model that a line names, or else the chosen one.
    fn model_for(&self, reading: &mut Reading) -> usize {
        let Some((name, span)) = &reading.model else { return self.chosen() };
        let model = self.model_index(name).unwrap_or_else(|unknown| {
            reading.diagnostics.push(Diagnostic::error(*span, unknown.to_string()));
            self.chosen()
        });
        let is_unreported = |fault: &&Diagnostic| fault.is_error() && !self.built(self.chosen()).faults.contains(fault);
        if let Some(fault) = self.built(model).faults.iter().find(is_unreported) {
            let (line, _) = fault.span.line_and_column(&self.user_rules);
            let cause = format!("under this model, line {line} of your rules is left out: {}", fault.message);
            reading.diagnostics.push(Diagnostic::warning(*span, cause));
        }
        model
    }

    fn built(&self, model: usize) -> &Built {
        let (name, built) = &self.models[model];
        built.get_or_init(|| {
            let own = rules::model(name).expect("every listed model has rules");
            let (rules, faults) = if self.user_rules.is_empty() {
                (Cow::Borrowed(own), Vec::new())
            } else {
                let (rules, faults) = own.extended(&self.user_rules);
                (Cow::Owned(rules), faults)
            };
            let model = Model::new(rules).expect("the parser accepts only the methods of the models");
            Built { model, faults }
        })
    }
}

fn spoken_ms(phrase: &Phrase) -> f64 {
    f64::from(phrase.duration_ms(Pace::Spoken(1.0)))
}
