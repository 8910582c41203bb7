//! Whole right sheets, with their statements, prose and nested numbering, earn full marks.

use super::writers;
use crate::exercise::{Exercise, Question};
use crate::results::Status;
use crate::tests::{EXPRESSIONS, LL_EXPRESSIONS, Random, mark, try_exercise};

const ROUNDS: u64 = 16;

/// Each problem's grammar, and the keys of its parts.
const PROBLEMS: [(&str, &[&str]); 4] = [
    (
        LL_EXPRESSIONS,
        &[
            "kind = 'first'",
            "kind = 'follow'",
            "kind = 'll1-table'",
            "kind = 'll1-trace'\ninput = 'id + id'",
        ],
    ),
    (
        EXPRESSIONS,
        &[
            "kind = 'derivation'\ninput = 'id + id * id'",
            "kind = 'derivation'\ninput = 'id * id'\norder = 'rightmost'",
            "kind = 'follow'",
        ],
    ),
    (
        "S -> ( L ) | a\nL -> L ; S | S",
        &[
            "kind = 'rewrite'\ngoals = ['no-left-recursion']",
            "kind = 'classify'\nclasses = ['ll1', 'slr']",
            "kind = 'first'",
        ],
    ),
    (
        "S -> C C\nC -> c C | d",
        &[
            "kind = 'lr-states'",
            "kind = 'lr-table'\nmethod = 'slr'",
            "kind = 'lr-table'\nmethod = 'lr1'",
            "kind = 'lr-trace'\nmethod = 'slr'\ninput = 'c d d'",
        ],
    ),
];

const PROBLEM_LABELS: [&str; 5] =
    ["## Problem {}", "## {}. Parsing", "Exercise {}", "# 第{}题", "**Question {}**"];
const PART_LABELS: [&str; 6] =
    ["### ({a})", "({a})", "**{a})**", "### Part {n}", "({n})", "### {p}.{n}"];
const REMARKS: [&str; 4] = [
    "We proceed as in the lecture.",
    "This took me rather long.",
    "结果如下。",
    "That completes this part.",
];

fn exercise(order: &[usize]) -> Exercise {
    let mut text = String::new();
    for (number, (grammar, parts)) in (1..).zip(order.iter().map(|&at| PROBLEMS[at])) {
        for (letter, keys) in ('a'..).zip(parts) {
            text += &format!(
                "[[question]]\nid = '{number}{letter}'\ngrammar = '''\n{grammar}\n'''\n{keys}\n"
            );
        }
    }
    try_exercise(&text).unwrap()
}

fn answer(question: &Question, random: &mut Random) -> String {
    let rows = question.problem.key().grid().texts();
    match rows.iter().all(|row| row.len() == 1) {
        true => rows[1..].iter().map(|row| format!("{}\n", row[0])).collect(),
        false => writers::text(&rows, random),
    }
}

fn sheet(exercise: &Exercise, order: &[usize], random: &mut Random) -> String {
    let (problem_label, part_label) = (*random.pick(&PROBLEM_LABELS), *random.pick(&PART_LABELS));
    let has_statements = random.below(3) > 0;
    let mut paragraphs = vec!["# Homework 2".to_owned(), "Student s001, 2026-10-05".to_owned()];
    let mut questions = exercise.questions.iter();
    for (number, (grammar, parts)) in (1..).zip(order.iter().map(|&at| PROBLEMS[at])) {
        paragraphs.push(problem_label.replace("{}", &number.to_string()));
        if has_statements {
            paragraphs.extend(["Consider the following grammar.".to_owned(), grammar.to_owned()]);
        }
        for ((part, letter), question) in (1..).zip('a'..).zip(questions.by_ref().take(parts.len()))
        {
            let label =
                part_label.replace("{a}", &letter.to_string()).replace("{n}", &part.to_string());
            paragraphs.push(label.replace("{p}", &number.to_string()));
            paragraphs.extend(has_statements.then(|| question.problem.task()));
            paragraphs.extend((random.below(3) == 0).then(|| random.pick(&REMARKS).to_string()));
            paragraphs.push(answer(question, random));
            paragraphs.extend((random.below(4) == 0).then(|| random.pick(&REMARKS).to_string()));
        }
    }
    paragraphs.join("\n\n")
}

#[test]
fn a_whole_right_sheet_earns_full_marks_without_review() {
    for seed in 0..ROUNDS {
        let (random, mut order) = (&mut Random::new(seed), Vec::from_iter(0..PROBLEMS.len()));
        random.shuffle(&mut order);
        let exercise = exercise(&order);
        let sheet = sheet(&exercise, &order, random);
        let result = mark(&exercise, &[("homework.md", &sheet)]);
        let wrong = result.questions.iter().filter(|answer| answer.status != Status::Correct);
        let mut faults: Vec<_> =
            wrong.map(|it| format!("{}: {}", it.id, it.findings[0].message)).collect();
        faults.extend(result.review_reasons);
        assert!(faults.is_empty(), "seed {seed}: {faults:#?}\n{sheet}");
    }
}
