//! Files in the formats of earlier releases must go on working. See `frozen/README.md`.

use serde_json::Value;

use crate::schema::Schema;
use crate::{Scratch, assert_holds};

/// FIRST has 5 facts and FOLLOW has 2, at 2 points each.
/// - s001 is right, and three days late: the most, 25% of 14, is taken off.
/// - s002 lacks `a` in FIRST(A), which is carried into FIRST(S), and has ε in FOLLOW(A).
/// - s003 has 9.5 for FIRST by a ruling, and no FOLLOW.
/// - s004 is excused, and s005 has 5 by a ruling.
const SCORES: [&str; 5] = ["s001,10.5", "s002,10", "s003,9.5", "s004,", "s005,5"];
const GRADE: &str = "grade exercises/class.toml";

fn course() -> Scratch {
    Scratch::copy("tests/frozen/format-1", &[""])
}

fn scores(course: &Scratch) -> Vec<String> {
    let grades = course.read("reports/class/grades.csv");
    let rows = grades.lines().skip(1);
    rows.map(|row| row.split(',').take(2).collect::<Vec<_>>().join(",")).collect()
}

/// Fields may be added, and sentences reworded.
#[track_caller]
fn assert_kept(old: &Value, new: &Value) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old {
                match key.as_str() {
                    "message" => assert!(new[key].is_string()),
                    "notes" | "review_reasons" => assert!(new[key].is_array()),
                    _ => assert_kept(value, &new[key]),
                }
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| assert_kept(old, new));
        }
        _ => assert_eq!(old, new),
    }
}

#[test]
fn answers_in_each_format_are_read_whole() {
    let course = course();
    course.succeed("grade exercises/kinds.toml");
    // Each question has 10 points, but `nullable`, which all answer, has 2.5.
    for (student, answered) in [("s001", 38), ("s002", 7), ("s003", 7)] {
        let result = course.json(&format!("reports/kinds/students/{student}.json"));
        assert_eq!(result["score"], 10.0 * f64::from(answered) - 7.5, "{result:#}");
        assert_eq!(result["needs_review"], false, "{result:#}");
    }
}

#[test]
fn the_answers_to_later_kinds_and_keys_are_right() {
    let course = Scratch::copy("tests/frozen/sheets", &[""]);
    for exercise in std::fs::read_dir(course.path("exercises")).unwrap() {
        let name = exercise.unwrap().path().file_stem().unwrap().display().to_string();
        course.succeed(&format!("check exercises/{name}.toml submissions/{name}/s001"));
    }
}

#[test]
fn a_regrade_gives_the_stored_results() {
    let (old, new) = (course(), course());
    assert_holds(&new.succeed(GRADE), "No score has changed");
    assert_eq!(scores(&new), SCORES);
    let schema = Schema::load("result");
    for path in old.files("reports/class/students").into_keys() {
        let path = format!("reports/class/students/{path}");
        schema.check(&old.json(&path));
        assert_kept(&old.json(&path), &new.json(&path));
    }
}

#[test]
fn one_student_is_regraded_into_the_stored_class() {
    let course = course();
    let stored = course.read("reports/class/grades.csv");
    let first = |course: &Scratch| course.json("reports/class/class.json")["students"][0].take();
    let kept = first(&course);
    course.write("submissions/class/s001.toml", "");
    course.write("submissions/class/s002/follow.csv", "nonterminal,follow\nS,$\nA,b\n");
    assert_holds(&course.succeed(&format!("{GRADE} --only s002")), "s002: 10 → 12 (+2)");
    assert_eq!(scores(&course), SCORES.map(|row| row.replace("s002,10", "s002,12")));
    assert_kept(&kept, &first(&course));
    let grades = course.read("reports/class/grades.csv");
    for row in stored.lines().filter(|row| !row.starts_with("s002")) {
        assert_holds(&grades, row);
    }
}

/// All three have FOLLOW's 4 points, s002 has 8 for FIRST and a bonus, and s003 has s001's work.
#[test]
fn later_rulings_apply_to_the_stored_class() {
    let course = course();
    course.write("overrides/class.toml", include_str!("../frozen/rulings/overrides/class.toml"));
    course.succeed(GRADE);
    assert_eq!(scores(&course), ["s001,14", "s002,13.5", "s003,14", "s004,0", "s005,0"]);
}

/// s001 has 6 - 1.5 for FIRST by the rubric, s002's ε in FOLLOW costs 3, and s003's FIRST is right
/// as it was transcribed.
#[test]
fn the_desks_rulings_apply_to_the_stored_class() {
    let course = course();
    course.write("overrides/class.toml", include_str!("../frozen/desk/overrides/class.toml"));
    course.succeed(GRADE);
    assert_eq!(scores(&course), ["s001,8.5", "s002,9", "s003,10", "s004,0", "s005,0"]);
    Schema::load("result").check(&course.json("reports/class/students/s003.json"));
}
