//! The part of an automaton that is worth drawing.

use crate::form::{Edge, Graph};

/// These are laid out per answer, so they stay small. States without items take less room.
const MAX_BOXES: usize = 10;
const MAX_CIRCLES: usize = 20;
const MAX_TRANSITIONS: usize = 80;

/// All of a small automaton, or the first states with mistakes and their neighbours.
pub fn of(graph: &Graph) -> Option<Graph> {
    let has_items = graph.nodes.iter().any(|node| !node.lines.is_empty());
    let most = if has_items { MAX_BOXES } else { MAX_CIRCLES };
    let mut kept = match graph.nodes.len() <= most {
        true => (0..graph.nodes.len()).collect(),
        false => around_mistakes(graph, most),
    };
    // In the key's order, answers with the same mistakes come to the same layout.
    kept.sort_by_key(|&node| (graph.nodes[node].key_node, node));
    let place = |node| kept.iter().position(|&kept| kept == node);
    let edge = |edge: &Edge| {
        Some(Edge { from: place(edge.from)?, to: place(edge.to)?, label: edge.label.clone() })
    };
    let edges: Vec<_> = graph.edges.iter().filter_map(edge).take(MAX_TRANSITIONS + 1).collect();
    let nodes = kept.iter().map(|&node| graph.nodes[node].clone()).collect();
    (!kept.is_empty() && edges.len() <= MAX_TRANSITIONS).then_some(Graph { nodes, edges })
}

fn around_mistakes(graph: &Graph, most: usize) -> Vec<usize> {
    let keep = |kept: &mut Vec<usize>, node: usize, most: usize| {
        if kept.len() < most && node < graph.nodes.len() && !kept.contains(&node) {
            kept.push(node);
        }
    };
    let mut faulty = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
        if node.lines.iter().chain([&node.name]).any(|entry| entry.finding.is_some()) {
            keep(&mut faulty, index, most / 2);
        }
    }
    for edge in graph.edges.iter().filter(|edge| edge.label.finding.is_some()) {
        keep(&mut faulty, edge.from, most - 2);
        keep(&mut faulty, edge.to, most - 2);
    }
    let mut kept = faulty.clone();
    // One way into each faulty state first: that is where its kernel comes from.
    for &node in &faulty {
        if let Some(edge) = graph.edges.iter().find(|edge| edge.to == node && edge.from != node) {
            keep(&mut kept, edge.from, most);
        }
    }
    for edge in graph.edges.iter().filter(|edge| faulty.contains(&edge.from)) {
        keep(&mut kept, edge.to, most);
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::form::{Entry, Node};

    fn chain(length: usize) -> Graph {
        let node = |index: usize| Node { name: Entry::plain(index.to_string()), ..Node::default() };
        let edge = |to| Edge { from: to - 1, to, label: Entry::plain("a") };
        Graph { nodes: (0..length).map(node).collect(), edges: (1..length).map(edge).collect() }
    }

    #[test]
    fn a_large_automaton_is_cut_down_to_its_mistakes() {
        let mut graph = chain(500);
        assert_eq!(of(&graph), None);
        graph.nodes[300].name.finding = Some(0);
        let part = of(&graph).unwrap();
        let names: Vec<_> = part.nodes.iter().map(|node| &node.name.text).collect();
        assert_eq!(names, ["299", "300", "301"]);
        let ends: Vec<_> = part.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        assert_eq!(ends, [(0, 1), (1, 2)]);
    }

    #[test]
    fn a_small_automaton_is_kept_whole() {
        assert_eq!(of(&chain(5)), Some(chain(5)));
    }
}
