//! Notices answers that fit another exercise than the student's own.
//!
//! An index leads from short runs of characters to the keys that hold them. Only the few exercises
//! whose keys look most like a poor answer are marked with it, whatever the size of the class.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::report::class::percent;
use grader_core::document::Decoded;
use grader_core::exercise::Exercise;
use grader_core::form::{Entry, Form};
use grader_core::grading;
use grader_core::results::fingerprint;
use grader_core::results::{Feedback, QuestionResult, Status, StudentResult};

const LONGEST_RUN: usize = 4;
/// The most characters of a submission or a key that are looked at.
const MOST_CHARACTERS: usize = 20_000;
/// The most entries of the index that are read for one submission, rarest runs first.
const MOST_LOOKUPS: usize = 200_000;
/// The most other exercises that one submission is marked with.
const MOST_TRIALS: usize = 4;
/// A key with fewer characters than this may fit by chance.
const LEAST_TELLING_CHARACTERS: usize = 10;
/// An answer fits another exercise if it earns this share there, and so much more than on its own.
const LEAST_SHARE: f64 = 0.75;
const LEAST_GAIN: f64 = 0.3;

#[derive(Default)]
pub struct KeyIndex {
    /// For each run, the exercises and questions whose keys hold it.
    holders: HashMap<u64, Vec<(u32, u32)>>,
    /// The number of runs in each key. It is 0 for one that tells nothing.
    sizes: Vec<Vec<usize>>,
}

impl KeyIndex {
    /// What is kept of an exercise's keys.
    pub fn fingerprints(exercise: &Exercise) -> Vec<BTreeSet<u64>> {
        let of_key = |key: Form| {
            let grid = key.grid();
            let text = |row: &[Vec<Entry>]| {
                row.iter().flatten().map(|entry| entry.text.as_str()).collect::<String>()
            };
            let length: usize =
                grid.rows.iter().map(|row| text(&row[1.min(row.len())..]).chars().count()).sum();
            let is_telling = match key {
                Form::Verdicts { .. } => false,
                Form::Steps { .. } => true,
                _ => length >= LEAST_TELLING_CHARACTERS,
            };
            let rows = grid.rows.iter().map(|row| text(row)).chain([grid.header.concat()]);
            runs(rows.filter(|_| is_telling))
        };
        exercise.questions.iter().map(|question| of_key(question.problem.key())).collect()
    }

    /// Exercises are numbered as they are added.
    pub fn add(&mut self, fingerprints: Vec<BTreeSet<u64>>) {
        let exercise = self.sizes.len() as u32;
        self.sizes.push(fingerprints.iter().map(BTreeSet::len).collect());
        for (runs, question) in fingerprints.into_iter().zip(0..) {
            runs.into_iter()
                .for_each(|run| self.holders.entry(run).or_default().push((exercise, question)));
        }
    }

    /// The other exercise that the answers fit best, with the ids of those that fit it.
    pub fn original_author(
        &self,
        own: usize,
        result: &StudentResult,
        files: &Decoded,
        load: impl Fn(usize) -> Option<Exercise>,
    ) -> Option<(usize, Vec<String>)> {
        // An answer to another grammar may not even be recognised as an answer.
        let is_poor = |answer: &QuestionResult| {
            share(answer) <= 1.0 - LEAST_GAIN
                && (answer.status != Status::Missing || result.needs_review)
        };
        let poor: Vec<_> = result.questions.iter().map(is_poor).collect();
        let trial = |other: usize| {
            let there = grading::mark(&load(other)?, &result.student, files, Feedback::Score);
            let answers = there.questions.iter().zip(&result.questions).zip(&self.sizes[other]);
            let fitting: Vec<_> = answers
                .filter(|&((there, own), &size)| {
                    size > 0 && share(there) >= LEAST_SHARE.max(share(own) + LEAST_GAIN)
                })
                .map(|((there, _), _)| there.id.clone())
                .collect();
            (!fitting.is_empty()).then_some((there.score, other, fitting))
        };
        let likely = if poor.contains(&true) { self.likely(own, &poor, files) } else { Vec::new() };
        let best = likely.into_iter().rev().filter_map(trial).max_by_key(|found| found.0);
        best.map(|(_, other, ids)| (other, ids))
    }

    /// The exercises whose keys to the poor questions look more like the files than the student's own do.
    fn likely(&self, own: usize, poor: &[bool], files: &Decoded) -> Vec<usize> {
        let rows = files.blocks.iter().flat_map(|sheet| &sheet.rows);
        let runs = runs(rows.map(|row| row.iter().map(|cell| cell.text.as_str()).collect()));
        let mut lists: Vec<_> = runs.iter().filter_map(|run| self.holders.get(run)).collect();
        lists.sort_by_key(|holders| holders.len());
        let (mut weights, mut left) = (BTreeMap::<(u32, u32), u64>::new(), MOST_LOOKUPS);
        for holders in lists {
            let Some(rest) = left.checked_sub(holders.len()) else { break };
            let rarity = 1 + (self.sizes.len() / holders.len()).max(1).ilog2();
            let wanted = holders.iter().filter(|holder| poor.get(holder.1 as usize) == Some(&true));
            wanted.for_each(|&(exercise, question)| {
                *weights.entry((question, exercise)).or_default() += u64::from(rarity)
            });
            left = rest;
        }
        // Each question ranks the exercises by itself, since one answer alone may be copied.
        let mut ranks = BTreeMap::<u32, Vec<(u64, usize)>>::new();
        for ((question, exercise), weight) in weights {
            let size = self.sizes[exercise as usize][question as usize] as u64;
            ranks
                .entry(question)
                .or_default()
                .push((100 * weight * weight / size, exercise as usize));
        }
        let mut ranked = Vec::new();
        for mut rank in ranks.into_values() {
            rank.sort_by_key(|&(likeness, exercise)| {
                (std::cmp::Reverse(likeness), exercise == own)
            });
            let ahead = rank.into_iter().take_while(|entry| entry.1 != own).take(MOST_TRIALS);
            ranked.extend(
                ahead
                    .enumerate()
                    .map(|(place, (likeness, other))| (place, std::cmp::Reverse(likeness), other)),
            );
        }
        ranked.sort_unstable();
        let mut seen = BTreeSet::new();
        ranked
            .into_iter()
            .map(|entry| entry.2)
            .filter(|&other| seen.insert(other))
            .take(MOST_TRIALS)
            .collect()
    }
}

fn share(answer: &QuestionResult) -> f64 {
    percent(answer.score, answer.max_score) / 100.0
}

/// The runs within each row. Digits and punctuation are left out, since numbering and layout vary.
fn runs(rows: impl Iterator<Item = String>) -> BTreeSet<u64> {
    let counts = |next: &char| {
        !next.is_whitespace() && !next.is_ascii_digit() && !"{}[],\"'=|".contains(*next)
    };
    let (mut runs, mut left) = (BTreeSet::new(), MOST_CHARACTERS);
    for row in rows {
        let row: Vec<_> = row.chars().filter(counts).take(left).collect();
        left -= row.len();
        let windows = (1..=LONGEST_RUN).flat_map(|length| row.windows(length));
        runs.extend(
            windows
                .map(|run| fingerprint(run.iter().flat_map(|&one| u32::from(one).to_le_bytes()))),
        );
    }
    runs
}
