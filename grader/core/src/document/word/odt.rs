//! OpenDocument texts. What was deleted under tracked changes is stored apart, and is left there.

use std::collections::BTreeMap;

use super::numbering::Count;
use super::odt_styles::Styles;
use super::paragraph::{Counter, Look, Paragraph, Role};
use super::{Package, formulas};
use crate::document::limits::Refusal;
use crate::document::pieces::{NestedRow, Piece, Pieces};
use crate::document::xml::{Element, Node};

/// Blanks kept of one run of them.
const MAX_BLANKS: usize = 100;
/// What a document holds besides its text.
const ASIDES: [&str; 6] =
    ["tracked-changes", "annotation", "note", "table-of-content", "number", "ruby-text"];
const SHAPES: &str =
    "g custom-shape line connector rect circle ellipse path polygon polyline caption";

struct Reader<'a, 'p, 'z> {
    styles: &'a Styles<'a>,
    package: &'p mut Package<'z>,
    /// Where the last list of each style ended.
    counts: BTreeMap<&'a str, Count>,
    headings: Count,
    counter: Counter,
}

pub fn read(content: &Element, package: &mut Package) -> Result<Pieces, Refusal> {
    let common = package.part("styles.xml")?.unwrap_or_default();
    let mut styles = Styles::default();
    styles.add(&common);
    styles.add(content);
    let (counts, headings, counter) = Default::default();
    let mut reader = Reader { styles: &styles, package, counts, headings, counter };
    content.child("body").map_or(Ok(Pieces::default()), |body| reader.blocks(body))
}

fn is_drawn(name: &str) -> bool {
    name == "frame" || SHAPES.split(' ').any(|shape| shape == name)
}

impl<'a> Reader<'a, '_, '_> {
    fn blocks(&mut self, parent: &'a Element) -> Result<Pieces, Refusal> {
        let mut out = Pieces::default();
        for element in parent.children() {
            self.block(element, Role::default(), &mut out)?;
        }
        Ok(out)
    }

    fn block(
        &mut self,
        element: &'a Element,
        mut role: Role,
        out: &mut Pieces,
    ) -> Result<(), Refusal> {
        match element.name.as_str() {
            "p" | "h" => {
                if element.name == "h" {
                    let level = element.number("outline-level").unwrap_or(1).max(1);
                    let numbered = || self.headings.next(&self.styles.outline, level - 1, None);
                    role = Role {
                        heading: Some(level),
                        marker: role.marker.or_else(numbered),
                        ..role
                    };
                }
                let mut paragraph = Paragraph::default();
                self.runs(element, Look::default(), &mut paragraph)?;
                paragraph.finish(role, &mut self.counter, out);
            }
            "list" => {
                let style = element.attribute("style-name").unwrap_or_default();
                self.list(element, style, 0, out)?;
            }
            "table" => self.table(element, out)?,
            name if is_drawn(name) => {
                let mut paragraph = Paragraph::default();
                self.drawing(element, &mut paragraph)?;
                paragraph.finish(role, &mut self.counter, out);
            }
            name if ASIDES.contains(&name) => {}
            _ => out.append(self.blocks(element)?),
        }
        Ok(())
    }

    fn list(
        &mut self,
        list: &'a Element,
        outer: &'a str,
        depth: usize,
        out: &mut Pieces,
    ) -> Result<(), Refusal> {
        let style = list.attribute("style-name").unwrap_or(outer);
        let continues = list.attribute("continue-numbering") == Some("true")
            || list.attribute("continue-list").is_some();
        if !continues && (depth == 0 || style != outer) {
            self.counts.remove(style);
        }
        for item in list.children() {
            // An item that only holds a deeper list is not counted.
            let is_counted = item.name == "list-item"
                && item.children().next().is_none_or(|first| first.name != "list");
            let mut marker =
                self.styles.lists.get(style).filter(|_| is_counted).and_then(|levels| {
                    self.counts.entry(style).or_default().next(
                        levels,
                        depth,
                        item.number("start-value"),
                    )
                });
            for element in item.children() {
                match element.name.as_str() {
                    "list" => self.list(element, style, depth + 1, out)?,
                    "soft-page-break" | "number" => {}
                    _ => self.block(
                        element,
                        Role { heading: None, marker: marker.take(), depth },
                        out,
                    )?,
                }
            }
        }
        Ok(())
    }

    fn runs(
        &mut self,
        parent: &'a Element,
        outer: Look<'a>,
        out: &mut Paragraph,
    ) -> Result<(), Refusal> {
        let look = self.styles.look(parent, outer);
        for node in &parent.nodes {
            let element = match node {
                Node::Element(element) => element,
                Node::Text(text) => {
                    out.push(&text.replace(['\n', '\t'], " "), look);
                    continue;
                }
            };
            match element.name.as_str() {
                "s" => {
                    out.push(&" ".repeat(element.number("c").unwrap_or(1).min(MAX_BLANKS)), look)
                }
                "tab" => out.push("\t", look),
                "line-break" => out.push("\n", look),
                name if is_drawn(name) => self.drawing(element, out)?,
                name if ASIDES.contains(&name) => {}
                _ => self.runs(element, look, out)?,
            }
        }
        Ok(())
    }

    fn drawing(&mut self, element: &'a Element, out: &mut Paragraph) -> Result<(), Refusal> {
        let place = self.counter.place();
        // LibreOffice makes a rectangle of Word's text box.
        let is_box = element.child("enhanced-geometry").and_then(|it| it.attribute("type"));
        let is_box = is_box.is_some_and(|shape| shape.ends_with("rect") || shape == "rectangle");
        if let Some(text) = element.child("text-box").or(is_box.then_some(element)) {
            let text = self.blocks(text)?;
            out.anchored.push(Piece::Gap, place);
            out.anchored.append(text);
            out.anchored.push(Piece::Gap, place);
        } else if let Some(object) = element.child("object") {
            // The address is only ever looked up among the names in this zip.
            let folder = object.attribute("href").unwrap_or_default().trim_start_matches("./");
            let part =
                self.package.part(&format!("{}/content.xml", folder.trim_end_matches('/')))?;
            match part.as_ref().or(object.child("math")).filter(|root| root.name == "math") {
                Some(formula) => out.push(&formulas::mathml(formula), Look::default()),
                None => out.anchored.figure("an embedded object", place),
            }
        } else {
            let is_picture = element.child("image").is_some();
            out.anchored.figure(if is_picture { "a picture" } else { "a drawing" }, place);
        }
        Ok(())
    }

    fn table(&mut self, table: &'a Element, out: &mut Pieces) -> Result<(), Refusal> {
        let mut rows = Vec::new();
        for row in table.find(&["table-row"]) {
            let (place, mut cells) = (self.counter.place(), Vec::new());
            self.package.budget.rows(1)?;
            self.counter.tables += 1;
            for cell in row.children().filter(|cell| cell.name.ends_with("table-cell")) {
                let copies = cell.number("number-columns-repeated").unwrap_or(1).max(1);
                self.package.budget.cells(copies)?;
                let content = self.blocks(cell)?;
                let text = if copies > 1 { content.text() } else { String::new() };
                self.package.budget.text(text.len().saturating_mul(copies))?;
                cells.push(content);
                cells.resize_with(cells.len() + copies - 1, || {
                    let mut copy = Pieces::default();
                    copy.push(Piece::Line(text.clone()), place);
                    copy
                });
            }
            self.counter.tables -= 1;
            self.counter.advance();
            rows.push(NestedRow { cells, place });
        }
        out.table(rows);
        Ok(())
    }
}
