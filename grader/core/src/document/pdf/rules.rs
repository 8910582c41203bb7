//! Joins the pieces in which rules are drawn, and finds the frames that they make.

use super::geometry::Area;
use super::paths::{Mark, Shape};
use crate::document::limits::{Budget, Refusal};

/// Rules this near, in points, meet or are one: a double rule counts once.
pub const NEAR: f32 = 3.2;

/// Rules that are joined to each other. A rule alone is a frame too.
pub struct Frame {
    pub area: Area,
    pub level: Vec<Area>,
    pub upright: Vec<Area>,
}

pub fn frames(marks: &[Mark], budget: &mut Budget) -> Result<Vec<Frame>, Refusal> {
    let rules = marks.iter().filter(|mark| mark.shape == Shape::Rule).map(|mark| mark.area);
    let (level, upright): (Vec<_>, Vec<_>) = rules.partition(|rule| rule.width() >= rule.height());
    let level = joined(level);
    let upright = joined(upright.into_iter().map(transposed).collect());
    budget.steps(level.len().saturating_mul(upright.len()))?;
    let mut frames: Vec<Frame> = level
        .into_iter()
        .map(|area| Frame { area, level: vec![area], upright: Vec::new() })
        .collect();
    for area in upright.into_iter().map(transposed) {
        let mut frame = Frame { area, level: Vec::new(), upright: vec![area] };
        let reach = area.grown(NEAR);
        budget.steps(frames.len())?;
        for met in frames.extract_if(.., |it| it.level.iter().any(|rule| rule.touches(reach))) {
            budget.steps(met.upright.len())?;
            frame.area = frame.area.union(met.area);
            frame.level.extend(met.level);
            frame.upright.extend(met.upright);
        }
        frames.push(frame);
    }
    Ok(frames)
}

fn transposed(Area { left, top, right, bottom }: Area) -> Area {
    Area { left: top, top: left, right: bottom, bottom: right }
}

/// Level rules, with those that continue each other made one, and without specks.
fn joined(mut rules: Vec<Area>) -> Vec<Area> {
    rules.sort_by(|one, other| one.centre().y.total_cmp(&other.centre().y));
    let mut whole: Vec<Area> = Vec::new();
    for row in rules.chunk_by_mut(|one, next| next.centre().y - one.centre().y < 0.6) {
        row.sort_by(|one, other| one.left.total_cmp(&other.left));
        let first = whole.len();
        for &rule in &*row {
            match whole[first..].last_mut() {
                Some(last) if rule.left - last.right <= NEAR => {
                    last.right = last.right.max(rule.right)
                }
                _ => whole.push(rule),
            }
        }
    }
    whole.retain(|rule| rule.width() > 2.0 * NEAR);
    whole
}

/// The places, in order, with those that are near each other counted once.
fn distinct(places: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut places: Vec<f32> = places.collect();
    places.sort_by(f32::total_cmp);
    places.dedup_by(|next, kept| *next - *kept <= NEAR);
    places
}

impl Frame {
    /// The edges of its columns, with its own two sides.
    pub fn column_edges(&self) -> Vec<f32> {
        let rules = self.upright.iter().map(|rule| rule.centre().x);
        distinct(rules.chain([self.area.left, self.area.right]))
    }

    pub fn row_edges(&self) -> Vec<f32> {
        let rules = self.level.iter().map(|rule| rule.centre().y);
        distinct(rules.chain([self.area.top, self.area.bottom]))
    }

    /// Whether a rule divides it into columns, so that it is more than a box round something.
    pub fn has_columns(&self) -> bool {
        self.column_edges().len() > 2
    }

    /// Whether it is a closed box round more than one line of text.
    pub fn is_box(&self) -> bool {
        const ONE_LINE: f32 = 24.0;
        self.upright.len() > 1
            && self.area.height() > ONE_LINE
            && self.is_regular()
            && !self.has_columns()
    }

    /// Whether two rules run across all of it and one down all of it, as in a table or a box,
    /// and not in boxes that are joined by arrows.
    pub fn is_regular(&self) -> bool {
        self.level.iter().filter(|rule| rule.width() > 0.9 * self.area.width()).count() > 1
            && self.upright.iter().any(|rule| rule.height() > 0.7 * self.area.height())
    }
}
