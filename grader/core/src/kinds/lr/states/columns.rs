//! Item sets in rows and columns. A column is known by its heading, or else by what it holds.

use reference_engine::lr::Item;

use super::reader::Reader;
use crate::document::{Block, Body, Cell};
use crate::kinds::lr::statements::{Heading, application, is_state, state_heading};
use crate::lexicon::signs;
use crate::lexicon::verbs;
use crate::notation::{Notes, looks_like_item, split_arrow};

const STATE_HEADINGS: &str =
    "state|states|name|set|from|no|number|estado|état|etat|zustand|состояние|状态";
const ITEM_HEADINGS: &str = "item|items|kernel|closure";
const LOOKAHEAD_HEADINGS: &str = "lookahead|lookaheads|look-ahead|look ahead|la|follow";
const SYMBOL_HEADINGS: &str = "symbol|on|next symbol|input";
const TARGET_HEADINGS: &str =
    "goto|go to|to|target|next|transition|transitions|successor|successors";
/// Columns further right are ignored.
const MOST_COLUMNS: usize = 2_000;

#[derive(Clone, PartialEq)]
enum Role {
    State,
    Items,
    Lookaheads,
    /// The symbol of the transition in the same row.
    Symbol,
    /// The targets on one symbol.
    Under(Heading),
    Targets {
        is_certain: bool,
    },
}

pub fn is_heading(text: &str) -> bool {
    let all = [STATE_HEADINGS, ITEM_HEADINGS, LOOKAHEAD_HEADINGS, SYMBOL_HEADINGS, TARGET_HEADINGS];
    all.iter().any(|list| verbs::after_any(text, list) == Some(""))
}

/// Reads a block that has items in its cells, and says whether it had.
pub fn read(reader: &mut Reader, block: &Block) -> bool {
    let notation = &reader.problem.solution.notation;
    let has_item = |cell: &Cell| looks_like_item(&notation.clean(&cell.text));
    let Some(first) = block.rows.iter().position(|row| row.iter().any(has_item)) else {
        return false;
    };
    let header = match block.body {
        Body::Keyed | Body::Records => Some(0),
        Body::Pairs => None,
        _ => (0..first).rfind(|&at| {
            let names = block.rows[at].iter().filter(|cell| !cell.text.is_empty());
            names.clone().count() > 1
                && !names.into_iter().any(|cell| is_state(&cell.text) && !notation.owns(&cell.text))
        }),
    };
    let body = &block.rows[header.map_or(0, |at| at + 1).min(block.rows.len())..];
    let roles = roles(reader, header.map_or(&[], |at| &block.rows[at]), body, block.body);
    let item_columns = roles.iter().filter(|role| **role == Role::Items).count();
    if !roles.contains(&Role::State) && item_columns > 1 && block.body == Body::Grid {
        // The states stand side by side.
        for column in 0..roles.len() {
            block.rows.iter().filter_map(|row| row.get(column)).for_each(|cell| reader.cell(cell));
        }
        return true;
    }
    for (index, row) in body.iter().enumerate() {
        if reader.is_full() {
            break;
        } else if block.body == Body::Records && !roles.contains(&Role::State) {
            reader.enter(&index.to_string(), &row[0].location);
        }
        read_row(reader, &roles, row);
    }
    true
}

fn roles(reader: &Reader, header: &[Cell], body: &[Vec<Cell>], layout: Body) -> Vec<Role> {
    let notation = &reader.problem.solution.notation;
    let width = body.iter().map(Vec::len).max().unwrap_or(0).min(MOST_COLUMNS);
    let texts = |column: usize| {
        let cells = body.iter().filter_map(move |row| row.get(column));
        cells.filter(|cell| !cell.text.is_empty()).take(50).map(|cell| notation.clean(&cell.text))
    };
    let is_mostly = |column, test: &dyn Fn(&str) -> bool| {
        2 * texts(column).filter(|text| test(text)).count() > texts(column).count()
    };
    let mut roles = Vec::new();
    for column in 0..width {
        let name = header.get(column).map(|cell| notation.clean(&cell.text)).unwrap_or_default();
        let is = |list| verbs::after_any(&name, list).is_some() && !notation.owns(&name);
        let is_open = !roles.contains(&Role::State);
        let is_early = is_open && !roles.contains(&Role::Items);
        let is_call = |text: &str| application(notation, text, &mut Notes::default()).is_some();
        let is_lookahead = |text: &str| {
            let symbols =
                notation.read_symbols(&text.replace(['/', '{', '}'], " "), &mut Notes::default());
            !is_state(text)
                && symbols.is_ok_and(|all| {
                    !all.is_empty() && all.iter().all(|it| it.terminal().is_some())
                })
        };
        let heading = Heading::read(notation, &name, &mut Notes::default());
        roles.push(if texts(column).any(|text| looks_like_item(&text)) {
            Role::Items
        } else if is_open && (is(STATE_HEADINGS) || column == 0 && layout == Body::Keyed) {
            Role::State
        } else if is(LOOKAHEAD_HEADINGS) {
            Role::Lookaheads
        } else if is(SYMBOL_HEADINGS) {
            Role::Symbol
        } else if is(TARGET_HEADINGS) || name == "goto" {
            Role::Targets { is_certain: true }
        } else if is_early
            && texts(column).next().is_some()
            && !is_mostly(column, &is_call)
            && !is(ITEM_HEADINGS)
        {
            if layout == Body::Pairs && is_mostly(column, &is_heading) {
                Role::Targets { is_certain: false }
            } else {
                Role::State
            }
        } else if matches!(heading, Heading::Symbol(_) | Heading::Epsilon) {
            Role::Under(heading)
        } else if roles.last() == Some(&Role::Items)
            && name.is_empty()
            && is_mostly(column, &is_lookahead)
        {
            Role::Lookaheads
        } else {
            Role::Targets { is_certain: false }
        });
    }
    roles
}

fn read_row(reader: &mut Reader, roles: &[Role], row: &[Cell]) {
    let notation = &reader.problem.solution.notation;
    let cells = || roles.iter().zip(row).filter(|cell| !cell.1.text.is_empty());
    let cell = |role: Role| cells().find(|cell| *cell.0 == role).map(|cell| cell.1);
    if let Some(name) = cell(Role::State) {
        let text = notation.clean(&name.text);
        let is_statement = state_heading(&text).is_some()
            || application(notation, &text, &mut Notes::default()).is_some();
        match is_statement && !is_state(&text) {
            true => reader.cell(name),
            false if cells().nth(1).is_some() || is_state(&text) => {
                reader.enter(&text, &name.location)
            }
            false => {}
        }
        reader.close_edge_here(&name.location);
    }
    // Where a comma before the lookaheads was not quoted, they stand in the cells after the item.
    let last_items = roles.iter().rposition(|role| *role == Role::Items).unwrap_or(0);
    let is_spill = |cell: &&Cell| {
        // A capital letter is a state's name, though a terminal is that letter in lower case.
        let is_word = |word: &str| {
            let is_capital =
                word.len() == 1 && word.starts_with(char::is_uppercase) && !notation.owns(word);
            !is_capital && notation.read_terminal(word, &mut Notes::default()).is_some()
        };
        reader.problem.solution.method.has_lookaheads()
            && !is_state(&cell.text)
            && cell.members.is_none()
            && cell.text.split(['/', ' ']).all(is_word)
    };
    let has_own = roles.contains(&Role::Lookaheads) || roles.contains(&Role::Symbol);
    let spilled = row.iter().skip(last_items + 1).take_while(is_spill).take(if has_own {
        0
    } else {
        MOST_COLUMNS
    });
    let spilled: Vec<_> = spilled.map(|cell| cell.text.as_str()).collect();
    let lookaheads = cell(Role::Lookaheads).map(|cell| reader.lines(cell)).unwrap_or_default();

    let mut items: Vec<Vec<Item>> = Vec::new();
    for (_, cell) in cells().filter(|cell| *cell.0 == Role::Items) {
        let lines = reader.lines(cell);
        items.clear();
        for (index, (line, at)) in lines.iter().enumerate() {
            let own = match lines.len() {
                1 => lookaheads
                    .iter()
                    .map(|it| it.0.as_str())
                    .chain(spilled.iter().copied())
                    .collect(),
                _ => Vec::from_iter(
                    lookaheads.get(index).or(lookaheads.first()).map(|it| it.0.as_str()),
                ),
            };
            let line =
                if own.is_empty() { line.clone() } else { format!("{line}, {}", own.join(" ")) };
            let is_broken = split_arrow(&line).is_none()
                && roles.contains(&Role::State)
                && line.len() > 1
                && !reader.transitions(&line, at);
            let is_broken = is_broken
                && application(notation, &line, &mut Notes::default()).is_none()
                && !signs::is_nothing(&line);
            items.push(if is_broken { reader.items(&line, at) } else { reader.line(&line, at) });
        }
    }
    let symbol = cell(Role::Symbol).map(|cell| Heading::read(notation, &cell.text, reader.notes));
    for (column, cell) in row.iter().enumerate().filter(|cell| !cell.1.text.is_empty()) {
        if (last_items + 1..=last_items + spilled.len()).contains(&column) {
            continue;
        }
        match roles.get(column) {
            Some(Role::Under(heading)) => read_targets(reader, cell, Some(heading), &items, true),
            Some(&Role::Targets { is_certain }) => {
                read_targets(
                    reader,
                    cell,
                    symbol.as_ref().filter(|it| it.is_known()),
                    &items,
                    is_certain,
                );
            }
            _ => {}
        }
    }
}

/// A target alone goes with the heading, or else with the item on the same line.
fn read_targets(
    reader: &mut Reader,
    cell: &Cell,
    heading: Option<&Heading>,
    items: &[Vec<Item>],
    is_certain: bool,
) {
    let (notation, grammar) =
        (&reader.problem.solution.notation, reader.problem.solution.grammar());
    let lines = reader.lines(cell);
    let moving: Vec<_> =
        items.iter().flatten().copied().filter(|item| item.next(grammar).is_some()).collect();
    for (index, (line, at)) in lines.iter().enumerate() {
        if application(notation, line, &mut Notes::default()).is_some() {
            reader.line(line, at);
            reader.close_edge_here(at);
            continue;
        }
        let beside = match lines.len() == items.len() {
            true => items[index].last(),
            false => moving.get(index).filter(|_| lines.len() == moving.len()),
        };
        let is_alone = !line.contains(['=', ':'])
            && !line.trim_start_matches(char::is_alphabetic).trim().contains(' ');
        let is_pair = !(is_alone && is_state(line)) && reader.transitions(line, at);
        match (is_pair, reader.target(line), heading, beside) {
            (true, ..) | (_, Some(None), ..) => {}
            (_, Some(Some(target)), Some(heading), _) => reader.edge(heading, &target, at),
            (_, Some(Some(target)), None, Some(&item)) => reader.edge_of(item, &target, at),
            // Beside a line that is no item, it costs nothing more.
            (_, Some(Some(_)), None, None) if lines.len() == items.len() => {}
            _ if is_certain => reader.unreadable_transition(line, at),
            _ => {}
        }
    }
}
