//! Which parts answer which question: by number and name first, and then by content.

use std::collections::BTreeSet;

use super::attempts::Route;
use super::content::{Contest, Takers};
use super::copies::Provenance;
use super::labels::{Ordinal, number_of_id};
use super::numbering::lies_within;
use super::parts::{Part, label_of};
use super::titles::{Naming, Title, Titles};
use crate::document::{self, Block, Body, Cell, Trouble};
use crate::exercise::Question;
use crate::lexicon::parts::BYSTANDER_FILES;
use crate::marking::{Answered, Fit};
use crate::notation::{Notes, listed};
use crate::results::{Doubt, DoubtKind};

/// The most parts of one submission that are matched by their content.
const MOST_UNNAMED_PARTS: usize = 400;

pub struct Routes<'a> {
    /// One for each question.
    pub to: Vec<Route<'a>>,
    /// One for each part.
    pub placements: Vec<Placement>,
    pub notes: Notes,
}

#[derive(Clone, Default)]
pub struct Placement {
    /// The questions that the part stands under, or was taken for.
    pub under: Vec<usize>,
    /// It belongs to an exercise that lies among the answers.
    pub is_ignored: bool,
    /// Nothing in its file was taken for an answer.
    pub is_stray: bool,
    /// Its file numbers its parts as the exercise does.
    pub is_in_numbered_file: bool,
}

/// How a part stands to a question that it is not named after.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Distance {
    Near,
    /// The document's numbers put it into another problem.
    Far,
}

struct Router<'a> {
    questions: &'a [Question],
    parts: &'a [Part<'a>],
    titles: Titles<'a>,
    contest: Contest<'a>,
    /// For each part, the questions that it fits and went to.
    takers: Vec<Vec<usize>>,
    routes: Routes<'a>,
}

pub fn route<'a>(
    questions: &'a [Question],
    parts: &'a [Part<'a>],
    troubles: &'a [Trouble],
) -> Routes<'a> {
    let to = questions.iter().map(|_| Route::default()).collect();
    let numbered =
        parts.iter().filter(|part| !part.number.is_empty() && !part.questions.is_empty());
    let numbered: BTreeSet<_> = numbered.map(|part| file(&part.block)).collect();
    let placement = |part: &Part| Placement {
        is_in_numbered_file: numbered.contains(file(&part.block)),
        ..Placement::default()
    };
    let placements = parts.iter().map(placement).collect();
    let mut router = Router {
        questions,
        parts,
        titles: Titles::new(questions),
        contest: Contest::new(questions, parts),
        takers: vec![Vec::new(); parts.len()],
        routes: Routes { to, placements, notes: Notes::default() },
    };
    router.ignore_exercises();
    for at in 0..parts.len() {
        if !router.routes.placements[at].is_ignored {
            router.by_number_or_name(at);
        }
    }
    router.by_content();
    router.handed_back();
    router.collect();
    router.account_for_strays();
    for trouble in troubles {
        let name = document::stem(&trouble.location.source.file).to_string();
        if let Some(&(Naming::Exact | Naming::Same | Naming::Among, question)) =
            router.titles.candidates(&[name]).first()
        {
            router.routes.to[question].unread_files.push(trouble);
        }
    }
    router.routes.to.iter_mut().for_each(|route| route.parts.sort_by_key(|part| part.0));
    router.routes
}

impl<'a> Router<'a> {
    fn ignore_exercises(&mut self) {
        let blocks = || self.parts.iter().map(|part| &*part.block);
        let exercises: BTreeSet<_> =
            blocks().filter(|block| is_exercise(block)).map(file).collect();
        for name in &exercises {
            self.routes.notes.note(format!("Ignored {name}: it is an exercise, not an answer."));
        }
        for (block, placement) in blocks().zip(&mut self.routes.placements) {
            placement.is_ignored = exercises.contains(file(block));
        }
    }

    fn by_number_or_name(&mut self, at: usize) {
        let part = &self.parts[at];
        let under = match &part.questions[..] {
            [] => Vec::from_iter(self.by_name(part)),
            numbered => numbered.to_vec(),
        };
        match under[..] {
            [only] if part.block.body == Body::Figure => {
                self.routes.to[only].figure.get_or_insert(&part.block);
            }
            // What fits nothing still goes where it stands, to be told what is amiss.
            [only] if part.provenance == Provenance::Own => self.give(at, only),
            _ => drop(self.offer(at, &under, Fit::Content)),
        }
        self.routes.placements[at].under = under;
    }

    fn by_name(&mut self, part: &Part) -> Option<usize> {
        let block = &*part.block;
        // In TOML, the table is the question, whatever its keys are called.
        let table = block.titles.get(1).filter(|_| {
            matches!(block.body, Body::Keyed | Body::Records) && block.titles.len() > 2
        });
        if let Some(at) = table.and_then(|id| self.questions.iter().position(|it| it.id == *id)) {
            return Some(at);
        }
        let mut candidates = self.titles.candidates(&block.titles);
        // A heading's number was followed already, and led to none of these.
        let is_numbered = |at: usize| !number_of_id(&self.questions[at].id).is_empty();
        candidates.retain(|&(naming, at)| {
            part.number.is_empty() || naming <= Naming::Same || !is_numbered(at)
        });
        let &(best, first) = candidates.first()?;
        if let Some(other) = self.headed_for_another(part, first) {
            self.note_match(block, other);
            return Some(other);
        }
        let is_alone = || {
            let rivals = candidates.iter().filter(|other| other.1 != first);
            rivals.map(|other| other.0).all(|naming| naming == Naming::Described)
        };
        // Only a file named after one question may go on to another under a heading.
        let is_innermost = block.titles.len() == 1 || block.body != Body::Grid;
        if best <= Naming::Same && (is_alone() && is_innermost || candidates.len() == 1) {
            return Some(first);
        }
        let fits = |&&(_, index): &&(Naming, usize)| self.contest.fit(part, index) != Fit::No;
        let (naming, index) = match candidates.iter().find(fits) {
            Some(&found) => found,
            None if best <= Naming::Same || block.body == Body::Figure => (best, first),
            // It may yet fit another question, and otherwise comes back to this one.
            None => return None,
        };
        if naming >= Naming::Misspelt && block.body != Body::Figure {
            self.note_match(block, index);
        }
        Some(index)
    }

    /// Two files may have been saved under each other's names, which their headers give away.
    fn headed_for_another(&self, part: &Part, named: usize) -> Option<usize> {
        let heads = |block: &Block, at: usize| {
            let is_name =
                |cell: &Cell| cell.text.eq_ignore_ascii_case(self.questions[at].kind.name);
            block.body == Body::Grid
                && block.rows.first().is_some_and(|row| row.iter().any(is_name))
        };
        if part.block.titles.len() > 1 || heads(&part.block, named) {
            return None;
        }
        let other = (0..self.questions.len()).find(|&at| heads(&part.block, at))?;
        let is_swapped = |twin: &Part| {
            heads(&twin.block, named)
                && !heads(&twin.block, other)
                && self
                    .titles
                    .candidates(&twin.block.titles)
                    .first()
                    .is_some_and(|it| it.1 == other)
        };
        self.parts.iter().any(is_swapped).then_some(other)
    }

    /// What says that it is an answer wins over what only reads as one, and near over far.
    fn by_content(&mut self) {
        let mut open: Vec<_> = (0..self.questions.len()).filter(|&at| self.is_open(at)).collect();

        for distance in [Distance::Near, Distance::Far] {
            for least in [Fit::Labelled, Fit::Content] {
                let mut answered = BTreeSet::new();
                for at in
                    0..self.parts.len().min(if open.is_empty() { 0 } else { MOST_UNNAMED_PARTS })
                {
                    let is_candidate = |&question: &usize| {
                        self.may_take(question, at, least)
                            && distance == self.distance(question, at)
                    };
                    let candidates: Vec<_> = open.iter().copied().filter(is_candidate).collect();
                    for question in self.offer(at, &candidates, least) {
                        self.note_guess(at, question, least, distance);
                        answered.insert(question);
                    }
                }
                open.retain(|question| !answered.contains(question));
            }
        }
        self.by_loose_names(&open);
        open.into_iter().for_each(|question| self.look_for_swallowed(question));
    }

    fn is_open(&self, question: usize) -> bool {
        let parts: Vec<_> =
            self.routes.to[question].parts.iter().map(|part| &self.parts[part.0]).collect();
        let is_in_document = |part: &&Part| !part.questions.is_empty();
        if parts.iter().all(is_in_document) {
            return parts.iter().all(|part| self.contest.fit(part, question) == Fit::No);
        }
        // An untouched template may lie beside the real answers.
        let files: BTreeSet<_> = self.parts.iter().map(|part| file(&part.block)).collect();
        let has_unnamed = self.routes.placements.iter().any(|it| it.under.is_empty());
        files.len() > 1
            && (has_unnamed || files.len() < self.questions.len())
            && self.contest.trial(&parts, question).is_some_and(|it| it.answered == Answered::Blank)
    }

    /// What stands under another question may answer this one too, if that is of another kind and
    /// about the same thing, or if it is no answer to that one at all.
    fn may_take(&self, question: usize, at: usize, least: Fit) -> bool {
        let (part, placement, own) =
            (&self.parts[at], &self.routes.placements[at], &self.questions[question]);
        let is_related = |&owner: &usize| {
            let owner = &self.questions[owner];
            owner.grammar_number == own.grammar_number || is_same_problem(&part.number, own)
        };
        let is_shared = least == Fit::Labelled
            || !part.questions.is_empty()
            || self.takers[at] == placement.under;
        let is_misplaced = || {
            !part.questions.is_empty()
                && part.provenance == Provenance::Own
                && placement.under.iter().all(|&owner| self.contest.fit(part, owner) == Fit::No)
        };
        !placement.is_ignored
            && !placement.under.contains(&question)
            && (placement.under.is_empty()
                || is_shared
                    && placement.under.iter().any(is_related)
                    && !self.has_kind_of(question, &placement.under)
                || is_misplaced())
    }

    fn has_kind_of(&self, question: usize, others: &[usize]) -> bool {
        others
            .iter()
            .any(|&other| self.questions[other].kind.name == self.questions[question].kind.name)
    }

    /// Where the cutting missed a label, one question's answer lies in the part of another of its
    /// kind, which may even have read it.
    fn look_for_swallowed(&mut self, question: usize) {
        let own = &self.questions[question];
        let is_swallowed = |&(part, placement): &(&Part, &Placement)| {
            let mut owners = placement.under.iter().map(|&owner| &self.questions[owner]);
            part.block.body == Body::Lines
                && part.block.filled().any(|line| label_of(line).is_some())
                && owners.any(|it| {
                    it.kind.name == own.kind.name && it.grammar_number != own.grammar_number
                })
                && self.contest.fit(part, question) != Fit::No
                && self.contest.trial(&[part], question).is_some_and(|trial| trial.loss < 0.5)
        };
        let mut parts = self.parts.iter().zip(&self.routes.placements).take(MOST_UNNAMED_PARTS);
        if let Some((part, _)) = parts.find(is_swallowed) {
            let message = "This was taken for another question, and may answer this one too.";
            let doubt = Doubt::new(DoubtKind::TwoReadings, Some(&part.block.location), message);
            self.routes.to[question].guess.get_or_insert(doubt);
        }
    }

    fn distance(&self, question: usize, at: usize) -> Distance {
        let (part, own) = (&self.parts[at], &self.questions[question]);
        let number = number_of_id(&own.id);
        let is_near = !self.routes.placements[at].is_in_numbered_file
            || part.number.is_empty()
            || number.is_empty() && part.questions.is_empty()
            || lies_within(&number, &part.number)
            || !part.questions.is_empty() && is_same_problem(&part.number, own);
        if is_near { Distance::Near } else { Distance::Far }
    }

    /// Gives the part to those of the candidates that it is about, and returns them.
    fn offer(&mut self, at: usize, candidates: &[usize], least: Fit) -> Vec<usize> {
        let part = &self.parts[at];
        let load = |question: usize| self.routes.to[question].parts.len();
        let holders = (0..self.questions.len())
            .filter(|&it| self.routes.to[it].parts.iter().any(|part| part.0 == at));
        let holders: Vec<_> =
            holders.take(if candidates.is_empty() { 0 } else { usize::MAX }).collect();
        let Takers { questions, rival } =
            self.contest.takers(part, candidates, &holders, least, &load);
        if let (Some(&first), Some(rival)) = (questions.first(), rival) {
            let ids = [first, rival].map(|question| &self.questions[question].id);
            let message = format!(
                "This could answer {}. Name it after its question to settle that.",
                listed(&ids, "or")
            );
            let doubt = Doubt::new(DoubtKind::TwoReadings, Some(&part.block.location), message);
            self.routes.to[first].guess.get_or_insert(doubt.clone());
            self.routes.to[rival].guess.get_or_insert(doubt);
        }
        questions.iter().for_each(|&question| self.give(at, question));
        self.takers[at].extend(&questions);
        self.routes.placements[at].under.extend(&questions);
        questions
    }

    fn give(&mut self, at: usize, question: usize) {
        self.routes.to[question].parts.push((at, &self.parts[at].block));
    }

    fn note_guess(&mut self, at: usize, question: usize, fit: Fit, distance: Distance) {
        let block = &self.parts[at].block;
        if fit == Fit::Content || distance == Distance::Far {
            self.note_match(block, question);
        }
        let is_second = block.body == Body::Lines
            && self.routes.to[question].parts.iter().any(|part| file(part.1) != file(block));
        if distance == Distance::Far || is_second {
            let message =
                "This was taken for the answer, though it does not stand under its question.";
            let doubt = Doubt::new(DoubtKind::TwoReadings, Some(&block.location), message);
            self.routes.to[question].guess.get_or_insert(doubt);
        }
    }

    /// A table that fits nothing still goes where its name points, to be told what is amiss.
    fn by_loose_names(&mut self, open: &[usize]) {
        for (at, part) in self.parts.iter().enumerate().filter(|_| !open.is_empty()) {
            let (block, placement) = (&part.block, &self.routes.placements[at]);
            let is_prose = block.titles.len() > 1 && block.body == Body::Lines;
            if !placement.under.is_empty()
                || placement.is_ignored
                || is_prose
                || part.provenance != Provenance::Own
            {
                continue;
            }
            let named = self.titles.candidates(&block.titles).first().copied();
            if let Some((_, question)) =
                named.filter(|it| it.0 <= Naming::Misspelt && open.contains(&it.1))
            {
                self.give(at, question);
                self.routes.placements[at].under.push(question);
            }
        }
    }

    /// A copy of the given grammar is the answer where it is all that stands under a question.
    fn handed_back(&mut self) {
        for question in 0..self.questions.len() {
            let is_under = |&at: &usize| self.routes.placements[at].under == [question];
            if self.routes.to[question].parts.is_empty()
                && let [only] = (0..self.parts.len()).filter(is_under).collect::<Vec<_>>()[..]
                && matches!(self.parts[only].provenance, Provenance::Grammar(_))
                && self.contest.asks_for_grammar(question)
            {
                self.give(only, question);
            }
        }
    }

    /// A question that reads nothing gets all that stands under it, but for its own wording. That
    /// may be shared with other questions, or look like a task.
    fn collect(&mut self) {
        let collects = |question: usize| self.questions[question].problem.collector().is_some();
        let collectors: Vec<_> = (0..self.questions.len()).filter(|&at| collects(at)).collect();
        for (at, part) in self.parts.iter().enumerate().filter(|_| !collectors.is_empty()) {
            let placement = &mut self.routes.placements[at];
            if placement.is_ignored || matches!(part.provenance, Provenance::Task(Some(_))) {
                continue;
            }
            // A title such as `Written homework 2` describes the whole file.
            let titles = part.block.titles.iter().map(|title| Title::new(title));
            let names_kind = |it: usize| {
                titles.clone().any(|title| title.describes(&self.questions[it]).is_some())
            };
            if placement.under.is_empty()
                && let Some(&(naming, named)) = self.titles.candidates(&part.block.titles).first()
                && collectors.contains(&named)
                && (naming < Naming::Described || !names_kind(named))
                && (part.number.is_empty() || number_of_id(&self.questions[named].id).is_empty())
            {
                placement.under.push(named);
            }
            for &question in collectors.iter().filter(|it| placement.under.contains(it)) {
                let parts = &mut self.routes.to[question].parts;
                if parts.iter().all(|other| other.0 != at) {
                    parts.push((at, &part.block));
                }
            }
        }
    }

    /// Names each table and each file that was taken for no answer.
    fn account_for_strays(&mut self) {
        let routed = self.routes.to.iter().flat_map(|route| &route.parts);
        let used: BTreeSet<_> = routed.map(|part| file(part.1)).collect();
        for (part, placement) in self.parts.iter().zip(&mut self.routes.placements) {
            let block = &*part.block;
            let is_empty = block.rows.is_empty() && block.troubles.is_empty();
            let is_heading = block.titles.len() == 1 && block.body == Body::Pairs;
            let is_in_used_file = used.contains(file(block));
            let is_remark = is_in_used_file && (block.body == Body::Lines || is_heading);
            if !placement.under.is_empty()
                || placement.is_ignored
                || is_empty
                || is_remark
                || part.provenance != Provenance::Own
            {
                continue;
            }
            placement.is_stray = !is_in_used_file && !BYSTANDER_FILES.has(&block.titles[0]);
            let ids: Vec<_> = self.questions.iter().take(12).map(|it| it.id.as_str()).collect();
            let cause = match self.contest.is_too_large(block) {
                true => "there is too much text to tell which it answers",
                false => "fits none that is open",
            };
            let what =
                if is_in_used_file { block.location.to_string() } else { file(block).into() };
            let ids = ids.join(", ");
            self.routes.notes.note(format!(
                "Ignored {what}: it is not named after a question ({ids}), and {cause}."
            ));
        }
    }

    fn note_match(&mut self, block: &Block, index: usize) {
        let id = &self.questions[index].id;
        self.routes.notes.note(format!("Took {} as the answer to `{id}`.", block.location));
    }
}

/// Whether a part with this number belongs to the problem that the question is a part of.
fn is_same_problem(number: &[Ordinal], question: &Question) -> bool {
    let own = number_of_id(&question.id);
    // In `4.4.1`, the first two numbers only say where in the book it stands.
    let problem = if own.len() == 2 { &own[..1] } else { &own[..own.len().min(3)] };
    lies_within(number, problem)
}

fn file(block: &Block) -> &str {
    &block.location.source.file
}

/// The `[[question]]` tables of an exercise that lies among the answers.
fn is_exercise(block: &Block) -> bool {
    let has_kind = |header: &Vec<Cell>| header.iter().any(|cell| cell.text == "kind");
    block.titles.last().is_some_and(|title| title == "question")
        && block.rows.first().is_some_and(has_kind)
}
