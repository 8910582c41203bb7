//! Sorts what a page draws into rules, which may frame a table, and marks that only a person can read.

use super::geometry::{Area, Point};

/// A filled box up to this thick is a rule.
const THICKEST_RULE: f32 = 3.0;
/// How far a rule's ends may be out of line.
const SLANT: f32 = 0.3;
/// The largest bullet of a list.
const LARGEST_BULLET: f32 = 7.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// A level or upright line.
    Rule,
    /// One straight line at a slant.
    Diagonal,
    /// Any other stroke.
    Curve,
    /// A filled box, which is mostly a background.
    Shade,
    /// A small filled disc.
    Dot,
    /// A filled figure of a few sides, such as an arrowhead.
    Tip,
    /// Any other filled figure, such as a letter.
    Outline,
    Picture,
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub shape: Shape,
    pub area: Area,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Paint {
    Stroke,
    Fill,
}

/// The path that is being built, on the page.
#[derive(Default)]
pub struct Path {
    parts: Vec<Part>,
}

/// A piece of a path that is drawn without lifting the pen.
struct Part {
    start: Point,
    end: Point,
    area: Area,
    /// Its level and upright sides.
    sides: Vec<Area>,
    diagonals: usize,
    curves: usize,
}

impl Path {
    pub fn move_to(&mut self, start: Point) {
        let area = Area::between(start, start);
        self.parts.push(Part {
            start,
            end: start,
            area,
            sides: Vec::new(),
            diagonals: 0,
            curves: 0,
        });
    }

    pub fn line_to(&mut self, point: Point) {
        let Some(part) = self.parts.last_mut().filter(|part| part.end != point) else { return };
        let side = Area::between(part.end, point);
        if side.width().min(side.height()) <= SLANT {
            part.sides.push(side);
        } else {
            part.diagonals += 1;
        }
        (part.end, part.area) = (point, part.area.union(side));
    }

    /// `middle` is a point near the middle of the curve.
    pub fn curve_to(&mut self, middle: Point, point: Point) {
        if let Some(part) = self.parts.last_mut() {
            part.curves += 1;
            (part.end, part.area) = (point, part.area.union(Area::between(middle, point)));
        }
    }

    pub fn close(&mut self) {
        if let Some(part) = self.parts.last() {
            self.line_to(part.start);
        }
    }

    pub fn area(&self) -> Option<Area> {
        self.parts.iter().map(|part| part.area).reduce(Area::union)
    }

    pub fn marks(&self, paint: Paint) -> Vec<Mark> {
        let mut marks = Vec::new();
        for part in &self.parts {
            let Part { area, diagonals, curves, .. } = *part;
            let (short, long) = (area.width().min(area.height()), area.width().max(area.height()));
            let shape = match paint {
                _ if long == 0.0 => continue,
                Paint::Stroke if diagonals + curves == 0 || part.is_box() => {
                    marks.extend(part.rules());
                    continue;
                }
                Paint::Stroke if part.is_dot() => Shape::Dot,
                Paint::Stroke if diagonals == 1 && curves + part.sides.len() == 0 => {
                    Shape::Diagonal
                }
                Paint::Stroke => Shape::Curve,
                Paint::Fill if part.is_dot() => Shape::Dot,
                Paint::Fill if short <= THICKEST_RULE && (curves == 0 || part.is_box()) => {
                    Shape::Rule
                }
                Paint::Fill if part.is_box() => Shape::Shade,
                Paint::Fill if curves + diagonals + part.sides.len() <= 5 => Shape::Tip,
                Paint::Fill => Shape::Outline,
            };
            marks.push(Mark { shape, area });
        }
        marks
    }
}

impl Part {
    /// Whether it is a rectangle, whose corners may be round.
    fn is_box(&self) -> bool {
        let straight: f32 = self.sides.iter().map(|side| side.width() + side.height()).sum();
        let is_on_edge = |side: &Area| !self.area.grown(-1.0).holds_point(side.centre());
        self.diagonals == 0
            && (2..=8).contains(&self.sides.len())
            && self.curves <= 32
            && self.sides.iter().all(is_on_edge)
            && straight >= 0.8 * (self.area.width() + self.area.height())
    }

    fn is_dot(&self) -> bool {
        let (width, height) = (self.area.width(), self.area.height());
        self.curves >= 4
            && self.diagonals + self.sides.len() == 0
            && width <= LARGEST_BULLET
            && (width - height).abs() < 0.05 * width
    }

    /// Its sides, drawn on through its round corners.
    fn rules(&self) -> impl Iterator<Item = Mark> {
        self.sides.iter().map(|&side| {
            let area = match self.curves {
                0 => side,
                _ if side.width() > side.height() => {
                    Area { left: self.area.left, right: self.area.right, ..side }
                }
                _ => Area { top: self.area.top, bottom: self.area.bottom, ..side },
            };
            Mark { shape: Shape::Rule, area }
        })
    }
}

impl Mark {
    /// Some programs draw a rule as a picture of one pixel.
    pub fn picture(area: Area) -> Self {
        let is_thin = area.width().min(area.height()) <= THICKEST_RULE;
        Self { shape: if is_thin { Shape::Rule } else { Shape::Picture }, area }
    }
}
