//! Self-contained pages. Their frames are in `templates/`; tables and pictures are written here.

pub mod grid;
pub mod handout;
pub mod student;

use askama::Template;

pub const STYLE: &str = include_str!("../../../templates/page.css");

/// The frame that all pages share, around markup that was written elsewhere.
#[derive(Template)]
#[template(path = "frame.html")]
pub struct Frame<'a> {
    pub title: &'a str,
    /// What the content security policy allows beside inline styles, each part after a `;`.
    pub policy: &'a str,
    pub style: &'a str,
    pub main: &'a str,
    pub script: &'a str,
}
