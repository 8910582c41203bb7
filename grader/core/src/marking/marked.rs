//! What marking one answer finds, before points and the feedback level come into it.

use std::any::Any;

use super::score::{Charge, Tally, Worth};
use crate::document::{Location, Used};
use crate::form::{Grid, Picture, Position};
use crate::notation::Notes;
use crate::results::{Misconception, Verdict};

#[derive(Default)]
pub struct Marked {
    pub answered: Answered,
    /// The number of facts in the real key: the divisor of the score.
    pub facts: usize,
    /// The number of rows in the real key, for `scoring = "rows"`.
    pub rows: usize,
    /// One per fact, in the order of the answer.
    pub mistakes: Vec<Mistake>,
    /// Why the answer earns nothing however few its mistakes are. It is shown at every level.
    pub forfeit: Option<String>,
    pub notes: Notes,
    /// The cells that were read. `None` where a mistake stands for the whole answer.
    pub used: Option<Used>,
    /// The answer as the student wrote it. Entries point into `mistakes`. These are shown with
    /// hints too, so they hold nothing of the key.
    pub grids: Vec<Grid>,
    pub pictures: Vec<Picture>,
    /// The student's name for each of the key's states.
    pub numbering: Vec<Option<String>>,
    /// What the student holds to be true, for later questions to find in [`super::Earlier`].
    pub belief: Option<Box<dyn Any>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Answered {
    /// At least some of it was read.
    #[default]
    Yes,
    /// Nothing but headings. Its mistakes are dropped.
    Blank,
    /// There is text, and none of it could be read. The mistakes say why.
    Unreadable,
    /// It is not marked here, and has neither mistakes nor points.
    Pending,
}

#[derive(Clone, Debug)]
pub struct Mistake {
    pub verdict: Verdict,
    /// In the student's own names, and shown with hints: never the missing value itself.
    pub row: Option<String>,
    pub column: Option<String>,
    pub location: Option<Location>,
    pub given: Option<String>,
    pub expected: Option<String>,
    pub misconception: Option<Misconception>,
    /// Where it is and which rule to think about, without the expected value.
    pub hint: String,
    /// The expected value, the rule, the production and a witness.
    pub explanation: String,
    /// Set if the mistake is carried. Following causes must end at one that is not.
    pub cause: Option<Cause>,
    /// The mistake that this one only continues, which may be itself. It still costs, but the class
    /// is not said to have made it.
    pub sequel_of: Option<Cause>,
    pub worth: Worth,
    pub position: Option<Position>,
}

/// The mistake that another follows from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cause {
    /// The index of an earlier question in the exercise, or `None` within the same answer.
    pub question: Option<usize>,
    pub mistake: usize,
}

impl Marked {
    pub fn tally(&self) -> Tally<'_> {
        let charges = self.mistakes.iter().map(|it| Charge {
            row: it.row.as_deref(),
            is_carried: it.cause.is_some(),
            worth: it.worth,
        });
        Tally {
            earns_nothing: self.answered != Answered::Yes || self.forfeit.is_some(),
            facts: self.facts,
            rows: self.rows,
            charges: charges.collect(),
        }
    }

    pub fn blank() -> Self {
        Self { answered: Answered::Blank, ..Self::default() }
    }

    /// An answer of which nothing could be read. `cause` says why and what to write.
    pub fn unreadable(location: &Location, cause: impl Into<String>) -> Self {
        let mut mistake = Mistake::new(Verdict::Unreadable).saying(cause);
        mistake.location = Some(location.clone());
        Self { answered: Answered::Unreadable, mistakes: vec![mistake], ..Self::default() }
    }
}

impl Mistake {
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            row: None,
            column: None,
            location: None,
            given: None,
            expected: None,
            misconception: None,
            hint: String::new(),
            explanation: String::new(),
            cause: None,
            sequel_of: None,
            worth: Worth::Fact,
            position: None,
        }
    }

    /// The same words at every level.
    pub fn saying(mut self, message: impl Into<String>) -> Self {
        self.hint = message.into();
        self.explanation = self.hint.clone();
        self
    }
}

impl Cause {
    pub fn within(mistake: usize) -> Self {
        let question = None;
        Self { question, mistake }
    }
}
