//! A file or folder, whether on disk, in a zip or in memory. Nothing is read until it is asked for.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use zip::ZipArchive;

use super::code_page::decode_names;
use grader_core::document::{Budget, Format, MAX_NESTING, Refusal, is_litter};

/// What is read of a pipe.
const PIPE_BYTES: u64 = 4 << 20;

pub trait Stream: Read + Seek + Send {}
impl<T: Read + Seek + Send> Stream for T {}

type Archive = Arc<Mutex<ZipArchive<Box<dyn Stream>>>>;

#[derive(Clone)]
pub struct Entry {
    /// The last part of its path.
    pub name: String,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    File(PathBuf),
    Directory(PathBuf),
    Zipped(Archive, usize),
    /// Text that a platform keeps inside a file of its own.
    Memory(Arc<[u8]>),
    /// A folder in a zip.
    Folder(Arc<[Entry]>),
    /// A symbolic link, a pipe or a device. It is never opened.
    Special,
}

impl Entry {
    /// A path that the user named, and that is therefore followed even if it is a link.
    pub fn named(path: &Path) -> io::Result<Self> {
        let is_folder = fs::metadata(path)?.is_dir();
        let name = match path.file_name() {
            Some(name) => name.to_owned(),
            None => path.canonicalize()?.file_name().unwrap_or_default().to_owned(),
        };
        let content = if is_folder { Content::Directory } else { Content::File }(path.to_owned());
        Ok(Self { name: decode_names(&[name.as_encoded_bytes()]).concat(), content })
    }

    pub fn renamed(&self, name: &str) -> Self {
        Self { name: name.to_owned(), content: self.content.clone() }
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.content, Content::Directory(_) | Content::Folder(_))
    }

    pub fn is_zip(&self) -> bool {
        !self.is_folder() && Format::of_name(&self.name) == Some(Format::Zip)
    }

    /// What a folder holds, by name and without litter.
    pub fn children(&self) -> io::Result<Vec<Self>> {
        let path = match &self.content {
            Content::Directory(path) => path,
            Content::Folder(children) => return Ok(children.to_vec()),
            _ => return Ok(Vec::new()),
        };
        let mut found = Vec::new();
        for child in fs::read_dir(path)? {
            let child = child?;
            let content = match child.file_type()? {
                kind if kind.is_dir() => Content::Directory(child.path()),
                kind if kind.is_file() => Content::File(child.path()),
                _ => Content::Special,
            };
            found.push((child.file_name().into_encoded_bytes(), content));
        }
        found.sort_by(|(one, _), (other, _)| one.cmp(other));
        let entries = with_decoded_names(found).into_iter().filter(|(name, _)| !is_litter(name));
        Ok(entries.map(|(name, content)| Self { name, content }).collect())
    }

    /// What a folder or a zip on disk holds. It is a whole class, so no limit applies.
    pub fn class_listing(&self) -> io::Result<Vec<Self>> {
        let Content::File(path) = &self.content else { return self.children() };
        let listing = unzip(Box::new(BufReader::new(File::open(path)?)), usize::MAX);
        let not_a_zip =
            |error| io::Error::other(format!("it is neither a folder nor a sound zip ({error})"));
        Ok(listing.map_err(not_a_zip)?.unwrap_or_default())
    }

    /// A file's bytes, which are paid for by the size that it states before any is read.
    pub fn read(&self, budget: &mut Budget) -> Result<Vec<u8>, Refusal> {
        let mut read = |size: u64, reader: &mut dyn Read| {
            budget.bytes(size)?;
            let mut bytes = Vec::with_capacity(size as usize + 1);
            reader.take(size + 1).read_to_end(&mut bytes).map_err(unopened)?;
            if bytes.len() as u64 > size {
                return Err(unopened("it is larger than it says"));
            }
            Ok(bytes)
        };
        match &self.content {
            Content::File(path) => {
                let mut file = File::open(path).map_err(unopened)?;
                let metadata = file.metadata().map_err(unopened)?;
                // A pipe that the user named has no size.
                read(if metadata.is_file() { metadata.len() } else { PIPE_BYTES }, &mut file)
            }
            Content::Zipped(archive, index) => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                let mut file = archive.by_index(*index).map_err(unopened)?;
                read(file.size(), &mut file)
            }
            Content::Memory(bytes) => read(bytes.len() as u64, &mut &bytes[..]),
            _ => Err(unopened("it is not a file")),
        }
    }
}

pub fn unopened(error: impl std::fmt::Display) -> Refusal {
    Refusal(format!("This could not be opened ({error}). Hand it in again, with no password."))
}

/// What a zip holds, or `None` if that is more than `limit` entries.
pub fn unzip(stream: Box<dyn Stream>, limit: usize) -> io::Result<Option<Vec<Entry>>> {
    let listing = ZipArchive::new(stream).map_err(io::Error::other)?;
    if listing.len() > limit {
        return Ok(None);
    }
    let (count, metadata) = (listing.len(), listing.metadata());
    let archive = Arc::new(Mutex::new(listing));
    let mut files = Vec::new();
    for index in 0..count {
        let entry = metadata.entry(index).map_err(io::Error::other)?;
        let content = if entry.is_dir() {
            Content::Folder(Arc::default())
        } else if entry.is_symlink() {
            Content::Special
        } else {
            Content::Zipped(Arc::clone(&archive), index)
        };
        files.push((entry.name_raw().to_vec(), content));
    }
    Ok(Some(tree(with_decoded_names(files))))
}

/// Arranges files by their paths. A path is only ever a name, and `..` is dropped from it, so that
/// it leads neither to the disk nor into another student's folder.
pub fn tree(files: Vec<(String, Content)>) -> Vec<Entry> {
    let is_name = |part: &&str| !["", ".", ".."].contains(part);
    let paths = files.iter().filter_map(|(path, content)| {
        let parts: Vec<&str> =
            path.split(['/', '\\']).filter(is_name).take(2 * MAX_NESTING).collect();
        (!parts.iter().any(|part| is_litter(part))).then_some((parts, content))
    });
    branch(paths.collect(), 0)
}

fn branch(paths: Vec<(Vec<&str>, &Content)>, depth: usize) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut folders = BTreeMap::<&str, Vec<_>>::new();
    for (parts, content) in paths {
        let Some(&name) = parts.get(depth) else { continue };
        if parts.len() > depth + 1 || matches!(content, Content::Folder(_)) {
            folders.entry(name).or_default().push((parts, content));
        } else {
            entries.push(Entry { name: name.to_owned(), content: content.clone() });
        }
    }
    entries.extend(folders.into_iter().map(|(name, inside)| Entry {
        name: name.to_owned(),
        content: Content::Folder(branch(inside, depth + 1).into()),
    }));
    entries.sort_by(|one, other| one.name.cmp(&other.name));
    entries
}

fn with_decoded_names(files: Vec<(Vec<u8>, Content)>) -> Vec<(String, Content)> {
    let names = decode_names(&files.iter().map(|(name, _)| &name[..]).collect::<Vec<_>>());
    names.into_iter().zip(files.into_iter().map(|(_, content)| content)).collect()
}
