//! Reads a column of stacks, before it is known which end is the top.

use std::borrow::Cow;

use reference_engine::grammar::Symbol;
use reference_engine::lr::Method;

use crate::document::Cell;
use crate::kinds::traces::parser::Parser;
use crate::lexicon::signs::{self, START_MARKERS};
use crate::lexicon::steps::{PLACEHOLDERS, STACK_PUNCTUATION};
use crate::notation::{Notes, Piece, is_numbered_state, state_name};

/// What a stack of states without blanks is made of.
const RUN_BYTES: &[u8] = b"0123456789()";

/// An entry of a stack. Where the grammar has a terminal `0`, it may be both.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub symbol: Option<Symbol>,
    /// An index into the [`Names`].
    pub state: Option<usize>,
}

pub type Stack = Result<Vec<Entry>, String>;

/// A student's names for states. Nothing but their order of appearance is ever compared.
#[derive(Default)]
pub struct Names {
    pub all: Vec<String>,
    indices: std::collections::HashMap<String, usize>,
}

impl Names {
    pub fn index(&mut self, name: String) -> usize {
        *self.indices.entry(name).or_insert_with_key(|name| {
            self.all.push(name.clone());
            self.all.len() - 1
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }
}

pub fn read_column<'c>(
    parser: &Parser,
    cells: impl Iterator<Item = &'c Cell>,
    names: &mut Names,
    notes: &mut Notes,
) -> Vec<Stack> {
    let cells: Vec<_> = cells.map(|cell| parser.notation.clean(&cell.text)).collect();
    if parser.automaton().is_none() {
        return cells.iter().map(|cell| read_entries(parser, cell, notes)).collect();
    }
    let restored = restore_exponents(parser, &cells, notes);
    let cells = &restored.iter().map(AsRef::as_ref).collect::<Vec<&str>>()[..];
    let is_run = |cell: &&str| cell.bytes().all(|byte| RUN_BYTES.contains(&byte));
    let has_digits = (0..10).any(|digit: u8| parser.notation.owns(&digit.to_string()));
    let starts_with_digit = cells
        .first()
        .is_some_and(|cell| cell.trim_start_matches('(').starts_with(char::is_numeric));
    // One cell that is written otherwise must not spoil the rest.
    let runs: Vec<_> = cells.iter().copied().filter(is_run).collect();
    let are_runs = runs.len() == cells.len()
        || runs.len() + 1 == cells.len() && runs.len() > 3 && is_run(&cells[0]);
    if are_runs && starts_with_digit && (!has_digits || cells[0].len() == 1) {
        let digits: Vec<String> = cells.iter().map(|cell| cell.replace([' ', ','], "")).collect();
        let mut stacks =
            read_runs(parser, &digits.iter().map(String::as_str).collect::<Vec<_>>(), names);
        if let Some(other) = digits.iter().position(|cell| !is_run(&cell.as_str())) {
            stacks[other] = read_numbered(parser, cells[other], "", names, notes);
        }
        return stacks;
    }
    // The start state shows how all are spelled: `0`, `I0` or `A`.
    let first =
        cells.first().map_or("", |cell| cell.trim_matches(|it: char| !it.is_alphanumeric()));
    let letters = first.trim_end_matches(|last: char| last.is_ascii_digit());
    let is_lettered = !first.is_empty()
        && first.chars().all(char::is_alphabetic)
        && parser.notation.read_terminal(first, &mut Notes::default()).is_none()
        && (first == "E" || !signs::is_epsilon(first))
        && !signs::is_nothing(first);
    let prefix = if is_numbered_state(&state_name(first)) { letters } else { "" };
    let read = |cell: &&str| match is_lettered {
        true => Ok(read_lettered(parser, cell, names)),
        // Without a start state there are no states, so digits are tokens.
        false if first.is_empty() && has_digits => read_entries(parser, cell, notes)
            .or_else(|_| read_numbered(parser, cell, prefix, names, notes)),
        false => read_numbered(parser, cell, prefix, names, notes),
    };
    cells.iter().map(read).collect()
}

/// A spreadsheet takes the stack `0E1` for a number. The rows that go on from it show its state.
fn restore_exponents<'t>(
    parser: &Parser,
    cells: &'t [Cow<str>],
    notes: &mut Notes,
) -> Vec<Cow<'t, str>> {
    let lengths = cells.iter().filter_map(|cell| {
        let rest = cell.strip_prefix("0E")?.trim_start_matches(|next: char| next.is_ascii_digit());
        Some((&**cell, cell.len() - rest.len())).filter(|found| found.1 > 2)
    });
    let is_kept = lengths.clone().any(|(cell, length)| cell.len() == length);
    let known = lengths.map(|(cell, length)| &cell[..length]).next();
    let restore = |(row, cell): (usize, &'t str)| {
        let is_number = ["0E+00", "0.00E+00", "0,00E+00"].contains(&cell)
            || cell == "0" && row > 0 && known.is_some() && !is_kept;
        if !is_number || !parser.notation.owns("E") {
            return cell.into();
        }
        let stack = known.unwrap_or("0E1");
        notes.note(format!(
            "Read the stack {cell} as {stack}, which a spreadsheet takes for a number."
        ));
        stack.into()
    };
    cells.iter().map(AsRef::as_ref).enumerate().map(restore).collect()
}

fn read_entries(parser: &Parser, text: &str, notes: &mut Notes) -> Stack {
    let symbols = read_symbols(parser, text, notes)?.into_iter();
    Ok(symbols.map(|symbol| Entry { symbol: Some(symbol), state: None }).collect())
}

/// A stack without states. Operator precedence takes any unknown name for a nonterminal.
pub fn read_symbols(parser: &Parser, text: &str, notes: &mut Notes) -> Result<Vec<Symbol>, String> {
    let notation = &parser.notation;
    if notation.is_nothing(text) {
        return Ok(Vec::new());
    }
    let mut read = |name: &dyn Fn(&str) -> Option<usize>| {
        let pieces =
            notation.read_pieces(text, |rest| filler(parser, rest).or(name(rest)), notes)?;
        let symbol = |piece| match piece {
            Piece::Symbol(symbol) => Some(symbol),
            Piece::Other(_) => None,
        };
        Ok(pieces.into_iter().filter_map(symbol).collect())
    };
    if !parser.is_operator() {
        return read(&|_| None);
    }
    let letter = |rest: &str| {
        // A spreadsheet writes `I` for the token `i`.
        let is_name = |first: char| first.is_uppercase() && first != 'I';
        let marks = rest.strip_prefix(is_name)?;
        Some(rest.len() - marks.trim_start_matches(|it: char| it.is_numeric() || it == '\'').len())
    };
    let word = |rest: &str| {
        let length = rest.len() - rest.trim_start_matches(char::is_alphanumeric).len();
        let is_token = notation.read_terminal(&rest[..length], &mut Notes::default()).is_some();
        let sign = rest.chars().next().filter(|first| PLACEHOLDERS.contains(*first));
        (rest.starts_with(char::is_alphabetic) && !is_token)
            .then_some(length)
            .or(sign.map(char::len_utf8))
    };
    read(&|_| None).or_else(|_: String| read(&letter)).or_else(|_| read(&word))
}

/// The length of what opens the text and is no entry: punctuation, or a marker for the bottom.
fn filler(parser: &Parser, text: &str) -> Option<usize> {
    let marker = START_MARKERS.iter().find(|marker| text.starts_with(**marker));
    if let Some(marker) = marker {
        return parser.grammar().start_marker().is_none().then_some(marker.len());
    }
    let length = text.chars().next().filter(|&first| STACK_PUNCTUATION.contains(first))?.len_utf8();
    (!parser.notation.owns(&text[..length])).then_some(length)
}

fn read_numbered(
    parser: &Parser,
    text: &str,
    prefix: &str,
    names: &mut Names,
    notes: &mut Notes,
) -> Stack {
    let notation = &parser.notation;
    let state = |rest: &str| {
        let digits = rest.strip_prefix(prefix).unwrap_or(rest);
        let after = digits.trim_start_matches(|next: char| next.is_ascii_digit());
        (after.len() < digits.len()).then_some(rest.len() - after.len())
    };
    let text =
        text.strip_suffix(".0").filter(|bare| state(bare) == Some(bare.len())).unwrap_or(text);
    if notation.is_nothing(text) {
        return Ok(Vec::new());
    }
    // Merged and copied states, such as `3-6` and `4'`, stand between blanks.
    let marked = |rest: &str| {
        let word = rest.split([' ', ',']).next()?;
        is_numbered_state(&state_name(word)).then_some(word.len())
    };
    let mut read = |state: &dyn Fn(&str) -> Option<usize>| {
        notation.read_pieces(text, |rest| state(rest).or_else(|| filler(parser, rest)), notes)
    };
    let pieces = read(&state).or_else(|cause| read(&marked).map_err(|_| cause))?;
    let entry = |piece: Piece| {
        let (symbol, text) = match &piece {
            Piece::Symbol(symbol) => (Some(*symbol), notation.name(*symbol)),
            Piece::Other(text) => (None, text.as_str()),
        };
        let state = state(text).filter(|&length| symbol.is_none() || length == text.len());
        let state = state.map(|_| names.index(state_name(text)));
        (symbol.is_some() || state.is_some()).then_some(Entry { symbol, state })
    };
    Ok(pieces.into_iter().filter_map(entry).collect())
}

/// States called `A`, `B`, `C` may share their names with symbols.
fn read_lettered(parser: &Parser, text: &str, names: &mut Names) -> Vec<Entry> {
    let separates = |next: char| next.is_whitespace() || next == ',' && !parser.notation.owns(",");
    let entry = |word: &str| {
        let symbol = parser.notation.read_symbol(word, &mut Notes::default());
        let is_name = symbol.is_none() || word.starts_with(char::is_alphanumeric);
        Entry { symbol, state: is_name.then(|| names.index(state_name(word))) }
    };
    text.split(separates).filter(|word| !word.is_empty()).map(entry).collect()
}

/// Stacks such as `016` and `01697(10)`. All but the top was on the stack of the row before.
fn read_runs(parser: &Parser, cells: &[&str], names: &mut Names) -> Vec<Stack> {
    let bottom = cells[0];
    let count = |has: fn(&str, &str) -> bool| cells.iter().filter(|it| has(it, bottom)).count();
    let starting = count(|cell, bottom| cell.starts_with(bottom));
    let has_lost_zeros = bottom == "0" && starting == 1 && count(|it, _| it.ends_with('0')) < 3;
    let is_top_left = !has_lost_zeros && count(|cell, bottom| cell.ends_with(bottom)) > starting;
    // `86` may be a merged state, or two states after a skipped row.
    let has_long_names = cells.len() > parser.key.len()
        || parser.automaton().is_some_and(|it| it.method() == Method::Lalr);
    let mut before: Vec<String> = Vec::new();
    let mut stacks = Vec::new();
    for (row, cell) in cells.iter().enumerate() {
        if !cell.bytes().all(|byte| RUN_BYTES.contains(&byte)) {
            stacks.push(Ok(Vec::new()));
            continue;
        }
        let mut digits = cell.replace(['(', ')'], "");
        if has_lost_zeros && row > 0 && !digits.is_empty() {
            digits.insert(0, '0');
        }
        // What is left for the top, after none, one, two... of the states before.
        let mut rests = vec![digits.as_str()];
        for state in &before {
            let rest = rests[rests.len() - 1];
            let rest =
                if is_top_left { rest.strip_suffix(state) } else { rest.strip_prefix(state) };
            let Some(rest) = rest.filter(|rest| !rest.is_empty()) else { break };
            rests.push(rest);
        }
        let is_one_state = |rest: &str| {
            let is_small = rest.parse().is_ok_and(|number: usize| number <= parser.state_count());
            rest.len() == 1
                || is_small && !rest.starts_with('0')
                || cell.contains(&format!("({rest})"))
        };
        let depth = parser.trace.steps().get(row).map(|step| step.states().len());
        let as_in_key = depth.map(|depth| depth - 1).filter(|&kept| {
            rests.get(kept).is_some_and(|rest| {
                is_one_state(rest) || has_long_names && kept + 1 == rests.len() && rest.len() == 2
            })
        });
        let longest = (0..rests.len()).rev().find(|&kept| kept == 0 || rests[kept] != bottom);
        let kept = as_in_key.or(longest).unwrap_or(0);
        before.truncate(kept);
        match rests[kept] {
            "" => {}
            rest if as_in_key.is_some() || is_one_state(rest) => before.push(rest.to_owned()),
            rest if is_top_left => before.extend(rest.chars().rev().map(String::from)),
            rest => before.extend(rest.chars().map(String::from)),
        }
        let entry = |name: &String| Entry {
            symbol: parser.grammar().symbol(name),
            state: Some(names.index(name.clone())),
        };
        let mut entries: Vec<_> = before.iter().map(entry).collect();
        if is_top_left {
            entries.reverse();
        }
        stacks.push(Ok(entries));
    }
    stacks
}
