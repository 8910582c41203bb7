//! Words each fault of a trace, in the student's own layout and names.

use std::collections::BTreeMap;

use super::attempt::Attempt;
use super::judge::{Diagnosis, Flaw, Outcome, Shortfall};
use super::machine::Machine;
use super::parser::{Driver, Parser};
use super::rows::Row;
use super::step::{Act, Configuration, Operation, Part, Step};
use super::writing::Writer;
use crate::form::Position;
use crate::lexicon::signs;
use crate::marking::Wording;
use crate::marking::steps::{Arrival, Assessment, Choice};
use crate::notation::{excerpt, listed};
use crate::results::Misconception;

pub struct Explainer<'a> {
    attempt: Attempt<'a>,
    writer: Writer<'a>,
    /// The run on the question's input, which the attempt may have miscopied.
    asked: &'a Parser,
}

impl Part {
    fn name(self) -> &'static str {
        ["stack", "remaining input", "action"][self as usize]
    }
}

impl<'a> Explainer<'a> {
    /// `written` are the names of states in the student's trace.
    pub fn new(attempt: Attempt<'a>, written: &[String], asked: &'a Parser) -> Self {
        let Attempt { parser, convention, visible, .. } = attempt;
        // The student's table may name states that their trace does not reach.
        let in_table = attempt.beliefs.iter().flat_map(|beliefs| &beliefs.states);
        let mut names = BTreeMap::new();
        for (name, &state) in written.iter().zip(&attempt.naming).chain(in_table) {
            names.entry(state).or_insert_with(|| name.clone());
        }
        // A name that stands only on top of a wrong stack is surely meant for the state due there.
        let pairs = attempt.faults.iter().filter_map(|it| it.line.given().zip(it.line.key()));
        for (row, key) in pairs.filter(|_| visible.states) {
            if let Some(own) = attempt.rows[row].config.states.last()
                && let Some(&due) = attempt.key[key].config.states.last()
                && let Some(name) = names.get(own).filter(|_| *own >= parser.state_count()).cloned()
            {
                names.entry(due).or_insert(name);
            }
        }
        let writer = Writer { parser, order: convention.order, visible, names: Some(names) };
        Self { attempt, writer, asked }
    }

    /// `text` is what the student wrote in the faulty cell.
    pub fn wording(&self, diagnosis: &Diagnosis, text: &str) -> Wording {
        let (&Diagnosis { part, key, ref flaw }, parser) = (diagnosis, self.attempt.parser);
        let step = key.map(|key| &self.attempt.key[key]);
        let mut wording = match flaw {
            Flaw::NoColumn => Wording::saying(no_column(part)),
            Flaw::Miscopied => return self.miscopied(),
            Flaw::Skipped => step.map(|step| self.skipped(step)).unwrap_or_default(),
            Flaw::StoppedEarly(shortfall) => Wording {
                expected: step.map(|step| self.step(step)),
                ..self.stopped_early(shortfall)
            },
            Flaw::Unreadable(Some(cause)) => Wording::saying(cause),
            Flaw::Unreadable(None) => Wording::saying(self.unknown_action(text)),
            Flaw::Carried(assessment) => self.carried(step, *assessment),
            Flaw::WrongAction { row } => self.wrong_action(*row, key),
            Flaw::WrongConfiguration { row, arrival, due } => {
                self.wrong_configuration(*row, part, step, *arrival, due.as_ref())
            }
        };
        if let Flaw::Carried(_) | Flaw::WrongAction { .. } | Flaw::WrongConfiguration { .. } = flaw
        {
            wording.column = Some(["stack", "input", "action"][part as usize].to_owned());
        }
        let row = self.asked.key.iter().position(|other| Some(other) == step);
        wording.position = row.map(|row| Position { row, column: part as usize });
        let has_unnamed = wording.expected.as_ref().is_some_and(|text| text.contains('?'));
        if has_unnamed && !parser.notation.owns("?") {
            wording.explanation += " A `?` is a state that your trace has no name for.";
        }
        wording
    }

    fn miscopied(&self) -> Wording {
        let asked = self.asked.notation.text(self.asked.tokens());
        Wording {
            column: Some("input".to_owned()),
            position: Some(Position { row: 0, column: Part::Input as usize }),
            explanation: format!(
                "One token is miscopied: the question's input is `{asked}`. The steps were marked \
                 against your own input."
            ),
            expected: Some(asked),
            ..Wording::saying(
                "One token of the input is miscopied, so compare it with the question's. The steps \
                 were marked against your own input.",
            )
        }
    }

    fn skipped(&self, step: &Step) -> Wording {
        let (text, reason) = (self.step(step), self.writer.reason(&step.config, &step.act));
        let hint = "A step is missing here. Each row makes one move: where does the action above \
                    lead, and what does the parser do there?";
        let explanation = format!("The trace skips the step {text}. {reason}");
        Wording { explanation, expected: Some(text), ..Wording::saying(hint) }
    }

    /// The same words for each of the missing steps, so that reports show them as one.
    fn stopped_early(&self, &Shortfall { first, count, origin, is_forced }: &Shortfall) -> Wording {
        let step = &self.attempt.key[first];
        let (text, reason) = (self.step(step), self.writer.reason(&step.config, &step.act));
        let more = if count > 1 {
            format!(", the first of {count} that are missing")
        } else {
            String::new()
        };
        let gap = format!("The trace stops before the step {text}{more}. {reason}");
        let forced = "After your earlier mistake the parser does stop here, and the row that says so \
                      is carried. But the steps that a right parse goes on with are missing. They \
                      cost points, because only work that is shown can be carried.";
        let (hint, explanation) = match is_forced {
            true => (forced, format!("{forced} {gap}")),
            false => (
                "The trace stops too early. Carry out the last action, and go on until the parser \
                 accepts or finds an error.",
                gap,
            ),
        };
        Wording { explanation, sequel_of: Some(origin), ..Wording::saying(hint) }
    }

    fn unknown_action(&self, text: &str) -> String {
        let forms = match self.attempt.parser.driver {
            Driver::Predictive(_) => "a production, match, accept or error",
            Driver::Backtracking => "a production, match, backtrack, accept or error",
            _ => "shift, reduce and a production, accept or error",
        };
        let plain = || format!("`{}` is no action of this parser. Write {forms}.", excerpt(text));
        signs::formula_error(text).unwrap_or_else(plain)
    }

    fn carried(&self, step: Option<&Step>, Assessment { arrival, choice }: Assessment) -> Wording {
        let mut wording = Wording::saying(match (arrival, choice) {
            (_, Choice::Believed(_)) => {
                "This action is the one in your own table, whose entry is wrong."
            }
            (Arrival::Believed(_), _) => "This stack follows from a wrong entry of your own table.",
            _ => {
                "This step follows rightly from your own row before it. It is off only because of \
                 an earlier mistake."
            }
        });
        if let Some(step) = step.map(|step| self.step(step)) {
            wording.explanation += &format!(" Without that mistake the step here is {step}.");
            wording.expected = Some(step);
        }
        wording
    }

    fn wrong_action(&self, at: usize, key: Option<usize>) -> Wording {
        let (attempt, writer) = (&self.attempt, &self.writer);
        let Row { config, act, .. } = &attempt.rows[at];
        let due = attempt.right_acts(at, key);
        let is_non_handle = attempt.reduces_non_handle(at, &due);
        let texts: Vec<_> =
            due.iter().take(4).map(|due| format!("`{}`", writer.action(due))).collect();
        let mut hint = format!("This action does not suit its row. {}", writer.question(config));
        let is_free = matches!(attempt.parser.driver, Driver::ShiftReduce)
            && !attempt.key.iter().any(|step| step.config == *config);
        let mut reason = if is_free { String::new() } else { writer.reason(config, &due[0]) };
        let machine = Machine::real(attempt.parser);
        let pushing = due.iter().find(|due| act.says_but_target(due) && due.target.is_some());
        if let Some((due, after)) = pushing.and_then(|it| Some((it, machine.after(config, it)?))) {
            hint = "The action is of the right kind, but it names the wrong state. Which state does the table lead to, and is it called the same everywhere?".into();
            reason = writer.effect(config, due, &after);
        }
        let mut objection = self.objection(config, act, is_non_handle);
        let is_viable = matches!(attempt.parser.driver, Driver::ShiftReduce)
            && machine.due(config).iter().any(|legal| act.says(legal))
            && machine.after(config, act).is_some_and(|it| attempt.parse_from(&it).is_some());
        if is_viable {
            hint = "This action is possible, but the next row does not come from it.".into();
            (objection, reason) = (format!("{hint} "), String::new());
        }
        let explanation =
            format!("{objection}The action here is {}. {reason}", listed(&texts, "or"));
        Wording {
            expected: Some(writer.action(&due[0])),
            misconception: (is_non_handle && !is_viable).then_some(Misconception::ReducedNonHandle),
            hint,
            explanation: explanation.trim_end().to_owned(),
            ..Wording::default()
        }
    }

    /// Why the written action cannot be, with a blank after it, if there is more to say than
    /// that another is due.
    fn objection(&self, config: &Configuration, act: &Act, is_non_handle: bool) -> String {
        let (parser, grammar) = (self.attempt.parser, self.attempt.parser.grammar());
        if let Some(number) = act.number {
            return format!("There is no production {number}. ");
        }
        let Some(rule) = &act.rule else { return String::new() };
        let (text, right) = (self.writer.rule(rule), parser.notation.text(&rule.right));
        let top = config.symbols.last().copied();
        match act.operation {
            _ if rule.production(grammar).is_none() && !parser.is_operator() => {
                format!("{text} is no production of the grammar. ")
            }
            Operation::Reduce if is_non_handle => format!(
                "{right} lies on top of the stack, but not every right side there is the handle. "
            ),
            Operation::Reduce if !config.symbols.ends_with(&rule.right) => {
                format!("A reduction by {text} needs {right} on top of the stack. ")
            }
            Operation::Predict if rule.left.is_some_and(|left| Some(left.into()) != top) => {
                format!("{text} does not replace the symbol on top. ")
            }
            _ => String::new(),
        }
    }

    fn wrong_configuration(
        &self,
        at: usize,
        part: Part,
        step: Option<&Step>,
        arrival: Arrival,
        due: Option<&Outcome>,
    ) -> Wording {
        let (attempt, writer, name) = (&self.attempt, &self.writer, part.name());
        let (row, before) = (&attempt.rows[at], attempt.rows[..at].last());
        let is_stack = part == Part::Stack;
        let text = |config| if is_stack { writer.stack(config) } else { writer.input(config) };
        let expected = due.map(|due| &due.config).or(step.map(|step| &step.config)).map(text);
        let is_repeated =
            before.is_some_and(|it| it.is_read && !it.is_foreign && it.config == row.config);
        let mut wording = Wording::saying(match due {
            _ if row.is_foreign => "This is not what is left of the question's input. Tokens only ever leave it, from the front.".to_owned(),
            _ if is_repeated && step.is_none() => "The parser does not stand here twice: each action changes the stack or the input.".to_owned(),
            Some(_) => format!("The {name} is not what the action before it leaves. What does that action pop, push and read?"),
            None if at == 0 => "The parser does not start like this. What is on its stack before it has done anything, and how much input is left?".to_owned(),
            None => "The parser never comes to this row. Find the first row above that is wrong, and redo the steps from there.".to_owned(),
        });
        if let Some((Outcome { act, config }, before)) = due.zip(before) {
            let aside =
                if attempt.parser.is_operator() && is_stack { ", nonterminals aside," } else { "" };
            let (number, text) = (before.action_line.index + 1, text(config));
            let effect = writer.effect(&before.config, act, config);
            wording.explanation = format!(
                "After the action in step {number}, the {name}{aside} is `{text}`. {effect}"
            );
        } else if let Some(step) = step {
            let reason = writer.reason(&step.config, &step.act);
            wording.explanation += &format!(" The step here is {}. {reason}", self.step(step));
        }
        if arrival == Arrival::Invented {
            let far = " No later step is carried from a row that is this far off.";
            wording.hint += far;
            wording.explanation += far;
        }
        Wording { expected, misconception: attempt.slip(at).filter(|_| is_stack), ..wording }
    }

    fn step(&self, Step { config, act }: &Step) -> String {
        let writer = &self.writer;
        format!("`{}`, `{}`, `{}`", writer.stack(config), writer.input(config), writer.action(act))
    }
}

pub fn no_column(part: Part) -> String {
    format!("No column holds the {}. Each step must show it.", part.name())
}
