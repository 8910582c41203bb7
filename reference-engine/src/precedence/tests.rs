use super::{Class, Functions, Matrix, Obstacle, Relation};
use crate::grammar::{Grammar, Symbol};
use crate::sets::Sets;
use crate::testing::{grammar, random_grammar, symbols};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";

/// A row of signs per symbol, with `.` for an empty cell and `!` for a conflict.
fn rows(matrix: &Matrix, order: &[Symbol]) -> Vec<String> {
    let sign = |top, next| match matrix.relations(top, next)[..] {
        [] => '.',
        [Relation::Less] => '<',
        [Relation::Equal] => '=',
        [Relation::Greater] => '>',
        _ => '!',
    };
    order.iter().map(|&top| order.iter().map(|&next| sign(top, next)).collect()).collect()
}

fn operator_rows(text: &str, order: &str) -> Vec<String> {
    let grammar = grammar(text);
    rows(&Matrix::operator(&grammar, &Sets::new(&grammar)), &symbols(&grammar, order))
}

#[test]
fn priorities_give_the_matrix_of_the_layered_grammar() {
    let expected = ["><<><>", ">><><>", "<<<=<.", ">>.>.>", ">>.>.>", "<<<.<."];
    assert_eq!(operator_rows(EXPRESSIONS, "+ * ( ) id $"), expected);
    let ambiguous = "%left +\n%left *\nE -> E + E | E * E | ( E ) | id";
    assert_eq!(operator_rows(ambiguous, "+ * ( ) id $"), expected);
}

#[test]
fn associativity_decides_the_diagonal() {
    let text = "%nonassoc =\n%right ^\nE -> E = E | E ^ E | E + E | id";
    assert_eq!(operator_rows(text, "= ^ +"), [".<!", "><!", "!!!"]);
}

#[test]
fn simple_relations_cover_nonterminals() {
    let grammar = grammar("S -> a S b | c");
    let matrix = Matrix::simple(&grammar, &Sets::new(&grammar));
    let order = symbols(&grammar, "S a b c $");
    assert_eq!(rows(&matrix, &order), ["..=..", "=<.<.", "..>.>", "..>.>", ".<.<."]);
}

#[test]
fn functions_are_the_longest_paths() {
    let grammar = grammar("%left +\n%left *\nE -> E + E | E * E | id");
    let matrix = Matrix::operator(&grammar, &Sets::new(&grammar));
    let functions = Functions::new(&grammar, &matrix).unwrap();
    let values: Vec<_> = grammar.terminals().map(|id| (functions.f(id), functions.g(id))).collect();
    assert_eq!(values, [(2, 1), (4, 3), (4, 5), (0, 0)]);
}

#[test]
fn a_conflict_leaves_no_functions() {
    let grammar = grammar("E -> E + E | id");
    assert_eq!(Functions::new(&grammar, &Matrix::operator(&grammar, &Sets::new(&grammar))), None);
}

#[test]
fn each_obstacle_is_found() {
    let obstacle = |class: Class, text| class.obstacle(&grammar(text));
    assert!(matches!(
        obstacle(Class::Operator, "S -> S S | a"),
        Some(Obstacle::AdjacentNonterminals(_))
    ));
    assert!(matches!(obstacle(Class::Operator, "S -> ε"), Some(Obstacle::EmptyRightSide(_))));
    assert!(matches!(
        obstacle(Class::Weak, "S -> A | a\nA -> a"),
        Some(Obstacle::SameRightSide(..))
    ));
    assert!(matches!(obstacle(Class::Weak, "S -> a b | a B\nB -> b"), Some(Obstacle::Suffix(..))));
    assert!(matches!(obstacle(Class::Simple, "S -> S | a"), Some(Obstacle::Cycle(_))));
    assert!(matches!(obstacle(Class::Simple, EXPRESSIONS), Some(Obstacle::Conflict(..))));
    assert_eq!(obstacle(Class::Weak, EXPRESSIONS), None);
    assert_eq!(obstacle(Class::OperatorPrecedence, EXPRESSIONS), None);
}

#[test]
fn every_simple_precedence_grammar_is_a_weak_one() {
    let is_simple = |grammar: &Grammar| Class::Simple.obstacle(grammar).is_none();
    let simple: Vec<_> = (0..1000).map(random_grammar).filter(is_simple).collect();
    assert!(simple.len() > 50);
    assert!(simple.iter().all(|grammar| Class::Weak.obstacle(grammar).is_none()));
}
