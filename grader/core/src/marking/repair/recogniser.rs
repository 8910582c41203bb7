//! A recogniser for short strings and any grammar, quick enough to run on every candidate.
//!
//! It finds what Earley's would, with sets of positions as bits and no forest.

use super::bits::{Bits, has, members};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    Terminal(usize),
    Nonterminal(usize),
}

#[derive(Clone)]
pub(super) struct Rule {
    pub(super) left: usize,
    pub(super) right: Vec<Item>,
}

/// What each nonterminal derives, from the positions at which it may be wanted.
pub(super) struct Chart<'a> {
    string: &'a [usize],
    /// For each nonterminal, the positions at which it is wanted.
    wanted: Vec<Bits>,
    /// For each nonterminal and position, where its phrases from there end.
    ends: Vec<Bits>,
    is_growing: bool,
}

impl<'a> Chart<'a> {
    /// Nonterminal 0 is the start symbol. The string has at most 63 symbols.
    pub(super) fn new<'r>(
        rules: impl Iterator<Item = &'r Rule> + Clone,
        nonterminals: usize,
        string: &'a [usize],
        steps: &mut usize,
    ) -> Self {
        let (wanted, ends) = (vec![0; nonterminals], vec![0; nonterminals * (string.len() + 1)]);
        let mut chart = Self { string, wanted, ends, is_growing: true };
        chart.wanted[0] = 1;
        while std::mem::take(&mut chart.is_growing) {
            for rule in rules.clone() {
                for start in members(chart.wanted[rule.left]) {
                    *steps += 1 + rule.right.len();
                    let ends = rule.right.iter().fold(1 << start, |at, &item| chart.pass(at, item));
                    let known = &mut chart.ends[rule.left * (string.len() + 1) + start];
                    chart.is_growing |= ends & !*known != 0;
                    *known |= ends;
                }
            }
        }
        chart
    }

    pub(super) fn accepts(&self) -> bool {
        has(self.ends[0], self.string.len())
    }

    pub(super) fn wanted(&self, nonterminal: usize) -> Bits {
        self.wanted[nonterminal]
    }

    /// For each place in a right side, its end too, the positions at which a parse gets there.
    pub(super) fn reached(&mut self, rule: &Rule) -> Vec<Bits> {
        let mut reached = vec![self.wanted[rule.left]];
        for (place, &item) in rule.right.iter().enumerate() {
            reached.push(self.pass(reached[place], item));
        }
        reached
    }

    /// Those of the positions at which the terminal comes next.
    pub(super) fn before(&self, positions: Bits, terminal: usize) -> Bits {
        let found = members(positions).filter(|&at| self.string.get(at) == Some(&terminal));
        found.fold(0, |all, at| all | 1 << at)
    }

    fn pass(&mut self, positions: Bits, item: Item) -> Bits {
        match item {
            Item::Terminal(terminal) => self.before(positions, terminal) << 1,
            Item::Nonterminal(inner) => {
                self.is_growing |= positions & !self.wanted[inner] != 0;
                self.wanted[inner] |= positions;
                let row = inner * (self.string.len() + 1);
                members(positions).fold(0, |all, at| all | self.ends[row + at])
            }
        }
    }
}
