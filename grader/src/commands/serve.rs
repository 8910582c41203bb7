//! `parsegrade serve`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Args;

use crate::commands::feedback_levels;
use crate::files;
use crate::server::{Server, TomlFile, listen};
use grader_core::render::text::printable;
use grader_core::results::Feedback;

/// A browser keeps unsaved work by port, so a restart should find the same one.
const USUAL_PORT: u16 = 7341;

/// Fill in and check answers in a worksheet in the browser
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade serve hw3.toml
  parsegrade serve hw3.toml my-folder/answers.toml --port 0

Open the address that it prints. Only this computer can reach it.")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// The TOML file that keeps your work, or its folder. It is made if it is not there
    #[arg(default_value = "answers.toml")]
    answers: PathBuf,
    /// The port to listen on; 0 picks a free one [default: 7341, or else a free one]
    #[arg(long)]
    port: Option<u16>,
    /// How much to give away [default: the exercise's `feedback`, or hints]
    #[arg(long, value_name = "LEVEL", value_parser = feedback_levels())]
    feedback: Option<Feedback>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let exercise = files::load_exercise(&arguments.exercise)?;
    let file = TomlFile::of_answers(&arguments.answers)?;
    ensure!(
        file.path().canonicalize().ok() != Some(arguments.exercise.canonicalize()?),
        "{} is the exercise itself; name another file for the answers",
        file.path().display()
    );
    let level = arguments.feedback.or(exercise.feedback).unwrap_or(Feedback::Hints);
    let path = printable(&file.path().display().to_string());
    let server = Server::new(&exercise, file, level)?;
    let listener = listen(arguments.port, USUAL_PORT)?;
    let address = listener.local_addr()?;
    super::print(&format!(
        "The worksheet is at http://{address}/\nYour work is saved to {path} as you type. Ctrl+C stops.\n"
    ))?;
    server.run(&listener)
}
