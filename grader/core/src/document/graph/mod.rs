//! Drawings that are written as nodes and edges. Whatever drew it, a graph is written out as a
//! student would type it: as item sets, as the moves of an automaton, or as a tree in brackets.

pub mod graphviz;
pub mod jflap;

use std::collections::{BTreeMap, BTreeSet};

use super::limits::{MAX_GRAPH_SIZE, MAX_MARKUP_DEPTH, Refusal};
use super::model::Place;
use super::pieces::{Piece, Pieces};
use crate::lexicon::signs::has_arrow;
use crate::lexicon::states::names_state;

/// A longer label is no name of a state, and no symbol.
const MAX_NAME_BYTES: usize = 200;

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    by_id: BTreeMap<String, usize>,
    edges: Vec<Edge>,
}

pub struct Node {
    id: String,
    /// What is written in it, with line breaks.
    pub label: String,
    pub is_start: bool,
    pub is_final: bool,
    /// Whether it has no outline, as the point has that a start arrow comes from.
    pub is_bare: bool,
    pub place: Place,
}

struct Edge {
    from: usize,
    to: usize,
    label: String,
    place: Place,
}

/// Lines of text, each with the place of its node or edge.
type Lines = Vec<(String, Place)>;

impl Graph {
    pub fn find(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// Adds a node. Its id, unless that is empty, stands for it from now on.
    pub fn add(&mut self, id: &str, label: &str, place: Place) -> Result<usize, Refusal> {
        self.make_room()?;
        if !id.is_empty() {
            self.by_id.insert(id.to_owned(), self.nodes.len());
        }
        let (id, label) = (id.to_owned(), label.to_owned());
        self.nodes.push(Node {
            id,
            label,
            is_start: false,
            is_final: false,
            is_bare: false,
            place,
        });
        Ok(self.nodes.len() - 1)
    }

    pub fn node(&mut self, index: usize) -> &mut Node {
        &mut self.nodes[index]
    }

    pub fn connect(
        &mut self,
        from: usize,
        to: usize,
        label: &str,
        place: Place,
    ) -> Result<(), Refusal> {
        self.make_room()?;
        check_edge_label(label)?;
        self.edges.push(Edge { from, to, label: label.trim().to_owned(), place });
        Ok(())
    }

    fn make_room(&self) -> Result<(), Refusal> {
        match self.nodes.len() + self.edges.len() < MAX_GRAPH_SIZE {
            true => Ok(()),
            false => Err(Refusal::past(MAX_GRAPH_SIZE, "nodes and edges in a drawing")),
        }
    }

    /// Writes it as text, or else as a figure at `place`.
    pub fn write(mut self, out: &mut Pieces, place: Place) {
        let has_items = self.nodes.iter().any(|node| node.items().next().is_some());
        let lines = if !has_items && self.edges.iter().all(|edge| edge.label.is_empty()) {
            self.trees()
        } else {
            self.take_start_arrows();
            match self.edges.iter().any(|edge| edge.label.is_empty()) {
                true => None,
                false if has_items => Some(self.item_sets()),
                false => Some(self.automaton()),
            }
        };
        let Some(lines) = lines.filter(|lines| !lines.is_empty()) else {
            return out.figure("a drawing", place);
        };
        out.push(Piece::Gap, place);
        lines.into_iter().for_each(|(line, place)| out.push(Piece::Line(line), place));
        out.push(Piece::Gap, place);
    }

    /// An arrow from nowhere marks the start, and is no move.
    fn take_start_arrows(&mut self) {
        let targets: BTreeSet<_> = self.edges.iter().map(|edge| edge.to).collect();
        let nodes = &mut self.nodes;
        self.edges.retain(|edge| {
            let says_start = |text: &str| text.is_empty() || text.eq_ignore_ascii_case("start");
            let from = &nodes[edge.from];
            let is_arrow = !targets.contains(&edge.from)
                && says_start(&edge.label)
                && (from.is_bare || says_start(from.label.trim()));
            nodes[edge.to].is_start |= is_arrow;
            !is_arrow
        });
    }

    /// The labels if they tell the states apart, or else the ids, or else numbers.
    fn names(
        &self,
        states: &BTreeSet<usize>,
        as_name: fn(&str) -> Option<String>,
    ) -> BTreeMap<usize, String> {
        let sources: [fn(&Node) -> &str; 2] = [|node| &node.label, |node| &node.id];
        let named = sources.iter().find_map(|source| {
            let name = |&state: &usize| {
                let name = as_name(source(&self.nodes[state]).trim())?;
                (1..=MAX_NAME_BYTES).contains(&name.len()).then_some((state, name))
            };
            let names: BTreeMap<_, _> = states.iter().map(name).collect::<Option<_>>()?;
            (names.values().collect::<BTreeSet<_>>().len() == names.len()).then_some(names)
        });
        named.unwrap_or_else(|| {
            (0..).zip(states).map(|(at, &state)| (state, format!("I{at}"))).collect()
        })
    }

    fn automaton(&self) -> Lines {
        let marked =
            (0..self.nodes.len()).filter(|&at| self.nodes[at].is_start || self.nodes[at].is_final);
        let states =
            self.edges.iter().flat_map(|edge| [edge.from, edge.to]).chain(marked).collect();
        let names = self.names(&states, state_name);
        let mut lines = Lines::new();
        let is_start: fn(&Node) -> bool = |it| it.is_start;
        let roles = [("start", is_start), ("final", |it| it.is_final)];
        for (role, has_role) in roles {
            let own: Vec<_> =
                states.iter().filter(|&&state| has_role(&self.nodes[state])).collect();
            let listed =
                own.iter().map(|state| names[state].as_str()).collect::<Vec<_>>().join(", ");
            lines.extend(
                own.first().map(|&&first| (format!("{role}: {listed}"), self.nodes[first].place)),
            );
        }
        for edge in &self.edges {
            let (from, to) = (&names[&edge.from], &names[&edge.to]);
            let moves =
                symbols(&edge.label).into_iter().map(|on| format!("δ({from}, {on}) = {to}"));
            lines.extend(moves.map(|line| (line, edge.place)));
        }
        lines
    }

    /// A node without items, such as `accept`, is no state.
    fn item_sets(&self) -> Lines {
        let states = (0..self.nodes.len()).filter(|&at| self.nodes[at].items().next().is_some());
        let names = self.names(&states.collect(), item_set_name);
        let mut lines = Lines::new();
        for (&state, name) in &names {
            let node = &self.nodes[state];
            lines.push((format!("{name}:"), node.place));
            lines.extend(node.items().map(|item| (item.to_owned(), node.place)));
        }
        for edge in &self.edges {
            // A box may hold only the name of a state that is drawn elsewhere.
            let name =
                |node| names.get(&node).cloned().or_else(|| item_set_name(&self.nodes[node].label));
            if let Some((from, to)) = name(edge.from).zip(name(edge.to)) {
                lines.push((format!("GOTO({from}, {}) = {to}", edge.label), edge.place));
            }
        }
        lines
    }

    /// A line for each tree, if the graph is made of trees. Children are in the order of their edges.
    fn trees(&self) -> Option<Lines> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        let mut has_parent = vec![false; self.nodes.len()];
        for edge in &self.edges {
            if std::mem::replace(&mut has_parent[edge.to], true) {
                return None;
            }
            children[edge.from].push(edge.to);
        }
        let roots = (0..self.nodes.len()).filter(|&at| !has_parent[at] && !children[at].is_empty());
        roots
            .map(|root| Some((self.bracketed(root, &children, 0)?, self.nodes[root].place)))
            .collect()
    }

    fn bracketed(&self, node: usize, children: &[Vec<usize>], depth: usize) -> Option<String> {
        let label = self.nodes[node].label.trim().replace('\n', " ");
        if depth > MAX_MARKUP_DEPTH || label.is_empty() {
            return None;
        }
        let below = children[node].iter().map(|&child| self.bracketed(child, children, depth + 1));
        Some(bracketed(&label, &below.collect::<Option<Vec<_>>>()?))
    }
}

fn check_edge_label(label: &str) -> Result<(), Refusal> {
    match label.len() <= MAX_NAME_BYTES {
        true => Ok(()),
        false => Err(Refusal::past(MAX_NAME_BYTES, "bytes in the label of an edge")),
    }
}

/// A node of a tree with its children, which are written already.
pub fn bracketed(label: &str, children: &[String]) -> String {
    match label {
        "[" | "]" if children.is_empty() => format!("'{label}'"),
        _ if children.is_empty() => label.to_owned(),
        _ => format!("[{label} {}]", children.join(" ")),
    }
}

impl Node {
    fn items(&self) -> impl Iterator<Item = &str> {
        let items = self.label.lines().map(str::trim).filter(|line| has_arrow(line));
        items.map(|line| match line.split_once(':') {
            Some((name, item))
                if names_state(name) && !has_arrow(name) && !item.starts_with(':') =>
            {
                item.trim()
            }
            _ => line,
        })
    }
}

/// One word, or a set of states in braces.
fn state_name(text: &str) -> Option<String> {
    let name: String = text.split_whitespace().collect();
    let is_list = name.contains(',') && !name.starts_with(['{', '[', '(']);
    (!text.contains('\n')).then(|| if is_list { format!("{{{name}}}") } else { name })
}

/// `I3` for a box that starts with `3`, and the name itself for `I3:` or `State 3`.
fn item_set_name(text: &str) -> Option<String> {
    let name = text.trim().split(['\n', ':']).next()?.trim();
    match name.parse::<u32>() {
        Ok(number) => Some(format!("I{number}")),
        Err(_) => (names_state(name) && !has_arrow(name) && name.len() <= MAX_NAME_BYTES)
            .then(|| name.to_owned()),
    }
}

/// An edge may bear several symbols, as in `a, b`.
fn symbols(label: &str) -> Vec<&str> {
    let parts: Vec<_> = label.split([',', '|', '\n']).map(str::trim).collect();
    if label.starts_with('[') || parts.contains(&"") { vec![label] } else { parts }
}
