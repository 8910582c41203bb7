//! `lr-table`: the action and goto tables, with states in any numbering.

mod answer;
mod carry;
mod explain;
mod facts;
mod judge;
mod key;
mod matched;
mod read;
mod reasons;
mod show;
mod witness;

use std::sync::OnceLock;

use reference_engine::lr::Preference;

use super::solution::Solution;
use crate::document::Block;
use crate::form::{Form, Picture, SparseTable};
use crate::kinds::{Kind, Setting, Solved};
use crate::marking::{Earlier, Fault, Fit, Marker, Problem, Reading, Shown, Unread, Wording};
use answer::Answer;
use judge::{Detail, Judged, Working};
use key::Key;

pub const TABLE: Kind = Kind {
    name: "lr-table",
    keys: &["method", "prefer"],
    aliases: &["parsing table", "parse table", "action", "goto", "action table", "goto table"],
    solve,
};

struct LrTable {
    solution: Solution,
    key: OnceLock<Key>,
}

fn solve(setting: &Setting) -> Solved {
    Ok(Box::new(LrTable { solution: Solution::new(setting, None)?, key: OnceLock::new() }))
}

impl LrTable {
    fn facts(&self) -> &Key {
        self.key.get_or_init(|| Key::new(&self.solution))
    }
}

impl Problem for LrTable {
    fn task(&self) -> String {
        let Solution { method, preference, .. } = &self.solution;
        let tables = match key::has_action_column(&self.solution) {
            true => "goto table, with each state's action in a last column",
            false => "action and goto tables",
        };
        let conflicts = match preference {
            Some(Preference::Shift) => {
                "Settle a conflict for the shift, or else for the earlier production."
            }
            Some(_) => "Settle a conflict for the earlier production.",
            None => "Where a conflict remains, write all its entries.",
        };
        format!("Build the {method} {tables}. Number the states as you like. {conflicts}")
    }

    fn key(&self) -> Form {
        key::form(&self.solution, true)
    }

    fn sparse_key(&self) -> Option<SparseTable<'_>> {
        key::sparse(&self.solution)
    }

    fn blank(&self) -> Form {
        key::form(&self.solution, false)
    }

    fn pictures(&self) -> Vec<Picture> {
        let notation = &self.solution.notation;
        self.solution.pictures(|state| {
            let items = self.solution.items(state).iter();
            items.map(|(item, lookaheads)| notation.item_with(item, lookaheads)).collect()
        })
    }

    fn reasons(&self) -> Vec<String> {
        reasons::reasons(&self.solution)
    }
}

impl Marker for LrTable {
    type Answer = Answer;
    type Fault = Detail;
    type Working<'a> = Working;

    fn fit(&self, block: &Block) -> Fit {
        read::fit(&self.solution.notation, block)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        Ok(vec![read::read(&self.solution, blocks)?])
    }

    fn judge(&self, answer: &Answer, earlier: &Earlier) -> Judged {
        judge::judge(self, answer, earlier)
    }

    fn explain(&self, answer: &Answer, working: &Working, fault: &Fault<Detail>) -> Wording {
        explain::explain(self, answer, working, fault.detail).of(fault)
    }

    fn show(&self, answer: &Answer, judged: &Judged) -> Shown {
        show::show(&self.solution, answer, &judged.working.matched)
    }
}
