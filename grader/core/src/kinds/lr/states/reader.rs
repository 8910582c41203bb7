//! An automaton as far as it is read: the state at hand, and what waits for a name.

use reference_engine::grammar::Symbol;
use reference_engine::lr::Item;

use super::LrStates;
use super::answer::{Answer, Edge, State};
use crate::document::{Cell, Location, Used};
use crate::kinds::lr::heading::{Heading, pairs};
use crate::kinds::lr::items::{Content, Line, Listing};
use crate::kinds::lr::prose::{self, Move};
use crate::lexicon::states::{is_lettered_state, is_state, state_name};
use crate::lexicon::{lr, signs};
use crate::marking::matching::most_states;
use crate::notation::{
    Core, LrAction, Notation, Notes, UnreadItem, WrittenItem, excerpt, looks_like_item, split_arrow,
};

/// How far back a transition is compared with those of its state, to count it once.
const MOST_COMPARED_EDGES: usize = 1_000;

pub struct Reader<'a> {
    pub problem: &'a LrStates,
    pub notation: &'a Notation,
    pub answer: Answer,
    pub used: Used,
    pub notes: Notes,
    /// Whether nothing of the cell at hand was passed over so far.
    pub is_whole: bool,
    pub current: Option<usize>,
    /// How many transitions were read, repeated ones included.
    pub edge_count: usize,
    /// The transition on the line before. Items after it may be those of its target.
    pub last_edge: Option<(Symbol, usize)>,
    /// Each `GOTO(I0, E)` whose target is still to come.
    pub open_edges: Vec<(usize, Heading)>,
    /// The items of that target, or of a first state, whose name may follow them.
    unnamed: Vec<(Result<WrittenItem, UnreadItem>, Location)>,
    /// The sets that got no name, each with the transitions into it.
    nameless: Vec<Nameless>,
    /// The left side of the last line of items.
    pub last_left: String,
    /// The innermost title of the last block.
    pub last_title: String,
}

struct Nameless {
    listing: Listing,
    edges: Vec<(usize, Heading)>,
}

impl<'a> Reader<'a> {
    pub fn new(problem: &'a LrStates) -> Self {
        Self {
            problem,
            notation: &problem.solution.notation,
            answer: Answer::default(),
            used: Used::default(),
            notes: Notes::default(),
            is_whole: true,
            current: None,
            edge_count: 0,
            unnamed: Vec::new(),
            nameless: Vec::new(),
            last_edge: None,
            open_edges: Vec::new(),
            last_left: String::new(),
            last_title: String::new(),
        }
    }

    /// Claims the cells that were read since the last call, unless a part was passed over.
    pub fn claim<'c>(&mut self, cells: impl IntoIterator<Item = &'c Cell>) {
        if std::mem::replace(&mut self.is_whole, true) {
            self.used.claim_all(cells);
        }
    }

    /// Whether the answer has so many states that reading on is pointless.
    pub fn is_full(&self) -> bool {
        self.answer.names.states.len() > most_states(self.problem.solution.state_count())
    }

    pub fn enter(&mut self, name: &str, location: &Location) {
        let state = self.answer.names.define(name, location);
        (self.current, self.last_edge) = (Some(state), None);
    }

    fn state(&mut self, index: usize) -> &mut State {
        if self.answer.states.len() <= index {
            self.answer.states.resize_with(index + 1, State::default);
        }
        &mut self.answer.states[index]
    }

    /// Reads each line of these cells as running text.
    pub fn cells<'c>(&mut self, cells: impl IntoIterator<Item = &'c Cell>) {
        let (mut begun, mut read) = (None::<(String, &Location)>, Vec::new());
        for cell in cells {
            for (mut line, mut location) in self.lines(cell) {
                if let Some((start, at)) = begun.take() {
                    match split_arrow(&line)
                        .is_none_or(|(left, _)| left.is_empty() || left.contains([',', ';']))
                    {
                        true => (line, location) = (format!("{start} {line}"), at),
                        false => _ = self.line(&start, at),
                    }
                }
                match prose::is_broken_off(self.notation, &line) {
                    true => begun = Some((line, location)),
                    false => _ = self.line(&line, location),
                }
            }
            read.push(cell);
            if begun.is_none() {
                self.claim(read.drain(..));
            }
        }
        if let Some((line, location)) = begun {
            self.line(&line, location);
        }
        self.claim(read);
    }

    /// The cleaned lines of a cell.
    pub fn lines<'c>(&self, cell: &'c Cell) -> Vec<(String, &'c Location)> {
        let mut lines = Vec::new();
        for part in cell.members.as_deref().unwrap_or(std::slice::from_ref(cell)) {
            let text = self.notation.clean(&part.text);
            let filled = text.lines().map(str::trim).filter(|line| !line.is_empty());
            lines.extend(filled.map(|line| (line.to_owned(), &part.location)));
        }
        lines
    }

    /// `{...} = I2` names the items before it, and ends the transitions that wait for it.
    pub fn name_set(&mut self, name: &str, at: &Location) {
        self.enter(name, at);
        self.close_edge_here(at);
    }

    /// Keeps the items of `GOTO(I0, a) = {...}` for [`finish`](Self::finish), as no name came.
    pub fn put_away_unnamed_set(&mut self) {
        let (closure, mut listing) = (self.problem.closure(), Listing::default());
        for (item, at) in std::mem::take(&mut self.unnamed) {
            listing.add(closure, item, &at, &mut self.notes);
        }
        if !listing.lines.is_empty() && !self.open_edges.is_empty() {
            self.nameless.push(Nameless { listing, edges: std::mem::take(&mut self.open_edges) });
        }
    }

    /// A set without a name is the state that has its items, or else one more.
    pub fn finish(&mut self) {
        self.put_away_unnamed_set();
        for Nameless { listing, edges } in std::mem::take(&mut self.nameless) {
            if self.is_full() {
                break;
            }
            let at = listing.lines[0].location.clone();
            let is_same =
                |state: &State| !listing.items.is_empty() && state.listing.items == listing.items;
            let target = self.answer.states.iter().position(is_same).unwrap_or_else(|| {
                let (from, on) = &edges[0];
                let on = if let Heading::Symbol(on) = on {
                    self.notation.name(*on)
                } else {
                    self.notation.epsilon()
                };
                let name = format!("GOTO({}, {on})", self.answer.names.states[*from].label);
                let state = self.answer.names.define(&name, &at);
                self.state(state).listing = listing;
                state
            });
            edges.iter().for_each(|(from, on)| self.add_edge(*from, on, target, &at));
        }
    }

    /// A transition that a sentence may tell of. It is kept only if the items bear it out.
    pub fn guess_edge(&mut self, at_hand: Option<usize>, told: &Move, at: &Location) {
        let mut state = |name| self.answer.names.mention(&state_name(name), at);
        let (from, target) = (told.from.map(&mut state).or(at_hand), state(told.to));
        let edge =
            Edge { symbol: Some(told.on), is_on_epsilon: false, target, location: at.clone() };
        if let Some(from) = from {
            self.state(from).guesses.push(edge);
        }
    }

    pub fn close_edge(&mut self, target: &str, at: &Location) {
        let target = self.answer.names.mention(&state_name(target), at);
        for (from, heading) in std::mem::take(&mut self.open_edges) {
            self.add_edge(from, &heading, target, at);
        }
    }

    /// `I1 = GOTO(I0, E)`, or the same in two cells of a row.
    pub fn close_edge_here(&mut self, at: &Location) {
        if let Some(state) = self.current {
            self.state(state);
            let (closure, listing) =
                (self.problem.closure(), &mut self.answer.states[state].listing);
            for (item, at) in std::mem::take(&mut self.unnamed) {
                listing.add(closure, item, &at, &mut self.notes);
            }
        }
        for (from, heading) in std::mem::take(&mut self.open_edges) {
            let Some(target) = self.current else { return };
            self.add_edge(from, &heading, target, at);
            self.last_edge = None;
        }
    }

    fn add_edge(&mut self, from: usize, heading: &Heading, target: usize, at: &Location) {
        let symbol = if let Heading::Symbol(symbol) = heading { Some(*symbol) } else { None };
        let is_on_epsilon = *heading == Heading::Epsilon;
        self.edge_count += 1;
        let edges = &mut self.state(from).edges;
        let mut recent = edges.iter().rev().take(MOST_COMPARED_EDGES);
        if !recent.any(|edge| edge.symbol == symbol && edge.target == target) {
            edges.push(Edge { symbol, is_on_epsilon, target, location: at.clone() });
        }
        self.last_edge = symbol.map(|symbol| (symbol, target));
    }

    /// The state that a goto cell names. Actions that name none, such as `r2`, give `Some(None)`.
    pub fn target(&mut self, text: &str) -> Option<Option<String>> {
        let text = signs::after_arrow(text).unwrap_or(text).trim();
        let text = text.strip_prefix("to ").unwrap_or(text);
        let is_name =
            |name: &str| is_lettered_state(name) || self.answer.names.find(name).is_some();
        let read = self.notation.read_actions(text, &is_name, &mut self.notes).ok()?;
        Some(read.into_iter().find_map(|action| match action.1 {
            LrAction::Shift(name) => name,
            LrAction::Goto(name) => Some(name),
            _ => None,
        }))
    }

    /// A transition of the current state.
    pub fn edge(&mut self, heading: &Heading, target: &str, at: &Location) {
        if let Some(from) = self.current {
            let target = self.answer.names.mention(target, at);
            self.add_edge(from, heading, target, at);
        }
    }

    /// The transition that goes with an item, for a target that stands beside it.
    pub fn edge_of(&mut self, item: Item, target: &str, at: &Location) {
        let grammar = self.problem.solution.grammar();
        let heading = match item.next(grammar) {
            Some(symbol) => Heading::Symbol(symbol),
            None if item.accepts(grammar) => Heading::Symbol(grammar.end_marker().into()),
            None if item.dot() == 0 => Heading::Epsilon,
            None => Heading::Action,
        };
        self.edge(&heading, target, at);
        self.last_edge = None;
    }

    /// `E = 1, T = 2`, `on E go to 1`, `I0 --E--> I1`. Says whether the text was such.
    pub fn transitions(&mut self, text: &str, at: &Location) -> bool {
        let text = lr::TARGET
            .after(text)
            .and_then(|it| it.strip_prefix([':', '=']))
            .map_or(text, str::trim);
        let source = text.split_once([' ', '-', ',']).map(|it| it.0).filter(|name| is_state(name));
        let sourced =
            source.map(|name| (Some(name), text[name.len()..].trim_start_matches([' ', ','])));
        for (source, text) in [(None, text)].into_iter().chain(sourced) {
            let Some(pairs) = pairs(self.notation, text) else { continue };
            let targets: Option<Vec<_>> = pairs.iter().map(|pair| self.target(pair.1)).collect();
            let Some(targets) = targets else { continue };
            let from = source.map(|name| self.answer.names.mention(&state_name(name), at));
            let from = from.or(self.current);
            self.is_whole &= from.is_some();
            for ((symbol, _), target) in pairs.iter().zip(targets) {
                if let Some((from, target)) = from.zip(target) {
                    let heading = Heading::read(self.notation, symbol, &mut self.notes);
                    let target = self.answer.names.mention(&target, at);
                    self.add_edge(from, &heading, target, at);
                }
            }
            return true;
        }
        false
    }

    /// Text in a goto cell that has no reading.
    pub fn unreadable_transition(&mut self, text: &str, at: &Location) {
        let Some(state) = self.current.filter(|_| self.problem.has_transitions) else { return };
        let cause = signs::formula_error(text).unwrap_or_else(|| {
            format!("`{}` is no transition. Write the state that the item leads to, or a symbol, = and a state.", excerpt(text))
        });
        let line =
            Line { text: excerpt(text), location: at.clone(), content: Content::Unreadable(cause) };
        self.state(state).listing.lines.push(line);
    }

    /// Items, perhaps with a state after them: `E -> . T  goto 2` or `{ ... } = I2`.
    pub fn items(&mut self, text: &str, at: &Location) -> Vec<Item> {
        let (closure, notation) = (self.problem.closure(), self.notation);
        if let Some((left, _)) = split_arrow(text) {
            left.clone_into(&mut self.last_left);
        }
        let mut guesses = Notes::default();
        let mut read = notation.read_items(text, closure.has_lookaheads, &mut guesses);
        let is_real =
            |item: &Result<WrittenItem, _>| item.as_ref().is_ok_and(|it| it.core != Core::Invented);
        let mut target = None;
        if !read.iter().all(is_real) {
            for (items, tail) in tails(text) {
                let Some(name) = self.target(tail) else { continue };
                let other = notation.read_items(items, closure.has_lookaheads, &mut guesses);
                if other.iter().all(is_real) {
                    (read, target) = (other, name);
                    break;
                }
            }
        }
        self.notes.absorb(guesses);
        if let Some(name) = target.take_if(|_| !self.open_edges.is_empty()) {
            self.name_set(&name, at);
        }
        let first = read
            .iter()
            .flatten()
            .find_map(|it| if let Core::Item(item) = it.core { Some(item) } else { None });
        self.follow_last_edge(first, at);
        let Some(state) = self.current.filter(|_| self.open_edges.is_empty()) else {
            self.is_whole &= !self.open_edges.is_empty();
            if looks_like_item(text) {
                self.unnamed.extend(read.into_iter().map(|item| (item, at.clone())));
            }
            return Vec::new();
        };
        self.state(state);
        let listing = &mut self.answer.states[state].listing;
        let items: Vec<_> = read
            .into_iter()
            .filter_map(|it| listing.add(closure, it, at, &mut self.notes))
            .collect();
        if let Some((&item, target)) = items.last().zip(target) {
            self.edge_of(item, &target, at);
        }
        items
    }

    /// `GOTO(I0, E) = I1` heads the items of `I1` if they start with the dot just after `E`.
    fn follow_last_edge(&mut self, first: Option<Item>, at: &Location) {
        let Some(((symbol, target), item)) = self.last_edge.take().zip(first) else { return };
        let items = &self.state(target).listing.items;
        let may_hold = items.is_empty() || items.contains_key(&item);
        if may_hold && self.problem.closure().unmoved(item).is_some_and(|it| it.1 == symbol) {
            let name = self.answer.names.states[target].name.clone();
            self.enter(&name, at);
        }
    }
}

/// The ways to cut a remark of up to three words off the end of a line.
fn tails(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.rmatch_indices([' ', '\t']).take(4).map(|(at, _)| {
        let items = text[..at].trim_end();
        let items =
            items.strip_suffix('=').filter(|it| it.trim_end().ends_with('}')).unwrap_or(items);
        (items.trim_end(), text[at..].trim())
    })
}
