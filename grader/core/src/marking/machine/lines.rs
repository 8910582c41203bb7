//! Automata in running text: `start: A`, `δ(A, a) = B`, `A -a-> B`, or a table set with blanks.

use super::names::{Mention, Role, nesting, parts, split_outside, unbracketed};
use super::{Draft, Judge, Label, grids};
use crate::document::Cell;
use crate::lexicon::signs;
use crate::notation::{Notes, clean};

/// Longer text is no statement about one state.
const MOST_LINE_BYTES: usize = 4_000;

/// Parts of the five-tuple that the moves make plain anyway.
#[rustfmt::skip]
const IDLE_KEYS: [&str; 16] = [
    "q", "states", "σ", "sigma", "alphabet", "symbols", "inputs", "input_symbols", "m", "type",
    "name", "kind", "moves", "transitions", "delta", "δ",
];

enum Statement {
    Declaration(Role, String),
    /// The source, label and targets of each.
    Moves(Vec<[String; 3]>),
    Idle,
}

pub(super) fn read(lines: &[Cell], judge: Judge, draft: &mut Draft, notes: &mut Notes) {
    let mut table = Vec::new();
    for line in lines.iter().flat_map(split) {
        let Some(statements) = statements(&line.text, judge) else {
            table.push(words(&line));
            continue;
        };
        for statement in statements {
            match statement {
                Statement::Declaration(role, states) => {
                    draft.declare(role, &line.with_text(states))
                }
                Statement::Moves(moves) => {
                    for [from, label, to] in moves {
                        let from = draft.row(&line.with_text(from));
                        draft.moves(from, &label, &line.with_text(to));
                    }
                }
                Statement::Idle => {}
            }
        }
    }
    read_words(table, judge, draft, notes);
}

/// `start = "A"`, `"A, a" = "B"`, `A = ["a -> B"]`, or lines under any key.
pub(super) fn read_pairs(pairs: &[Vec<Cell>], judge: Judge, draft: &mut Draft, notes: &mut Notes) {
    let mut lines = Vec::new();
    for pair in pairs {
        let [key, value] = &pair[..] else { continue };
        let rewritten = |sign: &str| {
            let text = format!("{}{sign}{}", key.text, value.text.replace('\n', ", "));
            Some(value.with_text(text)).filter(|line| statements(&line.text, judge).is_some())
        };
        let has_moves = split(value).any(|line| is_statement(&line, true, judge));
        match role(&key.text, '=') {
            _ if value.text.is_empty() => {}
            Some(role) if !has_moves => draft.declare(role, value),
            _ if has_moves || value.members.is_none() && value.text.contains('\n') => {
                lines.push(value.clone());
            }
            _ => lines.push(rewritten(" = ").or_else(|| rewritten(": ")).unwrap_or(value.clone())),
        }
    }
    read(&lines, judge, draft, notes);
}

/// Whether a row of a grid, with its cells joined by commas, is really a line of text.
pub(super) fn is_statement(row: &Cell, is_one_cell: bool, judge: Judge) -> bool {
    let is_firm = |statement: &Statement| match statement {
        // `->A,a,B` is a row of cells.
        Statement::Moves(_) => is_one_cell || !row.text.starts_with(['-', '→', '*', '>']),
        _ => true,
    };
    statements(&row.text, judge).is_some_and(|all| all.iter().all(is_firm))
}

fn split(cell: &Cell) -> impl Iterator<Item = Cell> + '_ {
    let members = cell.members.as_deref().unwrap_or(std::slice::from_ref(cell));
    members.iter().flat_map(|member| member.text.lines().map(|line| member.with_text(line.trim())))
}

/// What a line says, if all of it can be read. It may say several things.
fn statements(line: &str, judge: Judge) -> Option<Vec<Statement>> {
    if line.len() > MOST_LINE_BYTES {
        return None;
    }
    let line = clean(line);
    let line = line.strip_prefix("- ").unwrap_or(&line).trim_end_matches([',', ';', '.']);
    let apart = |separator: char| {
        let parts = split_outside(line, |next| next == separator);
        let all: Option<Vec<_>> = parts.iter().map(|part| statement(part, judge)).collect();
        all.filter(|all| all.len() > 1)
    };
    apart(';').or_else(|| apart(',')).or_else(|| Some(vec![statement(line, judge)?]))
}

fn statement(text: &str, judge: Judge) -> Option<Statement> {
    let is_label = |label: &str| judge(label) != Label::No;
    if let Some((key, rest)) = text.split_once(':') {
        // `A: a -> B, b -> C`
        let step = |part: &str| {
            let (label, to) = around_arrow(part).or_else(|| part.split_once(['=', ':']))?;
            is_label(label.trim()).then(|| [key, label, to].map(|part| part.trim().to_owned()))
        };
        let steps = split_outside(rest, |next| next == ',').into_iter().map(step);
        if let Some(moves) = steps.collect::<Option<Vec<_>>>().filter(|moves| !moves.is_empty()) {
            return Some(Statement::Moves(moves));
        }
    }
    let keyed = [":", "=", " is ", " are "].into_iter().filter_map(|sign| {
        let (key, value) = text.split_once(sign)?;
        Some((key.trim(), if sign == "=" { '=' } else { ':' }, value.trim()))
    });
    for (key, sign, value) in keyed {
        if let Some(role) = role(key, sign) {
            // `Final states: F = {C}`
            let value = value.split_once('=').map_or(value, |(_, states)| states.trim());
            return Some(Statement::Declaration(role, value.to_owned()));
        }
        if let Some(role) = Role::named(value).filter(|_| parts(key).len() == 1) {
            return Some(Statement::Declaration(role, key.to_owned()));
        }
        if IDLE_KEYS.contains(&key.to_lowercase().as_str()) && (sign == '=' || key.len() > 1) {
            return Some(Statement::Idle);
        }
    }
    let is_state = |text: &str| {
        let name = Mention::read(text).name;
        parts(&name).len() == 1 && !name.contains("->")
    };
    let readings = readings(text).into_iter().map(|parts| parts.map(str::trim));
    let sound =
        readings.filter(|[from, label, to]| is_state(from) && is_label(label) && !to.is_empty());
    let found = sound.rev().max_by_key(|[_, label, _]| judge(label));
    found.map(|parts| Statement::Moves(vec![parts.map(str::to_owned)]))
}

/// `F` and `q0` name a role only as parts of the five-tuple.
fn role(key: &str, sign: char) -> Option<Role> {
    match key {
        "F" if sign == '=' => Some(Role::Final),
        "q0" | "s0" | "S" | "s" if sign == '=' => Some(Role::Start),
        _ => Role::named(key),
    }
}

/// The ways in which a text may be one move, as its source, label and targets.
fn readings(text: &str) -> Vec<[&str; 3]> {
    let mut readings = Vec::new();
    let listed = |list| split_outside(list, |next| next == ',');
    if let Some([from, label, to]) = unbracketed(text).map(listed).as_deref() {
        readings.push([*from, *label, *to]);
    }
    let Some((left, right)) = around_arrow(text).or_else(|| text.rsplit_once('=')) else {
        return readings;
    };
    // `δ(A, a) = B`, `A, a -> B` and `A a -> B`
    let call = left.trim().trim_start_matches(char::is_alphabetic).trim_start();
    let arguments = call.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let arguments = arguments.unwrap_or(left.trim());
    for separators in [&[','][..], &[' ']] {
        let cuts = arguments.match_indices(separators).map(|(at, _)| at);
        let whole = cuts.filter(|&at| arguments[..at].chars().map(nesting).sum::<isize>() == 0);
        for at in whole.take(2) {
            let label = arguments[at + 1..].trim();
            readings.push([&arguments[..at], label.strip_prefix("on ").unwrap_or(label), right]);
        }
    }
    // `A -a-> B` and `A --a--> B`
    let shaft = left.char_indices().skip(1).find(|&(_, next)| "-—─".contains(next));
    if let Some((at, _)) = shaft {
        let label = left[at..].trim().trim_matches(['-', '—', '─']).trim();
        let label = if label.is_empty() { "-" } else { label };
        readings.push([&left[..at], label, right]);
        readings.extend(unbracketed(label).map(|label| [&left[..at], label, right]));
    }
    // `A -> B on a`, `A -> B : a` and `A -> B [label="a"]`
    for sign in [" on ", "label=", ":", " with ", "(", "["] {
        if let Some((to, label)) = right.split_once(sign) {
            let label = label.trim().strip_suffix([')', ']']).unwrap_or(label);
            readings.push([left, label, to.trim_end_matches([' ', '['])]);
        }
    }
    readings
}

/// What stands on either side of the last arrow, unless that opens the text as a start mark.
fn around_arrow(text: &str) -> Option<(&str, &str)> {
    let found = signs::ARROWS.iter().filter_map(|arrow| text.rsplit_once(arrow));
    let sides = found.min_by_key(|(left, right)| (right.len(), left.len()))?;
    (!Mention::read(sides.0).name.is_empty() || sides.0.trim().chars().count() == 1)
        .then_some(sides)
}

/// The words of a line, with each mark joined to its state.
fn words(line: &Cell) -> Vec<Cell> {
    let text = clean(&line.text);
    let is_used = |sign: &char| split_outside(&text, |next| next == *sign).len() > 1;
    let is_aligned = text.contains(['\t', '|']) || text.contains("  ");
    let delimiter = [';', ','].into_iter().find(is_used).filter(|_| !is_aligned);
    let separates =
        |next: char| delimiter.map_or(next.is_whitespace() || next == '|', |sign| sign == next);
    let mut words: Vec<Cell> = Vec::new();
    for word in split_outside(&text, separates) {
        match &mut words[..] {
            [mark] if Mention::read(&mark.text).name.is_empty() => mark.text += word,
            _ => words.push(line.with_text(word)),
        }
    }
    words
}

/// Rows of words are a table if they are equally long. With a cell left empty, nothing would tell
/// which column the others belong to.
fn read_words(rows: Vec<Vec<Cell>>, judge: Judge, draft: &mut Draft, notes: &mut Notes) {
    let is_rule = |row: &Vec<Cell>| {
        row.iter()
            .all(|cell| cell.text.chars().all(|next| "-=+_:".contains(next)) && cell.text.len() > 2)
    };
    let mut rows: Vec<_> = rows.into_iter().filter(|row| !is_rule(row)).collect();
    let Some(width) = rows
        .iter()
        .map(Vec::len)
        .max_by_key(|&width| (rows.iter().filter(|row| row.len() == width).count(), width))
    else {
        return;
    };
    let is_header = |row: &Vec<Cell>| row.iter().all(|cell| judge(&cell.text) == Label::Known);
    if let Some(header) =
        rows.iter_mut().take(2).find(|row| row.len() + 1 == width && is_header(row))
    {
        header.insert(0, header[0].with_text(""));
    }
    let (table, rest): (Vec<_>, _) =
        rows.into_iter().partition(|row| row.len() == width && width > 1);
    for row in rest {
        let texts: Vec<_> = row.iter().map(|cell| cell.text.as_str()).collect();
        match Role::named(texts[0]) {
            Some(role) if row.len() > 1 => {
                draft.declare(role, &row[0].with_text(texts[1..].join(" ")))
            }
            _ if row.len() == 1 && !Mention::read(texts[0]).roles.is_empty() => {
                _ = draft.row(&row[0])
            }
            _ => draft.skip(&row[0].with_text(texts.join(" "))),
        }
    }
    grids::read_cells(table, judge, draft, notes);
}
