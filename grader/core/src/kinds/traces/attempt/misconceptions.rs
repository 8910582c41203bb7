//! Known slips, each named only where making it gives the student's very row.

use super::Attempt;
use crate::kinds::traces::machine::Machine;
use crate::kinds::traces::step::{Act, Configuration, Operation, Rule, terminals};
use crate::results::Misconception;

/// By how many symbols a count of pops may be off.
const MOST_MISCOUNTED: usize = 8;

impl Attempt<'_> {
    /// How the action of the row before was carried out to give this row's wrong stack.
    pub fn slip(&self, row: usize) -> Option<Misconception> {
        let before = row.checked_sub(1).filter(|&before| self.rows[before].is_read)?;
        let machine = Machine::real(self.parser);
        let (from, to) = (&self.rows[before].config, &self.rows[row].config);
        let act = self.settled(&machine, before).swap_remove(0);
        let right = &act.rule.as_ref()?.right;
        let gives = |mut config: Configuration| {
            self.parser.normalize(&mut config.symbols);
            self.visible.same(&config, to)
        };
        if machine.after(from, &act).is_some_and(gives) {
            return None;
        }
        let is_miscounted = if act.operation == Operation::Predict {
            let pushed = |count: usize, symbols: Vec<_>| {
                let kept = &from.symbols[..from.symbols.len().saturating_sub(count)];
                gives(Configuration { symbols: [kept, &symbols].concat(), ..from.clone() })
            };
            if pushed(1, right.clone()) {
                return Some(Misconception::PushedUnreversed);
            }
            [0, 2].into_iter().any(|count| pushed(count, right.iter().rev().copied().collect()))
        } else {
            let counts =
                right.len().saturating_sub(MOST_MISCOUNTED)..=right.len() + MOST_MISCOUNTED;
            // The state that is pushed is the goto from what was uncovered, or the one that was due.
            counts.filter(|&count| count != right.len()).any(|count| {
                let popped = |target| machine.reduced(from, count, machine.left(&act), target);
                [None, act.target].into_iter().filter_map(popped).any(gives)
            })
        };
        is_miscounted.then_some(Misconception::WrongPopCount)
    }

    /// Whether a wrong action reduces a right side that does lie on top of the stack.
    pub fn reduces_non_handle(&self, row: usize, due: &[Act]) -> bool {
        let (own, grammar) = (&self.rows[row], self.parser.grammar());
        if own.act.operation != Operation::Reduce
            || due.iter().any(|it| own.act.says_but_target(it))
        {
            return false;
        }
        let machine = Machine::real(self.parser);
        let is_meant = |right: &[_], left| {
            let act = Act::by(Operation::Reduce, Rule { left, right: right.to_vec() });
            let next = self.rows.get(row + 1).zip(machine.after(&own.config, &act));
            let is_named = own.act.rule.is_some() || own.act.symbol.is_some();
            let is_other_handle =
                due.iter().all(|it| it.rule.as_ref().is_none_or(|it| it.right != right));
            own.config.symbols.ends_with(right)
                && is_other_handle
                && own.act.says_but_target(&act)
                && (is_named
                    || next.is_some_and(|(next, after)| self.visible.same(&next.config, &after)))
        };
        grammar.productions().any(|id| match self.parser.is_operator() {
            true => {
                let skeleton = terminals(grammar.right(id));
                !skeleton.is_empty() && is_meant(&skeleton, None)
            }
            false => is_meant(grammar.right(id), Some(grammar.left(id))),
        })
    }
}
