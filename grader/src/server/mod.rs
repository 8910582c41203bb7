//! Servers for pages on this computer.

mod file;
mod http;
mod worksheet;

pub use file::AnswerFile;
pub use worksheet::Server;
