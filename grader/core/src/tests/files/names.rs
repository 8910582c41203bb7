//! Which file is taken for which question.

use crate::document::decode_text;
use crate::exercise::Exercise;
use crate::results::Status;
use crate::tests::{exercise, mark, try_exercise};

const GRAMMAR: &str = "S -> A b\nA -> a | ε";
const FIRST: &str = "symbol,set\nS,a b\nA,a ε\n";
const TABLE: &str = ",a,b,$\nS,A b,A b,\nA,a,ε,\n";

fn homework() -> Exercise {
    exercise(GRAMMAR, &[("first", "first", ""), ("table", "ll1-table", "")])
}

#[test]
fn a_name_may_hold_more_than_the_id() {
    let names = [
        "Table.CSV",
        "table (1).csv",
        "table-2.csv",
        "table.csv.txt",
        "hw3_table.csv",
        "a/b/table.csv",
    ];
    for name in names {
        let result = mark(&homework(), &[(name, TABLE)]);
        result.answer("table").assert_correct();
        assert_eq!((result.needs_review, &result.notes[..]), (false, &[][..]), "{name}");
    }
}

#[test]
fn an_unknown_name_is_matched_by_content_with_a_note() {
    let result = mark(&homework(), &[("first.csv", FIRST), ("Untitled 1.csv", TABLE)]);
    result.answer("table").assert_correct();
    assert!(result.notes[0].contains("Untitled 1.csv") && !result.needs_review);
}

#[test]
fn only_answers_that_differ_are_flagged() {
    let needs_review = |other: &str| {
        let result = mark(&homework(), &[("first.csv", FIRST), ("first (1).csv", other)]);
        result.answer("first").assert_correct();
        result.needs_review
    };
    assert!(!needs_review(FIRST));
    assert!(needs_review(&FIRST.replace("a b", "a")));
}

#[test]
fn a_photo_is_flagged_and_the_other_answers_are_marked() {
    let result = mark(&homework(), &[("first.csv", FIRST), ("table.jpg", "")]);
    result.answer("first").assert_correct();
    assert_eq!((result.answer("table").status, result.needs_review), (Status::Unreadable, true));
}

#[test]
fn an_exercise_is_read_in_any_encoding_and_with_any_line_end() {
    let text = "grammar = \"\"\"\nS → A b\nA → a | ε\n\"\"\"\n[[question]]\nid = \"first\"\nkind = \"first\"\n";
    for end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', end);
        let marked = format!("\u{feff}{text}");
        let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let curly = text.replace('"', "”").replace(' ', "\u{a0}").into_bytes();
        for bytes in
            [wide, marked.into_bytes(), encoding_rs::GBK.encode(&text).0.into_owned(), curly]
        {
            let exercise = try_exercise(&decode_text(&bytes).text).unwrap();
            mark(&exercise, &[("first.csv", FIRST)]).answer("first").assert_correct();
        }
    }
}

#[test]
fn a_report_in_plain_text_answers_several_questions() {
    let report = r"Name: Test Student

The grammar:
S  -> A b
A  -> a | e

a) FIRST sets
First(S)  = { a, b }     since A may vanish
First(A)  = \{ \bold{a}, e \}     [both rules]

b) Parsing b
STACK   INPUT   OUTPUT
----------------------
$S         b$   S->Ab
$bA        b$   A->e
$b         b$   match
$           $   accept
";
    let questions = [("first", "first", ""), ("trace", "ll1-trace", "input = \"b\"")];
    let result = mark(&exercise(GRAMMAR, &questions), &[("hw2.txt", report)]);
    result.questions.iter().for_each(|answer| answer.assert_correct());
    assert!(!result.needs_review);
}

#[test]
fn item_sets_may_list_their_transitions_under_a_line_of_their_own() {
    let output = "States:\n\nState = I0\nS' -> . S\nS -> . a\n\nState = I1\nS' -> S .\n\n\
                  State = I2\nS -> a .\n\nAll GOTO moves:\n\nGOTO(I0, S) = I1\nGOTO(I0, a) = I2\n";
    let exercise = exercise("S -> a", &[("states", "lr-states", "method = \"lr0\"")]);
    mark(&exercise, &[("out.txt", output)]).answer("states").assert_correct();
}

#[test]
fn a_huge_text_is_not_matched_by_content_and_crowds_nothing_out() {
    let log = "the parser reads a token and then picks a rule\n".repeat(6_000);
    let result = mark(&homework(), &[("a-log.txt", &log), ("Untitled 1.csv", TABLE)]);
    result.answer("table").assert_correct();
    let is_told = |reason: &String| reason.contains("a-log.txt") && reason.contains("too much");
    assert!(result.review_reasons.iter().any(is_told), "{:?}", result.review_reasons);
}

#[test]
fn a_huge_answer_is_refused_and_leaves_the_others_marked() {
    let padded = format!("{FIRST}{}", "S,a b a b a b a b a b a b a b a b\n".repeat(9_000));
    let result = mark(&homework(), &[("first.csv", &padded), ("table.csv", TABLE)]);
    result.answer("table").assert_correct();
    let first = result.answer("first");
    assert!(first.status == Status::Unreadable && first.says("250000 bytes"), "{first:?}");
    assert!(result.needs_review);
}

#[test]
fn a_scan_named_after_a_question_is_one_reason_for_review() {
    let result = mark(&homework(), &[("table.pdf", "%PDF-1.7")]);
    assert_eq!(
        (result.answer("table").status, result.review_reasons.len()),
        (Status::Unreadable, 1)
    );
}
