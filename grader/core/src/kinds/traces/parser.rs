//! A question's parser, with its run on the input.

use reference_engine::grammar::{Grammar, Symbol, TerminalId};
use reference_engine::precedence::Matrix;
use reference_engine::sets::Sets;
use reference_engine::trace::{Action, Trace, TraceError};
use reference_engine::{ll, lr};

use super::step::{Act, Configuration, NO_STATE, Operation, Rule, Step, Visible, terminals};
use crate::notation::{Book, Notation};

/// What decides the parser's actions.
#[derive(Clone)]
pub enum Driver {
    Predictive(ll::Table),
    Backtracking,
    Lr(Box<lr::Table>),
    Operator(Matrix),
    /// Nothing does: any true parse is right.
    ShiftReduce,
}

impl Driver {
    pub fn run(&self, grammar: &Grammar, input: &[TerminalId]) -> Result<Trace, TraceError> {
        match self {
            Self::Predictive(table) => Trace::ll1(grammar, table, input),
            Self::Backtracking => Trace::backtracking(grammar, input),
            Self::Lr(table) => Trace::lr(grammar, table, input),
            Self::Operator(matrix) => Trace::operator_precedence(grammar, matrix, input),
            Self::ShiftReduce => Trace::shift_reduce(grammar, input),
        }
    }
}

pub struct Parser {
    pub notation: Notation,
    pub sets: Sets,
    pub driver: Driver,
    pub trace: Trace,
    /// The steps that are facts: all but the one that accepts.
    pub key: Vec<Step>,
}

impl Parser {
    pub fn new(notation: Notation, driver: Driver, trace: Trace) -> Self {
        let sets = Sets::new(notation.grammar());
        let mut parser = Self { notation, sets, driver, trace, key: Vec::new() };
        parser.key = parser.steps(&parser.trace);
        if parser.trace.accepts() && parser.key.len() > 1 {
            parser.key.pop();
        }
        parser
    }

    pub fn grammar(&self) -> &Grammar {
        self.notation.grammar()
    }

    pub fn is_top_down(&self) -> bool {
        matches!(self.driver, Driver::Predictive(_) | Driver::Backtracking)
    }

    pub fn is_operator(&self) -> bool {
        matches!(self.driver, Driver::Operator(_))
    }

    pub fn automaton(&self) -> Option<&lr::Automaton> {
        match &self.driver {
            Driver::Lr(table) => Some(table.automaton()),
            _ => None,
        }
    }

    pub fn state_count(&self) -> usize {
        self.automaton().map_or(0, |automaton| automaton.states().len())
    }

    /// The input without its markers.
    pub fn tokens(&self) -> &[TerminalId] {
        tokens(self.grammar(), &self.trace)
    }

    /// The position of the end marker.
    pub fn end(&self) -> usize {
        self.trace.input().len() - 1
    }

    pub fn next(&self, config: &Configuration) -> TerminalId {
        self.trace.input()[config.position]
    }

    /// The marker at the bottom of a bottom-up parser's stack.
    pub fn bottom(&self) -> TerminalId {
        self.grammar().start_marker().unwrap_or(self.grammar().end_marker())
    }

    /// One book writes another sign at the bottom than at the end of the input.
    pub fn bottom_name(&self) -> &str {
        match (self.grammar().start_marker(), self.notation.style().book) {
            (None, Book::Dhamdhere) => "|-",
            _ => self.notation.name(self.bottom()),
        }
    }

    pub fn successor(&self, state: usize, symbol: Symbol) -> Option<usize> {
        let automaton = self.automaton()?;
        Some(automaton.successor(automaton.state(state)?, symbol)?.index())
    }

    /// Brings a stack into the form that [`Configuration::symbols`] has.
    pub fn normalize(&self, symbols: &mut Vec<Symbol>) {
        if self.is_operator() {
            *symbols = terminals(symbols);
        }
        let markers = [self.grammar().end_marker(), self.bottom()].map(Symbol::from);
        let count = symbols.iter().take_while(|symbol| markers.contains(symbol)).count();
        symbols.drain(..count);
    }

    /// Works out the part of an LR stack that is not written from the part that is.
    pub fn complete(&self, config: &mut Configuration, visible: Visible) {
        let Some(automaton) = self.automaton() else { return };
        if visible.states {
            let symbol = |&state: &usize| automaton.accessing_symbol(automaton.state(state)?);
            config.symbols = config.states.iter().filter_map(symbol).collect();
            return self.normalize(&mut config.symbols);
        }
        let opening = self.grammar().start_marker().filter(|_| config.position > 0);
        let mut state = automaton.start().index();
        config.states = vec![state];
        for symbol in opening.map(Symbol::from).into_iter().chain(config.symbols.iter().copied()) {
            state = self.successor(state, symbol).unwrap_or(NO_STATE);
            config.states.push(state);
        }
    }

    pub fn steps(&self, trace: &Trace) -> Vec<Step> {
        let all = trace.steps();
        let steps = all.iter().enumerate().map(|(at, step)| {
            let mut symbols = step.symbols().to_vec();
            self.normalize(&mut symbols);
            let states = step.states().iter().map(|state| state.index()).collect();
            let pushed = all.get(at + 1).and_then(|next| next.states().last());
            let act = Act { target: pushed.map(|state| state.index()), ..self.act(step.action()) };
            Step { config: Configuration { symbols, states, position: step.position() }, act }
        });
        steps.collect()
    }

    pub fn act(&self, action: Action) -> Act {
        let rule = |production| Rule::of(self.grammar(), production);
        match action {
            Action::Predict(production) => Act::by(Operation::Predict, rule(production)),
            Action::Reduce(production) if self.is_operator() => {
                Act::by(Operation::Reduce, rule(production).skeleton())
            }
            Action::Reduce(production) => Act::by(Operation::Reduce, rule(production)),
            Action::Match(token) => Act::on(Operation::Match, token),
            Action::Shift(token) => Act::on(Operation::Shift, token),
            Action::Backtrack => Act::bare(Operation::Backtrack),
            Action::Accept => Act::bare(Operation::Accept),
            _ => Act::bare(Operation::Error),
        }
    }
}

/// A trace's input without its markers.
pub fn tokens<'t>(grammar: &Grammar, trace: &'t Trace) -> &'t [TerminalId] {
    let tokens = &trace.input()[..trace.input().len() - 1];
    tokens.strip_prefix(grammar.start_marker().as_slice()).unwrap_or(tokens)
}
