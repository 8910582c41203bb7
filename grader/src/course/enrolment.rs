//! One exercise's class, with the roster and the instructor's rulings tied to its students.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::in_force::InForce;
use super::overrides::{Overrides, Ruling};
use super::roster::Roster;
use super::seats::{self, Account, Seat};
use super::{Error, settle, spellings, squashed};
use crate::intake::{self, Platform, Submission};
use grader_core::results::StudentResult;

pub struct Enrolment {
    pub roster: Option<Roster>,
    pub overrides: Overrides,
    /// What the instructor should know before uploading the marks.
    pub warnings: Vec<String>,
    seats: BTreeMap<String, Seat>,
    /// The students who go by each alias, and the members of each group, in lower case.
    aliases: HashMap<String, Vec<String>>,
    groups: HashMap<String, Vec<String>>,
    /// The students by their squashed names, for a name that is written in another order.
    full_names: HashMap<String, Vec<String>>,
    /// The index of the ruling for each student's group, and of their own.
    rulings: HashMap<String, [Option<usize>; 2]>,
}

impl Enrolment {
    /// Leaves a submission for each student: a copy for each member of a group, and an empty one
    /// for whoever handed in nothing.
    pub fn new(
        submissions: &mut Vec<Submission>,
        roster: Option<Roster>,
        overrides: Overrides,
    ) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let seats = seats::assign(submissions, roster.as_ref(), &mut warnings);
        let (aliases, groups, full_names, rulings) = Default::default();
        let mut all =
            Self { roster, overrides, warnings, seats, aliases, groups, full_names, rulings };
        for (student, seat) in &all.seats {
            let mut aliases = seat.aliases();
            aliases.insert(student.to_lowercase());
            for alias in aliases {
                all.aliases.entry(alias).or_default().push(student.clone());
            }
            let given = seat.origin.as_ref().and_then(|origin| origin.name.as_deref());
            let full_name = squashed(seat.name().or(given).unwrap_or(student));
            all.full_names.entry(full_name).or_default().push(student.clone());
            let mut names: Vec<_> =
                seat.group.iter().flatten().map(|it| it.to_lowercase()).collect();
            names.dedup();
            names
                .into_iter()
                .for_each(|name| all.groups.entry(name).or_default().push(student.clone()));
        }
        all.admit_unlisted(submissions);
        (0..all.overrides.rulings.len()).try_for_each(|index| all.tie(index))?;
        submissions.iter_mut().try_for_each(|submission| all.supply_work(submission))?;
        all.check_times();
        Ok(all)
    }

    /// Whoever sent work by mail is in the class, even if neither download nor roster has them.
    fn admit_unlisted(&mut self, submissions: &mut Vec<Submission>) {
        for Ruling { student, line, submission, .. } in &self.overrides.rulings {
            if submission.is_some() && self.called(student).0.is_empty() {
                let cause = format!("`{student}` is in neither download nor roster, and is added");
                self.warnings.insert(0, Error::at(&self.overrides.path, *line, cause).to_string());
                self.seats.insert(student.clone(), Seat::default());
                submissions.push(Submission::empty(student.clone()));
            }
        }
        submissions.sort_by(|one, other| one.student.cmp(&other.student));
    }

    /// Puts the files that a ruling names in the place of the download's.
    fn supply_work(&mut self, submission: &mut Submission) -> Result<(), Error> {
        let rulings = self.rulings_for(&submission.student).into_iter().rev();
        let mut supplied = rulings.filter_map(|ruling| Some((ruling, ruling.submission.as_ref()?)));
        let Some((ruling, path)) = supplied.next() else { return Ok(()) };
        let file = &self.overrides.path;
        let course = file.ancestors().nth(2).unwrap_or(file);
        let work = intake::single(&[course.join(path)]);
        submission
            .replace_work(work.map_err(|cause| Error::at(file, ruling.line, cause.to_string()))?);
        if self.called(&ruling.student).1 {
            self.leave_group(&submission.student);
        }
        self.seats.entry(submission.student.clone()).and_modify(|seat| seat.absent = false);
        Ok(())
    }

    /// A member with work of their own no longer stands for the group, nor reads its feedback.
    fn leave_group(&mut self, student: &str) {
        let Some(seat) = self.seats.get_mut(student).filter(|it| it.group.is_some()) else {
            return;
        };
        if seat.shares_feedback() {
            seat.account.feedback = None;
        }
        let (group, was_copy) = (seat.group.take(), std::mem::take(&mut seat.account.is_copy));
        if !was_copy && let Some(next) = self.seats.values_mut().find(|it| it.group == group) {
            next.account.is_copy = false;
        }
    }

    fn tie(&mut self, index: usize) -> Result<(), Error> {
        let Ruling { student: name, line, .. } = &self.overrides.rulings[index];
        let fault = |cause: String| Error::at(&self.overrides.path, *line, cause);
        let (students, is_own) = self.called(name);
        match &students[..] {
            [] => {
                let nearest = self.seats.keys().min_by_key(|it| strsim::levenshtein(it, name));
                let guess =
                    nearest.map(|it| format!("; the nearest is `{it}`")).unwrap_or_default();
                let cause = format!("`{name}` is not in this class, so this is not applied{guess}");
                self.warnings.insert(0, fault(cause).to_string());
            }
            [one, other, ..] if is_own => {
                return Err(fault(format!(
                    "`{name}` may be `{one}` or `{other}`; write one of these"
                )));
            }
            _ => {}
        }
        for student in students {
            let slot = &mut self.rulings.entry(student.clone()).or_default()[usize::from(is_own)];
            if let Some(first) = slot.replace(index) {
                let first = self.overrides.rulings[first].line;
                return Err(fault(format!(
                    "`{student}` has an entry on line {first} too; join them"
                )));
            }
        }
        Ok(())
    }

    /// The students who go by a name, and whether it is their own rather than their group's.
    fn called(&self, name: &str) -> (Vec<String>, bool) {
        let key = name.to_lowercase();
        match self.groups.get(&key) {
            _ if self.seats.contains_key(name) => (vec![name.to_owned()], true),
            Some(members) => (members.clone(), false),
            None => (self.aliases.get(&key).cloned().unwrap_or_else(|| self.named(name)), true),
        }
    }

    /// The students with this full name, whichever of its words comes first.
    fn named(&self, name: &str) -> Vec<String> {
        let spellings = if name.contains([' ', ',']) { spellings(name) } else { Vec::new() };
        let students = spellings.iter().filter_map(|it| self.full_names.get(it)).flatten();
        Vec::from_iter(students.cloned().collect::<BTreeSet<_>>())
    }

    /// Who a student of an earlier run is in this class, where their name may be another.
    pub fn successor(&self, student: &str, account: &Account) -> Option<String> {
        let canvas = account.canvas.as_ref().map(|[_, id, _]| id);
        let ids = canvas.into_iter().chain(&account.moodle).chain(account.names.first());
        [student].into_iter().chain(ids.map(String::as_str)).find_map(|name| {
            match self.called(name) {
                (mut students, true) if students.len() == 1 => students.pop(),
                _ => None,
            }
        })
    }

    /// A late policy that cannot bite must not pass for one that found nobody late.
    fn check_times(&mut self) {
        let Some(policy) = &self.overrides.late else { return };
        let is_untimed = |(student, seat): &(&String, &Seat)| {
            let timing = settle::timing(seat, &self.rulings_for(student), policy);
            let is_canvas = seat.origin.as_ref().is_some_and(|it| it.platform == Platform::Canvas);
            let has_time = timing.submitted.is_some() && timing.extension.or(policy.due).is_some();
            !(seat.absent || is_canvas || has_time || timing.days_late.is_some())
        };
        let untimed: Vec<_> = self.seats.iter().filter(is_untimed).collect();
        if let Some((first, _)) = untimed.first() {
            let others = match untimed.len() - 1 {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            let cause = match policy.due {
                None => "[late] has no `due`",
                Some(_) => "the platform gave no time (Moodle gives it in its worksheet)",
            };
            let warning = format!("lateness is not charged for `{first}`{others}: {cause}");
            self.warnings.insert(0, warning);
        }
    }

    /// The students whom a name on the command line means. A group's work is regraded for all its
    /// members, so that they keep one mark.
    pub fn meant_by(&self, name: &str) -> Vec<String> {
        let with_group = |student: String| match &self.seats[&student].group {
            Some([group, _]) => self.groups[&group.to_lowercase()].clone(),
            None => vec![student],
        };
        self.called(name).0.into_iter().flat_map(with_group).collect()
    }

    /// Takes other overrides, which must name the same work. Gives the students whose marks may
    /// now differ. After an error, nothing has changed.
    pub fn amend(&mut self, overrides: Overrides) -> Result<BTreeSet<String>, Error> {
        let old = std::mem::replace(&mut self.overrides, overrides);
        let (old_ties, warnings) = (std::mem::take(&mut self.rulings), self.warnings.clone());
        let tied = (0..self.overrides.rulings.len()).try_for_each(|index| self.tie(index));
        self.warnings = warnings;
        if let Err(error) = tied {
            (self.overrides, self.rulings) = (old, old_ties);
            return Err(error);
        }
        let is_class_alike = old.treats_class_as(&self.overrides);
        let terms = |ruling: &Ruling| Ruling { line: 0, ..ruling.clone() };
        let differs = |student: &&String| {
            let before = old_ties.get(*student).into_iter().flatten().flatten();
            let before = before.map(|&index| terms(&old.rulings[index]));
            !is_class_alike || !before.eq(self.rulings_for(student).into_iter().map(terms))
        };
        Ok(self.seats.keys().filter(differs).cloned().collect())
    }

    /// The name in the overrides file under which a ruling on this student's answer belongs. That
    /// is the group's for a group's work, unless the member has a ruling of their own on it.
    pub fn entry_for(&self, student: &str, question: Option<&str>) -> String {
        let [of_group, own] = self.tied_to(student);
        let group = self.seats.get(student).and_then(|seat| seat.group.as_ref());
        let group = group.and_then(|names| names.iter().rfind(|it| !self.seats.contains_key(*it)));
        let name = match group.filter(|_| own.is_none_or(|own| own.on(question).is_none())) {
            Some(group) => of_group.map_or(group.as_str(), |ruling| &ruling.student),
            None => own.map_or(student, |ruling| &ruling.student),
        };
        name.to_owned()
    }

    /// `work` gives [`Submission::content_hash`].
    pub fn in_force(&self, student: &str, work: impl FnOnce() -> u64) -> InForce {
        InForce::new(self.tied_to(student).map(Option::<&Ruling>::cloned), work)
    }

    /// Adds the student's name, and applies the rulings and the late penalty.
    pub fn settle(&self, result: &mut StudentResult, rulings: &InForce) {
        let Some(seat) = self.seats.get(&result.student) else { return };
        result.standing.name = seat.name().map(str::to_owned);
        result.standing.group = seat.group.as_ref().map(|[_, name]| name.clone());
        result.standing.absent = seat.absent;
        let doubts = rulings.doubts().chain(std::mem::take(&mut result.doubts)).collect();
        result.set_doubts(doubts);
        settle::settle(result, seat, &rulings.all(), &self.overrides);
    }

    /// Where a group shares its feedback, the result as all may read it: settled without what was
    /// ruled for one member alone. `earned` is not settled yet.
    pub fn shared(&self, earned: &StudentResult, rulings: &InForce) -> Option<StudentResult> {
        let seat = self.seats.get(&earned.student).filter(|seat| seat.shares_feedback())?;
        let mut shared = earned.clone();
        shared.student.clone_from(&seat.group.as_ref()?[1]);
        settle::settle(&mut shared, seat, &Vec::from_iter(&rulings.group), &self.overrides);
        Some(shared)
    }

    /// The account of a student who is not marked again. A roster given since may know them better.
    pub fn renewed(&self, student: &str, old: &Account) -> Account {
        let new = self.account(student);
        let canvas = new.canvas.filter(|[_, id, _]| !id.is_empty()).or(old.canvas.clone());
        let names = if new.names.len() < old.names.len() { old.names.clone() } else { new.names };
        Account { canvas, moodle: new.moodle.or(old.moodle.clone()), names, ..old.clone() }
    }

    /// What a student is called, surest first.
    pub fn names(&self, student: &str) -> Vec<String> {
        let Some(seat) = self.seats.get(student) else { return Vec::new() };
        let listed =
            self.roster.iter().zip(&seat.person).flat_map(|(roster, one)| roster.names(one));
        let origin = seat.origin.as_ref();
        let id = origin.filter(|it| it.platform != Platform::Moodle).map(|it| it.id.clone());
        let given = [Some(student.to_owned()), id, origin.and_then(|it| it.name.clone())];
        listed.chain(given.into_iter().flatten()).filter(|name| !name.is_empty()).collect()
    }

    pub fn account(&self, student: &str) -> Account {
        let account = self.seats.get(student).map(|seat| seat.account.clone());
        let mut seen = BTreeSet::from([student.to_owned()]);
        let names =
            self.names(student).into_iter().filter(|name| seen.insert(name.clone())).collect();
        Account { names, ..account.unwrap_or_default() }
    }

    fn rulings_for(&self, student: &str) -> Vec<&Ruling> {
        self.tied_to(student).into_iter().flatten().collect()
    }

    /// The group's ruling and then the student's own.
    fn tied_to(&self, student: &str) -> [Option<&Ruling>; 2] {
        let indices = self.rulings.get(student).copied().unwrap_or_default();
        indices.map(|index| Some(&self.overrides.rulings[index?]))
    }
}
