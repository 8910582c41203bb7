//! A file that a page changes. It is the old text or the new one, whenever the server stops.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::report::folder::{self, Existing};
use grader_core::document;

const USUAL_NAME: &str = "answers.toml";
const MAX_ANSWER_BYTES: u64 = 4 << 20;

pub struct TomlFile {
    path: PathBuf,
    name: String,
    most_bytes: u64,
}

impl TomlFile {
    /// It need not exist yet.
    pub fn new(path: &Path, most_bytes: u64) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Self { path: path.to_owned(), name, most_bytes }
    }

    /// A student's answers. `path` is a TOML file, which need not exist yet, or a folder.
    pub fn of_answers(path: &Path) -> Result<Self> {
        let is_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
        let path = if is_folder { path.join(USUAL_NAME) } else { path.to_owned() };
        ensure!(
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")),
            "the worksheet keeps answers in TOML, and {} is not named so; try {USUAL_NAME}",
            path.display()
        );
        Ok(Self::new(&path, MAX_ANSWER_BYTES))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// With `\n` for line ends. A file that is not there is empty.
    pub fn read(&self) -> Result<String> {
        let bytes = self.bytes()?;
        let decoded = document::decode_text(&bytes);
        ensure!(!decoded.text.contains('\0'), "it is not text");
        Ok(decoded.text)
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match fs::metadata(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(bytes),
            found => ensure!(found?.is_file(), "it is not a file"),
        }
        File::open(&self.path)?.take(self.most_bytes + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= self.most_bytes, "it is over {} MB", self.most_bytes >> 20);
        Ok(bytes)
    }

    /// Writes UTF-8, and keeps the file's line ends, its permissions and any link that leads to it.
    pub fn write(&self, text: &str) -> Result<()> {
        let has_returns = self.bytes()?.contains(&b'\r');
        let text = if has_returns { text.replace('\n', "\r\n") } else { text.to_owned() };
        ensure!(
            text.len() as u64 <= self.most_bytes,
            "it would be over {} MB",
            self.most_bytes >> 20
        );
        let target = self.path.canonicalize().or_else(|_| std::path::absolute(&self.path))?;
        fs::create_dir_all(target.parent().context("it is in no folder")?)?;
        let is_locked = target.metadata().is_ok_and(|old| old.permissions().readonly());
        ensure!(!is_locked, "it is read-only");
        folder::write_whole(&target, text.as_bytes(), Existing::Replace)
    }
}
