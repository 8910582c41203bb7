//! Answers that are a yes or a no for each of some rows. Each verdict is one fact.

use super::{Answered, Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::document::{Block, Body, Cell};
use crate::form::{Entry, Form, Position};
use crate::layout::fields::entries;
use crate::layout::typed::rejoined;
use crate::lexicon::verbs::{self, Verb};
use crate::lexicon::verdicts;
use crate::notation::{Notes, clean, excerpt};
use crate::results::Verdict;

/// The rows of a block, cells of a row and places in a line that are searched for a verdict.
const MOST_SEARCHED: usize = 300;

/// Gives the index of the claim that a text names.
pub type Identify = dyn Fn(&str, &mut Notes) -> Option<usize> + Send + Sync;

pub struct Verdicts {
    pub task: String,
    pub header: [&'static str; 2],
    pub claims: Vec<Claim>,
    pub identify: Box<Identify>,
}

pub struct Claim {
    pub name: String,
    pub holds: bool,
    /// How to find out.
    pub hint: String,
    /// The outcome and its witness.
    pub reason: String,
}

/// What a student says of one claim. The cell may be blank.
type Said = (usize, Cell);

#[derive(Default)]
struct Reading {
    said: Vec<Said>,
    /// Rows that name no claim.
    strays: Vec<Cell>,
    notes: Notes,
}

impl Problem for Verdicts {
    fn task(&self) -> String {
        self.task.clone()
    }

    fn key(&self) -> Form {
        let rows = self.claims.iter().map(|claim| (claim.name.clone(), Some(claim.holds)));
        Form::Verdicts { header: self.header.map(String::from), rows: rows.collect() }
    }

    fn reasons(&self) -> Vec<String> {
        self.claims.iter().map(|claim| claim.reason.clone()).collect()
    }
}

impl Marks for Verdicts {
    fn fit(&self, block: &Block) -> Fit {
        let reading = self.read(block);
        let is_enough = reading.answered() * 2 >= self.claims.len();
        if is_enough || reading.answered() > reading.strays.len() { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let count = self.claims.len();
        let mut marked = Marked { facts: count, rows: count, ..Marked::default() };
        let (mut said, mut strays) = (Vec::new(), Vec::new());
        for reading in blocks.iter().map(|block| self.read(block)) {
            said.extend(reading.said.into_iter().filter(|said| !said.1.text.is_empty()));
            strays.extend(reading.strays);
            marked.notes.absorb(reading.notes);
        }
        if said.is_empty() {
            let cause =
                format!("No verdict was found. Write a row such as `{} = yes`.", self.header[0]);
            let unreadable = |stray: &Cell| Marked::unreadable(&stray.location, cause);
            return strays.first().map_or_else(Marked::blank, unreadable);
        }
        let mut grid = self.blank().grid();
        for (row, claim) in self.claims.iter().enumerate() {
            let cells: Vec<_> =
                said.iter().filter(|said| said.0 == row).map(|said| &said.1).collect();
            let finding = claim.judge(&cells).map(|mistake| {
                let position = Some(Position { row, column: 1 });
                marked.add(Mistake { row: Some(claim.name.clone()), position, ..mistake })
            });
            let text = cells.first().map(|cell| excerpt(&cell.text)).unwrap_or_default();
            grid.rows[row][1] = vec![Entry { text, finding }];
        }
        let has_gap = marked.mistakes.iter().any(|mistake| mistake.verdict == Verdict::Missing);
        for stray in &strays {
            let note = format!(
                "Ignored `{}`, which answers nothing that was asked.",
                excerpt(&stray.text)
            );
            if has_gap { marked.notes.doubt(note) } else { marked.notes.note(note) }
        }
        if said.iter().all(|said| verdict(&said.1.text).is_none()) {
            marked.answered = Answered::Unreadable;
        }
        marked.grids.push(grid);
        marked
    }
}

impl Claim {
    fn judge(&self, cells: &[&Cell]) -> Option<Mistake> {
        let mut mistake = Mistake::new(Verdict::Missing);
        let mut opening = "has no verdict";
        if !cells.is_empty() {
            let read = |cell: &&&Cell| verdict(&cell.text);
            let is_right = cells.iter().any(|cell| read(&cell) == Some(self.holds));
            let Some(wrong) = cells.iter().find(|cell| read(cell) == Some(!self.holds)) else {
                let cause = format!("`{}` is neither yes nor no.", excerpt(&cells[0].text));
                return (!is_right).then(|| Mistake::unreadable(cells[0], cause));
            };
            opening = if is_right { "is answered both ways" } else { "has the wrong verdict" };
            mistake.verdict = Verdict::Wrong;
            mistake.location = Some(wrong.location.clone());
            mistake.given = Some(if self.holds { "no" } else { "yes" }.to_owned());
        }
        mistake.expected = Some(if self.holds { "yes" } else { "no" }.to_owned());
        mistake.hint = format!("`{}` {opening}. {}", self.name, self.hint);
        mistake.explanation = format!("`{}` {opening}. {}", self.name, self.reason);
        Some(mistake)
    }
}

impl Reading {
    fn answered(&self) -> usize {
        self.said.iter().filter(|said| verdict(&said.1.text).is_some()).count()
    }
}

impl Verdicts {
    /// Claims may head the rows or the columns, or go without names in the order asked.
    fn read(&self, block: &Block) -> Reading {
        let rows = &block.rows[..block.rows.len().min(MOST_SEARCHED + self.claims.len())];
        let has_header = !matches!(block.body, Body::Pairs | Body::Lines);
        let mut upright = self.read_rows(rows, has_header);
        // A heading may be a verdict itself, or name the claim that the text below it answers.
        if let (Some(title), Some(first)) =
            (block.titles.iter().skip(1).last(), rows.first().and_then(|row| row.last()))
        {
            let row = [first.with_text(title), first.clone()];
            let is_unanswered = |said: &Said| {
                verdict(&said.1.text).is_some()
                    && upright.said.iter().all(|other| other.0 != said.0)
            };
            let said = [&row[..1], &row[..]].map(|row| self.read_row(row, &mut Notes::default()));
            upright.said.extend(said.into_iter().flatten().find(is_unanswered));
        }
        if upright.answered() >= self.claims.len() {
            return upright;
        }
        let full: Vec<_> = rows.iter().filter(|row| has_header && row.len() > 1).collect();
        let column = |at| full.iter().filter_map(|row| row.get(at).cloned()).collect::<Vec<_>>();
        let width = full.iter().map(|row| row.len()).max().unwrap_or(0).min(MOST_SEARCHED);
        let sideways = self.read_rows(&(0..width).map(column).collect::<Vec<_>>(), true);
        let mut best = if sideways.answered() > upright.answered() { sideways } else { upright };
        if best.said.is_empty() {
            let values = rows.iter().filter_map(|row| row.last()).flat_map(entries);
            let values: Vec<_> = values.filter(|value| verdict(&value.text).is_some()).collect();
            let is_bare = |row: &Vec<Cell>| {
                row.len() == 1 || row[1].members.is_some() || row[0].text.parse::<usize>().is_ok()
            };
            if values.len() == self.claims.len()
                && rows[usize::from(has_header)..].iter().all(is_bare)
            {
                best = Reading {
                    said: values.into_iter().enumerate().collect(),
                    ..Reading::default()
                };
                best.notes.note("Took the verdicts in the order in which they were asked.");
            }
        }
        best
    }

    fn read_rows(&self, rows: &[Vec<Cell>], has_header: bool) -> Reading {
        let mut reading = Reading::default();
        for (index, row) in rows.iter().enumerate() {
            let row = &row[..row.len().min(MOST_SEARCHED)];
            let said = self.read_row(row, &mut reading.notes);
            if said.is_empty() && !(has_header && index == 0 && rows.len() > 1) {
                reading.strays.extend(rejoined(row));
            }
            reading.said.extend(said);
        }
        reading
    }

    fn read_row(&self, row: &[Cell], notes: &mut Notes) -> Vec<Said> {
        // Room for markup and blanks around the longest name.
        let longest = self.claims.iter().map(|claim| 4 * claim.name.len() + 80).max().unwrap_or(0);
        let mut identify = |text: &str| {
            let text = Some(text).filter(|text| text.len() <= longest)?;
            let mut own = Notes::default();
            let claim = (self.identify)(text, &mut own).filter(|_| !text.is_empty())?;
            notes.absorb(own);
            Some(claim)
        };
        let verdicts = (1..row.len()).rev().filter(|&at| verdict(&row[at].text).is_some());
        for at in verdicts.take(4) {
            // A name may hold the comma that parts the cells.
            let mut names = (0..at.min(2)).filter_map(|from| rejoined(&row[from..at]));
            let claim = names.find_map(|name| identify(&name.text));
            // The empty input has an empty name.
            let claim =
                claim.or_else(|| (at == 1 && row[0].text.is_empty()).then(|| identify("ε"))?);
            if let Some(claim) = claim.or_else(|| identify(&row[at - 1].text)) {
                return vec![(claim, row[at].clone())];
            }
        }
        let Some((head, rest)) = row.split_first() else { return Vec::new() };
        if let Some(claim) = identify(&head.text) {
            let filled = rest.iter().find(|cell| verdict(&cell.text).is_some()).or(rest.first());
            return vec![(claim, filled.cloned().unwrap_or_else(|| head.with_text("")))];
        }
        if verdict(&head.text).is_some() && !rest.is_empty() {
            // `accepted = ["a", "a + a"]`
            let names = rest.iter().flat_map(entries).take(MOST_SEARCHED);
            return names.filter_map(|name| Some((identify(&name.text)?, head.clone()))).collect();
        }
        let Some(line) = rejoined(row) else { return Vec::new() };
        let text = clean(&line.text);
        let is_gap = |next: char| next.is_whitespace() || ":=,?".contains(next);
        let mut named = |text: &str| {
            let cuts = text.match_indices(is_gap).map(|cut| cut.0).take(MOST_SEARCHED);
            let cuts: Vec<_> = cuts.take_while(|&at| at <= longest).collect();
            cuts.into_iter().rev().find_map(|at| {
                let value =
                    text[at..].trim_start_matches(|next| is_gap(next) || "-—>→⇒".contains(next));
                verdict(value)?;
                Some((identify(text[..at].trim())?, line.with_text(value)))
            })
        };
        if let Some(first) = named(&text) {
            // `LL(1): no, SLR(1): yes`
            let rest = first.1.text.split([',', ';']).skip(1).take(self.claims.len());
            let others: Vec<_> = rest.filter_map(|part| named(part.trim())).collect();
            return std::iter::once(first).chain(others).collect();
        }
        let stated = text.split(['.', ';']).flat_map(verdicts::statements).take(MOST_SEARCHED);
        let said = |(name, holds)| {
            Some((identify(name)?, line.with_text(if holds { "yes" } else { "no" })))
        };
        stated.filter_map(said).collect()
    }
}

/// A yes or a no, also as "accepted", "rejected" or "not valid".
fn verdict(text: &str) -> Option<bool> {
    // A reason of any length may follow.
    let opening = text.char_indices().nth(60).map_or(text, |(at, _)| &text[..at]);
    let text = clean(opening);
    let text = verbs::after_any(&text, "is|it is").unwrap_or(&text);
    if verbs::after_any(text, "no conflict|no conflicts|valid|derivable").is_some() {
        return Some(true);
    }
    if verbs::after_any(text, "not|invalid").is_some() {
        return verbs::after_any(text, "not sure|not known").is_none().then_some(false);
    }
    verdicts::verdict(text).or_else(|| match verbs::verb(text)?.0 {
        Verb::Accept => Some(true),
        Verb::Error => Some(false),
        _ => None,
    })
}
