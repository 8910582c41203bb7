//! Takes each page apart, and puts the lines, tables and figures of all pages in reading order.

use super::cells::Row;
use super::characters::UNKNOWN;
use super::figures::{self, Figure, Kind};
use super::geometry::Area;
use super::glyphs::Drawn;
use super::ruled::{self, Grid};
use super::words::{self, Line};
use super::{aligned, furniture, rules, signs};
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
enum Part {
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
    fn parts(self, budget: &mut Budget) -> Result<Vec<Part>, Refusal> {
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

pub fn items(mut sheets: Vec<Sheet>, budget: &mut Budget) -> Result<Vec<Item>, Refusal> {
    furniture::drop(&mut sheets);
    let mut parts: Vec<(usize, Part)> = Vec::new();
    for sheet in sheets {
        let page = sheet.number;
        for (index, part) in sheet.parts(budget)?.into_iter().enumerate() {
            let part = match (parts.last_mut(), part) {
                (Some((_, Part::Grid(start))), Part::Grid(rest)) if index == 0 => {
                    start.continue_with(rest).map(Part::Grid)
                }
                (_, part) => Some(part),
            };
            parts.extend(part.map(|part| (page, part)));
        }
    }
    let mut items = Vec::new();
    for (page, part) in parts {
        items.push(match part {
            Part::Text(text) => Item::Text(text),
            Part::Grid(grid) => Item::Table(grid.rows(budget)?),
            Part::Figure(kind) => Item::Figure { kind, page },
        });
    }
    Ok(without_unknown(aligned::gather(items, budget)?))
}

/// Puts a figure after the lines and tables that have unknown signs, or in their place if little
/// else is left. Figures that follow each other on a page count as one.
fn without_unknown(items: Vec<Item>) -> Vec<Item> {
    let (mut kept, mut owed) = (Vec::new(), None);
    for item in items {
        let (texts, page) = item.texts();
        let unknown = texts.iter().filter(|text| text.contains(UNKNOWN)).count();
        let is_read = match item {
            Item::Table(_) => 3 * unknown <= texts.len(),
            _ => unknown == 0 || texts.iter().any(|text| text.contains(char::is_alphanumeric)),
        };
        // A label may start the next answer, which must not be given this one's figure.
        let is_next = unknown == 0 || texts.first().is_some_and(|text| aligned::is_label(text));
        if let Some(page) = owed.take_if(|owed| is_next || *owed != page) {
            push(&mut kept, Item::Figure { kind: Kind::Unknown, page });
        }
        if is_read {
            push(&mut kept, item);
        }
        owed = (unknown > 0).then_some(page);
    }
    if let Some(page) = owed {
        push(&mut kept, Item::Figure { kind: Kind::Unknown, page });
    }
    kept
}

fn push(items: &mut Vec<Item>, item: Item) {
    match (items.last(), &item) {
        (Some(Item::Figure { page: last, .. }), Item::Figure { page, .. }) if last == page => {}
        _ => items.push(item),
    }
}

impl Item {
    /// Its words or its filled cells, and the page on which it starts.
    fn texts(&self) -> (Vec<&str>, usize) {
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
