//! An answer under one convention, lined up with the key and judged step by step.

mod misconceptions;
mod naming;
mod replan;

use std::borrow::Cow;
use std::rc::Rc;

use reference_engine::grammar::ProductionId;
use reference_engine::trace::Action;

use super::beliefs::Beliefs;
use super::convention::Convention;
use super::machine::Machine;
use super::parser::{Driver, Parser};
use super::rows::Row;
use super::step::{Act, Configuration, Operation, Step, Visible};
use crate::marking::steps::{Arrival, Assessment, Choice, Deviation, judge};
use crate::marking::{Pairing, align};

/// By how many symbols a row may be off, and still be a slip that later steps are carried from.
const MOST_SLIPPED_SYMBOLS: usize = 3;
/// How many steps that are not written may lie between two rows of a detour.
const MOST_SKIPPED_STEPS: usize = 2;
/// The most actions that are tried from one configuration.
const MOST_BRANCHES: usize = 6;
/// In pairing a wrong row with a step, where the parser stands says twice as much as what it does.
const CONFIGURATION_WEIGHT: usize = 2;

#[derive(Clone)]
pub struct Attempt<'a> {
    pub parser: &'a Parser,
    pub convention: Convention,
    pub visible: Visible,
    pub rows: Vec<Row<'a>>,
    /// The key's steps, or those of another right parse that the student has chosen.
    pub key: Cow<'a, [Step]>,
    pub beliefs: Option<Rc<Beliefs>>,
    /// The state that each of the student's names stands for.
    pub naming: Vec<usize>,
    pub lines: Vec<Pairing>,
    pub faults: Vec<Deviation>,
    /// For each row of a backtracking parser, the latest prediction with an alternative left.
    pub open: Vec<Option<(usize, ProductionId)>>,
}

/// Less is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Loss {
    charged: usize,
    faults: usize,
}

impl Attempt<'_> {
    pub fn loss(&self) -> Loss {
        let charged = self.faults.iter().filter(|fault| fault.cause.is_none()).count();
        Loss { charged, faults: self.faults.len() }
    }

    pub fn judge(&mut self) {
        self.lines = self.line_up(|row, step| {
            self.visible.same(&row.config, &step.config) && row.act.says(&step.act)
        });
        if matches!(self.parser.driver, Driver::Backtracking) {
            self.find_open_predictions();
        }
        self.faults = judge(&self.lines, |row, key| Assessment {
            arrival: self.arrival(row, key),
            choice: self.choice(row, key),
        });
    }

    /// For each row, the key's step that it is. Of several, the one that keeps the order.
    pub fn counterparts(&self, is_same: impl Fn(&Row, &Step) -> bool) -> Vec<Option<usize>> {
        let mut due = 0;
        let counterpart = |(at, row): (usize, &Row)| {
            let is_counterpart = |&key: &usize| {
                let step = &self.key[key];
                row.is_read
                    && !row.is_foreign
                    && row.config.position == step.config.position
                    && is_same(row, step)
            };
            let last = self.key.len() - 1;
            // The word "error" may stand alone below the last step.
            let is_last_word = row.line.is_action_only
                && at + 1 == self.rows.len()
                && [&row.act, &self.key[last].act]
                    .iter()
                    .all(|act| act.operation == Operation::Error);
            let from = due.min(self.key.len());
            let counterpart = (from..self.key.len()).chain((0..from).rev()).find(is_counterpart);
            due = counterpart.unwrap_or(due) + 1;
            counterpart.or(is_last_word.then_some(last))
        };
        self.rows.iter().enumerate().map(counterpart).collect()
    }

    pub fn line_up(&self, is_same: impl Fn(&Row, &Step) -> bool) -> Vec<Pairing> {
        // Only a parser that backtracks comes to the same step twice.
        let class = |key: usize| match self.parser.driver {
            Driver::Backtracking => {
                self.key.iter().position(|other| *other == self.key[key]).unwrap_or(key)
            }
            _ => key,
        };
        let key: Vec<_> = (0..self.key.len()).map(class).collect();
        let counterparts = self.counterparts(is_same).into_iter().enumerate();
        let given: Vec<_> = counterparts
            .map(|(row, counterpart)| counterpart.map_or(key.len() + row, |it| key[it]))
            .collect();
        let step = |token: usize| match token.checked_sub(key.len()) {
            Some(row) => (&self.rows[row].config, &self.rows[row].act),
            None => (&self.key[token].config, &self.key[token].act),
        };
        align(&given, &key, |&one, &other| {
            let ((config, act), (key_config, key_act)) = (step(one), step(other));
            CONFIGURATION_WEIGHT * usize::from(config.position == key_config.position)
                + CONFIGURATION_WEIGHT * usize::from(self.visible.same_stack(config, key_config))
                + usize::from(act.operation == key_act.operation)
                + usize::from(act.says_but_target(key_act))
        })
    }

    /// What is right in a row, by this machine's table.
    pub fn due(&self, machine: &Machine, row: usize) -> Vec<Act> {
        let config = &self.rows[row].config;
        let mut due = machine.due(config);
        if let Some((_, next)) = self.resumed(row).filter(|it| self.rows[it.0].config == *config) {
            due = vec![self.parser.act(Action::Predict(next))];
        } else if due[0].operation == Operation::Error
            && self.open.get(row).is_some_and(Option::is_some)
        {
            due[0].operation = Operation::Backtrack;
        }
        due
    }

    /// As [`due`](Self::due) with the real table. Where the row stands as the key does, the key
    /// knows better: it looks ahead, and checks a handle against the productions.
    pub fn right_acts(&self, row: usize, key: Option<usize>) -> Vec<Act> {
        let config = &self.rows[row].config;
        let is_here = |step: &&Step| self.visible.same(config, &step.config);
        let paired = key.map(|key| &self.key[key]).filter(is_here);
        let anywhere = || match self.parser.driver {
            Driver::ShiftReduce | Driver::Operator(_) => self.key.iter().find(is_here),
            _ => None,
        };
        match paired.or_else(anywhere) {
            Some(step) => vec![step.act.clone()],
            None => self.due(&Machine::real(self.parser), row),
        }
    }

    /// The row's action with the details that it leaves out, or as written if it is wrong.
    pub fn settled(&self, machine: &Machine, row: usize) -> Vec<Act> {
        let written = &self.rows[row].act;
        let mut acts = self.due(machine, row);
        acts.retain(|due| written.says_but_target(due));
        if self.visible.states {
            acts.iter_mut().for_each(|act| act.target = written.target.or(act.target));
        }
        if acts.is_empty() { vec![written.clone()] } else { acts }
    }

    pub fn after(&self, machine: &Machine, row: usize, act: &Act) -> Option<Configuration> {
        match act.operation {
            Operation::Backtrack => Some(self.rows[self.open.get(row).copied()??.0].config.clone()),
            _ => machine.after(&self.rows[row].config, act),
        }
    }

    /// The prediction that a backtrack in the row before has come back to.
    pub fn resumed(&self, row: usize) -> Option<(usize, ProductionId)> {
        let before = row.checked_sub(1)?;
        self.open
            .get(before)
            .copied()?
            .filter(|_| self.rows[before].act.operation == Operation::Backtrack)
    }

    fn find_open_predictions(&mut self) {
        let (grammar, machine) = (self.parser.grammar(), Machine::real(self.parser));
        let mut open = Vec::new();
        self.open.clear();
        for row in 0..self.rows.len() {
            self.open.push(open.last().copied());
            let act = self.settled(&machine, row).swap_remove(0);
            if act.operation == Operation::Backtrack {
                open.pop();
            } else if let Some(production) = act.rule.and_then(|rule| rule.production(grammar)) {
                let alternatives = grammar.alternatives(grammar.left(production)).iter();
                let mut later = alternatives.skip_while(|&&other| other != production);
                open.extend(later.nth(1).map(|&next| (row, next)));
            }
        }
    }

    fn choice(&self, row: usize, key: Option<usize>) -> Choice {
        let says_one = |acts: Vec<Act>| acts.iter().any(|due| self.rows[row].act.says(due));
        if says_one(self.right_acts(row, key)) && !self.is_padding(row)
            || self.gives_up(row)
            || self.misnamed_step(row, key).is_some_and(|step| self.rows[row].act.says(&step.act))
        {
            return Choice::Sound;
        }
        let machine =
            self.beliefs.as_deref().map(|beliefs| Machine::believed(self.parser, beliefs));
        let followed = machine.filter(|machine| says_one(self.due(machine, row)));
        followed.and_then(|machine| machine.cause()).map_or(Choice::Wrong, Choice::Believed)
    }

    /// The key's step, if the row differs from it only by one wrong state that the row before had or
    /// pushed. A miscopied state may stay on the stack while the student acts on the right one.
    fn misnamed_step(&self, row: usize, key: Option<usize>) -> Option<&Step> {
        let (before, config, step) =
            (&self.rows[row.checked_sub(1)?], &self.rows[row].config, &self.key[key?]);
        let pairs = config.states.iter().zip(&step.config.states).enumerate();
        let mut wrong =
            pairs.filter(|(_, (own, right))| own != right).map(|(depth, pair)| (depth, *pair.0));
        let (depth, state) = wrong.next().filter(|_| wrong.next().is_none())?;
        // The top is new in each row, so one name cannot go on assessment for state after state.
        let is_top = depth + 1 == config.states.len();
        let earlier =
            if is_top { before.act.target } else { before.config.states.get(depth).copied() };
        let is_kept = earlier == Some(state) && state != config.states[0];
        let is_alike = self.visible.states
            && config.position == step.config.position
            && config.states.len() == step.config.states.len()
            && (!self.visible.symbols || config.symbols == step.config.symbols);
        (is_kept && is_alike).then_some(step)
    }

    /// Without a table, a slip may lead to a dead end long before no move is left.
    fn gives_up(&self, row: usize) -> bool {
        let own = &self.rows[row];
        matches!(self.parser.driver, Driver::ShiftReduce)
            && own.act.operation == Operation::Error
            && row + 1 == self.rows.len()
            && self.parser.trace.accepts()
            && self.parse_from(&own.config).is_none_or(|rest| !rest.accepts())
    }

    /// Without a table, reductions by ε and round a cycle could fill any number of rows.
    /// One more than the key has is let through, since the slip itself may be one.
    fn is_padding(&self, row: usize) -> bool {
        let (earlier, own) = (&self.rows[..row], &self.rows[row]);
        let grows = |at: &usize| {
            let (from, to) = (&self.rows[*at], self.rows.get(at + 1));
            let is_longer =
                to.is_some_and(|to| to.config.symbols.len() > from.config.symbols.len());
            from.act.rule.as_ref().map_or(is_longer && !from.act.reads(), |it| it.right.is_empty())
        };
        let vanishes = |step: &&Step| step.act.rule.as_ref().is_some_and(|it| it.right.is_empty());
        matches!(self.parser.driver, Driver::ShiftReduce)
            && (earlier.iter().any(|other| other.config == own.config && other.act == own.act)
                || grows(&row)
                    && (0..row).filter(grows).count() > self.key.iter().filter(vanishes).count())
    }

    fn arrival(&self, row: usize, key: Option<usize>) -> Arrival {
        let Row { config, is_read, is_foreign, .. } = &self.rows[row];
        let on_key = key.or((row == 0).then_some(0)).map(|key| &self.key[key].config);
        if !is_read {
            return Arrival::Slip;
        } else if *is_foreign {
            return Arrival::Invented;
        } else if on_key.is_some_and(|on_key| self.visible.same(config, on_key)) {
            return Arrival::OnKey;
        }
        let real = Machine::real(self.parser);
        // A row that cannot be read is stepped over, so that it costs only itself.
        let before =
            (row.saturating_sub(MOST_SKIPPED_STEPS + 1)..row).rfind(|&at| self.rows[at].is_read);
        let Some(before) = before else { return self.distance(config, on_key) };
        let unread = row - 1 - before;
        let reached = |machine: &Machine| {
            let acts = self.settled(machine, before).into_iter().chain(self.due(machine, before));
            let configs =
                acts.take(MOST_BRANCHES).filter_map(|act| self.after(machine, before, &act));
            configs.collect::<Vec<_>>()
        };
        let is_here = |configs: &[Configuration]| {
            configs.iter().any(|other| self.visible.same(config, other))
        };
        let near = reached(&real);
        if is_here(&near) {
            return Arrival::Follows { skipped: 0 };
        }
        let believed =
            self.beliefs.as_deref().map(|beliefs| Machine::believed(self.parser, beliefs));
        if let Some(cause) = believed.filter(|it| is_here(&reached(it))).and_then(|it| it.cause()) {
            return Arrival::Believed(cause);
        }
        if self.misnamed_step(row, key).is_some() {
            return Arrival::Follows { skipped: 0 };
        }
        let mut further = near.clone();
        for steps in 1..=MOST_SKIPPED_STEPS {
            let onwards = |from: &Configuration| {
                let acts = real.due(from).into_iter();
                acts.filter_map(|act| real.after(from, &act)).collect::<Vec<_>>()
            };
            further = further.iter().take(MOST_BRANCHES).flat_map(onwards).collect();
            if is_here(&further) {
                return Arrival::Follows { skipped: steps.saturating_sub(unread) };
            }
        }
        if self.slip(row).is_some() {
            return Arrival::Slip;
        }
        self.distance(config, near.iter().chain(on_key).chain([&self.rows[before].config]))
    }

    fn distance<'p>(
        &self,
        config: &Configuration,
        others: impl IntoIterator<Item = &'p Configuration>,
    ) -> Arrival {
        let is_near = |other: &Configuration| {
            let symbols =
                if self.visible.symbols { edits(&config.symbols, &other.symbols) } else { 0 };
            let states = if self.visible.states { edits(&config.states, &other.states) } else { 0 };
            symbols.max(states) + config.position.abs_diff(other.position) <= MOST_SLIPPED_SYMBOLS
        };
        if others.into_iter().any(is_near) { Arrival::Slip } else { Arrival::Invented }
    }
}

/// The edit distance, or some number past a slip's if it is that large.
fn edits<T: PartialEq>(one: &[T], other: &[T]) -> usize {
    const MOST_COMPARED: usize = 64;
    let start = one.iter().zip(other).take_while(|pair| pair.0 == pair.1).count();
    let (one, other) = (&one[start..], &other[start..]);
    let end = one.iter().rev().zip(other.iter().rev()).take_while(|pair| pair.0 == pair.1).count();
    let [one, other] = [one, other].map(|all| Vec::from_iter(&all[..all.len() - end]));
    match one.len().max(other.len()) {
        length if length > MOST_COMPARED => length,
        _ => strsim::generic_levenshtein(&one, &other),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_are_counted_however_deep_the_stacks_are() {
        let deep = "x".repeat(100);
        for (one, other, distance) in [("kitten", "sitting", 3), ("abcdef", "bcdefa", 2)] {
            for (below, above) in [("", ""), (&*deep, ""), ("", &*deep)] {
                let [one, other] = [one, other].map(|middle| format!("{below}{middle}{above}"));
                assert_eq!(edits(one.as_bytes(), other.as_bytes()), distance, "{one}");
            }
        }
        assert!(edits(&[0; 100], &[1; 100]) > MOST_SLIPPED_SYMBOLS);
    }
}
