//! The wording of an answer sheet. `render` prints it, and `grading` sets it aside again.

use super::statement::{Listing, Statement, shared_grammar};
use super::{Exercise, directions};

/// How each passage opens, which tells a sheet from other documents.
pub const OPENING: &str = "Points ";

const ADVICE: &str =
    "Write each answer in the table under its question, and leave the headings as they are.";

/// What is printed under one heading.
pub struct Passage {
    pub heading: String,
    /// The first paragraph is short, and differs from passage to passage.
    pub paragraphs: Vec<String>,
    pub grammar: Vec<String>,
    pub directions: String,
}

/// The head of the sheet, and then a passage for each question.
pub fn passages(exercise: &Exercise) -> Vec<Passage> {
    let statements = Statement::all(exercise);
    let shared = shared_grammar(&statements);
    let mut passages = vec![Passage {
        heading: exercise.title.clone(),
        paragraphs: vec![format!("{OPENING}in all: {}.", exercise.max_score())],
        grammar: shared.map(Listing::lines).unwrap_or_default(),
        directions: ADVICE.to_owned(),
    }];
    for (question, statement) in exercise.questions.iter().zip(&statements) {
        let id = &question.id;
        let is_number = id.starts_with(|first: char| first.is_ascii_digit());
        let opening = format!("{OPENING}for {id}: {}.", question.points);
        let own_grammar = statement.grammar.as_ref().filter(|&own| Some(own) != shared);
        passages.push(Passage {
            heading: if is_number { format!("Question {id}") } else { id.clone() },
            paragraphs: [opening].into_iter().chain(statement.paragraphs.clone()).collect(),
            grammar: own_grammar.map(Listing::lines).unwrap_or_default(),
            directions: directions::in_grid(question.kind.name, &question.blank()),
        });
    }
    passages
}
