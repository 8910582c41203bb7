//! The key of an answer made of sets, and how a student's sets differ from it.

use std::collections::BTreeSet;

use reference_engine::grammar::{NonterminalId, ProductionId, Symbol};

use crate::document::Location;
use crate::form::{Entry, Form, Grid, Position};
use crate::lexicon::sets::Family;
use crate::lexicon::signs;
use crate::marking::{Fault, Judgement, Standing, Wording};
use crate::notation::{Member, Notation, Notes, excerpt};
use crate::results::{DoubtKind, Verdict};

/// What a set belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Nonterminal(NonterminalId),
    Production(ProductionId),
    /// By its index in [`SetKey::strings`].
    String(usize),
}

pub struct SetKey {
    pub notation: Notation,
    pub family: Family,
    pub header: [String; 2],
    pub expects_epsilon: bool,
    /// The strings of symbols that have sets, if it is they that do.
    pub strings: Vec<Vec<Symbol>>,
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

/// A student's sets.
pub struct GivenSets {
    /// One for each of the key's rows.
    pub rows: Vec<Option<GivenRow>>,
    pub start: Location,
    /// Where a set stands that is headed as one of another family.
    pub misheaded: Option<Location>,
    /// Where a set stands that takes back a member of an earlier one, and what to say of it.
    pub restated: Option<(Location, String)>,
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

impl GivenSets {
    /// The row, unless it is absent or blank.
    pub fn filled(&self, row: usize) -> Option<&GivenRow> {
        self.rows[row].as_ref().filter(|row| !row.is_blank)
    }

    pub fn members(&self, row: usize) -> &[Member] {
        self.rows[row].as_ref().map_or(&[], |row| &row.members)
    }
}

impl SetKey {
    pub fn facts(&self) -> usize {
        self.rows.iter().map(|row| row.required.len()).sum()
    }

    pub fn standing(&self, differences: &[Difference]) -> Standing {
        let missed = differences.iter().filter(|it| it.missing.is_some()).count();
        Standing { facts: self.facts(), missed, mistakes: differences.len() }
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
            Subject::String(at) => self.notation.text(&self.strings[at]),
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

    pub fn differences(&self, sets: &GivenSets) -> Vec<Difference> {
        let mut differences = Vec::new();
        for (row, key) in self.rows.iter().enumerate() {
            let Some(optional) = &key.optional else { continue };
            let given = sets.members(row);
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

    /// The members that a row could have, for a student who fills in everything.
    fn candidates(&self) -> Vec<Member> {
        let grammar = self.notation.grammar();
        let has_marker = matches!(self.family, Family::Follow | Family::Predict);
        let terminals = grammar.terminals().filter(|&id| has_marker || id != grammar.end_marker());
        let has_epsilon = self.family == Family::First && self.notation.style().epsilon_in_first;
        let members = terminals.map(|id| Member::Symbol(id.into()));
        members.chain(has_epsilon.then_some(Member::Epsilon)).collect()
    }

    /// The mistakes that filling in everything would make.
    pub fn mistakes_of_filling(&self) -> usize {
        let candidates = self.candidates();
        let extras = |row: &KeyRow| {
            let optional = row.optional.as_ref()?;
            Some(
                candidates
                    .iter()
                    .filter(|it| !optional.contains(it) && !row.required.contains(it))
                    .count(),
            )
        };
        self.rows.iter().filter_map(extras).sum()
    }

    /// Why the sets earn nothing, if the student filled in everything.
    pub fn forfeit(&self, sets: &GivenSets) -> Option<String> {
        let candidates = self.candidates();
        let is_full = |at| candidates.iter().all(|member| sets.members(at).contains(member));
        let is_filled =
            (0..self.rows.len()).all(|at| self.rows[at].optional.is_none() || is_full(at));
        (is_filled && self.mistakes_of_filling() > 0)
            .then(|| "Every set holds every possible member, which earns nothing.".into())
    }

    /// A judgement without faults so far, and with the doubts that these differences raise.
    pub fn judgement<F, W>(
        &self,
        sets: &GivenSets,
        differences: &[Difference],
        working: W,
    ) -> Judgement<F, W> {
        let rows = self.rows.iter().filter(|row| !row.required.is_empty()).count();
        let mut judgement = Judgement::new(self.facts().max(1), rows.max(1), working);
        differences.iter().for_each(|it| self.doubt_capital(sets, it, &mut judgement.notes));
        if let Some(location) = sets.misheaded.as_ref().filter(|_| !differences.is_empty()) {
            let message = format!(
                "{} is named after this question, but is headed as another kind of set. It was \
                 marked by its name.",
                location.source.file
            );
            judgement.notes.doubt_at(DoubtKind::TwoReadings, location, message);
        }
        match &sets.restated {
            Some((_, message)) if differences.is_empty() => judgement.notes.note(message),
            Some((at, message)) => judgement.notes.doubt_at(DoubtKind::TwoReadings, at, message),
            None => {}
        }
        judgement
    }

    /// A spreadsheet capitalises the first letter of a cell, and `a` becomes the nonterminal `A`.
    fn doubt_capital(&self, sets: &GivenSets, difference: &Difference, notes: &mut Notes) {
        let (Some(Member::Symbol(Symbol::Nonterminal(capital))), Some(given)) =
            (&difference.extra, &sets.rows[difference.row])
        else {
            return;
        };
        let (name, required) = (self.notation.name(*capital), &self.rows[difference.row].required);
        let small = self.notation.grammar().symbol(&name.to_lowercase()).map(Member::Symbol);
        if small.is_some_and(|one| required.contains(&one) && !given.members.contains(&one)) {
            let message = format!(
                "`{name}` was read as the nonterminal, but a spreadsheet may have capitalised it."
            );
            notes.doubt_at(DoubtKind::TwoReadings, &given.location, message);
        }
    }

    /// The fault that a difference is, with the kind's own detail.
    pub fn fault<F>(
        &self,
        difference: Difference,
        detail: impl FnOnce(Difference) -> F,
    ) -> Fault<F> {
        let verdict = match &difference.extra {
            Some(Member::Unknown(_)) => Verdict::Unreadable,
            Some(_) => Verdict::Extra,
            None => Verdict::Missing,
        };
        let row = Some(self.name(self.rows[difference.row].subject));
        Fault { row, ..Fault::new(verdict, detail(difference)) }
    }

    /// Adds to a kind's messages what all sets have in common.
    pub fn wording(
        &self,
        sets: &GivenSets,
        difference: &Difference,
        mut wording: Wording,
    ) -> Wording {
        if let Some(Member::Unknown(text)) = &difference.extra {
            for message in [&mut wording.hint, &mut wording.explanation] {
                *message = format!("{} {message}", unknown_member(text)).trim_end().to_owned();
            }
        }
        let given = sets.rows[difference.row].as_ref();
        Wording {
            location: Some(given.map_or(&sets.start, |row| &row.location).clone()),
            given: difference.extra.as_ref().map(|member| self.member_text(member)),
            expected: difference.missing.as_ref().map(|member| self.member_text(member)),
            position: Some(Position { row: difference.row, column: 1 }),
            ..wording
        }
    }

    /// The differences are those of the first faults, in order.
    pub fn grid<'d>(
        &self,
        sets: &GivenSets,
        differences: impl Iterator<Item = &'d Difference>,
    ) -> Grid {
        let mut differences = differences.enumerate().peekable();
        let mut rows = Vec::new();
        for (at, key) in self.rows.iter().enumerate() {
            let members = sets.members(at);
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

pub(super) fn unknown_member(word: &str) -> String {
    signs::formula_error(word)
        .unwrap_or_else(|| format!("`{}` is no symbol of the grammar.", excerpt(word)))
}
