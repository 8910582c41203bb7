//! Stacks, inputs and actions as text: in the exercise's style, or as a student lays them out.

use std::collections::BTreeMap;

use reference_engine::grammar::Symbol;
use reference_engine::trace::{Action, Trace};

use super::convention::Order;
use super::parser::{Driver, Parser, tokens};
use super::step::{Act, Configuration, Operation, Rule, Visible};
use crate::form::Form;
use crate::notation::{Book, Notation};

pub struct Writer<'a> {
    pub parser: &'a Parser,
    pub order: Order,
    pub visible: Visible,
    /// The student's name for each state that has one. The key's own numbers are `None`.
    pub names: Option<BTreeMap<usize, String>>,
}

impl<'a> Writer<'a> {
    pub fn of_key(parser: &'a Parser) -> Self {
        let book = parser.notation.style().book;
        let order = match parser.driver {
            Driver::Backtracking => Order::Form,
            Driver::Predictive(_) if book == Book::Fischer => Order::TopLeft,
            _ => Order::TopRight,
        };
        let states = parser.automaton().is_some();
        let visible = Visible { symbols: !states || book == Book::Sebesta, states };
        Self { parser, order, visible, names: None }
    }

    pub fn form(&self) -> Form {
        let (parser, trace) = (self.parser, &self.parser.trace);
        let rows = parser.steps(trace).into_iter().zip(trace.steps()).map(|(mut step, real)| {
            // The key shows the nonterminals that an answer may leave out.
            if let Driver::Operator(_) = parser.driver {
                step.config.symbols = real.symbols().to_vec();
                if let Action::Reduce(production) = real.action() {
                    step.act.rule = Some(Rule::of(parser.grammar(), production));
                }
            }
            vec![self.stack(&step.config), self.input(&step.config), self.action(&step.act)]
        });
        let stack = if self.order == Order::Form { "form" } else { "stack" };
        let columns = [stack, "input", "action"].map(String::from).into();
        Form::Steps { field: "steps".into(), columns, rows: rows.collect() }
    }

    /// A state's name. One that the student never names is a question mark.
    pub fn state(&self, state: usize) -> String {
        match &self.names {
            Some(names) => names.get(&state).map_or("?", String::as_str).to_owned(),
            None if state < self.parser.state_count() => state.to_string(),
            None => "?".to_owned(),
        }
    }

    pub fn stack(&self, config: &Configuration) -> String {
        let (parser, notation) = (self.parser, &self.parser.notation);
        let name = |&symbol: &Symbol| notation.name(symbol).to_owned();
        let has_own_marker = parser.grammar().start_marker().is_some();
        let opening = (has_own_marker && config.position > 0).then(|| parser.bottom().into());
        let mut entries: Vec<String> = Vec::new();
        if self.visible.states {
            let mut symbols =
                opening.iter().chain(&config.symbols).filter(|_| self.visible.symbols);
            for &state in &config.states {
                entries.push(self.state(state));
                entries.extend(symbols.next().map(name));
            }
        } else if self.order == Order::Form {
            let marker = parser.grammar().end_marker().into();
            let is_spelled =
                parser.grammar().spells_end_marker() && *config != parser.key[0].config;
            let matched = parser.trace.input()[..config.position].iter().rev();
            entries.extend(is_spelled.then(|| name(&marker)));
            entries.extend(config.symbols.iter().map(name));
            entries.extend(matched.map(|&token| name(&token.into())));
        } else {
            let marker = match parser.is_top_down() {
                true => Some(notation.name(parser.grammar().end_marker())),
                false if has_own_marker && !parser.is_operator() => {
                    opening.map(|it: Symbol| notation.name(it))
                }
                false => Some(parser.bottom_name()),
            };
            entries.extend(marker.map(str::to_owned));
            entries.extend(config.symbols.iter().map(name));
        }
        if self.order != Order::TopRight {
            entries.reverse();
        }
        if entries.is_empty() { notation.epsilon().to_owned() } else { entries.join(" ") }
    }

    pub fn input(&self, config: &Configuration) -> String {
        let end = self.parser.end() + usize::from(self.order != Order::Form);
        self.parser.notation.text(&self.parser.trace.input()[config.position..end])
    }

    pub fn action(&self, act: &Act) -> String {
        let (notation, grammar) = (&self.parser.notation, self.parser.grammar());
        let book = notation.style().book;
        let production = act.rule.as_ref().and_then(|rule| rule.production(grammar));
        let rule = act.rule.as_ref().map(|rule| self.rule(rule)).unwrap_or_default();
        let is_lr = self.parser.automaton().is_some();
        match (act.operation, production, act.target) {
            (Operation::Predict, Some(production), _) => match book {
                Book::Fischer => format!("Predict({}) {rule}", production.index()),
                Book::Dhamdhere => notation.production_with("=>", production),
                _ => rule,
            },
            (Operation::Match, ..) => {
                format!("match {}", act.symbol.map_or("", |token| notation.name(token)))
            }
            (Operation::Shift, _, Some(target)) if self.state(target) != "?" => {
                notation.shift(&self.state(target))
            }
            (Operation::Shift, ..) => "shift".to_owned(),
            (Operation::Reduce, Some(production), _) if is_lr && self.is_key() => {
                notation.reduce(production.index())
            }
            (Operation::Reduce, ..) => format!("reduce {rule}"),
            (Operation::Backtrack, ..) => "backtrack".to_owned(),
            (Operation::Accept, ..) if is_lr => notation.accept().to_owned(),
            (Operation::Accept, ..) => "accept".to_owned(),
            _ => "error".to_owned(),
        }
    }

    /// A production, or the terminals of a handle.
    pub fn rule(&self, rule: &Rule) -> String {
        let notation = &self.parser.notation;
        let left =
            rule.left.map(|left| format!("{} {} ", notation.name(left), notation.style().arrow()));
        left.unwrap_or_default() + &notation.text(&rule.right)
    }

    fn is_key(&self) -> bool {
        self.names.is_none()
    }
}

/// A trace's input as the question gave it, for a sentence.
pub fn sentence(notation: &Notation, trace: &Trace) -> String {
    match tokens(notation.grammar(), trace) {
        [] => "the empty input".to_owned(),
        tokens => format!("the input `{}`", notation.joined(tokens)),
    }
}
