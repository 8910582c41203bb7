//! `parsegrade init`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::Args;

use super::output::{File, deliver};
use crate::report::folder::{Existing, holds};
use grader_core::render::text::printable;

macro_rules! starter {
    ($path:literal) => {
        ($path, include_str!(concat!("../../starter/", $path)))
    };
}

const FILES: [(&str, &str); 3] = [
    starter!("exercises/hw1.toml"),
    starter!("submissions/hw1/s001/answers.toml"),
    starter!("submissions/hw1/s002/answers.md"),
];

/// Start a course, with an example that grades at once
#[derive(Args)]
#[command(after_help = "Example:
  parsegrade init compilers
  cd compilers
  parsegrade grade

Nothing is overwritten.")]
pub struct Arguments {
    /// The course's folder. It is made if it does not exist
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
}

pub fn run(Arguments { folder }: &Arguments) -> Result<ExitCode> {
    for (name, text) in FILES {
        let path = folder.join(name);
        if path.symlink_metadata().is_ok() && !holds(&path, text.as_bytes()) {
            bail!("{} exists, so nothing was written; choose another folder", path.display());
        }
    }
    deliver(&FILES.map(|(name, text)| File::new(name, text)), Some(folder), Existing::Keep)?;
    let folder = printable(&folder.to_string_lossy());
    super::print(&format!(
        "\nNext, run `parsegrade grade` in {folder}, and open reports/hw1/index.html.\n"
    ))?;
    Ok(ExitCode::SUCCESS)
}
