//! The instructor's files, read from disk.

use std::io::Read;
use std::path::Path;

use grader_core::document::decode_text;
use grader_core::exercise::{self, Error, Exercise};

/// The largest exercise or grammar file.
const MOST_BYTES: u64 = 8 << 20;

pub fn load_exercise(path: &Path) -> Result<Exercise, Error> {
    let text = read_text(path).map_err(|cause| Error::at(path, 0, cause))?;
    Exercise::parse(&text, path, &read_text)
}

/// An exercise file as plain TOML, to write others like it.
pub fn exercise_table(path: &Path) -> Result<toml::Table, Error> {
    exercise::table(&read_text(path).map_err(|cause| Error::at(path, 0, cause))?, path)
}

/// The text of an exercise or grammar file, in whichever encoding it was saved.
pub fn read_text(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path);
    file.and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("it cannot be read: {error}"))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(format!("it is larger than {} MB, the limit", MOST_BYTES >> 20));
    }
    Ok(decode_text(&bytes).text)
}
