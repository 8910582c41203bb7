//! `parsegrade lint`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;

use crate::files;
use grader_core::lint;

/// Show an exercise as it was read, and what is wrong with it
#[derive(Args)]
#[command(after_help = "Example:
  parsegrade lint hw3.toml

The exit status is 2 if the exercise cannot be set, and 0 if it has only warnings or none.")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    super::print(&lint::render(&files::load_exercise(&arguments.exercise)?))?;
    Ok(ExitCode::SUCCESS)
}
