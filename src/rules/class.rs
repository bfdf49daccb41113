//! Classes of segments, and their algebra (ten Bosch 1991, appendix D).

use super::situation::Situation;
use super::tape::Letter;

/// A set of phonemes and allophones, by index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Symbols(u128);

const _: () = assert!(super::limits::SYMBOLS <= u128::BITS as usize);

impl Symbols {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u128::MAX);

    pub fn one(symbol: usize) -> Self {
        Self(1 << symbol)
    }

    pub fn has(self, symbol: usize) -> bool {
        self.0 >> symbol & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let lowest = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(lowest)
        })
    }

    /// Makes a new `allophone` a member exactly if its `phoneme` is.
    pub fn adopt(&mut self, allophone: usize, phoneme: usize) {
        *self = if self.has(phoneme) { *self | Self::one(allophone) } else { *self - Self::one(allophone) };
    }
}

impl FromIterator<usize> for Symbols {
    fn from_iter<I: IntoIterator<Item = usize>>(symbols: I) -> Self {
        symbols.into_iter().fold(Self::NONE, |all, symbol| all | Self::one(symbol))
    }
}

impl std::ops::BitOr for Symbols {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitAnd for Symbols {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl std::ops::Sub for Symbols {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// Some symbols, in the situations that have all of one set of features and none of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term {
    pub symbols: Symbols,
    pub required: Situation,
    pub forbidden: Situation,
}

impl Term {
    const ANY: Self = Self { symbols: Symbols::ALL, required: Situation::NONE, forbidden: Situation::NONE };

    pub fn allows(&self, situation: Situation) -> bool {
        situation.contains(self.required) && !situation.meets(self.forbidden)
    }

    fn and(self, other: Self) -> Self {
        Self {
            symbols: self.symbols & other.symbols,
            required: self.required | other.required,
            forbidden: self.forbidden | other.forbidden,
        }
    }

    fn is_empty(&self) -> bool {
        self.symbols.is_empty() || self.required.meets(self.forbidden)
    }

    fn asks_no_more_than(&self, other: &Self) -> bool {
        other.required.contains(self.required) && other.forbidden.contains(self.forbidden)
    }

    /// Terms that together match all that this one does not.
    fn complement(self) -> impl Iterator<Item = Self> {
        let lacking = self.required.each().map(|(_, forbidden)| Self { forbidden, ..Self::ANY });
        let having = self.forbidden.each().map(|(_, required)| Self { required, ..Self::ANY });
        std::iter::once(Self { symbols: Symbols::ALL - self.symbols, ..Self::ANY }).chain(lacking).chain(having)
    }
}

/// The work, or its result, would pass one of the [`super::limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TooIntricate;

/// The segments that match any of some terms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Class {
    terms: Vec<Term>,
}

impl Class {
    pub fn any() -> Self {
        Self::of_symbols(Symbols::ALL)
    }

    pub fn of_symbols(symbols: Symbols) -> Self {
        Self { terms: if symbols.is_empty() { Vec::new() } else { vec![Term { symbols, ..Term::ANY }] } }
    }

    pub fn of_situation(required: Situation) -> Self {
        Self { terms: vec![Term { required, ..Term::ANY }] }
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn matches(&self, letter: Letter) -> bool {
        self.terms.iter().any(|term| term.symbols.has(letter.symbol) && term.allows(letter.situation))
    }

    /// The symbols that match in some situation.
    pub fn symbols(&self) -> Symbols {
        self.terms.iter().fold(Symbols::NONE, |all, term| all | term.symbols)
    }

    /// The features of the situation that the class looks at.
    pub fn features(&self) -> Situation {
        self.terms.iter().fold(Situation::NONE, |all, term| all | term.required | term.forbidden)
    }

    /// Whether the features alone show that no segment is in both classes.
    pub fn plainly_avoids(&self, other: &Self) -> bool {
        self.terms.iter().all(|ours| other.terms.iter().all(|&theirs| ours.and(theirs).is_empty()))
    }

    /// Whether the features alone show that every segment of `other` is in this class.
    pub fn plainly_holds(&self, other: &Self) -> bool {
        let holds =
            |ours: &Term, theirs: &Term| (theirs.symbols - ours.symbols).is_empty() && ours.asks_no_more_than(theirs);
        other.terms.iter().all(|theirs| self.terms.iter().any(|ours| holds(ours, theirs)))
    }

    pub fn union(&self, other: &Self) -> Result<Self, TooIntricate> {
        Self::collect(self.terms.iter().chain(&other.terms).copied())
    }

    pub fn intersection(&self, other: &Self) -> Result<Self, TooIntricate> {
        Self::collect(self.terms.iter().flat_map(|ours| other.terms.iter().map(|&theirs| ours.and(theirs))))
    }

    pub fn difference(&self, other: &Self) -> Result<Self, TooIntricate> {
        other.terms.iter().try_fold(self.clone(), |rest, removed| {
            Self::collect(rest.terms.iter().flat_map(|ours| removed.complement().map(|theirs| ours.and(theirs))))
        })
    }

    /// See [`Symbols::adopt`].
    pub fn adopt(&mut self, allophone: usize, phoneme: usize) {
        self.terms.iter_mut().for_each(|term| term.symbols.adopt(allophone, phoneme));
    }

    /// The union of some terms, without what a broader term already covers.
    fn collect(terms: impl Iterator<Item = Term>) -> Result<Self, TooIntricate> {
        let mut kept: Vec<Term> = Vec::with_capacity(1);
        for mut term in terms {
            for broader in kept.iter() {
                if broader.asks_no_more_than(&term) {
                    term.symbols = term.symbols - broader.symbols;
                }
            }
            if term.is_empty() {
                continue;
            }
            match kept.iter_mut().find(|same| (same.required, same.forbidden) == (term.required, term.forbidden)) {
                Some(same) => same.symbols = same.symbols | term.symbols,
                None => kept.push(term),
            }
            if kept.len() > super::limits::CLASS_TERMS {
                return Err(TooIntricate);
            }
        }
        Ok(Self { terms: kept })
    }
}
