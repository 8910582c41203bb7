//! `review`: a desk in the browser, at which a person settles what is in doubt.
//!
//! The overrides file is the only store. [`desk::Desk`] follows it and keeps a few facts about each
//! student, [`rulings`] turns a verdict into edits of it, and [`routes`] answers the page.

mod desk;
mod examined;
mod item;
mod overview;
mod passages;
mod routes;
mod rulings;
mod views;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use super::feedback_levels;
use super::grade::{self, EXERCISES, REPORTS};
use crate::report::class::Class;
use crate::report::folder::{self, CLASS_RECORD};
use crate::server;
use desk::{Course, Desk};
use grader_core::render::text::{counted, printable};
use grader_core::results::Feedback;

/// A browser keeps an unsaved transcription by port, so a restart should find the same one.
const USUAL_PORT: u16 = 7342;

/// Settle a graded class's doubts and mark its written answers, in the browser
#[derive(clap::Args)]
#[command(after_help = "Examples:
  parsegrade review
  parsegrade review exercises/hw3.toml

Open the address that it prints, and keep it to yourself. Rulings go to overrides/NAME.toml.")]
pub struct Arguments {
    /// The exercise [default: the one that was last graded and has something to review]
    exercise: Option<PathBuf>,
    /// Where `grade` put the reports [default: reports/NAME]
    #[arg(long, value_name = "DIR", requires = "exercise")]
    out: Option<PathBuf>,
    /// How much the students' reports give away [default: as they do now]
    #[arg(long, value_name = "LEVEL", value_parser = feedback_levels())]
    feedback: Option<Feedback>,
    /// The port to listen on; 0 picks a free one [default: 7342, or else a free one]
    #[arg(long)]
    port: Option<u16>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let exercise = arguments.exercise.clone().map_or_else(last_graded, Ok)?;
    let usual = Path::new(REPORTS).join(exercise.file_stem().unwrap_or_default());
    let out = arguments.out.clone().unwrap_or(usual);
    let Some(class) = stored_class(&out) else {
        let (exercise, out) = (exercise.display(), out.display());
        bail!(
            "{out} holds no graded class; run `parsegrade grade {exercise}` first, or give --out"
        );
    };
    let feedback = arguments.feedback.or_else(|| level_of_reports(&class, &out));
    grade::thread_pool(0).build_global()?;
    grade::tame_panics();
    let desk = Desk::open(Course { exercise, out, feedback })?;
    let listener = server::listen(arguments.port, USUAL_PORT)?;
    let title = printable(&desk.assignment.exercise.title);
    let file = printable(&desk.assignment.enrolment.overrides.path.to_string_lossy());
    let open = counted(overview::Overview::of(&desk).queue.len(), "item");
    let routes = routes::Routes::new(desk)?;
    super::print(&format!(
        "{title}: {open} to review.\nThe desk is at http://{}{}\n\
         Each ruling is saved to {file} at once. Ctrl+C stops.\n",
        listener.local_addr()?,
        routes.home()
    ))?;
    routes.serve(&listener)
}

/// Grading a course writes every class anew, so one that waits for a person goes first.
fn last_graded() -> Result<PathBuf> {
    let folders = fs::read_dir(REPORTS).into_iter().flatten().flatten();
    let graded = folders.filter_map(|folder| {
        let (name, out) = (PathBuf::from(folder.file_name()), folder.path());
        let own = Path::new(EXERCISES).join(&name);
        let files = [own.with_added_extension("toml"), own, name.with_added_extension("toml")];
        let exercise = files.into_iter().find(|path| path.exists())?;
        let waits = stored_class(&out)?.review_list().next().is_some();
        Some((waits, out.join(CLASS_RECORD).metadata().ok()?.modified().ok(), exercise))
    });
    let advice = "no graded class is here; run `parsegrade grade` first, or give `review EXERCISE`";
    graded.max().map(|(_, _, exercise)| exercise).context(advice)
}

fn stored_class(out: &Path) -> Option<Class> {
    Class::restore(&fs::read(out.join(CLASS_RECORD)).ok()?)
}

/// Finishing must not give away more than `grade --feedback` did.
fn level_of_reports(class: &Class, out: &Path) -> Option<Feedback> {
    let stored = fs::read(out.join(folder::report_name(&class.students.first()?.stem, "json")));
    let mut result: serde_json::Value = serde_json::from_slice(&stored.ok()?).ok()?;
    serde_json::from_value(result.get_mut("feedback")?.take()).ok()
}
