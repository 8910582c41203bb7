//! A key's automata and trees for Graphviz.

use crate::form::{Graph, Picture, Tree};

/// One `digraph`. A file may hold several.
pub fn render(name: &str, picture: &Picture) -> String {
    let mut lines = vec![format!("digraph \"{}\" {{", quoted(name))];
    match picture {
        Picture::Graph(graph) => automaton(&mut lines, graph),
        Picture::Tree(root) => tree(&mut lines, root),
    }
    lines.join("\n  ") + "\n}\n"
}

fn automaton(lines: &mut Vec<String>, graph: &Graph) {
    lines.push("rankdir=LR".into());
    lines.push("node [fontname=monospace]".into());
    lines.push("edge [fontname=monospace]".into());
    for (index, node) in graph.nodes.iter().enumerate() {
        let items: String = node.lines.iter().map(|line| quoted(&line.text) + "\\l").collect();
        let (shape, gap) = if items.is_empty() { ("circle", "") } else { ("box", "\\n") };
        let (name, rings) = (quoted(&node.name.text), 1 + u8::from(node.is_final));
        let label = format!("label=\"{name}{gap}{items}\"");
        lines.push(format!("n{index} [shape={shape}, peripheries={rings}, {label}]"));
        if node.is_start {
            lines.push(format!("start{index} [shape=point]"));
            lines.push(format!("start{index} -> n{index}"));
        }
    }
    for edge in &graph.edges {
        let label = quoted(&edge.label.text);
        lines.push(format!("n{} -> n{} [label=\"{label}\"]", edge.from, edge.to));
    }
}

fn tree(lines: &mut Vec<String>, root: &Tree) {
    lines.push("ordering=out".into());
    lines.push("node [shape=plaintext, fontname=monospace]".into());
    lines.push("edge [arrowhead=none]".into());
    let mut nodes = vec![root];
    let mut index = 0;
    while let Some(&node) = nodes.get(index) {
        lines.push(format!("n{index} [label=\"{}\"]", quoted(&node.label.text)));
        for child in &node.children {
            lines.push(format!("n{index} -> n{}", nodes.len()));
            nodes.push(child);
        }
        index += 1;
    }
}

/// Graphviz reads entities in labels too.
fn quoted(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
