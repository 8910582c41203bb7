//! The folder of one class's reports. A file in it is either the old one or the new one, whenever
//! the run ends.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

pub const GRADEBOOK: &str = "grades.csv";
pub const CLASS_PAGE: &str = "index.html";
/// The stored [`super::class::Class`].
pub const CLASS_RECORD: &str = "class.json";
const STUDENTS: &str = "students";
/// Copies of the students' files that are in doubt.
pub const ORIGINALS: &str = "originals";
/// Files are written here and then moved into place. One that a killed run left is cleared.
const STAGE: &str = ".parsegrade-partial";

pub struct Folder {
    root: PathBuf,
    stage: PathBuf,
    /// With no earlier reports to replace, the students' folder moves into place as a whole, which
    /// spares a rename per file.
    is_fresh: bool,
    /// Keeps a second run out, where the system can lock a folder.
    _lock: Option<File>,
}

/// What becomes of a file that is in the way.
#[derive(Clone, Copy, PartialEq)]
pub enum Existing {
    Replace,
    Keep,
}

/// Writes a single file, wholly or not at all.
pub fn write_whole(path: &Path, bytes: &[u8], existing: Existing) -> Result<()> {
    let write = || -> io::Result<()> {
        let folder = path.parent().unwrap_or(path);
        // A plain temporary file would be for its owner's eyes only.
        let create = |path: &Path| File::create_new(path);
        let mut file = tempfile::Builder::new().prefix(STAGE).make_in(folder, create)?;
        if let Ok(old) = path.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        match existing {
            Existing::Replace => file.persist(path)?,
            Existing::Keep => file.persist_noclobber(path)?,
        };
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// The path of a student's report in its folder.
pub fn report_name(stem: &str, extension: &str) -> PathBuf {
    Path::new(STUDENTS).join(format!("{stem}.{extension}"))
}

/// Whether there is a plain file with just these bytes.
pub fn holds(path: &Path, bytes: &[u8]) -> bool {
    let is_alike = |old: fs::Metadata| old.is_file() && old.len() == bytes.len() as u64;
    path.symlink_metadata().is_ok_and(is_alike) && fs::read(path).is_ok_and(|old| old == bytes)
}

/// Fails if reports in `out` would land among the submissions, through links or not.
pub fn keep_apart(out: &Path, submissions: &Path) -> Result<()> {
    let handed_in = resolved(submissions);
    let written = [STUDENTS, ORIGINALS, STAGE].map(|folder| resolved(&out.join(folder)));
    if resolved(out).starts_with(&handed_in)
        || written.iter().any(|one| one.starts_with(&handed_in) || handed_in.starts_with(one))
    {
        bail!(
            "reports in {} would be mixed with the submissions in {}; choose another --out",
            out.display(),
            submissions.display()
        );
    }
    Ok(())
}

/// The real place of a path whose end may not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for part in &std::path::absolute(path).unwrap_or_else(|_| path.to_owned()) {
        if part == ".." {
            real.pop();
        } else {
            real.push(part);
        }
        if real.has_root() {
            real = real.canonicalize().unwrap_or(real);
        }
    }
    real
}

impl Folder {
    pub fn open(root: &Path) -> Result<Self> {
        let stage = root.join(STAGE);
        let failure = || format!("cannot write to {}", root.display());
        fs::create_dir_all(root).with_context(failure)?;
        let lock = File::open(root).ok();
        if let Some(Err(TryLockError::WouldBlock)) = lock.as_ref().map(File::try_lock) {
            bail!("another run is writing to {}; wait for it to end", root.display());
        }
        match fs::remove_dir_all(&stage) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => fs::create_dir_all(stage.join(STUDENTS)),
        }
        .with_context(failure)?;
        let is_fresh = root.join(STUDENTS).symlink_metadata().is_err();
        Ok(Self { root: root.to_owned(), stage, is_fresh, _lock: lock })
    }

    /// Writes `students/STEM.EXTENSION`. Any number of threads may do so at once.
    pub fn write_report(&self, stem: &str, extension: &str, bytes: &[u8]) -> Result<()> {
        let name = report_name(stem, extension);
        if self.is_fresh {
            return self.prepare(&name, bytes);
        }
        self.replace(&name, bytes)
    }

    /// Writes `originals/NAME`. Any number of threads may do so at once.
    pub fn write_original(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let name = Path::new(ORIGINALS).join(name);
        for folder in [&self.stage, &self.root] {
            fs::create_dir_all(folder.join(ORIGINALS)).with_context(|| self.failure(&name))?;
        }
        self.replace(&name, bytes)
    }

    fn replace(&self, name: &Path, bytes: &[u8]) -> Result<()> {
        // Most of a regrade is unchanged, and reading is far cheaper than replacing.
        if holds(&self.root.join(name), bytes) {
            return Ok(());
        }
        self.prepare(name, bytes)?;
        self.publish(name)
    }

    /// Puts the class's files in place, once all are written in full.
    pub fn finish(self, files: &[(&str, Vec<u8>)]) -> Result<()> {
        for (name, bytes) in files {
            self.prepare(Path::new(name), bytes)?;
        }
        let names = self.is_fresh.then_some(STUDENTS).into_iter().chain(files.iter().map(|f| f.0));
        names.map(Path::new).try_for_each(|name| self.publish(name))
    }

    fn prepare(&self, name: &Path, bytes: &[u8]) -> Result<()> {
        let file = File::create_new(self.stage.join(name));
        file.and_then(|mut file| file.write_all(bytes)).with_context(|| self.failure(name))
    }

    fn publish(&self, name: &Path) -> Result<()> {
        fs::rename(self.stage.join(name), self.root.join(name)).with_context(|| self.failure(name))
    }

    fn failure(&self, name: &Path) -> String {
        format!("cannot write {}", self.root.join(name).display())
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // If this fails, the next run clears it.
        let _ = fs::remove_dir_all(&self.stage);
    }
}
