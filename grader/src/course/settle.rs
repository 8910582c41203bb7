//! From the marks that the answers earned to the marks that count.

use super::late::{Policy, Timing};
use super::overrides::{Amendment, Ruling};
use super::seats::Seat;
use grader_core::results::{Adjustment, Cause, Points, StudentResult};

/// Questions are overridden first. Then lateness is charged, unless the total is set or excused.
/// Where two rulings differ, the later one holds.
pub fn settle(result: &mut StudentResult, seat: &Seat, rulings: &[&Ruling], late: Option<&Policy>) {
    let mut doubts = std::mem::take(&mut result.doubts);
    let adjustments = &mut result.standing.adjustments;
    for (id, amendment) in rulings.iter().flat_map(|ruling| &ruling.questions) {
        let question = result.questions.iter_mut().find(|question| question.id == *id);
        if let Some((question, score)) = question.zip(amendment.score) {
            adjustments.push(overridden(Some(id), Some(question.score), score));
            result.score = result.score.map(|total| total - question.score + score);
            question.score = score;
            doubts.retain(|doubt| doubt.question.as_ref() != Some(id));
        }
        adjustments.extend(comment(Some(id), amendment));
    }
    let last_word = rulings.iter().rfind(|ruling| ruling.excused || ruling.total.score.is_some());
    let from = result.score;
    let last = match last_word.map(|ruling| ruling.total.score) {
        Some(Some(score)) => Some(overridden(None, from, score)),
        Some(None) => {
            let message = "The instructor has excused this work: it does not count.".into();
            Some(Adjustment { cause: Cause::Excused, question: None, from, to: None, message })
        }
        None => late.zip(from).filter(|_| !seat.absent).and_then(|(policy, score)| {
            policy.adjust(&timing(seat, rulings), score, result.max_score)
        }),
    };
    if let Some(last) = last {
        result.score = last.to;
        adjustments.push(last);
    }
    adjustments.extend(rulings.iter().filter_map(|ruling| comment(None, &ruling.total)));
    if last_word.is_some() {
        doubts.clear();
    }
    result.set_doubts(doubts);
}

/// Takes back every change to a score.
pub fn unsettle(result: &mut StudentResult) {
    for adjustment in std::mem::take(&mut result.standing.adjustments).into_iter().rev() {
        let mut questions = result.questions.iter_mut();
        let question = questions.find(|one| adjustment.question.as_ref() == Some(&one.id));
        if let Some((question, from)) = question.zip(adjustment.from) {
            question.score = from;
        }
    }
    let scores = result.questions.iter().map(|question| question.score);
    result.score = (!result.questions.is_empty()).then(|| scores.sum());
}

pub fn timing(seat: &Seat, rulings: &[&Ruling]) -> Timing {
    let origin = seat.origin.as_ref();
    // Another assignment's worksheet has that assignment's times.
    let listed = seat.person.as_ref().filter(|_| seat.account.moodle.is_some() && origin.is_some());
    Timing {
        submitted: origin.and_then(|it| it.submitted).or(listed.and_then(|one| one.submitted)),
        is_flagged: origin.is_some_and(|origin| origin.late),
        extension: rulings.iter().rev().find_map(|ruling| ruling.due),
        days_late: rulings.iter().rev().find_map(|ruling| ruling.days_late),
    }
}

fn overridden(question: Option<&String>, from: Option<Points>, to: Points) -> Adjustment {
    let what = question.map_or("the total".to_owned(), |id| format!("the score of {id}"));
    let message = match from {
        Some(from) if from == to => format!("The instructor confirmed {what}, {to}."),
        Some(from) => format!("The instructor changed {what} from {from} to {to}."),
        None => format!("The instructor set {what} to {to}."),
    };
    Adjustment { cause: Cause::Override, question: question.cloned(), from, to: Some(to), message }
}

fn comment(question: Option<&String>, amendment: &Amendment) -> Option<Adjustment> {
    let (question, message) = (question.cloned(), amendment.comment.clone()?);
    Some(Adjustment { cause: Cause::Comment, question, from: None, to: None, message })
}
