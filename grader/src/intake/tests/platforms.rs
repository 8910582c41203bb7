use super::{ANSWER, check, check_files};
use crate::intake::submission::Platform;
use crate::intake::{self, Enrolled, Submission};

/// `id|name|time|late` for each student, who must all come from this platform.
fn origins(class: &[Submission], platform: Platform) -> Vec<String> {
    let line = |submission: &Submission| {
        let origin = submission.origin.clone().unwrap();
        assert_eq!(origin.platform, platform);
        let time = origin.submitted.map(|time| time.to_string()).unwrap_or_default();
        let late = if origin.late { "late" } else { "" };
        let all = [&origin.id, &origin.name.unwrap_or_default(), &time, late].join("|");
        all.trim_end_matches('|').to_owned()
    };
    class.iter().map(line).collect()
}

#[test]
fn canvas_keys_on_the_user_id() {
    let paths = [
        "student_101_9001_first.csv",
        "student_101_9002_hw_3_follow-1.csv",
        "student_LATE_102_9003_12_34_first.csv",
        "7_103_9004_first.csv",
        "team_2_LATE_104_9005_first.csv",
        "student5_105_text.html",
    ];
    let expected = [
        "7_103: first.csv",
        "student5_105: text.html",
        "student_101: first.csv hw_3_follow-1.csv",
        "student_102: 12_34_first.csv",
        "team_2_104: first.csv",
    ];
    let class = check(&paths, &expected);
    let expected =
        ["103|7", "105|student5", "101|student", "102|student||late", "104|team_2||late"];
    assert_eq!(origins(&class, Platform::Canvas), expected);
    assert_eq!(class[2].origin.as_ref().unwrap().download_name, paths[0]);
}

#[test]
fn canvas_may_be_anonymous() {
    let paths = ["anon_aB3x9_9001_a.csv", "LATE_anon_zz9Q1_9002_a.csv"];
    let class = check(&paths, &["anon_aB3x9: a.csv", "anon_zz9Q1: a.csv"]);
    assert_eq!(origins(&class, Platform::Canvas), ["aB3x9", "zz9Q1|||late"]);
}

#[test]
fn plain_names_with_numbers_are_no_download() {
    let expected = ["hw_3_1001_s001: hw_3_1001_s001.csv", "hw_3_1002_s002: hw_3_1002_s002.csv"];
    check(&["hw_3_1001_s001.csv", "hw_3_1002_s002.csv"], &expected);
}

#[test]
fn moodle_in_each_of_its_forms() {
    for joint in ["/", "_/", "_"] {
        let paths = [
            format!("Test Student1_301_assignsubmission_file{joint}my_first.csv"),
            format!("Participant_302_assignsubmission_file{joint}first.csv"),
        ];
        let expected = ["Participant_302: first.csv", "Test Student1_301: my_first.csv"];
        let class = check(&[&paths[0], &paths[1]], &expected);
        assert_eq!(origins(&class, Platform::Moodle), ["302|Participant", "301|Test Student1"]);
    }
}

#[test]
fn moodle_joins_files_and_online_text() {
    let paths = [
        "Test Student1_301_assignsubmission_file/a.csv",
        "Test Student1_301_assignsubmission_onlinetext/onlinetext.html",
    ];
    check(&paths, &["Test Student1_301: file/a.csv onlinetext/onlinetext.html"]);
}

#[test]
fn a_moodle_group_is_marked_once() {
    let paths = [
        "Team-A-Test Student1_301_assignsubmission_file_/a.csv",
        "Team-A-Test Student-2_302_assignsubmission_file_/a.csv",
        "Team-B-Test Student3_303_assignsubmission_file_/a.csv",
        "Team-B-Test Student4_304_assignsubmission_file_/a.csv",
    ];
    let class = check(&paths, &["Team-A: a.csv", "Team-B: a.csv"]);
    let members = class[1].origin.clone().unwrap().group.unwrap().members;
    let members: Vec<_> =
        members.into_iter().map(|one| one.id + " " + &one.name.unwrap()).collect();
    assert_eq!(members, ["303 Test Student3", "304 Test Student4"]);
}

#[test]
fn hyphenated_people_with_different_work_are_no_group() {
    let files = [
        ("Test-One Student_301_assignsubmission_file/a.csv", ANSWER),
        ("Test-Two Student_302_assignsubmission_file/a.csv", "symbol,first\nS,b\n"),
    ];
    check_files(&files, &["Test-One Student_301: a.csv", "Test-Two Student_302: a.csv"]);
}

#[test]
fn blackboard_counts_the_latest_attempt_and_no_receipt() {
    let files = [
        ("HW_1_s_001_attempt_2026-10-04-10-00-00_old.csv", ANSWER),
        ("HW_1_s_001_attempt_2026-10-05-23-59-01_my_first.csv", ANSWER),
        ("HW_1_s_001_attempt_2026-10-05-23-59-01.txt", "Name: Test Student1 (s_001)\r\n"),
        ("HW_1_s_002_attempt_2026-10-03-08-00-00_first.csv", ANSWER),
    ];
    let class = check_files(&files, &["s_001: my_first.csv", "s_002: first.csv"]);
    let expected = ["s_001|Test Student1|2026-10-05 23:59:01", "s_002||2026-10-03 08:00:00"];
    assert_eq!(origins(&class, Platform::Blackboard), expected);
    assert!(class[0].decode().notes[0].contains("latest attempt, of 2026-10-05 23:59:01"));
}

#[test]
fn brightspace_orders_attempts_by_time_and_not_by_name() {
    for joint in ["/", " - "] {
        let paths = [
            format!("1001-2002 - Test Student-One - Oct 9, 2026 926 PM{joint}old.csv"),
            format!("1001-2002 - Test Student-One - Oct 10, 2026 1205 AM{joint}older - a.csv"),
            format!("1001-2002 - Test Student-One - Oct 10, 2026 1201 PM{joint}new - a.csv"),
            format!("1003-2002 - Test Student2 - Sep 30, 2026 105 PM{joint}a.csv"),
            "index.html".to_owned(),
        ];
        let expected = ["Test Student-One_1001: new - a.csv", "Test Student2_1003: a.csv"];
        let class = check(&paths.each_ref().map(String::as_str), &expected);
        let expected =
            ["1001|Test Student-One|2026-10-10 12:01:00", "1003|Test Student2|2026-09-30 13:05:00"];
        assert_eq!(origins(&class, Platform::Brightspace), expected);
    }
}

#[test]
fn work_added_to_a_download_is_a_student_of_its_own() {
    let paths = ["a_101_9001_x.csv", "b_102_9002_x.csv", "s003/x.csv"];
    check(&paths, &["a_101: x.csv", "b_102: x.csv", "s003: x.csv"]);
}

#[test]
fn a_number_may_end_a_canvas_group_or_start_a_file() {
    let paths = ["team_7_101_9001_a.csv", "team_3_12_102_9002_a.csv", "one_103_9003_2026_10_a.csv"];
    check(&paths, &["one_103: 2026_10_a.csv", "team_3_12_102: a.csv", "team_7_101: a.csv"]);
    // On a small site, ids are short.
    check(&["one_7_901_2026_a.csv", "two_8_902_a.csv"], &["one_7: 2026_a.csv", "two_8: a.csv"]);
    let root = super::folder(&[("room_204_101_9001_a.csv", ANSWER)]);
    let enrolled = Enrolled { ids: ["101".into()].into(), ..Enrolled::default() };
    let class = intake::download(root.path(), &enrolled).unwrap().submissions;
    assert_eq!(super::outline(&class), ["room_204_101: a.csv"]);
}

fn receipt(typed: &str, comment: &str, files: &str) -> String {
    format!(
        "Name: T (x)\r\n\r\nSubmission Field:\r\n{typed}\r\n\r\nComments:\r\n{comment}\r\n\r\nFiles:\r\n{files}"
    )
}

#[test]
fn blackboard_receipts_hold_answers_comments_and_the_names_of_files() {
    let none = "There is no student submission text data for this assignment.";
    let files = [
        ("HW_typed_attempt_2026-10-05-10-00-00.txt", &*receipt("<p>FIRST(S) = {a}</p>", "", "")),
        ("HW_asks_attempt_2026-10-05-10-00-00_a.csv", ANSWER),
        ("HW_asks_attempt_2026-10-06-10-00-00.txt", &receipt(none, "Did it arrive?", "")),
        (
            "HW_lost_attempt_2026-10-05-10-00-00.txt",
            &receipt(none, "", "\tOriginal filename: ü.csv\n\tFilename: 3f2a.csv"),
        ),
        ("3f2a.csv", ANSWER),
        ("HW_gone_attempt_2026-10-05-10-00-00.txt", &receipt(none, "", "\tFilename: 77.csv")),
        ("HW_says_attempt_2026-10-05-10-00-00.txt", &receipt(none, "I sent it by mail", "")),
        ("HW_translated_attempt_2026-10-05-10-00-00.txt", "Nombre: T (x)\n\nCampo de envío:\na"),
    ];
    let expected =
        ["asks: a.csv", "gone: ", "lost: ü.csv", "says: ", "translated: ", "typed: typed.html"];
    let class = check_files(&files, &expected);
    assert_eq!(origins(&class, Platform::Blackboard)[0], "asks|T|2026-10-05 10:00:00");
    assert!(class[0].decode().notes.concat().contains("Did it arrive?"));
    for (student, cause) in [(1, "lacks 1 of"), (3, "by mail"), (4, "could not be read")] {
        assert!(!class[student].is_empty());
        assert!(class[student].decode().troubles[0].cause.contains(cause));
    }
}

#[test]
fn brightspace_uploads_minutes_apart_are_one_attempt() {
    for joint in ["/", " - "] {
        let path = |time, file| format!("1-2 - Test One - Oct 5, 2026 {time} PM{joint}{file}.csv");
        let paths = [path(100, "old"), path(926, "a"), path(928, "b"), path(1001, "a")];
        let class = check(&paths.each_ref().map(String::as_str), &["Test One_1: b.csv a.csv"]);
        assert_eq!(origins(&class, Platform::Brightspace), ["1|Test One|2026-10-05 22:01:00"]);
        assert_eq!(class[0].passed_over, ["old.csv"]);
        assert!(class[0].notes[0].ends_with("ignored the earlier old.csv, a.csv."));
    }
}

#[test]
fn brightspace_may_give_a_student_number() {
    let paths = [
        "1002-2002 - N0123456 - Test Student2- 5 October 2026 1159 PM - a.csv",
        "1003-2002 - 77 - Test Student3 - Oct 5, 2026 926 PM - a.csv",
    ];
    let class = check(&paths, &["77 - Test Student3_1003: a.csv", "Test Student2_1002: a.csv"]);
    let expected =
        ["1003|Test Student3|2026-10-05 21:26:00", "1002|Test Student2|2026-10-05 23:59:00"];
    assert_eq!(origins(&class, Platform::Brightspace), expected);
    assert_eq!(class[1].origin.as_ref().unwrap().number.as_deref(), Some("N0123456"));
}
