//! Questions about a student's own grammar, and sheets that give nothing away.

use std::path::Path;

use super::{Random, docs, exercise, exercise_text, mark, mark_at, refusal, try_exercise};
use crate::exercise::{Exercise, for_students, no_files};
use crate::render::handout::{Handout, latex, markdown};
use crate::render::{csv, html, template, toml};
use crate::results::{Feedback, Status};
use crate::{lint, worksheet};

const GIVEN: &str = "L -> L , x | x | ( L )";
const MODEL: &str =
    "goals = ['ll1']\nanswer = '''\nL -> x Hidden | ( L ) Hidden\nHidden -> , x Hidden | ε\n'''";
/// Each is an LL(1) grammar for the same language.
const OWN: [&str; 3] = [
    "L -> x R | ( L ) R\nR -> , x R | ε",
    "L -> H R\nR -> ε | , x R\nH -> ( L ) | x",
    "L -> H R\nH -> x | ( L )\nR -> C x R | ε\nC -> ,",
];
const LATER: [(&str, &str); 8] = [
    ("nullable", ""),
    ("first", ""),
    ("follow", ""),
    ("predict", ""),
    ("ll1-table", ""),
    ("ll1-trace", "input = '( x , x )'"),
    ("lr-table", "method = 'slr'"),
    ("derivation", "input = 'x , x'"),
];

fn on_own_grammar() -> String {
    let keys = LATER.map(|(_, keys)| format!("{keys}\ngrammar_from = 'fix'"));
    let later = LATER.iter().zip(&keys).map(|(&(kind, _), keys)| (kind, kind, keys.as_str()));
    let questions: Vec<_> = [("fix", "rewrite", MODEL)].into_iter().chain(later).collect();
    exercise_text("", GIVEN, &questions)
}

fn keys(exercise: &Exercise) -> String {
    exercise.questions.iter().map(|it| toml::section(&it.id, &it.problem.key())).collect()
}

#[test]
fn marking_against_an_own_grammar_equals_marking_an_exercise_written_on_it() {
    let (sheet, mut random) = (try_exercise(&on_own_grammar()).unwrap(), Random::new(14));
    let mut mistakes = 0;
    for own in OWN {
        let direct = exercise(own, &LATER.map(|(kind, keys)| (kind, kind, keys)));
        let right = keys(&direct);
        for slips in 0..4 {
            let mut lines: Vec<_> = right.lines().map(str::to_owned).collect();
            for _ in 0..3 * slips {
                let at = random.below(lines.len());
                if let Some((name, value)) = lines[at].split_once(" = ") {
                    lines[at] = format!("{name} = {}", value.replacen('x', ")", 1));
                }
            }
            let answers = format!("{}\n[fix]\ngrammar = '''\n{own}\n'''\n", lines.join("\n"));
            let [by_own, by_direct] = [&sheet, &direct].map(|it| mark(it, &[("a.toml", &answers)]));
            by_own.answer("fix").assert_correct();
            for expected in &by_direct.questions {
                let found = by_own.answer(&expected.id);
                let [found, expected] = [found, expected]
                    .map(|it| serde_json::json!([it.score, it.status, it.findings]));
                assert_eq!(found, expected, "{answers}");
            }
            mistakes += by_own.questions.iter().filter(|it| it.status != Status::Correct).count();
        }
    }
    assert!(mistakes > 3, "{mistakes}");
}

#[test]
fn hints_against_the_model_do_not_show_it() {
    let sheet = try_exercise(&on_own_grammar()).unwrap();
    let files = [("a.toml", "[first]\nL = ['x', '(']\n[ll1-table.L]\nx = 'L -> x'")];
    let shown = |level| serde_json::to_string(&mark_at(&sheet, &files, level)).unwrap();
    assert!(shown(Feedback::Full).contains("Hidden"));
    assert!(!shown(Feedback::Hints).contains("Hidden"), "{}", shown(Feedback::Hints));
    assert!(mark(&sheet, &files).answer("first").needs_review);
}

#[test]
fn a_grammar_comes_only_from_an_earlier_question_that_asks_for_one() {
    let refused = |questions| refusal(&exercise_text("", GIVEN, questions));
    let (later, sets) = (("q", "first", "grammar_from = 'fix'"), ("fix", "first", ""));
    let (before, after) = ([later, sets], [sets, later]);
    assert!(refused(&before).contains("unknown earlier question `fix`"));
    assert!(refused(&after).contains("must be a `rewrite`"));
}

/// Everything that students are given.
fn published(exercise: &Exercise) -> String {
    let [handout, sheet] =
        [Handout::questions(exercise), Handout::answer_sheet(exercise, |it| it.blank())];
    let tables = exercise.questions.iter().flat_map(|it| csv::file(&it.blank()).unwrap());
    let all = [
        markdown::render(&handout),
        latex::render(&handout),
        html::handout::render(&handout).unwrap(),
        markdown::render(&sheet),
        template::render(exercise),
        worksheet::page::static_page(exercise).unwrap(),
        String::from_utf8(tables.collect()).unwrap(),
    ];
    all.concat()
}

fn texts(value: &::toml::Value) -> Vec<&str> {
    match value {
        ::toml::Value::Array(all) => all.iter().flat_map(texts).collect(),
        ::toml::Value::Table(all) => {
            all.iter().filter(|it| it.0 != "name").flat_map(|it| texts(it.1)).collect()
        }
        _ => value.as_str().into_iter().flat_map(str::lines).collect(),
    }
}

/// Told from the text of the exercise, as the manual has it.
fn secrets(question: &::toml::Table) -> Vec<&str> {
    let hidden: &[&str] = match question["kind"].as_str().unwrap() {
        _ if question.get("show_source") == Some(&false.into()) => &["regex", "grammar"],
        "regex" | "grammar" => &["regex"],
        "scanner" => &["tokens"],
        _ => &[],
    };
    let values = hidden.iter().chain(&["answer", "rubric"]).filter_map(|key| question.get(*key));
    // A shorter text is found in any page by chance.
    values.flat_map(texts).filter(|text| text.len() > 6).collect()
}

#[test]
fn no_handout_template_or_students_copy_holds_a_secret() {
    let mut sources = docs::texts();
    sources.extend([include_str!("files/every-kind.toml").to_owned(), on_own_grammar()]);
    let mut count = 0;
    for text in sources {
        let document: ::toml::Table = text.parse().unwrap();
        let copy = for_students(&text, Path::new("exercise.toml"), &no_files).unwrap();
        let [whole, public] = [&text, &copy].map(|text| try_exercise(text).unwrap());
        let all = published(&whole) + &published(&public) + &copy;
        assert!(!all.contains("Hidden"), "{copy}");
        for question in document["question"].as_array().unwrap() {
            for secret in secrets(question.as_table().unwrap()) {
                // Another question may be given the same text to work on.
                assert!(!all.contains(secret) || text.matches(secret).count() > 1, "{secret}");
                count += 1;
            }
        }
        assert!(!copy.contains("answer =") && !copy.contains("rubric"), "{copy}");
        assert_eq!(template::render(&public), template::render(&whole));
        let untouched = mark(&public, &[("answers.toml", &template::render(&public))]);
        assert!(untouched.questions.iter().all(|it| it.status == Status::Missing), "{copy}");
        for answer in mark(&public, &[("answers.toml", &keys(&whole))]).questions {
            assert!(!answer.status.is_failing(), "{answer:#?}");
        }
    }
    assert!(count > 8, "{count}");
}

#[test]
fn lint_names_a_printed_answer_and_no_other() {
    let rewritten = format!("grammar = '''\n{}\n'''", OWN[1]);
    let machine = "automaton = { start = 'p', final = ['p'], moves.p = { a = 'p' } }";
    for (questions, remedy) in [
        ([("a", "rewrite", MODEL), ("b", "first", &*rewritten)], "grammar_from = \"a\""),
        (
            [("a", "regex", "regex = 'aa*'\nprompt = 'p'"), ("b", "dfa", "regex = 'a+'")],
            "show_source",
        ),
        ([("a", "dfa", "regex = 'a*'"), ("b", "regex", machine)], "prints an answer to `a`"),
        ([("a", "rewrite", MODEL), ("b", "first", "")], "Nothing is wrong"),
    ] {
        let report = lint::render(&exercise(GIVEN, &questions));
        assert!(report.contains(remedy), "{report}");
    }
}
