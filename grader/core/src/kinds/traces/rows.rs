//! A student's steps, rid of the rows on which books differ.

use super::parser::{Driver, Parser};
use super::reading::Line;
use super::step::{Act, Configuration, Operation, Rule, Visible};

/// The most rows that may be spent on accepting: the end marker, the goal, and the word itself.
const MOST_CLOSING_ROWS: usize = 4;

/// A student's step. Its states are indices of their names until these are matched to the key's.
#[derive(Clone)]
pub struct Row<'a> {
    pub config: Configuration,
    pub act: Act,
    /// The line with the configuration, and the one with the action.
    pub line: &'a Line,
    pub action_line: &'a Line,
    /// Whether the input is no suffix of the question's.
    pub is_foreign: bool,
    /// Whether the stack and the input could both be read.
    pub is_read: bool,
    /// Whether this is the start, which an answer with late actions need not write.
    pub is_implied: bool,
}

/// Gives each row the action that is written in the row below it.
pub fn move_actions_up(parser: &Parser, rows: &mut Vec<Row>) {
    // The first row may say how the parser was set up, as in `push 0`.
    let is_start = |row: &Row| {
        let mut symbols = row.config.symbols.clone();
        parser.normalize(&mut symbols);
        row.config.states.len() < 2 && symbols == parser.key[0].config.symbols
    };
    if let Some(first) =
        rows.first().filter(|it| it.act.operation != Operation::Blank && !is_start(it))
    {
        let states = first.config.states.iter().take(1).copied().collect();
        let config = Configuration { states, ..parser.key[0].config.clone() };
        rows.insert(0, Row { config, is_implied: true, is_read: true, ..first.clone() });
    }
    for at in 1..rows.len() {
        (rows[at - 1].act, rows[at - 1].action_line) = (rows[at].act.clone(), rows[at].line);
    }
    if let Some(last) = rows.last_mut() {
        last.act = Act::default();
    }
    if rows.len() > 1 && rows[rows.len() - 2].act.operation == Operation::Error {
        rows.pop();
    }
}

/// Takes out the rows that spell out part of a step: a goto, a unit reduction in operator
/// precedence, a pop of ε, and each prediction that a backtrack undoes.
pub fn fold(parser: &Parser, rows: &mut Vec<Row>) {
    let backtracks = matches!(parser.driver, Driver::Backtracking);
    // A first row may push the start symbol or the start state on an empty stack.
    let has_start =
        parser.is_top_down() || rows.get(1).is_some_and(|it| it.config.states.len() == 1);
    let mut rest = std::mem::take(rows).into_iter().peekable();
    rest.next_if(|first| has_start && first.is_read && first.config == Configuration::default());
    while let Some(mut row) = rest.next() {
        let next = rest.peek().map(|next| &next.config);
        let stays =
            row.line.is_action_only || next.is_none_or(|next| next.position == row.config.position);
        let before = rows.last().map(|before| before.act.operation);
        let is_goto = match row.act.operation {
            Operation::Goto => stays,
            Operation::Shift => row.act.symbol.is_some_and(|symbol| symbol.terminal().is_none()),
            Operation::Blank => {
                stays && next.is_some_and(|next| next.states.len() > row.config.states.len())
            }
            _ => false,
        };
        match row.act.operation {
            _ if is_goto && before == Some(Operation::Reduce) => {
                rows.last_mut().into_iter().for_each(|before| before.act.target = row.act.target);
                continue;
            }
            Operation::Goto => row.act.operation = Operation::Shift,
            Operation::Pop | Operation::Match | Operation::Unreadable | Operation::Blank
                if pops_epsilon(rows.last(), &row, next) =>
            {
                continue;
            }
            Operation::Reduce if parser.is_operator() && row.is_read => {
                let is_unit = |rule: &Rule| rule.right.is_empty();
                if row.act.rule.as_ref().is_none_or(is_unit) && next == Some(&row.config) {
                    continue;
                }
            }
            Operation::Backtrack | Operation::Error if backtracks => {
                let top = row.config.symbols.last();
                let is_mismatch = top.is_none_or(|&top| {
                    top.terminal().is_some_and(|top| top != parser.next(&row.config))
                });
                let is_new = rows.last().is_some_and(|before| before.config != row.config);
                if before == Some(Operation::Backtrack)
                    && !(is_mismatch && is_new && !row.line.is_action_only)
                {
                    continue;
                }
                if next.is_some() {
                    row.act.operation = Operation::Backtrack;
                }
            }
            _ => {}
        }
        rows.push(row);
    }
}

/// Whether a row only takes off the ε that the prediction before it was written to push.
fn pops_epsilon(before: Option<&Row>, row: &Row, next: Option<&Configuration>) -> bool {
    let rule = before.and_then(|before| before.act.rule.as_ref());
    rule.is_some_and(|rule| rule.right.is_empty())
        && row.act.symbol.is_none()
        && next == Some(&row.config)
}

/// Takes out the rows that accept, which neither earn nor cost.
pub fn drop_closing(parser: &Parser, rows: &mut Vec<Row>, visible: Visible) {
    let (grammar, steps) = (parser.grammar(), parser.trace.steps());
    let goal = Rule::of(grammar, grammar.goal());
    let reduces_goal =
        |act: &Act| act.operation == Operation::Reduce && act.rule.as_ref() == Some(&goal);
    let is_goal_a_step = parser.key.iter().any(|step| reduces_goal(&step.act));
    let mut whole = steps[steps.len() - 1].symbols().to_vec();
    parser.normalize(&mut whole);
    // `accept, by S -> a B` on the stack `a B` is the last reduction too.
    let is_full = rows.len() == parser.key.len();
    if let Some((row, step)) = rows.last_mut().zip(parser.key.last()).filter(|_| is_full)
        && row.act.operation == Operation::Accept
        && row.act.rule.is_some()
        && row.act.rule == step.act.rule
    {
        row.act.operation = step.act.operation;
    }
    let closing = if steps.len() > parser.key.len() { MOST_CLOSING_ROWS } else { 0 };
    for dropped in 0..closing {
        let is_spare = rows.len() > parser.key.len();
        let closes = |row: &mut Row| {
            let symbols = &row.config.symbols;
            let symbols = symbols.strip_suffix(&[grammar.end_marker().into()]).unwrap_or(symbols);
            let is_whole = visible.symbols && symbols == whole;
            match row.act.operation {
                Operation::Accept => true,
                _ if row.config.position < parser.end() => false,
                Operation::Blank | Operation::Unsaid => dropped == 0 || is_whole,
                Operation::Unreadable => dropped == 0 && (is_spare || is_whole),
                Operation::Shift | Operation::Match | Operation::Pop => {
                    is_whole || !visible.symbols && dropped > 0
                }
                Operation::Reduce if row.act.rule.is_none() => is_whole,
                _ if is_goal_a_step => false,
                // The added start symbol may have any name.
                Operation::Reduce
                    if is_spare && row.act.rule.as_ref().is_some_and(|it| it.right == whole) =>
                {
                    true
                }
                _ => reduces_goal(&row.act),
            }
        };
        if rows.pop_if(closes).is_none() {
            break;
        }
    }
    // Some books name only the productions, and leave the action of a match empty.
    if parser.is_top_down() && !rows.iter().any(|row| row.act.reads()) {
        let blanks = rows.iter_mut().filter(|row| row.act.operation == Operation::Blank);
        let is_terminal =
            |row: &Row| row.config.symbols.last().is_some_and(|it| it.terminal().is_some());
        blanks.filter(|row| is_terminal(row)).for_each(|row| row.act.operation = Operation::Match);
    }
}
