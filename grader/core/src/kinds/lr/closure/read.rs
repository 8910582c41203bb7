//! Reads one set of items.

use crate::document::{Block, Cell, Location, Used};
use crate::kinds::lr::items::{Closure, Listing};
use crate::kinds::lr::prose;
use crate::layout::records::{Records, Schema};
use crate::layout::typed;
use crate::lexicon::states::{is_state, state_heading};
use crate::lexicon::{lr, signs};
use crate::marking::{Fit, Reading, Unread};
use crate::notation::{Notation, Notes, continues_items, looks_like_item, split_arrow};

/// The most items in an answer, beyond those of its key.
const MOST_SURPLUS_ITEMS: usize = 2_000;
/// The most sets in a line that are tried as the answer.
const MOST_SETS: usize = 8;

pub struct Answer {
    pub listing: Listing,
    /// Where it starts.
    pub location: Location,
}

/// Cleaned text that may hold items.
struct Line<'r> {
    text: String,
    location: &'r Location,
    /// The index of the record that it starts in.
    row: usize,
}

pub fn fit(notation: &Notation, block: &Block, in_key: usize) -> Fit {
    let records = records(notation, block);
    let lines = lines(notation, &records);
    let items = lines.iter().filter(|line| looks_like_item(&line.text)).count();
    // An automaton names several states, and has many more items.
    let states = lines.iter().filter(|line| is_state(&line.text)).count();
    if (1..=3 * in_key + 3).contains(&items) && states < 2 { Fit::Content } else { Fit::No }
}

pub fn read(closure: Closure, blocks: &[&Block], in_key: usize) -> Result<Reading<Answer>, Unread> {
    let (mut listing, mut used, mut notes) =
        (Listing::default(), Used::default(), Notes::default());
    let (notation, mut says_none) = (closure.notation, false);
    let mut in_sentence = None;
    for block in blocks {
        let records = records(notation, block);
        let mut is_read = vec![true; records.rows.len()];
        for Line { text, location, row } in lines(notation, &records) {
            if listing.lines.len() > in_key + MOST_SURPLUS_ITEMS {
                let cause = "This answer has far more items than the set can hold.";
                return Err(Unread::refused(location, cause));
            } else if split_arrow(&text).is_some() && !prose::is_remark(notation, &text) {
                for item in notation.read_items(&text, closure.has_lookaheads, &mut notes) {
                    listing.add(closure, item, location, &mut notes);
                }
            } else if is_none(&text) {
                says_none = true;
            } else {
                in_sentence = set_in_sentence(notation, &text)
                    .map(|set| (set.to_owned(), location.clone()))
                    .or(in_sentence);
                is_read[row] &=
                    lr::is_heading(&text) || is_state(&text) || text == "{" || text == "}";
            }
        }
        used.absorb(records.used((0..is_read.len()).filter(|&row| is_read[row]), &[]));
    }
    if let Some((set, location)) = in_sentence.filter(|_| listing.lines.is_empty() && !says_none) {
        for item in notation.read_items(&set, closure.has_lookaheads, &mut notes) {
            listing.add(closure, item, &location, &mut notes);
        }
        used.claim_at(&location);
    }
    if listing.lines.is_empty() && !says_none {
        let advice =
            "No item was found here. Write one production with a dot on each line: A -> a . B";
        return Err(Unread::Nothing { frame: used, advice: advice.into() });
    }
    Ok(Reading::new(Answer { listing, location: blocks[0].location.clone() }, used, notes))
}

/// `The closure of {...} is {...}.` ends with its answer.
fn set_in_sentence<'t>(notation: &Notation, text: &'t str) -> Option<&'t str> {
    let set = text[text.rfind('{')?..].trim_end_matches('.');
    (set.ends_with('}') && prose::is_item_list(notation, set)).then_some(set)
}

fn is_none(text: &str) -> bool {
    signs::is_empty_set(text) || lr::NO_ITEMS.has(text)
}

fn records(notation: &Notation, block: &Block) -> Records {
    let is_answer = |cell: &Cell| {
        let text = notation.clean(&cell.text);
        split_arrow(&text).is_some() || is_none(&text)
    };
    let is_record = &|row: &[Cell]| row.iter().any(is_answer);
    Records::in_block(block, Schema { is_heading: &lr::is_heading, is_record }).0
}

/// Cells without an arrow continue the item on their left, since the comma before the lookaheads
/// splits a line of CSV.
fn lines<'r>(notation: &Notation, records: &'r Records) -> Vec<Line<'r>> {
    let mut columns: Vec<_> =
        records.open(&[]).filter(|&it| !is_remark(notation, records, it)).collect();
    // Wherever their column stands, lookaheads are read after the item.
    columns.sort_by_key(|&column| records.is_headed(column, &lr::LOOKAHEADS));
    let mut all: Vec<Line> = Vec::new();
    for (row, cells) in records.rows.iter().enumerate() {
        if let Some(line) = uncut_line(notation, &cells[0]) {
            all.push(Line { text: notation.clean(line).into(), location: &cells[0].location, row });
            continue;
        }
        let (may_be_cut, mut is_open) = (cells.iter().all(|cell| cell.members.is_none()), false);
        let cells = columns.iter().map(|&column| &cells[column]);
        for part in cells.flat_map(|it| it.members.as_deref().unwrap_or(std::slice::from_ref(it))) {
            for (index, line) in notation.clean(&part.text).lines().enumerate() {
                let has_arrow = split_arrow(line).is_some();
                match all.last_mut() {
                    Some(last) if continues_items(line) => last.text += &format!(" {line}"),
                    Some(last) if may_be_cut && is_open && !has_arrow && index == 0 => {
                        last.text += &format!(", {line}");
                    }
                    _ => {
                        is_open = has_arrow;
                        all.push(Line {
                            text: without_preamble(notation, line).into(),
                            location: &part.location,
                            row,
                        });
                    }
                }
            }
        }
    }
    all
}

/// Whether a titled column after the first holds neither items nor lookaheads, but reasons.
fn is_remark(notation: &Notation, records: &Records, column: usize) -> bool {
    let is_other = |cell: &Cell| {
        let text = notation.clean(&cell.text);
        let symbols =
            notation.read_symbols(&text.replace(['/', '{', '}', '|'], " "), &mut Notes::default());
        !symbols.is_ok_and(|all| !all.is_empty())
            && split_arrow(&text).is_none_or(|(left, _)| left.contains(' '))
    };
    column > 0 && !records.header[column].is_empty() && records.is_mostly(column, is_other)
}

/// A file of one column has no delimiter, so its terminal `;` may have been taken for one.
fn uncut_line<'c>(notation: &Notation, first: &'c Cell) -> Option<&'c str> {
    let line = (notation.owns(";") && split_arrow(&first.text).is_some())
        .then(|| typed::line_from(first))??;
    line.strip_prefix(&first.text)?.trim_start().starts_with(';').then_some(line)
}

/// `closure({S -> . E}) = { ... }` answers with what follows the `=`.
fn without_preamble<'t>(notation: &Notation, line: &'t str) -> &'t str {
    let line = prose::without_label(prose::without_lead(notation, line));
    let line = prose::named_set(notation, line)
        .map(|it| it.0)
        .filter(|it| looks_like_item(it))
        .unwrap_or(line);
    let rest = state_heading(line).map(|(_, rest)| rest);
    let line = rest.filter(|rest| looks_like_item(rest)).unwrap_or(line);
    let sides =
        line.match_indices(['=', ':']).map(|(at, _)| (line[..at].trim(), line[at + 1..].trim()));
    let mut sets = sides.filter(|(_, set)| set.starts_with(['{', '∅'])).take(MOST_SETS);
    let named = sets.find(|(name, _)| name.ends_with(')') || split_arrow(name).is_none());
    // The set may also stand on the lines below.
    let is_opening = line.ends_with('=') && prose::closure_call(line).is_some();
    named.map_or(if is_opening { "{" } else { line }, |(_, set)| set)
}
