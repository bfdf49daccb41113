//! The symbols, the values, and what each symbol starts with before any rule.

use foldhash::{HashMap, HashMapExt};

use super::class::Symbols;
use super::rule::COURSE_SUFFIXES;
use super::{Origin, ValueId};
use crate::phoneme::{Features, Phoneme};

/// A phoneme or an allophone.
#[derive(Clone, Debug)]
pub(super) struct Symbol {
    /// In capitals.
    pub name: String,
    pub phoneme: Phoneme,
}

/// One number of one table row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub origin: Origin,
    pub symbols: Symbols,
    pub number: f32,
}

/// A value that every segment has: one column of the table.
#[derive(Clone, Debug)]
pub(super) struct Value {
    /// In lower case.
    pub name: String,
    /// The declared default, for every symbol.
    pub default: Cell,
    /// In order: later cells win.
    pub cells: Vec<Cell>,
    /// Whether it lies amid the other values of its course.
    pub has_course: bool,
    /// The allophones that have a cell of their own, which their phoneme's rows leave alone.
    own: Symbols,
}

#[derive(Clone, Debug)]
pub(super) struct Table {
    pub symbols: Vec<Symbol>,
    pub columns: Vec<Value>,
    /// For each lower-case name, its symbol, and all that the name matches.
    symbol_names: HashMap<String, (usize, Symbols)>,
    value_names: HashMap<String, ValueId>,
    /// Each symbol's values, as of the last [`Table::settle`].
    rows: Vec<Vec<f32>>,
}

impl Table {
    /// The phonemes, with no values.
    pub fn new() -> Self {
        let mut table = Self {
            symbols: Vec::new(),
            columns: Vec::new(),
            symbol_names: HashMap::new(),
            value_names: HashMap::new(),
            rows: Vec::new(),
        };
        for phoneme in Phoneme::ALL {
            table.add_symbol(if phoneme == Phoneme::Pause { "pause" } else { phoneme.arpabet() }, phoneme);
        }
        table
    }

    /// Adds a symbol with the values that its phoneme has so far, and gives its index.
    pub fn add_symbol(&mut self, name: &str, phoneme: Phoneme) -> usize {
        let symbol = self.symbols.len();
        self.symbols.push(Symbol { name: name.to_ascii_uppercase(), phoneme });
        self.symbol_names.insert(name.to_ascii_lowercase(), (symbol, Symbols::one(symbol)));
        if let Some((_, family)) = self.symbol_names.get_mut(&self.symbols[phoneme.index()].name.to_ascii_lowercase()) {
            family.adopt(symbol, phoneme.index());
        }
        for cell in self.columns.iter_mut().flat_map(|column| &mut column.cells) {
            cell.symbols.adopt(symbol, phoneme.index());
        }
        symbol
    }

    /// The symbol of a lower-case name, and all that the name matches: a phoneme's matches its allophones too.
    pub fn symbol(&self, name: &str) -> Option<(usize, Symbols)> {
        self.symbol_names.get(name).copied()
    }

    pub fn all_symbols(&self) -> Symbols {
        (0..self.symbols.len()).collect()
    }

    pub fn symbols_with(&self, features: Features) -> Symbols {
        (0..self.symbols.len()).filter(|&symbol| self.symbols[symbol].phoneme.is(features)).collect()
    }

    /// The value of a lower-case name.
    pub fn value_id(&self, name: &str) -> Option<ValueId> {
        self.value_names.get(name).copied()
    }

    /// Declares a value, or gives a declared one another default.
    pub fn declare(&mut self, name: &str, number: f32, origin: Origin) {
        let default = Cell { origin, symbols: Symbols::ALL, number };
        match self.value_id(name) {
            Some(value) => self.columns[value.0].default = default,
            None => {
                self.value_names.insert(name.to_owned(), ValueId(self.columns.len()));
                let (name, cells) = (name.to_owned(), Vec::new());
                self.columns.push(Value { name, default, cells, has_course: false, own: Symbols::NONE });
                self.mark_course();
            }
        }
    }

    /// Marks the middle of the course that the newest value ends, if it ends one.
    fn mark_course(&mut self) {
        let Some(course) = self.columns.last_chunk_mut::<{ COURSE_SUFFIXES.len() }>() else { return };
        let middle = course.len() / 2;
        let suffixes = course.iter().map(|value| value.name.strip_prefix(&course[middle].name));
        course[middle].has_course = suffixes.eq(COURSE_SUFFIXES.map(Some));
    }

    /// The allophones for which a row of `symbols` is their own: it names them, or leaves out their phoneme.
    pub fn owners(&self, symbols: Symbols, named: Symbols) -> Symbols {
        let is_own = |&symbol: &usize| named.has(symbol) || !symbols.has(self.symbols[symbol].phoneme.index());
        (Phoneme::ALL.len()..self.symbols.len()).filter(|&symbol| symbols.has(symbol)).filter(is_own).collect()
    }

    pub fn write(&mut self, value: ValueId, cell: Cell, owners: Symbols) {
        let column = &mut self.columns[value.0];
        column.cells.push(Cell { symbols: (cell.symbols - column.own) | owners, ..cell });
        column.own = column.own | owners;
    }

    /// Works out each symbol's values from the defaults and the cells.
    pub fn settle(&mut self) {
        let defaults: Vec<f32> = self.columns.iter().map(|column| column.default.number).collect();
        self.rows = vec![defaults; self.symbols.len()];
        let declared = self.all_symbols();
        for (value, column) in self.columns.iter().enumerate() {
            for cell in &column.cells {
                (cell.symbols & declared).iter().for_each(|symbol| self.rows[symbol][value] = cell.number);
            }
        }
    }

    pub fn row(&self, symbol: usize) -> &[f32] {
        &self.rows[symbol]
    }
}
