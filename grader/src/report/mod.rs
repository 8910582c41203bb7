//! Results and keys to files, one module per format. Reports never decide.

mod lessons;
pub mod terminal;
pub mod text;
