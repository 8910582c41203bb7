//! Students whose answers are alike in ways that chance rarely explains.
//!
//! An index leads from each rare trait to its few holders, so only students who share one are
//! ever compared.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Class, Row};
use grader_core::form::{Grid, Position};
use grader_core::results::Verdict;

const LEAST_SHARED_SLIPS: usize = 3;
/// A trait is rare if at most one student in fifty has it, within these bounds.
const RARE_HOLDERS: std::ops::RangeInclusive<usize> = 3..=8;
/// An answer with more gaps than this is unfinished, and its gaps say nothing about who wrote it.
const MAX_TELLING_GAPS: usize = 5;

pub struct Pair<'a> {
    pub students: [&'a Row; 2],
    /// The ids of the rare mistakes that both made.
    pub slips: Vec<u32>,
    /// The questions in which both used one rare numbering.
    pub numberings: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Trait {
    Slip(u32),
    Numbering(u64),
}

/// The `most` pairs that are most alike, and how many there are in all. `keys` has the grid of each
/// question's key.
pub fn alike<'a>(class: &'a Class, keys: &[&Grid], most: usize) -> (Vec<Pair<'a>>, usize) {
    let rare = (class.students.len() / 50).clamp(*RARE_HOLDERS.start(), *RARE_HOLDERS.end());
    let mut holders = HashMap::<Trait, Vec<usize>>::new();
    // A group's work counts once.
    let works = || class.students.iter().enumerate().filter(|(_, row)| !row.account.is_copy);
    for (index, row) in works() {
        for (one, _) in traits(class, keys, row) {
            let holders = holders.entry(one).or_default();
            if holders.len() <= rare && holders.last() != Some(&index) {
                holders.push(index);
            }
        }
    }
    holders.retain(|_, holders| (2..=rare).contains(&holders.len()));
    let (mut pairs, mut count) = (Vec::new(), 0);
    let last = works().next_back().map(|(index, _)| index);
    for (index, row) in works() {
        let mut partners = BTreeMap::new();
        for (one, question) in traits(class, keys, row) {
            let others = holders.get(&one).into_iter().flatten().filter(|&&other| other > index);
            for &other in others {
                let students = [row, &class.students[other]];
                let new = || Pair { students, slips: Vec::new(), numberings: Vec::new() };
                let pair = partners.entry(other).or_insert_with(new);
                match one {
                    Trait::Slip(id) => pair.slips.push(id),
                    Trait::Numbering(_) => pair.numberings.push(question),
                }
            }
        }
        for pair in partners.into_values().filter(Pair::is_striking) {
            pairs.push(pair);
            count += 1;
        }
        if pairs.len() > 4 * most || Some(index) == last {
            pairs.sort_by_key(|pair| Reverse(pair.weight()));
            pairs.truncate(most);
        }
    }
    (pairs, count)
}

impl Pair<'_> {
    fn weight(&self) -> usize {
        self.slips.len() + if self.numberings.is_empty() { 0 } else { LEAST_SHARED_SLIPS }
    }

    fn is_striking(&self) -> bool {
        self.weight() >= LEAST_SHARED_SLIPS
    }
}

/// Each with its question. A mistake that a known misconception explains is no trait: those who
/// hold it make the same mistakes on their own. A row or a state left out counts once.
fn traits(class: &Class, keys: &[&Grid], row: &Row) -> Vec<(Trait, usize)> {
    let mut traits = Vec::new();
    for (question, answer) in row.answers.iter().enumerate() {
        traits.extend(answer.numbering.map(|order| (Trait::Numbering(order), question)));
        let is_gap = |id: u32| class.slip(id).1.verdict == Verdict::Missing;
        let gaps = answer.slips.iter().filter(|&&id| is_gap(id)).count();
        let mut rows_with_gaps = HashSet::new();
        for &id in &answer.slips {
            let slip = &class.slip(id).1;
            let key_row = slip.position.map(|Position { row, .. }| {
                let key = keys.get(question).filter(|key| !key.numbered);
                let name = key.and_then(|key| key.rows.get(row)?.first()?.first());
                name.map(|name| &name.text).ok_or(row)
            });
            let is_telling = match slip.verdict {
                _ if slip.misconception.is_some() => false,
                Verdict::Missing => gaps <= MAX_TELLING_GAPS && rows_with_gaps.insert(key_row),
                Verdict::Unreadable => false,
                Verdict::Wrong | Verdict::Extra => true,
            };
            traits.extend(is_telling.then_some((Trait::Slip(id), question)));
        }
    }
    traits.sort_unstable();
    traits.dedup();
    traits
}
