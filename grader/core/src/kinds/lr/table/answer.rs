//! A student's table.

use reference_engine::grammar::Symbol;

use crate::document::Location;
use crate::kinds::lr::heading::Heading;
use crate::kinds::lr::names::Names;
use crate::notation::{Written, excerpt};

#[derive(Default)]
pub struct Answer {
    pub names: Names,
    /// In the order written, each once.
    pub headings: Vec<Heading>,
    /// By state.
    pub entries: Vec<Vec<Given>>,
    /// By state, where each cell is, with the index of its heading.
    pub cells: Vec<Vec<(usize, Location)>>,
}

pub struct Given {
    /// An index into the table's headings.
    pub heading: usize,
    pub text: String,
    pub act: Act,
    pub location: Location,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Act {
    To(usize),
    /// The word alone, as in an Action column.
    Shift,
    Reduce(Option<Written>),
    Accept,
    /// With the cause.
    Unreadable(String),
}

impl Answer {
    pub fn heading(&self, given: &Given) -> &Heading {
        &self.headings[given.heading]
    }

    /// Where a cell is, even an empty one, or else its row.
    pub fn location(&self, state: usize, heading: &Heading) -> &Location {
        let mut cells = self.cells.get(state).into_iter().flatten();
        let cell = cells.find(|(index, _)| self.headings[*index] == *heading);
        cell.map_or(&self.names.states[state].location, |(_, location)| location)
    }

    pub fn has_numbers(&self) -> bool {
        let mut all = self.entries.iter().flatten();
        all.any(|given| matches!(given.act, Act::Reduce(Some(Written::Number(_)))))
    }

    /// The states that the entries under a symbol lead to.
    pub fn targets_on(&self, symbol: Symbol) -> impl Iterator<Item = usize> {
        self.entries.iter().flatten().filter_map(move |given| match given.act {
            Act::To(target) if *self.heading(given) == Heading::Symbol(symbol) => Some(target),
            _ => None,
        })
    }

    pub fn why_unreadable(&self, given: &Given) -> Option<String> {
        let text = &given.text;
        match (self.heading(given), &given.act) {
            (Heading::Unknown(name), _) if name.is_empty() => {
                Some(format!("`{text}` stands under no heading. Has the row a cell too many?"))
            }
            (Heading::Unknown(name), _) => Some(format!(
                "`{text}` stands under `{}`, which is no symbol of the grammar.",
                excerpt(name)
            )),
            (_, Act::Unreadable(cause)) => Some(cause.clone()),
            _ => None,
        }
    }
}
