//! Finds which columns of a trace hold its stack, its input and its actions.

use std::cmp::Reverse;

use super::actions::{ActionReader, telling};
use super::inputs::position;
use super::stacks::{Entry, Names, read_column};
use crate::document::Cell;
use crate::kinds::traces::parser::Parser;
use crate::kinds::traces::step::Part;
use crate::layout::records::{Records, Role};
use crate::lexicon::columns::{ACTION, INPUT, STACK};
use crate::notation::{Notes, split_arrow};

/// A heading counts as much as two signs of a stack in each cell that reads as one.
const HEADING_WEIGHT: usize = 2;

pub struct Columns {
    /// One column, or one of states and one of symbols.
    pub stacks: Vec<usize>,
    pub input: Option<usize>,
    pub action: Option<usize>,
    /// The others, but for the numbers of the steps.
    pub spare: Vec<usize>,
}

/// How much a column looks like one of stacks.
struct StackEvidence {
    column: usize,
    weight: usize,
    has_states: bool,
    has_nonterminals: bool,
    /// Whether any cell has several entries, as no goto or next token does.
    is_deep: bool,
}

impl Columns {
    pub fn find(parser: &Parser, records: &Records) -> Self {
        let holds = &|cell: &Cell| is_action(parser, cell);
        let action = records.column(Role { words: &ACTION, holds }, &[]);
        let mut taken = Vec::from_iter(action);
        let holds = &|cell: &Cell| !cell.text.is_empty() && position(parser, &cell.text).is_some();
        let input = records.column(Role { words: &INPUT, holds }, &taken);
        taken.extend(input);
        let stacks = stack_columns(parser, records, &taken);
        taken.extend(&stacks);
        let spare: Vec<_> = records.open(&taken).filter(|&at| !records.is_counter(at)).collect();
        let action = action.or_else(|| terse_actions(parser, records, &spare));
        Self { stacks, input, action, spare }
    }

    pub fn absent(&self) -> impl Iterator<Item = Part> {
        let parts = [(self.input, Part::Input), (self.action, Part::Action)];
        parts.into_iter().filter_map(|(column, part)| column.is_none().then_some(part))
    }

    pub fn with_roles(&self) -> Vec<usize> {
        self.stacks.iter().chain(&self.input).chain(&self.action).copied().collect()
    }
}

pub fn is_heading(parser: &Parser, text: &str) -> bool {
    let letters = text.chars().filter(|next| next.is_alphabetic());
    letters.take(3).map(char::len_utf8).sum::<usize>() > 2
        && !text.contains(|next: char| next.is_ascii_digit())
        && [&STACK, &INPUT, &ACTION].iter().any(|words| words.heads(text))
        && split_arrow(text).is_none()
        && !parser.notation.owns(text)
}

pub fn is_action(parser: &Parser, cell: &Cell) -> bool {
    telling(parser, &parser.notation.clean(&cell.text)).is_some()
}

/// The last of these columns that mostly holds actions without a verb, such as bare numbers.
fn terse_actions(parser: &Parser, records: &Records, columns: &[usize]) -> Option<usize> {
    let (names, notes) = (&mut Names::default(), &mut Notes::default());
    let mut reader = ActionReader { parser, names, notes };
    columns.iter().copied().rfind(|&column| {
        let texts = records.cells(column).map(|cell| parser.notation.clean(&cell.text));
        2 * texts.filter_map(|text| reader.read(&text)).count() > records.rows.len()
    })
}

/// The column that reads best as stacks. For LR, also one with the part that the first lacks.
fn stack_columns(parser: &Parser, records: &Records, taken: &[usize]) -> Vec<usize> {
    let may_be = |&at: &usize| records.is_headed(at, &STACK) || !records.is_counter(at);
    let open: Vec<_> = records.open(taken).filter(may_be).collect();
    if open.len() < 2 {
        return open;
    }
    let mut all: Vec<_> = open.iter().map(|&at| StackEvidence::of(parser, records, at)).collect();
    all.sort_by_key(|evidence| Reverse(evidence.weight));
    let complement = all.iter().find(|other| all[0].is_completed_by(other));
    all.first().into_iter().chain(complement).map(|evidence| evidence.column).collect()
}

impl StackEvidence {
    /// Each cell counts once for each sign of a stack: that it reads as one, that it holds what
    /// no input does, and that it is deep.
    fn of(parser: &Parser, records: &Records, column: usize) -> Self {
        let (names, notes) = (&mut Names::default(), &mut Notes::default());
        let stacks = read_column(parser, records.cells(column), names, notes);
        let read = || stacks.iter().flatten();
        let holding = |is_it: fn(&Entry) -> bool| read().filter(|it| it.iter().any(is_it)).count();
        let filled = holding(|_| true);
        let states = holding(|entry| entry.state.is_some());
        let nonterminals = holding(|entry| entry.symbol.is_some_and(|it| it.terminal().is_none()));
        let deep = read().filter(|stack| stack.len() > 1).count();
        let headed = if records.is_headed(column, &STACK) { read().count() } else { 0 };
        let weight = filled + states.max(nonterminals) + deep + HEADING_WEIGHT * headed;
        let (has_states, has_nonterminals) = (states > 0, nonterminals > 0);
        Self { column, weight, has_states, has_nonterminals, is_deep: deep > 0 }
    }

    /// Whether one of the two has only states, and the other only symbols.
    fn is_completed_by(&self, other: &Self) -> bool {
        let is_half = |it: &Self| it.has_states != it.has_nonterminals;
        is_half(self) && is_half(other) && self.has_states != other.has_states && other.is_deep
    }
}
