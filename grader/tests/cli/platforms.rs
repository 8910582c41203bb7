//! From a made-up download of each platform to the files to upload.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use crate::grade::{EXERCISE, RIGHT, SLIPPING, zipped};
use crate::{Scratch, assert_holds};

pub const LATE: &str = "[late]\ndue = 2026-10-05 23:59\npercent_per_day = 25\nmax_percent = 50\n";

const CANVAS_GRADEBOOK: &str = "\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (554),Homework (555),Current Score
    Points Possible,,,,,5.00,24.00,(read only)
\"Student1, Test\",101,s001,one,A,,,
\"Student2, Test\",102,s002,two,A,,,
\"Student3, Test\",103,s003,three,B,,9.00,
\"Student4, Test\",104,s004,four,B,,,
\"Student, Test\",199,,x,A,,,
";

pub const WORKSHEET: &str = "\u{feff}Identifier,\"Full name\",\"Email address\",Status,Grade,\
\"Maximum Grade\",\"Grade can be changed\",\"Last modified (submission)\",\"Last modified (grade)\",\
\"Feedback comments\"\r\n\
\"Participant 301\",\"Test Student1\",one@example.edu,Submitted,,100.00,Yes,\"Monday, 5 October 2026, 11:59 PM\",-,\"Well \"\"done\"\"\"\r\n\
\"Participant 302\",\"Test Student2\",two@example.edu,Submitted,,100.00,Yes,\"Tuesday, 6 October 2026, 12:05 AM\",-,\r\n\
\"Participant 303\",\"Test Student3\",three@example.edu,\"No submission\",7.00,100.00,Yes,-,-,\r\n";

pub fn course(download: &[(&str, &str)], others: &[(&str, &str)]) -> Scratch {
    let course = Scratch::with(others);
    course.write("exercises/hw.toml", EXERCISE);
    course.write("submissions/hw.zip", zipped(download));
    course
}

pub fn canvas() -> Scratch {
    let download = [
        ("student1test_101_9001_hw.toml", RIGHT),
        ("student2test_LATE_102_9002_hw-1.toml", SLIPPING),
    ];
    course(&download, &[("Grades.csv", CANVAS_GRADEBOOK)])
}

pub fn moodle() -> Scratch {
    let download = [
        ("Test Student1_301_assignsubmission_file/hw.toml", RIGHT),
        ("Test Student2_302_assignsubmission_file/hw.toml", SLIPPING),
    ];
    course(&download, &[("Grades.csv", WORKSHEET)])
}

pub fn feedback(course: &Scratch) -> BTreeMap<String, String> {
    let bytes = course.files("reports/hw").remove("feedback.zip").unwrap();
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let count = zip.len();
    let entry = |index| {
        let (mut file, mut text) = (zip.by_index(index).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        (String::from_utf8(file.name_raw().to_vec()).unwrap(), text)
    };
    (0..count).map(entry).collect()
}

/// `student=score` for each row of the gradebook.
pub fn scores(course: &Scratch) -> Vec<String> {
    let text = course.read("reports/hw/grades.csv");
    let rows = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap);
    rows.map(|row| format!("{}={}", &row[0], &row[1])).collect()
}

#[test]
fn a_canvas_download_is_enough_for_a_gradebook_and_feedback() {
    let course = canvas();
    course.succeed("grade");
    assert_eq!(
        course.read("reports/hw/canvas.csv"),
        "Student,ID,Section,Homework\nstudent1test,101,,12.00\nstudent2test,102,,10.00\n"
    );
    let files = feedback(&course);
    assert_eq!(files.len(), 2);
    assert_holds(&files["student1test_101_9001_hw.toml"], "Homework: 12 / 12");
    assert_holds(&files["student2test_LATE_102_9002_hw-1.toml"], "first: 6 / 8");
}

#[test]
fn canvas_grades_go_to_the_column_and_the_points_of_the_export() {
    let course = canvas();
    course.write("overrides/hw.toml", format!("{LATE}[student.four]\nexcused = true"));
    let said = course.succeed("grade --roster Grades.csv");
    // The second loses a quarter of 12 points from 10. The third's grade in Canvas is left alone.
    assert_eq!(
        course.read("reports/hw/canvas.csv"),
        "Student,ID,Section,Homework (555)\n\"Student1, Test\",101,A,24.00\n\
         \"Student2, Test\",102,A,14.00\n\"Student4, Test\",104,B,EX\n"
    );
    assert_holds(&said, "Handed in nothing (1):\n    student3test_103\n");
    assert_holds(&said, "scaled from 12 to 24 points");
}

#[test]
fn a_canvas_group_shares_the_mark_and_not_a_members_ruling() {
    let roster = "Student,ID,Section,Group\n\"A, Test\",101,S,Team 1\n\"B, Test\",102,S,Team 1\n\
                  \"C, Test\",103,S,Team 2\n\"D, Test\",104,S,Team 2\n";
    let overrides = "[student.'Team 1']\ncomment = 'For all.'\n\
                     [student.101]\nquestion.first.score = 1\ncomment = 'For one.'";
    let course = course(
        &[("team1_102_9001_hw.toml", SLIPPING), ("ctest_103_9002_hw.toml", RIGHT)],
        &[("roster.csv", roster), ("overrides/hw.toml", overrides)],
    );
    course.succeed("grade");
    // The work of C is not named after Team 2, so it is not D's.
    assert_eq!(scores(&course), ["atest_101=5", "btest_102=10", "ctest_103=12", "dtest_104=0"]);
    assert_holds(&course.read("reports/hw/canvas.csv"), "101,S,5.00\n\"B, Test\",102,S,10.00\n");
    for shared in [
        &feedback(&course)["team1_102_9001_hw.toml"],
        &course.read("reports/hw/students/btest_102.html"),
    ] {
        assert_holds(shared, "10 / 12");
        assert_holds(shared, "For all.");
        assert!(!shared.contains("For one.") && !shared.contains("1 / 8"), "{shared}");
    }
}

#[test]
fn the_moodle_worksheet_is_filled_in_and_otherwise_untouched() {
    let course = moodle();
    course.succeed("grade --roster Grades.csv");
    let filled = WORKSHEET.replacen("Submitted,,", "Submitted,100.00,", 1);
    let filled = filled.replacen("Submitted,,", "Submitted,83.33,", 1);
    assert_eq!(course.read("reports/hw/moodle.csv"), filled);
    let files = feedback(&course);
    assert_eq!(files.len(), 2);
    for (own, id, other) in [("Student1", 301, "Student2"), ("Student2", 302, "Student1")] {
        let page = &files[&format!("Test {own}_{id}_assignsubmission_file_/feedback.html")];
        assert!(page.contains(own) && !page.contains(other));
    }
}

#[test]
fn moodle_gives_its_times_in_the_worksheet() {
    let course = moodle();
    course.write("overrides/hw.toml", format!("{LATE}[student.302]\ncomment = 'See <A>, \"b\"'"));
    assert_holds(
        &course.run("grade").stderr,
        "lateness is not charged for `Test Student1_301` and 1",
    );
    course.succeed("grade --roster Grades.csv");
    assert_eq!(
        scores(&course),
        ["Test Student1_301=12", "Test Student2_302=7", "Test Student3_303=0"]
    );
    assert_holds(
        &course.read("reports/hw/moodle.csv"),
        "Comment: See &lt;A&gt;, &quot;b&quot;\"\r\n",
    );
}

#[test]
fn another_assignments_worksheet_gets_no_grades_and_gives_no_times() {
    let course = moodle();
    let other = WORKSHEET.replace("Participant 30", "Participant 40");
    course.write("Grades.csv", &other);
    course.write("overrides/hw.toml", LATE);
    assert_holds(&course.run("grade --roster Grades.csv").stderr, "must be another assignment's");
    assert_eq!(course.read("reports/hw/moodle.csv"), other);
    assert_eq!(scores(&course)[1], "Test Student2_302=10");
}

#[test]
fn each_member_of_a_moodle_group_gets_the_mark_in_either_form() {
    let worksheet = "Identifier;Full name;Status;Group;Grade;Maximum grade\n\
                     Participant 17;Test One;;Team B;;12,00\n\
                     Participant 18;Test Two;;Team A;;12,00\nParticipant 19;Test Three;;Team A;;12,00\n";
    let newer = [("Team A_17_assignsubmission_file/hw.toml", SLIPPING)];
    let older = [
        ("Team A-Test Two_18_assignsubmission_file_/hw.toml", SLIPPING),
        ("Team A-Test Three_19_assignsubmission_file_/hw.toml", SLIPPING),
    ];
    for (download, expected) in
        [(&newer[..], &["Team A_17"][..]), (&older, &["Test Three_19", "Test Two_18"])]
    {
        let course = course(download, &[("roster.csv", worksheet)]);
        course.succeed("grade");
        assert_eq!(course.read("reports/hw/moodle.csv"), worksheet.replace("A;;", "A;10,00;"));
        let names: Vec<_> = feedback(&course).into_keys().collect();
        let entry = |name| format!("{name}_assignsubmission_file_/feedback.html");
        assert_eq!(names, expected.iter().map(entry).collect::<Vec<_>>());
    }
}

#[test]
fn regrading_one_student_gives_the_same_files_as_regrading_all() {
    for (course, student) in [(canvas(), "102"), (moodle(), "two@example.edu")] {
        course.succeed("grade --roster Grades.csv --format junit");
        let before = course.files("reports");
        course.write("overrides/hw.toml", format!("[student.'{student}']\nscore = 11"));
        assert_holds(&course.succeed(&format!("grade --only {student}")), "10 → 11");
        course.succeed("grade --roster Grades.csv --format junit --jobs 1 --out fresh");
        assert!(course.files("reports") == course.files("fresh"));
        assert_ne!(course.files("reports")["hw/feedback.zip"], before["hw/feedback.zip"]);
    }
}

#[test]
fn blackboard_times_meet_the_deadline_and_extensions() {
    let roster =
        "Last Name\tFirst Name\tUsername\nOne\tTest\ts001\nTwo\tTest\ts002\nThree\tTest\ts003\n";
    let overrides = format!("{LATE}[student.s003]\ndue = 2026-10-09");
    let download = [
        ("HW 1_s001_attempt_2026-10-05-23-59-30_hw.toml", RIGHT),
        ("HW 1_s002_attempt_2026-10-09-10-00-00_hw.toml", RIGHT),
        ("HW 1_s003_attempt_2026-10-09-10-00-00_hw.toml", RIGHT),
    ];
    let course = course(&download, &[("roster.txt", roster), ("overrides/hw.toml", &overrides)]);
    course.succeed("grade");
    assert_eq!(scores(&course), ["s001=12", "s002=6", "s003=12"]);
    let result = course.json("reports/hw/students/s003.json");
    assert_eq!(result["name"], "Test Three");
    assert_eq!(result["adjustments"][0]["cause"], "extension");
}

#[test]
fn brightspace_students_are_found_by_name() {
    let roster = "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n\
                  #1,#s001,Student1,Test,#\n#2,#s002,Student2,Test,#\n";
    let download = [
        ("1001-2002 - Test Student1 - Oct 5, 2026 926 PM/hw.toml", SLIPPING),
        ("1001-2002 - Test Student1 - Oct 6, 2026 801 AM/hw.toml", RIGHT),
    ];
    let course = course(&download, &[("roster.csv", roster), ("overrides/hw.toml", LATE)]);
    course.succeed("grade");
    assert_eq!(scores(&course), ["Test Student1_1001=9", "s002=0"]);
}

#[test]
fn a_worksheet_first_given_with_only_gets_every_grade() {
    let course = moodle();
    course.succeed("grade");
    course.succeed("grade --roster Grades.csv --only 302");
    assert_holds(&course.read("reports/hw/moodle.csv"), "one@example.edu,Submitted,100.00,");
}

#[test]
fn a_download_of_one_latecomer_joins_the_class() {
    let course = canvas();
    course.succeed("grade --roster Grades.csv");
    course.write("late.zip", zipped(&[("student3test_LATE_103_9003_hw.toml", RIGHT)]));
    course.succeed("grade exercises/hw.toml late.zip --only three");
    assert_holds(
        &course.read("reports/hw/canvas.csv"),
        "102,A,20.00\n\"Student3, Test\",103,B,24.00",
    );
    assert_eq!(feedback(&course).len(), 3);
}

#[test]
fn a_moodle_team_reads_nothing_that_was_ruled_for_one_member() {
    let worksheet = "Identifier,Full name,Status,Group,Grade,Maximum grade\n\
                     Participant 18,Test One,,R & D,,12.00\nParticipant 19,Test Two,,R & D,,12.00\n";
    let course = course(
        &[("R amp; D_7_assignsubmission_file/hw.toml", SLIPPING)],
        &[
            ("roster.csv", worksheet),
            ("overrides/hw.toml", "student.18 = { score = 3, comment = 'For one.' }"),
        ],
    );
    course.succeed("grade");
    assert_eq!(scores(&course), ["Test One_18=3", "Test Two_19=10"]);
    let page = &feedback(&course)["R D_7_assignsubmission_file_/feedback.html"];
    assert_holds(page, "10 / 12");
    assert!(!page.contains("For one.") && !page.contains("Test One"), "{page}");
}

#[test]
fn a_students_own_due_date_in_moodle_is_an_extension() {
    let header =
        "Identifier,Full name,Status,Due date,Grade,Maximum grade,Last modified (submission)";
    let row =
        |n, due| format!("\nParticipant 30{n},Test Student{n},,{due},,12.00,7 October 2026 9:00");
    let course = moodle();
    // An earlier date than the instructor's takes nothing away.
    let rows = row(1, "9 October 2026 23:59") + &row(2, "1 October 2026 23:59");
    course.write("roster.csv", format!("{header}{rows}"));
    course.write("overrides/hw.toml", LATE.replace("= 50", "= 100"));
    course.succeed("grade");
    assert_eq!(scores(&course), ["Test Student1_301=12", "Test Student2_302=4"]);
}

#[test]
fn a_student_number_finds_a_brightspace_student() {
    let roster = "OrgDefinedId,Username,Last Name,First Name\n#N01,#s001,Married,Test\n";
    let download = [
        ("1002-2002 - N01 - Test Student2- 5 October 2026 1159 PM - hw.toml", RIGHT),
        ("index.html", ""),
    ];
    let course = course(
        &download,
        &[("roster.csv", roster), ("overrides/hw.toml", "student.N01_1002.bonus = 1")],
    );
    let run = course.run("grade");
    assert_eq!(run.stderr, "");
    assert_holds(&run.stdout, "Given to no student (1):\n    index.html\n");
    assert_eq!(scores(&course), ["Test Student2_1002=13"]);
}

#[test]
fn an_answer_that_only_an_earlier_attempt_may_hold_goes_to_a_person() {
    let (first, follow) = RIGHT.split_at(RIGHT.find("[follow]").unwrap());
    let download = [
        ("HW_s001_attempt_2026-10-04-10-00-00_a.toml", first),
        ("HW_s001_attempt_2026-10-05-10-00-00_b.toml", follow),
        ("HW_s002_attempt_2026-10-04-10-00-00_a.toml", RIGHT),
        ("HW_s002_attempt_2026-10-05-10-00-00_b.toml", SLIPPING),
    ];
    let course = course(&download, &[]);
    let said = course.succeed("grade");
    assert_holds(&said, "To review (1):\n    s001: first: The latest attempt has no answer");
    assert_holds(&course.read("reports/hw/students/s002.html"), "ignored the earlier a.toml");
}
