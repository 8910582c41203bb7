//! Word processors' documents: docx and odt. Only parts of the file itself are opened.

mod docx;
mod formulas;
mod numbering;
mod odt;
mod odt_styles;
mod paragraph;
mod symbol_fonts;

use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::encoding::decode_text;
use super::flow::Flow;
use super::limits::{Budget, MAX_ENTRIES, Refusal};
use super::xml::{self, Element, damaged};

struct Package<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    budget: &'a mut Budget,
}

pub fn read(bytes: &[u8], budget: &mut Budget) -> Result<Flow, Refusal> {
    let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if zip.len() > MAX_ENTRIES {
        return Err(Refusal::past(MAX_ENTRIES, "parts"));
    }
    budget.next_file();
    let mut package = Package { zip, budget };
    let manifest = package.part("META-INF/manifest.xml")?;
    if manifest.is_some_and(|manifest| !manifest.find(&["encryption-data"]).is_empty()) {
        return Err(Refusal("This document has a password. Save it without one.".to_owned()));
    }
    let pieces = if let Some(document) = package.part("word/document.xml")? {
        docx::read(&document, &mut package)?
    } else if let Some(content) = package.part("content.xml")? {
        odt::read(&content, &mut package)?
    } else {
        return Err(damaged("it holds no text"));
    };
    Ok(pieces.into_flow())
}

impl Package<'_> {
    /// The XML of a part, which is paid for by the size that it states and may be no larger.
    fn part(&mut self, name: &str) -> Result<Option<Element>, Refusal> {
        let part = match self.zip.by_name(name) {
            Err(ZipError::FileNotFound) => return Ok(None),
            other => other.map_err(damaged)?,
        };
        let size = part.size();
        self.budget.bytes(size)?;
        let mut bytes = Vec::new();
        if part.take(size + 1).read_to_end(&mut bytes).map_err(damaged)? as u64 > size {
            return Err(damaged("a part is larger than it says"));
        }
        (size > 0).then(|| xml::parse(&decode_text(&bytes).text)).transpose()
    }
}
