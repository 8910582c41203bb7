//! The exercise file, and which sheet answers which question.

use super::{EXPRESSIONS, exercise, exercise_text, mark, mark_at, refusal, try_exercise};
use crate::results::{Feedback, Status};

const FIRST: &str = "E,( id\nT,( id\nF,( id";
const FOLLOW: &str = "E,+ ) $\nT,+ * ) $\nF,+ * ) $";
const SETS: [(&str, &str, &str); 2] = [("first", "first", ""), ("follow", "follow", "")];

#[test]
fn a_fault_is_named_with_its_line() {
    let question = "[[question]]\nid = 'q'\nkind = 'first'";
    for (text, line, cause) in [
        (format!("grammar = 'S -> a'\n{question}\nponits = 3"), 5, "`points`"),
        (format!("grammar = 'S -> a'\n{}", question.replace("first", "frist")), 4, "`first`"),
        (format!("grammer = 'S -> a'\n{question}"), 1, "`grammar`"),
        (format!("style = 'ahoo'\ngrammar = 'S -> a'\n{question}"), 1, "`aho`"),
        (format!("grammar = 'S -> a'\n{question}\npoints = -1"), 5, "points"),
        (format!("grammar = 'S -> a'\n{question}\n{question}"), 6, "two questions"),
        (format!("grammar = '''\nS -> a\nnonsense here\n'''\n{question}"), 3, ""),
        (format!("grammar = 'S -> xaS | c'\n{question}"), 1, "terminals"),
        (format!("grammar_file = 'none.y'\n{question}"), 1, "none.y"),
        (format!("format = 2\n{question}"), 1, "later release"),
        (format!("grammar = 'S -> a'\n{}", question.replace("'q'", "'../q'")), 3, "names a file"),
        (
            "grammar = 'S -> a'\n[[question]]\nid = 'q'\nkind = 'll1-trace'\ninput = 'a b'".into(),
            5,
            "`b`",
        ),
        ("title = 'x\n".into(), 1, ""),
    ] {
        let message = refusal(&text);
        let is_named =
            message.starts_with(&format!("exercise.toml:{line}: ")) && message.contains(cause);
        assert!(is_named, "{text}\n{message}");
    }
}

#[test]
fn an_exercise_survives_a_word_processor() {
    let text = "title = “Sets”\r\ngrammar\u{a0}= “S → a S’ | b\\nS’ → ∗ c”\r\n[[question]]\r\nid = “q”\r\nkind = “first”";
    let exercise = try_exercise(text).unwrap();
    mark(&exercise, &[("q.csv", "S,a b\nS',*")]).questions[0].assert_correct();
}

#[test]
fn the_exercise_in_the_docs_can_be_set() {
    let page = include_str!("../../../../docs/exercises.md");
    let block = page.split("```").find_map(|block| block.strip_prefix("toml")).unwrap();
    assert_eq!(try_exercise(block).unwrap().max_score().value(), 30.0);
}

#[test]
fn questions_are_linked_by_their_grammar_and_not_by_their_order() {
    let follow = "E,+ ) $\nT,+ * ) $\nF,+ ) $";
    let own = format!("grammar = '''{EXPRESSIONS}'''");
    let other = "grammar = 'S -> a'";
    for (follows_own, carried) in [(&*own, 2), (other, 0)] {
        let exercise = exercise(
            EXPRESSIONS,
            &[("table", "lr-table", "method = 'slr'"), ("follow", "follow", follows_own)],
        );
        let table = crate::render::csv::file(&exercise.questions[0].problem.key()).unwrap();
        let table =
            String::from_utf8(table).unwrap().replace("r6,r6,", "r6,,").replace("r5,r5,", "r5,,");
        let result = mark(&exercise, &[("table.csv", &table), ("follow.csv", follow)]);
        assert_eq!(result.answer("table").counts(), (2 - carried, carried));
    }
}

#[test]
fn a_file_finds_its_question_by_name_or_by_content() {
    let exercise = exercise(EXPRESSIONS, &SETS);
    for names in [
        ["First.CSV", "hw3_follow (1).csv.txt"],
        ["work/week 3/first-2.csv", "folow.csv"],
        ["q1.csv", "Question 2.csv"],
        ["one.csv", "follow.csv"],
        ["one.csv", "other.csv"],
    ] {
        let result = mark(&exercise, &[(names[0], FIRST), (names[1], FOLLOW)]);
        assert_eq!(
            (result.score, result.needs_review),
            (Some(result.max_score), false),
            "{names:?}"
        );
    }
}

#[test]
fn rival_answers_go_to_review_and_copies_do_not() {
    let exercise = exercise(EXPRESSIONS, &SETS[..1]);
    for (second, needs_review) in [(FIRST, false), ("E,(\nT,(\nF,(", true), ("E,\nT,\nF,", false)] {
        let result = mark(&exercise, &[("first (1).csv", second), ("first.csv", FIRST)]);
        assert_eq!(
            (result.questions[0].status, result.needs_review),
            (Status::Correct, needs_review)
        );
    }
    let parts = mark(&exercise, &[("first-1.csv", "E,( id"), ("first-2.csv", "T,( id\nF,( id")]);
    assert_eq!((parts.questions[0].status, parts.needs_review), (Status::Correct, false));
}

#[test]
fn a_file_that_answers_nothing_is_named() {
    let exercise = exercise(EXPRESSIONS, &SETS);
    let own = exercise_text("", EXPRESSIONS, &SETS);
    let result =
        mark(&exercise, &[("first.csv", FIRST), ("hw.toml", &own), ("README.md", "Mine.")]);
    assert_eq!((result.answer("follow").status, result.needs_review), (Status::Missing, false));
    assert!(result.notes.iter().any(|note| note.contains("hw.toml")));
    assert!(mark(&exercise, &[("first.csv", FIRST), ("rest.csv", "a,b\n1,2")]).needs_review);
}

#[test]
fn each_level_shows_no_more_than_it_should() {
    let exercise = exercise("S -> A secret\nA -> B\nB -> b", &SETS[1..]);
    let json = |level| {
        serde_json::to_string(&mark_at(&exercise, &[("follow.csv", "S,$\nA,b\nB,b")], level))
            .unwrap()
    };
    assert!(json(Feedback::Full).contains("\"expected\":\"secret\""));
    assert!(json(Feedback::Hints).contains("FOLLOW(A)"));
    // A hint may quote the given production, and says no more of its symbols.
    let hints = json(Feedback::Hints).replace("S -> A secret", "");
    assert!(!hints.contains("secret"), "{hints}");
    assert!(json(Feedback::Score).contains("\"findings\":[]"));
}

#[test]
fn a_line_above_the_header_is_not_taken_for_it() {
    let exercise = exercise("S -> a b", &[("trace", "ll1-trace", "input = 'a b'")]);
    let rows = "Input,a b\nstack,input,action\n$ S,a b $, S -> a b\n$ b a, a b $,match a\n$ b, b $,match b";
    let result = mark(&exercise, &[("trace.csv", rows)]);
    assert_eq!((result.questions[0].status, result.needs_review), (Status::Correct, false));
}

#[test]
fn columns_that_are_lined_up_with_blanks_are_found() {
    let exercise = exercise("S -> a = a", &[("table", "lr-table", "method = 'slr'")]);
    let rows = [
        ["2", "", "s3", "", ""],
        ["0", "s2", "", "", "1"],
        ["1", "", "", "acc", ""],
        ["3", "s4", "", "", ""],
        ["4", "", "", "r1", ""],
    ];
    // A program pads by characters, however wide they are on a screen.
    for (corner, width) in [("State", 6), ("状态", 3)] {
        let rows = rows.iter().map(|row| [row[0], row[2], row[1], row[3], row[4]]);
        let lines = std::iter::once([corner, "=", "a", "$", "S"]).chain(rows);
        let lines: Vec<_> =
            lines.map(|row| row.map(|cell| format!("{cell:width$} ")).concat()).collect();
        mark(&exercise, &[("table.txt", &lines.join("\n"))]).questions[0].assert_correct();
    }
}
