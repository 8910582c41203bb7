//! From the differences of an automaton to its mistakes, its grid and its picture.

use std::collections::BTreeMap;

use super::LrStates;
use super::answer::Answer;
use super::carry::Working;
use super::explain::Report;
use super::judge::{self, Judged, Key};
use crate::form::{self, Entry, Graph, Grid, Node, Picture};
use crate::kinds::lr::names::Naming;
use crate::marking::matching::{Difference, MATCH_IN_DOUBT};
use crate::marking::{Earlier, Marked, Mistake, carry_within};
use crate::notation::Notes;
use crate::results::Verdict;

/// The mistake of each line that is no item, by its state and its index there.
type Flaws = BTreeMap<(usize, usize), usize>;

/// The mistakes are the differences in their order, then the copies, then lines that are no items.
pub fn marked(
    problem: &LrStates,
    key: &Key,
    answer: &Answer,
    judged: &Judged,
    earlier: &Earlier,
    mut notes: Notes,
) -> Marked {
    let (solution, comparison) = (&problem.solution, &judged.comparison);
    let naming = Naming { solution, names: &answer.names, student: &judged.outline, comparison };
    let report = Report { problem, key, answer, judged, naming };
    let mut mistakes: Vec<_> = comparison.differences.iter().map(|it| report.mistake(it)).collect();
    mistakes.extend(comparison.copies.iter().map(|&own| naming.copy(own)));
    let working = (!mistakes.is_empty()).then(|| Working::new(problem, key, answer, judged));
    let flaws = report.add_flaws(&mut mistakes);
    let facts = key.outline.size();
    if let Some(working) = working.as_ref().filter(|_| earlier.reaches_floor(mistakes.len(), facts))
    {
        let mut premises = working.premises();
        premises.resize(mistakes.len(), Vec::new());
        flaws.values().for_each(|&at| premises[at].clear());
        carry_within(&mut mistakes, &premises);
    }
    if judged.needs_review {
        notes.doubt(MATCH_IN_DOUBT);
    }
    let (grid, graph) = report.views(&flaws);
    Marked {
        facts,
        rows: solution.state_count(),
        mistakes,
        notes,
        grids: vec![grid],
        pictures: vec![Picture::Graph(graph)],
        numbering: naming.names_of_key(),
        belief: working.map(|working| Box::new(working.belief(naming.numbering())) as _),
        ..Marked::default()
    }
}

impl Report<'_> {
    /// An unreadable line may be a fact that is missing from its state, and then costs once.
    fn add_flaws(&self, mistakes: &mut Vec<Mistake>) -> Flaws {
        let mut flaws = Flaws::new();
        let differences = &self.judged.comparison.differences;
        for (own, state) in self.answer.states.iter().enumerate() {
            let mut open: Vec<_> = Vec::new();
            for (index, flaw) in
                state.listing.lines.iter().enumerate().filter_map(|it| Some((it.0, it.1.flaw()?)))
            {
                if flaws.range((own, 0)..).next().is_none() {
                    open = (0..differences.len())
                        .filter(|&at| {
                            differences[at].own == Some(own) && differences[at].given.is_none()
                        })
                        .collect();
                    // Items go first, and among them those with the dot furthest right.
                    open.sort_by_key(|&at| {
                        self.key
                            .item(differences[at].column)
                            .map(|item| (item.dot(), std::cmp::Reverse(at)))
                    });
                }
                let flaw = Mistake { row: Some(self.naming.label(own).to_owned()), ..flaw };
                match open.pop_if(|_| flaw.verdict == Verdict::Unreadable) {
                    Some(at) => {
                        mistakes[at] = flaw;
                        flaws.insert((own, index), at);
                    }
                    None => {
                        flaws.insert((own, index), mistakes.len());
                        mistakes.push(flaw);
                    }
                }
            }
        }
        flaws
    }

    /// A row for each state, and the same as a graph.
    fn views(&self, flaws: &Flaws) -> (Grid, Graph) {
        let (solution, comparison) = (&self.problem.solution, &self.judged.comparison);
        let (mut rows, mut graph, mut nodes) = (Vec::new(), Graph::default(), Vec::new());
        for (own, state) in self.answer.states.iter().enumerate() {
            let first = comparison
                .differences
                .partition_point(|it| it.own.is_some_and(|other| other < own));
            let found = comparison
                .differences
                .iter()
                .enumerate()
                .skip(first)
                .take_while(|it| it.1.own == Some(own));
            let finding = |is_it: &dyn Fn(&Difference) -> bool| {
                found.clone().find(|it| is_it(it.1)).map(|it| it.0)
            };
            let missing = |are_items: bool| {
                let missing = found.clone().filter(move |it| {
                    it.1.given.is_none() && self.key.item(it.1.column).is_some() == are_items
                });
                missing
                    .filter(|it| !flaws.values().any(|&at| at == it.0))
                    .map(|it| Entry::marked("", it.0))
            };
            let lines = state.listing.lines.iter().enumerate().map(|(index, line)| Entry {
                text: line.text.clone(),
                finding: match line.item() {
                    Some(item) => finding(&|it| self.key.item(it.column) == Some(item)),
                    None => flaws.get(&(own, index)).copied(),
                },
            });
            let lines: Vec<_> = lines.chain(missing(true)).collect();
            let mut goto = Vec::new();
            for edge in &state.edges {
                let fact = judge::edge(solution, edge.symbol, edge.target);
                let finding =
                    finding(&|it| it.column == fact.column && it.given == Some(fact.value));
                let on = solution.column_name(fact.column);
                goto.push(Entry {
                    text: format!("{on} = {}", self.naming.label(edge.target)),
                    finding,
                });
                graph.edges.push(form::Edge {
                    from: own,
                    to: edge.target,
                    label: Entry { text: on.to_owned(), finding },
                });
            }
            goto.extend(missing(false));
            let copy = comparison.copies.binary_search(&own).ok();
            let name = Entry {
                text: self.naming.label(own).to_owned(),
                finding: copy.map(|at| comparison.differences.len() + at),
            };
            if self.answer.names.states[own].is_defined || !lines.is_empty() {
                let goto = self.problem.has_transitions.then_some(goto);
                rows.push([vec![name.clone()], lines.clone()].into_iter().chain(goto).collect());
            }
            nodes.push(Node {
                name,
                lines,
                is_start: comparison.from_key[0] == Some(own),
                is_final: state.listing.items.keys().any(|item| item.accepts(solution.grammar())),
                key_node: comparison.to_key[own].filter(|_| copy.is_none()),
            });
        }
        let header = ["state", "items", "goto"]
            .into_iter()
            .take(2 + usize::from(self.problem.has_transitions));
        let grid = Grid {
            header: header.map(String::from).collect(),
            rows,
            numbered: false,
            separator: "\n".into(),
        };
        (grid, Graph { nodes, ..graph })
    }
}
