//! What is the matter with a student's automaton.

use std::collections::{BTreeMap, BTreeSet};

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, CharSet, Departure};

use super::labels::On;
use super::language::{Language, Witness};
use super::missteps::Misstep;
use crate::layout::machine::{Diagram, Move};
use crate::marking::repair::{AutomatonEdit, Repair, Transition};

pub enum Defect {
    /// A string on which it errs, and the move to a state without a row that loses it.
    Language(Witness, Option<Move>),
    Slip(Slip),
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
    /// It is not built by Thompson's construction.
    Departure(Departure),
    Subset(Misstep),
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

/// One edit of a near miss.
pub struct Slip {
    pub edit: AutomatonEdit,
    pub state: usize,
    pub label: Option<usize>,
    /// A string on which the answer errs.
    pub witness: Witness,
    /// Whether the repair has no other edit.
    pub is_alone: bool,
}

/// A student's diagram with its meaning.
pub struct Analysis<'a> {
    pub language: &'a Language,
    pub diagram: &'a Diagram,
    pub automaton: Automaton,
    /// What the edits of a near miss make of it.
    pub repaired: Option<Automaton>,
    /// What each label means.
    meanings: Vec<On>,
}

impl Defect {
    /// The state at which it shows.
    pub fn state(&self) -> Option<usize> {
        match *self {
            Self::Language(_, Some(Move { from: state, .. }))
            | Self::Slip(Slip { state, .. })
            | Self::Subset(Misstep { state, .. })
            | Self::Departure(Departure::SharedSource(state) | Departure::SharedTarget(state))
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
            Self::Language(_, Some(Move { label, .. })) => Some(label),
            Self::Slip(Slip { label, .. }) | Self::Subset(Misstep { label, .. }) => label,
            Self::Clash(clash) => clash.label,
            _ => None,
        }
    }
}

impl<'a> Analysis<'a> {
    pub fn new(language: &'a Language, diagram: &'a Diagram) -> Self {
        let (automaton, meanings) = language.labels().automaton(diagram);
        Self { language, diagram, automaton, repaired: None, meanings }
    }

    pub fn name(&self, state: usize) -> &str {
        &self.diagram.states[state].name
    }

    /// The automaton that is marked for its other properties.
    pub fn judged(&self) -> &Automaton {
        self.repaired.as_ref().unwrap_or(&self.automaton)
    }

    /// The defect of an answer that is no near miss.
    pub fn wrong_language(&self, witness: Witness) -> Defect {
        let sets: Vec<_> = self.automaton.run(&witness.string).collect();
        let strays = |(states, symbol): (&Vec<usize>, char)| {
            self.diagram.moves.iter().find(|step| {
                self.is_stray(step.to)
                    && states.binary_search(&step.from).is_ok()
                    && self.meanings[step.label].symbols.contains(symbol)
            })
        };
        let stray = sets.iter().zip(witness.string.chars()).find_map(strays);
        let stray = stray.filter(|_| witness.belongs).cloned();
        Defect::Language(witness, stray)
    }

    /// Whether a state is only ever named as a target.
    pub fn is_stray(&self, state: usize) -> bool {
        !self.diagram.states[state].has_row && !self.diagram.states[state].is_final
    }

    /// Takes on a repair, and gives a defect for each of its edits.
    pub fn mend(
        &mut self,
        repair: Repair<AutomatonEdit, Automaton>,
        witness: &Witness,
    ) -> Vec<Defect> {
        self.repaired = Some(repair.repaired);
        let is_alone = repair.edits.len() == 1;
        let slip = |edit: AutomatonEdit| {
            let (state, label) = match &edit {
                AutomatonEdit::MakeFinal(state) | AutomatonEdit::MakeNotFinal(state) => {
                    (*state, None)
                }
                AutomatonEdit::Change { old: step, .. }
                | AutomatonEdit::Add(step)
                | AutomatonEdit::Remove(step) => (step.from, self.label(step)),
            };
            Defect::Slip(Slip { edit, state, label, witness: witness.clone(), is_alone })
        };
        repair.edits.into_iter().map(slip).collect()
    }

    /// The label under which a move was written, or else one under which it could be.
    pub fn label(&self, step: &Transition) -> Option<usize> {
        let covers = |on: &On| match &step.on {
            Some(symbols) => !on.symbols.shared(symbols).is_empty(),
            None => on.epsilon,
        };
        let between =
            self.diagram.moves.iter().filter(|it| (it.from, it.to) == (step.from, step.target));
        let written: Vec<_> = between.map(|it| it.label).collect();
        let among_written = |is_it: &dyn Fn(&On) -> bool| {
            written.iter().copied().find(|&label| is_it(&self.meanings[label]))
        };
        among_written(&covers)
            .or_else(|| self.meanings.iter().position(covers))
            .or_else(|| among_written(&|on| on.other))
    }

    /// The first place where an automaton with the diagram's states is not deterministic.
    pub fn choice(&self, automaton: &Automaton) -> Option<Defect> {
        if let Some(&starts) = automaton.starts().first_chunk() {
            return Some(Defect::TwoStarts(starts));
        }
        let clash = (0..automaton.states()).find_map(|state| clashes(automaton, state).next())?;
        let on = clash.rival.map(|(symbol, _)| symbol.into());
        let label = self.label(&Transition { from: clash.state, on, target: clash.target });
        Some(Defect::Clash(Clash { label, ..clash }))
    }

    /// A state that the minimal DFA does without. `dfa` has the diagram's states, and is right.
    pub fn surplus(&self, dfa: &Automaton) -> Result<Option<Defect>, LimitExceeded> {
        let (groups, reachable, live) = (dfa.groups()?, dfa.reachable(), dfa.live());
        // A repair may leave a mistyped name behind.
        let states =
            || (0..groups.len()).filter(|&state| reachable[state] || !self.is_stray(state));
        // Empty cells lead to a dead state, whether or not its row is written.
        let has_gap = states()
            .any(|state| reachable[state] && !gap(dfa, state, &self.language.alphabet).is_empty());
        if let Some(state) = states().find(|&state| !reachable[state] && (live[state] || !has_gap))
        {
            return Ok(Some(Defect::Unreachable(state)));
        }
        let mut seen = BTreeSet::new();
        Ok(states().find(|&state| !seen.insert(groups[state])).map(|state| {
            let group = states().filter(|&other| groups[other] == groups[state]).collect();
            Defect::Equivalent { state, group }
        }))
    }
}

/// The symbols on which a state has no move.
pub fn gap(automaton: &Automaton, state: usize, alphabet: &CharSet) -> CharSet {
    alphabet.without(&automaton.moves(state).iter().filter_map(|step| step.on.as_ref()).collect())
}

/// The moves of a state that a DFA could not have beside the earlier ones.
pub fn clashes(automaton: &Automaton, state: usize) -> impl Iterator<Item = Clash> {
    let mut taken = BTreeMap::<usize, CharSet>::new();
    automaton.moves(state).iter().filter_map(move |step| {
        let clash = |rival| Clash { state, label: None, target: step.target, rival };
        // A state is in its own ε-closure anyway.
        let Some(on) = &step.on else { return (step.target != state).then(|| clash(None)) };
        let mut others = taken.iter().filter(|(other, _)| **other != step.target);
        let rival = others.find_map(|(&other, set)| Some((set.shared(on).example()?, other)));
        let known = taken.entry(step.target).or_default();
        *known = [&*known, on].into_iter().collect();
        rival.map(|rival| clash(Some(rival)))
    })
}
