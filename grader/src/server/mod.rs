//! Servers for pages on this computer.

mod file;
pub mod http;
mod worksheet;

pub use file::TomlFile;
pub use http::listen;
pub use worksheet::Server;
