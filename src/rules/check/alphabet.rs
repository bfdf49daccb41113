//! Which symbols can stand where in the phrases that a search makes up.

use crate::phoneme::{Features, Role};
use crate::rules::RuleSet;
use crate::rules::class::Symbols;
use crate::rules::pattern::Pattern;
use crate::rules::rule::Effect;

/// The symbols that each role may have.
#[derive(Clone, Copy)]
pub(super) struct Alphabet {
    nuclei: Symbols,
    margins: Symbols,
    pauses: Symbols,
}

impl Alphabet {
    /// All that these rules can meet. Only a rule can put a vowel beside a nucleus.
    pub fn of(rules: &RuleSet) -> Self {
        let (all, vowels) = (rules.table.all_symbols(), rules.table.symbols_with(Features::VOWEL));
        let mut margins = all - vowels;
        for rule in &rules.rules {
            let Effect::Replace(symbols) = &rule.effect else { continue };
            let is_for_nuclei = rule.pattern.focus.as_ref().is_some_and(|focus| (focus.symbols() & margins).is_empty());
            let made = symbols.iter().copied().filter(|&symbol| vowels.has(symbol));
            margins = margins | made.skip(usize::from(is_for_nuclei)).collect();
        }
        Self { nuclei: all, margins, pauses: rules.table.symbols_with(Features::SILENCE) }
    }

    pub fn within(self, symbols: Symbols) -> Self {
        Self { nuclei: self.nuclei & symbols, margins: self.margins & symbols, pauses: self.pauses & symbols }
    }

    /// A vowel in every nucleus and nowhere else, and silence only at punctuation.
    pub fn ordinary(self, rules: &RuleSet) -> Self {
        Self {
            nuclei: self.nuclei & rules.table.symbols_with(Features::VOWEL),
            margins: self.margins & rules.table.symbols_with(Features::CONSONANT),
            ..self
        }
    }

    pub fn is_silence(&self, symbol: usize) -> bool {
        self.pauses.has(symbol)
    }

    pub fn allows(&self, role: Role, symbol: usize) -> bool {
        match role {
            Role::Nucleus => self.nuclei.has(symbol),
            Role::Onset | Role::Coda => self.margins.has(symbol),
            Role::Pause => self.pauses.has(symbol),
        }
    }

    /// One symbol from each group that neither the roles nor `patterns` can tell apart.
    pub fn representatives<'a>(&self, patterns: impl Iterator<Item = &'a Pattern>) -> Vec<usize> {
        let terms = patterns.flat_map(Pattern::classes).flat_map(|class| class.terms()).map(|term| term.symbols);
        let mut groups = vec![self.nuclei | self.margins | self.pauses];
        for cut in [self.nuclei, self.margins, self.pauses].into_iter().chain(terms) {
            groups =
                groups.iter().flat_map(|&group| [group & cut, group - cut]).filter(|part| !part.is_empty()).collect();
        }
        groups.iter().filter_map(|group| group.iter().next()).collect::<Symbols>().iter().collect()
    }
}
