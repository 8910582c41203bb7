//! Where the exercises, submissions and reports of a course are.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use super::sources::{Source, Sources};
use crate::individual::Assigned;
use crate::intake::{self, Download, Enrolled};

pub const EXERCISES: &str = "exercises";
const SUBMISSIONS: &str = "submissions";
pub const REPORTS: &str = "reports";

pub struct Paths {
    pub exercise: PathBuf,
    pub submissions: PathBuf,
    pub out: PathBuf,
    /// Whether `submissions` holds `STUDENT/NAME` for several exercises.
    is_by_student: bool,
    /// Whether `submissions` is from the command line.
    pub is_given: bool,
    /// Whether `submissions` is from the record of the last run.
    pub is_remembered: bool,
}

impl Paths {
    /// For `grade EXERCISE`.
    pub fn named(exercise: &Path, submissions: Option<&Path>, out: Option<&Path>) -> Result<Self> {
        let name = exercise.file_stem().unwrap_or_default();
        let out = out.map_or_else(|| Path::new(REPORTS).join(name), Path::to_owned);
        let paths = match submissions {
            Some(submissions) => Some(Self {
                is_by_student: holds_several(submissions, exercise),
                is_given: true,
                ..Self::new(exercise, submissions, &out)
            }),
            None => {
                let last = Self::of_last_run(exercise, &out)?;
                if let Some(last) = last.as_ref().filter(|last| !last.submissions.exists())
                    && Self::new(exercise, exercise, &out).usual().is_none()
                {
                    let gone = last.submissions.display();
                    bail!("{gone}, the last download, is gone; give `grade EXERCISE SUBMISSIONS`");
                }
                Self::by_assignment(exercise, &out)
                    .or(last.filter(Self::has_work))
                    .or_else(|| Self::by_student(exercise, &out))
            }
        };
        paths.with_context(|| {
            let usual = Path::new(SUBMISSIONS).join(name);
            format!("there is no {}; give `grade EXERCISE SUBMISSIONS`", usual.display())
        })
    }

    /// For `grade` alone: each exercise that has submissions.
    pub fn of_course(reports: Option<&Path>) -> Result<Vec<Self>> {
        const ADVICE: &str = "run this in a course's folder, or give `grade EXERCISE SUBMISSIONS`";
        let mut files = exercise_files(Path::new(EXERCISES))
            .map_err(|cause| anyhow!("cannot read {EXERCISES}/: {cause}; {ADVICE}"))?;
        // Individual exercises are graded without their model too.
        for folder in fs::read_dir(EXERCISES)? {
            let folder = folder?.path();
            let has_model = files.contains(&folder.with_added_extension("toml"));
            if !has_model && Assigned::find(&folder)?.is_some_and(|assigned| assigned.is_dealt) {
                files.push(folder);
            }
        }
        files.sort();
        let reports = reports.unwrap_or(Path::new(REPORTS));
        let outs = files.iter().map(|file| reports.join(file.file_stem().unwrap_or_default()));
        let exercises: Vec<_> = files.iter().zip(outs).collect();
        let is_by_student =
            exercises.iter().all(|(file, out)| Self::by_assignment(file, out).is_none());
        let mut all = Vec::new();
        for (file, out) in exercises {
            let last = Self::of_last_run(file, &out)?.filter(Self::has_work);
            let found = Self::by_assignment(file, &out).or(last);
            all.extend(found.or_else(|| is_by_student.then(|| Self::by_student(file, &out))?));
        }
        if all.is_empty() {
            bail!("no {EXERCISES}/NAME.toml has a {SUBMISSIONS}/NAME; {ADVICE}");
        }
        Ok(all)
    }

    pub fn class(&self, enrolled: &Enrolled) -> Result<Download> {
        let own = self.is_by_student.then(|| work_for(&self.submissions, &self.exercise));
        Ok(own.flatten().map_or_else(|| intake::download(&self.submissions, enrolled), Ok)?)
    }

    pub fn source(&self) -> Source {
        Source::new(&self.submissions, &self.exercise, self.is_by_student)
    }

    /// The same exercise and reports, with other submissions.
    pub fn at(&self, source: &Source) -> Self {
        let paths = Self::new(&self.exercise, &source.path(&self.exercise), &self.out);
        Self { is_by_student: source.is_by_student, ..paths }
    }

    /// The same exercise and reports, with the submissions where a course keeps them.
    pub fn usual(&self) -> Option<Self> {
        Self::by_assignment(&self.exercise, &self.out)
            .or_else(|| Self::by_student(&self.exercise, &self.out))
    }

    pub fn of_last_run(exercise: &Path, out: &Path) -> Result<Option<Self>> {
        let here = Self::new(exercise, exercise, out);
        let last = Sources::last(out)?.download.map(|source| here.at(&source));
        Ok(last.map(|last| Self { is_remembered: last.submissions != *SUBMISSIONS, ..last }))
    }

    pub fn has_work(&self) -> bool {
        self.submissions.exists()
            && (!self.is_by_student || work_for(&self.submissions, &self.exercise).is_some())
    }

    fn new(exercise: &Path, submissions: &Path, out: &Path) -> Self {
        let (exercise, submissions, out) = (exercise.into(), submissions.into(), out.into());
        Self {
            exercise,
            submissions,
            out,
            is_by_student: false,
            is_given: false,
            is_remembered: false,
        }
    }

    /// `submissions/NAME`, or else `submissions/NAME.zip`.
    fn by_assignment(exercise: &Path, out: &Path) -> Option<Self> {
        let folder = Path::new(SUBMISSIONS).join(exercise.file_stem()?);
        let zip = folder.with_added_extension("zip");
        let found = [folder, zip].into_iter().find(|path| path.exists())?;
        Some(Self::new(exercise, &found, out))
    }

    /// `submissions/STUDENT/NAME`.
    fn by_student(exercise: &Path, out: &Path) -> Option<Self> {
        let root = Path::new(SUBMISSIONS);
        work_for(root, exercise)?;
        Some(Self { is_by_student: true, ..Self::new(exercise, root, out) })
    }
}

/// Whether the students' folders hold work for this exercise and for another one beside it. If
/// not, all that is in them is read, so that no answer is lost for its name.
fn holds_several(submissions: &Path, exercise: &Path) -> bool {
    let folder = exercise.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    let mut others = exercise_files(folder).unwrap_or_default();
    others.retain(|other| other.file_name() != exercise.file_name());
    let is_exercise =
        |file: &Path| fs::read_to_string(file).is_ok_and(|it| it.contains("[[question]]"));
    others.retain(|other| is_exercise(other));
    !others.is_empty()
        && submissions.file_stem() != exercise.file_stem()
        && work_for(submissions, exercise).is_some()
        && others.iter().any(|other| work_for(submissions, other).is_some())
}

fn work_for(root: &Path, exercise: &Path) -> Option<Download> {
    intake::class_by_student(root, &exercise.file_stem()?.to_string_lossy()).ok()?
}

fn exercise_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    files.sort();
    Ok(files)
}
