//! A submission's files as they were handed in, for a person to look at.

use std::io::Cursor;

use zip::ZipArchive;

use super::entry::{Entry, unzip};
use super::reading::path_of;
use super::submission::Submission;
use grader_core::document::{Budget, Format, MAX_ENTRIES, MAX_NESTING};
use grader_core::results::fingerprint;

/// Where Word and LibreOffice keep the pictures of a document.
const PICTURE_FOLDERS: [&[&str]; 2] = [&["word", "media"], &["Pictures"]];

pub struct Original {
    /// As locations have it. A document's pictures follow it, as if it were their folder.
    pub path: String,
    /// `None` if it cannot be opened, or is past a limit.
    pub bytes: Option<Vec<u8>>,
}

/// A picture or a PDF, which a browser shows by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Viewable {
    Picture(&'static str),
    Pdf,
}

#[derive(Default)]
struct Walk {
    files: Vec<Original>,
    entries: usize,
    budget: Budget,
}

impl Submission {
    /// Every file, with zips unpacked, within the limits that decoding has.
    pub fn originals(&self) -> Vec<Original> {
        let mut walk = Walk::default();
        match &self.entries[..] {
            [only] if only.is_folder() => walk.all(&only.children().unwrap_or_default(), "", 0),
            entries => walk.all(entries, "", 0),
        }
        walk.files
    }

    /// A hash of the paths and bytes of the files. Unlike [`Self::fingerprint`], it is the same
    /// whatever the student's folder is called. Rulings store it, so it must never change.
    pub fn content_hash(&self) -> u64 {
        let mut files = self.originals();
        files.sort_by(|one, other| one.path.cmp(&other.path));
        let hashes = files.into_iter().flat_map(|Original { path, bytes }| {
            [fingerprint(path.bytes()), fingerprint(bytes.unwrap_or_default())]
        });
        fingerprint(hashes.flat_map(u64::to_le_bytes))
    }
}

impl Original {
    /// By its content, since a name proves nothing. An SVG has no signature.
    pub fn viewable(&self) -> Option<Viewable> {
        let picture = match self.bytes.as_deref()? {
            [b'%', b'P', b'D', b'F', b'-', ..] => return Some(Viewable::Pdf),
            [0x89, b'P', b'N', b'G', ..] => "image/png",
            [0xff, 0xd8, 0xff, ..] => "image/jpeg",
            [b'G', b'I', b'F', b'8', ..] => "image/gif",
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp",
            [b'B', b'M', ..] if self.extension() == "bmp" => "image/bmp",
            _ if self.extension() == "svg" => "image/svg+xml",
            _ => return None,
        };
        Some(Viewable::Picture(picture))
    }

    /// In lower case.
    pub fn extension(&self) -> String {
        self.path.rsplit_once('.').map(|(_, end)| end.to_lowercase()).unwrap_or_default()
    }
}

impl Walk {
    fn all(&mut self, entries: &[Entry], prefix: &str, depth: usize) {
        for entry in entries {
            self.entries += 1;
            if self.entries > MAX_ENTRIES || depth > MAX_NESTING {
                return;
            }
            let path = path_of(entry, prefix);
            let inside = match entry.is_folder() {
                true => entry.children().unwrap_or_default(),
                false => self.file(entry, &path),
            };
            self.all(&inside, &format!("{path}/"), depth + 1);
        }
    }

    /// Keeps a file, and gives what is inside it. Of a zip, only that is kept.
    fn file(&mut self, entry: &Entry, path: &str) -> Vec<Entry> {
        self.budget.next_file();
        let bytes = entry.read(&mut self.budget).ok();
        let packed = bytes.as_ref().filter(|it| Format::of_signature(it) == Some(Format::Zip));
        let unpacked = packed.and_then(|bytes| {
            let format = Format::of_zip(&mut ZipArchive::new(Cursor::new(bytes)).ok()?, path);
            Some((format, unzip(Box::new(Cursor::new(bytes.clone())), MAX_ENTRIES).ok()??))
        });
        if let Some((Format::Zip, entries)) = unpacked {
            return entries;
        }
        self.files.push(Original { path: path.to_owned(), bytes });
        let parts = unpacked.map(|(_, parts)| parts).unwrap_or_default();
        PICTURE_FOLDERS.iter().flat_map(|folder| within(&parts, folder)).collect()
    }
}

fn within(entries: &[Entry], folder: &[&str]) -> Vec<Entry> {
    let Some((name, rest)) = folder.split_first() else { return entries.to_vec() };
    let children = entries.iter().find(|it| it.name == *name).and_then(|it| it.children().ok());
    within(&children.unwrap_or_default(), rest)
}
