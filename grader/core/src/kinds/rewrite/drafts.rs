//! Tells the result of a rewrite from the drafts that lead up to it.

use std::collections::BTreeSet;

pub type Production = (String, Vec<String>);

/// The alternatives of one nonterminal that were written together.
pub struct Rule {
    pub productions: Vec<Production>,
    /// Whether something that is no rule stands right before it.
    pub follows_prose: bool,
}

/// One way to put the rules together.
pub struct Version {
    pub productions: Vec<Production>,
    /// The nonterminals whose earlier rules were set aside.
    pub restated: BTreeSet<String>,
}

/// The likeliest first. A nonterminal's last rule counts, unless its rules may as well add up.
pub fn versions(rules: Vec<Rule>) -> Vec<Version> {
    let (mut last, mut all) = (Vec::<Production>::new(), Vec::<Production>::new());
    let (mut restated, mut may_add_up, mut is_parted) = (BTreeSet::new(), true, false);
    for Rule { productions, follows_prose } in joined(rules) {
        let left = productions[0].0.clone();
        let is_known = |production: &Production| last.contains(production);
        // Working that follows the result quotes single productions.
        if matches!(&productions[..], [only] if is_known(only)) {
            continue;
        }
        may_add_up &= !productions.iter().any(is_known);
        is_parted |= follows_prose && !all.is_empty();
        all.extend(productions.clone());
        // The first rule names the start symbol, so a restated rule keeps its place.
        let place = last.iter().position(|production| production.0 == left);
        restated.extend(place.map(|_| left.clone()));
        last.retain(|production| production.0 != left);
        let place = place.unwrap_or(last.len());
        last.splice(place..place, productions);
    }
    let sum = (may_add_up && !restated.is_empty())
        .then(|| Version { productions: all, restated: BTreeSet::new() });
    let mut versions = Vec::from_iter(sum);
    versions.insert(
        if is_parted { 0 } else { versions.len() },
        Version { productions: last, restated },
    );
    versions
}

/// Makes one rule of a nonterminal's productions that stand one to a line, below each other.
fn joined(rules: Vec<Rule>) -> Vec<Rule> {
    let (mut joined, mut was_single) = (Vec::<Rule>::new(), false);
    for rule in rules {
        let goes_on = std::mem::replace(&mut was_single, rule.productions.len() == 1);
        match joined.last_mut() {
            Some(last)
                if goes_on
                    && !rule.follows_prose
                    && last.productions[0].0 == rule.productions[0].0 =>
            {
                last.productions.extend(rule.productions);
            }
            _ => joined.push(rule),
        }
    }
    for rule in &mut joined {
        let mut seen = BTreeSet::new();
        rule.productions.retain(|production| seen.insert(production.clone()));
    }
    joined
}
