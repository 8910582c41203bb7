//! Sets of items as answers: reading them, comparing them and explaining each difference.

use std::collections::BTreeMap;

use reference_engine::grammar::{Symbol, TerminalId, TerminalSet};
use reference_engine::lr::{Item, ItemSet};
use reference_engine::sets::Sets;

use super::belief::{Items, add_item};
use super::solution::{capitalised, set_text};
use crate::document::Location;
use crate::marking::{Earlier, Fault, Standing, Wording, carry_within};
use crate::notation::{Core, Notation, Notes, UnreadItem, WrittenItem, excerpt};
use crate::results::{Misconception, Verdict};

/// The rules of closure for one question.
#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub notation: &'a Notation,
    pub sets: &'a Sets,
    pub has_lookaheads: bool,
}

/// The items that a student gives for one state, in the order written.
#[derive(Default)]
pub struct Listing {
    pub lines: Vec<Line>,
    /// The real ones, each with all its lookaheads.
    pub items: Items,
}

pub struct Line {
    pub text: String,
    pub location: Location,
    pub content: Content,
}

#[derive(PartialEq)]
pub enum Content {
    Item(Item),
    /// An item with something among its lookaheads that cannot be one.
    Spoiled(Item),
    /// The dot is after the end marker, or in a second start production. It neither earns nor costs.
    Optional,
    Invented,
    /// With the cause.
    Unreadable(String),
}

/// Carries each fault from its premises, if the answer is good enough for that.
pub fn carry<F>(faults: &mut [Fault<F>], premises: &[Vec<usize>], facts: usize, earlier: &Earlier) {
    let missed = faults.iter().filter(|fault| fault.verdict != Verdict::Extra).count();
    let standing = Standing { facts, missed, mistakes: faults.len() };
    carry_within(faults, premises);
    if !earlier.carries_within(standing, || faults.iter().filter(|it| it.cause.is_none()).count()) {
        faults.iter_mut().for_each(|fault| fault.cause = None);
    }
}

impl Line {
    pub fn item(&self) -> Option<Item> {
        match self.content {
            Content::Item(item) | Content::Spoiled(item) => Some(item),
            _ => None,
        }
    }

    /// The verdict on a line that is no item of the grammar.
    pub fn flaw(&self) -> Option<Verdict> {
        match self.content {
            Content::Unreadable(_) => Some(Verdict::Unreadable),
            Content::Invented => Some(Verdict::Extra),
            _ => None,
        }
    }

    /// The words for its [`flaw`](Self::flaw).
    pub fn wording(&self) -> Wording {
        let wording = match &self.content {
            Content::Unreadable(cause) => Wording::saying(cause),
            _ => Wording::saying(format!(
                "[{}] is no item: without its dot it is none of the grammar's productions. Copy \
                 the production exactly, and move only the dot.",
                self.text
            )),
        };
        Wording { location: Some(self.location.clone()), given: Some(self.text.clone()), ..wording }
    }
}

impl Listing {
    /// Adds a line, and gives its item if that is real.
    pub fn add(
        &mut self,
        closure: Closure,
        read: Result<WrittenItem, UnreadItem>,
        location: &Location,
        notes: &mut Notes,
    ) -> Option<Item> {
        let (text, content) = match read {
            Err(UnreadItem { text, cause }) => (text, Content::Unreadable(cause)),
            Ok(written) => {
                let content = match written.core {
                    Core::Item(item) if !closure.is_after_end(item) => {
                        if !closure.has_lookaheads && !written.lookaheads.is_empty() {
                            notes.note("Ignored the lookaheads: LR(0) items have none.");
                        }
                        let lookaheads = closure.counted(item, &written.lookaheads);
                        add_item(&mut self.items, item, &lookaheads);
                        let is_spoiled = written.has_stray_lookahead && closure.has_lookaheads;
                        if is_spoiled { Content::Spoiled(item) } else { Content::Item(item) }
                    }
                    Core::Invented => Content::Invented,
                    _ => Content::Optional,
                };
                (written.text, content)
            }
        };
        let line = Line { text: excerpt(&text), location: location.clone(), content };
        let item = line.item();
        let is_repeated = |other: &Line| other.content == line.content && other.text == line.text;
        if item.is_some() || !self.lines.iter().rev().take(100).any(is_repeated) {
            self.lines.push(line);
        }
        item
    }

    pub fn is_spoiled(&self, item: Item) -> bool {
        self.lines.iter().any(|line| line.content == Content::Spoiled(item))
    }

    pub fn line_of(&self, item: Item) -> Option<&Line> {
        self.lines.iter().find(|line| line.item() == Some(item))
    }
}

impl Closure<'_> {
    pub fn is_after_end(self, item: Item) -> bool {
        let grammar = self.notation.grammar();
        grammar.spells_end_marker() && item.accepts(grammar) && item.next(grammar).is_none()
    }

    /// The lookaheads that count. Nothing follows a goal that spells the end marker.
    pub fn counted(self, item: Item, lookaheads: &TerminalSet) -> TerminalSet {
        let grammar = self.notation.grammar();
        let is_idle = grammar.spells_end_marker() && item.production() == grammar.goal();
        if self.has_lookaheads && !is_idle { lookaheads.clone() } else { grammar.terminal_set() }
    }

    pub fn gather(self, items: &ItemSet) -> Items {
        items.iter().map(|(item, lookaheads)| (item, self.counted(item, lookaheads))).collect()
    }

    pub fn text(self, item: Item, lookaheads: &TerminalSet) -> String {
        self.notation.item_with(item, &self.counted(item, lookaheads))
    }

    /// The set in the engine's terms, where each item has some lookahead if any has.
    pub fn item_set(self, items: &Items) -> ItemSet {
        let complete = |(&item, lookaheads): (&Item, &TerminalSet)| {
            let mut lookaheads = lookaheads.clone();
            if self.has_lookaheads && lookaheads.is_empty() {
                lookaheads.insert(self.notation.grammar().end_marker());
            }
            (item, lookaheads)
        };
        items.iter().map(complete).collect()
    }

    pub fn close(self, items: &Items) -> Items {
        self.gather(&self.item_set(items).closure(self.notation.grammar(), self.sets))
    }

    /// The items that have the dot before the left side of this one.
    pub fn callers(self, items: &Items, item: Item) -> impl Iterator<Item = Item> {
        let grammar = self.notation.grammar();
        let left = Symbol::from(grammar.left(item.production()));
        items.keys().copied().filter(move |it| item.dot() == 0 && it.next(grammar) == Some(left))
    }

    /// The lookaheads that one step of closure gives an item, if it adds the item at all.
    pub fn predicted(self, items: &Items, item: Item) -> Option<TerminalSet> {
        let grammar = self.notation.grammar();
        let mut predicted = None;
        for caller in self.callers(items, item) {
            let lookaheads = predicted.get_or_insert(grammar.terminal_set());
            if self.has_lookaheads {
                lookaheads.insert_all(&self.sets.first_of(caller.rest(grammar)));
                if self.sets.all_nullable(caller.rest(grammar)) {
                    lookaheads.insert_all(&items[&caller]);
                }
            }
        }
        predicted
    }

    /// Whether closure has added nothing to a set. Some list `A -> .` with the kernel, as it reduces.
    pub fn is_kernel_alone<'i>(self, mut items: impl Iterator<Item = &'i Item>) -> bool {
        let grammar = self.notation.grammar();
        items.all(|item| item.is_kernel(grammar) || item.next(grammar).is_none())
    }

    /// The kernel that a symbol leads to.
    pub fn moved(self, items: &Items, symbol: Symbol) -> Items {
        let grammar = self.notation.grammar();
        let moving = items.iter().filter(|it| it.0.next(grammar) == Some(symbol));
        let moved = |(item, lookaheads): (&Item, &TerminalSet)| {
            Some((Item::new(grammar, item.production(), item.dot() + 1)?, lookaheads.clone()))
        };
        moving.filter_map(moved).collect()
    }

    /// The item before its dot moved, and the symbol that it moved over.
    pub fn unmoved(self, item: Item) -> Option<(Item, Symbol)> {
        let grammar = self.notation.grammar();
        let earlier = Item::new(grammar, item.production(), item.dot().checked_sub(1)?)?;
        Some((earlier, earlier.next(grammar)?))
    }

    /// The words for a fault on an item of `place`, whose right items are `key`. `origin` says where a
    /// kernel item comes from, or why it cannot be there.
    pub fn wording(
        self,
        place: &str,
        key: &Items,
        item: Item,
        given: Option<(&TerminalSet, &Line)>,
        origin: Option<String>,
    ) -> Wording {
        let notation = self.notation;
        let (cited, expected) = (notation.cited_item(item), key.get(&item));
        let left = notation.name(notation.grammar().left(item.production()));
        let is_predicted = origin.is_none();
        let caller = self
            .callers(key, item)
            .min_by_key(|it| (it.production() == item.production(), it.dot() == 0));
        let mut is_incomplete = false;
        let (hint, explanation) = match (given, expected) {
            (None, expected) => {
                is_incomplete = is_predicted;
                let text = expected.map_or(cited, |it| format!("[{}]", self.text(item, it)));
                let reason = origin.unwrap_or_else(|| {
                    let caller = caller.map(|it| notation.cited_item(it)).unwrap_or_default();
                    format!("{caller} has the dot before {left}, so closure adds every production of {left} with the dot in front.")
                });
                let rule = match is_predicted {
                    true => "Wherever the dot stands before a nonterminal, what does closure add?",
                    false => "Which items does it start from, before closure?",
                };
                (
                    format!("{} lacks an item. {rule}", capitalised(place)),
                    format!("{text} belongs in {place}. {reason}"),
                )
            }
            (Some(_), None) => {
                let reason = origin.unwrap_or_else(|| {
                    format!("Closure adds the productions of {left} only for an item with the dot before {left}, and none belongs there.")
                });
                let what = format!("{cited} does not belong in {place}.");
                (format!("{what} What would put it there?"), format!("{what} {reason}"))
            }
            (Some((given, _)), Some(expected)) => {
                let lacking = expected.iter().find(|&terminal| !given.contains(terminal));
                let surplus = given.iter().find(|&terminal| !expected.contains(terminal));
                is_incomplete = is_predicted && lacking.is_some() && surplus.is_none();
                let rule = match is_predicted {
                    true => format!(
                        "For each [A -> α . {left} β, a] there, closure gives it FIRST(β a)."
                    ),
                    false => "An item keeps its lookaheads when its dot moves.".to_owned(),
                };
                let reason = origin
                    .or_else(|| self.why_lookahead(key, item, lacking?))
                    .unwrap_or_else(|| match surplus {
                        Some(terminal) => {
                            format!("{rule} None of these holds {}.", notation.name(terminal))
                        }
                        None => "A lookahead is a terminal or the end marker.".to_owned(),
                    });
                let all = set_text(notation, expected);
                (
                    format!("The lookaheads of {cited} in {place} are not right. {rule}"),
                    format!("In {place}, {cited} has the lookaheads {all}. {reason}"),
                )
            }
        };
        Wording {
            location: given.map(|given| given.1.location.clone()),
            given: given.map(|(lookaheads, line)| match line.content {
                Content::Spoiled(_) => line.text.clone(),
                _ => self.text(item, lookaheads),
            }),
            expected: expected.map(|lookaheads| self.text(item, lookaheads)),
            misconception: is_incomplete.then_some(Misconception::ClosureIncomplete),
            hint,
            explanation,
            ..Wording::default()
        }
    }

    /// Which item gives a closure item one of its lookaheads.
    fn why_lookahead(self, key: &Items, item: Item, terminal: TerminalId) -> Option<String> {
        let (notation, grammar) = (self.notation, self.notation.grammar());
        let (token, left) =
            (notation.name(terminal), notation.name(grammar.left(item.production())));
        let starts = |it: &Item| self.sets.first_of(it.rest(grammar)).contains(terminal);
        if let Some(caller) = self.callers(key, item).find(starts) {
            let (caller, rest) =
                (notation.cited_item(caller), notation.joined(caller.rest(grammar)));
            return Some(format!(
                "In {caller}, {left} is followed by {rest}, and {token} is in FIRST({rest})."
            ));
        }
        let passes =
            |it: &Item| self.sets.all_nullable(it.rest(grammar)) && key[it].contains(terminal);
        let caller = self.callers(key, item).filter(passes).min_by_key(|&it| it == item)?;
        Some(format!(
            "In [{}], nothing has to follow {left}, so the lookahead {token} is passed on.",
            self.text(caller, &key[&caller])
        ))
    }

    /// The mistakes on other items of its state that a closure item's mistake follows from.
    pub fn premises(
        self,
        own: &Items,
        key: &Items,
        item: Item,
        faulty: &BTreeMap<Item, usize>,
    ) -> Vec<usize> {
        if self.predicted(own, item).as_ref() != own.get(&item) {
            return Vec::new();
        }
        let callers = self.callers(own, item).chain(self.callers(key, item));
        callers.filter_map(|caller| faulty.get(&caller).copied()).collect()
    }
}
