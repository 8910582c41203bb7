//! Each test writes a file as a student would, and compares all that it decodes to.

mod delimited;
mod drawings;
mod encodings;
mod flow;
mod latex;
mod limits;
#[cfg(feature = "pdf")]
mod pdf;
mod text;
mod toml;
#[cfg(feature = "word")]
mod word;
mod workbooks;

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::{Block, Cell, Decoded, decode};

/// A row on each line, with `¦` between cells and `↵` for a line break. Empty cells at the end of
/// a row are left out.
fn rows(block: &Block) -> String {
    let row = |cells: &Vec<Cell>| {
        let texts: Vec<_> = cells.iter().map(|cell| cell.text.replace('\n', "↵")).collect();
        texts.join("¦").trim_end_matches('¦').to_owned()
    };
    block.rows.iter().map(row).collect::<Vec<_>>().join("\n")
}

/// Each block as its layout and titles, and then its rows.
fn outline(decoded: &Decoded) -> String {
    let block =
        |block: &Block| format!("{:?} {}\n{}", block.body, block.titles.join(" > "), rows(block));
    assert!(decoded.troubles.is_empty(), "{:?}", decoded.troubles);
    decoded.blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn check(name: &str, bytes: impl AsRef<[u8]>, expected: &str) {
    let seen = outline(&decode(name, bytes.as_ref()));
    assert!(seen == expected, "read as\n{seen}\n\nand not as\n{expected}");
}

/// The only block of a file.
#[track_caller]
fn only(name: &str, bytes: impl AsRef<[u8]>) -> Block {
    let mut decoded = decode(name, bytes.as_ref());
    assert_eq!(decoded.blocks.len(), 1, "{}", outline(&decoded));
    decoded.blocks.remove(0)
}

/// Why a file is refused whole.
#[track_caller]
fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let mut decoded = decode(name, bytes.as_ref());
    assert_eq!((decoded.blocks.len(), decoded.troubles.len()), (0, 1));
    decoded.troubles.remove(0).cause
}

pub fn zipped(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name.as_ref(), SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Changes the size that a zip states for its last entry.
pub fn stating(size: u32, mut zip: Vec<u8>) -> Vec<u8> {
    for (signature, offset) in [(b"PK\x03\x04", 22), (b"PK\x01\x02", 24)] {
        let at = zip.windows(4).rposition(|bytes| bytes == signature).unwrap() + offset;
        zip[at..at + 4].copy_from_slice(&size.to_le_bytes());
    }
    zip
}

/// An ods file from each block's name and the XML of its rows.
pub fn ods_of(blocks: &[(&str, String)]) -> Vec<u8> {
    let block = |(name, rows): &(&str, String)| {
        format!("<table:table table:name=\"{name}\">{rows}</table:table>")
    };
    let content: String = blocks.iter().map(block).collect();
    zipped(&[("META-INF/manifest.xml", ""), ("content.xml", &content)])
}

fn ods(name: &str, rows: &str) -> Vec<u8> {
    ods_of(&[(name, rows.to_owned())])
}
