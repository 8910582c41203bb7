//! Where any true parse is right, makes the key the one that the student has set out on.

use reference_engine::trace::Trace;

use super::Attempt;
use crate::kinds::traces::machine::Machine;
use crate::kinds::traces::step::{Act, Configuration, Step};

/// How often the rest of a parse is searched for anew, for one reading of an answer.
const MOST_SEARCHES: usize = 100;

impl Attempt<'_> {
    pub fn replan(&mut self) {
        let machine = Machine::real(self.parser);
        let (mut from, mut searches) = (0, 0);
        for row in (0..self.rows.len()).filter(|&at| self.rows[at].is_read) {
            let config = &self.rows[row].config;
            let Some(at) = self.key[from..].iter().position(|step| step.config == *config) else {
                continue;
            };
            from += at;
            let next = self.rows.get(row + 1).map(|next| &next.config);
            let is_on_key =
                |next: &Configuration| self.key[from..].iter().any(|step| step.config == *next);
            let is_planned = self.rows[row].act.says(&self.key[from].act);
            let planned = machine.after(config, &self.key[from].act);
            // A bare `reduce` says which production it means by the row below it.
            let mut moves = self.settled(&machine, row);
            moves.retain(|act| machine.due(config).contains(act));
            let leads_on = |act: &Act| machine.after(config, act).as_ref() == next;
            let act = match moves.iter().find(|act| next.is_some() && leads_on(act)) {
                _ if is_planned && planned.as_ref() == next => continue,
                Some(act) => act,
                None if is_planned || moves.len() != 1 || next.is_some_and(is_on_key) => continue,
                None => &moves[0],
            };
            searches += 1;
            if searches > MOST_SEARCHES {
                return;
            }
            let Some(rest) = machine.after(config, act).and_then(|it| self.parse_from(&it)) else {
                continue;
            };
            let mut steps = self.parser.steps(&rest);
            steps.truncate(steps.len() - usize::from(rest.accepts()));
            let step = Step { config: config.clone(), act: act.clone() };
            self.key.to_mut().splice(from.., [step].into_iter().chain(steps));
        }
    }

    /// The rest of a true parse, unless the configuration is a dead end.
    pub fn parse_from(&self, config: &Configuration) -> Option<Trace> {
        let grammar = self.parser.grammar();
        let opening = grammar.start_marker().filter(|_| config.position > 0).map(Into::into);
        let stack: Vec<_> = opening.into_iter().chain(config.symbols.iter().copied()).collect();
        self.parser.trace.resumed(grammar, &stack, config.position).ok()?
    }
}
