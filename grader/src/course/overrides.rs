//! The overrides file: the instructor's scores, comments, extensions and excusals, and the price
//! of late work.

use std::path::{Path, PathBuf};

use toml::value::Datetime;

use super::Error;
use super::late::Policy;
use crate::intake::LocalTime;
use grader_core::document::decode_text;
use grader_core::exercise::Exercise;
use grader_core::kinds::{Keys, Refusal};
use grader_core::results::Points;

/// The version of the overrides format.
const FORMAT: usize = 1;
const MOST_BONUS: f64 = 1000.0;

const RULING_KEYS: [&str; 9] = [
    "score",
    "comment",
    "reviewed",
    "question",
    "due",
    "days_late",
    "excused",
    "bonus",
    "submission",
];

#[derive(Default)]
pub struct Overrides {
    pub path: PathBuf,
    /// The title of the assignment's column in Canvas.
    pub column: Option<String>,
    pub late: Option<Policy>,
    /// The ids of the questions whose points go to everyone who handed in work.
    pub credited: Vec<String>,
    pub rulings: Vec<Ruling>,
    /// How many questions the exercise has.
    pub question_count: usize,
}

/// What the instructor has ruled for one student or group.
pub struct Ruling {
    pub student: String,
    pub line: usize,
    pub total: Amendment,
    /// Each with its question's id.
    pub questions: Vec<(String, Amendment)>,
    pub due: Option<LocalTime>,
    pub days_late: Option<usize>,
    pub excused: bool,
    pub bonus: Option<Points>,
    /// What to mark in place of the download's files, from the course's folder.
    pub submission: Option<PathBuf>,
}

pub struct Amendment {
    pub score: Option<Points>,
    pub comment: Option<String>,
    /// A person has looked, and the mark stands.
    pub reviewed: bool,
}

impl Overrides {
    /// A file that is not there overrides nothing.
    pub fn load(path: &Path, exercise: &Exercise) -> Result<Self, Error> {
        if path.symlink_metadata().is_err() {
            let question_count = exercise.questions.len();
            return Ok(Self { path: path.to_owned(), question_count, ..Self::default() });
        }
        let text = decode_text(&super::read(path)?).text;
        let parsed = Keys::parse(&text).and_then(|keys| Self::of(&keys, path, exercise));
        parsed.map_err(|refusal| Error::at(path, refusal.line, refusal.cause))
    }

    fn of(keys: &Keys, path: &Path, exercise: &Exercise) -> Result<Self, Refusal> {
        if keys.whole("format", 1..=u16::MAX.into())?.is_some_and(|format| format > FORMAT) {
            return Err(keys.refuse("format", "this file needs a later release of parsegrade"));
        }
        keys.allow_only(&["format", "canvas_column", "late", "question", "student"])?;
        let late = keys.table("late")?.map(policy).transpose()?;
        let mut rulings = Vec::new();
        if let Some(students) = keys.table("student")? {
            for student in students.names() {
                let own = students.required(student, Keys::table)?;
                if late.is_none() && own.has("days_late") {
                    return Err(own.refuse("days_late", "`days_late` needs a [late] table"));
                }
                rulings.push(ruling(student, own, exercise)?);
            }
        }
        let column = keys.text("canvas_column")?.map(str::to_owned);
        let credited = keys
            .table("question")?
            .map(|all| credited(all, exercise))
            .transpose()?
            .unwrap_or_default();
        let question_count = exercise.questions.len();
        Ok(Self { path: path.to_owned(), column, late, credited, rulings, question_count })
    }
}

fn question_ids(exercise: &Exercise) -> Vec<&str> {
    exercise.questions.iter().map(|question| question.id.as_str()).collect()
}

fn credited(questions: &Keys, exercise: &Exercise) -> Result<Vec<String>, Refusal> {
    questions.allow_only_as("question", &question_ids(exercise))?;
    let mut credited = Vec::new();
    for id in questions.names() {
        let own = questions.required(id, Keys::table)?;
        own.allow_only(&["full_credit"])?;
        if own.flag("full_credit")? == Some(true) {
            credited.push(id.to_owned());
        }
    }
    Ok(credited)
}

fn policy(keys: &Keys) -> Result<Policy, Refusal> {
    keys.allow_only(&["due", "percent_per_day", "max_percent"])?;
    let percent = |key| keys.required(key, |keys, key| keys.number(key, 0.0..=100.0));
    Ok(Policy {
        due: due(keys)?,
        per_day: percent("percent_per_day")?,
        cap: percent("max_percent")?,
    })
}

fn ruling(student: &str, keys: &Keys, exercise: &Exercise) -> Result<Ruling, Refusal> {
    let ids = question_ids(exercise);
    if let Some(key) = keys.names().find(|key| !RULING_KEYS.contains(key)) {
        if ids.contains(&key) {
            return Err(
                keys.refuse(key, format!("write `question.{key}` for the question `{key}`"))
            );
        } else if keys.table(key).is_ok() && student != "question" && key != "questions" {
            let cause = format!(
                "unknown key `{key}`; a name with a dot needs quotes: [student.\"{student}.{key}\"]"
            );
            return Err(keys.refuse(key, cause));
        }
    }
    keys.allow_only(&RULING_KEYS)?;
    let mut questions = Vec::new();
    if let Some(all) = keys.table("question")? {
        all.allow_only_as("question", &ids)?;
        for question in &exercise.questions {
            let Some(own) = all.table(&question.id)? else { continue };
            own.allow_only(&["score", "comment", "reviewed"])?;
            questions.push((question.id.clone(), amendment(own, question.points)?));
        }
    }
    let ruling = Ruling {
        student: student.to_owned(),
        line: keys.line(),
        total: amendment(keys, exercise.max_score())?,
        questions,
        due: due(keys)?,
        days_late: keys.whole("days_late", 0..=1000)?,
        excused: keys.flag("excused")?.unwrap_or(false),
        bonus: keys.number("bonus", 0.0..=MOST_BONUS)?.map(Points::nearest),
        submission: keys.text("submission")?.map(PathBuf::from),
    };
    if ruling.excused && ruling.total.score.is_some() {
        return Err(keys.refuse("score", "an excused student has no score; give one or the other"));
    }
    if ruling.submission.as_ref().is_some_and(|path| path.as_os_str().is_empty()) {
        return Err(keys.refuse("submission", "`submission` must name a file or a folder"));
    }
    Ok(ruling)
}

fn amendment(keys: &Keys, most: Points) -> Result<Amendment, Refusal> {
    Ok(Amendment {
        score: keys.number("score", 0.0..=most.value())?.map(Points::nearest),
        comment: keys.text("comment")?.map(str::trim).filter(|it| !it.is_empty()).map(Into::into),
        reviewed: keys.flag("reviewed")?.unwrap_or(false),
    })
}

/// A date alone is the end of that day.
fn due(keys: &Keys) -> Result<Option<LocalTime>, Refusal> {
    let Some(Datetime { date, time, offset }) = keys.date("due")? else { return Ok(None) };
    let (hour, minute) = time.map_or((23, 59), |time| (time.hour, time.minute));
    let due = date.filter(|_| offset.is_none()).and_then(|date| {
        LocalTime::new([
            date.year,
            date.month.into(),
            date.day.into(),
            hour.into(),
            minute.into(),
            0,
        ])
    });
    let cause = "write `due` as 2026-10-05 23:59, with no time zone, since platforms give none";
    due.map(Some).ok_or_else(|| keys.refuse("due", cause))
}
