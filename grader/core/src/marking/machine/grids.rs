//! Automata in rows and columns: a table of states by symbols, or a list with a row per move.

use std::collections::BTreeSet;

use super::names::{Mention, Role, identity, nesting, parts};
use super::{Draft, Judge, Label, lines};
use crate::document::Cell;
use crate::layout::cells::columns_of;
use crate::lexicon::signs;
use crate::lexicon::verdicts;
use crate::marking::steps::is_titled;
use crate::notation::{Notes, clean};

/// How far down a header may stand, below title rows.
const LOWEST_HEADER: usize = 8;

const FROM_TITLES: [&str; 6] = ["from", "source", "src", "current", "present", "state"];
const ON_TITLES: [&str; 8] = ["on", "symbol", "input", "label", "read", "char", "character", "via"];
const TO_TITLES: [&str; 7] = ["to", "next", "target", "destination", "dest", "dst", "goto"];

type Row = Vec<Cell>;

/// A grid with anything around it: titles, `start,A`, lines of text.
pub(super) fn read(rows: &[Row], judge: Judge, draft: &mut Draft, notes: &mut Notes) {
    let rows = squared(rows.iter().map(|row| rejoined(row, judge)).collect());
    let (mut table, mut text) = (Vec::new(), Vec::new());
    for (row, role) in rows.iter().zip(declarations(&rows, judge)) {
        let filled: Vec<_> = filled(row).collect();
        let Some((first, rest)) = filled.split_first() else { continue };
        let joined = |cells: &[&Cell]| {
            let texts: Vec<_> = cells.iter().map(|cell| cell.text.as_str()).collect();
            first.with_text(texts.join(","))
        };
        // A header may hold the symbols `=` and `>`.
        let is_sign = |cell: &&Cell| {
            !cell.text.contains(char::is_alphanumeric) && judge(&cell.text) == Label::Known
        };
        match role {
            Some(role) => draft.declare(role, &joined(rest)),
            None if !rest.iter().any(is_sign)
                && lines::is_statement(&joined(&filled), rest.is_empty(), judge) =>
            {
                text.push(joined(&filled));
            }
            None => table.push(row.clone()),
        }
    }
    if table.iter().all(|row| filled(row).count() < 2) && header(&table, judge).is_none() {
        text.extend(table.into_iter().flatten().filter(|cell| !cell.text.is_empty()));
    } else {
        read_cells(squared(table), judge, draft, notes);
    }
    lines::read(&text, judge, draft, notes);
}

/// A list or a table, with nothing else in it but titles.
pub(super) fn read_cells(rows: Vec<Row>, judge: Judge, draft: &mut Draft, notes: &mut Notes) {
    let rows = squared(rows);
    if let Some((first, [from, on, to])) = list_columns(&rows, judge) {
        // A state may be named once for several rows.
        let mut named = None;
        for row in &rows[first..] {
            named = filled(&row[from..=from]).next().or(named);
            match named.filter(|_| judge(&row[on].text) != Label::No || row[to].text.is_empty()) {
                Some(named) if row[to].text.is_empty() => _ = draft.row(named),
                Some(named) => {
                    let state = draft.row(named);
                    draft.moves(state, &row[on].text, &row[to]);
                }
                None => filled(row).take(1).for_each(|cell| draft.skip(cell)),
            }
        }
        return;
    }
    let turned = columns_of(&rows);
    // Where digits name both states and symbols, only the true header is symbols throughout.
    let best = |rows: &[Row]| {
        let at = header(rows, judge)?;
        let titles = filled(&rows[at][1..]).filter(|cell| Role::named(&cell.text).is_none());
        Some((100 * known(&rows[at], judge) / titles.count().max(1), at))
    };
    let (rows, at) = match (best(&rows), best(&turned)) {
        (upright, Some((share, at))) if upright.is_none_or(|best| best.0 < share.min(100)) => {
            (&turned, at)
        }
        (Some((_, at)), _) => (&rows, at),
        _ => return rows.iter().flatten().take(1).for_each(|cell| draft.skip(cell)),
    };
    let mut header = rows[at].clone();
    // A header may lack its corner.
    if judge(&header[0].text) == Label::Known && header[header.len() - 1].text.is_empty() {
        header.rotate_right(1);
    }
    read_table(&header, &rows[at + 1..], judge, draft, notes);
}

/// `[moves.A]` with `a = "B"`, or numbered records of `from`, `on` and `to`.
pub(super) fn read_keyed(rows: &[Row], judge: Judge, draft: &mut Draft, notes: &mut Notes) {
    let Some((header, body)) = rows.split_first() else { return };
    if titled_columns(header, judge).is_some() {
        return read_cells(rows.to_vec(), judge, draft, notes);
    }
    // Plain pairs under `[moves]` look like one row.
    let (lists, body): (Vec<_>, Vec<_>) = body
        .iter()
        .cloned()
        .partition(|row| ["moves", "transitions", "delta"].contains(&&*row[0].text));
    for list in lists {
        let pairs = header.iter().zip(list).skip(1).map(|(key, value)| vec![key.clone(), value]);
        lines::read_pairs(&pairs.collect::<Vec<_>>(), judge, draft, notes);
    }
    if body.is_empty() {
        return;
    }
    let mut header = header.clone();
    header.iter_mut().skip(1).filter(|key| key.text.is_empty()).for_each(|key| key.text += "ε");
    read_table(&header, &body, judge, draft, notes);
}

fn read_table(header: &[Cell], body: &[Row], judge: Judge, draft: &mut Draft, notes: &mut Notes) {
    let is_repeated = |row: &Row| row.iter().zip(header).all(|(one, other)| one.text == other.text);
    let body: Vec<_> =
        body.iter().filter(|row| row.len() == header.len() && !is_repeated(row)).collect();
    let standing: Vec<_> = header.iter().map(|title| judge(&title.text)).collect();
    let is_symbol =
        |at: &usize| standing[*at].max(judge(&header[*at].text.to_lowercase())) == Label::Known;
    let first_known = (1..header.len()).find(is_symbol);
    let role = |at: usize| match header[at].text.as_str() {
        _ if standing[at] == Label::Known => None,
        "F" | "*" if at > 0 => Some(Role::Final),
        title => Role::named(title),
    };
    let symbols: Vec<_> = (first_known.unwrap_or(1)..header.len())
        .filter(|&at| standing[at] != Label::No && role(at).is_none())
        .collect();
    let cells = |at: usize| body.iter().map(move |row| &row[at]);
    let targets: BTreeSet<_> = symbols.iter().flat_map(|&at| cells(at)).map(name).collect();
    let named = |&at: &usize| {
        let names = cells(at).map(name).filter(|name| !name.is_empty());
        let (used, idle): (BTreeSet<_>, _) = names.partition(|name| targets.contains(name));
        (role(at).is_none(), used.len(), idle.len())
    };
    let leading = 0..symbols.first().copied().unwrap_or(1).min(header.len());
    let Some(names) = leading.clone().rev().max_by_key(named) else { return };

    symbols.iter().for_each(|&at| draft.column(&header[at].text));
    let mut state = None;
    for row in &body {
        // The row below a merged cell goes on with its state.
        state = Some(&row[names])
            .filter(|cell| !cell.text.is_empty())
            .map(|cell| draft.row(cell))
            .or(state);
        let Some(state) = state else { continue };
        for (at, cell) in row.iter().enumerate().filter(|&(at, _)| at != names) {
            if symbols.contains(&at) {
                draft.moves(state, &header[at].text, cell);
            } else if cell.text.is_empty() {
                continue;
            } else if let Some(role) = role(at) {
                read_flag(role, state, cell, draft);
            } else if let Some(roles) = Mention::roles_alone(&cell.text) {
                draft.give(state, &roles);
            } else if leading.contains(&at) {
                let mention = Mention::read(&cell.text);
                draft.give(state, &mention.roles);
                if parts(&identity(&mention.name)).len() > 1 {
                    draft.alias(state, &mention.name);
                }
            } else if header[at].text.is_empty() {
                draft.skip(cell);
            } else if is_titled(&header[at].text, &["closure", "nfa", "note", "comment", "meaning"])
            {
                notes.note(format!("Ignored the column `{}`.", header[at].text));
            } else {
                draft.skip(&header[at]);
            }
        }
    }
}

/// A cell under `final?`. A beginner's `final = [...]` below the last TOML table lands here too.
fn read_flag(role: Role, state: usize, cell: &Cell, draft: &mut Draft) {
    let text = clean(&cell.text);
    let is_ticked = text.eq_ignore_ascii_case("x")
        || Mention::roles_alone(&text).is_some_and(|roles| !roles.is_empty());
    match verdicts::verdict(&text).filter(|_| cell.members.is_none()) {
        Some(false) => {}
        None if !is_ticked => draft.declare(role, cell),
        _ => draft.give(state, &[role]),
    }
}

/// For each row, the role that it declares if it is one such as `final,D,E`. A state may be called
/// `start` too: then it is some move's target, or has moves of its own, or heads the table's rows.
fn declarations(rows: &[Row], judge: Judge) -> Vec<Option<Role>> {
    let targets: BTreeSet<_> = rows.iter().flat_map(|row| filled(row).skip(1)).map(name).collect();
    let role = |row: &Row| {
        let key = filled(row).next().filter(|key| !targets.contains(&key.text))?;
        let role = Role::named(&key.text).filter(|_| Mention::read(&key.text).roles.is_empty())?;
        (role == Role::Final || filled(row).count() <= 2).then_some(role)
    };
    let mut roles: Vec<_> = rows.iter().map(role).collect();
    let below = header(rows, judge).and_then(|at| roles.get_mut(at..));
    if let Some([None, first @ Some(Role::Start), None, ..]) = below {
        *first = None;
    }
    roles
}

fn filled(row: &[Cell]) -> impl Iterator<Item = &Cell> {
    row.iter().filter(|cell| !cell.text.is_empty())
}

/// The first row of moves, and the columns of their source, label and target.
fn list_columns(rows: &[Row], judge: Judge) -> Option<(usize, [usize; 3])> {
    let mut top = rows.iter().take(LOWEST_HEADER).enumerate();
    let is_banner = |at: usize| rows.get(at + 1).is_some_and(|next| next[0].text.is_empty());
    let titled = top.find_map(|(at, row)| Some((at + 1, titled_columns(row, judge)?)));
    if titled.is_some_and(|(first, _)| !is_banner(first - 1)) {
        return titled;
    }
    let is_table = header(rows, judge).is_some_and(|at| known(&rows[at], judge) > 1);
    if is_table || rows.first()?.len() != 3 {
        return None;
    }
    let is_move = |row: &Row, on: usize| judge(&row[on].text) == Label::Known;
    let count = |on: usize| rows.iter().filter(|row| is_move(row, on)).count();
    let on = if count(2) > count(1) { 2 } else { 1 };
    let first = rows.iter().position(|row| is_move(row, on))?;
    let has_ends = !rows[first][0].text.is_empty() && !rows[first][3 - on].text.is_empty();
    (has_ends && count(on) * 3 > (rows.len() - first) * 2).then_some((first, [0, on, 3 - on]))
}

fn titled_columns(header: &[Cell], judge: Judge) -> Option<[usize; 3]> {
    let find = |titles: &[&str], taken: &[usize]| {
        let is_it = |&at: &usize| {
            let title = &header[at].text;
            !taken.contains(&at) && is_titled(title, titles) && judge(title) != Label::Known
        };
        (0..header.len()).find(is_it)
    };
    let to = find(&TO_TITLES, &[])?;
    let on = find(&ON_TITLES, &[to])?;
    Some([find(&FROM_TITLES, &[to, on])?, on, to])
}

/// The row with the most symbols whose first cell is no state.
fn header(rows: &[Row], judge: Judge) -> Option<usize> {
    let is_state = |at: usize| {
        let corner = &rows[at][0];
        let own = name(corner);
        let mut others = rows.iter().skip(at + 1).flat_map(|row| row.iter().skip(1));
        let is_symbol = judge(&corner.text) == Label::Known;
        let is_marked = |cell: &Cell| {
            let mention = Mention::read(&cell.text);
            !mention.roles.is_empty()
                && !mention.name.is_empty()
                && judge(&cell.text) != Label::Known
        };
        let lacks_corner = is_symbol && rows[at].last().is_some_and(|last| last.text.is_empty());
        let is_nameless = lacks_corner || signs::is_nothing(&corner.text);
        rows[at].iter().any(is_marked) || !is_nameless && others.any(|cell| name(cell) == own)
    };
    let top = (0..rows.len().min(LOWEST_HEADER)).filter(|&at| !is_state(at));
    let best = top.clone().rev().max_by_key(|&at| known(&rows[at], judge));
    best.filter(|&at| known(&rows[at], judge) > 0).or_else(|| {
        let is_loose =
            |row: &Row| row.len() > 1 && row[1..].iter().all(|cell| judge(&cell.text) != Label::No);
        top.into_iter().find(|&at| is_loose(&rows[at]))
    })
}

/// How many different symbols a row holds.
fn known(row: &[Cell], judge: Judge) -> usize {
    let lacks_corner = row.last().is_some_and(|last| last.text.is_empty());
    let texts = row.iter().skip(usize::from(!lacks_corner)).map(|cell| cell.text.as_str());
    texts.filter(|text| judge(text) == Label::Known).collect::<BTreeSet<_>>().len()
}

fn name(cell: &Cell) -> String {
    identity(&Mention::read(&cell.text).name)
}

/// Joins again what the commas of an unquoted `{0,1}` split.
fn rejoined(row: &[Cell], judge: Judge) -> Row {
    let depth = |cell: &Cell| cell.text.chars().map(nesting).sum::<isize>();
    let (mut joined, mut open): (Row, _) = (Vec::new(), 0);
    for cell in row {
        match joined.last_mut().filter(|_| open > 0) {
            Some(last) => {
                last.text = format!("{},{}", last.text, cell.text);
                open += depth(cell);
            }
            None => {
                open = if judge(&cell.text) == Label::Known { 0 } else { depth(cell) };
                joined.push(cell.clone());
            }
        }
    }
    if open > 0 { row.to_vec() } else { joined }
}

/// Rows of one width, without empty columns.
fn squared(mut rows: Vec<Row>) -> Vec<Row> {
    rows.retain(|row| row.iter().any(|cell| !cell.text.is_empty()));
    let mut columns = columns_of(&rows);
    columns.retain(|column| column.iter().any(|cell| !cell.text.is_empty()));
    columns_of(&columns)
}
