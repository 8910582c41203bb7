//! What a slip costs, what is carried from it, and what is said about it.

use super::{SLR, SUMS, marked, question};
use crate::results::{Feedback, Misconception, Status, Verdict};
use crate::tests::{EXPRESSIONS, exercise, mark, mark_at};

fn misconceptions(result: &crate::results::QuestionResult) -> Vec<Option<Misconception>> {
    result.mistakes().iter().map(|finding| finding.misconception).collect()
}

#[test]
fn a_wrong_action_is_explained_in_the_students_names() {
    let exercise = question(EXPRESSIONS, "lr-trace", "id + id * id");
    let answer = SLR.replace("0 1 6 9,* id $,s7", "0 1 6 9,* id $,r1").replace(" 9", " 40");
    let result = marked(&exercise, &answer);
    assert_eq!((result.counts(), result.score.value()), ((1, 0), 9.23));
    let finding = &result.findings[0];
    assert_eq!((finding.row.as_deref(), finding.line), (Some("9"), Some(10)));
    assert_eq!(finding.expected.as_deref(), Some("s7"));
    assert_eq!(finding.misconception, Some(Misconception::ReducedNonHandle));
    assert!(result.says("State 40 holds T -> T . * F, so it shifts on *."), "{finding:#?}");
    let hinted = mark_at(&exercise, &[("q.csv", &answer)], Feedback::Hints);
    assert!(!hinted.questions[0].says("s7") && !hinted.questions[0].says("shift"));

    // F is not on top here, so this is no reduction of a right side that is no handle.
    assert_eq!(misconceptions(&marked(&exercise, &SLR.replacen("r6", "r4", 1))), [None]);
}

#[test]
fn a_wrong_count_of_pops_costs_once() {
    let answer = "stack,input,action\n$,n+n+n$,shift\n$n,+n+n$,r2\n$E,+n+n$,shift\n$E+,n+n$,shift
        $E+n,+n$,r1\n$EE,+n$,shift\n$EE+,n$,shift\n$EE+n,$,r1\n$EE,$,accept";
    let result = marked(&question(SUMS, "shift-reduce-trace", "n + n + n"), answer);
    assert_eq!(result.counts(), (1, 2));
    assert_eq!(misconceptions(&result), [Some(Misconception::WrongPopCount)]);
    assert!(result.says("pops 3 symbols"));
}

#[test]
fn a_right_side_pushed_unreversed_costs_once() {
    let exercise = question("S -> a T\nT -> b c d e f", "ll1-trace", "a b c d e f");
    let start = "stack,input,action\n$S,abcdef$,1\n$Ta,abcdef$,match\n$T,bcdef$,2\n";
    let result = marked(&exercise, &format!("{start}$bcdef,bcdef$,error"));
    assert_eq!(result.findings[0].misconception, Some(Misconception::PushedUnreversed));
    assert_eq!(result.findings[0].expected.as_deref(), Some("$ f e d c b"));
    // The four steps that the trace falls short by are missing.
    assert_eq!(result.counts(), (5, 0));
}

#[test]
fn a_wrong_state_that_stays_on_the_stack_costs_once() {
    let exercise = question(EXPRESSIONS, "lr-trace", "id + id * id");
    for wrong in ["0 6", "0 2 6", "0 1 1 6"] {
        let result = marked(&exercise, &SLR.replace("0 1 6", wrong));
        assert_eq!(result.counts(), (1, 7), "{wrong}");
        assert_eq!(result.findings[0].row.as_deref(), Some("6"));
    }
}

#[test]
fn a_skipped_or_repeated_row_costs_once() {
    let exercise = question(EXPRESSIONS, "lr-trace", "id + id * id");
    for row in SLR.lines().skip(1).take(13).map(|row| format!("\n{row}")) {
        for (written, verdict) in
            [(String::new(), Verdict::Missing), (row.repeat(2), Verdict::Extra)]
        {
            let result = marked(&exercise, &SLR.replace(&row, &written));
            let verdicts: Vec<_> = result.findings.iter().map(|it| it.verdict).collect();
            assert_eq!(verdicts, [verdict], "{row}");
        }
    }
}

#[test]
fn one_name_cannot_stand_for_every_state() {
    let zero = |sign: char| if sign.is_ascii_digit() { '0' } else { sign };
    let row = |row: &str| {
        let (stack, rest) = row.split_once(',').unwrap();
        format!("{},{rest}\n", stack.chars().map(zero).collect::<String>())
    };
    let answer: String = SLR.lines().map(row).collect();
    assert!(
        marked(&question(EXPRESSIONS, "lr-trace", "id + id * id"), &answer).score.value() < 2.0
    );
}

#[test]
fn rows_of_empty_reductions_do_not_fill_up_a_trace() {
    let exercise = question("S -> A a b c d e f\nA -> ε", "shift-reduce-trace", "a b c d e f");
    let rows: String =
        (0..8).map(|count| format!("${},abcdef$,A -> ε\n", "A".repeat(count))).collect();
    assert_eq!(marked(&exercise, &rows).score.value(), 1.25);
}

#[test]
fn a_backtrack_returns_to_the_students_own_prediction() {
    let exercise = question("S -> c A d\nA -> a b | a", "backtrack-trace", "c a d");
    let answer = "form,input,action\nS,cad,S->cAd\ncAd,cad,match\ncAdd,ad,A->ab\ncabdd,ad,match
        cabdd,d,backtrack\ncAdd,ad,A->a\ncadd,ad,match\ncadd,d,match";
    assert_eq!(marked(&exercise, answer).counts(), (1, 5));
}

#[test]
fn the_exit_of_a_wrong_call_is_carried() {
    let exercise = question("S -> A B\nA -> a\nB -> b", "descent-trace", "a b");
    let result = marked(&exercise, "enter S\nenter A\nexit A\nenter A\nexit A\nexit S");
    assert_eq!(result.counts(), (1, 1));
    assert!(result.says("S has parsed A, and the next token is b."));
    assert_eq!(marked(&exercise, "enter S\nenter A\nexit A\nexit S").counts(), (2, 0));
}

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
}
