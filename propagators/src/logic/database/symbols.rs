//! Interned names and strings.

use std::sync::Arc;

use crate::logic::operator::control;
use crate::logic::term::NIL;
use crate::logic::word::Symbol;
use crate::math::hashing::HashMap;

pub(in crate::logic) struct Symbols {
    texts: Vec<Arc<str>>,
    indices: HashMap<Arc<str>, Symbol>,
    /// How many symbols the program itself may refer to. The rest came with queries.
    kept: usize,
}

impl Symbols {
    pub const RULE: Symbol = 1;
    pub const TRUE: Symbol = 2;

    pub fn new() -> Self {
        let mut symbols = Symbols { texts: Vec::new(), indices: HashMap::default(), kept: 0 };
        for text in [NIL, control::RULE, control::TRUE] {
            symbols.intern(&text.into());
        }
        symbols.keep_all();
        symbols
    }

    pub fn intern(&mut self, text: &Arc<str>) -> Symbol {
        *self.indices.entry(Arc::clone(text)).or_insert_with(|| {
            self.texts.push(Arc::clone(text));
            (self.texts.len() - 1) as Symbol
        })
    }

    /// The symbol of a text that is in a clause or an open query.
    pub fn of(&self, text: &str) -> Symbol {
        self.indices[text]
    }

    pub fn text(&self, symbol: Symbol) -> &Arc<str> {
        &self.texts[symbol as usize]
    }

    pub fn keep_all(&mut self) {
        self.kept = self.texts.len();
    }

    /// Drops what only queries have used. None may be open.
    pub fn forget_unkept(&mut self) {
        for text in self.texts.drain(self.kept..) {
            self.indices.remove(&text);
        }
    }
}
