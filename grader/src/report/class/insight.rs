//! The figures that say what to teach again.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{Answer, Class, Row, percent};
use grader_core::form::Position;
use grader_core::results::{Misconception, Points, Slip, Status};

/// The spread of the scores, in percent.
pub struct Spread {
    pub mean: f64,
    pub median: f64,
    pub least: f64,
    pub most: f64,
    /// The students in each tenth. Full marks count in the last.
    pub tenths: [usize; 10],
}

/// How the class did on one question.
#[derive(Default)]
pub struct Outcome<'a> {
    pub mean_percent: f64,
    /// The students who were correct, carried, incorrect, missing, unreadable and pending.
    pub statuses: [usize; 6],
    /// The students with a mistake of their own at each place of the key.
    pub heat: BTreeMap<Position, usize>,
    /// Each mistake with the students who made it, the commonest first.
    pub slips: Vec<(&'a Slip, usize)>,
}

/// A misconception, and who showed it in which questions.
pub struct MisconceptionTally<'a> {
    pub misconception: Misconception,
    pub students: Vec<&'a Row>,
    pub questions: BTreeSet<usize>,
}

const STATUSES: [Status; 6] = [
    Status::Correct,
    Status::Carried,
    Status::Incorrect,
    Status::Missing,
    Status::Unreadable,
    Status::Pending,
];

/// None if nobody has a score.
pub fn spread(class: &Class) -> Option<Spread> {
    let rows = class.students.iter().filter(|row| row.has_work());
    let mut all: Vec<f64> = rows.filter_map(Row::percent).collect();
    all.sort_by(f64::total_cmp);
    let (&least, &most) = all.first().zip(all.last())?;
    let mut tenths = [0; 10];
    for percent in &all {
        tenths[((percent / 10.0 + 1e-9) as usize).min(9)] += 1;
    }
    let median = f64::midpoint(all[(all.len() - 1) / 2], all[all.len() / 2]);
    Some(Spread { mean: all.iter().sum::<f64>() / all.len() as f64, median, least, most, tenths })
}

pub fn outcome(class: &Class, question: usize) -> Outcome<'_> {
    let rows = class.students.iter().filter(|row| row.has_work());
    let answers: Vec<&Answer> = rows.filter_map(|row| row.answers.get(question)).collect();
    let mut outcome = Outcome::default();
    let mut makers = BTreeMap::<u32, usize>::new();
    for answer in &answers {
        let ids: BTreeSet<u32> = answer.slips.iter().copied().collect();
        let places: BTreeSet<_> = ids.iter().filter_map(|&id| class.slip(id).1.position).collect();
        ids.into_iter().for_each(|id| *makers.entry(id).or_default() += 1);
        places.into_iter().for_each(|place| *outcome.heat.entry(place).or_default() += 1);
    }
    outcome.slips = makers.into_iter().map(|(id, count)| (&class.slip(id).1, count)).collect();
    outcome.slips.sort_by_key(|&(slip, count)| (Reverse(count), slip));
    outcome.statuses = STATUSES.map(|status| answers.iter().filter(|a| a.status == status).count());
    let total: Points = answers.iter().map(|answer| answer.score).sum();
    outcome.mean_percent = match answers.len() {
        0 => 0.0,
        count => percent(total, class.questions[question].1.times(count as f64)),
    };
    outcome
}

/// The commonest first.
pub fn misconceptions(class: &Class) -> Vec<MisconceptionTally<'_>> {
    let mut misconceptions = BTreeMap::new();
    for row in &class.students {
        for &id in row.answers.iter().flat_map(|answer| &answer.slips) {
            let (question, slip) = class.slip(id);
            let Some(misconception) = slip.misconception else { continue };
            let new = || MisconceptionTally {
                misconception,
                students: Vec::new(),
                questions: BTreeSet::new(),
            };
            let tally = misconceptions.entry(misconception).or_insert_with(new);
            tally.questions.insert(*question);
            if tally.students.last().is_none_or(|last| last.student != row.student) {
                tally.students.push(row);
            }
        }
    }
    let mut misconceptions: Vec<_> = misconceptions.into_values().collect();
    misconceptions.sort_by_key(|tally| Reverse(tally.students.len()));
    misconceptions
}
