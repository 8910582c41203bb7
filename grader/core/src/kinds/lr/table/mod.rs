//! `lr-table`: the action and goto tables, with states in any numbering.

mod answer;
mod carry;
mod explain;
mod judge;
mod key;
mod report;
mod witness;

use std::sync::OnceLock;

use reference_engine::lr::{Method, Preference};

use self::carry::Reworked;
use self::judge::Judged;
use super::layout::Rows;
use super::solution::Solution;
use super::statements::is_state;
use crate::document::Block;
use crate::form::{Form, Picture, SparseTable};
use crate::kinds::{Kind, Setting, Solved};
use crate::marking::{Earlier, Fit, Marked, Marks, Problem};
use crate::notation::Notes;
use answer::Answer;
use key::Key;

pub const TABLE: Kind = Kind {
    name: "lr-table",
    keys: &["method", "prefer"],
    aliases: &["parsing table", "parse table", "action", "goto", "action table", "goto table"],
    solve,
};

/// The cells that are tried to tell whether a block is an LR table.
const SAMPLED_CELLS: usize = 40;

struct LrTable {
    solution: Solution,
    key: OnceLock<Key>,
}

fn solve(setting: &Setting) -> Solved {
    Ok(Box::new(LrTable { solution: Solution::new(setting, None)?, key: OnceLock::new() }))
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
        explain::reasons(&self.solution)
    }
}

impl Marks for LrTable {
    fn fit(&self, block: &Block) -> Fit {
        let (notation, mut notes) = (&self.solution.notation, Notes::default());
        let mut table = Rows::default();
        if !table.add(notation, block, &mut notes) {
            return Fit::No;
        }
        let rows = &table.rows[..table.rows.len().min(SAMPLED_CELLS)];
        let is_symbol = |name: &str| notation.owns(name) && !is_state(name);
        let named = rows.iter().filter(|row| !is_symbol(&row.state)).count();
        let cells = rows.iter().flat_map(|row| &row.cells).filter(|cell| !cell.1.text.is_empty());
        let cells: Vec<_> = cells.take(SAMPLED_CELLS).map(|cell| &cell.1.text).collect();
        let is_row = |name: &str| table.rows.iter().any(|row| row.state == name);
        let read = cells.iter().filter(|it| notation.read_actions(it, &is_row, &mut notes).is_ok());
        let fits = 2 * named > rows.len() && 2 * read.count() > cells.len();
        if fits { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let mut notes = Notes::default();
        let answer = match Answer::read(&self.solution, blocks, &mut notes) {
            Ok(answer) => answer,
            Err(refused) => return *refused,
        };
        let key = self.key.get_or_init(|| Key::new(&self.solution));
        let solution = &self.solution;
        let mark = |judged: &Judged| {
            let naming = (judged.mistakes() > 0).then(|| judged.naming(solution, &answer));
            let reworked = naming.and_then(|naming| Reworked::new(naming, key, earlier));
            let marked =
                report::marked(solution, key, &answer, judged, reworked.as_ref(), notes.clone());
            (marked, reworked.and_then(|reworked| reworked.match_of_item_sets()))
        };
        let judged = judge::judge(solution, key, &answer);
        let (marked, to_key) = mark(&judged);
        // Under the match that the item sets got, more of the table may follow from them.
        let Some(to_key) = to_key.filter(|_| marked.charged() > 0) else { return marked };
        let (other, _) = mark(&judged.rematched(solution, key, &answer, to_key));
        if earlier.loss(&other) < earlier.loss(&marked) { other } else { marked }
    }
}

fn is_lr0(solution: &Solution) -> bool {
    solution.method == Method::Lr0
}
