//! What the page decides, as edits of the overrides file.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};
use serde::Deserialize;
use toml_edit::{InlineTable, Value};

use super::desk::Desk;
use super::examined::{Examined, Summary, Topic};
use super::passages;
use crate::course::amendment::{QUESTION_KEYS, TOTAL_KEYS, seal};
use crate::course::editing::Edit;
use grader_core::document::Decoded;
use grader_core::grading::Passage;
use grader_core::results::{Misconception, Points, Status};

/// On one answer, or on a submission as a whole.
#[derive(Deserialize)]
pub struct Ruling {
    student: String,
    question: Option<String>,
    /// The [`Desk::version`] that the page showed.
    version: String,
    /// Whether it is for all who gave the same answer.
    together: bool,
    verdict: Verdict,
}

#[derive(Clone, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Verdict {
    Stands,
    Score { score: Points, comment: String },
    Rubric { items: Vec<String>, comment: String },
    Transcribe { text: String },
    Point { file: String, sheet: Option<String>, from: usize, to: usize },
    Withdraw,
}

/// On one question, for the whole class.
#[derive(Deserialize)]
pub struct ClassRuling {
    question: String,
    changes: Vec<Change>,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Change {
    Credit { given: bool },
    Price { misconception: Misconception, points: Option<Points> },
    Item { text: String, points: Points },
}

/// The keys of a ruling's table that are set, or with `None` removed.
type Values = BTreeMap<&'static str, Option<Value>>;

impl Ruling {
    pub fn edits(&self, desk: &mut Desk) -> Result<Vec<Edit>> {
        let id = self.question.as_deref();
        let (student, topic) = (desk.student(&self.student)?, desk.topic(id)?);
        let examined = desk.examine(student)?;
        ensure!(
            desk.version(student, topic) == self.version,
            "this was changed elsewhere, so your ruling was not saved; look at it again"
        );
        self.verdict.check(&examined, topic)?;
        let others = if self.together { desk.alike(student, topic) } else { BTreeSet::new() };
        let (mut edits, mut entries) = (Vec::new(), BTreeSet::new());
        for other in [student].into_iter().chain(others) {
            let submission = &desk.assignment.submissions[other];
            let entry = desk.assignment.enrolment.entry_for(&submission.student, id);
            if !entries.insert(entry.clone()) {
                continue;
            }
            let verdict = match other == student {
                true => Some(self.verdict.clone()),
                false => self.verdict.transferred(&examined.files, || submission.decode()),
            };
            let summary = &desk.students[other];
            edits.extend(verdict.iter().flat_map(|it| it.edits(&entry, id, summary, topic)));
        }
        // A table that is emptied and then filled again would lose its place in the file.
        edits.sort_by_key(|edit| edit.value.is_none());
        Ok(edits)
    }
}

impl Verdict {
    fn check(&self, examined: &Examined, topic: Topic) -> Result<()> {
        let result = &examined.earned.result;
        let has_mark = topic.map_or(result.score.is_some(), |at| {
            result.questions.get(at).is_some_and(|answer| answer.status != Status::Pending)
        });
        match (self, topic) {
            (Self::Stands, _) if !has_mark => bail!("there is no mark yet that could stand"),
            (Self::Rubric { .. } | Self::Transcribe { .. } | Self::Point { .. }, None) => {
                bail!("this ruling needs a question")
            }
            _ => Ok(()),
        }
    }

    /// The same for a student with an equal answer, in whose files lines have other numbers.
    fn transferred(&self, own: &Decoded, other: impl FnOnce() -> Decoded) -> Option<Self> {
        let Self::Point { file, sheet, from, to } = self.clone() else { return Some(self.clone()) };
        let passage = Passage { file, sheet, lines: from..=to };
        let Passage { file, sheet, lines } = passages::counterpart(&passage, own, &other())?;
        Some(Self::Point { file, sheet, from: *lines.start(), to: *lines.end() })
    }

    /// `entry` is the student's name in the file, and `id` that of the topic.
    fn edits(&self, entry: &str, id: Option<&str>, student: &Summary, topic: Topic) -> Vec<Edit> {
        let mut values = self.values();
        let is_withdrawn = matches!(self, Self::Withdraw);
        values.insert("seen", (!is_withdrawn).then(|| seal(student.work, id).into()));
        // A new `seen` must not bring back what was ruled on other work.
        let clears_rest = is_withdrawn || student.on(topic).has_lapsed;
        let (table, keys) = match id {
            Some(id) => (vec!["student", entry, "question", id], &QUESTION_KEYS[..]),
            None => (vec!["student", entry], &TOTAL_KEYS[..]),
        };
        let edit = |&key: &&str| {
            Some(Edit::new(&table, key, values.remove(key).or(clears_rest.then_some(None))?))
        };
        keys.iter().filter_map(edit).collect()
    }

    fn values(&self) -> Values {
        let (mut set, cleared): (Vec<(_, Value)>, &[&'static str]) = match self {
            Self::Stands => (vec![("reviewed", true.into())], &[]),
            Self::Score { score, .. } => (vec![("score", number(*score))], &["rubric", "comment"]),
            Self::Rubric { items, .. } => {
                (vec![("rubric", items.iter().collect())], &["score", "comment"])
            }
            Self::Transcribe { text } => (
                vec![("answer", text.lines().collect())],
                &["answer_at", "score", "rubric", "reviewed"],
            ),
            Self::Point { file, sheet, from, to } => {
                let mut passage = InlineTable::new();
                passage.insert("file", file.into());
                passage.extend(sheet.iter().map(|sheet| ("sheet", sheet)));
                passage.extend([("from", *from as i64), ("to", *to as i64)]);
                (vec![("answer_at", passage.into())], &["answer", "score", "rubric", "reviewed"])
            }
            Self::Withdraw => (Vec::new(), &[]),
        };
        if let Self::Score { comment, .. } | Self::Rubric { comment, .. } = self
            && !comment.trim().is_empty()
        {
            set.push(("comment", one_line(comment.trim())));
        }
        let cleared = cleared.iter().map(|&key| (key, None));
        cleared.chain(set.into_iter().map(|(key, value)| (key, Some(value)))).collect()
    }
}

impl ClassRuling {
    pub fn edits(&self, desk: &Desk) -> Result<Vec<Edit>> {
        desk.question(&self.question)?;
        self.changes.iter().map(|change| change.edit(&self.question)).collect()
    }
}

impl Change {
    fn edit(&self, question: &str) -> Result<Edit> {
        let (inner, key, value) = match self {
            Self::Credit { given } => (vec![], "full_credit", given.then(|| true.into())),
            Self::Price { misconception, points } => {
                (vec!["penalties"], misconception.name(), points.map(number))
            }
            Self::Item { text, points } => {
                ensure!(!text.trim().is_empty(), "a rubric item needs a text");
                (vec!["rubric", text.trim()], "points", Some(number(*points)))
            }
        };
        Ok(Edit::new(&[vec!["question", question], inner].concat(), key, value))
    }
}

/// `7` rather than `7.0`.
fn number(points: Points) -> Value {
    let value = points.value();
    if value.fract() == 0.0 { (value as i64).into() } else { value.into() }
}

/// With line breaks as `\n`. See [`crate::course::editing`] for why.
fn one_line(text: &str) -> Value {
    grader_core::render::toml::quoted(text).parse().unwrap_or_else(|_| text.into())
}
