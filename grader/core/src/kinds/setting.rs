//! What a kind is given to solve a question from.

use std::cell::{Cell, RefCell};
use std::ops::Deref;

use reference_engine::grammar::{NonterminalId, Symbol, TerminalId};
use reference_engine::precedence::{Class, Obstacle};

use super::{Keys, Refusal};
use crate::notation::{Notation, Notes, Style};

/// The most tokens in a question's input.
const MOST_TOKENS: usize = 1_000;

/// One question's keys, which it dereferences to, with its grammar and style.
pub struct Setting<'a> {
    keys: &'a Keys,
    style: &'a Style,
    notation: Option<&'a Notation>,

    warnings: RefCell<Vec<Refusal>>,
    is_grammar_used: Cell<bool>,
}

/// What resolves the conflicts that declarations leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefer {
    Shift,
    First,
}

impl Deref for Setting<'_> {
    type Target = Keys;

    fn deref(&self) -> &Keys {
        self.keys
    }
}

impl<'a> Setting<'a> {
    pub fn new(keys: &'a Keys, style: &'a Style, notation: Option<&'a Notation>) -> Self {
        Self { keys, style, notation, warnings: RefCell::default(), is_grammar_used: false.into() }
    }

    pub fn style(&self) -> &Style {
        self.style
    }

    /// The question's own grammar, or else the exercise's. It has no EBNF brackets.
    pub fn notation(&self) -> Result<Notation, Refusal> {
        let notation = self.notation_with_ebnf()?;
        let grammar = notation.grammar();
        if grammar.nonterminals().any(|left| grammar.group(left).is_some()) {
            let cause = "this kind of question needs a grammar without EBNF brackets; give it a \
                         `grammar` of its own in plain BNF";
            return Err(self.refuse("kind", cause));
        }
        Ok(notation)
    }

    pub fn notation_with_ebnf(&self) -> Result<Notation, Refusal> {
        let cause = "this question needs a `grammar` or a `grammar_file`";
        self.is_grammar_used.set(true);
        self.notation.cloned().ok_or_else(|| self.refuse("kind", cause))
    }

    /// The notation of a grammar that the precedence parser of this class can work on.
    pub fn notation_for_precedence(&self, class: Class) -> Result<Notation, Refusal> {
        let notation = self.notation()?;
        let is_operator = class == Class::Operator;
        let (production, flaw) = match Class::Operator.obstacle(notation.grammar()) {
            Some(Obstacle::EmptyRightSide(id)) => (id, "an empty right side"),
            Some(Obstacle::AdjacentNonterminals(id)) if is_operator => {
                (id, "two nonterminals side by side")
            }
            _ => return Ok(notation),
        };
        let wanted =
            if is_operator { "an operator grammar" } else { "a grammar for precedence parsing" };
        let production = notation.production(production);
        Err(self.refuse("kind", format!("this needs {wanted}, but {production} has {flaw}")))
    }

    /// For a kind that knows nothing of what is asked. It is taken to be about the grammar, if
    /// there is one.
    pub fn asked_by_prompt(&self) -> Result<(), Refusal> {
        self.is_grammar_used.set(true);
        self.required("prompt", Keys::text).map(drop)
    }

    pub fn prefer(&self) -> Result<Option<Prefer>, Refusal> {
        self.choice("prefer", &[("shift", Prefer::Shift), ("first", Prefer::First)])
    }

    /// Those of `all` that the key `rows` names, if it is given. `is_named` says whether an entry
    /// of the key names a row.
    pub fn rows<R: Clone>(
        &self,
        all: &[R],
        is_named: impl Fn(&str, &R) -> bool,
    ) -> Result<Option<Vec<R>>, Refusal> {
        let Some(names) = self.texts("rows")? else { return Ok(None) };
        self.each_once("rows", &names)?;
        if let Some(name) = names.iter().find(|name| !all.iter().any(|row| is_named(name, row))) {
            return Err(self
                .refuse("rows", format!("`rows` names `{name}`, which is no row of this answer")));
        }
        let asked = all.iter().filter(|row| names.iter().any(|name| is_named(name, row)));
        Ok(Some(asked.cloned().collect()))
    }

    /// The nonterminals as written, or those of them that `rows` names.
    pub fn nonterminals(&self, notation: &Notation) -> Result<Vec<NonterminalId>, Refusal> {
        let grammar = notation.grammar();
        let all: Vec<_> =
            grammar.nonterminals().filter(|&id| grammar.group(id).is_none()).collect();
        let read = |name: &str| notation.read_nonterminal(name, &mut Notes::default());
        Ok(self.rows(&all, |name, &id| read(name) == Some(id))?.unwrap_or(all))
    }

    /// The tokens of the required key `input`.
    pub fn input(&self) -> Result<Vec<TerminalId>, Refusal> {
        self.tokens("input", self.required("input", Keys::text)?)
    }

    /// The tokens of a text that stands under `key`, without the markers around them.
    pub fn tokens(&self, key: &str, text: &str) -> Result<Vec<TerminalId>, Refusal> {
        let notation = self.notation_with_ebnf()?;
        let token = |symbol: Symbol| {
            symbol.terminal().ok_or_else(|| {
                let name = notation.name(symbol);
                self.refuse(key, format!("`{key}` holds the nonterminal `{name}`, not a token"))
            })
        };
        self.symbols(key, text)?.into_iter().map(token).collect()
    }

    /// Why a text is no string over the grammar's symbols at all, if it is none.
    pub fn foreign(&self, text: &str) -> Result<Option<String>, Refusal> {
        let notation = self.notation_with_ebnf()?;
        Ok(match notation.read_symbols(text, &mut Notes::default()) {
            Err(cause) => Some(cause),
            // A letter that the grammar lacks is not its nonterminal in the other case.
            Ok(symbols) => {
                let mut names =
                    symbols.iter().filter_map(|it| Some(notation.name(it.nonterminal()?)));
                let other =
                    names.find(|name| !text.contains(name) && text.contains(&name.to_lowercase()));
                other.map(|name| format!("`{}` is no symbol of the grammar.", name.to_lowercase()))
            }
        })
    }

    /// The symbols of a text that stands under `key`, without the markers around them.
    pub fn symbols(&self, key: &str, text: &str) -> Result<Vec<Symbol>, Refusal> {
        let notation = self.notation_with_ebnf()?;
        let refuse = |cause: &str| self.refuse(key, format!("in `{key}`, {cause}"));
        let mut notes = Notes::default();
        let read = notation.read_symbols(text, &mut notes);
        let symbols = read.map_err(|cause| refuse(cause.trim_end_matches('.')))?;
        if let Some(doubt) = notes.doubts.first().map(|doubt| &doubt.message) {
            return Err(refuse(doubt.trim_end_matches('.')));
        }
        notes.readings.iter().for_each(|note| self.warn(key, format!("in `{key}`: {note}")));

        let grammar = notation.grammar();
        let (end, start) = (grammar.end_marker(), grammar.start_marker());
        let inner = symbols.strip_suffix(&[end.into()]).unwrap_or(&symbols);
        let inner = inner.strip_prefix(&[start.unwrap_or(end).into()]).unwrap_or(inner);
        if inner.contains(&end.into()) {
            let known = "a token that the grammar does not have, or an end marker in the middle";
            return Err(refuse(&format!("`{text}` holds {known}")));
        }
        if inner.len() > MOST_TOKENS {
            return Err(refuse(&format!("there are more than {MOST_TOKENS} symbols, the limit")));
        }
        Ok(inner.to_vec())
    }

    /// Something for `lint` to show that does not stop the question from being asked.
    pub fn warn(&self, key: &str, cause: impl Into<String>) {
        self.warnings.borrow_mut().push(self.refuse(key, cause));
    }

    /// Whether the kind asked for the grammar. A question on a regex does not.
    pub fn is_grammar_used(&self) -> bool {
        self.is_grammar_used.get()
    }

    pub fn into_warnings(self) -> Vec<Refusal> {
        self.warnings.into_inner()
    }
}
