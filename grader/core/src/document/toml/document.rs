//! The lines of a TOML file: headers, keys and what is neither. Each stands or falls alone.

use super::strings::{Part, at_line_end, key, parts, skip_blanks, split_line, string};
use super::tree::{Table, Value};
use super::values::{Failure, Reader};
use crate::document::limits::{Budget, MAX_NESTING, Refusal};
use crate::document::model::{Cell, Trouble};
use crate::document::page::Page;

pub fn read<'a>(page: &'a Page, text: &'a str, budget: &mut Budget) -> Result<Table<'a>, Refusal> {
    let mut reader = Reader { page, budget, unclosed: None };
    let mut rest = text.trim_start();
    if rest.starts_with('{')
        && let Ok((Value::Table(json), after)) = reader.statement_value(rest)
        && after.trim().is_empty()
    {
        return Ok(*json);
    }
    let mut root = Table::default();
    let mut section = Vec::new();
    while !rest.is_empty() {
        let (line, after) = split_line(rest);
        rest = match statement(&mut reader, &mut root, &mut section, rest) {
            Ok((_, rest)) => rest,
            Err(Failure::Refused(refusal)) => return Err(refusal),
            Err(Failure::Unquoted) => {
                reader.budget.row(1)?;
                root.descend(&section).strays.push(line);
                after
            }
            Err(Failure::TooDeep) => {
                reader.budget.row(1)?;
                let cause = format!(
                    "This line was not read: it nests more than {MAX_NESTING} deep. If it is \
                     meant as text, put it in quotes."
                );
                let location = page.location(page.span(line));
                root.descend(&section).troubles.push(Trouble { location, cause });
                after
            }
        }
        .trim_start();
    }
    Ok(root)
}

pub enum Statement {
    Comment,
    Header,
    /// With its dotted key.
    Pair(Vec<Cell>),
}

/// Reads what starts at `text` into `root`, and returns what it was and the text after it.
pub fn statement<'a>(
    reader: &mut Reader<'a, '_>,
    root: &mut Table<'a>,
    section: &mut Vec<Cell>,
    text: &'a str,
) -> Result<(Statement, &'a str), Failure> {
    let (line, after) = split_line(text);
    // An answer that was copied from a page may bring its fence along.
    if at_line_end(line) && !is_marker_key(line) || line.starts_with("```") && !line.contains('=') {
        return Ok((Statement::Comment, after));
    }
    if let Some((parts, is_array)) = header(line) {
        *section = reader.path(parts, 0)?;
        reader.budget.row(1)?;
        if is_array {
            root.append(section, line);
        }
        root.descend(section);
        return Ok((Statement::Header, after));
    }
    let (parts, value) = key(text).or_else(|| colon_key(text)).ok_or(Failure::Unquoted)?;
    let path = reader.path(parts, 0)?;
    reader.unclosed = None;
    let (value, rest) = reader.statement_value(value)?;
    let table = root.descend(section);
    if let Some(closer) = reader.unclosed {
        let line = reader.page.location(reader.page.span(line)).line;
        table
            .notes
            .push(format!("Line {line} lacks a closing {closer}, and was read as if it had one."));
    }
    table.insert(path.clone(), value);
    Ok((Statement::Pair(path), rest))
}

/// `# = "acc"` is the end marker's column rather than a comment.
fn is_marker_key(line: &str) -> bool {
    let value = line.strip_prefix('#').and_then(|rest| skip_blanks(rest).strip_prefix('='));
    value.map(str::trim).is_some_and(|value| {
        string(value, "").is_some()
            || value.starts_with("[\"")
            || !value.is_empty() && value.chars().all(char::is_alphanumeric)
    })
}

/// The name in `[name]` or `[[name]]`, and whether it is the latter. The `]` may be missing.
fn header(line: &str) -> Option<(Vec<Part<'_>>, bool)> {
    let inner = line.strip_prefix('[').filter(|inner| !skip_blanks(inner).starts_with('='))?;
    let (inner, is_array) = inner.strip_prefix('[').map_or((inner, false), |inner| (inner, true));
    let close = if is_array { "]]" } else { "]" };
    let mut ends = inner.match_indices(close).map(|(at, _)| at);
    let name = match ends.find(|&at| at_line_end(&inner[at + close.len()..])) {
        Some(end) => &inner[..end],
        None if inner.contains([' ', '=']) => return None,
        None => inner.trim_end_matches(']'),
    };
    // `[A -> a . b, c]` is an item.
    let is_item = !name.contains(['"', '\'']) && (name.contains("->") || name.contains('→'));
    (!name.trim().is_empty() && !is_item).then(|| (parts(name.trim()), is_array))
}

/// `E: a b`, as in YAML.
fn colon_key(text: &str) -> Option<(Vec<Part<'_>>, &str)> {
    let (name, _) = split_line(text).0.split_once(": ")?;
    let is_symbol = !name.trim().is_empty() && !name.trim().contains(' ');
    is_symbol.then(|| (parts(name.trim()), &text[name.len() + 1..]))
}
