//! Tests of the binary, with a module for each command.

mod authoring;

mod ci;

mod documents;

mod example;

mod grade;
mod serve;
#[path = "../support/mod.rs"]
mod support;
mod watch;

mod layers;

mod individual;

mod overrides;

mod platforms;

mod frozen;

mod results;

mod review;

mod settling;

mod term;

#[path = "../support/schema.rs"]
mod schema;

#[cfg(unix)]
mod scripts;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// A scratch folder that the binary runs in.
pub struct Scratch(TempDir);

/// What a run of the binary gave.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    /// Each file is a path and its text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self(TempDir::new().unwrap());
        files.iter().for_each(|(path, text)| scratch.write(path, text));
        scratch
    }

    /// A copy of these files and folders of the project, with `root` as the scratch folder.
    pub fn copy(root: &str, parts: &[&str]) -> Self {
        let (scratch, root) = (Self::with(&[]), Path::new(env!("CARGO_MANIFEST_DIR")).join(root));
        let entries = parts.iter().flat_map(|part| walkdir::WalkDir::new(root.join(part)));
        for file in entries.map(Result::unwrap).filter(|entry| entry.file_type().is_file()) {
            let name = file.path().strip_prefix(&root).unwrap().to_str().unwrap();
            scratch.write(name, fs::read(file.path()).unwrap());
        }
        scratch
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, path: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(path)).unwrap()
    }

    /// Every file under a folder, by its path from there.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let root = self.path(folder);
        let name = |path: &Path| path.strip_prefix(&root).unwrap().to_string_lossy().into_owned();
        let entries = walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap);
        let files = entries.filter(|entry| entry.file_type().is_file());
        files.map(|it| (name(it.path()).replace('\\', "/"), fs::read(it.path()).unwrap())).collect()
    }

    /// The binary, ready to run in this folder.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsegrade"));
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs the binary. The arguments are split at blanks.
    pub fn run(&self, arguments: &str) -> Run {
        Run::of(self.command().args(arguments.split_whitespace()))
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn succeed(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, 0, "{run:#?}");
        run.stdout
    }

    /// The standard error of a run that must end with status 2.
    #[track_caller]
    pub fn refuse(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, 2, "{run:#?}");
        run.stderr
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("the binary should not be killed");
        Self { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

#[track_caller]
pub fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
