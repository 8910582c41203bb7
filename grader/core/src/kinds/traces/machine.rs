//! Takes one step from any configuration, be it on the key's path or not.

use std::cell::Cell;

use reference_engine::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use reference_engine::lr;
use reference_engine::precedence::{Matrix, Relation};

use super::beliefs::Beliefs;
use super::parser::{Driver, Parser};
use super::step::{Act, Configuration, NO_STATE, Operation, Rule};
use crate::marking::Cause;
use crate::marking::lr_belief::Move;

/// The parser with the real table, or with a student's.
pub struct Machine<'a> {
    parser: &'a Parser,
    beliefs: Option<&'a Beliefs>,
    used: Cell<Option<Cause>>,
}

impl<'a> Machine<'a> {
    pub fn real(parser: &'a Parser) -> Self {
        Self { parser, beliefs: None, used: Cell::new(None) }
    }

    pub fn believed(parser: &'a Parser, beliefs: &'a Beliefs) -> Self {
        Self { beliefs: Some(beliefs), ..Self::real(parser) }
    }

    /// The mistake in the last wrong cell that was looked up.
    pub fn cause(&self) -> Option<Cause> {
        self.used.get()
    }

    /// What the parser may do here. A backtracking parser is taken to be here for the first time.
    pub fn due(&self, config: &Configuration) -> Vec<Act> {
        let (grammar, next) = (self.parser.grammar(), self.parser.next(config));
        let top = config.symbols.last().and_then(|symbol| symbol.nonterminal());
        let predict = |&id: &ProductionId| Act::by(Operation::Predict, Rule::of(grammar, id));
        let acts: Vec<_> = match (&self.parser.driver, top) {
            (Driver::Predictive(table), Some(top)) => {
                let own = self.look_up(|beliefs| beliefs.predictions.get(&(top, next)));
                own.unwrap_or(table.entries(top, next)).iter().map(predict).collect()
            }
            (Driver::Backtracking, Some(top)) => {
                grammar.alternatives(top).iter().take(1).map(predict).collect()
            }
            (Driver::Predictive(_) | Driver::Backtracking, None) => match config.symbols.last() {
                None if self.is_at_end(config) => vec![Act::bare(Operation::Accept)],
                Some(&top) if top == next.into() && !self.is_at_end(config) => {
                    vec![Act::on(Operation::Match, next)]
                }
                _ => Vec::new(),
            },
            (Driver::Lr(table), _) => self.lr_acts(table, config),
            (Driver::Operator(matrix), _) => self.operator_acts(matrix, config),
            (Driver::ShiftReduce, _) => {
                let fits = |id: &ProductionId| config.symbols.ends_with(grammar.right(*id));
                let reduce = |id| Act::by(Operation::Reduce, Rule::of(grammar, id));
                let shift = (!self.is_at_end(config)).then(|| Act::on(Operation::Shift, next));
                grammar.productions().filter(fits).map(reduce).chain(shift).collect()
            }
        };
        if acts.is_empty() { vec![Act::bare(Operation::Error)] } else { acts }
    }

    /// Where an action leads, right or wrong, if it says enough to be carried out.
    pub fn after(&self, config: &Configuration, act: &Act) -> Option<Configuration> {
        let mut after = config.clone();
        match act.operation {
            Operation::Predict => {
                after.symbols.pop()?;
                after.symbols.extend(act.rule.as_ref()?.right.iter().rev());
            }
            Operation::Match | Operation::Pop if !self.is_at_end(config) => {
                after.symbols.pop()?;
                after.position += 1;
            }
            Operation::Shift if !self.is_at_end(config) => {
                self.push(&mut after, self.parser.next(config).into(), act.target);
                after.position += 1;
            }
            Operation::Reduce => {
                let count = match (&act.rule, &self.parser.driver) {
                    (Some(rule), _) => rule.right.len(),
                    (None, Driver::Operator(matrix)) => self.handle(matrix, config)?.len(),
                    (None, _) => return None,
                };
                return self.reduced(config, count, self.left(act), act.target);
            }
            _ => return None,
        }
        self.parser.normalize(&mut after.symbols);
        Some(after)
    }

    /// The configuration after so many symbols are replaced by a left side.
    pub fn reduced(
        &self,
        config: &Configuration,
        count: usize,
        left: Option<NonterminalId>,
        target: Option<usize>,
    ) -> Option<Configuration> {
        let mut after = config.clone();
        after.symbols.truncate(config.symbols.len().saturating_sub(count));
        if self.parser.automaton().is_some() {
            after.states.truncate(config.states.len().checked_sub(count).filter(|&rest| rest > 0)?);
        }
        if !self.parser.is_operator() {
            self.push(&mut after, left?.into(), target);
        }
        Some(after)
    }

    pub fn left(&self, act: &Act) -> Option<NonterminalId> {
        let (grammar, rule) = (self.parser.grammar(), act.rule.as_ref()?);
        rule.left.or_else(|| Some(grammar.left(rule.production(grammar)?)))
    }

    fn push(&self, config: &mut Configuration, symbol: Symbol, target: Option<usize>) {
        config.symbols.push(symbol);
        if let Some(&top) = config.states.last() {
            config.states.push(target.or_else(|| self.goto(top, symbol)).unwrap_or(NO_STATE));
        }
    }

    fn goto(&self, state: usize, symbol: Symbol) -> Option<usize> {
        match self.look_up(|beliefs| beliefs.moves.get(&(state, symbol))) {
            Some(moves) => moves.iter().find_map(|entry| match *entry {
                Move::To(target) => Some(target),
                _ => None,
            }),
            None => self.parser.successor(state, symbol),
        }
    }

    fn lr_acts(&self, table: &lr::Table, config: &Configuration) -> Vec<Act> {
        let (grammar, next) = (self.parser.grammar(), self.parser.next(config));
        let Some(&top) = config.states.last() else { return Vec::new() };
        let as_move = |action| match action {
            lr::Action::Shift(target) => Move::To(target.index()),
            lr::Action::Reduce(production) => Move::Reduce(production),
            lr::Action::Accept => Move::Accept,
        };
        let moves = match self.look_up(|beliefs| beliefs.moves.get(&(top, next.into()))) {
            Some(own) => own.to_vec(),
            None => {
                let state = table.automaton().state(top).into_iter();
                state.flat_map(|state| table.actions(state, next)).map(as_move).collect()
            }
        };
        let act = |entry| match entry {
            Move::To(target) => Act { target: Some(target), ..Act::on(Operation::Shift, next) },
            Move::Reduce(production) => {
                let rule = Rule::of(grammar, production);
                let uncovered = config.states.iter().rev().nth(rule.right.len());
                let left = grammar.left(production).into();
                let target = uncovered.and_then(|&state| self.goto(state, left));
                Act { target, ..Act::by(Operation::Reduce, rule) }
            }
            Move::Accept => Act::bare(Operation::Accept),
        };
        moves.into_iter().map(act).collect()
    }

    fn operator_acts(&self, matrix: &Matrix, config: &Configuration) -> Vec<Act> {
        if config.symbols.is_empty() && self.is_at_end(config) {
            return vec![Act::bare(Operation::Accept)];
        }
        let next = self.parser.next(config);
        let top = config.symbols.last().copied().unwrap_or(self.parser.bottom().into());
        let act = |relation| match relation {
            Relation::Greater => {
                let right = self.handle(matrix, config)?.to_vec();
                Some(Act::by(Operation::Reduce, Rule { left: None, right }))
            }
            _ => (!self.is_at_end(config)).then(|| Act::on(Operation::Shift, next)),
        };
        self.relations(matrix, top, next).into_iter().filter_map(act).collect()
    }

    /// The terminals from the top down to the one that was not shifted as an equal.
    fn handle<'p>(&self, matrix: &Matrix, config: &'p Configuration) -> Option<&'p [Symbol]> {
        let is_joined = |pair: &[Symbol]| {
            let above = pair[1].terminal();
            above.is_some_and(|it| self.relations(matrix, pair[0], it).contains(&Relation::Equal))
        };
        let joined = config.symbols.windows(2).rev().take_while(|pair| is_joined(pair)).count();
        Some(&config.symbols[config.symbols.len().checked_sub(joined + 1)?..])
    }

    fn relations(&self, matrix: &Matrix, top: Symbol, next: TerminalId) -> Vec<Relation> {
        let own = self.look_up(|beliefs| beliefs.relations.get(&(top, next.into())));
        own.map_or_else(|| matrix.relations(top, next), <[_]>::to_vec)
    }

    fn look_up<T>(
        &self,
        cell: impl FnOnce(&'a Beliefs) -> Option<&'a (Vec<T>, Cause)>,
    ) -> Option<&'a [T]> {
        let (entries, cause) = cell(self.beliefs?)?;
        self.used.set(Some(*cause));
        Some(entries)
    }

    fn is_at_end(&self, config: &Configuration) -> bool {
        config.position == self.parser.end()
    }
}
