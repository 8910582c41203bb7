//! Automata and trees to draw. Where things go on the page is the report's business.

use super::Entry;

#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    Graph(Graph),
    Tree(Tree),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub name: Entry,
    /// The items of an LR state. Empty for a state of a finite automaton.
    pub lines: Vec<Entry>,
    pub is_start: bool,
    pub is_final: bool,
    /// The node of the key's graph that this one was matched to, so that one layout of the key
    /// serves the whole class.
    pub key_node: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Entry,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    pub label: Entry,
    pub children: Vec<Tree>,
}
