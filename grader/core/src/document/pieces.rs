//! What a decoder has found, held back until it is known where it goes.
//!
//! Word and LaTeX nest: a cell holds paragraphs, lists, pictures and further tables. The pieces of a
//! cell become its text, unless the table only arranges things on the page.

use super::flow::{Flow, Row};
use super::labels::is_caption;
use super::model::{Fidelity, Place};

/// What may join the parts of a line that is set in columns.
const RELATIONS: [&str; 7] = ["→", "⇒", "->", "::=", "=", ":", "|"];

pub enum Piece {
    Heading {
        level: usize,
        text: String,
    },
    Line(String),
    /// A line in bold, which the text decoder may take for a title.
    Bold(String),
    Gap,
    /// A bullet has no label.
    Item {
        depth: usize,
        label: Option<String>,
        text: String,
    },
    Table(Vec<Row>),
    /// With the sentence that says what it is.
    Figure(String),
}

#[derive(Default)]
pub struct Pieces(Vec<(Piece, Place)>);

/// A row of a table, with an empty cell for each that a merged cell covers.
pub struct NestedRow {
    pub cells: Vec<Pieces>,
    pub place: Place,
}

impl Pieces {
    pub fn push(&mut self, piece: Piece, place: Place) {
        // A drawing may be made of hundreds of shapes.
        let repeats = matches!(
            (self.0.last(), &piece),
            (Some((Piece::Figure(last), _)), Piece::Figure(note)) if last == note
        );
        if !repeats {
            self.0.push((piece, place));
        }
    }

    pub fn append(&mut self, other: Self) {
        other.0.into_iter().for_each(|(piece, place)| self.push(piece, place));
    }

    /// `what` is a noun with its article.
    pub fn figure(&mut self, what: &str, place: Place) {
        self.push(Piece::Figure(format!("This is {what}, which only a person can read.")), place);
    }

    /// A line that is set off by its type, and so may be a title.
    pub fn bold_line(&mut self, text: &str, place: Place) {
        let text = text.trim();
        if is_caption(text) {
            self.push(Piece::Gap, place);
            self.push(Piece::Bold(text.to_owned()), place);
        } else {
            self.push(Piece::Line(text.to_owned()), place);
        }
    }

    /// A table, and then the figures in its cells. One that is a mere frame, or that sets other
    /// tables side by side, gives way to what it holds.
    pub fn table(&mut self, rows: Vec<NestedRow>) {
        let Some(place) = rows.first().map(|row| row.place) else { return };
        let cells = || rows.iter().flat_map(|row| &row.cells);
        if cells().count() == 1 || cells().any(Self::holds_table) {
            for cell in rows.into_iter().flat_map(|row| row.cells) {
                self.push(Piece::Gap, place);
                self.append(cell);
            }
            return self.push(Piece::Gap, place);
        }
        let texts = |row: &NestedRow| Row {
            cells: row.cells.iter().map(Self::text).collect(),
            place: row.place,
        };
        let table: Vec<Row> = rows.iter().map(texts).collect();
        if is_set_at_relations(table.iter().map(|row| &row.cells[..])) {
            self.push(Piece::Gap, place);
            table.iter().for_each(|row| self.statements(&row.cells, row.place));
            self.push(Piece::Gap, place);
        } else {
            self.push(Piece::Table(table), place);
        }
        let inside = rows.into_iter().flat_map(|row| row.cells).flat_map(|cell| cell.0);
        for (figure, place) in inside.filter(|(piece, _)| matches!(piece, Piece::Figure(_))) {
            self.push(figure, place);
        }
    }

    /// A row whose columns only line its signs up. It may hold several statements.
    pub fn statements(&mut self, cells: &[String], place: Place) {
        statements(cells).into_iter().for_each(|line| self.push(Piece::Line(line), place));
    }

    /// A table of one column only stacks lines.
    pub fn holds_table(&self) -> bool {
        let is_wide = |rows: &[Row]| rows.iter().any(|row| row.cells.len() > 1);
        self.0.iter().any(|(piece, _)| matches!(piece, Piece::Table(rows) if is_wide(rows)))
    }

    pub fn holds_figure(&self) -> bool {
        self.0.iter().any(|(piece, _)| matches!(piece, Piece::Figure(_)))
    }

    /// All the text, with a line for each paragraph and row.
    pub fn text(&self) -> String {
        let mut lines = Vec::new();
        for (piece, _) in &self.0 {
            match piece {
                Piece::Item { label: Some(label), text, .. } => {
                    lines.push(format!("{label} {}", text.trim()));
                }
                Piece::Heading { text, .. }
                | Piece::Line(text)
                | Piece::Bold(text)
                | Piece::Item { text, .. } => {
                    lines.push(text.clone());
                }
                Piece::Table(rows) => lines.extend(rows.iter().map(|row| row.cells.join(" "))),
                Piece::Gap | Piece::Figure(_) => {}
            }
        }
        lines.retain(|line| !line.trim().is_empty());
        lines.join("\n").trim().to_owned()
    }

    pub fn into_flow(self) -> Flow {
        let mut flow = Flow::default();
        let mut had_tabs = false;
        for (piece, place) in self.0 {
            match piece {
                Piece::Bold(text) => flow.line(&format!("**{text}**"), place),
                Piece::Heading { level, text } => flow.heading(level, &text, place),
                Piece::Line(text) => {
                    // A table that is typed with tabs must be a paragraph of its own.
                    let has_tabs = text.trim_start().contains('\t');
                    if std::mem::replace(&mut had_tabs, has_tabs) != has_tabs {
                        flow.gap();
                    }
                    flow.line(&text, place);
                }
                Piece::Gap => flow.gap(),
                Piece::Item { depth, label, text } => {
                    flow.item(depth, label.as_deref(), &text, place)
                }
                Piece::Table(rows) => flow.table(rows, Fidelity::Exact),
                Piece::Figure(note) => flow.figure(&note, place),
            }
        }
        flow
    }
}

fn starts_with_relation(text: &str) -> bool {
    RELATIONS.iter().any(|sign| text.starts_with(sign))
}

/// Whether rows are rules or equations, as in `S & → & a`: a column has a sign in every row. In a
/// table, its header would not.
pub fn is_set_at_relations<'a>(rows: impl Iterator<Item = &'a [String]> + Clone) -> bool {
    let rows = rows.filter(|row| row.iter().any(|cell| !cell.is_empty()));
    let has_signs = |column: usize| {
        let opens = |row: &[String]| row[..column].iter().any(|cell| !cell.is_empty());
        let has_sign = |row: &[String]| row.get(column).is_some_and(|it| starts_with_relation(it));
        rows.clone().all(has_sign) && rows.clone().next().is_some_and(opens)
    };
    has_signs(1) || has_signs(2)
}

/// The cells joined. A new line starts where one whole statement is followed by another.
pub fn statements(cells: &[String]) -> Vec<String> {
    let signs = || RELATIONS[..5].iter();
    let has_relation = |text: &str| signs().any(|sign| text.contains(sign));
    let cells: Vec<&str> =
        cells.iter().map(|cell| cell.trim()).filter(|it| !it.is_empty()).collect();
    let (mut lines, mut line, mut is_whole) = (Vec::new(), String::new(), false);
    for (at, cell) in cells.iter().enumerate() {
        let next_is_sign = cells.get(at + 1).is_some_and(|next| starts_with_relation(next));
        let is_statement = !starts_with_relation(cell) && (has_relation(cell) || next_is_sign);
        if is_whole && is_statement && !signs().any(|sign| line.ends_with(sign)) {
            lines.push(std::mem::take(&mut line));
            is_whole = false;
        }
        line.extend([if line.is_empty() { "" } else { " " }, cell]);
        is_whole |= has_relation(cell);
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}
