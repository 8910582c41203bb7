use super::*;
use crate::results::{Feedback, Status, Verdict};
use crate::tests::{EXPRESSIONS, exercise, mark_at};

const SLR: (&str, &str) = ("lr-table", "method = 'slr'");
const LR0: (&str, &str) = ("lr-table", "method = 'lr0'");
const NESTED: &str = "S -> ( S ) | x";
const NESTED_LR0: &str = "state,(,),x,$,S\n0,s2,,s3,,1\n1,,,,acc,\n2,s2,,s3,,4\n3,r2,r2,r2,r2,\n\
                          4,,s5,,,\n5,r1,r1,r1,r1,\n";

fn slr(edits: &[(&str, &str)]) -> QuestionResult {
    answer("", EXPRESSIONS, SLR, ("csv", &edited(SLR_TABLE, edits)))
}

#[test]
fn every_layout_is_read() {
    #[rustfmt::skip]
    let files = [
        ("csv", "S,(,),x,#,S\n0,d2,,S(3),,g1\n1,-,error,,a,\n2,2,,shift 3,,I4\n3,,R2,,r(2),\n4,,s5,,,\n5,,reduce S -> (S),,r1,"),
        ("csv", "state,A_(,A_),A_x,A_$,G_S\nq0,s2,,s3,,s1\nq1,,,,r0,\nq2,s2,,s3,,4.0\nq3,,r2,,r2,\nq4,,s5,,,\nq5,,r1,,r1,"),
        ("csv", "(,),x,$,S\ns3,,s4,,2\n,,,acc,\ns3,,s4,,5\n,r2,,r2,\n,s6,,,\n,r1,,r1,"),
        ("csv", "(,),x,$,S\n0,s2,,s3,,1\n1,,,,acc,\n2,s2,,s3,,4\n3,,r2,,r2,\n4,,s5,,,\n5,,r1,,r1,"),
        ("csv", "state,(,),x,$\n0,s2,,s3,\n1,,,,acc\n2,s2,,s3,\n3,,r2,,r2\n4,,s5,,\n5,,r1,,r1\nstate,S\n0,1\n2,4"),
        ("csv", "Table\nState,Action,,,,Goto\n,(,),x,$,S\nA,sC,,s D,,B\nB,,,,acc,\nC,sC,,sD,,E\nD,,r2,,r2,\nE,,sF,,,\nF,,r1,,r1,"),
        ("csv", "state,(,),x,$,ε,S',S,notes\n0,s2,,s3,,,,1,the start\n1,,,,acc\n2,s2,,s3,,,,4\n3,,r2,,r2\n4,,s5\n5,,r1,,r1"),
        ("csv", "state,symbol,action\n0,(,s2\n0,x,s3\n0,S,1\n1,$,acc\n2,(,s2\n2,x,s3\n2,S,4\n3,),r2\n3,$,r2\n4,),s5\n5,),r1\n5,$,r1"),
        ("csv", "state,(,),x,$,S\n0,s2,,s3,,1\n1,,,,s6,\n2,s2,,s3,,4\n3,,r2,,r2,\n4,,s5,,,\n5,,r1,,r1,\n6,,,,acc,"),
        ("txt", "ACTION[0, (] = s2\nACTION[0, x] = s3\nGOTO[0, S] = 1\nACTION[1, $] = accept\nACTION[2, (] = s2\naction(2, x) = s3\ngoto(2, S) = 4\n\
                 ACTION[3, )] = r2\nACTION[3, $] = r2\naction(4, )) = shift 5\nACTION[5, )] = reduce S -> (S)\nACTION[5, $] = r1"),
        ("txt", "0: ( s2, x s3, S 1\n1: $ acc\n2: ( s2, x s3, S 4\n3: ) r2, $ r2\n4: ) s5\n5: ) r1, $ r1"),
        ("txt", "State 0:\n on ( shift 2\n on x shift 3\n on S goto 1\nState 1:\n on $ accept\nState 2:\n (: s2\n x: s3\n S: 4\n\
                 State 3:\n ): r2\n $: r2\nState 4:\n ) -> s5\nState 5:\n ) = r1\n $ = r1"),
        ("toml", "[q.action]\n0 = { '(' = 's2', x = 's3' }\n1 = { '$' = 'acc' }\n2 = { '(' = 's2', x = 's3' }\n3 = { ')' = 'r2', '$' = 'r2' }\n\
                  4 = { ')' = 's5' }\n5 = { ')' = ['r1'], '$' = 'r1' }\n[q.goto]\n0 = { S = 1 }\n2 = { S = 4 }"),
        ("toml", "[q.0]\naction = { '(' = 's2', x = 's3' }\ngoto = { S = 1 }\n[q.1]\naction = { '$' = 'acc' }\n[q.2]\naction = { '(' = 's2', x = 's3' }\n\
                  goto = { S = 4 }\n[q.3]\naction = { ')' = 'r2', '$' = 'r2' }\n[q.4]\naction = { ')' = 's5' }\n[q.5]\naction = { ')' = 'r1', '$' = 'r1' }"),
        ("toml", "[q]\nrows = [{ state = 0, '(' = 's2', x = 's3', S = 1 }, { state = 1, '$' = 'acc' }, { state = 2, '(' = 's2', x = 's3', S = 4 },\n\
                  { state = 3, ')' = 'r2', '$' = 'r2' }, { state = 4, ')' = 's5' }, { state = 5, ')' = 'r1', '$' = 'r1' }]"),
    ];
    assert_all_correct("", NESTED, SLR, &files);
}

#[test]
fn terminals_may_look_like_states() {
    let upright = "state,0,1,$,S\n0,s2,s3,,1\n1,,,acc,\n2,s2,s3,,4\n3,,,r2,\n4,,,r1,";
    let turned = "state,0,1,2,3,4\n0,s2,,s2,,\n1,s3,,s3,,\n$,,acc,,r2,r1\nS,1,,4,,";
    assert_all_correct("", "S -> 0 S | 1", SLR, &[("csv", upright), ("csv", turned)]);
}

#[test]
fn an_lr0_reduction_is_one_fact_in_either_layout() {
    let with_action = "state,(,),x,S,Action\n0,2,,3,1,Shift\n1,,,,,Accept\n2,2,,3,4,Shift\n\
                       3,,,,,Reduce 2\n4,,5,,,Shift\n5,,,,,Reduce 1\n";
    for style in ["style = 'aho'", "style = 'fischer'\naugment = true"] {
        assert_all_correct(style, NESTED, LR0, &[("csv", NESTED_LR0), ("csv", with_action)]);
        for (table, old, new) in [
            (NESTED_LR0, "r2,r2,r2,r2", "r1,r1,r1,r1"),
            (NESTED_LR0, "r2,r2,r2,r2", ",r2,,r2"),
            (NESTED_LR0, "r2,r2,r2,r2", "r2,r1,r2,r2"),
            (NESTED_LR0, "r2,r2,r2,r2", "r2,s5,r2,r2"),
            (NESTED_LR0, ",,,acc", "acc,acc,acc,acc"),
            (with_action, "Reduce 2", "Reduce 1"),
            (with_action, "Reduce 2", "Shift"),
            (with_action, "Reduce 2", "Shift/Reduce 2"),
            (with_action, "Reduce 2", "Redoos"),
            (with_action, "5,,,Shift", "5,,,Reduce 1"),
        ] {
            let result = answer(style, NESTED, LR0, ("csv", &edited(table, &[(old, new)])));
            assert_eq!(result.score.value(), 9.0, "{new} {:#?}", messages(&result));
        }
    }
}

#[test]
fn an_action_column_must_show_a_conflict() {
    let table = "state,a,S,Action\n0,2,1,Shift\n1,,,Accept\n2,2,3,Shift/Reduce 3\n3,,,Reduce 2";
    let mark =
        |table: &str| answer("style = 'fischer'", "P -> S\nS -> a S | a", LR0, ("csv", table));
    mark(table).assert_correct();
    for half in ["Shift", "Reduce 3"] {
        let result = mark(&table.replace("Shift/Reduce 3", half));
        assert_counts(&result, 1, 0);
        assert_eq!(misconceptions(&result), [Some(Misconception::ConflictHidden)]);
    }
}

#[test]
fn the_state_after_the_end_marker_is_optional() {
    let short = "state,x,$,E\n1,s3,,g2\n2,,a,\n3,,r2,\n";
    let long = short.replace(",a,", ",s4,") + "4,r1,r1,\n";
    assert_all_correct(
        "style = 'appel'",
        "S -> E $\nE -> x",
        SLR,
        &[("csv", short), ("csv", &long)],
    );
}

#[test]
fn prefer_settles_the_dangling_else() {
    let grammar = "S -> i S e S | i S | a";
    let table = "state,i,e,a,$,S\n0,s2,,s3,,1\n1,,,,acc,\n2,s2,,s3,,4\n3,,r3,,r3,\n4,,s5,,r2,\n\
                 5,s2,,s3,,6\n6,,r1,,r1,";
    let question = ("lr-table", "method = 'slr'\nprefer = 'shift'");
    answer("", grammar, question, ("csv", table)).assert_correct();
    let result = answer("", grammar, question, ("csv", &table.replace("s5", "r2")));
    assert_counts(&result, 1, 0);
    assert!(result.says("`i a e a`"), "{:#?}", messages(&result));
}

#[test]
fn a_wrong_cell_has_its_item_and_a_shortest_input() {
    let result = slr(&[("9,,r1,s7", "I9,,r1,r1")]);
    let finding = &result.findings[0];
    let place = (finding.row.as_deref(), finding.column.as_deref(), finding.line);
    assert_eq!(
        (place, finding.expected.as_deref()),
        ((Some("I9"), Some("*"), Some(11)), Some("s7"))
    );
    assert!(result.says("[T -> T . * F]") && result.says("`id + id * id`"), "{}", finding.message);
    assert_eq!(misconceptions(&result), [None]);
}

#[test]
fn hints_name_no_entry_and_no_item() {
    let exercise = exercise(EXPRESSIONS, &[("q", SLR.0, SLR.1)]);
    let table = edited(SLR_TABLE, &[("9,,r1,s7", "9,,,r1"), ("11,,r5,r5,,r5,r5,,,\n", "")]);
    let result = mark_at(&exercise, &[("q.csv", &table)], Feedback::Hints).questions.remove(0);
    assert_counts(&result, 6, 0);
    assert!(
        !result.says("s7") && !result.says("r5") && !result.says("->"),
        "{:#?}",
        messages(&result)
    );
}

#[test]
fn missing_extra_and_misnamed_states() {
    assert_counts(&slr(&[("11,,r5,r5,,r5,r5,,,\n", "")]), 4, 0);
    assert_counts(&slr(&[("11,,r5,r5,,r5,r5,,,\n", ""), ("s11", "")]), 5, 0);
    assert_counts(&slr(&[("1,,s6", "12,r1,,,,,,,,\n13\n1,,s6")]), 1, 0);
    assert_counts(&slr(&[("5,,r6", "15,,r6")]), 1, 0);
    let typo = slr(&[("s11", "s111")]);
    assert_counts(&typo, 1, 0);
    assert_eq!(typo.findings[0].expected.as_deref(), Some("s11"));
}

#[test]
fn what_cannot_be_read_costs_once() {
    for (edit, count) in [(("s11", "what"), 1), (("s11", "#NAME?"), 1), (("id,+", "ident,+"), 4)] {
        let result = slr(&[edit]);
        assert_counts(&result, count, 0);
        assert!(result.findings.iter().all(|finding| finding.verdict == Verdict::Unreadable));
    }
    let prose = answer("", EXPRESSIONS, SLR, ("txt", "I ran out of time."));
    assert_eq!(prose.status, Status::Unreadable);
}

#[test]
fn an_epsilon_column_is_a_misconception() {
    let table = "state,a,$,ε,S\n0,s2,r2,r2,1\n1,,acc,,\n2,s2,r2,,3\n3,,r1,,";
    let result = answer("", "S -> a S | ε", SLR, ("csv", table));
    assert_counts(&result, 1, 0);
    assert_eq!(misconceptions(&result), [Some(Misconception::EpsilonAsSymbol)]);
}

#[test]
fn a_weaker_method_is_named_only_for_a_whole_row() {
    assert_eq!(misconceptions(&slr(&[("3,,r4", "3,r4,r4")])), [None]);
    let whole = slr(&[("3,,r4,r4,,", "3,r4,r4,r4,r4,")]);
    assert_eq!(misconceptions(&whole), [Some(Misconception::Lr0ForSlr)]);
    let merged = "state,c,d,$,S,C\n0,s36,s47,,1,2\n1,,,acc,,\n2,s36,s47,,,5\n36,s36,s47,,,89\n\
                  47,r3,r3,r3,,\n5,,,r1,,\n89,r2,r2,r2,,";
    let result = answer("", PAIRS, ("lr-table", "method = 'lr1'"), ("csv", merged));
    assert_eq!(misconceptions(&result), [Some(Misconception::LalrForLr1)]);
}

#[test]
fn unreachable_productions_neither_earn_nor_cost() {
    let grammar = "S -> a\nU -> S b";
    let tables = [
        "state,a,b,$,S\n0,s2,,,1\n1,,,acc,\n2,,,r1,",
        "state,a,b,$,S\n0,s2,,,1\n1,,,acc,\n2,,r1,r1,",
    ];
    assert_all_correct("", grammar, SLR, &tables.map(|table| ("csv", table)));
}

#[test]
fn follow_is_carried_only_where_the_table_agrees_with_it() {
    let exercise = exercise(EXPRESSIONS, &[("follow", "follow", ""), ("table", SLR.0, SLR.1)]);
    let follow = ("follow.csv", "nonterminal,follow\nE,$ ) +\nT,$ ) * +\nF,$ ) +");
    let table =
        edited(SLR_TABLE, &[("r6,r6,,", "r6,,,"), ("r5,r5,,", "r5,r3,,"), ("r4,r4,,", "r4,,,")]);
    assert_counts(mark(&exercise, &[follow, ("table.csv", &table)]).answer("table"), 2, 1);
}

#[test]
fn a_huge_table_is_refused() {
    let rows: String = (0..10_000).map(|state| format!("{state},s{}\n", state + 1)).collect();
    let result = answer("", EXPRESSIONS, SLR, ("csv", &format!("state,id\n{rows}")));
    assert_eq!((result.status, result.findings.len()), (Status::Unreadable, 1));
    assert!(result.says("far more states"));
}
