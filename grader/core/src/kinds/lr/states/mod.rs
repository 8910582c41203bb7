//! `lr-states`: the item sets of an LR automaton and the transitions between them.

mod answer;
mod carry;
mod columns;
mod explain;
mod judge;
mod matched;
mod read;
mod reader;
mod running;
mod show;

use std::sync::OnceLock;

use reference_engine::lr::{Item, Method};

use super::items::Closure;
use super::solution::{MOST_SHOWN_STATES, Solution, abridged};
use crate::document::Block;
use crate::form::{Form, ItemSet, Picture};
use crate::kinds::{Kind, Setting, Solved};
use crate::marking::{Earlier, Fault, Fit, Marker, Problem, Reading, Shown, Unread, Wording};
use answer::Answer;
use explain::Explainer;
use judge::{Judged, Slip};
use matched::{Key, Matched};

pub const STATES: Kind = Kind {
    name: "lr-states",
    keys: &["method", "items", "transitions"],
    aliases: &["cfsm", "states", "items", "item sets", "automaton", "canonical collection"],
    solve,
};

struct LrStates {
    solution: Solution,
    is_kernel_only: bool,
    has_transitions: bool,
    key: OnceLock<Key>,
}

fn solve(setting: &Setting) -> Solved {
    let is_kernel_only = setting.choice("items", &[("kernel", true), ("all", false)])?;
    Ok(Box::new(LrStates {
        is_kernel_only: is_kernel_only.unwrap_or(false),
        has_transitions: setting.flag("transitions")?.unwrap_or(true),
        solution: Solution::new(setting, Some(Method::Lr0))?,
        key: OnceLock::new(),
    }))
}

impl LrStates {
    fn facts(&self) -> &Key {
        self.key.get_or_init(|| Key::new(self))
    }

    fn closure(&self) -> Closure<'_> {
        let Solution { notation, method, .. } = &self.solution;
        let sets = &self.solution.theory().required;
        Closure { notation, sets, has_lookaheads: method.has_lookaheads() }
    }

    /// The items of a state that are asked for, in the key's order, each with its text.
    fn asked(&self, state: usize) -> impl Iterator<Item = (Item, String)> {
        let all = if self.is_kernel_only {
            self.solution.kernel(state)
        } else {
            self.solution.items(state)
        };
        all.iter().map(|(item, lookaheads)| (item, self.closure().text(item, lookaheads)))
    }
}

impl Problem for LrStates {
    fn task(&self) -> String {
        let method =
            if self.solution.method == Method::Slr { Method::Lr0 } else { self.solution.method };
        let items = if self.is_kernel_only { "kernel items" } else { "items" };
        let lookaheads = if method.has_lookaheads() { " with their lookaheads" } else { "" };
        let transitions = if self.has_transitions { ", and its transitions" } else { "" };
        format!(
            "Build the {method} automaton: give each state's {items}{lookaheads}{transitions}. \
             Number the states as you like."
        )
    }

    fn key(&self) -> Form {
        let (notation, grammar) = (&self.solution.notation, self.solution.grammar());
        let state = |state: usize| {
            let next = |item: Item| item.next(grammar).map(|next| notation.name(next).to_owned());
            let goto = self.solution.transitions(state).filter(|_| self.has_transitions);
            ItemSet {
                name: state.to_string(),
                items: self.asked(state).map(|(item, text)| (text, next(item))).collect(),
                goto: goto.map(|(on, to)| (notation.name(on).to_owned(), to.to_string())).collect(),
            }
        };
        let states = (0..self.solution.state_count()).map(state).collect();
        Form::ItemSets { states, transitions: self.has_transitions }
    }

    fn blank(&self) -> Form {
        Form::ItemSets { states: Vec::new(), transitions: self.has_transitions }
    }

    fn pictures(&self) -> Vec<Picture> {
        self.solution.pictures(|state| self.asked(state).map(|item| item.1).collect())
    }

    fn reasons(&self) -> Vec<String> {
        let (solution, notation) = (&self.solution, &self.solution.notation);
        let mut sources = vec![Vec::new(); solution.state_count()];
        for from in 0..solution.state_count() {
            solution.transitions(from).for_each(|(on, to)| sources[to].push((from, on)));
        }
        let reason = |(state, sources): (usize, &Vec<_>)| {
            let kernel = solution.kernel_text(state);
            let from = abridged(sources.iter().map(|source: &(usize, _)| source.0.to_string()));
            let states = if sources.len() > 1 { "states" } else { "state" };
            match sources.first() {
                Some(&(_, on)) => format!(
                    "Moving the dot over {} in {states} {from} gives {kernel}, whose closure is state {state}.",
                    notation.name(on)
                ),
                None => format!("State {state} is the closure of {kernel}."),
            }
        };
        sources.iter().enumerate().take(MOST_SHOWN_STATES).map(reason).collect()
    }
}

impl Marker for LrStates {
    type Answer = Answer;
    type Fault = Slip;
    type Working<'a> = Matched;

    fn fit(&self, block: &Block) -> Fit {
        read::fit(self, block)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        Ok(vec![read::read(self, blocks)?])
    }

    fn judge(&self, answer: &Answer, earlier: &Earlier) -> Judged {
        judge::judge(self, answer, earlier)
    }

    fn explain(&self, answer: &Answer, matched: &Matched, fault: &Fault<Slip>) -> Wording {
        Explainer::new(self, answer, matched).explain(fault.detail).of(fault)
    }

    fn show(&self, answer: &Answer, judged: &Judged) -> Shown {
        show::show(self, answer, judged)
    }
}
