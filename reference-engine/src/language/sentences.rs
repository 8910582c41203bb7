//! All sentences of a grammar, length by length.

use super::Yields;
use crate::grammar::{Grammar, Symbol, TerminalId};

/// A string of terminals as one number, a digit for each, so that sets of them are cheap.
pub(super) type Packed = u128;

/// The digits that strings are packed with: the terminals of one grammar.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alphabet<'a>(pub(super) &'a Grammar);

impl Alphabet<'_> {
    fn bits(self) -> usize {
        self.0.terminals().len().next_power_of_two().ilog2().max(1) as usize
    }

    /// The longest string that can be packed.
    pub(super) fn capacity(self) -> usize {
        (Packed::BITS as usize - 1) / self.bits()
    }

    pub(super) fn unpack(self, string: Packed, length: usize) -> Vec<TerminalId> {
        let digit = |place| (string >> (place * self.bits())) & ((1 << self.bits()) - 1);
        (0..length).rev().map(|place| TerminalId::new(digit(place) as usize)).collect()
    }
}

/// A symbol, or a prefix of a right side.
#[derive(Default)]
struct Part {
    /// What it derives, by length, each sorted.
    strings: Vec<Vec<Packed>>,
    /// For a prefix: the prefix before it, and its last symbol.
    halves: Option<(usize, usize)>,
    /// The parts that derive whatever this one does.
    heirs: Vec<usize>,
    /// The fewest terminals around it in a sentence, or `None` if it is in no sentence.
    around: Option<usize>,
}

/// Gives the sentences of length 0, 1, 2 and so on, and ends early if the steps run out.
/// Sentences with a terminal that the alphabet lacks are left out.
pub(super) struct Sentences {
    /// The nonterminals by index, then the terminals, the empty prefix and the other prefixes.
    parts: Vec<Part>,
    start: usize,
    bits: usize,
    length: usize,
    longest: usize,
    steps_left: usize,
}

impl Sentences {
    pub(super) fn new(grammar: &Grammar, alphabet: Alphabet, longest: usize, steps: usize) -> Self {
        let yields = Yields::new(grammar);
        let seeded = |strings| Part { strings, around: Some(0), ..Part::default() };
        let mut parts: Vec<_> = grammar.nonterminals().map(|_| Part::default()).collect();
        let first_terminal = parts.len();
        for terminal in grammar.terminals() {
            let digit = alphabet.0.symbol(grammar.name(terminal)).and_then(Symbol::terminal);
            let string = digit.map(|digit| digit.index() as Packed);
            parts.push(seeded(vec![Vec::new(), string.into_iter().collect()]));
        }
        let empty = parts.len();
        parts.push(seeded(vec![vec![0]]));
        for production in grammar.productions() {
            let Some(whole) = yields.length_with(grammar, production) else { continue };
            if whole > longest {
                continue;
            }
            let right = grammar.right(production);
            let (mut prefix, mut prefix_length) = (empty, 0);
            for &symbol in right {
                let last = match symbol {
                    Symbol::Nonterminal(inner) => inner.index(),
                    Symbol::Terminal(terminal) => first_terminal + terminal.index(),
                };
                let (longer, own) = (parts.len(), yields.length(&[symbol]).unwrap_or(0));
                for (half, other_length) in [(prefix, own), (last, prefix_length)] {
                    parts[half].heirs.extend((other_length == 0).then_some(longer));
                }
                prefix_length += own;
                let around = Some(whole - prefix_length);
                parts.push(Part { halves: Some((prefix, last)), around, ..Part::default() });
                prefix = longer;
            }
            let left = grammar.left(production).index();
            parts[prefix].heirs.push(left);
            parts[left].around = Some(whole - prefix_length);
        }
        let (start, bits) = (grammar.start().index(), alphabet.bits());
        Self { parts, start, bits, length: 0, longest, steps_left: steps }
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.unwrap_or(0);
        left.map(|_| ())
    }

    /// Whether strings of the present length could still fit into a sentence that is asked for.
    fn is_needed(&self, part: usize) -> bool {
        self.parts[part].around.is_some_and(|around| around + self.length <= self.longest)
    }

    /// The strings of a prefix in which neither half is empty.
    fn join(&mut self, part: usize) -> Option<()> {
        let Some((head, tail)) = self.parts[part].halves.filter(|_| self.is_needed(part)) else {
            return Some(());
        };
        let mut joined = Vec::new();
        for cut in 1..self.length {
            let rest = self.length - cut;
            let pairs = self.parts[head].strings[cut].len() * self.parts[tail].strings[rest].len();
            self.spend(pairs)?;
            for front in &self.parts[head].strings[cut] {
                let backs = self.parts[tail].strings[rest].iter();
                joined.extend(backs.map(|back| front << (rest * self.bits) | back));
            }
        }
        self.absorb(part, joined);
        Some(())
    }

    /// Says whether any string is new.
    fn absorb(&mut self, part: usize, more: Vec<Packed>) -> bool {
        let strings = &mut self.parts[part].strings[self.length];
        let before = strings.len();
        strings.extend(more);
        // The stable sort merges the sorted runs that these are made of.
        strings.sort();
        strings.dedup();
        strings.len() > before
    }
}

impl Iterator for Sentences {
    type Item = Vec<Packed>;

    fn next(&mut self) -> Option<Vec<Packed>> {
        let (length, count) = (self.length, self.parts.len());
        self.spend(if length > self.longest { usize::MAX } else { count })?;
        for part in 0..count {
            if self.parts[part].strings.len() == length {
                self.parts[part].strings.push(Vec::new());
            }
            self.join(part)?;
        }
        let mut pending: std::collections::BTreeSet<_> = (0..count).collect();
        while let Some(source) = pending.pop_last() {
            for heir in self.parts[source].heirs.clone() {
                let strings = &self.parts[source].strings[length];
                if !strings.is_empty() && self.is_needed(heir) {
                    let strings = strings.clone();
                    self.spend(strings.len())?;
                    pending.extend(self.absorb(heir, strings).then_some(heir));
                }
            }
        }
        self.length += 1;
        Some(self.parts[self.start].strings[length].clone())
    }
}
