//! Copies of the files that a person must look at. The class page cannot link into a zip.

use std::collections::BTreeMap;

use anyhow::Result;

use super::folder::Folder;
use crate::intake::Submission;
use grader_core::results::{Doubt, fingerprint};

/// What runs nothing when it is opened. Any other file is copied as `.txt`.
const PASSIVE: &str = "pdf png jpg jpeg gif webp bmp tif tiff heic heif docx odt rtf pages xlsx ods \
                       numbers pptx odp rar 7z gz tar";

/// Copies each file that is in doubt, and all of them if a doubt names none. Gives the name of each
/// copy by the file's path.
pub fn copy(
    folder: &Folder,
    stem: &str,
    submission: &Submission,
    doubts: &[Doubt],
) -> Result<BTreeMap<String, String>> {
    let mut copies = BTreeMap::new();
    let files = if doubts.is_empty() { Vec::new() } else { submission.originals() };
    for file in files {
        let is_meant = |doubt: &Doubt| doubt.file.as_ref().is_none_or(|path| *path == file.path);
        let Some(bytes) = file.bytes.as_ref().filter(|_| doubts.iter().any(is_meant)) else {
            continue;
        };
        let extension = file.extension();
        let extension = PASSIVE.split(' ').find(|&it| it == extension).unwrap_or("txt");
        let name = format!("{stem}.{:08x}.{extension}", fingerprint(file.path.bytes()) as u32);
        folder.write_original(&name, bytes)?;
        copies.insert(file.path, name);
    }
    Ok(copies)
}
