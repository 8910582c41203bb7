//! Minimal DFAs, by Moore's refinement of partitions.

use std::collections::HashMap;

use super::Automaton;
use super::limits::Budget;
use super::subsets::classes;
use crate::LimitExceeded;

impl Automaton {
    /// The DFA with the fewest states for the same language, without its dead state.
    pub fn minimize(&self) -> Result<Self, LimitExceeded> {
        let (dfa, _) = self.determinize()?;
        let (groups, live) = (dfa.groups()?, dfa.live());
        // One state speaks for each group. The others become unreachable, and are then dropped.
        let mut merged = Self::new(dfa.states());
        merged.add_start(0);
        for state in (0..dfa.states()).filter(|&state| groups[state] == state) {
            if dfa.is_final(state) {
                merged.add_final(state);
            }
            for step in dfa.moves(state).iter().filter(|step| live[step.target]) {
                merged.add_move(state, step.on.clone(), groups[step.target]);
            }
        }
        Ok(merged.determinize()?.0)
    }

    /// For each state of a DFA, the first state that no string tells from it. For an automaton that
    /// is not deterministic the result means nothing.
    ///
    /// ```
    /// use reference_engine::regular::{Automaton, Syntax};
    ///
    /// let (dfa, _) = Automaton::from_regex(&Syntax::default().parse("(a|b)*abb")?).determinize()?;
    /// assert_eq!(dfa.groups()?, [0, 1, 0, 3, 4]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn groups(&self) -> Result<Vec<usize>, LimitExceeded> {
        let mut budget = Budget::default();
        let classes = classes(self.labels(), &mut budget)?;
        let live = self.live();
        let mut table = Vec::new();
        for state in 0..self.states() {
            budget.spend(classes.len() * (1 + self.moves(state).len()))?;
            // A move to a dead state is as good as none.
            let target =
                |&(member, _): &(char, _)| self.targets(state, member).find(|&at| live[at]);
            table.push(classes.iter().map(target).collect::<Vec<_>>());
        }
        let mut groups = vec![0; self.states()];
        loop {
            budget.spend(self.states() * (1 + classes.len()))?;
            let mut firsts = HashMap::new();
            let refine = |(state, row): (usize, &Vec<Option<usize>>)| {
                let row: Vec<_> = row.iter().map(|target| target.map(|at| groups[at])).collect();
                *firsts.entry((self.is_final(state), groups[state], row)).or_insert(state)
            };
            let refined: Vec<_> = table.iter().enumerate().map(refine).collect();
            if refined == groups {
                return Ok(groups);
            }
            groups = refined;
        }
    }
}
