//! Walks one student's folders and zips, and decodes each file within the submission's limits.

use std::io::{self, Cursor};

use super::entry::{Content, Entry, MAX_DEPTH, unzip};
use crate::sheet::{self, Decoded, Format, MAX_FILE_BYTES, Refusal, Trouble};

/// Files and folders in one submission, those in its zips included.
const MAX_ENTRIES: usize = 2_000;
/// Bytes that are read or unpacked for one submission.
const MAX_SUBMISSION_BYTES: usize = 64 << 20;
/// Cells after which no further file of a submission is read.
const MAX_SUBMISSION_CELLS: usize = 500_000;

pub fn decode(entries: &[Entry]) -> Decoded {
    let mut reading = Reading::default();
    match entries {
        // The name of the student's own folder is no part of a file's path.
        [only] if only.is_folder() => {
            if let Err(Refusal(cause)) = reading.folder(only, "", 0) {
                reading.decoded.troubles.push(Trouble::in_file(&only.name, cause));
            }
        }
        _ => reading.all(entries, "", 0),
    }
    reading.decoded
}

#[derive(Default)]
struct Reading {
    decoded: Decoded,
    entries: usize,
    bytes: usize,
    cells: usize,
}

impl Reading {
    fn all(&mut self, entries: &[Entry], prefix: &str, depth: usize) {
        // Files come first, so that a huge folder beside the answers cannot crowd them out.
        let (folders, files): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| entry.is_folder());
        for entry in files.into_iter().chain(folders) {
            if self.entries > MAX_ENTRIES {
                return;
            }
            self.entries += 1;
            let path = format!("{prefix}{}", entry.name);
            if let Err(Refusal(cause)) = self.entry(entry, &path, depth) {
                self.decoded.troubles.push(Trouble::in_file(&path, cause));
            }
        }
    }

    fn entry(&mut self, entry: &Entry, path: &str, depth: usize) -> Result<(), Refusal> {
        if self.entries > MAX_ENTRIES {
            return Err(crowded(MAX_ENTRIES, "files"));
        }
        if depth > MAX_DEPTH {
            return Err(Refusal(format!(
                "This was not read: it lies more than {MAX_DEPTH} folders or zips deep."
            )));
        }
        match entry.content {
            Content::Special => Err(Refusal(
                "This is a link or a device, which is never followed. Hand in the file itself."
                    .to_owned(),
            )),
            _ if entry.is_folder() => self.folder(entry, &format!("{path}/"), depth + 1),
            _ => self.file(entry, path, depth),
        }
    }

    fn folder(&mut self, folder: &Entry, prefix: &str, depth: usize) -> Result<(), Refusal> {
        self.all(&folder.children().map_err(unopened)?, prefix, depth);
        Ok(())
    }

    fn file(&mut self, file: &Entry, path: &str, depth: usize) -> Result<(), Refusal> {
        let named = Format::of_name(path);
        if matches!(named, Some(Format::Foreign(_) | Format::Unrelated)) {
            self.add(sheet::decode(path, &[]));
            return Ok(());
        }
        if self.cells > MAX_SUBMISSION_CELLS {
            return Err(crowded(MAX_SUBMISSION_CELLS, "cells"));
        }
        if self.bytes > MAX_SUBMISSION_BYTES {
            return Err(crowded(MAX_SUBMISSION_BYTES >> 20, "MB"));
        }
        let mut bytes = Vec::new();
        let fits = file.read(MAX_FILE_BYTES, &mut bytes);
        self.bytes += bytes.len();
        if !fits.map_err(unopened)? {
            return Err(Refusal::larger_than(MAX_FILE_BYTES));
        }
        if sheet::is_archive(&bytes) {
            let entries = unzip(Box::new(Cursor::new(bytes)), MAX_ENTRIES).map_err(unopened)?;
            let entries = entries.ok_or_else(|| Refusal::past(MAX_ENTRIES, "entries"))?;
            self.all(&entries, &format!("{path}/"), depth + 1);
        } else {
            self.add(sheet::decode(path, &bytes));
        }
        Ok(())
    }

    fn add(&mut self, file: Decoded) {
        let cells = file.sheets.iter().flat_map(|sheet| &sheet.rows).flatten();
        self.cells +=
            cells.map(|cell| 1 + cell.members.as_ref().map_or(0, Vec::len)).sum::<usize>();
        self.decoded.sheets.extend(file.sheets);
        self.decoded.notes.extend(file.notes);
        self.decoded.troubles.extend(file.troubles);
    }
}

fn crowded(limit: usize, what: &str) -> Refusal {
    Refusal(format!(
        "This was not read: the submission has more than {limit} {what}. Hand in the answers alone."
    ))
}

fn unopened(error: io::Error) -> Refusal {
    Refusal(format!("This could not be opened ({error}). Hand it in again, with no password."))
}
