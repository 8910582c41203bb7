use super::{answer, assert_all_right, marked, question};
use crate::results::{Feedback, Status};
use crate::tests::mark_at;

#[test]
fn an_equivalent_regex_is_right_in_any_spelling() {
    assert_all_right(
        &question("regex", "regex = '(a|b)*abb'"),
        &[
            ("toml", "[q]\nregex = '(a*b*)*ab{2}'"),
            ("toml", "q = '[ab]* a b b'"),
            ("csv", "regex\n(b|a)*abb"),
            ("csv", "regex,\"[a,b]*abb\""),
            ("txt", "r = (a ∪ b)∗ · a · b · b"),
            ("txt", "L = (a|b)*.a.b.b"),
            ("txt", "/^(a|b)*abb$/"),
            ("txt", "any -> a | b\nword -> any* abb"),
            ("txt", "It has to end in these three.\n(a|b|ε)+abb"),
            ("md", "`(a|b)*abb`"),
            ("md", "$(a \\mid b)^* abb$"),
            ("md", "(a\\|b)\\*abb"),
            ("md", "```\n(a|b)*abb\n```"),
        ],
    );
}

#[test]
fn the_languages_own_symbols_win_over_markup() {
    let exercise = question("regex", r"regex = '/\*(a|_)*\*/'");
    assert_all_right(&exercise, &[("toml", r"q.regex = '/ \* (_|a)* \* /'")]);
    let exercise = question("regex", "regex = 'a=b+'");
    assert_all_right(&exercise, &[("toml", "q.regex = 'a = b b*'")]);
    let exercise = question("regex", "definitions.digit = '[0-9]'\nregex = 'digit+ . digit+'");
    assert_all_right(&exercise, &[("toml", r"q.regex = '\d+\.[0-9]digit*'")]);
}

#[test]
fn a_wrong_regex_gets_a_shortest_string_and_the_reason() {
    let exercise = question("regex", "regex = '(xy)+z'");
    for (text, says) in [
        (
            "(xy)+z?",
            "matches `xy`, which is not in the language, and errs on no shorter string. A string of the language that starts so must go on, as `xyz` does.",
        ),
        ("xy+z", "No string of the language starts with `xyy`."),
        ("xyz", "`(xy)+z` matches `xyxyz`. No string of your regex starts with `xyx`."),
        ("((xy)+z)?", "matches the empty string"),
    ] {
        let marked = answer(&exercise, "txt", text);
        assert!(marked.says(says) && marked.status == Status::Incorrect, "{marked:#?}");
    }
}

#[test]
fn a_hint_never_holds_the_key() {
    for key in ["ab", "a|b"] {
        let exercise = question("regex", &format!("regex = '{key}'"));
        let result = mark_at(&exercise, &[("q.txt", "bbb")], Feedback::Hints);
        assert!(!serde_json::to_string(&result).unwrap().contains(&format!("`{key}`")));
    }
}

#[test]
fn another_books_notation_is_never_chosen_in_silence() {
    let plain = marked(&question("regex", "regex = '(a|b)*'"), "txt", "(a+b)*");
    assert_eq!(plain.answer("q").status, Status::Incorrect);
    assert!(plain.review_reasons[0].contains("right with `+` as union"));
    let union = question("regex", "regex = '(a+b)*'\nunion = '+'");
    assert_all_right(&union, &[("txt", "(b+a)*"), ("txt", "(a|b)+ + ε")]);
    let dots = answer(&question("regex", "regex = 'ab'"), "txt", "a.b");
    assert_eq!(dots.notes, ["Read `.` as concatenation."]);
}

#[test]
fn a_broken_or_exploding_regex_goes_to_review() {
    let exercise = question("regex", "regex = '(a|b)*'");
    for (text, cause) in [
        ("(a|b*", "the `(` at character 1 is never closed"),
        ("(a|b)*|(a|b)*a(a|b){24}", "the limit"),
        ("((a{999}){999}){999}", "too large"),
        (&"(".repeat(5_000), "levels of nesting"),
    ] {
        let result = marked(&exercise, "toml", &format!("q.regex = '{text}'"));
        let answer = result.answer("q");
        assert!(
            result.needs_review && answer.status == Status::Unreadable && answer.says(cause),
            "{answer:#?}"
        );
    }
}
