//! JFLAP's files: finite automata, grammars and regular expressions.

use super::Graph;
use crate::document::flow::Flow;
use crate::document::limits::Refusal;
use crate::document::model::Place;
use crate::document::pieces::{Piece, Pieces};
use crate::document::xml::{self, Element, damaged};

pub fn read(text: &str) -> Result<Flow, Refusal> {
    let root = xml::parse(text)?;
    let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let place = |it: &Element| Place::Line(1 + breaks.partition_point(|&at| at < it.offset));
    let mut out = Pieces::default();
    match field(&root, "type").as_str() {
        "fa" => automaton(&root, place)?.write(&mut out, place(&root)),
        "grammar" => {
            for rule in root.all("production") {
                let line =
                    format!("{} -> {}", field(rule, "left"), or_epsilon(field(rule, "right")));
                out.push(Piece::Line(line), place(rule));
            }
        }
        "re" => {
            for regex in root.all("expression") {
                // JFLAP writes union as `+`, and the empty string as `!`.
                let regex_text = regex.text().replace('+', "|").replace('!', "ε");
                out.push(Piece::Line(regex_text), place(regex));
            }
        }
        _ => out.figure("a JFLAP machine other than a finite automaton", place(&root)),
    }
    Ok(out.into_flow())
}

fn field(element: &Element, name: &str) -> String {
    element.child(name).map(|child| child.text().trim().to_owned()).unwrap_or_default()
}

fn or_epsilon(text: String) -> String {
    if text.is_empty() { "ε".to_owned() } else { text }
}

fn automaton(root: &Element, place: impl Fn(&Element) -> Place) -> Result<Graph, Refusal> {
    let mut graph = Graph::default();
    for state in root.find(&["state"]) {
        let [id, name] = ["id", "name"].map(|name| state.attribute(name).unwrap_or_default());
        let index = graph.add(id, name, place(state))?;
        graph.node(index).is_start = state.child("initial").is_some();
        graph.node(index).is_final = state.child("final").is_some();
    }
    for edge in root.find(&["transition"]) {
        let [from, to] = ["from", "to"].map(|end| graph.find(&field(edge, end)));
        let (from, to) = from.zip(to).ok_or_else(|| damaged("a transition names no state"))?;
        graph.connect(from, to, &or_epsilon(field(edge, "read")), place(edge))?;
    }
    Ok(graph)
}
