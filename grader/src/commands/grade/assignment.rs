//! What to grade. All of it is found and checked before anything is written.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::layout::Paths;
use super::own::{self, OwnExercises};
use super::sources::Sources;
use super::work::{self, Work};
use super::{Arguments, Format};
use crate::course::roster::Roster;
use crate::course::{self, Enrolment, Overrides};
use crate::intake::{Download, Submission};
use crate::report::class::Class;
use crate::report::folder::{self, CLASS_RECORD, GRADEBOOK};
use crate::report::upload::Unsettled;
use grader_core::exercise::Exercise;
use grader_core::marking::Penalties;
use grader_core::render::text::printable;
use grader_core::results::Feedback;

/// A copy of the last `--roster`, so that a regrade without the flag leaves no upload out of date.
pub const LAST_ROSTER: &str = "last-roster.csv";

/// What the command line asks of the delivery.
pub struct DeliveryOptions {
    pub format: Format,
    pub roster: Option<PathBuf>,
    /// The exercise file's name, which the platform may know the assignment by.
    pub name: String,
    pub unsettled: Unsettled,
}

/// One exercise with its class.
pub struct Assignment {
    pub exercise: Exercise,
    /// Each question's, before the overrides add theirs.
    penalties: Vec<Penalties>,
    /// Where each student has an own exercise, `exercise` only stands for the class.
    pub own: Option<OwnExercises>,
    pub submissions: Vec<Submission>,
    /// The files of the download that were given to no student.
    pub unassigned: Vec<String>,
    pub sources: Sources,
    /// A line about each source that the command line did not name.
    pub used: Vec<String>,
    pub enrolment: Enrolment,
    pub delivery: DeliveryOptions,
    pub out: PathBuf,
    pub feedback: Feedback,
    /// The students to mark, or none for all.
    pub only: Vec<String>,
    /// The class as the last run into this folder left it.
    pub earlier: Option<Class>,
}

impl Assignment {
    /// Whether this run marks the student.
    pub fn includes(&self, student: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|one| one == student)
    }

    /// Whether all students have the same key to the question at this index.
    pub fn shares_key(&self, question: usize) -> bool {
        self.own.is_none() && self.exercise.questions[question].grammar_from.is_none()
    }

    /// As [`Enrolment::amend`].
    pub fn amend(&mut self, overrides: Overrides) -> Result<BTreeSet<String>> {
        let affected = self.enrolment.amend(overrides)?;
        for (question, own) in self.exercise.questions.iter_mut().zip(&self.penalties) {
            question.penalties.clone_from(own);
        }
        self.enrolment.overrides.price(&mut self.exercise);
        Ok(affected)
    }
}

/// The class whose reports are in `out`, from the same download.
pub fn load_again(exercise: &Path, out: &Path, feedback: Option<Feedback>) -> Result<Assignment> {
    let paths = match Paths::of_last_run(exercise, out)?.filter(Paths::has_work) {
        Some(paths) => paths,
        None => Paths::named(exercise, None, Some(out))?,
    };
    folder::keep_apart(out, &paths.submissions)?;
    load(paths, &Arguments { feedback, ..Arguments::default() })
}

pub fn load_all(arguments: &Arguments) -> Result<Vec<Assignment>> {
    let out = arguments.out.as_deref();
    let all = match &arguments.exercise {
        Some(exercise) => vec![Paths::named(exercise, arguments.submissions.as_deref(), out)?],
        None => Paths::of_course(out)?,
    };
    for (one, other) in all.iter().flat_map(|one| all.iter().map(move |other| (one, other))) {
        folder::keep_apart(&one.out, &other.submissions)?;
    }
    let load = |paths| load(paths, arguments);
    let mut assignments = all.into_iter().map(load).collect::<Result<Vec<_>>>()?;
    if !arguments.only.is_empty() {
        arguments.only.iter().try_for_each(|student| find(student, &assignments))?;
        assignments.retain(|one| one.submissions.iter().any(|it| one.includes(&it.student)));
        assignments.iter().try_for_each(can_keep_others)?;
    }
    Ok(assignments)
}

/// Reads the exercise, the roster and the overrides, and leaves a submission for each student.
fn load(paths: Paths, arguments: &Arguments) -> Result<Assignment> {
    let (assigned, mut exercise) = own::find(&paths)?;
    let earlier = fs::read(paths.out.join(CLASS_RECORD)).ok().and_then(|it| Class::restore(&it));
    let last = Some(paths.out.join(LAST_ROSTER)).filter(|last| last.is_file());
    let roster = arguments.roster.clone().or(last).or_else(|| course::roster_for(&paths.exercise));
    let roster = roster.as_deref().map(Roster::load).transpose()?;
    let Work { download, sources, used, warnings } =
        work::gather(&paths, roster.as_ref(), earlier.as_ref(), &arguments.only)?;
    let Download { mut submissions, unassigned } = download;
    let overrides = Overrides::load(&course::overrides_for(&paths.exercise), &exercise)?;
    let penalties = exercise.questions.iter().map(|question| question.penalties.clone()).collect();
    overrides.price(&mut exercise);
    let mut enrolment = Enrolment::new(&mut submissions, roster, overrides)?;
    let stray = course::stray_overrides(&paths.exercise)
        .into_iter()
        .map(|file| format!("{} is named after no exercise, and not applied", file.display()));
    // A doubt about the key bears on every mark, so it comes first.
    let about_key = exercise.warnings.iter().map(ToString::to_string);
    enrolment.warnings.splice(0..0, about_key.chain(stray).chain(warnings));
    let own =
        |assigned| OwnExercises::new(assigned, &paths, &exercise, &submissions, &mut enrolment);
    let own = assigned.map(own).transpose()?.flatten();
    let mut only = arguments.only.clone();
    for name in &arguments.only {
        only.extend(enrolment.meant_by(name));
    }
    let delivery = DeliveryOptions {
        format: arguments.format,
        roster: arguments.roster.clone(),
        name: paths.exercise.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        unsettled: if arguments.include_unsettled {
            Unsettled::Include
        } else {
            Unsettled::LeaveOut
        },
    };
    Ok(Assignment {
        penalties,
        own,
        submissions,
        unassigned,
        sources,
        used,
        enrolment,
        delivery,
        feedback: arguments.feedback.or(exercise.feedback).unwrap_or(Feedback::Full),
        only,
        earlier,
        out: paths.out,
        exercise,
    })
}

fn find(student: &str, assignments: &[Assignment]) -> Result<()> {
    if assignments.iter().any(|one| !one.enrolment.meant_by(student).is_empty()) {
        return Ok(());
    }
    let names = assignments.iter().flat_map(|one| &one.submissions).map(|one| &one.student);
    match names.min_by_key(|name| strsim::levenshtein(name, student)) {
        Some(name) => {
            bail!("no submission is from `{student}`; the nearest is `{}`", printable(name))
        }
        None => bail!("no submission is from `{student}`"),
    }
}

/// Marks on other questions than today's cannot stand in one gradebook with the new ones.
fn can_keep_others(assignment: &Assignment) -> Result<()> {
    let cause = match &assignment.earlier {
        Some(earlier) if earlier.questions != Class::new(&assignment.exercise).questions => {
            "the questions or their points have changed".to_owned()
        }
        None if assignment.out.join(GRADEBOOK).exists() => {
            format!("{CLASS_RECORD} is missing or damaged")
        }
        _ => return Ok(()),
    };
    let out = assignment.out.display();
    bail!("cannot keep the other marks in {out}: {cause}; grade once without --only")
}
