//! Puts the lines, tables and figures of all pages in reading order.

use super::characters::UNKNOWN;
use super::figures::Kind;
use super::page::{Item, Part, Sheet};
use super::{aligned, furniture};
use crate::document::limits::{Budget, Refusal};

pub fn items(mut sheets: Vec<Sheet>, budget: &mut Budget) -> Result<Vec<Item>, Refusal> {
    furniture::drop(&mut sheets);
    let mut parts: Vec<(usize, Part)> = Vec::new();
    for sheet in sheets {
        let page = sheet.number;
        for (index, part) in sheet.parts(budget)?.into_iter().enumerate() {
            let part = match (parts.last_mut(), part) {
                (Some((_, Part::Grid(start))), Part::Grid(rest)) if index == 0 => {
                    start.continue_with(rest).map(Part::Grid)
                }
                (_, part) => Some(part),
            };
            parts.extend(part.map(|part| (page, part)));
        }
    }
    let mut items = Vec::new();
    for (page, part) in parts {
        items.push(match part {
            Part::Text(text) => Item::Text(text),
            Part::Grid(grid) => Item::Table(grid.rows(budget)?),
            Part::Figure(kind) => Item::Figure { kind, page },
        });
    }
    Ok(without_unknown(aligned::gather(items, budget)?))
}

/// Puts a figure after the lines and tables that have unknown signs, or in their place if little
/// else is left. Figures that follow each other on a page count as one.
fn without_unknown(items: Vec<Item>) -> Vec<Item> {
    let (mut kept, mut owed) = (Vec::new(), None);
    for item in items {
        let (texts, page) = item.texts();
        let unknown = texts.iter().filter(|text| text.contains(UNKNOWN)).count();
        let is_read = match item {
            Item::Table(_) => 3 * unknown <= texts.len(),
            _ => unknown == 0 || texts.iter().any(|text| text.contains(char::is_alphanumeric)),
        };
        // A label may start the next answer, which must not be given this one's figure.
        let is_next = unknown == 0 || texts.first().is_some_and(|text| aligned::is_label(text));
        if let Some(page) = owed.take_if(|owed| is_next || *owed != page) {
            push(&mut kept, Item::Figure { kind: Kind::Unknown, page });
        }
        if is_read {
            push(&mut kept, item);
        }
        owed = (unknown > 0).then_some(page);
    }
    if let Some(page) = owed {
        push(&mut kept, Item::Figure { kind: Kind::Unknown, page });
    }
    kept
}

fn push(items: &mut Vec<Item>, item: Item) {
    match (items.last(), &item) {
        (Some(Item::Figure { page: last, .. }), Item::Figure { page, .. }) if last == page => {}
        _ => items.push(item),
    }
}
