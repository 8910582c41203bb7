//! Which of the key's conflicts the claims state, wholly or in part.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use reference_engine::lr::{Item, Method};

use super::read::Claimed;
use super::{Conflict, Conflicts, Mismatch};
use crate::kinds::lr::names::verdict;
use crate::marking::{Answered, Fault, Judgement, Worth};
use crate::results::Verdict;

impl Conflicts {
    pub(super) fn judged(&self, claims: &[Claimed]) -> Judgement<Mismatch> {
        let mut judged = Judgement::new(self.key.len().max(1), self.key.len().max(1), ());
        let stated = self.stated(claims);
        let right: BTreeSet<_> = stated.iter().flatten().collect();
        let mut open: Vec<_> = (0..self.key.len()).filter(|&at| stated[at].is_empty()).collect();
        let mut flawed: Vec<_> = (0..claims.len()).filter(|index| !right.contains(index)).collect();
        // A claim without items fits any conflict of its token, so the others choose first.
        flawed.sort_by_key(|&index| claims[index].items.is_empty());
        for index in flawed {
            judged.faults.extend(self.faults_of(index, &claims[index], &mut open));
        }
        judged.faults.sort_by_key(|fault| fault.detail.claimed);
        if !claims.is_empty() && claims.iter().all(|claimed| claimed.trouble.is_some()) {
            return Judgement { answered: Answered::Unreadable, ..judged };
        }
        if self.is_one_enough && !self.key.is_empty() {
            settle_for_one(
                &mut judged,
                stated.iter().filter(|claims| !claims.is_empty()).count(),
                &mut open,
            );
        }
        for index in open {
            judged.add(Fault::new(
                Verdict::Missing,
                Mismatch { claimed: None, expected: Some(index) },
            ));
        }
        judged
    }

    /// Whether the claim's items all stand in a state with this conflict, and take part in it.
    fn lies_in(&self, claimed: &Claimed, conflict: &Conflict) -> bool {
        let holds = |&state: &usize| {
            claimed.items.iter().all(|&it| self.solution.items(state).get(it).is_some())
        };
        let is_whole_state =
            || claimed.items.len() >= self.solution.kernel(conflict.states[0]).iter().len();
        let is_party = |item: &Item| conflict.items().any(|party| party == *item);
        let only_parties = claimed.items.iter().all(is_party);
        !claimed.has_false_item
            && claimed.items.iter().any(is_party)
            && (only_parties
                || conflict.is_shown_by(&claimed.items)
                    && is_whole_state()
                    && conflict.states.iter().any(holds))
    }

    /// For each conflict of the key, the claims that state it rightly: whole, or pair by pair.
    fn stated(&self, claims: &[Claimed]) -> Vec<Vec<usize>> {
        let stated = |conflict: &Conflict| {
            let fits = |&index: &usize| {
                let claimed = &claims[index];
                let is_on =
                    claimed.on.map_or(self.solution.method == Method::Lr0, |on| on == conflict.on);
                is_on
                    && claimed.trouble.is_none()
                    && claimed.items.len() > 1
                    && conflict.has_sort(claimed.sort)
                    && self.lies_in(claimed, conflict)
            };
            let parts: Vec<_> = (0..claims.len()).filter(fits).collect();
            let items = parts.iter().flat_map(|&index| &claims[index].items).copied().collect();
            if conflict.is_shown_by(&items) { parts } else { Vec::new() }
        };
        self.key.iter().map(stated).collect()
    }

    /// The faults of a claim that is not right. The conflicts that it stands for leave `open`.
    fn faults_of(
        &self,
        index: usize,
        claimed: &Claimed,
        open: &mut Vec<usize>,
    ) -> Vec<Fault<Mismatch>> {
        let fault =
            |verdict, expected| Fault::new(verdict, Mismatch { claimed: Some(index), expected });
        let is_bare = claimed.items.is_empty();
        let outlined = open.extract_if(.., |at| self.key[*at].is_outlined_by(claimed));
        let outlined = outlined.take(if is_bare { 1 + claimed.repeats } else { 1 });
        let half = |at| Fault { worth: Worth::HalfFact, ..fault(Verdict::Wrong, Some(at)) };
        let halves: Vec<_> = outlined.map(half).collect();
        // A summary of conflicts that are given in full says nothing false.
        if !halves.is_empty() || is_bare && self.key.iter().any(|it| it.is_outlined_by(claimed)) {
            return halves;
        }
        // A conflict that is stated with a flaw costs once.
        let expected = self.nearest(claimed, open).map(|at| open.remove(at));
        let verdict = match claimed.trouble {
            Some(_) => Verdict::Unreadable,
            None => verdict(true, expected.is_some()),
        };
        vec![fault(verdict, expected)]
    }

    /// The conflict among the `open` ones that a claim with a flaw comes nearest to.
    fn nearest(&self, claimed: &Claimed, open: &[usize]) -> Option<usize> {
        let likeness = |at: usize| {
            let conflict = &self.key[open[at]];
            let shared = conflict.items().filter(|item| claimed.items.contains(item)).count();
            let is_on = claimed.on == Some(conflict.on);
            let is_like = is_on && (shared > 0 || claimed.items.len() < 2) || shared > 1;
            (is_like || claimed.trouble.is_some())
                .then_some((Reverse(shared + usize::from(is_on)), at))
        };
        (0..open.len()).filter_map(likeness).min().map(|(_, at)| at)
    }
}

/// Where one conflict is enough, the facts are those that the student claims. So a list of guesses
/// earns no more than its share of hits, and outlines among false claims earn nothing.
fn settle_for_one(judged: &mut Judgement<Mismatch>, right: usize, open: &mut Vec<usize>) {
    let faults = &mut judged.faults;
    faults.retain(|fault| right == 0 || fault.worth == Worth::Fact);
    if faults.iter().any(|fault| fault.worth == Worth::Fact) {
        faults.iter_mut().for_each(|fault| fault.worth = Worth::Fact);
    }
    let claimed = right + faults.len();
    open.truncate(usize::from(claimed == 0));
    (judged.facts, judged.rows) = (claimed.max(1), claimed.max(1));
}
