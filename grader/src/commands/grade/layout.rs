//! Where the exercises, submissions and reports of a course are.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use crate::individual::Assigned;
use crate::intake::{self, Submission};

const EXERCISES: &str = "exercises";
const SUBMISSIONS: &str = "submissions";
const REPORTS: &str = "reports";

pub struct Paths {
    pub exercise: PathBuf,
    pub submissions: PathBuf,
    pub out: PathBuf,
    /// Whether `submissions` holds `STUDENT/NAME` for several exercises.
    is_by_student: bool,
}

impl Paths {
    /// For `grade EXERCISE`.
    pub fn named(exercise: &Path, submissions: Option<&Path>, out: Option<&Path>) -> Result<Self> {
        let name = exercise.file_stem().unwrap_or_default();
        let out = out.map_or_else(|| Path::new(REPORTS).join(name), Path::to_owned);
        let paths = match submissions {
            Some(submissions) => Some(Self {
                is_by_student: holds_several(submissions, exercise),
                ..Self::new(exercise, submissions, &out)
            }),
            None => {
                Self::by_assignment(exercise, &out).or_else(|| Self::by_student(exercise, &out))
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
        for layout in [Self::by_assignment, Self::by_student] {
            let paths = |exercise: &PathBuf| layout(exercise, &reports.join(exercise.file_stem()?));
            let all: Vec<_> = files.iter().filter_map(paths).collect();
            if !all.is_empty() {
                return Ok(all);
            }
        }
        bail!("no {EXERCISES}/NAME.toml has a {SUBMISSIONS}/NAME; {ADVICE}")
    }

    pub fn class(&self) -> Result<Vec<Submission>> {
        let own = self.is_by_student.then(|| work_for(&self.submissions, &self.exercise));
        Ok(own.flatten().map_or_else(|| intake::class(&self.submissions), Ok)?)
    }

    fn new(exercise: &Path, submissions: &Path, out: &Path) -> Self {
        let (exercise, submissions, out) = (exercise.into(), submissions.into(), out.into());
        Self { exercise, submissions, out, is_by_student: false }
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

fn work_for(root: &Path, exercise: &Path) -> Option<Vec<Submission>> {
    intake::class_by_student(root, &exercise.file_stem()?.to_string_lossy()).ok()?
}

fn exercise_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    files.sort();
    Ok(files)
}
