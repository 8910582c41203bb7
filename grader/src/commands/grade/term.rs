//! The files about the whole term, beside the folders of its assignments.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Arguments;
use super::layout::{EXERCISES, REPORTS};
use crate::report::class::Class;
use crate::report::folder::{self, CLASS_RECORD, Existing};
use crate::report::term::{GRADEBOOK, Graded, PAGE, Term};

/// Grading a course writes them. Grading one exercise keeps them up to date, if they are there.
/// Gives a line for the summary.
pub fn update(arguments: &Arguments) -> Result<Option<String>> {
    let out = arguments.out.as_deref();
    let (reports, exercises) = match &arguments.exercise {
        None => (out, Some(Path::new(EXERCISES))),
        Some(exercise) => (out.and_then(Path::parent), exercise.parent()),
    };
    let reports = reports.unwrap_or(Path::new(REPORTS));
    let (gradebook, page) = (reports.join(GRADEBOOK), reports.join(PAGE));
    if arguments.exercise.is_some() && !gradebook.exists() {
        return Ok(None);
    }
    let graded = graded(reports, exercises.unwrap_or(Path::new("")))?;
    let term = Term::of(&graded);
    folder::write_whole(&gradebook, &term.gradebook()?, Existing::Replace)?;
    folder::write_whole(&page, term.page()?.as_bytes(), Existing::Replace)?;
    Ok(Some(format!("Open {} for the term; {GRADEBOOK} is beside it\n", page.display())))
}

/// Each exercise that has reports, whether or not this run graded it.
fn graded(reports: &Path, exercises: &Path) -> Result<Vec<Graded>> {
    let entries = fs::read_dir(reports.join("."))
        .with_context(|| format!("cannot read {}", reports.display()))?;
    let mut folders: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    folders.sort_by_cached_key(|folder| {
        natural_order(&folder.file_name().unwrap_or_default().to_string_lossy())
    });
    let mut all = Vec::new();
    for folder in folders {
        let name = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let exercise = exercises.join(&name);
        let is_exercise = exercise.is_dir() || exercise.with_added_extension("toml").is_file();
        let record = folder.join(CLASS_RECORD);
        let Some(stored) = is_exercise.then(|| fs::read(&record).ok()).flatten() else { continue };
        match Class::restore(&stored) {
            Some(class) => all.push(Graded { name, class }),
            None => crate::commands::warn(&[format!(
                "{} is damaged, so the term lacks {name}; grade it again",
                record.display()
            )]),
        }
    }
    Ok(all)
}

/// `hw2` comes before `hw10`.
fn natural_order(name: &str) -> (String, usize, String) {
    let rest = name.trim_start_matches(|next: char| !next.is_ascii_digit());
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    (name[..name.len() - rest.len()].to_owned(), digits, rest.to_owned())
}
