//! Settling states one at a time, the surest first, with backtracking.

use super::assignment::Assignment;
use super::costs::{Costs, Role};
use super::{Best, StateMap};

/// The greedy pass weighs the roles that are at most this much dearer than a state's cheapest.
const GREEDY_MARGIN: i32 = 3;

pub(super) struct Search<'a> {
    costs: &'a Costs<'a>,
    /// Per state, its possible roles, priced given the states that are settled.
    choices: Vec<Vec<(Role, i32)>>,
    /// Per state, the indices of the edges that leave or enter it.
    touching: Vec<Vec<usize>>,
    roles: Vec<Option<Role>>,
    is_taken: Vec<bool>,
    /// The price of the settled roles.
    spent: i32,
    steps: usize,
}

/// A state whose roles are being tried.
struct Branch {
    own: usize,
    /// The dearest first.
    untried: Vec<(Role, i32)>,
    current: Option<(Role, i32)>,
}

impl<'a> Search<'a> {
    fn new(costs: &'a Costs, choices: impl Fn(usize) -> Vec<(Role, i32)>) -> Self {
        let count = costs.student.len();
        let mut touching = vec![Vec::new(); count];
        for (index, edge) in costs.edges.iter().enumerate() {
            touching[edge.from].push(index);
            touching[edge.to].push(index);
        }
        let choices = (0..count).map(choices).collect();
        let (roles, is_taken) = (vec![None; count], vec![false; costs.key.len()]);
        Self { costs, choices, touching, roles, is_taken, spent: 0, steps: 0 }
    }

    /// Gives each state its cheapest role, and never looks back.
    pub(super) fn greedy(costs: &'a Costs) -> StateMap {
        let mut search = Self::new(costs, |own| {
            let priced = |role| (role, costs.of(own, role));
            let originals = (0..costs.key.len()).map(Role::Original).map(priced);
            let least = originals.clone().map(|choice| choice.1).min().unwrap_or(0);
            let all = originals.chain(costs.spare_roles(own).map(priced));
            let is_near = |&(role, price): &(Role, i32)| match role {
                Role::Original(_) => price <= least + GREEDY_MARGIN,
                Role::Copy(_) => price <= least + 1,
                Role::Extra => true,
            };
            all.filter(is_near).collect()
        });
        while let (_, Some(own)) = search.survey() {
            let cheapest = search.open_choices(own).min_by_key(|choice| (choice.1, choice.0));
            search.settle(own, cheapest.unwrap_or((Role::Extra, 0)));
        }
        search.to_key()
    }

    /// Branch and bound, until it finds a match that beats `best`, shows that there is none that
    /// earns anything, or has used up `steps`.
    pub(super) fn exact(costs: &'a Costs, bound: &Assignment, best: &mut Best, steps: &mut usize) {
        let gap = best.mistakes.min(costs.key.size()) as i32 - bound.total;
        if gap <= 0 {
            return;
        }
        let mut search = Self::new(costs, |own| {
            let roles = (0..costs.key.len()).map(Role::Original).chain(costs.spare_roles(own));
            let priced = roles.map(|role| (role, bound.penalty(costs, own, role)));
            priced.filter(|choice| choice.1 < gap).collect()
        });
        search.steps = costs.student.len() * costs.key.len() / 8;
        let mut if_missing: Vec<_> =
            (0..costs.key.len()).map(|it| (bound.penalty_if_missing(costs, it), it)).collect();
        if_missing.sort_unstable();
        let mut branches: Vec<Branch> = Vec::new();
        while search.steps < *steps {
            let (least, surest) = search.survey();
            let open = search.roles.len() - branches.len();
            let slack = gap - least - search.price_of_missing(&if_missing, open);
            match surest {
                _ if slack <= 0 => {}
                Some(own) => branches.push(search.branch(own, slack)),
                None if best.offer(&search.to_key()) => break,
                None => search.steps += costs.student.size(),
            }
            if !search.advance(&mut branches) {
                break;
            }
        }
        *steps = steps.saturating_sub(search.steps);
    }

    /// The least that the whole match can cost, and the open state whose cheapest role leads its
    /// next by the most.
    fn survey(&mut self) -> (i32, Option<usize>) {
        const NO_ROLE: i32 = 1 << 16;
        let (mut total, mut surest, mut widest) = (self.spent, None, -1);
        for own in (0..self.roles.len()).filter(|&own| self.roles[own].is_none()) {
            let (mut least, mut next) = (NO_ROLE, NO_ROLE);
            for (_, price) in self.open_choices(own) {
                (least, next) = (least.min(price), next.min(least.max(price)));
            }
            self.steps += 1 + self.choices[own].len();
            total += least;
            if next - least > widest {
                (surest, widest) = (Some(own), next - least);
            }
        }
        (total, surest)
    }

    /// With fewer open states than the key has left, the cheapest of those go missing at best.
    fn price_of_missing(&self, if_missing: &[(i32, usize)], open: usize) -> i32 {
        let left = if_missing.iter().filter(|state| !self.is_taken[state.1]);
        left.clone().take(left.count().saturating_sub(open)).map(|state| state.0).sum()
    }

    fn open_choices(&self, own: usize) -> impl Iterator<Item = (Role, i32)> {
        let is_taken = |role| matches!(role, Role::Original(theirs) if self.is_taken[theirs]);
        self.choices[own].iter().copied().filter(move |choice| !is_taken(choice.0))
    }

    fn branch(&self, own: usize, slack: i32) -> Branch {
        let mut untried: Vec<_> = self.open_choices(own).collect();
        untried.sort_unstable_by_key(|choice| std::cmp::Reverse((choice.1, choice.0)));
        let least = untried.last().map_or(0, |choice| choice.1);
        untried.retain(|choice| choice.1 - least < slack);
        Branch { own, untried, current: None }
    }

    /// Moves on to the next untried role of the deepest branch that has one.
    fn advance(&mut self, branches: &mut Vec<Branch>) -> bool {
        while let Some(branch) = branches.last_mut() {
            if let Some(choice) = branch.current {
                self.roles[branch.own] = None;
                self.account(branch.own, choice, -1);
            }
            branch.current = branch.untried.pop();
            if let Some(choice) = branch.current {
                self.settle(branch.own, choice);
                return true;
            }
            branches.pop();
        }
        false
    }

    fn settle(&mut self, own: usize, choice: (Role, i32)) {
        self.roles[own] = Some(choice.0);
        self.account(own, choice, 1);
    }

    /// Books a role, or with `sign` -1 takes it back, and reprices the open neighbours.
    fn account(&mut self, own: usize, (role, price): (Role, i32), sign: i32) {
        self.spent += sign * price;
        if let Role::Original(theirs) = role {
            self.is_taken[theirs] = sign > 0;
        }
        for &index in &self.touching[own] {
            let edge = &self.costs.edges[index];
            let neighbour = if edge.from == own { edge.to } else { edge.from };
            if self.roles[neighbour].is_some() {
                continue;
            }
            self.steps += self.choices[neighbour].len();
            for (other, price) in &mut self.choices[neighbour] {
                let (from, to) = if edge.from == own { (role, *other) } else { (*other, role) };
                *price += sign * self.costs.surcharge(edge, from.key_state(), to.key_state());
            }
        }
    }

    fn to_key(&self) -> StateMap {
        self.roles.iter().map(|role| role.and_then(Role::key_state)).collect()
    }
}
