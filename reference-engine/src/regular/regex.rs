//! The tree of a regular expression.

use std::sync::Arc;

use super::CharSet;
use super::limits::{MOST_NESTING, MOST_REGEX_PARTS, within};
use crate::LimitExceeded;

/// A regular expression. [`Syntax`](super::Syntax) reads and writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Regex {
    // Both are kept within their limits, so that a walk over the tree may recurse.
    size: usize,
    depth: usize,
    node: Arc<Node>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Node {
    /// One symbol out of the set. With an empty set, this is ∅.
    Set(CharSet),
    /// With no parts, this is ε.
    Sequence(Vec<Regex>),
    Union(Vec<Regex>),
    Repeat(Regex, Repeat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repeat {
    Star,
    Plus,
    Optional,
}

impl Regex {
    /// The symbols that it matches, if it is a symbol, a class or a union of these.
    pub fn as_set(&self) -> Option<CharSet> {
        match self.node() {
            Node::Set(set) => Some(set.clone()),
            Node::Union(parts) => {
                let sets: Option<Vec<_>> = parts.iter().map(Self::as_set).collect();
                Some(sets?.iter().collect())
            }
            _ => None,
        }
    }

    pub(super) fn node(&self) -> &Node {
        &self.node
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn set(set: impl Into<CharSet>) -> Self {
        Self { size: 1, depth: 0, node: Arc::new(Node::Set(set.into())) }
    }

    pub(super) fn epsilon() -> Self {
        Self { size: 1, depth: 0, node: Arc::new(Node::Sequence(Vec::new())) }
    }

    /// The factors of a sequence. Anything else is its own one factor.
    pub(super) fn factors(&self) -> &[Self] {
        match self.node() {
            Node::Sequence(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub(super) fn sequence(parts: Vec<Self>) -> Result<Self, LimitExceeded> {
        Self::joined(parts, Node::Sequence)
    }

    /// There is at least one part.
    pub(super) fn union(parts: Vec<Self>) -> Result<Self, LimitExceeded> {
        Self::joined(parts, Node::Union)
    }

    pub(super) fn repeat(self, repeat: Repeat) -> Result<Self, LimitExceeded> {
        match self.node() {
            Node::Repeat(_, inner) if *inner == repeat => Ok(self),
            Node::Repeat(body, _) => body.clone().repeat(Repeat::Star),
            _ => Self::above(self.size, self.depth, Node::Repeat(self, repeat)),
        }
    }

    fn joined(parts: Vec<Self>, node: fn(Vec<Self>) -> Node) -> Result<Self, LimitExceeded> {
        if let [only] = &parts[..] {
            return Ok(only.clone());
        }
        let size = parts.iter().map(|part| part.size).fold(0, usize::saturating_add);
        let depth = parts.iter().map(|part| part.depth).max();
        depth.map_or(Ok(Self::epsilon()), |depth| Self::above(size, depth, node(parts)))
    }

    fn above(size: usize, depth: usize, node: Node) -> Result<Self, LimitExceeded> {
        within(size.saturating_add(1), MOST_REGEX_PARTS, "symbols and operators")?;
        within(depth + 1, MOST_NESTING, "levels of nesting")?;
        Ok(Self { size: size + 1, depth: depth + 1, node: Arc::new(node) })
    }
}
