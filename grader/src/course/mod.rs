//! What a course knows beside the answers: who is in it, and what the instructor has ruled.

pub mod amendment;
pub mod editing;
mod enrolment;
mod in_force;
mod late;
mod overrides;
mod owners;
pub mod roster;
mod seats;
mod settle;

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

pub use enrolment::Enrolment;
pub use in_force::InForce;
pub use overrides::Overrides;
pub use owners::Owners;
pub use seats::Account;

use grader_core::exercise::Error;

/// The largest roster or overrides file.
pub const MOST_BYTES: u64 = 64 << 20;

/// `roster.csv` or `roster.txt` in the course's folder.
pub fn roster_for(exercise: &Path) -> Option<PathBuf> {
    let paths = ["roster.csv", "roster.txt"].map(|name| folder_of(exercise).join(name));
    paths.into_iter().find(|path| path.is_file())
}

/// `overrides/NAME.toml` in the course's folder. It is kept apart from the exercises, which
/// students may be given.
pub fn overrides_for(exercise: &Path) -> PathBuf {
    let name = exercise.file_stem().unwrap_or_default();
    folder_of(exercise).join("overrides").join(name).with_added_extension("toml")
}

/// The files in `overrides/` that are named after no exercise, so that no run reads them.
pub fn stray_overrides(exercise: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder_of(exercise).join("overrides")).into_iter().flatten();
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        let namesake = exercise.with_file_name(path.file_name().unwrap_or_default());
        path.extension().is_some_and(|extension| extension == "toml")
            && !namesake.exists()
            && !namesake.with_extension("").exists()
    });
    paths.sort();
    paths
}

/// The folder that holds `exercises/`, or else the exercise's own.
pub fn folder_of(exercise: &Path) -> PathBuf {
    let own = exercise.parent().unwrap_or(Path::new(""));
    if own.ends_with("exercises") {
        own.parent().unwrap_or(own).to_owned()
    } else if own.join(".").canonicalize().is_ok_and(|real| real.ends_with("exercises")) {
        own.join("..")
    } else {
        own.to_owned()
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::at(path, 0, format!("it cannot be read: {error}")))?;
    if bytes.len() as u64 > MOST_BYTES {
        let cause = format!("it is larger than {} MB, the limit", MOST_BYTES >> 20);
        return Err(Error::at(path, 0, cause));
    }
    Ok(bytes)
}

/// Letters and digits in lower case, so that `Team A`, `team-a` and Canvas's `teama` are one.
pub fn squashed(text: &str) -> String {
    use unicode_normalization::UnicodeNormalization;
    text.to_lowercase().nfkc().filter(|character| character.is_alphanumeric()).collect()
}

/// A name squashed, starting at each of its words: platforms differ in which comes first.
pub fn spellings(name: &str) -> Vec<String> {
    const MOST_WORDS: usize = 8;
    let words: Vec<&str> = name.split([' ', ',']).collect();
    let from = |at: usize| squashed(&[&words[at..], &words[..at]].concat().concat());
    (0..words.len().min(MOST_WORDS)).map(from).filter(|name| !name.is_empty()).collect()
}
