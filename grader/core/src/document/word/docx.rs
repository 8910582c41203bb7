//! Word's documents, as they read with all tracked changes accepted.

use std::collections::{BTreeMap, BTreeSet};

use super::numbering::{Count, LEVELS, Level, Levels, MAX_LISTS};
use super::paragraph::{Counter, Look, Marker, Paragraph, Role};
use super::symbol_fonts;
use super::{Package, formulas};
use crate::document::limits::{Budget, MAX_NESTING, Refusal};
use crate::document::pieces::{NestedRow, Piece, Pieces};
use crate::document::typography::{Numeral, Script};
use crate::document::xml::Element;

struct Reader<'a> {
    styles: BTreeMap<&'a str, Style<'a>>,
    lists: BTreeMap<&'a str, List<'a>>,
    /// By definition, since the lists that share one count on from each other.
    counts: BTreeMap<&'a str, Count>,
    /// The levels of lists that have had an item.
    begun: BTreeSet<(&'a str, usize)>,
    counter: Counter,
    budget: &'a mut Budget,
}

/// What a paragraph's own properties or a style say of its role.
#[derive(Clone, Copy, Default)]
struct Style<'a> {
    parent: Option<&'a str>,
    /// From 0. Level 9 is running text.
    outline: Option<usize>,
    list: Option<&'a str>,
    depth: Option<usize>,
    /// Whether it is a line of the table of contents.
    is_contents: bool,
}

struct List<'a> {
    definition: &'a str,
    levels: Levels,
    restarts: [Option<usize>; LEVELS],
}

pub fn read(document: &Element, package: &mut Package) -> Result<Pieces, Refusal> {
    let styles = package.part("word/styles.xml")?.unwrap_or_default();
    let numbering = package.part("word/numbering.xml")?.unwrap_or_default();
    let styles =
        styles.all("style").filter_map(|it| Some((it.attribute("styleId")?, Style::of(it))));
    let mut reader = Reader {
        styles: styles.collect(),
        lists: lists(&numbering),
        counts: BTreeMap::new(),
        begun: BTreeSet::new(),
        counter: Counter::default(),
        budget: package.budget,
    };
    reader.blocks(document)
}

fn value<'a>(element: &'a Element, path: &str) -> Option<&'a str> {
    element.at(path)?.attribute("val")
}

fn number(element: &Element, path: &str) -> Option<usize> {
    element.at(path)?.number("val")
}

fn is_on(element: &Element, path: &str) -> bool {
    element.at(path).is_some_and(|it| !matches!(it.attribute("val"), Some("0" | "false" | "off")))
}

fn lists(numbering: &Element) -> BTreeMap<&str, List<'_>> {
    let mut definitions = BTreeMap::new();
    for definition in numbering.all("abstractNum").take(MAX_LISTS) {
        let mut levels = Levels::default();
        definition.all("lvl").for_each(|level| set_level(&mut levels, level));
        definitions.insert(definition.attribute("abstractNumId"), levels);
    }
    let mut lists = BTreeMap::new();
    for list in numbering.all("num").take(MAX_LISTS) {
        let definition = value(list, "abstractNumId");
        let mut levels = definitions.get(&definition).cloned().unwrap_or_default();
        let mut restarts = [None; LEVELS];
        for change in list.all("lvlOverride") {
            change.all("lvl").for_each(|level| set_level(&mut levels, level));
            if let Some(restart) = change.number("ilvl").and_then(|depth| restarts.get_mut(depth)) {
                *restart = number(change, "startOverride");
            }
        }
        let own = List { definition: definition.unwrap_or_default(), levels, restarts };
        lists.insert(list.attribute("numId").unwrap_or_default(), own);
    }
    lists
}

fn set_level(levels: &mut Levels, level: &Element) {
    let Some(own) = level.number("ilvl").and_then(|depth| levels.get_mut(depth)) else { return };
    let pattern = value(level, "lvlText").unwrap_or_default();
    let numeral = match value(level, "numFmt").unwrap_or_default() {
        "none" => return *own = Level::Unmarked,
        "bullet" => {
            let font = level.at("rPr/rFonts").and_then(|fonts| fonts.attribute("ascii"));
            let sign = pattern.trim().chars().next();
            let sign = sign.map(|sign| symbol_fonts::sign(font.unwrap_or_default(), sign));
            return *own = sign.map_or(Level::Unmarked, Level::Bullet);
        }
        "lowerLetter" => Numeral::LowerLetter,
        "upperLetter" => Numeral::UpperLetter,
        "lowerRoman" => Numeral::LowerRoman,
        "upperRoman" => Numeral::UpperRoman,
        _ => Numeral::Arabic,
    };
    *own = Level::numbered(pattern, numeral, number(level, "start").unwrap_or(0));
}

impl<'a> Style<'a> {
    /// Of a style or a paragraph.
    fn of(element: &'a Element) -> Self {
        let name = value(element, "name").unwrap_or_default().to_lowercase();
        let named_level = name.strip_prefix("heading ").and_then(|it| it.parse::<usize>().ok());
        Self {
            parent: value(element, "basedOn").or(value(element, "pPr/pStyle")),
            outline: number(element, "pPr/outlineLvl")
                .or(named_level.and_then(|it| it.checked_sub(1))),
            list: value(element, "pPr/numPr/numId"),
            depth: number(element, "pPr/numPr/ilvl"),
            is_contents: name.starts_with("toc "),
        }
    }
}

impl<'a> Reader<'a> {
    fn blocks(&mut self, parent: &'a Element) -> Result<Pieces, Refusal> {
        let mut out = Pieces::default();
        for element in parent.children() {
            match element.name.as_str() {
                "p" => self.paragraph(element, &mut out)?,
                "tbl" => self.table(element, &mut out)?,
                "altChunk" => out.figure("an embedded document", self.counter.place()),
                "del" | "moveFrom" | "Fallback" => {}
                _ => out.append(self.blocks(element)?),
            }
        }
        Ok(out)
    }

    fn paragraph(&mut self, element: &'a Element, out: &mut Pieces) -> Result<(), Refusal> {
        let inherit = |style: &Style| self.styles.get(style.parent?).copied();
        let styles = std::iter::successors(Some(Style::of(element)), inherit).take(MAX_NESTING);
        let styles: Vec<_> = styles.collect();
        let mut paragraph = Paragraph::default();
        self.runs(element, Look::default(), &mut paragraph)?;
        let is_deleted =
            ["pPr/rPr/del", "pPr/rPr/moveFrom"].iter().any(|it| element.at(it).is_some());
        if is_deleted && paragraph.is_blank() || styles.iter().any(|style| style.is_contents) {
            return Ok(());
        }
        let depth = styles.iter().find_map(|style| style.depth).unwrap_or(0);
        let outline = styles.iter().find_map(|style| style.outline);
        let role = Role {
            heading: outline.filter(|&level| level < 9).map(|level| level + 1),
            marker: styles.iter().find_map(|it| it.list).and_then(|list| self.marker(list, depth)),
            depth,
        };
        paragraph.finish(role, &mut self.counter, out);
        Ok(())
    }

    fn marker(&mut self, id: &'a str, depth: usize) -> Option<Marker> {
        let list = self.lists.get(id)?;
        let restart = list.restarts.get(depth)?.filter(|_| self.begun.insert((id, depth)));
        self.counts.entry(list.definition).or_default().next(&list.levels, depth, restart)
    }

    fn runs(
        &mut self,
        parent: &'a Element,
        look: Look,
        out: &mut Paragraph,
    ) -> Result<(), Refusal> {
        for element in parent.children() {
            match element.name.as_str() {
                "r" => self.runs(element, look_of(element), out)?,
                "t" => out.push(&element.text(), look),
                "sym" => {
                    out.push(&formulas::symbol(element).to_string(), Look { font: "", ..look })
                }
                "tab" | "ptab" => out.push("\t", look),
                "br" | "cr" => out.push("\n", look),
                "noBreakHyphen" => out.push("-", look),
                "oMath" | "oMathPara" => out.push(&formulas::omml(element), Look::default()),
                "drawing" | "pict" | "object" | "contentPart" => {
                    self.drawing(element, &mut out.anchored)?
                }
                "pPr" | "rPr" | "sdtPr" | "del" | "moveFrom" | "Fallback" | "rt" => {}
                _ => self.runs(element, look, out)?,
            }
        }
        Ok(())
    }

    /// A lone text box is text. In a group of shapes, the text is in no useful order.
    fn drawing(&mut self, element: &'a Element, out: &mut Pieces) -> Result<(), Refusal> {
        let place = self.counter.place();
        let has = |names: &[&str]| !element.find(names).is_empty();
        match element.find(&["txbxContent"])[..] {
            [text] if !has(&["wgp", "wpc", "group"]) => {
                out.push(Piece::Gap, place);
                out.append(self.blocks(text)?);
                out.push(Piece::Gap, place);
            }
            _ if element.name == "object" => out.figure("an embedded object or equation", place),
            _ if has(&["blip", "imagedata"]) => out.figure("a picture", place),
            // A horizontal rule.
            _ if element.child("rect").is_some_and(|it| it.attribute("hr").is_some()) => {}
            _ => out.figure("a drawing", place),
        }
        Ok(())
    }

    fn table(&mut self, table: &'a Element, out: &mut Pieces) -> Result<(), Refusal> {
        let mut rows = Vec::new();
        for row in table.find(&["tr"]).into_iter().filter(|row| row.at("trPr/del").is_none()) {
            let (place, mut cells) = (self.counter.place(), Vec::new());
            let skipped = number(row, "trPr/gridBefore").unwrap_or(0);
            self.budget.row(skipped)?;
            cells.resize_with(skipped, Pieces::default);
            self.counter.tables += 1;
            for cell in row.find(&["tc"]) {
                let span = number(cell, "tcPr/gridSpan").unwrap_or(1).max(1);
                self.budget.cells(span)?;
                cells.push(self.blocks(cell)?);
                cells.resize_with(cells.len() + span - 1, Pieces::default);
            }
            self.counter.tables -= 1;
            self.counter.advance();
            rows.push(NestedRow { cells, place });
        }
        out.table(rows);
        Ok(())
    }
}

fn look_of(run: &Element) -> Look<'_> {
    Look {
        font: run.at("rPr/rFonts").and_then(|fonts| fonts.attribute("ascii")).unwrap_or_default(),
        script: match value(run, "rPr/vertAlign") {
            Some("subscript") => Some(Script::Sub),
            Some("superscript") => Some(Script::Super),
            _ => None,
        },
        is_bold: is_on(run, "rPr/b"),
        is_void: ["rPr/vanish", "rPr/strike", "rPr/dstrike"].iter().any(|path| is_on(run, path)),
    }
}
