//! `parsegrade handout`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use super::output::{File, deliver};
use crate::files;
use crate::report::folder::Existing;
use grader_core::exercise::{self, Exercise};
use grader_core::render::handout::{Handout, latex, markdown};
use grader_core::render::html;

/// Print the questions for students, or write them as a file
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade handout hw3.toml --format html --out public
  parsegrade handout hw3.toml --format latex > hw3.tex && pdflatex hw3.tex
  parsegrade handout hw3.toml --format toml --out public")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The format of the handout
    #[arg(long, value_enum, default_value = "markdown")]
    format: Output,
    /// Write the file into this folder instead of printing
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Output {
    /// A .md file
    Markdown,
    /// A .tex file, for pdflatex
    Latex,
    /// A page to read or print
    Html,
    /// The exercise without its answers and hidden sources, for students to run `check` on
    Toml,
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
    let exercise = files::load_exercise(&arguments.exercise)?;
    let document = |format: Format| format.file("handout", &Handout::questions(&exercise));
    let file = match arguments.format {
        Output::Markdown => document(Format::Markdown)?,
        Output::Latex => document(Format::Latex)?,
        Output::Html => document(Format::Html)?,
        Output::Toml => students_copy(&arguments.exercise)?,
    };
    let replaced =
        arguments.out.as_ref().and_then(|out| out.join("handout.toml").canonicalize().ok());
    ensure!(
        !matches!(arguments.format, Output::Toml)
            || replaced != Some(arguments.exercise.canonicalize()?),
        "the copy would replace the exercise itself; choose another --out"
    );
    deliver(&[file], arguments.out.as_deref(), Existing::Replace)?;
    Ok(ExitCode::SUCCESS)
}

/// Its name is not the exercise's, which `--out` could otherwise replace.
fn students_copy(path: &Path) -> Result<File> {
    let text = files::read_text(path).map_err(|cause| exercise::Error::at(path, 0, cause))?;
    let copy = exercise::for_students(&text, path, &files::read_text)?;
    let needed = Exercise::parse(&copy, path, &files::read_text)?.grammar_files;
    let advice = |name| format!("the copy reads {name}, so give students that file with it");
    super::warn(&BTreeSet::from_iter(needed).into_iter().map(advice).collect::<Vec<_>>());
    Ok(File::new("handout.toml", copy))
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
