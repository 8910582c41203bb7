//! Normal forms, ambiguity, grouping, and what is decided about two grammars.

use super::{Ambiguity, Comparison, Grouping, Language, NormalForm, Parse, ambiguity, is_renaming};
use crate::grammar::Grammar;
use crate::testing::{grammar, random_grammar, symbols};

const EXPRESSIONS: &str = "%left + -\n%left *\n%right NEG\n%right ^\n\
    E -> E + E | E - E | E * E | E ^ E | - E %prec NEG | ( E ) | a";

fn derives(grammar: &Grammar, string: &[&str]) -> bool {
    let input: Option<Vec<_>> = string.iter().map(|name| grammar.symbol(name)).collect();
    input.is_some_and(|input| Parse::new(grammar, &input).unwrap().accepts())
}

#[test]
fn each_normal_form_is_reached_and_keeps_the_language() {
    let forms =
        [NormalForm::NoEpsilon, NormalForm::NoUnit, NormalForm::NoUseless, NormalForm::Chomsky];
    let string = |length, number: usize| -> Vec<_> {
        (0..length).map(|place| ["a", "b", "c"][number / 3_usize.pow(place) % 3]).collect()
    };
    let strings: Vec<_> = (0..4)
        .flat_map(|length| (0..3_usize.pow(length)).map(move |n| string(length, n)))
        .collect();
    for given in (0..80).map(random_grammar).filter(|it| it.productive()[it.start().index()]) {
        let mut in_turn = given.clone();
        for (at, form) in forms.into_iter().enumerate() {
            let converted = form.convert(&given).unwrap();
            assert_eq!(form.violation(&converted), None, "{form:?} of {given:?}");
            assert!(strings.iter().all(|it| derives(&given, it) == derives(&converted, it)));
            in_turn = form.convert(&in_turn).unwrap();
            assert!(forms[..=at].iter().all(|earlier| earlier.violation(&in_turn).is_none()));
        }
    }
}

#[test]
fn a_violation_is_the_first_production_outside_the_form() {
    let given = grammar("S -> a S | A | B c\nA -> ε\nB -> B b");
    let number = |form: NormalForm| form.violation(&given).map(|id| id.index());
    assert_eq!(number(NormalForm::Chomsky), Some(1));
    assert_eq!(number(NormalForm::NoUnit), Some(2));
    assert_eq!(number(NormalForm::NoUseless), Some(3));
    assert_eq!(number(NormalForm::NoEpsilon), Some(4));
    assert_eq!(NormalForm::NoEpsilon.violation(&grammar("S -> A | ε\nA -> a")), None);
}

#[test]
fn no_grammar_is_proved_unambiguous_that_has_two_trees() {
    for given in (0..40).map(random_grammar) {
        if Ambiguity::of(&given) == Ambiguity::Unambiguous {
            assert_eq!(ambiguity(&given), None, "{given:?}");
        }
    }
    for text in ["%left +\nE -> E + E | a", "S -> S | a", "S -> a | a"] {
        assert!(matches!(Ambiguity::of(&grammar(text)), Ambiguity::Ambiguous(_)), "{text}");
    }
}

#[test]
fn differences_beyond_the_search_are_decided() {
    let compare = |one: &str, other: &str| Language::new(&grammar(one)).compare(&grammar(other));
    // Nesting to a depth of 60, and to any depth.
    let levels: String = (0..60).map(|n| format!("<n{n}> -> ( <n{}> ) | x\n", n + 1)).collect();
    let (finite, infinite) = (levels + "<n60> -> x", "S -> ( S ) | x");
    assert!(matches!(compare(infinite, &finite), Ok(Comparison::Lost(s)) if s.len() == 123));
    assert!(matches!(compare(&finite, infinite), Ok(Comparison::Gained(s)) if s.len() == 123));
    // All strings of a, but for the one of length 50.
    let chain: String = (0..50).map(|n| format!("<n{n}> -> a <n{}> | ε\n", n + 1)).collect();
    let found = compare("S -> a S | ε", &(chain + "<n50> -> a T\nT -> a T | ε"));
    assert_eq!(found, Ok(Comparison::Lost(vec!["a".to_owned(); 50])));
}

#[test]
fn the_declarations_select_the_tree_that_respects_them() {
    for text in [EXPRESSIONS.to_owned(), format!("S -> |- E -|\n{EXPRESSIONS}")] {
        let given = grammar(&text);
        let grouping = Grouping::new(&given).unwrap();
        for input in ["a - a - a * a", "a ^ a ^ a + a", "- a * ( a + a ) ^ a"] {
            let marked = given.spells_end_marker().then(|| format!("|- {input} -|"));
            let input = symbols(&given, marked.as_deref().unwrap_or(input));
            let mut trees = Parse::new(&given, &input).unwrap().trees(100).unwrap();
            trees.retain(|tree| tree.respects_priorities(&given));
            assert_eq!((trees.len(), grouping.trees(&input, 5).unwrap()), (1, trees));
        }
    }
    let count = |text, input| {
        let given = grammar(text);
        Grouping::new(&given).unwrap().trees(&symbols(&given, input), 5).unwrap().len()
    };
    assert_eq!(count("%nonassoc <\nE -> E < E | a", "a < a < a"), 0);
    assert_eq!(count("%left +\nE -> E + E | E * E | a", "a * a * a"), 2);
}

#[test]
fn a_grammar_groups_as_declared_or_a_sentence_shows_otherwise() {
    let grouping = Grouping::new(&grammar("%left +\n%left *\nE -> E + E | E * E | a")).unwrap();
    let wrong = |text| grouping.misgrouping(&grammar(text)).unwrap().map(|it| it.sentence.concat());
    assert_eq!(wrong("S -> E $\nE -> E + T | T\nT -> T * a | a"), None);
    assert_eq!(wrong("E -> T X\nX -> + T X | ε\nT -> a Y\nY -> * a Y | ε"), None);
    assert_eq!(wrong("E -> T + E | T\nT -> T * a | a").as_deref(), Some("a+a+a"));
    assert!(wrong("E -> E * T | T\nT -> T + a | a").is_some());
    assert!(wrong("E -> E + E | E * E | a").is_some());
}

#[test]
fn an_expression_grammar_is_stratified_where_that_keeps_its_language() {
    let stratified = |text| Grouping::new(&grammar(text)).unwrap().stratified();
    let textbook = "E -> E + T | E - T | T\nT -> T * U | U\nU -> - U | P\nP -> F ^ U | F\n\
        F -> ( E ) | a";
    assert!(is_renaming(&stratified(EXPRESSIONS).unwrap(), &grammar(textbook)));
    assert!(stratified("%nonassoc <\nE -> E < E | a").is_none());
    assert!(stratified("%right !\n%left +\nE -> E + E | ! E | a").is_none());
}
