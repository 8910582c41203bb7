//! Traces that follow the student's own table, or its numbering.

use super::SUMS;
use crate::render::lessons::Lessons;
use crate::results::Status;
use crate::tests::{exercise, mark};

/// The trace's status after the table, and its score alone.
fn after_table(
    grammar: &str,
    kinds: [&str; 2],
    more: &str,
    input: &str,
    files: [&str; 2],
) -> (Status, f64) {
    let keys = format!("{more}\ninput = '{input}'");
    let exercise = exercise(grammar, &[("table", kinds[0], more), ("q", kinds[1], &keys)]);
    let both = mark(&exercise, &[("table.csv", files[0]), ("q.csv", files[1])]);
    let origins = both.answer("q").findings.iter().flat_map(|finding| &finding.carried_from);
    let is_from_table = origins.into_iter().all(|origin| origin.question == "table");
    assert!(is_from_table || both.answer("q").status != Status::Carried);
    (both.answer("q").status, mark(&exercise, &[("q.csv", files[1])]).answer("q").score.value())
}

#[test]
fn a_trace_is_carried_from_a_wrong_ll_table() {
    let grammar = "S -> a | b | A\nA -> c | d";
    let table = ",a,b,c,d\nS,1,2,3,3\nA,,,5,5";
    let trace = "$S,c$,S->A\n$A,c$,A->d\n$d,c$,error";
    let seen = after_table(grammar, ["ll1-table", "ll1-trace"], "", "c", [table, trace]);
    assert_eq!(seen, (Status::Carried, 6.67));
    // A table that is mostly wrong excuses nothing.
    let seen =
        after_table(grammar, ["ll1-table", "ll1-trace"], "", "c", [",a,b,c,d\nA,,,5,", trace]);
    assert_eq!(seen.0, Status::Incorrect);
    let table = ",a,b,c,d\nS,2,1,3,1\nA,,,5,4";
    let seen = after_table(grammar, ["ll1-table", "ll1-trace"], "", "c", [table, trace]);
    assert_eq!(seen.0, Status::Incorrect);
}

#[test]
fn a_trace_is_carried_from_a_wrong_matrix() {
    let matrix = ",+,n,$\n+,<,<,>\nn,>,,>\n$,<,<,";
    let trace = "$,n+n+n$,s\n$n,+n+n$,r\n$E,+n+n$,s\n$E+,n+n$,s\n$E+n,+n$,r\n$E+E,+n$,s
        $E+E+,n$,s\n$E+E+n,$,r\n$E+E+E,$,r\n$E+E,$,r\n$E,$,accept";
    let seen =
        after_table("%left +\nE -> E + E | n", ["opm", "op-trace"], "", "n+n+n", [matrix, trace]);
    assert_eq!(seen, (Status::Carried, 9.0));
}

#[test]
fn a_trace_is_carried_from_a_wrong_lr_table_in_its_numbering() {
    let table = "state,+,n,$,E\n7,,s2,,1\n1,s3,,acc,\n2,r2,,r2,\n3,,s2,,0\n0,s3,,r1,";
    let trace = "7,n+n+n$,s2\n7 2,+n+n$,r2\n7 1,+n+n$,s3\n7 1 3,n+n$,s2\n7 1 3 2,+n$,r2
        7 1 3 0,+n$,s3\n7 1 3 0 3,n$,s2\n7 1 3 0 3 2,$,r2\n7 1 3 0 3 0,$,r1\n7 1 3 0,$,r1\n7 1,$,acc";
    let (grammar, kinds) = ("%left +\nE -> E + E | n", ["lr-table", "lr-trace"]);
    let seen = after_table(grammar, kinds, "method = 'slr'", "n+n+n", [table, trace]);
    assert_eq!(seen, (Status::Carried, 9.0));
    // Seven false entries more, where the trace never looks, take the table below the floor.
    let table = "state,+,n,$,E\n7,r1,s2,r1,1\n1,s3,r1,acc,\n2,r2,r1,r2,\n3,r1,s2,r1,0\n0,s3,r2,r1,";
    let seen = after_table(grammar, kinds, "method = 'slr'", "n+n+n", [table, trace]);
    assert_eq!(seen, (Status::Incorrect, 9.0));
}

#[test]
fn a_trace_may_use_a_state_that_its_automaton_has_twice() {
    let questions =
        [("states", "lr-states", ""), ("q", "lr-trace", "method = 'slr'\ninput = 'a a b'")];
    let exercise = exercise("S -> a S | b", &questions);
    let states = "I0: S' -> .S, S -> .aS | .b\nS = 1, a = 2, b = 3\nI1: S' -> S.
        I2: S -> a.S | .aS | .b\nS = 4, a = 5, b = 3\nI3: S -> b.\nI4: S -> aS.
        I5: S -> a.S | .aS | .b\nS = 4, a = 5, b = 3";
    let trace =
        "0,aab$,s2\n0 2,ab$,s5\n0 2 5,b$,s3\n0 2 5 3,$,r2\n0 2 5 4,$,r1\n0 2 4,$,r1\n0 1,$,acc";
    mark(&exercise, &[("states.txt", states), ("q.csv", trace)]).answer("q").assert_correct();
    assert_eq!(mark(&exercise, &[("q.csv", trace)]).answer("q").status, Status::Incorrect);
}

#[test]
fn a_trace_is_carried_through_a_row_that_the_key_lacks() {
    // The table lets a second n follow, into a state of its own that accepts.
    let table = "state,+,n,$,E\n0,,s2,,1\n1,s3,,acc,\n2,r2,,r2,\n3,,s4,,\n4,r1,s5,r1,\n5,,,acc,";
    let trace =
        "0,n+nn$,s2\n0 2,+nn$,r2\n0 1,+nn$,s3\n0 1 3,nn$,s4\n0 1 3 4,n$,s5\n0 1 3 4 5,$,acc";
    let kinds = ["lr-table", "lr-trace"];
    let seen = after_table(SUMS, kinds, "method = 'slr'", "n + n n", [table, trace]);
    assert_eq!(seen.0, Status::Carried);
}

#[test]
fn a_trace_that_stops_on_its_own_table_is_one_lesson_and_no_slip_of_the_class() {
    let questions = [("table", "ll1-table", ""), ("q", "ll1-trace", "input = 'a a b'")];
    let exercise = exercise("S -> A b | c | d\nA -> a A | ε", &questions);
    let table = ("table.csv", ",a,b,c,d\nS,1,1,2,3\nA,,5,,");
    let trace = ("q.csv", "$S,aab$,S->Ab\n$bA,aab$,error");
    let result = mark(&exercise, &[table, trace]);
    // Of the key's seven steps one is right, one is carried and five are missing.
    assert_eq!((result.answer("q").counts(), result.answer("q").score.value()), ((5, 1), 2.86));
    let lessons = Lessons::of(&result);
    let own: Vec<_> = lessons.all.iter().filter(|lesson| lesson.question == 1).collect();
    let message = &own[0].first().finding.message;
    assert!(own.len() == 1 && message.contains("cost points") && message.contains("`table`"));
    assert!(result.answer("q").footprint.slips.is_empty());
    // Without the table the error is a slip, and a trace that just ends makes one too.
    for trace in [trace, ("q.csv", "$S,aab$,S->Ab")] {
        assert_eq!(mark(&exercise, &[trace]).answer("q").footprint.slips.len(), 1);
    }
}
