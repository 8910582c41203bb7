//! Bytes to sheets. Every input format decodes to rows of text cells that know where they stand.
//! Nothing here knows about grammars.

mod model;

pub use model::{Cell, Decoded, Layout, Location, Sheet, Source, Trouble};

/// Decodes one file. `name` is its path inside the submission, with `/` between folders.
pub fn decode(_name: &str, _bytes: &[u8]) -> Decoded {
    Decoded::default()
}
