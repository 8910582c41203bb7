//! The speed targets, each measured against its yardstick in one run. See `docs/speed.md`.

#![allow(clippy::disallowed_methods, reason = "a benchmark reads the clock")]

mod answers;
mod class;
mod classes;
mod desk;
mod grammars;
mod measure;
mod pdfs;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Parser;

/// Measures parsegrade against its speed targets
#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Arguments {
    /// A large yacc grammar, such as PostgreSQL's. A relative path starts at the repository's root
    large: Option<PathBuf>,
    /// A yacc grammar of a few hundred states, such as C's
    medium: Option<PathBuf>,
    /// The size of the class; the large class has ten times as many
    #[arg(long, default_value_t = 5_000, value_parser = clap::value_parser!(u32).range(2..))]
    students: u32,
    /// What the numberings and slips are drawn from
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Measure only the review desk, with so many students
    #[arg(long, value_name = "STUDENTS", num_args = 0..=1, default_missing_value = "1000")]
    desk: Option<usize>,
    /// Leave the classes and their reports on disk, to profile with
    #[arg(long)]
    keep: bool,
}

fn main() -> Result<()> {
    // Cargo passes this flag, but not when `cargo test --all-targets` starts the benchmark.
    let (flags, words): (Vec<_>, Vec<_>) = std::env::args_os().partition(|word| word == "--bench");
    if flags.is_empty() {
        return Ok(());
    }
    let Arguments { large, medium, students, seed, desk, keep } = Arguments::parse_from(words);
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let read = |path: PathBuf| grammars::read(&root.join(path));
    let (large, medium) = (large.map(read).transpose()?, medium.map(read).transpose()?);

    let mut scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    scratch.disable_cleanup(keep);
    let folder = scratch.path();
    println!("Working in {}, on {} threads.", folder.display(), rayon::current_num_threads());
    println!("Each made-up student hands in six CSV files. Times are medians of wall time.");

    if let Some(students) = desk {
        return desk::measure(&folder.join("desk"), students, seed);
    }
    classes::measure(folder, students as usize, seed)?;
    match large {
        Some(text) => grammars::build(&folder.join("large"), &text)?,
        None => println!("\n5. Skipped: no large grammar was given."),
    }
    match medium {
        Some(text) => grammars::mark(&folder.join("medium"), &text, seed)?,
        None => println!("\n6. Skipped: no medium grammar was given."),
    }
    pdfs::measure(folder)?;
    desk::measure(&folder.join("desk"), 1_000, seed)
}
