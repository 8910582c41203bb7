//! Tables that have upright rules. Where the rules only set groups of columns or rows apart, the
//! text inside them is divided by how it lines up.

use super::cells::{self, Column, Entry, Row};
use super::geometry::{Area, Point};
use super::rules::{Frame, NEAR};
use super::signs;
use super::words::{Line, Word};
use crate::document::limits::{Budget, Refusal};

/// A table as its rules divide it.
pub struct Grid {
    pub area: Area,
    edges: Vec<f32>,
    bands: Vec<Band>,
}

/// The part of a table between two level rules.
struct Band {
    page: usize,
    /// The lines of each cell. A cell that spans several stands in the first.
    cells: Vec<Vec<Line>>,
}

/// The tables among the frames. They take their words out of `words`.
pub fn find(
    frames: &[Frame],
    words: &mut Vec<Word>,
    page: usize,
    budget: &mut Budget,
) -> Result<Vec<Grid>, Refusal> {
    let mut frames: Vec<&Frame> = frames.iter().filter(|frame| frame.has_columns()).collect();
    // A table inside another takes its words first.
    frames.sort_by(|one, other| one.area.width().total_cmp(&other.area.width()));
    let mut grids = Vec::new();
    for frame in frames {
        budget.steps(words.len())?;
        let inside: Vec<Word> =
            words.extract_if(.., |word| frame.area.holds_point(word.area().centre())).collect();
        if !inside.is_empty() {
            grids.push(Grid::new(frame, inside, page, budget)?);
        }
    }
    Ok(grids)
}

/// The number of the space between two edges that holds `place`.
fn between(edges: &[f32], place: f32) -> usize {
    edges.partition_point(|&edge| edge < place).saturating_sub(1).min(edges.len().saturating_sub(2))
}

impl Grid {
    fn new(
        frame: &Frame,
        words: Vec<Word>,
        page: usize,
        budget: &mut Budget,
    ) -> Result<Self, Refusal> {
        let (edges, rows) = (frame.column_edges(), frame.row_edges());
        let (width, height) = (edges.len() - 1, rows.len().max(2) - 1);
        let rules = frame.level.len() + frame.upright.len();
        budget.steps((words.len() * width + width * height * height).saturating_mul(rules) / 4)?;
        let mut cells = vec![vec![Vec::new(); width]; height];
        for word in words {
            let centre = word.area().centre();
            let is_ruled = |x: f32| {
                let point = Point { x, ..centre };
                frame.upright.iter().any(|rule| rule.grown(NEAR).holds_point(point))
            };
            let column = (1..=between(&edges, centre.x)).rfind(|&at| is_ruled(edges[at]));
            cells[between(&rows, centre.y)][column.unwrap_or(0)].push(word);
        }
        for row in (1..height).rev() {
            for column in 0..width {
                let x = edges[column].midpoint(edges[column + 1]);
                let point = Point { x, y: rows[row] };
                let is_ruled = frame.level.iter().any(|rule| rule.grown(NEAR).holds_point(point));
                if !is_ruled && cells[row - 1][column].is_empty() {
                    cells[row - 1][column] = std::mem::take(&mut cells[row][column]);
                }
            }
        }
        let band = |cells: Vec<Vec<Word>>| Band {
            page,
            cells: cells.into_iter().map(signs::lines).collect(),
        };
        let bands = cells.into_iter().map(band).filter(|band| band.depth() > 0).collect();
        Ok(Self { area: frame.area, edges, bands })
    }

    /// Takes in the table at the top of the next page, if that is the rest of this one.
    pub fn continue_with(&mut self, mut next: Self) -> Option<Self> {
        let shift = next.edges[0] - self.edges[0];
        let is_alike = self.edges.len() == next.edges.len()
            && self
                .edges
                .iter()
                .zip(&next.edges)
                .all(|(one, other)| (other - one - shift).abs() < NEAR);
        let pairs = || self.bands.iter().zip(&next.bands).take(3);
        let repeated = pairs().take_while(|(one, other)| one.texts() == other.texts()).count();
        // A second table of the same shape names its rows from the start again.
        let starts_again = repeated > 2
            || pairs().nth(repeated).is_some_and(|(one, other)| {
                repeated > 0 && !one.cells[0].is_empty() && one.texts()[0] == other.texts()[0]
            });
        if !is_alike || starts_again {
            return Some(next);
        }
        for word in next
            .bands
            .iter_mut()
            .flat_map(|it| &mut it.cells)
            .flatten()
            .flat_map(|it| &mut it.words)
        {
            (word.left, word.right) = (word.left - shift, word.right - shift);
        }
        self.bands.extend(next.bands.drain(repeated..));
        None
    }

    pub fn rows(&self, budget: &mut Budget) -> Result<Vec<Row>, Refusal> {
        let groups: Vec<Vec<Column>> =
            (0..self.edges.len() - 1).map(|at| self.columns_in(at)).collect();
        let columns = groups.concat();
        let lines: usize = self.bands.iter().map(Band::depth).sum();
        budget.steps(lines.saturating_mul(columns.len()).saturating_mul(16))?;
        let mut rows = Vec::new();
        for (index, band) in self.bands.iter().enumerate() {
            let entries = band.entries(&groups);
            let names: Vec<_> = entries.iter().filter(|entry| entry.column == 0).collect();
            let is_numbered = names.iter().all(|name| name.line.text().parse::<u32>().is_ok());
            let is_body = (index > 0 || self.bands.len() == 1)
                && (self.bands.len() <= 3 || 2 * band.depth() > lines);
            // A banner, or a first row with no rule over it, may share the header's band.
            let is_shared = index == 0
                && (groups.len() < columns.len()
                    || is_numbered && names.len() == 1 && entries.len() > 3 * columns.len() / 2);
            if names.len() > 1 && (is_numbered || is_body) || is_shared {
                rows.extend(
                    cells::rows(entries, columns.len()).iter().map(|it| cells::row(it, &columns)),
                );
            } else {
                rows.push(cells::row(&entries, &columns));
            }
        }
        rows.dedup_by(|rest, start| start.continue_with(rest));
        Ok(rows)
    }

    /// The columns between two upright rules: several, if the header has several phrases there.
    fn columns_in(&self, group: usize) -> Vec<Column> {
        let lines = || self.bands.iter().flat_map(|band| &band.cells[group]);
        let whole = Column { left: self.edges[group], right: self.edges[group + 1] };
        let is_inside = |line: &&Line| line.right() < whole.right + NEAR;
        let near_top = self.bands.iter().take(2).flat_map(|band| &band.cells[group]).take(2);
        let header =
            near_top.filter(is_inside).map(Line::phrases).enumerate().find(|(_, it)| it.len() > 1);
        let Some((banners, header)) = header else { return vec![whole] };
        let mut columns: Vec<Column> = header.iter().map(Column::of).collect();
        for phrase in lines().skip(banners + 1).flat_map(Line::phrases) {
            let (at, own) = (cells::nearest(&columns, &phrase), Column::of(&phrase));
            let is_crossed =
                |other: Option<&Column>| other.is_some_and(|it| it.distance(own) < 0.0);
            if is_crossed(columns.get(at + 1)) || is_crossed(columns[..at].last()) {
                return vec![whole];
            }
            columns[at] = columns[at].union(own);
        }
        columns
    }
}

impl Band {
    /// The lines of its fullest cell.
    fn depth(&self) -> usize {
        self.cells.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn texts(&self) -> Vec<String> {
        self.cells.iter().map(|lines| lines.iter().map(Line::text).collect()).collect()
    }

    fn entries(&self, groups: &[Vec<Column>]) -> Vec<Entry> {
        let (mut entries, mut first) = (Vec::new(), 0);
        for (lines, columns) in self.cells.iter().zip(groups) {
            for line in lines.iter().flat_map(Line::phrases) {
                let column = first + cells::nearest(columns, &line);
                entries.push(Entry { column, line, page: self.page });
            }
            first += columns.len();
        }
        entries
    }
}
