//! Handouts and worked keys as a list of blocks, which each format writes in its own way.

pub mod docx;
mod glyphs;
pub mod latex;
pub mod markdown;

use super::statement::{self, Statement};
use crate::exercise::{Exercise, Question, sheet};
use crate::form::{Entry, Form, Grid, ItemSet, Picture};

/// A table with more cells than this is left for the student to draw up.
const MAX_BLANK_CELLS: usize = 600;

/// Empty rows for an answer whose length is the student's to find. It is the same for every key.
const OPEN_ROWS: usize = 12;

pub struct Handout {
    pub title: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Heading(String),
    Subheading(String),
    Paragraph(String),
    /// Productions with their numbers.
    Grammar(Vec<(usize, String)>),
    /// Lines to show as they are.
    Code(Vec<String>),
    Table(Grid),
    List(Vec<String>),
    /// It repeats what a table says, so a format may leave it out.
    Picture(Picture),
}

impl Handout {
    /// The questions, with the tables to fill in where their rows are given.
    pub fn questions(exercise: &Exercise) -> Self {
        Self::with(exercise, exercise.title.clone(), |question| {
            let blank = question.blank();
            let grid = blank.grid();
            let is_of_use = !matches!(blank, Form::Fields { .. } | Form::Steps { .. })
                && (1..=MAX_BLANK_CELLS).contains(&(grid.rows.len() * grid.header.len()));
            is_of_use.then_some(Block::Table(grid)).into_iter().collect()
        })
    }

    /// The sheet to fill in and hand back. `form` gives what each table starts out with.
    pub fn answer_sheet(exercise: &Exercise, form: fn(&Question) -> Form) -> Self {
        let questions = [None].into_iter().chain(exercise.questions.iter().map(Some));
        let mut blocks = Vec::new();
        for (passage, question) in sheet::passages(exercise).into_iter().zip(questions) {
            blocks.extend(question.map(|_| Block::Heading(passage.heading)));
            blocks.extend(passage.paragraphs.into_iter().map(Block::Paragraph));
            blocks.extend((!passage.grammar.is_empty()).then_some(Block::Code(passage.grammar)));
            blocks.push(Block::Paragraph(passage.directions));
            if let Some(mut grid) = question.map(|question| form(question).grid()) {
                if grid.rows.is_empty() {
                    grid.rows = vec![vec![Vec::new(); grid.header.len()]; OPEN_ROWS];
                }
                blocks.push(Block::Table(grid));
            }
        }
        Self { title: exercise.title.clone(), blocks }
    }

    /// The questions, each with its answer and the reasons for it.
    pub fn key(exercise: &Exercise) -> Self {
        Self::with(exercise, format!("{}: key", exercise.title), |question| {
            let problem = &question.problem;
            let mut blocks = Vec::new();
            if let Some(model) =
                question.notation.as_ref().filter(|_| question.grammar_from.is_some())
            {
                blocks.push(Block::Paragraph("This is the answer for the model's grammar:".into()));
                blocks
                    .extend(grammar_blocks(&statement::Listing::of(model, &[question.kind.name])));
            }
            blocks.push(Block::Table(for_reading(&problem.key())));
            blocks.extend(problem.pictures().into_iter().map(Block::Picture));
            let reasons = problem.reasons();
            if !reasons.is_empty() {
                blocks.extend([Block::Subheading("Why".into()), Block::List(reasons)]);
            }
            blocks
        })
    }

    fn with(exercise: &Exercise, title: String, body: impl Fn(&Question) -> Vec<Block>) -> Self {
        let total = exercise.max_score();
        let mut blocks = vec![Block::Paragraph(format!("{} in all.", statement::points(total)))];
        let statements = Statement::all(exercise);
        let shared = statement::shared_grammar(&statements);
        if let Some(grammar) = shared {
            blocks.push(Block::Heading("Grammar".into()));
            blocks.extend(grammar_blocks(grammar));
        }
        for (number, (question, statement)) in (1..).zip(exercise.questions.iter().zip(&statements))
        {
            blocks.push(Block::Heading(format!("{number}. {}", statement.heading)));
            blocks.extend(statement.paragraphs.iter().cloned().map(Block::Paragraph));
            if let Some(grammar) = statement.grammar.as_ref().filter(|&own| Some(own) != shared) {
                let warning = || Block::Paragraph("This question has a grammar of its own:".into());
                blocks.extend(shared.map(|_| warning()));
                blocks.extend(grammar_blocks(grammar));
            }
            blocks.extend(body(question));
        }
        Self { title, blocks }
    }
}

/// The grid of a key, but with a row for each state, and with the numbers that reasons refer to.
fn for_reading(key: &Form) -> Grid {
    let mut grid = key.grid();
    if let Form::ItemSets { states, .. } = key {
        let row = |state: &ItemSet| {
            let items = state.items.iter().map(|item| Entry::plain(&item.0));
            let goto = state.goto.iter().map(|(on, to)| Entry::plain(format!("{on} = {to}")));
            let cells = [vec![Entry::plain(&state.name)], items.collect(), goto.collect()];
            cells[..grid.header.len()].to_vec()
        };
        (grid.rows, grid.separator) = (states.iter().map(row).collect(), "\n".into());
    } else if std::mem::take(&mut grid.numbered) {
        grid.header.insert(0, "step".into());
        for (number, row) in (1..).zip(&mut grid.rows) {
            row.insert(0, vec![Entry::plain(format!("{number}"))]);
        }
    }
    grid
}

pub fn grammar_blocks(grammar: &statement::Listing) -> impl Iterator<Item = Block> {
    let numbered = (!grammar.numbered.is_empty()).then(|| Block::Grammar(grammar.numbered.clone()));
    let other = (!grammar.other.is_empty()).then(|| Block::Code(grammar.other.clone()));
    numbered.into_iter().chain(other)
}
