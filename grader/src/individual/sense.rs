//! What an instructor would not put in a grammar.

use std::collections::BTreeSet;

use reference_engine::grammar::{Grammar, NonterminalId, Symbol};
use reference_engine::sets::Sets;

use super::sketch::{Sketch, Word};

const LONGEST_RIGHT_SIDE: usize = 4;
const MOST_ALTERNATIVES: usize = 4;
const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

/// How often each rule of good sense is broken. A variant may break those that its model does.
#[derive(Default, PartialEq)]
pub struct Oddities(Vec<usize>);

impl Oddities {
    pub fn of(sketch: &Sketch, grammar: &Grammar) -> Self {
        let sets = Sets::new(grammar);
        let (reachable, productive) = (grammar.reachable(), grammar.productive());
        let nonterminals = |is_odd: &dyn Fn(NonterminalId) -> bool| {
            grammar.nonterminals().filter(|&left| is_odd(left)).count()
        };
        let rights = |left| grammar.alternatives(left).iter().map(|&id| grammar.right(id));
        let rules = |is_odd: &dyn Fn(&[Word]) -> bool| {
            sketch.rules.iter().filter(|rule| is_odd(&rule.right)).count()
        };
        let is_comma = |word: &Word| word.name() == ",";
        let is_start = |left| left == grammar.start();
        let bodies: BTreeSet<BTreeSet<_>> =
            grammar.nonterminals().map(|left| rights(left).collect()).collect();
        let is_alone = |rest: &[Symbol], at: usize| {
            sets.all_nullable(&rest[..at]) && sets.all_nullable(&rest[at + 1..])
        };
        Self(vec![
            nonterminals(&|left| !reachable[left.index()]),
            nonterminals(&|left| !productive[left.index()]),
            nonterminals(&|left| recurs(grammar, left, &is_alone)),
            // A finite language has no inputs to choose from.
            usize::from(nonterminals(&|left| recurs(grammar, left, &|_, _| true)) == 0),
            // Another name for one symbol, or for none.
            nonterminals(&|left| {
                rights(left).len() == 1
                    && rights(left).all(|right| right.len() < 2)
                    && (!is_start(left) || grammar.is_augmented())
            }),
            nonterminals(&|left| rights(left).filter(|right| sets.all_nullable(right)).count() > 1),
            nonterminals(&|left| rights(left).len() > MOST_ALTERNATIVES),
            grammar.nonterminals().len() - bodies.len(),
            sketch.rules.len() - sketch.rules.iter().collect::<BTreeSet<_>>().len(),
            usize::from(sketch.terminals().len() < 2),
            sketch.undeclared(),
            rules(&|right| right.len() > LONGEST_RIGHT_SIDE),
            rules(&|right| right.len() > LONGEST_RIGHT_SIDE + 2),
            rules(&|right| {
                right.windows(3).any(|three| three.iter().all(|word| *word == three[0]))
            }),
            rules(&|right| {
                right
                    .windows(2)
                    .any(|two| two.iter().all(|word| word.is_operator() || is_comma(word)))
            }),
            rules(&|right| {
                right.first().is_some_and(is_comma) || right.last().is_some_and(is_comma)
            }),
            rules(&|right| matches!(right, [only] if only.name() == grammar.name(grammar.start()))),
            rules(&|right| matches!(right, [only] if only.is_operator())),
            rules(&|right| !is_balanced(right)),
        ])
    }

    pub fn is_within(&self, other: &Self) -> bool {
        let allowed = other.0.iter().chain(std::iter::repeat(&0));
        self.0.iter().zip(allowed).all(|(count, allowed)| count <= allowed)
    }
}

/// Whether a nonterminal leads back to itself through the places of right sides that count.
fn recurs(
    grammar: &Grammar,
    start: NonterminalId,
    counts: &dyn Fn(&[Symbol], usize) -> bool,
) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(left) = pending.pop() {
        for right in grammar.alternatives(left).iter().map(|&id| grammar.right(id)) {
            let places = (0..right.len()).filter(|&at| counts(right, at));
            pending.extend(
                places.filter_map(|at| right[at].nonterminal()).filter(|&next| seen.insert(next)),
            );
        }
    }
    seen.contains(&start)
}

/// Whether each bracket is closed, with more than an operator inside.
fn is_balanced(right: &[Word]) -> bool {
    let mut open = Vec::new();
    for (at, word) in right.iter().enumerate().filter(|(_, word)| matches!(word, Word::Terminal(_)))
    {
        if let Some([_, closing]) = BRACKETS.iter().find(|pair| pair[0] == word.name()) {
            open.push((*closing, at));
        } else if BRACKETS.iter().any(|pair| pair[1] == word.name())
            && open.pop().is_none_or(|(due, from)| {
                due != word.name() || right[from + 1..at].iter().all(Word::is_operator)
            })
        {
            return false;
        }
    }
    open.is_empty()
}
