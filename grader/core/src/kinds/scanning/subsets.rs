//! The subset construction as a method: the set of NFA states that each state stands for.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, CharSet};

use super::faults::Analysis;
use super::language::Language;
use super::missteps::{Misstep, Step};
use crate::layout::machine::{Diagram, State, members};
use crate::marking::repair::{Transition, most_edits};

/// States of the NFA, in order.
type Set = Vec<usize>;

pub struct Subsets {
    /// It has the names of the NFA's states.
    pub nfa: Diagram,
    pub dfa: Automaton,
    sets: Vec<Set>,
    columns: Vec<CharSet>,
}

impl Subsets {
    pub fn new(language: &Language, nfa: Diagram) -> Result<Self, LimitExceeded> {
        let (dfa, sets) = language.nfa.determinize()?;
        Ok(Self { nfa, dfa, sets, columns: language.nfa.columns()? })
    }

    /// That of one of the key's states.
    pub fn name(&self, state: usize) -> String {
        self.text(&self.sets[state])
    }

    /// The worked construction, for the first so many states.
    pub fn steps(&self, language: &Language, most: usize) -> Vec<String> {
        let mut steps = vec![format!("The ε-closure of its start is {}.", self.name(0))];
        for (state, set) in self.sets.iter().enumerate().take(most) {
            for step in self.dfa.moves(state) {
                let Some(on) = &step.on else { continue };
                let (moved, reached) =
                    (self.text(&moved(&language.nfa, set, on)), self.name(step.target));
                let closure = if moved == reached {
                    String::new()
                } else {
                    format!(", whose ε-closure is {reached}")
                };
                let (from, on) = (self.text(set), language.syntax.write_set(on));
                steps.push(format!("From {from}, the moves on {on} reach {moved}{closure}."));
            }
        }
        steps.push(
            "A set is final if it holds a final state. The empty set is left out.".to_owned(),
        );
        steps
    }

    /// One for each of the key's sets that is wrong in `dfa`, which has the answer's states and the
    /// right language. The two are run side by side.
    pub fn wrong_sets(&self, analysis: &Analysis, dfa: &Automaton) -> Vec<Misstep> {
        let (nfa, written) = (&analysis.language.nfa, self.written(analysis));
        let (mut wrong, mut faulted) = (Vec::new(), BTreeSet::new());
        let Some(&start) = dfa.starts().first() else { return wrong };
        let mut seen = BTreeSet::from([(start, 0)]);
        let mut pending = VecDeque::from([(start, 0, String::new(), None)]);
        while let Some((state, partner, string, follows_from)) = pending.pop_front() {
            for on in &self.columns {
                let Some(pair) = target(dfa, state, on).zip(target(&self.dfa, partner, on)) else {
                    continue;
                };
                if seen.insert(pair) {
                    let own = written[state].as_ref().map(|set| nfa.closure(moved(nfa, set, on)));
                    let follows_from = (own.is_some() && own == written[pair.0]).then_some(state);
                    let string = string.chars().chain(on.example()).collect();
                    pending.push_back((pair.0, pair.1, string, follows_from));
                }
            }
            if written[state].as_ref() != Some(&self.sets[partner]) && faulted.insert(partner) {
                let step =
                    Step::Name { string, is_written: written[state].is_some(), follows_from };
                wrong.push(Misstep { state, label: None, step, expected: self.name(partner) });
            }
        }
        wrong
    }

    /// The few slips that account for a wrong language, where each step is judged from the answer's
    /// own sets. A member that was lost once is then not missed again further on.
    pub fn slips(&self, analysis: &Analysis) -> Option<Vec<Misstep>> {
        let (nfa, dfa) = (&analysis.language.nfa, &analysis.automaton);
        let (reachable, live) = (dfa.reachable(), dfa.live());
        let mut sets = BTreeMap::new();
        for (state, set) in
            self.written(analysis).into_iter().enumerate().filter(|it| reachable[it.0])
        {
            sets.insert(state, set.or((!live[state]).then(Vec::new))?);
        }
        // A construction that stops early shows too little work.
        let distinct: BTreeSet<_> = sets.values().filter(|set| !set.is_empty()).collect();
        if analysis.choice(dfa).is_some() || 4 * distinct.len() < 3 * self.sets.len() {
            return None;
        }
        let (mut slips, mut told) = (Vec::new(), BTreeSet::new());
        let (start, first) = (*dfa.starts().first()?, &self.sets[0]);
        if sets[&start] != *first {
            told.insert((Some(start), first.clone()));
            slips.push(Misstep {
                state: start,
                label: None,
                step: Step::Start,
                expected: self.text(first),
            });
        }
        for (&state, set) in &sets {
            let is_final = set.iter().any(|&member| nfa.is_final(member));
            if is_final != dfa.is_final(state) {
                let expected = if is_final { "final" } else { "not final" }.to_owned();
                slips.push(Misstep { state, label: None, step: Step::Finality, expected });
            }
            for on in &self.columns {
                let (expected, to) = (nfa.closure(moved(nfa, set, on)), target(dfa, state, on));
                let is_right = to.map_or(expected.is_empty(), |to| sets[&to] == expected);
                // One wrong set may be reached by several moves.
                if !is_right && (to.is_none() || told.insert((to, expected.clone()))) {
                    let step = Transition {
                        from: state,
                        on: Some(on.clone()),
                        target: to.unwrap_or(state),
                    };
                    let (label, expected) = (analysis.label(&step), self.text(&expected));
                    slips.push(Misstep { state, label, step: Step::Move(on.clone()), expected });
                }
            }
        }
        let size = (0..self.dfa.states())
            .map(|it| self.dfa.moves(it).len() + usize::from(self.dfa.is_final(it)));
        let is_near = (1..=most_edits(size.sum())).contains(&slips.len());
        (is_near && dfa.starts().iter().all(|&start| live[start])).then_some(slips)
    }

    /// The set that each of the answer's states is given, beside its name or as its name.
    fn written(&self, analysis: &Analysis) -> Vec<Option<Set>> {
        let set =
            |state: &State| state.set.iter().chain([&state.name]).find_map(|text| self.read(text));
        analysis.diagram.states.iter().map(set).collect()
    }

    fn read(&self, text: &str) -> Option<Set> {
        let names = || self.nfa.states.iter().map(|state| state.name.as_str()).enumerate();
        let is_numbered =
            |name: &str, number: &str| name.trim_start_matches(char::is_alphabetic) == number;
        let mut set = BTreeSet::new();
        for mut rest in members(text) {
            let is_alike = |&(_, name): &(usize, &str)| {
                name.eq_ignore_ascii_case(rest)
                    || is_numbered(name, rest)
                    || is_numbered(rest, name)
            };
            if let Some((state, _)) =
                names().find(|it| it.1 == rest).or_else(|| names().find(is_alike))
            {
                set.insert(state);
                continue;
            }
            // Names may be glued, as in `q0q1`.
            while !rest.is_empty() {
                let opening =
                    names().filter(|(_, name)| !name.is_empty() && rest.starts_with(name));
                let (state, name) = opening.max_by_key(|(_, name)| name.len())?;
                set.insert(state);
                rest = &rest[name.len()..];
            }
        }
        Some(set.into_iter().collect())
    }

    fn text(&self, set: &[usize]) -> String {
        let names: Vec<_> = set.iter().map(|&state| self.nfa.states[state].name.as_str()).collect();
        format!("{{{}}}", names.join(","))
    }
}

fn moved(nfa: &Automaton, set: &[usize], on: &CharSet) -> Set {
    let targets = on
        .example()
        .into_iter()
        .flat_map(|it| set.iter().flat_map(move |&state| nfa.targets(state, it)));
    targets.collect::<BTreeSet<_>>().into_iter().collect()
}

fn target(dfa: &Automaton, state: usize, on: &CharSet) -> Option<usize> {
    dfa.targets(state, on.example()?).next()
}
