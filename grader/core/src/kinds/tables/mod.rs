//! Tables whose rows and columns have fixed names.

mod cyk;
mod functions;
mod predictive;
mod relations;

use reference_engine::grammar::{Grammar, TerminalId};
use reference_engine::language::Language;

pub use cyk::CYK;
pub use functions::PRECEDENCE_FUNCTIONS;
pub use predictive::{LL1_TABLE, LLK_TABLE};
pub use relations::{OPM, SIMPLE_PRECEDENCE, WEAK_PRECEDENCE};

use super::{Setting, Solved};
use crate::marking::table::{TableProblem, Tabular};
use crate::notation::Notes;

/// The most sentences that are tried to show what a wrong cell does.
const MOST_SENTENCES: usize = 300;

/// The whole table, or the rows that the question asks for.
fn asked<T: Tabular + 'static>(setting: &Setting, kind: T) -> Solved {
    let is_named =
        |name: &str, row: &T::Row| kind.read_row(name, &mut Notes::default()).as_ref() == Some(row);
    let rows = setting.rows(&kind.key().rows, is_named)?;
    Ok(TableProblem::boxed(kind, rows))
}

/// The grammar's shortest sentences, in order of length.
fn short_sentences(grammar: &Grammar) -> Vec<Vec<TerminalId>> {
    let tokens = |names: Vec<String>| {
        names.iter().map(|name| grammar.symbol(name)?.terminal()).collect::<Option<_>>()
    };
    Language::new(grammar).sentences().take(MOST_SENTENCES).filter_map(tokens).collect()
}
