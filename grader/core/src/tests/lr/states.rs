use super::*;
use crate::results::{Feedback, Status};
use crate::tests::{EXPRESSIONS, exercise, mark_at};

const LR0: (&str, &str) = ("lr-states", "method = 'lr0'");
const LR1: (&str, &str) = ("lr-states", "method = 'lr1'");
const RIGHT: &str = "S -> a S | b";

const LR1_STATES: &str = "\
I0: [S' -> .S, $], [S -> .CC, $], [C -> .cC, c/d], [C -> .d, c/d]
S = 1, C = 2, c = 3, d = 4
I1: [S' -> S., $]
I2: [S -> C.C, $], [C -> .cC, $], [C -> .d, $]
C = 5, c = 6, d = 7
I3: [C -> c.C, c/d], [C -> .cC, c/d], [C -> .d, c/d]
C = 8, c = 3, d = 4
I4: [C -> d., c/d]
I5: [S -> CC., $]
I6: [C -> c.C, $], [C -> .cC, $], [C -> .d, $]
C = 9, c = 6, d = 7
I7: [C -> d., $]
I8: [C -> cC., c/d]
I9: [C -> cC., $]
";

fn lr0(edits: &[(&str, &str)]) -> QuestionResult {
    answer("", EXPRESSIONS, LR0, ("txt", &edited(LR0_STATES, edits)))
}

#[test]
fn every_layout_is_read() {
    lr0(&[]).assert_correct();
    #[rustfmt::skip]
    let files = [
        ("csv", "state,item,goto\n0,S' -> .S,1\n,S -> .aS,2\n,S -> .b,3\n1,S' -> S.,acc\n2,S -> a.S,I4\n,S -> .aS,I2\n,S -> .b,I3\n3,S -> b.,-\n4,S -> aS.,r1"),
        ("csv", "0,START → •S,1\n0,S → •aS,2\n0,S → •b,3\n1,START → S•\n2,S → a•S,4\n2,S → •aS,2\n2,S → •b,3\n3,S → b•\n4,S → aS•"),
        ("csv", "state,items,goto\n0,\"S' -> .S\nS -> .aS\nS -> .b\",\"1\n2\n3\"\n1,S' -> S.,\n2,\"S -> a.S\nS -> .aS\nS -> .b\",\"S: 4, a: 2, b: 3\"\n3,S -> b.,\n4,S -> aS.,"),
        ("csv", "state,item,symbol,to\n0,S' -> .S,S,1\n0,S -> .aS,a,2\n0,S -> .b,b,3\n1,S' -> S.,,\n2,S -> a.S,S,4\n2,S -> .aS,a,2\n2,S -> .b,b,3\n3,S -> b.,,\n4,S -> aS.,,"),
        ("md", "| State | Items | a | b | S |\n|-|-|-|-|-|\n| I0 | S' → ·S<br>S → ·aS<br>S → ·b | I2 | I3 | I1 |\n| I1 | S' → S· | | | |\n\
                | I2 | S → a·S<br>S → ·aS<br>S → ·b | I2 | I3 | I4 |\n| I3 | S → b· | | | |\n| I4 | S → aS· | | | |"),
        ("md", "| Goto | Kernel | State | Closure |\n|-|-|-|-|\n| | {S' -> .S} | 0 | {S' -> .S; S -> .a S; S -> .b} |\n| goto(0, S) | {S' -> S.} | 1 | {S' -> S.} |\n\
                | goto(0, a) | {S -> a.S} | 2 | {S -> a.S; S -> .a S; S -> .b} |\n| goto(0, b) | {S -> b.} | 3 | {S -> b.} |\n\
                | goto(2, S) | {S -> a S.} | 4 | {S -> a S.} |\n| goto(2, a) | {S -> a.S} | 2 | |\n| goto(2, b) | {S -> b.} | 3 | |"),
        ("md", "### I0\n- S' -> .S\n- S -> .aS\n- S -> .b\n### I1\n- S' -> S.\n### I2\n- S -> a.S\n- S -> .aS\n- S -> .b\n### I3\n- S -> b.\n### I4\n- S -> aS.\n\n\
                | state | a | b | S |\n|-|-|-|-|\n| 0 | 2 | 3 | 1 |\n| 2 | 2 | 3 | 4 |"),
        ("txt", "I0 = closure({S' -> .S}) = {S' -> .S, S -> .aS, S -> .b}\nI1 = GOTO(I0, S) = {S' -> S.}\nI2 = goto(I0, a) = {\n  S -> a.S,\n  S -> .aS,\n  S -> .b\n}\n\
                 goto(I0, b) = {S -> b.} = I3\nGOTO(I2, S) = I4: S -> aS.\nGOTO(I2, a) = I2\nGOTO(I2, b) = I3"),
        ("txt", "The productions:\nS -> a S | b\n\nI0:\nS' -> .S\nS -> .aS\nS -> .b\n\ngoto(I0, S) = I1\nS' -> S.\n\ngoto(I0, a) = I2\nS -> a.S\nS -> .aS\nS -> .b\n\n\
                 goto(I0, b) = I3\nS -> b.\n\ngoto(I2, S) = I4\nS -> aS.\n\ngoto(I2, a) = I2\n\ngoto(I2, b) = I3\nS -> b."),
        ("txt", "State 0\nS' -> .S goto 1\nS -> .aS => I2\nS -> .b (I3)\nState 1\nS' -> S.\nState 2\nS -> a.S\nS -> .aS\nS -> .b\non S go to 4\na -> I2\nI2 --b--> I3\n\
                 State 3\nS -> b.\nState 4\nS -> aS."),
        ("txt", "I0:\nS' -> .S$\nS -> .aS\nS -> .b\nS:1 a:2 b:3\nI1:\nS' -> S.$\n$: 5\nI2 (from I0 on a):\nS -> a.S\nS -> .aS\nS -> .b\nS:4 a:2 b:3\nI3:\nS -> b.\nI4:\nS -> aS.\nI5:\nS' -> S$."),
        ("toml", "[[q]]\nitems = [\"S' -> .S\", 'S -> .aS', 'S -> .b']\ngoto = { S = 1, a = 2, b = 3 }\n[[q]]\nitems = [\"S' -> S.\"]\n[[q]]\n\
                  items = ['S -> a.S', 'S -> .aS | .b']\ngoto = { S = 4, a = 2, b = 3 }\n[[q]]\nitems = 'S -> b.'\n[[q]]\nitems = ['S -> aS.']"),
        ("toml", "[q.A]\nitems = [\"S' -> .S\", 'S -> .aS', 'S -> .b']\nS = 'B'\na = 'C'\nb = 'D'\n[q.B]\nitems = [\"S' -> S.\"]\n[q.C]\nkernel = ['S -> a.S']\n\
                  closure = ['S -> .aS | .b']\n[q.C.goto]\nS = 'E'\na = 'C'\nb = 'D'\n[q.D]\nitems = 'S -> b.'\n[q.E]\nitems = ['S -> aS.']"),
    ];
    assert_all_correct("", RIGHT, LR0, &files);
}

#[test]
fn kernels_and_transitions_are_asked_for_as_set() {
    let kernels = "[q]\nI0 = [\"S' -> .S\"]\nI1 = [\"S' -> S.\"]\nI2 = ['S -> a.S']\nI3 = 'S -> b.'\nI4 = 'S -> aS.'";
    let beside = "I0,I1,I2,I3,I4\nS' -> .S,S' -> S.,S -> a.S,S -> b.,S -> aS.";
    let bare = ("lr-states", "items = 'kernel'\ntransitions = false");
    assert_all_correct("", RIGHT, bare, &[("toml", kernels), ("csv", beside)]);
    assert_all_correct("", EXPRESSIONS, bare, &[("txt", LR0_STATES)]);
    assert_eq!(
        answer("", RIGHT, bare, ("toml", &kernels.replace("I3 = 'S -> b.'", ""))).score.value(),
        8.0
    );
    assert_counts(&answer("", RIGHT, ("lr-states", "items = 'kernel'"), ("toml", kernels)), 6, 0);
}

#[test]
fn lookaheads_may_be_merged_or_apart() {
    let spellings = [
        "C -> d., {c, d}",
        "C -> d., c d",
        "C -> d., c\nC -> d., d",
        "(C -> d., c|d)",
        "C -> d. [c, d]",
        "C -> d., c, d",
    ];
    let files = spellings.map(|item| LR1_STATES.replace("[C -> d., c/d]", item));
    assert_all_correct("", PAIRS, LR1, &files.each_ref().map(|text| ("txt", text.as_str())));
    let column =
        "state,item,lookahead,goto\n0,S' -> .S,$,1\n0,S -> .a,$,2\n1,S' -> S.,$,\n2,S -> a.,$,";
    let unquoted = "state,item,goto\n0,S' -> .S,$,1\n0,S -> .a,$,2\n1,S' -> S.,$\n2,S -> a.,$";
    assert_all_correct("", "S -> a", LR1, &[("csv", column), ("csv", unquoted)]);
}

#[test]
fn what_follows_from_an_incomplete_closure_is_carried() {
    // Without E -> . T, state 4 lacks the items of T and F and four transitions.
    let short = lr0(&[(
        "(.E), E -> .E+T | .T, T -> .T*F | .F, F -> .(E) | .id\nE = 8, T = 2, F = 3, ( = 4, id = 5",
        "(.E), E -> .E+T\nE = 8",
    )]);
    assert_counts(&short, 1, 8);
    assert_eq!(misconceptions(&short), [Some(Misconception::ClosureIncomplete)]);
    // Without T -> . T * F, state 6 leads to a smaller state 9, which has no transition.
    assert_counts(
        &lr0(&[("E+.T, T -> .T*F | .F", "E+.T, T -> .F"), ("E+T., T -> T.*F\n* = 7", "E+T.")]),
        1,
        2,
    );
    // In state 4 the same slip makes a new state.
    let new = [
        ("(.E), E -> .E+T | .T, T -> .T*F | .F", "(.E), E -> .E+T | .T, T -> .F"),
        ("8, T = 2", "8, T = 12"),
        ("I3:", "I12: E -> T.\nI3:"),
    ];
    assert_counts(&lr0(&new), 1, 1);
    // Without T -> . T * F anywhere, states 7 and 10 never arise.
    let text = LR0_STATES.replace(".T*F | ", "").replace(", T -> T.*F\n* = 7", "");
    let text = edited(
        &text,
        &[
            ("I7: T -> T*.F, F -> .(E) | .id\nF = 10, ( = 4, id = 5\n", ""),
            ("I10: T -> T*F.\n", ""),
        ],
    );
    assert_counts(&answer("", EXPRESSIONS, LR0, ("txt", &text)), 3, 11);
}

#[test]
fn unfinished_work_is_not_carried() {
    assert_counts(&lr0(&[("I11: F -> (E).\n", "")]), 1, 0);
    assert_counts(&lr0(&[("I11: F -> (E).\n", ""), (", ) = 11", "")]), 2, 0);
    let stub = answer("", EXPRESSIONS, LR0, ("txt", "I0: E' -> .E\nE = 1\nI1: E' -> E."));
    assert_counts(&stub, 53, 0);
}

#[test]
fn a_wrong_lookahead_costs_where_it_arises() {
    let text = LR1_STATES.replace("c/d", "c");
    let result = answer("", PAIRS, LR1, ("txt", &text));
    assert_counts(&result, 2, 5);
    assert!(result.says("d is in FIRST(C)"), "{:#?}", messages(&result));
    // With `$` for both, the states 3, 4 and 8 fall together with 6, 7 and 9.
    let lines = LR1_STATES
        .lines()
        .filter(|it| !["I3", "C = 8", "I4", "I8"].iter().any(|start| it.starts_with(start)));
    let text = lines
        .collect::<Vec<_>>()
        .join("\n")
        .replace("c/d", "$")
        .replace("c = 3, d = 4", "c = 6, d = 7");
    assert_counts(&answer("", PAIRS, LR1, ("txt", &text)), 2, 10);
}

#[test]
fn merging_too_much_or_too_little() {
    let lalr = "I0: S' -> .S, $; S -> .CC, $; C -> .cC | .d, c/d\nS = 1, C = 2, c = 36, d = 47\nI1: S' -> S., $\n\
                I2: S -> C.C, $; C -> .cC | .d, $\nC = 5, c = 36, d = 47\n\
                I36: C -> c.C | .cC | .d, c/d/$\nC = 89, c = 36, d = 47\nI47: C -> d., c/d/$\n\
                I5: S -> CC., $\nI89: C -> cC., c/d/$";
    let question = ("lr-states", "method = 'lalr'");
    answer("", PAIRS, question, ("txt", lalr)).assert_correct();
    assert_eq!(
        misconceptions(&answer("", PAIRS, LR1, ("txt", lalr))),
        [Some(Misconception::LalrForLr1)]
    );
    assert_counts(&answer("", PAIRS, question, ("txt", LR1_STATES)), 3, 0);
}

#[test]
fn a_duplicate_state_costs_once_in_the_automaton_and_its_table() {
    let exercise = exercise(
        EXPRESSIONS,
        &[("states", "lr-states", ""), ("table", "lr-table", "method = 'slr'")],
    );
    let states = edited(LR0_STATES, &[("10, ( = 4, id = 5", "10, ( = 4, id = 12\nI12: F -> id.")]);
    let table = edited(SLR_TABLE, &[("7,s5", "12,,r6,r6,,r6,r6,,,\n7,s12")]);
    let result = mark(&exercise, &[("states.txt", &states), ("table.csv", &table)]);
    assert_eq!(misconceptions(result.answer("states")), [Some(Misconception::DuplicateState)]);
    assert_counts(result.answer("states"), 1, 0);
    assert_counts(result.answer("table"), 0, 1);
}

#[test]
fn a_table_follows_its_automaton_but_not_into_blank_rows() {
    let exercise = exercise(
        EXPRESSIONS,
        &[("states", "lr-states", ""), ("table", "lr-table", "method = 'slr'")],
    );
    let counts = |states: &[(&str, &str)], table: &[(&str, &str)]| {
        let (states, table) = (edited(LR0_STATES, states), edited(SLR_TABLE, table));
        mark(&exercise, &[("states.txt", &states), ("table.csv", &table)]).answer("table").counts()
    };
    let (state, row) = (("I11: F -> (E).\n", ""), ("11,,r5,r5,,r5,r5,,,\n", ""));
    assert_eq!(counts(&[("+ = 6, )", "+ = 7, )")], &[("8,,s6", "8,,s7")]), (0, 1));
    assert_eq!(counts(&[("+ = 6, )", "+ = 7, )")], &[("8,,s6", "8,,s4")]), (1, 0));
    assert_eq!(counts(&[state], &[row]), (4, 0));
    assert_eq!(
        counts(&[state, ("F -> (E.), ", ""), (", ) = 11", "")], &[row, ("s11", "")]),
        (0, 5)
    );
}

#[test]
fn a_transition_on_epsilon_costs_once() {
    let states = "state,item,goto\n0,S' -> .S,1\n0,S -> .aS,2\n0,S -> .ε,\n1,S' -> S.,\n2,S -> a.S,3\n\
                  2,S -> .aS,2\n2,S -> ε.,\n3,S -> aS.,\n";
    answer("", "S -> a S | ε", LR0, ("csv", states)).assert_correct();
    let text = states.replace(".ε,", ".ε,4") + "4,S -> ε.,";
    let result = answer("", "S -> a S | ε", LR0, ("csv", &text));
    assert_counts(&result, 1, 1);
    assert_eq!(misconceptions(&result), [Some(Misconception::EpsilonAsSymbol)]);
}

#[test]
fn an_unreadable_item_costs_once() {
    assert_counts(&lr0(&[("I5: F -> id.", "I5: F -> idd.")]), 1, 0);
    assert_counts(&lr0(&[("I5: F -> id.", "I5:\nF -> id")]), 1, 0);
    assert_eq!(answer("", EXPRESSIONS, LR0, ("txt", "See the photo.")).status, Status::Unreadable);
}

#[test]
fn hints_show_only_what_the_student_wrote() {
    let exercise = exercise(EXPRESSIONS, &[("q", "lr-states", "")]);
    let text = edited(
        LR0_STATES,
        &[("I11: F -> (E).\n", ""), ("T*.F, F -> .(E) | .id", "T*.F, F -> .id")],
    );
    let result = mark_at(&exercise, &[("q.txt", &text)], Feedback::Hints).questions.remove(0);
    assert_counts(&result, 2, 0);
    assert!(!result.says("->"), "{:#?}", messages(&result));
    assert!(!format!("{:?}{:?}", result.grids, result.pictures).contains("( E ) ."));
}
