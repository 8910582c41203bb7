//! Puts mistakes back in the table that the student wrote.

use super::{Listing, Spot};
use crate::form::{Entry, Grid};
use crate::marking::{Answered, Marked, Mistake};
use crate::results::Verdict;

impl Listing {
    /// The marked answer. Each mistake gets the number and location of its spot, unless it has
    /// its own. `facts` is the number of steps in the key.
    pub fn report(&self, facts: usize, mistakes: Vec<(Spot, Mistake)>) -> Marked {
        let mut marked = Marked { facts, rows: facts, ..Marked::default() };
        let entries = |row: &Vec<crate::document::Cell>| -> Vec<Vec<Entry>> {
            let entry = |text: &String| (!text.is_empty()).then(|| Entry::plain(text));
            row.iter().map(|cell| entry(&cell.text).into_iter().collect()).collect()
        };
        let mut rows: Vec<_> = self.rows.iter().map(entries).collect();
        let mut gaps: Vec<Vec<usize>> = vec![Vec::new(); rows.len() + 1];
        let mut unread = 0;
        for (finding, (spot, mut mistake)) in mistakes.into_iter().enumerate() {
            let (number, cell) = match spot {
                Spot::Cell { row, column } => {
                    let (cell, entries) = (&self.rows[row][column], &mut rows[row][column]);
                    match entries.first_mut().filter(|entry| entry.finding.is_none()) {
                        Some(entry) => entry.finding = Some(finding),
                        None => entries.push(Entry::marked("", finding)),
                    }
                    (row + 1, Some(cell))
                }
                Spot::Above { row } => {
                    gaps[row].push(finding);
                    let nearest = self.rows.get(row).or(self.rows.last());
                    (row + gaps[row].len(), nearest.and_then(|cells| cells.first()))
                }
            };
            unread += usize::from(mistake.verdict == Verdict::Unreadable);
            mistake.row.get_or_insert_with(|| number.to_string());
            mistake.location = mistake.location.or_else(|| Some(cell?.location.clone()));
            marked.add(mistake);
        }
        if unread == self.rows.len() {
            marked.answered = if unread == 0 { Answered::Blank } else { Answered::Unreadable };
        }
        marked.grids.push(self.grid(rows, &gaps));
        marked
    }

    /// The rows carry their numbers, because a missing step gets a row too and must not move them.
    fn grid(&self, rows: Vec<Vec<Vec<Entry>>>, gaps: &[Vec<usize>]) -> Grid {
        let skipped = usize::from(self.header.len() > 1 && self.is_counter(0));
        let header = [&["step".to_owned()], &self.header[skipped..]].concat();
        let mut grid = Grid { header, separator: " ".into(), ..Grid::default() };
        let mut rows = rows.into_iter();
        for (at, gap) in gaps.iter().enumerate() {
            for &finding in gap {
                let mut row = vec![Vec::new(); grid.header.len().max(2)];
                row[1].push(Entry::marked("", finding));
                grid.rows.push(row);
            }
            let number = vec![Entry::plain((at + 1).to_string())];
            let numbered = |row: Vec<_>| [number].into_iter().chain(row.into_iter().skip(skipped));
            grid.rows.extend(rows.next().map(|row| numbered(row).collect()));
        }
        grid
    }
}
