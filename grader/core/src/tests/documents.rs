//! Templates, handouts, keys and pages, for every exercise in `docs/kinds`.

use super::{docs, doubts, due, exercise_text, mark, try_exercise};
use crate::document::decode_all;
use crate::exercise::Exercise;
use crate::exercise::Question;
use crate::form::Form;
use crate::grading;
use crate::render::handout::{Handout, docx, latex, markdown};
use crate::render::statement::Statement;
use crate::render::{html, template, workbook};
use crate::results::{Feedback, Status, StudentResult};

#[track_caller]
fn assert_all(result: &StudentResult, status: Status) {
    assert!(
        result.questions.iter().all(|answer| answer.status == due(answer, status)),
        "{result:#?}"
    );
    assert!(doubts(result).is_empty(), "{result:#?}");
}

fn mark_workbook(exercise: &Exercise, bytes: Vec<u8>) -> StudentResult {
    let files = decode_all([("answers.xlsx", bytes)]);
    grading::mark(exercise, "s001", &files, Feedback::Full)
}

#[test]
fn an_untouched_template_is_missing() {
    // Here an empty list would be the right answer.
    let nothing = [
        ("conflicts", "conflicts", "method = 'slr'"),
        ("successor", "successor", "items = ['S -> . a b']\nsymbol = 'b'"),
    ];
    let nothing = try_exercise(&exercise_text("", "S -> a b", &nothing)).unwrap();
    for exercise in docs::exercises().into_iter().chain([nothing]) {
        let text = template::render(&exercise);
        text.parse::<toml::Table>().expect("any TOML reader should take a template");
        assert_all(&mark(&exercise, &[("answers.toml", &text)]), Status::Missing);
        let bytes = workbook::render(&exercise, Question::blank).unwrap();
        assert_all(&mark_workbook(&exercise, bytes), Status::Missing);
    }
}

#[test]
fn a_workbook_filled_in_with_the_key_earns_full_marks() {
    for exercise in docs::exercises() {
        let bytes = workbook::render(&exercise, |question| question.problem.key()).unwrap();
        assert_all(&mark_workbook(&exercise, bytes), Status::Correct);
    }
}

/// Each answer of each exercise's sheet, in each format, that is flagged or has another status.
fn faults_of_sheets(form: fn(&Question) -> Form, status: Status) -> Vec<String> {
    let every_kind = try_exercise(include_str!("files/every-kind.toml")).unwrap();
    let mut faults = Vec::new();
    for exercise in docs::exercises().into_iter().chain([every_kind]) {
        let sheet = Handout::answer_sheet(&exercise, form);
        for (name, bytes) in [
            ("answers.docx", docx::render(&sheet).unwrap()),
            ("answers.tex", latex::render(&sheet).into_bytes()),
            ("answers.md", markdown::render(&sheet).into_bytes()),
        ] {
            let files = decode_all([(name, bytes)]);
            let result = grading::mark(&exercise, "s001", &files, Feedback::Full);
            let others =
                result.questions.iter().filter(|answer| answer.status != due(answer, status));
            faults.extend(others.map(|answer| {
                let first = answer.findings.first().map(|finding| &finding.message);
                format!("{name}: {} is {:?}: {first:?}", answer.id, answer.status)
            }));
            faults.extend(doubts(&result));
        }
    }
    faults
}

#[test]
fn an_untouched_answer_sheet_is_missing() {
    let faults = faults_of_sheets(Question::blank, Status::Missing);
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_answer_sheet_filled_in_with_the_key_earns_full_marks() {
    let faults = faults_of_sheets(|question| question.problem.key(), Status::Correct);
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_answer_typed_among_the_printed_lines_is_read() {
    let exercise = try_exercise(&exercise_text("", "S -> a | b", &[("q", "first", "")])).unwrap();
    let sheet = markdown::render(&Handout::answer_sheet(&exercise, Question::blank));
    let sheet = sheet.replace("Put blanks", "FIRST(S) = {a, b}\n\nPut blanks");
    assert_all(&mark(&exercise, &[("answers.md", &sheet)]), Status::Correct);
}

#[test]
fn ids_that_no_sheet_can_bear_still_find_their_question() {
    let ids = ["history", "an id that is longer than the name of a sheet"];
    let questions = [(ids[0], "first", ""), (ids[1], "first", "grammar = 'S -> c'")];
    let exercise = try_exercise(&exercise_text("", "S -> a | b", &questions)).unwrap();
    let bytes = workbook::render(&exercise, |question| question.problem.key()).unwrap();
    assert_all(&mark_workbook(&exercise, bytes), Status::Correct);
}

#[test]
fn only_the_key_has_the_reasons() {
    for exercise in docs::exercises() {
        let pages = [Handout::key(&exercise), Handout::questions(&exercise)];
        for document in &pages {
            assert!(latex::render(document).is_ascii());
            assert!(html::handout::render(document).unwrap().contains("<h2>"));
        }
        let [key, handout] = pages.each_ref().map(markdown::render);
        assert_eq!(key.matches("### Why").count(), exercise.questions.len(), "{key}");
        assert!(!handout.contains("###"), "{handout}");
    }
}

#[test]
fn a_listing_shows_priorities_and_ebnf() {
    let other = |top, grammar| {
        let exercise = try_exercise(&exercise_text(top, grammar, &[("q", "first", "")])).unwrap();
        Statement::of(&exercise, &exercise.questions[0]).grammar.unwrap().other
    };
    assert_eq!(
        other("", "%left +\n%right ^\nE -> E + E | E ^ E | - E %prec ^ | id")[1..],
        ["%left +", "%right ^ (production 3)"]
    );
    let rule = "E -> [ - ] id { ( + | - ) id }";
    assert_eq!(other("ebnf = true", rule)[1..], [rule]);
    assert_eq!(other("start = 'B'", "A -> a\nB -> A b"), ["The start symbol is B."]);
}

#[test]
fn the_added_production_is_listed_only_where_a_question_uses_it() {
    let first_number = |questions: &[_]| {
        let exercise = try_exercise(&exercise_text("", "S -> a", questions)).unwrap();
        Statement::all(&exercise).remove(0).grammar.unwrap().numbered[0].0
    };
    assert_eq!(first_number(&[("a", "first", "")]), 1);
    assert_eq!(first_number(&[("a", "first", ""), ("b", "lr-table", "method = 'slr'")]), 0);
}
