//! The textbook's rewrite of an ambiguous expression grammar: a nonterminal for each priority.

use std::collections::BTreeMap;

use super::rules::{Right, Rules};
use crate::grammar::{Associativity, Grammar, NonterminalId, Symbol};

/// The operators of one priority.
struct Level {
    associativity: Associativity,
    rights: Vec<Right>,
}

/// `None` if no operator has a priority. The caller must check the result, which loses sentences
/// where a prefix or postfix operator binds less tightly than an infix one.
pub(super) fn stratify(grammar: &Grammar) -> Option<Grammar> {
    let mut rules = Rules::new(grammar);
    let mut is_changed = false;
    for left in grammar.nonterminals() {
        let (mut levels, mut operands) = (BTreeMap::new(), Vec::new());
        for &production in grammar.alternatives(left) {
            let right = grammar.right(production).to_vec();
            let is_open = [right.first(), right.last()].contains(&Some(&left.into()));
            match grammar.production_priority(production).filter(|_| is_open) {
                Some(priority) => {
                    let empty = Level { associativity: priority.associativity, rights: Vec::new() };
                    levels.entry(priority.level).or_insert(empty).rights.push(right);
                }
                None => operands.push(right),
            }
        }
        if !levels.is_empty() && !operands.is_empty() {
            let tightest = add_levels(&mut rules, grammar, left, levels.into_values());
            rules.set(tightest, operands);
            is_changed = true;
        }
    }
    is_changed.then(|| rules.finish())
}

/// Gives the nonterminal below the last level, which is left for the operands.
fn add_levels(
    rules: &mut Rules,
    grammar: &Grammar,
    left: NonterminalId,
    levels: impl Iterator<Item = Level>,
) -> NonterminalId {
    let itself = Symbol::from(left);
    let mut own = left;
    // The level before, if it has only prefix operators: `a ^ - b` needs it on the right of `^`.
    let mut prefixes = None;
    for Level { associativity, mut rights } in levels {
        let tighter = rules.add_numbered(grammar.name(left), own);
        let is_all_prefix = rights.iter().all(|right| right[0] != itself);
        for right in &mut rights {
            let last = right.len() - 1;
            match (right[0] == itself, right[last] == itself, associativity) {
                (true, true, Associativity::Right) => {
                    (right[0], right[last]) = (tighter.into(), prefixes.unwrap_or(own).into());
                }
                (true, true, _) => (right[0], right[last]) = (own.into(), tighter.into()),
                (true, false, _) => right[0] = own.into(),
                (false, ..) => right[last] = own.into(),
            }
        }
        rights.push(vec![tighter.into()]);
        rules.set(own, rights);
        prefixes = is_all_prefix.then_some(own);
        own = tighter;
    }
    own
}
