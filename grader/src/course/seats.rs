//! Submissions and the roster, to one seat for each student: a group's work goes to every member,
//! and those who handed in nothing have a seat too.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::roster::{Kind, Person, Roster};
use crate::intake::{Origin, Platform, Submission};

#[derive(Default)]
pub struct Seat {
    pub person: Option<Person>,
    pub origin: Option<Origin>,
    /// What the group's submission is called, and the group's own name.
    pub group: Option<[String; 2]>,
    pub absent: bool,
    pub account: Account,
}

/// Where a student's mark and feedback go on the platform. It is stored with the class, so that
/// regrading one student keeps the others in the files to upload.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Account {
    /// The cells `Student`, `ID` and `Section`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub canvas: Option<[String; 3]>,
    /// The participant id in Moodle's worksheet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moodle: Option<String>,
    /// The entry of the feedback zip. The members of a group may share one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub feedback: Option<String>,
    /// An earlier member of the group has the same work.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_copy: bool,
    /// What else the student is called, surest first, by which they are found in other assignments.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
}

struct Seating<'a> {
    roster: Option<&'a Roster>,
    is_canvas: bool,
    seats: BTreeMap<String, Seat>,
    submissions: Vec<Submission>,
    /// The student who sits for each row of the roster.
    seated: HashMap<usize, String>,
    warnings: &'a mut Vec<String>,
}

/// Leaves one submission for each seat, sorted by student.
pub fn assign(
    submissions: &mut Vec<Submission>,
    roster: Option<&Roster>,
    warnings: &mut Vec<String>,
) -> BTreeMap<String, Seat> {
    let mut origins = submissions.iter().filter_map(|one| one.origin.as_ref());
    let is_canvas = origins.any(|origin| origin.platform == Platform::Canvas);
    let (seats, seated) = Default::default();
    let mut seating = Seating { roster, is_canvas, seats, submissions: vec![], seated, warnings };
    let (alone, groups): (Vec<_>, Vec<_>) =
        std::mem::take(submissions).into_iter().partition(|one| seating.members(one).is_empty());
    alone.into_iter().for_each(|submission| seating.seat_alone(submission));
    groups.iter().for_each(|submission| seating.seat_group(submission));
    for person in roster.iter().flat_map(|roster| &roster.people) {
        if !seating.seated.contains_key(&person.row) {
            seating.seat(Submission::empty(seating.student(person)), Some(person), None);
        }
    }
    *submissions = seating.submissions;
    submissions.sort_by(|one, other| one.student.cmp(&other.student));
    seating.seats
}

impl<'a> Seating<'a> {
    fn seat_alone(&mut self, submission: Submission) {
        let (student, origin) = (&submission.student, submission.origin.as_ref());
        let mut person = self.roster.and_then(|roster| roster.owner(student, origin));
        let name = origin.filter(|_| self.is_canvas).and_then(|origin| origin.name.as_ref());
        match person {
            None if self.roster.is_some() => self
                .warnings
                .push(format!("`{student}` fits nobody on the roster, or more than one person")),
            Some(owner) if self.seated.contains_key(&owner.row) => {
                let first = &self.seated[&owner.row];
                self.warnings.push(format!(
                    "`{first}` and `{student}` are one person on the roster; `{first}` is taken for their work"
                ));
                person = None;
            }
            Some(owner) if owner.name.is_some() && name.is_some_and(|it| !owner.is_called(it)) => {
                self.warnings.push(format!(
                    "`{student}` may be a group's work; to give all members the mark, name their \
                     group in a Group column of the roster"
                ));
            }
            _ => {}
        }
        self.seat(submission, person, None);
    }

    fn seat_group(&mut self, submission: &Submission) {
        let mut is_copy = false;
        for (student, origin, person) in self.members(submission) {
            if let Some(own) = person.and_then(|person| self.seated.get(&person.row)) {
                let group = &submission.student;
                self.warnings.push(format!("`{own}` keeps their own mark, not that of `{group}`"));
                continue;
            }
            let mut copy = submission.clone();
            (copy.student, copy.origin) = (student, origin);
            let listed = person.and_then(|person| person.group.clone());
            let name = listed.unwrap_or_else(|| submission.student.clone());
            let seat = self.seat(copy, person, Some([submission.student.clone(), name]));
            seat.account.is_copy = is_copy;
            if let Some(entry) = submission.origin.as_ref().and_then(team_entry) {
                seat.account.feedback = Some(entry);
            }
            is_copy = true;
        }
        if !is_copy {
            self.seat(submission.clone(), None, None);
        }
    }

    /// Nobody, unless the submission is a group's.
    fn members(
        &self,
        submission: &Submission,
    ) -> Vec<(String, Option<Origin>, Option<&'a Person>)> {
        let origin = submission.origin.as_ref();
        if let Some(group) = origin.and_then(|origin| origin.group.as_ref()) {
            let member = |origin: &Origin| {
                let student = format!("{}_{}", origin.name.as_deref().unwrap_or(""), origin.id);
                let person = self.roster.and_then(|roster| roster.owner(&student, Some(origin)));
                (student, Some(origin.clone()), person)
            };
            return group.members.iter().map(member).collect();
        }
        let people = self.roster.map(|roster| roster.members(&submission.student, origin));
        // The download's id and name are the group's, and not each member's.
        let shared =
            origin.map(|origin| Origin { id: String::new(), name: None, ..origin.clone() });
        let member = |person| (self.student(person), shared.clone(), Some(person));
        people.into_iter().flatten().map(member).collect()
    }

    fn student(&self, person: &Person) -> String {
        self.roster.map_or_else(|| person.id.clone(), |roster| roster.student(person))
    }

    fn seat(
        &mut self,
        mut submission: Submission,
        person: Option<&Person>,
        group: Option<[String; 2]>,
    ) -> &mut Seat {
        while self.seats.contains_key(&submission.student) {
            submission.student += "'";
        }
        let (student, origin) = (submission.student.clone(), submission.origin.clone());
        self.seated.extend(person.map(|person| (person.row, student.clone())));
        let account = self.account(&student, origin.as_ref(), person);
        let absent = submission.is_empty();
        self.submissions.push(submission);
        let seat = Seat { person: person.cloned(), origin, group, absent, account };
        self.seats.entry(student).or_insert(seat)
    }

    fn account(
        &mut self,
        student: &str,
        origin: Option<&Origin>,
        person: Option<&Person>,
    ) -> Account {
        let from = |platform| origin.filter(|origin| origin.platform == platform);
        let name =
            person.and_then(|one| one.name.clone()).or(origin.and_then(|it| it.name.clone()));
        let shown = name.clone().unwrap_or_else(|| student.to_owned());
        let mut account = Account::default();
        let moodle_id = from(Platform::Moodle).map(|it| it.id.clone()).filter(|id| !id.is_empty());
        let mut participant = moodle_id.clone();
        let canvas_id = from(Platform::Canvas).filter(|it| it.name.is_some()).map(|it| &it.id);
        match (self.roster.map(|roster| (roster, roster.kind)), person) {
            (Some((roster, Kind::Canvas { section })), Some(person)) => {
                let section = section.map_or("", |at| roster.table.rows[person.row].cell(at));
                account.canvas = Some([shown.clone(), person.id.clone(), section.to_owned()]);
            }
            (Some((_, Kind::Moodle(_))), Some(person)) => {
                if moodle_id.is_none_or(|id| id == person.id) {
                    account.moodle = Some(person.id.clone());
                    participant = origin.and(Some(person.id.clone()));
                } else {
                    self.warnings.push(format!(
                        "`{student}` is participant {} in the worksheet, which must be another \
                         assignment's; no grade is filled in",
                        person.id
                    ));
                }
            }
            // With no id, Canvas goes by the name, and asks about one that it does not know.
            (_, Some(_)) if self.is_canvas => {
                account.canvas = Some([shown.clone(), "".into(), "".into()])
            }
            _ => {}
        }
        if let Some(id) =
            canvas_id.filter(|_| account.canvas.as_ref().is_none_or(|it| it[1].is_empty()))
        {
            account.canvas = Some([shown.clone(), id.clone(), String::new()]);
        }
        account.feedback = match from(Platform::Canvas) {
            Some(origin) => canvas_entry(origin),
            None => from(Platform::Moodle).and(participant).map(|id| moodle_entry(&shown, &id)),
        };
        account
    }
}

/// Canvas takes feedback under the name of an attachment, which a text entry or a link is not.
fn canvas_entry(origin: &Origin) -> Option<String> {
    let last = origin.download_name.rsplit('_').next()?;
    (!["", "text.html", "link.html"].contains(&last)).then(|| origin.download_name.clone())
}

/// Where Moodle's download has one folder for a team, it reads the number in the name of a feedback
/// file as a group's id, and gives the file to every member.
fn team_entry(origin: &Origin) -> Option<String> {
    let is_team = origin.platform == Platform::Moodle && origin.group.is_none();
    is_team.then(|| moodle_entry(origin.name.as_deref().unwrap_or_default(), &origin.id))
}

/// Moodle splits the name at `_`, and skips one that starts with `.` or `~`.
fn moodle_entry(name: &str, id: &str) -> String {
    let words = name.split(|character: char| !character.is_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let name = if words.is_empty() { "Participant".to_owned() } else { words.join(" ") };
    let id = if id.is_empty() { String::new() } else { format!("{id}_") };
    format!("{name}_{id}assignsubmission_file_/feedback.html")
}

impl Seat {
    /// Whether the platform gives this student's feedback to their whole group.
    pub fn shares_feedback(&self) -> bool {
        let is_groups =
            |origin: &Origin| origin.platform == Platform::Canvas || origin.id.is_empty();
        self.group.is_some()
            && self.account.feedback.is_some()
            && self.origin.as_ref().is_some_and(is_groups)
    }

    pub fn name(&self) -> Option<&str> {
        // Canvas's spelling is no name to call anybody by.
        let origin = self.origin.as_ref().filter(|origin| origin.platform != Platform::Canvas);
        let listed = self.person.as_ref().and_then(|person| person.name.as_deref());
        listed.or(origin.and_then(|origin| origin.name.as_deref()))
    }

    /// All that the instructor may call this student, beside their name in the reports.
    pub fn aliases(&self) -> HashSet<String> {
        let listed = self.person.iter().flat_map(|one| one.aliases.iter().chain([&one.id]));
        let given = self.origin.iter().flat_map(|origin| origin.name.iter().chain([&origin.id]));
        // The first release took a student number in Brightspace for the name.
        let numbered =
            self.origin.as_ref().and_then(|it| Some(format!("{}_{}", it.number.as_ref()?, it.id)));
        let number = self.origin.iter().flat_map(|origin| &origin.number);
        let all = listed.chain(given).chain(number).map(String::as_str).chain(self.name());
        let all = all.filter(|alias| !alias.is_empty()).map(str::to_owned).chain(numbered);
        all.map(|alias| alias.to_lowercase()).collect()
    }
}
