//! `parsegrade solve`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use super::handout;
use super::output::{File, deliver};
use crate::files;
use crate::report::folder::Existing;
use grader_core::exercise::Exercise;
use grader_core::form::Form;
use grader_core::marking::Problem;
use grader_core::render::csv;
use grader_core::render::dot;
use grader_core::render::handout::Handout;
use grader_core::render::plain;
use grader_core::render::toml;
use rayon::prelude::*;

/// Print the key, or write it as files
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade solve hw3.toml
  parsegrade solve hw3.toml --format csv --out key
  parsegrade solve hw3.toml --format latex > key.tex && pdflatex key.tex
  parsegrade solve hw3.toml --format dot --out key && dot -Tsvg -O key/*.dot")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The format of the key
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Write files into this folder instead of printing
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Tables for reading in a terminal
    Text,
    /// A submission: answers.toml
    Toml,
    /// A submission: a file for each question
    Csv,
    /// A worked solution: key.md
    Markdown,
    /// A worked solution: key.tex, for pdflatex
    Latex,
    /// A worked solution with pictures: key.html
    Html,
    /// For Graphviz: a file for each automaton or tree
    Dot,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let files = files(&files::load_exercise(&arguments.exercise)?, arguments.format)?;
    deliver(&files, arguments.out.as_deref(), Existing::Replace)?;
    Ok(ExitCode::SUCCESS)
}

fn files(exercise: &Exercise, format: Format) -> Result<Vec<File>> {
    let keys = exercise.questions.iter().map(|question| (&question.id, question.problem.key()));
    let worked = |format: handout::Format| format.file("key", &Handout::key(exercise));
    Ok(match format {
        Format::Text => vec![File::new("key.txt", plain::key(exercise))],
        Format::Toml => {
            let sections: Vec<_> = keys.map(|(id, key)| toml::section(id, &key)).collect();
            vec![File::new("answers.toml", sections.join("\n"))]
        }
        Format::Csv => {
            let files = exercise.questions.iter().map(|question| {
                Ok(File::new(format!("{}.csv", question.id), csv_key(&*question.problem)?))
            });
            files.collect::<Result<_>>()?
        }
        Format::Markdown => vec![worked(handout::Format::Markdown)?],
        Format::Latex => vec![worked(handout::Format::Latex)?],
        Format::Html => vec![worked(handout::Format::Html)?],
        Format::Dot => pictures(exercise)?,
    })
}

/// A question with several pictures numbers them after a `~`, which no id holds.
fn pictures(exercise: &Exercise) -> Result<Vec<File>> {
    let mut files = Vec::new();
    for question in &exercise.questions {
        let (id, all) = (&question.id, question.problem.pictures());
        for (number, picture) in (1..).zip(&all) {
            let name = if all.len() == 1 { id.clone() } else { format!("{id}~{number}") };
            files.push(File::new(format!("{name}.dot"), dot::render(&name, picture)));
        }
    }
    ensure!(!files.is_empty(), "no answer in this exercise has an automaton or a tree to draw");
    Ok(files)
}

/// Quick even for the table of a real language.
fn csv_key(problem: &dyn Problem) -> Result<Vec<u8>> {
    /// The rows that one thread writes at a time.
    const ROWS_PER_PART: usize = 256;
    let Some(table) = problem.sparse_key() else { return Ok(csv::file(&problem.key())?) };
    let rows: Vec<_> = (0..table.rows).collect();
    let parts = rows.par_chunks(ROWS_PER_PART).map(|rows| csv::sparse_rows(&table, rows));
    let mut parts: Vec<_> = parts.collect::<Result<_, _>>()?;
    parts.insert(0, csv::file(&Form::Table(table.frame.clone()))?);
    Ok(parts.concat())
}
