//! TOML as a beginner types it, and JSON, which has the same structure.
//!
//! The `toml` crate recovers from errors by dropping what it cannot read. Here `E' = [(, id]` is
//! an answer that deserves its marks, so this reader takes a superset of TOML. A test compares
//! the two on valid files.

mod blocks;
mod document;
pub mod outline;
mod strings;
mod tree;
mod values;

use super::limits::{Budget, Refusal};
use super::model::Block;
use super::page::Page;

/// The tables in `text`, a slice of the page.
pub fn blocks(
    page: &Page,
    text: &str,
    titles: &[String],
    budget: &mut Budget,
) -> Result<Vec<Block>, Refusal> {
    let root = document::read(page, text, budget)?;
    blocks::of(page, root, titles, page.location(page.span(&text[..0])), budget)
}

/// Whether a text that its name does not call TOML or JSON is so all the same.
pub fn resembles(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !strings::at_line_end(line));
    let is_typed = |line: &str| {
        strings::key(line).is_some_and(|(_, value)| {
            let value = value.trim_start();
            ["\"", "[\"", "[{", "{ ", "true", "false"].iter().any(|start| value.starts_with(start))
                && (value.contains('"') || value.starts_with(['t', 'f']))
                || value == "["
        })
    };
    let Some(first) = lines.next() else { return false };
    (strings::is_plain_header(first) || is_typed(first) || first == "{" || first.starts_with("{\""))
        && std::iter::once(first)
            .chain(lines)
            .take(20)
            .any(|line| is_typed(line) || line.contains("\": "))
        && !text.contains("```")
}
