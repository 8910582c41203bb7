//! A student's files as the page shows them: a picture or a PDF as it is, and whatever was decoded
//! as numbered lines that say what became of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;

use super::examined::Examined;
use crate::intake::{Original, Submission, Viewable};
use grader_core::document::{Block, Body, Cell, Location, Place, Source, decode_text};
use grader_core::render::text::{MAX_SHOWN_CHARACTERS, clipped};

/// The lines of one text or sheet that are shown, and the columns of a sheet.
const MAX_LINES: usize = 5_000;
const MAX_COLUMNS: usize = 200;

#[derive(Serialize)]
pub struct View {
    file: String,
    sheet: Option<String>,
    kind: Kind,
    /// Where the file itself is served, if it could be opened.
    address: Option<String>,
    lines: Vec<Line>,
    /// How many lines are left out at the end.
    omitted: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Text,
    Picture,
    Pdf,
    /// It can only be downloaded.
    Other,
}

#[derive(Default, Serialize)]
struct Line {
    number: usize,
    text: String,
    /// In place of the text, for a row of a sheet or of a document's table.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cells: Vec<String>,
    /// The index of the block that it belongs to.
    block: Option<usize>,
    role: Option<Role>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Role {
    /// It was taken for the answer to the question at hand.
    Answer,
    /// Some of it was read for no question.
    Unused,
}

/// A place in one of the views.
#[derive(Serialize)]
pub struct Spot {
    file: String,
    sheet: Option<String>,
    line: usize,
    page: Option<usize>,
    /// As a report words it, without the file's name.
    place: String,
}

impl Spot {
    pub fn of(location: &Location) -> Self {
        let Source { file, worksheet, .. } = &*location.source;
        let place = match (location.address(), location.place()) {
            (Some(cell), _) => format!("cell {cell}"),
            (None, Place::File) => String::new(),
            (None, place) => place.to_string(),
        };
        let (line, page) = (location.line, location.place().page());
        Self { file: file.clone(), sheet: worksheet.clone(), line, page, place }
    }
}

/// `answer` is what was taken for the question at hand. The files are served under `address`.
pub fn all(
    submission: &Submission,
    examined: &Examined,
    answer: &[Block],
    address: &str,
) -> Vec<View> {
    let mut sources: Vec<&Arc<Source>> = Vec::new();
    for source in examined.files.blocks.iter().map(|block| &block.location.source) {
        if !sources.iter().any(|known| Arc::ptr_eq(known, source)) {
            sources.push(source);
        }
    }
    let mut views = Vec::new();
    for (index, file) in submission.originals().iter().enumerate() {
        let view = |kind, sheet, mut lines: Vec<Line>| View {
            file: file.path.clone(),
            sheet,
            kind,
            address: file.bytes.as_ref().map(|_| format!("{address}{index}")),
            omitted: lines.split_off(lines.len().min(MAX_LINES)).len(),
            lines,
        };
        let before = views.len();
        views.extend(file.viewable().map(|viewable| {
            view(
                if viewable == Viewable::Pdf { Kind::Pdf } else { Kind::Picture },
                None,
                Vec::new(),
            )
        }));
        for source in sources.iter().filter(|source| source.file == file.path) {
            views.push(view(Kind::Text, source.worksheet.clone(), lines(source, examined, answer)));
        }
        if views.len() == before {
            let lines = undecoded(file);
            views.push(view(if lines.is_empty() { Kind::Other } else { Kind::Text }, None, lines));
        }
    }
    views
}

/// A text that no decoder took, such as a program.
fn undecoded(file: &Original) -> Vec<Line> {
    let text = file.bytes.as_deref().filter(|bytes| !bytes.contains(&0)).map(decode_text);
    text.iter().flat_map(|decoded| numbered(&decoded.text)).collect()
}

fn numbered(text: &str) -> impl Iterator<Item = Line> {
    let line = |(number, text)| Line { number, text: shown(text), ..Line::default() };
    (1..).zip(text.lines()).map(line)
}

fn shown(text: &str) -> String {
    clipped(text, MAX_SHOWN_CHARACTERS).into_owned()
}

fn lines(source: &Arc<Source>, examined: &Examined, answer: &[Block]) -> Vec<Line> {
    let mut lines: BTreeMap<_, _> =
        numbered(&source.text).map(|line| (line.number, line)).collect();
    let is_here = |location: &Location| Arc::ptr_eq(&location.source, source) && location.line > 0;
    // A converted document's tables are Markdown in its text, which would not line up.
    let is_converted = !source.origins.is_empty();
    let blocks = examined.files.blocks.iter().enumerate().filter(|(_, it)| is_here(&it.location));
    for (index, block) in blocks {
        for row in &block.rows {
            for (column, cell) in row.iter().enumerate().filter(|(_, it)| is_here(&it.location)) {
                for number in extent(&cell.location) {
                    let line = lines.entry(number).or_insert(Line { number, ..Line::default() });
                    line.block = Some(index);
                }
                let is_table = is_converted && block.body == Body::Grid;
                let column = cell.location.column.or(is_table.then_some(column));
                if let Some((line, column)) = lines.get_mut(&cell.location.line).zip(column) {
                    line.set_cell(column, cell);
                }
            }
        }
    }
    let taken =
        answer.iter().flat_map(|block| block.filled()).map(|it| (&it.location, Role::Answer));
    let unused = examined.usage.unused.iter().map(|location| (location, Role::Unused));
    for (location, role) in taken.chain(unused).filter(|(location, _)| is_here(location)) {
        lines.range_mut(extent(location)).for_each(|(_, line)| line.role = Some(role));
    }
    let is_rule = |line: &Line| {
        line.cells.is_empty()
            && line.text.starts_with('|')
            && line.text.trim_matches(['|', '-', ' ']).is_empty()
    };
    lines.into_values().filter(|line| !is_converted || !is_rule(line)).collect()
}

impl Line {
    fn set_cell(&mut self, column: usize, cell: &Cell) {
        if column < MAX_COLUMNS {
            self.cells.resize(self.cells.len().max(column + 1), String::new());
            self.cells[column] = shown(&cell.text);
        }
    }
}

/// The lines that a cell stands on.
fn extent(location: &Location) -> std::ops::RangeInclusive<usize> {
    let written = location.source.text.get(location.span.clone()).unwrap_or_default();
    location.line..=location.line + written.trim_end().matches('\n').count()
}
