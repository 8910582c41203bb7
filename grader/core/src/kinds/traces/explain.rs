//! Words each fault of a trace, in the student's own layout and names.

use super::attempt::Attempt;
use super::machine::Machine;
use super::parser::Driver;
use super::reading::Reading;
use super::rows::Row;
use super::step::{Act, Operation, Place, Step};
use super::writing::Writer;
use crate::form::Position;
use crate::lexicon::signs;
use crate::marking::steps::{Arrival, Assessment, Choice, Deviation, Spot};
use crate::marking::{Mistake, Pairing};
use crate::notation::{excerpt, listed};
use crate::results::{Misconception, Verdict};

/// The columns of the key's grid.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Stack,
    Input,
    Action,
}

pub struct Explainer<'a> {
    attempt: &'a Attempt<'a>,
    reading: &'a Reading,
    writer: Writer<'a>,
}

impl<'a> Explainer<'a> {
    pub fn new(attempt: &'a Attempt<'a>, reading: &'a Reading) -> Self {
        let names = attempt.naming.iter().copied().zip(reading.names.iter().map(String::as_str));
        let (parser, order, shown) = (attempt.parser, attempt.layout.order, attempt.shown);
        let mut names: Vec<_> = names.collect();
        // The student's table may name states that their trace does not reach.
        let in_table = attempt.beliefs.into_iter().flat_map(|beliefs| &beliefs.states);
        names.extend(in_table.map(|(name, &state)| (state, name.as_str())));
        // A name that stands only on top of a wrong stack is surely meant for the state due there.
        for (row, key) in attempt.faults.iter().filter_map(|it| it.line.given().zip(it.line.key()))
        {
            let tops =
                attempt.rows[row].place.states.last().zip(attempt.key[key].place.states.last());
            if let Some((&own, &due)) =
                tops.filter(|tops| *tops.0 >= parser.state_count() && shown.states)
            {
                names.extend(names.iter().find(|name| name.0 == own).map(|name| (due, name.1)));
            }
        }
        Self { attempt, reading, writer: Writer { parser, order, shown, names: Some(names) } }
    }

    pub fn mistakes(&self) -> Vec<(Spot, Mistake)> {
        let attempt = self.attempt;
        let mut below = vec![self.reading.listing.rows.len(); attempt.key.len()];
        let mut next = attempt.rows.last().map_or(0, |last| last.action_line.index + 1);
        for line in attempt.lines.iter().rev() {
            next = line.given().map_or(next, |row| attempt.rows[row].line.index);
            line.key().into_iter().for_each(|key| below[key] = next);
        }
        let explained = |fault: &Deviation| {
            let (spot, part, mut mistake) =
                match (fault.line.given(), fault.assessment, fault.line.key()) {
                    (Some(row), Some(assessment), _) => self.written(fault, row, assessment),
                    (.., key) => {
                        let key = key.unwrap_or_default();
                        (
                            Spot::Above { row: below[key] },
                            Part::Action,
                            self.missing(key, below[key]),
                        )
                    }
                };
            let step = fault.line.key().map(|key| &attempt.key[key]);
            let is_same = |other: &Step| {
                step.is_some_and(|it| it.place == other.place && it.act == other.act)
            };
            let row = attempt.parser.key.iter().position(is_same);
            mistake.position = row.map(|row| Position { row, column: part as usize });
            mistake.cause = fault.cause;
            let has_unnamed = mistake.expected.as_ref().is_some_and(|text| text.contains('?'));
            if has_unnamed && !attempt.parser.notation.owns("?") {
                mistake.explanation += " A `?` is a state that your trace has no name for.";
            }
            (spot, mistake)
        };
        attempt.faults.iter().map(explained).collect()
    }

    fn missing(&self, key: usize, above: usize) -> Mistake {
        let step = &self.attempt.key[key];
        let (text, reason) = (self.step(step), self.writer.reason(&step.place, &step.act));
        let is_cut = self.attempt.rows.last().is_none_or(|last| last.action_line.index < above);
        let hint = match is_cut {
            true => {
                "The trace stops too early. Carry out the last action, and go on until the parser accepts or finds an error."
            }
            false => {
                "A step is missing here. Each row makes one move: where does the action above lead, and what does the parser do there?"
            }
        };
        let opening = if is_cut { "The trace stops before" } else { "The trace skips" };
        Mistake {
            hint: hint.to_owned(),
            explanation: format!("{opening} the step {text}. {reason}"),
            expected: Some(text),
            ..Mistake::new(Verdict::Missing)
        }
    }

    fn written(
        &self,
        fault: &Deviation,
        at: usize,
        assessment: Assessment,
    ) -> (Spot, Part, Mistake) {
        let row = &self.attempt.rows[at];
        if let Some(unread) = self.unreadable(row) {
            return unread;
        }
        let key = fault.line.key();
        let (part, mut mistake) = match (fault.cause, assessment.arrival, assessment.choice) {
            (Some(_), ..) => self.carried(at, key, assessment),
            (_, Arrival::OnKey | Arrival::Follows { .. } | Arrival::Believed(_), Choice::Wrong) => {
                (Part::Action, self.wrong_action(at, key))
            }
            _ => self.wrong_place(at, key, assessment.arrival),
        };
        let line = if part == Part::Action { row.action_line } else { row.line };
        let column = self.column(part, at, key);
        let text = &self.reading.listing.rows[line.index][column].text;
        mistake.given = Some(text.clone()).filter(|text| !text.is_empty());
        mistake.column = Some(["stack", "input", "action"][part as usize].to_owned());
        if let Pairing::Extra { .. } = fault.line {
            mistake.verdict = Verdict::Extra;
        } else if mistake.given.is_none() {
            mistake.verdict = Verdict::Missing;
        }
        (Spot::Cell { row: line.index, column }, part, mistake)
    }

    /// The listing's column for a part. Of two stacks, the one that differs from the key's.
    fn column(&self, part: Part, row: usize, key: Option<usize>) -> usize {
        let (reading, row) = (self.reading, &self.attempt.rows[row]);
        let has_states =
            key.is_none_or(|key| self.attempt.key[key].place.states != row.place.states);
        let stack = row.line.stacks.iter().position(|stack| {
            stack.iter().flatten().any(|entry| entry.state.is_some()) == has_states
        });
        let stack = reading.stacks[stack.unwrap_or(0)];
        match part {
            Part::Stack => stack,
            Part::Input => reading.input.unwrap_or(stack),
            Part::Action => reading.action.unwrap_or(stack),
        }
    }

    fn unreadable(&self, row: &Row) -> Option<(Spot, Part, Mistake)> {
        let reading = self.reading;
        let stacks = reading.stacks.iter().copied().zip(&row.line.stacks);
        let mut stacks =
            stacks.filter_map(|(at, stack)| Some((Part::Stack, at, stack.clone().err()?)));
        let input = || Some((Part::Input, reading.input?, row.line.input.clone().err()?));
        let found = stacks.next().or_else(input).filter(|_| !row.is_implied);
        let (line, (part, column, cause)) = match found {
            Some(found) => (row.line, found),
            None => {
                let column =
                    reading.action.filter(|_| row.act.operation == Operation::Unreadable)?;
                let text = &reading.listing.rows[row.action_line.index][column].text;
                let forms = match self.attempt.parser.driver {
                    Driver::Predictive(_) => "a production, match, accept or error",
                    Driver::Backtracking => "a production, match, backtrack, accept or error",
                    _ => "shift, reduce and a production, accept or error",
                };
                let plain =
                    format!("`{}` is no action of this parser. Write {forms}.", excerpt(text));
                (
                    row.action_line,
                    (Part::Action, column, signs::formula_error(text).unwrap_or(plain)),
                )
            }
        };
        let mistake = Mistake::unreadable(&reading.listing.rows[line.index][column], cause);
        Some((Spot::Cell { row: line.index, column }, part, mistake))
    }

    fn carried(&self, row: usize, key: Option<usize>, assessment: Assessment) -> (Part, Mistake) {
        let hint = match (assessment.arrival, assessment.choice) {
            (_, Choice::Believed(_)) => {
                "This action is the one in your own table, whose entry is wrong."
            }
            (Arrival::Believed(_), _) => "This stack follows from a wrong entry of your own table.",
            _ => {
                "This step follows rightly from your own row before it. It is off only because of an earlier mistake."
            }
        };
        let mut mistake = Mistake::new(Verdict::Wrong).saying(hint);
        if let Some(step) = key.map(|key| &self.attempt.key[key]) {
            mistake.explanation +=
                &format!(" Without that mistake the step here is {}.", self.step(step));
            mistake.expected = Some(self.step(step));
        }
        let place = &self.attempt.rows[row].place;
        let part = match key.map(|key| &self.attempt.key[key].place) {
            _ if matches!(assessment.choice, Choice::Believed(_)) => Part::Action,
            Some(on_key) if self.attempt.shown.same_stack(place, on_key) => Part::Input,
            _ => Part::Stack,
        };
        (part, mistake)
    }

    fn wrong_action(&self, at: usize, key: Option<usize>) -> Mistake {
        let (attempt, writer) = (self.attempt, &self.writer);
        let Row { place, act, .. } = &attempt.rows[at];
        let due = attempt.right_acts(at, key);
        let is_non_handle = attempt.reduces_non_handle(at, &due);
        let texts: Vec<_> =
            due.iter().take(4).map(|due| format!("`{}`", writer.action(due))).collect();
        let mut hint = format!("This action does not suit its row. {}", writer.question(place));
        let is_free = matches!(attempt.parser.driver, Driver::ShiftReduce)
            && !attempt.key.iter().any(|step| step.place == *place);
        let mut reason = if is_free { String::new() } else { writer.reason(place, &due[0]) };
        let machine = Machine::real(attempt.parser);
        let pushing = due.iter().find(|due| act.says_but_target(due) && due.target.is_some());
        if let Some((due, after)) = pushing.and_then(|it| Some((it, machine.after(place, it)?))) {
            hint = "The action is of the right kind, but it names the wrong state. Which state does the table lead to, and is it called the same everywhere?".into();
            reason = writer.effect(place, due, &after);
        }
        let mut objection = self.objection(place, act, is_non_handle);
        let is_viable = matches!(attempt.parser.driver, Driver::ShiftReduce)
            && machine.due(place).iter().any(|legal| act.says(legal))
            && machine.after(place, act).is_some_and(|it| attempt.parse_from(&it).is_some());
        if is_viable {
            hint = "This action is possible, but the next row does not come from it.".into();
            (objection, reason) = (format!("{hint} "), String::new());
        }
        let explanation =
            format!("{objection}The action here is {}. {reason}", listed(&texts, "or"));
        Mistake {
            expected: Some(writer.action(&due[0])),
            misconception: (is_non_handle && !is_viable).then_some(Misconception::ReducedNonHandle),
            hint,
            explanation: explanation.trim_end().to_owned(),
            ..Mistake::new(Verdict::Wrong)
        }
    }

    /// Why the written action cannot be, with a blank after it, if there is more to say than
    /// that another is due.
    fn objection(&self, place: &Place, act: &Act, is_non_handle: bool) -> String {
        let (parser, grammar) = (self.attempt.parser, self.attempt.parser.grammar());
        if let Some(number) = act.number {
            return format!("There is no production {number}. ");
        }
        let Some(rule) = &act.rule else { return String::new() };
        let (text, right) = (self.writer.rule(rule), parser.notation.text(&rule.right));
        let top = place.symbols.last().copied();
        match act.operation {
            _ if rule.production(grammar).is_none() && !parser.is_operator() => {
                format!("{text} is no production of the grammar. ")
            }
            Operation::Reduce if is_non_handle => format!(
                "{right} lies on top of the stack, but not every right side there is the handle. "
            ),
            Operation::Reduce if !place.symbols.ends_with(&rule.right) => {
                format!("A reduction by {text} needs {right} on top of the stack. ")
            }
            Operation::Predict if rule.left.is_some_and(|left| Some(left.into()) != top) => {
                format!("{text} does not replace the symbol on top. ")
            }
            _ => String::new(),
        }
    }

    fn wrong_place(&self, at: usize, key: Option<usize>, arrival: Arrival) -> (Part, Mistake) {
        let (attempt, writer) = (self.attempt, &self.writer);
        let (row, machine) = (&attempt.rows[at], Machine::real(attempt.parser));
        let before = at
            .checked_sub(1)
            .filter(|&it| attempt.rows[it].is_read && !attempt.rows[it].is_foreign);
        let led = before.and_then(|before| {
            let mut acts = attempt.settled(&machine, before).into_iter();
            acts.find_map(|act| Some((before, attempt.after(&machine, before, &act)?, act)))
        });
        let led = led.filter(|led| row.is_foreign || !attempt.shown.same(&led.1, &row.place));
        let on_key = key.map(|key| &attempt.key[key]);
        let due = led.as_ref().map(|led| &led.1).or(on_key.map(|step| &step.place));
        let is_input =
            row.is_foreign || due.is_some_and(|due| attempt.shown.same_stack(due, &row.place));
        let (part, name) =
            if is_input { (Part::Input, "remaining input") } else { (Part::Stack, "stack") };
        let expected = due.map(|due| if is_input { writer.input(due) } else { writer.stack(due) });
        let is_repeated = before.is_some_and(|before| attempt.rows[before].place == row.place);

        let mut hint = match &led {
            _ if row.is_foreign => "This is not what is left of the question's input. Tokens only ever leave it, from the front.".to_owned(),
            _ if is_repeated && key.is_none() => "The parser does not stand here twice: each action changes the stack or the input.".to_owned(),
            Some(_) => format!("The {name} is not what the action before it leaves. What does that action pop, push and read?"),
            None if at == 0 => "The parser does not start like this. What is on its stack before it has done anything, and how much input is left?".to_owned(),
            None => "The parser never comes to this row. Find the first row above that is wrong, and redo the steps from there.".to_owned(),
        };
        let terminals =
            if attempt.parser.is_operator() && !is_input { ", nonterminals aside," } else { "" };
        let mut explanation = match (&led, &expected, on_key) {
            (Some((before, after, act)), Some(expected), _) => {
                let from = &attempt.rows[*before];
                let (number, effect) =
                    (from.action_line.index + 1, writer.effect(&from.place, act, after));
                format!(
                    "After the action in step {number}, the {name}{terminals} is `{expected}`. {effect}"
                )
            }
            (.., Some(step)) => {
                let reason = writer.reason(&step.place, &step.act);
                format!("{hint} The step here is {}. {reason}", self.step(step))
            }
            _ => hint.clone(),
        };
        if arrival == Arrival::Invented {
            let far = " No later step is carried from a row that is this far off.";
            hint += far;
            explanation += far;
        }
        let misconception = attempt.slip(at).filter(|_| !is_input);
        (
            part,
            Mistake { expected, misconception, hint, explanation, ..Mistake::new(Verdict::Wrong) },
        )
    }

    fn step(&self, Step { place, act }: &Step) -> String {
        let writer = &self.writer;
        format!("`{}`, `{}`, `{}`", writer.stack(place), writer.input(place), writer.action(act))
    }
}
