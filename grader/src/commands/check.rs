//! `parsegrade check`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, ValueEnum};

use crate::exercise::Exercise;
use crate::report::terminal;
use crate::results::{Feedback, Status};
use crate::{grading, intake};

/// Mark one person's answers and print the result
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade check hw3.toml answers.toml
  parsegrade check hw3.toml my-folder --feedback full

The exit status is 0 if every answer is right, 1 if not, and 2 if nothing could be marked.")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// Answer files, or folders or zips of them
    #[arg(required = true)]
    answers: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// How much to give away [default: the exercise's `feedback`, or hints]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For reading in a terminal
    Text,
    /// The same as a student's JSON report
    Json,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let exercise = Exercise::load(&arguments.exercise)?;
    let submission = intake::single(&arguments.answers)?;
    let level = arguments.feedback.or(exercise.feedback).unwrap_or(Feedback::Hints);
    let result = grading::mark(&exercise, &submission.student, &submission.decode(), level);
    super::print(&match arguments.format {
        Format::Text => terminal::render(&exercise.title, &result),
        Format::Json => serde_json::to_string_pretty(&result)? + "\n",
    })?;
    let is_right = result.questions.iter().all(|question| question.status == Status::Correct);
    Ok(ExitCode::from(u8::from(!is_right)))
}
