//! From mistakes to points.

use std::collections::BTreeMap;

use super::{Answered, Marked, Mistake};
use crate::results::{Misconception, Points};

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
    /// The part of the points that one edit of a near miss costs.
    pub slip_cost: f64,
}

/// What a fault costs, unless it is carried.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Worth {
    #[default]
    Fact,
    /// Half of the fact is right.
    HalfFact,
    /// One edit of a near miss, which costs `slip_cost`.
    Slip,
}

/// The points that the instructor asks for all findings of one misconception in an answer.
pub type Penalties = BTreeMap<Misconception, Points>;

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
    pub worth: Worth,
}

impl Rubric {
    /// What each mistake costs. Together they are exactly the points lost.
    pub fn costs(&self, marked: &Marked, points: Points, penalties: &Penalties) -> Vec<Points> {
        let mut weights = self.weigh(&marked.tally());
        for (&misconception, penalty) in penalties.iter().filter(|_| points > Points::ZERO) {
            raise(&mut weights, marked, misconception, penalty.value() / points.value());
        }
        let total: f64 = weights.iter().sum();
        let mut lost = points - points.times(1.0 - total.min(1.0));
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
        if tally.earns_nothing { 1.0 } else { self.weigh(tally).iter().sum::<f64>().min(1.0) }
    }

    /// Whether later answers may be carried from this one. It goes by facts under every scoring,
    /// or one slip in an all-or-nothing answer would be charged again in the next.
    pub fn trusts(&self, marked: &Marked) -> bool {
        let by_facts = Self { scoring: Scoring::Facts, ..*self };
        marked.answered == Answered::Yes
            && marked.forfeit.is_none()
            && 1.0 - by_facts.loss(&marked.tally()) + 1e-9 >= self.carry_floor
    }

    /// The part of the points that each fault costs. Together they may come to more than all.
    fn weigh(&self, tally: &Tally) -> Vec<f64> {
        if tally.earns_nothing {
            return vec![1.0; tally.charges.len()];
        }
        let units = match self.scoring {
            Scoring::Facts => tally.facts.max(1),
            Scoring::Rows => tally.rows.max(1),
            Scoring::AllOrNothing => 1,
        };
        let weight = |charge: &Charge| {
            let whole = match (charge.worth, self.scoring) {
                (Worth::Fact, _) | (_, Scoring::AllOrNothing) => 1.0 / units as f64,
                (Worth::HalfFact, _) => 0.5 / units as f64,
                (Worth::Slip, _) => self.slip_cost,
            };
            if charge.is_carried { whole * (1.0 - self.carry_credit) } else { whole }
        };
        let mut weights: Vec<_> = tally.charges.iter().map(weight).collect();
        // A slip, and a fault outside every row, stands for itself.
        let rows = tally.charges.iter().enumerate();
        let rows = rows.map(|(index, it)| it.row.filter(|_| it.worth != Worth::Slip).ok_or(index));
        match self.scoring {
            Scoring::Facts => {}
            Scoring::Rows => share(&mut weights, rows),
            Scoring::AllOrNothing => share(&mut weights, rows.map(|_| ())),
        }
        weights
    }
}

/// Makes the mistakes of one misconception weigh `least` together, unless they weigh more.
fn raise(weights: &mut [f64], marked: &Marked, misconception: Misconception, least: f64) {
    let is_priced =
        |mistake: &Mistake| mistake.misconception == Some(misconception) && mistake.cause.is_none();
    let priced = weights.iter_mut().zip(&marked.mistakes).filter(|(_, mistake)| is_priced(mistake));
    let priced: Vec<_> = priced.map(|(weight, _)| weight).collect();
    let lacking = least - priced.iter().map(|weight| **weight).sum::<f64>();
    let each = lacking.max(0.0) / priced.len().max(1) as f64;
    priced.into_iter().for_each(|weight| *weight += each);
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
    use crate::marking::Cause;
    use crate::results::Verdict;

    const PLAIN: Rubric =
        Rubric { scoring: Scoring::Facts, carry_credit: 1.0, carry_floor: 0.5, slip_cost: 0.25 };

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
        rubric
            .costs(marked, Points::nearest(points), &Penalties::new())
            .into_iter()
            .map(Points::value)
            .collect()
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
    fn a_slip_costs_its_part_of_the_points_and_half_a_fact_half() {
        let mut marked = answer(5, 5, "ab");
        (marked.mistakes[0].worth, marked.mistakes[1].worth) = (Worth::Slip, Worth::HalfFact);
        assert_eq!(costs(PLAIN, &marked, 10.0), [2.5, 1.0]);
        assert_eq!(
            costs(Rubric { scoring: Scoring::AllOrNothing, ..PLAIN }, &marked, 10.0),
            [5.0, 5.0]
        );
    }

    #[test]
    fn a_penalty_prices_its_findings_together_unless_their_facts_are_worth_more() {
        let mut marked = answer(10, 5, "abc");
        let hidden = Misconception::ConflictHidden;
        marked.mistakes[..2].iter_mut().for_each(|it| it.misconception = Some(hidden));
        let costs = |penalty| {
            let penalties = Penalties::from([(hidden, Points::nearest(penalty))]);
            PLAIN.costs(&marked, Points::nearest(10.0), &penalties).into_iter().map(Points::value)
        };
        assert!(costs(4.0).eq([2.0, 2.0, 1.0]) && costs(1.0).eq([1.0; 3]));
        assert_eq!(costs(50.0).sum::<f64>(), 10.0);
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
