//! Reads a column of the input that is left.

use reference_engine::grammar::Symbol;

use crate::document::Cell;
use crate::kinds::traces::parser::Parser;
use crate::layout::records::Records;
use crate::lexicon::signs;
use crate::lexicon::steps::CURSORS;
use crate::notation::Notes;

/// What an input cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// The question's input from this position on.
    From(usize),
    /// The next token only.
    Next(Symbol),
    /// No suffix of the input, but as long as the one from this position.
    Foreign(usize),
    /// Nothing, in an answer that writes the end marker elsewhere: as in the row above.
    Ditto,
    /// The answer has no column for it.
    Unsaid,
}

/// Where in the input this text starts, if it is a suffix.
pub fn position(parser: &Parser, text: &str) -> Option<usize> {
    match read_input(parser, text, &mut Notes::default()) {
        Ok((Input::From(position), _)) => Some(position),
        _ => None,
    }
}

/// The signs that may mark a place in the input, since the grammar does not have them.
pub fn cursors(parser: &Parser) -> impl Iterator<Item = &'static str> {
    signs::DOTS.into_iter().chain(CURSORS).filter(|sign| !parser.notation.owns(sign))
}

/// The rest of the input, where a dot moves through the whole of it: `id + . id $`.
fn after_cursor(parser: &Parser, text: &str) -> Option<(Input, Vec<Symbol>)> {
    let (notation, text) = (&parser.notation, parser.notation.clean(text));
    let may_mark = |next: char| !next.is_ascii() || ".^".contains(next);
    let text = Some(&*text).filter(|text| text.contains(may_mark))?;
    let (read, rest) = cursors(parser).find_map(|sign| text.split_once(sign))?;
    if cursors(parser).any(|sign| rest.contains(sign)) {
        return None;
    }
    let read = notation.read_symbols(read, &mut Notes::default()).ok()?;
    let found = read_input(parser, rest.trim(), &mut Notes::default()).ok()?;
    let Input::From(at) = found.0 else { return None };
    let before = parser.trace.input()[..at].iter().map(|&token| Symbol::from(token));
    (read.is_empty() || before.eq(read)).then_some(found)
}

/// Also gives the symbols as written.
fn read_input(
    parser: &Parser,
    text: &str,
    notes: &mut Notes,
) -> Result<(Input, Vec<Symbol>), String> {
    if let Some(read) = after_cursor(parser, text) {
        return Ok(read);
    }
    let written = match parser.notation.is_nothing(text) {
        true => Vec::new(),
        false => parser.notation.read_symbols(text, notes)?,
    };
    let mut tokens =
        written.strip_suffix(&[parser.grammar().end_marker().into()]).unwrap_or(&written);
    let input = &parser.trace.input()[..parser.end()];
    if input.first() != Some(&parser.bottom()) {
        tokens = tokens.strip_prefix(&[parser.bottom().into()]).unwrap_or(tokens);
    }
    let position = input.len().saturating_sub(tokens.len());
    let is_suffix =
        input[position..].iter().map(|&token| Symbol::from(token)).eq(tokens.iter().copied());
    Ok((if is_suffix { Input::From(position) } else { Input::Foreign(position) }, written))
}

pub fn read_inputs(
    parser: &Parser,
    records: &Records,
    column: Option<usize>,
    spare: &[usize],
    notes: &mut Notes,
) -> Vec<Result<Input, String>> {
    let Some(column) = column else { return vec![Ok(Input::Unsaid); records.rows.len()] };
    let texts = || records.cells(column).map(|cell| cell.text.as_str());
    let read: Vec<_> = texts().map(|text| read_input(parser, text, notes)).collect();
    // A source marker counts tokens, from 0 or from 1.
    let markers: Option<Vec<_>> = texts().map(signs::number).collect();
    if let Some(markers) = markers.filter(|_| read.iter().any(Result::is_err)) {
        let position = |marker: &usize| marker.saturating_sub(markers[0].min(1)).min(parser.end());
        return markers.iter().map(|marker| Ok(Input::From(position(marker)))).collect();
    }
    let written = || read.iter().flatten().map(|cell| &cell.1);
    let is_lookahead = parser.end() > 0 && written().all(|symbols| symbols.len() == 1);
    let end_marker = Symbol::from(parser.grammar().end_marker());
    let has_markers =
        written().any(|symbols| symbols.len() > 1 && symbols.ends_with(&[end_marker]));
    let first = &records.rows[0];
    let holds_first_token = |at: &usize| {
        let token = parser.notation.read_terminal(&first[*at].text, &mut Notes::default());
        token == Some(parser.trace.input()[0]) && matches!(read[0], Ok((Input::From(1), _)))
    };
    // The next token may have a column of its own, before the rest of the input.
    if let Some(next) = spare.iter().copied().find(holds_first_token) {
        let joined = |row: &Vec<Cell>| format!("{} {}", row[next].text, row[column].text);
        return records
            .rows
            .iter()
            .map(|row| Ok(read_input(parser, &joined(row), notes)?.0))
            .collect();
    }
    let input = |(read, text): (Result<(Input, Vec<Symbol>), String>, &str)| match read? {
        (_, symbols) if is_lookahead => Ok(Input::Next(symbols[0])),
        _ if text.is_empty() && has_markers => Ok(Input::Ditto),
        (input, _) => Ok(input),
    };
    read.into_iter().zip(texts()).map(input).collect()
}
