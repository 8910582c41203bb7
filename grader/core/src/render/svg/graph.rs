//! An automaton on a layout, which may be the key's and so not quite its own.

use super::layout::{self, Frame, Layout, MARGIN, PADDING, Point, Route};
use super::{LINE, close_figure, label, open_figure, width};
use crate::form::{Entry, Graph, Node};
use crate::render::escape::Markup;
use crate::render::marks::Marks;

/// With more states or arrows that the key lacks, an answer is clearer on a layout of its own.
const MAX_STRAY_STATES: usize = 3;
const MAX_STRAY_ARROWS: usize = 8;
const MAX_LABELS_PER_ARROW: usize = 6;
/// Text is shrunk to fit a state's frame, down to this many percent.
const LEAST_SCALE: i32 = 60;

/// The frame of the key's layout that each state takes, if that layout suits the answer.
pub fn slots_in(layout: &Layout, graph: &Graph) -> Option<Vec<Option<usize>>> {
    let mut is_free = vec![true; layout.frames.len()];
    let mut take = |slot: &usize| is_free.get_mut(*slot).is_some_and(std::mem::take);
    let slots: Vec<_> = graph.nodes.iter().map(|node| node.key_node.filter(&mut take)).collect();
    let slot = |node: usize| slots.get(node).copied().flatten();
    let is_routed = |edge: &&crate::form::Edge| {
        slot(edge.from).zip(slot(edge.to)).is_some_and(|ends| layout.routes.contains_key(&ends))
    };
    let stray_states = slots.iter().filter(|slot| slot.is_none()).count();
    let stray_arrows = graph.edges.len() - graph.edges.iter().filter(is_routed).count();
    let fits = |(node, slot): (&Node, &Option<usize>)| {
        slot.is_none_or(|slot| scale(node, layout.frames[slot], layout.is_round) >= LEAST_SCALE)
    };
    let suits = stray_states <= MAX_STRAY_STATES
        && stray_arrows <= MAX_STRAY_ARROWS
        && graph.nodes.iter().zip(&slots).all(fits);
    suits.then_some(slots)
}

/// `slots` gives each state's frame in the layout. States without one go in a row underneath.
pub fn draw(
    out: &mut Markup,
    graph: &Graph,
    layout: &Layout,
    slots: &[Option<usize>],
    marks: Marks,
    caption: &str,
) {
    let mut bounds = layout.bounds;
    let frames = frames(graph, layout, slots);
    frames.iter().for_each(|&frame| layout::include(&mut bounds, frame));
    let (mut paths, mut labels) = (Markup::default(), Markup::default());
    for ((from, to), entries) in layout::arrows(graph) {
        let stray;
        let route = match slots[from].zip(slots[to]).and_then(|ends| layout.routes.get(&ends)) {
            Some(route) => route,
            None => {
                stray = curve(frames[from], frames[to]);
                layout::include(&mut bounds, Frame { centre: stray.label, size: (40, LINE) });
                &stray
            }
        };
        arrow(&mut paths, &mut labels, route, &entries, marks);
    }
    let [(left, top), (right, bottom)] = bounds;
    let view = [left - MARGIN, top - MARGIN, right - left + 2 * MARGIN, bottom - top + 2 * MARGIN];
    open_figure(out, view, "The automaton, which is also given as a table");
    // A stray arrow passes behind the states on its way, so that they stay legible.
    out.raw(&paths.finish());
    for (node, &frame) in graph.nodes.iter().zip(&frames) {
        state(out, node, frame, layout.is_round, marks);
    }
    out.raw("<g class=\"labels\">").raw(&labels.finish()).raw("</g>");
    close_figure(out, caption);
}

fn frames(graph: &Graph, layout: &Layout, slots: &[Option<usize>]) -> Vec<Frame> {
    let [(left, _), (right, bottom)] = layout.bounds;
    let mut next = left + (right - left) / 4;
    let frame = |(node, slot): (&Node, &Option<usize>)| match slot {
        Some(slot) => layout.frames[*slot],
        None => {
            let size = layout::size(node, layout.is_round);
            let centre = (next + size.0 / 2, bottom + 2 * MARGIN + size.1 / 2);
            next += size.0 + 3 * MARGIN;
            Frame { centre, size }
        }
    };
    graph.nodes.iter().zip(slots).map(frame).collect()
}

fn arrow(paths: &mut Markup, labels: &mut Markup, route: &Route, all: &[&Entry], marks: Marks) {
    paths.raw("<path");
    if let Some(mark) = all.iter().find_map(|entry| marks.on(entry)) {
        paths.raw(" class=\"").raw(mark.class()).raw("\"");
    }
    paths.raw(" d=\"").raw(&route.path).raw("\"/>");
    open_text(labels, (route.label.0, route.label.1 + 4)).raw(">");
    let shown = shown(all.iter().copied(), MAX_LABELS_PER_ARROW);
    for (index, entry) in shown.iter().enumerate() {
        labels.raw(if index == 0 { "" } else { "," });
        label(labels, entry, marks);
    }
    labels.raw(if shown.len() < all.len() { ",…</text>" } else { "</text>" });
}

/// All the entries if they are at most `most`. Else one fewer, to leave room for an ellipsis,
/// with the marked ones sure of a place.
fn shown<'a>(all: impl Iterator<Item = &'a Entry>, most: usize) -> Vec<&'a Entry> {
    let mut shown: Vec<_> = all.collect();
    if shown.len() > most {
        shown.sort_by_key(|entry| entry.finding.is_none());
        shown.truncate(most - 1);
    }
    shown
}

/// A bowed arrow between two frames that the layout has no route for.
fn curve(from: Frame, to: Frame) -> Route {
    let ((x, y), (to_x, to_y)) = (from.centre, to.centre);
    let (start, bend, tip) = if from.centre == to.centre {
        let top = y - from.size.1 / 2;
        ((x - 12, top), (x, top - 44), (x + 12, top))
    } else {
        let bend = ((x + to_x) / 2 + (to_y - y) / 4, (y + to_y) / 2 - (to_x - x) / 4);
        (border(from, bend), bend, border(to, bend))
    };
    let head = layout::arrowhead(bend, tip);
    // Near its source, the label is less likely to fall on a state that the arrow passes.
    let along = |start: i32, bend: i32, tip: i32| (16 * start + 8 * bend + tip) / 25;
    Route {
        path: format!("M{} {}Q{} {} {} {}{head}", start.0, start.1, bend.0, bend.1, tip.0, tip.1),
        label: (along(start.0, bend.0, tip.0), along(start.1, bend.1, tip.1)),
    }
}

/// Where the line from a frame's centre towards a point leaves the frame.
fn border(Frame { centre, size }: Frame, towards: Point) -> Point {
    let (x, y) = (f64::from(towards.0 - centre.0), f64::from(towards.1 - centre.1));
    let reach = (2.0 * x.abs() / f64::from(size.0)).max(2.0 * y.abs() / f64::from(size.1));
    (centre.0 + (x / reach.max(0.01)) as i32, centre.1 + (y / reach.max(0.01)) as i32)
}

/// The percentage to which a state's text must shrink to fit a frame.
fn scale(node: &Node, frame: Frame, is_round: bool) -> i32 {
    let widest = node.lines.iter().chain([&node.name]).map(width).max().unwrap_or(0);
    let lines = if is_round { 1 } else { 1 + node.lines.len().min(layout::MAX_LINES) as i32 };
    let across = 100 * (frame.size.0 - PADDING - 2) / widest.max(1);
    across.min(100 * (frame.size.1 - PADDING - 2) / (lines * LINE)).min(100)
}

fn state(out: &mut Markup, node: &Node, frame: Frame, is_round: bool, marks: Marks) {
    let Frame { centre: (x, y), size: (width, height) } = frame;
    let (left, top) = (x - width / 2, y - height / 2);
    let all = [&node.name].into_iter().chain(&node.lines).filter_map(|entry| marks.on(entry));
    let class = all.min_by_key(|mark| mark.finding.carried).map(|mark| mark.class());
    for inset in [0, 4].into_iter().take(1 + usize::from(node.is_final)) {
        out.raw(if is_round { "<ellipse" } else { "<rect" });
        if let Some(class) = class {
            out.raw(" class=\"").raw(class).raw("\"");
        }
        let attributes = match is_round {
            true => [("cx", x), ("cy", y), ("rx", width / 2 - inset), ("ry", height / 2 - inset)],
            false => [
                ("x", left + inset),
                ("y", top + inset),
                ("width", width - 2 * inset),
                ("height", height - 2 * inset),
            ],
        };
        for (name, value) in attributes {
            out.raw(" ").raw(name).raw("=\"").number(value).raw("\"");
        }
        out.raw("/>");
    }
    if node.is_start {
        out.raw("<path d=\"M").number(left - 22).raw(" ").number(y);
        out.raw("h22m-8-4l8 4l-8 4\"/>");
    }
    let scale = scale(node, frame, is_round);
    if scale < 100 {
        out.raw("<g font-size=\"").number(scale).raw("%\">");
    }
    match is_round {
        true => line(out, (x, y + 4), " class=\"centred\">", &node.name, marks),
        false => items(out, node, (left + PADDING, top + PADDING / 2), LINE * scale / 100, marks),
    }
    out.raw(if scale < 100 { "</g>" } else { "" });
}

fn items(out: &mut Markup, node: &Node, (x, top): Point, height: i32, marks: Marks) {
    let place = |index: usize| (x, top + height * (index as i32 + 1) - 2);
    line(out, place(0), " class=\"name\">", &node.name, marks);
    let shown = shown(node.lines.iter(), layout::MAX_LINES);
    for (index, entry) in shown.iter().enumerate() {
        line(out, place(index + 1), ">", entry, marks);
    }
    if shown.len() < node.lines.len() {
        let rest = Entry::plain(format!("… {} more", node.lines.len() - shown.len()));
        line(out, place(shown.len() + 1), ">", &rest, marks);
    }
}

fn line(out: &mut Markup, at: Point, tag_end: &str, entry: &Entry, marks: Marks) {
    label(open_text(out, at).raw(tag_end), entry, marks);
    out.raw("</text>");
}

fn open_text(out: &mut Markup, (x, y): Point) -> &mut Markup {
    out.raw("<text x=\"").number(x).raw("\" y=\"").number(y).raw("\"")
}
