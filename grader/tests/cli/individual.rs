//! `generate`, `assign`, and `grade` with an exercise for each student.

use std::collections::BTreeSet;

use reference_engine::grammar::Grammar;
use reference_engine::lr::{Method, Table};
use reference_engine::sets::Sets;

use super::{Scratch, assert_holds};

const MODEL: &str = r#"title = "Homework"
grammar = """
E -> E + T | T
T -> T * F | F
F -> ( E ) | id
"""
question = [
  { id = "follow", kind = "follow" },
  { id = "table", kind = "lr-table", method = "slr", points = 20 },
  { id = "trace", kind = "lr-trace", method = "slr", input = "id + id * id" },
]
"#;

fn grammar(exercise: &str) -> Grammar {
    Grammar::parse(exercise.parse::<toml::Table>().unwrap()["grammar"].as_str().unwrap()).unwrap()
}

fn has_conflicts(grammar: &Grammar, method: Method) -> bool {
    Table::new(grammar, method).unwrap().conflicts().next().is_some()
}

fn states(grammar: &Grammar) -> usize {
    Table::new(grammar, Method::Lr0).unwrap().automaton().states().len()
}

fn roster(students: usize) -> String {
    (1..=students).map(|number| format!("s{number:03}\n")).collect()
}

/// A course in which `hw` is assigned.
fn course(model: &str, students: usize) -> Scratch {
    let course = Scratch::with(&[("exercises/hw.toml", model), ("roster.csv", &roster(students))]);
    course.succeed("assign exercises/hw.toml");
    course
}

fn hand_in(course: &Scratch, student: &str, key_of: &str, format: &str) {
    course.succeed(&format!("solve {key_of} --format {format} --out submissions/hw/{student}"));
}

fn steps(scratch: &Scratch, exercise: &str) -> usize {
    let key: toml::Table =
        scratch.succeed(&format!("solve {exercise} --format toml")).parse().unwrap();
    key["trace"]["steps"].as_array().unwrap().len()
}

#[test]
fn a_generated_grammar_is_what_was_ordered() {
    let scratch = Scratch::with(&[]);
    let classes = [
        ("slr,!lr0", Method::Slr, Method::Lr0),
        ("lalr,!slr", Method::Lalr, Method::Slr),
        ("lr1,!lalr", Method::Lr1, Method::Lalr),
    ];
    for (seed, (class, within, without)) in classes.into_iter().enumerate() {
        let exercise =
            scratch.succeed(&format!("generate --class {class} --trace-length 12 --seed {seed}"));
        let grammar = grammar(&exercise);
        assert!(!has_conflicts(&grammar, within) && has_conflicts(&grammar, without), "{exercise}");
        assert!(
            [grammar.reachable(), grammar.productive()].concat().iter().all(|&is| is),
            "{exercise}"
        );
        scratch.write("made.toml", &exercise);
        assert_eq!(steps(&scratch, "made.toml"), 12, "{exercise}");
    }
    let exercise =
        scratch.succeed("generate --class ll1 --nullable 2 --states 9-11 --trace-length 15");
    let (grammar, sets) = (grammar(&exercise), Sets::new(&grammar(&exercise)));
    assert_eq!(grammar.nonterminals().filter(|&left| sets.nullable(left)).count(), 2, "{exercise}");
    assert!((9..=11).contains(&states(&grammar)), "{exercise}");
    scratch.write("made.toml", &exercise);
    assert_eq!(steps(&scratch, "made.toml"), 15, "{exercise}");
}

#[test]
fn the_seed_alone_decides() {
    let scratch = Scratch::with(&[]);
    let generate = |seed| {
        let mut command = scratch.command();
        super::Run::of(command.args([
            "generate",
            "--class",
            "SLR(1) but not LR(0)",
            "--seed",
            seed,
        ]))
        .stdout
    };
    assert_holds(&generate("a"), "method = \"slr\"");
    assert_eq!(generate("a"), generate("a"));
    assert_ne!(generate("a"), generate("b"));
}

#[test]
fn an_order_that_cannot_be_filled_says_why() {
    let scratch = Scratch::with(&[]);
    assert_holds(&scratch.refuse("generate --class slr,!lalr"), "no such grammar exists");
    assert_holds(&scratch.refuse("generate --class lalrr"), "did you mean `lalr`");
    assert_holds(&scratch.refuse("generate --states 9-3"), "a range such as 8-12");
    let hopeless = scratch.refuse("generate --class operator --nullable 1 --states 2");
    assert_holds(&hopeless, "no grammar was found in 20000 steps, the limit; the nearest");
}

#[test]
fn each_student_gets_another_exercise_as_hard_as_the_model() {
    let course = course(MODEL, 6);
    let mut grammars = BTreeSet::new();
    for student in roster(6).lines() {
        let path = format!("exercises/hw/{student}.toml");
        let exercise = course.read(&path);
        let grammar = grammar(&exercise);
        assert!(
            has_conflicts(&grammar, Method::Lr0) && !has_conflicts(&grammar, Method::Slr),
            "{exercise}"
        );
        // The model has 12 states, and its trace 14 steps.
        assert!((10..=14).contains(&states(&grammar)), "{exercise}");
        assert!((12..=16).contains(&steps(&course, &path)), "{exercise}");
        assert_holds(
            &course.read(&format!("exercises/hw/handouts/{student}.html")),
            &format!("Homework ({student})"),
        );
        grammars.insert(format!("{grammar:?}"));
    }
    assert_eq!(grammars.len(), 6);
}

#[test]
fn a_growing_roster_changes_nothing_that_was_given_out() {
    let course = course(MODEL, 2);
    let edited = course.read("exercises/hw/s001.toml") + "# Checked.\n";
    course.write("exercises/hw/s001.toml", edited);
    let before = course.files("exercises/hw");
    course.write("roster.csv", "a000\ns002\n../x\ns001\n");
    assert_holds(&course.succeed("assign exercises/hw.toml --seed other"), "Wrote 2 exercises");
    let after = course.files("exercises/hw");
    assert!(before.iter().all(|(name, bytes)| after[name] == *bytes));
    assert_eq!((after.len(), course.files("exercises").len()), (8, 9));

    course.succeed("assign exercises/hw.toml --out again");
    assert_eq!(course.read("again/s002.toml"), course.read("exercises/hw/s002.toml"));
}

#[test]
fn every_kind_of_question_is_varied_and_its_key_earns_full_marks() {
    let models = [
        r#"grammar = "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id"
        question = [
          { id = "a", kind = "nullable" }, { id = "b", kind = "ll1-table" },
          { id = "c", kind = "ll1-trace", input = "id + ( id" },
          { id = "d", kind = "accepts", inputs = ["id", "id +", "( id + id )"] },
          { id = "e", kind = "derivation", order = "leftmost", input = "id + id" },
          { id = "f", kind = "handles", form = "T + id E'" },
          { id = "g", kind = "closure", items = ["T -> ( . E ), +"] },
          { id = "h", kind = "successor", items = ["T -> . ( E )"], symbol = "(" },
          { id = "i", kind = "rewrite", goals = ["no-left-recursion"], grammar = "S -> S a B | B\nB -> b B | c" },
          { id = "j", kind = "cyk", input = "a a b b", grammar = "S -> A B | A C\nC -> S B\nA -> a\nB -> b" },
        ]"#,
        r#"style = "dhamdhere"
        operands = ["id"]
        grammar = "%left +\n%left *\nS ::= |- E -|\nE ::= E + E | E * E | ( E ) | id"
        question = [{ id = "a", kind = "opm" }, { id = "b", kind = "op-trace", input = "id + id * id" }]"#,
        r#"style = "sebesta"
        ebnf = true
        grammar = "<expr> -> <term> { ( + | - ) <term> }\n<term> -> id [ ! ] | ( <expr> )"
        question = [{ id = "a", kind = "descent-trace", input = "( id + id )" }]"#,
        r#"question = [
          { id = "a", kind = "nfa", regex = "(a|b)*abb" },
          { id = "b", kind = "dfa", regex = "(a|b)*abb", minimal = true },
          { id = "c", kind = "regex", regex = "0*1", prompt = "Zeros and then a one." },
          { id = "d", kind = "regex", grammar = "S -> a S | b A\nA -> c A | d" },
          { id = "e", kind = "dfa", automaton = { start = "0", final = "2", moves.0 = { a = ["0", "1"], b = "0" }, moves.1 = { b = "2" }, moves.2 = { a = "2" } } },
          { id = "f", kind = "tokens", input = "if iffy 47", keywords = ["if"], tokens = [{ name = "ID", pattern = "[a-z]+" }, { name = "NUM", pattern = "[0-9]+" }] },
        ]"#,
    ];
    for model in models {
        let course = course(model, 2);
        let keys = ["hw", "hw/s001", "hw/s002"]
            .map(|name| course.succeed(&format!("solve exercises/{name}.toml --format toml")));
        assert_eq!(BTreeSet::from(keys).len(), 3, "{model}");
        hand_in(&course, "s001", "exercises/hw/s001.toml", "toml");
        hand_in(&course, "s002", "exercises/hw/s002.toml", "csv");
        course.succeed("grade --fail-under 100");
    }
}

#[test]
fn grade_finds_each_students_own_and_notices_copied_answers() {
    let course = course(MODEL, 12);
    for (student, key_of, format) in [
        ("s001", "hw/s001", "toml"),
        ("s002", "hw/s011", "csv"),
        ("s003", "hw/s009", "toml"),
        ("s004", "hw", "csv"),
        ("s005", "hw/s005", "csv"),
        ("s099", "hw/s001", "csv"),
    ] {
        hand_in(&course, student, &format!("exercises/{key_of}.toml"), format);
    }
    course.write("submissions/hw/s005/follow.csv", "E,$\nT,$\nF,(");
    assert_holds(&course.run("grade").stderr, "`s099` has no exercise");

    let result = |student: &str| course.json(&format!("reports/hw/students/{student}.json"));
    let reviews = ["s001", "s002", "s003", "s004", "s005"]
        .map(|student| result(student)["needs_review"] == true);
    assert_eq!(reviews, [false, true, true, true, false]);
    assert_eq!(result("s001")["score"], 40);
    assert!(result("s099")["score"].is_null() && result("s099")["needs_review"] == true);
    for original_author in ["that of s011", "that of s009", "the model"] {
        assert_holds(&course.read("reports/hw/index.html"), &format!("It fits {original_author}."));
    }
    for extension in ["json", "html"] {
        let own = course.read(&format!("reports/hw/students/s002.{extension}"));
        assert!(own.contains("fits another exercise") && !own.contains("s011"), "{own}");
    }

    let grades = course.read("reports/hw/grades.csv");
    for (exercise, out) in [("exercises/hw.toml", "by-model"), ("exercises/hw", "by-folder")] {
        course.succeed(&format!("grade {exercise} submissions/hw --out {out}"));
        assert_eq!(course.read(&format!("{out}/grades.csv")), grades);
    }
    std::fs::remove_file(course.path("exercises/hw.toml")).unwrap();
    assert_holds(&course.succeed("grade --only s001"), "s001: 40 / 40");
}

#[test]
fn a_platforms_download_finds_the_file_without_the_roster() {
    let people = "username,name\ns001,Student One\ns002,Student Two\n";
    let course = Scratch::with(&[("hw.toml", MODEL), ("people.csv", people)]);
    course.succeed("assign hw.toml --roster people.csv");
    let key = course.succeed("solve hw/s002.toml --format toml");
    course.write("download/Student Two_77_assignsubmission_file_/answers.toml", key);
    course.succeed("grade hw.toml download --out out --fail-under 100");
}

#[test]
fn what_would_give_wrong_marks_is_refused() {
    let course = course(MODEL, 2);
    hand_in(&course, "s001", "exercises/hw/s001.toml", "toml");
    let changed = course.read("exercises/hw/s002.toml").replace("points = 20", "points = 5");
    course.write("exercises/hw/s002.toml", changed);
    assert_holds(&course.refuse("grade"), "s002.toml has other questions or points");

    // A folder of submissions may have the name of the exercise beside it.
    let easy =
        "# Assigned to: [\"s001\"]\ngrammar = 'S -> a'\n[[question]]\nid = 'x'\nkind = 'first'";
    let plain = Scratch::with(&[("hw.toml", MODEL), ("hw/s001.toml", easy)]);
    plain.succeed("grade hw.toml hw --out out");
    assert_eq!(plain.json("out/students/s001.json")["max_score"], 40);
    assert_holds(&plain.refuse("assign hw.toml"), "give --roster");
}
