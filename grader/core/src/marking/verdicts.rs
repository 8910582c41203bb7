//! Answers that are a yes or a no for each of some rows. Each verdict is one fact.

use super::{
    Answered, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::document::{Block, Cell, Used};
use crate::form::{Entry, Form, Position};
use crate::layout::verdicts::{Asked, Found, Named, Said, verdict};
use crate::lexicon::verdicts::word;
use crate::notation::{Notes, excerpt};
use crate::results::{DoubtKind, Verdict};

/// Gives the index of the claim that a text names.
pub type Identify = dyn Fn(&str, &mut Notes) -> Option<usize> + Send + Sync;

pub struct Verdicts {
    pub task: String,
    pub header: [&'static str; 2],
    pub claims: Vec<Claim>,
    pub named: Named,
    pub identify: Box<Identify>,
}

pub struct Claim {
    pub name: String,
    pub holds: bool,
    /// Books differ, so that either verdict is right.
    pub is_disputed: bool,
    /// How to find out.
    pub hint: String,
    /// The outcome and its witness.
    pub reason: String,
}

/// What is said of one claim.
#[derive(Clone, Default)]
pub struct Statements {
    /// Those that count.
    cells: Vec<Cell>,
    /// Sentences that yield to those.
    overruled: Vec<Cell>,
}

type Answer = Vec<Statements>;

impl Statements {
    /// Rows count before sentences, and of sentences the last.
    fn new(said: Vec<Said>) -> Self {
        let (prose, rows): (Vec<_>, Vec<_>) = said.into_iter().partition(|said| said.is_prose);
        let [mut overruled, mut cells]: [Vec<_>; 2] =
            [prose, rows].map(|all| all.into_iter().map(|said| said.cell).collect());
        if cells.iter().all(|cell| verdict(&cell.text).is_none()) {
            cells.splice(..0, overruled.pop());
        }
        Self { cells, overruled }
    }
}

impl Verdicts {
    fn find(&self, block: &Block) -> Found {
        // Markup and blanks make a name longer.
        let longest = self.claims.iter().map(|claim| 4 * claim.name.len() + 80).max().unwrap_or(0);
        Asked {
            count: self.claims.len(),
            named: self.named,
            most_name_bytes: longest,
            identify: &self.identify,
        }
        .read(block)
    }
}

fn saying(cells: &[Cell], wanted: bool) -> Option<&Cell> {
    cells.iter().find(|cell| verdict(&cell.text) == Some(wanted))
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

impl Marker for Verdicts {
    type Answer = Answer;
    /// The index of the claim.
    type Fault = usize;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        let found = self.find(block);
        let is_enough =
            found.answered() * 2 >= self.claims.len() || found.said.iter().any(|it| it.is_prose);
        if is_enough || found.answered() > found.other_rows { Fit::Content } else { Fit::No }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let mut all: Vec<_> = self.claims.iter().map(|_| Vec::new()).collect();
        let mut reading = Reading::new(Answer::new(), Used::default(), Notes::default());
        for found in blocks.iter().map(|block| self.find(block)) {
            let filled = found.said.into_iter().filter(|said| !said.cell.text.is_empty());
            filled.for_each(|said| all[said.claim].push(said));
            reading.used.absorb(found.used);
            reading.notes.absorb(found.notes);
        }
        reading.answer = all.into_iter().map(Statements::new).collect();
        if reading.answer.iter().all(|said| said.cells.is_empty()) {
            let advice =
                format!("No verdict was found. Write a row such as `{} = yes`.", self.header[0]);
            return Err(Unread::Nothing { frame: reading.used, advice });
        }
        Ok(vec![reading])
    }

    fn judge(&self, answer: &Answer, _: &Earlier) -> Judgement<usize> {
        let mut judgement = Judgement::new(self.claims.len(), self.claims.len(), ());
        for (at, (claim, Statements { cells, overruled })) in
            self.claims.iter().zip(answer).enumerate()
        {
            let is_right = saying(cells, claim.holds).is_some();
            if let Some(other) = saying(overruled, claim.holds != is_right) {
                let message = format!(
                    "A sentence says otherwise of `{}` than the verdict that was marked.",
                    claim.name
                );
                match is_right {
                    true => judgement.notes.note(message),
                    false => {
                        judgement.notes.doubt_at(DoubtKind::TwoReadings, &other.location, message)
                    }
                }
            }
            let verdict = match (saying(cells, claim.holds), saying(cells, !claim.holds)) {
                (Some(_), None) => continue,
                (None, Some(_)) if claim.is_disputed => continue,
                (_, Some(_)) => Verdict::Wrong,
                _ if cells.is_empty() => Verdict::Missing,
                _ => Verdict::Unreadable,
            };
            judgement.add(Fault { row: Some(claim.name.clone()), ..Fault::new(verdict, at) });
        }
        if answer.iter().flat_map(|said| &said.cells).all(|cell| verdict(&cell.text).is_none()) {
            judgement.answered = Answered::Unreadable;
        }
        judgement
    }

    fn explain(&self, answer: &Answer, (): &(), fault: &Fault<usize>) -> Wording {
        let (claim, cells) = (&self.claims[fault.detail], &answer[fault.detail].cells);
        let position = Some(Position { row: fault.detail, column: 1 });
        let wrong = saying(cells, !claim.holds);
        let state = match (cells.first(), wrong, saying(cells, claim.holds)) {
            (None, ..) => "has no verdict",
            (Some(cell), None, _) => {
                return Wording { position, ..Wording::quoting(cell, "is neither yes nor no") };
            }
            (_, _, Some(_)) => "is answered both ways",
            _ => "has the wrong verdict",
        };
        Wording {
            location: wrong.map(|cell| cell.location.clone()),
            position,
            given: wrong.map(|_| word(!claim.holds).into()),
            expected: Some(word(claim.holds).into()),
            hint: format!("`{}` {state}. {}", claim.name, claim.hint),
            explanation: format!("`{}` {state}. {}", claim.name, claim.reason),
            ..Wording::default()
        }
    }

    fn show(&self, answer: &Answer, judgement: &Judgement<usize>) -> Shown {
        let mut grid = self.blank().grid();
        for (at, (row, Statements { cells, .. })) in grid.rows.iter_mut().zip(answer).enumerate() {
            let text = cells.first().map(|cell| excerpt(&cell.text)).unwrap_or_default();
            row[1] = vec![Entry {
                text,
                finding: judgement.faults.iter().position(|it| it.detail == at),
            }];
        }
        Shown { grids: vec![grid], ..Shown::default() }
    }
}
