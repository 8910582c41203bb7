use super::{answer, assert_all_right, marked, question};
use crate::form::Picture;
use crate::results::{Feedback, Status};
use crate::tests::{Random, mark_at};

/// The strings that end in `ab`.
const ENDS: &str = "regex = '(a|b)*ab'";
const MINIMAL: &str = "regex = '(a|b)*ab'\nminimal = true";

#[test]
fn tables_are_read_as_people_lay_them_out() {
    assert_all_right(
        &question("dfa", MINIMAL),
        &[
            ("csv", "state,a,b\n->A,B,A\nB,B,C\n*C,B,A"),
            ("csv", "δ;b;a\nq_2 *;q0;q1\n→ Q0;q0;q1\nq1;q2;q1"),
            ("csv", ",,a,b\n->,0,1,0\n,1,1,2\n*,2,1.0,0"),
            ("csv", "My DFA\nState,Input,\n,a,b\nA (start),B,A\nB,B,C\nC (final),B,A"),
            ("csv", "a,b\nA,B,A\nB,B,C\n*C,B,A"),
            ("csv", "State,A,B\n'->p,q,p\nq,q,r\n*r,q,p"),
            ("csv", "state,a,b,final?\nA,B,A,no\nB,B,C,no\nC,B,A,yes"),
            ("csv", "start,A\nfinal,C\nstate,a,b\nC,B,A\nB,B,C\nA,B,A"),
            ("csv", "state,a,b\nB,B,C\nA,B,A\nC,B,A\nstart,A\nfinal,C"),
            ("csv", "state,a,b\nstart,seen,start\nseen,seen,accept\n*accept,seen,start"),
            ("csv", ",->A,B,*C\na,B,B,B\nb,A,C,A"),
            ("csv", "state,a,b,ε\n->A,B,A,-\nB,B,C,∅\n*C,B,A,"),
            ("csv", "state,a,b\n->{0},{0,1},{0}\n{0,1},{1,0},{0,2}\n*{0,2},{0,1},{0}"),
            ("csv", "state;a;b\n->[0];[0, 1];[0]\n[0,1];[0,1];[0,2]\n[0,2];[0,1];[0]\nF = {[0,2]}"),
            ("csv", "NFA states;DFA state;a;b\n{0};->A;B;A\n{0,1};B;B;C\n{0,2};*C;{0,1};A"),
            ("csv", "T;move(T,a);move(T,b)\n->A = {0};B;A\nB = {0,1};B;C = {0,2}\n*C = {0,2};B;A"),
            (
                "md",
                "| Q | a | b |\n|---|---|---|\n| $\\to q_0$ | $q_1$ | $q_0$ |\n| $q_1$ | $q_1$ | $q_2$ |\n| \\*$q_2$ | $q_1$ | $q_0$ |",
            ),
            (
                "md",
                "Start state: A\n\n|  | a | b |\n|--|--|--|\n|C|B|A|\n|A|B|A|\n|B|B|C|\n\nFinal states: {C}",
            ),
            ("txt", "      a  b\n-> A  B  A\n   B  B  C\n * C  B  A"),
            ("txt", "state a b\n->A B A\nB B C\n*C B A"),
        ],
    );
}

#[test]
fn lists_and_toml_are_read_as_people_write_them() {
    let moves = [
        ["A", "a", "B"],
        ["A", "b", "A"],
        ["B", "a", "B"],
        ["B", "b", "C"],
        ["C", "a", "B"],
        ["C", "b", "A"],
    ];
    let (text, cells, pairs) =
        ("start: A\nfinal: C\n", "start,A\nfinal,C\n", "start = 'A'\nfinal = ['C']\n");
    let layouts = [
        ("csv", cells, "from,symbol,to\n", "1,2,3\n", ""),
        ("csv", cells, "", "1,2,3\n", ""),
        ("csv", cells, "source,target,label\n", "1,3,2\n", ""),
        ("csv", text, "", "δ(1,2) = 3\n", ""),
        ("txt", text, "", "1 2 3\n", ""),
        ("txt", text, "", "1 -2-> 3\n", ""),
        ("txt", text, "", "1 --2--> 3\n", ""),
        ("txt", text, "", "1, 2 -> 3\n", ""),
        ("txt", text, "", "(1, 2, 3)\n", ""),
        ("txt", text, "", "1 -> 3 on 2\n", ""),
        ("txt", text, "", "1: 2 -> 3\n", ""),
        ("txt", "Q = {A, B, C}\nΣ = {a, b}\nq0 = A\nF = {C}\n", "", "δ(1, 2) = 3, ", ""),
        ("md", text, "\n", "- 1 → 3 (2)\n", ""),
        ("toml", pairs, "", "moves.1.2 = '3'\n", ""),
        ("toml", pairs, "[q.moves]\n", "'1, 2' = '3'\n", ""),
        ("toml", pairs, "moves = [", "{ from = '1', on = '2', to = '3' },", "]"),
        ("toml", pairs, "moves = [", "['1', '2', '3'],", "]"),
        ("toml", pairs, "moves = [", "'1 -2-> 3',", "]"),
        ("toml", pairs, "moves = '''\n", "1 2 3\n", "'''"),
    ];
    let written = layouts.map(|(extension, ends, opening, line, closing)| {
        let lines =
            moves.map(|[from, on, to]| line.replace('1', from).replace('2', on).replace('3', to));
        let table = if extension == "toml" { "[q]\n" } else { "" };
        (extension, format!("{table}{ends}{opening}{}{closing}", lines.concat()))
    });
    let mut answers: Vec<_> =
        written.iter().map(|(extension, text)| (*extension, text.as_str())).collect();
    answers.extend([
        ("toml", "[q.A]\na = 'B'\nb = 'A'\nstart = true\n[q.B]\na = 'B'\nb = 'C'\n[q.C]\na = 'B'\nb = 'A'\nfinal = true"),
        ("toml", "[q]\nstart = 0\naccept = 2\n[q.moves]\n0 = { a = 1, b = 0 }\n1 = { a = 1, b = 2 }\n2 = { a = 1, b = 0 }"),
        ("toml", "[q.moves]\n'->A' = { a = 'B', b = 'A' }\nB = { a = 'B', b = 'C' }\n'*C' = { a = 'B', b = 'A' }"),
        ("toml", "[q]\nstart = '{0}'\nfinal = ['{2, 0}']\nmoves.'{0}' = { a = [0, 1], b = [0] }\nmoves.'{0,1}' = { a = '{0,1}', b = '{0,2}' }\nmoves.'{0,2}' = { a = '{0,1}', b = '{0}' }"),
        ("txt", "->A: a -> B, b -> A\nB: a -> B, b -> C\n*C: a -> B, b -> A"),
    ]);
    assert_all_right(&question("dfa", MINIMAL), &answers);
}

#[test]
fn digits_may_name_both_states_and_symbols() {
    assert_all_right(
        &question("dfa", "regex = '(0|1)*1'\nminimal = true"),
        &[
            ("csv", "state,0,1\n->0,0,1\n*1,0,1"),
            ("csv", ",1,0\n*0,0,1\n->1,0,1"),
            ("csv", "0,0,0\n0,1,1\n1,0,0\n1,1,1\nfinal,1"),
            ("csv", "q0,0,q0\nq0,1,q1\n*q1,0,q0\nq1,1,q1"),
            ("txt", "0 1\n->0 0 1\n*1 0 1"),
        ],
    );
}

#[test]
fn an_nfa_may_have_sets_of_targets_and_moves_on_epsilon() {
    assert_all_right(
        &question("nfa", ENDS),
        &[
            ("csv", "state,a,b\n->0,{0,1},{0}\n1,{},{2}\n*2,∅,∅"),
            ("csv", "state,a,b,eps\n->0,0,0,1\n1,2,,\n2,,3,\n*3"),
            ("csv", "state;a;b;λ\n->p;p q;p;-\nq;-;r;-\nr;-;-;*s"),
            ("txt", "0 -a,b-> 0\n0 -ε-> 1\n1 -a-> 2\n2 -b-> 3\nfinal: 3"),
            (
                "toml",
                "[q]\nstart = 0\nfinal = [3]\nmoves.0 = { 'a,b' = 0, '' = [1] }\nmoves.1.a = 2\nmoves.2.b = 3",
            ),
        ],
    );
}

#[test]
fn labels_may_be_classes_and_words() {
    assert_all_right(
        &question("dfa", "regex = '[a-z][a-z0-9]*'\nminimal = true"),
        &[
            ("csv", "state,[a-z],[0-9]\n->A,B,\n*B,B,B"),
            ("csv", "state,letter,digit,other\n->A,B,T,T\n*B,B,B,T\nT,T,T,T"),
            ("txt", "A -a-z-> B\nB -[a-z0-9]-> B\nfinal: B"),
        ],
    );
    let words = question("dfa", "regex = 'letter (letter | digit)*'");
    assert_all_right(&words, &[("csv", "state,Letter,digit\n->A,B,\n*B,B,B")]);
}

#[test]
fn a_dead_state_is_optional_but_two_are_one_too_many() {
    let exercise = question("dfa", "regex = 'ab*'\nminimal = true");
    assert_all_right(
        &exercise,
        &[
            ("csv", "state,a,b\n->A,B,\n*B,-,B"),
            ("csv", "state,a,b\n->A,B,D\n*B,D,B\nD,D,D"),
            ("csv", "state,a,b\n->A,B,dead\n*B,,B"),
            ("csv", "state,a,b\n->A,B,{}\n*B,∅,B\n∅,∅,∅"),
        ],
    );
    let two = answer(&exercise, "csv", "state,a,b\n->A,B,D\n*B,E,B\nD,D,D\nE,E,E");
    assert!(two.says("No string tells D and E apart") && two.score.value() == 6.67, "{two:#?}");
}

#[test]
fn each_property_is_a_fact_and_the_language_comes_first() {
    let guessing = "state,a,b\n->0,0 1,0\n1,,2\n*2,,";
    let spare = "state,a,b\n->A,B,D\nB,B,C\n*C,B,A\nD,B,A";
    let unreachable = "state,a,b\n->A,B,A\nB,B,C\n*C,B,A\nD,C,C";
    let wrong = "state,a,b\n->A,B,A\nB,A,C\n*C,B,A";
    for (keys, text, score, says) in [
        (ENDS, guessing, 5.0, "on `a`, 0 moves both to 0 and to 1"),
        (ENDS, "state,a,b,ε\n->S,,,A\nA,B,A\nB,B,C\n*C,B,A", 5.0, "S moves to A on ε"),
        (MINIMAL, guessing, 3.33, "Only a deterministic automaton"),
        (MINIMAL, spare, 6.67, "No string tells A and D apart"),
        (MINIMAL, unreachable, 6.67, "No string leads to D"),
        (MINIMAL, wrong, 7.5, "rejects `aab`"),
        (
            ENDS,
            wrong,
            7.5,
            "It goes A → B → A → A, and A is not final. It would be right if B moved to B on `a`.",
        ),
        (ENDS, "state,a,b\n->A,B,A\n*B,B,C\n*C,B,A", 7.5, "right if B were not final"),
    ] {
        let marked = answer(&question("dfa", keys), "csv", text);
        assert!(marked.says(says) && marked.score.value() == score, "{text}\n{marked:#?}");
    }
    assert_all_right(&question("dfa", ENDS), &[("csv", spare), ("csv", unreachable)]);
}

#[test]
fn a_hint_shows_the_place_and_not_the_mend() {
    let files = [("q.csv", "state,a,b\n->A,B,A\nB,A,C\n*C,B,A")];
    let marked = mark_at(&question("dfa", ENDS), &files, Feedback::Hints).questions.remove(0);
    let finding = &marked.findings[0];
    assert_eq!(
        (finding.row.as_deref(), finding.column.as_deref(), finding.line),
        (Some("B"), Some("a"), Some(3))
    );
    assert!(!marked.says("moved to"));
    let [Picture::Graph(graph)] = &marked.pictures[..] else { panic!("{:?}", marked.pictures) };
    let flagged = graph.edges.iter().filter(|edge| edge.label.finding.is_some());
    assert_eq!(flagged.map(|edge| (edge.from, edge.to)).collect::<Vec<_>>(), [(1, 0)]);
}

/// Two DFAs of n and m states that agree on all strings shorter than n + m are equivalent.
#[test]
fn random_tables_are_right_just_if_they_agree_on_every_short_string() {
    let exercise = question("dfa", "regex = '(a|b)*a'");
    let (mut random, mut right) = (Random::new(2), 0);
    for _ in 0..400 {
        let size = 2 + random.below(2);
        let table: Vec<_> =
            (0..size).map(|_| [random.below(size), random.below(size), random.below(2)]).collect();
        let agrees = |length: usize, bits: usize| {
            let state = (0..length).rev().fold(0, |state, at| table[state][bits >> at & 1]);
            (table[state][2] == 1) == (length > 0 && bits & 1 == 0)
        };
        let shortest = (0..6).find(|&length| (0..1 << length).any(|bits| !agrees(length, bits)));
        let rows = table
            .iter()
            .enumerate()
            .map(|(at, [a, b, end])| format!("{}{at},{a},{b}\n", "*".repeat(*end)));
        let marked =
            answer(&exercise, "csv", &format!("state,a,b\n->{}", rows.collect::<String>()));
        assert_eq!(marked.status == Status::Correct, shortest.is_none(), "{table:?}");
        right += usize::from(shortest.is_none());
        if let Some(length) = shortest.filter(|&length| length > 0) {
            assert_eq!(marked.findings[0].message.split('`').nth(1).map(str::len), Some(length));
        }
    }
    assert!(right > 0);
}

#[test]
fn what_cannot_be_read_or_checked_goes_to_review() {
    let exercise = question("nfa", ENDS);
    // Right, but its dead states guess the 20th symbol from the end.
    let chain: String = (3..23).map(|at| format!("{at},{0},{0}\n", at + 1)).collect();
    let exploding = format!("state,a,b\n->0,0 1 3,0\n1,,2\n*2,,\n{chain}");
    let long: String = (0..3_000).map(|at| format!("{at},{at},{at}\n")).collect();
    for (extension, text, cause) in [
        ("csv", exploding.as_str(), "more than 20000 DFA states"),
        ("csv", &format!("state,a,b\n{long}"), "more than 2000 states"),
        ("txt", "See the drawing that I handed in on paper.", "`state,a,b"),
    ] {
        let result = marked(&exercise, extension, text);
        let answer = result.answer("q");
        assert!(
            result.needs_review && answer.status == Status::Unreadable && answer.says(cause),
            "{answer:#?}"
        );
    }
    let formula = marked(&exercise, "csv", "state,a,b\n#NAME?,B,A\nB,B,C\n*C,B,A");
    assert!(formula.needs_review && formula.answer("q").status == Status::Correct);
    assert!(marked(&exercise, "csv", "state,a,b\n->A,B,A\nB,B,C\nC,B,A").needs_review);
}
