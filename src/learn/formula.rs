//! Numerical rules: polynomials in features that are 1 where they hold and 0 elsewhere (ten Bosch 1991, section 5.1).

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::phoneme::{Features, Phoneme};

/// A feature, a set or a symbol, asked of the sound `offset` places after the focus.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Predicate {
    pub offset: i8,
    pub name: String,
    /// A bit for each phoneme for which it holds, if the phoneme alone decides that.
    pub phonemes: Option<u64>,
}

impl Predicate {
    pub fn new(name: &str, offset: i8) -> Self {
        let having = |feature| Phoneme::ALL.iter().filter(|it| it.is(feature)).map(|it| 1 << it.index()).sum();
        match Phoneme::from_arpabet(name) {
            Some(phoneme) => Self { offset, name: phoneme.to_string(), phonemes: Some(1 << phoneme.index()) },
            None => Self { offset, name: name.to_lowercase(), phonemes: Features::named(name).map(having) },
        }
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.offset == 0 { out.write_str(&self.name) } else { write!(out, "{}({})", self.name, self.offset) }
    }
}

/// Predicates that must all hold, or fail. It is the focus and context of a rule.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Condition(pub BTreeMap<Predicate, bool>);

impl Condition {
    pub fn of(product: &Product) -> Self {
        Self(product.iter().map(|predicate| (predicate.clone(), true)).collect())
    }

    /// `None` if no sounds could meet both.
    pub fn and(&self, predicate: &Predicate, holds: bool) -> Option<Self> {
        let mut both = self.clone();
        let agrees = both.0.insert(predicate.clone(), holds).is_none_or(|before| before == holds);
        let of_same_sound = both.0.iter().filter(|(other, _)| other.offset == predicate.offset);
        let allowed = of_same_sound.filter_map(|(it, &holds)| it.phonemes.map(|bits| if holds { bits } else { !bits }));
        (agrees && allowed.fold((1 << Phoneme::ALL.len()) - 1, |all, some| all & some) != 0).then_some(both)
    }

    pub fn meets(&self, other: &Self) -> bool {
        other.0.iter().try_fold(self.clone(), |both, (predicate, &holds)| both.and(predicate, holds)).is_some()
    }

    pub fn lies_within(&self, other: &Self) -> bool {
        other.0.iter().all(|(predicate, &holds)| self.and(predicate, !holds).is_none())
    }

    /// Without the demands that follow from the others.
    pub fn simplified(mut self) -> Self {
        for (predicate, holds) in self.0.clone() {
            self.0.remove(&predicate);
            if self.and(&predicate, !holds).is_some() {
                self.0.insert(predicate, holds);
            }
        }
        self
    }
}

/// No power is needed, since 0 and 1 are their own squares. The empty product is the constant.
pub type Product = BTreeSet<Predicate>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Product, f64>);

/// Adds up like terms, and leaves out those that are always 0.
impl FromIterator<(Product, f64)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Product, f64)>>(terms: I) -> Self {
        let mut sum: BTreeMap<Product, f64> = BTreeMap::new();
        for (product, coefficient) in terms {
            *sum.entry(product).or_default() += coefficient;
        }
        sum.retain(|product, it| it.abs() > 1e-9 && Condition::default().meets(&Condition::of(product)));
        Self(sum)
    }
}

impl Polynomial {
    pub fn of_constant(constant: f64) -> Self {
        Self::from_iter([(Product::new(), constant)])
    }

    /// 1 where the predicate holds, or else where it fails.
    pub fn of_predicate(predicate: Predicate, holds: bool) -> Self {
        let plain = Self::from_iter([(Product::from([predicate]), 1.0)]);
        if holds { plain } else { Self::of_constant(1.0).minus(&plain) }
    }

    pub fn constant(&self) -> f64 {
        self.0.get(&Product::new()).copied().unwrap_or(0.0)
    }

    /// All but the constant, by rising degree.
    pub fn terms(&self) -> Vec<(&Product, f64)> {
        let mut terms: Vec<_> = self.0.iter().filter(|(it, _)| !it.is_empty()).map(|(it, &size)| (it, size)).collect();
        terms.sort_by_key(|(product, _)| product.len());
        terms
    }

    pub fn at(&self, holds: impl Fn(&Predicate) -> bool) -> f64 {
        self.0.iter().filter(|(product, _)| product.iter().all(&holds)).map(|(_, coefficient)| coefficient).sum()
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.0.clone().into_iter().chain(other.0.clone()).collect()
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&Self::of_constant(-1.0)))
    }

    pub fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|ours| other.0.iter().map(move |theirs| (ours, theirs)));
        pairs.map(|(ours, theirs)| (ours.0 | theirs.0, ours.1 * theirs.1)).collect()
    }

    pub fn renamed(&self, rename: impl Fn(&Predicate) -> Predicate) -> Self {
        self.0.iter().map(|(product, &coefficient)| (product.iter().map(&rename).collect(), coefficient)).collect()
    }

    pub fn rounded(&self, decimals: usize) -> Self {
        self.0.iter().map(|(product, &coefficient)| (product.clone(), round(coefficient, decimals))).collect()
    }
}

pub fn round(number: f64, decimals: usize) -> f64 {
    let scale = 10f64.powi(decimals as i32);
    // Adding 0 turns -0 into 0.
    (number * scale).round() / scale + 0.0
}

/// What one value is, or gains, for the sounds of one focus: `[AA] f2 = 1210 + 95 alveolar(1)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    /// What stands in the brackets, such as `AH` and `!stressed`.
    pub focus: Vec<String>,
    pub value: String,
    /// Written `+=`.
    pub is_shift: bool,
    pub polynomial: Polynomial,
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, polynomial) = (if self.is_shift { "+=" } else { "=" }, self.polynomial.rounded(6));
        write!(out, "[{}] {} {sign} {}", self.focus.join(" "), self.value, polynomial.constant())?;
        for (product, coefficient) in polynomial.terms() {
            let factors: Vec<String> = product.iter().map(Predicate::to_string).collect();
            write!(out, " {} {} {}", if coefficient < 0.0 { '-' } else { '+' }, coefficient.abs(), factors.join("*"))?;
        }
        Ok(())
    }
}
