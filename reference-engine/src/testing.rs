//! Seeded random grammars for the property tests.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::grammar::{Grammar, Symbol};

pub(crate) struct Random(ChaCha8Rng);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }
}

/// Up to four nonterminals and three terminals, with ε-rules, cycles and useless symbols.
pub(crate) fn random_grammar(seed: u64) -> Grammar {
    let mut random = Random::new(seed);
    let nonterminals = &["S", "A", "B", "C"][..1 + random.below(4)];
    let mut text = String::new();
    for left in nonterminals {
        for _ in 0..1 + random.below(3) {
            text += &format!("{left} ->");
            for _ in 0..random.below(4) {
                text += " ";
                text += match random.below(5) {
                    0 | 1 => nonterminals[random.below(nonterminals.len())],
                    _ => ["a", "b", "c"][random.below(3)],
                };
            }
            text += "\n";
        }
    }
    grammar(&text)
}

pub(crate) fn grammar(text: &str) -> Grammar {
    Grammar::parse(text).unwrap()
}

/// The symbols with these blank-separated names.
pub(crate) fn symbols(grammar: &Grammar, names: &str) -> Vec<Symbol> {
    let find = |name| grammar.symbol(name).unwrap();
    names.split_whitespace().map(find).collect()
}
