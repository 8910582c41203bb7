//! Wording that reports share, and the taming of text that came from a student.

use std::borrow::Cow;

use crate::form::Grid;
use crate::results::{Finding, Status, Verdict};

/// The most characters of one cell, name or message that a report shows.
pub const MAX_SHOWN_CHARACTERS: usize = 2_000;

/// `1 mistake`, `2 mistakes`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// At most `limit` characters, with an ellipsis in place of the rest.
pub fn clipped(text: &str, limit: usize) -> Cow<'_, str> {
    if text.len() <= limit {
        return text.into();
    }
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// The parts of a message, each with whether it stands between backticks. Where those do not pair
/// up, one of them is a symbol, and the message is left as it is.
pub fn spans(message: &str) -> impl Iterator<Item = (bool, &str)> {
    let is_paired = message.matches('`').count().is_multiple_of(2) && !message.contains("``");
    let parts = message.splitn(if is_paired { usize::MAX } else { 1 }, '`');
    [false, true].into_iter().cycle().zip(parts)
}

/// One line that neither a terminal nor a CI service takes for a command.
pub fn printable(text: &str) -> String {
    let text = clipped(text, MAX_SHOWN_CHARACTERS);
    let mut line = String::with_capacity(text.len());
    for (index, character) in text.char_indices() {
        let rest = &text[index + character.len_utf8()..];
        // GitHub obeys `::name::` and `##[name]`; Azure and TeamCity `##vso[` and `##teamcity[`.
        let opens_command = match character {
            ':' => line.ends_with(':') && !rest.starts_with('='),
            '#' => line.ends_with('#') && rest.starts_with(['[', 'v', 'V', 't']),
            _ => false,
        };
        if opens_command {
            line.push(' ');
        }
        line.push(visible(character));
    }
    line
}

/// A stand-in for a character that would move the cursor or reorder the text around it.
pub fn visible(character: char) -> char {
    match character {
        '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// What stands in the place of the status of an answer whose score a person has changed.
pub const RESCORED: (char, &str) = ('✎', "scored by the instructor");

/// A sign and a few words, so that colour is never the only signal.
pub fn status(status: Status) -> (char, &'static str) {
    match status {
        Status::Correct => ('✓', "correct"),
        Status::Carried => ('↳', "follows from an earlier mistake"),
        Status::Incorrect => ('✗', "has mistakes"),
        Status::Missing => ('○', "no answer"),
        Status::Unreadable => ('?', "could not be read"),
        Status::Pending => ('…', "not marked yet"),
    }
}

pub fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Wrong => "wrong",
        Verdict::Missing => "missing",
        Verdict::Extra => "extra",
        Verdict::Unreadable => "unreadable",
    }
}

/// `row E, column *`, `state 9, on *` or `step 3, action`, after what the grid's rows are. Empty for
/// a finding about the whole answer.
pub fn place(finding: &Finding, grid: Option<&Grid>) -> String {
    let corner = grid.and_then(|grid| grid.header.first()).map(String::as_str);
    let (row_word, column_word) = match corner {
        Some("state") => ("state", "on "),
        Some("step") => ("step", ""),
        _ if grid.is_some_and(|grid| grid.numbered) => ("entry", ""),
        _ => ("row", "column "),
    };
    let short = |name| clipped(name, 60);
    match (finding.row.as_deref().map(short), finding.column.as_deref().map(short)) {
        (Some(row), Some(column)) => format!("{row_word} {row}, {column_word}{column}"),
        (Some(row), None) => format!("{row_word} {row}"),
        (None, Some(column)) => format!("{column_word}{column}"),
        (None, None) => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_to_terminals_and_ci_services_are_defused() {
        assert_eq!(printable("a\x1b[2J\u{9b}b\r\nc\u{202e}"), "a�[2J�b  c�");
        assert_eq!(printable(":::error::x"), ": : :error: :x");
        assert_eq!(printable("##[error] ##vso[task]"), "# #[error] # #vso[task]");
    }

    #[test]
    fn grammar_notation_is_left_alone() {
        assert_eq!(printable("E' ::= # a ## | ε"), "E' ::= # a ## | ε");
    }

    #[test]
    fn only_paired_backticks_set_symbols_apart() {
        assert!(spans("`)` is").eq([(false, ""), (true, ")"), (false, " is")]));
        assert!(spans("``` and ```").eq([(false, "``` and ```")]));
    }

    #[test]
    fn clipping_counts_characters() {
        assert_eq!(clipped("εεε", 3), "εεε");
        assert_eq!(clipped("εεεε", 3), "εεε…");
    }
}
