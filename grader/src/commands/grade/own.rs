//! A class in which each student has an own exercise.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::layout::Paths;
use crate::course::Enrolment;
use crate::files;
use crate::individual::{self, Assigned, KeyIndex};
use crate::intake::Submission;
use crate::report::class::Class;
use grader_core::document::Decoded;
use grader_core::exercise::Exercise;
use grader_core::results::{Doubt, DoubtKind, StudentResult};

/// Exercises that are held in memory at once while their keys are indexed.
const BATCH: usize = 512;

const FITS_ANOTHER: &str = "The answer fits another exercise better than the one assigned.";

pub struct Outcome {
    pub exercise: Exercise,
    pub result: StudentResult,
    /// The exercise that the answers fit instead.
    pub original_author: Option<String>,
}

pub struct OwnExercises {
    assigned: Assigned,
    /// The model, which answers may fit too. It is numbered after the files.
    model: Option<PathBuf>,
    /// Each student's file or, for a group's work, those of all its members.
    files: BTreeMap<String, Vec<usize>>,
    key_index: KeyIndex,
}

/// The folder of individual exercises, if there is one, and the exercise that stands for the class.
pub fn find(paths: &Paths) -> Result<(Option<Assigned>, Exercise)> {
    let is_folder = paths.exercise.is_dir();
    let folder =
        if is_folder { paths.exercise.clone() } else { individual::folder_for(&paths.exercise) };
    // Nobody may hand in the exercise that they are marked by.
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let is_handed_in = real(&folder).starts_with(real(&paths.submissions));
    let assigned = if is_handed_in { None } else { Assigned::find(&folder)? };
    let exercise = match &assigned {
        Some(assigned) if is_folder => &assigned.files[0],
        _ => &paths.exercise,
    };
    let exercise = files::load_exercise(exercise)?;
    Ok((assigned, exercise))
}

impl OwnExercises {
    /// Checks every file. `None` if the folder turns out to be nobody's.
    pub fn new(
        assigned: Assigned,
        paths: &Paths,
        common: &Exercise,
        submissions: &[Submission],
        enrolment: &mut Enrolment,
    ) -> Result<Option<Self>> {
        let names: Vec<_> = submissions.iter().map(|one| enrolment.names(&one.student)).collect();
        let students = submissions.iter().map(|one| one.student.as_str());
        let owners: BTreeMap<_, _> = students.zip(assigned.owners(&names)).collect();
        let model = Some(paths.exercise.clone()).filter(|path| path.is_file());
        if model.is_some() && !assigned.is_dealt && owners.values().all(Option::is_none) {
            return Ok(None);
        }
        let mut files = BTreeMap::new();
        for submission in submissions {
            let members = enrolment.meant_by(&submission.student);
            let own: Vec<_> =
                members.iter().filter_map(|member| *owners.get(member.as_str())?).collect();
            if own.is_empty() {
                let (student, folder) = (&submission.student, assigned.folder.display());
                enrolment.warnings.push(format!("`{student}` has no exercise in {folder}"));
            }
            files.insert(submission.student.clone(), own);
        }

        let questions = Class::new(common).questions;
        let fingerprints = |path: &&PathBuf| {
            let exercise = files::load_exercise(path)?;
            if Class::new(&exercise).questions != questions {
                let standard = model.as_ref().unwrap_or(&assigned.files[0]).display();
                bail!(
                    "{} has other questions or points than {standard}, and one gradebook cannot hold both",
                    path.display()
                );
            }
            Ok(KeyIndex::fingerprints(&exercise))
        };
        let mut key_index = KeyIndex::default();
        for batch in assigned.files.iter().chain(&model).collect::<Vec<_>>().chunks(BATCH) {
            for fingerprints in batch.par_iter().map(fingerprints).collect::<Vec<_>>() {
                key_index.add(fingerprints?);
            }
        }
        Ok(Some(Self { assigned, model, files, key_index }))
    }

    /// `mark` marks the student's `files` by an exercise. `None` for a student who has no exercise.
    pub fn mark(
        &self,
        student: &str,
        files: &Decoded,
        mark: impl Fn(&mut Exercise) -> StudentResult,
    ) -> Result<Option<Outcome>> {
        let own = &self.files[student];
        let mut best: Option<(usize, Exercise, StudentResult)> = None;
        for &file in own {
            let mut exercise = files::load_exercise(&self.assigned.files[file])?;
            let result = mark(&mut exercise);
            if best.as_ref().is_none_or(|best| best.2.score < result.score) {
                best = Some((file, exercise, result));
            }
        }
        let Some((file, exercise, mut result)) = best else { return Ok(None) };
        let load = |other: usize| {
            let path = self.assigned.files.get(other).or(self.model.as_ref())?;
            files::load_exercise(path).ok().filter(|_| !own.contains(&other))
        };
        let original_author =
            self.key_index.original_author(file, &result, files, load).map(|(other, ids)| {
                // The reason names each question, so that overriding its score settles it.
                let copied = ids
                    .iter()
                    .map(|id| Doubt::new(DoubtKind::OtherExercise, None, FITS_ANOTHER).about(id));
                let doubts = copied.chain(std::mem::take(&mut result.doubts)).collect();
                result.set_doubts(doubts);
                match other < self.assigned.files.len() {
                    true => format!("that of {}", self.assigned.name(other)),
                    false => "the model".to_owned(),
                }
            });
        // Places in one key mean nothing in another, so the class page compares misconceptions only.
        for footprint in result.questions.iter_mut().map(|question| &mut question.footprint) {
            footprint.numbering.clear();
            footprint.slips.retain(|slip| slip.misconception.is_some());
            footprint.slips.iter_mut().for_each(|slip| slip.position = None);
        }
        Ok(Some(Outcome { exercise, result, original_author }))
    }
}

/// Adds to the reasons on the class page what the student's own report must not say.
pub fn name_original_author(reasons: &mut [String], original_author: Option<String>) {
    let Some(original_author) = original_author else { return };
    let copied = reasons.iter_mut().filter(|reason| reason.ends_with(FITS_ANOTHER));
    copied.for_each(|reason| *reason += &format!(" It fits {original_author}."));
}
