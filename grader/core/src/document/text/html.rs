//! HTML: tables inside Markdown, and the pages that platforms make of a text entry.
//! Only known tags count as tags, since `<expr>` is a nonterminal and `<` a relation.

use pulldown_cmark::{Event, Parser};

use super::Table;
use crate::document::limits::{Budget, Refusal};
use crate::document::model::{Cell, Fidelity};
use crate::document::page::Page;
use crate::lexicon::markup::{BLOCK_TAGS, OTHER_TAGS, TABLE_TAGS};

/// How far a tag or an entity is followed in search of its end.
const MAX_TAG_BYTES: usize = 1_000;

struct Tag<'a> {
    name: String,
    closes: bool,
    written: &'a str,
}

/// The tag at the start of `text`.
fn tag(text: &str) -> Option<Tag<'_>> {
    let inner = text.strip_prefix('<')?;
    let closes = inner.starts_with('/');
    let inner = &inner[usize::from(closes)..];
    let name = inner.split([' ', '\n', '/', '>', '<']).next().filter(|name| name.len() < 12)?;
    // `<S>` and `<B>` are nonterminals.
    let name = if name.len() > 1 { name.to_ascii_lowercase() } else { name.to_owned() };
    if ![&TABLE_TAGS, &BLOCK_TAGS, &OTHER_TAGS].iter().any(|tags| tags.iter().any(|it| it == name))
    {
        return None;
    }
    let end = 1 + text[1..text.floor_char_boundary(MAX_TAG_BYTES)].find(['>', '<'])?;
    text[end..].starts_with('>').then(|| Tag { name, closes, written: &text[..=end] })
}

/// The text before each tag, and the tag. The last text has none.
fn tokens(mut rest: &str) -> impl Iterator<Item = (&str, Option<Tag<'_>>)> {
    std::iter::from_fn(move || {
        let next = rest.match_indices('<').find_map(|(at, _)| Some((at, tag(&rest[at..])?)));
        let (text, after) = rest.split_at(next.as_ref().map_or(rest.len(), |(at, _)| *at));
        let tag = next.map(|(_, tag)| tag);
        rest = &after[tag.as_ref().map_or(0, |tag| tag.written.len())..];
        (!text.is_empty() || tag.is_some()).then_some((text, tag))
    })
}

fn push_unescaped(plain: &mut String, text: &str) {
    let mut parts = text.split('&');
    plain.extend(parts.next());
    for part in parts {
        let (name, rest) = part.split_once(';').unwrap_or(("", part));
        if name.is_empty()
            || name.len() > 32
            || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '#')
        {
            plain.extend(["&", part]);
            continue;
        }
        // Markdown has all of HTML's entities.
        for event in Parser::new(&format!("&{name};")) {
            if let Event::Text(meaning) = event {
                plain.push_str(&meaning.replace('\u{a0}', " "));
            }
        }
        plain.push_str(rest);
    }
}

pub fn unescaped(text: &str) -> String {
    let mut plain = String::new();
    push_unescaped(&mut plain, text);
    plain
}

/// The text of a fragment, with a line for each row and paragraph.
pub fn shown_text(html: &str) -> String {
    let mut text = String::new();
    for (before, tag) in tokens(html) {
        push_unescaped(&mut text, &before.replace('\n', " "));
        if tag.is_some_and(|tag| tag.name == "tr" || BLOCK_TAGS.has(&tag.name)) {
            text.push('\n');
        }
    }
    text
}

pub fn starts_table(line: &str) -> bool {
    let mut leading = tokens(line).take(4).take_while(|(text, _)| text.trim().is_empty());
    leading.any(|(_, tag)| tag.is_some_and(|tag| tag.name == "table" && !tag.closes))
}

/// Whether the text opens with a tag that has attributes, which look like TOML's keys and values.
pub fn opens_with_attributes(text: &str) -> bool {
    let mut leading = tokens(text).take_while(|(text, _)| text.trim().is_empty());
    leading.any(|(_, tag)| tag.is_some_and(|tag| tag.written.contains('=')))
}

pub fn is_page(text: &str) -> bool {
    tag(text.trim_start()).is_some_and(|tag| matches!(&*tag.name, "!doctype" | "html"))
}

/// A page as the Markdown that shows the same. Its tables stay HTML.
pub fn as_markdown(page: &str) -> String {
    let mut text = String::new();
    let (mut in_table, mut in_pre, mut is_unseen) = (false, false, false);
    for (before, tag) in tokens(page) {
        if in_table {
            text += before;
        } else if in_pre {
            push_unescaped(&mut text, before);
        } else if !(is_unseen || before.trim().is_empty() && text.ends_with('\n')) {
            push_unescaped(&mut text, &before.trim_start_matches('\n').replace('\n', " "));
        }
        let Some(Tag { name, closes, written }) = tag else { break };
        match name.as_str() {
            "table" => {
                in_table = !closes;
                text.extend(if closes { [written, "\n\n"] } else { ["\n\n", written] });
            }
            _ if in_table => text += written,
            "head" | "title" | "style" | "script" => is_unseen = !closes,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" if !closes => {
                text.extend(["\n", &"#".repeat(usize::from(name.as_bytes()[1] - b'0')), " "]);
            }
            _ if name == "br" || BLOCK_TAGS.has(&name) && !text.ends_with('\n') => text.push('\n'),
            _ => {}
        }
        in_pre = if name == "pre" { !closes } else { in_pre };
    }
    text
}

pub(super) fn table(page: &Page, lines: &[&str], budget: &mut Budget) -> Result<Table, Refusal> {
    let closes = |line: &&str| {
        tokens(line).any(|(_, tag)| tag.is_some_and(|tag| tag.name == "table" && tag.closes))
    };
    let length = lines.iter().position(closes).map_or(lines.len(), |last| last + 1);
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    // For each column, the first row that no cell from above reaches into.
    let mut free_from: Vec<usize> = Vec::new();
    let mut open: Option<usize> = None;
    for (before, tag) in tokens(page.between(lines[0], lines[length - 1])) {
        let height = rows.len();
        let mut cell = open.and_then(|column| rows.last_mut()?.get_mut(column));
        if let Some(cell) = &mut cell {
            push_unescaped(&mut cell.text, &before.replace('\n', " "));
            cell.location.span.end = page.span(before).end;
        }
        let Some(Tag { name, closes, written }) = tag else { break };
        match (name.as_str(), cell) {
            ("tr", _) if !closes => {
                budget.rows(1)?;
                rows.push(Vec::new());
                open = None;
            }
            ("td" | "th", _) if !closes && height > 0 => {
                let blank = page.cell(&written[written.len()..]);
                let row = &mut rows[height - 1];
                let column = row.len()
                    + free_from.iter().skip(row.len()).take_while(|&&free| free > height).count();
                let end = column.saturating_add(span(written, "colspan"));
                budget.cells(end - row.len())?;
                row.resize(end, blank);
                free_from.resize(free_from.len().max(end), 0);
                free_from[column..end].fill(height.saturating_add(span(written, "rowspan")));
                open = Some(column);
            }
            (name, _) if TABLE_TAGS.has(name) => open = None,
            (name, Some(cell)) if BLOCK_TAGS.has(name) => cell.text.push('\n'),
            _ => {}
        }
    }
    for cell in rows.iter_mut().flatten() {
        let lines: Vec<&str> =
            cell.text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        cell.text = lines.join("\n");
    }
    Ok(Table { rows, length, note: None, fidelity: Fidelity::Exact })
}

fn span(tag: &str, attribute: &str) -> usize {
    let tag = tag.to_ascii_lowercase();
    let value =
        tag.split_once(attribute).map(|(_, value)| value.trim_start_matches(['=', '"', '\'', ' ']));
    let digits = value.and_then(|value| value.split(|c: char| !c.is_ascii_digit()).next());
    digits.and_then(|digits| digits.parse().ok()).unwrap_or(1).max(1)
}
