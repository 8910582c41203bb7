use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::grammar::{Grammar, Options, Symbol, TerminalId};
use crate::sets::Sets;
use crate::testing::{grammar, random_grammar};

const METHODS: [Method; 4] = [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];

/// A line per state, with the cells in the grammar's order and `.` for an empty one.
fn show(grammar: &Grammar, table: &Table) -> Vec<String> {
    let action = |action: &Action| match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(production) => format!("r{}", production.index()),
        Action::Accept => "acc".to_owned(),
    };
    let row = |state| {
        let cell = |on| table.actions(state, on).iter().map(action).collect::<Vec<_>>().join("/");
        let goto = |on| table.goto(state, on).map_or(String::new(), |to| to.index().to_string());
        let cells = grammar.terminals().map(cell).chain(grammar.nonterminals().map(goto));
        let cells = cells.map(|cell| if cell.is_empty() { ".".to_owned() } else { cell });
        cells.collect::<Vec<_>>().join(" ")
    };
    table.automaton().states().map(row).collect()
}

fn rows(text: &str, method: Method) -> Vec<String> {
    let grammar = grammar(text);
    show(&grammar, &Table::new(&grammar, method).unwrap())
}

fn conflicts(grammar: &Grammar) -> [usize; 4] {
    METHODS.map(|method| Table::new(grammar, method).unwrap().conflicts().count())
}

#[test]
fn the_expression_grammar_has_the_textbook_slr_table() {
    let expected = [
        ". . s4 . s5 . 1 2 3",
        "s6 . . . . acc . . .",
        "r2 s7 . r2 . r2 . . .",
        "r4 r4 . r4 . r4 . . .",
        ". . s4 . s5 . 8 2 3",
        "r6 r6 . r6 . r6 . . .",
        ". . s4 . s5 . . 9 3",
        ". . s4 . s5 . . . 10",
        "s6 . . s11 . . . . .",
        "r1 s7 . r1 . r1 . . .",
        "r3 r3 . r3 . r3 . . .",
        "r5 r5 . r5 . r5 . . .",
    ];
    assert_eq!(rows("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", Method::Slr), expected);
}

#[test]
fn canonical_lr1_keeps_contexts_apart() {
    let expected = [
        "s3 s4 . 1 2",
        ". . acc . .",
        "s6 s7 . . 5",
        "s3 s4 . . 8",
        "r3 r3 . . .",
        ". . r1 . .",
        "s6 s7 . . 9",
        ". . r3 . .",
        "r2 r2 . . .",
        ". . r2 . .",
    ];
    assert_eq!(rows("S -> C C\nC -> c C | d", Method::Lr1), expected);
}

#[test]
fn each_method_is_stronger_than_the_last() {
    assert_eq!(conflicts(&grammar("S -> a S | a")), [1, 0, 0, 0]);
    assert_eq!(conflicts(&grammar("S -> L = R | R\nL -> * R | id\nR -> L")), [1, 1, 0, 0]);
    let merged = grammar("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c");
    assert_eq!(conflicts(&merged), [6, 2, 2, 0]);
}

#[test]
fn a_goal_of_the_grammars_own_accepts_on_the_end_marker() {
    let expected = ["s2 . . 1", ". acc . .", ". r2 . ."];
    assert_eq!(rows("P -> S $\nS -> a", Method::Lalr), expected);
    let own = Grammar::parse_with("P -> S\nS -> a", &Options::default().augment(false)).unwrap();
    assert_eq!(show(&own, &Table::new(&own, Method::Lr1).unwrap()), expected);
}

#[test]
fn declarations_resolve_as_in_yacc() {
    let after_sum =
        |declared| rows(&format!("{declared}\nE -> E + E | id"), Method::Slr)[4].clone();
    assert_eq!(after_sum(""), "s3/r1 . r1 .");
    assert_eq!(after_sum("%left +"), "r1 . r1 .");
    assert_eq!(after_sum("%right +"), "s3 . r1 .");
    assert_eq!(after_sum("%nonassoc +"), ". . r1 .");
    assert_eq!(after_sum("%precedence +"), "s3/r1 . r1 .");
    let unary = "%left -\n%left *\n%right NEG\nE -> E - E | E * E | - E %prec NEG | id";
    let unary = rows(unary, Method::Lalr);
    assert_eq!(unary[6..], ["r3 r3 . r3 .", "r1 s5 . r1 .", "r2 r2 . r2 ."]);
}

#[test]
fn a_preference_decides_what_is_left() {
    let grammar = grammar("S -> i S | i S e S | x");
    let after_body = |preference| {
        let table = Table::new(&grammar, Method::Slr).unwrap().prefer(&grammar, preference);
        show(&grammar, &table)[4].clone()
    };
    assert_eq!(after_body(Preference::Shift), ". s5 . r1 .");
    assert_eq!(after_body(Preference::First), ". r1 . r1 .");
}

#[test]
fn an_exponential_automaton_meets_the_limit() {
    // Ukkonen's family: a state must remember which of the letters it has seen.
    let mut text = String::new();
    for own in 0..14 {
        text += &format!("S -> A_{own}\nA_{own} -> 'b{own}'\n");
        for other in (0..14).filter(|&other| other != own) {
            text += &format!("A_{own} -> 'a{other}' A_{own}\n");
        }
    }
    let error = Automaton::new(&grammar(&text), Method::Lr0).unwrap_err();
    assert_eq!(error.to_string(), "more than 30000 LR states");
}

type Merged = BTreeMap<Vec<Item>, BTreeSet<(Item, TerminalId)>>;

fn merged_by_core(grammar: &Grammar, method: Method) -> Merged {
    let automaton = Automaton::new(grammar, method).unwrap();
    let mut merged = Merged::new();
    for state in automaton.states() {
        let core = automaton.kernel(state).iter().map(|item| item.0).collect();
        let items = automaton.items(grammar, state);
        let pairs = items.iter().flat_map(|(item, on)| on.iter().map(move |on| (item, on)));
        merged.entry(core).or_default().extend(pairs);
    }
    merged
}

#[test]
fn lalr_is_canonical_lr1_merged() {
    let all = (0..1000).map(random_grammar);
    for grammar in all.filter(|grammar| !grammar.productive().contains(&false)) {
        let [lalr, lr1] = [Method::Lalr, Method::Lr1].map(|by| merged_by_core(&grammar, by));
        assert_eq!(lalr, lr1, "{grammar:?}");
    }
}

#[test]
fn the_classes_nest() {
    for seed in 0..600 {
        let is_in_class = conflicts(&random_grammar(seed)).map(|count| count == 0);
        assert!(is_in_class.is_sorted(), "seed {seed}: {is_in_class:?}");
    }
}

#[test]
fn states_prefixes_and_cells_agree_with_closure_and_successor() {
    for (seed, method) in (0..150).flat_map(|seed| [(seed, Method::Lalr), (seed, Method::Lr1)]) {
        let grammar = random_grammar(seed);
        let (sets, table) = (Sets::new(&grammar), Table::new(&grammar, method).unwrap());
        let automaton = table.automaton();
        for state in automaton.states() {
            let items = automaton.items(&grammar, state);
            if method == Method::Lr1 {
                let step = |set: ItemSet, &on: &Symbol| set.successor(&grammar, &sets, on);
                let start = automaton.items(&grammar, automaton.start());
                let walked = automaton.viable_prefix(state).iter().fold(start, step);
                assert_eq!(BTreeSet::from_iter(walked.iter()), BTreeSet::from_iter(items.iter()));
            }
            for (item, lookaheads) in items.iter().filter(|item| item.0.next(&grammar).is_none()) {
                for on in grammar.terminals() {
                    let action = match item.accepts(&grammar) {
                        true => Action::Accept,
                        false => Action::Reduce(item.production()),
                    };
                    let source = automaton.lookahead_source(&grammar, state, item, on);
                    assert_eq!(table.actions(state, on).contains(&action), lookaheads.contains(on));
                    assert_eq!(source.is_some(), lookaheads.contains(on), "seed {seed}");
                }
            }
        }
    }
}
