//! Who goes to review: a question that lost points, where something that was not used, or not
//! surely read, could account for the loss.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::attempts::figure_cause;
use super::copies::{Provenance, Sheet};
use super::labels::{Label, number_of_id};
use super::numbering::lies_within;
use super::parts::Part;
use super::routing::Routes;
use super::titles::{Title, Titles};
use super::vocabulary::{Vocabulary, is_prose};
use crate::document::{Block, Body, Cell, Claims, Fidelity, Location, Trouble, Used};
use crate::exercise::Question;
use crate::marking::{Answered, Marked};
use crate::notation::{clean, excerpt};
use crate::results::{Doubt, DoubtKind, Verdict};

/// The most rows of unused text that are weighed. Any more is a doubt in itself.
const MOST_WEIGHED_ROWS: usize = 5_000;
/// The most cells of a student's answer whose names are learnt.
const MOST_LEARNT_CELLS: usize = 2_000;
/// The most doubts of one kind about one question.
const MOST_DOUBTS: usize = 3;
/// About six words.
const LEAST_SENTENCE_BYTES: usize = 30;

pub struct Review<'a> {
    questions: &'a [Question],
    parts: &'a [Part<'a>],
    routes: &'a Routes<'a>,
    claims: Claims,
    /// In the order of the submission.
    unused: Vec<UnusedRow<'a>>,
}

/// A row or a line, of which some text was not used.
struct UnusedRow<'a> {
    part: usize,
    location: &'a Location,
    /// The cells that were not used.
    text: String,
    /// All its cells, to quote. A caption has none.
    row: &'a [Cell],
}

/// Where a part stands, seen from one question.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Under,
    Unassigned,
    UnderAnother,
}

/// All doubts about a submission: those about the whole of it, and then each question's.
pub fn doubts(
    questions: &[Question],
    parts: &[Part],
    routes: &Routes,
    troubles: &[Trouble],
    answers: &mut [Marked],
) -> Vec<Doubt> {
    let mut doubts: Vec<_> =
        troubles.iter().filter_map(|it| unread_file(it, questions, parts, routes)).collect();
    let mut used = Used::default();
    answers.iter_mut().for_each(|answer| used.absorb(answer.used.take().unwrap_or_default()));
    // Most answers lose nothing, and then nothing need be accounted for.
    let review = LazyCell::new(|| {
        // What one question could not read may be a part of another's answer.
        let mistakes = answers.iter().flat_map(|answer| &answer.mistakes);
        let unread = mistakes.filter(|mistake| mistake.verdict == Verdict::Unreadable);
        used.release(unread.filter_map(|mistake| mistake.location.as_ref()));
        let claims = used.sorted();
        Review {
            questions,
            parts,
            routes,
            unused: unused_rows(questions, parts, routes, &claims),
            claims,
        }
    });
    for (at, (question, answer)) in questions.iter().zip(&*answers).enumerate() {
        let mut own = answer.notes.doubts.clone();
        if answer.answered != Answered::Pending && question.rubric.loss(&answer.tally()) > 0.0 {
            own.extend(review.doubts(at, answer));
        }
        let is_told = |cause: &str| doubts.iter().chain(&own).any(|doubt| doubt.message == cause);
        let unread =
            answer.mistakes.iter().filter(|it| it.verdict == Verdict::Unreadable).take(MOST_DOUBTS);
        let unread = unread.filter(|mistake| !is_told(&mistake.hint));
        let unread: Vec<_> = unread
            .map(|it| Doubt::new(DoubtKind::Unreadable, it.location.as_ref(), &it.hint))
            .collect();
        doubts.extend(unread.into_iter().chain(own).map(|doubt| doubt.about(&question.id)));
    }
    doubts
}

/// A file that could not be read may hold any answer, unless it is named after one. A picture that
/// a document shows is in doubt where it is shown.
fn unread_file(
    trouble: &Trouble,
    questions: &[Question],
    parts: &[Part],
    routes: &Routes,
) -> Option<Doubt> {
    let name = trouble.location.source.file.rsplit('/').next().unwrap_or_default();
    let shows_it = |part: &Part| {
        part.block.body == Body::Figure && part.block.notes.iter().any(|note| note.contains(name))
    };
    if parts.iter().any(shows_it) {
        return None;
    }
    let doubt = Doubt::new(DoubtKind::UnreadFile, Some(&trouble.location), &trouble.cause);
    let named = routes
        .to
        .iter()
        .position(|route| route.unread_files.iter().any(|&it| std::ptr::eq(it, trouble)));
    if named.is_some_and(|at| questions[at].problem.collector().is_some()) {
        return None;
    }
    Some(Doubt { question: named.map(|at| questions[at].id.clone()), ..doubt })
}

fn unused_rows<'a>(
    questions: &[Question],
    parts: &'a [Part],
    routes: &Routes,
    claims: &Claims,
) -> Vec<UnusedRow<'a>> {
    let own = parts.iter().enumerate().filter(|(at, part)| {
        part.provenance == Provenance::Own && !routes.placements[*at].is_ignored
    });
    let rows = own.flat_map(|(at, part)| part.block.rows.iter().map(move |row| (at, row)));
    let unused = rows.filter_map(|(part, row)| {
        let mut cells =
            row.iter().filter(|cell| !cell.text.is_empty() && !claims.holds(cell)).peekable();
        let location = &cells.peek()?.location;
        Some(UnusedRow { part, location, text: joined(cells), row })
    });
    captions(questions, parts).chain(unused).take(MOST_WEIGHED_ROWS + 1).collect()
}

/// In plain text, a line above a table passes for its title, though it may hold part of the answer.
fn captions<'a>(questions: &[Question], parts: &'a [Part]) -> impl Iterator<Item = UnusedRow<'a>> {
    let (titles, sheet) = (Titles::new(questions), Sheet::new(questions));
    parts.iter().enumerate().filter_map(move |(at, Part { block, .. })| {
        let caption = block
            .titles
            .last()
            .filter(|_| block.titles.len() > 1 && block.location.source.worksheet.is_none())?;
        let is_new = at == 0 || parts[at - 1].block.titles != block.titles;
        let is_heading = || {
            Label::of_heading(caption).is_some()
                || sheet.provenance(&[caption]) != [Provenance::Own]
                || !titles.candidates(std::slice::from_ref(caption)).is_empty()
        };
        let row =
            UnusedRow { part: at, location: &block.location, text: caption.clone(), row: &[] };
        (matches!(block.body, Body::Grid | Body::Lines)
            && is_new
            && is_prose(caption)
            && !is_heading())
        .then_some(row)
    })
}

impl Review<'_> {
    fn doubts(&self, question: usize, answer: &Marked) -> Vec<Doubt> {
        let mut doubts = self.unused_text(question, answer);
        doubts.extend(self.figures(question, answer));
        doubts.extend(self.inferred_tables(question, answer));
        doubts.extend(self.read_from_a_sentence(question, answer));
        doubts.extend(self.routes.to[question].guess.clone());
        doubts
    }

    fn unused_text(&self, question: usize, answer: &Marked) -> Vec<Doubt> {
        if let Some(last) = self.unused.get(MOST_WEIGHED_ROWS) {
            let message = format!(
                "There is too much unused text, over {MOST_WEIGHED_ROWS} lines, to tell if it matters."
            );
            return vec![Doubt::new(DoubtKind::Limit, Some(last.location), message)];
        }
        if self.unused.is_empty() {
            return Vec::new();
        }
        let vocabulary = self.vocabulary(question);
        // Text under another heading can supply what is lacking. It takes back nothing.
        let is_lacking = answer.mistakes.iter().any(|mistake| mistake.verdict != Verdict::Extra);
        let is_blank = answer.answered == Answered::Blank;
        let unread =
            answer.mistakes.iter().filter(|mistake| mistake.verdict == Verdict::Unreadable);
        let unread: BTreeSet<_> =
            unread.filter_map(|mistake| Some(mistake.location.as_ref()?.line)).collect();
        let is_unreadable = |row: &UnusedRow| {
            answer.answered == Answered::Unreadable || unread.contains(&row.location.line)
        };
        let is_in_words = self.questions[question].problem.guide().is_some();
        let could_explain = |row: &&UnusedRow| match self.relation(row.part, question) {
            _ if is_blank && is_in_words && is_sentence(&row.text) => true,
            // The answer is on the list already, with the cause.
            Relation::Under if is_unreadable(row) => false,
            Relation::Under if !is_blank && self.names_only_a_neighbour(row, question) => false,
            Relation::Under if is_blank && !row.row.is_empty() => true,
            Relation::Unassigned if is_blank && self.routes.placements[row.part].is_stray => true,
            Relation::Under | Relation::Unassigned => vocabulary.is_mentioned_in(&row.text),
            Relation::UnderAnother
                if is_blank && !self.routes.placements[row.part].is_in_numbered_file =>
            {
                vocabulary.is_mentioned_in(&row.text)
            }
            Relation::UnderAnother => {
                let is_named =
                    || Title::new(&row.text).describes(&self.questions[question]).is_some();
                (is_blank || is_lacking && self.may_supply(row, answer))
                    && (vocabulary.makes_up(&row.text)
                        || is_named()
                            && vocabulary.is_mentioned_in(&row.text)
                            && !vocabulary.lacks_a_symbol_of(&row.text))
            }
        };
        let mut rows: Vec<_> = self.unused.iter().filter(could_explain).collect();
        rows.sort_by_key(|row| self.relation(row.part, question) as u8);
        let runs = rows.chunk_by(|one, other| one.part == other.part);
        runs.take(MOST_DOUBTS).map(quoted).collect()
    }

    /// Whether a row is working for another question of the same part, as `FIRST(aB) = ...` is
    /// beside the FOLLOW sets.
    fn names_only_a_neighbour(&self, row: &UnusedRow, question: usize) -> bool {
        let text = Title::new(&row.text);
        let is_named = |&at: &usize| text.describes(&self.questions[at]).is_some();
        let is_stated =
            row.text.contains('=') && !is_prose(row.text.split('(').next().unwrap_or_default());
        is_stated
            && !is_named(&question)
            && self.routes.placements[row.part].under.iter().any(is_named)
    }

    /// The working of a numbered problem is full of the same symbols. It can account only for a
    /// fact that is missing elsewhere, and that it spells out.
    fn may_supply(&self, row: &UnusedRow, answer: &Marked) -> bool {
        if !self.routes.placements[row.part].is_in_numbered_file {
            return true;
        }
        let text = clean(&row.text);
        let is_spelled = |fact: &String| {
            fact.split([' ', '-', '>']).all(|word| word == "ε" || text.contains(word))
        };
        let mut lacking = answer
            .mistakes
            .iter()
            .filter(|it| it.verdict == Verdict::Missing || it.given.is_none());
        lacking.any(|mistake| mistake.expected.iter().all(is_spelled))
    }

    /// The question's symbols, and the names that the student chose.
    fn vocabulary(&self, question: usize) -> Vocabulary {
        let mut vocabulary = Vocabulary::of(&self.questions[question]);
        let cells = self.routes.to[question].blocks().flat_map(|block| block.filled());
        let read = cells.filter(|cell| self.claims.holds(cell)).take(MOST_LEARNT_CELLS);
        read.for_each(|cell| vocabulary.learn(&cell.text));
        vocabulary
    }

    fn figures(&self, question: usize, answer: &Marked) -> impl Iterator<Item = Doubt> {
        let is_blank = answer.answered == Answered::Blank;
        let figures = self.parts.iter().enumerate().filter(move |(at, part)| {
            let is_unplaced = is_blank && self.routes.placements[*at].under.is_empty();
            part.block.body == Body::Figure
                && (is_unplaced || self.relation(*at, question) != Relation::UnderAnother)
        });
        figures.take(MOST_DOUBTS).map(|(_, Part { block, .. })| {
            Doubt::new(DoubtKind::Figure, Some(&block.location), figure_cause(block))
        })
    }

    /// What a sentence means is only ever a guess, so it may not cost points unseen.
    fn read_from_a_sentence(&self, question: usize, answer: &Marked) -> Option<Doubt> {
        let running = self.routes.to[question].blocks().filter(|block| block.body == Body::Lines);
        let read = running
            .flat_map(Block::filled)
            .filter(|line| is_prose(&line.text) && self.claims.holds(line));
        let mut read = read.take(MOST_LEARNT_CELLS).peekable();
        read.peek().filter(|_| answer.answered == Answered::Yes)?;
        let charged = answer.mistakes.iter().filter(|mistake| mistake.cause.is_none());
        let lines: BTreeSet<_> = charged.map(|it| it.location.as_ref().map(|it| it.line)).collect();
        let vocabulary = Vocabulary::of(&self.questions[question]);
        let has_gap = answer.mistakes.iter().any(|mistake| mistake.verdict == Verdict::Missing);
        let is_charged = |line: &Cell| {
            lines.contains(&Some(line.location.line)) || lines.contains(&None) || has_gap
        };
        let line = read.find(|line| is_charged(line) && vocabulary.is_worded(&line.text))?;
        let message = format!(
            "Points were lost on what was read from the sentence “{}”.",
            excerpt(&line.text)
        );
        Some(Doubt::new(DoubtKind::TwoReadings, Some(&line.location), message))
    }

    fn inferred_tables(&self, question: usize, answer: &Marked) -> Option<Doubt> {
        let is_read = |block: &&Block| {
            block.fidelity == Fidelity::Inferred
                && block.filled().any(|cell| self.claims.holds(cell))
        };
        let table = self.routes.to[question].blocks().find(is_read)?;
        let message =
            "This was rebuilt from where its text stands on the page, and points were lost on it.";
        (answer.answered == Answered::Yes)
            .then(|| Doubt::new(DoubtKind::InferredLayout, Some(&table.location), message))
    }

    /// A document may also answer problems that the exercise does not mark.
    fn is_under_another_number(&self, part: usize, question: usize) -> bool {
        let (own, number) = (number_of_id(&self.questions[question].id), &self.parts[part].number);
        self.routes.placements[part].is_in_numbered_file
            && !own.is_empty()
            && !lies_within(&own, number)
    }

    fn relation(&self, part: usize, question: usize) -> Relation {
        match &self.routes.placements[part].under[..] {
            [] if self.is_under_another_number(part, question) => Relation::UnderAnother,
            [] => Relation::Unassigned,
            owners if owners.contains(&question) => Relation::Under,
            _ => Relation::UnderAnother,
        }
    }
}

/// Whether a text is long enough to be an explanation, and not a name or a title.
fn is_sentence(text: &str) -> bool {
    is_prose(text) && text.len() >= LEAST_SENTENCE_BYTES
}

/// One doubt for the unused rows of one part.
fn quoted(rows: &[&UnusedRow]) -> Doubt {
    let text = match rows[0].row {
        [] => excerpt(&rows[0].text),
        row => excerpt(&joined(row.iter().filter(|cell| !cell.text.is_empty()))),
    };
    let more = match rows.len() - 1 {
        0 => String::new(),
        1 => " The same goes for one more line below it.".to_owned(),
        count => format!(" The same goes for {count} more lines below it."),
    };
    let message = format!(
        "“{text}” was not read as part of any answer, and may account for lost points.{more}"
    );
    Doubt::new(DoubtKind::UnusedText, Some(rows[0].location), message)
}

fn joined<'c>(cells: impl Iterator<Item = &'c Cell>) -> String {
    cells.map(|cell| cell.text.as_str()).collect::<Vec<_>>().join("  ")
}
