//! Short derivations that show a fact to be true.

use std::collections::VecDeque;
use std::ops::Range;

use super::{Fact, Inference, Rule, Sets};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

impl Sets {
    /// A derivation whose last form shows the fact, or nothing if the fact is false. Each form
    /// comes from the one before by one production, or by erasing nullable symbols.
    ///
    /// For FOLLOW it starts at the start symbol where it can. For a predict set it shows the
    /// terminal at the front of the right side, or else after the left side.
    ///
    /// ```
    /// use reference_engine::grammar::Grammar;
    /// use reference_engine::sets::{Fact, Sets};
    ///
    /// let grammar = Grammar::parse("S -> A b\nA -> ε")?;
    /// let b = grammar.terminals().next().unwrap();
    /// let forms = Sets::new(&grammar).witness(&grammar, Fact::First(grammar.start(), b));
    /// assert_eq!(forms.last(), Some(&vec![b.into()]));
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn witness(&self, grammar: &Grammar, fact: Fact) -> Vec<Vec<Symbol>> {
        let chain = self.reasons(grammar, fact);
        let Some(first) = chain.first() else {
            return Vec::new();
        };
        let mut forms = Forms::new(grammar, grammar.left(first.production));
        match (fact, first.rule) {
            (Fact::Follow(..), _) => return following(grammar, &chain),
            (Fact::Predict(..), Rule::Vanishes) => return following(grammar, &chain[1..]),
            (Fact::Nullable(_), _) => {
                forms.expand(0, first.production);
                forms.erase(0..grammar.right(first.production).len());
            }
            (Fact::First(..) | Fact::Predict(..), _) => forms.open(0, &chain),
            (Fact::Leading(..) | Fact::Trailing(..), _) => {
                let mut at = 0;
                for inference in &chain {
                    forms.expand(at, inference.production);
                    if let Rule::Edge { source } = inference.rule {
                        at += source;
                    }
                }
            }
        }
        forms.all
    }
}

/// `chain` passes FOLLOW down through `Ends`, from where the terminal enters.
fn following(grammar: &Grammar, chain: &[Inference]) -> Vec<Vec<Symbol>> {
    let is_inherited = |inference: &&Inference| matches!(inference.rule, Rule::Ends { .. });
    let (inherited, origin) = chain.split_at(chain.iter().take_while(is_inherited).count());
    let mut forms = Forms::new(grammar, grammar.start());
    let mut at = 0;
    if let Rule::FollowedBy { subject, source } = origin[0].rule {
        let owner = grammar.left(origin[0].production);
        match path_from_start(grammar, owner) {
            None => forms = Forms::new(grammar, owner),
            Some(path) => {
                for (production, position) in path {
                    forms.expand(at, production);
                    at += position;
                }
            }
        }
        forms.expand(at, origin[0].production);
        forms.erase(at + subject + 1..at + source);
        at += subject;
        forms.open(at + 1, &origin[1..]);
    }
    for inference in inherited.iter().rev() {
        if let Rule::Ends { subject } = inference.rule {
            forms.expand(at, inference.production);
            forms.erase(at + subject + 1..at + grammar.right(inference.production).len());
            at += subject;
        }
    }
    forms.all
}

/// The fewest productions, each with the position to go on from, that lead to `target`.
fn path_from_start(grammar: &Grammar, target: NonterminalId) -> Option<Vec<(ProductionId, usize)>> {
    let mut entered_by = vec![None; grammar.nonterminals().len()];
    let mut pending = VecDeque::from([grammar.start()]);
    while let Some(left) = pending.pop_front() {
        for &production in grammar.alternatives(left) {
            for (position, symbol) in grammar.right(production).iter().enumerate() {
                if let Some(inner) = symbol.nonterminal()
                    && entered_by[inner.index()].is_none()
                {
                    entered_by[inner.index()] = Some((production, position));
                    pending.push_back(inner);
                }
            }
        }
    }
    let mut path = Vec::new();
    let mut reached = target;
    while reached != grammar.start() {
        let step = entered_by[reached.index()]?;
        path.push(step);
        reached = grammar.left(step.0);
    }
    path.reverse();
    Some(path)
}

struct Forms<'a> {
    grammar: &'a Grammar,
    all: Vec<Vec<Symbol>>,
}

impl<'a> Forms<'a> {
    fn new(grammar: &'a Grammar, start: NonterminalId) -> Self {
        let all = vec![vec![start.into()]];
        Self { grammar, all }
    }

    fn replace(&mut self, range: Range<usize>, symbols: &[Symbol]) {
        let mut form = self.all[self.all.len() - 1].clone();
        form.splice(range, symbols.iter().copied());
        self.all.push(form);
    }

    fn expand(&mut self, at: usize, production: ProductionId) {
        self.replace(at..at + 1, self.grammar.right(production));
    }

    fn erase(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            self.replace(range, &[]);
        }
    }

    /// Follows a chain of FIRST inferences until its terminal stands at `at`.
    fn open(&mut self, at: usize, chain: &[Inference]) {
        for inference in chain {
            self.expand(at, inference.production);
            if let Rule::Edge { source } = inference.rule {
                self.erase(at..at + source);
            }
        }
    }
}
