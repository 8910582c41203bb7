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

#[derive(Default)]
pub struct Overrides {
    pub path: PathBuf,
    /// The title of the assignment's column in Canvas.
    pub column: Option<String>,
    pub late: Option<Policy>,
    pub rulings: Vec<Ruling>,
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
}

pub struct Amendment {
    pub score: Option<Points>,
    pub comment: Option<String>,
}

impl Overrides {
    /// A file that is not there overrides nothing.
    pub fn load(path: &Path, exercise: &Exercise) -> Result<Self, Error> {
        if path.symlink_metadata().is_err() {
            return Ok(Self::default());
        }
        let text = decode_text(&super::read(path)?).text;
        let parsed = Keys::parse(&text).and_then(|keys| Self::of(&keys, path, exercise));
        parsed.map_err(|refusal| Error::at(path, refusal.line, refusal.cause))
    }

    fn of(keys: &Keys, path: &Path, exercise: &Exercise) -> Result<Self, Refusal> {
        if keys.whole("format", 1..=u16::MAX.into())?.is_some_and(|format| format > FORMAT) {
            return Err(keys.refuse("format", "this file needs a later release of parsegrade"));
        }
        keys.allow_only(&["format", "canvas_column", "late", "student"])?;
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
        Ok(Self { path: path.to_owned(), column, late, rulings })
    }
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
    const KEYS: [&str; 6] = ["score", "comment", "question", "due", "days_late", "excused"];
    let ids: Vec<&str> = exercise.questions.iter().map(|question| question.id.as_str()).collect();
    if let Some(key) = keys.names().find(|key| !KEYS.contains(key)) {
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
    keys.allow_only(&KEYS)?;
    let mut questions = Vec::new();
    if let Some(all) = keys.table("question")? {
        all.allow_only_as("question", &ids)?;
        for question in &exercise.questions {
            let Some(own) = all.table(&question.id)? else { continue };
            own.allow_only(&["score", "comment"])?;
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
    };
    if ruling.excused && ruling.total.score.is_some() {
        return Err(keys.refuse("score", "an excused student has no score; give one or the other"));
    }
    Ok(ruling)
}

fn amendment(keys: &Keys, most: Points) -> Result<Amendment, Refusal> {
    Ok(Amendment {
        score: keys.number("score", 0.0..=most.value())?.map(Points::nearest),
        comment: keys.text("comment")?.map(str::trim).filter(|it| !it.is_empty()).map(Into::into),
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
