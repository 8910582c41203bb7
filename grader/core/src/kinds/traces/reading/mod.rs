//! Reads each cell of a trace once, before its conventions are known.

mod actions;
mod columns;
mod dialect;
mod inputs;
mod running;
mod shifts;
mod stacks;
mod tidying;

use super::miscopy::Miscopy;
use super::parser::Parser;
use super::step::{Act, Operation};
use crate::document::{Block, Cell};
use crate::layout::records::{Records, Schema};
use crate::lexicon::signs;
use crate::lexicon::steps::is_prose;
use crate::marking::{Fit, Reading, Unread};
use crate::notation::{Notes, split_arrow};
use actions::ActionReader;
use columns::{Columns, is_action, is_heading};
pub use inputs::Input;
use inputs::{position, read_inputs};
pub use stacks::Entry;
use stacks::{Names, Stack, read_column};

const ADVICE: &str = "No steps of a parser could be read here. Write a row for each step, with \
    the stack, the remaining input and the action in three columns.";

/// A student's trace as it is written.
pub struct Transcript {
    pub records: Records,
    pub columns: Columns,
    /// The rows that are steps. There is at least one.
    pub lines: Vec<Line>,
    /// The names of states, in the order of their indices.
    pub names: Vec<String>,
    /// Set if the lines were read as a trace of another input than the question's.
    pub miscopy: Option<Miscopy>,
}

/// One of the records.
pub struct Line {
    pub index: usize,
    /// One for each of [`Columns::stacks`].
    pub stacks: Vec<Stack>,
    pub input: Result<Input, String>,
    pub act: Act,
    pub is_action_only: bool,
}

impl Line {
    pub fn has_configuration(&self) -> bool {
        self.input.is_ok() && self.stacks.iter().all(Result::is_ok)
    }

    fn is_read(&self) -> bool {
        self.has_configuration() && self.act.operation != Operation::Unreadable
    }

    /// A step that cannot be read still fills several of the columns, and is no sentence.
    fn is_step(&self, row: &[Cell], roles: &[usize]) -> bool {
        let texts = roles.iter().map(|&at| row[at].text.as_str()).filter(|text| !text.is_empty());
        match texts.clone().count() {
            0 => false,
            1 => self.is_read() || roles.len() == 1,
            _ => self.input.is_ok() || self.stacks.iter().any(Result::is_ok) || !is_prose(texts),
        }
    }
}

/// Whether most rows hold a stack and a suffix of the input, and some an action of this parser.
pub fn fit(parser: &Parser, block: &Block) -> Fit {
    // The grammar, copied out with its arrows lined up, has columns too.
    let is_rule =
        |cell: &Cell| split_arrow(&cell.text).is_some_and(|(left, _)| parser.notation.owns(left));
    if block.filled().all(is_rule) {
        return Fit::No;
    }
    let Ok(Reading { answer, .. }) = read(parser, &[block]) else { return Fit::No };
    let steps = answer.lines.iter().filter(|line| line.is_read()).count();
    let has_columns = answer.columns.input.is_some() && answer.columns.action.is_some();
    // Sentences may stand around the steps, but one row among them may read as a step by chance.
    let rows = if steps > 2 { answer.lines.len() } else { answer.records.rows.len() };
    // An empty table with symbols down its side reads as stacks and nothing else.
    let is_filled = |line: &&Line| {
        answer.records.rows[line.index].iter().filter(|it| !it.text.is_empty()).count() > 1
    };
    let has_actions = answer.lines.iter().any(|line| line.act.operation != Operation::Blank)
        && 2 * answer.lines.iter().filter(is_filled).count() > answer.lines.len();
    if has_columns && has_actions && 2 * steps > rows { Fit::Content } else { Fit::No }
}

pub fn read(parser: &Parser, blocks: &[&Block]) -> Result<Reading<Transcript>, Unread> {
    let schema = Schema {
        is_heading: &|text| is_heading(parser, text),
        is_record: &|row| looks_like_step(parser, row),
    };
    let records = Records::find(blocks, schema);
    let mut records = records.map_err(|cause| Unread::refused(&blocks[0].location, cause))?;
    let mut notes = Notes::default();
    tidying::drop_indices(parser, &mut records, &mut notes);
    running::split_at_bars(parser, &mut records);
    if records.rows.is_empty() || !running::into_columns(parser, &mut records) {
        return Err(Unread::Nothing { frame: records.frame, advice: ADVICE.into() });
    }
    let columns = Columns::find(parser, &records);
    tidying::join_wrapped(parser, &mut records, &columns);
    let (mut names, roles) = (Names::default(), columns.with_roles());
    let mut lines = read_lines(parser, &records, &columns, &mut names, &mut notes);
    lines.retain(|line| !line.stacks.is_empty() && line.is_step(&records.rows[line.index], &roles));

    let is_only_numbered = |&row: &usize| {
        records.rows[row][1..].iter().all(|cell| cell.text.is_empty())
            && signs::number(records.rows[row][0].text.trim_end_matches('.')).is_some()
    };
    let numbered = (0..records.rows.len()).filter(is_only_numbered);
    let used = records.used(lines.iter().map(|line| line.index).chain(numbered), &roles);
    if lines.is_empty() {
        return Err(Unread::Nothing { frame: used, advice: ADVICE.into() });
    }
    Ok(Reading::new(
        Transcript { records, columns, lines, names: names.all, miscopy: None },
        used,
        notes,
    ))
}

fn looks_like_step(parser: &Parser, row: &[Cell]) -> bool {
    let is_input = |cell: &Cell| position(parser, &cell.text).is_some_and(|at| at < parser.end());
    let mut filled = row.iter().filter(|cell| !cell.text.is_empty());
    match (filled.next(), filled.next()) {
        (Some(only), None) => running::split(parser, &only.text, 0).is_some(),
        _ => row.iter().any(|cell| is_input(cell) || is_action(parser, cell)),
    }
}

fn read_lines(
    parser: &Parser,
    records: &Records,
    columns: &Columns,
    names: &mut Names,
    notes: &mut Notes,
) -> Vec<Line> {
    let stacks = |&at: &usize| read_column(parser, records.cells(at), names, notes).into_iter();
    let mut stacks: Vec<_> = columns.stacks.iter().map(stacks).collect();
    let mut reader = ActionReader { parser, names, notes };
    let act = |row: &Vec<Cell>| match columns.action {
        Some(at) => reader.read_row(&row[at], columns.spare.iter().map(|&at| &row[at])),
        None => Act::bare(Operation::Unsaid),
    };
    let mut acts: Vec<_> = records.rows.iter().map(act).collect();
    let mut inputs = read_inputs(parser, records, columns.input, &columns.spare, reader.notes);
    if let Some(column) = columns.action {
        dialect::settle(&mut reader, records.cells(column), &mut acts, &inputs);
    }
    if parser.automaton().is_some() {
        shifts::tell_tokens_from_states(parser, &mut acts, &inputs, &names.all);
        if let Some(input) = columns.input {
            shifts::find_gotos(parser, records.cells(input), &mut acts, &mut inputs);
        }
    }
    let line = |(index, (act, input)): (usize, _)| {
        let is_empty = |&at: &usize| records.rows[index][at].text.is_empty();
        let is_action_only = columns.stacks.iter().chain(&columns.input).all(is_empty);
        let stacks = stacks.iter_mut().filter_map(Iterator::next).collect();
        Line { index, stacks, input, act, is_action_only }
    };
    acts.into_iter().zip(inputs).enumerate().map(line).collect()
}
