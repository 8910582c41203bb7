//! What is the matter with a student's automaton, in its own names.

use std::collections::BTreeMap;

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, CharSet};

use super::labels::On;
use super::language::{Language, Witness};
use crate::marking::Mistake;
use crate::marking::machine::{Diagram, Move};
use crate::notation::listed;
use crate::results::Verdict;

/// An automaton with more states, or for a language that needs more, is not searched for the one
/// change that mends it.
const MOST_MENDED_STATES: usize = 24;
const MOST_MENDED_LABELS: usize = 16;
/// A longer run is shown by its end.
const MOST_SHOWN_STEPS: usize = 12;

pub struct Fault {
    pub mistake: Mistake,
    pub state: Option<usize>,
    pub label: Option<usize>,
}

pub struct Answer<'a> {
    language: &'a Language,
    diagram: &'a Diagram,
    automaton: Automaton,
    /// What each label means.
    meanings: Vec<On>,
}

/// A move that makes an automaton nondeterministic.
struct Clash {
    state: usize,
    target: usize,
    /// The symbol and its other target, or `None` for a move on ε.
    rival: Option<(char, usize)>,
}

/// One change that gives a DFA the right language.
#[derive(Clone, Copy)]
enum Repair {
    Finality(usize),
    Target { from: usize, label: usize, to: Option<usize> },
}

impl<'a> Answer<'a> {
    pub fn new(language: &'a Language, diagram: &'a Diagram) -> Self {
        let (automaton, meanings) = language.labels().automaton(diagram);
        Self { language, diagram, automaton, meanings }
    }

    pub fn wrong_language(&self) -> Result<Option<Fault>, LimitExceeded> {
        let Some(witness) = self.language.witness(&self.automaton)? else { return Ok(None) };
        let string = self.language.quoted(&witness.string);
        let (does, stands) =
            if witness.belongs { ("rejects", "is") } else { ("accepts", "is not") };
        let opening = format!("The automaton {does} {string}, which {stands} in the language");
        let mut hint =
            format!("{opening}. Run it on that string: what must each state on the way remember?");
        let reason = self.language.reason(&witness);
        let mut explanation =
            format!("{opening}, and errs on no shorter string. {reason} {}", self.run(&witness));
        let mut fault = self.fault(None, None);
        if let Some(repair) = self.repair(&witness) {
            let (change, expected);
            (fault, change, expected) = self.described(repair);
            fault.mistake.expected = Some(expected);
            explanation += &format!(" It would be right if {change}.");
            hint +=
                &format!(" Look at state {}.", fault.mistake.row.as_deref().unwrap_or_default());
        }
        (fault.mistake.hint, fault.mistake.explanation) = (hint, explanation);
        Ok(Some(fault))
    }

    /// The first place where the automaton is not deterministic.
    pub fn choice(&self) -> Option<Fault> {
        const RULE: &str =
            "A DFA has one start state, no ε-move, and at most one move from a state on a symbol.";
        let said = |mut fault: Fault, what: String| {
            fault.mistake.hint = format!("The automaton is not deterministic: {what}. {RULE}");
            let remedy =
                "The subset construction makes one state of all that can be reached together.";
            fault.mistake.explanation = format!("{} {remedy}", fault.mistake.hint);
            Some(fault)
        };
        if let &[first, second, ..] = self.automaton.starts() {
            let what =
                format!("both {} and {} are start states", self.name(first), self.name(second));
            return said(self.fault(Some(second), None), what);
        }
        let Clash { state, target, rival } =
            (0..self.automaton.states()).find_map(|state| self.clash(state))?;
        let is_it = |step: &&Move| {
            let on = &self.meanings[step.label];
            let is_taken = |(symbol, _)| on.symbols.contains(symbol) || on.other;
            (step.from, step.to) == (state, target) && rival.map_or(on.epsilon, is_taken)
        };
        let label = self.diagram.moves.iter().find(is_it).map(|step| step.label);
        let (from, to) = (self.name(state), self.name(target));
        let what = match rival {
            None => format!("{from} moves to {to} on {}", self.language.syntax.write_string("")),
            Some((symbol, other)) => {
                let symbol = self.language.quoted(&symbol.to_string());
                format!("on {symbol}, {from} moves both to {} and to {to}", self.name(other))
            }
        };
        said(self.fault(Some(state), label), what)
    }

    fn clash(&self, state: usize) -> Option<Clash> {
        let mut taken = BTreeMap::<usize, CharSet>::new();
        for step in self.automaton.moves(state) {
            let Some(on) = &step.on else {
                // A state is in its own ε-closure anyway.
                if step.target == state {
                    continue;
                }
                return Some(Clash { state, target: step.target, rival: None });
            };
            let mut others = taken.iter().filter(|(other, _)| **other != step.target);
            let rival = others.find_map(|(&other, set)| Some((set.shared(on).example()?, other)));
            if rival.is_some() {
                return Some(Clash { state, target: step.target, rival });
            }
            let known = taken.entry(step.target).or_default();
            *known = [&*known, on].into_iter().collect();
        }
        None
    }

    pub fn no_minimal_dfa(&self) -> Fault {
        let mut fault = self.fault(None, None);
        fault.mistake = fault.mistake.saying(
            "Only a deterministic automaton can be the minimal DFA. Make it deterministic, and \
             then merge the states that no string tells apart.",
        );
        fault
    }

    /// A state that the minimal DFA does without. The answer is a DFA for the language.
    pub fn surplus(&self) -> Result<Option<Fault>, LimitExceeded> {
        let (groups, reachable, live) =
            (self.automaton.groups()?, self.automaton.reachable(), self.automaton.live());
        let states = || 0..groups.len();
        // Empty cells lead to a dead state, whether or not its row is written.
        let has_gap = states().filter(|&state| reachable[state]).any(|state| {
            let taken: CharSet =
                self.automaton.moves(state).iter().filter_map(|step| step.on.as_ref()).collect();
            !self.language.alphabet.without(&taken).is_empty()
        });
        let needed = self.language.minimal.states();
        let count = format!(
            "The minimal DFA has {needed} state{}, not counting a dead one.",
            if needed == 1 { "" } else { "s" }
        );
        let (state, hint, why) = if let Some(state) =
            states().find(|&state| !reachable[state] && (live[state] || !has_gap))
        {
            let name = self.name(state);
            (
                state,
                format!("Which string leads to {name}?"),
                format!("No string leads to {name}, so it can go."),
            )
        } else if let Some(state) = states().find(|&state| groups[state] != state) {
            let alike: Vec<_> = states()
                .filter(|&other| groups[other] == groups[state])
                .map(|other| self.name(other))
                .collect();
            let why = match (live[state], self.automaton.is_final(state)) {
                (false, _) => "no string leads from them to a final state",
                (_, true) => {
                    "they are final, and each symbol takes them to states that are alike again"
                }
                (_, false) => {
                    "they are not final, and each symbol takes them to states that are alike again"
                }
            };
            let hint =
                format!("Can some string tell {} from each of the other states?", self.name(state));
            (
                state,
                hint,
                format!(
                    "No string tells {} apart: {why}. They merge into one.",
                    listed(&alike, "and")
                ),
            )
        } else {
            return Ok(None);
        };
        let mut fault = self.fault(Some(state), None);
        fault.mistake.verdict = Verdict::Extra;
        fault.mistake.hint = format!("The DFA is not minimal. {hint}");
        fault.mistake.explanation = format!("The DFA is not minimal. {why} {count}");
        Ok(Some(fault))
    }

    fn name(&self, state: usize) -> &str {
        &self.diagram.states[state].name
    }

    fn fault(&self, state: Option<usize>, label: Option<usize>) -> Fault {
        let mut mistake = Mistake::new(Verdict::Wrong);
        let in_cell = |step: &&Move| (Some(step.from), Some(step.label)) == (state, label);
        let moves: Vec<_> = self.diagram.moves.iter().filter(in_cell).collect();
        let targets: Vec<_> = moves.iter().map(|step| self.name(step.to)).collect();
        mistake.row = state.map(|state| self.name(state).to_owned());
        mistake.column = label.map(|label| self.diagram.labels[label].clone());
        mistake.given = Some(targets.join(", ")).filter(|given| !given.is_empty());
        let of_state = state.map(|state| &self.diagram.states[state].location);
        mistake.location = moves.last().map(|step| &step.location).or(of_state).cloned();
        Fault { mistake, state, label }
    }

    /// What the automaton does with the string.
    fn run(&self, witness: &Witness) -> String {
        let sets: Vec<_> =
            self.automaton.run(&witness.string).take_while(|set| !set.is_empty()).collect();
        let written = |set: &Vec<usize>| {
            let names: Vec<_> =
                set.iter().take(MOST_SHOWN_STEPS).map(|&state| self.name(state)).collect();
            match set.len() {
                1 => names.concat(),
                count => format!(
                    "{{{}{}}}",
                    names.join(", "),
                    if count > names.len() { ", …" } else { "" }
                ),
            }
        };
        let Some(last) = sets.last() else { return String::new() };
        let skipped = sets.len().saturating_sub(MOST_SHOWN_STEPS);
        let shown: Vec<_> = sets[skipped..].iter().map(written).collect();
        let path = match sets.len() {
            1 => format!("It starts in {}", shown[0]),
            _ => format!("It goes {}{}", if skipped > 0 { "… → " } else { "" }, shown.join(" → ")),
        };
        let accepting = last.iter().find(|&&state| self.automaton.is_final(state));
        match (witness.string.chars().nth(sets.len() - 1), accepting) {
            (Some(symbol), _) => format!(
                "{path}, and then has no move on {}.",
                self.language.quoted(&symbol.to_string())
            ),
            (None, Some(&state)) => format!("{path}, and {} is final.", self.name(state)),
            (None, None) if last.len() == 1 => {
                format!("{path}, and {} is not final.", written(last))
            }
            (None, None) => format!("{path}, and none of these is final."),
        }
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

    /// The place of a repair, the change in words, and the value that belongs there.
    fn described(&self, repair: Repair) -> (Fault, String, String) {
        match repair {
            Repair::Finality(state) => {
                let wanted = if self.automaton.is_final(state) { "not final" } else { "final" };
                (
                    self.fault(Some(state), None),
                    format!("{} were {wanted}", self.name(state)),
                    wanted.to_owned(),
                )
            }
            Repair::Target { from, label, to } => {
                let (state, on) = (self.name(from), &self.diagram.labels[label]);
                let (change, expected) = match to.map(|to| self.name(to)) {
                    Some(to) => (format!("{state} moved to {to} on `{on}`"), to),
                    None => (format!("{state} had no move on `{on}`"), "no move"),
                };
                (self.fault(Some(from), Some(label)), change, expected.to_owned())
            }
        }
    }
}
