//! Which blocks answer which question: by name first, and then by content.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::attempts::{Route, trial};
use super::titles::{Naming, Title};
use crate::document::{self, Block, Body, Trouble};
use crate::exercise::Question;
use crate::marking::{Answered, Fit};
use crate::notation::{Notes, listed};

/// The most blocks of one submission that are matched by their content.
const MOST_UNNAMED_BLOCKS: usize = 200;
/// The most text of one submission that is matched by its content, which each question reads in
/// turn.
const MOST_MATCHED_BYTES: usize = 250_000;
/// Files that a repository holds anyway.
const BYSTANDERS: [&str; 4] = ["readme", "license", "cargo", "changelog"];

pub struct Routes<'a> {
    /// One for each question.
    pub to: Vec<Route<'a>>,
    pub notes: Notes,
}

struct Router<'a, 'q> {
    questions: &'q [Question],
    ids: Vec<Title>,
    /// A block of this size or more is placed by its titles alone.
    too_large: usize,
    routes: Routes<'a>,
}

pub fn route<'a>(
    questions: &[Question],
    blocks: &'a [Block],
    troubles: &'a [Trouble],
) -> Routes<'a> {
    let to = questions.iter().map(|_| Route::default()).collect();
    let ids = questions.iter().map(|question| Title::new(&question.id)).collect();
    let routes = Routes { to, notes: Notes::default() };
    let mut router = Router { questions, ids, too_large: too_large(blocks), routes };

    let exercises: BTreeSet<_> =
        blocks.iter().filter(|block| is_exercise(block)).map(file).collect();
    for name in &exercises {
        router.routes.notes.note(format!("Ignored {name}: it is an exercise, not an answer."));
    }
    let blocks = blocks.iter().filter(|block| !exercises.contains(file(block)));
    let named: Vec<_> = blocks.map(|block| (block, router.by_name(block))).collect();
    for &(block, question) in &named {
        question.into_iter().for_each(|question| router.routes.to[question].blocks.push(block));
    }
    router.by_content(&named);
    for trouble in troubles {
        let name = document::stem(&trouble.location.source.file).to_string();
        if let Some(&(Naming::Exact | Naming::Same | Naming::Among, question)) =
            router.candidates(&[name]).first()
        {
            router.routes.to[question].unread_file.get_or_insert(trouble);
        }
    }
    router.routes
}

impl<'a> Router<'a, '_> {
    /// The questions that these titles name, best first: by how well, then by the innermost title,
    /// then by the longest name. Questions that are only described alike are left to the content.
    fn candidates(&self, titles: &[String]) -> Vec<(Naming, usize)> {
        let mut found = Vec::new();
        for (depth, title) in titles.iter().rev().enumerate() {
            let title = Title::new(title);
            for (index, (id, question)) in self.ids.iter().zip(self.questions).enumerate() {
                if let Some((naming, length)) = title.names(id, question, index + 1) {
                    found.push(((naming, depth, Reverse(length)), index));
                }
            }
        }
        found.sort();
        let is_tied = |rank| found.iter().filter(|other| other.0 == rank).count() > 1;
        let sure = found.iter().filter(|(rank, _)| rank.0 < Naming::Misspelt || !is_tied(*rank));
        sure.map(|&(rank, index)| (rank.0, index)).collect()
    }

    fn by_name(&mut self, block: &Block) -> Option<usize> {
        let candidates = self.candidates(&block.titles);
        let &(best, first) = candidates.first()?;
        let is_alone = || {
            let rivals = candidates.iter().filter(|other| other.1 != first);
            rivals.map(|other| other.0).all(|naming| naming == Naming::Described)
        };
        // Only a file named after one question may go on to another under a heading.
        let is_innermost = block.titles.len() == 1 || block.body != Body::Grid;
        if best <= Naming::Same && (is_alone() && is_innermost || candidates.len() == 1) {
            return Some(first);
        }
        let fits = |&&(_, index): &&(Naming, usize)| self.fit(index, block) != Fit::No;
        let (naming, index) = match candidates.iter().find(fits) {
            Some(&found) => found,
            None if best <= Naming::Same => (best, first),
            // It may yet fit another question, and otherwise comes back to this one.
            None => return None,
        };
        if naming >= Naming::Misspelt {
            self.note_match(block, index);
        }
        Some(index)
    }

    fn by_content(&mut self, named: &[(&'a Block, Option<usize>)]) {
        let has_unnamed = named.iter().any(|block| block.1.is_none());
        let files: BTreeSet<_> = named.iter().map(|block| file(block.0)).collect();
        let is_open = |&index: &usize| {
            let blocks = &self.routes.to[index].blocks;
            // An untouched template may lie beside the real answers.
            blocks.is_empty()
                || (has_unnamed || files.len() < self.questions.len())
                    && files.len() > 1
                    && blocks.iter().all(|block| block.size() < self.too_large)
                    && trial(&self.questions[index], blocks).0 == Answered::Blank
        };
        let mut open: Vec<_> = (0..self.questions.len()).filter(is_open).collect();

        let mut unnamed = Vec::new();
        let mut labelled = BTreeSet::new();
        for &(block, owner) in named.iter().take(if open.is_empty() { 0 } else { usize::MAX }) {
            let takers = self.labelled_for(block, owner, &open);
            if takers.is_empty() && owner.is_none() {
                unnamed.push(block);
            }
            for index in takers {
                self.routes.to[index].blocks.push(block);
                labelled.insert(index);
            }
        }
        if open.is_empty() {
            unnamed.extend(named.iter().filter(|block| block.1.is_none()).map(|block| block.0));
        }
        open.retain(|index| !labelled.contains(index));

        let mut left_over = Vec::new();
        for (count, block) in unnamed.into_iter().enumerate() {
            let taker =
                (count < MOST_UNNAMED_BLOCKS).then(|| self.best_fit(block, &open)).flatten();
            match taker.or_else(|| self.named_loosely(block, &open)) {
                Some(index) => self.routes.to[index].blocks.push(block),
                None => left_over.push(block),
            }
        }
        self.account_for(&left_over, &open);
    }

    /// The open questions that the block says it answers, one of each kind at most.
    fn labelled_for(&self, block: &Block, owner: Option<usize>, open: &[usize]) -> Vec<usize> {
        let owner = owner.map(|index| &self.questions[index]);
        let may_take = |&index: &usize| {
            let question = &self.questions[index];
            owner.is_none_or(|owner| {
                owner.kind.name != question.kind.name
                    && owner.grammar_number == question.grammar_number
            }) && self.fit(index, block) == Fit::Labelled
        };
        let takers: Vec<_> = open.iter().copied().filter(may_take).collect();
        let kind = |index: usize| self.questions[index].kind.name;
        let is_best = |&index: &usize| {
            let mut rivals = takers.iter().filter(|&&other| kind(other) == kind(index)).peekable();
            let first = rivals.next();
            rivals.peek().is_none()
                || first.into_iter().chain(rivals).min_by_key(|&&rival| {
                    let share = trial(&self.questions[rival], &[block]).1;
                    (Reverse(share), self.routes.to[rival].blocks.len())
                }) == Some(&index)
        };
        takers.iter().copied().filter(is_best).collect()
    }

    /// The open question that a block with no telling name fits, or fits best.
    fn best_fit(&mut self, block: &Block, open: &[usize]) -> Option<usize> {
        let fitting: Vec<_> =
            open.iter().copied().filter(|&at| self.fit(at, block) != Fit::No).collect();
        let index = match fitting[..] {
            [] => return None,
            [only] => only,
            _ => {
                let share = |&index: &usize| (trial(&self.questions[index], &[block]).1, index);
                let mut shares: Vec<_> = fitting.iter().map(share).collect();
                // Of two questions with the same answer, the one that has none yet takes it.
                shares
                    .sort_by_key(|&(share, at)| (Reverse(share), self.routes.to[at].blocks.len()));
                if shares[0].0 < 100 && shares[0].0 < shares[1].0 + 25 {
                    let ids: Vec<_> = fitting.iter().map(|&at| &self.questions[at].id).collect();
                    self.routes.notes.doubt(format!(
                        "{} could answer {}. Name it after its question to settle that.",
                        block.location,
                        listed(&ids, "or")
                    ));
                }
                shares[0].1
            }
        };
        self.note_match(block, index);
        Some(index)
    }

    /// A table that fits nothing still goes where its name points, to be told what is amiss.
    fn named_loosely(&self, block: &Block, open: &[usize]) -> Option<usize> {
        let &(naming, index) = self.candidates(&block.titles).first()?;
        let is_prose = block.body == Body::Lines && block.titles.len() > 1;
        (open.contains(&index) && naming <= Naming::Misspelt && !is_prose).then_some(index)
    }

    /// What was not used is named. It needs a look if a question went without an answer.
    fn account_for(&mut self, left_over: &[&Block], open: &[usize]) {
        let routed = self.routes.to.iter().flat_map(|route| &route.blocks);
        let used: BTreeSet<_> = routed.map(|block| file(block)).collect();
        let is_unused = |block: &&&Block| !block.rows.is_empty() || !block.troubles.is_empty();
        let has_gap = open.iter().any(|&index| self.routes.to[index].blocks.is_empty());
        for block in left_over.iter().filter(is_unused) {
            let is_heading = block.titles.len() == 1 && block.body == Body::Pairs;
            if used.contains(file(block)) && (block.body == Body::Lines || is_heading) {
                continue;
            }
            let ids: Vec<_> = self.questions.iter().map(|question| &question.id).collect();
            let cause = match block.size() < self.too_large {
                true => "fits none that is open",
                false => "there is too much text to tell which it answers",
            };
            let message = format!(
                "Ignored {}: it is not named after a question ({}), and {cause}.",
                if used.contains(file(block)) {
                    block.location.to_string()
                } else {
                    file(block).into()
                },
                ids.iter().take(12).map(|id| id.as_str()).collect::<Vec<_>>().join(", ")
            );
            let stem = block.titles.first().map(|title| title.to_lowercase()).unwrap_or_default();
            if has_gap && !BYSTANDERS.contains(&stem.as_str()) {
                self.routes.notes.doubt(message.clone());
            }
            self.routes.notes.note(message);
        }
    }

    fn fit(&self, index: usize, block: &Block) -> Fit {
        if block.size() < self.too_large {
            self.questions[index].problem.fit(block)
        } else {
            Fit::No
        }
    }

    fn note_match(&mut self, block: &Block, index: usize) {
        let id = &self.questions[index].id;
        self.routes.notes.note(format!("Took {} as the answer to `{id}`.", block.location));
    }
}

/// The size at which blocks pass [`MOST_MATCHED_BYTES`]. The smallest count first, so that a log
/// beside the answers cannot crowd them out.
fn too_large(blocks: &[Block]) -> usize {
    let mut sizes: Vec<_> = blocks.iter().map(Block::size).collect();
    sizes.sort_unstable();
    let mut total = 0;
    let passes = |size: &usize| {
        total += size;
        total > MOST_MATCHED_BYTES
    };
    sizes.into_iter().find(passes).unwrap_or(usize::MAX)
}

fn file(block: &Block) -> &str {
    &block.location.source.file
}

/// The `[[question]]` tables of an exercise that lies among the answers.
fn is_exercise(block: &Block) -> bool {
    let has_kind = |header: &Vec<document::Cell>| header.iter().any(|cell| cell.text == "kind");
    block.titles.last().is_some_and(|title| title == "question")
        && block.rows.first().is_some_and(has_kind)
}
