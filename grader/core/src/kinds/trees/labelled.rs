//! A tree by its labels alone, as a student may write it, right or wrong.

use reference_engine::grammar::Symbol;
use reference_engine::language::{Node, SyntaxTree, Tree};

use crate::form::{self, Entry, Picture};
use crate::notation::Notation;

/// No tree of labels is much deeper, so recursion over one is safe.
pub const MOST_DEPTH: usize = 200;
/// Of a subtree in a finding, whose lowest levels are then left out.
const MOST_SHOWN_NODES: usize = 80;
/// A tree that is taken for a derivation gives no more forms than these.
const MOST_FORMS: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Symbol(Symbol),
    Empty,
    Unknown(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelTree {
    pub label: Label,
    pub children: Vec<LabelTree>,
}

impl Label {
    pub fn text<'a>(&'a self, notation: &'a Notation) -> &'a str {
        match self {
            Self::Symbol(symbol) => notation.name(*symbol),
            Self::Empty => notation.epsilon(),
            Self::Unknown(text) => text,
        }
    }

    pub fn symbol(&self) -> Option<Symbol> {
        match self {
            Self::Symbol(symbol) => Some(*symbol),
            _ => None,
        }
    }
}

impl LabelTree {
    pub fn leaf(label: Label) -> Self {
        Self { label, children: Vec::new() }
    }

    /// `None` if the tree is too deep.
    pub fn of_parse(tree: &Tree) -> Option<Self> {
        fn below(node: Node, room: usize) -> Option<LabelTree> {
            let children = node.children().map(|child| below(child, room.checked_sub(1)?));
            let mut children: Vec<_> = children.collect::<Option<_>>()?;
            if children.is_empty() && node.production().is_some() {
                children.push(LabelTree::leaf(Label::Empty));
            }
            Some(LabelTree { label: Label::Symbol(node.symbol()), children })
        }
        below(tree.root(), MOST_DEPTH - 1)
    }

    /// `None` if the tree is too deep.
    pub fn of_syntax(tree: &SyntaxTree) -> Option<Self> {
        fn below(tree: &SyntaxTree, node: usize, room: usize) -> Option<LabelTree> {
            let children =
                tree.children(node).iter().map(|&id| below(tree, id, room.checked_sub(1)?));
            let children = children.collect::<Option<_>>()?;
            Some(LabelTree { label: Label::Symbol(tree.label(node)), children })
        }
        below(tree, tree.root(), MOST_DEPTH - 1)
    }

    /// `[id x]` is the token `id`, with the word that it was scanned from.
    pub fn drop_lexemes(&mut self) {
        let is_token = matches!(self.label, Label::Symbol(Symbol::Terminal(_)));
        if let [Self { label: Label::Unknown(_), children }] = &self.children[..]
            && is_token
            && children.is_empty()
        {
            self.children.clear();
        }
        self.children.iter_mut().for_each(Self::drop_lexemes);
    }

    pub fn depth(&self) -> usize {
        1 + self.children.iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Every node before its children, with the position of its parent.
    pub fn preorder(&self) -> Vec<(&Self, Option<usize>)> {
        let mut nodes = Vec::new();
        let mut pending = vec![(self, None)];
        while let Some((node, parent)) = pending.pop() {
            pending.extend(node.children.iter().rev().map(|child| (child, Some(nodes.len()))));
            nodes.push((node, parent));
        }
        nodes
    }

    pub fn leaves(&self) -> Vec<Symbol> {
        let leaves = self.preorder().into_iter().filter(|(node, _)| node.children.is_empty());
        leaves.filter_map(|(node, _)| node.label.symbol()).collect()
    }

    /// The forms of the derivation that replaces each inner node by its children, from the left.
    pub fn leftmost_forms(&self) -> Vec<Result<Vec<Symbol>, String>> {
        let symbol = |node: &&Self| match &node.label {
            Label::Symbol(symbol) => Some(Ok(*symbol)),
            Label::Empty => None,
            Label::Unknown(word) => Some(Err(format!("`{word}` is no symbol of the grammar."))),
        };
        let (mut forms, mut nodes) = (Vec::new(), vec![self]);
        while forms.len() < MOST_FORMS {
            forms.push(nodes.iter().filter_map(symbol).collect());
            let Some(at) = nodes.iter().position(|node| !node.children.is_empty()) else { break };
            let inner = nodes[at];
            nodes.splice(at..=at, &inner.children);
        }
        forms
    }

    /// `[E [T id] + id]`
    pub fn brackets(&self, notation: &Notation) -> String {
        self.brackets_to(usize::MAX, notation)
    }

    /// As [`Self::brackets`], but a large tree has `…` for what is too far down.
    pub fn outline(&self, notation: &Notation) -> String {
        let (mut level, mut nodes, mut depth) = (vec![self], 0, 0);
        while !level.is_empty() && nodes + level.len() <= MOST_SHOWN_NODES {
            (nodes, depth) = (nodes + level.len(), depth + 1);
            level = level.iter().flat_map(|node| &node.children).collect();
        }
        self.brackets_to(depth, notation)
    }

    fn brackets_to(&self, depth: usize, notation: &Notation) -> String {
        let label = match self.label.text(notation) {
            name if name.contains(['[', ']', ' ']) && !name.starts_with('<') => format!("'{name}'"),
            name => name.to_owned(),
        };
        if depth <= 1 && !self.children.is_empty() {
            return format!("[{label} …]");
        }
        let children = self.children.iter().map(|child| child.brackets_to(depth - 1, notation));
        let children: Vec<_> = children.collect();
        if children.is_empty() { label } else { format!("[{label} {}]", children.join(" ")) }
    }

    /// `findings` go with the nodes in preorder.
    pub fn picture(&self, notation: &Notation, findings: &[Option<usize>]) -> Picture {
        Picture::Tree(self.drawn(notation, &mut findings.iter()))
    }

    fn drawn(
        &self,
        notation: &Notation,
        findings: &mut std::slice::Iter<Option<usize>>,
    ) -> form::Tree {
        let text = self.label.text(notation).to_owned();
        let label = Entry { text, finding: findings.next().copied().flatten() };
        let children = self.children.iter().map(|child| child.drawn(notation, findings));
        form::Tree { label, children: children.collect() }
    }
}
