//! Finds the numbering of productions and the match that are best for the student, and the slips under them.

use std::rc::Rc;

use super::LrTable;
use super::answer::{Act, Answer, Given};
use super::facts::Facts;
use super::key::{self, Key, is_lr0};
use crate::kinds::lr::heading::Heading;
use crate::kinds::lr::names::Naming;
use crate::kinds::lr::solution::Solution;
use crate::marking::matching::{
    Comparison, Difference, Fact, Matching, StateGraph, StateMap, Value, match_states,
};

pub struct Matched {
    pub facts: Rc<Facts>,
    pub comparison: Comparison,
    pub slips: Vec<Slip>,
    pub needs_review: bool,
}

/// One mistake in one state. Copies of states are not among them.
#[derive(Default)]
pub struct Slip {
    pub own: Option<usize>,
    /// One cell, or those of an LR(0) reduction. None for a slip that lies in no symbol's column:
    /// an entry under an unknown heading, or the word Shift given or left out.
    pub cells: Vec<Difference>,
    /// The indices of the student's entries that it is about.
    pub entries: Vec<usize>,
}

impl Matched {
    pub fn naming<'a>(&'a self, solution: &'a Solution, answer: &'a Answer) -> Naming<'a> {
        let (student, comparison) = (&self.facts.cells, &self.comparison);
        Naming { solution, names: &answer.names, student, comparison }
    }

    /// The same facts under another match.
    pub fn rematched(&self, problem: &LrTable, answer: &Answer, to_key: StateMap) -> Self {
        let comparison = Comparison::new(&self.facts.cells, &problem.facts().cells, to_key);
        let slips = slips(&problem.solution, answer, &self.facts, &comparison);
        Self { facts: self.facts.clone(), comparison, slips, needs_review: self.needs_review }
    }

    pub fn mistakes(&self) -> usize {
        self.slips.len() + self.comparison.copies.len()
    }
}

impl Slip {
    /// The first entry that it is about.
    pub fn given<'a>(&self, answer: &'a Answer) -> Option<&'a Given> {
        Some(&answer.entries[self.own?][*self.entries.first()?])
    }

    /// The key's state that it lies in.
    pub fn key(&self, comparison: &Comparison) -> Option<usize> {
        self.cells.first().map_or_else(|| comparison.to_key[self.own?], |cell| cell.key)
    }

    /// The column in which the student sees it.
    pub fn heading(&self, solution: &Solution, answer: &Answer) -> Heading {
        let has_actions = is_lr0(solution) && answer.headings.contains(&Heading::Action);
        match (self.given(answer), self.cells.first()) {
            (Some(given), _) => answer.heading(given).clone(),
            (None, Some(cell))
                if !(has_actions && matches!(cell.expected, Some(Value::Plain(_)))) =>
            {
                solution
                    .symbols
                    .get(cell.column)
                    .map_or(Heading::Epsilon, |&it| Heading::Symbol(it))
            }
            (None, _) => Heading::Action,
        }
    }
}

pub fn best_match(solution: &Solution, key: &Key, answer: &Answer) -> Matched {
    let bounded = |offset| {
        let facts = Facts::new(answer, solution, key, offset);
        (least_mistakes(solution, key, &facts.cells), Rc::new(facts))
    };
    // Matching hopeless facts is slow, so the most promising go first.
    let mut candidates = vec![bounded(0)];
    let plain = candidates.pop_if(|(least, _)| *least <= 1);
    let mut best = plain.map(|(_, facts)| matched(solution, key, answer, facts));
    if answer.has_numbers() && best.as_ref().is_none_or(|best| best.mistakes() > 0) {
        candidates.extend([-1, 1].map(bounded));
    }
    candidates.sort_by_key(|&(least, _)| least);
    for (least, facts) in candidates {
        let rank = |mistakes, offset: isize| (mistakes, offset.abs(), offset);
        let to_beat = best.as_ref().map(|best| rank(best.mistakes(), best.facts.offset));
        if to_beat.is_none_or(|known| rank(least, facts.offset) < known) {
            let other = matched(solution, key, answer, facts);
            if to_beat.is_none_or(|known| rank(other.mistakes(), other.facts.offset) < known) {
                best = Some(other);
            }
        }
    }
    best.expect("the first candidate has none to beat")
}

/// No match makes up for the reductions that a column lacks.
fn least_mistakes(solution: &Solution, key: &Key, student: &StateGraph) -> usize {
    let given = key::count_reductions(solution, student);
    let short = |(fact, count): (_, &usize)| count.saturating_sub(*given.get(fact).unwrap_or(&0));
    let cells: usize = key.reductions.iter().map(short).sum();
    if is_lr0(solution) { cells.div_ceil(key.terminal_count()) } else { cells }
}

/// An LR(0) table is matched by its cells and by its rows, since a slip may be in either.
fn matched(solution: &Solution, key: &Key, answer: &Answer, facts: Rc<Facts>) -> Matched {
    let compare = |student: &StateGraph, theirs: &StateGraph| {
        let Matching { to_key, needs_review, .. } = match_states(student, theirs);
        let comparison = Comparison::new(&facts.cells, &key.cells, to_key);
        let slips = slips(solution, answer, &facts, &comparison);
        Matched { facts: facts.clone(), comparison, slips, needs_review }
    };
    let by_cells = compare(&facts.cells, &key.cells);
    let rows = key.rows.as_ref().filter(|_| by_cells.mistakes() > 0);
    let by_rows = rows
        .map(|rows| compare(&key::by_rows(solution, &facts.cells, key.terminal_count() / 2), rows));
    by_rows.filter(|other| other.mistakes() < by_cells.mistakes()).unwrap_or(by_cells)
}

fn slips(
    solution: &Solution,
    answer: &Answer,
    facts: &Facts,
    comparison: &Comparison,
) -> Vec<Slip> {
    let mut slips = Vec::new();
    let mut rest = &comparison.differences[..];
    for own in 0..answer.entries.len() {
        let (row, later) = rest.split_at(rest.partition_point(|found| found.own == Some(own)));
        let mut found = grouped(solution, answer, facts, row);
        add_unplaced(answer, own, &mut found);
        if !facts.is_after_end[own] {
            check_shift_word(solution, answer, own, comparison.to_key[own], &mut found);
        }
        slips.extend(found);
        rest = later;
    }
    let absent = rest.chunk_by(|one, other| one.key == other.key);
    slips.extend(absent.flat_map(|row| grouped(solution, answer, facts, row)));
    slips
}

/// In LR(0), a reduction is one fact however many cells it fills.
fn grouped(solution: &Solution, answer: &Answer, facts: &Facts, row: &[Difference]) -> Vec<Slip> {
    let source = |cell: &Difference| {
        facts.source(cell.own?, Fact { column: cell.column, value: cell.given? })
    };
    let is_spread = |cell: &Difference| {
        let is_reduction = |value: Option<Value>| !matches!(value, Some(Value::Target(_)));
        let entry = cell.own.zip(source(cell)).map(|(own, index)| &answer.entries[own][index]);
        is_lr0(solution)
            && cell.column < solution.grammar().terminals().len()
            && is_reduction(cell.given)
            && is_reduction(cell.expected)
            && !entry.is_some_and(|entry| matches!(entry.act, Act::Unreadable(_)))
    };
    // A wrong reduction in the place of the right one takes in the rest of both.
    let mut cells = row.to_vec();
    cells.sort_by_key(|cell| is_lr0(solution) && (cell.given.is_none() || cell.expected.is_none()));
    let mut slips: Vec<Slip> = Vec::new();
    for cell in cells {
        let agrees = |own: Option<Value>, other| own.is_none() || own == other;
        let takes = |slip: &&mut Slip| {
            let first = &slip.cells[0];
            is_spread(first)
                && agrees(cell.given, first.given)
                && agrees(cell.expected, first.expected)
        };
        match is_spread(&cell).then(|| slips.iter_mut().find(takes)).flatten() {
            Some(slip) => {
                slip.cells.push(cell);
                slip.entries.extend(source(&cell));
            }
            None => {
                let entries = source(&cell).into_iter().collect();
                slips.push(Slip { own: cell.own, cells: vec![cell], entries });
            }
        }
    }
    slips.sort_by_key(|slip| slip.cells[0].column);
    slips
}

/// An entry that stands under no symbol, or an unreadable Action, may be one that is missing.
fn add_unplaced(answer: &Answer, own: usize, slips: &mut Vec<Slip>) {
    for (index, given) in answer.entries[own].iter().enumerate() {
        let is_unplaced = match answer.heading(given) {
            Heading::Unknown(_) => true,
            Heading::Action => matches!(given.act, Act::Unreadable(_) | Act::To(_)),
            _ => false,
        };
        if !is_unplaced {
            continue;
        }
        let is_alike = |slip: &Slip| {
            matches!(slip.cells[0].expected, Some(Value::Target(_)))
                == matches!(given.act, Act::To(_))
        };
        let open = slips.iter_mut().filter(|it| it.entries.is_empty() && !it.cells.is_empty());
        match open.min_by_key(|slip| !is_alike(slip)) {
            Some(slip) => slip.entries.push(index),
            None => slips.push(Slip { own: Some(own), entries: vec![index], ..Slip::default() }),
        }
    }
}

/// The word Shift in an Action column is no fact, as the transitions say the same. But it is a
/// mistake where there are none, and so is a reduction alone beside them.
fn check_shift_word(
    solution: &Solution,
    answer: &Answer,
    own: usize,
    key: Option<usize>,
    slips: &mut Vec<Slip>,
) {
    let entries = &answer.entries[own];
    let in_column = |index: &usize| *answer.heading(&entries[*index]) == Heading::Action;
    let actions: Vec<_> = (0..entries.len()).filter(in_column).collect();
    let Some(key) = key.filter(|_| !actions.is_empty()) else { return };
    let mut shifts = entries.iter().filter(|given| {
        let is_terminal =
            matches!(answer.heading(given), Heading::Symbol(it) if it.terminal().is_some());
        is_terminal && matches!(given.act, Act::To(_))
    });
    let key_shifts = solution.transitions(key).any(|to| to.0.terminal().is_some());
    let is_reduction = |slip: &&mut Slip| {
        slip.entries.is_empty()
            && slip.cells.iter().any(|it| matches!(it.expected, Some(Value::Plain(_))))
    };
    match actions.iter().copied().find(|&index| entries[index].act == Act::Shift) {
        Some(word) if !key_shifts && shifts.clone().next().is_none() => {
            let reduces =
                solution.items(key).iter().any(|it| it.0.next(solution.grammar()).is_none());
            match slips.iter_mut().find(is_reduction) {
                Some(slip) => slip.entries.push(word),
                None if reduces => {
                    slips.push(Slip { own: Some(own), entries: vec![word], ..Slip::default() });
                }
                None => {}
            }
        }
        None if key_shifts && key::has_action_column(solution) => {
            let reduces = actions.iter().any(|&index| matches!(entries[index].act, Act::Reduce(_)));
            let is_charged = slips.iter().any(|slip| slip.entries.iter().any(in_column));
            if reduces && !is_charged && shifts.any(|it| !it.text.starts_with(['s', 'S'])) {
                slips.push(Slip { own: Some(own), ..Slip::default() });
            }
        }
        _ => {}
    }
}
