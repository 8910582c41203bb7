//! OpenDocument spreadsheets. They are read from their XML, because `calamine` expands repeated
//! rows and columns before it can be stopped, and a few bytes may then cost gigabytes.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Typed, Worksheet, damaged};
use crate::document::limits::{Budget, Refusal};

pub fn read(xml: &str, budget: &mut Budget) -> Result<Vec<Worksheet>, Refusal> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut worksheets: Vec<Worksheet> = Vec::new();
    let mut hidden_styles = std::collections::BTreeSet::new();
    let mut style = None;
    let (mut row, mut height, mut column) = (0_u32, 0, 0_u32);
    loop {
        let element = match reader.read_event().map_err(damaged)? {
            Event::Start(element) => element,
            Event::Eof => return Ok(worksheets),
            _ => continue,
        };
        match element.name().0 {
            "office:text" => return Err(damaged("it is a text document")),
            "style:style" => style = attribute(&element, "style:name"),
            "style:table-properties"
                if attribute(&element, "table:display").as_deref() == Some("false") =>
            {
                hidden_styles.extend(style.take());
            }
            "table:table" => {
                let name = attribute(&element, "table:name").unwrap_or_default();
                let hidden = attribute(&element, "table:style-name")
                    .is_some_and(|style| hidden_styles.contains(&style));
                worksheets.push(Worksheet::new(name, hidden, budget)?);
                (row, height) = (0, 0);
            }
            "table:table-row" => {
                (row, column) = (row.saturating_add(height), 0);
                height = repeats(&element, "table:number-rows-repeated");
            }
            name @ ("table:table-cell" | "table:covered-table-cell") => {
                let width = repeats(&element, "table:number-columns-repeated");
                let typed = value(&element, &shown(&mut reader, name)?);
                let is_visible = name == "table:table-cell" && !typed.text.is_empty();
                if let Some(worksheet) = worksheets.last_mut().filter(|_| is_visible) {
                    let copies = (width as usize).saturating_mul(height as usize);
                    budget.cells(copies)?;
                    budget.text(copies.saturating_mul(typed.text.len()))?;
                    for row in row..row.saturating_add(height) {
                        let columns = column..column.saturating_add(width);
                        worksheet
                            .cells
                            .extend(columns.map(|column| ((row, column), typed.clone())));
                    }
                }
                column = column.saturating_add(width);
            }
            _ => {}
        }
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let attribute = element.try_get_attribute(name).ok()??;
    Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn repeats(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}

/// The text that the cell shows, read up to the end of its element.
fn shown(reader: &mut Reader<&[u8]>, cell: &str) -> Result<String, Refusal> {
    let mut text = String::new();
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Text(part) => text += &part.xml10_content(),
            Event::GeneralRef(entity) => {
                text += &quick_xml::escape::unescape(&format!("&{};", entity.xml10_content()))
                    .map_err(damaged)?;
            }
            Event::Start(inner) => match inner.name().0 {
                "text:p" | "text:line-break" => text.push('\n'),
                "text:s" | "text:tab" => text.push(' '),
                name if name.starts_with("text:") => {}
                // A comment or a drawing.
                _ => _ = reader.read_to_end(inner.name()).map_err(damaged)?,
            },
            Event::End(end) if end.name().0 == cell => return Ok(text),
            Event::Eof => return Err(damaged("it ends inside a cell")),
            _ => {}
        }
    }
}

fn value(cell: &BytesStart, shown: &str) -> Typed {
    let date = attribute(cell, "office:date-value").and_then(|date| {
        let mut parts = date.split(['-', 'T']);
        Some(Typed::date(
            parts.next()?.parse().ok()?,
            parts.next()?.parse().ok()?,
            parts.next()?.parse().ok()?,
        ))
    });
    let plain = attribute(cell, "office:value").or_else(|| attribute(cell, "office:boolean-value"));
    let result = date.unwrap_or_else(|| Typed::text(plain.as_deref().unwrap_or(shown)));
    let Some(formula) = attribute(cell, "table:formula") else { return result };
    // The formula reads `of:=+[.E1]` where the student typed `+E1`.
    let formula = formula.split_once('=').map_or(formula.as_str(), |(_, formula)| formula);
    let formula = if formula.contains("[.") {
        formula.replace("[.", "").replace(']', "")
    } else {
        formula.to_owned()
    };
    let failed = ["#", "Err:"].iter().any(|start| shown.trim_start().starts_with(start));
    Typed::formula(&formula, if failed { Typed::text(shown) } else { result }, failed)
}
