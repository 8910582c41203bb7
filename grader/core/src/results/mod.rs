//! A student's marks, as `check --format json` prints them and as every report shows them.
//! They are already cut down to the feedback level, so a report may show all that is here.

mod doubt;
mod misconception;
mod points;
mod standing;

use serde::{Deserialize, Serialize};

pub use doubt::{Doubt, DoubtKind, fingerprint};
pub use misconception::Misconception;
pub use points::Points;
pub use standing::{Adjustment, Cause, Standing};

use crate::document::Location;
use crate::form::{Grid, Picture, Position};

/// The version of the result format.
pub const FORMAT: u32 = 1;

/// How much a result gives away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Feedback {
    /// Marks only
    Score,
    /// Where each mistake is, and which rule to think about
    Hints,
    /// The expected value too, and the reason for it
    Full,
}

impl Feedback {
    pub fn name(self) -> &'static str {
        match self {
            Self::Score => "score",
            Self::Hints => "hints",
            Self::Full => "full",
        }
    }
}

/// One student's marks on one exercise.
#[derive(Clone, Debug, Serialize)]
pub struct StudentResult {
    /// The version of this format.
    pub format: u32,
    pub student: String,
    /// Null for a student whom a fault of the grader kept from being marked, or who is excused.
    pub score: Option<Points>,
    pub max_score: Points,
    #[serde(flatten)]
    pub standing: Standing,
    /// These three and each question's flag are set together, by [`Self::set_doubts`].
    pub needs_review: bool,
    /// Each doubt as one line.
    pub review_reasons: Vec<String>,
    /// Why a person should look at this submission.
    pub doubts: Vec<Doubt>,
    pub feedback: Feedback,
    /// How something was read, or which file was ignored. Notes cost nothing.
    pub notes: Vec<String>,
    /// In the order of the exercise.
    pub questions: Vec<QuestionResult>,
}

impl StudentResult {
    /// A result without marks or doubts.
    pub fn unmarked(student: &str, max_score: Points, feedback: Feedback) -> Self {
        Self {
            format: FORMAT,
            student: student.to_owned(),
            score: None,
            max_score,
            standing: Standing::default(),
            needs_review: false,
            review_reasons: Vec::new(),
            doubts: Vec::new(),
            feedback,
            notes: Vec::new(),
            questions: Vec::new(),
        }
    }

    /// Replaces the doubts. One about the whole submission, such as a file that could not be read,
    /// may account for any lost point.
    pub fn set_doubts(&mut self, mut doubts: Vec<Doubt>) {
        self.review_reasons = doubts.iter().map(Doubt::reason).collect();
        for (doubt, reason) in doubts.iter_mut().zip(&self.review_reasons) {
            doubt.id = format!("{:016x}", fingerprint(reason.bytes()));
        }
        for question in &mut self.questions {
            question.needs_review = doubts.iter().any(|doubt| match &doubt.question {
                Some(id) => *id == question.id,
                None => question.score < question.max_score,
            });
        }
        (self.needs_review, self.doubts) = (!doubts.is_empty(), doubts);
    }
}

/// The marks on one question.
#[derive(Clone, Debug, Serialize)]
pub struct QuestionResult {
    pub id: String,
    pub kind: &'static str,
    pub score: Points,
    pub max_score: Points,
    pub status: Status,
    /// Whether a doubt bears on this answer.
    pub needs_review: bool,
    pub notes: Vec<String>,
    /// One per fact. Their costs add up to the points lost.
    pub findings: Vec<Finding>,
    /// The answer as the student wrote it, with the findings in place.
    #[serde(skip)]
    pub grids: Vec<Grid>,
    #[serde(skip)]
    pub pictures: Vec<Picture>,
    /// For the instructor's pages only. It is filled at every feedback level.
    #[serde(skip)]
    pub footprint: Footprint,
}

/// How an answer came out as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// No finding.
    Correct,
    /// Only findings that follow from a mistake elsewhere.
    Carried,
    Incorrect,
    /// No answer, or a blank one.
    Missing,
    /// There is an answer, and none of it could be read.
    Unreadable,
    /// Only a person can mark it. It has no points until one gives it a score.
    Pending,
}

impl Status {
    /// Whether the student has something to mend or to add.
    pub fn is_failing(self) -> bool {
        !matches!(self, Self::Correct | Self::Pending)
    }
}

/// What is the matter with one fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Wrong,
    Missing,
    Extra,
    Unreadable,
}

/// One fact that differs from the key.
#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    pub verdict: Verdict,
    /// Whether it follows from an earlier mistake.
    pub carried: bool,
    pub cost: Points,
    /// In the student's own names. A step's row is its number from 1.
    pub row: Option<String>,
    pub column: Option<String>,
    /// The path inside the submission.
    pub file: Option<String>,
    /// The line of a text file, or the row of a workbook.
    pub line: Option<usize>,
    /// The page of a PDF.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<usize>,
    /// The sheet of a workbook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The cell of a workbook, such as `C7`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<String>,
    pub given: Option<String>,
    /// Null below full feedback.
    pub expected: Option<String>,
    pub misconception: Option<Misconception>,
    pub message: String,
    /// The mistake that a carried finding goes back to. That one is never carried itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub carried_from: Option<Origin>,
    #[serde(skip)]
    pub location: Option<Location>,
}

/// Points to a finding of the same student.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Origin {
    /// The question's id.
    pub question: String,
    /// The index among its findings, from 0.
    pub finding: usize,
}

/// What an answer looks like in the key's terms, so that a class's answers can be compared.
#[derive(Clone, Debug, Default)]
pub struct Footprint {
    /// The mistakes that are not carried.
    pub slips: Vec<Slip>,
    /// The student's name for each of the key's states.
    pub numbering: Vec<Option<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Slip {
    pub position: Option<Position>,
    pub verdict: Verdict,
    /// What was given or, if nothing was, what is missing.
    pub text: String,
    pub misconception: Option<Misconception>,
}
