//! Typed PDF. A PDF only says where each glyph and line is drawn, so words, lines, tables and
//! headings are rebuilt from positions, and whatever is not text becomes a figure.
//!
//! `streams` opens the file. `glyphs` runs each page, with `state`, `fonts`, `characters` and
//! `paths`. `layout` takes a page apart into `words`, `signs`, `rules`, `figures` and `ruled`
//! tables, drops the `furniture`, and finds the `aligned` tables. `prose` writes all into a flow.

mod aligned;
mod cells;
mod characters;
mod figures;
mod fonts;
mod furniture;
mod geometry;
mod glyphs;
mod layout;
mod page;
mod paths;
mod prose;
mod ruled;
mod rules;
mod signs;
mod state;
mod streams;
mod words;

use super::flow::Flow;
use super::limits::{Budget, Refusal};
use super::model::{Block, Body, Cell, Fidelity};
use page::{Item, Sheet};

pub fn blocks(
    name: &str,
    stem: &str,
    bytes: &[u8],
    budget: &mut Budget,
) -> Result<Vec<Block>, Refusal> {
    let mut blocks = flow(bytes, budget)?.blocks(name, stem, budget)?;
    // A line with a wide gap may join texts that only stand beside each other.
    let is_doubtful =
        |cell: &Cell| cell.text.contains("  ") || cell.text.contains(characters::UNKNOWN);
    for block in &mut blocks {
        if block.body == Body::Grid || block.filled().any(is_doubtful) {
            block.fidelity = Fidelity::Inferred;
        }
    }
    Ok(blocks)
}

fn flow(bytes: &[u8], budget: &mut Budget) -> Result<Flow, Refusal> {
    let pdf = streams::open(bytes, budget)?;
    budget.pages(pdf.pages().len())?;
    let (mut sheets, mut fonts) = (Vec::new(), glyphs::Fonts::default());
    for (index, page) in pdf.pages().iter().enumerate() {
        sheets.push(Sheet::new(glyphs::draw(&pdf, page, &mut fonts, budget)?, index + 1, budget)?);
    }
    let pages = sheets.len();
    let items = layout::items(sheets, budget)?;
    let is_damage = |item: &Item| matches!(item, Item::Figure { kind: figures::Kind::Damaged, .. });
    if pages == 0 || !items.is_empty() && items.iter().all(is_damage) {
        return Err(streams::damaged());
    }
    if items.iter().all(|item| matches!(item, Item::Figure { .. })) {
        let place = if pages == 1 { "page 1".to_owned() } else { format!("pages 1 to {pages}") };
        return Err(Refusal(format!(
            "This file is a PDF with no text that can be read on {place}, so only a person can \
             mark it. Type the answers, or hand in the file that it was made from."
        )));
    }
    let mut flow = Flow::default();
    prose::write(&items, &mut flow);
    Ok(flow)
}
