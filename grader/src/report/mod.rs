//! Results and keys to files, one module per format. Reports never decide.

pub mod archive;
pub mod ci;
pub mod class;
pub mod csv;
pub mod directions;
pub mod document;
pub mod dot;
pub mod escape;
pub mod folder;
pub mod gradebook;
pub mod html;
pub mod lessons;
pub mod marks;
pub mod names;
pub mod plain;
pub mod prose;
pub mod statement;
pub mod svg;
pub mod template;
pub mod terminal;
pub mod text;
pub mod toml;
pub mod upload;
pub mod workbook;
