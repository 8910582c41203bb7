//! `grammar_from`: a question about the grammar that each student wrote for an earlier one.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::Question;
use super::grammars::scanned;
use super::grammars::{Conventions, GRAMMAR_KEYS};
use crate::form::{Form, Table};
use crate::kinds::{Keys, Refusal, Setting, unknown};
use crate::marking::Problem;
use crate::notation::Notation;

/// The most keys that are kept for one question. When there are more, the cache starts afresh.
const MOST_CACHED_KEYS: usize = 256;
/// No key is worked out for a larger grammar of a student's.
const MOST_PRODUCTIONS: usize = 200;

/// A key, or why the question cannot be asked of that grammar.
type Solution = Result<Arc<dyn Problem>, String>;

/// The question that the grammar comes from.
pub struct GrammarFrom {
    /// Its index in the exercise.
    pub question: usize,
    pub id: String,
    /// By the grammar's productions. Whoever asks first solves, and the others wait.
    solutions: Mutex<BTreeMap<String, Arc<OnceLock<Solution>>>>,
}

/// Whose answer to a question a grammar is.
#[derive(Clone, Copy)]
enum Author {
    Model,
    Student,
}

/// Follow-through links the questions over one answer's grammar. The exercise's own grammars count
/// up from 0, so these count down.
fn grammar_number(question: usize, author: Author) -> usize {
    usize::MAX - 2 * question - author as usize
}

impl GrammarFrom {
    /// With the model's grammar, which the question is first solved for.
    pub(super) fn read(
        own: &Keys,
        earlier: &[Question],
    ) -> Result<Option<(Self, Conventions)>, Refusal> {
        let Some(id) = own.texts("grammar_from")?.map(|id| id.concat()) else { return Ok(None) };
        let refuse = |cause: String| own.refuse("grammar_from", cause);
        if let Some(key) = GRAMMAR_KEYS.into_iter().find(|key| own.has(key)) {
            let cause = format!("the grammar and its style come from `{id}`, so remove `{key}`");
            return Err(own.refuse(key, cause));
        }
        let question = earlier.iter().position(|other| other.id == id).ok_or_else(|| {
            let ids: Vec<_> = earlier.iter().map(|other| other.id.as_str()).collect();
            refuse(unknown("earlier question", &id, &ids))
        })?;
        let model = earlier[question].problem.model_grammar().ok_or_else(|| {
            refuse(format!("`{id}` must be a `rewrite` or a `grammar` that has a model `answer`"))
        })?;
        let grammar = Some((model.clone(), grammar_number(question, Author::Model)));
        let conventions = Conventions { style: model.style().clone(), grammar };
        Ok(Some((Self { question, id, solutions: Mutex::default() }, conventions)))
    }

    /// The question as it is asked of a student's grammar, or why it cannot be.
    pub fn ask(&self, question: &Question, own: &Notation) -> Result<Question, String> {
        if own.grammar().productions().len() > MOST_PRODUCTIONS {
            return Err(format!("it has more than {MOST_PRODUCTIONS} productions, the limit"));
        }
        let solution = {
            let mut all = self.solutions.lock().unwrap_or_else(PoisonError::into_inner);
            if all.len() >= MOST_CACHED_KEYS {
                all.clear();
            }
            Arc::clone(all.entry(identity(own)).or_default())
        };
        let solve = || {
            // What follows a semicolon is advice to the instructor.
            let cause = |it: Refusal| it.cause.split("; ").next().unwrap_or_default().to_owned();
            let keys = &question.keys;
            let own =
                scanned(own.clone(), question.kind, keys, keys, own.style()).map_err(cause)?;
            let setting = Setting::new(keys, own.style(), Some(&own));
            (question.kind.solve)(&setting).map(Arc::from).map_err(cause)
        };
        Ok(Question {
            problem: solution.get_or_init(solve).clone()?,
            notation: Some(own.clone()),
            grammar_number: Some(grammar_number(self.question, Author::Student)),
            ..question.clone()
        })
    }
}

/// The same for two grammars only if each symbol and production has the same id in both.
pub fn identity(notation: &Notation) -> String {
    let grammar = notation.grammar();
    let terminals: Vec<_> = grammar.terminals().map(|id| notation.name(id)).collect();
    let nonterminals: Vec<_> = grammar.nonterminals().map(|id| notation.name(id)).collect();
    format!("{:?}", (grammar.start(), terminals, nonterminals, notation.numbered_productions()))
}

/// A blank form without the model's nonterminals. Where they name the rows, students add their own.
pub(super) fn without_nonterminals(blank: Form, model: &Notation) -> Form {
    let is_nonterminal =
        |word: &str| model.grammar().symbol(word).is_some_and(|it| it.nonterminal().is_some());
    let names_one = |text: &str| is_nonterminal(text) || text.split(' ').any(is_nonterminal);
    let open = |[corner, column]: [String; 2]| {
        let (columns, separator) = (vec![column], " ".into());
        Form::Table(Table { corner, columns, rows: Vec::new(), separator, open: true })
    };
    match blank {
        Form::Sets { header, rows } if rows.iter().any(|row| names_one(&row.0)) => open(header),
        Form::Verdicts { header, rows } if rows.iter().any(|row| names_one(&row.0)) => open(header),
        Form::Table(mut table) => {
            let (width, has_states) = (table.columns.len(), table.open);
            table.columns.retain(|column| !names_one(column));
            if table.columns.len() < width || table.rows.iter().any(|row| names_one(&row.0)) {
                (table.rows, table.open) = (Vec::new(), true);
            }
            table
                .columns
                .extend((has_states && table.columns.len() < width).then(|| "goto".into()));
            Form::Table(table)
        }
        other => other,
    }
}
