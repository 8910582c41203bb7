//! The zip of feedback that Canvas or Moodle hands out to the students.

use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::io::{BufReader, Cursor};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use zip::ZipArchive;

use super::{Unsettled, Upload};
use crate::report::archive;
use crate::report::class::Class;
use grader_core::render::text::counted;

/// Each file is a zip of its own until the end, so that it is compressed on the thread that made
/// it and takes little memory.
#[derive(Default)]
pub struct Collection(Mutex<HashMap<String, Vec<u8>>>);

impl Collection {
    pub fn add(&self, entry: &str, text: &str) -> Result<()> {
        let mut zip = archive::writer();
        archive::add(&mut zip, entry, archive::PLAIN, text.as_bytes())?;
        let bytes = archive::finish(zip)?;
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(entry.to_owned(), bytes);
        Ok(())
    }

    /// The files of students who were not marked now come from the `earlier` zip.
    pub fn finish(
        self,
        class: &Class,
        earlier: &Path,
        unsettled: Unsettled,
    ) -> Result<Option<Upload>> {
        let mut entries: BTreeSet<_> =
            class.students.iter().filter_map(|row| row.account.feedback.as_ref()).collect();
        if entries.is_empty() {
            return Ok(None);
        }
        // A file that a group shares waits for all its members.
        let waiting = class.students.iter().filter(|row| unsettled.leaves_out(row));
        for entry in waiting.filter_map(|row| row.account.feedback.as_ref()) {
            entries.remove(entry);
        }
        let mut fresh = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut earlier =
            File::open(earlier).ok().and_then(|it| ZipArchive::new(BufReader::new(it)).ok());
        let mut zip = archive::writer();
        for &entry in &entries {
            if let Some(bytes) = fresh.remove(entry) {
                zip.raw_copy_file(ZipArchive::new(Cursor::new(bytes))?.by_index_raw(0)?)?;
            } else if let Some(kept) = earlier.as_mut().and_then(|zip| zip.by_name(entry).ok()) {
                zip.raw_copy_file(kept)?;
            } else {
                let remark =
                    "the earlier one is damaged or lacks reports; grade once without --only".into();
                return Ok(Some(Upload { bytes: None, remark }));
            }
        }
        let (bytes, remark) = (Some(archive::finish(zip)?), counted(entries.len(), "report"));
        Ok(Some(Upload { bytes, remark }))
    }
}
