//! Automata in running text: `start: A`, `δ(A, a) = B`, `A -a-> B`, or a table set with blanks.

use std::collections::BTreeMap;

use super::diagram::{Judge, Label};
use super::draft::Draft;
use super::names::{Mention, Role, nesting, parts, split_outside, unbracketed};
use super::sentences;
use crate::document::Cell;
use crate::layout::fields::entries;
use crate::layout::statements::{self, Values};
use crate::lexicon::automata::{
    AFTER_TARGET, BEFORE_STATES, CONJUNCTIONS, FILLERS, IMPLIED_PARTS, MOVES,
};
use crate::lexicon::signs;
use crate::lexicon::states::STATE;
use crate::notation::clean;

/// Longer text is no statement about one state.
const MOST_LINE_BYTES: usize = 4_000;

enum Statement {
    Declaration(Role, String),
    /// The source, label and targets of each.
    Moves(Vec<[String; 3]>),
    /// A state's name, and the set that it stands for.
    Legend([String; 2]),
    /// It says no more than the moves do, as the alphabet does.
    Implied,
    /// It may give moves, in no form that is known.
    Unread,
}

/// Reads the statements, and gives the other lines as a table of words.
pub(super) fn read(lines: &[Cell], judge: Judge, draft: &mut Draft) -> Vec<Vec<Cell>> {
    let mut table = Vec::new();
    draft.used.claim_all(lines);
    for line in lines.iter().flat_map(entries) {
        let Some(statements) = statements(&line.text, judge) else {
            match sentences::may_give_role(&line.text) {
                true => draft.sentences.push(line),
                false => table.push(words(&line)),
            }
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
                Statement::Legend(legend) => draft.legends.push(legend),
                Statement::Implied => {}
                Statement::Unread => draft.skip(&line),
            }
        }
    }
    even_rows(table, judge, draft)
}

/// Reads `start = "A"`, and gives as lines `"A, a" = "B"`, `A = ["a -> B"]`, or text under any key.
pub(super) fn of_pairs(pairs: &[Vec<Cell>], judge: Judge, draft: &mut Draft) -> Vec<Cell> {
    let mut lines = Vec::new();
    for pair in pairs {
        let [key, value] = &pair[..] else { continue };
        draft.used.claim_all(pair);
        let rewritten = |sign: &str| {
            let text = format!("{}{sign}{}", key.text, value.text.replace('\n', ", "));
            Some(value.with_text(text)).filter(|line| is_statement(&line.text, judge))
        };
        // `{0,1,2}` is a state, though it reads as a move.
        let is_move = |line: &Cell| !line.text.starts_with('{') && is_statement(&line.text, judge);
        let has_moves = entries(value).iter().any(is_move);
        match role(&key.text, "=") {
            _ if value.text.is_empty() => {}
            Some(role) if !has_moves => draft.declare(role, value),
            _ if has_moves || value.members.is_none() && value.text.contains('\n') => {
                lines.push(value.clone());
            }
            _ => lines.push(rewritten(" = ").or_else(|| rewritten(": ")).unwrap_or(value.clone())),
        }
    }
    lines
}

pub(super) fn is_statement(line: &str, judge: Judge) -> bool {
    statements(line, judge).is_some()
}

pub(super) fn has_moves(line: &str, judge: Judge) -> bool {
    statements(line, judge)
        .is_some_and(|all| all.iter().any(|it| matches!(it, Statement::Moves(_))))
}

/// Whether several cells of a grid, joined by commas, are really a line of text. `->A,a,B` is not.
pub(super) fn is_cut_statement(row: &str, judge: Judge) -> bool {
    let is_firm = |statement: &Statement| match statement {
        Statement::Moves(_) => !row.starts_with(['-', '→', '*', '>']),
        Statement::Legend(_) => false,
        _ => true,
    };
    statements(row, judge).is_some_and(|all| all.iter().all(is_firm))
}

/// What a line says, if all of it can be read. It may say several things.
fn statements(line: &str, judge: Judge) -> Option<Vec<Statement>> {
    if line.len() > MOST_LINE_BYTES {
        return None;
    }
    let line = clean(line);
    // `* A` is a final state.
    let line = if line.starts_with(['*', '+']) { &line } else { statements::without_bullet(&line) };
    let line = line.trim_end_matches([',', ';', '.']);
    let apart = |separator: char| {
        let parts = split_outside(line, |next| next == separator);
        let all: Option<Vec<_>> = parts.iter().map(|part| statement(part, judge)).collect();
        all.filter(|all| all.len() > 1)
    };
    let whole = || Some(vec![equations(line, judge).or_else(|| statement(line, judge))?]);
    apart(';').or_else(|| apart(',')).or_else(whole)
}

/// Several of `δ(A, a) = B` with only blanks between them, or chained.
fn equations(line: &str, judge: Judge) -> Option<Statement> {
    let is_move = |from: &str, label: &str| is_state(from) && judge(label) != Label::No;
    let calls = statements::calls(line, &|name| !name.is_empty(), |_, it| {
        statements::two_arguments(it, is_move)
    });
    let found = statements::equations(line, &calls, Values::Plain);
    let moves = found.all.iter().map(|it| [it.name.0, it.name.1, it.value].map(str::to_owned));
    // Without a sign it is a header, such as `δ(q,a),δ(q,b),final`.
    let is_whole = found.is_whole && line.contains('=');
    (is_whole && found.all.len() > 1).then(|| Statement::Moves(moves.collect()))
}

fn is_state(text: &str) -> bool {
    let name = Mention::read(text).name;
    parts(&name).len() == 1 && !name.contains("->")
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
    for sign in BEFORE_STATES {
        let Some((key, value)) = text.split_once(sign) else { continue };
        let (key, value) = (key.trim(), value.trim());
        if let Some(role) = role(key, sign) {
            // `Final states: F = {C}`
            let value = value.split_once('=').map_or(value, |(_, states)| states.trim());
            return is_list(value).then(|| Statement::Declaration(role, value.to_owned()));
        }
        if let Some(role) = Role::named(value).filter(|_| parts(key).len() == 1) {
            return Some(Statement::Declaration(role, key.to_owned()));
        }
        if (IMPLIED_PARTS.has(key) || MOVES.has(key)) && (sign == "=" || key.len() > 1) {
            let may_hold_moves =
                MOVES.has(key) && !value.is_empty() || around_arrow(value).is_some();
            return Some(if may_hold_moves { Statement::Unread } else { Statement::Implied });
        }
    }
    let readings = readings(text).into_iter().map(|parts| parts.map(str::trim));
    let sound =
        readings.filter(|[from, label, to]| is_state(from) && is_label(label) && !to.is_empty());
    let found = sound.rev().max_by_key(|[_, label, _]| judge(label));
    found.map(|parts| Statement::Moves(vec![parts.map(str::to_owned)])).or_else(|| legend(text))
}

/// Whether a text is names alone, and not the rest of a sentence, as `A, and C accepts` is.
fn is_list(text: &str) -> bool {
    let parts = parts(text);
    let is_name = |part: &&str| !CONJUNCTIONS.has(part) && !STATE.names(part);
    let is_word = |part: &&&str| part.len() > 1 && part.chars().all(char::is_lowercase);
    let names: Vec<_> = parts.into_iter().filter(is_name).collect();
    let words = names.iter().filter(is_word).count();
    let is_wordy =
        |name: &&str| FILLERS.has(name) || Role::named(name).is_some() && words < names.len();
    names.len() < 2 || !names.iter().any(is_wordy)
}

/// `A = {0, 1}`, perhaps with working on either side of the set: `B = closure({2}) = {2, 3}`.
fn legend(text: &str) -> Option<Statement> {
    let sides = split_outside(text, |next| next == '=');
    // A row of a table may open with one, and then goes on.
    let is_row = |side: &&str| {
        split_outside(side, |next| ",;|\t".contains(next)).len() > 1
            || side.starts_with('{') && !side.ends_with(['}', ')'])
    };
    if sides.iter().any(is_row) {
        return None;
    }
    let set = sides.iter().rfind(|side| side.starts_with('{') && unbracketed(side).is_some())?;
    let is_name =
        |side: &&&str| side.chars().all(|next| next.is_alphanumeric() || "_'".contains(next));
    let name = [sides.first()?, sides.last()?].into_iter().find(is_name)?;
    Some(Statement::Legend([name, set].map(|side| (*side).to_owned())))
}

/// `F` and `q0` name a role only as parts of the five-tuple.
fn role(key: &str, sign: &str) -> Option<Role> {
    match key {
        "F" if sign == "=" => Some(Role::Final),
        "q0" | "s0" | "S" | "s" if sign == "=" => Some(Role::Start),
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
    for sign in AFTER_TARGET {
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
fn even_rows(mut rows: Vec<Vec<Cell>>, judge: Judge, draft: &mut Draft) -> Vec<Vec<Cell>> {
    let is_rule = |row: &Vec<Cell>| {
        row.iter()
            .all(|cell| cell.text.chars().all(|next| "-=+_:".contains(next)) && cell.text.len() > 2)
    };
    rows.retain(|row| !is_rule(row));
    let mut counts = BTreeMap::<_, usize>::new();
    rows.iter().for_each(|row| *counts.entry(row.len()).or_default() += 1);
    let width = counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(width, _)| width);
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
            _ => draft.skip(&row[0]),
        }
    }
    table
}
