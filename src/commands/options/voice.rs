//! The compiler and the parameters that a command's options describe.

use super::{ModelChoice, Overrides};
use crate::commands::report::{Failure, Outcome};
use crate::commands::text::Text;
use crate::player::{Group, PARAMETERS};
use crate::program::{Program, Synthesizer};
use crate::{Compiler, Diagnostic, Settings, rules};

pub struct Voice {
    pub compiler: Compiler,
    /// The user's rules as the compiler has them, with each `--var` written in.
    pub rules: Text,
    pub overrides: Overrides,
    model: ModelChoice,
}

impl Voice {
    pub(super) fn new(model: ModelChoice, rules: Text, overrides: Overrides) -> Outcome<Self> {
        let mut voice = Self { compiler: Compiler::new(), rules, overrides, model };
        voice.prefer_model(voice.overrides.preset_model());
        let Self { compiler, rules: own, model, .. } = &mut voice;
        own.check(&compiler.set_rules(&own.text))?;
        for &(ref name, value) in &model.variables {
            let failure = |cause: String| Failure::new(format!("--var {name}={value}: {cause}"));
            find_variable(name, compiler)?.check(value).map_err(failure)?;
            own.text = rules::with_variable(&own.text, name, value);
            if let Some(fault) = compiler.set_rules(&own.text).into_iter().find(Diagnostic::is_error) {
                return Err(failure(fault.message));
            }
        }
        Ok(voice)
    }

    /// Turns to a preset's model, or with `None` to the default, unless the options call for another.
    pub fn prefer_model(&mut self, model: Option<&'static str>) {
        self.compiler.set_model(self.model.choose(model)).expect("only listed models are chosen");
    }

    /// The parameters for singing, on top of a command's own. The classic models sing steadily, as the methods that they
    /// stand for did, unless a preset or `--set` asks for a style.
    pub fn for_singing(&self, usual: Settings, model: Option<&str>, program: &Program) -> Settings {
        let Overrides { preset, assignments } = &self.overrides;
        let mut settings = self.overrides.applied(usual, model);
        let is_asked =
            |id| preset.as_ref().is_some_and(|it| it.names(id)) || assignments.iter().any(|(it, _)| it.id == id);
        if program.lines.iter().any(|line| line.phrase.synthesizer == Synthesizer::Classic) {
            let unasked =
                PARAMETERS.iter().filter(|it| (it.group == Group::Style || it.id == "lag") && !is_asked(it.id));
            unasked.for_each(|parameter| parameter.set(&mut settings, parameter.neutral));
        }
        settings
    }

    /// Gives the model whose preset values suit a whole script, for a singer, who has one set of parameters. If the
    /// lines' models differ there is none, and the preset's own is not used, since its other values would not suit it.
    pub fn settle_model_for(&mut self, script: &str) -> Option<&'static str> {
        let own = self.overrides.preset_model()?;
        if self.compiler.models_of(script).all(|model| model == Some(own)) {
            return Some(own);
        }
        self.prefer_model(None);
        None
    }
}

/// The variable may belong to any model, since a line can name its own.
fn find_variable<'a>(name: &str, compiler: &'a Compiler) -> Outcome<&'a rules::Variable> {
    let models = std::iter::once(None).chain(rules::model_names().map(Some));
    let mut variables = models.flat_map(|model| compiler.rules(model).variables());
    variables.find(|variable| variable.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        Failure::new(format!("there is no variable called `{name}`; `locution rules variables` lists them"))
    })
}
