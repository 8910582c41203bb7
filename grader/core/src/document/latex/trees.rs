//! The trees of `forest` and `qtree`, as text in brackets.

use super::setter::{Done, Setter, Sheet};
use super::tree::{Cursor, Node, Nodes};
use crate::document::graph::bracketed;
use crate::document::limits::{MAX_MARKUP_DEPTH, Refusal};
use crate::document::pieces::Piece;

/// Where a node's label ends.
#[derive(Clone, Copy, PartialEq)]
enum Package {
    /// `[label, options [leaf]]`
    Forest,
    /// `[.label leaf ]`
    Qtree,
}

impl<'a> Setter<'a, '_> {
    pub fn forest(&mut self, at: &Node, mut body: Cursor<'a>, sheet: &mut Sheet) -> Done {
        match body.any(|node| node.is('[')) {
            true => self.tree(Package::Forest, at, &mut body, sheet),
            false => Ok(()),
        }
    }

    pub fn qtree(&mut self, at: &Node, rest: &mut Cursor<'a>, sheet: &mut Sheet) -> Done {
        if rest.eat('[') { self.tree(Package::Qtree, at, rest, sheet) } else { Ok(()) }
    }

    fn tree(
        &mut self,
        package: Package,
        at: &Node,
        rest: &mut Cursor<'a>,
        sheet: &mut Sheet,
    ) -> Done {
        let tree = self.subtree(package, rest, 0)?;
        sheet.pieces().push(Piece::Line(tree), at.place());
        Ok(())
    }

    /// Reads from after an opening bracket to its closing one.
    fn subtree(
        &mut self,
        package: Package,
        rest: &mut Cursor<'a>,
        depth: usize,
    ) -> Result<String, Refusal> {
        if depth > MAX_MARKUP_DEPTH {
            return Err(Refusal::past(MAX_MARKUP_DEPTH, "levels of nesting"));
        }
        let label = match package {
            Package::Forest => {
                let content = take_until(rest, |node| node.is('[') || node.is(']'));
                content.split(|node| node.is(',')).next().unwrap_or_default()
            }
            Package::Qtree if rest.eat('.') => word(rest),
            Package::Qtree => &[],
        };
        let (label, mut children) = (self.text(label)?, Vec::new());
        while !rest.eat(']') && !rest.0.is_empty() {
            if rest.eat('[') {
                children.push(self.subtree(package, rest, depth + 1)?);
            } else if package == Package::Forest || rest.0[0].is_blank() {
                rest.next();
            } else {
                children.push(bracketed(&self.text(word(rest))?, &[]));
            }
        }
        Ok(bracketed(&label.replace('\n', " "), &children))
    }
}

fn take_until<'a>(rest: &mut Cursor<'a>, mut ends: impl FnMut(&Node) -> bool) -> Nodes<'a> {
    let mut in_formula = false;
    let end = rest.0.iter().position(|node| {
        in_formula ^= node.is('$');
        !in_formula && ends(node)
    });
    rest.0.split_off(..end.unwrap_or(rest.0.len())).unwrap_or_default()
}

fn word<'a>(rest: &mut Cursor<'a>) -> Nodes<'a> {
    take_until(rest, |node| node.is_blank() || node.is('[') || node.is(']'))
}
