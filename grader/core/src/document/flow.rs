//! The one way in which a structured document becomes blocks.
//!
//! A decoder pushes what it finds, in reading order. The flow writes that as Markdown, which is the
//! text that reports quote, and remembers where each line stands in the document. The text decoder
//! then treats the running lines as it treats any others. It takes tables and figures as they were
//! pushed, so no cell is ever escaped and parsed again.

use std::ops::Range;

use super::limits::{Budget, MAX_TEXT_BYTES, Refusal};
use super::model::{Block, Body, Cell, Fidelity, Place, Source};
use super::page::Page;
use super::{tables, text};

/// Markdown's deepest heading.
const DEEPEST_HEADING: usize = 6;
/// Lists inside lists that are shown by indenting.
const DEEPEST_INDENT: usize = 32;

/// Pushing cannot fail. A flow that outgrows the limit on text keeps no more, and
/// [`blocks`](Self::blocks) refuses it.
#[derive(Default)]
pub struct Flow {
    text: String,
    origins: Vec<Place>,
    insets: Vec<Inset>,
    in_list: bool,
}

/// A row of a table. A cell that is merged over several stands in the first, and the others are empty.
pub struct Row {
    pub cells: Vec<String>,
    pub place: Place,
}

/// A table or a figure among the running lines.
pub struct Inset {
    /// The bytes of the flow's text that show it.
    pub span: Range<usize>,
    content: Content,
}

enum Content {
    Table(Vec<Vec<(Range<usize>, String)>>, Fidelity),
    Figure(String),
}

impl Flow {
    /// A heading, of level 1 or deeper. Its number, if it has one, starts `text`.
    pub fn heading(&mut self, level: usize, text: &str, place: Place) {
        let words: Vec<_> = text.split_whitespace().collect();
        if !words.is_empty() {
            // A single `#` may be the end marker, so the text decoder doubts it.
            let marks = "#".repeat(level.clamp(1, DEEPEST_HEADING - 1) + 1);
            self.gap();
            self.write(&format!("{marks} {}", words.join(" ")), place);
            self.gap();
        }
    }

    /// Running text, right under the last. Blanks and tabs are kept, for they may line columns up.
    pub fn line(&mut self, text: &str, place: Place) {
        self.in_list = false;
        for line in text.split('\n') {
            match line.trim_end() {
                "" => self.gap(),
                line => self.write(line, place),
            }
        }
    }

    /// An empty line, as between paragraphs. Several in a row count as one.
    pub fn gap(&mut self) {
        self.in_list = false;
        if let Some(&place) = self.origins.last().filter(|_| !self.text.ends_with("\n\n")) {
            self.write("", place);
        }
    }

    /// An item of a list that stands in `depth` others. Its label is as the reader sees it, such as
    /// `1.` or `(b)`, and `None` for a bullet.
    pub fn item(&mut self, depth: usize, label: Option<&str>, text: &str, place: Place) {
        if label.is_none() && text.trim().is_empty() {
            return;
        }
        if !self.in_list {
            self.gap();
        }
        let indent = "  ".repeat(depth.min(DEEPEST_INDENT));
        self.line(&format!("{indent}{} {}", label.unwrap_or("-"), text.trim()), place);
        self.in_list = true;
    }

    /// A table. Its cells may be empty, and may hold line breaks and bars.
    pub fn table(&mut self, rows: Vec<Row>, fidelity: Fidelity) {
        self.gap();
        let start = self.text.len();
        let mut written = Vec::new();
        for Row { cells, place } in rows.into_iter().filter(|row| !row.cells.is_empty()) {
            let mut line = String::from("|");
            let mut row = Vec::with_capacity(cells.len());
            for cell in cells {
                let lines: Vec<_> =
                    cell.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
                line.push(' ');
                let from = self.text.len() + line.len();
                line += &lines.join(" ↵ ");
                row.push((from..self.text.len() + line.len(), lines.join("\n")));
                line += " |";
            }
            self.write(&line, place);
            if self.is_full() {
                return;
            }
            if written.is_empty() {
                self.write(&format!("|{}", "---|".repeat(row.len())), place);
            }
            written.push(row);
        }
        self.inset(start, Content::Table(written, fidelity));
    }

    /// A picture, or something that could not be decoded. `note` is a sentence that says what it is.
    pub fn figure(&mut self, note: &str, place: Place) {
        self.gap();
        let start = self.text.len();
        self.write("(figure)", place);
        self.inset(start, Content::Figure(note.to_owned()));
    }

    /// Whether it has outgrown the limit, so that a decoder may as well stop.
    pub fn is_full(&self) -> bool {
        self.text.len() > MAX_TEXT_BYTES
    }

    /// The blocks of the file `name`, under its `stem`.
    pub fn blocks(
        self,
        name: &str,
        stem: &str,
        budget: &mut Budget,
    ) -> Result<Vec<Block>, Refusal> {
        let Self { text, origins, insets, .. } = self;
        budget.text(text.len())?;
        let page = Page::of(Source { file: name.to_owned(), worksheet: None, text, origins });
        text::blocks_around(&page, page.text(), insets, stem, budget)
    }

    fn inset(&mut self, start: usize, content: Content) {
        if start < self.text.len() {
            self.insets.push(Inset { span: start..self.text.len(), content });
            self.gap();
        }
    }

    fn write(&mut self, line: &str, place: Place) {
        if !self.is_full() {
            self.text.extend([line, "\n"]);
            self.origins.push(place);
        }
    }
}

impl Inset {
    pub fn blocks(
        self,
        page: &Page,
        titles: &[String],
        budget: &mut Budget,
    ) -> Result<Vec<Block>, Refusal> {
        match self.content {
            Content::Table(rows, fidelity) => {
                budget.cells(rows.iter().map(Vec::len).sum())?;
                let cell =
                    |(span, text)| Cell { text, members: None, location: page.location(span) };
                let rows = rows.into_iter().map(|row| row.into_iter().map(cell).collect());
                let mut blocks = tables::blocks(rows.collect(), titles, budget)?;
                blocks.iter_mut().for_each(|block| block.fidelity = fidelity);
                Ok(blocks)
            }
            Content::Figure(note) => {
                budget.block()?;
                let location = page.location(self.span.start..self.span.end - 1);
                let figure = Block::of(titles.to_vec(), Body::Figure, Vec::new(), location);
                Ok(vec![Block { notes: vec![note], ..figure }])
            }
        }
    }
}
