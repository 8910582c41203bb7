//! Inputs that a question writes in lexemes, such as `sum + 47` for `id + num`.

use std::sync::Arc;

use reference_engine::grammar::Symbol;

use super::names::Names;
use super::{Notation, listed};

/// An input as it is written, with the terminal of each of its lexemes.
pub struct Scanned {
    pub text: String,
    pub lexemes: Vec<(String, Symbol)>,
}

impl Notation {
    /// The same notation, in which each lexeme of these inputs is another name of its terminal.
    pub fn with_scanned(&self, mut inputs: Vec<Scanned>) -> Self {
        inputs.retain(|input| {
            let names: String = input.lexemes.iter().map(|lexeme| self.name(lexeme.1)).collect();
            names != input.text.replace(char::is_whitespace, "")
        });
        let lexemes: Vec<_> = inputs.iter().flat_map(|input| &input.lexemes).collect();
        let names = Arc::new(Names::new(&self.grammar, &lexemes));
        Self { names, scanned: inputs.into(), ..self.clone() }
    }

    /// The terminals of a text, if it is one of those inputs.
    pub fn scanned(&self, text: &str) -> Option<Vec<Symbol>> {
        let input = self.scanned.iter().find(|input| input.text.trim() == text.trim())?;
        Some(input.lexemes.iter().map(|lexeme| lexeme.1).collect())
    }

    pub fn is_lexeme(&self, text: &str) -> bool {
        self.scanned.iter().flat_map(|input| &input.lexemes).any(|lexeme| lexeme.0 == text)
    }

    /// For a task: how its inputs are written.
    pub fn lexeme_legend(&self) -> Option<String> {
        let clause = |input: &Scanned| {
            let terminals: Vec<_> = input.lexemes.iter().map(|lexeme| lexeme.1).collect();
            format!("`{}` as `{}`", input.text.trim(), self.text(&terminals))
        };
        let clauses: Vec<_> = self.scanned.iter().map(clause).collect();
        (!clauses.is_empty()).then(|| {
            format!(
                "The scanner reads {}. You may write lexemes or terminals.",
                listed(&clauses, "and")
            )
        })
    }
}
