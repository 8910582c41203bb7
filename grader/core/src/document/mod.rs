//! Bytes to blocks. Every input format decodes to rows of text cells that know where they stand.
//! Nothing here knows about grammars.

mod delimited;
mod encoding;
mod file;
pub mod flow;
mod format;
mod graph;
mod labels;
mod latex;
mod limits;
mod model;
mod notebook;
mod overflow;
mod page;
#[cfg(feature = "pdf")]
mod pdf;
mod pieces;
mod tables;
#[cfg(test)]
pub mod tests;
mod text;
mod toml;
mod typography;
mod used;
#[cfg(feature = "word")]
mod word;
#[cfg(feature = "workbooks")]
mod workbook;
mod xml;

pub use delimited::{Delimited, split_delimited};
pub use encoding::decode_text;
pub use file::{Contents, by_name_alone, open};
pub use format::{Format, is_litter, stem};
pub use labels::is_banner;
pub use limits::{Budget, MAX_ENTRIES, MAX_NESTING, Refusal};
pub use model::{Block, Body, Cell, Decoded, Fidelity, Location, Place, Source, Trouble};
pub use toml::outline::{Entries, Node, Outline, Role, Statement, outline};
pub use used::{Claims, Used};

/// Decodes one file on its own. A submission's files share a budget, and go through [`open`].
pub fn decode(name: &str, bytes: &[u8]) -> Decoded {
    decode_all([(name, bytes)])
}

/// Decodes files that are held in memory, each with its path inside the submission.
pub fn decode_all(files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>) -> Decoded {
    let (mut all, mut budget) = (Decoded::default(), Budget::default());
    for (name, bytes) in files {
        let name = name.as_ref();
        if name.split('/').any(is_litter) {
            continue;
        }
        budget.next_file();
        let cause =
            match by_name_alone(name).unwrap_or_else(|| open(name, bytes.as_ref(), &mut budget)) {
                Ok(Contents::Decoded(decoded)) => {
                    all.extend(decoded);
                    continue;
                }
                Ok(Contents::Archive) => "This file is a zip. Unpack it first.".to_owned(),
                Err(Refusal(cause)) => cause,
            };
        all.troubles.push(Trouble::in_file(name, cause));
    }
    all
}
