//! Matches the states of an LR trace to the key's, whatever they are called.
//!
//! A walk along the student's own steps settles a faultless trace. For any other, the rows that
//! look like the key's vote, and single names are then changed for as long as that helps.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::Attempt;
use crate::kinds::traces::beliefs::Beliefs;
use crate::kinds::traces::machine::Machine;
use crate::kinds::traces::rows::Row;
use crate::kinds::traces::step::{Act, NO_STATE, Step};
use crate::marking::Pairing;
use crate::marking::matching::cheapest_pairs;

/// The most names, and the most states, that votes are counted for.
const MOST_VOTED: usize = 300;
/// How many rows are judged in all while single names are changed.
const MOST_ROWS_RETRIED: usize = 600;

/// The key's state for each name that has one.
type Partial = Vec<Option<usize>>;

/// A wrong state that stays on the stack would outvote the right one, so there are two counts.
#[derive(Clone, Copy)]
enum Voters {
    JustPushed,
    WholeStack,
}

impl Attempt<'_> {
    /// Whether a row could be this step under some naming.
    pub fn looks_like(&self, row: &Row, step: &Step) -> bool {
        (!self.visible.symbols || row.config.symbols == step.config.symbols)
            && (!self.visible.states || row.config.states.len() == step.config.states.len())
            && row.config.states.first() == self.rows[0].config.states.first()
            && row.act.says_but_target(&step.act)
    }

    /// The judged attempt under the best naming found for so many names.
    pub fn with_best_naming(&self, names: usize) -> Self {
        let mut best = self.with_naming(&self.walk(vec![None; names]));
        if best.loss().faults < 2 || self.parser.automaton().is_none() {
            return best;
        }
        let mut tried = vec![best.naming.clone()];
        let mut offer = |naming: Partial, best: &mut Self| {
            let whole = whole(&naming);
            if tried.contains(&whole) {
                return false;
            }
            tried.push(whole);
            let other = self.with_naming(&naming);
            let is_better = other.loss() < best.loss();
            if is_better {
                *best = other;
            }
            is_better
        };
        let lines = self.line_up(|row, step| self.looks_like(row, step));
        for voters in [Voters::JustPushed, Voters::WholeStack] {
            offer(self.walk(self.vote(&lines, names, voters)), &mut best);
        }
        let mut trials = MOST_ROWS_RETRIED / self.rows.len().max(1);
        while best.loss().charged > 1 {
            let known =
                best.naming.iter().map(|&it| (it < self.parser.state_count()).then_some(it));
            let known: Partial = known.collect();
            let changes = self.disagreements(&best).into_iter().take(trials);
            let mut changed = changes.map(|(name, state)| {
                trials -= 1;
                let mut naming = known.clone();
                naming.iter_mut().filter(|it| **it == Some(state)).for_each(|it| *it = None);
                naming[name] = Some(state);
                self.walk(naming)
            });
            if !changed.any(|naming| offer(naming, &mut best)) {
                break;
            }
        }
        best
    }

    /// The judged attempt under the numbering of the student's table, and following that table.
    pub fn with_beliefs(&self, names: &[String], beliefs: &Rc<Beliefs>) -> Self {
        let naming: Partial = names.iter().map(|name| beliefs.states.get(name).copied()).collect();
        let beliefs = (!beliefs.is_empty()).then(|| Rc::clone(beliefs));
        Self { beliefs, ..self.clone() }.with_naming(&naming)
    }

    fn with_naming(&self, naming: &Partial) -> Self {
        let mut named = Self { naming: whole(naming), ..self.clone() };
        for row in &mut named.rows {
            self.rename(row, |name| named.naming[name]);
        }
        named.judge();
        named
    }

    fn rename(&self, row: &mut Row, state: impl Fn(usize) -> usize) {
        let names = row.config.states.iter_mut().chain(&mut row.act.target);
        names.for_each(|name| *name = state(*name));
        if !(self.visible.states && self.visible.symbols) {
            self.parser.complete(&mut row.config, self.visible);
        }
    }

    /// Gives each name that has no state the one that is due where it is first pushed.
    fn walk(&self, mut naming: Partial) -> Partial {
        let Some(automaton) = self.parser.automaton() else { return naming };
        let machine = Machine::real(self.parser);
        let mut is_taken = vec![false; self.parser.state_count()];
        naming.iter().flatten().for_each(|&state| is_taken[state] = true);
        let mut bind = |naming: &mut Partial, name: Option<&usize>, state: usize| {
            if let Some(&name) = name.filter(|&&name| naming[name].is_none())
                && is_taken.get(state) == Some(&false)
            {
                (naming[name], is_taken[state]) = (Some(state), true);
            }
        };
        let bottom = self.rows.iter().find_map(|row| row.config.states.first());
        bind(&mut naming, bottom, automaton.start().index());
        for (at, written) in self.rows.iter().enumerate() {
            // A state that no written step has pushed is known by the symbol below it.
            let (states, symbols) = (&written.config.states, &written.config.symbols);
            for (pair, &symbol) in states.windows(2).rev().zip(symbols.iter().rev()).rev() {
                let target = naming[pair[0]].and_then(|from| self.parser.successor(from, symbol));
                bind(&mut naming, Some(&pair[1]), target.unwrap_or(NO_STATE));
            }
            let mut row = written.clone();
            self.rename(&mut row, |name| naming[name].unwrap_or(NO_STATE));
            let due = machine.due(&row.config);
            let own = Act { target: None, ..row.act };
            let said = due.iter().filter(|due| own.says(due));
            let next = self.rows.get(at + 1).map(|next| &next.config);
            for after in
                said.chain([&own]).filter_map(|act| machine.after(&row.config, act)).take(1)
            {
                let pushed = after.states.last().copied().unwrap_or(NO_STATE);
                bind(&mut naming, written.act.target.as_ref(), pushed);
                let next = next.filter(|next| next.states.len() == after.states.len());
                bind(&mut naming, next.and_then(|next| next.states.last()), pushed);
            }
        }
        naming
    }

    /// Each name of a row with the state that stands in its place in a step, the top first.
    fn pairs(&self, row: usize, key: usize) -> impl Iterator<Item = (usize, usize)> {
        let (row, step) = (&self.rows[row], &self.key[key]);
        let depth =
            if row.config.states.len() == step.config.states.len() { usize::MAX } else { 1 };
        let states =
            row.config.states.iter().rev().zip(step.config.states.iter().rev()).take(depth);
        let target = row.act.target.zip(step.act.target);
        let target = target.filter(|_| row.act.operation == step.act.operation);
        target.into_iter().chain(states.map(|(&name, &state)| (name, state)))
    }

    /// The one-to-one naming with the most votes.
    fn vote(&self, lines: &[Pairing], names: usize, voters: Voters) -> Partial {
        let mut votes = BTreeMap::<(usize, usize), i32>::new();
        for line in lines {
            let Some((row, key)) = line.given().zip(line.key()) else { continue };
            let newest = 1 + usize::from(self.rows[row].act.target.is_some());
            let count = match (voters, line) {
                (Voters::JustPushed, Pairing::Same { .. }) => newest,
                (Voters::JustPushed, _) => 0,
                (Voters::WholeStack, _) => usize::MAX,
            };
            self.pairs(row, key).take(count).for_each(|pair| *votes.entry(pair).or_default() += 1);
        }
        let voted = Vec::from_iter(BTreeSet::from_iter(votes.keys().map(|&(name, _)| name)));
        let states = Vec::from_iter(BTreeSet::from_iter(votes.keys().map(|&(_, state)| state)));
        let (mut naming, size) = (vec![None; names], voted.len().max(states.len()));
        if size == 0 || size > MOST_VOTED {
            return naming;
        }
        let pair = |row: usize, column: usize| Some((*voted.get(row)?, *states.get(column)?));
        let count = |(row, column)| pair(row, column).and_then(|it| votes.get(&it).copied());
        for (row, column) in cheapest_pairs(size, |row, column| -count((row, column)).unwrap_or(0))
        {
            if let Some((name, state)) = pair(row, column).filter(|it| votes.contains_key(it)) {
                naming[name] = Some(state);
            }
        }
        naming
    }

    /// The names that stand for another state than the key has in their place.
    fn disagreements(&self, named: &Self) -> Vec<(usize, usize)> {
        let paired =
            named.faults.iter().filter_map(|fault| fault.line.given().zip(fault.line.key()));
        let mut found = Vec::new();
        for pair in paired.flat_map(|(row, key)| self.pairs(row, key)) {
            if named.naming[pair.0] != pair.1 && !found.contains(&pair) && found.len() < MOST_VOTED
            {
                found.push(pair);
            }
        }
        found
    }
}

/// Gives each name without a state one of its own, far past those of any table.
fn whole(naming: &Partial) -> Vec<usize> {
    let states = naming.iter().enumerate();
    states.map(|(name, state)| state.unwrap_or(NO_STATE - 1 - name)).collect()
}
