//! The worksheet in the browser, as one static page or behind a server on this computer.
//!
//! Every answer is edited as rows of text: see `editor`. The page writes those rows as TOML itself,
//! since the static page has no server. The server puts that text in its place in the answer file,
//! reads the file back into rows, and marks it.

mod document;
mod draft;
mod editor;
mod file;
mod http;
mod page;
mod review;
mod server;
#[cfg(test)]
mod tests;

pub use file::AnswerFile;
pub use page::static_page;
pub use server::Server;
