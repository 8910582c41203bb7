//! The rulings that hold for one student's work as it is now.

use std::cell::LazyCell;

use super::amendment::{Amendment, seal};
use super::overrides::Ruling;
use grader_core::grading::Supplies;
use grader_core::results::{Doubt, DoubtKind};

#[derive(Default)]
pub struct InForce {
    pub(super) group: Option<Ruling>,
    pub(super) own: Option<Ruling>,
    /// The questions whose ruling was made on other work. `None` stands for the whole submission.
    lapsed: Vec<Option<String>>,
}

impl InForce {
    /// `work` hashes the submission. That reads every file, so it is called only if need be.
    pub(super) fn new([group, own]: [Option<Ruling>; 2], work: impl FnOnce() -> u64) -> Self {
        let work = LazyCell::new(work);
        let mut rulings = [group, own];
        let mut lapsed = Vec::new();
        for Ruling { total, questions, .. } in rulings.iter_mut().flatten() {
            let questions = questions.iter_mut().map(|(id, own)| (Some(id.as_str()), own));
            for (id, own) in questions.chain([(None, total)]) {
                if !own.is_empty() && own.seen.as_ref().is_some_and(|it| *it != seal(*work, id)) {
                    *own = Amendment::default();
                    lapsed.push(id.map(str::to_owned));
                }
            }
        }
        let [group, own] = rulings;
        Self { group, own, lapsed }
    }

    /// The group's ruling and then the student's own.
    pub(super) fn all(&self) -> Vec<&Ruling> {
        self.group.iter().chain(&self.own).collect()
    }

    /// What is ruled on a question, or with `None` on the total. A member's own ruling goes first.
    pub fn on(&self, question: Option<&str>) -> Option<&Amendment> {
        self.all().into_iter().rev().find_map(|ruling| ruling.on(question))
    }

    pub fn has_lapsed(&self, question: Option<&str>) -> bool {
        self.lapsed.iter().any(|id| id.as_deref() == question)
    }

    pub fn supplies(&self) -> Supplies {
        let amendments = self.all().into_iter().flat_map(|ruling| &ruling.questions);
        amendments.filter_map(|(id, own)| Some((id.clone(), own.answer.clone()?))).collect()
    }

    /// One for each ruling that has lapsed, so that no score changes back unseen.
    pub(super) fn doubts(&self) -> impl Iterator<Item = Doubt> {
        let message =
            "The submission has changed since staff ruled on this, so that ruling is not applied.";
        let doubt = Doubt::new(DoubtKind::LapsedRuling, None, message);
        self.lapsed.iter().map(move |id| Doubt { question: id.clone(), ..doubt.clone() })
    }
}
