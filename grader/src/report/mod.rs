//! The files and terminal output of a run, one module per format. Reports never decide.

pub mod archive;
pub mod ci;
pub mod class;
pub mod class_page;
pub mod folder;
pub mod gradebook;
pub mod names;
pub mod originals;
pub mod prose;
pub mod term;
pub mod terminal;
pub mod upload;
