//! The operator precedence matrix, by Floyd's rules over LEADING and TRAILING.

use std::cmp::Ordering;

use super::matrix::{Ground, Matrix, Relation};
use crate::grammar::{Associativity, Grammar, NonterminalId, Priority, Symbol, TerminalId};
use crate::sets::{Fact, Sets};

impl Matrix {
    /// The operator precedence matrix. Declared priorities and associativity settle the cells in
    /// which an ambiguous grammar gives both `<` and `>`.
    ///
    /// It means something only for a grammar in [`Class::Operator`](super::Class::Operator).
    ///
    /// ```
    /// use reference_engine::precedence::{Matrix, Relation};
    /// use reference_engine::{grammar::Grammar, sets::Sets};
    ///
    /// let grammar = Grammar::parse("%left +\nE -> E + E | id")?;
    /// let matrix = Matrix::operator(&grammar, &Sets::new(&grammar));
    /// let plus = grammar.symbol("+").unwrap();
    /// assert_eq!(matrix.relations(plus, plus), [Relation::Greater]);
    /// # Ok::<(), reference_engine::grammar::GrammarError>(())
    /// ```
    pub fn operator(grammar: &Grammar, sets: &Sets) -> Self {
        let counted: Vec<_> = sets.productions(grammar).collect();
        let mut matrix = Self::default();
        for pattern in patterns(grammar) {
            if pattern.place.is_some_and(|place| counted.binary_search(&place.0).is_err()) {
                continue;
            }
            for other in grammar.terminals() {
                let (top, next) = match pattern.neighbours {
                    Neighbours::Terminals(top, _) | Neighbours::Before(top, _) => (top, other),
                    Neighbours::After(_, next) => (other, next),
                };
                if let Some((relation, ground)) = pattern.gives(top, next)
                    && ground.premise.is_none_or(|premise| sets.holds(premise))
                {
                    matrix.add(top.into(), relation, next.into(), ground);
                }
            }
        }
        matrix.apply_priorities(grammar);
        matrix
    }

    fn apply_priorities(&mut self, grammar: &Grammar) {
        let conflicts: Vec<_> = self.conflicts().collect();
        for (top, next, _) in conflicts {
            let (Some(top_priority), Some(next_priority)) =
                (priority(grammar, top), priority(grammar, next))
            else {
                continue;
            };
            let order = top_priority.level.cmp(&next_priority.level);
            let kept = match (order, top_priority.associativity) {
                (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                    Some(Relation::Less)
                }
                (Ordering::Greater, _) | (_, Associativity::Left) => Some(Relation::Greater),
                (_, Associativity::NonAssociative) => None,
                (_, Associativity::Unspecified) => continue,
            };
            let is_contested = self.ground(top, Relation::Greater, next).is_some();
            for relation in [Relation::Less, Relation::Greater] {
                if is_contested && kept != Some(relation) {
                    self.entries.remove(&(top, next, relation));
                }
            }
        }
    }
}

/// An operator with no priority of its own takes that of a `%prec` on its production.
fn priority(grammar: &Grammar, operator: Symbol) -> Option<Priority> {
    grammar.priority(operator.terminal()?).or_else(|| {
        let mut holders = grammar.productions().filter(|&production| {
            let mut right = grammar.right(production).iter();
            right.rfind(|symbol| symbol.terminal().is_some()) == Some(&operator)
        });
        holders.find_map(|production| grammar.production_priority(production))
    })
}

impl Relation {
    /// Every ground that would give this operator relation, whether or not its premise is true.
    pub fn grounds(self, grammar: &Grammar, top: TerminalId, next: TerminalId) -> Vec<Ground> {
        let given = patterns(grammar).into_iter().filter_map(|pattern| pattern.gives(top, next));
        given.filter(|given| given.0 == self).map(|given| given.1).collect()
    }
}

struct Pattern {
    place: Option<(crate::grammar::ProductionId, usize)>,
    neighbours: Neighbours,
}

#[derive(Clone, Copy)]
enum Neighbours {
    /// `a b` or `a B b`
    Terminals(TerminalId, TerminalId),
    /// `a B`
    Before(TerminalId, NonterminalId),
    /// `A b`
    After(NonterminalId, TerminalId),
}

impl Pattern {
    fn gives(&self, top: TerminalId, next: TerminalId) -> Option<(Relation, Ground)> {
        let (relation, premise) = match self.neighbours {
            _ if self.place.is_none() && top == next => return None,
            Neighbours::Terminals(left, right) if (left, right) == (top, next) => {
                (Relation::Equal, None)
            }
            Neighbours::Before(left, right) if left == top => {
                (Relation::Less, Some(Fact::Leading(right, next)))
            }
            Neighbours::After(left, right) if right == next => {
                (Relation::Greater, Some(Fact::Trailing(left, top)))
            }
            _ => return None,
        };
        Some((relation, Ground { place: self.place, premise }))
    }
}

fn patterns(grammar: &Grammar) -> Vec<Pattern> {
    let mut patterns = Vec::new();
    let mut add = |place, neighbours| patterns.push(Pattern { place, neighbours });
    for production in grammar.productions() {
        let right = grammar.right(production);
        for (position, pair) in right.windows(2).enumerate() {
            let place = Some((production, position));
            match (pair[0], pair[1]) {
                (Symbol::Terminal(top), Symbol::Terminal(next)) => {
                    add(place, Neighbours::Terminals(top, next));
                }
                (Symbol::Terminal(top), Symbol::Nonterminal(inner)) => {
                    add(place, Neighbours::Before(top, inner));
                    if let Some(&Symbol::Terminal(next)) = right.get(position + 2) {
                        add(place, Neighbours::Terminals(top, next));
                    }
                }
                (Symbol::Nonterminal(inner), Symbol::Terminal(next)) => {
                    add(place, Neighbours::After(inner, next));
                }
                (Symbol::Nonterminal(_), Symbol::Nonterminal(_)) => {}
            }
        }
    }
    if grammar.start_marker().is_none() {
        add(None, Neighbours::Before(grammar.end_marker(), grammar.start()));
    }
    if !grammar.spells_end_marker() {
        add(None, Neighbours::After(grammar.start(), grammar.end_marker()));
    }
    patterns
}
