//! A folder with an exercise file for each student, and whose each is.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::course::squashed;
use crate::files;

/// Opens the comment that lists what the student is called, so that a platform's download finds
/// the file by any of these.
const OWNER: &str = "# Assigned to: ";

pub struct Assigned {
    pub folder: PathBuf,
    /// In the order of their names.
    pub files: Vec<PathBuf>,
    /// Whether `assign` wrote any of them.
    pub is_dealt: bool,
    /// The files that go by each name, in two spellings.
    exact: BTreeMap<String, BTreeSet<usize>>,
    loose: BTreeMap<String, BTreeSet<usize>>,
}

/// `exercises/hw3/` for `exercises/hw3.toml`.
pub fn folder_for(model: &Path) -> PathBuf {
    model.with_extension("")
}

/// The first line of a student's exercise file.
pub fn head(names: &[String]) -> String {
    format!("{OWNER}{}\n", serde_json::Value::from(names))
}

impl Assigned {
    /// `None` unless the folder has TOML files and all are exercises, for it may hold answers.
    pub fn find(folder: &Path) -> Result<Option<Self>> {
        if !folder.is_dir() {
            return Ok(None);
        }
        let entries =
            fs::read_dir(folder).and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
        let mut files: Vec<PathBuf> =
            entries.with_context(|| format!("cannot read {}", folder.display()))?;
        let is_hidden = |file: &Path| {
            file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
        };
        files.retain(|file| file.extension().is_some_and(|it| it == "toml") && !is_hidden(file));
        files.sort();
        let (exact, loose) = Default::default();
        let mut all =
            Self { folder: folder.to_owned(), files: Vec::new(), is_dealt: false, exact, loose };
        let mut has_others = false;
        for (at, file) in files.iter().enumerate() {
            let text = files::read_text(file).unwrap_or_default();
            let owner = text.lines().find_map(|line| {
                serde_json::from_str::<Vec<String>>(line.strip_prefix(OWNER)?).ok()
            });
            all.is_dealt |= owner.is_some();
            has_others |= !text.contains("[[question]]");
            for name in owner.into_iter().flatten().chain([stem(file)]) {
                all.loose.entry(squashed(&name)).or_default().insert(at);
                all.exact.entry(name).or_default().insert(at);
            }
        }
        all.files = files;
        Ok((all.is_dealt || !has_others && !all.files.is_empty()).then_some(all))
    }

    /// Each student's file, given what they are called, surest first. Where two students lead to
    /// one file, as namesakes do, the surer claim holds, and with equal ones neither does.
    pub fn owners(&self, students: &[Vec<String>]) -> Vec<Option<usize>> {
        let only = |files: Option<&BTreeSet<usize>>| {
            files.filter(|files| files.len() == 1)?.first().copied()
        };
        let claim = |names: &Vec<String>| {
            let exact = names.iter().map(|name| only(self.exact.get(name)));
            let loose = names.iter().map(|name| only(self.loose.get(&squashed(name))));
            // A name that is spelled otherwise is less sure than any that is not.
            let loose = loose.enumerate().map(|(doubt, file)| (usize::MAX / 2 + doubt, file));
            exact.enumerate().chain(loose).find_map(|(doubt, file)| Some((file?, doubt)))
        };
        let claims: Vec<_> = students.iter().map(claim).collect();
        let mut doubts = BTreeMap::<usize, Vec<usize>>::new();
        claims
            .iter()
            .flatten()
            .for_each(|&(file, doubt)| doubts.entry(file).or_default().push(doubt));
        let holds = |&(file, doubt): &(usize, usize)| {
            doubts[&file].iter().filter(|&&other| other <= doubt).count() == 1
        };
        claims.into_iter().map(|claim| claim.filter(holds).map(|claim| claim.0)).collect()
    }

    pub fn name(&self, file: usize) -> String {
        stem(&self.files[file])
    }
}

fn stem(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
