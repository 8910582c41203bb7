//! Normal forms: the test for each, and the textbook's way to reach it.

use std::collections::BTreeMap;

use super::rewrite::remove_empty;
use super::rules::{Right, Rules};
use super::{Yields, outside_chomsky_form};
use crate::LimitExceeded;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// A shape that every grammar with a sentence can be given.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::NormalForm};
///
/// let grammar = Grammar::parse("S -> a S b | T\nT -> c")?;
/// assert_eq!(NormalForm::NoUnit.violation(&grammar), grammar.production(2));
/// let converted = NormalForm::Chomsky.convert(&grammar)?;
/// assert_eq!(NormalForm::Chomsky.violation(&converted), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum NormalForm {
    /// No ε-production, but for one of a start symbol that stands on no right side.
    NoEpsilon,
    /// No production `A -> B`.
    NoUnit,
    /// Every production is used in some sentence.
    NoUseless,
    /// Only `A -> B C` and `A -> a`, with ε as in [`NoEpsilon`](Self::NoEpsilon).
    Chomsky,
}

impl NormalForm {
    /// The first production that keeps the grammar out of this form. [`Grammar::productive`] and
    /// [`Grammar::reachable`] tell why one is useless.
    pub fn violation(self, grammar: &Grammar) -> Option<ProductionId> {
        let mut productions = grammar.productions();
        match self {
            Self::NoEpsilon => {
                let start = grammar.start();
                let recurs =
                    productions.clone().any(|id| grammar.right(id).contains(&start.into()));
                let may_vanish = |id| grammar.left(id) == start && !recurs;
                productions.find(|&id| grammar.right(id).is_empty() && !may_vanish(id))
            }
            Self::NoUnit => productions.find(|&id| is_unit(grammar.right(id))),
            Self::NoUseless => {
                let yields = Yields::new(grammar);
                productions.find(|&id| yields.length_with(grammar, id).is_none())
            }
            Self::Chomsky => outside_chomsky_form(grammar),
        }
    }

    /// A grammar of the same language in this form. Fails if it grows too large. One that is in the
    /// form already, or derives no sentence, is returned as it is; any other loses its markers, its
    /// priorities and its useless productions.
    ///
    /// To reach several forms, convert in their order: none undoes an earlier one.
    pub fn convert(self, grammar: &Grammar) -> Result<Grammar, LimitExceeded> {
        if self.violation(grammar).is_none() {
            return Ok(grammar.clone());
        }
        let Some(plain) = Rules::useful(&Rules::new(grammar).without_markers().finish()) else {
            return Ok(grammar.clone());
        };
        let mut rules = Rules::new(&plain);
        if matches!(self, Self::NoEpsilon | Self::Chomsky)
            && Self::NoEpsilon.violation(&plain).is_some()
        {
            remove_empty(&plain, &mut rules)?;
        }
        if matches!(self, Self::NoUnit | Self::Chomsky) {
            remove_units(&mut rules)?;
        }
        if self == Self::Chomsky {
            make_binary(&mut rules);
        }
        Ok(rules.finish())
    }
}

fn is_unit(right: &[Symbol]) -> bool {
    matches!(right, [Symbol::Nonterminal(_)])
}

/// Each nonterminal takes the other productions of those that it derives alone.
fn remove_units(rules: &mut Rules) -> Result<(), LimitExceeded> {
    let (before, mut size) = (rules.clone(), 0);
    for &left in &before.order {
        let derived = before.reach(left, |right| if is_unit(right) { right } else { &[] });
        let rights = derived.iter().flat_map(|&inner| before.of(inner));
        let rights: Vec<_> = rights.filter(|right| !is_unit(right)).cloned().collect();
        size += rights.iter().map(|right| 1 + right.len()).sum::<usize>();
        Rules::check(size)?;
        rules.set(left, rights);
    }
    rules.trim();
    Ok(())
}

/// Names each terminal of a longer right side, and then its last two symbols until two are left.
fn make_binary(rules: &mut Rules) {
    let mut named = BTreeMap::new();
    for left in rules.order.clone() {
        let mut rights = rules.of(left).to_vec();
        for right in rights.iter_mut().filter(|right| right.len() > 1) {
            for symbol in right.iter_mut().filter(|symbol| symbol.terminal().is_some()) {
                *symbol = name_for(vec![*symbol], "X", rules, &mut named).into();
            }
            while right.len() > 2 {
                let pair = right.split_off(right.len() - 2);
                right.push(name_for(pair, "Y", rules, &mut named).into());
            }
        }
        rules.set(left, rights);
    }
}

/// The added nonterminal whose one right side this is.
fn name_for(
    right: Right,
    stem: &str,
    rules: &mut Rules,
    named: &mut BTreeMap<Right, NonterminalId>,
) -> NonterminalId {
    *named.entry(right).or_insert_with_key(|right| {
        let added = rules.add_numbered(stem, *rules.order.last().unwrap_or(&rules.start));
        rules.set(added, vec![right.clone()]);
        added
    })
}
