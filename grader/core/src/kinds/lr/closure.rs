//! `closure` and `successor`: one set of items.

use std::collections::{BTreeMap, BTreeSet};

use reference_engine::grammar::Symbol;
use reference_engine::lr::Item;
use reference_engine::sets::Sets;

use super::belief::Items;
use super::items::{Closure, Content, Line, Listing};
use super::solution::abridged;
use super::statements::{is_state, state_heading};
use crate::document::{Block, Body, Cell};
use crate::form::{Entry, Form, Grid, Position};
use crate::kinds::{Keys, Kind, Refusal, Setting, Solved};
use crate::lexicon::signs;
use crate::marking::rows::Label;
use crate::marking::{Answered, Earlier, Fit, Marked, Marks, Mistake, Problem, carry_within};
use crate::notation::{Core, Notation, Notes, continues_items, looks_like_item, split_arrow};
use crate::results::Verdict;

pub const CLOSURE: Kind =
    Kind { name: "closure", keys: &["items"], aliases: &["item set"], solve: |it| solve(it, None) };

pub const SUCCESSOR: Kind = Kind {
    name: "successor",
    keys: &["items", "symbol"],
    aliases: &["goto", "item set"],
    solve: |setting| solve(setting, Some(symbol(setting)?)),
};

/// The most items in an answer, beyond those of its key.
const MOST_SURPLUS_ITEMS: usize = 2_000;

struct OneSet {
    notation: Notation,
    sets: Sets,
    has_lookaheads: bool,
    given: Items,
    symbol: Option<Symbol>,
    /// What closure starts from.
    kernel: Items,
    key: Items,
    /// The key's items in the order in which closure adds them.
    order: Vec<Item>,
}

fn symbol(setting: &Setting) -> Result<Symbol, Refusal> {
    let text = setting.required("symbol", Keys::texts)?.concat();
    let notation = setting.notation()?;
    let cause = match notation.read_symbol(&text, &mut Notes::default()) {
        Some(symbol) if symbol != notation.grammar().end_marker().into() => return Ok(symbol),
        Some(_) => "a parser accepts on the end marker, so no set has a successor on it".to_owned(),
        None => format!("`{text}` is no symbol of the grammar"),
    };
    Err(setting.refuse("symbol", cause))
}

fn solve(setting: &Setting, symbol: Option<Symbol>) -> Solved {
    let notation = setting.notation()?;
    let sets = Sets::new(notation.grammar());
    let (given, has_lookaheads) = given_items(setting, &notation, &sets)?;
    let closure = Closure { notation: &notation, sets: &sets, has_lookaheads };
    let kernel =
        symbol.map_or(given.clone(), |symbol| closure.moved(&closure.close(&given), symbol));
    if symbol.is_some_and(|symbol| closure.moved(&given, symbol) != kernel) {
        setting.warn("items", "`items` is not closed; the successor is that of its closure");
    }
    let closed = closure.item_set(&kernel).closure(notation.grammar(), &sets);
    let (key, order) = (closure.gather(&closed), closed.iter().map(|item| item.0).collect());
    Ok(Box::new(OneSet { notation, sets, has_lookaheads, given, symbol, kernel, key, order }))
}

fn given_items(
    setting: &Setting,
    notation: &Notation,
    sets: &Sets,
) -> Result<(Items, bool), Refusal> {
    let refuse = |cause: &str| {
        setting.refuse("items", format!("in `items`, {}", cause.trim_end_matches('.')))
    };
    let texts = setting.required("items", Keys::texts)?;
    let lines =
        || texts.iter().flat_map(|text| text.lines()).filter(|line| !line.trim().is_empty());
    let read = |wants| {
        lines().flat_map(move |line| notation.read_items(line, wants, &mut Notes::default()))
    };
    // A comma may be a terminal, so lookaheads are taken only where the items need them.
    let has_lookaheads = read(false).flatten().any(|item| !item.lookaheads.is_empty());
    let closure = Closure { notation, sets, has_lookaheads };
    let mut items = Items::new();
    for written in read(has_lookaheads) {
        let written = written.map_err(|failure| refuse(&failure.1))?;
        let (Core::Item(item), false) = (written.core, written.has_stray_lookahead) else {
            return Err(refuse(&format!("`{}` is no item of the grammar", written.text)));
        };
        let is_idle = notation.grammar().spells_end_marker()
            && item.production() == notation.grammar().goal();
        if has_lookaheads && written.lookaheads.is_empty() && !is_idle {
            return Err(refuse(&format!("`{}` has no lookahead, but others have", written.text)));
        } else if closure.is_after_end(item) {
            return Err(refuse(&format!("`{}` has the dot after the end marker", written.text)));
        }
        let lookaheads = closure.counted(item, &written.lookaheads);
        items.entry(item).or_insert(lookaheads.clone()).insert_all(&lookaheads);
    }
    if items.is_empty() { Err(refuse("there is no item")) } else { Ok((items, has_lookaheads)) }
}

/// Each line that may hold items. Cells without an arrow continue the item on their left, since
/// the comma before the lookaheads splits a line of CSV.
fn lines<'s>(notation: &Notation, block: &'s Block) -> Vec<(String, &'s Cell)> {
    let mut all: Vec<(String, &Cell)> = Vec::new();
    let remarks = remark_columns(notation, block);
    // Wherever their column stands, they are read after the item.
    let is_title = |cell: &Cell| Label::of_heading(&cell.text) == Some(Label::Predict);
    let lookaheads = (block.rows.iter().filter(|_| block.body != Body::Pairs))
        .take_while(|row| row.iter().all(|cell| split_arrow(&cell.text).is_none()))
        .filter_map(|row| row.iter().position(is_title))
        .last();
    for row in &block.rows {
        if let Some(line) = row.first().and_then(|first| uncut_line(notation, first)) {
            all.push((notation.clean(line).into_owned(), &row[0]));
            continue;
        }
        let mut is_open = false;
        let mut cells: Vec<_> =
            row.iter().enumerate().filter(|cell| !remarks.contains(&cell.0)).collect();
        cells.sort_by_key(|cell| Some(cell.0) == lookaheads);
        let cells = cells.into_iter().map(|cell| cell.1);
        let parts =
            cells.flat_map(|cell| cell.members.as_deref().unwrap_or(std::slice::from_ref(cell)));
        for part in parts.filter(|part| !part.text.is_empty()) {
            for (index, line) in notation.clean(&part.text).lines().enumerate() {
                let has_arrow = split_arrow(line).is_some();
                match all.last_mut() {
                    Some(last) if continues_items(line) => last.0 += &format!(" {line}"),
                    Some(last)
                        if is_open
                            && !has_arrow
                            && index == 0
                            && row.iter().all(|it| it.members.is_none()) =>
                    {
                        last.0 += &format!(", {line}");
                    }
                    _ => {
                        is_open = has_arrow;
                        all.push((without_preamble(line).to_owned(), part));
                    }
                }
            }
        }
    }
    all
}

/// The titled columns after the first that hold neither items nor lookaheads, such as reasons.
fn remark_columns(notation: &Notation, block: &Block) -> BTreeSet<usize> {
    let is_part = |cell: &Cell| {
        let text = notation.clean(&cell.text);
        let symbols =
            notation.read_symbols(&text.replace(['/', '{', '}', '|'], " "), &mut Notes::default());
        let left = split_arrow(&text).map(|sides| sides.0);
        symbols.is_ok_and(|all| !all.is_empty()) || left.is_some_and(|left| !left.contains(' '))
    };
    let Some((header, body)) = block.rows.split_first() else { return BTreeSet::new() };
    if block.body == Body::Pairs || header.iter().any(is_part) {
        return BTreeSet::new();
    }
    let is_remark = |&column: &usize| {
        let cells =
            || body.iter().filter_map(|row| row.get(column)).filter(|it| !it.text.is_empty());
        !header[column].text.is_empty()
            && 2 * cells().filter(|it| is_part(it)).count() < cells().count()
    };
    (1..header.len()).filter(is_remark).collect()
}

/// A file of one column has no delimiter, so its terminal `;` may have been taken for one.
fn uncut_line<'s>(notation: &Notation, first: &'s Cell) -> Option<&'s str> {
    let (before, rest) = first.location.source.text.split_at_checked(first.location.span.start)?;
    let line = rest.split(['\n', '\r']).next()?;
    let is_cut = line.strip_prefix(&first.text)?.trim_start().starts_with(';');
    let is_first = before.is_empty() || before.ends_with(['\n', '\r']);
    (is_cut && is_first && notation.owns(";") && split_arrow(&first.text).is_some()).then_some(line)
}

/// `closure({S -> . E}) = { ... }` answers with what follows the `=`.
fn without_preamble(line: &str) -> &str {
    let headed = state_heading(line).filter(|heading| looks_like_item(heading.1));
    let line = headed.map_or(line, |heading| heading.1);
    let opens_set = |&(at, _): &(usize, &str)| line[at + 1..].trim_start().starts_with(['{', '∅']);
    let is_name =
        |at: usize| split_arrow(&line[..at]).is_none() || line[..at].trim_end().ends_with(')');
    let found = line.match_indices(['=', ':']).filter(opens_set).find(|found| is_name(found.0));
    found.map_or(line, |found| line[found.0 + 1..].trim())
}

impl OneSet {
    fn closure(&self) -> Closure<'_> {
        Closure { notation: &self.notation, sets: &self.sets, has_lookaheads: self.has_lookaheads }
    }

    fn place(&self) -> &'static str {
        if self.symbol.is_some() { "the successor" } else { "the closure" }
    }

    /// Where an item comes from, or why it cannot be there, unless that is a matter of closure.
    fn origin(&self, item: Item) -> Option<String> {
        let (closure, notation) = (self.closure(), &self.notation);
        let is_kernel = self.kernel.contains_key(&item);
        Some(match (self.symbol, closure.unmoved(item)) {
            (None, _) if is_kernel && self.kernel[&item] == self.key[&item] => {
                "A closure keeps the items that it starts from, as they are.".to_owned()
            }
            (_, None) => return None,
            (None, Some(_)) => {
                "Closure never moves a dot: it adds only items with the dot in front.".into()
            }
            (Some(symbol), Some((earlier, over))) => {
                let (name, earlier) = (notation.name(symbol), notation.cited_item(earlier));
                if is_kernel {
                    format!(
                        "It is {earlier} with the dot moved over {name}, which changes nothing else."
                    )
                } else if over == symbol {
                    format!(
                        "It would come from {earlier}, which is not in the closure of the given set."
                    )
                } else {
                    format!(
                        "In a successor on {name}, each dot has just moved over {name} or stands in front."
                    )
                }
            }
        })
    }

    /// The mistakes, and the index of each item's.
    fn compare(&self, own: &Listing, whole: &Block) -> (Vec<Mistake>, BTreeMap<Item, usize>) {
        let (closure, mut faulty) = (self.closure(), BTreeMap::new());
        let mut mistakes: Vec<_> = own.lines.iter().filter_map(Line::flaw).collect();
        let mut unread = mistakes.iter().filter(|it| it.verdict == Verdict::Unreadable).count();
        for item in own.lines.iter().filter_map(Line::item).chain(self.order.iter().copied()) {
            let given = own.items.get(&item);
            if given == self.key.get(&item) && !own.is_spoiled(item) || faulty.contains_key(&item) {
                continue;
            } else if given.is_none() && unread > 0 {
                // An unreadable line may be this item, and costs once.
                unread -= 1;
                continue;
            }
            let line = given.zip(own.line_of(item));
            let mut mistake =
                closure.mistake(self.place(), &self.key, item, line, self.origin(item));
            mistake.location.get_or_insert_with(|| whole.location.clone());
            let row = self.order.iter().position(|&other| other == item);
            mistake.position = row.map(|row| Position { row, column: 0 });
            faulty.insert(item, mistakes.len());
            mistakes.push(mistake);
        }
        (mistakes, faulty)
    }
}

impl Problem for OneSet {
    fn task(&self) -> String {
        let items =
            self.given.iter().map(|(&item, own)| format!("[{}]", self.closure().text(item, own)));
        let items = items.collect::<Vec<_>>().join(", ");
        match self.symbol {
            None => format!("Give the closure of {items}, these items included."),
            Some(symbol) => format!(
                "Give the successor on {} of the closure of {items}, with its own closure, or `none`.",
                self.notation.name(symbol)
            ),
        }
    }

    fn key(&self) -> Form {
        let mut rows: Vec<_> =
            self.order.iter().map(|&it| vec![self.closure().text(it, &self.key[&it])]).collect();
        rows.extend(rows.is_empty().then(|| vec!["none".to_owned()]));
        Form::Steps { field: "items".into(), columns: vec!["item".into()], rows }
    }

    fn reasons(&self) -> Vec<String> {
        let reason = |&item: &Item| {
            self.closure()
                .mistake(self.place(), &self.key, item, None, self.origin(item))
                .explanation
        };
        match self.symbol.filter(|_| self.key.is_empty()) {
            Some(symbol) => {
                vec![format!("No item has the dot before {}.", self.notation.name(symbol))]
            }
            None => self.order.iter().map(reason).collect(),
        }
    }
}

impl Marks for OneSet {
    fn fit(&self, block: &Block) -> Fit {
        let lines = lines(&self.notation, block);
        let items = lines.iter().filter(|line| looks_like_item(&line.0)).count();
        // An automaton names several states.
        let states = lines.iter().filter(|line| is_state(&line.0)).count();
        if items > 0 && states < 2 && items <= 3 * self.key.len() + 3 {
            Fit::Content
        } else {
            Fit::No
        }
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let (closure, mut own, mut marked) =
            (self.closure(), Listing::default(), Marked::default());
        let mut says_none = false;
        let mut others = Vec::new();
        for (text, cell) in blocks.iter().flat_map(|block| lines(&self.notation, block)) {
            if own.lines.len() > self.key.len() + MOST_SURPLUS_ITEMS {
                return Marked::unreadable(
                    &cell.location,
                    "This answer has far more items than the set can hold.",
                );
            } else if split_arrow(&text).is_some() {
                own.add(closure, &text, &cell.location, &mut marked.notes);
            } else if signs::is_empty_set(&text) || signs::is_among(&text, &["empty", "nothing"]) {
                says_none = true;
            } else if !signs::is_among(&text, &["item", "items", "{", "}", "closure", "successor"])
            {
                others.push(cell);
            }
        }
        if own.lines.is_empty() && !says_none {
            let cause =
                "No item was found here. Write one production with a dot on each line: A -> a . B";
            return others
                .first()
                .map_or_else(Marked::blank, |it| Marked::unreadable(&it.location, cause));
        }
        let (mistakes, faulty) = self.compare(&own, blocks[0]);
        (marked.facts, marked.rows) = (self.key.len().max(1), self.key.len().max(1));
        marked.mistakes = mistakes;
        if !own.lines.is_empty()
            && own.lines.iter().all(|it| matches!(it.content, Content::Unreadable(_)))
        {
            marked.answered = Answered::Unreadable;
            marked.mistakes.truncate(own.lines.len());
        } else if earlier.reaches_floor(marked.mistakes.len(), marked.facts) {
            let mut premises = vec![Vec::new(); marked.mistakes.len()];
            for (&item, &index) in &faulty {
                if !self.kernel.contains_key(&item) && !own.is_spoiled(item) {
                    premises[index] = closure.premises(&own.items, &self.key, item, &faulty);
                }
            }
            carry_within(&mut marked.mistakes, &premises);
        }
        if self.key.is_empty() {
            let given = abridged(self.given.keys().map(|&item| self.notation.cited_item(item)));
            let reason = format!(" The closure of {given} has no successor on this symbol.");
            marked.mistakes.iter_mut().for_each(|mistake| mistake.explanation += &reason);
        }
        marked.grids = vec![grid(&own, &faulty)];
        marked
    }
}

/// The flaws are the first mistakes, in the order of their lines.
fn grid(own: &Listing, faulty: &BTreeMap<Item, usize>) -> Grid {
    let mut flaws = 0..;
    let written = own.lines.iter().map(|line| Entry {
        text: line.text.clone(),
        finding: match line.item() {
            Some(item) => faulty.get(&item).copied(),
            None => (line.content != Content::AfterEnd).then(|| flaws.next()).flatten(),
        },
    });
    let missing = faulty.iter().filter(|it| !own.items.contains_key(it.0));
    let entries = written.chain(missing.map(|(_, &index)| Entry::marked("", index)));
    let rows = entries.map(|entry| vec![vec![entry]]).collect();
    Grid { header: vec!["item".into()], rows, numbered: true, separator: " ".into() }
}
