//! `grade`: marks whole classes and writes their reports.
//!
//! [`assignment::load_all`] reads everything. [`student::Marker`] marks and settles one student,
//! [`class::grade`] does so for a class and writes its files, and [`term::update`] those of the term.

pub mod assignment;
pub mod class;
mod delivery;
mod layout;
mod own;
mod sources;
pub mod student;
mod summary;
pub mod term;
mod work;

pub use layout::{EXERCISES, REPORTS};

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail};

use crate::commands::feedback_levels;
use grader_core::grading::STACK_BYTES;
use grader_core::render::text::printable;
use grader_core::results::Feedback;

const EXAMPLES: &str = "Examples:
  parsegrade grade
  parsegrade grade exercises/hw3.toml ~/Downloads/submissions.zip --out reports/hw3
  parsegrade grade exercises/hw3.toml submissions.zip --roster Grades.csv
  parsegrade grade --only s001

Your own scores, comments, extensions and the late penalty go in overrides/NAME.toml.";

/// Mark a class, and write a report for each student and for the class
#[derive(Default, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The exercise file, or a folder that `assign` wrote [default: each exercises/NAME.toml that has a submissions/NAME]
    pub exercise: Option<PathBuf>,
    /// A folder or zip with a folder or file per student [default: submissions/NAME, or the one given last time]
    submissions: Option<PathBuf>,
    /// Where the reports go [default: reports/NAME]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// How many students to mark at once [default: one per processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Mark this student alone, and keep the others' marks; may be repeated
    #[arg(long, value_name = "STUDENT")]
    pub only: Vec<String>,
    /// Exit with status 1 if a student scores below this
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    fail_under: Option<f64>,
    /// How much the students' reports give away [default: the exercise's `feedback`, or full]
    #[arg(long, value_name = "LEVEL", value_parser = feedback_levels())]
    feedback: Option<Feedback>,
    /// A list of the students, or the platform's gradebook export or grading worksheet
    /// [default: the one given last time, or roster.csv]
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// Put students with an open doubt or a pending answer into the upload files too
    #[arg(long)]
    include_unsettled: bool,
    /// What to write for a CI service, beside the reports
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Nothing more
    #[default]
    Text,
    /// Annotations and a step summary for GitHub Actions
    Github,
    /// junit.xml, for GitLab
    Junit,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let assignments = assignment::load_all(arguments)?;
    let jobs = arguments.jobs.map_or(0, NonZeroUsize::get);
    let most = assignments.iter().map(|one| one.submissions.len()).max().unwrap_or(0).max(1);
    let pool = thread_pool(jobs.min(most)).build()?;
    tame_panics();
    let mut is_anyone_below = false;
    for assignment in assignments {
        let (class, delivered) = pool.install(|| class::grade(&assignment))?;
        let is_below = |row: &&crate::report::class::Row| {
            let least = arguments.fail_under.filter(|_| assignment.includes(&row.student));
            let least = least.filter(|_| !row.standing.is_excused());
            least.is_some_and(|least| row.percent().is_none_or(|percent| percent + 1e-9 < least))
        };
        let below: Vec<_> = class.students.iter().filter(is_below).collect();
        super::print(&summary::render(&assignment, &class, &below, &delivered.remarks))?;
        delivered.announce(&assignment, &class)?;
        is_anyone_below |= !below.is_empty();
    }
    super::print(&term::update(arguments)?.unwrap_or_default())?;
    Ok(ExitCode::from(u8::from(is_anyone_below)))
}

/// Threads that can mark. With 0, there is one for each processor.
pub fn thread_pool(threads: usize) -> rayon::ThreadPoolBuilder {
    rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES)
}

/// A panic's message may quote a student, and the default hook would print that as it is.
pub fn tame_panics() {
    std::panic::set_hook(Box::new(|fault| {
        eprintln!("internal error: {}", printable(&fault.to_string()));
    }));
}

fn percentage(text: &str) -> Result<f64> {
    match text.trim_end_matches('%').parse() {
        Ok(percent) if (0.0..=100.0).contains(&percent) => Ok(percent),
        _ => bail!("give a number from 0 to 100"),
    }
}
