//! Finds what only a person can read: pictures, drawings, handwriting and letters drawn as outlines.

use super::characters::UNKNOWN;
use super::geometry::Area;
use super::paths::{Mark, Shape};
use super::rules::{Frame, NEAR};
use super::words::{self, Word};
use crate::document::limits::{Budget, Refusal};

/// Strokes this near, in points, belong to one drawing. A tree's edges leave room for its labels.
const DRAWING_GAP: f32 = 16.0;
/// How far outside a drawing's strokes its labels reach, in ems.
const LABEL_REACH: f32 = 1.6;
/// Whatever is no taller than this, in points, may stand inside a line of text.
const TALLEST_SIGN: f32 = 22.0;
/// The largest box of an automaton, in points.
const LARGEST_NODE: f32 = 200.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Picture,
    Drawing,
    /// Letters that are drawn as outlines, and glyphs that map to no character.
    Unknown,
    Turned,
    Damaged,
}

#[derive(Clone, Copy)]
pub struct Figure {
    pub kind: Kind,
    pub area: Area,
}

impl Kind {
    pub fn note(self, page: usize) -> String {
        let what = match self {
            Self::Picture => "a picture",
            Self::Drawing => "a drawing or handwriting",
            Self::Unknown => "signs whose meaning the file does not give",
            Self::Turned => "text that is turned on its side",
            Self::Damaged => "a damaged part",
        };
        format!("Page {page} has {what}, which only a person can read.")
    }
}

/// The figures of a page. A drawing takes its boxes out of `frames` and its labels out of `words`.
/// What is drawn inside a line leaves an unknown word there.
pub fn find(
    marks: &[Mark],
    frames: &mut Vec<Frame>,
    words: &mut Vec<Word>,
    budget: &mut Budget,
) -> Result<Vec<Figure>, Refusal> {
    let tables: Vec<Area> =
        frames.iter().filter(|it| is_grid(it)).map(|it| it.area.grown(NEAR)).collect();
    let is_in_table = |area: Area| tables.iter().any(|table| table.holds(area));
    let rules: Vec<Area> =
        frames.iter().flat_map(|it| it.level.iter().chain(&it.upright)).copied().collect();
    let (mut strokes, mut signs, mut figures) = (Vec::new(), Vec::new(), Vec::new());
    for &Mark { shape, area } in marks {
        budget.steps(tables.len() + if shape == Shape::Tip { rules.len() } else { 0 })?;
        let is_small = area.height() <= TALLEST_SIGN && area.width() <= TALLEST_SIGN;
        match shape {
            Shape::Rule | Shape::Dot | Shape::Shade => {}
            // It divides the corner of a table, or fills an empty cell.
            Shape::Diagonal if is_in_table(area) => {}
            Shape::Picture if area.height() > TALLEST_SIGN => {
                figures.push(Figure { kind: Kind::Picture, area })
            }
            Shape::Tip if rules.iter().any(|rule| rule.grown(NEAR).touches(area)) => {
                strokes.push(area)
            }
            Shape::Picture => signs.push(area),
            Shape::Tip | Shape::Outline if is_small => signs.push(area),
            _ => strokes.push(area),
        }
    }
    let mut strokes = clusters(strokes, DRAWING_GAP, budget)?;
    budget.steps(strokes.len().saturating_mul(marks.len()))?;
    let shades = marks.iter().filter(|it| it.shape == Shape::Shade).map(|it| it.area);
    let nodes: Vec<Area> = shades
        .filter(|it| {
            it.width() < LARGEST_NODE && (TALLEST_SIGN..LARGEST_NODE).contains(&it.height())
        })
        .filter(|&node| !is_in_table(node) && strokes.iter().any(|it| it.grown(NEAR).touches(node)))
        .collect();
    strokes.extend(nodes);
    let drawings = with_boxes(clusters(strokes, DRAWING_GAP, budget)?, frames, budget)?;
    budget.steps(drawings.len().saturating_mul(signs.len() + words.len() + tables.len()))?;
    signs.retain(|&sign| !drawings.iter().any(|it| it.grown(DRAWING_GAP).touches(sign)));
    let (tall, inline): (Vec<Area>, Vec<Area>) =
        drawings.iter().partition(|it| it.height() > TALLEST_SIGN && !is_in_table(**it));
    drop_labels(&tall, words);
    figures.extend(tall.iter().map(|&area| Figure { kind: Kind::Drawing, area }));

    let mut inline = clusters([inline, signs].concat(), NEAR, budget)?;
    budget.steps(inline.len().saturating_mul(words.len()))?;
    // A ring round a typed word, or a stroke through it, is no word of its own.
    let is_over_text =
        |area: &mut Area| words.iter().any(|it| area.holds_point(it.area().centre()));
    figures.extend(
        inline.extract_if(.., is_over_text).map(|area| Figure { kind: Kind::Drawing, area }),
    );
    let gaps: Vec<Word> = inline.into_iter().map(|area| gap(area, words)).collect();
    words.extend(gaps);

    Ok(figures)
}

fn is_grid(frame: &Frame) -> bool {
    frame.has_columns() && frame.row_edges().len() > 2
}

/// The boxes round the groups of areas that lie within `gap` of each other.
fn clusters(areas: Vec<Area>, gap: f32, budget: &mut Budget) -> Result<Vec<Area>, Refusal> {
    let mut clusters: Vec<Area> = Vec::new();
    for mut area in areas {
        loop {
            budget.steps(clusters.len())?;
            let reach = area.grown(gap);
            let Some(near) = clusters.iter().rposition(|it| it.touches(reach)) else { break };
            area = area.union(clusters.swap_remove(near));
        }
        clusters.push(area);
    }
    Ok(clusters)
}

/// The drawings with the boxes and straight edges that they touch. A frame round a whole drawing
/// is not part of it, and nor is a table beside it.
fn with_boxes(
    mut drawings: Vec<Area>,
    frames: &mut Vec<Frame>,
    budget: &mut Budget,
) -> Result<Vec<Area>, Refusal> {
    loop {
        budget.steps(drawings.len().saturating_mul(frames.len()))?;
        let is_part = |frame: &mut Frame| {
            let is_table = is_grid(frame) && frame.is_regular();
            drawings.iter().any(|&drawing| {
                let is_line = frame.level.is_empty() || frame.upright.is_empty();
                let is_longer = frame.area.width()
                    > drawing.width().max(LARGEST_NODE) + DRAWING_GAP
                    || frame.area.height() > drawing.height().max(LARGEST_NODE) + DRAWING_GAP;
                let is_round_it = frame.is_regular() && frame.area.grown(-NEAR).holds(drawing);
                let reach = if is_line { DRAWING_GAP } else { NEAR };
                drawing.grown(reach).touches(frame.area)
                    && !(is_line && is_longer
                        || is_round_it
                        || is_table && !drawing.holds(frame.area))
            })
        };
        let parts: Vec<Area> = frames.extract_if(.., is_part).map(|frame| frame.area).collect();
        if parts.is_empty() {
            return Ok(drawings);
        }
        drawings.extend(parts);
        drawings = clusters(drawings, DRAWING_GAP, budget)?;
    }
}

fn drop_labels(drawings: &[Area], words: &mut Vec<Word>) {
    if drawings.is_empty() {
        return;
    }
    for line in words::lines(std::mem::take(words)) {
        for phrase in line.phrases() {
            let (area, reach) = (phrase.area(), LABEL_REACH * phrase.size());
            let is_label = |drawing: &Area| match phrase.words.len() {
                // A leaf hangs below its edge, and may be wider than the tree.
                1 => drawing.grown(reach / 2.0).touches(area),
                _ => drawing.grown(reach).holds(area) && drawing.touches(area),
            };
            if !drawings.iter().any(is_label) {
                words.extend(phrase.words);
            }
        }
    }
}

/// An unknown word for a sign that is drawn in a line.
fn gap(area: Area, words: &[Word]) -> Word {
    let beside = words.iter().find(|word| word.area().is_level_with(area));
    Word {
        text: UNKNOWN.into(),
        left: area.left,
        right: area.right,
        baseline: beside.map_or(area.bottom, |word| word.baseline),
        size: beside.map_or(10.0, |word| word.size),
        is_bold: false,
        is_monospaced: false,
    }
}
