//! What `check` and `grade` take from a CI service's environment, and give to it.

use std::env;
use std::fs::OpenOptions;
use std::io::Write;
use std::path::{self, Component, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result};

use crate::intake::{LocalTime, Submission};
use crate::report::ci::github::{self, Annotation};

pub fn setting(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Prints the annotations, and adds to the step summary if there is one.
pub fn tell_github(annotations: Vec<Annotation>, summary: Vec<String>) -> Result<()> {
    super::print(&github::commands(annotations))?;
    let Some(path) = setting("GITHUB_STEP_SUMMARY") else { return Ok(()) };
    let append = || {
        let mut file = OpenOptions::new().create(true).append(true).open(&path)?;
        let used = file.metadata()?.len() as usize;
        file.write_all(github::fitted(summary, used).as_bytes())
    };
    append().with_context(|| format!("cannot write the step summary, {path}"))
}

/// The path of a submission's file from the root of the repository, if it lies there.
pub fn locate(submission: &Submission, file: &str) -> Option<String> {
    let root = setting("GITHUB_WORKSPACE").map_or_else(|| ".".into(), PathBuf::from);
    let path = path::absolute(submission.path_of(file)?).ok()?.canonicalize().ok()?;
    let parts = path.strip_prefix(root.canonicalize().ok()?).ok()?.components();
    let names: Option<Vec<_>> = parts.map(Component::as_os_str).map(|it| it.to_str()).collect();
    Some(names?.join("/"))
}

/// `SOURCE_DATE_EPOCH` if it is set, as for reproducible builds, or else now.
#[expect(
    clippy::disallowed_methods,
    reason = "Classroom 50 wants a time, and no mark depends on it"
)]
pub fn time() -> Result<LocalTime> {
    let seconds = match setting("SOURCE_DATE_EPOCH") {
        Some(seconds) => seconds.parse().ok(),
        None => SystemTime::now().duration_since(UNIX_EPOCH).ok().map(|since| since.as_secs()),
    };
    seconds.and_then(LocalTime::from_unix).context("SOURCE_DATE_EPOCH must be seconds since 1970")
}
