//! `parsegrade template`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};

use super::output::{File, deliver};
use crate::files;
use crate::individual::Assigned;
use crate::report::folder::Existing;
use grader_core::exercise::{Exercise, Question};
use grader_core::render::csv;
use grader_core::render::directions;
use grader_core::render::handout::{Handout, docx, latex, markdown};
use grader_core::render::template;
use grader_core::render::text::printable;
use grader_core::render::workbook;
use grader_core::worksheet;

/// Write blank answer files, without overwriting any
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade template hw3.toml --out my-answers
  parsegrade template hw3.toml --format xlsx --out my-answers
  parsegrade template hw3.toml --format html --out course-site
  parsegrade template exercises/hw3 --format docx --out sheets")]
pub struct Arguments {
    /// The exercise file, or the folder that `assign` wrote
    exercise: PathBuf,
    /// The format of the answer files
    #[arg(long, value_enum, default_value = "toml")]
    format: Format,
    /// Write files into this folder instead of printing
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// answers.toml, with the questions as comments
    Toml,
    /// A file for each question
    Csv,
    /// answers.xlsx, with a sheet for each question
    Xlsx,
    /// answers.docx, for Word, with a table for each question
    Docx,
    /// answers.tex, with a table for each question
    Latex,
    /// answers.md, with a table for each question
    Markdown,
    /// worksheet.html, to fill in with a browser alone
    Html,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    if arguments.exercise.is_dir() {
        return for_each_student(arguments);
    }
    let exercise = files::load_exercise(&arguments.exercise)?;
    deliver(&files(&exercise, arguments.format)?, arguments.out.as_deref(), Existing::Keep)?;
    if arguments.out.is_some() && arguments.format == Format::Csv {
        super::print(&csv_directions(&exercise))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Each student's files go into a folder with the name of their exercise.
fn for_each_student(arguments: &Arguments) -> Result<ExitCode> {
    let out = arguments.out.as_deref().context("a folder of exercises needs --out DIR")?;
    let assigned = Assigned::find(&arguments.exercise)?.with_context(|| {
        format!("{} is not a folder of exercise files", arguments.exercise.display())
    })?;
    let mut all = Vec::new();
    for (at, path) in assigned.files.iter().enumerate() {
        let (mut exercise, student) = (files::load_exercise(path)?, assigned.name(at));
        exercise.title += &format!(" ({student})");
        all.extend(
            files(&exercise, arguments.format)?.into_iter().map(|file| file.within(&student)),
        );
    }
    deliver(&all, Some(out), Existing::Keep)?;
    Ok(ExitCode::SUCCESS)
}

fn files(exercise: &Exercise, format: Format) -> Result<Vec<File>> {
    let sheet = || Handout::answer_sheet(exercise, Question::blank);
    Ok(match format {
        Format::Toml => vec![File::new("answers.toml", template::render(exercise))],
        Format::Csv => {
            let files = exercise.questions.iter().map(|question| {
                Ok(File::new(format!("{}.csv", question.id), csv::file(&question.blank())?))
            });
            files.collect::<Result<_>>()?
        }
        Format::Xlsx => {
            vec![File::new("answers.xlsx", workbook::render(exercise, Question::blank)?)]
        }
        Format::Docx => vec![File::new("answers.docx", docx::render(&sheet())?)],
        Format::Latex => vec![File::new("answers.tex", latex::render(&sheet()))],
        Format::Markdown => vec![File::new("answers.md", markdown::render(&sheet()))],
        Format::Html => vec![File::new("worksheet.html", worksheet::page::static_page(exercise)?)],
    })
}

/// A CSV file has no room for them.
fn csv_directions(exercise: &Exercise) -> String {
    let mut text = String::new();
    for question in &exercise.questions {
        let directions = directions::in_grid(question.kind.name, &question.blank());
        text += &format!("\n{}.csv: {}\n", question.id, printable(&question.task()));
        text.extend(directions.lines().map(|line| format!("  {line}\n")));
    }
    text
}
