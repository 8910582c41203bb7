//! The Cocke-Younger-Kasami table, and the normal form that it needs.

use std::collections::BTreeMap;

use crate::LimitExceeded;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

const MOST_STEPS: usize = 5_000_000;

/// The first production that is neither `A -> B C` nor `A -> a`, or `None` for a grammar in Chomsky
/// normal form. A start symbol that stands on no right side may also have `S -> ε`.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::outside_chomsky_form};
///
/// let grammar = Grammar::parse("S -> S S | a | a S")?;
/// assert_eq!(outside_chomsky_form(&grammar), grammar.production(3));
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn outside_chomsky_form(grammar: &Grammar) -> Option<ProductionId> {
    let start = grammar.start();
    let start_recurs = grammar.productions().any(|id| grammar.right(id).contains(&start.into()));
    grammar.productions().find(|&production| match grammar.right(production) {
        [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)] => false,
        [] => grammar.left(production) != start || start_recurs,
        _ => true,
    })
}

/// Why a nonterminal is in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split {
    /// `A -> a` or `A -> B C`.
    pub production: ProductionId,
    /// The last token that the first symbol of the right side covers, from 0.
    pub middle: usize,
}

/// For each stretch of an input, the nonterminals that derive it.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::Cyk};
///
/// let grammar = Grammar::parse("S -> A S | b\nA -> a")?;
/// let input = ["a", "b"].map(|name| grammar.symbol(name).unwrap().terminal().unwrap());
/// let table = Cyk::new(&grammar, &input)?;
/// assert_eq!(table.split(0, 1, grammar.start()).unwrap().middle, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cyk {
    /// By first token, then by length less one.
    cells: Vec<Vec<BTreeMap<NonterminalId, Split>>>,
}

impl Cyk {
    /// Productions outside Chomsky normal form are not used. Fails if the input is too long.
    pub fn new(grammar: &Grammar, input: &[TerminalId]) -> Result<Self, LimitExceeded> {
        let splits = input.len().saturating_pow(3) / 6;
        if splits.saturating_mul(grammar.productions().len()) > MOST_STEPS {
            return Err(LimitExceeded::new(MOST_STEPS, "steps to fill the CYK table"));
        }
        let mut table = Self { cells: vec![Vec::new(); input.len()] };
        for extent in 0..input.len() {
            for (first, &token) in input[..input.len() - extent].iter().enumerate() {
                let last = first + extent;
                let mut cell = BTreeMap::new();
                for production in grammar.productions() {
                    let middle = match *grammar.right(production) {
                        [only] => (extent == 0 && only == token.into()).then_some(first),
                        [Symbol::Nonterminal(head), Symbol::Nonterminal(tail)] => (first..last)
                            .find(|&middle| {
                                table.split(first, middle, head).is_some()
                                    && table.split(middle + 1, last, tail).is_some()
                            }),
                        _ => None,
                    };
                    if let Some(middle) = middle {
                        let split = Split { production, middle };
                        cell.entry(grammar.left(production)).or_insert(split);
                    }
                }
                table.cells[first].push(cell);
            }
        }
        Ok(table)
    }

    /// The nonterminals that derive the tokens from `first` to `last`, both counted from 0.
    pub fn members(&self, first: usize, last: usize) -> impl Iterator<Item = NonterminalId> + '_ {
        self.cell(first, last).into_iter().flat_map(|cell| cell.keys().copied())
    }

    /// Why a nonterminal is in that cell, or `None` if it is not.
    pub fn split(&self, first: usize, last: usize, member: NonterminalId) -> Option<Split> {
        self.cell(first, last)?.get(&member).copied()
    }

    fn cell(&self, first: usize, last: usize) -> Option<&BTreeMap<NonterminalId, Split>> {
        self.cells.get(first)?.get(last.checked_sub(first)?)
    }
}
