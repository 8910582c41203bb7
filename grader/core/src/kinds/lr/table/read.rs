//! Reads the actions in the cells of a table.

use reference_engine::grammar::Symbol;

use super::answer::{Act, Answer, Given};
use crate::document::{Block, Cell, Used};
use crate::kinds::lr::entries::{Entries, continues_table};
use crate::kinds::lr::heading::Heading;
use crate::kinds::lr::solution::Solution;
use crate::lexicon::states::is_state;
use crate::lexicon::verbs;
use crate::marking::{Fit, Reading, Unread};
use crate::notation::{LrAction, Notation, Notes, Written, excerpt, split_arrow};

/// The cells that are tried to tell whether a block is an LR table.
const SAMPLED_CELLS: usize = 40;
/// In one state, beside a reduction by every production on every token.
const MOST_ENTRIES_PER_SYMBOL: usize = 20;

pub fn fit(notation: &Notation, block: &Block) -> Fit {
    let mut notes = Notes::default();
    let table = Entries::read(notation, &[block], &mut notes);
    let rows = &table.rows[..table.rows.len().min(SAMPLED_CELLS)];
    let named = rows.iter().filter(|row| !notation.owns(&row.state) || is_state(&row.state));
    let is_row = |name: &str| table.rows.iter().any(|row| row.state == name);
    let cells = || table.filled().take(SAMPLED_CELLS).map(|(.., cell)| &cell.text);
    let read = cells().filter(|text| notation.read_actions(text, &is_row, &mut notes).is_ok());
    let fits = 2 * named.count() > rows.len() && 2 * read.count() > cells().count();
    if fits || continues_table(notation, block) { Fit::Content } else { Fit::No }
}

pub fn read(solution: &Solution, blocks: &[&Block]) -> Result<Reading<Answer>, Unread> {
    let (notation, grammar, mut notes) = (&solution.notation, solution.grammar(), Notes::default());
    let table = Entries::read(notation, blocks, &mut notes);
    let shifts_with_e = shifts_with_e(&table);
    let Entries { headings, rows, mut used } = table;
    let mut answer = Answer { headings, ..Answer::default() };
    let states: Vec<_> =
        rows.iter().map(|row| answer.names.define(&row.state, row.location)).collect();
    answer.names.check_count(solution)?;
    answer.entries.resize_with(answer.names.states.len(), Vec::new);
    answer.cells.resize_with(answer.names.states.len(), Vec::new);
    for (row, state) in rows.iter().zip(states) {
        for (heading, cell) in &row.cells {
            answer.cells[state].push((*heading, cell.location.clone()));
            let parts = cell.members.as_deref().unwrap_or(std::slice::from_ref(cell));
            for part in parts.iter().filter(|part| !part.text.is_empty()) {
                let target = part.text.strip_prefix(['e', 'E']);
                let target = target.filter(|it| shifts_with_e && it.starts_with(char::is_numeric));
                let target = target.map(|target| part.with_text(target));
                add_entries(
                    &mut answer,
                    notation,
                    state,
                    *heading,
                    target.as_ref().unwrap_or(part),
                    &mut notes,
                );
            }
        }
    }
    answer.names.check_count(solution)?;
    answer.entries.resize_with(answer.names.states.len(), Vec::new);
    join_rules(&mut answer, &mut used);
    drop_remarks(&mut answer, &mut used, &mut notes);
    let most = MOST_ENTRIES_PER_SYMBOL * solution.symbols.len()
        + grammar.productions().len() * grammar.terminals().len();
    if let Some(given) = answer.entries.iter().find_map(|entries| entries.get(most)) {
        let cause =
            "This answer was not marked: one state has far more entries than a row can hold.";
        return Err(Unread::refused(&given.location, cause));
    }

    let mut unreadable = None;
    for given in answer.entries.iter().flatten() {
        let Act::Unreadable(cause) = &given.act else {
            return Ok(Reading::new(answer, used, notes));
        };
        unreadable.get_or_insert_with(|| Unread::refused(&given.location, cause));
    }
    let advice = "No LR table was found here. Write a header with the grammar's symbols, and under \
                  it a row for each state that starts with the state's number.";
    Err(unreadable.unwrap_or(Unread::Nothing { frame: used, advice: advice.into() }))
}

/// `e5` names an error routine, but in a table with no other shifts it is "empilha 5".
fn shifts_with_e(table: &Entries) -> bool {
    let may_shift = |first: char| first.is_alphanumeric() && !"eEraRAoO".contains(first);
    !table.filled().any(|(_, heading, cell)| {
        matches!(heading, Heading::Symbol(Symbol::Terminal(_))) && cell.text.starts_with(may_shift)
    })
}

fn add_entries(
    Answer { names, headings, entries, .. }: &mut Answer,
    notation: &Notation,
    state: usize,
    heading: usize,
    cell: &Cell,
    notes: &mut Notes,
) {
    let mut add = |text: &str, act| {
        entries[state].push(Given {
            heading,
            text: excerpt(text),
            act,
            location: cell.location.clone(),
        });
    };
    let actions = match notation.read_actions(&cell.text, &|it| names.find(it).is_some(), notes) {
        Ok(actions) => actions,
        Err(cause) => return add(&cell.text, Act::Unreadable(cause)),
    };
    for (text, action) in actions {
        let act = match action {
            LrAction::Shift(Some(_)) if headings[heading] == Heading::Action => {
                text.parse().map_or(Act::Shift, |number| Act::Reduce(Some(Written::Number(number))))
            }
            LrAction::Shift(Some(name)) | LrAction::Goto(name) => {
                Act::To(names.mention(&name, &cell.location))
            }
            LrAction::Shift(None) => Act::Shift,
            LrAction::Reduce(written) => Act::Reduce(written),
            LrAction::Accept => Act::Accept,
            LrAction::Error => continue,
        };
        add(&text, act);
    }
}

/// The production of a bare `reduce` in an Action column may have a column of its own.
fn join_rules(Answer { headings, entries, .. }: &mut Answer, used: &mut Used) {
    let is_bare =
        |it: &Given| it.act == Act::Reduce(None) && headings[it.heading] == Heading::Action;
    let is_rule =
        |it: &Given| matches!(it.act, Act::Reduce(Some(_))) && !headings[it.heading].is_known();
    for entries in entries {
        if let Some((bare, rule)) =
            entries.iter().position(is_bare).zip(entries.iter().position(is_rule))
        {
            entries[bare].act = entries[rule].act.clone();
            entries[bare].text = format!("{} {}", entries[bare].text, entries[rule].text);
            used.claim_at(&entries.remove(rule).location);
        }
    }
}

/// A column under no symbol that holds no action is a remark. It is accounted for if it lists each
/// state's items or the numbered productions.
fn drop_remarks(Answer { headings, entries, .. }: &mut Answer, used: &mut Used, notes: &mut Notes) {
    let mut is_read: Vec<_> = headings.iter().map(Heading::is_known).collect();
    for given in entries.iter().flatten() {
        let is_listed =
            split_arrow(&given.text).is_some_and(|(left, _)| verbs::verb(left).is_none());
        is_read[given.heading] |= !matches!(given.act, Act::Unreadable(_)) && !is_listed;
    }
    for given in entries.iter().flatten() {
        let Heading::Unknown(name) = &headings[given.heading] else { continue };
        if is_read[given.heading] || split_arrow(&given.text).is_some() {
            used.claim_at(&given.location);
        }
        if !is_read[given.heading] {
            notes.note(format!("Ignored the column `{}`.", excerpt(name)));
        }
    }
    entries.iter_mut().for_each(|entries| entries.retain(|given| is_read[given.heading]));
}
