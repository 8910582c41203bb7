//! Settling a cell that several items lay claim to.

use std::cmp::Ordering;

use super::Item;
use crate::grammar::{Associativity, Grammar, TerminalId};

/// What decides the conflicts that declared priorities leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preference {
    /// As yacc does: a shift, or else the reduction whose production was written first.
    Shift,
    /// The action whose item's production was written first, be it a shift or a reduction.
    First,
}

/// Why an item does not get its action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ruling {
    /// The other side has the higher priority.
    Priority,
    /// The priorities are equal, and `%left` reduces or `%right` shifts.
    Associativity,
    /// The priorities are equal, and `%nonassoc` makes the cell an error.
    NonAssociative,
    /// The [`Preference`] is for another action.
    Preference,
}

/// An item that calls for an action in a cell: a shift, or if it is complete a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The item.
    pub item: Item,
    /// Set if the action is not in the table.
    pub overruled: Option<Ruling>,
}

/// Decides among the items that call for an action on one terminal, exactly as Bison does: each
/// reduction in turn meets the shift, for as long as the shift stands. The claims come back in
/// the order of their productions.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::lr::{Item, Ruling, resolve};
///
/// let grammar = Grammar::parse("%left +\nE -> E + E | id")?;
/// let plus = grammar.terminals().next().unwrap();
/// let items = [1, 3].map(|dot| Item::new(&grammar, grammar.production(1).unwrap(), dot).unwrap());
/// let claims = resolve(&grammar, plus, items, None);
/// assert_eq!(claims[0].overruled, Some(Ruling::Associativity));
/// assert_eq!(claims[1].overruled, None);
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn resolve(
    grammar: &Grammar,
    terminal: TerminalId,
    items: impl IntoIterator<Item = Item>,
    preference: Option<Preference>,
) -> Vec<Claim> {
    let mut claims: Vec<_> =
        items.into_iter().map(|item| Claim { item, overruled: None }).collect();
    claims.sort_unstable_by_key(|claim| claim.item);
    let shifts = |item: Item| item.next(grammar).is_some() || item.accepts(grammar);
    for index in 0..claims.len() {
        let item = claims[index].item;
        let shift_stands = claims.iter().any(|it| it.overruled.is_none() && shifts(it.item));
        let priorities =
            grammar.production_priority(item.production()).zip(grammar.priority(terminal));
        let Some((own, token)) = priorities.filter(|_| shift_stands && !shifts(item)) else {
            continue;
        };
        let reduction = |other| other == item;
        match (own.level.cmp(&token.level), token.associativity) {
            (Ordering::Greater, _) => overrule(&mut claims, Ruling::Priority, shifts),
            (Ordering::Less, _) => overrule(&mut claims, Ruling::Priority, reduction),
            (_, Associativity::Left) => overrule(&mut claims, Ruling::Associativity, shifts),
            (_, Associativity::Right) => overrule(&mut claims, Ruling::Associativity, reduction),
            (_, Associativity::NonAssociative) => {
                overrule(&mut claims, Ruling::NonAssociative, |_| true);
            }
            (_, Associativity::Unspecified) => {}
        }
    }
    let standing = claims.iter().filter(|claim| claim.overruled.is_none()).map(|claim| claim.item);
    let winner = preference.and_then(|preference| {
        standing.min_by_key(|&item| (preference == Preference::Shift && !shifts(item), item))
    });
    if let Some(winner) = winner {
        let loses = |item| item != winner && !(shifts(winner) && shifts(item));
        overrule(&mut claims, Ruling::Preference, loses);
    }
    claims
}

fn overrule(claims: &mut [Claim], ruling: Ruling, loses: impl Fn(Item) -> bool) {
    for claim in claims.iter_mut().filter(|claim| loses(claim.item)) {
        claim.overruled.get_or_insert(ruling);
    }
}
