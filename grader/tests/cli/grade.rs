use std::io::{Cursor, Write};

use crate::{Run, Scratch, assert_holds};

/// FIRST has four members in all, and FOLLOW two.
pub const EXERCISE: &str = "
title = 'Homework'
grammar = '''
S -> A b
A -> a | c
'''
[[question]]
id = 'first'
kind = 'first'
points = 8
[[question]]
id = 'follow'
kind = 'follow'
points = 4
";
pub const RIGHT: &str = "[first]\nS = 'a c'\nA = 'a c'\n[follow]\nS = '$'\nA = 'b'";
/// One of FIRST's four members is missing, which costs 2 points.
pub const SLIPPING: &str = "[first]\nS = 'a'\nA = 'a c'\n[follow]\nS = '$'\nA = 'b'";

pub fn course() -> Scratch {
    Scratch::with(&[
        ("exercises/hw.toml", EXERCISE),
        ("submissions/hw/s001.toml", RIGHT),
        ("submissions/hw/s002/answers.toml", SLIPPING),
        ("submissions/hw/s003/follow.csv", "nonterminal,follow\nS,$\nA,b"),
    ])
}

/// The first five columns of the gradebook, without its header.
fn grades(course: &Scratch, folder: &str) -> Vec<String> {
    let text = course.read(&format!("{folder}/grades.csv"));
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let row = |row: csv::StringRecord| row.iter().take(5).collect::<Vec<_>>().join(",");
    reader.records().map(Result::unwrap).map(row).collect()
}

pub fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

const GRADES: [&str; 3] = ["s001,12,12,8,4", "s002,10,12,6,4", "s003,4,12,0,4"];

#[test]
fn a_course_gets_a_gradebook_and_reports() {
    let course = course();
    course.write("exercises/later.toml", "not even TOML, and nobody has handed it in");
    let handed_in = course.files("submissions");
    let run = course.run("grade");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    assert_holds(&run.stdout, "Homework: 3 students, mean 72.2%, median 83.3%");
    assert!(
        course.read("reports/hw/grades.csv").starts_with("student,score,max_score,first,follow")
    );
    assert_eq!(grades(&course, "reports/hw"), GRADES);
    assert_holds(&course.read("reports/hw/index.html"), "students/s002.html");
    assert_holds(&course.read("reports/hw/students/s002.html"), "10 / 12");
    assert_eq!(course.files("submissions"), handed_in);
}

#[test]
fn check_prints_the_json_that_grade_writes() {
    let course = course();
    course.succeed("grade");
    let check = "check exercises/hw.toml submissions/hw/s002 --format json --feedback full";
    assert_eq!(course.run(check).stdout, course.read("reports/hw/students/s002.json"));
}

#[test]
fn one_class_is_graded_from_a_zip() {
    let course = course();
    course.write("class.zip", zipped(&[("s001/a.toml", RIGHT), ("s002/a.toml", SLIPPING)]));
    course.succeed("grade exercises/hw.toml class.zip --out marks");
    assert_eq!(grades(&course, "marks"), GRADES[..2]);
}

#[test]
fn a_course_may_be_laid_out_by_student() {
    let course = Scratch::with(&[
        ("exercises/hw1.toml", EXERCISE),
        ("exercises/hw2.toml", EXERCISE),
        ("submissions/s001/hw1/answers.toml", RIGHT),
        ("submissions/s001/hw2.toml", SLIPPING),
        ("submissions/s002/hw1.toml", SLIPPING),
    ]);
    course.succeed("grade");
    assert_eq!(grades(&course, "reports/hw1"), GRADES[..2]);
    assert_eq!(grades(&course, "reports/hw2"), ["s001,10,12,6,4", "s002,0,12,0,0"]);
    course.succeed("grade exercises/hw2.toml submissions --out named");
    assert_eq!(grades(&course, "named"), grades(&course, "reports/hw2"));
}

#[test]
fn a_bad_exercise_stops_the_run_before_anything_is_written() {
    let course = course();
    course
        .write("exercises/next.toml", "grammar = 'S -> a'\n[[question]]\nid = 'q'\nkind = 'frist'");
    course.write("submissions/next/s001.toml", RIGHT);
    assert_holds(&course.refuse("grade"), "next.toml:4:");
    assert!(!course.path("reports").exists());
}

#[test]
fn bad_usage_names_its_cause() {
    assert_holds(&Scratch::with(&[]).refuse("grade"), "grade EXERCISE SUBMISSIONS");
    let course = course();
    course.write("file", "");
    for (arguments, cause) in [
        ("exercises/hw.toml nowhere", "nowhere"),
        ("--out file", "cannot write to file"),
        ("--out submissions", "mixed with the submissions"),
        ("--only s0002", "the nearest is `s002`"),
        ("--jobs 0", "--jobs"),
        ("--fail-under 101", "from 0 to 100"),
    ] {
        assert_holds(&course.refuse(&format!("grade {arguments}")), cause);
    }
    assert!(!course.path("reports").exists());
}

#[test]
fn a_bad_submission_is_listed_and_stops_nobody() {
    let course = course();
    course.write("submissions/hw/s004/scan.pdf", "%PDF-1.7");
    assert_holds(&course.succeed("grade"), "s004: scan.pdf");
    assert_eq!(grades(&course, "reports/hw")[..3], GRADES);
    assert_eq!(course.json("reports/hw/students/s004.json")["needs_review"], true);
    let page = course.read("reports/hw/index.html");
    assert!(page.find("scan.pdf").unwrap() < page.find("id=\"scores\"").unwrap());
}

#[test]
fn fail_under_sets_the_status() {
    let course = course();
    assert_eq!(course.run("grade --fail-under 33.3").status, 0);
    let run = course.run("grade --fail-under 33.4");
    assert_eq!(run.status, 1);
    assert_holds(&run.stdout, "s003: 4 / 12");
    assert_eq!(course.run("grade --fail-under 100 --only s001").status, 0);
}

#[test]
fn the_feedback_level_holds_in_every_file_of_a_student() {
    let course = Scratch::with(&[
        ("exercises/hw.toml", "grammar = 'S -> a | b'\n[[question]]\nid = 'q'\nkind = 'first'"),
        ("submissions/hw/s001.toml", "[q]\nS = 'a'"),
    ]);
    for (level, findings, corrections) in [("full", 1, 1), ("hints", 1, 0), ("score", 0, 0)] {
        course.succeed(&format!("grade --feedback {level}"));
        let question = &course.json("reports/hw/students/s001.json")["questions"][0];
        assert_eq!(question["findings"].as_array().unwrap().len(), findings);
        assert_eq!(question["findings"][0]["expected"].is_string(), corrections == 1);
        let page = course.read("reports/hw/students/s001.html");
        assert_eq!(page.matches("class=\"lesson\"").count(), findings);
        assert_eq!(page.matches("<ins>b</ins>").count(), corrections);
    }
}

#[test]
fn a_regrade_says_what_changed_and_deletes_nothing() {
    let course = course();
    course.succeed("grade");
    assert_holds(&course.succeed("grade"), "No score has changed");
    course.write("reports/hw/students/remarks.txt", "mine");
    course.write("submissions/hw/s002/answers.toml", RIGHT);
    std::fs::remove_file(course.path("submissions/hw/s001.toml")).unwrap();
    let summary = course.succeed("grade");
    assert_holds(&summary, "s002: 10 → 12 (+2)");
    assert_holds(&summary, "s001: no longer among the submissions");
    assert_eq!(course.read("reports/hw/students/remarks.txt"), "mine");
    assert!(course.path("reports/hw/students/s001.html").exists());
}

#[test]
fn only_regrades_one_student_and_keeps_the_class_files_whole() {
    let course = course();
    course.succeed("grade");
    course.write("submissions/hw/s001.toml", SLIPPING);
    course.write("submissions/hw/s002/answers.toml", RIGHT);
    course.succeed("grade --only s002");
    assert_eq!(grades(&course, "reports/hw"), [GRADES[0], "s002,12,12,8,4", GRADES[2]]);
    course.succeed("grade --only s001");
    course.succeed("grade --out whole");
    assert!(course.files("reports") == course.files("whole"));

    course.write("exercises/hw.toml", EXERCISE.replace("points = 8", "points = 9"));
    assert_holds(&course.refuse("grade --only s001"), "grade once without --only");
}

#[test]
fn the_bytes_are_the_same_on_one_thread_or_many() {
    let exercise = "grammar = '''\nE -> E + T | T\nT -> ( E ) | id\n'''
        [[question]]\nid = 'states'\nkind = 'lr-states'\nmethod = 'slr'
        [[question]]\nid = 'table'\nkind = 'lr-table'\nmethod = 'slr'";
    let course = Scratch::with(&[("exercises/hw.toml", exercise)]);
    let key = course.succeed("solve exercises/hw.toml --format toml");
    for student in 0..60 {
        let kept = key.lines().enumerate().filter(|line| line.0 % (17 + student) != 16);
        let text: String = kept.flat_map(|line| [line.1, "\n"]).collect();
        course.write(&format!("submissions/hw/s{student:03}.toml"), text);
    }
    let one = course.succeed("grade --jobs 1 --out one");
    assert_eq!(one.replace("Open one", "Open many"), course.succeed("grade --jobs 7 --out many"));
    assert_eq!(course.files("one/hw/students").len(), 120);
    assert!(course.files("one") == course.files("many"));
}

#[test]
fn names_stay_inside_the_folder_and_apart() {
    let course = course();
    let names = ["s1/a.toml", "S1/a.toml", "con/a.toml", "a:b/a.toml", "a_b/a.toml"];
    course.write("class.zip", zipped(&names.map(|name| (name, RIGHT))));
    course.succeed("grade exercises/hw.toml class.zip --out marks");
    let files = course.files("marks/students").into_keys();
    let folded: std::collections::BTreeSet<_> = files.map(|name| name.to_lowercase()).collect();
    assert_eq!(folded.len(), 2 * names.len());
    assert!(folded.iter().all(|name| !name.contains([':', '/']) && !name.starts_with("con.")));
}

#[test]
fn a_students_text_stays_text() {
    let course = course();
    let answer = "[first]\nS = 'a <img>'\nA = \"\\u001b[2J\"";
    course.write("class.zip", zipped(&[("=1+1/a.toml", answer), ("<img>\x1b/b.pdf", "%PDF")]));
    let Run { stdout, .. } = course.run("grade exercises/hw.toml class.zip --out marks");
    assert!(stdout.contains("<img>") && !stdout.contains('\x1b'));
    assert!(grades(&course, "marks").iter().any(|row| row.starts_with("'=1+1,")));
    for (name, bytes) in course.files("marks").into_iter().filter(|it| it.0.ends_with(".html")) {
        let page = String::from_utf8(bytes).unwrap();
        assert!(page.contains("&lt;img&gt;"), "{name}");
        assert!(!page.contains("<img") && !page.contains('\x1b'), "{name}");
    }
}

#[test]
fn a_run_that_fails_leaves_the_gradebook_as_it_was() {
    let course = course();
    course.succeed("grade");
    course.write("submissions/hw/s004.toml", RIGHT);
    course.write("reports/hw/students/s004.html/in the way", "");
    assert_holds(&course.refuse("grade"), "s004.html");
    assert_eq!(grades(&course, "reports/hw"), GRADES);
    assert!(course.files("reports/hw").keys().all(|name| !name.starts_with('.')));
}

#[test]
#[cfg(unix)]
fn two_runs_never_share_a_folder() {
    let course = course();
    course.succeed("grade");
    let folder = std::fs::File::open(course.path("reports/hw")).unwrap();
    folder.lock().unwrap();
    assert_holds(&course.refuse("grade"), "another run is writing");
}
