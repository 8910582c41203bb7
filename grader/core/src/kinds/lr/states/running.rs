//! Reads the statements of a running line: headings, GOTO equations, items and transitions.

use reference_engine::lr::Item;

use super::reader::Reader;
use crate::document::Location;
use crate::kinds::lr::heading::{Heading, application, bare_application, pairs};
use crate::kinds::lr::prose::{self, without_closure_call};
use crate::lexicon::states::{is_state, leading_state, state_heading, state_name};
use crate::lexicon::{lr, signs};
use crate::notation::{continues_items, looks_like_item, split_arrow};

impl Reader<'_> {
    /// Reads a heading, items, transitions or several of these. Gives the real items.
    pub fn line(&mut self, text: &str, at: &Location) -> Vec<Item> {
        if continues_items(text) {
            return self.items(&format!("{} -> {}", self.last_left, &text[1..]), at);
        }
        let (notation, is_whole) = (self.notation, self.is_whole);
        let (told, source) = (prose::told_move(notation, text), self.current);
        let edges = self.edge_count;
        let stated =
            if state_heading(text).is_some() { text } else { prose::without_lead(notation, text) };
        let mut items = Vec::new();
        for statement in prose::statements(notation, stated) {
            if !self.is_full() {
                items.extend(self.statement(statement, at));
            }
        }
        if let Some(told) = told.filter(|_| self.edge_count == edges) {
            self.guess_edge(source, &told, at);
            self.is_whole = is_whole;
        }
        items
    }

    fn statement(&mut self, mut text: &str, at: &Location) -> Vec<Item> {
        let notation = self.notation;
        let heading = state_heading(text).filter(|it| !self.is_pair(text, it.1));
        if let Some((name, rest)) = heading {
            self.put_away_unnamed_set();
            self.enter(name, at);
            text = prose::without_lead(notation, rest);
        }
        let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let bare = bare.filter(|_| heading.is_some()).unwrap_or(text).trim_end_matches(':');
        let applied = self.applications(bare, at);
        text = prose::without_label(applied.unwrap_or_else(|| without_closure_call(text)));

        let named =
            prose::named_set(notation, text).filter(|_| heading.is_none() || applied.is_some());
        if let Some((set, name)) = named {
            self.name_set(name, at);
            return if looks_like_item(set) { self.items(set, at) } else { Vec::new() };
        }
        if applied.is_some() {
            if let Some((name, rest)) =
                state_heading(text).filter(|it| looks_like_item(it.1) || it.1.starts_with('{'))
            {
                self.close_edge(name, at);
                text = without_closure_call(rest);
            } else if let Some(name) =
                state_heading(text).map(|it| it.0).or_else(|| prose::target(notation, text))
            {
                self.close_edge(name, at);
                return Vec::new();
            } else if heading.is_none() && !looks_like_item(text) && !matches!(text, "" | "{") {
                // `GOTO(I1, a) = ∅` leads nowhere.
                self.open_edges.clear();
            }
        }
        if heading.is_some() {
            self.close_edge_here(at);
        }
        if prose::is_item_list(notation, text) {
            return self.items(text, at);
        }
        if self.transitions(text, at) {
            return Vec::new();
        } else if split_arrow(text).is_some_and(|(left, _)| notation.owns(left)) {
            self.items(text, at);
        } else {
            let word = text.trim_matches(|sign| "{}:,;.-= ".contains(sign));
            self.is_whole &= signs::is_nothing(word) || lr::is_heading(word);
        }
        Vec::new()
    }

    /// Reads `GOTO(I0, a) = GOTO(I2, a) =` or `GOTO(I0, a) = I2, GOTO(I0, b) =`, also inside a call
    /// of closure, and gives what follows. The last transitions stay open.
    fn applications<'t>(&mut self, mut text: &'t str, at: &Location) -> Option<&'t str> {
        let (notation, mut after) = (self.notation, None);
        while !self.is_full() {
            let call = prose::closure_call(text);
            let Some(found) = application(notation, call.map_or(text, |call| call.0)) else {
                break;
            };
            if after.is_none() {
                self.put_away_unnamed_set();
                self.open_edges.clear();
            }
            let from = self.answer.names.mention(&state_name(found.state), at);
            let edge = (from, Heading::read(notation, found.symbol, &mut self.notes));
            if !self.open_edges.contains(&edge) {
                self.open_edges.push(edge);
            }
            text = without_closure_call(call.map_or(found.rest, |call| call.1.unwrap_or("")));
            after = Some(text);
            let (word, rest) = text.split_once([',', ';', ' ']).unwrap_or_default();
            let rest = rest.trim_start();
            let next = [rest, rest.split_once(' ').map_or("", |it| it.1)];
            let Some(next) = next.into_iter().find(|it| bare_application(notation, it).is_some())
            else {
                continue;
            };
            // `= I2, GOTO(...)` goes on with another target, and `and GOTO(...)` with the same.
            if is_state(word) {
                self.close_edge(word, at);
                text = next;
            } else if word.chars().all(char::is_alphabetic) && leading_state(rest).is_none() {
                text = next;
            }
        }
        after
    }

    /// Whether `0: 3` is a transition on the terminal 0 rather than the heading of state 0.
    fn is_pair(&self, text: &str, rest: &str) -> bool {
        self.current.is_some() && is_state(rest) && pairs(self.notation, text).is_some()
    }
}
