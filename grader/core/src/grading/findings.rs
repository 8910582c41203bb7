//! Mistakes to findings: what each costs, where it came from, and how much of it may be shown.

use crate::exercise::Question;
use crate::marking::{Answered, Cause, Marked, Mistake};
use crate::results::{
    Doubt, Feedback, Finding, Footprint, Origin, Points, QuestionResult, Slip, Status, Verdict,
};

pub fn results(
    questions: &[Question],
    mut answers: Vec<Marked>,
    has_unread_files: bool,
    level: Feedback,
) -> Vec<QuestionResult> {
    for (question, answer) in questions.iter().zip(&mut answers) {
        account_for_every_point(question, answer, has_unread_files);
    }
    let origins: Vec<Vec<_>> = (0..answers.len())
        .map(|index| {
            let mistakes = 0..answers[index].mistakes.len();
            mistakes.map(|mistake| origin(questions, &answers, index, mistake)).collect()
        })
        .collect();
    for (answer, origins) in answers.iter_mut().zip(&origins) {
        answer.mistakes.iter_mut().for_each(|mistake| lead_back(mistake, origins));
    }
    let all = questions.iter().zip(answers).zip(origins);
    all.map(|((question, answer), origins)| result(question, answer, origins, level)).collect()
}

/// Gives an answer that earns nothing a finding that says why.
fn account_for_every_point(question: &Question, answer: &mut Marked, has_unread_files: bool) {
    if answer.answered == Answered::Blank {
        let id = &question.id;
        let files = if has_unread_files { " in the files that could be read" } else { "" };
        answer.mistakes = vec![Mistake::new(Verdict::Missing).saying(format!(
            "No answer to `{id}` was found{files}. Write it under [{id}] in a TOML file, or in a \
             file named {id}.csv."
        ))];
        (answer.grids, answer.pictures) = (Vec::new(), Vec::new());
    } else if let Some(forfeit) = &answer.forfeit {
        answer.notes.note(forfeit);
        answer.mistakes.iter_mut().for_each(|mistake| mistake.cause = None);
        match answer.mistakes.first_mut() {
            Some(first) => {
                first.hint = format!("{forfeit} {}", first.hint);
                first.explanation = format!("{forfeit} {}", first.explanation);
            }
            None => answer.mistakes.push(Mistake::new(Verdict::Wrong).saying(forfeit)),
        }
    }
}

/// Says where the mistake that this one continues came from, if that one is carried.
fn lead_back(mistake: &mut Mistake, origins: &[Option<Origin>]) {
    let origin = mistake.sequel_of.and_then(|earlier| origins.get(earlier.mistake)?.as_ref());
    if let Some(Origin { question, .. }) = origin {
        let pointer =
            format!(" All this goes back to one mistake in `{question}`: mend that first.");
        mistake.hint += &pointer;
        mistake.explanation += &pointer;
    }
}

/// Follows the causes of a carried mistake back to the one that is not carried.
fn origin(
    questions: &[Question],
    answers: &[Marked],
    question: usize,
    mistake: usize,
) -> Option<Origin> {
    let cause = |&(question, mistake): &(usize, usize)| {
        let Cause { question: other, mistake } = answers[question].mistakes.get(mistake)?.cause?;
        Some((other.unwrap_or(question), mistake))
    };
    let longest = answers.iter().map(|answer| answer.mistakes.len()).sum();
    let chain = std::iter::successors(cause(&(question, mistake)), cause);
    let (question, finding) = chain.take(longest).last()?;
    Some(Origin { question: questions[question].id.clone(), finding })
}

fn result(
    question: &Question,
    answer: Marked,
    origins: Vec<Option<Origin>>,
    level: Feedback,
) -> QuestionResult {
    let costs = question.rubric.costs(&answer, question.points, &question.penalties);
    let roots = || answer.mistakes.iter().filter(|mistake| mistake.cause.is_none());
    let status = match answer.answered {
        Answered::Blank => Status::Missing,
        Answered::Unreadable => Status::Unreadable,
        Answered::Pending => Status::Pending,
        Answered::Yes if answer.mistakes.is_empty() => Status::Correct,
        Answered::Yes if roots().next().is_none() => Status::Carried,
        Answered::Yes => Status::Incorrect,
    };
    let slips = answer.mistakes.iter().enumerate().filter(|&(at, mistake)| {
        mistake.cause.is_none() && mistake.sequel_of.is_none_or(|it| it == Cause::within(at))
    });
    let slips = slips.filter(|_| answer.answered == Answered::Yes).map(|it| slip(it.1)).collect();
    let mut result = QuestionResult {
        id: question.id.clone(),
        kind: question.kind.name,
        score: match status {
            Status::Pending => Points::ZERO,
            _ => question.points - costs.iter().copied().sum(),
        },
        max_score: question.points,
        status,
        needs_review: false,
        notes: answer
            .notes
            .readings
            .into_iter()
            .chain(answer.notes.doubts.iter().map(Doubt::placed))
            .collect(),
        findings: Vec::new(),
        grids: Vec::new(),
        pictures: Vec::new(),
        footprint: Footprint { slips, numbering: answer.numbering },
    };
    if level != Feedback::Score {
        let all = answer.mistakes.into_iter().zip(costs).zip(origins);
        let findings = all.map(|((mistake, cost), origin)| finding(mistake, cost, origin, level));
        result.findings = findings.collect();
        (result.grids, result.pictures) = (answer.grids, answer.pictures);
    }
    result
}

fn slip(mistake: &Mistake) -> Slip {
    Slip {
        position: mistake.position,
        verdict: mistake.verdict,
        text: mistake.given.clone().or_else(|| mistake.expected.clone()).unwrap_or_default(),
        misconception: mistake.misconception,
    }
}

fn finding(mistake: Mistake, cost: Points, origin: Option<Origin>, level: Feedback) -> Finding {
    let is_full = level == Feedback::Full;
    let location = mistake.location.as_ref();
    Finding {
        verdict: mistake.verdict,
        carried: mistake.cause.is_some(),
        cost,
        row: mistake.row,
        column: mistake.column,
        file: location.map(|location| location.source.file.clone()),
        line: location.and_then(|location| location.place().line()),
        page: location.and_then(|location| location.place().page()),
        sheet: location.and_then(|location| location.source.worksheet.clone()),
        cell: location.and_then(|location| location.address()),
        given: mistake.given,
        expected: mistake.expected.filter(|_| is_full),
        misconception: mistake.misconception,
        message: if is_full { mistake.explanation } else { mistake.hint },
        carried_from: origin,
        location: mistake.location,
    }
}
