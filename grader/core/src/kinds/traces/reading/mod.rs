//! Finds the columns of a trace and reads each cell once.

mod actions;
mod inputs;
mod running;
mod shifts;
mod stacks;

use std::borrow::Cow;

use super::parser::Parser;
use super::step::{Act, Operation};
use crate::document::{Block, Cell};
use crate::lexicon::signs;
use crate::marking::steps::{Listing, is_titled};
use crate::notation::{Notes, excerpt, read_relations, split_arrow};
use actions::ActionReader;
pub use inputs::Input;
use inputs::{position, read_inputs};
pub use stacks::{Entry, Stack};
use stacks::{Names, read_column};

#[rustfmt::skip]
const STACK_TITLES: [&str; 20] = [
    "stack", "state", "symbol", "form", "csf", "pila", "pilha", "pile", "keller", "stapel", "стек",
    "магазин", "栈", "棧", "状态", "estado", "état", "zustand", "símbolo", "句型",
];
#[rustfmt::skip]
const INPUT_TITLES: [&str; 17] = [
    "input", "remaining", "rest", "buffer", "string", "unread", "ssm", "entrada", "cadena",
    "cadeia", "entrée", "entree", "eingabe", "вход", "строка", "输入", "剩余",
];
#[rustfmt::skip]
const ACTION_TITLES: [&str; 18] = [
    "action", "move", "output", "production", "prediction", "rule", "operation", "acción",
    "accion", "salida", "ação", "acao", "aktion", "действие", "动作", "操作", "产生式", "说明",
];

pub const NO_STEPS: &str = "No steps of a parser could be read here. Write a row for each step, \
    with the stack, the remaining input and the action in three columns.";
/// More lines than this that are no steps may be steps in a form that is not known.
const MOST_REMARKS: usize = 3;

/// One row of the listing.
pub struct Line {
    pub index: usize,
    /// One for each of [`Reading::stacks`].
    pub stacks: Vec<Stack>,
    pub input: Result<Input, String>,
    pub act: Act,
    /// Whether all but the action is empty.
    pub is_placeless: bool,
}

impl Line {
    pub fn is_read(&self) -> bool {
        self.act.operation != Operation::Unreadable
            && self.input.is_ok()
            && self.stacks.iter().all(Result::is_ok)
    }
}

pub struct Reading {
    pub listing: Listing,
    /// One column, or one of states and one of symbols.
    pub stacks: Vec<usize>,
    pub input: Option<usize>,
    pub action: Option<usize>,
    pub lines: Vec<Line>,
    pub names: Vec<String>,
    pub notes: Notes,
}

/// The error is a cause for the student. An answer with no column of stacks has no lines.
pub fn read(parser: &Parser, blocks: &[&Block]) -> Result<Reading, String> {
    let is_title = |text: &str| {
        let titles = [&STACK_TITLES[..], &INPUT_TITLES, &ACTION_TITLES];
        text.chars().filter(|next| next.is_alphabetic()).take(3).map(char::len_utf8).sum::<usize>()
            > 2
            && titles.iter().any(|titles| is_titled(text, titles))
            && split_arrow(text).is_none()
            && !text.contains(|next: char| next.is_ascii_digit())
            && !parser.notation.owns(text)
    };
    let is_step = |row: &[Cell]| {
        let is_input =
            |cell: &Cell| position(parser, &cell.text).is_some_and(|at| at < parser.end());
        let mut filled = row.iter().filter(|cell| !cell.text.is_empty());
        match (filled.next(), filled.next()) {
            (Some(only), None) => running::split(parser, &only.text, 0).is_some(),
            _ => row.iter().any(|cell| is_input(cell) || is_action(parser, cell)),
        }
    };
    let mut listing = Listing::new(blocks, is_title, is_step)?;
    running::split_at_bars(parser, &mut listing);
    if !running::into_columns(parser, &mut listing) {
        return Err(NO_STEPS.to_owned());
    }
    let (mut names, mut notes) = (Names::default(), Notes::default());

    let action = column(&listing, &ACTION_TITLES, &[], |cell| is_action(parser, cell));
    let mut taken = Vec::from_iter(action);
    let input = input_column(parser, &listing, &taken);
    taken.extend(input);
    let (stacks, columns): (Vec<_>, Vec<_>) =
        stack_columns(parser, &listing, &taken, &mut names, &mut notes).into_iter().unzip();
    taken.extend(&stacks);
    let spare: Vec<_> = (0..listing.header.len())
        .filter(|at| !taken.contains(at) && !listing.is_counter(*at))
        .collect();
    let mut reader = ActionReader { parser, names: &mut names, notes: &mut notes };
    let action = action.or_else(|| {
        let mut reads = |cell: &Cell| reader.read(&parser.notation.clean(&cell.text)).is_some();
        spare
            .iter()
            .copied()
            .rfind(|&at| 2 * listing.cells(at).filter(|it| reads(it)).count() > listing.rows.len())
    });
    let mut acts: Vec<_> =
        listing.rows.iter().map(|row| read_act(&mut reader, row, action, &spare)).collect();
    let mut inputs = read_inputs(parser, &listing, input, &spare, &mut notes);
    if parser.automaton().is_some() {
        shifts::tell_tokens_from_states(parser, &mut acts, &inputs, &names.all);
        if let Some(input) = input {
            shifts::find_gotos(parser, listing.cells(input), &mut acts, &mut inputs);
        }
    }

    let mut columns: Vec<_> = columns.into_iter().map(Vec::into_iter).collect();
    let (mut lines, mut remarks) = (Vec::new(), 0);
    for (index, (act, read)) in
        acts.into_iter().zip(inputs).enumerate().filter(|_| !stacks.is_empty())
    {
        let row = &listing.rows[index];
        let is_filled = |at: &usize| !row[*at].text.is_empty();
        let line = Line {
            index,
            stacks: columns.iter_mut().filter_map(Iterator::next).collect(),
            input: read,
            act,
            is_placeless: !stacks.iter().chain(&input).any(is_filled),
        };
        match stacks
            .iter()
            .chain(&input)
            .chain(&action)
            .filter(|at| is_filled(at))
            .collect::<Vec<_>>()[..]
        {
            [] => {}
            [&only] if !line.is_read() && taken.len() > 1 => {
                notes.note(format!("Took `{}` for a remark.", excerpt(&row[only].text)));
                remarks += 1;
                if remarks > MOST_REMARKS {
                    notes.doubt("Several lines could not be read as steps, and were passed over.");
                }
            }
            _ => lines.push(line),
        }
    }
    Ok(Reading { listing, stacks, input, action, lines, names: names.all, notes })
}

/// As [`Listing::column`], but content wins over a title that it contradicts.
fn column(
    listing: &Listing,
    titles: &[&str],
    taken: &[usize],
    fits: impl Fn(&Cell) -> bool + Copy,
) -> Option<usize> {
    let titled = listing.column(titles, taken, fits)?;
    match listing.cells(titled).any(fits) {
        true => Some(titled),
        false => listing.column(&[], taken, fits).or(Some(titled)),
    }
}

fn is_action(parser: &Parser, cell: &Cell) -> bool {
    let (names, notes) = (&mut Names::default(), &mut Notes::default());
    ActionReader { parser, names, notes }.read_telling(&parser.notation.clean(&cell.text)).is_some()
}

fn input_column(parser: &Parser, listing: &Listing, taken: &[usize]) -> Option<usize> {
    let is_suffix = |cell: &Cell| !cell.text.is_empty() && position(parser, &cell.text).is_some();
    let is_telling = |cell: &Cell| position(parser, &cell.text).is_some_and(|at| at < parser.end());
    column(listing, &INPUT_TITLES, taken, is_suffix)
        .or_else(|| listing.column(&[], taken, is_telling))
}

/// The column that reads best as stacks. For LR, also one with the part that the first lacks.
fn stack_columns(
    parser: &Parser,
    listing: &Listing,
    taken: &[usize],
    names: &mut Names,
    notes: &mut Notes,
) -> Vec<(usize, Vec<Stack>)> {
    let is_titled = |at: usize| is_titled(&listing.header[at], &STACK_TITLES);
    let open = (0..listing.header.len()).filter(|at| !taken.contains(at));
    let open = open.filter(|&at| is_titled(at) || !listing.is_counter(at));
    let read = |column: usize, names: &mut Names, notes: &mut Notes| {
        let cleaned: Vec<_> =
            listing.cells(column).map(|it| parser.notation.clean(&it.text)).collect();
        read_column(parser, &cleaned.iter().map(Cow::as_ref).collect::<Vec<_>>(), names, notes)
    };
    let mut open: Vec<_> = open.collect();
    if open.len() > 1 {
        let weigh = |&column: &usize| {
            let stacks = read(column, &mut Names::default(), &mut Notes::default());
            let filled = || stacks.iter().flatten().filter(|stack| !stack.is_empty());
            let count = |has: fn(&Entry) -> bool| filled().filter(|it| it.iter().any(has)).count();
            let states = count(|entry| entry.state.is_some());
            let nonterminals =
                count(|entry| entry.symbol.is_some_and(|it| it.terminal().is_none()));
            let deep = filled().filter(|stack| stack.len() > 1).count();
            let title = if is_titled(column) { stacks.iter().flatten().count() } else { 0 };
            let weight = filled().count() + states.max(nonterminals) + deep + 2 * title;
            (weight, column, (states > 0, nonterminals > 0), deep > 0)
        };
        let mut weighed: Vec<_> = open.iter().map(weigh).collect();
        weighed.sort_by_key(|column| std::cmp::Reverse(column.0));
        let (states, symbols) = weighed[0].2;
        let other =
            weighed.iter().find(|it| states != symbols && it.2 == (symbols, states) && it.3);
        open = weighed.first().into_iter().chain(other).map(|column| column.1).collect();
    }
    open.into_iter().map(|column| (column, read(column, names, notes))).collect()
}

/// A production, a goto or a relation may stand in a column beside the action's.
fn read_act(
    reader: &mut ActionReader,
    row: &[Cell],
    column: Option<usize>,
    spare: &[usize],
) -> Act {
    let Some(column) = column else { return Act::bare(Operation::Unsaid) };
    let parser = reader.parser;
    let act = reader.read(&parser.notation.clean(&row[column].text));
    let mut act = act.unwrap_or(Act::bare(Operation::Unreadable));
    for cell in spare.iter().map(|&at| &row[at]).filter(|cell| !cell.text.is_empty()) {
        let is_bare = act.rule.is_none() && act.number.is_none();
        let is_blank = act.operation == Operation::Blank;
        let lacks_rule = is_bare && matches!(act.operation, Operation::Predict | Operation::Reduce);
        if !is_blank && !lacks_rule {
            break;
        }
        let text = parser.notation.clean(&cell.text);
        let is_terse = match parser.automaton() {
            Some(_) => signs::number(&text).is_some(),
            None => parser.is_operator() && read_relations(&text).is_some(),
        };
        let beside = if is_terse { reader.read(&text) } else { reader.read_telling(&text) };
        match beside {
            Some(beside) if is_blank => act = beside,
            Some(beside) if beside.operation == act.operation => act.rule = beside.rule,
            _ => {}
        }
    }
    act
}
