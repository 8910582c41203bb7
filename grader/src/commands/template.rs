//! `parsegrade template`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::output::{File, deliver};
use crate::files;
use crate::report::folder::Existing;
use grader_core::exercise::Exercise;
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
  parsegrade template hw3.toml --format html --out course-site")]
pub struct Arguments {
    /// The exercise file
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
    let exercise = files::load_exercise(&arguments.exercise)?;
    deliver(&files(&exercise, arguments.format)?, arguments.out.as_deref(), Existing::Keep)?;
    if arguments.out.is_some() && arguments.format == Format::Csv {
        super::print(&csv_directions(&exercise))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn files(exercise: &Exercise, format: Format) -> Result<Vec<File>> {
    let sheet = || Handout::answer_sheet(exercise, |problem| problem.blank());
    Ok(match format {
        Format::Toml => vec![File::new("answers.toml", template::render(exercise))],
        Format::Csv => {
            let files = exercise.questions.iter().map(|question| {
                Ok(File::new(format!("{}.csv", question.id), csv::file(&question.problem.blank())?))
            });
            files.collect::<Result<_>>()?
        }
        Format::Xlsx => {
            vec![File::new("answers.xlsx", workbook::render(exercise, |problem| problem.blank())?)]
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
        let directions = directions::in_grid(question.kind.name, &question.problem.blank());
        text += &format!("\n{}.csv: {}\n", question.id, printable(&question.problem.task()));
        text.extend(directions.lines().map(|line| format!("  {line}\n")));
    }
    text
}
