//! The class as the overrides file leaves it. The file is read for every request, since anything
//! may have changed it, and only the students whose rulings differ are marked again.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use serde::Serialize;

use super::examined::{Examined, Summary, Topic};
use crate::commands::grade::assignment::{self, Assignment};
use crate::commands::grade::{self, class, term};
use crate::course::editing::{self, Edit};
use crate::course::{self, Overrides};
use crate::report::folder::{CLASS_PAGE, GRADEBOOK};
use crate::server::TomlFile;
use grader_core::results::{Feedback, Points};

/// Which class it is, and how its reports are written.
pub struct Course {
    pub exercise: PathBuf,
    pub out: PathBuf,
    pub feedback: Option<Feedback>,
}

pub struct Desk {
    course: Course,
    pub assignment: Assignment,
    /// One for each of the assignment's submissions.
    pub students: Vec<Summary>,
    file: TomlFile,
    /// The text of the file that `students` are marked by, unless a failure came between.
    text: Option<String>,
    history: Vec<Step>,
}

#[derive(Clone)]
struct Step {
    edits: Vec<Edit>,
    inverse: Vec<Edit>,
}

#[derive(Serialize)]
pub struct ScoreChange {
    student: String,
    from: Option<Points>,
    to: Option<Points>,
}

#[derive(Serialize)]
pub struct Finished {
    /// The students who still wait, and are left out of the uploads.
    unsettled: usize,
    uploads: Vec<String>,
    gradebook: PathBuf,
    page: PathBuf,
    warnings: Vec<String>,
}

impl Course {
    /// Staff see every reason, whatever the students' reports show.
    fn load_for_staff(&self) -> Result<Assignment> {
        assignment::load_again(&self.exercise, &self.out, Some(Feedback::Full))
    }
}

impl Desk {
    pub fn open(course: Course) -> Result<Self> {
        let assignment = course.load_for_staff()?;
        let file = TomlFile::new(&assignment.enrolment.overrides.path, course::MOST_BYTES);
        let students = vec![Summary::default(); assignment.submissions.len()];
        let mut desk = Self { course, assignment, students, file, text: None, history: Vec::new() };
        desk.follow_file()?;
        Ok(desk)
    }

    pub fn follow_file(&mut self) -> Result<()> {
        let text = self.read()?;
        if self.text.as_ref() == Some(&text) { Ok(()) } else { self.adopt(text) }
    }

    fn read(&self) -> Result<String> {
        self.file.read().with_context(|| format!("cannot read {}", self.file.path().display()))
    }

    fn adopt(&mut self, text: String) -> Result<()> {
        let overrides = Overrides::parse(&text, self.file.path(), &self.assignment.exercise)?;
        if !overrides.names_same_work_as(&self.assignment.enrolment.overrides) {
            (self.assignment, self.text) = (self.course.load_for_staff()?, None);
            self.students = vec![Summary::default(); self.assignment.submissions.len()];
        }
        let affected = self.assignment.amend(overrides)?;
        let is_new = self.text.take().is_none();
        let assignment = &self.assignment;
        let students = self.students.par_iter_mut().zip(&assignment.submissions);
        students.filter(|(_, own)| is_new || affected.contains(&own.student)).try_for_each(
            |(summary, own)| Examined::of(assignment, own).map(|it| *summary = it.summary),
        )?;
        self.text = Some(text);
        Ok(())
    }

    pub fn student(&self, name: &str) -> Result<usize> {
        let mut submissions = self.assignment.submissions.iter();
        submissions.position(|one| one.student == name).context("this student is not in the class")
    }

    pub fn topic(&self, question: Option<&str>) -> Result<Topic> {
        question.map(|id| self.question(id)).transpose()
    }

    pub fn question(&self, id: &str) -> Result<usize> {
        let mut questions = self.assignment.exercise.questions.iter();
        questions.position(|one| one.id == id).context("this question is not in the exercise")
    }

    /// Reads the student's files anew.
    pub fn examine(&mut self, student: usize) -> Result<Examined> {
        let examined = Examined::of(&self.assignment, &self.assignment.submissions[student])?;
        self.students[student] = examined.summary.clone();
        Ok(examined)
    }

    /// The students whose answer is the same as this one's, who is among them.
    pub fn alike(&self, student: usize, topic: Topic) -> BTreeSet<usize> {
        let likeness = |student: usize| self.students[student].on(topic).likeness;
        (0..self.students.len()).filter(|&other| likeness(other) == likeness(student)).collect()
    }

    /// Changes whenever the answer, the ruling on it, or those who share it do.
    pub fn version(&self, student: usize, topic: Topic) -> String {
        let (own, mut hasher) = (&self.students[student], DefaultHasher::new());
        (own.work, own.on(topic).likeness, self.alike(student, topic)).hash(&mut hasher);
        format!("{:016x}", hasher.finish())
    }

    /// Saves the edits. Gives the number by which they can be undone.
    pub fn commit(&mut self, edits: Vec<Edit>) -> Result<usize> {
        let old = self.text.clone().unwrap_or_default();
        let edited = editing::apply(&old, &edits)?;
        self.replace(&old, edited.text)?;
        self.history.push(Step { edits, inverse: edited.inverse });
        Ok(self.history.len() - 1)
    }

    pub fn undo(&mut self, step: usize) -> Result<()> {
        let Step { edits, inverse } = self.history.get(step).context("nothing to undo")?.clone();
        let old = self.text.clone().unwrap_or_default();
        let undone = editing::apply(&old, &inverse)?;
        let is_as_left = undone.inverse.iter().zip(&edits).all(|(now, then)| now.agrees_with(then));
        ensure!(is_as_left, "this has been changed elsewhere since, so it is not undone");
        self.replace(&old, undone.text)
    }

    /// Only a text that loads is written. If writing fails, the next request goes back to the file.
    fn replace(&mut self, old: &str, new: String) -> Result<()> {
        self.adopt(new.clone())?;
        let path = self.file.path();
        let failure = || format!("cannot save {}", path.display());
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder).with_context(failure)?;
        // Keeps a second desk out until the file is replaced, where the system can lock a folder.
        let _lock = File::open(folder).ok().filter(|folder| folder.lock().is_ok());
        ensure!(self.read()? == old, "{} has just been changed; rule again", path.display());
        self.file.write(&new).with_context(failure)
    }

    /// What the edits would do to the scores. Nothing is saved.
    pub fn preview(&mut self, edits: &[Edit]) -> Result<Vec<ScoreChange>> {
        let (old, before) = (self.text.clone().unwrap_or_default(), self.students.clone());
        self.adopt(editing::apply(&old, edits)?.text)?;
        let both = self.assignment.submissions.iter().zip(before.iter().zip(&self.students));
        let changes = both.filter(|(_, (from, to))| from.score != to.score).map(|(own, scores)| {
            ScoreChange { student: own.student.clone(), from: scores.0.score, to: scores.1.score }
        });
        let changes = changes.collect();
        self.assignment.amend(Overrides::parse(
            &old,
            self.file.path(),
            &self.assignment.exercise,
        )?)?;
        (self.students, self.text) = (before, Some(old));
        Ok(changes)
    }

    /// Does what `grade` does, from the files on disk.
    pub fn finish(&mut self) -> Result<Finished> {
        let Course { exercise, out, feedback } = &self.course;
        let assignment = assignment::load_again(exercise, out, *feedback)?;
        let (class, delivered) = class::grade(&assignment)?;
        let mut arguments = grade::Arguments::default();
        (arguments.exercise, arguments.out) = (Some(exercise.clone()), Some(out.clone()));
        term::update(&arguments)?;
        let finished = Finished {
            unsettled: class.review_list().count(),
            uploads: delivered.remarks,
            gradebook: out.join(GRADEBOOK),
            page: out.join(CLASS_PAGE),
            warnings: delivered.warnings,
        };
        // The download or the exercise may have changed while the desk was open.
        (self.assignment, self.text) = (self.course.load_for_staff()?, None);
        self.students = vec![Summary::default(); self.assignment.submissions.len()];
        self.follow_file()?;
        Ok(finished)
    }
}
