//! Finds left recursion: direct, indirect, or hidden behind nullable symbols.

use std::collections::VecDeque;

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// A cycle by which a nonterminal derives a form that begins with itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LeftRecursion {
    /// Each production, with the position of the next one's left side. All before it is nullable.
    steps: Vec<(ProductionId, usize)>,
}

/// A shortest cycle through the first left-recursive nonterminal, or `None` if there is none.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::left_recursion};
///
/// let grammar = Grammar::parse("S -> N S a | b\nN -> ε")?;
/// let cycle = left_recursion(&grammar).unwrap();
/// assert!(cycle.is_hidden());
/// assert_eq!(cycle.forms(&grammar).len(), 3); // S, N S a, S a
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn left_recursion(grammar: &Grammar) -> Option<LeftRecursion> {
    let erasers = grammar.first_to_derive(|_| false);
    grammar.nonterminals().find_map(|nonterminal| cycle(grammar, &erasers, nonterminal))
}

fn cycle(
    grammar: &Grammar,
    erasers: &[Option<ProductionId>],
    target: NonterminalId,
) -> Option<LeftRecursion> {
    let mut entered_by = vec![None; erasers.len()];
    let mut pending = VecDeque::from([target]);
    while entered_by[target.index()].is_none() {
        for &production in grammar.alternatives(pending.pop_front()?) {
            let opening = grammar.right(production).iter().map_while(|symbol| symbol.nonterminal());
            for (position, inner) in opening.enumerate() {
                if entered_by[inner.index()].is_none() {
                    entered_by[inner.index()] = Some((production, position));
                    pending.push_back(inner);
                }
                if erasers[inner.index()].is_none() {
                    break;
                }
            }
        }
    }
    let before = |&(production, _): &(ProductionId, usize)| {
        let left = grammar.left(production);
        entered_by[left.index()].filter(|_| left != target)
    };
    let mut steps: Vec<_> = std::iter::successors(entered_by[target.index()], before).collect();
    steps.reverse();
    Some(LeftRecursion { steps })
}

impl LeftRecursion {
    /// The productions of the cycle: one if the recursion is direct. The left side of the first is
    /// the nonterminal that recurs.
    pub fn productions(&self) -> impl ExactSizeIterator<Item = ProductionId> + '_ {
        self.steps.iter().map(|&(production, _)| production)
    }

    /// Whether nullable symbols must vanish for the recursion to show.
    pub fn is_hidden(&self) -> bool {
        self.steps.iter().any(|&(_, position)| position > 0)
    }

    /// The derivation from the nonterminal to a form that begins with it. Each form comes from the
    /// one before by one production, or by erasing nullable symbols.
    pub fn forms(&self, grammar: &Grammar) -> Vec<Vec<Symbol>> {
        let mut form = vec![grammar.left(self.steps[0].0).into()];
        let mut forms = vec![form.clone()];
        for &(production, position) in &self.steps {
            form.splice(..1, grammar.right(production).iter().copied());
            forms.push(form.clone());
            if position > 0 {
                form.drain(..position);
                forms.push(form.clone());
            }
        }
        forms
    }
}
