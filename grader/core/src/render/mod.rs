//! Results and keys as text, pages and pictures, one module per format. Rendering never decides.

pub mod csv;
pub mod dot;
pub mod escape;
pub mod handout;
pub mod html;
pub mod lessons;
pub mod marks;
pub mod plain;
pub mod svg;
pub mod template;
pub mod text;
pub mod toml;
#[cfg(feature = "workbooks")]
pub mod workbook;

pub use crate::exercise::{directions, statement};
