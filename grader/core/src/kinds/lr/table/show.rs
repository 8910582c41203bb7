//! A student's table as a grid.

use super::answer::{Answer, Given};
use super::key::heading_text;
use super::matched::Matched;
use crate::form::{Entry, Grid};
use crate::kinds::lr::heading::Heading;
use crate::kinds::lr::solution::Solution;
use crate::marking::Shown;

/// The student's rows and columns, and any column in which they lack an entry.
pub fn show(solution: &Solution, answer: &Answer, matched: &Matched) -> Shown {
    let (Matched { comparison, slips, .. }, naming) = (matched, matched.naming(solution, answer));
    let mut headings = answer.headings.clone();
    let cells = |entries: &Vec<Given>| {
        let mut cells = vec![Vec::new(); headings.len()];
        entries.iter().for_each(|given| cells[given.heading].push(Entry::plain(&given.text)));
        cells
    };
    let mut rows: Vec<_> = answer.entries.iter().map(cells).collect();
    for (index, slip) in slips.iter().enumerate() {
        let Some(own) = slip.own else { continue };
        let entries = &answer.entries[own];
        for &entry in &slip.entries {
            let heading = entries[entry].heading;
            let before = entries[..entry].iter().filter(|it| it.heading == heading).count();
            rows[own][heading][before].finding = Some(index);
        }
        if slip.entries.is_empty() {
            let heading = slip.heading(solution, answer);
            let column = headings.iter().position(|it| *it == heading).unwrap_or_else(|| {
                headings.push(heading);
                rows.iter_mut().for_each(|row| row.push(Vec::new()));
                headings.len() - 1
            });
            rows[own][column].push(Entry::marked("", index));
        }
    }
    let is_used = |&column: &usize| {
        headings[column].is_known() || rows.iter().any(|row| !row[column].is_empty())
    };
    let mut columns: Vec<_> = (0..headings.len()).filter(is_used).collect();
    // TOML gives them in no order, and actions read best before gotos.
    columns.sort_by_key(|&column| match headings[column] {
        Heading::Symbol(symbol) => Ok(symbol),
        _ => Err(column),
    });
    let named = |(own, mut cells): (usize, Vec<Vec<Entry>>)| {
        let finding = comparison.copies.binary_search(&own).ok().map(|at| slips.len() + at);
        let is_shown = answer.names.states[own].is_defined || cells.iter().any(|it| !it.is_empty());
        let name = vec![Entry { text: naming.label(own).to_owned(), finding }];
        let cells = columns.iter().map(|&column| std::mem::take(&mut cells[column]));
        (is_shown || finding.is_some()).then(|| std::iter::once(name).chain(cells).collect())
    };
    let header = columns.iter().map(|&column| heading_text(solution, &headings[column]));
    let grid = Grid {
        header: std::iter::once("state".to_owned()).chain(header).collect(),
        rows: rows.into_iter().enumerate().filter_map(named).collect(),
        numbered: false,
        separator: "/".to_owned(),
    };
    Shown { grids: vec![grid], pictures: Vec::new(), numbering: naming.names_of_key() }
}
