//! Which cells of a submission are accounted for.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::model::{Block, Cell, Location};

/// The cells that a reader understood. Whatever it does not claim is unused, so a reader that
/// forgets errs towards review.
///
/// A claim goes by location, so a cell that was cut from another or joined from several stands for
/// those. Claiming is cheap, since most answers lose no points and are never asked.
#[derive(Clone, Debug, Default)]
pub struct Used(Vec<Claim>);

/// [`Used`], sorted to be asked.
pub struct Claims(Vec<Claim>);

/// Where a cell stands. No two cells of a block start in the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    /// The address of the source, which is only ever compared for equality.
    source: usize,
    line: usize,
    column: Option<usize>,
    start: usize,
    end: usize,
}

impl Used {
    /// Claims a cell, and the cells that it was joined from.
    pub fn claim(&mut self, cell: &Cell) {
        self.claim_at(&cell.location);
        cell.members.iter().flatten().for_each(|member| self.claim(member));
    }

    pub fn claim_at(&mut self, location: &Location) {
        self.0.push(Claim::of(location));
    }

    pub fn claim_all<'c>(&mut self, cells: impl IntoIterator<Item = &'c Cell>) {
        cells.into_iter().for_each(|cell| self.claim(cell));
    }

    pub fn absorb(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// Takes back the claims on the cells, and the lists, of which a part was skipped.
    pub fn release<'l>(&mut self, skipped: impl IntoIterator<Item = &'l Location>) {
        // A list in a text may run over several lines, so there the bytes alone count.
        let key = |claim: &Claim, at| (claim.source, claim.column.map(|it| (it, claim.line)), at);
        let starts = skipped.into_iter().map(Claim::of).map(|claim| key(&claim, claim.start));
        let starts: BTreeSet<_> = starts.collect();
        self.0.retain(|claim| {
            let span = key(claim, claim.start)..key(claim, claim.end.max(claim.start + 1));
            starts.range(span).next().is_none()
        });
    }

    pub fn sorted(mut self) -> Claims {
        self.0.sort_unstable();
        // A claim inside a longer one must not hide it from the search.
        for at in 1..self.0.len() {
            if self.0[at - 1].covers(self.0[at]) {
                self.0[at].end = self.0[at].end.max(self.0[at - 1].end);
            }
        }
        Claims(self.0)
    }
}

impl Claims {
    /// Whether the cell was claimed, or else each of its members.
    pub fn holds(&self, cell: &Cell) -> bool {
        let members = cell.members.as_deref().filter(|members| !members.is_empty());
        let asked = Claim { end: usize::MAX, ..Claim::of(&cell.location) };
        let before = &self.0[..self.0.partition_point(|claim| *claim <= asked)];
        before.last().is_some_and(|claim| claim.covers(asked))
            || members.is_some_and(|members| members.iter().all(|member| self.holds(member)))
    }

    /// The cells of a block that hold text and were not claimed.
    pub fn unused<'b>(&self, block: &'b Block) -> impl Iterator<Item = &'b Cell> {
        block.filled().filter(|cell| !self.holds(cell))
    }
}

impl Claim {
    fn of(location: &Location) -> Self {
        let Location { source, line, column, span } = location;
        let source = Arc::as_ptr(source).addr();
        Self { source, line: *line, column: *column, start: span.start, end: span.end }
    }

    /// Whether the other starts where this one does, or inside it on the same line.
    fn covers(self, other: Self) -> bool {
        (self.source, self.line, self.column) == (other.source, other.line, other.column)
            && (self.start == other.start || (self.start..self.end).contains(&other.start))
    }
}
