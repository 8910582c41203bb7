//! The overrides file: the instructor's scores, comments, extensions and excusals, and the price
//! of late work.

use std::path::{Path, PathBuf};

use toml::value::Datetime;

use super::Error;
use super::amendment::{Amendment, RubricItem};
use super::late::Policy;
use crate::intake::LocalTime;
use grader_core::document::decode_text;
use grader_core::exercise::{Exercise, Question, penalties};
use grader_core::kinds::{Keys, Refusal};
use grader_core::marking::Penalties;
use grader_core::results::Points;

/// The version of the overrides format.
const FORMAT: usize = 1;
const MOST_BONUS: f64 = 1000.0;
/// As for the points of a question.
const MOST_POINTS: f64 = 1e6;

const RULING_KEYS: [&str; 10] = [
    "score",
    "comment",
    "reviewed",
    "question",
    "due",
    "days_late",
    "excused",
    "bonus",
    "submission",
    "seen",
];

#[derive(Default)]
pub struct Overrides {
    pub path: PathBuf,
    /// The title of the assignment's column in Canvas.
    pub column: Option<String>,
    pub late: Option<Policy>,
    /// One for each question of the exercise.
    pub questions: Vec<Terms>,
    pub rulings: Vec<Ruling>,
}

/// What the instructor has ruled on one question for the whole class.
pub struct Terms {
    pub id: String,
    /// Everyone who handed in work gets its points.
    pub full_credit: bool,
    /// These go before the exercise's own.
    pub penalties: Penalties,
    /// The exercise's items at the prices that are given here, and then those that are added.
    pub rubric: Vec<RubricItem>,
}

/// What the instructor has ruled for one student or group.
#[derive(Clone, PartialEq)]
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

impl Overrides {
    /// A file that is not there overrides nothing.
    pub fn load(path: &Path, exercise: &Exercise) -> Result<Self, Error> {
        let bytes = if path.symlink_metadata().is_ok() { super::read(path)? } else { Vec::new() };
        Self::parse(&decode_text(&bytes).text, path, exercise)
    }

    /// `path` names the file in errors.
    pub fn parse(text: &str, path: &Path, exercise: &Exercise) -> Result<Self, Error> {
        let parsed = Keys::parse(text).and_then(|keys| Self::of(&keys, path, exercise));
        parsed.map_err(|refusal| Error::at(path, refusal.line, refusal.cause))
    }

    fn of(keys: &Keys, path: &Path, exercise: &Exercise) -> Result<Self, Refusal> {
        if keys.whole("format", 1..=u16::MAX.into())?.is_some_and(|format| format > FORMAT) {
            return Err(keys.refuse("format", "this file needs a later release of parsegrade"));
        }
        keys.allow_only(&["format", "canvas_column", "late", "penalties", "question", "student"])?;
        let late = keys.table("late")?.map(policy).transpose()?;
        let questions = exercise.questions.iter().map(|question| terms(keys, question));
        let questions = questions.collect::<Result<Vec<_>, _>>()?;
        if let Some(all) = keys.table("question")? {
            all.allow_only_as("question", &question_ids(exercise))?;
        }
        let mut rulings = Vec::new();
        if let Some(students) = keys.table("student")? {
            for student in students.names() {
                let own = students.required(student, Keys::table)?;
                if late.is_none() && own.has("days_late") {
                    return Err(own.refuse("days_late", "`days_late` needs a [late] table"));
                }
                rulings.push(ruling(student, own, exercise, &questions)?);
            }
        }
        let column = keys.text("canvas_column")?.map(str::to_owned);
        Ok(Self { path: path.to_owned(), column, late, questions, rulings })
    }

    /// Gives an exercise the prices of misconceptions that are set here.
    pub fn price(&self, exercise: &mut Exercise) {
        for (question, terms) in exercise.questions.iter_mut().zip(&self.questions) {
            question.penalties.extend(&terms.penalties);
        }
    }

    /// Whether both mark a student alike who has the same ruling in each.
    pub(super) fn treats_class_as(&self, other: &Self) -> bool {
        let is_alike = |(one, other): (&Terms, &Terms)| {
            one.full_credit == other.full_credit && one.penalties == other.penalties
        };
        self.late == other.late && self.questions.iter().zip(&other.questions).all(is_alike)
    }

    /// Whether both have the same files marked in place of the download's.
    pub fn names_same_work_as(&self, other: &Self) -> bool {
        self.named_work().eq(other.named_work())
    }

    fn named_work(&self) -> impl Iterator<Item = (&String, &PathBuf)> {
        self.rulings.iter().filter_map(|it| Some((&it.student, it.submission.as_ref()?)))
    }
}

impl Ruling {
    /// What it says about a question, or with `None` about the total, if it says anything.
    pub fn on(&self, question: Option<&str>) -> Option<&Amendment> {
        let own = match question {
            Some(id) => &self.questions.iter().find(|own| own.0 == id)?.1,
            None => &self.total,
        };
        Some(own).filter(|own| !own.is_empty())
    }
}

fn question_ids(exercise: &Exercise) -> Vec<&str> {
    exercise.questions.iter().map(|question| question.id.as_str()).collect()
}

/// `keys` are those of the whole file.
fn terms(keys: &Keys, question: &Question) -> Result<Terms, Refusal> {
    let none = Keys::default();
    let own = keys.table("question")?.unwrap_or(&none).table(&question.id)?.unwrap_or(&none);
    own.allow_only(&["full_credit", "penalties", "rubric"])?;
    let criteria = question.problem.guide().into_iter().flat_map(|guide| &guide.rubric);
    let mut rubric: Vec<_> =
        criteria.map(|it| RubricItem { text: it.text.clone(), points: it.points }).collect();
    let items = own.table("rubric")?.unwrap_or(&none);
    for text in items.names() {
        let item = items.required(text, Keys::table)?;
        item.allow_only(&["points"])?;
        let points = item.required("points", |it, key| it.number(key, -MOST_POINTS..=MOST_POINTS));
        let points = Points::nearest(points?);
        match rubric.iter_mut().find(|known| known.text == text) {
            Some(known) => known.points = points,
            None => rubric.push(RubricItem { text: text.to_owned(), points }),
        }
    }
    Ok(Terms {
        id: question.id.clone(),
        full_credit: own.flag("full_credit")?.unwrap_or(false),
        penalties: penalties(keys)?.into_iter().chain(penalties(own)?).collect(),
        rubric,
    })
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

fn ruling(
    student: &str,
    keys: &Keys,
    exercise: &Exercise,
    terms: &[Terms],
) -> Result<Ruling, Refusal> {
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
        for (question, terms) in exercise.questions.iter().zip(terms) {
            let Some(own) = all.table(&question.id)? else { continue };
            let amendment = Amendment::of_question(own, question, &terms.rubric)?;
            questions.push((question.id.clone(), amendment));
        }
    }
    let ruling = Ruling {
        student: student.to_owned(),
        line: keys.line(),
        total: Amendment::of_total(keys, exercise.max_score())?,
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
