//! `derivation`, `ambiguity` and `handles`.

mod ambiguity;
mod attempt;
mod forms;
mod handles;
mod phrases;
mod step;

use reference_engine::grammar::Symbol;
use reference_engine::language::{Order, Tree};

pub use ambiguity::AMBIGUITY;
pub use handles::HANDLES;

use super::sentences::Parses;
use super::trees::picture;
use super::{Kind, Setting, Solved};
use crate::document::Block;
use crate::form::{Form, Picture};
use crate::marking::{Earlier, Fit, Marked, Marks, Problem};
use crate::notation::{Notation, Notes};
use attempt::Attempt;
use step::{ORDERS, order_name};

pub const DERIVATION: Kind = Kind {
    name: "derivation",
    keys: &["order", "input"],
    aliases: &["derive", "leftmost", "rightmost", "handle pruning"],
    solve,
};

struct Derivation {
    notation: Notation,
    order: Order,
    input: Vec<Symbol>,
    /// The key's is the first.
    trees: Vec<Tree>,
}

fn solve(setting: &Setting) -> Solved {
    let notation = setting.notation()?;
    let order = setting.choice("order", &ORDERS)?.unwrap_or(Order::Leftmost);
    let input: Vec<_> = setting.input()?.into_iter().map(Symbol::from).collect();
    let trees = Parses::of_key(setting, "input", &input)?.trees;
    Ok(Box::new(Derivation { notation, order, input, trees }))
}

impl Problem for Derivation {
    fn task(&self) -> String {
        let (order, input) = (order_name(self.order), self.notation.text(&self.input));
        format!("Give a {order} derivation of {input}, with one sentential form for each step.")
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

impl Marks for Derivation {
    fn fit(&self, block: &Block) -> Fit {
        let cells = forms::cells(&self.notation, &[block]);
        let lines =
            cells.and_then(|cells| forms::read(&self.notation, &cells, &mut Notes::default()));
        let lines = lines.unwrap_or_default();
        let fits = forms::is_derivation(&self.notation, &lines) || forms::is_chain(block, &lines);
        if fits { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let mut notes = Notes::default();
        let cells = forms::cells(&self.notation, blocks);
        let lines = match cells.and_then(|cells| forms::read(&self.notation, &cells, &mut notes)) {
            Ok(lines) if lines.is_empty() => return Marked::blank(),
            Ok(lines) => lines,
            Err(cause) => return Marked::unreadable(&blocks[0].location, cause),
        };
        let keys: Vec<_> = self.trees.iter().map(|tree| tree.derivation(self.order)).collect();
        let marked =
            Attempt::new(&self.notation, self.order, &lines, &keys).mark(keys[0].len() - 1);
        Marked { notes, ..marked }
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
