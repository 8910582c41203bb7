//! Answers that give a set of symbols for each nonterminal or production.

mod carry;
mod reading;

use std::collections::BTreeSet;

use reference_engine::grammar::{NonterminalId, ProductionId};

pub use carry::{Claim, carry};

use super::rows::Label;
use super::{Marked, Mistake};
use crate::document::Location;
use crate::form::{Entry, Form, Grid, Position};
use crate::lexicon::signs;
use crate::notation::{Member, Notation, Notes, excerpt};
use crate::results::Verdict;

/// What a set belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Nonterminal(NonterminalId),
    Production(ProductionId),
}

pub struct SetKey {
    pub notation: Notation,
    pub label: Label,
    pub header: [String; 2],
    pub expects_epsilon: bool,
    /// Sorted by subject.
    pub rows: Vec<KeyRow>,
}

pub struct KeyRow {
    pub subject: Subject,
    /// What the key shows.
    pub shown: BTreeSet<Member>,
    pub required: BTreeSet<Member>,
    /// What neither earns nor costs. `None` stands for everything.
    pub optional: Option<BTreeSet<Member>>,
}

/// A student's sets beside the key.
pub struct Comparison {
    /// One for each of the key's rows.
    pub rows: Vec<Option<GivenRow>>,
    pub differences: Vec<Difference>,
    pub notes: Notes,
    location: Location,
}

pub struct GivenRow {
    pub members: Vec<Member>,
    /// Nothing in it was read, and it does not say that it is empty.
    pub is_blank: bool,
    pub location: Location,
}

/// One mistake. A word that is no symbol stands in the place of a missing member.
pub struct Difference {
    pub row: usize,
    pub missing: Option<Member>,
    pub extra: Option<Member>,
}

impl SetKey {
    pub fn facts(&self) -> usize {
        self.rows.iter().map(|row| row.required.len()).sum()
    }

    pub fn form(&self) -> Form {
        let row = |row: &KeyRow| {
            let members = row.shown.iter().map(|member| self.member_text(member));
            (self.name(row.subject), Some(members.collect()))
        };
        Form::Sets { header: self.header.clone(), rows: self.rows.iter().map(row).collect() }
    }

    pub fn name(&self, subject: Subject) -> String {
        match subject {
            Subject::Nonterminal(nonterminal) => self.notation.name(nonterminal).to_owned(),
            Subject::Production(production) => self.notation.production(production),
        }
    }

    pub fn position(&self, subject: Subject) -> Option<usize> {
        self.rows.binary_search_by_key(&subject, |row| row.subject).ok()
    }

    pub fn member_text(&self, member: &Member) -> String {
        match member {
            Member::Symbol(symbol) => self.notation.member(*symbol).into_owned(),
            Member::Epsilon => self.notation.epsilon().to_owned(),
            Member::Unknown(word) => excerpt(word),
        }
    }

    /// An answer that gives no set.
    pub fn unanswered(&self, location: &Location) -> Comparison {
        let rows: Vec<_> = self.rows.iter().map(|_| None).collect();
        let (differences, location) = (self.differences(&rows), location.clone());
        Comparison { rows, differences, notes: Notes::default(), location }
    }

    fn differences(&self, rows: &[Option<GivenRow>]) -> Vec<Difference> {
        let mut differences = Vec::new();
        for (row, (key, given)) in self.rows.iter().zip(rows).enumerate() {
            let Some(optional) = &key.optional else { continue };
            let given = given.as_ref().map_or(&[][..], |given| &given.members);
            let is_extra =
                |member: &&Member| !key.required.contains(member) && !optional.contains(member);
            let (mut unknown, extra): (Vec<_>, Vec<_>) = (given.iter().filter(is_extra))
                .partition(|member| matches!(member, Member::Unknown(_)));
            let missing: Vec<_> = key.required.iter().filter(|one| !given.contains(one)).collect();
            // What cannot be read costs no more than the cell, however many words it is.
            unknown.truncate(missing.len().max(1));
            let pairs = (0..missing.len().max(unknown.len()))
                .map(|at| (missing.get(at).copied(), unknown.get(at).copied()));
            let all = pairs.chain(extra.into_iter().map(|extra| (None, Some(extra))));
            differences.extend(all.map(|(missing, extra)| Difference {
                row,
                missing: missing.cloned(),
                extra: extra.cloned(),
            }));
        }
        differences
    }

    /// The marked answer. `word` gives each mistake its messages and its cause.
    pub fn marked(
        &self,
        comparison: &Comparison,
        mut word: impl FnMut(usize, &Difference, &mut Mistake),
    ) -> Marked {
        let mut marked = Marked {
            facts: self.facts().max(1),
            rows: self.rows.iter().filter(|row| !row.required.is_empty()).count().max(1),
            notes: comparison.notes.clone(),
            grids: vec![self.grid(comparison)],
            ..Marked::default()
        };
        for (index, difference) in comparison.differences.iter().enumerate() {
            let mut mistake = self.mistake(comparison, difference);
            word(index, difference, &mut mistake);
            if let Some(Member::Unknown(text)) = &difference.extra {
                let cause = unknown_member(text);
                mistake.hint = format!("{cause} {}", mistake.hint).trim_end().to_owned();
                mistake.explanation = format!("{cause} {}", mistake.explanation).trim_end().into();
            }
            marked.add(mistake);
        }
        marked
    }

    fn mistake(&self, comparison: &Comparison, difference: &Difference) -> Mistake {
        let verdict = match &difference.extra {
            Some(Member::Unknown(_)) => Verdict::Unreadable,
            Some(_) => Verdict::Extra,
            None => Verdict::Missing,
        };
        let given = comparison.rows[difference.row].as_ref();
        Mistake {
            row: Some(self.name(self.rows[difference.row].subject)),
            location: Some(given.map_or(&comparison.location, |row| &row.location).clone()),
            given: difference.extra.as_ref().map(|member| self.member_text(member)),
            expected: difference.missing.as_ref().map(|member| self.member_text(member)),
            position: Some(Position { row: difference.row, column: 1 }),
            ..Mistake::new(verdict)
        }
    }

    fn grid(&self, comparison: &Comparison) -> Grid {
        let mut differences = comparison.differences.iter().enumerate().peekable();
        let mut rows = Vec::new();
        for (at, (key, given)) in self.rows.iter().zip(&comparison.rows).enumerate() {
            let members = given.as_ref().map_or(&[][..], |given| &given.members);
            let mut cell: Vec<_> =
                members.iter().map(|member| Entry::plain(self.member_text(member))).collect();
            while let Some((finding, difference)) = differences.next_if(|next| next.1.row == at) {
                match members.iter().position(|member| Some(member) == difference.extra.as_ref()) {
                    Some(place) => cell[place].finding = Some(finding),
                    None => cell.push(Entry::marked("", finding)),
                }
            }
            rows.push(vec![vec![Entry::plain(self.name(key.subject))], cell]);
        }
        Grid { header: self.header.to_vec(), rows, numbered: false, separator: " ".into() }
    }
}

fn unknown_member(word: &str) -> String {
    signs::formula_error(word)
        .unwrap_or_else(|| format!("`{}` is no symbol of the grammar.", excerpt(word)))
}
