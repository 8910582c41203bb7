//! `closure` and `successor`: one set of items.

mod read;

use std::collections::BTreeMap;

use reference_engine::grammar::{Symbol, TerminalSet};
use reference_engine::lr::Item;
use reference_engine::sets::Sets;

use super::belief::{Items, add_item};
use super::items::{Closure, Line, Listing, carry};
use super::names::verdict;
use super::solution::abridged;
use crate::document::Block;
use crate::form::{Entry, Form, Grid, Position};
use crate::kinds::{Keys, Kind, Refusal, Setting, Solved};
use crate::marking::{
    Answered, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::{Core, Notation, Notes};
use crate::results::{Misconception, Verdict};
use read::Answer;

pub const CLOSURE: Kind =
    Kind { name: "closure", keys: &["items"], aliases: &["item set"], solve: |it| solve(it, None) };

pub const SUCCESSOR: Kind = Kind {
    name: "successor",
    keys: &["items", "symbol"],
    aliases: &["goto", "item set"],
    solve: |setting| solve(setting, Some(symbol(setting)?)),
};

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

enum Slip {
    /// With the index of a line that is no item.
    Line(usize),
    Item(Item),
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
        let written = written.map_err(|failure| refuse(&failure.cause))?;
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
        add_item(&mut items, item, &closure.counted(item, &written.lookaheads));
    }
    if items.is_empty() { Err(refuse("there is no item")) } else { Ok((items, has_lookaheads)) }
}

impl OneSet {
    fn closure(&self) -> Closure<'_> {
        Closure { notation: &self.notation, sets: &self.sets, has_lookaheads: self.has_lookaheads }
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

    /// The faults, and the index of each item's.
    fn compare(&self, own: &Listing) -> (Vec<Fault<Slip>>, BTreeMap<Item, usize>) {
        let flaw =
            |(index, line): (usize, &Line)| Some(Fault::new(line.flaw()?, Slip::Line(index)));
        let mut faults: Vec<_> = own.lines.iter().enumerate().filter_map(flaw).collect();
        let mut unreadable = faults.iter().filter(|it| it.verdict == Verdict::Unreadable).count();
        let mut faulty = BTreeMap::new();
        for item in own.lines.iter().filter_map(Line::item).chain(self.order.iter().copied()) {
            let (given, expected) = (own.items.get(&item), self.key.get(&item));
            if given.is_none() && unreadable > 0 {
                // An unreadable line may be this item, and costs once.
                unreadable -= 1;
            } else if !faulty.contains_key(&item) && (given != expected || own.is_spoiled(item)) {
                faulty.insert(item, faults.len());
                faults.push(Fault::new(
                    verdict(given.is_some(), expected.is_some()),
                    Slip::Item(item),
                ));
            }
        }
        (faults, faulty)
    }

    /// Whether the answer is what closure starts from, and no more.
    fn is_unclosed(&self, own: &Listing) -> bool {
        own.items == self.kernel
    }

    fn wording(&self, item: Item, given: Option<(&TerminalSet, &Line)>) -> Wording {
        let place = if self.symbol.is_some() { "the successor" } else { "the closure" };
        self.closure().wording(place, &self.key, item, given, self.origin(item))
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
        let reason = |&item: &Item| self.wording(item, None).explanation;
        match self.symbol.filter(|_| self.key.is_empty()) {
            Some(symbol) => {
                vec![format!("No item has the dot before {}.", self.notation.name(symbol))]
            }
            None => self.order.iter().map(reason).collect(),
        }
    }
}

impl Marker for OneSet {
    type Answer = Answer;
    type Fault = Slip;
    /// The index of each item's fault.
    type Working<'a> = BTreeMap<Item, usize>;

    fn fit(&self, block: &Block) -> Fit {
        read::fit(&self.notation, block, self.key.len())
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        Ok(vec![read::read(self.closure(), blocks, self.key.len())?])
    }

    fn judge(&self, answer: &Answer, earlier: &Earlier) -> Judgement<Slip, Self::Working<'_>> {
        let (own, facts) = (&answer.listing, self.key.len().max(1));
        let (mut faults, faulty) = self.compare(own);
        let mut answered = Answered::Yes;
        if !own.lines.is_empty()
            && own.lines.iter().all(|it| it.flaw() == Some(Verdict::Unreadable))
        {
            answered = Answered::Unreadable;
            faults.truncate(own.lines.len());
        } else if !self.is_unclosed(own) || earlier.reaches_floor(faults.len(), facts) {
            // Closure that was never begun is no slip near the root.
            let mut premises = vec![Vec::new(); faults.len()];
            for (&item, &index) in &faulty {
                if !self.kernel.contains_key(&item) && !own.is_spoiled(item) {
                    premises[index] = self.closure().premises(&own.items, &self.key, item, &faulty);
                }
            }
            carry(&mut faults, &premises, facts, earlier);
        }
        Judgement { answered, faults, ..Judgement::new(facts, facts, faulty) }
    }

    fn explain(&self, answer: &Answer, _: &Self::Working<'_>, fault: &Fault<Slip>) -> Wording {
        let own = &answer.listing;
        let mut wording = match fault.detail {
            Slip::Line(index) => own.lines[index].wording(),
            Slip::Item(item) => {
                let row = self.order.iter().position(|&other| other == item);
                let position = row.map(|row| Position { row, column: 0 });
                Wording {
                    position,
                    ..self.wording(item, own.items.get(&item).zip(own.line_of(item)))
                }
            }
        };
        if wording.misconception == Some(Misconception::ClosureIncomplete) && self.is_unclosed(own)
        {
            wording.misconception = Some(Misconception::ClosureOmitted);
        }
        wording.location.get_or_insert_with(|| answer.location.clone());
        if self.key.is_empty() {
            let given = abridged(self.given.keys().map(|&item| self.notation.cited_item(item)));
            wording.explanation +=
                &format!(" The closure of {given} has no successor on this symbol.");
        }
        wording.of(fault)
    }

    fn show(&self, answer: &Answer, judged: &Judgement<Slip, Self::Working<'_>>) -> Shown {
        // The flaws are the first faults, in the order of their lines.
        let (own, faulty, mut flaws) = (&answer.listing, &judged.working, 0..);
        let written = own.lines.iter().map(|line| Entry {
            text: line.text.clone(),
            finding: match line.item() {
                Some(item) => faulty.get(&item).copied(),
                None => line.flaw().and_then(|_| flaws.next()),
            },
        });
        let missing = faulty.iter().filter(|it| !own.items.contains_key(it.0));
        let entries = written.chain(missing.map(|(_, &index)| Entry::marked("", index)));
        let rows = entries.map(|entry| vec![vec![entry]]).collect();
        let grid =
            Grid { header: vec!["item".into()], rows, numbered: true, separator: " ".into() };
        Shown { grids: vec![grid], ..Shown::default() }
    }
}
