//! Marks any table with fixed names, entry by entry.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use super::reading::Located;
use super::{Answer, Difference, Reworked, TableBelief, Tabular, Walk, report};
use crate::document::Block;
use crate::form::Form;
use crate::lexicon::entries;
use crate::marking::{
    Answered, Cause, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Standing,
    Unread, Wording, roots,
};
use crate::notation::{Notes, listed};
use crate::results::Verdict;

pub struct TableProblem<T: Tabular> {
    kind: T,
    /// Only the key's rows are asked for, and others are not marked.
    is_part: bool,
    walks: OnceLock<Vec<Walk<T>>>,
}

impl<T: Tabular + 'static> TableProblem<T> {
    /// `rows` are those asked for, if not all are. The other cells stay in the key, for its reasons.
    pub fn boxed(mut kind: T, rows: Option<Vec<T::Row>>) -> Box<dyn Problem> {
        let is_part = rows.is_some();
        if let Some(rows) = rows {
            let key = kind.key_mut();
            let others = key.cells.iter_mut().filter(|(place, _)| !rows.contains(&place.0));
            others.for_each(|(_, cell)| cell.required.clear());
            key.rows = rows;
        }
        Box::new(Self { kind, is_part, walks: OnceLock::new() })
    }
}

impl<T: Tabular> TableProblem<T> {
    fn reading(&self, located: &Located<T>, variant: T::Variant) -> Reading<Answer<T>> {
        let mut notes = located.notes.clone();
        let mut answer = located.read(&self.kind, variant, &mut notes);
        answer.cells.retain(|place, _| !self.is_part || self.kind.key().rows.contains(&place.0));
        Reading::new(answer, located.used.clone(), notes)
    }

    fn differences(&self, answer: &Answer<T>, reworked: &Reworked<T>) -> Vec<Difference<T>> {
        let key = self.kind.key();
        let places: BTreeSet<_> = key.cells.keys().chain(answer.cells.keys()).collect();
        let mut differences = Vec::new();
        for place in places.into_iter().filter(|place| !self.kind.is_free(place)) {
            let given = answer.entries(place);
            let required = key.cells.get(place).map_or(&[][..], |cell| &cell.required);
            let mut missing: Vec<_> = required.iter().filter(|it| !given.contains(it)).collect();
            let mut extra: Vec<_> =
                given.iter().filter(|it| !key.entries(place).contains(it)).collect();
            // What costs is paired with what costs, so that the least is charged.
            for entries in [&mut missing, &mut extra] {
                entries
                    .sort_by_key(|&entry| reworked.contains_key(&(place.clone(), entry.clone())));
            }
            let is_troubled = answer.trouble(place).is_some();
            let count = missing.len().max(extra.len()).max(usize::from(is_troubled));
            differences.extend((0..count).map(|at| Difference {
                place: place.clone(),
                missing: missing.get(at).copied().cloned(),
                extra: extra.get(at).copied().cloned(),
            }));
        }
        differences
    }

    fn causes(
        &self,
        differences: &[Difference<T>],
        answer: &Answer<T>,
        reworked: &Reworked<T>,
        follows: &[Option<usize>],
    ) -> Vec<Option<Cause>> {
        let filled: BTreeSet<_> = answer.cells.keys().map(|place| &place.0).collect();
        let cause = |(at, difference): (usize, &Difference<T>)| {
            let place = &difference.place;
            // A row that was left blank, or a cell that is unreadable, follows from nothing.
            if !filled.contains(&place.0) || answer.trouble(place).is_some() {
                return None;
            }
            let sides = difference.missing.iter().chain(&difference.extra);
            let causes = sides.map(|entry| reworked.get(&(place.clone(), entry.clone())).copied());
            let from_earlier =
                causes.collect::<Option<Vec<_>>>().and_then(|all| all.first().copied());
            from_earlier.or_else(|| follows.get(at).copied().flatten().map(Cause::within))
        };
        differences.iter().enumerate().map(cause).collect()
    }
}

impl<T: Tabular> Problem for TableProblem<T> {
    fn task(&self) -> String {
        let rows: Vec<_> = self.kind.key().rows.iter().map(|row| self.kind.row_name(row)).collect();
        let noun = if rows.len() == 1 { "row" } else { "rows" };
        match self.is_part {
            true => format!("{} Give only the {noun} {}.", self.kind.task(), listed(&rows, "and")),
            false => self.kind.task(),
        }
    }

    fn key(&self) -> Form {
        let mut table = report::key(&self.kind);
        // An empty key has `none` as its one fact.
        let first = table.rows.first_mut().and_then(|row| row.1.first_mut());
        if let Some(first) = first.filter(|_| self.kind.key().facts() == 0) {
            *first = vec!["none".into()];
        }
        Form::Table(table)
    }

    fn blank(&self) -> Form {
        self.kind.blank(self.key())
    }

    fn reasons(&self) -> Vec<String> {
        let cells = self.kind.key().cells.iter().filter(|(place, _)| !self.kind.is_free(place));
        cells
            .flat_map(|(place, cell)| cell.required.iter().map(|it| self.kind.reason(place, it)))
            .collect()
    }
}

impl<T: Tabular> Marker for TableProblem<T> {
    type Answer = Answer<T>;
    type Fault = Difference<T>;
    type Working<'a>
        = ()
    where
        T: 'a;

    fn fit(&self, block: &Block) -> Fit {
        let located = Located::find(&self.kind, &[block]);
        let answer = located.read(&self.kind, T::Variant::default(), &mut Notes::default());
        let unread = answer.cells.values().filter(|given| given.trouble.is_some()).count();
        if answer.cells.len() > 2 * unread + located.unplaced { Fit::Content } else { Fit::No }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer<T>>>, Unread> {
        let located = Located::find(&self.kind, blocks);
        let mut plain = self.reading(&located, T::Variant::default());
        if plain.answer.cells.is_empty() {
            let none =
                blocks.iter().flat_map(|it| it.filled()).find(|it| entries::NONE.has(&it.text));
            let Some(none) = none.filter(|_| self.kind.key().facts() == 0) else {
                return Err(Unread::Nothing {
                    frame: plain.used,
                    advice: report::advice(&self.kind),
                });
            };
            plain.used.claim(none);
        }
        let texts: Vec<_> = located.cells.iter().map(|(_, cell)| cell.text.as_str()).collect();
        let mut variants = self.kind.variants(&texts);
        // No other reading can do better than the key.
        if !variants.is_empty() && self.differences(&plain.answer, &Reworked::<T>::new()).is_empty()
        {
            variants.clear();
        }
        let others = variants.into_iter().map(|(variant, note)| {
            let mut other = self.reading(&located, variant);
            other.notes.note(note);
            other
        });
        Ok(std::iter::once(plain).chain(others).collect())
    }

    fn judge(&self, answer: &Answer<T>, earlier: &Earlier) -> Judgement<Difference<T>> {
        let (key, reworked) = (self.kind.key(), self.kind.rework(earlier));
        let needed = key.cells.iter().filter(|cell| !cell.1.required.is_empty());
        let rows = needed.map(|cell| &cell.0.0).collect::<BTreeSet<_>>().len();
        let mut judgement = Judgement::new(key.facts().max(1), rows.max(1), ());
        let differences = self.differences(answer, &reworked);
        if answer.cells.values().all(|given| given.entries.is_empty()) && !differences.is_empty() {
            judgement.answered = Answered::Unreadable;
        }
        judgement.forfeit = self.kind.forfeit(answer);
        let missed = differences.iter().filter(|it| it.missing.is_some()).count();
        let standing = Standing { facts: key.facts(), missed, mistakes: differences.len() };
        let follows = LazyCell::new(|| self.kind.follows(&differences, answer));
        let causes = |follows: &[_]| self.causes(&differences, answer, &reworked, follows);
        let is_sound = earlier.carries_within(standing, || roots(&causes(&follows)));
        let causes = causes(if is_sound { &follows } else { &[] });
        drop(follows);
        let mut changed = BTreeMap::new();
        for (detail, cause) in differences.into_iter().zip(causes) {
            let place = &detail.place;
            let verdict = match (&detail.missing, &detail.extra) {
                (_, None) if answer.trouble(place).is_some() => Verdict::Unreadable,
                (_, None) => Verdict::Missing,
                (None, _) => Verdict::Extra,
                _ => Verdict::Wrong,
            };
            if verdict != Verdict::Unreadable {
                let own = (answer.entries(place).to_vec(), judgement.faults.len());
                changed.entry(place.clone()).or_insert(own);
            }
            let row = Some(self.kind.row_name(&place.0));
            judgement.add(Fault { row, cause, ..Fault::new(verdict, detail) });
        }
        Judgement { belief: self.kind.belief(TableBelief { changed }), ..judgement }
    }

    fn explain(&self, answer: &Answer<T>, (): &(), fault: &Fault<Difference<T>>) -> Wording {
        report::wording(&self.kind, answer, fault, &self.walks)
    }

    fn show(&self, answer: &Answer<T>, judgement: &Judgement<Difference<T>>) -> Shown {
        Shown {
            grids: vec![report::grid(&self.kind, answer, &judgement.faults)],
            ..Shown::default()
        }
    }
}
