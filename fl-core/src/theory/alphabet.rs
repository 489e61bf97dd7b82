//! The numbered names that a machine's letters, stack symbols or tape symbols are.

use rustc_hash::FxHashMap;

/// Distinct names, numbered in the order in which they were added. It derefs to the list of them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Alphabet {
    names: Vec<String>,
    numbers: FxHashMap<String, usize>,
}

impl Alphabet {
    /// The number of `name`, which is added if it is new.
    pub(super) fn add(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    /// The number of `name`, if it is there.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }
}

impl std::ops::Deref for Alphabet {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.names
    }
}
