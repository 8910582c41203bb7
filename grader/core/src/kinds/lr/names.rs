//! The student's names for their states, and the key's states in those names.

use std::collections::{HashMap, VecDeque};

use reference_engine::lr::Method;

use super::solution::{Solution, capitalised};
use crate::document::Location;
use crate::lexicon::states::state_name;
use crate::marking::lr_belief::Numbering;
use crate::marking::matching::{Comparison, StateGraph, most_states};
use crate::marking::{Fault, Unread, Wording};
use crate::notation::{clean, excerpt};
use crate::results::{Misconception, Verdict};

/// The states that an answer names, in the order in which it does.
#[derive(Default)]
pub struct Names {
    pub states: Vec<Name>,
    indices: HashMap<String, usize>,
}

pub struct Name {
    /// As [`state_name`] gives it.
    pub name: String,
    /// As it heads the state, such as `I3`.
    pub label: String,
    /// Where it heads the state, or else where it is first a target.
    pub location: Location,
    pub is_defined: bool,
}

impl Names {
    /// The state that a row or a heading names.
    pub fn define(&mut self, text: &str, location: &Location) -> usize {
        let text = clean(text);
        let text = text.trim_start_matches(['>', '→', '*', ' ']).trim_end_matches([':', '=', ' ']);
        let index = self.mention(&state_name(text.strip_prefix("->").unwrap_or(text)), location);
        let state = &mut self.states[index];
        if !std::mem::replace(&mut state.is_defined, true) {
            state.location = location.clone();
            if !text.contains([' ', '.', '>', '(', '[']) {
                state.label = excerpt(text);
            }
        }
        index
    }

    /// The state that a target names, as [`state_name`] gives it.
    pub fn mention(&mut self, name: &str, location: &Location) -> usize {
        self.find(name).unwrap_or_else(|| {
            let (label, location) = (excerpt(name), location.clone());
            self.indices.insert(name.to_owned(), self.states.len());
            self.states.push(Name { name: name.to_owned(), label, location, is_defined: false });
            self.states.len() - 1
        })
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// Refuses an answer that has far more states than the key.
    pub fn check_count(&self, solution: &Solution) -> Result<(), Unread> {
        let most = most_states(solution.state_count());
        let cause = "This answer was not marked: it has far more states than the automaton can \
                     have. Make a new state only for an item set that has none yet.";
        self.states.get(most).map_or(Ok(()), |state| Err(Unread::refused(&state.location, cause)))
    }
}

/// One answer's states, matched to the key's.
#[derive(Clone, Copy)]
pub struct Naming<'a> {
    pub solution: &'a Solution,
    pub names: &'a Names,
    pub student: &'a StateGraph,
    pub comparison: &'a Comparison,
}

impl Naming<'_> {
    pub fn label(&self, own: usize) -> &str {
        &self.names.states[own].label
    }

    /// What stands in a finding's `row`. A state that the student lacks goes by the way to it.
    pub fn row(&self, own: Option<usize>, key: Option<usize>) -> String {
        match (own, key) {
            (Some(own), _) => self.label(own).to_owned(),
            (None, None | Some(0)) => "at the start".to_owned(),
            (None, Some(key)) => {
                let prefix = self.solution.automaton().viable_prefix(self.solution.id(key));
                format!("after {}", self.solution.notation.joined(&prefix))
            }
        }
    }

    /// `state 7`, or `the state after T *`.
    pub fn state(&self, own: Option<usize>, key: Option<usize>) -> String {
        format!("{}state {}", if own.is_some() { "" } else { "the " }, self.row(own, key))
    }

    pub fn key_state(&self, key: usize) -> String {
        self.state(self.comparison.from_key[key], Some(key))
    }

    /// What stands for one of the key's states as a target.
    pub fn target(&self, key: usize) -> String {
        match self.comparison.from_key[key] {
            Some(own) => excerpt(&self.names.states[own].name),
            None => format!("(the state {})", self.row(None, Some(key))),
        }
    }

    /// Says that a state is only ever a target. `part` is what the answer should give for it.
    pub fn tell_of_undefined(&self, own: usize, part: &str) -> Option<String> {
        let is_defined = self.names.states[own].is_defined;
        (!is_defined).then(|| format!("State {} has no {part}.", self.label(own)))
    }

    /// The same, with a move that leads there.
    pub fn tell_of_dead_end(&self, own: usize, part: &str) -> Option<String> {
        if self.names.states[own].is_defined {
            return None;
        }
        let (from, column, _) = self.student.edges().find(|edge| edge.2 == own)?;
        let (from, on) = (self.label(from), self.solution.column_name(column));
        Some(format!(
            "State {from} goes on {on} to state {}, which has no {part}.",
            self.label(own)
        ))
    }

    /// Why a transition cannot lead to this state, if the answer defines it: a sentence.
    pub fn why_not_target(&self, target: usize) -> Option<String> {
        let label = self.label(target);
        self.names.states[target].is_defined.then(|| match self.comparison.to_key[target] {
            _ if self.student.facts(target).is_empty() => {
                format!("Your answer has nothing for a state {label}.")
            }
            Some(key) => {
                format!("Your state {label} is the one with {}.", self.solution.kernel_text(key))
            }
            None => format!("Your state {label} matches no state of the automaton."),
        })
    }

    /// The student's state that stands both for one that they lack and for its LALR twin.
    pub fn merged_into(&self, key: usize) -> Option<usize> {
        let Self { solution, comparison, .. } = self;
        if solution.method != Method::Lr1 || comparison.from_key[key].is_some() {
            return None;
        }
        let prefix = solution.automaton().viable_prefix(solution.id(key));
        let step = |own, &symbol| self.student.target(own, solution.column(symbol));
        let reached = prefix.iter().try_fold(comparison.from_key[0]?, step)?;
        solution.twins(key).contains(&comparison.to_key[reached]?).then_some(reached)
    }

    /// Says that one state stands for two, if [`merged_into`](Self::merged_into) finds it.
    pub fn tell_of_merge(&self, own: Option<usize>, key: Option<usize>) -> Option<String> {
        let (merged, state) = (self.label(self.merged_into(key?)?), self.state(own, key));
        Some(format!(
            "Your state {merged} stands for {state} too, but LR(1) keeps states apart whose \
             lookaheads differ."
        ))
    }

    /// The fault of a state that repeats another.
    pub fn copy<F>(&self, own: usize, detail: F) -> Fault<F> {
        Fault { row: Some(self.label(own).to_owned()), ..Fault::new(Verdict::Extra, detail) }
    }

    /// The words for a copy that canonical LR(1) keeps apart from its original, and LALR does not.
    pub fn explain_unmerged(&self, own: usize) -> Option<Wording> {
        let original = self.comparison.original(own);
        if self.student.facts(own).is_empty() || !self.are_apart_in_lr1(own, original)? {
            return None;
        }
        let (copy, first) = (self.label(own), self.label(original));
        let kernel = self.solution.kernel_text(self.comparison.to_key[own]?);
        let what = format!("State {copy} is a state of LR(1), but not one of its own in LALR");
        let rule = "LALR merges the states whose items differ in lookaheads only.";
        Some(Wording {
            location: Some(self.names.states[own].location.clone()),
            given: Some(format!("state {copy}")),
            misconception: Some(Misconception::Lr1ForLalr),
            hint: format!("{what}. {rule}"),
            explanation: format!(
                "{what}: it has the same core as state {first}, {kernel}. {rule} The two were read \
                 as one."
            ),
            ..Wording::default()
        })
    }

    /// Follows the student's transitions through the LR(1) automaton, where LALR was asked for.
    fn are_apart_in_lr1(&self, one: usize, other: usize) -> Option<bool> {
        let (canonical, start) = (self.solution.unmerged()?, self.comparison.from_key[0]?);
        // Without transitions there are only the lookaheads to go by.
        if self.student.edges().next().is_none() {
            return Some(true);
        }
        let mut reached = vec![None; self.student.len()];
        reached[start] = Some(canonical.start());
        let mut pending = VecDeque::from([(start, canonical.start())]);
        while let Some((own, theirs)) = pending.pop_front() {
            for &(symbol, next) in canonical.transitions(theirs) {
                let target = self.student.target(own, self.solution.column(symbol));
                if let Some(target) = target.filter(|&target| reached[target].is_none()) {
                    reached[target] = Some(next);
                    pending.push_back((target, next));
                }
            }
        }
        Some(reached[one]? != reached[other]?)
    }

    /// `part` is what the answer gives for a state.
    pub fn explain_copy(&self, own: usize, part: &str) -> Wording {
        let original = self.comparison.original(own);
        let (copy, first) = (self.label(own), self.label(original));
        let key = self.comparison.to_key[own].unwrap_or(0);
        let kernel = self.solution.kernel_text(key);
        let is_duplicate = self.comparison.are_alike(self.student, own, original);
        let (what, rule) = if self.student.facts(own).is_empty() {
            (format!("state {copy} has no {part}"), "Call each state by one name.")
        } else if self.solution.method == Method::Lalr && !is_duplicate {
            let rule = "LALR merges the states whose items differ in lookaheads only.";
            (format!("state {copy} is not a state of its own"), rule)
        } else if !is_duplicate {
            let rule = "Work out its kernel anew, and look for a state that has it already.";
            (format!("state {copy} is one state too many"), rule)
        } else {
            let rule = "Before you make a new state, look for one with the same kernel.";
            (format!("state {copy} is not a state of its own"), rule)
        };
        let what = capitalised(&what);
        let is_sure = is_duplicate || self.student.facts(own).is_empty();
        let relation = if is_sure { "stands for" } else { "comes nearest to" };
        Wording {
            location: Some(self.names.states[own].location.clone()),
            given: Some(format!("state {copy}")),
            misconception: is_duplicate.then_some(Misconception::DuplicateState),
            hint: format!("{what}. {rule}"),
            explanation: format!(
                "{what}: it {relation} state {first}, whose kernel is {kernel}. {rule} The two \
                 were read as one."
            ),
            ..Wording::default()
        }
    }

    pub fn numbering(&self) -> Numbering {
        Numbering {
            method: self.solution.method,
            names: self.names.states.iter().map(|state| state.name.clone()).collect(),
            to_key: self.comparison.to_key.clone(),
        }
    }

    /// The student's name for each of the key's states.
    pub fn names_of_key(&self) -> Vec<Option<String>> {
        let name = |own: &Option<usize>| own.map(|own| self.names.states[own].name.clone());
        self.comparison.from_key.iter().map(name).collect()
    }
}

/// The verdict on a fact that has a given or an expected side, or both.
pub fn verdict(is_given: bool, is_expected: bool) -> Verdict {
    match (is_given, is_expected) {
        (true, true) => Verdict::Wrong,
        (true, false) => Verdict::Extra,
        (false, _) => Verdict::Missing,
    }
}
