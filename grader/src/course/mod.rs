//! What a course knows beside the answers: who is in it, and what the instructor has ruled.

pub mod roster;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The largest roster or overrides file.
const MOST_BYTES: u64 = 64 << 20;

/// A fault in a roster or an overrides file, with its line.
#[derive(Debug)]
pub struct Error {
    file: PathBuf,
    /// 0 where none applies.
    line: usize,
    cause: String,
}

impl Error {
    fn at(file: &Path, line: usize, cause: impl Into<String>) -> Self {
        Self { file: file.to_owned(), line, cause: cause.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            0 => write!(formatter, "{}: {}", self.file.display(), self.cause),
            line => write!(formatter, "{}:{line}: {}", self.file.display(), self.cause),
        }
    }
}

impl std::error::Error for Error {}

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
