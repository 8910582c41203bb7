//! Cell text to symbols, productions, items and actions, and back.
//!
//! The exercise's own symbols win over every alias, wherever they make sense.

mod actions;

mod formulas;

mod items;

mod kept;
mod markup;

mod members;

mod names;

mod notes;

pub mod printed;

mod productions;

mod relations;

mod scanned;

mod style;

mod symbols;

mod writing;

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::Arc;

use reference_engine::grammar::Grammar;

pub use crate::lexicon::signs::split_arrow;
pub use crate::lexicon::states::{is_numbered_state, state_name};
pub use actions::LrAction;
pub use items::{Core, UnreadItem, WrittenItem, continues_items, is_sentence, looks_like_item};
pub use markup::clean;
pub use members::{Member, SetReading};
pub use notes::Notes;
pub use productions::Written;
pub use relations::read_relations;
pub use scanned::Scanned;
pub use style::{Book, Style};
pub use symbols::Piece;
pub use writing::{excerpt, listed};

use crate::lexicon::signs;
use names::Names;

/// A grammar with the style that it is written in. It is cheap to clone.
///
/// Every `read_` method takes raw cell text, and leaves a note on each guess that matters.
#[derive(Clone)]
pub struct Notation {
    grammar: Arc<Grammar>,
    style: Arc<Style>,
    names: Arc<Names>,
    scanned: Arc<[Scanned]>,
}

impl Notation {
    pub fn new(grammar: Grammar, style: Style) -> Self {
        let names = Arc::new(Names::new(&grammar, &[]));
        Self { grammar: Arc::new(grammar), style: Arc::new(style), names, scanned: Arc::default() }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn style(&self) -> &Style {
        &self.style
    }

    /// Whether the grammar has a symbol of exactly this name.
    pub fn owns(&self, name: &str) -> bool {
        self.grammar.symbol(name).is_some()
    }

    /// As [`clean`], but what looks like markup stays if the grammar's symbols are made of it.
    pub fn clean<'t>(&self, text: &'t str) -> Cow<'t, str> {
        match markup::clean_keeping(text, &self.names.kept) {
            cleaned if cleaned != text && self.owns(text) => text.into(),
            cleaned => cleaned,
        }
    }

    /// Whether the text says "nothing here", and is no symbol of the grammar.
    pub fn is_nothing(&self, text: &str) -> bool {
        let text = self.clean(text);
        signs::is_nothing(&text) && !self.owns(&text)
    }
}
