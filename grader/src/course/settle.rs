//! From the marks that the answers earned to the marks that count.

use std::collections::{BTreeMap, BTreeSet};

use super::amendment::{Amendment, RubricItem};
use super::late::{Policy, Timing};
use super::overrides::{Overrides, Ruling};
use super::seats::Seat;
use grader_core::grading::Supplied;
use grader_core::results::{Adjustment, Cause, DoubtKind, Points, Status, StudentResult};

/// The doubts that the answer may stand somewhere else than where it was read.
const ABOUT_WHERE: [DoubtKind; 3] =
    [DoubtKind::UnreadFile, DoubtKind::UnusedText, DoubtKind::Figure];

/// Questions are ruled on first. Then lateness is charged, unless the total is set or excused, and
/// a bonus is added. Where two rulings differ, the later one holds.
pub fn settle(result: &mut StudentResult, seat: &Seat, rulings: &[&Ruling], overrides: &Overrides) {
    let amendments = || rulings.iter().flat_map(|ruling| &ruling.questions);
    let mut scores = BTreeMap::new();
    for (id, amendment) in amendments() {
        result.standing.adjustments.extend(amendment.answer.as_ref().map(|it| supplied(id, it)));
        if let Some(score) = amendment.score {
            scores.insert(id, score);
            rescore(result, id, |from, _| {
                let adjustment = overridden(Some(id), Some(from), score);
                let by_rubric = amendment.rubric.as_ref().map(|items| by_rubric(id, items, score));
                Adjustment { message: by_rubric.unwrap_or(adjustment.message), ..adjustment }
            });
        }
        result.standing.adjustments.extend(comment(Some(id), amendment));
    }
    // Work that was not marked has no questions, and a score for each makes its total.
    if result.score.is_none() && scores.len() == overrides.questions.len() {
        adjust_total(result, overridden(None, None, scores.values().copied().sum()));
    }
    let supplied = amendments().filter(|(_, amendment)| amendment.answer.is_some());
    let supplied: BTreeSet<_> = supplied.map(|(id, _)| id).collect();
    let has_work = !seat.absent || !scores.is_empty() || !supplied.is_empty();
    let credited = overrides.questions.iter().filter(|terms| has_work && terms.full_credit);
    let credited = credited.map(|terms| &terms.id);
    for id in credited.clone() {
        rescore(result, id, |from, most| credit(id, from, most));
    }
    settle_total(result, seat, rulings, overrides.late.as_ref());

    let reviewed = amendments().filter(|(_, amendment)| amendment.reviewed).map(|(id, _)| id);
    let settled = scores.into_keys().chain(credited).chain(reviewed).collect();
    settle_doubts(result, rulings, &settled, &supplied);
}

/// `change` gets the question's score and its points.
fn rescore(result: &mut StudentResult, id: &str, change: impl Fn(Points, Points) -> Adjustment) {
    let Some(question) = result.questions.iter_mut().find(|one| one.id == id) else { return };
    let adjustment = change(question.score, question.max_score);
    let score = adjustment.to.unwrap_or(question.score);
    result.score = result.score.map(|total| total - question.score + score);
    question.score = score;
    if question.status == Status::Pending {
        question.status =
            if score < question.max_score { Status::Incorrect } else { Status::Correct };
    }
    result.standing.adjustments.push(adjustment);
}

fn settle_total(
    result: &mut StudentResult,
    seat: &Seat,
    rulings: &[&Ruling],
    late: Option<&Policy>,
) {
    let last_word = rulings.iter().rfind(|ruling| ruling.excused || ruling.total.score.is_some());
    let from = result.score;
    let last = match last_word.map(|ruling| ruling.total.score) {
        Some(Some(score)) => Some(overridden(None, from, score)),
        Some(None) => {
            let message = "The instructor has excused this work: it does not count.".into();
            Some(Adjustment { cause: Cause::Excused, question: None, from, to: None, message })
        }
        None => late.zip(from).filter(|_| !seat.absent).and_then(|(policy, score)| {
            policy.adjust(&timing(seat, rulings, policy), score, result.max_score)
        }),
    };
    if let Some(last) = last {
        adjust_total(result, last);
    }
    let bonus = rulings.iter().rev().find_map(|ruling| ruling.bonus);
    if let Some((from, bonus)) = result.score.zip(bonus.filter(|&bonus| bonus > Points::ZERO)) {
        let message = format!("The instructor added a bonus of {bonus}.");
        let (from, to) = (Some(from), Some(from + bonus));
        adjust_total(result, Adjustment { cause: Cause::Bonus, question: None, from, to, message });
    }
    let comments = rulings.iter().filter_map(|ruling| comment(None, &ruling.total));
    result.standing.adjustments.extend(comments);
}

fn adjust_total(result: &mut StudentResult, adjustment: Adjustment) {
    result.score = adjustment.to;
    result.standing.adjustments.push(adjustment);
}

/// A doubt about the whole submission may account for any lost point, so rulings on questions
/// settle it only once they cover each question that lost some. A supplied answer settles
/// where the answer is, and leaves open what is in doubt about its reading.
fn settle_doubts(
    result: &mut StudentResult,
    rulings: &[&Ruling],
    settled: &BTreeSet<&String>,
    supplied: &BTreeSet<&String>,
) {
    let is_reviewed = rulings.iter().any(|ruling| ruling.total.reviewed);
    let covered = settled | supplied;
    let is_covered = !covered.is_empty()
        && result.questions.iter().all(|it| it.score == it.max_score || covered.contains(&it.id));
    let mut doubts = std::mem::take(&mut result.doubts);
    let is_pending =
        |id: &str| result.questions.iter().any(|one| one.id == id && one.status == Status::Pending);
    doubts.retain(|doubt| match &doubt.question {
        _ if result.standing.is_total_set() => false,
        // There is no mark that could stand.
        _ if doubt.kind == DoubtKind::NotMarked && result.score.is_none() => true,
        Some(id) if doubt.kind == DoubtKind::Pending => is_pending(id),
        Some(id) if supplied.contains(id) && ABOUT_WHERE.contains(&doubt.kind) => false,
        None if doubt.kind == DoubtKind::LapsedRuling => !is_reviewed,
        Some(id) => !is_reviewed && !settled.contains(id),
        None => !is_reviewed && !is_covered,
    });
    result.set_doubts(doubts);
    for question in result.questions.iter_mut().filter(|one| covered.contains(&one.id)) {
        let id = Some(&question.id);
        question.needs_review = result.doubts.iter().any(|doubt| doubt.question.as_ref() == id);
    }
}

pub fn timing(seat: &Seat, rulings: &[&Ruling], policy: &Policy) -> Timing {
    let origin = seat.origin.as_ref();
    // Another assignment's worksheet has that assignment's times.
    let listed = seat.person.as_ref().filter(|_| seat.account.moodle.is_some() && origin.is_some());
    // The instructor's deadline may allow more time than Moodle's.
    let granted = listed.and_then(|one| one.due).filter(|&due| Some(due) > policy.due);
    Timing {
        submitted: origin.and_then(|it| it.submitted).or(listed.and_then(|one| one.submitted)),
        is_flagged: origin.is_some_and(|origin| origin.late),
        extension: rulings.iter().rev().find_map(|ruling| ruling.due).or(granted),
        days_late: rulings.iter().rev().find_map(|ruling| ruling.days_late),
    }
}

fn credit(id: &str, from: Points, most: Points) -> Adjustment {
    let message = format!("Everyone who handed in work gets the {most} points of {id}.");
    let question = Some(id.to_owned());
    Adjustment { cause: Cause::Credit, question, from: Some(from), to: Some(most), message }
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

fn by_rubric(id: &str, items: &[RubricItem], score: Points) -> String {
    let items: Vec<_> = items.iter().map(|it| format!("{} ({:+})", it.text, it.points)).collect();
    let items = if items.is_empty() { "no item applies".to_owned() } else { items.join("; ") };
    format!("The instructor gave {id} a score of {score} by its rubric: {items}.")
}

fn supplied(id: &str, answer: &Supplied) -> Adjustment {
    let what = match answer {
        Supplied::Transcribed(_) => format!("transcribed the answer to {id}"),
        Supplied::At(passage) => format!("pointed out the answer to {id} in {}", passage.file),
    };
    let message = format!("Staff {what}, and it was marked like any other.");
    let question = Some(id.to_owned());
    Adjustment { cause: Cause::Answer, question, from: None, to: None, message }
}

fn comment(question: Option<&String>, amendment: &Amendment) -> Option<Adjustment> {
    let (question, message) = (question.cloned(), amendment.comment.clone()?);
    Some(Adjustment { cause: Cause::Comment, question, from: None, to: None, message })
}
