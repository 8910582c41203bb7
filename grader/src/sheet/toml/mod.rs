//! TOML as a beginner types it, and JSON, which has the same structure.
//!
//! The `toml` crate recovers from errors by dropping what it cannot read. Here `E' = [(, id]` is
//! an answer that deserves its marks, so this reader takes a superset of TOML. A test compares
//! the two on valid files.

mod document;
mod sheets;
mod strings;
mod tree;
mod values;

use super::limits::{Budget, Refusal};
use super::model::Decoded;
use super::page::Page;

pub fn decode(page: &Page, stem: &str, budget: &mut Budget) -> Result<Decoded, Refusal> {
    let root = document::read(page, budget)?;
    sheets::of(page, root, stem, budget)
}
