//! Puts faults back in the table that the student wrote.

use crate::document::{Cell, Location};
use crate::form::{Entry, Grid};
use crate::layout::records::Records;
use crate::marking::{Answered, Cause, Fault, Judgement, Shown, Wording};
use crate::results::Verdict;

/// Where among the [`Records`] a fault is.
#[derive(Clone, Copy, Debug)]
pub enum Spot {
    Cell {
        row: usize,
        column: usize,
    },
    /// A step is missing above this row, which may be the one past the last.
    Above {
        row: usize,
    },
}

/// What is the matter with a step, and where.
pub struct Spotted<F> {
    pub spot: Spot,
    pub what: F,
}

impl Spot {
    pub fn fault<F>(self, verdict: Verdict, cause: Option<Cause>, what: F) -> Fault<Spotted<F>> {
        Fault { cause, ..Fault::new(verdict, Spotted { spot: self, what }) }
    }

    pub fn cell(self, records: &Records) -> Option<&Cell> {
        match self {
            Self::Cell { row, column } => Some(&records.rows[row][column]),
            Self::Above { .. } => None,
        }
    }

    /// Adds the location and what was given to the wording of the cell's text.
    pub fn worded(self, records: &Records, word: impl FnOnce(&str) -> Wording) -> Wording {
        let text = self.cell(records).map_or("", |cell| &cell.text);
        let wording = word(text);
        let given = wording.given.or_else(|| (!text.is_empty()).then(|| text.to_owned()));
        Wording { location: self.location(records), given, ..wording }
    }

    /// That of the cell, or of the row nearest to a missing step.
    pub fn location(self, records: &Records) -> Option<Location> {
        let cell = match self {
            Self::Cell { .. } => self.cell(records),
            Self::Above { row } => records.rows.get(row).or(records.rows.last())?.first(),
        };
        cell.map(|cell| cell.location.clone())
    }
}

/// Gives each fault the number of its step. `facts` is the number of steps in the key.
pub fn judgement<F, W>(
    records: &Records,
    facts: usize,
    mut faults: Vec<Fault<Spotted<F>>>,
    working: W,
) -> Judgement<Spotted<F>, W> {
    let mut missing = vec![0; records.rows.len() + 1];
    for fault in &mut faults {
        let number = match fault.detail.spot {
            Spot::Cell { row, .. } => row + 1,
            Spot::Above { row } => {
                missing[row] += 1;
                row + missing[row]
            }
        };
        fault.row = Some(number.to_string());
    }
    let answered = match faults.iter().filter(|it| it.verdict == Verdict::Unreadable).count() {
        count if count != records.rows.len() => Answered::Yes,
        0 => Answered::Blank,
        _ => Answered::Unreadable,
    };
    Judgement { answered, faults, ..Judgement::new(facts, facts, working) }
}

/// The rows carry their numbers, because a missing step gets a row too and must not move them.
pub fn shown<F>(records: &Records, faults: &[Fault<Spotted<F>>]) -> Shown {
    let entries = |cell: &Cell| match cell.text.as_str() {
        "" => Vec::new(),
        text => vec![Entry::plain(text)],
    };
    let mut rows: Vec<Vec<_>> =
        records.rows.iter().map(|row| row.iter().map(entries).collect()).collect();
    let mut gaps = vec![Vec::new(); rows.len() + 1];
    for (finding, fault) in faults.iter().enumerate() {
        match fault.detail.spot {
            Spot::Above { row } => gaps[row].push(finding),
            Spot::Cell { row, column } => match rows[row][column].first_mut() {
                Some(entry) if entry.finding.is_none() => entry.finding = Some(finding),
                _ => rows[row][column].push(Entry::marked("", finding)),
            },
        }
    }
    let skipped = usize::from(records.header.len() > 1 && records.is_counter(0));
    let header = [&["step".to_owned()], &records.header[skipped..]].concat();
    let mut grid = Grid { header, separator: " ".into(), ..Grid::default() };
    let mut rows = rows.into_iter();
    for (at, gap) in gaps.into_iter().enumerate() {
        for finding in gap {
            let mut row = vec![Vec::new(); grid.header.len().max(2)];
            row[1].push(Entry::marked("", finding));
            grid.rows.push(row);
        }
        if let Some(mut row) = rows.next() {
            row.splice(..skipped, [vec![Entry::plain((at + 1).to_string())]]);
            grid.rows.push(row);
        }
    }
    Shown { grids: vec![grid], ..Shown::default() }
}
