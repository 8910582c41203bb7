//! Says of each step that differs from the key what is the matter with it, and in which cell.

use super::attempt::Attempt;
use super::convention::Order;
use super::machine::Machine;
use super::reading::Transcript;
use super::rows::Row;
use super::step::{Act, Configuration, Operation, Part};
use crate::marking::steps::{Arrival, Assessment, Choice, Deviation, Spot, Spotted};
use crate::marking::{Cause, Fault, Worth};
use crate::notation::{Book, Notes};
use crate::results::Verdict;

pub struct Diagnosis {
    pub part: Part,
    /// The key's step that is due.
    pub key: Option<usize>,
    pub flaw: Flaw,
}

/// A `row` is one of the attempt's.
pub enum Flaw {
    NoColumn,
    Miscopied,
    Skipped,
    StoppedEarly(Shortfall),
    /// With the cause that a stack or an input gives.
    Unreadable(Option<String>),
    Carried(Assessment),
    WrongAction {
        row: usize,
    },
    WrongConfiguration {
        row: usize,
        arrival: Arrival,
        due: Option<Outcome>,
    },
}

/// The steps that are missing at the end of a trace. They have one thing to teach.
#[derive(Clone, Copy)]
pub struct Shortfall {
    /// The first of them in the key.
    pub first: usize,
    pub count: usize,
    /// The fault of the row that ends the parse too soon, or else that of the first missing step.
    pub origin: Cause,
    /// Whether that row rightly ends it, after an earlier mistake.
    pub is_forced: bool,
}

/// What the action of the row before leaves.
pub struct Outcome {
    pub act: Act,
    pub config: Configuration,
}

pub fn faults(attempt: &Attempt, transcript: &Transcript) -> Vec<Fault<Spotted<Diagnosis>>> {
    // For each step of the key, the record that it stands at or is missing above.
    let mut records = vec![0; attempt.key.len()];
    let end = attempt.rows.last().map_or(0, |last| last.action_line.index + 1);
    let mut next = end;
    for line in attempt.lines.iter().rev() {
        next = line.given().map_or(next, |row| attempt.rows[row].line.index);
        line.key().into_iter().for_each(|key| records[key] = next);
    }
    let missing = |row, part, key, flaw| {
        Spot::Above { row }.fault(Verdict::Missing, None, Diagnosis { part, key, flaw })
    };
    let mut faults = Vec::from_iter(transcript.miscopy.as_ref().map(|own| {
        let diagnosis = Diagnosis { part: Part::Input, key: None, flaw: Flaw::Miscopied };
        let spot = Spot::Cell { row: own.row, column: own.column };
        Fault { worth: Worth::Slip, ..spot.fault(Verdict::Wrong, None, diagnosis) }
    }));
    let (ahead, mut shortfall) = (faults.len(), None);
    for (at, deviation) in attempt.faults.iter().enumerate() {
        if let Some((row, assessment)) = deviation.line.given().zip(deviation.assessment) {
            let mut fault = written(attempt, transcript, deviation, row, assessment);
            fault
                .cause
                .iter_mut()
                .filter(|it| it.question.is_none())
                .for_each(|it| it.mistake += ahead);
            faults.push(fault);
        } else if let Some(key) = deviation.line.key() {
            let flaw = match records[key] < end {
                true => Flaw::Skipped,
                false => Flaw::StoppedEarly(
                    *shortfall.get_or_insert_with(|| Shortfall::of(attempt, at, key, ahead)),
                ),
            };
            faults.push(missing(records[key], Part::Action, Some(key), flaw));
        }
    }
    let (absent, below) = (transcript.columns.absent(), transcript.records.rows.len());
    faults.extend(absent.map(|part| missing(below, part, None, Flaw::NoColumn)));
    faults
}

impl Shortfall {
    /// The attempt's faults from `at` on. The judgement has `ahead` others before the attempt's.
    fn of(attempt: &Attempt, at: usize, first: usize, ahead: usize) -> Self {
        let is_stop = |row: usize| attempt.rows[row].act.operation == Operation::Error;
        let stop = attempt.faults[..at].last().filter(|it| it.line.given().is_some_and(is_stop));
        Self {
            first,
            count: attempt.faults.len() - at,
            origin: Cause::within(ahead + at - usize::from(stop.is_some())),
            is_forced: stop.is_some_and(|stop| stop.cause.is_some()),
        }
    }
}

/// What the attempt took the answer's conventions to be, where they are not the usual ones.
pub fn notes(Attempt { parser, convention, .. }: &Attempt) -> Notes {
    let mut notes = Notes::default();
    if convention.order == Order::TopLeft && parser.notation.style().book != Book::Fischer {
        notes.note("Read the stack with its top on the left.");
    }
    if convention.is_late {
        notes.note("Read each action as the one that produced its row.");
    }
    if convention.offset != 0 {
        notes.note(format!("Read the productions as numbered from {}.", 1 + convention.offset));
    }
    notes
}

fn written(
    attempt: &Attempt,
    transcript: &Transcript,
    deviation: &Deviation,
    at: usize,
    assessment: Assessment,
) -> Fault<Spotted<Diagnosis>> {
    let (row, key, columns) = (&attempt.rows[at], deviation.line.key(), &transcript.columns);
    let step = key.map(|key| &attempt.key[key].config);
    let Assessment { arrival, choice } = assessment;
    let is_wrong_action =
        choice == Choice::Wrong && !matches!(arrival, Arrival::Slip | Arrival::Invented);
    let unread_stack = row.line.stacks.iter().position(Result::is_err).filter(|_| !row.is_implied);
    let (part, flaw) = if let Some(stack) = unread_stack {
        (Part::Stack, Flaw::Unreadable(row.line.stacks[stack].clone().err()))
    } else if row.line.input.is_err() && !row.is_implied {
        (Part::Input, Flaw::Unreadable(row.line.input.clone().err()))
    } else if row.act.operation == Operation::Unreadable {
        (Part::Action, Flaw::Unreadable(None))
    } else if deviation.cause.is_some() {
        let is_believed = matches!(choice, Choice::Believed(_));
        let part = if is_believed { Part::Action } else { differing_part(attempt, row, step) };
        (part, Flaw::Carried(assessment))
    } else if is_wrong_action {
        (Part::Action, Flaw::WrongAction { row: at })
    } else {
        let due = outcome_before(attempt, at);
        let part = differing_part(attempt, row, due.as_ref().map(|due| &due.config).or(step));
        (part, Flaw::WrongConfiguration { row: at, arrival, due })
    };

    // Of two columns of stacks, the one that differs from the key's.
    let has_states = step.is_none_or(|step| step.states != row.config.states);
    let differing =
        row.line.stacks.iter().position(|stack| {
            stack.iter().flatten().any(|entry| entry.state.is_some()) == has_states
        });
    let stack = columns.stacks[unread_stack.or(differing).unwrap_or(0)];
    let (line, column) = match part {
        Part::Stack => (row.line, stack),
        Part::Input => (row.line, columns.input.unwrap_or(stack)),
        Part::Action => (row.action_line, columns.action.unwrap_or(stack)),
    };
    let verdict = match flaw {
        Flaw::Unreadable(_) => Verdict::Unreadable,
        _ if key.is_none() => Verdict::Extra,
        _ if transcript.records.rows[line.index][column].text.is_empty() => Verdict::Missing,
        _ => Verdict::Wrong,
    };
    Spot::Cell { row: line.index, column }.fault(
        verdict,
        deviation.cause,
        Diagnosis { part, key, flaw },
    )
}

fn differing_part(attempt: &Attempt, row: &Row, due: Option<&Configuration>) -> Part {
    let has_right_stack = due.is_some_and(|due| attempt.visible.same_stack(due, &row.config));
    if row.is_foreign || has_right_stack { Part::Input } else { Part::Stack }
}

/// Where the row before leads, unless that is to this row.
fn outcome_before(attempt: &Attempt, at: usize) -> Option<Outcome> {
    let (rows, machine) = (&attempt.rows, Machine::real(attempt.parser));
    let before = at.checked_sub(1).filter(|&it| rows[it].is_read && !rows[it].is_foreign)?;
    let outcome = |act| Some(Outcome { config: attempt.after(&machine, before, &act)?, act });
    let outcome = attempt.settled(&machine, before).into_iter().find_map(outcome)?;
    (rows[at].is_foreign || !attempt.visible.same(&outcome.config, &rows[at].config))
        .then_some(outcome)
}
