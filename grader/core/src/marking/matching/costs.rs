//! What it costs to match one state to another, before the other states are settled.
//!
//! The mistakes under a match are the student's facts that are not right, plus the facts by which
//! each cell falls short of the key's in number. Only transitions depend on two states at once.

use super::{Fact, StateGraph};

#[derive(Clone)]
pub(super) struct Costs<'a> {
    pub(super) student: &'a StateGraph,
    pub(super) key: &'a StateGraph,
    /// Per pair of states, the facts charged to the student's that cannot be right.
    wrong: Vec<i32>,
    /// Per pair of states, the facts by which the student's cells fall short.
    short: Vec<i32>,
    /// Per pair of states, whether most of the student's facts are in cells that the key fills.
    may_be_copy: Vec<bool>,
    /// Per state of the student's, the facts charged to it, all wrong if it matches nothing.
    charged: Vec<i32>,
    /// The student's transitions, less those from a state to itself.
    pub(super) edges: Vec<Edge>,
    /// Per state of the key, the columns of the transitions into it.
    entered_on: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    column: usize,
    /// Which end pays when one end is enough to show the transition wrong.
    is_charged_to_target: bool,
}

/// What one of the student's states is taken for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Original(usize),
    Extra,
    Copy(usize),
}

impl Role {
    pub(super) fn key_state(self) -> Option<usize> {
        match self {
            Self::Original(state) | Self::Copy(state) => Some(state),
            Self::Extra => None,
        }
    }
}

impl<'a> Costs<'a> {
    /// Counts a transition as right wherever the key's state has one in that column.
    pub(super) fn of_content(student: &'a StateGraph, key: &'a StateGraph) -> Self {
        let mut key_cells: Vec<_> = (0..key.len())
            .flat_map(|state| key.cells(state).map(move |cell| (cell[0].column, state, cell)))
            .collect();
        key_cells.sort_unstable_by_key(|cell| (cell.0, cell.1));
        let mut costs = Self::before_comparing(student, key);
        for own in 0..student.len() {
            let mut shared = vec![0; key.len()];
            for given in student.cells(own) {
                let column = given[0].column;
                let from = key_cells.partition_point(|cell| cell.0 < column);
                for &(_, theirs, wanted) in key_cells[from..].iter().take_while(|it| it.0 == column)
                {
                    let key_target = wanted[wanted.len() - 1].target();
                    let may_be_right = |fact: &&Fact| match fact.target() {
                        Some(target) if target == own => key_target == Some(theirs),
                        Some(_) => key_target.is_some(),
                        None => wanted.contains(fact),
                    };
                    let pair = own * key.len() + theirs;
                    costs.wrong[pair] -= given.iter().filter(may_be_right).count() as i32;
                    costs.short[pair] -= given.len().min(wanted.len()) as i32;
                    shared[theirs] += given.len();
                }
            }
            costs
                .may_be_copy
                .extend(shared.iter().map(|shared| 2 * shared > student.facts(own).len()));
        }
        costs
    }

    fn before_comparing(student: &'a StateGraph, key: &'a StateGraph) -> Self {
        let sizes = |graph: &StateGraph| -> Vec<i32> {
            (0..graph.len()).map(|state| graph.facts(state).len() as i32).collect()
        };
        let charged = sizes(student);
        let mut entered_on = vec![Vec::new(); key.len()];
        for (_, column, to) in key.edges() {
            if !entered_on[to].contains(&column) {
                entered_on[to].push(column);
            }
        }
        let edge = |(from, column, to)| Edge { from, to, column, is_charged_to_target: false };
        Self {
            student,
            key,
            wrong: charged.iter().flat_map(|&size| std::iter::repeat_n(size, key.len())).collect(),
            short: sizes(key).repeat(student.len()),
            may_be_copy: Vec::new(),
            charged,
            edges: student.edges().filter(|edge| edge.0 != edge.2).map(edge).collect(),
            entered_on,
        }
    }

    /// The exact cost of moving each state while its neighbours stay where `to_key` puts them.
    pub(super) fn among_neighbours(&self, to_key: &[Option<usize>]) -> Self {
        let mut costs = self.clone();
        let mut key_edges: Vec<_> = self.key.edges().map(|(from, on, to)| (on, from, to)).collect();
        key_edges.sort_unstable();
        let width = self.key.len();
        let mut entering = vec![0; self.student.len()];
        for edge in &self.edges {
            let first = key_edges.partition_point(|other| other.0 < edge.column);
            for &(_, from, to) in key_edges[first..].iter().take_while(|it| it.0 == edge.column) {
                costs.wrong[edge.from * width + from] += i32::from(to_key[edge.to] != Some(to));
                costs.wrong[edge.to * width + to] -= i32::from(to_key[edge.from] == Some(from));
            }
            entering[edge.to] += 1;
        }
        for (own, &count) in entering.iter().enumerate() {
            costs.charged[own] += count;
            costs.wrong[own * width..][..width].iter_mut().for_each(|wrong| *wrong += count);
        }
        costs
    }

    /// Costs that no match undercuts, and that come close to the mistakes of `to_key`. An LR state
    /// is entered on one symbol only, so a wrong target mostly shows in the target alone: the
    /// transitions into such a state are charged to it.
    pub(super) fn bound_around(&self, to_key: &[Option<usize>]) -> Self {
        let mut costs = self.clone();
        let is_unseen = |edge: &Edge| self.charge(edge, to_key[edge.from], to_key[edge.to]) == 0;
        let mut is_suspect = vec![false; self.student.len()];
        for edge in self.edges.iter().filter(|edge| is_unseen(edge)) {
            is_suspect[edge.to] |= !self.is_entered(to_key[edge.to], edge.column);
        }
        let width = self.key.len();
        for edge in costs.edges.iter_mut().filter(|edge| is_suspect[edge.to] && is_unseen(edge)) {
            edge.is_charged_to_target = true;
            costs.charged[edge.from] -= 1;
            costs.charged[edge.to] += 1;
            for theirs in 0..width {
                let leaves = self.key.target(theirs, edge.column).is_some();
                let enters = self.is_entered(Some(theirs), edge.column);
                costs.wrong[edge.from * width + theirs] -= i32::from(!leaves);
                costs.wrong[edge.to * width + theirs] += i32::from(!enters);
            }
        }
        costs
    }

    fn is_entered(&self, state: Option<usize>, column: usize) -> bool {
        state.is_some_and(|state| self.entered_on[state].contains(&column))
    }

    fn charge(&self, edge: &Edge, from: Option<usize>, to: Option<usize>) -> i32 {
        i32::from(match edge.is_charged_to_target {
            true => !self.is_entered(to, edge.column),
            false => from.and_then(|from| self.key.target(from, edge.column)).is_none(),
        })
    }

    /// What a transition costs between these states of the key, beyond what either end has paid.
    pub(super) fn surcharge(&self, edge: &Edge, from: Option<usize>, to: Option<usize>) -> i32 {
        let is_right = to.is_some() && from.and_then(|it| self.key.target(it, edge.column)) == to;
        if is_right { 0 } else { 1 - self.charge(edge, from, to) }
    }

    pub(super) fn of(&self, own: usize, role: Role) -> i32 {
        let pair = |theirs| own * self.key.len() + theirs;
        match role {
            Role::Original(theirs) => self.wrong[pair(theirs)] + self.short[pair(theirs)],
            Role::Extra => self.charged[own],
            Role::Copy(theirs) => self.wrong[pair(theirs)] + 1,
        }
    }

    /// The roles that any number of states may share.
    pub(super) fn spare_roles(&self, own: usize) -> impl Iterator<Item = Role> {
        let copies =
            (0..self.key.len()).filter(move |it| self.may_be_copy[own * self.key.len() + it]);
        std::iter::once(Role::Extra).chain(copies.map(Role::Copy))
    }

    /// What it costs if no state is the original of this one of the key.
    pub(super) fn of_missing(&self, theirs: usize) -> i32 {
        self.key.facts(theirs).len() as i32
    }
}
