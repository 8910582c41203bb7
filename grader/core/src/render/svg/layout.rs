//! Where the states and transitions of an automaton go. Only this file knows graphlay.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use graphlay::{CycleStrategy, GraphBuilder, LayoutOptions, RankConstraint, Shape, Size};

use super::{CHARACTER, LINE, width};
use crate::form::{Entry, Graph, Node};

/// Room around a drawing, which also holds the arrow into the start state.
pub const MARGIN: i32 = 26;
/// Between the border of a state and its text.
pub const PADDING: i32 = 7;
/// The lines of one state that are drawn. The table beside the picture has them all.
pub const MAX_LINES: usize = 14;
const MAX_EDGE_LABEL_WIDTH: i32 = 20 * CHARACTER;

pub type Point = (i32, i32);

/// All that a layout depends on, so that answers of one build can share it.
#[derive(PartialEq, Eq, Hash)]
pub struct Outline {
    sizes: Vec<Point>,
    is_round: bool,
    start: Option<usize>,
    /// The ends of each arrow, and the width of its label.
    arrows: Vec<(usize, usize, i32)>,
}

pub struct Layout {
    pub frames: Vec<Frame>,
    pub routes: BTreeMap<(usize, usize), Route>,
    pub is_round: bool,
    /// The top left and bottom right corners.
    pub bounds: [Point; 2],
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub centre: Point,
    pub size: Point,
}

pub struct Route {
    /// SVG path data, arrowhead included.
    pub path: String,
    pub label: Point,
}

/// Transitions with the same ends share one arrow.
pub fn arrows(graph: &Graph) -> BTreeMap<(usize, usize), Vec<&Entry>> {
    let mut arrows = BTreeMap::<_, Vec<_>>::new();
    for edge in graph.edges.iter().filter(|edge| edge.from.max(edge.to) < graph.nodes.len()) {
        arrows.entry((edge.from, edge.to)).or_default().push(&edge.label);
    }
    arrows
}

/// A state of a finite automaton is round, and one with items is a box.
pub fn size(node: &Node, is_round: bool) -> Point {
    if is_round {
        return ((width(&node.name) + 3 * PADDING).max(44), 44);
    }
    let widest = node.lines.iter().chain([&node.name]).map(width).max().unwrap_or(0);
    let lines = 1 + node.lines.len().min(MAX_LINES) as i32;
    (widest + 2 * PADDING + CHARACTER, lines * LINE + 2 * PADDING)
}

impl Outline {
    pub fn of(graph: &Graph) -> Self {
        let is_round = graph.nodes.iter().all(|node| node.lines.is_empty());
        let arrow = |((from, to), labels): ((usize, usize), Vec<&Entry>)| {
            let all: i32 = labels.iter().map(|label| width(label) + CHARACTER).sum();
            (from, to, all.min(MAX_EDGE_LABEL_WIDTH))
        };
        Self {
            sizes: graph.nodes.iter().map(|node| size(node, is_round)).collect(),
            is_round,
            start: graph.nodes.iter().position(|node| node.is_start),
            arrows: arrows(graph).into_iter().map(arrow).collect(),
        }
    }

    pub fn lay_out(&self) -> Option<Layout> {
        let mut options = LayoutOptions::layered_default();
        options.cycles.strategy = CycleStrategy::FollowFlow;
        options.spacing.layer_gap = 44.0;
        options.spacing.node_gap = 42.0;
        // A picture that cannot be drawn must not cost a student their mark.
        let lay_out = AssertUnwindSafe(|| graphlay::layout(&self.graph(), &options));
        let drawing = catch_unwind(lay_out).ok()?.ok()?;
        let point = |point: graphlay::Point| (point.x.round() as i32, point.y.round() as i32);
        let frames = drawing.nodes.iter().zip(&self.sizes);
        let frames = frames.map(|(place, &size)| Frame { centre: point(place.center), size });
        let mut bounds = [point(drawing.bounds.min), point(drawing.bounds.max)];
        let mut routes = BTreeMap::new();
        for (&(from, to, width), route) in self.arrows.iter().zip(&drawing.edges) {
            let mut points: Vec<Point> = route.points.iter().copied().map(point).collect();
            if self.is_turned(from, to) {
                points.reverse();
            }
            let [.., before, tip] = points[..] else { continue };
            let mut path = String::new();
            for (index, (x, y)) in points.iter().enumerate() {
                let _ = write!(path, "{}{x} {y}", if index == 0 { 'M' } else { 'L' });
            }
            path += &arrowhead(before, tip);
            let label = route.label_anchor.map_or(before, point);
            include(&mut bounds, Frame { centre: label, size: (width, LINE) });
            routes.insert((from, to), Route { path, label });
        }
        Some(Layout { frames: frames.collect(), routes, is_round: self.is_round, bounds })
    }

    /// An arrow into the start state is laid out backwards: graphlay may panic on one that leads
    /// into the first rank.
    fn is_turned(&self, from: usize, to: usize) -> bool {
        self.start == Some(to) && from != to
    }

    fn graph(&self) -> graphlay::Graph {
        let mut builder = GraphBuilder::new();
        let mut ids = Vec::new();
        for (index, &(width, height)) in self.sizes.iter().enumerate() {
            let size = Size::new(width.into(), height.into());
            let mut node = graphlay::Node { size, ..graphlay::Node::default() };
            if self.is_round {
                node.shape = Shape::Ellipse;
            }
            if self.start == Some(index) {
                node.rank = RankConstraint::First;
            }
            ids.push(builder.add_node(node));
        }
        for &(from, to, width) in &self.arrows {
            let (from, to) = if self.is_turned(from, to) { (to, from) } else { (from, to) };
            let mut edge = graphlay::Edge::new(ids[from], ids[to]);
            edge.label_size = Some(Size::new(width.into(), LINE.into()));
            builder.add_edge(edge);
        }
        builder.build()
    }
}

/// Widens `bounds` to hold a frame.
pub fn include([least, most]: &mut [Point; 2], Frame { centre: (x, y), size }: Frame) {
    *least = (least.0.min(x - size.0 / 2), least.1.min(y - size.1 / 2));
    *most = (most.0.max(x + size.0 / 2), most.1.max(y + size.1 / 2));
}

/// Path data for a head at `tip`. Markers would need ids, which clash between pictures.
pub fn arrowhead(from: Point, tip: Point) -> String {
    let (x, y) = (f64::from(tip.0 - from.0), f64::from(tip.1 - from.1));
    let length = (x * x + y * y).sqrt().max(1.0);
    let (x, y) = (x / length, y / length);
    let barb = |side: f64| {
        let (across, down) = (8.0 * x + side * y, 8.0 * y - side * x);
        format!("{} {}", tip.0 - across.round() as i32, tip.1 - down.round() as i32)
    };
    format!("M{}L{} {}L{}", barb(4.0), tip.0, tip.1, barb(-4.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::Random;

    #[test]
    fn any_automaton_is_laid_out_with_every_arrow() {
        let mut random = Random::new(3);
        for _ in 0..150 {
            let states = 1 + random.below(6);
            let ends = (0..2 * states).map(|_| (random.below(states), random.below(states), 10));
            let arrows = Vec::from_iter(ends.collect::<std::collections::BTreeSet<_>>());
            let (sizes, start) = (vec![(44, 44); states], Some(random.below(states)));
            let outline = Outline { sizes, is_round: true, start, arrows };
            let routes = outline.lay_out().map(|layout| layout.routes.len());
            assert_eq!(routes, Some(outline.arrows.len()), "{start:?} {:?}", outline.arrows);
        }
    }
}
