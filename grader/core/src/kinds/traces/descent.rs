//! `descent-trace`: the calls and returns of a recursive-descent parser.

use reference_engine::grammar::{NonterminalId, Symbol};
use reference_engine::trace::{Action, Trace};

use super::writing::sentence;
use crate::document::{Block, Cell};
use crate::form::{Form, Position};
use crate::lexicon::verbs::{self, Verb};
use crate::marking::steps::{Listing, Spot, is_titled};
use crate::marking::{Cause, Earlier, Fit, Marked, Marks, Mistake, Pairing, Problem, align};
use crate::notation::{Notation, Notes, excerpt};
use crate::results::Verdict;

/// What a parser prints between its calls and returns. It neither earns nor costs.
const REMARKS: &str = "next token|next lexeme|token|lexeme|lex";
/// Procedures that read tokens. Their calls are no steps.
const SCANNERS: &str = "lex|lexer|scan|scanner|match|expect|eat|advance|gettoken|nexttoken";
/// The most steps that lines with several each are cut into.
const MOST_STEPS: usize = 5_000;
const TITLES: [&str; 7] = ["step", "action", "output", "event", "procedure", "input", "trace"];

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

/// An event with the row and column of its cell.
type Written = (Event, usize, usize);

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

    fn listing(&self, blocks: &[&Block]) -> Result<Listing, String> {
        let has_verb = |cell: &Cell| verbs::verb(bare(&self.notation.clean(&cell.text))).is_some();
        let is_title =
            |text: &str| is_titled(text, &TITLES) && text.split_whitespace().count() == 1;
        let mut listing = Listing::new(blocks, is_title, |row| row.iter().any(has_verb))?;
        // Several steps may share a line.
        if listing.header.len() == 1 {
            let steps = |row: &Vec<Cell>| {
                let parts =
                    row[0].text.split([',', ';', '\n']).filter(|part| !part.trim().is_empty());
                let parts: Vec<_> = parts.map(|part| row[0].with_text(part.trim())).collect();
                let parts = if parts.iter().all(has_verb) { parts } else { row.clone() };
                parts.into_iter().map(|part| vec![part])
            };
            listing.rows = listing.rows.iter().flat_map(steps).take(MOST_STEPS).collect();
        }
        Ok(listing)
    }

    fn read(&self, listing: &Listing, notes: &mut Notes) -> Vec<Written> {
        let (mut events, mut running) = (Vec::new(), Vec::new());
        for (at, row) in listing.rows.iter().enumerate() {
            let texts: Vec<_> = row.iter().map(|cell| self.notation.clean(&cell.text)).collect();
            let verbs = texts
                .iter()
                .enumerate()
                .filter_map(|(column, text)| Some((column, self.verb(text)?)));
            let is_event = |verb| matches!(verb, Verb::Enter | Verb::Exit | Verb::Error);
            let Some((column, (verb, rest))) = verbs.clone().find(|found| is_event(found.1.0))
            else {
                let is_remark = texts.iter().any(|text| verbs::after_any(text, REMARKS).is_some());
                if verbs.count() == 0 && !is_remark {
                    let column = texts.iter().rposition(|text| !text.is_empty()).unwrap_or(0);
                    events.push((Event::Unreadable, at, column));
                }
                continue;
            };
            let beside = texts[column + 1..].iter().chain(&texts[..column]).map(AsRef::as_ref);
            let mut names = std::iter::once(rest).chain(beside.filter(|_| rest.is_empty()));
            let called = names.find_map(|name| self.procedure(name, notes));
            if called.is_none() && verb != Verb::Error && verbs::after_any(rest, SCANNERS).is_some()
            {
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
            events.push((event, at, column));
        }
        // A parser that only prints its error goes on to return from what is running.
        let last = events.iter().rposition(|written| !matches!(written.0, Event::Exit(_)));
        if let Some(last) = last.filter(|&at| events[at].0 == Event::Error && !self.trace.accepts())
        {
            events.truncate(last + 1);
        }
        events
    }

    /// The verb of `exit expr`, `end expr` or `expr returns`, with what it acts on.
    fn verb<'t>(&self, text: &'t str) -> Option<(Verb, &'t str)> {
        let is_procedure = |name: &str| self.procedure(name, &mut Notes::default()).is_some();
        let ended = || verbs::after_any(bare(text), "end of|end").filter(|name| is_procedure(name));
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

    fn mistake(&self, line: Pairing, cell: Option<&Cell>, event: Option<Event>) -> Mistake {
        if let Some(cell) = cell.filter(|_| event == Some(Event::Unreadable)) {
            let text = excerpt(&cell.text);
            return Mistake::unreadable(
                cell,
                format!(
                    "`{text}` is no step. Write enter or exit, and a nonterminal of the grammar."
                ),
            );
        }
        let think = "Which procedure is running, and what does its rule do on the next token?";
        let expected = line.key().map(|key| (self.text(self.event(key)), self.reason(key)));
        let (verdict, opening) = match line {
            Pairing::Missing { .. } => (Verdict::Missing, "A step is missing here."),
            Pairing::Extra { .. } => (Verdict::Extra, "The parser does not take this step."),
            _ => (Verdict::Wrong, "The parser takes another step here."),
        };
        let explanation = match &expected {
            Some((text, reason)) => format!("{opening} It is `{text}`. {reason}"),
            None => opening.to_owned(),
        };
        Mistake {
            given: cell.map(|cell| cell.text.clone()),
            expected: expected.map(|expected| expected.0),
            hint: format!("{opening} {think}"),
            explanation,
            position: line.key().map(|row| Position { row, column: 0 }),
            ..Mistake::new(verdict)
        }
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

impl Marks for Descent {
    fn fit(&self, block: &Block) -> Fit {
        let events = self.listing(&[block]).map(|it| self.read(&it, &mut Notes::default()));
        let events = events.unwrap_or_default();
        let calls = events.iter().filter(|it| matches!(it.0, Event::Enter(_) | Event::Exit(_)));
        if 2 * calls.count() >= events.len().max(1) { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let listing = match self.listing(blocks) {
            Ok(listing) => listing,
            Err(cause) => return Marked::unreadable(&blocks[0].location, cause),
        };
        let mut notes = Notes::default();
        let written = self.read(&listing, &mut notes);
        let given: Vec<_> = written.iter().map(|written| written.0).collect();
        let key: Vec<_> = (0..self.key.len()).map(|key| self.event(key)).collect();
        let is_alike = |one: &Event, other: &Event| {
            std::mem::discriminant(one) == std::mem::discriminant(other)
        };
        let lines = align(&given, &key, |one, other| usize::from(is_alike(one, other)));

        let mut mistakes: Vec<(Spot, Mistake)> = Vec::new();
        // Each running procedure, with the mistake that entering it was.
        let mut running: Vec<(NonterminalId, Option<usize>)> = Vec::new();
        let (mut above, mut due) = (0, 0);
        for line in lines {
            let own = line.given().map(|at| written[at]);
            let fault = (!matches!(line, Pairing::Same { .. })).then_some(mistakes.len());
            let mut cause = None;
            match own.map(|own| own.0) {
                Some(Event::Enter(called)) => running.push((called, fault)),
                Some(Event::Exit(called)) => {
                    cause = running.pop_if(|it| it.0 == called).and_then(|it| it.1)
                }
                _ => {}
            }
            above = own.map_or(above, |own| own.1 + 1);
            due = line.key().map_or(due, |key| key + 1);
            if fault.is_none() {
                continue;
            }
            let cell = own.map(|(_, row, column)| &listing.rows[row][column]);
            let mut mistake = self.mistake(line, cell, own.map(|own| own.0));
            if mistake.verdict == Verdict::Extra {
                mistake.explanation += &match due < key.len() {
                    true => format!(" {}", self.reason(due)),
                    false => " The parse is already over.".to_owned(),
                };
            }
            // An exit in the place of an entry is no consequence of anything.
            let is_exit_due = line.key().is_none_or(|at| matches!(key[at], Event::Exit(_)));
            if let Some(cause) = cause.filter(|_| is_exit_due) {
                mistake = mistake
                    .saying("This exit rightly closes your own entry, which is the mistake.");
                mistake.cause = Some(Cause::within(cause));
            }
            let spot = own
                .map_or(Spot::Above { row: above }, |(_, row, column)| Spot::Cell { row, column });
            mistakes.push((spot, mistake));
        }
        Marked { notes, ..listing.report(key.len(), mistakes) }
    }
}

/// A line without its number, or the marks that indent it.
fn bare(text: &str) -> &str {
    text.trim_start_matches(|first: char| !first.is_alphabetic())
}
