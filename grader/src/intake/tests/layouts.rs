use super::{ANSWER, check, folder, outline, read, zipped};
use crate::intake::{self, Submission};
use grader_core::document::stem;

#[test]
fn a_folder_or_a_file_for_each_student() {
    let paths = ["s002/a.csv", "s002/my/work/b.csv", "s001.csv", "s001.txt", "README.md"];
    let class = check(&paths, &["s001: s001.csv s001.txt", "s002: a.csv my/work/b.csv"]);
    assert!(class.iter().all(|submission| submission.origin.is_none()));
}

#[test]
fn a_class_of_one_is_not_taken_for_a_wrapper() {
    check(&["s001/first.csv", "s001/follow.csv"], &["s001: first.csv follow.csv"]);
}

#[test]
fn a_student_may_hand_in_a_zip_with_zips_in_it() {
    let inner = zipped(&[("hw/follow.csv", ANSWER)]);
    let outer = zipped(&[("first.csv", ANSWER.as_bytes()), ("more.zip", &inner)]);
    let root = folder(&[("s001.zip", &outer[..]), ("s002/hw.ZIP", &inner[..])]);
    let expected =
        ["s001: s001.zip/first.csv s001.zip/more.zip/hw/follow.csv", "s002: hw.ZIP/hw/follow.csv"];
    assert_eq!(outline(&intake::class(root.path()).unwrap()), expected);
}

#[test]
fn folders_by_student_give_only_the_assignment() {
    let paths = ["s001/hw3/a.csv", "s001/hw30/b.csv", "s002/HW 3 (1).csv", "s003/hw2/c.csv"];
    let root = folder(&paths.map(|path| (path, ANSWER)));
    let class = |name| intake::class_by_student(root.path(), name).unwrap();
    assert_eq!(
        outline(&class("hw3").unwrap().submissions),
        ["s001: a.csv", "s002: HW 3 (1).csv", "s003: "]
    );
    assert!(class("hw4").is_none());
}

#[test]
fn litter_is_skipped_without_a_word() {
    let litter =
        ["__MACOSX/._a.csv", ".DS_Store", ".git/config", "~$a.xlsx", ".~lock.a.ods#", "a.csv~"];
    let files: Vec<_> = litter.iter().chain(&["a.csv"]).map(|&path| (path, ANSWER)).collect();
    let root = folder(&files);
    for submission in
        [Submission::in_memory("s001", files), intake::single(&[root.path()]).unwrap()]
    {
        let decoded = submission.decode();
        assert_eq!(
            (read(&decoded), decoded.notes.len(), decoded.troubles.len()),
            (vec!["a.csv"], 0, 0)
        );
    }
}

#[test]
fn only_known_extensions_leave_a_name() {
    let names =
        ["First.CSV", "hw/table.csv.txt", "table (1).csv", "hw1.ll1.csv", "q1.a.csv", "j.doe"];
    assert_eq!(names.map(stem), ["First", "table", "table (1)", "hw1.ll1", "q1.a", "j.doe"]);
}

#[test]
fn files_are_read_only_when_a_student_is_marked() {
    let root = folder(&[("s001/a.csv", ANSWER)]);
    let class = intake::class(root.path()).unwrap();
    std::fs::write(root.path().join("s001/b.csv"), ANSWER).unwrap();
    assert_eq!(outline(&class), ["s001: a.csv b.csv"]);
}

#[test]
fn what_is_no_class_is_an_error_that_names_it() {
    let root = folder(&[("a.csv", ANSWER)]);
    let error = |name| intake::class(&root.path().join(name)).err().unwrap().to_string();
    assert!(error("a.csv").contains("a.csv: it is neither a folder nor a sound zip"));
    assert!(error("absent").contains("absent: "));
}

/// Windows packs large files so. This one has a match of 1,000 bytes, which plain Deflate cannot.
#[test]
fn a_zip_may_be_packed_with_deflate64() {
    let root = folder(&[("class.zip", include_bytes!("deflate64.zip"))]);
    assert_eq!(outline(&intake::class(&root.path().join("class.zip")).unwrap()), ["s001: a.csv"]);
}
