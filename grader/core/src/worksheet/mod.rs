//! The worksheet in the browser.
//!
//! Every answer is edited as rows of text: see `editor`. The page writes those rows as TOML itself,
//! since the static page has no server. `answers` puts that text in its place in the answer file,
//! `draft` reads the file back into rows, and `review` marks it.

pub mod answers;
pub mod draft;
pub mod editor;
pub mod page;
pub mod review;
#[cfg(test)]
mod tests;
