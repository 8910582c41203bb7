//! Made-up classes and downloads, written to a scratch folder.

mod layouts;
mod platforms;
mod safety;

use std::fs;
use std::io::Write;
use std::path::Path;

use tempfile::TempDir;

use super::Submission;
use grader_core::document::Decoded;

const ANSWER: &str = "symbol,first\nS,a\n";

fn folder(files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    for (path, bytes) in files {
        let path = root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    root
}

/// The files that gave sheets.
fn read(decoded: &Decoded) -> Vec<&str> {
    decoded.blocks.iter().map(|sheet| sheet.location.source.file.as_str()).collect()
}

/// `s001: first.csv table.csv` for each student.
fn outline(class: &[Submission]) -> Vec<String> {
    let line = |one: &Submission| format!("{}: {}", one.student, read(&one.decode()).join(" "));
    class.iter().map(line).collect()
}

/// Checks who handed in what, as a folder, as a zip and as a zip of the folder. Returns the class,
/// whose files are gone by then.
#[track_caller]
fn check_files(files: &[(&str, &str)], expected: &[&str]) -> Vec<Submission> {
    let wrapped: Vec<_> =
        files.iter().map(|(path, text)| (format!("download/{path}"), text)).collect();
    let zips = folder(&[("flat.zip", zipped(files)), ("download.zip", zipped(&wrapped))]);
    for zip in ["flat.zip", "download.zip"] {
        assert_eq!(outline(&super::class(&zips.path().join(zip)).unwrap()), expected, "{zip}");
    }
    let unpacked = folder(files);
    let class = super::class(unpacked.path()).unwrap();
    assert_eq!(outline(&class), expected);
    class
}

/// The same, where every file holds the same answer.
#[track_caller]
fn check(paths: &[&str], expected: &[&str]) -> Vec<Submission> {
    check_files(&paths.iter().map(|&path| (path, ANSWER)).collect::<Vec<_>>(), expected)
}

fn zipped(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name.as_ref(), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Changes the size that a zip states for its last entry.
fn stating(size: u32, mut zip: Vec<u8>) -> Vec<u8> {
    for (signature, offset) in [(b"PK\x03\x04", 22), (b"PK\x01\x02", 24)] {
        let at = zip.windows(4).rposition(|bytes| bytes == signature).unwrap() + offset;
        zip[at..at + 4].copy_from_slice(&size.to_le_bytes());
    }
    zip
}
