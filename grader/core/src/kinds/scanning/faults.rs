//! What is the matter with a student's automaton.

use std::collections::BTreeMap;

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, CharSet};

use super::labels::On;
use super::language::{Language, Witness};
use crate::layout::machine::{Diagram, Move};

/// An automaton with more states, or for a language that needs more, is not searched for the one
/// change that mends it.
const MOST_MENDED_STATES: usize = 24;
const MOST_MENDED_LABELS: usize = 16;

pub enum Defect {
    /// A string on which it errs, and the one change that would mend it, if there is one.
    Language(Witness, Option<Repair>),
    TwoStarts([usize; 2]),
    Clash(Clash),
    /// Being no DFA, it cannot be the minimal one.
    NoMinimalDfa,
    Unreachable(usize),
    /// No string tells the state from the others of its group.
    Equivalent {
        state: usize,
        group: Vec<usize>,
    },
    Limit(LimitExceeded),
}

/// A move that makes an automaton nondeterministic.
#[derive(Clone, Copy)]
pub struct Clash {
    pub state: usize,
    pub label: Option<usize>,
    pub target: usize,
    /// The symbol and its other target, or `None` for a move on ε.
    pub rival: Option<(char, usize)>,
}

/// One change that gives a DFA the right language.
#[derive(Clone, Copy)]
pub enum Repair {
    Finality(usize),
    Target { from: usize, label: usize, to: Option<usize> },
}

/// A student's diagram with its meaning.
pub struct Analysis<'a> {
    pub language: &'a Language,
    pub diagram: &'a Diagram,
    pub automaton: Automaton,
    /// What each label means.
    meanings: Vec<On>,
}

impl Defect {
    /// The state at which it shows.
    pub fn state(&self) -> Option<usize> {
        match *self {
            Self::Language(
                _,
                Some(Repair::Finality(state) | Repair::Target { from: state, .. }),
            )
            | Self::TwoStarts([_, state])
            | Self::Clash(Clash { state, .. })
            | Self::Unreachable(state)
            | Self::Equivalent { state, .. } => Some(state),
            _ => None,
        }
    }

    /// The label of that state's moves at fault.
    pub fn label(&self) -> Option<usize> {
        match *self {
            Self::Language(_, Some(Repair::Target { label, .. })) => Some(label),
            Self::Clash(clash) => clash.label,
            _ => None,
        }
    }
}

impl<'a> Analysis<'a> {
    pub fn new(language: &'a Language, diagram: &'a Diagram) -> Self {
        let (automaton, meanings) = language.labels().automaton(diagram);
        Self { language, diagram, automaton, meanings }
    }

    pub fn name(&self, state: usize) -> &str {
        &self.diagram.states[state].name
    }

    pub fn wrong_language(&self) -> Result<Option<Defect>, LimitExceeded> {
        let Some(witness) = self.language.witness(&self.automaton)? else { return Ok(None) };
        let repair = self.repair(&witness);
        Ok(Some(Defect::Language(witness, repair)))
    }

    /// The first place where the automaton is not deterministic.
    pub fn choice(&self) -> Option<Defect> {
        if let Some(&starts) = self.automaton.starts().first_chunk() {
            return Some(Defect::TwoStarts(starts));
        }
        let clash = (0..self.automaton.states()).find_map(|state| self.clash(state))?;
        let is_it = |step: &&Move| {
            let on = &self.meanings[step.label];
            let is_taken = |(symbol, _)| on.symbols.contains(symbol) || on.other;
            (step.from, step.to) == (clash.state, clash.target)
                && clash.rival.map_or(on.epsilon, is_taken)
        };
        let label = self.diagram.moves.iter().find(is_it).map(|step| step.label);
        Some(Defect::Clash(Clash { label, ..clash }))
    }

    fn clash(&self, state: usize) -> Option<Clash> {
        let mut taken = BTreeMap::<usize, CharSet>::new();
        for step in self.automaton.moves(state) {
            let Some(on) = &step.on else {
                // A state is in its own ε-closure anyway.
                if step.target == state {
                    continue;
                }
                return Some(Clash { state, label: None, target: step.target, rival: None });
            };
            let mut others = taken.iter().filter(|(other, _)| **other != step.target);
            let rival = others.find_map(|(&other, set)| Some((set.shared(on).example()?, other)));
            if rival.is_some() {
                return Some(Clash { state, label: None, target: step.target, rival });
            }
            let known = taken.entry(step.target).or_default();
            *known = [&*known, on].into_iter().collect();
        }
        None
    }

    /// A state that the minimal DFA does without. The answer is a DFA for the language.
    pub fn surplus(&self) -> Result<Option<Defect>, LimitExceeded> {
        let (groups, reachable, live) =
            (self.automaton.groups()?, self.automaton.reachable(), self.automaton.live());
        let states = || 0..groups.len();
        // Empty cells lead to a dead state, whether or not its row is written.
        let has_gap = states().filter(|&state| reachable[state]).any(|state| {
            let taken: CharSet =
                self.automaton.moves(state).iter().filter_map(|step| step.on.as_ref()).collect();
            !self.language.alphabet.without(&taken).is_empty()
        });
        if let Some(state) = states().find(|&state| !reachable[state] && (live[state] || !has_gap))
        {
            return Ok(Some(Defect::Unreachable(state)));
        }
        Ok(states().find(|&state| groups[state] != state).map(|state| {
            let group = states().filter(|&other| groups[other] == groups[state]).collect();
            Defect::Equivalent { state, group }
        }))
    }

    /// Whatever mends the answer must change its run on the witness, so only that run is searched.
    fn repair(&self, witness: &Witness) -> Option<Repair> {
        let states = self.diagram.states.len();
        let is_small = states.max(self.language.minimal.states()) <= MOST_MENDED_STATES
            && self.meanings.len() <= MOST_MENDED_LABELS;
        if !is_small || self.choice().is_some() {
            return None;
        }
        let path: Vec<_> =
            self.automaton.run(&witness.string).map_while(|set| set.first().copied()).collect();
        let label = |symbol| self.meanings.iter().position(|on| on.symbols.contains(symbol));
        let mut cells: Vec<_> = (path.iter().zip(witness.string.chars()))
            .filter_map(|(&from, symbol)| Some((from, label(symbol)?)))
            .collect();
        cells.sort_unstable();
        cells.dedup();
        let targets = cells.into_iter().flat_map(|(from, label)| {
            [None].into_iter().chain((0..states).map(Some)).map(move |to| Repair::Target {
                from,
                label,
                to,
            })
        });
        let mut repairs =
            path.last().map(|&state| Repair::Finality(state)).into_iter().chain(targets);
        repairs.find(|&repair| {
            let mended = self.mended(repair);
            mended.accepts(&witness.string) == witness.belongs
                && matches!(self.language.witness(&mended), Ok(None))
        })
    }

    fn mended(&self, repair: Repair) -> Automaton {
        let (toggled, changed) = match repair {
            Repair::Finality(state) => (Some(state), None),
            Repair::Target { from, label, to } => {
                (None, Some((from, &self.meanings[label].symbols, to)))
            }
        };
        let mut mended = Automaton::new(self.automaton.states());
        self.automaton.starts().iter().for_each(|&state| mended.add_start(state));
        for state in 0..self.automaton.states() {
            if self.automaton.is_final(state) != (toggled == Some(state)) {
                mended.add_final(state);
            }
            let here = changed.filter(|change| change.0 == state);
            for step in self.automaton.moves(state) {
                let kept =
                    |on: &CharSet| here.map_or_else(|| on.clone(), |change| on.without(change.1));
                mended.add_move(state, step.on.as_ref().map(kept), step.target);
            }
            if let Some((_, on, Some(to))) = here {
                mended.add_move(state, Some(on.clone()), to);
            }
        }
        mended
    }
}
