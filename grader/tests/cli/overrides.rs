//! The roster and the overrides file, on plain folders. The class scores 12, 10 and 4.

use serde_json::json;

use crate::assert_holds;
use crate::grade::course;
use crate::platforms::scores;

#[test]
fn a_roster_adds_names_and_shows_who_handed_in_nothing() {
    let course = course();
    course.write("roster.txt", "S001, =One\ns002, Test Two\ns004, Test Four\n");
    let run = course.run("grade");
    assert_holds(&run.stdout, "Handed in nothing (1):\n    s004\n");
    assert_holds(&run.stdout, "mean 72.2%");
    assert_holds(&run.stderr, "`s003` fits nobody on the roster");
    let grades = course.read("reports/hw/grades.csv");
    assert_holds(&grades, "s001,12,12,8,4,false,'=One,,\n");
    assert_holds(&grades, "s004,0,12,0,0,false,Test Four,,nothing handed in\n");
    assert_holds(&course.read("reports/hw/students/s002.html"), "Test Two");
}

#[test]
fn overrides_show_in_the_reports_and_survive_a_regrade() {
    let course = course();
    let overrides = "format = 1\n[student.s001]\nexcused = true\n\
                     [student.s002.question.first]\nscore = 7.5\ncomment = 'Only a <typo>.'\n\
                     [student.s003]\nscore = 9";
    course.write("overrides/hw.toml", overrides);
    for arguments in ["grade --fail-under 70", "grade", "grade --only s002"] {
        course.succeed(arguments);
        assert_eq!(scores(&course), ["s001=", "s002=11.5", "s003=9"]);
    }
    let result = course.json("reports/hw/students/s002.json");
    assert_eq!(result["questions"][0]["score"], 7.5);
    let change = ["cause", "question", "from", "to"].map(|key| &result["adjustments"][0][key]);
    assert_eq!(json!(change), json!(["override", "first", 6, 7.5]));
    let page = course.read("reports/hw/students/s002.html");
    assert_holds(&page, "from 6 to 7.5");
    assert_holds(&page, "Only a &lt;typo&gt;.");
    assert_holds(&course.read("reports/hw/students/s001.html"), "Excused");
    assert!(!course.read("reports/hw/students/s003.html").contains("typo"));
}

#[test]
fn the_file_is_found_from_the_exercise() {
    let course = course();
    course.write("overrides/hw.toml", "student.s003.score = 9");
    let mut command = course.command();
    command.current_dir(course.path("exercises"));
    command.args(["grade", "hw.toml", "../submissions/hw", "--out", "../reports/hw"]);
    assert_eq!(crate::Run::of(&mut command).status, 0);
    assert_eq!(scores(&course)[2], "s003=9");
}

#[test]
fn lateness_is_charged_after_a_question_override_and_not_on_a_total() {
    let course = course();
    let overrides = "late = { percent_per_day = 25, max_percent = 100 }\n\
                     student.s002 = { days_late = 1, question.first.score = 8 }\n\
                     student.s003 = { days_late = 1, score = 9 }";
    course.write("overrides/hw.toml", overrides);
    course.succeed("grade");
    assert_eq!(scores(&course), ["s001=12", "s002=9", "s003=9"]);
}

#[test]
fn a_total_from_the_instructor_ends_the_review() {
    let course = course();
    course.write("submissions/hw/s004/answers.xlsx", "PK\x03\x04 damaged");
    assert_holds(&course.succeed("grade"), "To review (1)");
    course.write("overrides/hw.toml", "student.s004.score = 3");
    assert!(!course.succeed("grade").contains("To review"));
}

#[test]
fn an_unknown_student_is_reported() {
    let course = course();
    course.write("overrides/hw.toml", "\n[student.s0002]\nscore = 1");
    let run = course.run("grade");
    assert_eq!(run.status, 0);
    assert_holds(&run.stderr, "hw.toml:2: `s0002` is not in this class");
    assert_holds(&run.stderr, "the nearest is `s002`");
}

#[test]
fn a_fault_has_its_line_and_stops_the_run() {
    let course = course();
    course.write("roster.txt", "s001, Test One\ns002, Test One\n");
    for (text, cause) in [
        ("format = 2", "1: this file needs a later release"),
        ("[student.s001]\nscore = 13", "2: `score` must be a number from 0 to 12"),
        ("[student.s001]\nscroe = 1", "2: unknown key `scroe`; did you mean `score`?"),
        ("\n[student.s001.question.frist]", "2: unknown question `frist`; did you mean `first`?"),
        ("[student.s001]\nfirst = 3", "2: write `question.first`"),
        ("[student.a.b]\nscore = 3", "1: unknown key `b`; a name with a dot needs quotes"),
        ("[student.s001]\nexcused = true\nscore = 1", "3: an excused student has no score"),
        ("[student.s001]\ndue = 2026-10-05T23:59:00Z", "2: write `due` as"),
        ("[late]\npercent_per_day = 10", "1: `max_percent` is missing"),
        ("[student.s001]\n[student.S001]", "2: `s001` has an entry on line 1 too"),
        ("[student.'Test One']", "1: `Test One` may be `s001` or `s002`"),
    ] {
        course.write("overrides/hw.toml", text);
        assert_holds(&course.refuse("grade"), &format!("hw.toml:{cause}"));
    }
    assert!(!course.path("reports").exists());
}

#[test]
fn a_misnamed_file_is_reported() {
    let course = course();
    course.write("overrides/hw.toml", "");
    assert_eq!(course.run("grade").stderr, "");
    course.write("overrides/homework.toml", "student.s002.score = 1");
    assert_holds(&course.run("grade").stderr, "homework.toml is named after no exercise");
}
