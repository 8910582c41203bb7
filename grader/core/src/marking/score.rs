//! From mistakes to points.

use std::collections::BTreeMap;

use super::{Answered, Marked};
use crate::results::Points;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scoring {
    /// Each mistake costs one fact's worth.
    Facts,
    /// A row counts only if it is wholly right.
    Rows,
    AllOrNothing,
}

#[derive(Clone, Copy, Debug)]
pub struct Rubric {
    pub scoring: Scoring,
    /// The part of its worth that a carried fact earns.
    pub carry_credit: f64,
    /// The part of its points that an answer must earn to be carried.
    pub carry_floor: f64,
}

/// What a score depends on.
pub struct Tally<'a> {
    /// The answer is blank, unreadable or forfeit.
    pub earns_nothing: bool,
    pub facts: usize,
    pub rows: usize,
    /// One per fault.
    pub charges: Vec<Charge<'a>>,
}

pub struct Charge<'a> {
    pub row: Option<&'a str>,
    pub is_carried: bool,
}

impl Rubric {
    /// What each mistake costs. Together they are exactly the points lost.
    pub fn costs(&self, marked: &Marked, points: Points) -> Vec<Points> {
        let (weights, loss) = self.weigh(&marked.tally());
        let total: f64 = weights.iter().sum();
        let mut lost = points - points.times(1.0 - loss);
        if total > 0.0 {
            lost = lost.max(Points::LEAST).min(points);
        }
        // Rounding the running sum keeps the rounding errors from adding up.
        let (mut weighed, mut charged) = (0.0, Points::ZERO);
        let cost = |weight: &f64| {
            weighed += weight;
            let due = if total > 0.0 { lost.times(weighed / total) } else { Points::ZERO };
            due - std::mem::replace(&mut charged, due)
        };
        weights.iter().map(cost).collect()
    }

    /// The part of the points that is lost.
    pub fn loss(&self, tally: &Tally) -> f64 {
        self.weigh(tally).1
    }

    /// Whether later answers may be carried from this one. It goes by facts under every scoring,
    /// or one slip in an all-or-nothing answer would be charged again in the next.
    pub fn trusts(&self, marked: &Marked) -> bool {
        let by_facts = Self { scoring: Scoring::Facts, ..*self };
        marked.answered == Answered::Yes
            && marked.forfeit.is_none()
            && 1.0 - by_facts.loss(&marked.tally()) + 1e-9 >= self.carry_floor
    }

    /// The weight of each mistake, and the part of the points that is lost.
    fn weigh(&self, tally: &Tally) -> (Vec<f64>, f64) {
        if tally.earns_nothing {
            return (vec![1.0; tally.charges.len()], 1.0);
        }
        let weight = |is_carried| if is_carried { 1.0 - self.carry_credit } else { 1.0 };
        let mut weights: Vec<_> =
            tally.charges.iter().map(|charge| weight(charge.is_carried)).collect();
        let divisor = match self.scoring {
            Scoring::Facts => tally.facts,
            Scoring::Rows => {
                // A mistake outside every row stands for itself.
                let rows = tally.charges.iter().enumerate();
                share(&mut weights, rows.map(|(index, charge)| charge.row.ok_or(index)));
                tally.rows
            }
            Scoring::AllOrNothing => {
                share(&mut weights, tally.charges.iter().map(|_| ()));
                1
            }
        };
        let loss = weights.iter().sum::<f64>() / divisor.max(1) as f64;
        (weights, loss.min(1.0))
    }
}

/// Makes each group of mistakes weigh as much as its heaviest.
fn share<G: Ord>(weights: &mut [f64], groups: impl Iterator<Item = G>) {
    let mut members = BTreeMap::<G, Vec<usize>>::new();
    for (index, group) in groups.enumerate() {
        members.entry(group).or_default().push(index);
    }
    for members in members.values() {
        let heaviest = members.iter().map(|&index| weights[index]).fold(0.0, f64::max);
        let total: f64 = members.iter().map(|&index| weights[index]).sum();
        if total > 0.0 {
            members.iter().for_each(|&index| weights[index] *= heaviest / total);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::marking::{Cause, Mistake};
    use crate::results::Verdict;

    const PLAIN: Rubric = Rubric { scoring: Scoring::Facts, carry_credit: 1.0, carry_floor: 0.5 };

    /// A letter per mistake names its row, in capitals if the mistake is carried.
    fn answer(facts: usize, rows: usize, mistakes: &str) -> Marked {
        let mistake = |letter: char| Mistake {
            row: letter.is_alphabetic().then(|| letter.to_lowercase().to_string()),
            cause: letter.is_uppercase().then(|| Cause::within(0)),
            ..Mistake::new(Verdict::Wrong)
        };
        let mistakes = mistakes.chars().map(mistake).collect();
        Marked { facts, rows, mistakes, ..Marked::default() }
    }

    fn costs(rubric: Rubric, marked: &Marked, points: f64) -> Vec<f64> {
        rubric.costs(marked, Points::nearest(points)).into_iter().map(Points::value).collect()
    }

    #[test]
    fn a_mistake_costs_one_fact() {
        assert_eq!(costs(PLAIN, &answer(45, 12, "a"), 20.0), [0.44]);
        assert_eq!(costs(PLAIN, &answer(3, 3, "aAbc"), 10.0), [3.33, 0.0, 3.34, 3.33]);
        assert_eq!(costs(PLAIN, &answer(3, 3, "A"), 10.0), [0.0]);
    }

    #[test]
    fn a_score_is_never_below_zero_nor_rounded_up_to_full_marks() {
        assert_eq!(costs(PLAIN, &answer(2, 1, "abcd"), 10.0), [2.5; 4]);
        assert_eq!(costs(PLAIN, &answer(5_000, 1, "a"), 10.0), [0.01]);
        assert_eq!(costs(PLAIN, &answer(5, 1, "a"), 0.0), [0.0]);
    }

    #[test]
    fn carried_facts_earn_their_credit() {
        let rubric = Rubric { carry_credit: 0.75, ..PLAIN };
        assert_eq!(costs(rubric, &answer(10, 1, "aA"), 10.0), [1.0, 0.25]);
    }

    #[test]
    fn a_row_costs_once() {
        let rubric = Rubric { scoring: Scoring::Rows, ..PLAIN };
        assert_eq!(costs(rubric, &answer(50, 5, "aabC??"), 10.0), [1.0, 1.0, 2.0, 0.0, 2.0, 2.0]);
        let rubric = Rubric { carry_credit: 0.5, ..rubric };
        assert_eq!(costs(rubric, &answer(50, 5, "AA"), 10.0), [0.5, 0.5]);
    }

    #[test]
    fn all_or_nothing_spares_what_is_carried() {
        let rubric = Rubric { scoring: Scoring::AllOrNothing, ..PLAIN };
        assert_eq!(costs(rubric, &answer(50, 5, "aBc"), 10.0), [5.0, 0.0, 5.0]);
        assert_eq!(costs(rubric, &answer(50, 5, "B"), 10.0), [0.0]);
        assert!(rubric.trusts(&answer(50, 5, "a")));
    }

    #[test]
    fn half_marks_are_trusted_and_less_is_not() {
        assert!(PLAIN.trusts(&answer(4, 1, "abCD")));
        assert!(!PLAIN.trusts(&answer(5, 1, "abc")));
        assert!(!PLAIN.trusts(&Marked::blank()));
        let forfeited = Marked { forfeit: Some(String::new()), ..answer(9, 1, "aB") };
        assert!(!PLAIN.trusts(&forfeited));
        assert_eq!(costs(PLAIN, &forfeited, 10.0), [5.0, 5.0]);
    }
}
