//! LaTeX source, as the text that it would set. It is never run, and no file that it names is opened.
//!
//! The text is cut into `tokens`, the author's `macros` are expanded, and the result is nested
//! into a `tree`. The `setter` walks that, and keeps the counters.

mod commands;
mod counters;
mod environments;
mod lists;
mod macros;
mod setter;
mod tikz;
mod tokens;
mod tree;
mod trees;

use super::flow::Flow;
use super::limits::{Budget, Refusal};
use setter::{Setter, Sheet};

/// Whether a text under another name is a whole LaTeX document.
pub fn resembles(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('%'));
    lines.next().is_some_and(|first| first.starts_with("\\documentclass"))
}

pub fn read(text: &str, budget: &mut Budget) -> Result<Flow, Refusal> {
    let nodes = tree::nested(macros::expanded(tokens::of(text)?)?)?;
    let (mut setter, mut sheet) = (Setter::new(budget), Sheet::default());
    let body = match nodes.iter().position(|node| node.environment() == Some("document")) {
        Some(at) => {
            // The preamble only sets counters and styles.
            setter.set(&nodes[..at], &mut Sheet::default())?;
            &nodes[at..=at]
        }
        None => &nodes[..],
    };
    setter.set(body, &mut sheet)?;
    Ok(sheet.finish().into_flow())
}
