//! Tables, automata and item sets as courses write them.

use super::*;

const SLR: (&str, &str) = ("lr-table", "method = 'slr'");
const CENTRED: &str = "S -> a S b | c";
const TABLE: &str = "state,a,b,c,$,S\n0,s2,,s3,,1\n1,,,,acc,\n2,s2,,s3,,4\n3,,r2,,r2,\n4,,s5,,,\n\
                     5,,r1,,r1,\n";

#[test]
fn a_table_may_shift_with_e_or_list_the_productions() {
    let portuguese = TABLE.replace(",s", ",e");
    let listed = edited(TABLE, &[("S\n", "S,rules\n"), (",1\n", ",1,1. S -> aSb\n")]);
    assert_all_correct("", CENTRED, SLR, &[("csv", &portuguese), ("csv", &listed)]);
    let routines = edited(TABLE, &[("4,,s5,,", "4,e1,s5,e2,")]);
    assert_all_correct("", CENTRED, SLR, &[("csv", &routines)]);
}

#[test]
fn an_action_column_may_have_its_rules_beside_it() {
    let table = "State,Action,Rule,a,b,c,S\n0,shift,,2,,3,1\n1,reduce,S' -> S\n2,shift,,2,,3,4\n\
                 3,reduce,S -> c\n4,shift,,,5\n5,reduce,S -> a S b";
    assert_all_correct("", CENTRED, ("lr-table", "method = 'lr0'"), &[("csv", table)]);
}

#[test]
fn a_goto_on_the_goal_is_optional() {
    let table = "state,x,$,S,P\n0,s2,,1,4\n1,,s3\n2,,r2\n3,,r1\n4,,acc";
    assert_all_correct("style = 'fischer'", "P -> S $\nS -> x", SLR, &[("csv", table)]);
}

#[test]
fn headings_are_told_from_entries() {
    let lower = "state,x,y,$,s,e\n0,,s3,,1,2\n1,,,acc\n2,s4\n3,r2\n4,,,r1";
    assert_all_correct("", "S -> E x\nE -> y", SLR, &[("csv", lower)]);
    let turned = "state,0,1,2,3,4\n0,s2,,s2\n1,s3,,s3\n$,,acc,,r2,r1\nS,1,,4";
    let apart = "state,0,1,$\n0,s2,s3\n1,,,acc\n2,s2,s3\n3,,,r2\n4,,,r1\n\nstate,S\n0,1\n2,4";
    assert_all_correct("", "S -> 0 S | 1", SLR, &[("csv", turned), ("csv", apart)]);
}

#[test]
fn a_conflict_may_be_written_in_words() {
    let table =
        |cell| format!("state,+,i,$,E\n0,,s2,,1\n1,s3,,acc\n2,r2,,r2\n3,,s2,,4\n4,{cell},,r1");
    for cell in ["s3 or r1", "s3/r1 (conflict)", "s3\\r1"] {
        assert_all_correct("", "E -> E + E | i", SLR, &[("csv", &table(cell))]);
    }
    let unreadable = answer("", "E -> E + E | i", SLR, ("csv", &table("conflict")));
    assert_eq!(misconceptions(&unreadable), [None]);
}

#[test]
fn gotos_may_be_chained_or_share_a_line() {
    let states = "q0:\nS' -> .S\n1. S -> .aS\n(2) S -> .b\nq1 = goto(q0, S):\nS' -> S.\n\
                  q2 = goto(q0, a) = goto(q2, a):\nS -> a.S\nS -> .aS\n| .b\nq3:\nS -> b.\n\
                  q4:\nS -> aS.\ngoto(q0, b) = goto(q2, b) = q3, goto(q2, S) = q4";
    assert_all_correct("", "S -> a S | b", ("lr-states", ""), &[("txt", states)]);
}

#[test]
fn lalr_lookaheads_are_carried_from_an_item_that_a_source_lacks() {
    let states = "I0: [S' -> .S, $], [S -> .(S), $]\nS = 1, ( = 2\nI1: [S' -> S., $]\n\
                  I2: [S -> (.S), $/)], [S -> .(S), )], [S -> .x, )]\nS = 4, ( = 2, x = 3\n\
                  I3: [S -> x., )]\nI4: [S -> (S.), $/)]\n) = 5\nI5: [S -> (S)., $/)]";
    let result = answer("", "S -> ( S ) | x", ("lr-states", "method = 'lalr'"), ("txt", states));
    assert_counts(&result, 1, 2);
}

#[test]
fn lookaheads_need_no_comma_and_items_may_have_reasons() {
    #[rustfmt::skip]
    let files = [
        ("txt", "S -> .CC $\nC -> .cC c/d\nC -> .d c/d"),
        ("txt", "<S -> .CC, $>\n<C -> .cC, c/d>\n<C -> .d, c/d>"),
        ("csv", "My closure,\nlookahead,item\n$,S -> .CC\nc/d,C -> .cC\nc/d,C -> .d"),
        ("csv", "item,lookahead,reason\nS -> .CC,$,given\nC -> .cC,c/d,closure\nC -> .d,c/d,closure"),
    ];
    assert_all_correct("", PAIRS, ("closure", "items = ['S -> . C C, $']"), &files);
    let listed = "{ S -> .E-x, $, E -> .y, -, E -> .E/y, -//, E -> .y, / }";
    let question = ("closure", "items = ['S -> . E - x, $']");
    assert_all_correct("", "S -> E - x\nE -> E / y | y", question, &[("txt", listed)]);
}

#[test]
fn the_type_of_a_conflict_counts_in_chinese_too() {
    let marked = |sort| {
        let text = format!("on,type,items\n+,{sort},E -> E + E .; E -> E . + E");
        answer("", "E -> E + E | i", ("conflicts", "method = 'slr'"), ("csv", &text))
    };
    assert_counts(&marked("移进-归约冲突"), 0, 0);
    assert_counts(&marked("归约-归约冲突"), 1, 0);
}

#[test]
fn the_braces_of_a_set_are_told_from_terminals() {
    let set = [("txt", "{ S -> { . S }, S -> . { S }, S -> . x }")];
    assert_all_correct("", "S -> { S } | x", ("closure", "items = ['S -> { . S }']"), &set);
}
