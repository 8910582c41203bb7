//! Traces as courses and spreadsheets write them, and slips that must cost once in each.

use super::{SLR, assert_right, marked, question};
use crate::tests::EXPRESSIONS;

const CENTRED: &str = "S -> a S b | c";

/// The LR trace of `a c b` with these five actions.
fn lr(actions: [&str; 5]) -> String {
    let places = ["0,acb$", "0 2,cb$", "0 2 3,b$", "0 2 4,b$", "0 2 4 5,$"];
    let rows = places.iter().zip(actions).map(|(place, action)| format!("{place},{action}\n"));
    format!("stack,input,action\n{}0 1,$,acc\n", rows.collect::<String>())
}

#[test]
fn lr_actions_may_be_abbreviated() {
    let answers = [
        lr(["S", "S", "R", "S", "R"]),
        lr(["desp. 2", "desp. 3", "red. 2", "desp. 5", "red. 1"]),
        lr(["e2", "e3", "r2/g4", "e5", "r1/g1"]),
        lr(["verschieben", "deslocamento", "reduce S <- c", "shift", "reduce S ← aSb"]),
    ];
    let exercise = question(CENTRED, "lr-trace", "a c b");
    assert_right(&exercise, "q.csv", &answers.each_ref().map(String::as_str));
}

#[test]
fn a_left_side_may_be_put_in_front_of_the_input() {
    let answer = "0,acb$,s2\n0 2,cb$,s3\n0 2 3,b$,r2\n0 2,Sb$,s4\n0 2 4,b$,s5\n0 2 4 5,$,r1\n\
                  0,S$,s1\n0 1,$,acc";
    assert_right(&question(CENTRED, "lr-trace", "a c b"), "q.csv", &[answer]);
}

#[test]
fn a_digit_in_an_action_may_be_a_token_or_a_state() {
    let exercise = question("S -> 0 S | 1", "lr-trace", "0 0 1");
    let tokens = "stack,input,action\n0,001$,shift 0\n0 2,01$,shift 0\n0 2 2,1$,shift 1\n\
                  0 2 2 3,$,reduce 1→S\n0 2 2 4,$,r1\n0 2 4,$,r1\n0 1,$,acc";
    let states = "stack,input,action\n5,001$,shift 1\n5 1,01$,shift 1\n5 1 1,1$,shift 0\n\
                  5 1 1 0,$,r2\n5 1 1 4,$,r1\n5 1 4,$,r1\n5 2,$,acc";
    let symbols = "stack,input,action\n$,001$,shift\n$0,01$,shift\n$00,1$,shift\n$001,$,r2\n\
                   $00S,$,r1\n$0S,$,r1\n$S,$,acc";
    assert_right(&exercise, "q.csv", &[tokens, states, symbols]);
    assert_eq!(marked(&exercise, &tokens.replace("shift 1", "shift 0")).counts(), (1, 0));
}

#[test]
fn a_stack_that_a_spreadsheet_took_for_a_number_is_restored() {
    let answer = "stack,input,action\n0,n+n$,s2\n0n2,+n$,r2\n0E1,+n$,s3\n0E1+3,n$,s4\n\
                  0E1+3n4,$,r1\n0E1,$,acc";
    let answers = ["0E+00,", "0.00E+00,", "0,"].map(|number| answer.replace("0E1,", number));
    let exercise = question(super::SUMS, "lr-trace", "n + n");
    assert_right(&exercise, "q.csv", &answers.each_ref().map(String::as_str));
}

#[test]
fn one_slip_among_glued_states_costs_once() {
    let exercise = question(EXPRESSIONS, "lr-trace", "id + id * id");
    let glued = SLR.replace(' ', "");
    for (old, new) in [("\n02,", "\n?!,"), ("01,+id*id$,s6\n", "")] {
        assert_eq!(marked(&exercise, &glued.replace(old, new)).counts(), (1, 0), "{old}");
    }
}

#[test]
fn a_miscopied_state_that_stays_on_the_stack_costs_once() {
    let exercise = question("S -> C C\nC -> c C | d", "lr-trace", "c c d d");
    let answer = "stack,input,action\n0,ccdd$,s3\n0 3,cdd$,s9\n0 3 9,dd$,s4\n0 3 9 4,d$,r3\n\
                  0 3 9 6,d$,r2\n0 3 6,d$,r2\n0 2,d$,s4\n0 2 4,$,r3\n0 2 5,$,r1\n0 1,$,acc";
    assert_eq!(marked(&exercise, answer).counts(), (1, 3));
}

#[test]
fn a_dead_end_may_be_given_up() {
    let exercise = question(EXPRESSIONS, "shift-reduce-trace", "id * id");
    let answer = "$,id*id$,shift\n$id,*id$,reduce F->id\n$F,*id$,reduce T->F\n$T,*id$,reduce E->T\n\
                  $E,*id$,shift\n$E*,id$,shift\n$E*id,$,reduce F->id\n$E*F,$,error";
    assert_eq!(marked(&exercise, answer).counts(), (1, 4));
}

#[test]
fn top_down_actions_may_be_prose() {
    let exercise = question(CENTRED, "ll1-trace", "a c");
    let answer = "stack;input;action\nS$;ac$;replace S with aSb\naSb$;ac$;terminal\n\
                  Sb$;c$;M[S,c] = 2\ncb$;c$;match\nb$;$;cannot match b: error";
    assert_right(&exercise, "q.csv", &[answer]);
    let pushed = "stack,input,action\n$S,ab$,S->aSb\n$bSa,ab$,match\n$bS,b$,S->ε\n$bε,b$,pop\n\
                  $b,b$,match\n$,$,accept";
    assert_right(&question(super::NESTED, "ll1-trace", "a b"), "q.csv", &[pushed]);
}

#[test]
fn calls_of_the_scanner_are_no_steps() {
    let answer = "Call lex\nEnter S\nCall lex /* returns c */\nEnter S\nS returns\nend S";
    assert_right(&question(CENTRED, "descent-trace", "a c b"), "q.txt", &[answer]);
}

#[test]
fn a_bar_may_part_the_stack_from_the_input() {
    let exercise = question("S -> a S | b", "shift-reduce-trace", "a b");
    let rows = "| a b,shift\na | b,shift\na b |,reduce S -> b\na S |,reduce S -> a S\nS |,accept";
    assert_right(&exercise, "q.csv", &[rows, &format!("configuration,action\n{rows}")]);
    assert_eq!(marked(&exercise, &rows.replace("a b |,reduce S -> b\n", "")).counts(), (1, 0));
}
