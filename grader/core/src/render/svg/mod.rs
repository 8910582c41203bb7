//! Automata and trees as inline SVG, styled by `templates/page.css`.

mod graph;
mod layout;
mod neighbourhood;
mod tree;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::escape::Markup;
use super::marks::Marks;
use crate::form::{Entry, Graph, Picture};
use crate::marking::Problem;
use layout::{Layout, Outline};

/// A larger automaton is too tangled to read as a whole.
const MAX_WHOLE_STATES: usize = 32;
const MAX_WHOLE_TRANSITIONS: usize = 120;
/// Layouts kept for answers that the key's layout does not suit.
const MAX_KEPT_LAYOUTS: usize = 1_000;
const MAX_LABEL_CHARACTERS: usize = 60;
/// The advance of the pictures' monospaced font, and the height of a line, in pixels.
const CHARACTER: i32 = 8;
const LINE: i32 = 17;

/// Draws the pictures of one question. Keep it for the whole class: it lays the key's automaton
/// out when the first answer needs it, and never again.
#[derive(Default)]
pub struct Easel {
    key: OnceLock<Option<Layout>>,
    others: Mutex<HashMap<Outline, Option<Arc<Layout>>>>,
}

impl Easel {
    /// A `<figure>` with the marks in place, or nothing if the picture is too large to be of use.
    pub fn draw(&self, out: &mut Markup, problem: &dyn Problem, picture: &Picture, marks: Marks) {
        let Picture::Graph(graph) = picture else {
            return draw_whole(out, picture, marks);
        };
        if graph.nodes.iter().any(|node| node.key_node.is_some())
            && let Some(layout) = self.key_layout(problem)
            && let Some(slots) = graph::slots_in(layout, graph)
        {
            return graph::draw(out, graph, layout, &slots, marks, "");
        }
        let Some(part) = neighbourhood::of(graph) else { return };
        let caption = match part.nodes.len() == graph.nodes.len() {
            true => String::new(),
            false => format!(
                "{} of your {} states: the first mistakes and their neighbours.",
                part.nodes.len(),
                graph.nodes.len()
            ),
        };
        if let Some(layout) = self.layout(Outline::of(&part)) {
            graph::draw(out, &part, &layout, &own_slots(&part), marks, &caption);
        }
    }

    fn key_layout(&self, problem: &dyn Problem) -> Option<&Layout> {
        let lay_out = || {
            problem.pictures().iter().find_map(|picture| match picture {
                Picture::Graph(graph) => whole_layout(graph),
                Picture::Tree(_) => None,
            })
        };
        self.key.get_or_init(lay_out).as_ref()
    }

    fn layout(&self, outline: Outline) -> Option<Arc<Layout>> {
        let kept = || self.others.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(layout) = kept().get(&outline) {
            return layout.clone();
        }
        let layout = outline.lay_out().map(Arc::new);
        let mut kept = kept();
        if kept.len() < MAX_KEPT_LAYOUTS {
            kept.insert(outline, layout.clone());
        }
        layout
    }
}

/// A `<figure>` with a layout of its own, or nothing if the picture is too large to be of use.
pub fn draw_whole(out: &mut Markup, picture: &Picture, marks: Marks) {
    match picture {
        Picture::Tree(root) => tree::draw(out, root, marks),
        Picture::Graph(graph) => {
            if let Some(layout) = whole_layout(graph) {
                graph::draw(out, graph, &layout, &own_slots(graph), marks, "");
            }
        }
    }
}

fn whole_layout(graph: &Graph) -> Option<Layout> {
    let is_small = (1..=MAX_WHOLE_STATES).contains(&graph.nodes.len())
        && graph.edges.len() <= MAX_WHOLE_TRANSITIONS;
    is_small.then(|| Outline::of(graph).lay_out()).flatten()
}

fn own_slots(graph: &Graph) -> Vec<Option<usize>> {
    (0..graph.nodes.len()).map(Some).collect()
}

/// What stands for an entry. One that was left out has no text.
fn wording(entry: &Entry) -> std::borrow::Cow<'_, str> {
    match entry.text.is_empty() && entry.finding.is_some() {
        true => "missing".into(),
        false => super::text::clipped(&entry.text, MAX_LABEL_CHARACTERS),
    }
}

/// The pixels that an entry takes, with its sign and number.
fn width(entry: &Entry) -> i32 {
    let cells = |character: char| if character >= '\u{2e80}' { 2 } else { 1 };
    let mark = if entry.finding.is_some() { 3 } else { 0 };
    (wording(entry).chars().map(cells).sum::<i32>() + mark) * CHARACTER
}

/// An entry inside a `<text>`.
fn label(out: &mut Markup, entry: &Entry, marks: Marks) {
    let Some(mark) = marks.on(entry) else {
        out.text(&wording(entry));
        return;
    };
    out.raw("<tspan class=\"").raw(mark.class()).raw("\">").text(&wording(entry));
    out.raw(" ").raw(mark.sign());
    if let Some(number) = mark.number {
        out.number(number);
    }
    out.raw("</tspan>");
}

/// Opens a figure that shrinks to fit the page while it stays legible, and scrolls after that.
fn open_figure(out: &mut Markup, [left, top, width, height]: [i32; 4], description: &str) {
    out.raw("<figure><div class=\"scroll\" tabindex=\"0\"><svg role=\"img\" aria-label=\"");
    out.text(description).raw("\" viewBox=\"").number(left).raw(" ").number(top).raw(" ");
    out.number(width).raw(" ").number(height).raw("\" style=\"max-width:").number(width);
    out.raw("px;min-width:").number(width * 13 / 20).raw("px\">");
}

fn close_figure(out: &mut Markup, caption: &str) {
    out.raw("</svg></div>");
    if !caption.is_empty() {
        out.raw("<figcaption>").text(caption).raw("</figcaption>");
    }
    out.raw("</figure>");
}
