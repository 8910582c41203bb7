//! Files that a command prints, or writes into the folder that `--out` names.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::report::folder::{self, Existing};
use grader_core::render::text::printable;

pub struct File {
    name: String,
    bytes: Vec<u8>,
}

impl File {
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    pub fn within(self, folder: &str) -> Self {
        Self { name: format!("{folder}/{}", self.name), ..self }
    }

    pub fn write_unless_present(&self, out: &Path) -> Result<()> {
        let path = out.join(&self.name);
        match path.symlink_metadata() {
            Ok(_) => Ok(()),
            Err(_) => folder::write_whole(&path, &self.bytes, Existing::Keep),
        }
    }
}

pub fn deliver(files: &[File], out: Option<&Path>, existing: Existing) -> Result<()> {
    let Some(out) = out else {
        let texts = files.iter().map(|file| {
            let text = str::from_utf8(&file.bytes).ok();
            text.with_context(|| format!("{} is not text; give --out DIR to write it", file.name))
        });
        return super::print(&texts.collect::<Result<Vec<_>>>()?.join("\n"));
    };
    // A file that is as it should be is left alone. One in the way stops all from being written.
    let mut wanted = Vec::new();
    for File { name, bytes } in files {
        let path = out.join(name);
        let is_there = folder::holds(&path, bytes);
        if !is_there && existing == Existing::Keep && path.symlink_metadata().is_ok() {
            bail!(
                "{} exists and may hold answers, so nothing was written; choose another --out",
                path.display()
            );
        }
        wanted.push((path, bytes, is_there));
    }
    fs::create_dir_all(out).with_context(|| format!("cannot write to {}", out.display()))?;
    for (path, bytes, is_there) in wanted {
        if !is_there {
            let parent = path.parent().unwrap_or(out);
            fs::create_dir_all(parent)
                .with_context(|| format!("cannot write to {}", parent.display()))?;
            folder::write_whole(&path, bytes, existing)?;
        }
        super::print(&format!("Wrote {}\n", printable(&path.to_string_lossy())))?;
    }
    Ok(())
}
