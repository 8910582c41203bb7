//! `parse-tree` and `ast`.

use super::derivations::{AMBIGUOUS, answer, pairs};
use super::{EXPRESSIONS, LL_EXPRESSIONS, check_keys_and_blanks, exercise, exercise_text, refusal};
use crate::form::Picture;
use crate::results::{QuestionResult, Status};

const SUM: &str = "[E [E [T [F id]]] + [T [F id]]]";

fn tree(grammar: &str, kind: &str, input: &str, tree: &str) -> QuestionResult {
    let exercise = exercise(grammar, &[("q", kind, &format!("input = '{input}'\npoints = 6"))]);
    check_keys_and_blanks(&exercise);
    pairs(&exercise, &format!("tree = {tree:?}"))
}

#[test]
fn a_tree_is_read_in_every_notation() {
    let exercise = exercise(EXPRESSIONS, &[("q", "parse-tree", "input = '( id )'")]);
    for (name, text) in [
        ("q.txt", "[E [T [F ( [E [T [F id]]] )]]]"),
        ("q.txt", "My tree is: [E[T[F([E[T[F[id]]]])]]]."),
        ("q.txt", "(E (T (F ( (E (T (F id))) ))))"),
        ("q.txt", "E(T(F('(', E(T(F(id))), ')')))"),
        ("q.txt", "\\Tree [.E [.T [.F ( [.E [.T [.F id ] ] ] ) ] ] ]"),
        ("q.csv", "tree\n[E' [E [T [F ( [E [T [F [id x]]]] )]]]]"),
        (
            "a.md",
            "## q\nThe brackets come first.\n```\n[E\n  [T\n    [F ( [E [T [F id]]] )]\n  ]\n]\n```",
        ),
    ] {
        let marked = answer(&exercise, name, text);
        assert_eq!(marked.status, Status::Correct, "{text}\n{:#?}", marked.findings);
    }
}

#[test]
fn brackets_commas_markers_and_empty_sides_may_be_in_the_grammar() {
    tree("S -> [ L ]\nL -> L , a | a", "parse-tree", "[ a , a ]", "[S [ [L [L a] , a] ]]")
        .assert_correct();
    tree("S -> E $\nE -> a", "parse-tree", "a", "[S [E a]]").assert_correct();
    tree(LL_EXPRESSIONS, "parse-tree", "id", "[E [T [F id] [T' eps]] [E']]").assert_correct();
    assert_eq!(
        tree(LL_EXPRESSIONS, "parse-tree", "id", "[E [T [F id] T'] [E' ε]]").counts(),
        (1, 0)
    );
}

#[test]
fn a_skipped_added_or_misnamed_node_costs_once() {
    for faulty in [
        "[E [E [T id]] + [T [F id]]]",
        "[E [T [F id]] + [T [F id]]]",
        "[E [E [T [F id]]] + [E [T [F id]]]]",
        "[E [E [T [T id]]] + [T [F id]]]",
        "[E [E [T [F id]]] * [T [F id]]]",
    ] {
        let marked = tree(EXPRESSIONS, "parse-tree", "id + id", faulty);
        assert_eq!(marked.score.value(), 5.0, "{faulty}\n{:#?}", marked.findings);
        assert!(marked.says("is no production"), "{faulty}\n{:#?}", marked.findings);
    }
    assert_eq!(tree(EXPRESSIONS, "parse-tree", "id + id", "[E id + id]").score.value(), 1.0);
    assert!(tree(EXPRESSIONS, "parse-tree", "id * id", SUM).says("not the one that id * id needs"));
}

#[test]
fn the_picture_marks_the_faulty_node() {
    let marked = tree(EXPRESSIONS, "parse-tree", "id + id", "[E [E [T [F id]]] + [T id]]");
    let [Picture::Tree(root)] = &marked.pictures[..] else { panic!("{:?}", marked.pictures) };
    let findings: Vec<_> = root.children.iter().map(|child| child.label.finding).collect();
    assert_eq!((root.label.finding, findings), (None, vec![None, None, Some(0)]));
}

#[test]
fn any_tree_of_an_ambiguous_input_is_right_unless_priorities_bind_it() {
    let input = "id + id * id";
    tree(AMBIGUOUS, "parse-tree", input, "[E [E [E id] + [E id]] * [E id]]").assert_correct();
    tree(AMBIGUOUS, "parse-tree", input, "[E [E id] + [E [E id] * [E id]]]").assert_correct();
    let declared = format!("%left +\n%left *\n{AMBIGUOUS}");
    tree(AMBIGUOUS, "ast", input, "[* [+ id id] id]").assert_correct();
    tree(&declared, "ast", input, "[+ id [* id id]]").assert_correct();
    assert_eq!(tree(&declared, "ast", input, "[* [+ id id] id]").status, Status::Incorrect);
}

#[test]
fn an_abstract_tree_follows_the_grouping() {
    for right in
        ["[* [+ id id] id]", "(* (+ id id) id)", "*(+(id, id), id)", "[* [+ [id] [id]] [id]]"]
    {
        tree(EXPRESSIONS, "ast", "( id + id ) * id", right).assert_correct();
    }
    tree(LL_EXPRESSIONS, "ast", "id + id + id", "[+ [+ id id] id]").assert_correct();
    tree(EXPRESSIONS, "ast", "( id )", "id").assert_correct();
    let regrouped = tree(EXPRESSIONS, "ast", "id + id * id", "[* [+ id id] id]");
    assert!(regrouped.score.value() == 0.0 && regrouped.says("+ applies to id and [* id id]"));
    assert_eq!(tree(EXPRESSIONS, "ast", "id + id * id", "[+ id [+ id id]]").score.value(), 3.0);
    assert_eq!(tree(EXPRESSIONS, "ast", "id + id", SUM).score.value(), 0.0);
}

#[test]
fn what_is_no_tree_or_too_deep_goes_to_review() {
    for text in [
        "see my drawing".to_owned(),
        "[E ".repeat(5_000),
        "E(".repeat(5_000),
        "E(id)".to_owned() + &"(id)".repeat(5_000),
    ] {
        let marked = tree(EXPRESSIONS, "parse-tree", "id", &text);
        assert_eq!(marked.status, Status::Unreadable, "{}", &text[..10]);
    }
}

#[test]
fn an_input_without_an_operator_has_no_abstract_tree() {
    let text = exercise_text("", "S -> A B\nA -> a\nB -> b", &[("q", "ast", "input = 'a b'")]);
    assert!(refusal(&text).contains("S -> A B has no operator"));
}
