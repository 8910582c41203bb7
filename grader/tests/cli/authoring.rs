//! `init` and `lint`.

use crate::{Scratch, assert_holds};

#[test]
fn a_new_course_grades_at_once() {
    let scratch = Scratch::with(&[]);
    scratch.succeed("init .");
    scratch.succeed("grade");
    // One member too many among the five of FOLLOW, at five points.
    let grades = scratch.read("reports/hw1/grades.csv");
    assert_holds(&grades, "s001,20,20,5,5,10");
    assert_holds(&grades, "s002,19,20,5,4,10");
}

#[test]
fn a_doubtful_grammar_is_warned_of_by_lint_and_by_grade() {
    let exercise = "grammar = '''\nS -> A b\nA -> a A | null\n'''\n\
                    [[question]]\nid = 'q'\nkind = 'first'";
    let answer = ("submissions/hw/s001/q.txt", "FIRST(S) = {a}");
    let scratch = Scratch::with(&[("exercises/hw.toml", exercise), answer]);
    let warning = "hw.toml:3: `null` is read as a terminal; if it is the empty string, write `ε`";
    assert_holds(&scratch.succeed("lint exercises/hw.toml"), warning);
    assert_holds(&scratch.run("grade").stderr, warning);
}

#[test]
fn init_overwrites_nothing() {
    let scratch = Scratch::with(&[("course/exercises/hw1.toml", "mine")]);
    assert_holds(&scratch.refuse("init course"), "hw1.toml exists");
    let files: Vec<_> = scratch.files("course").into_iter().collect();
    assert_eq!(files, [("exercises/hw1.toml".to_owned(), b"mine".to_vec())]);
}

#[test]
fn lint_shows_the_exercise_as_it_was_read() {
    let exercise = "grammar = '''\nE -> E+T | T\nT -> id\n'''\n\
                    [[question]]\nid = 'table'\nkind = 'lr-table'\nmethod = 'slr'\n";
    let shown = Scratch::with(&[("hw.toml", exercise)]).succeed("lint hw.toml");
    // Three shifts, six reductions, an accept and three gotos.
    for part in [
        "0  E' -> E",
        "1  E -> E + T",
        "Terminals:     + id",
        "slr, lalr",
        "13 facts",
        "Nothing is wrong",
    ] {
        assert_holds(&shown, part);
    }
}

#[test]
fn lint_warns_of_what_is_likely_a_mistake() {
    let exercise = "grammar = '''\nS -> a B | a B | A\nA -> A c\nU -> u\n'''\n\
                    [[question]]\nid = 'table'\nkind = 'll1-table'\n";
    let scratch =
        Scratch::with(&[("hw.toml", exercise), ("bad.toml", &exercise.replace("ll1-", "ll-"))]);
    let shown = scratch.succeed("lint hw.toml");
    for part in [
        "U is unreachable",
        "A is unproductive",
        "written twice",
        "B has no production",
        "conflict",
    ] {
        assert_holds(&shown, part);
    }
    assert_holds(&scratch.refuse("lint bad.toml"), "bad.toml:8");
}
