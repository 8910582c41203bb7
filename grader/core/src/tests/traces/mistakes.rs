//! What a slip costs, what is carried from it, and what is said about it.

use super::{SLR, SUMS, marked, question};
use crate::results::{Feedback, Misconception, Verdict};
use crate::tests::{EXPRESSIONS, mark_at};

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

#[test]
fn a_wrong_state_on_the_stack_hides_no_second_slip() {
    let exercise = question(EXPRESSIONS, "lr-trace", "id + id * id");
    let misnamed = SLR.replace("0 1 6", "0 2 6");
    for slipped in ["0 2 6 3,id $,r4", "0 2 6 3 3,* id $,r4"] {
        let result = marked(&exercise, &misnamed.replace("0 2 6 3,* id $,r4", slipped));
        assert_eq!(result.counts().0, 2, "{slipped}");
    }

    let symbols = [("1", "E"), ("2", "T"), ("3", "F"), ("5", "id"), ("6", "+"), ("7", "*")];
    let spelled = |state: &str| match symbols.iter().find(|pair| pair.0 == state) {
        Some((_, symbol)) => format!("{symbol} {state}"),
        None => state.replace('9', "T 9").replace("10", "F 10"),
    };
    let row = |(stack, rest): (&str, &str)| {
        format!("{},{rest}\n", stack.split(' ').map(spelled).collect::<Vec<_>>().join(" "))
    };
    let right: String = SLR.lines().filter_map(|line| line.split_once(',')).map(row).collect();
    marked(&exercise, &right).assert_correct();
    let misnamed = right.replace("E 1 +", "E 2 +");
    assert_eq!(marked(&exercise, &misnamed).counts(), (1, 7));
    assert_eq!(marked(&exercise, &misnamed.replace("6 F 3", "6 T 3")).counts().0, 2);
}

/// `$EE` in the sixth row is one symbol too many, and the rows below follow from it.
const DETOUR: &str = "$,n+n+n+n$,shift\n$n,+n+n+n$,r2\n$E,+n+n+n$,shift\n$E+,n+n+n$,shift
$E+n,+n+n$,r1\n$EE,+n+n$,shift\n$EE+,n+n$,shift\n$EE+n,+n$,r1\n$EE,+n$,shift\n$EE+,n$,shift
$EE+n,$,r1\n$E,$,accept";

#[test]
fn unreadable_rows_in_a_detour_cost_only_themselves() {
    let exercise = question(SUMS, "shift-reduce-trace", "n + n + n + n");
    assert_eq!(marked(&exercise, DETOUR).counts(), (1, 5));
    let one = DETOUR.replace("$EE+,n+n$", "??,??");
    assert_eq!(marked(&exercise, &one).counts(), (2, 4));
    assert_eq!(marked(&exercise, &one.replace("$EE+n,+n$", "??,??")).counts(), (3, 3));
    // A row that is left out is missing, and the next one follows all the same.
    assert_eq!(marked(&exercise, &DETOUR.replace("$EE+,n+n$,shift\n", "")).counts(), (2, 4));
}

#[test]
fn giving_up_is_carried_only_at_a_dead_end() {
    let exercise = question(SUMS, "shift-reduce-trace", "n + n + n");
    let start = "$,n+n+n$,shift\n$n,+n+n$,r2\n$E,+n+n$,shift\n$E+,n+n$,shift\n$E+n,+n$,r1";
    let is_carried = |rows: &str| {
        let result = marked(&exercise, &format!("{start}\n{rows}"));
        result.findings.iter().find(|it| it.line == Some(7)).unwrap().carried
    };
    // No parse goes on from E E +, but one does from E + n.
    assert!(is_carried("$EE,+n$,shift\n$EE+,n$,error"));
    assert!(!is_carried("$n,+n$,r2\n$E,+n$,error"));
}

#[test]
fn a_detour_may_have_one_empty_reduction_more_than_the_key() {
    let exercise = question("S -> a b A c d e f\nA -> ε", "shift-reduce-trace", "a b c d e f");
    let carried = |stacks: &[&str], action: &str| {
        let rows: String = stacks.iter().map(|it| format!("${it},cdef$,{action}\n")).collect();
        let last = format!("${}A,cdef$,shift", stacks[stacks.len() - 1]);
        marked(&exercise, &format!("$,abcdef$,shift\n$aa,bcdef$,shift\n{rows}{last}")).counts().1
    };
    for action in ["A -> ε", "reduce"] {
        // Two reductions and the shift are carried, and a third reduction is not.
        assert_eq!(carried(&["aab", "aabA"], action), 3, "{action}");
        assert_eq!(carried(&["aab", "aabA", "aabAA"], action), 3, "{action}");
    }
}

#[test]
fn going_round_a_cycle_is_carried_once() {
    let exercise =
        question("S -> A b c d e f\nA -> B | a\nB -> A", "shift-reduce-trace", "a b c d e f");
    let carried = |rounds: usize| {
        let round = "$AA,bcdef$,B -> A\n$AB,bcdef$,A -> B\n".repeat(rounds);
        marked(&exercise, &format!("$,abcdef$,shift\n$Aa,bcdef$,A -> a\n{round}")).counts().1
    };
    assert_eq!([carried(1), carried(3)], [2, 2]);
}
