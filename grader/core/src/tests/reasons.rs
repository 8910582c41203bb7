//! The reasons of a key name the symbols of its facts, as each style writes them.

use super::{STYLES, try_exercise};
use crate::exercise::Question;
use crate::form::{Form, Table};
use crate::notation::{Notation, read_relations};

const EVERY_KIND: &str = include_str!("files/every-kind.toml");

/// The words of a sentence, without its quotes and punctuation.
fn words(reason: &str) -> Vec<&str> {
    fn bare(word: &str) -> &str {
        let quoted = word.split('`').find(|part| !part.is_empty()).filter(|_| word.contains('`'));
        let plain = || word.strip_suffix(['.', ',', ':']).filter(|rest| !rest.is_empty());
        quoted.or_else(plain).unwrap_or(word)
    }
    reason.split(' ').map(bare).collect()
}

fn has_words(reason: &str, text: &str) -> bool {
    let all = words(reason);
    text.split(' ').all(|word| all.contains(&word))
}

fn for_each_question(check: impl Fn(&Question, &Notation, &[Question])) {
    for style in STYLES {
        let exercise = try_exercise(&format!("style = '{style}'\n{EVERY_KIND}")).unwrap();
        for question in &exercise.questions {
            if let Some(notation) = &question.notation {
                check(question, notation, &exercise.questions);
            }
        }
    }
}

#[test]
fn no_reason_holds_a_sign_of_another_style() {
    for_each_question(|question, notation, _| {
        let style = notation.style();
        let bottom = if style.end_marker == "-|" { "|-" } else { "" };
        let own = [&style.end_marker, &style.epsilon, style.arrow(), bottom];
        // A rule about any grammar, in α and β, is quoted as the books print it.
        for reason in question.problem.reasons().into_iter().filter(|it| !it.contains('α')) {
            let signs = ["$", "-|", "|-", "ε", "λ", "->", "::="].into_iter();
            let mut foreign = signs.filter(|sign| !own.contains(sign));
            assert!(!foreign.any(|sign| has_words(&reason, sign)), "{}: {reason}", question.id);
            assert!(!reason.contains("`-|` stands before"), "{}: {reason}", question.id);
        }
    });
}

#[test]
fn each_fact_has_a_reason_that_names_its_symbols() {
    for_each_question(|question, _, _| {
        let (reasons, id) = (question.problem.reasons(), &question.id);
        match (question.kind.name, question.problem.key()) {
            (_, Form::Sets { rows, .. }) => {
                for (row, members) in &rows {
                    for member in members.iter().flatten() {
                        let names = |it: &String| it.contains(row) && has_words(it, member);
                        assert!(reasons.iter().any(names), "{id}: {row}, {member}");
                    }
                }
            }
            ("ll1-table" | "llk-table" | "opm", Form::Table(table)) => {
                for (row, cells) in &table.rows {
                    for (column, _) in table.columns.iter().zip(cells).filter(|it| !it.1.is_empty())
                    {
                        let names = |it: &String| has_words(it, row) && has_words(it, column);
                        assert!(reasons.iter().any(names), "{id}: {row}, {column}");
                    }
                }
            }
            ("ll1-trace" | "lr-trace" | "op-trace", Form::Steps { rows, .. }) => {
                for (row, reason) in rows[..rows.len() - 1].iter().zip(&reasons) {
                    let next = row[1].split(' ').next().unwrap();
                    assert!(has_words(reason, next), "{id}: {reason}");
                }
            }
            _ => {}
        }
    });
}

#[test]
fn each_relation_that_a_reason_states_is_in_the_matrix() {
    let holds = |matrix: &Table, claim: &[&str]| {
        let row = matrix.rows.iter().find(|row| row.0 == claim[0]);
        let column = matrix.columns.iter().position(|column| column == claim[2]);
        row.zip(column).is_some_and(|(row, column)| row.1[column] == [claim[1]])
    };
    for_each_question(|question, _, all| {
        let matrix = match question.kind.name {
            "op-trace" => all.iter().find(|other| other.kind.name == "opm").unwrap(),
            "opm" | "simple-precedence" => question,
            _ => return,
        };
        let Form::Table(matrix) = matrix.problem.key() else { unreachable!() };
        let mut claims = 0;
        for reason in question.problem.reasons() {
            let words = words(&reason);
            let is_sign = |word| read_relations(word).is_some_and(|all| all.len() == 1);
            if let Some(claim) = words.windows(3).find(|it| is_sign(it[1])) {
                assert!(holds(&matrix, claim), "{}: {reason}", question.id);
                claims += 1;
            }
        }
        assert!(claims > 0, "{}", question.id);
    });
}
