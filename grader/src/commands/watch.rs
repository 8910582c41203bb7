//! `parsegrade check --watch`
//!
//! It looks at the files a few times a second rather than asking the system for events. That works
//! alike for editors that save by renaming, folders that come and go, and network drives.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use walkdir::WalkDir;

use crate::files;
use crate::intake;
use crate::report::terminal;
use grader_core::exercise::Exercise;
use grader_core::grading;
use grader_core::render::text::printable;
use grader_core::results::Feedback;

const PAUSE: Duration = Duration::from_millis(150);
/// Files and folders that are looked at under one path.
const MAX_WATCHED_ENTRIES: usize = 5_000;
const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";
const FOOTER: &str = "Watching for changes. Ctrl+C stops.\n";

/// The name, size and time of change of some files.
type Stamps = Vec<(PathBuf, u64, Option<SystemTime>)>;

pub fn run(exercise_path: &Path, answers: &[PathBuf], level: Option<Feedback>) -> Result<ExitCode> {
    let look = || {
        let of_answers: Stamps = answers.iter().flat_map(|path| stamps(path, usize::MAX)).collect();
        (exercise_stamps(exercise_path, &of_answers), of_answers)
    };
    let mut marked = look();
    // An exercise that is wrong from the start is more likely the wrong file than a slip.
    let mut exercise = Ok(files::load_exercise(exercise_path)?);
    let mut shown = String::new();
    loop {
        let screen = screen(exercise.as_ref().map_err(String::clone), answers, level);
        if screen != shown {
            match draw(&screen) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                    return Ok(ExitCode::SUCCESS);
                }
                drawn => drawn.context("standard output cannot be written")?,
            }
            shown = screen;
        }
        let changed = next_change(&marked, look);
        if changed.0 != marked.0 || exercise.is_err() {
            exercise = files::load_exercise(exercise_path).map_err(|error| error.to_string());
        }
        marked = changed;
    }
}

/// Waits until the files differ from `old` and have come to rest, so that the several writes of
/// one save make one redraw.
fn next_change<T: PartialEq>(old: &T, look: impl Fn() -> T) -> T {
    let mut last = None;
    loop {
        std::thread::sleep(PAUSE);
        let now = look();
        if now != *old && last.as_ref() == Some(&now) {
            return now;
        }
        last = Some(now);
    }
}

/// The exercise and the files beside it, one of which may be its grammar.
fn exercise_stamps(exercise: &Path, of_answers: &Stamps) -> Stamps {
    let folder = exercise.parent().filter(|folder| !folder.as_os_str().is_empty());
    let is_answer =
        |path: &Path| of_answers.iter().any(|answer| answer.0.file_name() == path.file_name());
    let mut all = stamps(folder.unwrap_or(Path::new(".")), 1);
    all.retain(|stamp| !is_answer(&stamp.0));
    all.extend(stamps(exercise, 0));
    all
}

/// Hidden files are left out, for editors and Git keep writing them.
fn stamps(path: &Path, depth: usize) -> Stamps {
    let entries = WalkDir::new(path).max_depth(depth).sort_by_file_name().into_iter();
    let entries = entries.filter_entry(|entry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    });
    let files = entries.take(MAX_WATCHED_ENTRIES).filter_map(|entry| {
        let path = entry.ok()?.into_path();
        let file = path.metadata().ok().filter(|file| file.is_file())?;
        Some((path, file.len(), file.modified().ok()))
    });
    files.collect()
}

fn screen(
    exercise: Result<&Exercise, String>,
    answers: &[PathBuf],
    level: Option<Feedback>,
) -> String {
    let progress = exercise.and_then(|exercise| {
        let submission = intake::single(answers).map_err(|error| error.to_string())?;
        let level = level.or(exercise.feedback).unwrap_or(Feedback::Hints);
        let result = grading::mark(exercise, &submission.student, &submission.decode(), level);
        Ok(terminal::progress(&exercise.title, &result))
    });
    progress.unwrap_or_else(|cause| format!("Nothing to mark for now: {}\n", printable(&cause)))
}

/// A terminal shows the latest screen alone. A pipe gets one after the other.
fn draw(screen: &str) -> io::Result<()> {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    let mut text = Vec::new();
    if io::stdout().is_terminal() && !is_dumb {
        text.extend(CLEAR_SCREEN.bytes());
    }
    // `NO_COLOR` takes the colours away, and not the clearing.
    let mut coloured = anstream::AutoStream::new(text, anstream::AutoStream::choice(&io::stdout()));
    write!(coloured, "{screen}\n{FOOTER}\n")?;
    let mut output = anstream::AutoStream::always(io::stdout().lock());
    output.write_all(&coloured.into_inner())?;
    output.flush()
}
