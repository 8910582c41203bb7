//! The wrong cells of a student's earlier table, which their trace may follow.

use std::collections::BTreeMap;

use reference_engine::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use reference_engine::lr::Method;
use reference_engine::precedence::Relation;

use super::parser::{Driver, Parser};
use crate::kinds::lr::AutomatonBelief;
use crate::marking::lr_belief::{self, Move, Numbering};
use crate::marking::table::TableBelief;
use crate::marking::{Belief, Cause, Earlier};

type Cells<Row, Column, Entry> = BTreeMap<(Row, Column), (Vec<Entry>, Cause)>;

#[derive(Default)]
pub struct Beliefs {
    pub predictions: Cells<NonterminalId, TerminalId, ProductionId>,
    pub relations: Cells<Symbol, Symbol, Relation>,
    /// States are numbered as in [`super::step::Configuration`].
    pub moves: Cells<usize, Symbol, Move>,
    /// The state that each name of an LR table stands for.
    pub states: BTreeMap<String, usize>,
}

impl Beliefs {
    /// One for each earlier table that this parser could have been run from.
    pub fn all(parser: &Parser, earlier: &Earlier) -> Vec<Self> {
        match &parser.driver {
            Driver::Predictive(_) => {
                cells(earlier).map(|predictions| Self { predictions, ..Self::default() }).collect()
            }
            Driver::Operator(_) => {
                cells(earlier).map(|relations| Self { relations, ..Self::default() }).collect()
            }
            Driver::Lr(table) => {
                let method = table.automaton().method();
                let in_key = parser.state_count();
                let fits = |own: &Numbering| (own.method == Method::Lr1) == (method == Method::Lr1);
                let tables = earlier.all::<lr_belief::TableBelief>();
                let tables = tables.filter(|belief| fits(&belief.value.numbering));
                let automata = earlier.all::<AutomatonBelief>().map(|it| &it.value.numbering);
                // Only copies of a state make a numbering better than the trace's own.
                let with_copies = automata.filter(|own| fits(own) && own.names.len() > in_key);
                (tables.map(|belief| Self::of_lr(&belief, method, in_key)))
                    .chain(with_copies.map(|numbering| Self::named(numbering, in_key)))
                    .collect()
            }
            Driver::Backtracking | Driver::ShiftReduce => Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.predictions.is_empty() && self.relations.is_empty() && self.moves.is_empty()
    }

    fn of_lr(belief: &Belief<lr_belief::TableBelief>, method: Method, in_key: usize) -> Self {
        let (table, numbering) = (belief.value, &belief.value.numbering);
        let state = |own| state(numbering, own, in_key);
        let renamed = |entry: &Move| match *entry {
            Move::To(target) => Move::To(state(target)),
            other => other,
        };
        let is_carried = belief.is_trusted && numbering.method == method;
        let moves = table.mistakes.iter().filter(|_| is_carried).map(|(cell, &mistake)| {
            let entries = table.cells.get(cell).into_iter().flatten().map(renamed).collect();
            ((state(cell.0), cell.1), (entries, belief.cause(mistake)))
        });
        Self { moves: moves.collect(), ..Self::named(numbering, in_key) }
    }

    fn named(numbering: &Numbering, in_key: usize) -> Self {
        let names = numbering.names.iter().enumerate();
        let states = names.map(|(own, name)| (name.clone(), state(numbering, own, in_key)));
        Self { states: states.collect(), ..Self::default() }
    }
}

/// The key's number for one of the student's states, or one past the key's if it has none.
fn state(numbering: &Numbering, own: usize, in_key: usize) -> usize {
    numbering.to_key.get(own).copied().flatten().unwrap_or(in_key + own)
}

fn cells<Row, Column, Entry>(earlier: &Earlier) -> impl Iterator<Item = Cells<Row, Column, Entry>>
where
    Row: Ord + Copy + 'static,
    Column: Ord + Copy + 'static,
    Entry: Clone + 'static,
{
    let tables = earlier.all::<TableBelief<Row, Column, Entry>>();
    tables.filter(|belief| belief.is_trusted && !belief.value.changed.is_empty()).map(|belief| {
        let changed = belief.value.changed.iter();
        changed.map(|(&cell, wrong)| (cell, (wrong.0.clone(), belief.cause(wrong.1)))).collect()
    })
}
