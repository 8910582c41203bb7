//! Graphviz, JFLAP and notebooks.

use super::{check, only, refusal};
use crate::document::{Place, decode};

#[test]
fn an_automaton_in_graphviz_keeps_its_titles_and_lines() {
    let text = "## dfa\n```dot\ndigraph { node [shape=doublecircle]; B; node [shape=circle];\n\
                s [shape=point]; s -> A; // a -> b\nA -> {A B} [label=\"a,b\"] }\n```";
    let moves = "δ(A, a) = A\nδ(A, b) = A\nδ(A, a) = B\nδ(A, b) = B";
    check("a.md", text, &format!("Lines a > dfa\nstart: A\nfinal: B\n{moves}"));
    assert_eq!(only("a.md", text).rows[2][0].location.place(), Place::Line(5));
}

#[test]
fn boxes_of_items_are_item_sets_and_unlabelled_edges_a_tree() {
    let sets = r#"digraph { a [label="0\nS -> . x\l"]; b [label=<1<br/>S -&gt; x .>]; a:p -> b [label=x] }"#;
    check("a.gv", sets, "Lines a\nI0:\nS -> . x\nI1:\nS -> x .\nGOTO(I0, x) = I1");
    check("a.dot", r#"graph { S -- a; S -- n -- b; n [label="S"] }"#, "Lines a\n[S a [S b]]");
    check("a.dot", "digraph { a -> b -> a }", "Figure a\n");
}

#[test]
fn jflap_has_empty_moves_and_grammars() {
    let machine = r#"<structure><type>fa</type><state id="0" name="p"><initial/><final/></state>
        <transition><from>0</from><to>0</to><read/></transition></structure>"#;
    check("a.jff", machine, "Lines a\nstart: p\nfinal: p\nδ(p, ε) = p");
    check("a.jff", machine.replace(">fa<", ">pda<"), "Figure a\n");
    let grammar = "<structure><type>grammar</type><production><left>S</left><right/></production></structure>";
    check("a.jff", grammar, "Lines a\nS -> ε");
    assert!(refusal("a.jff", machine.replace("<to>0", "<to>7")).contains("names no state"));
}

#[test]
fn a_drawing_that_swells_is_refused() {
    let nodes: String = (0..200).map(|node| format!("n{node} ")).collect();
    assert!(
        refusal("a.dot", format!("digraph {{ {{{nodes}}} -> {{{nodes}}} }}"))
            .contains("nodes and edges")
    );
    assert!(refusal("a.dot", "{".repeat(100)).contains("subgraphs"));
}

#[test]
fn a_notebook_gives_its_text_and_outputs_but_not_its_code() {
    let notebook = r###"{"cells": [{"cell_type": "markdown", "source": ["## first\n"]},
        {"cell_type": "code", "source": "F = 1", "outputs": [
          {"output_type": "stream", "name": "stderr", "text": "a warning"},
          {"output_type": "stream", "name": "stdout", "text": ["\u001b[1mS\u001b[0m = {a}\n"]},
          {"output_type": "display_data", "data": {"image/png": "AAAA", "text/plain": "<Figure>"}}]}]}"###;
    check("a.ipynb", notebook, "Lines a > first\nS = {a}\nFigure a > first\n");
    let blocks = decode("a.ipynb", notebook.as_bytes()).blocks;
    assert_eq!(blocks[0].location.to_string(), "a.ipynb, cell 2");
    assert!(refusal("a.ipynb", &notebook[..90]).contains("damaged"));
    assert!(refusal("a.ipynb", r#"{"cells": [{"cell_type": "code"}]}"#).contains("Run it"));
}
