//! The value after a key: a string, an array, an inline table, or else the text as it stands.

use super::strings::{
    Part, at_line_end, before, is_plain_header, is_quote, key, long_string, skip_blanks,
    split_line, string,
};
use super::tree::{Table, Value};
use crate::document::limits::{Budget, MAX_NESTING, Refusal};
use crate::document::model::Cell;
use crate::document::page::Page;

/// How far an unquoted value in an inline table is followed in search of its end.
const MAX_FIELD_BYTES: usize = 2_000;

/// Why a value is not what its first character promised.
pub enum Failure {
    /// It is text: `[(, id]`.
    Unquoted,
    TooDeep,
    Refused(Refusal),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

/// A value and the text after it.
type Read<'a> = Result<(Value<'a>, &'a str), Failure>;

pub struct Reader<'a, 'b> {
    pub page: &'a Page,
    pub budget: &'b mut Budget,
    /// The bracket or quote that the last value lacked.
    pub unclosed: Option<&'static str>,
}

impl<'a> Reader<'a, '_> {
    /// The value that takes up the rest of a line, or several lines if it is in brackets.
    pub fn statement_value(&mut self, text: &'a str) -> Read<'a> {
        let text = skip_blanks(text);
        match self.value(text, 0) {
            Ok((value, rest)) if self.unclosed.is_some() => return Ok((value, rest)),
            Ok((value, rest)) if ends_statement(&value, rest) => {
                return Ok((value, split_line(rest).1));
            }
            Ok(_) | Err(Failure::Unquoted) => self.unclosed = None,
            Err(failure) => return Err(failure),
        }
        let (line, rest) = split_line(text);
        let line = without_comment(line);
        if let Some(block) = self.unquoted_block(text, line) {
            return Ok(block);
        }
        let lone_quote = line.strip_prefix(['"', '“']).filter(|inner| {
            !inner.contains(['"', '“', '”']) && inner.starts_with(|c: char| !c.is_whitespace())
        });
        self.unclosed = lone_quote.map(|_| "\"");
        Ok((self.text(line, lone_quote.unwrap_or(line)), rest))
    }

    pub fn path(&mut self, parts: Vec<Part<'a>>, depth: usize) -> Result<Vec<Cell>, Failure> {
        if depth + parts.len() > MAX_NESTING {
            return Err(Failure::TooDeep);
        }
        self.budget.cells(parts.len())?;
        Ok(parts.iter().map(|(written, name)| self.page.cell_reading(written, name)).collect())
    }

    fn text(&self, written: &str, meaning: &str) -> Value<'a> {
        Value::Text(self.page.cell_reading(written, meaning))
    }

    fn value(&mut self, text: &'a str, depth: usize) -> Read<'a> {
        self.budget.cells(1)?;
        if depth > MAX_NESTING {
            return Err(Failure::TooDeep);
        }
        if let Some((meaning, rest, closed)) = long_string(text) {
            self.unclosed = self.unclosed.or((!closed).then_some("\"\"\""));
            return Ok((self.text(before(text, rest), &meaning), rest));
        }
        if let Some((meaning, rest)) = string(text, ",，;]}") {
            return Ok((self.text(before(text, rest), &meaning), rest));
        }
        match text.chars().next() {
            Some('[') => self.array(text, depth),
            Some('{') => self.inline_table(text, depth),
            _ => {
                let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"+-._".contains(c));
                let (word, rest) = text.split_at(end.unwrap_or(text.len()));
                let is_number = word.contains(|c: char| c.is_ascii_digit())
                    && word.replace('_', "").parse::<f64>().is_ok();
                let stands_alone =
                    at_line_end(rest) || skip_blanks(rest).starts_with([',', ']', '}']);
                if (is_number || ["true", "false"].contains(&word)) && stands_alone {
                    Ok((self.text(word, word), rest))
                } else {
                    Err(Failure::Unquoted)
                }
            }
        }
    }

    fn array(&mut self, text: &'a str, depth: usize) -> Read<'a> {
        let mut members = Vec::new();
        let mut rest = &text[1..];
        loop {
            let next = skip_gap(rest, !members.is_empty());
            if let Some(after) = next.strip_prefix(']') {
                return Ok((Value::List(before(text, after), members), after));
            }
            if next.is_empty() || before(rest, next).contains('\n') && starts_statement(next) {
                if members.is_empty() && !is_only_comment(rest) {
                    return Err(Failure::Unquoted);
                }
                self.unclosed = Some("]");
                return Ok((Value::List(before(text, rest), members), next));
            }
            if hides_bracket(rest, ']') {
                return Err(Failure::Unquoted);
            }
            let (member, after) = self.value(next, depth + 1)?;
            members.push(member);
            rest = after;
        }
    }

    fn inline_table(&mut self, text: &'a str, depth: usize) -> Read<'a> {
        let mut table = Box::<Table>::default();
        let mut rest = &text[1..];
        loop {
            let next = skip_gap(rest, !table.entries.is_empty());
            let next = match skip_blanks(rest).trim_start_matches([',', ' ']) {
                marker if marker.starts_with("# = ") => marker,
                _ if hides_bracket(rest, '}') => return Err(Failure::Unquoted),
                _ => next,
            };
            let closed = next.strip_prefix('}').filter(|after| !after.starts_with(" = "));
            let new_line = before(rest, next).contains('\n');
            let abandoned = !table.entries.is_empty()
                && (next.is_empty() || new_line && next.starts_with(['{', '[', ']']));
            if closed.is_some() || abandoned {
                self.unclosed = self.unclosed.or(closed.is_none().then_some("}"));
                let after = closed.unwrap_or(rest);
                table.inline = Some(before(text, after));
                return Ok((Value::Table(table), after));
            }
            // A brace that is left open must not swallow the keys below it.
            let continued = table.entries.is_empty() || skip_blanks(rest).starts_with(',');
            if new_line && !continued && !is_only_comment(&text[1..]) {
                self.unclosed = Some("}");
                table.inline = Some(before(text, rest));
                return Ok((Value::Table(table), rest));
            }
            let (parts, after) = inline_key(next).ok_or(Failure::Unquoted)?;
            let path = self.path(parts, depth)?;
            let after = skip_blanks(after);
            let (value, after) = match self.value(after, depth + path.len()) {
                Err(Failure::Unquoted) => {
                    let (written, after) = unquoted_field(after).ok_or(Failure::Unquoted)?;
                    self.budget.cells(written.matches(',').count())?;
                    (self.text(written, written), after)
                }
                read => read?,
            };
            table.insert(path, value);
            rest = after;
        }
    }

    /// Unquoted lines between brackets, as one text with a line for each.
    fn unquoted_block(&mut self, text: &'a str, first: &str) -> Option<(Value<'a>, &'a str)> {
        let (open, close) = if first.starts_with('[') { ('[', ']') } else { ('{', '}') };
        if !(first.strip_prefix(open)?.is_empty() || first.ends_with(',')) || first.contains(close)
        {
            return None;
        }
        let mut lines = Vec::new();
        let mut rest = &text[1..];
        loop {
            let (line, after) = split_line(rest);
            let line = without_comment(line);
            let closes = line.matches(close).count() > line.matches(open).count();
            let last = line.strip_suffix(close).filter(|_| closes);
            let member = last.unwrap_or(line).trim_end();
            let member = member.strip_suffix(',').unwrap_or(member);
            match string(member, "") {
                Some((meaning, "")) => lines.push(meaning),
                _ if member.is_empty() || member.starts_with("# ") => {}
                _ => lines.push(member.to_owned()),
            }
            rest = after.trim_start();
            if last.is_some() || rest.is_empty() || starts_statement(rest) {
                self.unclosed = last.is_none().then_some(if open == '[' { "]" } else { "}" });
                let written = before(text, after);
                return (!lines.is_empty()).then(|| (self.text(written, &lines.join("\n")), after));
            }
        }
    }
}

fn ends_statement(value: &Value, rest: &str) -> bool {
    let is_bare = matches!(value, Value::Text(cell) if cell.location.span.len() == cell.text.len());
    at_line_end(if is_bare { rest } else { skip_blanks(rest).trim_start_matches([',', ';']) })
}

fn is_only_comment(text: &str) -> bool {
    let text = skip_blanks(text);
    text.is_empty() || text.starts_with('\n') || text.starts_with("# ")
}

/// Skips blanks, line ends, comments and, after a member, one comma.
fn skip_gap(mut text: &str, mut comma: bool) -> &str {
    loop {
        text = text.trim_start();
        if text.starts_with('#') || text.starts_with("//") {
            text = split_line(text).1;
        } else if let Some(rest) = text.strip_prefix([',', '，']).filter(|_| comma) {
            (text, comma) = (rest, false);
        } else {
            return text;
        }
    }
}

/// Whether what TOML takes for a comment is the end marker in an unquoted set: `{#, )}`.
fn hides_bracket(text: &str, close: char) -> bool {
    let text = skip_blanks(skip_blanks(text).trim_start_matches(','));
    text.starts_with('#') && {
        let line = without_comment(split_line(text).0);
        line.ends_with(close) && !line.contains(['[', '{'])
    }
}

/// Whether a line inside brackets is rather the next header or key, because they were left open.
fn starts_statement(text: &str) -> bool {
    let is_key = |(parts, _): (Vec<Part>, &str)| {
        parts.iter().all(|(written, _)| written.starts_with(is_quote) || !written.contains(' '))
    };
    let quoted_member = string(text, ",]").is_some();
    is_plain_header(text)
        || !text.starts_with(['{', '[']) && !quoted_member && key(text).is_some_and(is_key)
}

fn inline_key(text: &str) -> Option<(Vec<Part<'_>>, &str)> {
    key(text).filter(|(parts, _)| {
        parts
            .iter()
            .all(|(written, name)| written != name || name == "," || !name.contains([',', ' ']))
    })
}

/// An unquoted value in an inline table runs to the next key or to the closing brace.
fn unquoted_field(text: &str) -> Option<(&str, &str)> {
    let mut open = 0_usize;
    for (at, character) in text.char_indices() {
        if at > MAX_FIELD_BYTES {
            return None;
        }
        let (written, rest) = text.split_at(at);
        let ends = match character {
            '\n' => true,
            '{' | '[' => {
                open += 1;
                false
            }
            '}' | ']' if open > 0 => {
                open -= 1;
                false
            }
            '}' => true,
            ',' => {
                open == 0
                    && (at_line_end(&rest[1..]) || inline_key(skip_blanks(&rest[1..])).is_some())
            }
            _ => false,
        };
        if ends {
            return (!written.trim().is_empty()).then_some((written, rest));
        }
    }
    Some((text, &text[text.len()..])).filter(|_| !text.is_empty())
}

/// An unquoted value without its comment. `#` is also an end marker, so it starts a comment only
/// after a closing bracket or quote, or before what reads like words.
fn without_comment(line: &str) -> &str {
    let is_comment = |&at: &usize| {
        let (value, comment) = (line[..at].trim_end(), &line[at + 1..]);
        let bracketed = value.starts_with(['[', '{']);
        let closed = bracketed && value.ends_with([']', '}']) || value.ends_with('"');
        let letters = comment.trim_start().chars().take(3).filter(|c| c.is_alphabetic()).count();
        value.len() < at
            && (closed
                || letters == 3
                    && (!bracketed || value.len() == 1 || value.ends_with(','))
                    && !comment.ends_with([']', '}']))
    };
    let end = line.match_indices('#').map(|(at, _)| at).find(is_comment);
    line[..end.unwrap_or(line.len())].trim()
}
