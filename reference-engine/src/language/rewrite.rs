//! Removes left recursion by substitution in a fixed order (Paull's algorithm), with ε-tails.

use super::left_recursion;
use super::rules::{Right, Rules};
use crate::LimitExceeded;
use crate::grammar::{Grammar, NonterminalId, Symbol};

/// A grammar of the same language with no left recursion, direct, indirect or hidden. Fails if it
/// grows too large. A grammar that derives no sentence is returned as it is.
///
/// ε-productions and cycles are removed first only where the plain algorithm fails.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::language::{left_recursion, remove_left_recursion};
///
/// let rewritten = remove_left_recursion(&Grammar::parse("E -> E + a | a")?)?;
/// assert!(rewritten.symbol("E'").is_some());
/// assert!(left_recursion(&rewritten).is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn remove_left_recursion(grammar: &Grammar) -> Result<Grammar, LimitExceeded> {
    if left_recursion(grammar).is_none() || !grammar.productive()[grammar.start().index()] {
        return Ok(grammar.clone());
    }
    let mut rules = Rules::new(grammar);
    rules.trim();
    if let Ok(plain) = substitute(rules.clone())
        && left_recursion(&plain).is_none()
    {
        return Ok(plain);
    }
    remove_empty(grammar, &mut rules)?;
    remove_cycles(&mut rules);
    substitute(rules)
}

/// Turns indirect recursion into direct, and that into right recursion.
fn substitute(mut rules: Rules) -> Result<Grammar, LimitExceeded> {
    let order = rules.order.clone();
    for (index, &left) in order.iter().enumerate() {
        for &earlier in &order[..index] {
            let leads = rules.of(left).iter().any(|right| right.first() == Some(&earlier.into()));
            if leads && rules.reach(earlier, |right| &right[..right.len().min(1)]).contains(&left) {
                rules.expand(left, earlier)?;
            }
        }
        remove_direct(&mut rules, left);
    }
    rules.trim();
    Ok(rules.finish())
}

/// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`.
fn remove_direct(rules: &mut Rules, left: NonterminalId) {
    let itself = [Symbol::from(left)];
    let rights = rules.of(left).iter().filter(|right| **right != itself).cloned();
    let (recursive, mut others): (Vec<_>, Vec<_>) =
        rights.partition(|right| right.starts_with(&itself));
    if !recursive.is_empty() {
        let tail = rules.add(left);
        let repeated = recursive.iter().map(|right| [&right[1..], &[tail.into()]].concat());
        rules.set(tail, repeated.chain([Vec::new()]).collect());
        others.iter_mut().for_each(|right| right.push(tail.into()));
    }
    rules.set(left, others);
}

/// Afterwards only a start symbol that stands on no right side, or what the goal names, derives ε.
pub(super) fn remove_empty(grammar: &Grammar, rules: &mut Rules) -> Result<(), LimitExceeded> {
    let erasers = grammar.first_to_derive(|_| false);
    let vanishes =
        |symbol: Symbol| symbol.nonterminal().is_some_and(|id| erasers[id.index()].is_some());
    for left in rules.order.clone() {
        let (mut rights, size) = (Vec::<Right>::new(), rules.size());
        for right in rules.of(left) {
            let mut variants = vec![Right::new()];
            for &symbol in right {
                let without = if vanishes(symbol) { variants.clone() } else { Vec::new() };
                variants.iter_mut().for_each(|variant| variant.push(symbol));
                variants.extend(without);
                Rules::check(size + (rights.len() + variants.len()) * right.len())?;
            }
            rights.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
        }
        rules.set(left, rights);
    }
    let start = rules.start;
    if rules.is_goal(start) && rules.of(start).len() > 1 {
        // The markers must stay in one production, so the variants move below it.
        let opening = usize::from(grammar.start_marker().is_some());
        let mut goal = rules.of(start)[0].clone();
        let inside = |right: &Right| right[opening..right.len() - 1].to_vec();
        let variants = rules.of(start).iter().map(inside).collect();
        let body = rules.add(start);
        rules.set(body, variants);
        goal.splice(opening..goal.len() - 1, [body.into()]);
        rules.set(start, vec![goal]);
    } else if vanishes(start.into()) {
        rules.start = rules.add(start);
        rules.set(rules.start, vec![vec![start.into()], Vec::new()]);
    }
    rules.trim();
    Ok(())
}

/// Nonterminals that derive each other alone have one language, and become one.
fn remove_cycles(rules: &mut Rules) {
    let units = |rules: &Rules, from| rules.reach(from, |r| if r.len() == 1 { r } else { &[] });
    for left in rules.order.clone() {
        let mut cycle = units(rules, left);
        cycle.retain(|&other| units(rules, other).contains(&left));
        let rights = cycle.iter().flat_map(|&member| rules.of(member)).cloned().collect();
        cycle.iter().for_each(|&member| rules.set(member, Vec::new()));
        rules.set(left, rights);
        let rename = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(inner) if cycle.contains(&inner) => left.into(),
            other => other,
        };
        for user in rules.order.clone() {
            let renamed = rules.of(user).iter().map(|right| right.iter().map(rename).collect());
            rules.set(user, renamed.filter(|right: &Right| *right != [user.into()]).collect());
        }
        if cycle.contains(&rules.start) {
            rules.start = left;
        }
    }
    rules.trim();
}
