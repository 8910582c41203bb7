//! Where a class's work comes from: a download, and any work that `--only` took from elsewhere.
//! Both are recorded with the reports, so that later runs mark the same work.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::course;

pub const FILE: &str = "sources.json";

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Sources {
    pub download: Option<Source>,
    pub additions: Vec<Addition>,
}

/// A folder or zip with submissions.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// From the course's folder if it lies there, so that the course can be moved.
    path: String,
    /// Whether it holds `STUDENT/NAME` for several exercises.
    pub is_by_student: bool,
}

/// One submission that stands in for the download's.
#[derive(Serialize, Deserialize)]
pub struct Addition {
    /// As it is called in its source.
    pub student: String,
    pub source: Source,
    /// The fingerprint of what the download had for the student, if that is known.
    pub replaces: Option<u64>,
}

impl Sources {
    /// Those of the last run into `out`. The first release recorded none.
    pub fn last(out: &Path) -> Result<Self> {
        let path = out.join(FILE);
        let Ok(stored) = fs::read(&path) else { return Ok(Self::default()) };
        serde_json::from_slice(&stored)
            .with_context(|| format!("{} is damaged; mend or remove it", path.display()))
    }
}

impl Source {
    pub fn new(path: &Path, exercise: &Path, is_by_student: bool) -> Self {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let (path, course) = (real(path), real(&course::folder_of(exercise).join(".")));
        let path = path.strip_prefix(course).unwrap_or(&path).to_string_lossy().into_owned();
        Self { path, is_by_student }
    }

    pub fn path(&self, exercise: &Path) -> PathBuf {
        course::folder_of(exercise).join(if self.path.is_empty() { "." } else { &self.path })
    }
}
