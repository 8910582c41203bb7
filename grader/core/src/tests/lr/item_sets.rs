use super::*;
use crate::results::Status;
use crate::tests::{EXPRESSIONS, refusal};

const ASSIGNMENTS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";

#[test]
fn a_closure_is_read_in_any_form() {
    let question = ("closure", "items = ['T -> T * . F']");
    #[rustfmt::skip]
    let files = [
        ("toml", "[q]\nitems = ['T -> T*.F', 'F -> .(E)', 'F -> .id']"),
        ("csv", "item\nT -> T*.F\nF -> .(E) | .id"),
        ("txt", "closure({T -> T*.F}) = {T -> T*.F, F -> .(E), F -> .id}"),
        ("txt", "I7: T → T*·F\nF → ·(E)\nF → ·id"),
    ];
    assert_all_correct("", EXPRESSIONS, question, &files);
}

#[test]
fn a_closure_gives_lookaheads_if_its_items_have_them() {
    let question = ("closure", "items = ['S -> . C C, $']");
    assert_all_correct(
        "",
        PAIRS,
        question,
        &[("csv", "S -> .CC, $\nC -> .cC, c, d\nC -> .d, c/d")],
    );
    let result = answer("", PAIRS, question, ("txt", "S -> .CC, $\nC -> .cC, c/d\nC -> .d, $"));
    assert_counts(&result, 1, 0);
    assert!(result.says("c is in FIRST(C)"), "{:#?}", messages(&result));
}

#[test]
fn a_closure_that_stops_early_costs_where_it_stops() {
    let question = ("closure", "items = \"E' -> . E\"");
    let result = answer("", EXPRESSIONS, question, ("txt", "E' -> .E\nE -> .E+T | .T\nT -> .T*F"));
    assert_counts(&result, 1, 2);
    assert_eq!(misconceptions(&result), [Some(Misconception::ClosureIncomplete)]);
    assert_counts(&answer("", EXPRESSIONS, question, ("txt", "E' -> .E")), 6, 0);
}

#[test]
fn a_successor_is_closed_and_may_be_empty() {
    let on = |symbol: &str, text: &str| {
        let keys = format!("items = [\"E' -> E .\", 'E -> E . + T']\nsymbol = '{symbol}'");
        answer("", EXPRESSIONS, ("successor", &keys), ("txt", text))
    };
    let right = "E -> E+.T\nT -> .T*F | .F\nF -> .(E) | .id";
    on("+", right).assert_correct();
    assert_counts(&on("+", &format!("{right}\nE' -> E.")), 1, 0);
    on("*", "none").assert_correct();
    assert_eq!(on("*", right).score.value(), 0.0);
    assert_eq!(on("+", "none").score.value(), 0.0);
}

#[test]
fn bad_questions_are_refused() {
    for (kind, keys, cause) in [
        ("closure", "items = ['E -> . F']", "is no item of the grammar"),
        ("closure", "items = ['E -> T']", "has no dot"),
        ("closure", "items = ['E -> . T, $', 'T -> . F']", "has no lookahead"),
        ("successor", "items = ['E -> . T']\nsymbol = 'x'", "is no symbol"),
        ("lr-table", "", "`method` is missing"),
    ] {
        let message = refusal(&exercise_text("", EXPRESSIONS, &[("q", kind, keys)]));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn conflicts_are_read_in_any_form() {
    #[rustfmt::skip]
    let files = [
        ("toml", "[q]\nconflicts = [{ on = '=', type = 'shift/reduce', items = ['S -> L . = R', 'R -> L .'] }]"),
        ("toml", "[q]\non = '='\ntype = 'S/R'\nitems = ['R -> L.', 'S -> L.=R']"),
        ("csv", "state,on,type,items\n2,=,shift-reduce,S -> L.=R; R -> L."),
        ("csv", "on,type,item\n=,reduce/shift,S -> L.=R\n,,R -> L."),
        ("txt", "State 2: shift/reduce conflict on =\n  S -> L . = R\n  R -> L ."),
        ("txt", "shift/reduce on =: S -> L . = R and R -> L ."),
    ];
    assert_all_correct("", ASSIGNMENTS, ("conflicts", "method = 'slr'"), &files);
    let none = [
        ("toml", "[q]\nconflicts = 'none'"),
        ("toml", "[q]\nconflicts = []"),
        ("csv", "on,type,items\nnone"),
        ("txt", "There are no conflicts."),
    ];
    assert_all_correct("", ASSIGNMENTS, ("conflicts", "method = 'lalr'"), &none);
}

#[test]
fn a_conflict_is_one_fact() {
    let mark = |method: &str, rows: &str| {
        let (keys, text) = (format!("method = '{method}'"), format!("on,type,items\n{rows}"));
        answer("", EXPRESSIONS, ("conflicts", &keys), ("csv", &text))
    };
    let (first, second) =
        ("*,shift/reduce,E -> T.; T -> T.*F", "*,shift/reduce,E -> E+T.; T -> T.*F");
    mark("lr0", &format!("{first}\n{}", &second[1..])).assert_correct();
    for flawed in ["", &second.replace("shift", "reduce"), &second.replacen('*', "+", 1)] {
        assert_eq!(mark("lr0", &format!("{first}\n{flawed}")).score.value(), 5.0, "{flawed}");
    }
    assert_eq!(
        (mark("lr0", "none").status, mark("lr0", "none").score.value()),
        (Status::Incorrect, 0.0)
    );
    let weaker = mark("slr", first);
    assert_eq!(
        (misconceptions(&weaker), weaker.score.value()),
        (vec![Some(Misconception::Lr0ForSlr)], 0.0)
    );
}
