//! Item sets in rows and columns. A column is known by its heading, or else by what it holds.

use reference_engine::lr::Item;

use super::reader::Reader;
use crate::document::Cell;
use crate::kinds::lr::heading::{Heading, application};
use crate::layout::records::{Identity, Records};
use crate::lexicon::states::{STATE, is_state, state_heading};
use crate::lexicon::{Words, lr, signs};
use crate::notation::{Notation, Notes, looks_like_item, split_arrow};

#[derive(PartialEq)]
enum Column {
    State,
    Items,
    Lookaheads,
    /// The symbol of the transition in the same row.
    Symbol,
    /// The targets on one symbol.
    Under(Heading),
    Targets,
    /// It may hold targets, or remarks.
    Other,
}

/// Reads a table that has items in its cells.
pub fn read(reader: &mut Reader, records: Records, identity: Identity) {
    let mut columns = Vec::new();
    for at in records.open(&[]) {
        columns.push(column(reader.notation, &records, at, &columns));
    }
    let is_named = columns.contains(&Column::State);
    let item_columns = columns.iter().filter(|column| **column == Column::Items).count();
    if !is_named
        && item_columns > 1
        && identity == Identity::None
        && !records.header.iter().any(|it| lr::ITEMS.has(it))
    {
        // The states stand side by side.
        reader.cells(records.open(&[]).flat_map(|at| records.cells(at)));
        return;
    }
    for (index, row) in records.rows.iter().enumerate() {
        if reader.is_full() {
            break;
        } else if identity == Identity::Index && !is_named {
            reader.enter(&index.to_string(), &row[0].location);
        }
        read_row(reader, &columns, row);
    }
    reader.used.absorb(records.frame);
}

fn column(notation: &Notation, records: &Records, at: usize, before: &[Column]) -> Column {
    let name = notation.clean(&records.header[at]);
    let is = |words: &Words| words.after(&name).is_some() && !notation.owns(&name);
    let is_mostly =
        |test: &dyn Fn(&str) -> bool| records.is_mostly(at, |it| test(&notation.clean(&it.text)));
    let is_unnamed = !before.contains(&Column::State);
    let heading = Heading::read(notation, &name, &mut Notes::default());
    if records.cells(at).any(|cell| looks_like_item(&notation.clean(&cell.text))) {
        Column::Items
    } else if is_unnamed && (is(&STATE) || is(&lr::SOURCE)) {
        Column::State
    } else if is(&lr::LOOKAHEADS) {
        Column::Lookaheads
    } else if is(&lr::SYMBOL) {
        Column::Symbol
    } else if is(&lr::TARGET) || name == "goto" {
        Column::Targets
    } else if is_unnamed
        && !before.contains(&Column::Items)
        && !is(&lr::ITEMS)
        && !is_mostly(&|text| application(notation, text).is_some() || lr::is_heading(text))
    {
        Column::State
    } else if matches!(heading, Heading::Symbol(_) | Heading::Epsilon) {
        Column::Under(heading)
    } else if before.last() == Some(&Column::Items)
        && name.is_empty()
        && is_mostly(&|text| is_lookaheads(notation, text))
    {
        Column::Lookaheads
    } else {
        Column::Other
    }
}

fn is_lookaheads(notation: &Notation, text: &str) -> bool {
    let symbols = notation.read_symbols(&text.replace(['/', '{', '}'], " "), &mut Notes::default());
    !is_state(text)
        && symbols.is_ok_and(|all| !all.is_empty() && all.iter().all(|it| it.terminal().is_some()))
}

fn read_row(reader: &mut Reader, columns: &[Column], row: &[Cell]) {
    let notation = reader.notation;
    let cells = || columns.iter().zip(row).filter(|(_, cell)| !cell.text.is_empty());
    let under = |wanted: Column| cells().filter(move |it| *it.0 == wanted).map(|(_, cell)| cell);
    if let Some(name) = under(Column::State).next() {
        let text = notation.clean(&name.text);
        let is_statement = state_heading(&text).is_some() || application(notation, &text).is_some();
        if is_state(&text) || !is_statement && cells().nth(1).is_some() {
            reader.enter(&text, &name.location);
            reader.claim([name]);
        } else if is_statement {
            reader.cells([name]);
        }
        reader.close_edge_here(&name.location);
    }
    // Where a comma before the lookaheads was not quoted, they stand in the cells after the item.
    let start = columns.iter().rposition(|it| *it == Column::Items).map_or(0, |last| last + 1);
    let may_spill = reader.problem.solution.method.has_lookaheads()
        && !columns.iter().any(|it| matches!(it, Column::Lookaheads | Column::Symbol));
    let spilled = row[start..].iter().take_while(|cell| may_spill && is_spill(notation, cell));
    let spilled = start..start + spilled.count();
    let lookaheads: Vec<_> =
        under(Column::Lookaheads).take(1).chain(&row[spilled.clone()]).collect();

    let mut items = Vec::new();
    for cell in under(Column::Items) {
        items = read_items(reader, cell, &lookaheads, columns);
        reader.claim(lookaheads.iter().copied().chain([cell]));
        if columns.contains(&Column::State) {
            reader.close_edge_here(&cell.location);
        }
    }
    let symbol = under(Column::Symbol).next();
    let on = symbol.map(|cell| Heading::read(notation, &cell.text, &mut reader.notes));
    let on = on.filter(Heading::is_known);
    reader.claim(symbol.filter(|_| on.is_some()));
    for (at, (column, cell)) in columns.iter().zip(row).enumerate() {
        let heading = match column {
            _ if spilled.contains(&at) || cell.text.is_empty() => continue,
            Column::Under(heading) => Some(heading),
            Column::Targets | Column::Other => on.as_ref(),
            _ => continue,
        };
        read_targets(reader, cell, column, heading, &items);
        reader.claim([cell]);
    }
}

fn is_spill(notation: &Notation, cell: &Cell) -> bool {
    // A capital letter is a state's name, though a terminal is that letter in lower case.
    let is_token = |word: &str| {
        let is_capital =
            word.len() == 1 && word.starts_with(char::is_uppercase) && !notation.owns(word);
        !is_capital && notation.read_terminal(word, &mut Notes::default()).is_some()
    };
    !is_state(&cell.text) && cell.members.is_none() && cell.text.split(['/', ' ']).all(is_token)
}

/// The real items of each line. One line takes all the lookaheads, and several take one each.
fn read_items(
    reader: &mut Reader,
    cell: &Cell,
    lookaheads: &[&Cell],
    columns: &[Column],
) -> Vec<Vec<Item>> {
    let lines = reader.lines(cell);
    let lookaheads = lookaheads.iter().flat_map(|cell| reader.lines(cell)).map(|(text, _)| text);
    let mut lookaheads: Vec<_> = lookaheads.collect();
    if lines.len() == 1 && lookaheads.len() > 1 {
        lookaheads = vec![lookaheads.join(" ")];
    }
    let mut items = Vec::new();
    for (index, (mut line, at)) in lines.into_iter().enumerate() {
        if let Some(own) = lookaheads.get(index).or(lookaheads.first()) {
            line += &format!(", {own}");
        }
        // Beside a column of states, a line without an arrow is a transition or a broken item.
        let is_doubtful = columns.contains(&Column::State)
            && split_arrow(&line).is_none()
            && line.len() > 1
            && !signs::is_nothing(&line)
            && application(reader.notation, &line).is_none();
        items.push(match is_doubtful {
            false => reader.line(&line, at),
            true if reader.transitions(&line, at) => Vec::new(),
            true => reader.items(&line, at),
        });
    }
    items
}

/// A target alone goes with the heading, or else with the item on the same line.
fn read_targets(
    reader: &mut Reader,
    cell: &Cell,
    column: &Column,
    heading: Option<&Heading>,
    items: &[Vec<Item>],
) {
    let (notation, lines) = (reader.notation, reader.lines(cell));
    let moving: Vec<_> =
        items.iter().flatten().filter(|it| it.next(notation.grammar()).is_some()).collect();
    for (index, (line, at)) in lines.iter().enumerate() {
        if application(notation, line).is_some() {
            reader.line(line, at);
            reader.close_edge_here(at);
            continue;
        }
        let is_alone = !line.contains(['=', ':'])
            && !line.trim_start_matches(char::is_alphabetic).trim().contains(' ');
        if !(is_alone && is_state(line)) && reader.transitions(line, at) {
            continue;
        }
        let beside = match lines.len() == items.len() {
            true => items[index].last(),
            false => moving.get(index).copied().filter(|_| lines.len() == moving.len()),
        };
        match (reader.target(line), heading, beside) {
            (Some(None), ..) => {}
            (Some(Some(target)), Some(heading), _) => reader.edge(heading, &target, at),
            (Some(Some(target)), None, Some(&item)) => reader.edge_of(item, &target, at),
            // Beside a line that is no item, it costs nothing more.
            (Some(Some(_)), None, None) if lines.len() == items.len() => {}
            _ if *column == Column::Other => reader.is_whole &= lr::is_heading(line),
            _ => reader.unreadable_transition(line, at),
        }
    }
}
