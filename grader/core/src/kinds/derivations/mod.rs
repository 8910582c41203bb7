//! `derivation`, `ambiguity` and `handles`.

mod ambiguity;
mod attempt;
mod forms;
mod handles;
mod phrases;
mod runs;
mod step;

use std::sync::OnceLock;

use reference_engine::grammar::Symbol;
use reference_engine::language::{Order, Tree};

pub use ambiguity::AMBIGUITY;
pub use handles::HANDLES;

use super::sentences::{BY_PRECEDENCE, Parses, is_by_precedence};
use super::trees::picture;
use super::{Kind, Setting, Solved};
use crate::document::{Block, Used};
use crate::form::{Entry, Form, Picture};
use crate::layout::records::Records;
use crate::marking::steps::{self, Deviation, Spotted};
use crate::marking::{
    Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::{Notation, Notes};
use attempt::{Attempt, Forms};
use forms::{ADVICE, Line};
use step::{ORDERS, order_name};

pub const DERIVATION: Kind = Kind {
    name: "derivation",
    keys: &["order", "input", "by_precedence", "tokens"],
    aliases: &["derive", "leftmost", "rightmost", "handle pruning"],
    solve,
};

struct Derivation {
    notation: Notation,
    order: Order,
    input: Vec<Symbol>,
    /// Whether only the derivations of `trees` are right.
    by_precedence: bool,
    /// The key's is the first.
    trees: Vec<Tree>,
    /// The derivation of each tree, once an answer needs them.
    keys: OnceLock<Vec<Forms>>,
}

struct Answer {
    lines: Vec<Line>,
    /// The same, as the table that is shown.
    records: Records,
}

fn solve(setting: &Setting) -> Solved {
    let notation = setting.notation()?;
    let order = setting.choice("order", &ORDERS)?.unwrap_or(Order::Leftmost);
    let input: Vec<_> = setting.input()?.into_iter().map(Symbol::from).collect();
    let trees = Parses::of_input(setting, &input)?.trees;
    let by_precedence = is_by_precedence(setting)?;
    Ok(Box::new(Derivation { notation, order, input, by_precedence, trees, keys: OnceLock::new() }))
}

impl Problem for Derivation {
    fn task(&self) -> String {
        let (order, input) = (order_name(self.order), self.notation.text(&self.input));
        let grouping = if self.by_precedence { BY_PRECEDENCE } else { "" };
        format!(
            "Give a {order} derivation of {input}, with one sentential form for each step.{grouping}"
        )
    }

    fn key(&self) -> Form {
        let forms = self.trees[0].derivation(self.order);
        let rows = forms.iter().map(|form| vec![self.notation.text(form)]).collect();
        Form::Steps { field: "steps".into(), columns: vec!["form".into()], rows }
    }

    fn pictures(&self) -> Vec<Picture> {
        picture(&self.notation, &self.trees[0]).into_iter().collect()
    }

    fn reasons(&self) -> Vec<String> {
        let mut reasons = vec![productions_used(&self.notation, &self.trees[0], self.order)];
        if self.trees.len() > 1 {
            reasons
                .push("The input has other parse trees, whose derivations are right too.".into());
        }
        reasons
    }
}

impl Marker for Derivation {
    type Answer = Answer;
    type Fault = Spotted<Deviation>;
    type Working<'a> = Attempt<'a>;

    fn fit(&self, block: &Block) -> Fit {
        let fits = |it: &Reading<Answer>| forms::fits(&self.notation, block, &it.answer.lines);
        if self.read(&[block]).is_ok_and(|all| all.iter().any(fits)) {
            Fit::Content
        } else {
            Fit::No
        }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let (mut used, mut notes) = (Used::default(), Notes::default());
        let lines = forms::cells(&self.notation, blocks, &mut used)
            .and_then(|cells| forms::read(&self.notation, &cells, &mut used, &mut notes))
            .map_err(|cause| Unread::refused(&blocks[0].location, cause))?;
        if lines.is_empty() {
            return Err(Unread::Nothing { frame: used, advice: ADVICE.into() });
        }
        let lines = self.own_run(lines, &mut used, &mut notes);
        let records = Records::of_cells("form", lines.iter().map(|line| line.cell.clone()));
        Ok(vec![Reading::new(Answer { lines, records }, used, notes)])
    }

    fn judge<'a>(&'a self, answer: &'a Answer, _: &Earlier) -> Judgement<Self::Fault, Attempt<'a>> {
        let derive = |tree: &Tree| tree.derivation(self.order);
        let keys = self.keys.get_or_init(|| self.trees.iter().map(derive).collect());
        let attempt = Attempt::nearest(self, &answer.lines, keys);
        steps::judgement(&answer.records, keys[0].len() - 1, attempt.faults(), attempt)
    }

    fn explain(&self, answer: &Answer, attempt: &Attempt, fault: &Fault<Self::Fault>) -> Wording {
        let Spotted { spot, what } = &fault.detail;
        Wording { location: spot.location(&answer.records), ..attempt.explain(what) }
    }

    fn show(&self, answer: &Answer, judgement: &Judgement<Self::Fault, Attempt>) -> Shown {
        steps::shown(&answer.records, &judgement.faults)
    }
}

fn productions_used(notation: &Notation, tree: &Tree, order: Order) -> String {
    let used = tree.expansions(order).into_iter().filter_map(|node| node.production());
    let used: Vec<_> = used.map(|production| notation.production(production)).collect();
    format!(
        "Each step replaces the {} nonterminal, by these in turn: {}.",
        order_name(order),
        used.join("; ")
    )
}

/// What is missing gets an empty entry past the last.
fn mark_entry(entries: &mut Vec<Entry>, at: usize, finding: usize) {
    entries.resize(entries.len().max(at + 1), Entry::default());
    entries[at].finding = Some(finding);
}
