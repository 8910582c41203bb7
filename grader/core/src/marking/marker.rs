//! The three steps of marking, and the one adapter that runs them for every kind.

use std::any::Any;

use super::score::{Charge, Tally, Worth};
use super::{Answered, Cause, Earlier, Fit, Marked, Marks, Mistake, Trial};
use crate::document::{Block, Cell, Location, Used};
use crate::form::{Grid, Picture, Position};
use crate::lexicon::signs;
use crate::notation::{Notes, excerpt};
use crate::results::{Misconception, Verdict};

/// How a kind marks an answer. Only `fit` and `read` see blocks, `judge` makes no sentence, and
/// `explain` and `show` decide nothing.
pub trait Marker {
    /// What the student wrote, in the theory's terms.
    type Answer;
    /// What is the matter with one fact.
    type Fault;
    /// What judging found out beside the faults, such as the match of states, for wording them.
    type Working<'a>
    where
        Self: 'a;

    /// Whether a block whose titles name no question answers this one.
    fn fit(&self, block: &Block) -> Fit;

    /// The ways to read the blocks as one answer, the plainest first. Of those that lose the least,
    /// the first counts.
    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Self::Answer>>, Unread>;

    fn judge<'a>(
        &'a self,
        answer: &'a Self::Answer,
        earlier: &'a Earlier,
    ) -> Judgement<Self::Fault, Self::Working<'a>>;

    fn explain(
        &self,
        answer: &Self::Answer,
        working: &Self::Working<'_>,
        fault: &Fault<Self::Fault>,
    ) -> Wording;

    /// The answer as the student wrote it. Its entries point to faults by their index.
    fn show(
        &self,
        answer: &Self::Answer,
        judgement: &Judgement<Self::Fault, Self::Working<'_>>,
    ) -> Shown;
}

/// One way to read an answer.
pub struct Reading<A> {
    pub answer: A,
    pub used: Used,
    /// The guesses that it rests on.
    pub notes: Notes,
    /// Whether it is as likely as the first. Any other is only tried in the student's favour.
    pub is_rival: bool,
}

/// Why there is no reading.
pub enum Unread {
    /// No entry was found. `frame` claims the headers and row names that stand empty. If that is
    /// all there is, the answer is blank. Otherwise it is unreadable, and `advice` says what to
    /// write.
    Nothing { frame: Used, advice: String },
    /// The answer cannot be read, and `cause` says why.
    Refused { location: Location, cause: String },
}

pub struct Judgement<F, W = ()> {
    /// `Unreadable` where entries were found, and none has a reading.
    pub answered: Answered,
    /// The number of facts in the real key: the divisor of the score.
    pub facts: usize,
    /// The number of rows in the real key, for `scoring = "rows"`.
    pub rows: usize,
    /// One per fact, in the order of the answer.
    pub faults: Vec<Fault<F>>,
    /// Why the answer earns nothing however few its faults are. It is shown at every level.
    pub forfeit: Option<String>,
    /// What was settled in the student's favour, or met a limit.
    pub notes: Notes,
    /// What the student holds to be true, for later questions to find in [`Earlier`].
    pub belief: Option<Box<dyn Any>>,
    pub working: W,
}

/// One fact that differs from the key.
pub struct Fault<F> {
    pub verdict: Verdict,
    /// In the student's own names, and shown with hints: never the missing value itself.
    pub row: Option<String>,
    /// Set if the fault is carried. Following causes must end at one that is not.
    pub cause: Option<Cause>,
    pub worth: Worth,
    pub detail: F,
}

/// What a student is told of one fault.
#[derive(Clone, Debug, Default)]
pub struct Wording {
    pub column: Option<String>,
    pub location: Option<Location>,
    /// Where the fact stands in the key.
    pub position: Option<Position>,
    pub given: Option<String>,
    pub expected: Option<String>,
    pub misconception: Option<Misconception>,
    /// Where it is and which rule to think about, without the expected value.
    pub hint: String,
    /// The expected value, the rule, the production and a witness.
    pub explanation: String,
    /// As [`Mistake::sequel_of`].
    pub sequel_of: Option<Cause>,
}

/// These are shown with hints too, so they hold nothing of the key.
#[derive(Default)]
pub struct Shown {
    pub grids: Vec<Grid>,
    pub pictures: Vec<Picture>,
    /// The student's name for each of the key's states.
    pub numbering: Vec<Option<String>>,
}

impl<A> Reading<A> {
    pub fn new(answer: A, used: Used, notes: Notes) -> Self {
        Self { answer, used, notes, is_rival: false }
    }
}

impl Unread {
    pub fn refused(location: &Location, cause: impl Into<String>) -> Self {
        Self::Refused { location: location.clone(), cause: cause.into() }
    }

    fn marked(self, blocks: &[&Block]) -> Marked {
        match self {
            Self::Refused { location, cause } => Marked::unreadable(&location, cause),
            Self::Nothing { frame, advice } => {
                let claims = frame.clone().sorted();
                // The title of an empty table is no answer.
                let unused = blocks.iter().find_map(|block| {
                    claims.unused(block).find(|cell| !block.titles.contains(&cell.text))
                });
                match unused {
                    Some(cell) => Marked::unreadable(&cell.location, advice),
                    None => Marked { used: Some(frame), ..Marked::blank() },
                }
            }
        }
    }
}

impl<F, W> Judgement<F, W> {
    /// A judgement without faults so far.
    pub fn new(facts: usize, rows: usize, working: W) -> Self {
        Self {
            answered: Answered::Yes,
            facts,
            rows,
            faults: Vec::new(),
            forfeit: None,
            notes: Notes::default(),
            belief: None,
            working,
        }
    }

    /// Adds a fault and gives its index.
    pub fn add(&mut self, fault: Fault<F>) -> usize {
        self.faults.push(fault);
        self.faults.len() - 1
    }

    pub fn tally(&self) -> Tally<'_> {
        let charges = self.faults.iter().map(|it| Charge {
            row: it.row.as_deref(),
            is_carried: it.cause.is_some(),
            worth: it.worth,
        });
        Tally {
            earns_nothing: self.answered != Answered::Yes || self.forfeit.is_some(),
            facts: self.facts,
            rows: self.rows,
            charges: charges.collect(),
        }
    }
}

impl<F> Fault<F> {
    /// A fault outside every row, and not carried.
    pub fn new(verdict: Verdict, detail: F) -> Self {
        Self { verdict, row: None, cause: None, worth: Worth::Fact, detail }
    }
}

impl Wording {
    /// The same words at every level.
    pub fn saying(message: impl Into<String>) -> Self {
        let hint = message.into();
        Self { explanation: hint.clone(), hint, ..Self::default() }
    }

    /// Without its misconception if the fault is carried, since its cause explains it.
    pub fn of<F>(self, fault: &Fault<F>) -> Self {
        Self { misconception: self.misconception.filter(|_| fault.cause.is_none()), ..self }
    }

    /// About what this cell holds.
    pub fn at(self, cell: &Cell) -> Self {
        Self { location: Some(cell.location.clone()), given: Some(cell.text.clone()), ..self }
    }

    /// Quotes a cell that has no reading. `predicate` is such as "is no number".
    pub fn quoting(cell: &Cell, predicate: &str) -> Self {
        let plain = || format!("`{}` {predicate}.", excerpt(&cell.text));
        Self::saying(signs::formula_error(&cell.text).unwrap_or_else(plain)).at(cell)
    }
}

/// The reading that counts, with its judgement.
struct Chosen<'a, M: Marker + 'a> {
    index: usize,
    judgement: Judgement<M::Fault, M::Working<'a>>,
    /// Whether a reading that is as likely scores differently.
    is_contested: bool,
}

fn choose<'a, M: Marker>(
    marker: &'a M,
    readings: &'a [Reading<M::Answer>],
    earlier: &'a Earlier,
) -> Option<Chosen<'a, M>> {
    let mut best: Option<(_, Chosen<M>)> = None;
    let mut likely_losses = Vec::new();
    for (index, reading) in readings.iter().enumerate() {
        let judgement = marker.judge(&reading.answer, earlier);
        let loss = earlier.loss_of(&judgement.tally());
        if index == 0 || reading.is_rival {
            likely_losses.push(loss.0);
        }
        let is_faultless = judgement.faults.is_empty() && loss.0 == 0.0;
        let chosen = Chosen { index, judgement, is_contested: false };
        if is_faultless {
            return Some(chosen);
        }
        if best.as_ref().is_none_or(|best| loss < best.0) {
            best = Some((loss, chosen));
        }
    }
    let ((loss, _), chosen) = best?;
    let is_contested = loss > 0.0 && likely_losses.windows(2).any(|pair| pair[0] != pair[1]);
    Some(Chosen { is_contested, ..chosen })
}

impl<M: Marker> Marks for M {
    fn fit(&self, block: &Block) -> Fit {
        Marker::fit(self, block)
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let mut readings = match self.read(blocks) {
            Ok(readings) => readings,
            Err(unread) => return unread.marked(blocks),
        };
        let Some(Chosen { index, judgement, is_contested }) = choose(self, &readings, earlier)
        else {
            return Marked::blank();
        };
        let marked = worded(self, &readings[index].answer, judgement);
        let Reading { used, mut notes, .. } = readings.swap_remove(index);
        notes.absorb(marked.notes);
        if is_contested {
            notes.doubt(
                "This answer can be read in two ways, which score differently. The better one was \
                 marked.",
            );
        }
        Marked { notes, used: Some(used), ..marked }
    }

    fn trial(&self, blocks: &[&Block], earlier: &Earlier) -> Trial {
        let nothing = |answered| Trial { answered, loss: 1.0, used: Used::default() };
        let readings = match self.read(blocks) {
            Ok(readings) => readings,
            Err(unread) => return nothing(unread.marked(blocks).answered),
        };
        let Some(Chosen { index, judgement, .. }) = choose(self, &readings, earlier) else {
            return nothing(Answered::Blank);
        };
        let loss = earlier.loss_of(&judgement.tally()).0;
        Trial { answered: judgement.answered, loss, used: readings[index].used.clone() }
    }
}

fn worded<M: Marker>(
    marker: &M,
    answer: &M::Answer,
    judgement: Judgement<M::Fault, M::Working<'_>>,
) -> Marked {
    let Shown { grids, pictures, numbering } = marker.show(answer, &judgement);
    let Judgement { answered, facts, rows, faults, forfeit, notes, belief, working } = judgement;
    let mistake = |fault: Fault<M::Fault>| {
        let Wording {
            column,
            location,
            position,
            given,
            expected,
            misconception,
            hint,
            explanation,
            sequel_of,
        } = marker.explain(answer, &working, &fault);
        let Fault { verdict, row, cause, worth, .. } = fault;
        Mistake {
            verdict,
            row,
            column,
            location,
            given,
            expected,
            misconception,
            hint,
            explanation,
            cause,
            sequel_of,
            worth,
            position,
        }
    };
    let mistakes = faults.into_iter().map(mistake).collect();
    Marked {
        answered,
        facts,
        rows,
        mistakes,
        forfeit,
        notes,
        used: None,
        grids,
        pictures,
        numbering,
        belief,
    }
}
