//! A text file that is being decoded: it makes cells that know their line.

use std::ops::Range;
use std::sync::Arc;

use super::model::{Block, Body, Cell, Fidelity, Location, Source};

pub struct Page {
    source: Arc<Source>,
    line_starts: Vec<usize>,
}

impl Page {
    pub fn new(file: &str, text: String) -> Self {
        Self::of(Source { file: file.to_owned(), text, ..Source::default() })
    }

    pub fn of(source: Source) -> Self {
        let breaks = source.text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self { source: Arc::new(source), line_starts }
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn location(&self, span: Range<usize>) -> Location {
        let line = self.line_starts.partition_point(|&start| start <= span.start);
        Location { source: Arc::clone(&self.source), line, column: None, span }
    }

    /// The bytes that `part`, a slice of the text, takes up.
    pub fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text().as_ptr().addr();
        start..start + part.len()
    }

    /// The text from the start of one slice of it to the end of another.
    pub fn between(&self, first: &str, last: &str) -> &str {
        &self.text()[self.span(first).start..self.span(last).end]
    }

    /// A cell that holds `part`, a slice of the text, as it stands.
    pub fn cell(&self, part: &str) -> Cell {
        self.cell_reading(part, part)
    }

    /// A cell that is written as `part`, a slice of the text, and means `text`.
    pub fn cell_reading(&self, part: &str, text: &str) -> Cell {
        let location = self.location(self.span(part.trim()));
        Cell { text: text.trim().to_owned(), members: None, location }
    }
}

impl Block {
    /// A block without notes, and without those of `rows` that are empty.
    pub fn of(
        titles: Vec<String>,
        body: Body,
        mut rows: Vec<Vec<Cell>>,
        location: Location,
    ) -> Self {
        rows.retain(|row| !is_blank(row));
        let fidelity = Fidelity::Exact;
        Self { titles, body, rows, fidelity, location, notes: Vec::new(), troubles: Vec::new() }
    }
}

pub fn is_blank(row: &[Cell]) -> bool {
    row.iter().all(|cell| cell.text.is_empty())
}
