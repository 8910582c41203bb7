//! Nothing unsettled is uploaded, and what the instructor rules settles it.

use crate::grade::{RIGHT, SLIPPING};
use crate::platforms::{self, WORKSHEET, feedback, scores};
use crate::{Scratch, assert_holds};

/// The second student's work is a photo.
fn course() -> Scratch {
    platforms::course(
        &[("one_101_9001_hw.toml", SLIPPING), ("two_102_9002_hw.png", "a photo")],
        &[],
    )
}

/// `id=score` for each row of `canvas.csv`.
pub fn uploaded(course: &Scratch) -> Vec<String> {
    let text = course.read("reports/hw/canvas.csv");
    let rows = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap);
    rows.map(|row| format!("{}={}", &row[1], &row[3])).collect()
}

#[test]
fn an_open_doubt_keeps_a_student_out_of_every_upload() {
    let course = course();
    assert_holds(&course.succeed("grade"), "--include-unsettled (1):\n    two_102\n");
    assert_eq!(uploaded(&course), ["101=10.00"]);
    assert_eq!(Vec::from_iter(feedback(&course).into_keys()), ["one_101_9001_hw.toml"]);
    course.succeed("grade --include-unsettled");
    assert_eq!(uploaded(&course), ["101=10.00", "102=0.00"]);
    assert_eq!(feedback(&course).len(), 2);

    let download = [("Test Student2_302_assignsubmission_file/hw.png", "a photo")];
    let course = platforms::course(&download, &[("roster.csv", WORKSHEET)]);
    course.succeed("grade");
    assert_eq!(course.read("reports/hw/moodle.csv"), WORKSHEET);
    assert!(feedback(&course).is_empty());
}

#[test]
fn a_doubt_about_all_the_work_is_settled_once_every_loss_is() {
    let course = course();
    for (rulings, score) in [
        ("student.102.comment = 'Seen.'", None),
        ("student.102.question.first.score = 7", None),
        ("question.first.full_credit = true", None),
        ("student.102.reviewed = true", Some("0.00")),
        ("student.102.question = { first.score = 7, follow.reviewed = true }", Some("7.00")),
        ("student.102.question.first.score = 7\nquestion.follow.full_credit = true", Some("11.00")),
    ] {
        course.write("overrides/hw.toml", rulings);
        course.succeed("grade");
        assert_eq!(uploaded(&course).get(1).map(|row| &row["102=".len()..]), score, "{rulings}");
        let page = course.read("reports/hw/students/two_102.html");
        assert_eq!(page.contains("The mark may change"), score.is_none(), "{rulings}");
    }
}

#[test]
fn a_report_shows_no_cost_that_a_ruling_has_replaced() {
    let course = course();
    for (rulings, stands) in [
        ("student.101.reviewed = true", true),
        ("student.101.question.follow.score = 3", true),
        ("student.101.question.first.score = 7", false),
        ("student.101.score = 12", false),
        ("question.first.full_credit = true", false),
    ] {
        course.write("overrides/hw.toml", rulings);
        course.succeed("grade");
        assert_eq!(
            course.read("reports/hw/students/one_101.html").contains("−2"),
            stands,
            "{rulings}"
        );
        assert_eq!(feedback(&course)["one_101_9001_hw.toml"].contains("(-2)"), stands, "{rulings}");
    }
}

#[test]
fn full_credit_is_for_those_with_work_and_a_bonus_may_pass_the_maximum() {
    let course = platforms::moodle();
    let rulings = "question.first.full_credit = true\nstudent.301.bonus = 2\n\
                   student.302.question.first.score = 7";
    course.write("overrides/hw.toml", rulings);
    assert_holds(&course.succeed("grade --roster Grades.csv"), "1 cut to the maximum");
    assert_eq!(
        scores(&course),
        ["Test Student1_301=14", "Test Student2_302=12", "Test Student3_303=0"]
    );
    assert_holds(&course.read("reports/hw/moodle.csv"), "one@example.edu,Submitted,100.00,");
    crate::schema::Schema::load("result")
        .check(&course.json("reports/hw/students/Test Student1_301.json"));
}

#[test]
fn a_name_matches_in_either_order() {
    for (course, options, name) in [
        (platforms::canvas(), "--roster Grades.csv", "Test Student2"),
        (platforms::canvas(), "", "Test Student2"),
        (platforms::moodle(), "", "Student2, Test"),
    ] {
        course.write("overrides/hw.toml", format!("student.'{name}'.score = 1"));
        course.succeed(&format!("grade {options}"));
        assert!(scores(&course)[1].ends_with("=1"), "{name} {options}");
    }
}

#[test]
fn work_that_a_ruling_names_is_marked_in_place_of_the_downloads() {
    let course = course();
    course.write(
        "overrides/hw.toml",
        "student.102.submission = 'mail/a.toml'\nstudent.s009.submission = 'mail'",
    );
    assert_holds(&course.refuse("grade"), "hw.toml:2: cannot read mail");
    course.write("mail/a.toml", RIGHT);
    let run = course.run("grade");
    assert_holds(&run.stderr, "no upload file has the mark of `s009`");
    assert_eq!(scores(&course), ["one_101=10", "s009=12", "two_102=12"]);
    assert_eq!(uploaded(&course), ["101=10.00", "102=12.00"]);
    assert_holds(&feedback(&course)["two_102_9002_hw.png"], "in place of hw.png");
}

#[test]
fn a_members_own_work_is_not_the_groups() {
    let roster = "Student,ID,Section,Group\nA,101,S,Team_7\nB,102,S,Team_7\n";
    let overrides = "student.101.submission = 'own.toml'";
    let files = [("roster.csv", roster), ("own.toml", RIGHT), ("overrides/hw.toml", overrides)];
    let course = platforms::course(&[("team_7_101_9001_hw.toml", SLIPPING)], &files);
    course.succeed("grade");
    assert_eq!(uploaded(&course), ["101=12.00", "102=10.00"]);
    assert_holds(&feedback(&course)["team_7_101_9001_hw.toml"], "10 / 12");
}

#[test]
fn a_transcribed_answer_is_marked_and_carried_and_the_report_says_so() {
    let course = course();
    let first = "[student.102.question.first]\nanswer = ['[first]', \"S = 'a'\", \"A = 'a'\"]\n";
    course.write("overrides/hw.toml", first);
    course.succeed("grade");
    assert_eq!(uploaded(&course), ["101=10.00"], "the photo may still hold FOLLOW");
    let follow =
        "[student.102.question.follow]\nanswer = '''\nFOLLOW(S) = { $ }\nFOLLOW(A) = { b }'''";
    course.write("overrides/hw.toml", format!("{first}{follow}"));
    course.succeed("grade");
    // `c` is missing from FIRST(A), and so from FIRST(S), which costs once.
    assert_eq!(uploaded(&course), ["101=10.00", "102=10.00"]);
    assert_holds(
        &feedback(&course)["two_102_9002_hw.png"],
        "Staff transcribed the answer to first",
    );
}

#[test]
fn lines_that_a_ruling_points_at_are_marked_as_the_answer() {
    let swapped = "[first]\nS = '$'\nA = 'b'\n[follow]\nS = 'a c'\nA = 'a c'";
    let course = platforms::course(&[("one_101_9001_hw.toml", swapped)], &[]);
    let at = |id: &str, from: usize| {
        let passage = format!("{{ file = 'hw.toml', from = {from}, to = {} }}", from + 1);
        format!("student.101.question.{id}.answer_at = {passage}\n")
    };
    course.write("overrides/hw.toml", at("first", 5) + &at("follow", 2));
    course.succeed("grade");
    assert_eq!(uploaded(&course), ["101=12.00"]);
    course.write("overrides/hw.toml", at("first", 50) + &at("follow", 2));
    assert_holds(&course.succeed("grade"), "first: What staff gave as this answer holds no text");
}

#[test]
fn a_ruling_on_other_work_is_not_applied_and_goes_to_review() {
    let course = course();
    for ruling in ["question.first = { score = 8, seen = '0' }", "score = 12\nseen = '0'"] {
        course.write("overrides/hw.toml", format!("[student.101]\n{ruling}"));
        assert_holds(&course.succeed("grade"), "has changed since staff ruled");
        assert_eq!(scores(&course)[0], "one_101=10");
        assert!(uploaded(&course).is_empty());
    }
}

#[test]
fn rulings_that_cannot_be_followed_are_refused_with_their_line() {
    let course = course();
    for (ruling, cause) in [
        ("rubric = ['Tidy']", "unknown item `Tidy`"),
        ("rubric = []\nscore = 1", "give `score` or `rubric`, not both"),
        ("answer_at = { file = 'a', from = 2, to = 1 }", "`to` is before `from`"),
    ] {
        course.write("overrides/hw.toml", format!("[student.101.question.first]\n{ruling}"));
        assert_holds(&course.refuse("grade"), &format!("hw.toml:2: {cause}"));
    }
}

#[test]
fn the_class_page_leads_from_a_reason_to_a_copy_of_the_file_that_cannot_run() {
    let page = "<script>alert(1)</script><p>FIRST(S) = { a, ?? }</p><img src='a.png'>";
    let download = [("one_101_9001_hw.html", page), ("two_102_9002_hw.png", "a photo")];
    let course = platforms::course(&download, &[]);
    course.succeed("grade");
    let (copies, class) =
        (course.files("reports/hw/originals"), course.read("reports/hw/index.html"));
    let ends: Vec<_> = copies.keys().filter_map(|name| name.rsplit('.').next()).collect();
    assert_eq!(ends, ["txt", "png"]);
    assert!(copies.values().eq([page.as_bytes(), b"a photo"]));
    copies.keys().for_each(|name| assert_holds(&class, &format!("href=\"originals/{name}\"")));
    assert_holds(&class, "[student.two_102]");
}
