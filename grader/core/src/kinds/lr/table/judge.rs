//! Finds the reading and the match that are best for the student, and the faults under them.

use super::answer::{Act, Answer, Reading};
use super::is_lr0;
use super::key::{self, Key};
use crate::kinds::lr::names::Naming;
use crate::kinds::lr::solution::Solution;
use crate::kinds::lr::statements::Heading;
use crate::marking::matching::{Comparison, Difference, Fact, Outline, Value, match_states};

pub struct Judged {
    pub reading: Reading,
    pub comparison: Comparison,
    pub faults: Vec<Fault>,
    pub needs_review: bool,
}

/// One mistake in one state. Copies of states are not among them.
#[derive(Default)]
pub struct Fault {
    pub own: Option<usize>,
    /// One cell, or those of an LR(0) reduction. None for a fault that lies in no symbol's column:
    /// an entry under an unknown heading, or the word Shift given or left out.
    pub cells: Vec<Difference>,
    /// The indices of the student's entries that it is about.
    pub entries: Vec<usize>,
}

impl Judged {
    pub fn naming<'a>(&'a self, solution: &'a Solution, answer: &'a Answer) -> Naming<'a> {
        let (student, comparison) = (&self.reading.cells, &self.comparison);
        Naming { solution, names: &answer.names, student, comparison }
    }

    /// The same reading under another match.
    pub fn rematched(
        self,
        solution: &Solution,
        key: &Key,
        answer: &Answer,
        to_key: Vec<Option<usize>>,
    ) -> Self {
        let comparison = Comparison::new(&self.reading.cells, &key.cells, to_key);
        let faults = faults(solution, answer, &self.reading, &comparison);
        Self { comparison, faults, ..self }
    }

    pub fn mistakes(&self) -> usize {
        self.faults.len() + self.comparison.copies.len()
    }
}

pub fn judge(solution: &Solution, key: &Key, answer: &Answer) -> Judged {
    let plain = answer.reading(solution, key, 0);
    let least = least_mistakes(solution, key, &plain.cells);
    // Matching a hopeless reading is slow, so the most promising goes first.
    let mut readings = vec![(least, plain)];
    let mut best = None::<Judged>;
    if least <= 1 {
        best = readings.pop().map(|plain| matched(solution, key, answer, plain.1));
    }
    if answer.has_numbers() && best.as_ref().is_none_or(|best| best.mistakes() > 0) {
        let others = [-1, 1].map(|offset| answer.reading(solution, key, offset));
        readings.extend(others.map(|other| (least_mistakes(solution, key, &other.cells), other)));
    }
    readings.sort_by_key(|reading| reading.0);
    for (least, reading) in readings {
        let rank = |mistakes, offset: isize| (mistakes, offset.abs(), offset);
        let to_beat = best.as_ref().map(|best| rank(best.mistakes(), best.reading.offset));
        if to_beat.is_none_or(|known| rank(least, reading.offset) < known) {
            let other = matched(solution, key, answer, reading);
            if to_beat.is_none_or(|known| rank(other.mistakes(), other.reading.offset) < known) {
                best = Some(other);
            }
        }
    }
    best.expect("the first reading that is tried has none to beat")
}

/// No match makes up for the reductions that a column lacks.
fn least_mistakes(solution: &Solution, key: &Key, student: &Outline) -> usize {
    let given = key::count_reductions(solution, student);
    let short = |(fact, count): (_, &usize)| count.saturating_sub(*given.get(fact).unwrap_or(&0));
    let cells: usize = key.reductions.iter().map(short).sum();
    if is_lr0(solution) { cells.div_ceil(key.terminal_count()) } else { cells }
}

/// An LR(0) table is matched by its cells and by its rows, since a slip may be in either.
fn matched(solution: &Solution, key: &Key, answer: &Answer, reading: Reading) -> Judged {
    let compare = |student: &Outline, theirs: &Outline| {
        let matching = match_states(student, theirs);
        let comparison = Comparison::new(&reading.cells, &key.cells, matching.to_key);
        let faults = faults(solution, answer, &reading, &comparison);
        (faults.len() + comparison.copies.len(), comparison, faults, matching.needs_review)
    };
    let mut best = compare(&reading.cells, &key.cells);
    if let Some(rows) = key.rows.as_ref().filter(|_| best.0 > 0) {
        let other =
            compare(&key::by_rows(solution, &reading.cells, key.terminal_count() / 2), rows);
        if other.0 < best.0 {
            best = other;
        }
    }
    let (_, comparison, faults, needs_review) = best;
    Judged { reading, comparison, faults, needs_review }
}

fn faults(
    solution: &Solution,
    answer: &Answer,
    reading: &Reading,
    comparison: &Comparison,
) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut rest = &comparison.differences[..];
    for own in 0..answer.entries.len() {
        let (row, later) = rest.split_at(rest.partition_point(|found| found.own == Some(own)));
        let mut found = grouped(solution, answer, reading, row);
        add_strays(answer, own, &mut found);
        if !reading.is_after_end[own] {
            check_shift_word(solution, answer, own, comparison.to_key[own], &mut found);
        }
        faults.extend(found);
        rest = later;
    }
    let absent = rest.chunk_by(|one, other| one.key == other.key);
    faults.extend(absent.flat_map(|row| grouped(solution, answer, reading, row)));
    faults
}

/// In LR(0), a reduction is one fact however many cells it fills.
fn grouped(
    solution: &Solution,
    answer: &Answer,
    reading: &Reading,
    row: &[Difference],
) -> Vec<Fault> {
    let source = |cell: &Difference| {
        reading.source(cell.own?, Fact { column: cell.column, value: cell.given? })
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
    let mut faults: Vec<Fault> = Vec::new();
    for cell in cells {
        let agrees = |own: Option<Value>, other| own.is_none() || own == other;
        let takes = |fault: &&mut Fault| {
            let first = &fault.cells[0];
            is_spread(first)
                && agrees(cell.given, first.given)
                && agrees(cell.expected, first.expected)
        };
        match is_spread(&cell).then(|| faults.iter_mut().find(takes)).flatten() {
            Some(fault) => {
                fault.cells.push(cell);
                fault.entries.extend(source(&cell));
            }
            None => {
                let entries = source(&cell).into_iter().collect();
                faults.push(Fault { own: cell.own, cells: vec![cell], entries });
            }
        }
    }
    faults.sort_by_key(|fault| fault.cells[0].column);
    faults
}

/// An entry that stands under no symbol, or an unreadable Action, may be one that is missing.
fn add_strays(answer: &Answer, own: usize, faults: &mut Vec<Fault>) {
    for (index, given) in answer.entries[own].iter().enumerate() {
        let is_stray = match answer.heading(given) {
            Heading::Unknown(_) => true,
            Heading::Action => matches!(given.act, Act::Unreadable(_) | Act::To(_)),
            _ => false,
        };
        if !is_stray {
            continue;
        }
        let is_alike = |fault: &Fault| {
            matches!(fault.cells[0].expected, Some(Value::Target(_)))
                == matches!(given.act, Act::To(_))
        };
        let open = faults.iter_mut().filter(|it| it.entries.is_empty() && !it.cells.is_empty());
        match open.min_by_key(|fault| !is_alike(fault)) {
            Some(fault) => fault.entries.push(index),
            None => faults.push(Fault { own: Some(own), entries: vec![index], ..Fault::default() }),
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
    faults: &mut Vec<Fault>,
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
    let is_reduction = |fault: &&mut Fault| {
        fault.entries.is_empty()
            && fault.cells.iter().any(|it| matches!(it.expected, Some(Value::Plain(_))))
    };
    match actions.iter().copied().find(|&index| entries[index].act == Act::Shift) {
        Some(word) if !key_shifts && shifts.clone().next().is_none() => {
            let reduces =
                solution.items(key).iter().any(|it| it.0.next(solution.grammar()).is_none());
            match faults.iter_mut().find(is_reduction) {
                Some(fault) => fault.entries.push(word),
                None if reduces => {
                    faults.push(Fault { own: Some(own), entries: vec![word], ..Fault::default() });
                }
                None => {}
            }
        }
        None if key_shifts && key::has_action_column(solution) => {
            let reduces = actions.iter().any(|&index| matches!(entries[index].act, Act::Reduce(_)));
            let is_charged = faults.iter().any(|fault| fault.entries.iter().any(in_column));
            if reduces && !is_charged && shifts.any(|it| !it.text.starts_with(['s', 'S'])) {
                faults.push(Fault { own: Some(own), ..Fault::default() });
            }
        }
        _ => {}
    }
}
