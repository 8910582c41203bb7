//! Reading an answer file into the editors, and changing one table of it.

use serde_json::{Value, json};

use super::answers::Answers;
use super::page::editors;
use super::review::Reviewer;
use crate::exercise::Exercise;
use crate::render::{template, toml};
use crate::results::Feedback;
use crate::tests::{docs, exercise};

fn homework() -> Exercise {
    let questions = [
        ("first", "first", ""),
        ("states", "lr-states", "method = 'lr0'"),
        ("table", "lr-table", "method = 'slr'"),
    ];
    exercise("S -> a S' | ','\nS' -> b | ε", &questions)
}

fn open<'a>(exercise: &'a Exercise, text: &str) -> Answers<'a> {
    Answers::new(exercise, "answers.toml", text.to_owned()).unwrap()
}

/// The header and rows that an editor shows, or null.
fn shown(text: &str, question: usize) -> Value {
    let exercise = homework();
    json!(open(&exercise, text).draft(question, &editors(&exercise)[question]))
}

fn saved(text: &str, question: usize, section: &str) -> String {
    open(&homework(), text).with(question, section, None).unwrap().text().to_owned()
}

#[test]
fn the_keys_templates_and_documented_answers_of_every_kind_open_in_the_editors() {
    for (exercise, answers) in docs::examples() {
        let keys = exercise.questions.iter().map(|it| toml::section(&it.id, &it.problem.key()));
        for text in answers.into_iter().chain([keys.collect(), template::render(&exercise)]) {
            for (question, editor) in editors(&exercise).iter().enumerate() {
                assert!(open(&exercise, &text).draft(question, editor).is_some(), "{text}");
            }
        }
    }
}

#[test]
fn a_beginners_file_opens_with_all_that_it_holds() {
    let first = shown("[FIRST]\nS' = [b, eps]\nS = [\"a\", \",\"]\nZ = []", 0);
    assert_eq!(first["rows"], json!([["S", "a ','"], ["S'", "[b, eps]"], ["Z", "{}"]]));

    let table = shown("[table.I7]\n\"#\" = [\"s4\", \"r1\"]\n[table.I2]\na = 3", 2);
    let last = table["header"].as_array().unwrap().len() - 1;
    assert_eq!(json!([table["header"][last], table["rows"][0][last]]), json!(["#", "s4/r1"]));
    assert_eq!(json!([table["rows"][1][0], table["rows"][1][1]]), json!(["I2", "3"]));

    let states = shown("[states.0]\nitems = ['S -> . a', 'S -> . b']\ngoto = { a = 1, b = 2 }", 1);
    assert_eq!(states["rows"], json!([["0", "S -> . a\nS -> . b", "a = 1\nb = 2"]]));
}

#[test]
fn what_an_editor_would_lose_is_not_opened() {
    for (text, question) in [
        ("[first]\nS = 'a'\nsee my notes", 0),
        ("[first]\nS = [['a'], ['b']]", 0),
        ("[hw.first]\nS = 'a'\n[hw.table.0]\na = 's1'", 0),
        ("[states.0]\nitems = []\nremark = 'hard'", 1),
        ("[table.0]\na = 's1'\na = 's2'", 2),
    ] {
        assert_eq!(shown(text, question), Value::Null, "{text}");
    }
}

#[test]
fn unfinished_rows_return_to_their_places() {
    let text = "[states]\n[states.0]\n[states.1]\n# unfinished row 2: [\"0\", \"S -> .\"]\n";
    let rows = json!([["0", "", ""], ["0", "S -> .", ""], ["1", "", ""]]);
    assert_eq!(shown(text, 1)["rows"], rows);
    assert_eq!(saved(text, 1, "[states]\n"), "[states]\n");
}

#[test]
fn saving_keeps_comments_and_other_tables() {
    let old = "name = 's001'\n\n# Question 1\n[Table.0] # start\na = 's1'\n# from FOLLOW\n\
               b = [\n  'r1', # unsure\n  '#',\n]\ngone = 1 # why?\n\n# Mine\n[notes]\nx = '''\n[table.9]\n'''\n";
    let new = "[table]\n[table.0]\nb = \"r2\"\n";
    let expected = "name = 's001'\n\n# Question 1\n[table]\n# start\n# why?\n[table.0]\n\
                    # from FOLLOW\n# unsure\nb = \"r2\"\n\n# Mine\n[notes]\nx = '''\n[table.9]\n'''\n";
    assert_eq!(saved(old, 2, new), expected);
    assert_eq!(saved(expected, 2, new), expected);
}

#[test]
fn a_scattered_answer_is_gathered_without_capturing_other_keys() {
    let new = "[first]\nS = \"a\"\n";
    assert_eq!(saved("first.S = 'b'\nname = 'x'\n", 0, new), format!("name = 'x'\n\n{new}"));
    let text = "[first]\nS = 'b'\n[table.0]\na = 's1'\n[first]\n\"S'\" = 'b'\n";
    assert_eq!(saved(text, 0, new), format!("{new}\n[table.0]\na = 's1'\n"));
}

#[test]
fn a_save_that_an_open_quote_would_swallow_is_refused() {
    // An open quote ends at a header of words, but `[1]` may be a line of the text.
    let exercise = exercise("S -> a", &[("first", "first", ""), ("1", "follow", "")]);
    let document = open(&exercise, "[notes]\nx = \"\"\"\nleft open");
    let kept = document.with(0, "[first]\nS = \"a\"\n", None).unwrap();
    assert_eq!(kept.source(0), "[first]\nS = \"a\"\n");
    let refusal = document.with(1, "[1]\nS = \"$\"\n", None).err().unwrap();
    assert!(refusal.to_string().contains("would swallow [1]"), "{refusal}");
}

#[test]
fn a_tip_quotes_a_symbol_without_markup() {
    let exercise = homework();
    let document = open(&exercise, "[first]\nS = \"a b ','\"\n\"S'\" = \"b ε\"");
    let review = Reviewer::new(&exercise, Feedback::Full).review(&document, &editors(&exercise));
    let tip = json!(review.unwrap())["questions"][0]["marks"][0]["message"].to_string();
    assert!(tip.contains("“b”") && !tip.contains('`'), "{tip}");
}
