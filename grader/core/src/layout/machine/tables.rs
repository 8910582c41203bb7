//! Automata in rows and columns: a table of states by symbols, or a list with a row per move.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::{Judge, Label};
use super::draft::Draft;
use super::names::{Mention, Role, identity, parts};
use super::{lines, sentences};
use crate::document::Cell;
use crate::layout::grid::{CellGrid, Header, columns_of};
use crate::layout::matrix::{Axes, Matrix, Name, RowNames};
use crate::layout::typed::{with_commas, with_whole_brackets};
use crate::lexicon::automata::{FROM, MOVES, ON, TO, WORKING};
use crate::lexicon::{Words, verdicts};
use crate::notation::clean;

/// How far down the header of a list may stand, below title rows.
const LOWEST_HEADER: usize = 8;
/// So many words are a sentence, unless some move leads to a state of that name.
const WORDS_OF_PROSE: usize = 3;

type Row = Vec<Cell>;

/// Where a list of moves starts, and the columns of their source, label and target.
struct List {
    first: usize,
    columns: [usize; 3],
}

/// Reads a grid with anything around it, such as titles and `start,A`. Gives its lines of text.
pub(super) fn read_grid(rows: &[Row], judge: Judge, draft: &mut Draft) -> Vec<Cell> {
    let is_symbol = |text: &str| judge(text) == Label::Known;
    let rows: Vec<_> = rows.iter().map(|row| with_whole_brackets(row, is_symbol)).collect();
    let (mut table, mut text) = (Vec::new(), Vec::new());
    for (role, row) in declarations(&rows, judge).into_iter().zip(rows) {
        let cells: Vec<_> = filled(&row).cloned().collect();
        let Some((first, rest)) = cells.split_first() else { continue };
        let line = with_commas(&cells, first);
        // A header may hold the symbols `=` and `>`.
        let is_sign =
            |cell: &Cell| !cell.text.contains(char::is_alphanumeric) && is_symbol(&cell.text);
        if let Some(role) = role {
            draft.declare(role, &with_commas(rest, first));
        } else if rest.is_empty() && lines::is_statement(&line.text, judge)
            || cells.iter().any(|cell| {
                sentences::may_give_role(&cell.text)
                    && cell.text.matches(' ').count() >= WORDS_OF_PROSE
            }) && rest.len() <= 1
            || !rest.iter().any(is_sign) && lines::is_cut_statement(&line.text, judge)
        {
            text.push(line);
        } else {
            table.push(row);
            continue;
        }
        draft.used.claim_all(&cells);
    }
    if table.iter().all(|row| filled(row).nth(1).is_none()) && header(&table, judge).is_none() {
        text.extend(table.iter().flat_map(|row| filled(row)).cloned());
    } else {
        read_cells(&table, judge, draft);
    }
    text
}

/// Reads `[moves.A]` with `a = "B"`, or numbered records of `from`, `on` and `to`. Plain pairs under
/// `[moves]` look like one row, and are given as lines of text.
pub(super) fn read_keyed(rows: &[Row], judge: Judge, draft: &mut Draft) -> Vec<Cell> {
    let Some((header, body)) = rows.split_first() else { return Vec::new() };
    let (lists, mut table): (Vec<_>, Vec<_>) =
        body.iter().cloned().partition(|row| MOVES.has(&row[0].text));
    draft.used.claim_all(lists.iter().map(|list| &list[0]));
    if !table.is_empty() {
        table.insert(0, header.clone());
        table[0]
            .iter_mut()
            .skip(1)
            .filter(|key| key.text.is_empty())
            .for_each(|key| key.text += "ε");
        read_cells(&table, judge, draft);
    }
    let pairs = lists.into_iter().flat_map(|list| header.iter().zip(list).skip(1));
    let pairs: Vec<_> = pairs.map(|(key, value)| vec![key.clone(), value]).collect();
    lines::of_pairs(&pairs, judge, draft)
}

/// A list or a table, with nothing else in it but titles.
pub(super) fn read_cells(rows: &[Row], judge: Judge, draft: &mut Draft) {
    let mut columns = columns_of(rows);
    columns.retain(|column| filled(column).next().is_some());
    let rows = columns_of(&columns);
    if let Some(list) = list(&rows, judge) {
        return read_list(&rows, &list, judge, draft);
    }
    let states = states(&rows);
    let is_row = |text: &str| states.contains(text);
    // A spreadsheet capitalises what is typed.
    let is_symbol = |text: &str| {
        judge(text) == Label::Known || !is_row(text) && judge(&text.to_lowercase()) == Label::Known
    };
    let may_be_symbol = |text: &str| judge(text) != Label::No && !is_row(text);
    let open = RowNames::Open { is_entry: &|_| false };
    let axes = Axes {
        clean: &clean,
        is_row: &is_row,
        is_column: &is_symbol,
        rows: open,
        may_turn: rows.len() > 1,
    };
    let loose = Axes { is_column: &may_be_symbol, may_turn: false, ..axes };
    match axes.read_rows(&rows).or_else(|| loose.read_rows(&rows)) {
        Some(matrix) => read_table(matrix, judge, draft),
        None => rows.iter().flat_map(|row| filled(row)).for_each(|cell| draft.skip(cell)),
    }
}

/// The texts that name a state for certain: those with a mark, and those whose name comes again.
fn states(rows: &[Row]) -> FxHashSet<&str> {
    let mut counts = FxHashMap::<&str, usize>::default();
    rows.iter()
        .flat_map(|row| filled(row))
        .for_each(|it| *counts.entry(&it.text).or_default() += 1);
    let (mut uses, mut mentions) = (FxHashMap::<String, usize>::default(), Vec::new());
    for (text, count) in counts {
        let Mention { name, roles, .. } = Mention::read(text);
        let name = identity(&name);
        *uses.entry(name.clone()).or_default() += count + roles.len();
        if name.contains(',') {
            name.split(',').for_each(|member| *uses.entry(member.to_owned()).or_default() += 1);
        }
        mentions.push((text, name));
    }
    mentions
        .into_iter()
        .filter(|(_, name)| !name.is_empty() && uses[name] > 1)
        .map(|it| it.0)
        .collect()
}

fn read_list(rows: &[Row], list: &List, judge: Judge, draft: &mut Draft) {
    let (titles, moves) = rows.split_at(list.first);
    let [from, on, to] = list.columns;
    let header = titles.last().filter(|row| titled_columns(row, judge).is_some());
    draft.used.claim_all(header.into_iter().flatten());
    titles[..list.first - usize::from(header.is_some())]
        .iter()
        .for_each(|row| draft.skip(&row[from]));
    // A state may be named once for several rows.
    let mut source = None;
    for row in moves {
        source = filled(&row[from..=from]).next().or(source);
        let has_target = !row[to].text.is_empty();
        let Some(source) = source.filter(|_| !has_target || judge(&row[on].text) != Label::No)
        else {
            draft.skip(&row[on]);
            continue;
        };
        let state = draft.row(source);
        if has_target {
            draft.moves(state, &row[on].text, &row[to]);
        }
        draft.used.claim_all(list.columns.map(|column| &row[column]));
    }
}

fn read_table(matrix: Matrix, judge: Judge, draft: &mut Draft) {
    draft.used.absorb(matrix.used);
    let roles: Vec<_> = matrix.columns.iter().map(column_role).collect();
    if matrix.rows.is_empty() {
        let unknown = matrix.columns.iter().filter(|column| !column.is_known);
        unknown.filter_map(|column| column.cell).for_each(|cell| draft.skip(cell));
    }
    for row in &matrix.rows {
        let Some(place) = row.name.cell else { continue };
        let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
        let is_prose = row.name.text.split(' ').filter(is_word).count() >= WORDS_OF_PROSE;
        if row.name.text.is_empty() || is_prose && !row.name.is_known {
            draft.skip(place);
            continue;
        }
        let state = draft.row(&place.with_text(&*row.name.text));
        draft.used.claim(place);
        let mut is_leading = true;
        for (at, cell) in &row.cells {
            let (column, role) = (&matrix.columns[*at], roles[*at]);
            if column.is_known || !is_leading && role.is_none() && judge(&column.text) != Label::No
            {
                is_leading = false;
                draft.column(&column.text);
                draft.moves(state, &column.text, cell);
            } else if cell.text.is_empty() {
            } else if let Some(role) = role {
                read_flag(role, state, cell, draft);
            } else if let Some(roles) = Mention::roles_alone(&cell.text) {
                draft.give(state, &roles);
            } else if is_leading {
                read_other_name(state, cell, draft);
            } else if !WORKING.heads(&column.text) {
                draft.skip(cell);
                continue;
            }
            draft.used.claim_all(column.cell.into_iter().chain([&**cell]));
        }
    }
}

/// The role that a column gives to the states that are ticked in it.
fn column_role(column: &Name) -> Option<Role> {
    if matches!(&*column.text, "F" | "*") { Some(Role::Final) } else { Role::named(&column.text) }
}

/// A cell before the symbols, such as the set of states that the row stands for.
fn read_other_name(state: usize, cell: &Cell, draft: &mut Draft) {
    let mention = Mention::read(&cell.text);
    draft.give(state, &mention.roles);
    if parts(&identity(&mention.name)).len() > 1 {
        draft.alias(state, &mention.name);
    } else if mention.name.starts_with(['{', '[']) {
        draft.stands_for(state, &mention.name);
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
    let role = |row: &Row| {
        let key = filled(row).next()?;
        let role = Role::named(&key.text).filter(|_| Mention::read(&key.text).roles.is_empty())?;
        (role == Role::Final || filled(row).count() <= 2).then_some(role)
    };
    let mut roles: Vec<_> = rows.iter().map(role).collect();
    if roles.iter().all(Option::is_none) {
        return roles;
    }
    let targets = targets(rows);
    for (role, row) in roles.iter_mut().zip(rows) {
        role.take_if(|_| filled(row).take(1).any(|key| targets.contains(&key.text)));
    }
    let below = header(rows, judge).and_then(|header| roles.get_mut(header.at..));
    if let Some([None, first @ Some(Role::Start), None, ..]) = below {
        *first = None;
    }
    roles
}

fn list(rows: &[Row], judge: Judge) -> Option<List> {
    let mut top = rows.iter().take(LOWEST_HEADER).zip(1..);
    let titled =
        top.find_map(|(row, first)| Some(List { first, columns: titled_columns(row, judge)? }));
    // `state,input,next` may also be a banner, above a header without a corner.
    let is_header = |list: &List| rows.get(list.first).is_none_or(|next| !next[0].text.is_empty());
    if titled.as_ref().is_some_and(is_header) {
        return titled;
    }
    // Where digits name both states and symbols, a move looks like a header whose corner is a state.
    let heads_table =
        |header: Header| header.known > 1 && !targets(rows).contains(&name(&rows[header.at][0]));
    if rows.first()?.len() != 3 || header(rows, judge).is_some_and(heads_table) {
        return None;
    }
    let is_move = |row: &Row, on: usize| judge(&row[on].text) == Label::Known;
    let count = |on: usize| rows.iter().filter(|row| is_move(row, on)).count();
    let (on, to) = if count(2) > count(1) { (2, 1) } else { (1, 2) };
    let first = rows.iter().position(|row| is_move(row, on))?;
    let has_ends = !rows[first][0].text.is_empty() && !rows[first][to].text.is_empty();
    let is_list = has_ends && count(on) * 3 > (rows.len() - first) * 2;
    is_list.then_some(List { first, columns: [0, on, to] })
}

fn titled_columns(header: &[Cell], judge: Judge) -> Option<[usize; 3]> {
    let find = |words: &Words, taken: &[usize]| {
        let is_it = |title: &str| words.heads(title) && judge(title) != Label::Known;
        (0..header.len()).find(|at| !taken.contains(at) && is_it(&header[*at].text))
    };
    let to = find(&TO, &[])?;
    let on = find(&ON, &[to])?;
    Some([find(&FROM, &[to, on])?, on, to])
}

/// The first row of several symbols, or else the best with one.
fn header(rows: &[Row], judge: Judge) -> Option<Header> {
    CellGrid::new(rows).header(&|text| judge(text) == Label::Known, &|_| true)
}

/// The names that stand after the first of their row.
fn targets(rows: &[Row]) -> FxHashSet<String> {
    rows.iter().flat_map(|row| filled(row).skip(1)).map(name).collect()
}

fn filled(row: &[Cell]) -> impl Iterator<Item = &Cell> {
    row.iter().filter(|cell| !cell.text.is_empty())
}

fn name(cell: &Cell) -> String {
    identity(&Mention::read(&cell.text).name)
}
