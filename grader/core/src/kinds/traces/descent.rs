//! `descent-trace`: the calls and returns of a recursive-descent parser.

use std::mem::discriminant;

use reference_engine::grammar::{NonterminalId, Symbol};
use reference_engine::trace::{Action, Trace};

use super::writing::sentence;
use crate::document::{Block, Cell};
use crate::form::{Form, Position};
use crate::layout::records::{MOST_RECORDS, Records, Schema};
use crate::lexicon::columns::CALLS;
use crate::lexicon::steps::{END_OF, SCANNER_OUTPUT, SCANNERS, is_prose};
use crate::lexicon::verbs::{self, Verb};
use crate::marking::steps::{self, Spot, Spotted};
use crate::marking::{
    Cause, Earlier, Fault, Fit, Judgement, Marker, Pairing, Problem, Reading, Shown, Unread,
    Wording, align,
};
use crate::notation::{Notation, Notes, excerpt};
use crate::results::Verdict;

const ADVICE: &str = "Write enter or exit, and a nonterminal of the grammar.";

pub struct Descent {
    notation: Notation,
    trace: Trace,
    /// The index in the trace of each call, return and error.
    key: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Event {
    Enter(NonterminalId),
    Exit(NonterminalId),
    Error,
    Unreadable,
}

pub struct Calls {
    records: Records,
    events: Vec<Written>,
}

#[derive(Clone, Copy)]
struct Written {
    event: Event,
    row: usize,
    column: usize,
}

/// A step that differs from the key.
pub struct Misstep {
    line: Pairing,
    /// The first step of the key that is still to come after it.
    next: usize,
}

impl Descent {
    pub fn new(notation: Notation, trace: Trace) -> Self {
        let is_event =
            |at: &usize| !matches!(trace.steps()[*at].action(), Action::Match(_) | Action::Accept);
        let key = (0..trace.steps().len()).filter(is_event).collect();
        Self { notation, trace, key }
    }

    fn event(&self, key: usize) -> Event {
        match self.trace.steps()[self.key[key]].action() {
            Action::Enter(called) => Event::Enter(called),
            Action::Exit(called) => Event::Exit(called),
            _ => Event::Error,
        }
    }

    fn text(&self, event: Event) -> String {
        match event {
            Event::Enter(called) => format!("enter {}", self.notation.name(called)),
            Event::Exit(called) => format!("exit {}", self.notation.name(called)),
            Event::Error | Event::Unreadable => "error".to_owned(),
        }
    }

    fn records(&self, blocks: &[&Block]) -> Result<Records, String> {
        let has_verb = |cell: &Cell| verbs::verb(bare(&self.notation.clean(&cell.text))).is_some();
        let schema = Schema {
            is_heading: &|text| text.split_whitespace().nth(1).is_none() && CALLS.heads(text),
            is_record: &|row| row.iter().any(has_verb),
        };
        let mut records = Records::find(blocks, schema)?;
        // Several steps may share a line.
        if records.header.len() == 1 {
            let steps = |row: &Vec<Cell>| {
                let parts =
                    row[0].text.split([',', ';', '\n']).filter(|part| !part.trim().is_empty());
                let parts: Vec<_> = parts.map(|part| row[0].with_text(part.trim())).collect();
                let parts = if parts.iter().all(has_verb) { parts } else { row.clone() };
                parts.into_iter().map(|part| vec![part])
            };
            records.rows = records.rows.iter().flat_map(steps).take(MOST_RECORDS).collect();
        }
        Ok(records)
    }

    /// Also gives the rows that were understood: all but sentences.
    fn events(&self, records: &Records, notes: &mut Notes) -> (Vec<Written>, Vec<usize>) {
        let (mut events, mut running, mut understood) = (Vec::new(), Vec::new(), Vec::new());
        for (at, row) in records.rows.iter().enumerate() {
            let texts: Vec<_> = row.iter().map(|cell| self.notation.clean(&cell.text)).collect();
            let verbs: Vec<_> = texts.iter().map(|text| self.verb(text)).collect();
            let is_known = verbs.iter().any(Option::is_some)
                || texts.iter().any(|text| SCANNER_OUTPUT.after(text).is_some());
            if !is_known && is_prose(texts.iter().map(AsRef::as_ref)) {
                continue;
            }
            understood.push(at);
            let step = verbs.iter().enumerate().find_map(|(column, found)| match (*found)? {
                (verb @ (Verb::Enter | Verb::Exit | Verb::Error), rest) => {
                    Some((column, verb, rest))
                }
                _ => None,
            });
            let Some((column, verb, rest)) = step else {
                let column = texts.iter().rposition(|text| !text.is_empty()).unwrap_or(0);
                events.extend((!is_known).then_some(Written {
                    event: Event::Unreadable,
                    row: at,
                    column,
                }));
                continue;
            };
            let beside = texts[column + 1..].iter().chain(&texts[..column]).map(AsRef::as_ref);
            let mut names = std::iter::once(rest).chain(beside.filter(|_| rest.is_empty()));
            let called = names.find_map(|name| self.procedure(name, notes));
            if called.is_none() && verb != Verb::Error && SCANNERS.after(rest).is_some() {
                continue;
            }
            let event = match (verb, called) {
                (Verb::Enter, Some(called)) => {
                    running.push(called);
                    Event::Enter(called)
                }
                (Verb::Exit, _) => {
                    let innermost = running.pop().filter(|_| rest.is_empty());
                    called.or(innermost).map_or(Event::Unreadable, Event::Exit)
                }
                (Verb::Error, _) => Event::Error,
                _ => Event::Unreadable,
            };
            events.push(Written { event, row: at, column });
        }
        // A parser that only prints its error goes on to return from what is running.
        let last = events.iter().rposition(|written| !matches!(written.event, Event::Exit(_)));
        if let Some(last) =
            last.filter(|&at| events[at].event == Event::Error && !self.trace.accepts())
        {
            events.truncate(last + 1);
        }
        (events, understood)
    }

    /// The verb of `exit expr`, `end expr` or `expr returns`, with what it acts on.
    fn verb<'t>(&self, text: &'t str) -> Option<(Verb, &'t str)> {
        let is_procedure = |name: &str| self.procedure(name, &mut Notes::default()).is_some();
        let ended = || END_OF.after(bare(text)).filter(|name| is_procedure(name));
        let trailing = || {
            let (name, word) = text.split_once(' ').filter(|parts| is_procedure(parts.0))?;
            verbs::verb(word).filter(|found| found.1.is_empty()).map(|found| (found.0, name))
        };
        let leading = verbs::verb(bare(text)).filter(|_| !self.notation.owns(text));
        leading.or_else(|| Some((Verb::Exit, ended()?))).or_else(trailing)
    }

    /// `<expr>`, `expr()` or `parseExpr`, perhaps before a remark.
    fn procedure(&self, text: &str, notes: &mut Notes) -> Option<NonterminalId> {
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
        let word = inner.split([' ', '(', ',', ';', ':']).next()?.trim_end_matches('.');
        let unprefixed = word.strip_prefix("parse").map(|rest| rest.trim_start_matches('_'));
        let mut names = [inner, word].into_iter().chain(unprefixed);
        names.find_map(|name| self.notation.read_nonterminal(name, notes))
    }

    /// Why the key has this step.
    fn reason(&self, key: usize) -> String {
        let (notation, at) = (&self.notation, self.key[key]);
        let step = &self.trace.steps()[at];
        let next = notation.name(self.trace.input()[step.position()]);
        let Some(&running) = step.symbols().last() else {
            return match step.action() {
                Action::Enter(_) => "The parse starts with the start symbol's procedure.".into(),
                _ => format!("The start symbol's procedure has returned, but {next} is left over."),
            };
        };
        let depth = step.symbols().len();
        let own =
            self.trace.steps()[..at].iter().rev().take_while(|it| it.symbols().len() >= depth);
        let mut done: Vec<Symbol> = (own.filter(|it| it.symbols().len() == depth))
            .filter_map(|it| match it.action() {
                Action::Enter(called) => Some(called.into()),
                Action::Match(token) => Some(token.into()),
                _ => None,
            })
            .collect();
        done.reverse();
        let name = notation.name(running);
        let state = match done.is_empty() {
            true => format!("{name} has just been entered, and the next token is {next}"),
            false => format!(
                "{name} has parsed {}, and the next token is {next}",
                notation.joined(&done)
            ),
        };
        match step.action() {
            Action::Enter(called) => format!(
                "{state}. Its rule goes on with {}, so it calls that procedure.",
                notation.name(called)
            ),
            Action::Exit(_) => format!(
                "{state}. Nothing that its rule still allows begins with {next}, so it returns."
            ),
            _ => format!("{state}. Its rule can neither end here nor go on with {next}."),
        }
    }

    fn wording(&self, &Misstep { line, next }: &Misstep, cause: Option<Cause>) -> Wording {
        let opening = match line {
            Pairing::Missing { .. } => "A step is missing here.",
            Pairing::Extra { .. } => "The parser does not take this step.",
            _ => "The parser takes another step here.",
        };
        let expected = line.key().map(|key| self.text(self.event(key)));
        let reason = match &expected {
            Some(text) => format!("It is `{text}`. {}", self.reason(next - 1)),
            None if next < self.key.len() => self.reason(next),
            None => "The parse is already over.".to_owned(),
        };
        let think = "Which procedure is running, and what does its rule do on the next token?";
        let wording = match cause {
            Some(_) => {
                Wording::saying("This exit rightly closes your own entry, which is the mistake.")
            }
            None => Wording {
                explanation: format!("{opening} {reason}"),
                ..Wording::saying(format!("{opening} {think}"))
            },
        };
        Wording { expected, position: line.key().map(|row| Position { row, column: 0 }), ..wording }
    }
}

impl Problem for Descent {
    fn task(&self) -> String {
        let input = sentence(&self.notation, &self.trace);
        format!(
            "Trace the recursive-descent parser on {input}. Write a step each time that it enters \
             or exits a nonterminal's procedure, and `error` if it finds one."
        )
    }

    fn key(&self) -> Form {
        let rows = (0..self.key.len()).map(|key| vec![self.text(self.event(key))]).collect();
        Form::Steps { field: "steps".into(), columns: vec!["action".into()], rows }
    }

    fn reasons(&self) -> Vec<String> {
        (0..self.key.len()).map(|key| format!("Step {}: {}", key + 1, self.reason(key))).collect()
    }
}

impl Marker for Descent {
    type Answer = Calls;
    type Fault = Spotted<Misstep>;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        let records = self.records(&[block]).unwrap_or_default();
        let (events, understood) = self.events(&records, &mut Notes::default());
        let calls = events.iter().filter(|it| matches!(it.event, Event::Enter(_) | Event::Exit(_)));
        let lines = events.len() + records.rows.len() - understood.len();
        if 2 * calls.count() >= lines.max(1) { Fit::Content } else { Fit::No }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Calls>>, Unread> {
        let records =
            self.records(blocks).map_err(|cause| Unread::refused(&blocks[0].location, cause))?;
        let mut notes = Notes::default();
        let (events, understood) = self.events(&records, &mut notes);
        if understood.is_empty() {
            let advice = format!("No step could be read here. {ADVICE}");
            return Err(Unread::Nothing { frame: records.frame, advice });
        }
        let used = records.used(understood, &Vec::from_iter(events.first().map(|it| it.column)));
        Ok(vec![Reading::new(Calls { records, events }, used, notes)])
    }

    fn judge(&self, answer: &Calls, _: &Earlier) -> Judgement<Self::Fault> {
        let given: Vec<_> = answer.events.iter().map(|written| written.event).collect();
        let key: Vec<_> = (0..self.key.len()).map(|key| self.event(key)).collect();
        let likeness =
            |one: &Event, other: &Event| usize::from(discriminant(one) == discriminant(other));
        let mut faults = Vec::new();
        // Each running procedure, with the fault that entering it was.
        let mut running: Vec<(NonterminalId, Option<Cause>)> = Vec::new();
        let (mut above, mut next) = (0, 0);
        for line in align(&given, &key, likeness) {
            let own = line.given().map(|at| answer.events[at]);
            let itself =
                (!matches!(line, Pairing::Same { .. })).then(|| Cause::within(faults.len()));
            let (mut verdict, mut cause) = (line.verdict(), None);
            match own.map(|own| own.event) {
                Some(Event::Enter(called)) => running.push((called, itself)),
                Some(Event::Exit(called)) => {
                    let entry = running.pop_if(|(innermost, _)| *innermost == called);
                    // An exit in the place of an entry is no consequence of anything.
                    let is_due = line.key().is_none_or(|at| matches!(key[at], Event::Exit(_)));
                    cause = entry.and_then(|(_, fault)| fault).filter(|_| is_due);
                }
                Some(Event::Unreadable) => verdict = Verdict::Unreadable,
                _ => {}
            }
            above = own.map_or(above, |own| own.row + 1);
            next = line.key().map_or(next, |key| key + 1);
            let spot = match own {
                Some(Written { row, column, .. }) => Spot::Cell { row, column },
                None => Spot::Above { row: above },
            };
            faults.extend(itself.map(|_| spot.fault(verdict, cause, Misstep { line, next })));
        }
        steps::judgement(&answer.records, key.len(), faults, ())
    }

    fn explain(&self, answer: &Calls, _: &(), fault: &Fault<Self::Fault>) -> Wording {
        let Spotted { spot, what } = &fault.detail;
        spot.worded(&answer.records, |text| match fault.verdict {
            Verdict::Unreadable => {
                Wording::saying(format!("`{}` is no step. {ADVICE}", excerpt(text)))
            }
            _ => self.wording(what, fault.cause),
        })
    }

    fn show(&self, answer: &Calls, judgement: &Judgement<Self::Fault>) -> Shown {
        steps::shown(&answer.records, &judgement.faults)
    }
}

/// A line without its number, or the marks that indent it.
fn bare(text: &str) -> &str {
    text.trim_start_matches(|first: char| !first.is_alphabetic())
}
