//! The conventions of the textbooks. They set how we write; answers are read in all of them.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Book {
    #[default]
    Aho,
    Sebesta,
    Fischer,
    Dhamdhere,
    Appel,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Style {
    pub book: Book,
    pub epsilon: String,
    pub end_marker: String,
    pub epsilon_in_first: bool,
    pub augment: bool,
}

impl Style {
    pub fn of(book: Book) -> Self {
        Self {
            book,
            epsilon: if book == Book::Fischer { "λ" } else { "ε" }.into(),
            end_marker: if book == Book::Dhamdhere { "-|" } else { "$" }.into(),
            epsilon_in_first: book != Book::Appel,
            augment: book != Book::Fischer,
        }
    }

    pub fn arrow(&self) -> &'static str {
        match self.book {
            Book::Dhamdhere => "::=",
            _ => "->",
        }
    }
}
