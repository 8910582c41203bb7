//! Gathers the work of a class from its sources.

use std::collections::HashSet;

use anyhow::{Context, Result, bail};

use super::layout::Paths;
use super::sources::{self, Addition, Source, Sources};
use crate::course::roster::Roster;
use crate::course::{Enrolment, Overrides, Owners};
use crate::intake::{Download, Enrolled, Origin, Platform, Submission};
use crate::report::class::{Class, Row};
use grader_core::results::Cause;

/// The fingerprint of a student for whom the download has nothing.
const NO_WORK: u64 = 0;

pub struct Work {
    pub download: Download,
    /// To be stored for the next run.
    pub sources: Sources,
    /// A line about each source that the command line did not name.
    pub used: Vec<String>,
    pub warnings: Vec<String>,
}

struct Gathering<'a> {
    paths: &'a Paths,
    roster: Option<&'a Roster>,
    enrolled: Enrolled,
    /// Without it, the students of the last run stand in, with no files.
    has_download: bool,
    work: Work,
}

/// `--only` on a folder that is not the class's download adds to that download.
pub fn gather(
    paths: &Paths,
    roster: Option<&Roster>,
    earlier: Option<&Class>,
    only: &[String],
) -> Result<Work> {
    let enrolled = roster.map(Roster::enrolled).unwrap_or_default();
    let (given, last) = (paths.class(&enrolled)?, Sources::last(&paths.out)?);
    let usual = last.download.clone().or_else(|| Some(paths.usual()?.source()));
    let is_other = paths.is_given && !only.is_empty() && usual != Some(paths.source());
    let (download, source, extra) = match earlier.filter(|it| is_other && !holds_all(&given, it)) {
        None => (Some(given), Some(paths.source()), None),
        Some(_) => {
            let download = usual.as_ref().and_then(|it| paths.at(it).class(&enrolled).ok());
            (download, usual, Some(given.submissions))
        }
    };
    let has_download = download.is_some();
    let download = download.unwrap_or_else(|| Download {
        submissions: earlier.iter().flat_map(|class| &class.students).map(stand_in).collect(),
        unassigned: Vec::new(),
    });
    let used = Vec::from_iter(paths.is_remembered.then(|| paths.submissions.display().to_string()));
    let sources = Sources { download: source, additions: Vec::new() };
    let work = Work { download, sources, used, warnings: Vec::new() };
    let mut gathering = Gathering { paths, roster, enrolled, has_download, work };
    let fresh = extra.map(|extra| gathering.chosen(extra, only)).transpose()?;
    gathering.add(fresh.unwrap_or_default(), last.additions)?;
    Ok(gathering.work)
}

/// A folder with everyone who has handed in work is a newer download.
fn holds_all(download: &Download, earlier: &Class) -> bool {
    let students: HashSet<_> = download.submissions.iter().map(|one| &one.student).collect();
    earlier.students.iter().all(|row| row.standing.absent || students.contains(&row.student))
}

impl Gathering<'_> {
    /// Those of the submissions that belong to the students who are named.
    fn chosen(&self, extra: Vec<Submission>, only: &[String]) -> Result<Vec<Submission>> {
        let mut class = self.work.download.submissions.clone();
        let owners = Owners::of(&class, self.roster);
        let names: Vec<_> = extra.iter().map(|it| owners.add(it.clone(), &mut class)).collect();
        let enrolment = Enrolment::new(&mut class, self.roster.cloned(), Overrides::default())?;
        let mut places = Vec::new();
        for wanted in only {
            let students = enrolment.meant_by(wanted);
            let is_wanted =
                |&at: &usize| enrolment.meant_by(&names[at]).iter().any(|it| students.contains(it));
            match (0..extra.len()).find(|at| !extra[*at].is_empty() && is_wanted(at)) {
                Some(at) => places.push(at),
                None => bail!(
                    "no submission in {} is from `{wanted}`",
                    self.paths.submissions.display()
                ),
            }
        }
        Ok(extra
            .into_iter()
            .enumerate()
            .filter(|it| places.contains(&it.0))
            .map(|it| it.1)
            .collect())
    }

    /// Puts in the fresh work, and that of earlier runs. Earlier work gives way to fresh work, and
    /// to a download in which the student has handed in something else since.
    fn add(&mut self, fresh: Vec<Submission>, earlier: Vec<Addition>) -> Result<()> {
        if fresh.is_empty() && earlier.is_empty() {
            return Ok(());
        }
        let mut all = Vec::new();
        for work in fresh {
            // Work from a platform will be in its next download, which then has the last word.
            let replaces = (!self.has_download && work.origin.is_some()).then_some(NO_WORK);
            all.push((
                Addition { student: work.student.clone(), source: self.paths.source(), replaces },
                work,
            ));
        }
        for addition in earlier {
            if Some(&addition.source) != self.work.sources.download.as_ref() {
                let work = self.reread(&addition.source, &addition.student)?;
                all.push((addition, work));
            }
        }
        let mut taken = HashSet::new();
        for (mut addition, work) in all {
            let class = &mut self.work.download.submissions;
            let owners = Owners::of(class, self.roster);
            let own = owners.place_of(&work).map(|place| &class[place]);
            if own.is_some_and(|own| taken.contains(&own.student)) {
                continue;
            }
            let source = addition.source.path(&self.paths.exercise);
            let now = own.and_then(Submission::fingerprint).unwrap_or(NO_WORK);
            if self.has_download && *addition.replaces.get_or_insert(now) != now && now != NO_WORK {
                self.work.warnings.push(format!(
                    "the download has new work from `{}`, which is marked in place of that in {}",
                    addition.student,
                    source.display()
                ));
                continue;
            }
            let student = owners.add(work, class);
            self.work.used.push(format!("{} for {student}", source.display()));
            self.work.sources.additions.push(addition);
            taken.insert(student);
        }
        self.work.sources.additions.sort_by(|one, other| one.student.cmp(&other.student));
        Ok(())
    }

    fn reread(&self, source: &Source, student: &str) -> Result<Submission> {
        let paths = self.paths.at(source);
        let all = paths.class(&self.enrolled).into_iter().flat_map(|it| it.submissions);
        all.into_iter().find(|one| one.student == student).with_context(|| {
            format!(
                "the work of `{student}` came from {}, and is no longer there; put it back, or remove it from {}",
                paths.submissions.display(),
                paths.out.join(sources::FILE).display()
            )
        })
    }
}

/// A student of the last run, with what their row tells of their place in its download.
fn stand_in(row: &Row) -> Submission {
    let mut submission = Submission::empty(row.student.clone());
    let Some((name, id)) = row.student.rsplit_once('_') else { return submission };
    let entry = row.account.feedback.as_deref();
    let platform = match &row.account.canvas {
        Some(_) => Platform::Canvas,
        None if row.account.moodle.is_some() || entry.is_some() => Platform::Moodle,
        None if row.standing.name.is_some() && name.contains(' ') => Platform::Brightspace,
        None => return submission,
    };
    let origin = Origin::new(platform, id, Some(name), entry.unwrap_or_default());
    submission.origin = Some(Origin { late: row.standing.has(Cause::Late), ..origin });
    submission
}
