//! Right traces, in each way that people write them.

use super::{NESTED, SLR, SUMS, assert_right, marked, question, text};
use crate::results::Status;
use crate::tests::{EXPRESSIONS, mark, refusal, try_exercise};

/// A CSV file from its columns. `/` stands between the cells of each.
fn table(header: &str, columns: &[&str]) -> String {
    let columns: Vec<Vec<_>> = columns.iter().map(|column| column.split('/').collect()).collect();
    let row = |at: usize| {
        let cells = columns.iter().map(|column| format!("\"{}\"", column[at]));
        cells.collect::<Vec<_>>().join(",") + "\n"
    };
    format!("{header}\n{}", (0..columns[0].len()).map(row).collect::<String>())
}

const STATES: &str = "0/0 2/0 1/0 1 3/0 1 3 4/0 1";
const SYMBOLS: &str = "$/$n/$E/$E+/$E+n/$E";
const INPUTS: &str = "n+n$/+n$/+n$/n$/$/$";
const ACTIONS: &str = "s2/r2/s3/s4/r1/acc";

#[test]
fn an_lr_stack_holds_states_symbols_or_both() {
    let exercise = question(SUMS, "lr-trace", "n + n");
    for stacks in [
        STATES,
        SYMBOLS,
        "/n/E/E +/E + n/E",
        "0/2 0/1 0/3 1 0/4 3 1 0/1 0",
        "0/0n2/0E1/0E1+3/0E1+3n4/0E1",
        "$0/$0 n 2/$0 E 1/$0 E 1 + 3/$0 E 1 + 3 n 4/$0 E 1",
        "0/2 n 0/1 E 0/3 + 1 E 0/4 n 3 + 1 E 0/1 E 0",
        "0/02/01/013/0134/01",
        "0/2/1/13/134/1",
        "0.0/0,2/0,1/0,1,3/0,1,3,4/0,1",
        "[0]/[0, 2]/[0, 1]/[0, 1, 3]/[0, 1, 3, 4]/[0, 1]",
        "I0/I0 I2/I0 I1/I0 I1 I3/I0 I1 I3 I4/I0 I1",
        "(#,0)/(#,0)(n,2)/(#,0)(E,1)/(#,0)(E,1)(+,3)/(#,0)(E,1)(+,3)(n,4)/(#,0)(E,1)",
    ] {
        for header in ["stack,input,action", "Pino,Syöte,Toiminto", ""] {
            assert_right(&exercise, "q.csv", &[&table(header, &[stacks, INPUTS, ACTIONS])]);
        }
    }
    let (steps, gotos) = ("1/2/3/4/5/6", "/1///1/");
    let lettered = ["A/A C/A E/A E D/A E D B/A E", INPUTS, "shift C/r2/shift D/shift B/r1/acc"];
    assert_right(
        &exercise,
        "q.csv",
        &[
            &table(
                "步骤,状态栈,符号栈,输入串,ACTION,GOTO",
                &[steps, STATES, SYMBOLS, INPUTS, ACTIONS, gotos],
            ),
            &table("", &[steps, ACTIONS, gotos, INPUTS, SYMBOLS, STATES]),
            &table("stack,token,rest,action", &[STATES, "n/+/+/n/$/$", "+n$/n$/n$/$//", ACTIONS]),
            &table("stack,input,action", &[STATES, "n/+/+/n/$/$", ACTIONS]),
            &table("stack,input,action", &[STATES, "n+n/+n/+n/n//", ACTIONS]),
            &table("stack,input,action", &lettered),
        ],
    );
    let glued = SLR.replace(' ', "");
    let bracketed = glued.replace("10,", "(10),");
    assert_right(
        &question(EXPRESSIONS, "lr-trace", "id + id * id"),
        "q.csv",
        &[&glued, &bracketed],
    );
}

#[test]
fn lr_actions_have_many_spellings() {
    let exercise = question(SUMS, "lr-trace", "n + n");
    for actions in [
        "shift/reduce/shift/shift/reduce/accept",
        "Shift(2)/Reduce 2 (shift(1))/Shift(3)/Shift(4)/Reduce 1 (shift(1))/Done!",
        "Shift 2/Reduce 2 (use GOTO[0, E])/Shift 3/Shift 4/Reduce 1 (use GOTO[0, E])/Accept",
        "shift n/reduce by E -> n/shift +/shift n/reduce by E -> E + n, goto 1/success",
        "shift and go to state 2/Reduce n→E/s 3/S4/Reduce E+n→E/",
        "2/r2: E->n/3/4/r1 g1/a",
        "s2/r1/s3/s4/r0/acc",
        "s2/r3/s3/s4/r2/r1",
        "移进/用E→n归约/移进/移进/按E→E+n归约/接受",
        "d2/reducir E -> n/desplazar 3/empilha 4/réduire 1/akzeptieren",
        "сдвиг/свёртка/s/s/E -> E + n/допуск",
        "/s2/r2/s3/s4/r1",
        "push 0/s2/r2/s3/s4/r1",
        "ACTION[0,n] = s2/Reduce r2 (E→n)/s3: read +/移进到I4/r1: $E \\to E+n$/**ACCEPT**",
        "n → shift/reduce E -> n then goto 1/shift/shift/reduce 1: E → E + n - the handle/✅ accepted",
    ] {
        assert_right(
            &exercise,
            "q.csv",
            &[&table("stack,input,action", &[STATES, INPUTS, actions])],
        );
    }
    let beside = "/E -> n///E -> E + n/";
    let bare = "shift/reduce/shift/shift/reduce/accept";
    assert_right(
        &exercise,
        "q.csv",
        &[&table("stack,input,action,production", &[STATES, INPUTS, bare, beside])],
    );
    let wrong =
        table("stack,input,action,production", &[STATES, INPUTS, bare, "/E -> n///E -> n/"]);
    assert_eq!(marked(&exercise, &wrong).counts(), (1, 0));
}

#[test]
fn a_goto_may_have_a_row_of_its_own() {
    let exercise = question(SUMS, "lr-trace", "n + n");
    let stacks = "0/0 n 2/0 E/0 E 1/0 E 1 + 3/0 E 1 + 3 n 4/0 E/0 E 1";
    let inputs = "n+n$/+n$/+n$/+n$/n$/$/$/$";
    for actions in
        ["s2/r2/goto 1/s3/s4/r1/goto 1/acc", "s2/r2/1/s3/s4/r1/1/acc", "/s2/r2/g1/s3/s4/r1/g1"]
    {
        assert_right(
            &exercise,
            "q.csv",
            &[&table("stack,input,action", &[stacks, inputs, actions])],
        );
    }
}

#[test]
fn every_layout_of_a_sheet_is_read() {
    let exercise = question(SUMS, "lr-trace", "n + n");
    let cells = |column: &'static str| column.split('/');
    let rows: Vec<_> = cells(STATES)
        .zip(cells(INPUTS))
        .zip(cells(ACTIONS))
        .map(|it| [it.0.0, it.0.1, it.1])
        .collect();
    let each = |write: &dyn Fn(usize, &[&str; 3]) -> String| -> String {
        rows.iter().enumerate().map(|(at, row)| write(at + 1, row) + "\n").collect()
    };
    let list = |column| format!("{:?}", cells(column).collect::<Vec<_>>());
    assert_right(
        &exercise,
        "answers.toml",
        &[
            &format!("[q]\nsteps = [\n{}]", each(&|_, row| format!("{row:?},"))),
            &format!("[q]\nsteps = [\n{}]", each(&|_, row| format!("'{}',", row.join(", ")))),
            &format!("[q]\nsteps = '''\n{}'''", each(&|_, row| row.join(" | "))),
            &format!(
                "[q]\nstack = {}\ninput = {}\naction = {}",
                list(STATES),
                list(INPUTS),
                list(ACTIONS)
            ),
            &each(&|at, [stack, input, action]| {
                format!("[q.{at}]\nstack = '{stack}'\ninput = '{input}'\naction = '{action}'")
            }),
            &each(&|_, [stack, input, action]| {
                format!("[[q.steps]]\naction = '{action}'\nstack = '{stack}'\ninput = '{input}'")
            }),
        ],
    );
    assert_right(
        &exercise,
        "q.txt",
        &[
            &format!(
                "Stack      Input   Action\n{}",
                each(&|_, [a, b, c]| format!("{a:11}{b:8}{c}"))
            ),
            &each(&|_, row| row.join(" ")),
            &each(&|_, row| format!("({})", row.join(", "))),
        ],
    );
    let sideways = format!("stack/{STATES}\ninput/{INPUTS}\naction/{ACTIONS}").replace('/', ",");
    let plain = table("Parsing n+n\nstack,input,action", &[STATES, INPUTS, ACTIONS]);
    assert_right(
        &exercise,
        "q.csv",
        &[&sideways, &format!("{plain}So the string is in the language,,")],
    );
    assert_right(&exercise, "unnamed.csv", &[&plain]);
}

#[test]
fn ll_traces_have_many_forms() {
    let exercise = question(NESTED, "ll1-trace", "a b");
    let set_up = ["$/$S/$bSa/$bS/$b", "ab$/ab$/ab$/b$/b$", "push S/1/match/2/match"];
    assert_right(&exercise, "q.csv", &[&table("stack,input,action", &set_up)]);
    let inputs = "ab$/ab$/b$/b$/$";
    for stacks in [
        "$S/$bSa/$bS/$b/$",
        "S$/aSb$/Sb$/b$/$",
        "S/aSb/Sb/b/ε",
        "⊢ S/⊢ b S a/⊢ b S/⊢ b/⊢",
        "S/aSb/aSb/ab/ab",
    ] {
        for actions in [
            "S -> a S b/match a/S -> ε/match b/accept",
            "Predict(1)/match(a)/Predict(2) S->λ/match(b)/Done!",
            "/S -> aSb//S -> eps/",
            "1/pop/2/pop/",
            "0/pop a/1/pop b/acc",
            "aSb/match/ε/match/accept",
            "Expande S → aSb/Casa token a (desempilha)/Expande S → ε (desempilha)/Casa b/aceita",
            "Pop S, push aSb./Match a with a./output S → ε: pop S, push nothing/Pop b, consume b./accept",
            "M[S,a] = S -> aSb/a matches/pop S/advance/ok",
            "S -> aSb (push bSa)/匹配/输出 S→ε/b匹配/接受",
        ] {
            assert_right(
                &exercise,
                "q.csv",
                &[&table("stack,input,action", &[stacks, inputs, actions])],
            );
        }
    }
}

#[test]
fn operator_precedence_ignores_nonterminals() {
    let exercise = question(EXPRESSIONS, "op-trace", "id + id");
    let inputs = "id+id$/+id$/+id$/id$/$/$/$";
    for stacks in [
        "$/$id/$/$+/$+id/$+/$",
        "#/#id/#N1/#N1+/#N1+id/#N1+N2/#N3",
        "$/$ < id/$ x/$ < x +/$ < x + < id/$ < x + x/$ x",
    ] {
        for actions in [
            "shift/reduce/shift/shift/reduce/reduce/accept",
            "shift/reduce N -> id/shift/shift/reduce id → N/reduce N -> N + N/accept",
            "$ < id, shift/reduce F -> id/push +/push id/r6/reduce E + E/accept",
            "</>/</</>/>/accept",
            "$ < id → shift/id > + → reduce/shift/shift/reduce handle id/reduce/accept",
        ] {
            assert_right(
                &exercise,
                "q.csv",
                &[&table("stack,input,action", &[stacks, inputs, actions])],
            );
        }
    }
    let with_units =
        ["$/$id/$F/$T/$E", "id$/$/$/$/$", "shift/reduce F->id/reduce T->F/reduce/accept"];
    assert_right(&question(EXPRESSIONS, "op-trace", "id"), "q.csv", &[&table("", &with_units)]);
}

#[test]
fn either_parse_of_an_ambiguous_sentence_is_right() {
    let exercise = question("S -> S S | a", "shift-reduce-trace", "a a a");
    let left = ["/a/S/Sa/SS/S/Sa/SS/S", "aaa/aa/aa/a/a/a///", "s/r/s/r/r/s/r/r/accept"];
    let right = ["/a/S/Sa/SS/SSa/SSS/SS/S", "aaa/aa/aa/a/a////", "s/r2/s/r2/s/r2/r1/r1/accept"];
    let header = "stack,input,action";
    assert_right(&exercise, "q.csv", &[&table(header, &left), &table(header, &right)]);
    for columns in [left, right] {
        let slipped = table(header, &columns).replacen("\"Sa\"", "\"aa\"", 1);
        assert_eq!(marked(&exercise, &slipped).counts(), (1, 0));
    }
}

#[test]
fn a_backtracking_trace_may_count_tokens_and_undo_in_several_rows() {
    let exercise = question("S -> A b | a\nA -> a", "backtrack-trace", "a");
    assert_right(
        &exercise,
        "q.csv",
        &[
            &table(
                "CSF,SSM,action",
                &[
                    "S/Ab/ab/ab/S/a/a",
                    "1/1/1/2/1/1/2",
                    "S->Ab/A->a/match/mismatch/S->a/match/success",
                ],
            ),
            &table(
                "",
                &[
                    "S/Ab/ab/b/Ab/S/a",
                    "a/a/a/ε/a/a/a",
                    "S->Ab/A->a/match/backtrack/backtrack/S->a/match",
                ],
            ),
        ],
    );
}

#[test]
fn a_rejected_input_ends_in_an_error() {
    let exercise = question(SUMS, "lr-trace", "n +");
    let steps = "stack,input,action\n0,n+$,s2\n0 2,+$,r2\n0 1,+$,s3\n";
    let ends = [
        "0 1 3,$,error",
        "0 1 3,$,string not accepted",
        "0 1 3,$,Reject: no entry",
        "0 1 3,$,\n,,error",
        ",,error",
    ];
    for end in ends {
        assert_right(&exercise, "q.csv", &[&format!("{steps}{end}")]);
    }
    for end in ["", "0 1 3,$,accept"] {
        assert_eq!(marked(&exercise, &format!("{steps}{end}")).score.value(), 7.5);
    }
}

#[test]
fn digits_may_be_terminals_and_states_at_once() {
    let exercise = question("S -> 0 S | 1", "lr-trace", "0 1");
    for stacks in
        ["0/0 2/0 2 3/0 2 4/0 1", "0/0 0 2/0 0 2 1 3/0 0 2 S 4/0 S 1", "$/$ 0/$ 0 1/$ 0 S/$ S"]
    {
        let columns = [stacks, "01$/1$/$/$/$", "s2/s3/r2/r1/acc"];
        assert_right(&exercise, "q.csv", &[&table("stack,input,action", &columns)]);
    }
}

#[test]
fn a_spelled_end_marker_may_be_shifted_and_the_goal_reduced() {
    let exercise =
        try_exercise(&text("style = 'fischer'", "S -> E $\nE -> n", "lr-trace", "n")).unwrap();
    let columns = ["0/0 2/0 1/0 1 3/0 4", "n$/$/$//", "s2/r2/s3/r1/accept"];
    assert_right(&exercise, "q.csv", &[&table("stack,input,action", &columns)]);
}

#[test]
fn prefer_settles_the_dangling_else() {
    let factored = "S -> i S R | a\nR -> e S | ε";
    for (grammar, kind) in [
        (factored, "ll1-trace"),
        (factored, "descent-trace"),
        ("S -> i S | i S e S | a", "lr-trace"),
    ] {
        assert!(refusal(&text("", grammar, kind, "i a e a")).contains("conflict on `e`"));
        let exercise = try_exercise(&text("prefer = 'shift'", grammar, kind, "i a e a")).unwrap();
        let reasons = exercise.questions[0].problem.reasons();
        assert!(!reasons.concat().contains("rejected"), "{reasons:#?}");
    }
}

#[test]
fn a_trace_that_cannot_be_had_is_refused() {
    let hidden = "S -> A a | b\nA -> S c";
    assert!(refusal(&text("", hidden, "backtrack-trace", "b")).contains("S ⇒ A a ⇒ S c a"));
    assert!(refusal(&text("", SUMS, "descent-trace", "n")).contains("E ⇒ E + n"));
    assert!(refusal(&text("prefer = 'first'", SUMS, "ll1-trace", "n")).contains("never end"));
    assert!(refusal(&text("", NESTED, "op-trace", "a b")).contains("needs an operator grammar"));
    assert!(refusal(&text("", "E -> E + E | n", "op-trace", "n + n + n")).contains("conflict"));
}

#[test]
fn what_cannot_be_read_costs_its_row_and_goes_to_review() {
    let exercise = question(EXPRESSIONS, "lr-trace", "id + id * id");
    for (right, spoiled) in
        [("0 1 6 3,", "0 1 ?? 3,"), ("0 3,+ id * id $", "0 3,#NAME?"), (",s7", ",hmm")]
    {
        let result = mark(&exercise, &[("q.csv", &SLR.replace(right, spoiled))]);
        assert!(result.needs_review);
        assert_eq!(result.questions[0].counts(), (1, 0), "{spoiled}");
    }
    assert_eq!(marked(&exercise, "I ran out of time").status, Status::Unreadable);
    assert_eq!(marked(&exercise, "action\ns5\nr6\nr4").status, Status::Unreadable);
    assert_eq!(marked(&exercise, "stack,input,action\n").status, Status::Missing);
}
