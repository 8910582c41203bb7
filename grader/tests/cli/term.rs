//! Runs that build on earlier ones, over a term.

use std::fs;

use crate::grade::{EXERCISE, RIGHT, SLIPPING, zipped};
use crate::platforms::{canvas, scores};
use crate::settling::uploaded;
use crate::{Scratch, assert_holds};

/// A Canvas class of 12 and 10 points, graded from a download that lies outside `submissions/`.
fn graded(options: &str) -> Scratch {
    let course = canvas();
    fs::rename(course.path("submissions/hw.zip"), course.path("download.zip")).unwrap();
    course.succeed(&format!("grade exercises/hw.toml download.zip {options}"));
    course
}

#[test]
fn the_last_download_is_used_again_even_in_a_course_that_was_moved() {
    let moved = Scratch::with(&[]);
    graded("").files("").into_iter().for_each(|(path, bytes)| moved.write(&path, bytes));
    for arguments in ["grade exercises/hw.toml", "grade"] {
        assert_holds(&moved.succeed(arguments), "No score has changed.\n  Used download.zip");
    }
    fs::remove_file(moved.path("download.zip")).unwrap();
    assert_holds(
        &moved.refuse("grade exercises/hw.toml"),
        "download.zip, the last download, is gone",
    );
}

#[test]
fn work_from_another_folder_has_one_row_and_survives_later_runs() {
    for (options, folder, name, expected) in [
        ("", "102", "102", &["101=12.00", "102=12.00"][..]),
        ("", "Test Student2", "student2test_102", &["101=12.00", "102=12.00"]),
        ("--roster Grades.csv", "three", "103", &["101=24.00", "102=20.00", "103=24.00"]),
    ] {
        // The first release kept no record of the download.
        for has_record in [true, false] {
            let course = graded(options);
            let students = scores(&course).len();
            if !has_record {
                fs::remove_file(course.path("reports/hw/sources.json")).unwrap();
            }
            course.write(&format!("mail/{folder}/hw.toml"), RIGHT);
            course.write("mail/101/hw.toml", "not asked for");
            for arguments in [&format!("mail --only {name}"), "download.zip", "", "--only 101"] {
                course.succeed(&format!("grade exercises/hw.toml {arguments}"));
                assert_eq!(uploaded(&course), expected, "{folder} {has_record} {arguments}");
                assert_eq!(scores(&course).len(), students);
            }
        }
    }
}

#[test]
fn work_from_another_folder_gives_way_to_newer_work_and_is_never_lost_unsaid() {
    let course = graded("");
    course.write("mail/102.toml", RIGHT);
    assert_holds(
        &course.refuse("grade exercises/hw.toml mail --only 101"),
        "no submission in mail",
    );
    course.succeed("grade exercises/hw.toml mail --only 102");
    fs::remove_file(course.path("mail/102.toml")).unwrap();
    assert_holds(&course.refuse("grade"), "the work of `102` came from mail");
    course.write("mail/102.toml", RIGHT);
    course.write(
        "new.zip",
        zipped(&[("student2test_102_9007_hw.toml", "[follow]\nS = '$'\nA = 'b'")]),
    );
    assert_holds(&course.run("grade exercises/hw.toml new.zip").stderr, "new work from `102`");
    assert_eq!(uploaded(&course), ["102=4.00"]);
}

#[test]
fn the_term_has_a_row_for_each_person_whatever_each_download_calls_them() {
    let course = Scratch::with(&[
        ("exercises/hw2.toml", EXERCISE),
        ("exercises/hw10.toml", EXERCISE),
        ("submissions/hw2/Test One_301_assignsubmission_file/a.toml", RIGHT),
        ("submissions/hw2/Test Two_302_assignsubmission_file/a.toml", SLIPPING),
        ("submissions/hw10/Test Two_401_assignsubmission_file/a.png", "a photo"),
        ("submissions/hw10/Test One_402_assignsubmission_file/a.toml", SLIPPING),
    ]);
    course.succeed("grade");
    let header = "student,name,hw2,hw10,score,max_score,needs_review\n";
    let first = "Test One_301,Test One,12,10,22,24,false\n";
    let expected = format!("{header}{first}Test Two_302,Test Two,10,0,10,24,true\n");
    assert_eq!(course.read("reports/term.csv"), expected);
    let page = course.read("reports/index.html");
    assert_holds(&page, "href=\"hw10/index.html\"");
    assert_holds(&page, "href=\"hw10/students/Test%20One_402.html\"");

    course.write("overrides/hw10.toml", "student.'Test Two'.excused = true");
    course.succeed("grade exercises/hw10.toml");
    let expected = format!("{header}{first}Test Two_302,Test Two,10,,10,12,false\n");
    assert_eq!(course.read("reports/term.csv"), expected);
}
