//! Marks any table with fixed names, entry by entry.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use super::reading::{Located, locate};
use super::{Answer, Difference, Place, Reworked, TableBelief, Tabular, Walk};
use crate::document::{Block, Location};
use crate::form::{Entry, Form, Grid, Position, Table};
use crate::layout::cells::has_words;
use crate::lexicon::signs;
use crate::marking::{Answered, Cause, Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::notation::excerpt;
use crate::results::Verdict;

pub struct TableProblem<T: Tabular> {
    kind: T,
    walks: OnceLock<Vec<Walk<T>>>,
}

impl<T: Tabular + 'static> TableProblem<T> {
    pub fn boxed(kind: T) -> Box<dyn Problem> {
        Box::new(Self { kind, walks: OnceLock::new() })
    }
}

impl<T: Tabular> TableProblem<T> {
    /// The reading with the fewest mistakes, and the default one on a tie.
    fn best_reading(&self, located: &Located<T>) -> Answer<T> {
        let count = |answer: &Answer<T>| self.differences(answer, &Reworked::<T>::new()).len();
        let mut best = Answer::read(&self.kind, located, T::Variant::default());
        let mut fewest = count(&best);
        let has_digits = located.cells.iter().any(|(_, cell)| cell.text.contains(char::is_numeric));
        for (variant, note) in self.kind.variants(has_digits) {
            if fewest == 0 {
                break;
            }
            let mut other = Answer::read(&self.kind, located, variant);
            if count(&other) < fewest {
                other.notes.note(note);
                (fewest, best) = (count(&other), other);
            }
        }
        best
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
            let is_troubled = answer.cells.get(place).is_some_and(|given| given.trouble.is_some());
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
        earlier: &Earlier,
    ) -> Vec<Option<Cause>> {
        let filled: BTreeSet<_> = answer.cells.keys().map(|place| &place.0).collect();
        let is_sound = earlier.reaches_floor(differences.len(), self.kind.key().facts());
        let follows = if is_sound { self.kind.follows(differences, answer) } else { Vec::new() };
        let cause = |(at, difference): (usize, &Difference<T>)| {
            let place = &difference.place;
            // A row that was left blank, or a cell that is unreadable, follows from nothing.
            if !filled.contains(&place.0)
                || answer.cells.get(place).is_some_and(|it| it.trouble.is_some())
            {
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

    fn mistake(&self, difference: &Difference<T>, answer: &Answer<T>, start: &Location) -> Mistake {
        let (kind, key, place) = (&self.kind, self.kind.key(), &difference.place);
        let given = answer.cells.get(place);
        let mut mistake = match given.and_then(|given| Some((given, given.trouble.as_ref()?))) {
            Some((given, cause)) if difference.extra.is_none() => {
                let mut mistake = Mistake::unreadable(&given.cell, cause);
                if let Some(entry) = &difference.missing {
                    mistake.explanation += &format!(" {}", kind.reason(place, entry));
                }
                mistake
            }
            _ => {
                let diagnosis = kind.diagnose(difference, answer);
                let neighbour = || answer.cells.iter().find(|other| other.0.0 == place.0);
                // The row is the nearest that an empty cell can be pointed at.
                let row = || {
                    neighbour().map(|other| Location {
                        span: 0..0,
                        column: None,
                        ..other.1.cell.location.clone()
                    })
                };
                Mistake {
                    location: given
                        .map(|given| given.cell.location.clone())
                        .or_else(row)
                        .or(Some(start.clone())),
                    given: difference.extra.as_ref().map(|entry| kind.entry_text(entry)),
                    hint: diagnosis.hint,
                    explanation: diagnosis.explanation,
                    misconception: diagnosis.misconception,
                    ..Mistake::new(match (&difference.missing, &difference.extra) {
                        (Some(_), Some(_)) => Verdict::Wrong,
                        (None, _) => Verdict::Extra,
                        (_, None) => Verdict::Missing,
                    })
                }
            }
        };
        let row = key.rows.iter().position(|row| *row == place.0);
        let column = key.columns.iter().position(|column| *column == place.1);
        mistake.position =
            row.zip(column).map(|(row, column)| Position { row, column: column + 1 });
        (mistake.row, mistake.column) =
            (Some(kind.row_name(&place.0)), Some(kind.column_name(&place.1)));
        mistake.expected = difference.missing.as_ref().map(|entry| kind.entry_text(entry));
        mistake
    }

    /// A shortest sentence on which the student's parser first goes astray at this cell.
    fn witness(&self, place: &Place<T>, answer: &Answer<T>) -> Option<String> {
        let key = self.kind.key();
        if key.entries(place).len() != 1 {
            return None;
        }
        let walks = self.walks.get_or_init(|| self.kind.walks());
        let is_changed = |&place: &&Place<T>| {
            !self.kind.is_free(place) && answer.entries(place) != key.entries(place)
        };
        let Some(walk) =
            walks.iter().find(|walk| walk.places.iter().find(is_changed) == Some(place))
        else {
            let walk = walks.iter().find(|walk| walk.places.contains(place))?;
            return Some(format!("A shortest sentence that needs this cell is `{}`.", walk.input));
        };
        let outcome = match answer.entries(place) {
            [] => "stops here with an error",
            [_] => "takes the wrong step here",
            _ => "cannot choose here",
        };
        Some(format!("On the sentence `{}`, your table {outcome}.", walk.input))
    }

    fn grid(&self, answer: &Answer<T>, differences: &[Difference<T>]) -> Grid {
        let (kind, key) = (&self.kind, self.kind.key());
        let (mut rows, mut columns) = (key.rows.clone(), key.columns.clone());
        let mut cells = BTreeMap::<_, Vec<Entry>>::new();
        for (place, given) in &answer.cells {
            rows.extend(Some(place.0.clone()).filter(|row| !rows.contains(row)));
            columns.extend(Some(place.1.clone()).filter(|column| !columns.contains(column)));
            let entries = given.entries.iter().map(|entry| kind.entry_text(entry));
            let unread = given.trouble.as_ref().map(|_| excerpt(&given.cell.text));
            cells.insert(place, entries.chain(unread).map(Entry::plain).collect());
        }
        for (finding, difference) in differences.iter().enumerate() {
            let given = answer.entries(&difference.place);
            let cell = cells.entry(&difference.place).or_default();
            let own = given.iter().position(|entry| Some(entry) == difference.extra.as_ref());
            match cell.get_mut(own.unwrap_or(given.len())).filter(|entry| entry.finding.is_none()) {
                Some(entry) => entry.finding = Some(finding),
                None => cell.push(Entry::marked("", finding)),
            }
        }
        let header = columns.iter().map(|column| kind.column_name(column));
        let row = |row: &T::Row| {
            let entries =
                columns.iter().map(|column| cells.get(&(row.clone(), column.clone())).cloned());
            let name = vec![Entry::plain(kind.row_name(row))];
            std::iter::once(name).chain(entries.map(Option::unwrap_or_default)).collect()
        };
        Grid {
            header: std::iter::once(key.corner.to_owned()).chain(header).collect(),
            rows: rows.iter().map(row).collect(),
            numbered: false,
            separator: key.separator.into(),
        }
    }

    /// The result of an answer in which no entry was found.
    fn without_entries(&self, located: &Located<T>, blocks: &[&Block]) -> Marked {
        let mut texts = blocks.iter().flat_map(|block| block.rows.iter().flatten());
        if self.kind.key().facts() == 0 && texts.any(|cell| signs::is_among(&cell.text, &["none"]))
        {
            return Marked { facts: 1, rows: 1, ..Marked::default() };
        }
        if located.strays.is_empty() && (located.has_frame || !has_words(blocks)) {
            return Marked::blank();
        }
        let key = self.kind.key();
        let columns: Vec<_> =
            key.columns.iter().take(3).map(|it| self.kind.column_name(it)).collect();
        let rows: Vec<_> = key.rows.iter().take(3).map(|row| self.kind.row_name(row)).collect();
        let cause = format!(
            "No table was found here. Its first row names the columns ({} ...), and its first \
             column the rows ({} ...).",
            columns.join("  "),
            rows.join("  ")
        );
        Marked::unreadable(&blocks[0].location, cause)
    }
}

impl<T: Tabular> Problem for TableProblem<T> {
    fn task(&self) -> String {
        self.kind.task()
    }

    fn key(&self) -> Form {
        let mut table = self.table();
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

impl<T: Tabular> Marks for TableProblem<T> {
    fn fit(&self, block: &Block) -> Fit {
        let located = locate(&self.kind, &[block]);
        let answer = Answer::read(&self.kind, &located, T::Variant::default());
        let unread = answer.cells.values().filter(|given| given.trouble.is_some()).count();
        if answer.cells.len() > 2 * unread + located.strays.len() { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let (key, located) = (self.kind.key(), locate(&self.kind, blocks));
        let answer = self.best_reading(&located);
        if answer.cells.is_empty() {
            return self.without_entries(&located, blocks);
        }
        let reworked = self.kind.rework(earlier);
        let differences = self.differences(&answer, &reworked);
        let needed = key.cells.iter().filter(|cell| !cell.1.required.is_empty());
        let mut marked = Marked {
            facts: key.facts().max(1),
            rows: needed.map(|cell| &cell.0.0).collect::<BTreeSet<_>>().len().max(1),
            notes: answer.notes.clone(),
            grids: vec![self.grid(&answer, &differences)],
            ..Marked::default()
        };
        if answer.cells.values().all(|given| given.entries.is_empty()) && !differences.is_empty() {
            marked.answered = Answered::Unreadable;
        }
        let mut changed = BTreeMap::new();
        let causes = self.causes(&differences, &answer, &reworked, earlier);
        for (difference, cause) in differences.iter().zip(causes) {
            let place = &difference.place;
            let mut mistake = self.mistake(difference, &answer, &blocks[0].location);
            let is_read = mistake.verdict != Verdict::Unreadable;
            if let Some(witness) = is_read.then(|| self.witness(place, &answer)).flatten() {
                mistake.explanation += &format!(" {witness}");
            }
            mistake.misconception = mistake.misconception.filter(|_| cause.is_none());
            let index = marked.add(Mistake { cause, ..mistake });
            if is_read {
                changed.entry(place.clone()).or_insert((answer.entries(place).to_vec(), index));
            }
        }
        marked.belief = self.kind.belief(TableBelief { changed });

        let has_gap = differences.iter().any(|difference| difference.missing.is_some());
        if let Some(stray) = located.strays.first() {
            let (row, column) = (excerpt(&stray.row), excerpt(&stray.column));
            let message = format!(
                "{}: row `{row}`, column `{column}` is no cell of this table, and was not marked.",
                stray.cell.location
            );
            if has_gap { marked.notes.doubt(message) } else { marked.notes.note(message) }
        }
        marked
    }
}

impl<T: Tabular> TableProblem<T> {
    fn table(&self) -> Table {
        let (kind, key) = (&self.kind, self.kind.key());
        let row = |row: &T::Row| {
            let cells = key.columns.iter().map(|column| {
                let entries = key.entries(&(row.clone(), column.clone())).iter();
                entries.map(|entry| kind.entry_text(entry)).collect()
            });
            (kind.row_name(row), cells.collect())
        };
        Table {
            corner: key.corner.into(),
            columns: key.columns.iter().map(|column| kind.column_name(column)).collect(),
            rows: key.rows.iter().map(row).collect(),
            separator: key.separator.into(),
            open: false,
        }
    }
}
