//! What a student's earlier answers over the same grammar hold, for follow-through.

use std::any::Any;

use super::{Cause, Rubric, Tally};

/// The most mistakes of its own that an answer below the floor may have, and still be carried within itself.
const MOST_ROOT_SLIPS: usize = 2;

/// How an answer stands before anything is carried.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    /// In the key.
    pub facts: usize,
    /// The key's facts that the answer lacks or has wrong.
    pub missed: usize,
    /// Those, and the extra ones.
    pub mistakes: usize,
}

pub struct Earlier<'a> {
    /// Each belief with its question's index and whether it may be carried, in marking order.
    answers: Vec<(&'a dyn Any, usize, bool)>,
    /// That of the question being marked.
    rubric: Rubric,
}

/// One earlier answer, as its kind left it in [`super::Marked::belief`].
pub struct Belief<'a, T> {
    pub value: &'a T,
    /// Whether it scored well enough to be carried. Its numbering may be used either way.
    pub is_trusted: bool,
    question: usize,
}

impl<'a> Earlier<'a> {
    pub fn new(answers: Vec<(&'a dyn Any, usize, bool)>, rubric: Rubric) -> Self {
        Self { answers, rubric }
    }

    /// For marking an answer on its own, with a floor that no slip reaches.
    pub fn none(rubric: Rubric) -> Self {
        Self::new(Vec::new(), Rubric { carry_floor: 1.0, ..rubric })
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
        right + 1e-9 >= self.rubric.carry_floor * facts as f64
    }

    /// Whether an answer's mistakes may be carried from each other. A slip near the root spoils
    /// many facts, so below the floor it is enough that a third are right and the `roots`, the
    /// mistakes that carrying would leave, are few.
    pub fn carries_within(&self, standing: Standing, roots: impl FnOnce() -> usize) -> bool {
        let Standing { facts, missed, mistakes } = standing;
        self.reaches_floor(mistakes, facts)
            || 3 * facts.saturating_sub(missed) >= facts && roots() <= MOST_ROOT_SLIPS
    }

    /// The part of the points lost, then the faults that are not carried. Less is better.
    pub fn loss_of(&self, tally: &Tally) -> (f64, usize) {
        (self.rubric.loss(tally), tally.charges.iter().filter(|charge| !charge.is_carried).count())
    }
}

/// How many of an answer's mistakes are not carried.
pub fn roots(causes: &[Option<Cause>]) -> usize {
    causes.iter().filter(|cause| cause.is_none()).count()
}

impl<T> Belief<'_, T> {
    /// Points to one of this answer's mistakes.
    pub fn cause(&self, mistake: usize) -> Cause {
        let question = Some(self.question);
        Cause { question, mistake }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::marking::Scoring;

    fn rubric(carry_floor: f64) -> Rubric {
        Rubric { scoring: Scoring::Facts, carry_credit: 1.0, carry_floor, slip_cost: 0.25 }
    }

    #[test]
    fn the_floor_is_reached_at_its_very_share() {
        let earlier = Earlier::new(Vec::new(), rubric(0.7));
        assert!(earlier.reaches_floor(3, 10) && earlier.reaches_floor(30, 100));
        assert!(!earlier.reaches_floor(4, 10) && !earlier.reaches_floor(20, 10));
        // 0.07 × 100 is a little over 7 in floating point.
        assert!(Earlier::new(Vec::new(), rubric(0.07)).reaches_floor(93, 100));
    }

    #[test]
    fn below_the_floor_few_roots_are_carried_if_a_third_is_right() {
        let earlier = Earlier::new(Vec::new(), rubric(0.5));
        let carries = |missed, mistakes, roots| {
            earlier.carries_within(Standing { facts: 9, missed, mistakes }, || roots)
        };
        assert!(carries(4, 4, 4) && carries(6, 12, 2));
        assert!(!carries(7, 7, 1) && !carries(6, 6, 3));
    }

    #[test]
    fn a_belief_is_found_by_its_type_and_points_to_its_question() {
        let earlier = Earlier::new(vec![(&"text", 0, true), (&7_u8, 3, false)], rubric(0.5));
        let found: Vec<_> =
            earlier.all::<u8>().map(|it| (*it.value, it.is_trusted, it.cause(1))).collect();
        assert_eq!(found, [(7, false, Cause { question: Some(3), mistake: 1 })]);
    }
}
