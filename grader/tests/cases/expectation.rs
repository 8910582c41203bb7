//! What a case expects of one answer.

use std::fmt::Debug;

use grader_core::results::{Misconception, QuestionResult, Status};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Expectation {
    status: Option<Status>,
    mistakes: Option<usize>,
    least_mistakes: Option<usize>,
    most_mistakes: Option<usize>,
    carried: Option<usize>,
    rows: Option<Vec<String>>,
    score: Option<f64>,
    least_score: Option<f64>,
    most_score: Option<f64>,
    misconception: Option<Misconception>,
    says: Option<String>,
    never_says: Option<String>,
    notes: Option<String>,
    needs_review: Option<bool>,
    or_review: bool,
}

impl Expectation {
    pub fn faults(&self, answer: &QuestionResult) -> Vec<String> {
        if self.or_review && answer.needs_review {
            return Vec::new();
        }
        let charged: Vec<_> = answer.findings.iter().filter(|finding| !finding.carried).collect();
        let (mistakes, score) = (charged.len(), answer.score.value());
        let rows = sorted(charged.iter().map(|it| it.row.clone().unwrap_or("None".into())));
        let named: Vec<_> = answer.findings.iter().filter_map(|it| it.misconception).collect();
        let messages: Vec<_> = answer.findings.iter().map(|it| it.message.clone()).collect();
        let mentions = |all: &Vec<String>, text: &String| all.iter().any(|it| holds_text(it, text));
        let checks = [
            check("status", &answer.status, &self.status, PartialEq::eq),
            check("mistakes", &mistakes, &self.mistakes, PartialEq::eq),
            check("least_mistakes", &mistakes, &self.least_mistakes, PartialOrd::ge),
            check("most_mistakes", &mistakes, &self.most_mistakes, PartialOrd::le),
            check("carried", &(answer.findings.len() - mistakes), &self.carried, PartialEq::eq),
            check("rows", &rows, &self.rows.clone().map(sorted), PartialEq::eq),
            check("score", &score, &self.score, PartialEq::eq),
            check("least_score", &score, &self.least_score, PartialOrd::ge),
            check("most_score", &score, &self.most_score, PartialOrd::le),
            check("misconception", &named, &self.misconception, |all, one| all.contains(one)),
            check("says", &messages, &self.says, mentions),
            check("never_says", &messages, &self.never_says, |all, text| !mentions(all, text)),
            check("notes", &answer.notes, &self.notes, mentions),
            check("needs_review", &answer.needs_review, &self.needs_review, PartialEq::eq),
        ];
        let mut faults: Vec<_> = checks.into_iter().flatten().collect();
        if !faults.is_empty() {
            faults.extend(messages.iter().take(3).map(|message| format!("(finding) {message}")));
        }
        faults
    }
}

/// Blanks do not count.
pub fn holds_text(whole: &str, part: &str) -> bool {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    squeezed(whole).contains(&squeezed(part))
}

fn check<S: Debug, W: Debug>(
    key: &str,
    seen: &S,
    wanted: &Option<W>,
    holds: impl Fn(&S, &W) -> bool,
) -> Option<String> {
    let wanted = wanted.as_ref().filter(|wanted| !holds(seen, wanted))?;
    Some(format!("{key} = {wanted:?} does not hold of {seen:?}"))
}

fn sorted(texts: impl IntoIterator<Item = String>) -> Vec<String> {
    std::collections::BTreeSet::from_iter(texts).into_iter().collect()
}
