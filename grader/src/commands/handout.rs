//! `parsegrade handout`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::output::{File, deliver};
use crate::files;
use crate::report::folder::Existing;
use grader_core::render::handout::{Handout, latex, markdown};
use grader_core::render::html;

/// Print the questions for students, or write them as a file
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade handout hw3.toml --format html --out public
  parsegrade handout hw3.toml --format latex > hw3.tex && pdflatex hw3.tex")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The format of the handout
    #[arg(long, value_enum, default_value = "markdown")]
    format: Format,
    /// Write the file into this folder instead of printing
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// A .md file
    Markdown,
    /// A .tex file, for pdflatex
    Latex,
    /// A page to read or print
    Html,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let document = Handout::questions(&files::load_exercise(&arguments.exercise)?);
    let file = arguments.format.file("handout", &document)?;
    deliver(&[file], arguments.out.as_deref(), Existing::Replace)?;
    Ok(ExitCode::SUCCESS)
}

impl Format {
    pub fn file(self, stem: &str, document: &Handout) -> Result<File> {
        let (extension, text) = match self {
            Self::Markdown => ("md", markdown::render(document)),
            Self::Latex => ("tex", latex::render(document)),
            Self::Html => ("html", html::handout::render(document)?),
        };
        Ok(File::new(format!("{stem}.{extension}"), text))
    }
}
