//! A yes or a no for each of some claims, in a table either way round, in lines or in sentences.

use super::fields::entries;
use super::grid::CellGrid;
use super::sentences::stated;
use super::statements::Pairs;
use super::typed::rejoined;
use crate::document::{Block, Body, Cell, Used};
use crate::lexicon::verdicts;
use crate::notation::{Notes, clean};

/// The rows of a block, cells of a row and words of a line that are searched for a verdict.
const MOST_SEARCHED: usize = 300;
/// The most verdicts of one row for which a name is looked for.
const MOST_TRIES: usize = 4;

/// What the names of claims are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Named {
    /// They are said of the grammar: `it is LL(1)`.
    Classes,
    /// Something is said of them: `the string a b is accepted`.
    Inputs,
}

/// The claims that were asked.
pub struct Asked<'a> {
    pub count: usize,
    pub named: Named,
    /// With room for markup and blanks.
    pub most_name_bytes: usize,
    /// Gives the index of the claim that a text names.
    pub identify: &'a dyn Fn(&str, &mut Notes) -> Option<usize>,
}

/// What a student says of one claim. The cell may be blank.
pub struct Said {
    pub claim: usize,
    pub cell: Cell,
    /// It was taken from running text, which may go on to say otherwise.
    pub is_prose: bool,
}

impl Said {
    fn new(claim: usize, cell: Cell) -> Self {
        Self { claim, cell, is_prose: false }
    }
}

#[derive(Default)]
pub struct Found {
    pub said: Vec<Said>,
    /// How many rows name no claim, apart from the header.
    pub other_rows: usize,
    pub used: Used,
    pub notes: Notes,
}

/// The yes or no that opens a cell. A reason of any length may follow.
pub fn verdict(text: &str) -> Option<bool> {
    const MOST_OPENING_CHARACTERS: usize = 60;
    let end = text.char_indices().nth(MOST_OPENING_CHARACTERS).map_or(text.len(), |end| end.0);
    verdicts::outcome(&clean(&text[..end]))
}

impl Found {
    pub fn answered(&self) -> usize {
        self.said.iter().filter(|said| verdict(&said.cell.text).is_some()).count()
    }
}

impl Asked<'_> {
    /// Claims may head the rows or the columns, or go without names in the order asked.
    pub fn read(&self, block: &Block) -> Found {
        let rows = &block.rows[..block.rows.len().min(MOST_SEARCHED + self.count)];
        let is_table = !matches!(block.body, Body::Pairs | Body::Lines);
        let mut best = self.read_rows(rows);
        self.read_title(block, &mut best);
        // A bare `No.` may open the text, and a later sentence be about another grammar.
        if self.count == 1 && !best.said.is_empty() && best.said.iter().all(|it| it.is_prose) {
            let bare = self.in_order(rows, 0).and_then(|mut found| found.said.pop());
            best.used.claim_all(bare.iter().map(|said| &said.cell));
            best.said.splice(..0, bare.map(|said| Said { is_prose: true, ..said }));
        }
        if best.answered() >= self.count {
            return best;
        }
        if let Some(turned) = CellGrid::new(rows).turned().filter(|_| is_table) {
            let columns: Vec<_> =
                turned.lines().take(MOST_SEARCHED).map(|it| it.to_cells()).collect();
            best = Some(self.read_rows(&columns))
                .filter(|it| it.answered() > best.answered())
                .unwrap_or(best);
        }
        let unnamed = || self.in_order(rows, usize::from(is_table));
        best.said.is_empty().then(unnamed).flatten().unwrap_or(best)
    }

    /// A heading may be a verdict itself, or name the claim that the text below it answers.
    fn read_title(&self, block: &Block, found: &mut Found) {
        let first = block.rows.first().and_then(|row| row.last());
        let (Some(title), Some(first)) = (block.titles.iter().skip(1).next_back(), first) else {
            return;
        };
        let row = [first.with_text(title), first.clone()];
        for length in [1, 2] {
            let mut titled = Found::default();
            let is_new = |said: &Said| {
                verdict(&said.cell.text).is_some()
                    && found.said.iter().all(|it| it.claim != said.claim)
            };
            if let Some(said) = self.read_row(&row[..length], &mut titled).into_iter().find(is_new)
            {
                found.used.claim_all(&row[1..length]);
                return found.said.push(said);
            }
        }
    }

    fn in_order(&self, rows: &[Vec<Cell>], header_rows: usize) -> Option<Found> {
        let values = rows.iter().filter_map(|row| row.last()).flat_map(entries);
        let values = values.filter(|value| verdict(&value.text).is_some());
        let said = values.enumerate().map(|(claim, cell)| Said::new(claim, cell)).collect();
        let mut found = Found { said, ..Found::default() };
        found.used.claim_all(found.said.iter().map(|said| &said.cell));
        found.notes.note("Took the verdicts in the order in which they were asked.");
        let is_bare = |row: &Vec<Cell>| {
            row.len() == 1 || row[1].members.is_some() || row[0].text.parse::<usize>().is_ok()
        };
        (found.said.len() == self.count && rows.iter().skip(header_rows).all(is_bare))
            .then_some(found)
    }

    fn read_rows(&self, rows: &[Vec<Cell>]) -> Found {
        let mut found = Found::default();
        for (index, row) in rows.iter().enumerate() {
            let said = self.read_row(&row[..row.len().min(MOST_SEARCHED)], &mut found);
            let is_heading = |cell: &Cell| cell.members.is_none() && verdict(&cell.text).is_none();
            let may_head = index == 0 && rows.len() > 1 && row.len() > 1;
            if said.is_empty()
                && may_head
                && row[row.len().min(2)..].iter().all(is_heading)
                && is_heading(&row[0])
            {
                found.used.claim_all(row.iter().filter(|cell| cell.text.split(' ').count() <= 2));
            } else if said.is_empty() {
                found.other_rows += 1;
            }
            found.said.extend(said);
        }
        found
    }

    fn claim_named(&self, text: &str, notes: &mut Notes) -> Option<usize> {
        let mut guesses = Notes::default();
        let text = Some(text).filter(|it| !it.is_empty() && it.len() <= self.most_name_bytes)?;
        let text = verdicts::INPUT_LEADS.after(text).filter(|it| !it.is_empty()).unwrap_or(text);
        let claim = (self.identify)(text, &mut guesses)?;
        notes.absorb(guesses);
        Some(claim)
    }

    /// Leaves its claims and notes in `found`.
    fn read_row(&self, row: &[Cell], found: &mut Found) -> Vec<Said> {
        let Some((head, rest)) = row.split_first() else { return Vec::new() };
        let is_verdict = |cell: &&Cell| verdict(&cell.text).is_some();
        let mut columns = (1..row.len()).rev().filter(|&at| is_verdict(&&row[at])).take(MOST_TRIES);
        let beside = columns.find_map(|at| {
            Some((self.claim_before(&row[..at], &mut found.notes)?, row[at].clone()))
        });
        let below = || {
            let cell = rest.iter().find(is_verdict).or(rest.first()).cloned();
            Some((
                self.claim_named(&head.text, &mut found.notes)?,
                cell.unwrap_or_else(|| head.with_text("")),
            ))
        };
        if let Some((claim, cell)) = beside.or_else(below) {
            // The other cells give reasons, unless they are verdicts too.
            found
                .used
                .claim_all(rest.iter().filter(|other| !is_verdict(other)).chain([head, &cell]));
            return vec![Said::new(claim, cell)];
        }
        if is_verdict(&head) && !rest.is_empty() {
            // `accepted = ["a", "a + a"]`
            let names: Vec<_> = rest.iter().flat_map(entries).take(MOST_SEARCHED).collect();
            let claims =
                names.iter().filter_map(|name| self.claim_named(&name.text, &mut found.notes));
            let said: Vec<_> = claims.map(|claim| Said::new(claim, head.clone())).collect();
            found.used.claim_all(row.iter().filter(|_| said.len() == names.len()));
            return said;
        }
        rejoined(row).map(|line| self.read_line(&line, found)).unwrap_or_default()
    }

    /// The claim that the cells before a verdict name. A name may hold the comma that parts them.
    fn claim_before(&self, cells: &[Cell], notes: &mut Notes) -> Option<usize> {
        let names = (0..cells.len().min(2)).filter_map(|from| rejoined(&cells[from..]));
        // The empty input has an empty name.
        let empty = matches!(cells, [only] if only.text.is_empty()).then(|| "ε".to_owned());
        let mut names =
            names.map(|name| name.text).chain(empty).chain(cells.last().map(|it| it.text.clone()));
        names.find_map(|name| self.claim_named(&name, notes))
    }

    /// `LL(1): no, SLR(1): yes`, or `It is LALR(1) but not SLR(1).`
    fn read_line(&self, line: &Cell, found: &mut Found) -> Vec<Said> {
        let text = clean(&line.text);
        let claim_of = |text: &str| self.claim_named(text, &mut Notes::default());
        let pairs = Pairs {
            is_name: &|text| claim_of(text).is_some(),
            is_value: &|text| verdict(text).is_some(),
            most_name_bytes: self.most_name_bytes,
        };
        let pairs = pairs.all(&text).unwrap_or_default();
        let paired = pairs.iter().filter_map(|&(name, value)| {
            Some(Said::new(self.claim_named(name, &mut found.notes)?, line.with_text(value)))
        });
        let mut said: Vec<_> = paired.collect();
        let remarks =
            if pairs.is_empty() { vec![&*text] } else { pairs.iter().map(|it| it.1).collect() };
        for remark in remarks.iter().filter(|_| self.named == Named::Classes) {
            said.extend(stated(remark, claim_of).into_iter().map(|(claim, holds)| Said {
                is_prose: true,
                ..Said::new(claim, line.with_text(verdicts::word(holds)))
            }));
        }
        let words =
            remarks.iter().flat_map(|remark| remark.split([' ', ',', ';'])).take(MOST_SEARCHED);
        if !said.is_empty()
            && words.filter_map(claim_of).all(|claim| said.iter().any(|it| it.claim == claim))
        {
            found.used.claim(line);
        }
        said
    }
}
