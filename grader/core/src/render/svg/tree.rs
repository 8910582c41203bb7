//! A tree, with each node centred over its children.

use super::{CHARACTER, LINE, close_figure, label, open_figure, width};
use crate::form::Tree;
use crate::render::escape::Markup;
use crate::render::marks::Marks;

/// This also bounds the depth of the recursion below.
const MAX_NODES: usize = 400;
const LEVEL: i32 = 46;

#[derive(Default)]
struct Drawing {
    branches: Markup,
    labels: Markup,
    /// Where the next leaf may start.
    right: i32,
    bottom: i32,
}

pub fn draw(out: &mut Markup, root: &Tree, marks: Marks) {
    if !is_small(root) {
        return;
    }
    let mut drawing = Drawing::default();
    drawing.place(root, LINE, marks);
    let view = [-CHARACTER, 0, drawing.right + 2 * CHARACTER, drawing.bottom + LINE];
    open_figure(out, view, &format!("A tree with the root {}", root.label.text));
    out.raw("<path d=\"").raw(&drawing.branches.finish()).raw("\"/><g class=\"labels\">");
    out.raw(&drawing.labels.finish()).raw("</g>");
    close_figure(out, "");
}

fn is_small(root: &Tree) -> bool {
    let mut waiting = vec![root];
    for _ in 0..MAX_NODES {
        waiting.pop().into_iter().for_each(|node| waiting.extend(&node.children));
    }
    waiting.is_empty()
}

/// The width of a tree's leaves, or of a label above them that is wider.
fn breadth(tree: &Tree) -> i32 {
    tree.children.iter().map(breadth).sum::<i32>().max(width(&tree.label) + 2 * CHARACTER)
}

impl Drawing {
    /// Draws a subtree to the right of all before it, and gives its root's place across.
    fn place(&mut self, tree: &Tree, y: i32, marks: Marks) -> i32 {
        let (left, whole) = (self.right, breadth(tree));
        self.right += (whole - tree.children.iter().map(breadth).sum::<i32>()) / 2;
        let below: Vec<_> =
            tree.children.iter().map(|child| self.place(child, y + LEVEL, marks)).collect();
        let middle = below.first().zip(below.last()).map(|(first, last)| (first + last) / 2);
        let half = width(&tree.label) / 2;
        let x = middle.unwrap_or(left + whole / 2).clamp(left + half, left + whole - half);
        for child in below {
            self.branches.raw("M").number(x).raw(" ").number(y + 6);
            self.branches.raw("L").number(child).raw(" ").number(y + LEVEL - 14);
        }
        self.labels.raw("<text x=\"").number(x).raw("\" y=\"").number(y).raw("\">");
        label(&mut self.labels, &tree.label, marks);
        self.labels.raw("</text>");
        (self.right, self.bottom) = (left + whole, self.bottom.max(y));
        x
    }
}
