//! `parsegrade bundle`

use std::collections::BTreeMap;
use std::path::{self, Component, Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::output::{self, File};
use crate::commands::feedback_levels;
use crate::files;
use crate::report::archive::{self, EXECUTABLE, PLAIN};
use crate::report::folder::Existing;
use grader_core::results::Feedback;

const SCRIPTS: [(&str, &str); 2] = [
    ("setup.sh", include_str!("../../gradescope/setup.sh")),
    ("run_autograder", include_str!("../../gradescope/run_autograder")),
];

/// Build the autograder zip that Gradescope takes
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade bundle exercises/hw3.toml
  parsegrade bundle exercises/hw3.toml --feedback score --binary linux/parsegrade")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// Where NAME-autograder.zip goes
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// How much to give away [default: the exercise's `feedback`, or hints]
    #[arg(long, value_name = "LEVEL", value_parser = feedback_levels())]
    feedback: Option<Feedback>,
    /// A parsegrade built for Linux on x86-64 [default: this one]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let exercise = files::load_exercise(&arguments.exercise)?;
    let binary = arguments.binary.clone().map_or_else(env::current_exe, Ok)?;
    let program = read(&binary)?;
    ensure!(
        program.starts_with(b"\x7fELF"),
        "{} is not a Linux program, which Gradescope needs; name one with --binary",
        binary.display()
    );
    let (entry, sources) = sources(&arguments.exercise, &exercise.grammar_files)?;
    let options = arguments.feedback.map(|level| format!(" --feedback {}", level.name()));
    let options = options.unwrap_or_default();
    let quoted = format!("'{}'", entry.replace('\'', r"'\''"));

    let mut zip = archive::writer();
    for (name, script) in SCRIPTS {
        // A checkout on Windows may have changed the line ends, which Bash does not forgive.
        let script = script.replace('\r', "").replace("@OPTIONS@", &options);
        archive::add(&mut zip, name, EXECUTABLE, script.replace("@EXERCISE@", &quoted).as_bytes())?;
    }
    archive::add(&mut zip, "parsegrade", EXECUTABLE, &program)?;
    for (name, path) in sources {
        archive::add(&mut zip, &name, PLAIN, &read(&path)?)?;
    }
    let name = arguments.exercise.file_stem().unwrap_or_default().to_string_lossy();
    let file = File::new(format!("{name}-autograder.zip"), archive::finish(zip)?);
    output::deliver(&[file], Some(&arguments.out), Existing::Replace)?;
    Ok(ExitCode::SUCCESS)
}

/// The exercise's entry, and the file for each entry. The grammar files keep their places relative
/// to the exercise, even above it.
fn sources(exercise: &Path, grammars: &[String]) -> Result<(String, BTreeMap<String, PathBuf>)> {
    let folder = path::absolute(exercise)?.parent().unwrap_or(Path::new("")).canonicalize()?;
    let mut files = vec![folder.join(exercise.file_name().unwrap_or_default())];
    for name in grammars {
        ensure!(Path::new(name).is_relative(), "give `grammar_file` a relative path, not {name}");
        files.push(folder.join(name));
    }
    let places: Vec<PathBuf> = files.iter().map(|file| without_dots(file)).collect();
    let is_shared = |root: &&Path| places.iter().all(|place| place.starts_with(root));
    let depth = folder.ancestors().find(is_shared).map_or(0, |root| root.iter().count());
    let entry = |place: &PathBuf| {
        let parts: Vec<_> = place.iter().skip(depth).map(|part| part.to_string_lossy()).collect();
        format!("exercise/{}", parts.join("/"))
    };
    Ok((entry(&places[0]), places.iter().map(entry).zip(files).collect()))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}
