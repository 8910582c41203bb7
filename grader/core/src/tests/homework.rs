//! Answers as they stand in real homework: cut, labelled and laid out in ways that no form suggests.

use super::{EXPRESSIONS, exercise, mark};
use crate::form::Form;

const SMALL: &str = "S -> A b\nA -> a | ε";

#[track_caller]
fn check_right(grammar: &str, (kind, keys): (&str, &str), answers: &[(&str, &str)]) {
    let exercise = exercise(grammar, &[("q", kind, keys)]);
    for &answer in answers {
        let result = mark(&exercise, &[answer]);
        assert_eq!(result.answer("q").findings.len(), 0, "{answer:?} {:#?}", result.answer("q"));
        assert!(!result.needs_review, "{answer:?} {:?}", result.review_reasons);
    }
}

#[test]
fn an_empty_right_side_is_half_of_a_conflict() {
    let cells = ["ε, eS", "eS,ε", "eS\nε", "ε\neS", "eS<br>ε", "eS or ε", "4-Mar", "03/04/26"];
    for cell in cells {
        let table = format!(",a,e,i,$\nS,a,,iSX,\nX,,\"{cell}\",,ε");
        check_right("S -> i S X | a\nX -> e S | ε", ("ll1-table", ""), &[("q.csv", &table)]);
    }
}

#[test]
fn sets_are_found_in_every_layout() {
    let answers = [
        ("q.csv", "first,nonterminal\na b,S\na ε,A"),
        ("q.csv", "nonterminal,pass 1,pass 2\nS,,a b\nA,a ε,a ε"),
        ("q.txt", "FIRST(S):\n  a, b\nFIRST(A)\n  = {a} U {ε}"),
        ("q.txt", "S:\n  First: a, b\n  Follow: $\nA:\n  First: a, ε\n  Follow: b"),
        ("q.md", "## S\nFIRST = {a, b}\n## A\nFIRST = {a, ε}"),
        ("q.txt", "S的First集：{a, b}\nA的First集：{a, ε}"),
        ("q.txt", "FIRST(S) = {a, b}  # because A vanishes\nFIRST(A) = {a, ε}"),
    ];
    check_right(SMALL, ("first", ""), &answers);
    check_right("S -> a A\nA -> b", ("follow", ""), &[("q.txt", "FOLLOW(S), FOLLOW(A) = {$}")]);
    let signs = [("q.txt", "FIRST(S) = *\nFIRST(A) = -")];
    check_right("S -> * A\nA -> -", ("first", ""), &signs);
    let sides = [
        ("q.csv", "lhs,rhs,predict\nS,A b,a b\nA,a,a\n,ε,b"),
        ("q.csv", "production,predict\nS -> A b,a b\nA -> a,a\n| ε,b"),
    ];
    check_right(SMALL, ("predict", ""), &sides);
}

#[test]
fn a_set_that_is_given_twice_is_flagged() {
    let exercise = exercise(SMALL, &[("q", "first", "")]);
    for twice in ["A = 'ε'", "A = 'a ε b'"] {
        let text = format!("[q]\nS = 'a b'\nA = 'a ε'\n{twice}");
        assert!(mark(&exercise, &[("a.toml", &text)]).needs_review, "{twice}");
    }
}

#[test]
fn a_bare_id_opens_its_answer() {
    let questions = [("1a", "regex", "regex = 'a*'"), ("1b", "regex", "regex = 'b*'")];
    let files = [
        ("hw.txt", "(1a)\na*\n\n(1b)\nb*"),
        ("hw.txt", "1a) a*\n1b) b*"),
        ("hw.txt", "1a:\na*\n\n1b:\nThe answer is `b*`."),
        ("hw.toml", "1a = 'a*'\n1b = 'b*'"),
    ];
    for file in files {
        let result = mark(&exercise("", &questions), &[file]);
        result.answer("1a").assert_correct();
        result.answer("1b").assert_correct();
    }
}

#[test]
fn delimiters_may_be_symbols() {
    let order = |input: &str| format!("order = 'leftmost'\ninput = '{input}'");
    let numbered = [("q.csv", "step,form\n1,S\n2,a , A\n3,a,b")];
    check_right("S -> a , A\nA -> b", ("derivation", &order("a , b")), &numbered);
    check_right("S -> A\nA -> ;", ("derivation", &order(";")), &[("q.csv", "form\nS\nA\n;\n")]);
    let unquoted = [("a.toml", "[q]\nsteps = [S, A b, a b]")];
    check_right(SMALL, ("derivation", &order("a b")), &unquoted);
    let keys = "input = 'x,y'\ntokens = [{ name = 'ID', pattern = '[a-z]' }, { name = 'SEP', pattern = ',' }]";
    let tokens =
        [("q.csv", "token,lexeme\nID,x\nSEP,,\nID,y"), ("q.txt", "<ID, x> <SEP, ,> <ID, y>")];
    check_right("", ("tokens", keys), &tokens);
}

#[test]
fn the_empty_input_may_have_an_empty_name() {
    let answers =
        [("a.toml", "[q]\nb = true\n\"\" = false"), ("q.csv", "input,answer\nb,yes\n,no")];
    check_right(SMALL, ("accepts", "inputs = ['b', '']"), &answers);
}

#[test]
fn an_operator_before_a_relation_is_no_bullet() {
    let lines = "+ > +\n+ < a\n+ > $\na > +\na > $\n$ < +\n$ < a";
    check_right("E -> E + T | T\nT -> a", ("opm", ""), &[("q.txt", lines)]);
}

#[test]
fn a_tree_may_be_an_outline() {
    let answers = [("q.txt", "S\n├── A\n│   └── ε\n└── b"), ("q.md", "- S\n  - A\n    - ε\n  - b")];
    check_right(SMALL, ("parse-tree", "input = 'b'"), &answers);
}

#[test]
fn the_given_grammar_in_other_words_earns_nothing() {
    let exercise = exercise(EXPRESSIONS, &[("q", "rewrite", "goals = ['no-left-recursion']")]);
    let score = |text: &str| mark(&exercise, &[("q.txt", text)]).answer("q").score.value();
    assert_eq!(score(&format!("S -> E\n{EXPRESSIONS}")), 0.0);
    assert_eq!(score(&format!("{}\nP -> +", EXPRESSIONS.replace('+', "P"))), 0.0);
    assert_eq!(score(&EXPRESSIONS.replace("E + T", "T + E")), 5.0);
}

#[test]
fn a_wide_blank_does_not_show_which_columns_the_key_fills() {
    let exercise = exercise("S -> a b c | d e f | g h a", &[("q", "llk-table", "k = 3")]);
    let Form::Table(blank) = exercise.questions[0].problem.blank() else { panic!("no table") };
    assert!(blank.columns.contains(&"d e f".to_owned()), "{:?}", blank.columns);
    assert!((20..=200).contains(&blank.columns.len()), "{:?}", blank.columns);
}
