//! What is kept of each student's result for the files about the whole class. It is small, so that
//! a class of any size fits in memory, and it is stored, so that one student can be regraded.

pub mod changes;
pub mod insight;
pub mod pairs;

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use crate::course::Account;
use grader_core::exercise::Exercise;
use grader_core::render::text::clipped;
use grader_core::results::fingerprint;
use grader_core::results::{
    Cause, Doubt, DoubtKind, Points, Slip, Standing, Status, StudentResult,
};

/// The version of the stored form. Later releases must go on reading each earlier one.
const FORMAT: u32 = 1;
const MAX_SLIPS_PER_ANSWER: usize = 200;
const MAX_SLIP_CHARACTERS: usize = 80;
/// What the first release kept of a student's reasons for review.
const REASONS_ONCE_KEPT: usize = 5;
pub const MAX_REASON_CHARACTERS: usize = 1_000;
/// With fewer states, two students may well hit on one numbering.
const LEAST_TELLING_STATES: usize = 7;

#[derive(Default, Serialize, Deserialize)]
pub struct Class {
    format: u32,
    /// The exercise's. The first release did not store it.
    #[serde(default)]
    pub title: String,
    /// Each question's id and points.
    pub questions: Vec<(String, Points)>,
    pub students: Vec<Row>,
    /// Each distinct mistake, with its question's index.
    slips: Vec<(usize, Slip)>,
    #[serde(skip)]
    slip_ids: HashMap<(usize, Slip), u32>,
}

/// One student. `S` is a mistake, or the class's id for it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Row<S = u32> {
    pub student: String,
    /// The name of the student's reports, without the extension.
    pub stem: String,
    pub score: Option<Points>,
    pub max_score: Points,
    #[serde(flatten)]
    pub standing: Standing,
    #[serde(flatten)]
    pub account: Account,
    /// Each open doubt as one line, with its place.
    pub review_reasons: Vec<String>,
    /// In the same order. The first release stored only the lines.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<Doubt>,
    /// The name in `originals/` of each file that is in doubt, by its path.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub originals: BTreeMap<String, String>,
    /// One per question, or none for a student who was not marked.
    pub answers: Vec<Answer<S>>,
}

/// Score, status, mistakes, and a fingerprint of the numbering if that is not the key's.
#[derive(Clone, Serialize, Deserialize)]
pub struct Answer<S = u32> {
    pub score: Points,
    pub status: Status,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    pub slips: Vec<S>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub numbering: Option<u64>,
}

/// Something that waits for a person: a doubt, or a pending answer.
pub struct OpenItem<'a> {
    /// `None` for the submission as a whole.
    pub question: Option<&'a str>,
    pub text: &'a str,
    /// `None` for a reason that the first release stored.
    pub doubt: Option<&'a Doubt>,
    /// Whether only a score settles it, since there is no mark that could stand.
    pub needs_score: bool,
}

impl OpenItem<'_> {
    /// `first: hw.md:4: message`.
    pub fn line(&self) -> String {
        self.question.map_or(self.text.to_owned(), |id| format!("{id}: {}", self.text))
    }
}

impl Class {
    pub fn new(exercise: &Exercise) -> Self {
        let questions = exercise.questions.iter().map(|one| (one.id.clone(), one.points));
        Self {
            format: FORMAT,
            title: exercise.title.clone(),
            questions: questions.collect(),
            ..Self::default()
        }
    }

    /// A class as [`Self::stored`] wrote it, unless it is damaged or of another version.
    pub fn restore(stored: &[u8]) -> Option<Self> {
        let class: Self = serde_json::from_slice(stored).ok()?;
        let is_sound = |row: &Row| {
            let mut ids = row.answers.iter().flat_map(|answer| &answer.slips);
            row.answers.len() <= class.questions.len()
                && ids.all(|&id| (id as usize) < class.slips.len())
        };
        (class.format == FORMAT && class.students.iter().all(is_sound)).then_some(class)
    }

    pub fn stored(&self) -> serde_json::Result<Vec<u8>> {
        serde_json::to_vec(self)
    }

    pub fn add(&mut self, row: Row<Slip>) {
        let row = row.map(|question, slip| {
            *self.slip_ids.entry((question, slip)).or_insert_with_key(|slip| {
                self.slips.push(slip.clone());
                self.slips.len() as u32 - 1
            })
        });
        self.students.push(row);
    }

    /// One of this class's rows, ready to be added to another.
    pub fn detached(&self, row: &Row) -> Row<Slip> {
        row.clone().map(|_, id| self.slip(id).1.clone())
    }

    /// A mistake, with its question's index.
    pub fn slip(&self, id: u32) -> &(usize, Slip) {
        &self.slips[id as usize]
    }

    pub fn review_list(&self) -> impl Iterator<Item = &Row> {
        self.students.iter().filter(|row| row.needs_review())
    }

    /// All that is unsettled for one student: about the whole submission, then question by question.
    pub fn open_items<'a>(&'a self, row: &'a Row) -> Vec<OpenItem<'a>> {
        let (mut items, needs_score) = (Vec::new(), row.score.is_none());
        for (index, reason) in row.review_reasons.iter().enumerate() {
            let doubt = row.doubts.get(index);
            let question = doubt.and_then(|doubt| doubt.question.as_deref());
            let needs_score = needs_score || doubt.is_some_and(|it| it.kind == DoubtKind::Pending);
            let text = question.and_then(|id| reason.strip_prefix(id)?.strip_prefix(": "));
            items.push(OpenItem { question, text: text.unwrap_or(reason), doubt, needs_score });
        }
        if row.doubts.is_empty() && items.len() == REASONS_ONCE_KEPT {
            let text = "The student's report may list more.";
            items.push(OpenItem { question: None, text, doubt: None, needs_score });
        }
        for question in row.pending().map(|index| Some(self.questions[index].0.as_str())) {
            if items.iter().all(|item| item.question != question) {
                let text = "This answer waits for a score.";
                items.push(OpenItem { question, text, doubt: None, needs_score: true });
            }
        }
        items.sort_by_key(|item| {
            self.questions.iter().position(|(id, _)| item.question == Some(id.as_str()))
        });
        items
    }
}

impl<S> Row<S> {
    /// Whether the mark is unsettled, by an open doubt or a pending answer.
    pub fn needs_review(&self) -> bool {
        !self.review_reasons.is_empty() || self.pending().next().is_some()
    }

    /// The indices of the answers that wait for a score. None does once the total is set.
    fn pending(&self) -> impl Iterator<Item = usize> {
        (0..self.answers.len()).filter(|&index| {
            self.answers[index].status == Status::Pending && !self.standing.is_total_set()
        })
    }

    /// Whether the student handed something in, or has a score from the instructor. The others are
    /// left out of the class's figures.
    pub fn has_work(&self) -> bool {
        !self.standing.absent
            || [Cause::Override, Cause::Bonus, Cause::Answer]
                .iter()
                .any(|&it| self.standing.has(it))
    }

    /// The score out of 100.
    pub fn percent(&self) -> Option<f64> {
        self.score.map(|score| percent(score, self.max_score))
    }

    fn map<T>(self, mut convert: impl FnMut(usize, S) -> T) -> Row<T> {
        let Self {
            student,
            stem,
            score,
            max_score,
            standing,
            account,
            review_reasons,
            doubts,
            originals,
            answers,
        } = self;
        let answers = answers.into_iter().enumerate().map(|(question, answer)| {
            let Answer { score, status, slips, numbering } = answer;
            let mut converted = Vec::with_capacity(slips.len());
            converted.extend(slips.into_iter().map(|slip| convert(question, slip)));
            Answer { score, status, slips: converted, numbering }
        });
        let answers = answers.collect();
        Row {
            student,
            stem,
            score,
            max_score,
            standing,
            account,
            review_reasons,
            doubts,
            originals,
            answers,
        }
    }
}

impl Row<Slip> {
    pub fn of(result: &StudentResult, stem: &str) -> Self {
        let short = |slip: &Slip| Slip {
            text: clipped(&slip.text, MAX_SLIP_CHARACTERS).into_owned(),
            ..*slip
        };
        let answers = result.questions.iter().map(|question| Answer {
            score: question.score,
            status: question.status,
            slips: question.footprint.slips.iter().take(MAX_SLIPS_PER_ANSWER).map(short).collect(),
            numbering: numbering(&question.footprint.numbering),
        });
        let reasons = result.review_reasons.iter();
        // A location would keep the whole text of the student's file in memory.
        let doubts = result.doubts.iter().map(|doubt| Doubt {
            message: clipped(&doubt.message, MAX_REASON_CHARACTERS).into(),
            location: None,
            ..doubt.clone()
        });
        Self {
            student: result.student.clone(),
            stem: stem.to_owned(),
            score: result.score,
            max_score: result.max_score,
            standing: result.standing.clone(),
            account: Account::default(),
            review_reasons: reasons.map(|why| clipped(why, MAX_REASON_CHARACTERS).into()).collect(),
            doubts: doubts.collect(),
            originals: BTreeMap::new(),
            answers: if result.score.is_some() { answers.collect() } else { Vec::new() },
        }
    }
}

/// Where there are no points to be had, none were lost.
pub fn percent(score: Points, most: Points) -> f64 {
    if most > Points::ZERO { 100.0 * score.value() / most.value() } else { 100.0 }
}

/// A fingerprint of the order in which the states were numbered, whatever the base or prefix.
/// The key's own order has none.
fn numbering(names: &[Option<String>]) -> Option<u64> {
    let mut order: Vec<_> = names.iter().zip(0_u32..).filter(|name| name.0.is_some()).collect();
    order.sort_by_key(|&(name, _)| (name.as_ref().map(String::len), name));
    let is_telling = order.len() >= LEAST_TELLING_STATES && !order.is_sorted_by_key(|name| name.1);
    is_telling.then(|| fingerprint(order.iter().flat_map(|name| name.1.to_le_bytes())))
}

#[cfg(test)]
mod tests;
