//! Which grammar a question with `grammar_from` is marked against, and what the student is told.

use crate::exercise::{Question, identity};
use crate::marking::{Answered, Marked};
use crate::notation::Notation;
use crate::results::{Feedback, QuestionResult, Status};

pub enum Basis {
    /// The student's grammar is the model's, so the class's answers can be compared.
    OwnLikeModel,
    Own,
    /// The student's grammar could not be used, for this reason.
    Model(String),
}

/// Turns the question into one about the grammar of `answer`, the student's answer to `source`.
pub fn adopt(question: &mut Question, source: &Question, answer: &Marked) -> Option<Basis> {
    let (from, id) = (question.grammar_from.clone()?, &source.id);
    let own = answer.belief.as_deref().and_then(|belief| belief.downcast_ref::<Notation>());
    let Some(own) = own.filter(|_| source.rubric.trusts(answer)) else {
        return Some(Basis::Model(match answer.answered {
            Answered::Yes => format!("the grammar in `{id}` earns too little to build on"),
            _ => format!("no grammar was read for `{id}`"),
        }));
    };
    let is_like_model = question.notation.as_ref().map(identity) == Some(identity(own));
    Some(match from.ask(question, own) {
        Ok(asked) => {
            *question = asked;
            if is_like_model { Basis::OwnLikeModel } else { Basis::Own }
        }
        Err(cause) => {
            Basis::Model(format!("this cannot be asked of the grammar in `{id}` ({cause})"))
        }
    })
}

impl Basis {
    /// Before the answer's doubts are gathered.
    pub fn qualify(&self, question: &Question, answer: &mut Marked) {
        match self {
            Self::OwnLikeModel => {}
            // These places are in a key that the rest of the class does not share.
            Self::Own => {
                answer.mistakes.iter_mut().for_each(|mistake| mistake.position = None);
                answer.numbering.clear();
            }
            Self::Model(cause) => {
                if answer.answered == Answered::Yes && question.rubric.loss(&answer.tally()) > 0.0 {
                    answer.notes.doubt(format!(
                        "Points were lost against the model's grammar, which was used because {cause}."
                    ));
                }
            }
        }
    }

    /// Names the grammar that was used. Below full feedback nothing may show the model's, since
    /// it answers the earlier question.
    pub fn report(&self, question: &Question, result: &mut QuestionResult, level: Feedback) {
        let (Some(notation), Some(from)) = (&question.notation, &question.grammar_from) else {
            return;
        };
        if matches!(result.status, Status::Missing | Status::Pending) {
            return;
        }
        let productions = notation.numbered_productions().into_iter().filter(|it| it.0 > 0);
        let rules: Vec<_> =
            productions.map(|(number, text)| format!("{number}. `{text}`")).collect();
        let (rules, id) = (rules.join("; "), &from.id);
        let note = match self {
            Self::Own | Self::OwnLikeModel => {
                format!("Marked against your grammar in `{id}`: {rules}")
            }
            Self::Model(cause) if level == Feedback::Full => {
                format!("Marked against the model's grammar, because {cause}: {rules}")
            }
            Self::Model(cause) => {
                result.notes.clear();
                (result.grids, result.pictures) = (Vec::new(), Vec::new());
                for finding in &mut result.findings {
                    (finding.row, finding.column) = (None, None);
                    finding.message = format!("This differs from the model's. Mend `{id}` first.");
                }
                format!("Marked against the model's grammar, because {cause}.")
            }
        };
        result.notes.insert(0, note);
    }
}
