//! What the instructor has ruled on one answer, or on a submission as a whole.

use serde::Serialize;

use grader_core::exercise::Question;
use grader_core::grading::{Passage, Supplied};
use grader_core::kinds::{Keys, Refusal, unknown};
use grader_core::results::{Points, fingerprint};

/// `seen` is the last, as the desk writes them.
pub const QUESTION_KEYS: [&str; 7] =
    ["answer", "answer_at", "score", "rubric", "reviewed", "comment", "seen"];
pub const TOTAL_KEYS: [&str; 4] = ["score", "reviewed", "comment", "seen"];

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Amendment {
    /// As it is written, or as the rubric's items add up.
    pub score: Option<Points>,
    /// The items that apply.
    pub rubric: Option<Vec<RubricItem>>,
    pub comment: Option<String>,
    /// A person has looked, and the mark stands.
    pub reviewed: bool,
    /// What is marked in place of the answer that was found.
    pub answer: Option<Supplied>,
    /// The [`seal`] of the work that was ruled on. Without one, the ruling holds for any work.
    pub seen: Option<String>,
}

/// Its text is also its name.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct RubricItem {
    pub text: String,
    /// Below zero for a deduction.
    pub points: Points,
}

/// What a ruling keeps of the work, from [`crate::intake::Submission::content_hash`]. It differs
/// from question to question, so that git takes no two rulings' last lines for one.
pub fn seal(work: u64, question: Option<&str>) -> String {
    let bytes = work.to_le_bytes().into_iter().chain(question.unwrap_or_default().bytes());
    format!("{:016x}", fingerprint(bytes))
}

impl Amendment {
    /// Reads the [`TOTAL_KEYS`].
    pub(super) fn of_total(keys: &Keys, most: Points) -> Result<Self, Refusal> {
        let comment = keys.text("comment")?.map(str::trim).filter(|text| !text.is_empty());
        Ok(Self {
            score: keys.number("score", 0.0..=most.value())?.map(Points::nearest),
            comment: comment.map(str::to_owned),
            reviewed: keys.flag("reviewed")?.unwrap_or(false),
            seen: keys.text("seen")?.map(str::to_owned),
            ..Self::default()
        })
    }

    pub(super) fn of_question(
        keys: &Keys,
        question: &Question,
        rubric: &[RubricItem],
    ) -> Result<Self, Refusal> {
        keys.allow_only(&QUESTION_KEYS)?;
        for [one, other] in [["score", "rubric"], ["answer", "answer_at"]] {
            if keys.has(one) && keys.has(other) {
                return Err(keys.refuse(other, format!("give `{one}` or `{other}`, not both")));
            }
        }
        let mut own = Self::of_total(keys, question.points)?;
        own.rubric = keys.texts("rubric")?.map(|names| chosen(keys, &names, rubric)).transpose()?;
        if let Some(items) = &own.rubric {
            let sum: Points = items.iter().map(|item| item.points).sum();
            own.score = Some(sum.clamp(Points::ZERO, question.points));
        }
        let transcribed = keys.texts("answer")?.map(|it| Supplied::Transcribed(it.join("\n")));
        own.answer = keys.table("answer_at")?.map(passage).transpose()?.or(transcribed);
        Ok(own)
    }

    pub fn is_empty(&self) -> bool {
        self.score.is_none() && self.comment.is_none() && !self.reviewed && self.answer.is_none()
    }
}

fn chosen(keys: &Keys, names: &[String], all: &[RubricItem]) -> Result<Vec<RubricItem>, Refusal> {
    let known: Vec<_> = all.iter().map(|item| item.text.as_str()).collect();
    match names.iter().find(|name| !known.contains(&name.as_str())) {
        Some(name) => Err(keys.refuse("rubric", unknown("item", name, &known))),
        None => Ok(all.iter().filter(|item| names.contains(&item.text)).cloned().collect()),
    }
}

fn passage(keys: &Keys) -> Result<Supplied, Refusal> {
    keys.allow_only(&["file", "sheet", "from", "to"])?;
    let line = |key| keys.required(key, |keys, key| keys.whole(key, 1..=u32::MAX as usize));
    let lines = line("from")?..=line("to")?;
    if lines.is_empty() {
        return Err(keys.refuse("to", "`to` is before `from`"));
    }
    let file = keys.required("file", Keys::text)?.to_owned();
    Ok(Supplied::At(Passage { file, sheet: keys.text("sheet")?.map(str::to_owned), lines }))
}
