//! Traces. The right answers are the textbook ones, worked out from the grammars.

mod dialects;
mod forms;
mod mistakes;
mod properties;
mod tables;

use super::{exercise_text, mark, try_exercise};
use crate::exercise::Exercise;
use crate::results::QuestionResult;

const SLR: &str = "stack,input,action
0,id + id * id $,s5
0 5,+ id * id $,r6
0 3,+ id * id $,r4
0 2,+ id * id $,r2
0 1,+ id * id $,s6
0 1 6,id * id $,s5
0 1 6 5,* id $,r6
0 1 6 3,* id $,r4
0 1 6 9,* id $,s7
0 1 6 9 7,id $,s5
0 1 6 9 7 5,$,r6
0 1 6 9 7 10,$,r3
0 1 6 9,$,r1
0 1,$,acc
";

/// Small enough to write each form of its traces out.
const SUMS: &str = "E -> E + n | n";
const NESTED: &str = "S -> a S b | ε";

/// An exercise whose one question is `q`. An `lr-trace` is SLR.
fn text(top: &str, grammar: &str, kind: &str, input: &str) -> String {
    let method = if kind == "lr-trace" { "method = 'slr'" } else { "" };
    exercise_text(top, grammar, &[("q", kind, &format!("input = '{input}'\n{method}"))])
}

fn question(grammar: &str, kind: &str, input: &str) -> Exercise {
    try_exercise(&text("", grammar, kind, input)).unwrap()
}

fn marked(exercise: &Exercise, csv: &str) -> QuestionResult {
    mark(exercise, &[("q.csv", csv)]).questions.remove(0)
}

#[track_caller]
fn assert_right(exercise: &Exercise, name: &str, answers: &[&str]) {
    for answer in answers {
        let result = mark(exercise, &[(name, answer)]);
        let findings = &result.questions[0].findings;
        let messages: Vec<_> = findings.iter().map(|it| (&it.row, &it.message)).collect();
        assert!(
            findings.is_empty() && !result.needs_review,
            "{answer}\n{messages:#?}\n{:?}",
            result.review_reasons
        );
    }
}
