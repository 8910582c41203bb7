//! The command line: one thin file for each command.

mod assign;

mod bundle;

mod check;

mod ci;

mod completions;

mod generate;

mod grade;

mod handout;

mod init;

mod lint;

mod output;

mod review;

mod serve;

mod solve;

mod template;

mod watch;

use std::io::{self, Write};
use std::process::ExitCode;
use std::{panic, thread};

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, Parser, Subcommand};
use grader_core::results::Feedback;

use grader_core::grading::STACK_BYTES;
use grader_core::render::text::printable;

/// The exit status of a command that could not run.
const FAILED: u8 = 2;

/// Marks the scanning and parsing homework of compiler courses
#[derive(Parser)]
#[command(name = "parsegrade", bin_name = "parsegrade", version)]
#[command(after_help = "Examples:
  parsegrade grade                           Grade the course in this folder
  parsegrade review                          Settle what is in doubt, in the browser
  parsegrade template hw3.toml --out mine    Start on an exercise
  parsegrade check hw3.toml mine             Check your answers
  parsegrade serve hw3.toml                  Or do both in the browser

`parsegrade COMMAND --help` has more.")]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Grade(grade::Arguments),

    Review(review::Arguments),

    Check(check::Arguments),

    Serve(serve::Arguments),

    Solve(solve::Arguments),

    Template(template::Arguments),

    Handout(handout::Arguments),

    Lint(lint::Arguments),

    Init(init::Arguments),

    Generate(generate::Arguments),

    Assign(assign::Arguments),

    Bundle(bundle::Arguments),

    Completions(completions::Arguments),
}

pub fn run() -> ExitCode {
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(dispatch);
    let outcome = thread
        .context("cannot start a thread")
        .and_then(|thread| thread.join().unwrap_or_else(|fault| panic::resume_unwind(fault)));
    outcome.unwrap_or_else(|error| {
        // With standard error closed too, the status is all that is left to tell.
        _ = writeln!(anstream::stderr(), "error: {}", printable(&format!("{error:#}")));
        ExitCode::from(FAILED)
    })
}

fn dispatch() -> Result<ExitCode> {
    match CommandLine::parse().command {
        Command::Grade(arguments) => grade::run(&arguments),

        Command::Review(arguments) => review::run(&arguments),

        Command::Check(arguments) => check::run(&arguments),

        Command::Serve(arguments) => serve::run(&arguments),

        Command::Solve(arguments) => solve::run(&arguments),

        Command::Template(arguments) => template::run(&arguments),

        Command::Handout(arguments) => handout::run(&arguments),

        Command::Lint(arguments) => lint::run(&arguments),

        Command::Init(arguments) => init::run(&arguments),

        Command::Generate(arguments) => generate::run(&arguments),

        Command::Assign(arguments) => assign::run(&arguments),

        Command::Bundle(arguments) => bundle::run(&arguments),

        Command::Completions(arguments) => completions::run(&arguments, CommandLine::command()),
    }
}

/// Writes the first few warnings to standard error.
fn warn(warnings: &[String]) {
    const MOST: usize = 20;
    let more = (warnings.len() > MOST).then(|| format!("… and {} more", warnings.len() - MOST));
    for warning in warnings.iter().take(MOST).chain(&more) {
        _ = writeln!(anstream::stderr(), "warning: {}", printable(warning));
    }
}

/// Writes to standard output, with colours only on a terminal. A reader that has left, as `head`
/// does, is no error.
fn print(text: &str) -> Result<()> {
    let mut output = anstream::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("standard output cannot be written"),
    }
}

/// The values of `--feedback`.
fn feedback_levels() -> impl TypedValueParser<Value = Feedback> {
    PossibleValuesParser::new([
        PossibleValue::new("score").help("Marks only"),
        PossibleValue::new("hints").help("Where each mistake is, and which rule to think about"),
        PossibleValue::new("full").help("The expected value too, and the reason for it"),
    ])
    .map(|level| match level.as_str() {
        "score" => Feedback::Score,
        "hints" => Feedback::Hints,
        _ => Feedback::Full,
    })
}
