//! Rows in running text: `FIRST(A) = {a, b}`, chains of these, and `A: a b`.

use std::cell::LazyCell;

use super::labels::{self, Applied};
use super::{Label, Row, Standing, Wanted};
use crate::document::Cell;
use crate::notation::split_arrow;

/// A longer line is no row.
const MOST_LINE_BYTES: usize = 20_000;
/// The most places at which one line is tried for the end of its name.
const MOST_CUTS: usize = 16;

/// `subject` is the name that the lines stand under, if they do.
pub(super) fn read<'c>(
    wanted: &Wanted,
    lines: impl Iterator<Item = &'c Cell>,
    mut subject: Option<String>,
) -> Vec<Row> {
    let (mut rows, mut section) = (Vec::<Row>::new(), None);
    for line in &unwrapped(wanted, lines, subject.as_deref()) {
        let text = wanted.notation.clean(&line.text);
        // `E:`, and below it `First: ( id`.
        let bare = without_bullet(&text);
        let label = bare.split_once([':', '=']).filter(|sides| !sides.0.contains(['(', '[']));
        let label = label.and_then(|(label, value)| Some((wanted.heading(label)?, value.trim())));
        if let (Some(name), Some((label, value))) = (&subject, label.filter(|it| !it.1.is_empty()))
        {
            rows.push(wanted.row(Some(label), name, line.with_text(value)));
            continue;
        }
        subject = Some(bare.trim_end_matches(':'))
            .filter(|name| (wanted.is_name)(name))
            .map(String::from);
        let is_unclosed = |row: &&mut Row| {
            row.value.text.starts_with('{') && !row.value.text.contains('}') && text.contains('}')
        };
        let found = read_line(wanted, line, &mut section);
        match rows.last_mut().filter(is_unclosed) {
            Some(last) if found.is_empty() => last.value.text += &format!(" {text}"),
            _ => rows.extend(found),
        }
    }
    rows
}

/// The lines, with those that were broken before or after their sign whole again, and with the
/// members that are listed under a name, or under `subject`, beside it.
fn unwrapped<'c>(
    wanted: &Wanted,
    lines: impl Iterator<Item = &'c Cell>,
    subject: Option<&str>,
) -> Vec<Cell> {
    let mut whole: Vec<Cell> = Vec::new();
    let mut is_listing = false;
    for line in lines {
        let Some(last) = whole.last_mut().filter(|last| last.text.len() < MOST_LINE_BYTES) else {
            let name = subject.filter(|name| wanted.is_subject(name) && (wanted.is_value)(line));
            is_listing = name.is_some();
            let named = name.map(|name| line.with_text(format!("{name}: {}", line.text)));
            whole.push(named.unwrap_or_else(|| line.clone()));
            continue;
        };
        let text = LazyCell::new(|| wanted.notation.clean(&last.text));
        let is_name = || {
            wanted.whole_applied(&text).is_some()
                || wanted.is_subject(text.trim_end_matches([':', '=', ' ']))
        };
        let goes_on = line.text.starts_with(['=', '∪'])
            && !line.text.starts_with("=>")
            && !labels::applied(&text, wanted.is_name).is_empty();
        let is_member = !goes_on && (is_listing || is_name()) && (wanted.is_value)(line);
        let lacks_sign = is_member && !is_listing && !text.ends_with([':', '=']);
        drop(text);
        if goes_on || is_member {
            last.text += &format!("{} {}", if lacks_sign { ":" } else { "" }, line.text);
        } else {
            whole.push(line.clone());
        }
        is_listing = is_member && wanted.label != Label::Nullable && !line.text.starts_with('{');
    }
    whole
}

/// `section` is the label that the lines before have set for those without one.
pub(super) fn read_line(wanted: &Wanted, line: &Cell, section: &mut Option<Label>) -> Vec<Row> {
    if line.text.len() > MOST_LINE_BYTES {
        return Vec::new();
    }
    let text = wanted.notation.clean(&line.text);
    let applied = labels::applied(&text, wanted.is_name);
    let mut rows = equations(wanted, line, &text, &applied);
    if rows.is_empty() {
        let bare = without_bullet(&text);
        match wanted.heading(bare.trim_end_matches(':')).filter(|_| !bare.contains(['=', '{'])) {
            Some(label) => *section = Some(label),
            None => rows.extend(
                plain(wanted, line, bare, *section)
                    .or_else(|| plain(wanted, line, &text, *section)),
            ),
        }
    }
    rows
}

/// The equations of one line. Each starts at a label that no operator comes before.
fn equations(wanted: &Wanted, line: &Cell, text: &str, applied: &[Applied]) -> Vec<Row> {
    // `FOLLOW(E), FOLLOW(T) = {$}` names two sets.
    let is_listed = |at: usize| {
        let gap = applied.get(at + 1).map(|next| &text[applied[at].span.end..next.span.start]);
        gap.is_some_and(|gap| gap.trim() == ",") && !text[..applied[at].span.start].contains('=')
    };
    let opens = |&at: &usize| {
        let before = text[..applied[at].span.start].trim_end();
        let after = text[applied[at].span.end..].trim_start();
        (after.starts_with(['=', ':', '{', '→', '-']) || is_listed(at))
            && !(at > 0 && is_listed(at - 1))
            && (at == 0 && !before.ends_with('=') || before.ends_with(['}', ']', ',', ';', '.']))
    };
    let starts: Vec<_> = (0..applied.len()).filter(opens).collect();
    let mut rows = Vec::new();
    for (turn, &first) in starts.iter().enumerate() {
        let next = starts.get(turn + 1).copied();
        let end = next.map_or(text.len(), |next| applied[next].span.start);
        let is_link = |&at: &usize| {
            is_listed(at - 1)
                || text[applied[at - 1].span.end..applied[at].span.start].trim() == "="
                    && text[applied[at].span.end..end].trim_start().starts_with('=')
        };
        let last = (first + 1..next.unwrap_or(applied.len())).take_while(is_link).last();
        let last = last.unwrap_or(first);
        // Working with other sets may come before the result.
        let working = applied[next.unwrap_or(applied.len()) - 1].span.end;
        let result = text[working..end].find('=').filter(|_| working > applied[last].span.end);
        let value =
            after_sign(&text[result.map_or(applied[last].span.end, |at| working + at)..end]);
        let value = if next.is_some() { value.trim_end_matches([',', ';']) } else { value };
        for (place, link) in applied[first..=last].iter().enumerate() {
            let mut row = wanted.row(Some(link.label), link.name, line.with_text(value));
            if place > 0 {
                row.standing = row.standing.max(Standing::Implied);
            }
            rows.push(row);
        }
    }
    rows
}

/// A name and its value, with a sign, a brace or only a blank between them.
fn plain(wanted: &Wanted, line: &Cell, text: &str, section: Option<Label>) -> Option<Row> {
    let row = |label, name: &str, value| wanted.row(label, name.trim(), line.with_text(value));
    let signs = text.match_indices(['=', ':', '{', '→', '⇒']).chain(text.match_indices("->"));
    let is_cut = |&at: &usize| !text[at..].starts_with("::=") && !text[..at].ends_with(':');
    let mut cuts: Vec<_> = signs.map(|sign| sign.0).filter(is_cut).take(MOST_CUTS).collect();
    cuts.sort();
    // In `L: = $` the second sign is a member.
    let is_member = |at: usize| {
        let sign = text[at..].split([' ', ',']).next().unwrap_or_default();
        text[..at].trim_end().ends_with(':') && wanted.notation.owns(sign)
    };
    let is_named = |&&at: &&usize| !is_member(at) && (wanted.is_name)(text[..at].trim());
    if let Some(&at) = cuts.iter().rev().find(is_named) {
        let found = row(section, &text[..at], after_sign(&text[at..]));
        // A production of the grammar, copied out above the answer, is no set.
        let is_rule = split_arrow(&text[at..]).is_some_and(|sides| sides.0.is_empty())
            && !found.value.text.starts_with('{');
        return (!is_rule).then_some(found);
    }
    if let Some((label, at)) = cuts.first().and_then(|&at| Some((wanted.heading(&text[..at])?, at)))
        && label == Label::Nullable
    {
        return Some(row(Some(label), "", after_sign(&text[at..])));
    }
    if let Some(found) = cuts.iter().find_map(|&at| {
        let (label, name) = unbracketed(wanted, &text[..at])?;
        Some(row(Some(label), name, after_sign(&text[at..])))
    }) {
        return Some(found);
    }
    if (wanted.is_name)(text) {
        return Some(Row { standing: Standing::Listed, ..row(section, text, "") });
    }
    let blanks = text.match_indices(char::is_whitespace).take(MOST_CUTS).map(|blank| blank.0);
    let mut found = blanks.map(|at| row(section, &text[..at], text[at..].trim()));
    let found = found.find(|row| row.standing == Standing::Stated && (wanted.is_value)(&row.value));
    found.map(|row| Row { standing: Standing::Implied, ..row })
}

/// `FIRST E`, `First of E`, `FIRST{E}`, `FIRST(E) is` or `E的FIRST集`.
fn unbracketed<'t>(wanted: &Wanted, text: &'t str) -> Option<(Label, &'t str)> {
    let text = text.trim();
    let text = text.strip_suffix(" is").unwrap_or(text);
    let gaps = text.match_indices([' ', '{', '_']).take(4).map(|gap| gap.0);
    let mut parts = gaps.map(|at| (&text[..at], text[at + 1..].trim_end_matches('}').trim()));
    let named = parts.find(|parts| (wanted.is_name)(parts.1));
    let chinese = text.split_once('的').map(|(name, label)| (label, name.trim()));
    let named = named.or(chinese.filter(|parts| (wanted.is_name)(parts.1)));
    wanted.whole_applied(text).or_else(|| Some((wanted.heading(named?.0)?, named?.1)))
}

fn after_sign(text: &str) -> &str {
    let text = text.trim();
    let rest =
        ["->", "=>", ":=", "→", "⇒", "=", ":"].iter().find_map(|sign| text.strip_prefix(sign));
    rest.unwrap_or(text).trim()
}

fn without_bullet(text: &str) -> &str {
    let (first, rest) = text.split_once(' ').unwrap_or(("", text));
    let number = first.strip_suffix(['.', ')']).map(|number| number.trim_start_matches('('));
    let is_number = number.is_some_and(|number| number.parse::<u16>().is_ok());
    if is_number || ["-", "*", "+", "•"].contains(&first) { rest.trim_start() } else { text }
}

/// Puts the set in place of each reference to one: `FOLLOW(F) = {*} ∪ FOLLOW(T)`.
pub(super) fn resolve_references(wanted: &Wanted, rows: &mut [Row]) {
    const MOST_ROUNDS: usize = 8;
    let refers = |row: &Row| row.value.members.is_none() && row.value.text.contains([')', ']']);
    for _ in 0..MOST_ROUNDS {
        let mut is_changed = false;
        for at in (0..rows.len().min(200)).filter(|&at| refers(&rows[at])).collect::<Vec<_>>() {
            if let Some(text) = resolved(wanted, &rows[at], rows) {
                (rows[at].value.text, is_changed) = (text, true);
            }
        }
        if !is_changed {
            return;
        }
    }
}

fn resolved(wanted: &Wanted, row: &Row, rows: &[Row]) -> Option<String> {
    let text = &row.value.text;
    let references = labels::applied(text, wanted.is_name);
    // Working that ends in its result needs none of this.
    if text[references.last()?.span.end..].contains('=') {
        return None;
    }
    let (mut whole, mut done) = (String::new(), 0);
    for reference in references {
        let is_meant = |other: &&Row| {
            other.name == reference.name
                && other.label.is_none_or(|label| label == reference.label)
                && other.label.is_some() == row.label.is_some()
                && labels::applied(&other.value.text, wanted.is_name).is_empty()
        };
        let meant = rows
            .iter()
            .find(is_meant)
            .filter(|_| row.label.is_none_or(|own| own == reference.label))?;
        whole += &format!("{} {} ", &text[done..reference.span.start], meant.value.text);
        done = reference.span.end;
    }
    let whole = (whole + &text[done..]).replace(" U ", " ");
    (whole.len() <= MOST_LINE_BYTES).then_some(whole)
}
