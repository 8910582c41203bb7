//! Mends the records of a trace before their cells are read: numbered tokens and wrapped rows.

use std::collections::BTreeMap;

use super::actions::telling;
use super::columns::Columns;
use super::inputs::position;
use super::running;
use crate::document::Cell;
use crate::kinds::traces::parser::Parser;
use crate::layout::records::Records;
use crate::lexicon::steps::is_prose;
use crate::notation::Notes;

/// The whole input is looked for in so many rows, since one may be a title.
const OPENING_ROWS: usize = 2;
/// The most lines that one row is joined from.
const MOST_WRAPPED_LINES: usize = 8;

/// Writes `id` for `id1` and `id2`, where the first step tells the tokens apart in that way.
pub fn drop_indices(parser: &Parser, records: &mut Records, notes: &mut Notes) {
    let mut opening = records.rows.iter().take(OPENING_ROWS).flatten();
    let Some(stems) = opening.find_map(|cell| indexed_input(parser, &cell.text)) else { return };
    for cell in records.rows.iter_mut().flatten() {
        let text = parser.notation.clean(&cell.text);
        if words(&text).any(|word| stems.contains_key(word)) {
            cell.text = replaced(&text, &stems);
        }
    }
    let Some((word, stem)) = stems.first_key_value() else { return };
    notes.note(format!("Read {word} and its like as occurrences of {stem}."));
}

/// The terminal that each numbered token stands for, if the text holds the whole input.
fn indexed_input(parser: &Parser, text: &str) -> Option<BTreeMap<String, String>> {
    let (notation, cleaned) = (&parser.notation, parser.notation.clean(text));
    let stem = |word: &str| {
        let stem = word.trim_end_matches(|last: char| last.is_ascii_digit()).trim_end_matches('_');
        let is_indexed = stem != word && !notation.owns(word) && notation.owns(stem);
        is_indexed.then(|| (word.to_owned(), stem.to_owned()))
    };
    let stems: BTreeMap<_, _> = words(&cleaned).filter_map(stem).collect();
    let holds_input = |text: &str| {
        let in_line = || running::split(parser, text, 0).and_then(|it| position(parser, it.0[1]));
        position(parser, text).or_else(in_line) == Some(0)
    };
    (!stems.is_empty() && !holds_input(text) && holds_input(&replaced(&cleaned, &stems)))
        .then_some(stems)
}

/// The words, and each sign between them by itself.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let sign = text.chars().next()?.len_utf8();
        let end = text.find(|next: char| !next.is_alphanumeric() && next != '_');
        let word;
        (word, text) = text.split_at(end.unwrap_or(text.len()).max(sign));
        Some(word)
    })
}

fn replaced(text: &str, stems: &BTreeMap<String, String>) -> String {
    words(text).map(|word| stems.get(word).map_or(word, String::as_str)).collect()
}

/// Joins each line that only goes on with the cells above it to their row.
pub fn join_wrapped(parser: &Parser, records: &mut Records, columns: &Columns) {
    let (Some(input), Some(action)) = (columns.input, columns.action) else { return };
    let (count, mut joined) = (records.rows.len(), 0);
    for (at, row) in std::mem::take(&mut records.rows).into_iter().enumerate() {
        let is_open = |above: &&mut Vec<Cell>| {
            let wrap = Wrap { parser, above, below: &row };
            let goes_on = [wrap.continues_input(input), wrap.continues_action(action)];
            let is_filled = |column: usize| !row[column].text.is_empty();
            // A stack alone in the last row is where the parser ends.
            let is_stack = at + 1 < count && columns.stacks.iter().copied().any(is_filled);
            joined < MOST_WRAPPED_LINES
                && goes_on == [is_filled(input), is_filled(action)]
                && (goes_on.contains(&true) || is_stack && wrap.continues_stack(columns))
        };
        let Some(above) = records.rows.last_mut().filter(is_open) else {
            records.rows.push(row);
            joined = 0;
            continue;
        };
        for (whole, rest) in above.iter_mut().zip(&row).filter(|it| !it.1.text.is_empty()) {
            whole.text = format!("{} {}", whole.text, rest.text).trim_start().to_owned();
            records.frame.claim(rest);
        }
        joined += 1;
    }
}

struct Wrap<'a> {
    parser: &'a Parser,
    above: &'a [Cell],
    below: &'a [Cell],
}

impl Wrap<'_> {
    /// Whether the cell above is whole only together with the one below.
    fn completes(&self, column: usize, is_whole: impl Fn(&str) -> bool) -> bool {
        let (above, below) = (&self.above[column].text, &self.below[column].text);
        !above.is_empty()
            && !below.is_empty()
            && !is_whole(above)
            && is_whole(&format!("{above} {below}"))
    }

    fn continues_input(&self, column: usize) -> bool {
        self.completes(column, |text| position(self.parser, text).is_some())
    }

    fn continues_action(&self, column: usize) -> bool {
        let parser = self.parser;
        let act = |text: &str| telling(parser, &parser.notation.clean(text));
        let is_whole = |text: &str| {
            let rule = act(text).and_then(|act| act.rule);
            rule.is_some_and(|rule| rule.production(parser.grammar()).is_some())
        };
        // An action with a production of its own may be a step.
        let is_step = || act(&self.below[column].text).is_some() && self.is_configuration();
        self.completes(column, is_whole) && !is_step()
    }

    fn is_configuration(&self) -> bool {
        self.below.iter().filter(|cell| !cell.text.is_empty()).count() > 1
    }

    fn continues_stack(&self, columns: &Columns) -> bool {
        let is_filled = |row: &[Cell], column: usize| !row[column].text.is_empty();
        let is_symbols = |&column: &usize| {
            let text = &self.below[column].text;
            let states =
                |rest: &str| rest.find(|next: char| !next.is_ascii_digit()).or(Some(rest.len()));
            !is_prose([text.as_str()])
                && self.parser.notation.read_pieces(text, states, &mut Notes::default()).is_ok()
        };
        columns.with_roles().into_iter().all(|column| is_filled(self.above, column))
            && columns.stacks.iter().all(is_symbols)
    }
}
