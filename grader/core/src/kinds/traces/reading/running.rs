//! Steps that stand in one cell each, with single blanks or commas between their parts.

use super::actions::telling;
use super::inputs::{cursors, position};
use crate::kinds::traces::parser::Parser;
use crate::layout::records::Records;
use crate::lexicon::verbs::verb;
use crate::notation::split_arrow;

/// A line with more words is not searched for its parts.
const MOST_WORDS: usize = 60;

/// Makes two columns of one whose cells hold both the stack and the input: `a | c b`, `E • + n`.
pub fn split_at_bars(parser: &Parser, records: &mut Records) {
    let bar = Some("|").filter(|bar| !parser.notation.owns(bar));
    for mark in bar.into_iter().chain(cursors(parser)) {
        let is_barred = |text: &str| {
            let Some((stack, input)) = text.split_once(mark) else { return false };
            // `|-` and `-|` are markers.
            let is_bar = !input.contains(mark) && !input.starts_with('-') && !stack.ends_with('-');
            is_bar && (input.trim().is_empty() || position(parser, input.trim()).is_some())
        };
        // A dot may also move through the input alone, or end a number or a sentence.
        let holds_stack = |text: &str| {
            let Some((stack, input)) = text.split_once(mark) else { return false };
            is_barred(text)
                && !stack.is_empty()
                && !input.is_empty()
                && position(parser, text).is_none()
        };
        let has_bars = |&at: &usize| {
            2 * records.count(at, |cell| is_barred(&cell.text)) > records.rows.len()
                && (Some(mark) == bar
                    || 3 * records.count(at, |cell| holds_stack(&cell.text)) > records.rows.len())
        };
        if let Some(column) = (0..records.header.len()).find(has_bars) {
            return records.split_column(column, ["stack", "input"], |text| {
                text.rsplit_once(mark).unwrap_or((text, "")).into()
            });
        }
    }
}

/// Makes three columns of records that have one, and says whether they then have columns.
pub fn into_columns(parser: &Parser, records: &mut Records) -> bool {
    if records.header.len() != 1 {
        return true;
    }
    let (mut due, mut has_steps) = (0, false);
    records.split_column(0, ["stack", "input", "action"], |text| {
        let Some((parts, next)) = split(parser, text, due) else { return [text, "", ""] };
        (due, has_steps) = (next, true);
        parts
    });
    has_steps
}

/// The stack, the input and the action, and the position after the action. Where the stack ends
/// as the input could begin, the input is taken to start nearest to `due`.
pub fn split<'t>(parser: &Parser, text: &'t str, due: usize) -> Option<([&'t str; 3], usize)> {
    let notation = &parser.notation;
    let tuple = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let text = tuple.filter(|inner| inner.contains(',') && !notation.owns(",")).unwrap_or(text);
    let is_separator = |next: char| {
        next.is_whitespace() || ",;".contains(next) && !notation.owns(next.encode_utf8(&mut [0; 4]))
    };
    let mut before = ' ';
    let starts = text.char_indices().filter(|&(_, next)| {
        is_separator(std::mem::replace(&mut before, next)) && !is_separator(next)
    });
    // A stack in brackets is one part, though its states may look like shifts.
    let is_listed = text.starts_with('[') && !notation.owns("[");
    let closing = text.find(']').filter(|_| is_listed).unwrap_or(0);
    let starts = starts.map(|start| start.0).filter(|&start| start == 0 || start > closing);
    let starts: Vec<_> = starts.take(MOST_WORDS + 1).collect();
    if starts.len() > MOST_WORDS {
        return None;
    }
    let part = |start: usize, end: usize| text[start..end].trim_matches(is_separator);
    let action = starts.iter().enumerate().skip(1).find_map(|(word, &start)| {
        let rest = &text[start..];
        let first = part(start, starts.get(word + 1).copied().unwrap_or(text.len()));
        let opens = match split_arrow(rest) {
            Some((left, _)) if notation.owns(left) => true,
            _ => !notation.owns(first) && (verb(rest).is_some() || is_short(first)),
        };
        Some((word, opens.then(|| telling(parser, rest))??))
    });
    let (words, reads) = action.map_or((starts.len(), false), |(word, act)| (word, act.reads()));
    let end = starts.get(words).copied().unwrap_or(text.len());
    let inputs = starts[..words]
        .iter()
        .filter_map(|&start| Some((position(parser, part(start, end))?, start)));
    let (position, start) = inputs.min_by_key(|input| input.0.abs_diff(due))?;
    Some(([part(0, start), part(start, end), &text[end..]], position + usize::from(reads)))
}

/// `s5` or `r2`.
fn is_short(word: &str) -> bool {
    word.strip_prefix(['s', 'r', 'S', 'R']).is_some_and(|rest| rest.starts_with(char::is_numeric))
}
