//! What holds of the traces of random grammars.

use super::{marked, text};
use crate::exercise::Exercise;
use crate::form::Form;
use crate::render::csv;
use crate::results::QuestionResult;
use crate::tests::{
    EXPRESSIONS, LL_EXPRESSIONS, Random, STYLES, check_keys_and_blanks, exercise, mark,
    try_exercise,
};

/// Raise it for a longer search.
const ROUNDS: usize = 1;
const STACKED: [&str; 5] =
    ["ll1-trace", "lr-trace", "op-trace", "shift-reduce-trace", "backtrack-trace"];
const ALPHABETS: [&[&str]; 4] =
    [&["a", "b", "c"], &["(", "+", "id"], &["0", "1"], &[",", "-", "e", "s"]];

/// A question on a random grammar, and the rows of its key. Of several inputs it has the one
/// with the longest trace, which is a sentence more often than not.
fn random_question(
    random: &mut Random,
    kind: &str,
    style: &str,
    alphabet: &[&str],
) -> (Exercise, Vec<Vec<String>>) {
    loop {
        let grammar = random.grammar(alphabet);
        let used: Vec<_> =
            alphabet.iter().copied().filter(|it| grammar.contains(&format!("'{it}'"))).collect();
        let top = format!("style = '{style}'\nprefer = 'shift'");
        let mut longest: Option<(Exercise, Vec<Vec<String>>)> = None;
        for _ in (0..4).filter(|_| !used.is_empty()) {
            let input: Vec<_> = (0..1 + random.below(4)).map(|_| *random.pick(&used)).collect();
            let Ok(exercise) = try_exercise(&text(&top, &grammar, kind, &input.join(" "))) else {
                break;
            };
            let Form::Steps { rows, .. } = exercise.questions[0].problem.key() else {
                unreachable!()
            };
            if rows.len() > longest.as_ref().map_or(random.below(6), |it| it.1.len())
                && rows.len() < 40
            {
                longest = Some((exercise, rows));
            }
        }
        if let Some(found) = longest {
            return found;
        }
    }
}

fn file(rows: &[Vec<String>]) -> String {
    let columns = ["stack", "input", "action"].map(String::from).into();
    let form = Form::Steps { field: "steps".into(), columns, rows: rows.to_vec() };
    String::from_utf8(csv::file(&form).unwrap()).unwrap()
}

fn mark_rows(exercise: &Exercise, rows: &[Vec<String>]) -> QuestionResult {
    marked(exercise, &file(rows))
}

fn context(exercise: &Exercise, rows: &[Vec<String>]) -> String {
    let grammar = exercise.questions[0].notation.as_ref().unwrap().numbered_productions();
    let findings = mark_rows(exercise, rows).findings;
    let messages: Vec<_> = findings.iter().map(|it| (&it.row, &it.message)).collect();
    let Form::Steps { rows: key, .. } = exercise.questions[0].problem.key() else { unreachable!() };
    format!(
        "{} {grammar:?}\n{}\n{}\n{messages:#?}",
        exercise.questions[0].kind.name,
        file(&key),
        file(rows)
    )
}

/// Spoils one row that is not the last.
fn spoil(random: &mut Random, rows: &mut Vec<Vec<String>>) {
    let at = random.below(rows.len() - 1);
    match random.below(5) {
        0 => _ = rows.remove(at),
        1 => rows[at][2] = "accept".into(),
        2 => rows[at][1] = format!("{0} {0} {0} {0} {0} {1}", "S", rows[at][1]),
        _ => {
            let mut entries: Vec<_> = rows[at][0].split(' ').collect();
            let other = rows[random.below(rows.len())][0].split(' ').next_back().unwrap();
            entries.insert(1 + random.below(entries.len()), other);
            rows[at][0] = entries.join(" ");
        }
    }
}

#[test]
fn keys_earn_full_marks_and_blanks_none() {
    let mut random = Random::new(1);
    for kind in STACKED.into_iter().chain(["descent-trace"]) {
        for style in STYLES {
            for alphabet in ALPHABETS.iter().cycle().take(ROUNDS * 4) {
                let (exercise, rows) = random_question(&mut random, kind, style, alphabet);
                check_keys_and_blanks(&exercise);
                assert_eq!(exercise.questions[0].problem.reasons().len(), rows.len());
            }
        }
    }
}

#[test]
fn keys_of_grammars_that_spell_their_markers_earn_full_marks() {
    for (style, goal) in
        [("fischer", "S -> E $"), ("dhamdhere", "S -> |- E -|"), ("fischer", "S -> E")]
    {
        for kind in STACKED.into_iter().chain(["descent-trace"]) {
            for input in ["( n )", "( n", "n n"] {
                let text = text(
                    &format!("style = '{style}'"),
                    &format!("{goal}\nE -> ( E ) | n"),
                    kind,
                    input,
                );
                check_keys_and_blanks(&try_exercise(&text).unwrap());
            }
        }
    }
}

#[test]
fn one_spoiled_step_is_at_most_one_mistake() {
    let (mut random, mut found, mut tried) = (Random::new(2), 0, 0);
    for kind in STACKED.iter().cycle().take(ROUNDS * 150) {
        let style = *random.pick(&STYLES);
        let (exercise, mut rows) = random_question(&mut random, kind, style, ALPHABETS[0]);
        if rows.len() > 3 {
            spoil(&mut random, &mut rows);
            let count = mark_rows(&exercise, &rows).findings.len();
            assert!(count <= 1, "{}", context(&exercise, &rows));
            (found, tried) = (found + count, tried + 1);
        }
    }
    // A second bottom marker, or a nonterminal in operator precedence, changes nothing.
    assert!(found * 4 > tried * 3, "{found} of {tried}");
}

#[test]
fn renumbering_states_never_changes_a_score() {
    let mut random = Random::new(3);
    for _ in 0..ROUNDS * 100 {
        let style = *random.pick(&["aho", "sebesta"]);
        let (exercise, mut rows) = random_question(&mut random, "lr-trace", style, ALPHABETS[0]);
        for _ in 0..random.below(4).min(rows.len() / 2) {
            spoil(&mut random, &mut rows);
        }
        let before = mark_rows(&exercise, &rows).score;
        let mut numbers: Vec<usize> = (0..60).collect();
        random.shuffle(&mut numbers);
        let renamed =
            |word: &str| word.parse().map_or(word.into(), |it: usize| numbers[it].to_string());
        for row in &mut rows {
            row[0] = row[0].split(' ').map(renamed).collect::<Vec<_>>().join(" ");
            if let Some(target) = row[2].strip_prefix(['s', 'S']) {
                row[2] = format!("s{}", renamed(target));
            }
        }
        assert_eq!(mark_rows(&exercise, &rows).score, before, "{}", context(&exercise, &rows));
    }
}

#[test]
fn nothing_is_carried_from_an_invented_stack() {
    let mut random = Random::new(4);
    for kind in ["ll1-trace", "op-trace", "shift-reduce-trace"].iter().cycle().take(ROUNDS * 60) {
        let (exercise, mut rows) = random_question(&mut random, kind, "aho", ALPHABETS[0]);
        let token = rows[0][1].split(' ').next().unwrap().to_owned();
        for row in &mut rows[1..] {
            row[0] = row[0].replacen('$', &format!("${}", format!(" {token}").repeat(12)), 1);
        }
        let result = mark_rows(&exercise, &rows);
        assert_eq!(result.counts().1, 0, "{}", context(&exercise, &rows));
        assert!(result.counts().0 + 2 >= rows.len(), "{}", context(&exercise, &rows));
    }
}

#[test]
fn a_table_never_lowers_the_score_of_a_trace() {
    let (mut random, mut raised) = (Random::new(5), 0);
    let tasks = [
        (LL_EXPRESSIONS, "ll1-table", "ll1-trace", ""),
        (EXPRESSIONS, "opm", "op-trace", ""),
        (EXPRESSIONS, "lr-table", "lr-trace", "method = 'slr'"),
    ];
    for (grammar, table_kind, kind, more) in tasks {
        let keys = format!("{more}\ninput = 'id + id'");
        let exercise = exercise(grammar, &[("table", table_kind, more), ("q", kind, &keys)]);
        for _ in 0..ROUNDS * 20 {
            let [Form::Table(mut table), Form::Steps { mut rows, .. }] =
                [0, 1].map(|at| exercise.questions[at].problem.key())
            else {
                unreachable!()
            };
            for _ in 0..8 {
                let (row, column) =
                    (random.below(table.rows.len()), random.below(table.columns.len()));
                table.rows[row].1[column].clear();
            }
            // An error is what an emptied cell would give.
            let at = random.below(rows.len() - 1);
            rows[at][2] = "error".into();
            if random.below(2) == 0 {
                spoil(&mut random, &mut rows);
            }
            let table = String::from_utf8(csv::file(&Form::Table(table)).unwrap()).unwrap();
            let both = mark(&exercise, &[("table.csv", &table), ("q.csv", &file(&rows))]);
            let (with, alone) = (
                both.answer("q").score,
                mark(&exercise, &[("q.csv", &file(&rows))]).answer("q").score,
            );
            assert!(with >= alone, "{table}\n{}", file(&rows));
            raised += usize::from(with > alone);
        }
    }
    assert!(raised > 0);
}

#[test]
fn cells_in_any_disorder_are_marked_without_a_panic() {
    let mut random = Random::new(6);
    let odd = ["", "ε", "?", "$", "r99", "goto 7", "backtrack", "pop", "S -> ε", "0 0 0", "é→"];
    for kind in STACKED.iter().cycle().take(ROUNDS * 30) {
        let (style, alphabet) = (*random.pick(&STYLES), *random.pick(&ALPHABETS));
        let (exercise, key) = random_question(&mut random, kind, style, alphabet);
        for _ in 0..6 {
            let mut rows = key.clone();
            for _ in 0..=random.below(3 * key.len()) {
                let (row, column) = (random.below(key.len()), random.below(3));
                rows[row][column] = match random.below(4) {
                    0 => random.pick(&odd).to_string(),
                    1 => random.pick(&key)[random.below(3)].clone(),
                    _ => random.pick(&key)[column].clone(),
                };
            }
            // The harness checks that the findings account for the points, and for each other.
            let result = mark_rows(&exercise, &rows);
            assert!(result.score <= result.max_score);
        }
    }
}
