//! What became of each part of a submission, for a person who looks at it beside its marks.

use super::copies::Provenance;
use super::parts::Part;
use super::routing::Routes;
use crate::document::{Block, Location, Used};
use crate::exercise::Question;
use crate::marking::Marked;

#[derive(Default)]
pub struct Usage {
    /// As they were marked. One with `grammar_from` may be about the student's own grammar.
    pub questions: Vec<Question>,
    /// What was taken for each question, with any picture that stands under it.
    pub answers: Vec<Vec<Block>>,
    /// The cells of the student's own that no reader claimed.
    pub unused: Vec<Location>,
}

impl Usage {
    pub(super) fn of(
        questions: &[Question],
        parts: &[Part],
        routes: &Routes,
        answers: &[Marked],
    ) -> Self {
        let mut used = Used::default();
        answers.iter().filter_map(|answer| answer.used.clone()).for_each(|own| used.absorb(own));
        let claims = used.sorted();
        let own = parts.iter().filter(|part| part.provenance == Provenance::Own);
        let unused = own.flat_map(|part| claims.unused(&part.block));
        let answers = routes.to.iter().map(|it| it.blocks().chain(it.figure).cloned().collect());
        Self {
            questions: questions.to_vec(),
            answers: answers.collect(),
            unused: unused.map(|cell| cell.location.clone()).collect(),
        }
    }
}
