//! What follows from a slip in an automaton, within it and in its table, and what does not.

use std::collections::BTreeSet;

use super::student::{Slip, Student};
use super::*;
use crate::results::{StudentResult, Verdict};
use crate::tests::{EXPRESSIONS, Random, exercise};

const PAIRS_LR0: &str = "\
I0: S' -> .S, S -> .CC, C -> .cC | .d\nS = 1, C = 2, c = 3, d = 4\nI1: S' -> S.
I2: S -> C.C, C -> .cC | .d\nC = 5, c = 3, d = 4\nI3: C -> c.C | .cC | .d\nC = 6, c = 3, d = 4
I4: C -> d.\nI5: S -> CC.\nI6: C -> cC.\n";

const PAIRS_LALR: &str = "\
I0: S' -> .S, $; S -> .CC, $; C -> .cC | .d, c/d\nS = 1, C = 2, c = 3, d = 4\nI1: S' -> S., $
I2: S -> C.C, $; C -> .cC | .d, $\nC = 5, c = 3, d = 4
I3: C -> c.C | .cC | .d, c/d/$\nC = 6, c = 3, d = 4
I4: C -> d., c/d/$\nI5: S -> CC., $\nI6: C -> cC., c/d/$\n";

const PAIRS_TABLE: &str = "state,c,d,$,S,C\n0,s3,s4,,1,2\n1,,,acc,,\n2,s3,s4,,,5\n3,s3,s4,,,6
4,r3,r3,r3,,\n5,,,r1,,\n6,r2,r2,r2,,\n";

type Edits<'a> = &'a [(&'a str, &'a str)];

/// Marks item sets and then a table, each with the keys of its question.
fn both(grammar: &str, keys: [&str; 2], files: [&str; 2]) -> StudentResult {
    let questions = [("states", "lr-states", keys[0]), ("table", "lr-table", keys[1])];
    mark(&exercise(grammar, &questions), &[("states.txt", files[0]), ("table.csv", files[1])])
}

fn slr(states: Edits, table: Edits) -> StudentResult {
    let (states, table) = (edited(LR0_STATES, states), edited(SLR_TABLE, table));
    both(EXPRESSIONS, ["", "method = 'slr'"], [&states, &table])
}

/// Makes each slip in turn, and follows it faithfully to the end of the table.
#[track_caller]
fn assert_each_slip_costs_once(grammar: &str, method: &'static str, has_transitions: bool) {
    let keys = format!("method = '{method}'");
    let keys = [&*format!("{keys}\ntransitions = {has_transitions}"), &keys];
    let marked = |student: &Student| {
        both(grammar, keys, [&student.states(has_transitions), &student.table()])
    };
    let faultless = Student::new(grammar, method, None);
    marked(&faultless).questions.iter().for_each(QuestionResult::assert_correct);
    let (slips, mut checked) = (faultless.slips(), 0);
    for &slip in &slips {
        let result = marked(&Student::new(grammar, method, Some(slip)));
        let [states, table] = ["states", "table"].map(|id| result.answer(id));
        // Nothing is carried where a slip has wiped out two thirds of the automaton.
        let missed = states.findings.iter().filter(|it| it.verdict != Verdict::Extra).count();
        if 3 * missed <= 2 * faultless.facts(has_transitions) {
            let context = (messages(states), messages(table));
            let charged = (states.counts().0, table.counts().0);
            assert_eq!(charged, (1, 0), "{grammar}\n{method} {slip:?}\n{context:#?}");
            checked += 1;
        }
    }
    assert!(2 * checked > slips.len(), "{checked} of {}", slips.len());
}

#[test]
fn a_slip_in_a_closure_costs_once_under_each_method() {
    for method in ["lr0", "lalr", "lr1"] {
        assert_each_slip_costs_once(PAIRS, method, true);
        assert_each_slip_costs_once(
            "S -> L = R | R\nL -> * R | i\nR -> L",
            method,
            method != "lr0",
        );
    }
}

#[test]
fn a_slip_that_merges_lalr_states_costs_once() {
    for has_transitions in [true, false] {
        assert_each_slip_costs_once("S -> a A c | b A d | b x e\nA -> x", "lalr", has_transitions);
    }
    assert_each_slip_costs_once("S -> a A | c\nA -> a | a b | b A S", "lalr", true);
}

#[test]
fn a_slip_that_makes_a_state_much_like_another_costs_once() {
    assert_each_slip_costs_once("S -> S + T | T\nT -> T * F | F\nF -> ( S ) | i", "lr0", false);
    assert_each_slip_costs_once("S -> A | c\nA -> b A d | b a | d", "lalr", false);
    assert_each_slip_costs_once("S -> d | d A\nA -> S c | d | d c", "lr0", false);
}

#[test]
fn a_slip_that_lets_one_state_pass_for_another_costs_once() {
    assert_each_slip_costs_once("S -> c a A | c a S | d\nA -> S S | c", "lr1", true);
}

/// A grammar of the sort that [`Student`] can work.
fn plain_grammar(random: &mut Random) -> String {
    let rule = |left| {
        let mut rights = BTreeSet::from([random.pick(&["c", "d"]).to_string()]);
        for _ in 0..2 {
            let length = 1 + random.below(3);
            let symbols = (0..length).map(|_| *random.pick(&["S", "A", "A", "a", "b", "c"]));
            rights.insert(symbols.collect::<Vec<_>>().join(" "));
        }
        format!("{left} -> {}", Vec::from_iter(rights).join(" | "))
    };
    ["S", "A"].map(rule).join("\n")
}

#[test]
fn what_is_carried_does_not_depend_on_the_order_of_states() {
    // These seeds give two copies of a state that are as near to the key's as each other.
    let ties = [350, 388, 589, 689, 693, 1607, 1690, 2065, 2234, 2460, 2623, 2989];
    for seed in (0..20).chain(ties) {
        let random = &mut Random::new(seed);
        let (grammar, method) = (plain_grammar(random), *random.pick(&["lr0", "lalr", "lr1"]));
        let slip = *random.pick(&Student::new(&grammar, method, None).slips());
        let text = Student::new(&grammar, method, Some(slip)).states(true);
        let mut lines: Vec<_> = text.lines().collect();
        let lost = random.below(lines.len());
        if !lines[lost].starts_with('I') {
            lines.remove(lost);
        }
        let (items, transitions): (Vec<_>, Vec<_>) =
            lines.into_iter().partition(|line| !line.starts_with("goto"));
        let states = items.chunk_by(|_, line| !line.starts_with('I')).map(|it| it.join("\n"));
        let mut states: Vec<_> = states.collect();
        let keys = format!("method = '{method}'");
        let [one, other] = [(); 2].map(|()| {
            let text = format!("{}\n{}", states.join("\n"), transitions.join("\n"));
            states.reverse();
            answer("", &grammar, ("lr-states", &keys), ("txt", &text))
        });
        let context = (messages(&one), messages(&other));
        assert_eq!(one.score, other.score, "seed {seed}\n{grammar}\n{context:#?}");
    }
}

#[test]
fn a_table_takes_the_match_of_its_item_sets_where_that_is_better() {
    let grammar = "S -> A | a a | a b a\nA -> A b | S A d | c";
    let slip = Slip { state: 0, production: 3, lookahead: Some('$') };
    let student = Student::new(grammar, "lr1", Some(slip));
    let result = both(grammar, ["method = 'lr1'"; 2], [&student.states(true), &student.table()]);
    // The shift on b, and the two rows that it would have led to, with their four entries.
    assert_counts(result.answer("table"), 0, 5);
}

#[test]
fn a_transition_is_carried_only_to_the_state_that_the_items_give() {
    let short = ("E+.T, T -> .T*F | .F", "E+.T, T -> .F");
    assert_counts(slr(&[short, ("T = 9", "T = 2")], &[]).answer("states"), 2, 0);
    // State 6 does not hold the item, but it is not for that reason that state 9 lacks another.
    let result = slr(&[short, ("I9: E -> E+T., T -> T.*F\n* = 7", "I9: T -> T.*F\n* = 7")], &[]);
    assert_counts(result.answer("states"), 2, 0);
}

#[test]
fn a_state_without_items_carries_nothing() {
    // State 8 has lost the item that leads to state 11, which is then left empty.
    let result = slr(&[("F -> (E.), ", ""), ("I11: F -> (E).", "I11:")], &[]);
    assert_eq!(result.answer("states").counts().1, 0);
}

#[test]
fn a_cell_points_to_the_mistake_on_its_own_symbol() {
    let result = slr(&[("+ = 6, ) = 11", "+ = 7, ) = 10")], &[("s6,,,s11", "s7,,,s10")]);
    assert_counts(result.answer("table"), 0, 2);
    for cell in &result.answer("table").findings {
        let origin = cell.carried_from.as_ref().unwrap().finding;
        assert_eq!(result.answer("states").findings[origin].column, cell.column);
    }
}

#[test]
fn a_row_that_only_the_table_repeats_is_not_carried() {
    let table = [("4,s5,,,s4", "12,,,,s4,,,8,2,3\n4,,,,s4"), ("7,s5,,,s4", "7,s5,,,s12")];
    let result = slr(&[("8, T = 2, F = 3, ( = 4, id = 5", "8, T = 2, F = 3, ( = 4")], &table);
    assert_counts(result.answer("table"), 1, 1);
}

#[test]
fn a_false_item_excuses_only_the_entries_that_it_would_give() {
    // FOLLOW(T) is + * ) $, and the goal item accepts on $ alone.
    let counts = |item: &str, row: &str| {
        let state = format!("I8: {item}, F");
        slr(&[("I8: F", &state)], &[("8,,s6,,,s11,", row)]).answer("table").counts()
    };
    assert_eq!(counts("T -> F.", "8,,s6/r4,r4,,s11/r4,r4"), (0, 4));
    assert_eq!(counts("T -> F.", "8,r4,s6/r4,r4,,s11/r4,r4"), (1, 4));
    assert_eq!(counts("E' -> E.", "8,,s6,,,s11,acc"), (0, 1));
    assert_eq!(counts("E' -> E.", "8,,s6,acc,,s11,"), (1, 0));
}

#[test]
fn a_false_member_of_follow_is_carried_into_each_reduction() {
    let questions = [("follow", "follow", ""), ("table", "lr-table", "method = 'slr'")];
    let follow = ("follow.csv", "nonterminal,follow\nE,$ ) +\nT,$ ) * +\nF,$ ) * + id");
    let table = edited(SLR_TABLE, &[("5,,r6", "5,r6,r6"), ("11,,r5", "11,r5,r5")]);
    let result = mark(&exercise(EXPRESSIONS, &questions), &[follow, ("table.csv", &table)]);
    assert_counts(result.answer("table"), 0, 2);
}

#[test]
fn precedence_settles_the_cells_of_a_wrong_automaton_too() {
    let grammar = "%left +\n%left *\nS -> S + S | S * S | n";
    let states = "I0: S' -> .S, S -> .S+S | .S*S | .n\nS = 1, n = 2
        I1: S' -> S., S -> S.+S | S.*S\n+ = 3, * = 4\nI2: S -> n.
        I3: S -> S+.S | .S+S | .S*S | .n\nS = 5, n = 2\nI4: S -> S*.S | .S+S | .S*S | .n\nS = 6, n = 2
        I5: S -> S+S. | S.+S | S.*S\n+ = 2, * = 2\nI6: S -> S*S. | S.+S | S.*S\n+ = 3, * = 4";
    let counts = |row: &str| {
        let table = format!(
            "state,+,*,n,$,S\n0,,,s2,,1\n1,s3,s4,,acc,\n2,r3,r3,,r3,\n3,,,s2,,5\n4,,,s2,,6\n{row}
            6,r2,r2,,r2,"
        );
        both(grammar, ["", "method = 'slr'"], [states, &table]).answer("table").counts()
    };
    // State 5 goes astray on both operators, but only * is shifted after S + S.
    assert_eq!(counts("5,r1,s2,,r1,"), (0, 1));
    assert_eq!(counts("5,r1/s2,s2,,r1,"), (1, 1));
    assert_eq!(counts("5,r1,s2/r1,,r1,"), (1, 1));
    assert_eq!(counts("5,,s2,,r1,"), (1, 1));
}

#[test]
fn an_lalr_table_follows_the_item_sets_that_have_lookaheads() {
    let lalr = "method = 'lalr'";
    let lr0 = edited(PAIRS_LR0, &[("I5: S -> CC.", "I5: S -> CC.\nc = 3")]);
    let counts = |table: Edits| {
        both(PAIRS, ["", lalr], [&lr0, &edited(PAIRS_TABLE, table)]).answer("table").counts()
    };
    // LR(0) item sets say nothing of lookaheads, so they excuse no reduction.
    assert_eq!(counts(&[("5,,,r1", "5,s3,,r1")]), (0, 1));
    assert_eq!(counts(&[("5,,,r1", "5,s3,,")]), (1, 1));

    let questions =
        [("cores", "lr-states", ""), ("states", "lr-states", lalr), ("table", "lr-table", lalr)];
    let states = edited(PAIRS_LALR, &[("CC., $", "CC., d/$")]);
    let table = edited(PAIRS_TABLE, &[("5,,,r1", "5,,r1,r1")]);
    let files = [("cores.txt", &*lr0), ("states.txt", &states), ("table.csv", &table)];
    assert_counts(mark(&exercise(PAIRS, &questions), &files).answer("table"), 0, 1);
}

#[test]
fn item_sets_that_are_mostly_missing_excuse_nothing() {
    let states = "I0: S' -> .S, S -> .CC, C -> .cC | .d\nS = 1, C = 2, c = 4, d = 4\nI4: C -> d.";
    let table = edited(PAIRS_TABLE, &[("0,s3", "0,s4")]);
    assert_counts(both(PAIRS, ["", "method = 'slr'"], [states, &table]).answer("table"), 1, 0);
}

#[test]
fn kernels_follow_from_a_wrong_kernel() {
    let question = ("lr-states", "items = 'kernel'");
    let kernels = "I0: S' -> .S\nS = 1, a = 2\nI1: S' -> S.\nI2: S -> a.Ab, S -> a.B\nA = 3, B = 4, x = 5
        I3: S -> aA.b\nb = 6\nI4: S -> aB.\nI5: A -> x., B -> x.y\ny = 7\nI6: S -> aAb.\nI7: B -> xy.";
    let marked = |edits| {
        let text = edited(kernels, edits);
        answer("", "S -> a A b | a B\nA -> x\nB -> x y", question, ("txt", &text))
    };
    marked(&[]).assert_correct();
    // Without S -> a . B, the unwritten closure lacks B -> . x y, and so the state after x lacks it.
    let edits = [
        (", S -> a.B", ""),
        ("B = 4, ", ""),
        ("I4: S -> aB.\n", ""),
        (", B -> x.y\ny = 7", ""),
        ("\nI7: B -> xy.", ""),
    ];
    assert_counts(&marked(&edits), 1, 5);
}
