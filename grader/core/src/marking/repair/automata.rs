//! The edits of an automaton: a move changed, added or removed, and a state made final or not.

use reference_engine::regular::{Automaton, CharSet};

use super::Repair;
use super::bits::{Bits, MOST_BITS, Regular, has, members, set_of};
use super::search::{Sample, Search, Space, Verdict};

/// States have the numbers that they have in the answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AutomatonEdit {
    /// It keeps its state, and either its symbols or its target.
    Change {
        old: Transition,
        new: Transition,
    },
    Add(Transition),
    Remove(Transition),
    MakeFinal(usize),
    MakeNotFinal(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: usize,
    /// One column of the table, or `None` for ε.
    pub on: Option<CharSet>,
    pub target: usize,
}

/// Whether a repair may give a state a choice of moves, or an ε-move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Determinism {
    Required,
    Free,
}

/// Repairs an automaton. `key` is the model answer, whose moves and final states give its size:
/// hand in the largest that the question takes for right, such as the DFA with its dead state.
pub fn automaton(
    key: &Automaton,
    answer: &Automaton,
    determinism: Determinism,
    is_fit: &dyn Fn(&Automaton) -> bool,
) -> Option<Repair<AutomatonEdit, Automaton>> {
    if answer.states() > MOST_BITS {
        return None;
    }
    let language = Regular::new(key, answer)?;
    let starts = set_of(answer.starts().iter().copied());
    let space = Automata { language, determinism, starts, states: answer.states() };
    let size = space.size(key).min(space.size(answer));
    let found =
        Search::new(&space, space.language.samples(), is_fit).run(&space.table(answer), size)?;
    let edits = found.edits.into_iter().map(|edit| space.describe(edit)).collect();
    Some(Repair { edits, repaired: found.answer })
}

struct Automata<'a> {
    language: Regular<'a>,
    determinism: Determinism,
    starts: Bits,
    states: usize,
}

#[derive(Clone)]
struct Table {
    /// The targets of each state in each column. The last column is that of ε.
    cells: Vec<Bits>,
    finals: Bits,
}

#[derive(Clone, Copy)]
struct Move {
    from: usize,
    column: usize,
    target: usize,
}

#[derive(Clone, Copy)]
enum Edit {
    Change(Move, Move),
    Add(Move),
    Remove(Move),
    Final { state: usize, is_final: bool },
}

impl Automata<'_> {
    fn epsilon(&self) -> usize {
        self.language.columns.len()
    }

    fn cell(&self, state: usize, column: usize) -> usize {
        state * (self.epsilon() + 1) + column
    }

    fn columns_of(&self, on: Option<&CharSet>) -> Bits {
        on.map_or(1 << self.epsilon(), |on| self.language.columns_of(on))
    }

    fn size(&self, automaton: &Automaton) -> usize {
        let of_state = |state| {
            let moves = automaton.moves(state).iter();
            let moves = moves.map(|step| self.columns_of(step.on.as_ref()).count_ones() as usize);
            moves.sum::<usize>() + usize::from(automaton.is_final(state))
        };
        (0..automaton.states()).map(of_state).sum()
    }

    fn table(&self, automaton: &Automaton) -> Table {
        let mut cells = vec![0; self.cell(self.states, 0)];
        for state in 0..self.states {
            for step in automaton.moves(state) {
                for column in members(self.columns_of(step.on.as_ref())) {
                    cells[self.cell(state, column)] |= 1 << step.target;
                }
            }
        }
        Table { cells, finals: set_of((0..self.states).filter(|&it| automaton.is_final(it))) }
    }

    fn moves(&self, table: &Table) -> impl Iterator<Item = Move> {
        let width = self.epsilon() + 1;
        table.cells.iter().enumerate().flat_map(move |(cell, &targets)| {
            members(targets).map(move |target| Move {
                from: cell / width,
                column: cell % width,
                target,
            })
        })
    }

    fn build(&self, table: &Table) -> Automaton {
        let mut automaton = Automaton::new(self.states);
        members(self.starts).for_each(|state| automaton.add_start(state));
        members(table.finals).for_each(|state| automaton.add_final(state));
        for Transition { from, on, target } in self.moves(table).map(|it| self.transition(it)) {
            automaton.add_move(from, on, target);
        }
        automaton
    }

    fn transition(&self, Move { from, column, target }: Move) -> Transition {
        Transition { from, on: self.language.columns.get(column).cloned(), target }
    }

    fn describe(&self, edit: Edit) -> AutomatonEdit {
        match edit {
            Edit::Change(old, new) => {
                AutomatonEdit::Change { old: self.transition(old), new: self.transition(new) }
            }
            Edit::Add(new) => AutomatonEdit::Add(self.transition(new)),
            Edit::Remove(old) => AutomatonEdit::Remove(self.transition(old)),
            Edit::Final { state, is_final: true } => AutomatonEdit::MakeFinal(state),
            Edit::Final { state, is_final: false } => AutomatonEdit::MakeNotFinal(state),
        }
    }

    fn may_add(&self, table: &Table, new: Move) -> bool {
        let targets = table.cells[self.cell(new.from, new.column)];
        match self.determinism {
            Determinism::Required => targets == 0 && new.column != self.epsilon(),
            Determinism::Free => !has(targets, new.target),
        }
    }

    fn targets(&self, table: &Table, states: Bits, column: usize, steps: &mut usize) -> Bits {
        *steps += 1 + states.count_ones() as usize;
        members(states).fold(0, |all, state| all | table.cells[self.cell(state, column)])
    }

    /// Tells `visit` the states before each symbol, with its column. Gives those at the end.
    fn run(
        &self,
        table: &Table,
        string: &[usize],
        steps: &mut usize,
        mut visit: impl FnMut(Bits, usize),
    ) -> Bits {
        let mut states = self.close(table, self.starts, steps);
        for &column in string {
            visit(states, column);
            let moved = self.targets(table, states, column, steps);
            states = self.close(table, moved, steps);
        }
        states
    }

    fn close(&self, table: &Table, mut states: Bits, steps: &mut usize) -> Bits {
        let mut fresh = states;
        while fresh != 0 {
            fresh = self.targets(table, fresh, self.epsilon(), steps) & !states;
            states |= fresh;
        }
        states
    }
}

impl Space for Automata<'_> {
    type Draft = Table;
    type Edit = Edit;
    type Runnable = Table;
    type Answer = Automaton;

    fn edits(&self, table: &Table) -> Vec<Edit> {
        let (states, columns) = (0..self.states, 0..=self.epsilon());
        let toggle = |state| Edit::Final { state, is_final: !has(table.finals, state) };
        let mut edits: Vec<_> = states.clone().map(toggle).collect();
        for old in self.moves(table) {
            let targets = table.cells[self.cell(old.from, old.column)];
            let others = states.clone().filter(|&target| !has(targets, target));
            let relabelled = columns.clone().map(|column| Move { column, ..old });
            let relabelled = relabelled.filter(|&new| self.may_add(table, new));
            let changed = others.map(|target| Move { target, ..old }).chain(relabelled);
            edits.extend(changed.map(|new| Edit::Change(old, new)));
        }
        edits.extend(self.moves(table).map(Edit::Remove));
        for from in states.clone() {
            for column in columns.clone() {
                let added = states.clone().map(|target| Move { from, column, target });
                edits.extend(added.filter(|&new| self.may_add(table, new)).map(Edit::Add));
            }
        }
        edits
    }

    fn apply(&self, table: &Table, edit: Edit) -> Table {
        let mut table = table.clone();
        let mut toggle = |it: Move| table.cells[self.cell(it.from, it.column)] ^= 1 << it.target;
        match edit {
            Edit::Change(old, new) => [old, new].into_iter().for_each(toggle),
            Edit::Add(step) | Edit::Remove(step) => toggle(step),
            Edit::Final { state, .. } => table.finals ^= 1 << state,
        }
        table
    }

    fn prepare(&self, table: &Table, steps: &mut usize) -> Option<Table> {
        *steps += self.states;
        Some(table.clone())
    }

    fn accepts(&self, table: &Table, string: &[usize], steps: &mut usize) -> bool {
        self.run(table, string, steps, |_, _| {}) & table.finals != 0
    }

    /// A missing string needs a new move from where the run gets to, and a wrong one the loss of a
    /// move that the run takes.
    fn narrow(&self, table: &Table, sample: &Sample, edits: &mut Vec<Edit>, steps: &mut usize) {
        let mut sources = vec![0; self.epsilon() + 1];
        let last = self.run(table, &sample.string, steps, |states, at| sources[at] |= states);
        sources[self.epsilon()] = sources.iter().fold(last, |all, states| all | states);
        let is_met = |step: Move| has(sources[step.column], step.from);
        edits.retain(|edit| match (*edit, sample.belongs) {
            (Edit::Final { state, is_final }, belongs) => is_final == belongs && has(last, state),
            (Edit::Change(_, new) | Edit::Add(new), true) => is_met(new),
            (Edit::Change(old, _) | Edit::Remove(old), false) => is_met(old),
            // It makes room in a DFA's cell, but a change does the same in one edit.
            (Edit::Remove(_), true) | (Edit::Add(_), false) => false,
        });
    }

    /// A state that is only a name, as a mistyped target is, may be left behind.
    fn is_tidy(&self, table: &Table) -> bool {
        let automaton = self.build(table);
        let is_bare = |state| automaton.moves(state).is_empty() && !automaton.is_final(state);
        automaton
            .reachable()
            .into_iter()
            .enumerate()
            .all(|(state, is_met)| is_met || is_bare(state))
    }

    fn compare(&self, table: &Table) -> Verdict<Automaton> {
        let automaton = self.build(table);
        self.language.compare(&automaton, automaton.clone())
    }
}
