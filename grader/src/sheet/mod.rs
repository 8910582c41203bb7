//! Bytes to sheets. Every input format decodes to rows of text cells that know where they stand.
//! Nothing here knows about grammars.

mod delimited;
mod encoding;
mod format;
mod limits;
mod model;
mod page;
mod toml;

use std::sync::Arc;

pub use encoding::decode_text;
pub use format::{Format, stem};
pub use limits::{MAX_FILE_BYTES, Refusal};
pub use model::{Cell, Decoded, Layout, Location, Sheet, Source, Trouble};

use limits::{Budget, MAX_TEXT_BYTES};
use page::Page;

/// Decodes one file. `name` is its path inside the submission, with `/` between folders.
pub fn decode(name: &str, bytes: &[u8]) -> Decoded {
    read(name, bytes).unwrap_or_else(|Refusal(cause)| Decoded {
        troubles: vec![Trouble::in_file(name, cause)],
        ..Decoded::default()
    })
}

impl Trouble {
    /// One that concerns a whole file.
    pub fn in_file(name: &str, cause: String) -> Self {
        let source = Arc::new(Source { file: name.to_owned(), ..Source::default() });
        Self { location: Location { source, ..Location::default() }, cause }
    }
}

fn read(name: &str, bytes: &[u8]) -> Result<Decoded, Refusal> {
    let format = Format::of_signature(bytes).or(Format::of_name(name));
    if let Some(Format::Foreign(what)) = format {
        return Err(Refusal(format!("This file is {what}, which only a person can mark.")));
    }
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(Refusal::larger_than(MAX_TEXT_BYTES));
    }
    let text = decode_text(bytes);
    if text.is_binary() {
        return Err(Refusal("This file is not text.".to_owned()));
    }
    let page = Page::new(name, text.text);
    let (text, budget) = (page.text(), &mut Budget::default());
    let (layout, rows) = match format {
        Some(Format::Toml) => return toml::decode(&page, stem(name), budget),
        Some(Format::Delimited) => {
            let (delimiter, text) = delimited::declared(text)
                .unwrap_or_else(|| (delimited::guess(text).unwrap_or(','), text));
            (Layout::Grid, delimited::rows(&page, text, delimiter, budget)?)
        }
        _ => (Layout::Lines, text.lines().map(|line| vec![page.cell(line)]).collect()),
    };
    let sheet = Sheet::of(vec![stem(name).to_owned()], layout, rows, page.location(0..0));
    Ok(Decoded { sheets: vec![sheet], ..Decoded::default() })
}

/// Whether these bytes are a zip of files, to be unpacked rather than decoded.
pub fn is_archive(bytes: &[u8]) -> bool {
    Format::of_signature(bytes) == Some(Format::Zip)
}
