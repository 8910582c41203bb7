//! Bytes to sheets. Every input format decodes to rows of text cells that know where they stand.
//! Nothing here knows about grammars.

mod delimited;
mod encoding;
mod file;
mod format;
mod labels;
mod limits;
mod model;
mod overflow;
mod page;
mod tables;
#[cfg(test)]
pub mod tests;
mod text;
mod toml;
mod workbook;

pub use encoding::decode_text;
pub use file::{Contents, by_name_alone, open};
pub use format::{Format, stem};
pub use limits::{Budget, MAX_ENTRIES, MAX_NESTING, Refusal};
pub use model::{Cell, Decoded, Layout, Location, Sheet, Trouble};
pub use toml::outline::{Entries, Node, Outline, Role, Statement, outline};

/// Decodes one file on its own. A submission's files share a budget, and go through [`open`].
pub fn decode(name: &str, bytes: &[u8]) -> Decoded {
    let opened = by_name_alone(name).unwrap_or_else(|| open(name, bytes, &mut Budget::default()));
    let cause = match opened {
        Ok(Contents::Decoded(decoded)) => return decoded,
        Ok(Contents::Archive) => "This file is a zip. Unpack it first.".to_owned(),
        Err(Refusal(cause)) => cause,
    };
    Decoded { troubles: vec![Trouble::in_file(name, cause)], ..Decoded::default() }
}
