//! Walks one student's folders and zips, and decodes each file within the submission's limits.

use std::io::Cursor;

use super::entry::{Content, Entry, unopened, unzip};
use grader_core::document::{
    self, Budget, Contents, Decoded, MAX_ENTRIES, MAX_NESTING, Refusal, Trouble,
};

/// Characters kept of a file's name, which every path below it repeats.
const MAX_NAME_CHARS: usize = 255;

pub fn decode(entries: &[Entry]) -> Decoded {
    let mut reading = Reading::default();
    match entries {
        // The name of the student's own folder is no part of a file's path.
        [only] if only.is_folder() => match only.children() {
            Ok(children) => reading.all(&children, "", 0),
            Err(error) => reading.refuse(&only.name, unopened(error)),
        },
        _ => reading.all(entries, "", 0),
    }
    reading.decoded
}

/// An entry's path inside the submission.
pub fn path_of(entry: &Entry, prefix: &str) -> String {
    prefix.chars().chain(entry.name.chars().take(MAX_NAME_CHARS)).collect()
}

#[derive(Default)]
struct Reading {
    decoded: Decoded,
    entries: usize,
    budget: Budget,
}

impl Reading {
    fn all(&mut self, entries: &[Entry], prefix: &str, depth: usize) {
        // Plain files come first, so that a huge folder or zip beside them cannot crowd them out.
        let mut entries: Vec<&Entry> = entries.iter().collect();
        entries.sort_by_key(|entry| (entry.is_zip(), entry.is_folder()));
        for entry in entries {
            if self.entries > MAX_ENTRIES {
                return;
            }
            self.entries += 1;
            let path = path_of(entry, prefix);
            if let Err(refusal) = self.entry(entry, &path, depth) {
                self.refuse(&path, refusal);
            }
        }
    }

    fn refuse(&mut self, path: &str, Refusal(cause): Refusal) {
        self.decoded.troubles.push(Trouble::in_file(path, cause));
    }

    fn entry(&mut self, entry: &Entry, path: &str, depth: usize) -> Result<(), Refusal> {
        if self.entries > MAX_ENTRIES {
            return Err(Refusal::crowded_out(MAX_ENTRIES, "files"));
        }
        if depth > MAX_NESTING {
            return Err(Refusal(format!(
                "This was not read: it lies more than {MAX_NESTING} folders or zips deep."
            )));
        }
        let inside = match entry.content {
            Content::Special => {
                let cause =
                    "This is a link or a device, which is never followed. Hand in the file itself.";
                return Err(Refusal(cause.to_owned()));
            }
            _ if entry.is_folder() => entry.children().map_err(unopened)?,
            _ => self.file(entry, path)?,
        };
        self.all(&inside, &format!("{path}/"), depth + 1);
        Ok(())
    }

    /// Decodes a file, or returns what it holds if it is a zip.
    fn file(&mut self, file: &Entry, path: &str) -> Result<Vec<Entry>, Refusal> {
        let mut bytes = Vec::new();
        let contents = document::by_name_alone(path).unwrap_or_else(|| {
            self.budget.next_file();
            bytes = file.read(&mut self.budget)?;
            document::open(path, &bytes, &mut self.budget)
        });
        let Contents::Decoded(file) = contents? else {
            let entries = unzip(Box::new(Cursor::new(bytes)), MAX_ENTRIES).map_err(unopened)?;
            return entries.ok_or_else(|| Refusal::past(MAX_ENTRIES, "entries"));
        };
        self.decoded.extend(file);
        Ok(Vec::new())
    }
}
