use std::fs::File;
use std::io::Cursor;

use zip::write::SimpleFileOptions;

use super::stating;
use super::{ANSWER, folder, outline, read, zipped};
use crate::intake::{self, Submission};
use grader_core::document::{Decoded, MAX_ENTRIES, MAX_NESTING};

/// Checks that `good.csv` was read, and that one other file was refused for this cause.
#[track_caller]
fn check_refused_alone(decoded: &Decoded, cause: &str) {
    assert_eq!(read(decoded), ["good.csv"]);
    assert_eq!(decoded.troubles.len(), 1, "{:?}", decoded.troubles);
    assert!(decoded.troubles[0].cause.contains(cause), "{}", decoded.troubles[0].cause);
}

fn beside_a_good_file(name: &str, bytes: &[u8]) -> Decoded {
    Submission::in_memory("s001", [(name, bytes), ("good.csv", ANSWER.as_bytes())]).decode()
}

#[test]
fn a_file_of_80_mb_is_refused_by_its_size() {
    let root = folder(&[("good.csv", ANSWER)]);
    File::create(root.path().join("big.csv")).unwrap().set_len(80 << 20).unwrap();
    check_refused_alone(&intake::single(&[root.path()]).unwrap().decode(), "more than 32 MB");
}

#[test]
fn a_zip_that_swells_is_refused_whatever_size_it_states() {
    let zip = || zipped(&[("table.csv", "0,s1\n".repeat(20_000))]);
    check_refused_alone(
        &beside_a_good_file("a.zip", &stating(400 << 20, zip())),
        "more than 32 MB",
    );
    check_refused_alone(&beside_a_good_file("a.zip", &stating(100, zip())), "could not be opened");
}

#[test]
fn many_large_files_share_one_budget() {
    let root = folder(&[("good.csv", ANSWER)]);
    std::fs::create_dir(root.path().join("data")).unwrap();
    for number in 0..5 {
        File::create(root.path().join(format!("data/{number}")))
            .unwrap()
            .set_len(30 << 20)
            .unwrap();
    }
    let decoded = intake::single(&[root.path()]).unwrap().decode();
    assert_eq!(read(&decoded), ["good.csv"]);
    assert!(decoded.troubles[4].cause.contains("the submission has more than 96 MB"));
}

#[test]
fn too_many_entries_and_too_many_layers_are_refused() {
    let names: Vec<_> = (0..=MAX_ENTRIES).map(|number| (format!("x/{number}.c"), "")).collect();
    check_refused_alone(&beside_a_good_file("a.zip", &zipped(&names)), "more than 2000 entries");
    let loose =
        Submission::in_memory("s001", [&names[..], &[("good.csv".into(), ANSWER)]].concat());
    check_refused_alone(&loose.decode(), "more than 2000 files");
    let layers = (0..=MAX_NESTING).fold(ANSWER.into(), |inner: Vec<u8>, _| zipped(&[("a", inner)]));
    check_refused_alone(&beside_a_good_file("a.zip", &layers), "zips deep");
}

#[test]
fn a_zip_or_workbook_that_is_cut_short_is_refused() {
    let zip = zipped(&[("table.csv", ANSWER)]);
    for name in ["a.zip", "a.xlsx"] {
        check_refused_alone(&beside_a_good_file(name, &zip[..60]), "could not be opened");
    }
}

#[test]
fn a_path_in_a_zip_leads_to_no_other_student() {
    let paths = ["s001/../s002/a.csv", "s001\\..\\..\\b.csv", "/s001/c.csv", "s002/d.csv"];
    let root = folder(&[("class.zip", zipped(&paths.map(|path| (path, ANSWER))))]);
    let class = intake::class(&root.path().join("class.zip")).unwrap();
    assert_eq!(outline(&class), ["s001: b.csv c.csv s002/a.csv", "s002: d.csv"]);
}

#[test]
fn a_link_in_a_zip_is_not_followed() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.add_symlink("table.csv", "../good.csv", SimpleFileOptions::default()).unwrap();
    let bytes = zip.finish().unwrap().into_inner();
    check_refused_alone(&beside_a_good_file("a.zip", &bytes), "never followed");
}

#[cfg(unix)]
#[test]
fn a_link_on_disk_is_not_followed() {
    let root =
        folder(&[("s001/good.csv", ANSWER), ("s002/good.csv", ANSWER), ("s003/good.csv", ANSWER)]);
    let links = [("../s002/good.csv", "s001/a.csv"), ("..", "s002/up"), ("s003", "s004")];
    for (target, link) in links {
        std::os::unix::fs::symlink(target, root.path().join(link)).unwrap();
    }
    let class = intake::class(root.path()).unwrap();
    check_refused_alone(&class[0].decode(), "never followed");
    check_refused_alone(&class[1].decode(), "never followed");
    let linked = class[3].decode();
    assert_eq!((linked.blocks.len(), linked.troubles.len()), (0, 1));
}

#[test]
fn two_students_never_share_a_name() {
    let paths = ["a_101_9001_x.csv", "b_102_9002_x.csv", "a_101/y.csv"];
    super::check(&paths, &["a_101: x.csv", "a_101 (2): y.csv", "b_102: x.csv"]);
}
