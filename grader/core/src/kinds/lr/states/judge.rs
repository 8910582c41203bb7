//! The faults of an automaton, under the match that costs the student least.

use std::cmp::Reverse;

use super::LrStates;
use super::answer::Answer;
use super::carry::Dependencies;
use super::matched::{Key, Matched};
use crate::kinds::lr::items::carry;
use crate::kinds::lr::names::verdict;
use crate::marking::matching::{Difference, MATCH_IN_DOUBT};
use crate::marking::{Earlier, Fault, Judgement};
use crate::results::Verdict;

#[derive(Clone, Copy, PartialEq)]
pub enum Slip {
    /// With its index among the differences of the comparison.
    Difference(usize),
    /// With the state that repeats another.
    Copy(usize),
    /// A line that is no item.
    Line { state: usize, index: usize },
}

/// The faults are the differences in their order, then the copies, then lines that are no items.
pub type Judged = Judgement<Slip, Matched>;

pub fn judge(problem: &LrStates, answer: &Answer, earlier: &Earlier) -> Judged {
    let nearest = Matched::new(problem, problem.facts(), answer);
    let by_kernels = nearest.by_kernels(problem, problem.facts(), answer);
    let first = judge_under(nearest, problem, answer, earlier);
    let rank = |judged: &Judged| {
        // On a tie, blaming a copy is the worse explanation: the state may be none.
        let copies = judged.faults.iter().filter(|it| matches!(it.detail, Slip::Copy(_)));
        (earlier.loss_of(&judged.tally()), copies.filter(|it| it.cause.is_none()).count())
    };
    let other = by_kernels.map(|matched| judge_under(matched, problem, answer, earlier));
    other.filter(|other| rank(other) < rank(&first)).unwrap_or(first)
}

fn judge_under(matched: Matched, problem: &LrStates, answer: &Answer, earlier: &Earlier) -> Judged {
    let key = problem.facts();
    let mut judged = Judgement::new(key.graph.size(), problem.solution.state_count(), matched);
    let (faults, matched) = (&mut judged.faults, &judged.working);
    let (naming, comparison) = (matched.naming(problem, answer), &matched.comparison);
    faults.extend(comparison.differences.iter().enumerate().map(|(at, found)| Fault {
        row: Some(naming.row(found.own, found.key)),
        ..Fault::new(verdict(found.given.is_some(), found.expected.is_some()), Slip::Difference(at))
    }));
    faults.extend(comparison.copies.iter().map(|&own| naming.copy(own, Slip::Copy(own))));
    let dependencies = (!faults.is_empty()).then(|| Dependencies::new(problem, answer, matched));

    for (state, written) in answer.states.iter().enumerate() {
        let mut missing = None;
        for (index, line) in written.listing.lines.iter().enumerate() {
            let Some(verdict) = line.flaw() else { continue };
            let row = Some(naming.label(state).to_owned());
            let flaw = Fault { row, ..Fault::new(verdict, Slip::Line { state, index }) };
            // An unreadable line may be a fact that is missing from its state, and then costs once.
            let missing =
                missing.get_or_insert_with(|| missing_from(state, key, &comparison.differences));
            match missing.pop_if(|_| verdict == Verdict::Unreadable) {
                Some(at) => faults[at] = flaw,
                None => faults.push(flaw),
            }
        }
    }
    if let Some(dependencies) = dependencies {
        let mut premises = dependencies.premises();
        premises.resize(faults.len(), Vec::new());
        for (premises, fault) in premises.iter_mut().zip(&*faults) {
            premises.retain(|_| !matches!(fault.detail, Slip::Line { .. }));
        }
        carry(faults, &premises, judged.facts, earlier);
        judged.belief = Some(Box::new(dependencies.belief(naming.numbering())));
    }
    if matched.needs_review {
        judged.notes.limit(MATCH_IN_DOUBT);
    }
    judged
}

/// The indices of the facts that a state lacks. Items come last, those with the dot furthest right
/// at the very end.
fn missing_from(state: usize, key: &Key, differences: &[Difference]) -> Vec<usize> {
    let is_missing = |found: &Difference| found.own == Some(state) && found.given.is_none();
    let mut all: Vec<_> =
        (0..differences.len()).filter(|&at| is_missing(&differences[at])).collect();
    all.sort_by_key(|&at| key.item(differences[at].column).map(|item| (item.dot(), Reverse(at))));
    all
}
