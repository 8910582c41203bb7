//! A regex for an automaton, by Brzozowski and McCluskey's elimination of states.

use std::collections::{BTreeMap, BTreeSet};

use super::limits::Budget;
use super::regex::{Node, Repeat};
use super::{Automaton, CharSet, Regex};
use crate::LimitExceeded;

impl Automaton {
    /// A regex for the same language. It is tidied, but need not be the shortest.
    ///
    /// ```
    /// use reference_engine::regular::{Automaton, Syntax};
    ///
    /// let syntax = Syntax::default();
    /// let dfa = Automaton::from_regex(&syntax.parse("aa*b|b")?).minimize()?;
    /// assert_eq!(syntax.write(&dfa.to_regex()?), "a*b");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_regex(&self) -> Result<Regex, LimitExceeded> {
        let (entry, exit) = (self.states(), self.states() + 1);
        let mut graph =
            Graph { out: vec![BTreeMap::new(); exit + 1], into: vec![BTreeSet::new(); exit + 1] };
        let (reachable, live) = (self.reachable(), self.live());
        let mut left: Vec<_> = (0..entry).filter(|&at| reachable[at] && live[at]).collect();
        for &state in &left {
            if self.starts().contains(&state) {
                graph.add(entry, Regex::epsilon(), state)?;
            }
            if self.is_final(state) {
                graph.add(state, Regex::epsilon(), exit)?;
            }
            for step in self.moves(state).iter().filter(|step| live[step.target]) {
                graph.add(
                    state,
                    step.on.clone().map_or_else(Regex::epsilon, Regex::set),
                    step.target,
                )?;
            }
        }
        let mut budget = Budget::default();
        while let Some(at) = (0..left.len()).min_by_key(|&at| graph.growth(left[at])) {
            budget.spend(left.iter().map(|&state| graph.out[state].len()).sum())?;
            graph.eliminate(left.remove(at), &mut budget)?;
        }
        Ok(graph.out[entry].remove(&exit).unwrap_or_else(|| Regex::set(CharSet::default())))
    }
}

/// An automaton with at most one move between two states, labelled with a regex.
struct Graph {
    out: Vec<BTreeMap<usize, Regex>>,
    into: Vec<BTreeSet<usize>>,
}

impl Graph {
    fn add(&mut self, from: usize, label: Regex, to: usize) -> Result<(), LimitExceeded> {
        let label = match self.out[from].get(&to) {
            Some(known) => either(known, &label)?,
            None => label,
        };
        self.out[from].insert(to, label);
        self.into[to].insert(from);
        Ok(())
    }

    /// How much text eliminating a state would write.
    fn growth(&self, state: usize) -> usize {
        let entering: usize =
            self.into[state].iter().map(|&from| self.out[from][&state].size()).sum();
        let leaving: usize = self.out[state].values().map(Regex::size).sum();
        (entering.saturating_mul(self.out[state].len()))
            .saturating_add(leaving.saturating_mul(self.into[state].len()))
    }

    fn eliminate(&mut self, state: usize, budget: &mut Budget) -> Result<(), LimitExceeded> {
        let mut leaving = std::mem::take(&mut self.out[state]);
        let around = leaving.remove(&state).filter(|label| !label.factors().is_empty());
        let around = around.map(|label| label.repeat(Repeat::Star)).transpose()?;
        for from in std::mem::take(&mut self.into[state]) {
            let Some(entering) = self.out[from].remove(&state) else { continue };
            for (&to, label) in &leaving {
                let factors = entering.factors().iter().chain(&around).chain(label.factors());
                let path = chained(factors)?;
                budget.spend(path.size())?;
                self.add(from, path, to)?;
            }
        }
        for &to in leaving.keys() {
            self.into[to].remove(&state);
        }
        Ok(())
    }
}

/// A sequence, with `r r*` and `r* r` as `r+`.
fn chained<'a>(factors: impl Iterator<Item = &'a Regex>) -> Result<Regex, LimitExceeded> {
    let mut parts: Vec<Regex> = Vec::new();
    for factor in factors {
        let starred = |regex: &Regex| match regex.node() {
            Node::Repeat(body, Repeat::Star) => Some(body.clone()),
            _ => None,
        };
        if let Some(body) = starred(factor).filter(|body| parts.ends_with(body.factors())) {
            parts.truncate(parts.len() - body.factors().len());
            parts.push(body.repeat(Repeat::Plus)?);
        } else if parts.pop_if(|last| starred(last).as_ref() == Some(factor)).is_some() {
            parts.push(factor.clone().repeat(Repeat::Plus)?);
        } else {
            parts.push(factor.clone());
        }
    }
    Regex::sequence(parts)
}

/// A union, with what both begin or end with taken out of it, and `r|ε` as `r?`.
fn either(one: &Regex, other: &Regex) -> Result<Regex, LimitExceeded> {
    let (one, other) = (one.factors(), other.factors());
    let same = |(one, other): &(&Regex, &Regex)| one == other;
    let start = one.iter().zip(other).take_while(same).count();
    let end = one[start..].iter().rev().zip(other[start..].iter().rev()).take_while(same).count();

    let (mut choices, mut symbols, mut is_optional) = (Vec::new(), CharSet::default(), false);
    for factors in [one, other] {
        let mut middle = Regex::sequence(factors[start..factors.len() - end].to_vec())?;
        if let Node::Repeat(body, Repeat::Optional) = middle.node() {
            (middle, is_optional) = (body.clone(), true);
        }
        let parts = match middle.node() {
            Node::Union(parts) => parts,
            _ => std::slice::from_ref(&middle),
        };
        for part in parts {
            match part.node() {
                Node::Set(set) => symbols = [&symbols, set].into_iter().collect(),
                _ if part.factors().is_empty() => is_optional = true,
                _ if choices.contains(part) => {}
                _ => choices.push(part.clone()),
            }
        }
    }
    choices.splice(..0, (!symbols.is_empty()).then(|| Regex::set(symbols)));
    let middle = match (choices.is_empty(), is_optional) {
        (true, _) => Regex::epsilon(),
        (false, true) => Regex::union(choices)?.repeat(Repeat::Optional)?,
        (false, false) => Regex::union(choices)?,
    };
    chained(one[..start].iter().chain(middle.factors()).chain(&one[one.len() - end..]))
}
