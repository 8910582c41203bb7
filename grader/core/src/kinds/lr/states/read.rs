//! Reads an automaton from blocks of lines, of item sets in columns, and of transitions.

use super::answer::{Answer, Edge, State};
use super::reader::Reader;
use super::{LrStates, columns};
use crate::document::Block;
use crate::kinds::lr::entries::Entries;
use crate::kinds::lr::items::Content;
use crate::kinds::lr::prose;
use crate::layout::matrix::grouped;
use crate::layout::records::{Identity, Records, Schema};
use crate::lexicon::states::{is_state, state_heading};
use crate::lexicon::{lr, signs};
use crate::marking::{Fit, Reading, Unread};
use crate::notation::looks_like_item;

pub fn fit(problem: &LrStates, block: &Block) -> Fit {
    let mut reader = Reader::new(problem);
    let holds = read_block(&mut reader, block);
    reader.finish();
    let has_state = reader.answer.states.iter().any(|state| !state.listing.items.is_empty());
    let has_edges = reader.answer.states.iter().any(|state| !state.edges.is_empty());
    // A table of transitions may go with the item sets, but an LR table reduces.
    if has_state || has_edges && holds == Holds::TransitionsAtMost { Fit::Content } else { Fit::No }
}

pub fn read(problem: &LrStates, blocks: &[&Block]) -> Result<Reading<Answer>, Unread> {
    let mut reader = Reader::new(problem);
    blocks.iter().for_each(|block| _ = read_block(&mut reader, block));
    reader.finish();
    let Reader { mut answer, used, notes, .. } = reader;
    answer.names.check_count(&problem.solution)?;
    answer.states.resize_with(answer.names.states.len(), State::default);
    settle_guesses(problem, &mut answer.states);
    if answer.states.iter().any(|it| !it.listing.items.is_empty() || !it.edges.is_empty()) {
        drop_optional(problem, &mut answer.states);
        return Ok(Reading::new(answer, used, notes));
    }
    let mut lines = answer.states.iter().flat_map(|state| &state.listing.lines);
    let advice = "No item set was found here. Name each state, as in `I0:`, and under it write its \
                  items, each a production with a dot in it.";
    Err(match lines.find(|line| line.flaw().is_some()) {
        Some(line) => Unread::refused(&line.location, line.wording().hint),
        None => Unread::Nothing { frame: used, advice: advice.into() },
    })
}

#[derive(PartialEq)]
enum Holds {
    Items,
    /// Entries of a table that are no transitions.
    Actions,
    TransitionsAtMost,
}

fn read_block(reader: &mut Reader, block: &Block) -> Holds {
    let notation = reader.notation;
    let is_item = |text: &str| looks_like_item(&notation.clean(text));
    let lacks_name = |line: &str| is_item(line) && state_heading(&notation.clean(line)).is_none();
    if let Some(title) = grouped::titled_state(block, &lacks_name) {
        reader.put_away_unnamed_set();
        reader.enter(title, &block.location);
        reader.close_edge_here(&block.location);
    } else if let Some(title) = block.titles.iter().skip(1).next_back()
        && *title != reader.last_title
    {
        // `Let I1 = GOTO(I0, S):` looks like a caption.
        title.clone_into(&mut reader.last_title);
        let line = format!("{}:", notation.clean(title));
        if prose::is_statement(notation, &line) {
            reader.line(&line, &block.location);
            reader.is_whole = true;
        }
    }
    let is_part = |text: &str| is_item(text) || is_state(text) && !notation.owns(text);
    let is_heading = &|text: &str| lr::is_heading(text) && !notation.owns(text);
    let schema = Schema { is_heading, is_record: &|row| row.iter().any(|it| is_part(&it.text)) };
    let (records, identity) = Records::in_block(block, schema);
    let is_table = records.header.len() > 1 || identity != Identity::None;
    let has_items = block.filled().any(|cell| is_item(&cell.text));
    if is_table && has_items {
        columns::read(reader, records, identity);
        return Holds::Items;
    } else if is_table {
        let table = Entries::read(notation, &[block], &mut reader.notes);
        if !table.rows.is_empty() {
            return read_transitions(reader, table);
        }
    }
    reader.cells(block.filled());
    if has_items { Holds::Items } else { Holds::TransitionsAtMost }
}

/// A table with a row for each state and a column for each symbol, or a row for each transition.
fn read_transitions(reader: &mut Reader, table: Entries) -> Holds {
    let (mut holds, mut is_whole) = (Holds::TransitionsAtMost, true);
    for (row, heading, cell) in table.filled().filter(|(.., cell)| !signs::is_nothing(&cell.text)) {
        match reader.target(&cell.text).filter(|_| heading.is_known() && !reader.is_full()) {
            Some(Some(target)) => {
                reader.enter(&row.state, row.location);
                reader.edge(heading, &target, &cell.location);
            }
            other => (holds, is_whole) = (Holds::Actions, is_whole && other.is_some()),
        }
    }
    reader.last_edge = None;
    if is_whole {
        reader.used.absorb(table.used);
    }
    holds
}

/// A sentence tells of a transition if there is no other on its symbol, and an item moves along it.
fn settle_guesses(problem: &LrStates, states: &mut [State]) {
    let closure = problem.closure();
    for from in 0..states.len() {
        let guesses = std::mem::take(&mut states[from].guesses);
        let items =
            if guesses.is_empty() { continue } else { closure.close(&states[from].listing.items) };
        for edge in guesses {
            let moved = edge.symbol.map(|on| closure.moved(&items, on)).unwrap_or_default();
            if moved.keys().any(|item| states[edge.target].listing.items.contains_key(item))
                && states[from].edges.iter().all(|other| other.symbol != edge.symbol)
            {
                states[from].edges.push(edge);
            }
        }
    }
}

/// What was not asked for, the step over the end marker, and that over a second start production.
fn drop_optional(problem: &LrStates, states: &mut [State]) {
    let grammar = problem.solution.grammar();
    let is_finished = |state: &State| {
        state.edges.iter().all(|edge| edge.symbol == Some(grammar.end_marker().into()))
            && state.listing.lines.iter().all(|it| it.content == Content::Optional)
    };
    let finished: Vec<_> = states.iter().map(is_finished).collect();
    let last_steps = [grammar.end_marker().into(), grammar.left(grammar.goal()).into()];
    let is_end = |edge: &Edge| {
        edge.symbol.is_some_and(|on| last_steps.contains(&on)) && finished[edge.target]
    };
    for State { listing, edges, .. } in states {
        edges.retain(|edge| problem.has_transitions && !is_end(edge));
        listing.items.retain(|item, _| !problem.is_kernel_only || item.is_kernel(grammar));
    }
}
