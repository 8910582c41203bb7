use super::{Action, Trace, TraceError};
use crate::grammar::{Grammar, Options, Symbol, TerminalId};
use crate::language::{Parse, left_recursion};
use crate::ll;
use crate::lr::{self, Method, Preference};
use crate::precedence::{Class, Matrix};
use crate::sets::Sets;
use crate::testing::{grammar, random_grammar, symbols};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";

fn tokens(grammar: &Grammar, names: &str) -> Vec<TerminalId> {
    symbols(grammar, names).iter().map(|symbol| symbol.terminal().unwrap()).collect()
}

fn ll_table(grammar: &Grammar) -> ll::Table {
    ll::Table::new(grammar, &Sets::new(grammar))
}

/// A production is its number, and a token or procedure its name.
fn actions(grammar: &Grammar, trace: Result<Trace, TraceError>) -> String {
    let word = |step: &super::Step| match step.action {
        Action::Predict(production) | Action::Reduce(production) => production.index().to_string(),
        Action::Match(token) | Action::Shift(token) => grammar.name(token).to_owned(),
        Action::Enter(inner) => format!("{}[", grammar.name(inner)),
        Action::Exit(_) => "]".to_owned(),
        other => format!("{other:?}"),
    };
    trace.unwrap().steps.iter().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn bottom_up_parsers_reverse_the_rightmost_derivation() {
    let grammar = grammar(EXPRESSIONS);
    let input = tokens(&grammar, "id + id * id");
    let expected = "id 6 4 2 + id 6 4 * id 6 3 1 Accept";
    let table = lr::Table::new(&grammar, Method::Slr).unwrap();
    assert_eq!(actions(&grammar, Trace::lr(&grammar, &table, &input)), expected);
    assert_eq!(actions(&grammar, Trace::shift_reduce(&grammar, &input)), expected);
    let matrix = Matrix::operator(&grammar, &Sets::new(&grammar));
    let skeleton = actions(&grammar, Trace::operator_precedence(&grammar, &matrix, &input));
    assert_eq!(skeleton, "id 6 + id 6 * id 6 3 1 Accept");
}

#[test]
fn a_rejected_input_ends_in_an_error() {
    let grammar = grammar("S -> F | ( S + F )\nF -> a");
    let input = tokens(&grammar, "( a + )");
    let top_down = Trace::ll1(&grammar, &ll_table(&grammar), &input);
    assert_eq!(actions(&grammar, top_down), "2 ( 1 3 a + Error");
    assert_eq!(actions(&grammar, Trace::shift_reduce(&grammar, &input)), "( a 3 1 + Error");
}

#[test]
fn a_spelled_end_marker_is_never_consumed() {
    let grammar = grammar("S -> A $\nA -> a A | ε");
    let input = tokens(&grammar, "a");
    let top_down = Trace::ll1(&grammar, &ll_table(&grammar), &input);
    assert_eq!(actions(&grammar, top_down), "1 2 a 3 Accept");
    assert_eq!(actions(&grammar, Trace::shift_reduce(&grammar, &input)), "a 3 2 Accept");
}

#[test]
fn backtracking_tries_alternatives_in_order() {
    let grammar = grammar("S -> c A d\nA -> a b | a");
    let trace = |input| actions(&grammar, Trace::backtracking(&grammar, &tokens(&grammar, input)));
    assert_eq!(trace("c a d"), "1 c 2 a Backtrack 3 a d Accept");
    assert_eq!(trace("c d"), "1 c 2 Backtrack 3 Error");
}

#[test]
fn descent_loops_where_ebnf_repeats() {
    let text = "E -> T { + T }\nT -> a [ ! ]";
    let grammar = Grammar::parse_with(text, &Options::default().ebnf(true)).unwrap();
    let trace = Trace::descent(&grammar, &ll_table(&grammar), &tokens(&grammar, "a ! + a"));
    assert_eq!(actions(&grammar, trace), "E[ T[ a ! ] + T[ a ] ] Accept");
}

#[test]
fn only_a_conflict_that_is_met_stops_a_trace() {
    let grammar = grammar("E -> E + E | id");
    let table = lr::Table::new(&grammar, Method::Slr).unwrap();
    assert!(Trace::lr(&grammar, &table, &tokens(&grammar, "id + id")).unwrap().accepts());
    let error = Trace::lr(&grammar, &table, &tokens(&grammar, "id + id + id")).unwrap_err();
    assert_eq!(error.to_string(), "step 6 meets a conflict");
}

#[test]
fn loops_are_refused() {
    let left = grammar(EXPRESSIONS);
    let (table, input) = (ll_table(&left).preferring_first(), tokens(&left, "id"));
    assert!(matches!(Trace::ll1(&left, &table, &input), Err(TraceError::Endless { .. })));
    assert!(matches!(Trace::descent(&left, &table, &input), Err(TraceError::Endless { .. })));
    assert!(matches!(Trace::backtracking(&left, &input), Err(TraceError::LeftRecursive(_))));
    let hidden = grammar("S -> A S a | B b\nA -> ε\nB -> ε");
    let table = lr::Table::new(&hidden, Method::Lalr).unwrap().prefer(&hidden, Preference::First);
    let trace = Trace::lr(&hidden, &table, &tokens(&hidden, "b"));
    assert!(matches!(trace, Err(TraceError::Endless { .. })));
}

#[test]
fn a_phrase_below_the_top_is_a_dead_end() {
    let grammar = grammar("E -> E + E | id");
    let trace = Trace::shift_reduce(&grammar, &tokens(&grammar, "id + id + id")).unwrap();
    let goes_on = |stack, position| {
        trace.resumed(&grammar, &symbols(&grammar, stack), position).unwrap().is_some()
    };
    assert!(goes_on("E +", 4) && goes_on("E + E +", 4));
    assert!(!goes_on("id +", 2));
}

/// Every string of up to four tokens.
fn inputs(grammar: &Grammar) -> Vec<Vec<TerminalId>> {
    let mut all = vec![Vec::new()];
    let mut at = 0;
    while let Some(input) = all.get(at).filter(|input| input.len() < 4).cloned() {
        let tokens = grammar.terminals().filter(|&token| token != grammar.end_marker());
        all.extend(tokens.map(|token| [&input[..], &[token]].concat()));
        at += 1;
    }
    all
}

#[test]
fn every_parser_accepts_just_the_sentences_of_its_grammar() {
    let mut sentences = std::collections::BTreeMap::new();
    for seed in 0..250 {
        let grammar = &random_grammar(seed);
        let (sets, table) = (Sets::new(grammar), ll_table(grammar));
        let matrix = Matrix::operator(grammar, &sets);
        let is_operator = Class::OperatorPrecedence.obstacle(grammar).is_none();
        let has_left_recursion = left_recursion(grammar).is_some();
        let methods = [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];
        let tables = methods.map(|method| lr::Table::new(grammar, method).unwrap());
        for input in inputs(grammar) {
            let form: Vec<Symbol> = input.iter().map(|&token| token.into()).collect();
            let is_sentence = Parse::new(grammar, &form).unwrap().accepts();
            let mut check = |parser: &'static str, trace: Result<Trace, TraceError>| match trace {
                Ok(trace) => {
                    assert_eq!(trace.accepts(), is_sentence, "{parser}, seed {seed}, {input:?}");
                    *sentences.entry(parser).or_insert(0) += usize::from(is_sentence);
                }
                Err(TraceError::Conflict { .. }) => {}
                Err(error) => assert!(has_left_recursion || parser == "backtracking", "{error}"),
            };
            let free = Trace::shift_reduce(grammar, &input).unwrap();
            check_moves(grammar, &free);
            check("shift-reduce", Ok(free));
            check("backtracking", Trace::backtracking(grammar, &input));
            if !has_left_recursion {
                check("ll1", Trace::ll1(grammar, &table, &input));
                check("descent", Trace::descent(grammar, &table, &input));
            }
            for table in tables.iter().filter(|table| table.conflicts().next().is_none()) {
                if grammar.productive().iter().all(|&is| is) {
                    check("lr", Trace::lr(grammar, table, &input));
                }
            }
            if is_operator {
                check("operator", Trace::operator_precedence(grammar, &matrix, &input));
            }
        }
    }
    assert!(sentences.len() == 6 && sentences.values().all(|&count| count > 10), "{sentences:?}");
}

/// Each reduction finds its right side on top, and an accepted stack holds the start symbol.
fn check_moves(grammar: &Grammar, trace: &Trace) {
    for step in &trace.steps {
        match step.action {
            Action::Reduce(production) => {
                assert!(step.symbols.ends_with(grammar.right(production)))
            }
            Action::Accept => assert_eq!(step.symbols, [grammar.start().into()]),
            _ => {}
        }
    }
}
