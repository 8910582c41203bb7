//! Self-contained pages. Their frames are in `templates/`; tables and pictures are written here.

pub mod class;
pub mod document;
pub mod grid;
pub mod student;

pub const STYLE: &str = include_str!("../../../templates/page.css");
