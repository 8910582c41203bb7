//! Results and keys to files, one module per format. Reports never decide.

pub mod csv;
mod lessons;
pub mod outline;
pub mod plain;
pub mod terminal;
pub mod text;
pub mod toml;
