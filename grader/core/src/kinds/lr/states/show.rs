//! A student's automaton as a grid with a row for each state, and as a picture.

use std::collections::HashMap;

use super::LrStates;
use super::answer::Answer;
use super::judge::{Judged, Slip};
use super::matched;
use crate::form::{self, Entry, Graph, Grid, Node, Picture};
use crate::marking::Shown;

pub fn show(problem: &LrStates, answer: &Answer, judged: &Judged) -> Shown {
    let (solution, key, comparison) =
        (&problem.solution, problem.facts(), &judged.working.comparison);
    let naming = judged.working.naming(problem, answer);
    let flaws = judged.faults.iter().enumerate().filter_map(|(at, fault)| match fault.detail {
        Slip::Line { state, index } => Some(((state, index), at)),
        _ => None,
    });
    let flaws: HashMap<_, _> = flaws.collect();
    let (mut rows, mut graph) = (Vec::new(), Graph::default());
    for (own, state) in answer.states.iter().enumerate() {
        let differences = &comparison.differences;
        let end_of =
            |state| differences.partition_point(|it| it.own.is_some_and(|own| own < state));
        let found = end_of(own)..end_of(own + 1);
        let item_at = |at: usize| key.item(differences[at].column);
        let missing = found.clone().filter(|&at| {
            differences[at].given.is_none() && judged.faults[at].detail == Slip::Difference(at)
        });
        let (items, edges): (Vec<_>, Vec<_>) = missing.partition(|&at| item_at(at).is_some());
        let gap = |at| Entry::marked("", at);

        let lines = state.listing.lines.iter().enumerate().map(|(index, line)| Entry {
            text: line.text.clone(),
            finding: match line.item() {
                Some(item) => found.clone().find(|&at| item_at(at) == Some(item)),
                None => flaws.get(&(own, index)).copied(),
            },
        });
        let lines: Vec<_> = lines.chain(items.into_iter().map(gap)).collect();
        let mut goto = Vec::new();
        for edge in &state.edges {
            let fact = matched::edge(solution, edge.symbol, edge.target);
            let finding = found.clone().find(|&at| {
                differences[at].column == fact.column && differences[at].given == Some(fact.value)
            });
            let on = solution.column_name(fact.column);
            goto.push(Entry { text: format!("{on} = {}", naming.label(edge.target)), finding });
            let label = Entry { text: on.to_owned(), finding };
            graph.edges.push(form::Edge { from: own, to: edge.target, label });
        }
        goto.extend(edges.into_iter().map(gap));
        let copy = comparison.copies.binary_search(&own).ok().map(|at| differences.len() + at);
        let name = Entry { text: naming.label(own).to_owned(), finding: copy };
        if answer.names.states[own].is_defined || !lines.is_empty() {
            let goto = problem.has_transitions.then_some(goto);
            rows.push([vec![name.clone()], lines.clone()].into_iter().chain(goto).collect());
        }
        graph.nodes.push(Node {
            name,
            lines,
            is_start: comparison.from_key[0] == Some(own),
            is_final: state.listing.items.keys().any(|item| item.accepts(solution.grammar())),
            key_node: comparison.to_key[own].filter(|_| copy.is_none()),
        });
    }
    let header = ["state", "items"].into_iter().chain(problem.has_transitions.then_some("goto"));
    let header = header.map(String::from).collect();
    Shown {
        grids: vec![Grid { header, rows, numbered: false, separator: "\n".into() }],
        pictures: vec![Picture::Graph(graph)],
        numbering: naming.names_of_key(),
    }
}
