//! A student's automaton.

use reference_engine::grammar::Symbol;

use super::{LrStates, columns, reader};
use crate::document::{Block, Cell, Location};
use crate::kinds::lr::items::{Content, Line, Listing};
use crate::kinds::lr::names::Names;
use crate::kinds::lr::statements::is_state;
use crate::marking::{Answered, Marked};
use crate::notation::Notes;

#[derive(Default)]
pub struct Answer {
    pub names: Names,
    pub states: Vec<State>,
    /// Whether a table beside the items has entries that are no transitions.
    pub has_actions: bool,
    /// The first item that stands under no state.
    pub homeless: Option<Location>,
}

#[derive(Default)]
pub struct State {
    pub listing: Listing,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    /// `None` for ε, and for a target beside a complete item.
    pub symbol: Option<Symbol>,
    pub is_on_epsilon: bool,
    pub target: usize,
    pub location: Location,
}

impl Answer {
    /// Fails with the result of an answer that is blank or cannot be read.
    pub fn read(
        problem: &LrStates,
        blocks: &[&Block],
        notes: &mut Notes,
    ) -> Result<Self, Box<Marked>> {
        let mut answer = reader::gather(problem, blocks, notes);
        answer.names.refusal(&problem.solution).map_or(Ok(()), Err)?;
        if answer
            .states
            .iter()
            .any(|state| !state.listing.items.is_empty() || !state.edges.is_empty())
        {
            if let Some(location) = &answer.homeless {
                notes.doubt(format!("The items from {location} on stand under no state's name."));
            }
            answer.drop_optional(problem);
            return Ok(answer);
        }
        let lines = answer.states.iter().flat_map(|state| &state.listing.lines);
        let mistakes: Vec<_> = lines.filter_map(Line::flaw).take(20).collect();
        let is_content = |cell: &&Cell| {
            !cell.text.is_empty() && !is_state(&cell.text) && !columns::is_heading(&cell.text)
        };
        let mut cells = blocks.iter().flat_map(|block| block.rows.iter().flatten());
        Err(Box::new(
            match answer.homeless.as_ref().or(cells.find(is_content).map(|it| &it.location)) {
                _ if !mistakes.is_empty() => {
                    Marked { answered: Answered::Unreadable, mistakes, ..Marked::default() }
                }
                Some(location) => Marked::unreadable(
                    location,
                    "No item set was found here. Name each state, as in `I0:`, and under it write its \
                 items, each a production with a dot in it.",
                ),
                None => Marked::blank(),
            },
        ))
    }

    /// What was not asked for, and the step over the end marker.
    fn drop_optional(&mut self, problem: &LrStates) {
        let grammar = problem.solution.grammar();
        let is_finished = |state: &State| {
            let is_goal = |line: &Line| line.content == Content::AfterEnd;
            state.listing.lines.iter().all(is_goal) && state.edges.is_empty()
        };
        let finished: Vec<_> = self.states.iter().map(is_finished).collect();
        for state in &mut self.states {
            let is_end = |edge: &Edge| {
                edge.symbol == Some(grammar.end_marker().into()) && finished[edge.target]
            };
            state.edges.retain(|edge| problem.has_transitions && !is_end(edge));
            state
                .listing
                .items
                .retain(|item, _| !problem.is_kernel_only || item.is_kernel(grammar));
        }
    }
}
