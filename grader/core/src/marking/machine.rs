//! An automaton as a form, a marked table and a picture.

use std::collections::BTreeMap;

use crate::form::{Edge, Entry, Form, Graph, Grid, Machine, Node, Picture, Table};
use crate::layout::machine::Diagram;

/// A picture of more states is of no use to anyone.
const MOST_DRAWN_STATES: usize = 60;

/// Where a mistake shows: at a state, or at its moves on one label.
#[derive(Clone, Copy, Debug)]
pub struct Flaw {
    pub state: usize,
    pub label: Option<usize>,
    pub finding: usize,
}

impl Diagram {
    /// There is one start state.
    pub fn form(&self) -> Form {
        let mut rows: Vec<_> = (self.states.iter())
            .map(|state| (state.name.clone(), vec![Vec::new(); self.labels.len()]))
            .collect();
        for step in &self.moves {
            rows[step.from].1[step.label].push(self.states[step.to].name.clone());
        }
        let start = self.states.iter().find(|state| state.is_start);
        let finals = self.states.iter().filter(|state| state.is_final);
        let (corner, columns) = ("state".to_owned(), self.labels.clone());
        Form::Machine(Machine {
            start: start.map(|state| state.name.clone()).unwrap_or_default(),
            finals: finals.map(|state| state.name.clone()).collect(),
            moves: Table { corner, columns, rows, separator: " ".into(), open: true },
        })
    }

    pub fn grid(&self, flaws: &[Flaw]) -> Grid {
        let mut grid = self.form().grid();
        for (row, state) in grid.rows.iter_mut().zip(&self.states) {
            if state.is_start && row[0].iter().all(|name| !name.text.starts_with("->")) {
                row[0].iter_mut().for_each(|name| name.text.insert_str(0, "->"));
            }
        }
        for flaw in flaws {
            let entries = &mut grid.rows[flaw.state][flaw.label.map_or(0, |label| label + 1)];
            match entries.last_mut().filter(|entry| entry.finding.is_none()) {
                Some(entry) => entry.finding = Some(flaw.finding),
                None => entries.push(Entry::marked("", flaw.finding)),
            }
        }
        grid
    }

    pub fn pictures(&self, flaws: &[Flaw]) -> Vec<Picture> {
        if self.states.len() > MOST_DRAWN_STATES {
            return Vec::new();
        }
        let finding = |state: usize, label: Option<usize>| {
            let flaw = flaws.iter().find(|flaw| (flaw.state, flaw.label) == (state, label));
            flaw.map(|flaw| flaw.finding)
        };
        let nodes = self.states.iter().enumerate().map(|(at, state)| Node {
            name: Entry { text: state.name.clone(), finding: finding(at, None) },
            is_start: state.is_start,
            is_final: state.is_final,
            ..Node::default()
        });
        // Moves between the same two states share an arrow, unless one of them is at fault.
        let mut arrows = BTreeMap::<_, Vec<&str>>::new();
        for step in &self.moves {
            let arrow = (step.from, step.to, finding(step.from, Some(step.label)));
            arrows.entry(arrow).or_default().push(&self.labels[step.label]);
        }
        let edges = arrows.into_iter().map(|((from, to, finding), labels)| Edge {
            from,
            to,
            label: Entry { text: labels.join(", "), finding },
        });
        vec![Picture::Graph(Graph { nodes: nodes.collect(), edges: edges.collect() })]
    }
}
