//! The faults of a table, what they follow from, and what the table leaves for a trace.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::answer::Answer;
use super::carry::Reworked;
use super::matched::{self, Matched, Slip};
use super::witness::Witnesses;
use super::{LrTable, key};
use crate::kinds::lr::names::{Naming, verdict};
use crate::marking::Worth;
use crate::marking::lr_belief::TableBelief;
use crate::marking::matching::{MATCH_IN_DOUBT, StateMap};
use crate::marking::{Earlier, Fault, Judgement};
use crate::results::Verdict;

#[derive(Clone, Copy)]
pub enum Detail {
    /// With its index among the slips of the match.
    Slip(usize),
    /// With the state that repeats another.
    Copy(usize),
}

pub struct Working {
    pub matched: Matched,
    /// One search serves all the faults, and only their wording needs it.
    pub witnesses: OnceCell<Witnesses>,
}

/// The faults are the slips in their order, then the copies.
pub type Judged = Judgement<Detail, Working>;

pub fn judge(problem: &LrTable, answer: &Answer, earlier: &Earlier) -> Judged {
    let matched = matched::best_match(&problem.solution, problem.facts(), answer);
    let (first, of_item_sets) = judge_under(matched, problem, answer, earlier);
    // Under the match that the item sets got, more of the table may follow from them.
    let is_charged = first.faults.iter().any(|fault| fault.cause.is_none());
    let Some(to_key) = of_item_sets.filter(|_| is_charged) else { return first };
    let rematched = first.working.matched.rematched(problem, answer, to_key);
    let (other, _) = judge_under(rematched, problem, answer, earlier);
    if earlier.loss_of(&other.tally()) < earlier.loss_of(&first.tally()) { other } else { first }
}

/// Also gives the match by way of the student's item sets, if that is another.
fn judge_under(
    matched: Matched,
    problem: &LrTable,
    answer: &Answer,
    earlier: &Earlier,
) -> (Judged, Option<StateMap>) {
    let (solution, key) = (&problem.solution, problem.facts());
    let working = Working { matched, witnesses: OnceCell::new() };
    let mut judged = Judgement::new(key.facts, solution.state_count(), working);
    let matched = &judged.working.matched;
    let naming = matched.naming(solution, answer);
    let reworked = (matched.mistakes() > 0).then(|| Reworked::new(naming, key, earlier)).flatten();
    for (at, slip) in matched.slips.iter().enumerate() {
        let given = slip.given(answer);
        let is_expected = slip.cells.first().is_some_and(|cell| cell.expected.is_some());
        let is_readable = given.is_none_or(|given| answer.why_unreadable(given).is_none());
        judged.faults.push(Fault {
            worth: Worth::Fact,
            verdict: if is_readable {
                verdict(given.is_some(), is_expected)
            } else {
                Verdict::Unreadable
            },
            row: Some(naming.row(slip.own, slip.key(&matched.comparison))),
            cause: reworked
                .as_ref()
                .filter(|_| is_readable)
                .and_then(|it| it.cause_of_all(&slip.cells)),
            detail: Detail::Slip(at),
        });
    }
    for &own in &matched.comparison.copies {
        let cause = reworked.as_ref().and_then(|reworked| reworked.cause_of_copy(own));
        judged.faults.push(Fault { cause, ..naming.copy(own, Detail::Copy(own)) });
    }
    if matched.facts.offset != 0 {
        let side = if matched.facts.offset > 0 { "above" } else { "below" };
        judged
            .notes
            .note(format!("Read the production numbers as one {side} the exercise's throughout."));
    }
    if matched.needs_review {
        judged.notes.limit(MATCH_IN_DOUBT);
    }
    judged.belief = Some(Box::new(belief(naming, &matched.slips)));
    let of_item_sets = reworked.and_then(|reworked| reworked.match_of_item_sets());
    (judged, of_item_sets)
}

fn belief(naming: Naming, slips: &[Slip]) -> TableBelief {
    let (student, symbols) = (naming.student, &naming.solution.symbols);
    let (mut cells, mut mistakes) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new());
    for own in 0..student.len() {
        for fact in student.facts(own) {
            let entry = key::as_move(naming.solution.grammar(), fact.value);
            if let Some((&symbol, entry)) = symbols.get(fact.column).zip(entry) {
                cells.entry((own, symbol)).or_default().push(entry);
            }
        }
    }
    for (index, slip) in slips.iter().enumerate() {
        let places = slip.cells.iter().filter_map(|it| it.own.zip(symbols.get(it.column).copied()));
        places.for_each(|place| _ = mistakes.entry(place).or_insert(index));
    }
    TableBelief { numbering: naming.numbering(), cells, mistakes }
}
