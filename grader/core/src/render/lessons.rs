//! Findings arranged for learning from: root mistakes, each with what follows from it.

use std::collections::HashMap;

use super::text;
use crate::results::{
    Finding, Misconception, Points, QuestionResult, Standing, StudentResult, Verdict,
};

/// All of one student's lessons, in the order of the exercise.
pub struct Lessons<'a> {
    pub all: Vec<Lesson<'a>>,
    pub standing: &'a Standing,
    /// The index of the lesson that holds each finding of each question.
    homes: Vec<Vec<usize>>,
}

/// Findings of one question that have one thing to teach.
pub struct Lesson<'a> {
    pub question: usize,
    /// Never empty.
    pub roots: Vec<Found<'a>>,
    /// What was carried from them, in any question.
    pub consequences: Vec<Found<'a>>,
    standing: &'a Standing,
}

#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub question: &'a QuestionResult,
    pub finding: &'a Finding,
}

/// What makes findings one lesson.
#[derive(PartialEq, Eq, Hash)]
enum Theme<'a> {
    Misconception(Misconception),
    Row(&'a str, Verdict),
    Message(&'a str),
}

impl<'a> Lessons<'a> {
    pub fn of(result: &'a StudentResult) -> Self {
        let mut lessons = Self { all: Vec::new(), standing: &result.standing, homes: Vec::new() };
        for index in 0..result.questions.len() {
            lessons.add_roots(result, index);
        }
        for (index, question) in result.questions.iter().enumerate() {
            for (number, finding) in question.findings.iter().enumerate() {
                if let Some((root_question, root)) = root_of(result, finding) {
                    let home = lessons.homes[root_question][root];
                    lessons.homes[index][number] = home;
                    lessons.all[home].consequences.push(Found { question, finding });
                }
            }
        }
        lessons
    }

    /// The index of the lesson that holds a finding.
    pub fn home(&self, question: usize, finding: usize) -> Option<usize> {
        self.homes.get(question)?.get(finding).copied()
    }

    fn add_roots(&mut self, result: &'a StudentResult, index: usize) {
        let question = &result.questions[index];
        let mut uses = HashMap::<&str, usize>::new();
        for finding in &question.findings {
            *uses.entry(&finding.message).or_default() += 1;
        }
        let mut known = HashMap::new();
        let mut homes = vec![0; question.findings.len()];
        for (finding, home) in question.findings.iter().zip(&mut homes) {
            if root_of(result, finding).is_some() {
                continue;
            }
            let theme = match (finding.misconception, &finding.row) {
                (Some(misconception), _) => Theme::Misconception(misconception),
                (_, Some(row)) if uses[&*finding.message] == 1 => Theme::Row(row, finding.verdict),
                _ => Theme::Message(&finding.message),
            };
            *home = *known.entry((theme, finding.carried)).or_insert_with(|| {
                self.all.push(Lesson {
                    question: index,
                    roots: vec![],
                    consequences: vec![],
                    standing: &result.standing,
                });
                self.all.len() - 1
            });
            self.all[*home].roots.push(Found { question, finding });
        }
        self.homes.push(homes);
    }
}

/// The question and index of the mistake that a finding was carried from.
fn root_of(result: &StudentResult, finding: &Finding) -> Option<(usize, usize)> {
    let origin = finding.carried_from.as_ref()?;
    let question = result.questions.iter().position(|question| question.id == origin.question)?;
    let root = result.questions[question].findings.get(origin.finding)?;
    root.carried_from.is_none().then_some((question, origin.finding))
}

impl<'a> Lesson<'a> {
    pub fn first(&self) -> Found<'a> {
        self.roots[0]
    }

    /// The points that it cost, consequences included.
    pub fn cost(&self) -> Points {
        self.charged(&self.roots) + self.charged(&self.consequences)
    }

    /// Whether the instructor's score stands in the place of its cost.
    pub fn is_superseded(&self) -> bool {
        self.standing.supersedes(&self.first().question.id)
    }

    fn charged(&self, all: &[Found]) -> Points {
        let counted = all.iter().filter(|found| !self.standing.supersedes(&found.question.id));
        counted.map(|found| found.finding.cost).sum()
    }

    /// `3 more entries follow from this, at no further cost`.
    pub fn aftermath(&self) -> String {
        let cost = self.charged(&self.consequences);
        let price = match cost {
            Points::ZERO => "at no further cost".to_owned(),
            _ => format!("and cost {cost} of these points"),
        };
        match self.consequences.len() {
            1 => format!("1 more entry follows from this, {price}"),
            count => format!("{count} more entries follow from this, {price}"),
        }
    }
}

impl Found<'_> {
    pub fn place(&self) -> String {
        text::place(self.finding, self.question.grids.first())
    }
}

/// Puts together the findings of one question that say the same, in order of first appearance.
pub fn by_message<'a>(all: &[Found<'a>]) -> Vec<Vec<Found<'a>>> {
    let mut groups: Vec<Vec<Found>> = Vec::new();
    let mut known = HashMap::new();
    for found in all {
        let key = (&found.question.id, &found.finding.message);
        let index = *known.entry(key).or_insert(groups.len());
        match groups.get_mut(index) {
            Some(group) => group.push(*found),
            None => groups.push(vec![*found]),
        }
    }
    groups
}

/// The first few places of some findings, and how many more there are.
pub fn places(all: &[Found], most: usize) -> String {
    let mut places: Vec<String> = all.iter().map(Found::place).collect();
    places.retain(|place| !place.is_empty());
    places.dedup();
    if places.len() > most {
        let more = places.split_off(most).len();
        places.push(format!("and {more} more"));
    }
    places.join("; ")
}
