//! A page taken apart into its lines, tables and figures.

use super::cells::Row;
use super::figures::{self, Figure, Kind};
use super::geometry::Area;
use super::glyphs::Drawn;
use super::ruled::{self, Grid};
use super::words::{self, Line};
use super::{rules, signs};
use crate::document::limits::{Budget, Refusal};

/// Fewer glyphs than this that are turned on their side are an ornament.
const FEWEST_TURNED: usize = 4;
/// A frame that takes more of the page's width than this has nothing beside it.
const WIDEST_BOX: f32 = 0.45;

/// What is on one page.
pub struct Sheet {
    pub number: usize,
    pub width: f32,
    pub height: f32,
    pub lines: Vec<Line>,
    boxes: Vec<Boxed>,
    pub grids: Vec<Grid>,
    pub figures: Vec<Figure>,
    /// The level rules that belong to no grid.
    pub rules: Vec<Area>,
}

/// Text in a frame, such as an item set. Others may stand beside it.
struct Boxed {
    area: Area,
    lines: Vec<Line>,
}

/// A line of running text.
#[derive(Clone)]
pub struct Text {
    pub line: Line,
    pub page: usize,
    pub page_width: f32,
    /// Whether a rule runs between it and the line above.
    pub is_under_rule: bool,
}

pub enum Item {
    Text(Text),
    Table(Vec<Row>),
    Figure { kind: Kind, page: usize },
}

/// A part of a page, before the pages are joined.
pub enum Part {
    Text(Text),
    Grid(Grid),
    Figure(Kind),
}

impl Text {
    /// How far the next line stands below this one, in ems. A page break counts as nothing.
    pub fn pitch(&self, next: &Self) -> f32 {
        let drop = next.line.baseline() - self.line.baseline();
        if self.page == next.page { drop / self.line.size().min(next.line.size()) } else { 0.0 }
    }
}

impl Sheet {
    pub fn new(drawn: Drawn, number: usize, budget: &mut Budget) -> Result<Self, Refusal> {
        let Drawn { width, height, mut glyphs, marks, turned, is_damaged } = drawn;
        signs::add_underscores(&mut glyphs, &marks, budget)?;
        let mut words = words::words(glyphs, budget)?;
        let mut frames = rules::frames(&marks, budget)?;
        let mut figures = figures::find(&marks, &mut frames, &mut words, budget)?;
        let grids = ruled::find(&frames, &mut words, number, budget)?;
        let mut boxes = Vec::new();
        for frame in frames.iter().filter(|it| it.is_box() && it.area.width() < WIDEST_BOX * width)
        {
            budget.steps(words.len())?;
            let inside = words.extract_if(.., |word| frame.area.holds_point(word.area().centre()));
            boxes.push(Boxed { area: frame.area, lines: signs::lines(inside.collect()) });
        }
        let foot = Area { left: 0.0, top: height, right: width, bottom: height };
        let has_turned =
            turned >= FEWEST_TURNED && !figures.iter().any(|it| it.kind == Kind::Drawing);
        figures.extend(has_turned.then_some(Figure { kind: Kind::Turned, area: foot }));
        figures.extend(is_damaged.then_some(Figure { kind: Kind::Damaged, area: foot }));
        let rules =
            frames.into_iter().filter(|it| !it.has_columns()).flat_map(|it| it.level).collect();
        Ok(Self { number, width, height, lines: signs::lines(words), boxes, grids, figures, rules })
    }

    /// Its parts from the top down. Text beside a table comes before it, and a figure after the
    /// text or table that it stands in.
    pub fn parts(self, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
        let Self { number, width, lines, mut boxes, mut grids, figures, rules, .. } = self;
        let tables: Vec<Area> =
            grids.iter().map(|it| it.area).chain(boxes.iter().map(|it| it.area)).collect();
        budget
            .steps((lines.len() + figures.len() + tables.len()) * (tables.len() + rules.len()))?;
        let level = |area: Area| {
            let beside = tables.iter().filter(|table| table.grown(-1.0).is_level_with(area));
            beside.map(|table| table.top).reduce(f32::min)
        };
        let (mut parts, mut above) = (Vec::new(), 0.0);
        for line in lines {
            let area = line.area();
            let is_under_rule = rules.iter().any(|rule| {
                (above..area.top).contains(&rule.top)
                    && rule.left < area.right
                    && area.left < rule.right
            });
            // An underline is no rule between two lines.
            above = line.baseline() + 0.25 * line.size();
            let top = level(area).unwrap_or(line.baseline());
            parts.push((
                top,
                Part::Text(Text { line, page: number, page_width: width, is_under_rule }),
            ));
        }
        boxes.sort_by(|one, other| one.area.left.total_cmp(&other.area.left));
        for Boxed { area, lines } in boxes {
            let text = |line| Text { line, page: number, page_width: width, is_under_rule: false };
            let top = level(area).unwrap_or(area.top);
            parts.extend(lines.into_iter().map(|line| (top, Part::Text(text(line)))));
        }
        grids.sort_by(|one, other| one.area.left.total_cmp(&other.area.left));
        parts.extend(
            grids.into_iter().map(|it| (level(it.area).unwrap_or(it.area.top), Part::Grid(it))),
        );
        for Figure { kind, area } in figures {
            parts.push((level(area).unwrap_or(area.centre().y), Part::Figure(kind)));
        }
        parts.sort_by(|one, other| one.0.total_cmp(&other.0));
        Ok(parts.into_iter().map(|(_, part)| part).collect())
    }
}

impl Item {
    /// Its words or its filled cells, and the page on which it starts.
    pub fn texts(&self) -> (Vec<&str>, usize) {
        match self {
            Self::Text(text) => (text.line.words.iter().map(|it| &*it.text).collect(), text.page),
            Self::Table(rows) => {
                let cells = rows.iter().flat_map(|row| &row.cells).filter(|it| !it.is_empty());
                (cells.map(String::as_str).collect(), rows.first().map_or(0, |row| row.page))
            }
            &Self::Figure { page, .. } => (Vec::new(), page),
        }
    }
}
