//! What the readers find, and how its names come to stand for states.
//!
//! `{0, 1}` is one state in a subset construction and two in an NFA, so no target is looked up
//! before every row is known.

use std::collections::{BTreeMap, BTreeSet};

use super::diagram::{Diagram, Judge, Label, Move, State};
use super::names::{Mention, Role, identity, parts, unbracketed};
use super::sentences;
use crate::document::{Cell, Location, Used};
use crate::lexicon::automata::CONJUNCTIONS;
use crate::lexicon::signs;
use crate::notation::{Notes, clean};
use crate::results::DoubtKind;

const MOST_STATES: usize = 2_000;
const MOST_MOVES: usize = 100_000;
/// The most different labels, and so the most columns.
const MOST_LABELS: usize = 300;

#[derive(Default)]
pub struct Draft {
    diagram: Diagram,
    /// The state for each [`identity`] of a name.
    known: BTreeMap<String, usize>,
    /// Each cell of targets, with its state and label.
    targets: Vec<(usize, usize, Cell)>,
    declared: Vec<(Role, Cell)>,
    /// Lines that may give roles in words. They count where no state is marked with that role.
    pub(super) sentences: Vec<Cell>,
    /// The same in a title, or below an earlier automaton. The last one counts, if nothing else does.
    pub(super) remarks: Vec<String>,
    /// Each name and set from a line such as `A = {0, 1}`.
    pub(super) legends: Vec<[String; 2]>,
    label_numbers: BTreeMap<String, usize>,
    /// Whether some row is named by a set of several states.
    has_subsets: bool,
    pub(super) used: Used,
    /// Where something had no reading. The words of a line share its place, so this overrides `used`.
    pub(super) skipped: Vec<Location>,
}

impl Draft {
    /// The state that a cell names as the source of moves.
    pub fn row(&mut self, cell: &Cell) -> usize {
        let mention = Mention::read(&cell.text);
        let state = self.state(&mention.name, cell);
        self.diagram.states[state].has_row = true;
        self.has_subsets |= identity(&mention.name).contains(',');
        mention.alias.iter().for_each(|alias| self.alias(state, alias));
        self.give(state, &mention.roles);
        state
    }

    /// Adds the moves to the states that `targets` names, which may be none.
    pub fn moves(&mut self, from: usize, label: &str, targets: &Cell) {
        let label = self.label(label);
        if !targets.text.is_empty() {
            self.targets.push((from, label, targets.clone()));
        }
    }

    pub fn declare(&mut self, role: Role, states: &Cell) {
        if !states.text.is_empty() {
            self.declared.push((role, states.clone()));
        }
    }

    pub(super) fn column(&mut self, label: &str) {
        self.label(label);
        self.diagram.has_columns = true;
    }

    fn label(&mut self, label: &str) -> usize {
        let labels = &mut self.diagram.labels;
        *self.label_numbers.entry(label.to_owned()).or_insert_with(|| {
            labels.push(label.to_owned());
            labels.len() - 1
        })
    }

    pub(super) fn alias(&mut self, state: usize, alias: &str) {
        self.known.entry(identity(alias)).or_insert(state);
        self.stands_for(state, alias);
    }

    pub(super) fn stands_for(&mut self, state: usize, set: &str) {
        self.diagram.states[state].set.get_or_insert_with(|| set.to_owned());
    }

    /// Takes what stands between an earlier automaton and this one for remarks.
    pub(super) fn heed(&mut self, above: Self) {
        let worded = |(role, states): (Role, Cell)| {
            let role = if role == Role::Start { "start" } else { "final" };
            states.with_text(format!("{role} state {}", states.text))
        };
        let mut lines: Vec<_> =
            above.declared.into_iter().map(worded).chain(above.sentences).collect();
        lines.sort_by_key(|line| line.location.line);
        self.remarks.splice(..0, lines.into_iter().map(|line| line.text));
        self.used.absorb(above.used);
        self.skipped.extend(above.skipped);
    }

    /// A sentence that says more than the automaton then does is left unclaimed.
    pub(super) fn read_sentences(&mut self, judge: Judge) {
        let find = |name: &str| self.known.get(&identity(name)).copied();
        let read = |text: &str| sentences::read(text, &find, &|name| judge(name) == Label::Known);
        let said: Vec<_> = self.sentences.iter().map(|line| read(&line.text)).collect();
        let remarked = self.remarks.iter().rev().map(|text| read(text));
        let sources: Vec<_> = [said.concat()].into_iter().chain(remarked).collect();
        for role in [Role::Start, Role::Final] {
            let is_marked = self.diagram.states.iter().any(|state| state.has(role));
            let source = sources.iter().find(|all| !is_marked && all.iter().any(|it| it.0 == role));
            let named = source.into_iter().flatten().filter(|it| it.0 == role);
            named.for_each(|&(_, state)| self.give(state, &[role]));
        }
        for (line, said) in self.sentences.iter().zip(said) {
            if said.is_empty() || said.iter().any(|&(role, at)| !self.diagram.states[at].has(role))
            {
                self.skipped.push(line.location.clone());
            }
        }
    }

    pub(super) fn give(&mut self, state: usize, roles: &[Role]) {
        let state = &mut self.diagram.states[state];
        state.is_start |= roles.contains(&Role::Start);
        state.is_final |= roles.contains(&Role::Final);
    }

    pub(super) fn skip(&mut self, cell: &Cell) {
        self.skipped.push(cell.location.clone());
    }

    pub(super) fn has_substance(&self, judge: Judge) -> bool {
        let is_known = |label: &String| judge(label) == Label::Known;
        let names_a_row = |target: &&(usize, usize, Cell)| {
            let text = clean(&target.2.text);
            let mut names = parts(unbracketed(&text).unwrap_or(&text)).into_iter().chain([&*text]);
            names.any(|name| self.known.contains_key(&identity(&Mention::read(name).name)))
        };
        let is_marked = self.diagram.states.iter().any(|state| state.is_start || state.is_final);
        let is_closed = self.targets.iter().filter(names_a_row).count() * 3 > self.targets.len();
        !self.declared.is_empty()
            || self.legends.len() > 1 && self.skipped.is_empty()
            || self.sentences.iter().any(|line| sentences::is_about_states(&line.text))
            || self.diagram.labels.iter().any(is_known) && (is_marked || is_closed)
    }

    /// Looks up the declared states and the targets.
    pub(super) fn resolve_names(&mut self, notes: &mut Notes) -> Result<(), String> {
        for [name, set] in std::mem::take(&mut self.legends).iter().rev() {
            if let Some(&state) = self.known.get(&identity(name)) {
                self.alias(state, set);
            }
        }
        within(self.diagram.labels.len(), MOST_LABELS, "different labels")?;
        within(self.diagram.states.len(), MOST_STATES, "states")?;
        for (role, cell) in std::mem::take(&mut self.declared) {
            for member in cell.members.as_deref().unwrap_or(std::slice::from_ref(&cell)) {
                let text = clean(&member.text);
                for state in self.resolve(text.trim_end_matches(['.', ';']), member)? {
                    self.give(state, &[role]);
                }
            }
        }
        let mut seen = BTreeSet::new();
        for (from, label, cell) in std::mem::take(&mut self.targets) {
            if let Some(cause) = signs::formula_error(&cell.text) {
                notes.doubt_at(DoubtKind::Unreadable, &cell.location, cause);
                continue;
            }
            for to in self.resolve(&clean(&cell.text), &cell)? {
                if seen.insert((from, label, to)) {
                    let location = cell.location.clone();
                    self.diagram.moves.push(Move { from, label, to, location });
                }
            }
            within(seen.len(), MOST_MOVES, "moves")?;
        }
        Ok(())
    }

    /// The error is a cause for the student.
    pub fn finish(mut self, notes: &mut Notes) -> Result<Diagram, String> {
        self.resolve_names(notes)?;
        self.mend_formula(notes);
        self.drop_empty_set();
        let states = &mut self.diagram.states;
        if !states.is_empty() && !states.iter().any(|state| state.is_start) {
            let is_called_start = |state: &State| Role::named(&state.name) == Some(Role::Start);
            let start = states.iter().position(is_called_start).unwrap_or(0);
            states[start].is_start = true;
            notes.note(format!("No start state is marked; took {} for it.", states[start].name));
        }
        Ok(self.diagram)
    }

    fn state(&mut self, name: &str, cell: &Cell) -> usize {
        let states = &mut self.diagram.states;
        *self.known.entry(identity(name)).or_insert_with(|| {
            let (name, location) = (name.to_owned(), cell.location.clone());
            states.push(State { name, location, ..State::default() });
            states.len() - 1
        })
    }

    /// The states that a text names. A name that has no row is a state without moves.
    fn resolve(&mut self, text: &str, cell: &Cell) -> Result<Vec<usize>, String> {
        let mention = Mention::read(text);
        let inner = unbracketed(&mention.name).unwrap_or(&mention.name);
        let members = parts(inner);
        let is_flat = members.iter().all(|member| unbracketed(member).is_none());
        let is_subset = self.has_subsets && is_flat && inner.len() < mention.name.len();
        if is_subset || members.len() < 2 && is_flat || self.find(&mention.name).is_some() {
            return Ok(self.one(&mention, cell)?.into_iter().collect());
        }
        // Marks belong to single members: `*A, B`.
        let listed = if mention.roles.is_empty() { members } else { parts(text) };
        let listed =
            listed.into_iter().filter(|member| !CONJUNCTIONS.iter().any(|word| word == *member));
        listed.filter_map(|member| self.one(&Mention::read(member), cell).transpose()).collect()
    }

    fn one(&mut self, mention: &Mention, cell: &Cell) -> Result<Option<usize>, String> {
        let by_alias =
            mention.alias.as_ref().and_then(|alias| self.known.get(&identity(alias))).copied();
        let state = match self.find(&mention.name).or(by_alias) {
            Some(state) => state,
            None if signs::is_nothing(&mention.name) => return Ok(None),
            None => {
                let single = unbracketed(&mention.name).filter(|_| !self.has_subsets);
                self.state(single.unwrap_or(&mention.name).trim(), cell)
            }
        };
        within(self.diagram.states.len(), MOST_STATES, "states")?;
        self.give(state, &mention.roles);
        mention.alias.iter().for_each(|set| self.stands_for(state, set));
        Ok(Some(state))
    }

    /// The state of this name or, failing that, the one row that differs from it only by case or
    /// as `q3` from `3`.
    fn find(&mut self, name: &str) -> Option<usize> {
        let wanted = identity(name);
        if let Some(&state) = self.known.get(&wanted) {
            return Some(state);
        }
        let is_number_of = |number: &str, name: &str| {
            number.parse::<u32>().is_ok() && name.trim_start_matches(char::is_alphabetic) == number
        };
        let mut alike = self.known.iter().filter(|&(known, &state)| {
            self.diagram.states[state].has_row
                && (known.eq_ignore_ascii_case(&wanted)
                    || is_number_of(known, &wanted)
                    || is_number_of(&wanted, known))
        });
        let state = *alike.next().filter(|_| alike.next().is_none())?.1;
        self.known.insert(wanted, state);
        Some(state)
    }

    /// A spreadsheet takes `->A` for a formula. That row is the start state, and its name is the
    /// one that the other cells use and no row has.
    fn mend_formula(&mut self, notes: &mut Notes) {
        let states = &self.diagram.states;
        let cause = |at: usize| Some((at, signs::formula_error(&states[at].name)?));
        let Some((spoiled, cause)) = (0..states.len()).find_map(cause) else { return };
        notes.doubt_at(DoubtKind::Unreadable, &states[spoiled].location, cause);
        let rowless: Vec<_> = (0..states.len()).filter(|&at| !states[at].has_row).collect();
        if !states.iter().any(|state| state.is_start) {
            self.give(spoiled, &[Role::Start]);
        }
        if let [named] = rowless[..] {
            let State { name, is_final, .. } = self.diagram.states[named].clone();
            let state = &mut self.diagram.states[spoiled];
            (state.name, state.is_final) = (name, is_final);
            let moves = self.diagram.moves.iter_mut();
            moves.filter(|step| step.to == named).for_each(|step| step.to = spoiled);
            self.remove(named);
        }
    }

    /// A row for `∅` says no more than the empty cells do.
    fn drop_empty_set(&mut self) {
        let is_empty_set = |(at, state): (usize, &State)| {
            signs::is_nothing(&state.name)
                && !(state.is_start || state.is_final)
                && self.diagram.moves.iter().all(|step| step.from != at || step.to == at)
        };
        if let Some(state) = self.diagram.states.iter().enumerate().position(is_empty_set) {
            self.remove(state);
        }
    }

    fn remove(&mut self, state: usize) {
        self.diagram.states.remove(state);
        self.diagram.moves.retain(|step| step.from != state && step.to != state);
        for step in &mut self.diagram.moves {
            step.from -= usize::from(step.from > state);
            step.to -= usize::from(step.to > state);
        }
    }
}

pub(super) fn within(count: usize, limit: usize, unit: &str) -> Result<(), String> {
    match count > limit {
        true => Err(format!("The automaton has more than {limit} {unit}, the limit.")),
        false => Ok(()),
    }
}
