//! One step of a derivation: whether it is true, and if not, what is the matter with it.

use reference_engine::grammar::{Grammar, ProductionId, Symbol};
use reference_engine::language::Order;

use crate::notation::{Notation, listed};

pub const ORDERS: [(&str, Order); 2] =
    [("leftmost", Order::Leftmost), ("rightmost", Order::Rightmost)];

pub fn order_name(order: Order) -> &'static str {
    ORDERS[usize::from(order == Order::Rightmost)].0
}

/// Two forms, of which `above` is the nearer to the start symbol.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub above: &'a [Symbol],
    pub below: &'a [Symbol],
}

impl Step<'_> {
    /// The production that makes the step, if it replaces the nonterminal that is due.
    pub fn production(self, grammar: &Grammar, order: Order) -> Option<ProductionId> {
        self.production_at(grammar, self.due(order)?)
    }

    /// The position of the nonterminal that the order replaces next.
    fn due(self, order: Order) -> Option<usize> {
        let is_open = |symbol: &Symbol| symbol.nonterminal().is_some();
        match order {
            Order::Leftmost => self.above.iter().position(is_open),
            Order::Rightmost => self.above.iter().rposition(is_open),
        }
    }

    /// What stands in the place of the symbol at `at`, if all else is unchanged.
    fn replacement(&self, at: usize) -> Option<&[Symbol]> {
        self.below.strip_prefix(&self.above[..at])?.strip_suffix(&self.above[at + 1..])
    }

    fn production_at(self, grammar: &Grammar, at: usize) -> Option<ProductionId> {
        let alternatives = grammar.alternatives(self.above[at].nonterminal()?);
        let right = self.replacement(at)?;
        alternatives.iter().copied().find(|&id| grammar.right(id) == right)
    }

    /// Why it is no step in this order, or `None` if it is one. It speaks of these two forms and
    /// the grammar alone, so it gives no answer away.
    pub fn flaw(self, notation: &Notation, order: Order) -> Option<String> {
        let grammar = notation.grammar();
        if self.production(grammar, order).is_some() {
            return None;
        }
        let (above, side) = (notation.text(self.above), order_name(order));
        let Some(due) = self.due(order) else {
            return Some(format!("{above} holds no nonterminal, so nothing is derived from it."));
        };
        let name = notation.name(self.above[due]);
        if let Some(used) = (0..self.above.len()).find_map(|at| self.production_at(grammar, at)) {
            return Some(format!(
                "{} is applied out of turn: a {side} derivation always replaces the {side} \
                 nonterminal, which in {above} is {name} (symbol {}).",
                notation.production(used),
                due + 1
            ));
        }
        let Some(right) = self.replacement(due) else {
            return Some(format!(
                "No single production turns {above} into {}. A step replaces the {side} \
                 nonterminal, here {name}, and copies all other symbols unchanged.",
                notation.text(self.below)
            ));
        };
        let alternatives = grammar.alternatives(self.above[due].nonterminal()?).iter();
        let rights: Vec<_> = alternatives.map(|&id| notation.text(grammar.right(id))).collect();
        Some(format!(
            "{name} {} {} is no production. In one step, {name} can only become {}.",
            notation.style().arrow(),
            notation.text(right),
            listed(&rights, "or")
        ))
    }
}
