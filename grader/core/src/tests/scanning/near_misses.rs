//! One slip costs once, and guessing does not pay.

use reference_engine::regular::{Automaton, Syntax};

use super::{answer, question, random_regex};
use crate::results::{Feedback, QuestionResult, Status};
use crate::tests::{Random, mark_at};

/// Over a and b, with the start 0. Each row has the two targets, and then 1 if it is final.
type Rows = Vec<[usize; 3]>;

const KEYS: [&str; 4] = ["(a|b)*abb", "b*(ab*ab*)*", "(ab|ba)*(a|bb)", "a(a|b)*b"];

fn nfa(regex: &str) -> Automaton {
    Automaton::from_regex(&Syntax::default().parse(regex).unwrap())
}

fn is_same(one: &Automaton, other: &Automaton) -> bool {
    one.difference(other).unwrap().is_none()
}

fn is_trivial(automaton: &Automaton) -> bool {
    is_same(automaton, &nfa("∅")) || is_same(automaton, &nfa("(a|b)*"))
}

fn random_rows(random: &mut Random, states: usize) -> Rows {
    (0..states).map(|_| [random.below(states), random.below(states), random.below(2)]).collect()
}

fn dfa(rows: &Rows) -> Automaton {
    let mut dfa = Automaton::new(rows.len());
    dfa.add_start(0);
    for (from, &[a, b, end]) in rows.iter().enumerate() {
        dfa.add_move(from, Some('a'.into()), a);
        dfa.add_move(from, Some('b'.into()), b);
        if end == 1 {
            dfa.add_final(from);
        }
    }
    dfa
}

fn table(rows: &Rows) -> String {
    let row =
        |(at, [a, b, end]): (usize, &[usize; 3])| format!("{}{at},{a},{b}\n", "*".repeat(*end));
    format!("state,a,b\n->{}", rows.iter().enumerate().map(row).collect::<String>())
}

/// Makes the changes that the findings show.
fn follow(rows: &mut Rows, marked: &QuestionResult) {
    for finding in &marked.findings {
        let row = &mut rows[finding.row.as_ref().unwrap().parse::<usize>().unwrap()];
        match (finding.column.as_deref(), finding.expected.as_deref().unwrap()) {
            (None, wanted) => row[2] = usize::from(wanted == "final"),
            (Some(column), target) => row[usize::from(column == "b")] = target.parse().unwrap(),
        }
    }
}

#[test]
fn one_edit_of_a_random_dfa_costs_one_slip_and_its_repair_is_right() {
    let (mut random, mut tried) = (Random::new(3), 0);
    while tried < 40 {
        let mut rows = random_rows(&mut random, 4);
        let key = dfa(&rows);
        let (state, column) = (random.below(4), random.below(3));
        rows[state][column] = random.below(if column == 2 { 2 } else { 4 });
        let is_minimal = key.minimize().unwrap().states() == 4;
        if !is_minimal || is_trivial(&dfa(&rows)) || is_same(&key, &dfa(&rows)) {
            continue;
        }
        let regex = Syntax::default().write(&key.to_regex().unwrap());
        let exercise = question("dfa", &format!("regex = '{regex}'\nminimal = true"));
        let marked = answer(&exercise, "csv", &table(&rows));
        assert_eq!((marked.score.value(), marked.findings.len()), (7.5, 1), "{marked:#?}");
        follow(&mut rows, &marked);
        assert!(is_same(&key, &dfa(&rows)), "{marked:#?}");
        tried += 1;
    }
}

#[test]
fn one_edit_of_a_random_regex_costs_one_slip_and_its_repair_is_right() {
    let (mut random, mut tried) = (Random::new(4), 0);
    while tried < 40 {
        // The last symbol leaves no alternative outermost, where it might be a hedge.
        let key = format!("{} b", random_regex(&mut random, &["a", "b"], 3)).replace(' ', "");
        let at = random.below(key.len());
        let others: &[&str] = match &key[at..=at] {
            "a" | "b" => &["a", "b", "ab", "a*"],
            "*" | "?" => &["*", "+", "?", ""],
            _ => continue,
        };
        let new = *random.pick(others);
        let slipped = format!("{}{new}{}", &key[..at], &key[at + 1..]);
        let size = |text: &str| text.replace(['(', ')'], "").len();
        let is_one_edit = new.len() < 2 || new.contains(&key[at..=at]);
        let is_wrong = !is_same(&nfa(&key), &nfa(&slipped)) && !is_trivial(&nfa(&slipped));
        let is_over_both = key.contains('a');
        if !(is_one_edit && is_wrong && is_over_both) || size(&key).min(size(&slipped)) < 4 {
            continue;
        }
        let exercise = question("regex", &format!("regex = '{key}'"));
        let marked = answer(&exercise, "toml", &format!("q.regex = '{slipped}'"));
        assert_eq!(marked.score.value(), 7.5, "{slipped} for {key}");
        assert!(is_same(&nfa(&key), &nfa(marked.findings[0].expected.as_ref().unwrap())));
        tried += 1;
    }
}

#[test]
fn random_padded_and_hedged_answers_average_under_a_tenth() {
    let mut random = Random::new(5);
    let mut totals = [0.0; 5];
    let rounds = 5;
    for key in KEYS {
        let [regex, automaton] =
            ["regex", "dfa"].map(|kind| question(kind, &format!("regex = '{key}'")));
        for _ in 0..rounds {
            let guess = random_regex(&mut random, &["a", "b"], 2);
            let (rows, mut padded) = (random_rows(&mut random, 4), random_rows(&mut random, 2));
            padded.extend(random_rows(&mut random, 6));
            let texts = [guess.clone(), format!("(ε|ε)({guess})(ε|ε)"), format!("{key}|{guess}")];
            let regexes = texts.map(|text| answer(&regex, "toml", &format!("q.regex = '{text}'")));
            let tables = [rows, padded].map(|rows| answer(&automaton, "csv", &table(&rows)));
            for (total, marked) in totals.iter_mut().zip(regexes.iter().chain(&tables)) {
                // A second try that adds no string leaves the answer right.
                *total += if marked.status == Status::Correct { 0.0 } else { marked.score.value() };
            }
        }
    }
    assert!(totals.iter().all(|total| total / ((KEYS.len() * rounds) as f64) < 1.0), "{totals:?}");
}

#[test]
fn a_hint_gives_the_place_of_a_slip_and_no_more() {
    let exercise = question("regex", "regex = '(a|b)*abb'");
    let result = mark_at(&exercise, &[("q.txt", "(a|b)+abb")], Feedback::Hints);
    let said = &result.answer("q").findings[0].message;
    assert_eq!(said, "The regex `(a|b)+abb` is nearly right. Look at the `+` at character 6.");
}
