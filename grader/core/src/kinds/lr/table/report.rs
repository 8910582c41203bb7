//! From the faults of a table to its mistakes, its grid and what it leaves for a trace.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::answer::{Act, Answer, Given};
use super::carry::Reworked;
use super::explain::Explainer;
use super::judge::{Fault, Judged};
use super::key::{self, Key};
use super::witness::{self, Treatment};
use crate::form::{Entry, Grid, Position};
use crate::kinds::lr::names::{Naming, verdict};
use crate::kinds::lr::solution::{Solution, abridged, capitalised};
use crate::kinds::lr::statements::Heading;
use crate::marking::lr_belief::TableBelief;
use crate::marking::matching::{Difference, MATCH_IN_DOUBT, Value};
use crate::marking::{Marked, Mistake};
use crate::notation::{Notes, excerpt};
use crate::results::{Misconception, Verdict};

struct Report<'a> {
    solution: &'a Solution,
    answer: &'a Answer<'a>,
    judged: &'a Judged,
    naming: Naming<'a>,
    explainer: Explainer<'a>,
    /// The columns of the key's form, as columns of the solution.
    shown: Vec<usize>,
}

/// The mistakes are the faults in their order, then the copies.
pub fn marked<'a>(
    solution: &'a Solution,
    key: &'a Key,
    answer: &'a Answer,
    judged: &'a Judged,
    reworked: Option<&Reworked>,
    mut notes: Notes,
) -> Marked {
    let Judged { reading, comparison, faults, .. } = judged;
    let naming = judged.naming(solution, answer);
    let explainer = Explainer { naming, key, offset: reading.offset };
    let shown = key::shown_symbols(solution).map(|symbol| solution.column(symbol)).collect();
    let report = Report { solution, answer, judged, naming, explainer, shown };
    let mut mistakes: Vec<_> = faults.iter().map(|fault| report.mistake(fault)).collect();
    mistakes.extend(comparison.copies.iter().map(|&own| naming.copy(own)));

    if let Some(reworked) = reworked {
        let of_fault = |fault: &Fault| {
            let causes: Option<Vec<_>> = fault.cells.iter().map(|it| reworked.cause(it)).collect();
            causes?.first().copied()
        };
        let of_copies = comparison.copies.iter().map(|&own| reworked.cause_of_copy(own));
        for (mistake, cause) in
            mistakes.iter_mut().zip(faults.iter().map(of_fault).chain(of_copies))
        {
            mistake.cause = cause.filter(|_| mistake.verdict != Verdict::Unreadable);
            mistake.misconception.take_if(|_| mistake.cause.is_some());
        }
    }
    report.add_witnesses(&mut mistakes);
    if reading.offset != 0 {
        let side = if reading.offset > 0 { "above" } else { "below" };
        notes.note(format!("Read the production numbers as one {side} the exercise's throughout."));
    }
    if judged.needs_review {
        notes.doubt(MATCH_IN_DOUBT);
    }
    Marked {
        facts: key.facts,
        rows: solution.state_count(),
        mistakes,
        notes,
        grids: vec![report.grid()],
        numbering: naming.names_of_key(),
        belief: Some(Box::new(report.belief())),
        ..Marked::default()
    }
}

impl Report<'_> {
    fn given(&self, fault: &Fault) -> Option<&Given> {
        Some(&self.answer.entries[fault.own?][*fault.entries.first()?])
    }

    /// The column in which the student sees the fault.
    fn heading(&self, fault: &Fault) -> Heading {
        let has_actions = self.answer.table.headings.contains(&Heading::Action);
        match (self.given(fault), fault.cells.first()) {
            (Some(given), _) => self.answer.heading(given).clone(),
            (None, Some(cell)) => match cell.expected {
                Some(Value::Plain(_)) if has_actions && super::is_lr0(self.solution) => {
                    Heading::Action
                }
                _ => self
                    .solution
                    .symbols
                    .get(cell.column)
                    .map_or(Heading::Epsilon, |&it| Heading::Symbol(it)),
            },
            (None, None) => Heading::Action,
        }
    }

    fn heading_text(&self, heading: &Heading) -> String {
        match heading {
            Heading::Symbol(symbol) => self.solution.notation.name(*symbol).to_owned(),
            Heading::Epsilon => self.solution.notation.epsilon().to_owned(),
            Heading::Action => key::action_heading(self.solution).to_owned(),
            Heading::Unknown(name) => excerpt(name),
        }
    }

    fn mistake(&self, fault: &Fault) -> Mistake {
        let (given, heading) = (self.given(fault), self.heading(fault));
        let cell = fault.cells.first();
        let key = cell.map_or_else(|| self.judged.comparison.to_key[fault.own?], |cell| cell.key);
        let location = fault.own.map(|own| self.answer.location(own, &heading));
        let mut mistake = Mistake {
            row: Some(self.naming.row(fault.own, key)),
            column: Some(self.heading_text(&heading)),
            location: given.map(|given| &given.location).or(location).cloned(),
            given: given.map(|given| given.text.clone()),
            expected: cell.and_then(|cell| Some(self.explainer.entry(cell, cell.expected?))),
            position: cell.and_then(|cell| self.position(cell)),
            ..Mistake::new(verdict(given.is_some(), cell.is_some_and(|it| it.expected.is_some())))
        };
        let unreadable = given.and_then(|given| match (&given.act, &heading) {
            (_, Heading::Unknown(name)) if name.is_empty() => Some(format!(
                "`{}` stands under no heading. Has the row a cell too many?",
                given.text
            )),
            (_, Heading::Unknown(name)) => Some(format!(
                "`{}` stands under `{}`, which is no symbol of the grammar.",
                given.text,
                excerpt(name)
            )),
            (Act::Unreadable(cause), _) => Some(cause.clone()),
            _ => None,
        });
        match (unreadable, cell) {
            (Some(cause), _) => Mistake { verdict: Verdict::Unreadable, ..mistake }.saying(cause),
            (None, Some(cell)) => {
                self.describe(fault, cell, &mut mistake);
                mistake
            }
            (None, None) => self.describe_shift_word(fault, key, mistake),
        }
    }

    fn position(&self, cell: &Difference) -> Option<Position> {
        let is_action = key::has_action_column(self.solution)
            && !matches!(cell.expected.or(cell.given), Some(Value::Target(_)));
        let column = if is_action {
            self.shown.len()
        } else {
            self.shown.binary_search(&cell.column).ok()?
        };
        Some(Position { row: cell.key?, column: column + 1 })
    }

    fn describe(&self, fault: &Fault, cell: &Difference, mistake: &mut Mistake) {
        let state = self.naming.state(cell.own, cell.key);
        let names =
            fault.cells.iter().map(|cell| self.solution.column_name(cell.column).to_owned());
        let columns = match self.heading(fault) {
            Heading::Action => "Action".to_owned(),
            _ => abridged(names),
        };
        let text = mistake.given.clone().unwrap_or_default();
        let absence = cell.own.is_none().then(|| {
            match cell.key.and_then(|key| self.naming.merged_into(key)) {
                Some(own) => format!(
                    "Your state {} stands for {state} too, but LR(1) keeps states apart whose \
                     lookaheads differ.",
                    self.naming.label(own)
                ),
                None => format!("Your table has no row for {state}."),
            }
        });
        let what = match &mistake.given {
            Some(text) => format!("In {state}, {text} under {columns} is not right."),
            None => format!("{} lacks an entry under {columns}.", capitalised(&state)),
        };
        mistake.hint =
            format!("{} {}", absence.as_ref().unwrap_or(&what), self.explainer.rule(cell));
        let sentences =
            [absence, self.explainer.why_expected(cell), self.explainer.why_not_given(cell, &text)];
        mistake.explanation = sentences.into_iter().flatten().collect::<Vec<_>>().join(" ");
        if fault.cells.len() > 1 && mistake.given.is_none() {
            mistake.explanation += &format!(" It is missing under {columns}.");
        }
        // A reduction that is missing from a whole row hides a conflict in some of its cells only.
        let is_in_column = self.heading(fault) == Heading::Action;
        let named: Vec<_> =
            fault.cells.iter().map(|cell| self.explainer.misconception(cell)).collect();
        let is_whole = is_in_column || named.iter().all(|other| *other == named[0]);
        mistake.misconception = named.into_iter().flatten().next().filter(|_| is_whole);
    }

    fn describe_shift_word(
        &self,
        fault: &Fault,
        key: Option<usize>,
        mut mistake: Mistake,
    ) -> Mistake {
        let state = self.naming.state(fault.own, key);
        let kernel = key.map(|key| self.solution.kernel_text(key)).unwrap_or_default();
        mistake.hint =
            format!("The Action of {state} is not right. What does each of its items call for?");
        mistake.explanation = match &mistake.given {
            Some(text) => format!(
                "{text} cannot be the Action of {state}: no item in the closure of {kernel} has \
                 the dot before a terminal."
            ),
            None => {
                mistake.expected = Some("Shift".to_owned());
                mistake.misconception = Some(Misconception::ConflictHidden);
                format!(
                    "The closure of {kernel} has an item with the dot before a terminal as well \
                     as a complete one. So {state} is a conflict, and its Action holds Shift too."
                )
            }
        };
        mistake
    }

    fn add_witnesses(&self, mistakes: &mut [Mistake]) {
        let Judged { reading, comparison, faults, .. } = self.judged;
        let place = |cell: &Difference| {
            let counts =
                cell.column < self.solution.epsilon_column() && !self.explainer.is_harmless(cell);
            cell.own.filter(|_| counts).map(|own| (own, cell.column))
        };
        let faulty: FxHashSet<_> =
            faults.iter().flat_map(|it| &it.cells).filter_map(place).collect();
        let Some(start) = comparison.from_key[0].filter(|_| !faulty.is_empty()) else { return };
        let key = &self.explainer.key.cells;
        let found = witness::find(self.solution, (&reading.cells, start), key, &faulty);
        for (fault, mistake) in faults.iter().zip(mistakes) {
            let inputs = fault.cells.iter().filter_map(|cell| found.get(&place(cell)?));
            let shortest = inputs.min_by_key(|found| found.0.len());
            let Some((input, treatment)) =
                shortest.filter(|_| mistake.verdict != Verdict::Unreadable)
            else {
                continue;
            };
            let outcome = match treatment {
                Treatment::Rejects => "your table rejects it, though it is a sentence",
                Treatment::Accepts => "your table accepts it, and the right one does not",
                Treatment::Hesitates => {
                    "your table leaves the parser a choice, and the right one does not"
                }
                Treatment::Misparses => "your table accepts it by the wrong reductions",
            };
            let input = self.solution.notation.text(input);
            mistake.explanation +=
                &format!(" A shortest input that goes wrong here is `{input}`: {outcome}.");
        }
    }

    /// The student's rows and columns, and any column in which they lack an entry.
    fn grid(&self) -> Grid {
        let Judged { comparison, faults, .. } = self.judged;
        let mut headings = self.answer.table.headings.clone();
        let cells = |entries: &Vec<Given>| {
            let mut cells = vec![Vec::new(); headings.len()];
            entries.iter().for_each(|given| cells[given.heading].push(Entry::plain(&given.text)));
            cells
        };
        let mut rows: Vec<_> = self.answer.entries.iter().map(cells).collect();
        for (index, fault) in faults.iter().enumerate() {
            let Some(own) = fault.own else { continue };
            let entries = &self.answer.entries[own];
            for &entry in &fault.entries {
                let heading = entries[entry].heading;
                let before = entries[..entry].iter().filter(|it| it.heading == heading).count();
                rows[own][heading][before].finding = Some(index);
            }
            if fault.entries.is_empty() {
                let heading = self.heading(fault);
                let column = headings.iter().position(|it| *it == heading).unwrap_or_else(|| {
                    headings.push(heading);
                    rows.iter_mut().for_each(|row| row.push(Vec::new()));
                    headings.len() - 1
                });
                rows[own][column].push(Entry::marked("", index));
            }
        }
        let is_used = |&column: &usize| {
            headings[column].is_known() || rows.iter().any(|row| !row[column].is_empty())
        };
        let mut columns: Vec<_> = (0..headings.len()).filter(is_used).collect();
        // TOML gives them in no order, and actions read best before gotos.
        columns.sort_by_key(|&column| match headings[column] {
            Heading::Symbol(symbol) => Ok(symbol),
            _ => Err(column),
        });
        let named = |(own, mut cells): (usize, Vec<Vec<Entry>>)| {
            let finding = comparison.copies.binary_search(&own).ok().map(|at| faults.len() + at);
            let is_shown =
                self.answer.names.states[own].is_defined || cells.iter().any(|it| !it.is_empty());
            let name = vec![Entry { text: self.naming.label(own).to_owned(), finding }];
            let cells = columns.iter().map(|&column| std::mem::take(&mut cells[column]));
            (is_shown || finding.is_some()).then(|| std::iter::once(name).chain(cells).collect())
        };
        let header = columns.iter().map(|&column| self.heading_text(&headings[column]));
        Grid {
            header: std::iter::once("state".to_owned()).chain(header).collect(),
            rows: rows.into_iter().enumerate().filter_map(named).collect(),
            numbered: false,
            separator: "/".to_owned(),
        }
    }

    fn belief(&self) -> TableBelief {
        let (reading, symbols) = (&self.judged.reading, &self.solution.symbols);
        let (mut cells, mut mistakes) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new());
        for own in 0..reading.cells.len() {
            for fact in reading.cells.facts(own) {
                let entry = key::as_move(self.solution.grammar(), fact.value);
                if let Some((&symbol, entry)) = symbols.get(fact.column).zip(entry) {
                    cells.entry((own, symbol)).or_default().push(entry);
                }
            }
        }
        for (index, fault) in self.judged.faults.iter().enumerate() {
            let places =
                fault.cells.iter().filter_map(|it| it.own.zip(symbols.get(it.column).copied()));
            places.for_each(|place| _ = mistakes.entry(place).or_insert(index));
        }
        TableBelief { numbering: self.naming.numbering(), cells, mistakes }
    }
}
