//! `parsegrade assign`

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::Args;

use super::handout::Format;
use crate::course::{self, roster::Roster};
use crate::files;
use crate::individual::{self, Assigned, Dealt, Model};
use crate::report::folder::{self, Existing};
use crate::report::names;
use grader_core::render::handout::Handout;
use grader_core::render::text::{counted, printable};

const HANDOUTS: &str = "handouts";

/// Give each student an own exercise, as hard as a model one
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade assign exercises/hw3.toml --roster roster.csv
  parsegrade assign exercises/hw3.toml --seed spring --format latex

Run it again when students join: no file is ever overwritten. `grade` finds each student's
exercise in the folder beside the model. For another --out, give `grade DIR SUBMISSIONS`.")]
pub struct Arguments {
    /// The model: its questions are asked of everyone, with other grammars and inputs
    exercise: PathBuf,
    /// A list of the students, or the platform's gradebook export [default: roster.csv]
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// Any number or word
    #[arg(long, default_value = "1")]
    seed: String,
    /// Where the exercises go, with handouts/ inside [default: the model's path without .toml]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The format of the handouts
    #[arg(long, value_enum, default_value = "html")]
    format: Format,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let model = Model::load(&arguments.exercise)?;
    let roster = arguments.roster.clone().or_else(|| course::roster_for(&arguments.exercise));
    let roster = Roster::load(&roster.context("there is no roster.csv; give --roster FILE")?)?;
    let out = arguments.out.clone().unwrap_or_else(|| individual::folder_for(&arguments.exercise));

    let mut students: Vec<_> = roster.people.iter().map(|person| roster.names(person)).collect();
    students.sort();
    let earlier = Assigned::find(&out)?;
    let given = earlier.as_ref().map_or(&[][..], |earlier| &earlier.files);
    let owners = earlier.as_ref().map_or(vec![None; students.len()], |it| it.owners(&students));
    let stems = names::stems(&students.iter().map(|names| &*names[0]).collect::<Vec<_>>());
    let path = |at: usize| match owners[at] {
        Some(file) => given[file].clone(),
        None => out.join(&stems[at]).with_added_extension("toml"),
    };
    let new: Vec<_> = (0..students.len()).filter(|&at| owners[at].is_none()).collect();
    if let Some(path) = new.iter().map(|&at| path(at)).find(|path| path.symlink_metadata().is_ok())
    {
        bail!("{} is in the way, so nothing was written; choose another --out", path.display());
    }
    let ids: Vec<_> = new.iter().map(|&at| &*students[at][0]).collect();
    let Dealt { exercises, renamed_only } = model.deal(&arguments.seed, &ids, given)?;

    let handouts = out.join(HANDOUTS);
    fs::create_dir_all(&handouts).with_context(|| format!("cannot write to {}", out.display()))?;
    for (&at, text) in new.iter().zip(exercises) {
        let text = individual::head(&students[at]) + &text;
        folder::write_whole(&path(at), text.as_bytes(), Existing::Keep)?;
    }
    for (at, names) in students.iter().enumerate() {
        hand_out(&path(at), &names[0], arguments.format, &handouts)?;
    }

    let mut warnings = model.warnings;
    if renamed_only > 0 {
        let count = counted(renamed_only, "student");
        warnings.push(format!(
            "the model has few variants, so {count} got another's rules with other terminals"
        ));
    }
    super::warn(&warnings);
    let (written, kept) = (counted(new.len(), "exercise"), students.len() - new.len());
    let [out, handouts] = [out, handouts].map(|folder| printable(&folder.to_string_lossy()));
    super::print(&format!(
        "Wrote {written} to {out}, and kept {kept}.\nGive each student their file in {handouts}.\n"
    ))?;
    Ok(ExitCode::SUCCESS)
}

/// Writes the handout for an exercise file, unless there is one.
fn hand_out(exercise: &Path, student: &str, format: Format, handouts: &Path) -> Result<()> {
    let mut document = Handout::questions(&files::load_exercise(exercise)?);
    document.title += &format!(" ({student})");
    let file =
        format.file(&exercise.file_stem().unwrap_or_default().to_string_lossy(), &document)?;
    file.write_unless_present(handouts)
}
