//! What holds of the marks for `rewrite` and `grammar`, on many answers.

use reference_engine::grammar::Grammar;
use reference_engine::language::{Comparison, Language};

use super::{
    Random, STYLES, check_keys_and_blanks, exercise, exercise_text, mark_at, try_exercise,
};
use crate::exercise::Exercise;
use crate::render::statement::Statement;
use crate::results::{Feedback, QuestionResult};

/// Each given grammar, with the textbook's rewrite and their terminals.
const SAMPLES: [(&str, &str, &[&str]); 2] = [
    ("S -> S a b | S c | d d", "S -> d d A\nA -> a b A\nA -> c A\nA -> ε", &["a", "b", "c", "d"]),
    (
        "S -> ( A ) | a\nA -> A + S | S",
        "S -> ( A )\nS -> a\nA -> S B\nB -> + S B\nB -> ε",
        &["(", ")", "a", "+"],
    ),
];

fn question(given: &str) -> Exercise {
    exercise(given, &[("q", "rewrite", "goals = ['no-left-recursion']")])
}

fn marked(exercise: &Exercise, rules: &str, level: Feedback) -> QuestionResult {
    let text = format!("[q]\ngrammar = \"\"\"\n{rules}\n\"\"\"");
    mark_at(exercise, &[("answers.toml", &text)], level).answer("q").clone()
}

/// The rules, one to a line, with one symbol changed, added or removed.
fn with_slip(random: &mut Random, rules: &str, terminals: &[&str]) -> Vec<String> {
    let mut lines: Vec<_> = rules.lines().map(String::from).collect();
    let at = random.below(lines.len());
    let mut words: Vec<_> = lines[at].split(' ').filter(|&word| word != "ε").collect();
    let symbols = [terminals, &["S", "A"]].concat();
    let (place, symbol) = (2 + random.below(words.len() - 1), *random.pick(&symbols));
    match random.below(3) {
        0 if place < words.len() => words[place] = symbol,
        1 if place < words.len() => _ = words.remove(place),
        _ => words.insert(place, symbol),
    }
    lines[at] = if words.len() == 2 { format!("{} -> ε", words[0]) } else { words.join(" ") };
    lines
}

#[test]
fn one_edit_costs_one_slip_and_its_repair_gives_the_language() {
    let mut repaired = 0;
    for (given, right, terminals) in SAMPLES {
        let (exercise, language) =
            (question(given), Language::new(&Grammar::parse(given).unwrap()));
        for seed in 0..6 {
            let mut lines = with_slip(&mut Random::new(seed), right, terminals);
            let text = lines.join("\n");
            let answer = marked(&exercise, &text, Feedback::Full);
            assert!(answer.score.value() >= 7.5, "{text}\n{:#?}", answer.findings);
            for finding in &answer.findings {
                lines.retain(|line| Some(line) != finding.given.as_ref());
                lines.extend(finding.expected.clone());
                repaired += 1;
            }
            lines.sort_by_key(|line| !line.starts_with('S'));
            let found = language.compare(&Grammar::parse(&lines.join("\n")).unwrap());
            assert!(matches!(found, Ok(Comparison::Agree { .. })), "{text}\n{lines:?}");
        }
    }
    assert!(repaired >= 8, "{repaired}");
}

#[test]
fn a_hint_names_the_place_of_a_slip_and_not_its_repair() {
    let exercise = question(SAMPLES[0].0);
    let slipped = "S -> d d Rest\nRest -> a b Rest | c | ε";
    let hinted = marked(&exercise, slipped, Feedback::Hints);
    assert!(hinted.says("rules for Rest") && !hinted.says("c Rest"), "{hinted:#?}");
    assert!(marked(&exercise, slipped, Feedback::Full).says("change Rest -> c to Rest -> c Rest"));
}

#[test]
fn random_padded_and_hedged_grammars_average_under_a_tenth() {
    let (given, _, terminals) = SAMPLES[0];
    let exercise = question(given);
    let random = |random: &mut Random| random.grammar(terminals).replace('\'', "");
    let padded = |random: &mut Random| {
        format!("{given} | {} {}", random.pick(&["S", "d d", "d"]), random.pick(terminals))
    };
    let hedged = |random: &mut Random| {
        let each = terminals.iter().map(|it| format!("{it} {}", random.pick(&["S", "A", "A"])));
        format!("S -> d A | d d A\nA -> {} | ε", each.collect::<Vec<_>>().join(" | "))
    };
    for guess in [&random as &dyn Fn(&mut Random) -> String, &padded, &hedged] {
        let guesses = (0..8).map(|seed| guess(&mut Random::new(seed)));
        let scores: Vec<_> =
            guesses.map(|it| (marked(&exercise, &it, Feedback::Score).score.value(), it)).collect();
        assert!(scores.iter().map(|it| it.0).sum::<f64>() < scores.len() as f64, "{scores:?}");
    }
}

#[test]
fn the_key_meets_each_goal_that_the_engine_can_reach() {
    let loose = "S -> a S b | A | B\nA -> a A | ε\nB -> B b\nC -> c";
    let declared = "%left +\n%right ^\nE -> E + E | E ^ E | ( E ) | n";
    for (grammar, goals) in [
        (loose, "'cnf'"),
        (loose, "'no-epsilon', 'no-unit', 'no-useless'"),
        ("S -> a S | b\nC -> c", "'no-useless'"),
        (declared, "'unambiguous', 'precedence'"),
    ] {
        check_keys_and_blanks(&exercise(
            grammar,
            &[("q", "rewrite", &format!("goals = [{goals}]"))],
        ));
    }
}

#[test]
fn a_hidden_model_earns_full_marks_and_shows_in_no_statement_or_hint() {
    let models = ["answer = 'Zeta -> ( Zeta ) Zeta | ε'", "regex = '(ab)*c'\ngoals = ['ll1']"];
    for (style, model) in STYLES.iter().zip(models.iter().cycle()) {
        let keys = format!("prompt = 'As in the lecture.'\n{model}");
        let text = exercise_text(&format!("style = '{style}'"), "", &[("q", "grammar", &keys)]);
        let exercise = try_exercise(&text).unwrap();
        check_keys_and_blanks(&exercise);
        let statement = Statement::of(&exercise, &exercise.questions[0]);
        let hinted = marked(&exercise, "S -> S S | ε", Feedback::Hints);
        let blank = exercise.questions[0].problem.blank();
        let shown = format!("{:?} {blank:?} {hinted:?}", statement.paragraphs);
        assert!(statement.grammar.is_none() && !hinted.findings.is_empty());
        assert!(["Zeta", "(ab)", "Q0"].iter().all(|secret| !shown.contains(secret)), "{shown}");
    }
}
