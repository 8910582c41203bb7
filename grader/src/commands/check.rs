//! `parsegrade check`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::ci;
use crate::commands::feedback_levels;
use crate::files;
use crate::intake;
use crate::report::ci::{autograder, github, json, junit};
use crate::report::terminal;
use grader_core::grading;
use grader_core::results::Feedback;

/// Mark one person's answers and print the result
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade check hw3.toml answers.toml
  parsegrade check hw3.toml answers.toml --watch
  parsegrade check hw3.toml my-folder --feedback full
  parsegrade check hw3.toml . --format junit > ../junit.xml

The exit status is 0 if every answer is right, 1 if not, and 2 if nothing could be marked.
An answer that waits for a person to mark it does not count.
With gradescope and classroom50 it is 0 for wrong answers too.")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// Answer files, or folders or zips of them
    #[arg(required = true)]
    answers: Vec<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// How much to give away [default: the exercise's `feedback`, or hints]
    #[arg(long, value_name = "LEVEL", value_parser = feedback_levels())]
    feedback: Option<Feedback>,
    /// Mark again on each save, and show the first mistake
    #[arg(long, conflicts_with = "format")]
    watch: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For reading in a terminal
    Text,
    /// The same as a student's JSON report
    Json,
    /// Text, with annotations and a step summary for GitHub Actions
    Github,
    /// JUnit XML, for GitLab
    Junit,
    /// Gradescope's results.json
    Gradescope,
    /// Classroom 50's result.json
    Classroom50,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    if arguments.watch {
        return super::watch::run(&arguments.exercise, &arguments.answers, arguments.feedback);
    }
    let exercise = files::load_exercise(&arguments.exercise)?;
    let submission = intake::single(&arguments.answers)?;
    let level = arguments.feedback.or(exercise.feedback).unwrap_or(Feedback::Hints);
    let result = grading::mark(&exercise, &submission.student, &submission.decode(), level);
    super::print(&match arguments.format {
        Format::Text | Format::Github => terminal::render(&exercise.title, &result),
        Format::Json => json(&result)?,
        Format::Junit => junit::student(&exercise.title, &result),
        Format::Gradescope => json(&autograder::gradescope(&exercise.title, &result))?,
        Format::Classroom50 => json(&autograder::classroom50(&result, ci::setting, ci::time()?)?)?,
    })?;
    match arguments.format {
        Format::Github => ci::tell_github(
            github::annotations(&result, "", |file| ci::locate(&submission, file)),
            github::student_summary(&exercise.title, &result),
        )?,
        // These services take any other status for a broken grader.
        Format::Gradescope | Format::Classroom50 => return Ok(ExitCode::SUCCESS),
        Format::Text | Format::Json | Format::Junit => {}
    }
    let has_failed = result.questions.iter().any(|question| question.status.is_failing());
    Ok(ExitCode::from(u8::from(has_failed)))
}
