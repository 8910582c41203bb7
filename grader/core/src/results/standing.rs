//! What a result holds beside the marking: who the student is, and what changed their score.

use serde::{Deserialize, Serialize};

use super::Points;

/// Each field is left out of the JSON where it does not apply.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Standing {
    /// From the roster or the platform.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The group whose work this is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<String>,
    /// The student handed in nothing.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub absent: bool,
    /// What changed the marks after marking, in order. `score` is what the last one left.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub adjustments: Vec<Adjustment>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Adjustment {
    pub cause: Cause,
    /// The question's id, or null for the total.
    pub question: Option<String>,
    pub from: Option<Points>,
    pub to: Option<Points>,
    /// A sentence for the student. For a comment, the instructor's own words.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Cause {
    /// The instructor set the score.
    Override,
    Comment,
    Late,
    Extension,
    /// The student has no score, and needs none.
    Excused,
    /// Everyone who handed in work has the points of a question.
    Credit,
    Bonus,
    /// Staff typed in the answer, or pointed at it.
    Answer,
}

impl Standing {
    pub fn has(&self, cause: Cause) -> bool {
        self.adjustments.iter().any(|adjustment| adjustment.cause == cause)
    }

    pub fn is_excused(&self) -> bool {
        self.has(Cause::Excused)
    }

    /// Whether the instructor has given the total or excused the work, so that no answer counts.
    pub fn is_total_set(&self) -> bool {
        let sets_total = |one: &Adjustment| one.cause == Cause::Override && one.question.is_none();
        self.is_excused() || self.adjustments.iter().any(sets_total)
    }

    /// Whether a person has changed this question's score, so that its findings' costs no longer
    /// explain it.
    pub fn has_rescored(&self, question: &str) -> bool {
        self.adjustments
            .iter()
            .any(|one| one.question.as_deref() == Some(question) && one.from != one.to)
    }

    /// Whether the costs of this question's findings were set aside, by its score or by the total.
    pub fn supersedes(&self, question: &str) -> bool {
        let sets_total = |one: &Adjustment| {
            matches!(one.cause, Cause::Override | Cause::Excused)
                && one.question.is_none()
                && one.from != one.to
        };
        self.has_rescored(question) || self.adjustments.iter().any(sets_total)
    }

    /// What stands in the place of a score that is null.
    pub fn unscored(&self) -> &'static str {
        if self.is_excused() { "excused" } else { "not marked" }
    }

    /// A few words for a list of the class.
    pub fn remark(&self) -> String {
        let causes = [
            (Cause::Excused, "excused"),
            (Cause::Late, "late"),
            (Cause::Override, "overridden"),
            (Cause::Bonus, "bonus"),
        ];
        let words = causes.into_iter().filter(|cause| self.has(cause.0)).map(|cause| cause.1);
        let all: Vec<_> =
            self.absent.then_some("nothing handed in").into_iter().chain(words).collect();
        all.join(", ")
    }
}

impl Adjustment {
    /// The message, with what a reader needs to place it.
    pub fn sentence(&self) -> String {
        match (&self.question, self.cause) {
            (Some(id), Cause::Comment) => format!("Comment on {id}: {}", self.message),
            (None, Cause::Comment) => format!("Comment: {}", self.message),
            _ => self.message.clone(),
        }
    }
}
