//! The kinds that ask what a parser does with an input, step by step.
//!
//! `reading` turns an answer's cells into lines, each `convention` turns these into `rows`, and an
//! `attempt` names their states, lines them up with the key and has the `machine` check each against
//! the row before. `search` keeps the attempt that is best for the student, `judge` finds the cell
//! and the flaw of each of its faults, and `explain` words them.

mod attempt;
mod beliefs;
mod convention;
mod descent;
mod explain;
mod judge;
mod machine;
mod miscopy;
mod parser;
mod reading;
mod reasons;
mod refusals;
mod rows;
mod search;
mod step;
mod writing;

use reference_engine::ll;
use reference_engine::precedence::{Class, Matrix};
use reference_engine::sets::Sets;
use reference_engine::trace::Trace;

use super::lr::Solution;
use super::{Kind, Prefer, Refusal, Setting, Solved};
use crate::document::Block;
use crate::form::Form;
use crate::marking::steps::{self, Spotted};
use crate::marking::{
    Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::Notation;
use crate::results::DoubtKind;
use convention::Order;
use descent::Descent;
use explain::{Explainer, no_column};
use judge::Diagnosis;
use parser::{Driver, Parser};
use reading::Transcript;
use refusals::{Direction, refuse};
use writing::{Writer, sentence};

pub const LL1: Kind = Kind {
    name: "ll1-trace",
    keys: &["input", "prefer", "tokens"],
    aliases: &["trace", "parse", "moves", "ll trace", "ll1 parse", "predictive parse", "分析过程"],
    solve: ll1,
};

pub const LR: Kind = Kind {
    name: "lr-trace",
    keys: &["input", "method", "prefer", "tokens"],
    aliases: &["trace", "parse", "moves", "lr parse", "slr trace", "lalr trace", "分析过程"],
    solve: lr,
};

pub const OPERATOR: Kind = Kind {
    name: "op-trace",
    keys: &["input", "tokens"],
    aliases: &["trace", "parse", "moves", "operator precedence trace", "分析过程"],
    solve: operator,
};

pub const SHIFT_REDUCE: Kind = Kind {
    name: "shift-reduce-trace",
    keys: &["input", "tokens"],
    aliases: &["trace", "parse", "moves", "shift reduce", "shift reduce parse", "分析过程"],
    solve: shift_reduce,
};

pub const BACKTRACK: Kind = Kind {
    name: "backtrack-trace",
    keys: &["input", "tokens"],
    aliases: &["trace", "parse", "backtrack", "backtracking"],
    solve: backtrack,
};

pub const DESCENT: Kind = Kind {
    name: "descent-trace",
    keys: &["input", "prefer", "tokens"],
    aliases: &["trace", "descent", "recursive descent", "calls"],
    solve: descent,
};

/// A trace with a stack, an input and an action in each step.
struct Stepped {
    parser: Parser,
    prefer: Option<Prefer>,
}

fn ll1(setting: &Setting) -> Solved {
    let notation = setting.notation()?;
    let table = ll_table(setting, &notation)?;
    stepped(setting, notation, Driver::Predictive(table))
}

fn lr(setting: &Setting) -> Solved {
    let Solution { notation, table, .. } = Solution::new(setting, None)?;
    stepped(setting, notation, Driver::Lr(Box::new(table)))
}

fn operator(setting: &Setting) -> Solved {
    let notation = setting.notation_for_precedence(Class::Operator)?;
    let matrix = Matrix::operator(notation.grammar(), &Sets::new(notation.grammar()));
    stepped(setting, notation, Driver::Operator(matrix))
}

fn shift_reduce(setting: &Setting) -> Solved {
    stepped(setting, setting.notation()?, Driver::ShiftReduce)
}

fn backtrack(setting: &Setting) -> Solved {
    stepped(setting, setting.notation()?, Driver::Backtracking)
}

fn descent(setting: &Setting) -> Solved {
    let notation = setting.notation_with_ebnf()?;
    let trace =
        Trace::descent(notation.grammar(), &ll_table(setting, &notation)?, &setting.input()?);
    let trace = trace.map_err(|error| refuse(setting, &notation, &error, Direction::TopDown))?;
    Ok(Box::new(Descent::new(notation, trace)))
}

fn ll_table(setting: &Setting, notation: &Notation) -> Result<ll::Table, Refusal> {
    let (grammar, sets) = (notation.grammar(), Sets::new(notation.grammar()));
    let table = ll::Table::new(grammar, &sets);
    Ok(match setting.prefer()? {
        Some(Prefer::Shift) => table.preferring_shift(grammar, &sets),
        Some(Prefer::First) => table.preferring_first(),
        None => table,
    })
}

fn stepped(setting: &Setting, notation: Notation, driver: Driver) -> Solved {
    let direction = match driver {
        Driver::Predictive(_) | Driver::Backtracking => Direction::TopDown,
        _ => Direction::BottomUp,
    };
    let trace = driver.run(notation.grammar(), &setting.input()?);
    let trace = trace.map_err(|error| refuse(setting, &notation, &error, direction))?;
    Ok(Box::new(Stepped {
        parser: Parser::new(notation, driver, trace),
        prefer: setting.prefer()?,
    }))
}

impl Problem for Stepped {
    fn task(&self) -> String {
        let parser = &self.parser;
        let name = match &parser.driver {
            Driver::Predictive(_) => "the LL(1) parser".to_owned(),
            Driver::Backtracking => {
                "the top-down parser that tries alternatives in the order written and backtracks"
                    .to_owned()
            }
            Driver::Lr(table) => format!("the {} parser", table.automaton().method()),
            Driver::Operator(_) => "the operator-precedence parser".to_owned(),
            Driver::ShiftReduce => "a shift-reduce parser".to_owned(),
        };
        let stack = match Writer::of_key(parser).order {
            Order::Form => "the sentential form",
            _ => "the stack",
        };
        let conflicts = match (self.prefer, parser.is_top_down()) {
            (Some(Prefer::Shift), true) => {
                " Settle a conflict for the production that reads the token."
            }
            (Some(Prefer::Shift), false) => {
                " Settle a conflict for the shift, or else for the earlier production."
            }
            (Some(Prefer::First), _) => " Settle a conflict for the earlier production.",
            (None, _) => "",
        };
        format!(
            "Trace {name} on {}. For each step give {stack}, the remaining input and the action, \
             until it accepts or finds an error.{conflicts}",
            sentence(&parser.notation, &parser.trace)
        )
    }

    fn key(&self) -> Form {
        Writer::of_key(&self.parser).form()
    }

    fn reasons(&self) -> Vec<String> {
        let (writer, steps) = (Writer::of_key(&self.parser), self.parser.steps(&self.parser.trace));
        let reasons = steps.iter().map(|step| writer.reason(&step.config, &step.act));
        reasons.enumerate().map(|(at, reason)| format!("Step {}: {reason}", at + 1)).collect()
    }
}

impl Marker for Stepped {
    type Answer = Transcript;
    type Fault = Spotted<Diagnosis>;
    type Working<'a> = Explainer<'a>;

    fn fit(&self, block: &Block) -> Fit {
        reading::fit(&self.parser, block)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Transcript>>, Unread> {
        let mut reading = reading::read(&self.parser, blocks)?;
        for part in reading.answer.columns.absent() {
            reading.notes.doubt_at(DoubtKind::Unreadable, &blocks[0].location, no_column(part));
        }
        let miscopied = miscopy::read(&self.parser, blocks, &reading.answer);
        Ok([reading].into_iter().chain(miscopied).collect())
    }

    fn judge<'a>(
        &'a self,
        answer: &'a Transcript,
        earlier: &Earlier,
    ) -> Judgement<Self::Fault, Explainer<'a>> {
        let parser = answer.miscopy.as_ref().map_or(&self.parser, |own| &own.parser);
        let attempt = search::best_attempt(parser, answer, earlier);
        let (faults, notes) = (judge::faults(&attempt, answer), judge::notes(&attempt));
        let (facts, explainer) =
            (parser.key.len(), Explainer::new(attempt, &answer.names, &self.parser));
        Judgement { notes, ..steps::judgement(&answer.records, facts, faults, explainer) }
    }

    fn explain(
        &self,
        answer: &Transcript,
        explainer: &Explainer,
        fault: &Fault<Self::Fault>,
    ) -> Wording {
        let Spotted { spot, what } = &fault.detail;
        spot.worded(&answer.records, |text| explainer.wording(what, text))
    }

    fn show(&self, answer: &Transcript, judgement: &Judgement<Self::Fault, Explainer>) -> Shown {
        steps::shown(&answer.records, &judgement.faults)
    }
}
