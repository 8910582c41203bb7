//! The counters of sections and lists.

use std::collections::BTreeMap;

use super::commands::{section_level, sections_below};
use super::tree::Nodes;

#[derive(Default)]
pub struct Counters<'a> {
    pub values: BTreeMap<String, usize>,
    /// The author's `\thesection` and its like.
    pub formats: BTreeMap<&'a str, Nodes<'a>>,
    /// The lists that are open.
    pub lists: Vec<List<'a>>,
}

#[derive(Clone, Copy)]
pub enum List<'a> {
    Bullets,
    /// With its level among the numbered lists, from 0.
    Numbered(usize, Label<'a>),
}

#[derive(Clone, Copy)]
pub enum Label<'a> {
    Usual,
    /// `label=(\alph*)`
    Format(Nodes<'a>),
    /// `[(a)]`
    Example(Nodes<'a>),
}

impl Counters<'_> {
    pub fn value(&self, counter: &str) -> usize {
        self.values.get(counter).copied().unwrap_or(0)
    }

    /// Adds one, and gives the new value.
    pub fn step(&mut self, counter: &str) -> usize {
        let value = self.value(counter).saturating_add(1);
        self.values.insert(counter.to_owned(), value);
        for below in section_level(counter).map(sections_below).unwrap_or_default() {
            self.values.remove(*below);
        }
        value
    }

    pub fn innermost_level(&self) -> Option<usize> {
        self.lists.iter().rev().find_map(|list| match list {
            List::Numbered(level, _) => Some(*level),
            List::Bullets => None,
        })
    }
}
