//! The conventions by which books write a trace, and the steps that a student's lines give in each.

use reference_engine::grammar::Symbol;

use super::parser::{Driver, Parser};
use super::reading::{Entry, Input, Line, Transcript};
use super::rows::{Row, drop_closing, fold, move_actions_up};
use super::step::{Act, Configuration, Operation, Rule, Visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    TopRight,
    TopLeft,
    /// A sentential form: what has been matched, and then the stack from its top.
    Form,
}

/// How to take an entry that may be a state or a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entries {
    Symbols,
    States,
    Alternating,
    /// States in this column of two, and symbols in the other.
    StatesIn(usize),
}

/// What is decided once for a whole answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Convention {
    pub order: Order,
    pub entries: Entries,
    /// Whether each action stands in the row that it produced.
    pub is_late: bool,
    /// By how much the student's production numbers are above the key's.
    pub offset: isize,
}

impl Convention {
    /// All that may apply to this answer, the usual one first.
    pub fn all(parser: &Parser, transcript: &Transcript) -> Vec<Self> {
        let mut orders = vec![Order::TopRight, Order::TopLeft];
        if parser.is_top_down() {
            orders.push(Order::Form);
        }
        if matches!(parser.driver, Driver::Backtracking) {
            orders.reverse();
        }
        let stacks = transcript.lines.iter().flat_map(|line| &line.stacks);
        let is_both = |entry: &Entry| entry.state.is_some() && entry.symbol.is_some();
        let readings: &[_] =
            match (stacks.flatten().flatten().any(is_both), transcript.columns.stacks.len()) {
                (false, _) => &[Entries::Symbols],
                (true, 1) => &[Entries::States, Entries::Alternating, Entries::Symbols],
                (true, _) => &[Entries::StatesIn(0), Entries::StatesIn(1)],
            };
        let has_numbers = transcript.lines.iter().any(|line| line.act.number.is_some());
        let mut all = Vec::new();
        for &offset in if has_numbers { &[0, -1, 1][..] } else { &[0] } {
            for is_late in [false, true] {
                for &order in &orders {
                    let convention = |&entries| Self { order, entries, is_late, offset };
                    all.extend(readings.iter().map(convention));
                }
            }
        }
        all
    }

    /// The steps that are marked, and which parts of the stack they show.
    pub fn rows<'a>(self, parser: &Parser, transcript: &'a Transcript) -> (Vec<Row<'a>>, Visible) {
        let mut rows: Vec<Row> = Vec::with_capacity(transcript.lines.len() + 1);
        for line in &transcript.lines {
            let act = self.act(parser, &line.act);
            match rows.last_mut() {
                // An action on a line of its own, between two configurations.
                Some(last)
                    if line.is_action_only
                        && last.act.operation == Operation::Blank
                        && !self.is_late =>
                {
                    (last.act, last.action_line) = (act, line);
                }
                _ => rows.push(self.row(line, act)),
            }
        }
        if self.is_late {
            move_actions_up(parser, &mut rows);
        }
        self.set_positions(parser, &mut rows);
        let count =
            |has: fn(&Configuration) -> bool| rows.iter().filter(|row| has(&row.config)).count();
        let states = 2 * count(|config| !config.states.is_empty()) > rows.len();
        let with_symbols = count(|config| !config.symbols.is_empty());
        let symbols = !states || 2 * with_symbols >= count(|config| config.states.len() > 1).max(1);
        fold(parser, &mut rows);
        let visible = Visible { symbols, states };
        drop_closing(parser, &mut rows, visible);
        (rows, visible)
    }

    fn act(self, parser: &Parser, written: &Act) -> Act {
        let mut act = written.clone();
        let numbered =
            act.number.and_then(|it| parser.notation.numbered_production(it, self.offset));
        if let Some(production) = numbered {
            (act.rule, act.number) = (Some(Rule::of(parser.grammar(), production)), None);
        }
        if parser.is_operator() {
            act.rule = act.rule.as_ref().map(Rule::skeleton);
        }
        act
    }

    fn row(self, line: &Line, act: Act) -> Row<'_> {
        let mut config = Configuration::default();
        for (column, entries) in line.stacks.iter().enumerate() {
            let entries = entries.as_deref().unwrap_or_default();
            let mut follows_state = false;
            for at in 0..entries.len() {
                let entry = entries
                    [if self.order == Order::TopRight { at } else { entries.len() - 1 - at }];
                let wants_state = match self.entries {
                    Entries::Symbols => false,
                    Entries::States => true,
                    Entries::Alternating => !follows_state,
                    Entries::StatesIn(states) => states == column,
                };
                let state = entry.state.filter(|_| wants_state || entry.symbol.is_none());
                follows_state = state.is_some();
                match state {
                    Some(state) => config.states.push(state),
                    None => config.symbols.extend(entry.symbol),
                }
            }
        }
        let is_read = line.has_configuration();
        Row { config, act, line, action_line: line, is_foreign: false, is_read, is_implied: false }
    }

    /// Sets each position, which an action may have to tell, and then tidies the stack.
    fn set_positions(self, parser: &Parser, rows: &mut [Row]) {
        let input = parser.trace.input();
        let (mut before, mut due) = (0, 0);
        for row in rows {
            if row.is_implied {
                due = usize::from(row.act.reads());
                continue;
            }
            let read = row.line.input.as_ref().copied().unwrap_or(Input::Unsaid);
            let found = match read {
                Input::From(position) => Ok(position),
                Input::Foreign(position) => Err(position),
                Input::Next(token) => {
                    let places = (0..input.len()).filter(|&at| token == input[at].into());
                    places.min_by_key(|at| (at.abs_diff(due), *at < due)).ok_or(due)
                }
                Input::Ditto => Ok(before),
                Input::Unsaid => Ok(due),
            };
            let (Ok(position) | Err(position)) = found;
            (row.config.position, row.is_foreign) = (position, found.is_err());
            (before, due) = (position, (position + usize::from(row.act.reads())).min(parser.end()));

            let symbols = &mut row.config.symbols;
            if self.order == Order::Form {
                symbols.pop_if(|first| *first == parser.grammar().end_marker().into());
                let matched = input[..position].iter().map(|&token| Symbol::from(token));
                // A form may leave out the grammar's start marker.
                let opening = usize::from(
                    input[0] == parser.bottom() && symbols.last() != Some(&input[0].into()),
                );
                let count = position.saturating_sub(opening);
                if matched.skip(opening).eq(symbols.iter().rev().take(count).copied()) {
                    symbols.truncate(symbols.len() - count);
                }
            }
            parser.normalize(symbols);
        }
    }
}
