//! What a student's earlier answers over the same grammar hold, for follow-through.

use std::any::Any;

use super::Cause;

pub struct Earlier<'a> {
    /// Each belief with its question's index and whether it may be carried, in marking order.
    answers: Vec<(&'a dyn Any, usize, bool)>,
    floor: f64,
}

/// One earlier answer, as its kind left it in [`super::Marked::belief`].
pub struct Belief<'a, T> {
    pub value: &'a T,
    /// Whether it scored well enough to be carried. Its numbering may be used either way.
    pub is_trusted: bool,
    question: usize,
}

impl<'a> Earlier<'a> {
    pub fn new(answers: Vec<(&'a dyn Any, usize, bool)>, floor: f64) -> Self {
        Self { answers, floor }
    }

    /// The beliefs of one type, in the order in which they were marked.
    pub fn all<T: Any>(&self) -> impl Iterator<Item = Belief<'a, T>> {
        self.answers.iter().filter_map(|&(value, question, is_trusted)| {
            Some(Belief { value: value.downcast_ref()?, is_trusted, question })
        })
    }

    /// Whether an answer with so many mistakes reaches the exercise's `carry_floor`.
    pub fn reaches_floor(&self, mistakes: usize, facts: usize) -> bool {
        let right = facts.saturating_sub(mistakes) as f64;
        right + 1e-9 >= self.floor * facts as f64
    }
}

impl<T> Belief<'_, T> {
    /// Points to one of this answer's mistakes.
    pub fn cause(&self, mistake: usize) -> Cause {
        let question = Some(self.question);
        Cause { question, mistake }
    }
}
