//! Which questions a part is about, told from its content.

use std::cmp::Reverse;

use super::copies::Provenance;
use super::parts::Part;
use super::titles::Title;
use crate::document::{Block, Body, Used};
use crate::exercise::Question;
use crate::form::{Form, Value};
use crate::marking::{Answered, Earlier, Fit, Trial};

/// The most text of one submission that is matched by its content, which each question reads in
/// turn.
const MOST_MATCHED_BYTES: usize = 250_000;
/// A part that is nearer than this to one key than to another, in percent, is plainly about it.
const CLEAR_LEAD: usize = 25;

pub struct Contest<'a> {
    questions: &'a [Question],
    /// A block of this size or more is placed by its titles alone.
    too_large: usize,
}

#[derive(Default)]
pub struct Takers {
    /// The likeliest first.
    pub questions: Vec<usize>,
    /// A question that was about as likely as the first, and did not get the part.
    pub rival: Option<usize>,
}

struct Candidate {
    question: usize,
    trial: Trial,
    likelihood: Likelihood,
}

/// Why a part may be about a question, the weightiest reason first. This only ever chooses between
/// questions: which of several tries at one question counts does not depend on what they earn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    is_labelled: bool,
    is_the_key: bool,
    /// The words of its caption that this question has and the others lack.
    own_words: usize,
    follows_its_grammar: bool,
    /// How near it is to the key, in percent.
    resemblance: usize,
    /// Of two questions with the same answer, the one that has none yet takes it.
    parts_so_far: Reverse<usize>,
}

impl<'a> Contest<'a> {
    /// The smallest parts count first towards the limit, so that a log beside the answers cannot
    /// crowd them out.
    pub fn new(questions: &'a [Question], parts: &[Part]) -> Self {
        let mut sizes: Vec<_> = parts.iter().map(|part| part.block.size()).collect();
        sizes.sort_unstable();
        let mut total = 0;
        let passes = |size: &usize| {
            total += size;
            total > MOST_MATCHED_BYTES
        };
        Self { questions, too_large: sizes.into_iter().find(passes).unwrap_or(usize::MAX) }
    }

    pub fn is_too_large(&self, block: &Block) -> bool {
        block.size() >= self.too_large
    }

    /// One question's grammar may be the answer to another, which asks for a rewrite.
    pub fn fit(&self, part: &Part, question: usize) -> Fit {
        let is_answer = match part.provenance {
            Provenance::Own => part.block.body != Body::Figure,
            Provenance::Task(_) => false,
            Provenance::Grammar(number) => {
                self.questions[question].grammar_number != Some(number)
                    && self.asks_for_grammar(question)
            }
        };
        match is_answer && !self.is_too_large(&part.block) {
            true => self.questions[question].problem.fit(&part.block),
            false => Fit::No,
        }
    }

    pub fn asks_for_grammar(&self, question: usize) -> bool {
        let Form::Fields { fields } = self.questions[question].problem.blank() else {
            return false;
        };
        fields.iter().any(|(name, value)| name == "grammar" && matches!(value, Value::Text(_)))
    }

    /// Marks parts without follow-through, to see what they are, unless they are too large.
    pub fn trial(&self, parts: &[&Part], question: usize) -> Option<Trial> {
        let blocks: Vec<_> = parts.iter().map(|part| &*part.block).collect();
        let Question { problem, rubric, .. } = &self.questions[question];
        let is_small = !blocks.iter().any(|block| self.is_too_large(block));
        is_small.then(|| problem.trial(&blocks, &Earlier::none(*rubric)))
    }

    /// The candidates that get the part, beside the `holders` that have it already. Several share
    /// it where it says that it answers them, or where each reads other lines of it.
    pub fn takers(
        &self,
        part: &Part,
        candidates: &[usize],
        holders: &[usize],
        least: Fit,
        parts_so_far: &dyn Fn(usize) -> usize,
    ) -> Takers {
        let fits = candidates.iter().map(|&question| (question, self.fit(part, question)));
        let fits: Vec<_> = fits.filter(|fit| fit.1 >= least).collect();
        if fits.is_empty() || fits.len() == 1 && (holders.is_empty() || least == Fit::Labelled) {
            return Takers { questions: fits.iter().map(|fit| fit.0).collect(), rival: None };
        }
        let mut claimed = Used::default();
        for &holder in holders.iter().filter(|&&holder| self.fit(part, holder) != Fit::No) {
            claimed.absorb(self.trial(&[part], holder).map(|trial| trial.used).unwrap_or_default());
        }
        let all: Vec<_> = fits.iter().map(|fit| fit.0).collect();
        let candidate = |&(question, fit): &(usize, Fit)| {
            let trial = self.trial(&[part], question)?;
            let likelihood = Likelihood {
                is_labelled: fit == Fit::Labelled,
                is_the_key: trial.loss == 0.0,
                own_words: self.own_words(&part.block, question, &all),
                follows_its_grammar: part.grammar.is_some()
                    && part.grammar == self.questions[question].grammar_number,
                resemblance: (100.0 - 100.0 * trial.loss) as usize,
                parts_so_far: Reverse(parts_so_far(question)),
            };
            Some(Candidate { question, trial, likelihood })
        };
        let mut candidates: Vec<_> = fits.iter().filter_map(candidate).collect();
        candidates.sort_by_key(|candidate| Reverse(candidate.likelihood));
        self.share(part, candidates, claimed)
    }

    fn share(&self, part: &Part, candidates: Vec<Candidate>, mut claimed: Used) -> Takers {
        let mut takers = Takers::default();
        let mut first = None;
        for Candidate { question, trial, likelihood } in candidates {
            let (own, others) = (trial.used.clone().sorted(), claimed.clone().sorted());
            let read = part.block.filled().filter(|cell| own.holds(cell));
            let (old, new): (Vec<_>, Vec<_>) = read.partition(|cell| others.holds(cell));
            let is_kind = |&taker: &usize| {
                self.questions[taker].kind.name == self.questions[question].kind.name
            };
            let is_first = first.is_none() && old.is_empty();
            if is_first
                || likelihood.is_labelled && !takers.questions.iter().any(is_kind)
                || trial.answered == Answered::Yes && new.len() > old.len()
            {
                first.get_or_insert(likelihood);
                takers.questions.push(question);
                claimed.absorb(trial.used);
            } else if first.is_some_and(|first| first.is_rivalled_by(likelihood)) {
                takers.rival.get_or_insert(question);
            }
        }
        takers
    }

    /// How many words of the block's caption set this question apart from the others: `leftmost`,
    /// say, or `LALR`.
    fn own_words(&self, block: &Block, question: usize, all: &[usize]) -> usize {
        let wording = |at: usize| {
            let question = &self.questions[at];
            Title::new(&format!("{} {}", question.id, question.problem.task()))
        };
        let (own, others) = (wording(question), all.iter().filter(|&&at| at != question));
        let others: Vec<_> = others.map(|&at| wording(at)).collect();
        let opening = block.filled().next().filter(|_| block.body == Body::Lines);
        let opening = opening.map(|line| line.text.split([':', '：']).next().unwrap_or_default());
        let caption = Title::new(
            &[opening.unwrap_or_default(), block.titles.last().map_or("", String::as_str)]
                .join(" "),
        );
        let is_own = |word: &&str| own.has(word) && !others.iter().any(|other| other.has(word));
        // Shorter words are symbols, and the likes of `the`.
        caption.words().filter(|word| word.len() > 3 || word.ends_with("lr")).filter(is_own).count()
    }
}

impl Likelihood {
    fn is_rivalled_by(self, other: Self) -> bool {
        let reasons = |it: Self| (it.is_labelled, it.own_words, it.follows_its_grammar);
        !self.is_the_key
            && reasons(self) == reasons(other)
            && self.resemblance < other.resemblance + CLEAR_LEAD
    }
}
