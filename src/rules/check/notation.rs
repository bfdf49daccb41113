//! Writes patterns back as the text of a rule file.

use crate::phoneme::{Boundary, Features};
use crate::rules::RuleSet;
use crate::rules::class::{Class, Symbols, Term};
use crate::rules::pattern::{Context, Count, Element, Pattern};

pub(super) struct Notation<'a> {
    rules: &'a RuleSet,
    /// What can stand in brackets, with the symbols that it matches: nothing, each feature, and its negation.
    features: Vec<(String, Symbols)>,
}

impl<'a> Notation<'a> {
    pub fn new(rules: &'a RuleSet) -> Self {
        let all = rules.table.all_symbols();
        let mut features = vec![(String::new(), all)];
        for name in Features::NAMES {
            let symbols = Features::named(name).map_or(Symbols::NONE, |feature| rules.table.symbols_with(feature));
            let is_shadowed = rules.classes.get(name) != Some(&Class::of_symbols(symbols));
            if !is_shadowed {
                features.extend([(name.to_owned(), symbols), (format!("!{name}"), all - symbols)]);
            }
        }
        Self { rules, features }
    }

    /// Whether no set hides a feature of the situation that the pattern needs.
    pub fn can_write(&self, pattern: &Pattern) -> bool {
        let mut needed = pattern.classes().flat_map(|class| class.features().each());
        needed.all(|(name, feature)| self.rules.classes.get(name) == Some(&Class::of_situation(feature)))
    }

    pub fn rule(&self, pattern: &Pattern, effect: &str) -> String {
        let focus = pattern.focus.as_ref().map_or("0".to_owned(), |focus| self.class(focus));
        let contexts: String = pattern.contexts.iter().map(|context| self.context(context)).collect();
        format!("{focus} -> {effect}{contexts}")
    }

    fn context(&self, context: &Context) -> String {
        let left: String = context.left.iter().rev().map(|element| self.element(element) + " ").collect();
        let right: String = context.right.iter().map(|element| format!(" {}", self.element(element))).collect();
        format!(" {} {left}_{right}", if context.negated { "unless" } else { "/" })
    }

    fn element(&self, element: &Element) -> String {
        match element {
            Element::Gap(gap) => {
                let mark = match gap.at_least {
                    Boundary::Syllable => ".",
                    Boundary::Word => "|",
                    _ => "||",
                };
                format!("{}{mark}", if gap.negated { "!" } else { "" })
            }
            Element::Sound(class, count) => {
                let suffix = match count {
                    Count::One => "",
                    Count::Optional => "?",
                    Count::Repeated => "*",
                };
                grouped(self.class(class)) + suffix
            }
        }
    }

    fn class(&self, class: &Class) -> String {
        let terms: Vec<String> = class.terms().iter().map(|term| self.term(term)).collect();
        match terms.as_slice() {
            [] => "{}".to_owned(),
            [only] => only.clone(),
            _ => terms.into_iter().map(grouped).collect::<Vec<_>>().join(" + "),
        }
    }

    /// The shortest of a list of symbols, and a feature less a list.
    fn term(&self, term: &Term) -> String {
        let symbols = term.symbols & self.rules.table.all_symbols();
        let required = term.required.each().map(|(name, _)| name.to_owned());
        let situation: Vec<String> =
            required.chain(term.forbidden.each().map(|(name, _)| format!("!{name}"))).collect();
        let situation = situation.join(" ");
        let listed =
            self.list(symbols) + &if situation.is_empty() { String::new() } else { format!(" & [{situation}]") };
        let broader = self.features.iter().filter(|(_, matched)| (symbols - *matched).is_empty());
        let by_feature = broader.map(|(name, matched)| {
            let bracket = format!("[{}]", format!("{name} {situation}").trim());
            if *matched == symbols {
                bracket
            } else {
                format!("{bracket} - {}", grouped(self.list(*matched - symbols)))
            }
        });
        std::iter::once(listed).chain(by_feature).min_by_key(String::len).unwrap_or_default()
    }

    /// An allophone goes with its phoneme, and so is named only where they part.
    fn list(&self, symbols: Symbols) -> String {
        let has_phoneme = |symbol: usize| symbols.has(self.rules.table.symbols[symbol].phoneme.index());
        let is_phoneme = |symbol: usize| self.rules.table.symbols[symbol].phoneme.index() == symbol;
        let named = self.names(symbols.iter().filter(|&symbol| is_phoneme(symbol) || !has_phoneme(symbol)).collect());
        let left_out: Symbols =
            (self.rules.table.all_symbols() - symbols).iter().filter(|&symbol| has_phoneme(symbol)).collect();
        if left_out.is_empty() { named } else { format!("{named} - {}", self.names(left_out)) }
    }

    fn names(&self, symbols: Symbols) -> String {
        match symbols.iter().map(|symbol| self.rules.symbol_name(symbol)).collect::<Vec<_>>().as_slice() {
            [only] => (*only).to_owned(),
            names => format!("{{{}}}", names.join(" ")),
        }
    }
}

/// In parentheses, if it has an operator.
fn grouped(class: String) -> String {
    if class.contains(['+', '-', '&']) { format!("({class})") } else { class }
}
