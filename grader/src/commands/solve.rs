//! `parsegrade solve`

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};

use crate::exercise::Exercise;
use crate::report::{csv, plain, toml};

/// Print the key, or write it as files
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade solve hw3.toml
  parsegrade solve hw3.toml --format csv --out key")]
pub struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Write files into this folder instead of printing
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Tables for reading in a terminal
    Text,
    /// A submission: answers.toml
    Toml,
    /// A submission: a file for each question
    Csv,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let exercise = Exercise::load(&arguments.exercise)?;
    let files = files(&exercise, arguments.format)?;
    let Some(folder) = &arguments.out else {
        let texts: Vec<_> = files.iter().map(|file| String::from_utf8_lossy(&file.1)).collect();
        super::print(&texts.join("\n"))?;
        return Ok(ExitCode::SUCCESS);
    };
    fs::create_dir_all(folder).with_context(|| format!("{} cannot be made", folder.display()))?;
    for (name, bytes) in files {
        let path = folder.join(name);
        fs::write(&path, bytes).with_context(|| format!("{} cannot be written", path.display()))?;
        super::print(&format!("Wrote {}\n", path.display()))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The name and content of each file.
fn files(exercise: &Exercise, format: Format) -> Result<Vec<(String, Vec<u8>)>> {
    let keys = exercise.questions.iter().map(|question| (&question.id, question.problem.key()));
    Ok(match format {
        Format::Text => vec![("key.txt".into(), plain::key(exercise).into())],
        Format::Toml => {
            let sections: Vec<_> = keys.map(|(id, key)| toml::section(id, &key)).collect();
            vec![("answers.toml".into(), sections.join("\n").into())]
        }
        Format::Csv => {
            let files = keys.map(|(id, key)| Ok((format!("{id}.csv"), csv::file(&key)?)));
            files.collect::<Result<_>>()?
        }
    })
}
