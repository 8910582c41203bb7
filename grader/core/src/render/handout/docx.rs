//! A document for Word. Its tables are fully ruled, so that they are also read from a PDF of it.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use super::{Block, Handout};
use crate::render::escape::Markup;
use crate::render::statement::numbered_lines;
use crate::render::text::spans;

/// The sides of an A4 page and its margin, in twentieths of a point.
const SHORT_SIDE: usize = 11_906;
const LONG_SIDE: usize = 16_838;
const MARGIN: usize = 1_000;
/// A wider table turns the pages on their side.
const MAX_UPRIGHT_COLUMNS: usize = 7;
/// A wider table is cut into several, which each repeat the first column.
const MAX_COLUMNS: usize = 24;

const NAMESPACE: &str = r#"xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main""#;
const TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>
<Override PartName="/word/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.styles+xml"/>
</Types>"#;
const STYLES: &str = r#"<w:docDefaults><w:rPrDefault><w:rPr>
<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="20"/></w:rPr></w:rPrDefault></w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>
<w:pPr><w:spacing w:before="60" w:after="60"/></w:pPr></w:style>
<w:style w:type="paragraph" w:styleId="Heading1"><w:name w:val="heading 1"/><w:basedOn w:val="Normal"/><w:next w:val="Normal"/>
<w:pPr><w:keepNext/><w:outlineLvl w:val="0"/></w:pPr><w:rPr><w:b/><w:sz w:val="36"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Heading2"><w:name w:val="heading 2"/><w:basedOn w:val="Normal"/><w:next w:val="Normal"/>
<w:pPr><w:keepNext/><w:spacing w:before="360"/><w:outlineLvl w:val="1"/></w:pPr><w:rPr><w:b/><w:sz w:val="28"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Symbols"><w:name w:val="Symbols"/><w:basedOn w:val="Normal"/>
<w:pPr><w:spacing w:before="20" w:after="20"/></w:pPr>
<w:rPr><w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/><w:noProof/><w:sz w:val="18"/></w:rPr></w:style>"#;

pub fn render(document: &Handout) -> ZipResult<Vec<u8>> {
    let parts = [
        ("[Content_Types].xml", TYPES.to_owned()),
        ("_rels/.rels", relationship("officeDocument", "word/document.xml")),
        ("word/_rels/document.xml.rels", relationship("styles", "styles.xml")),
        ("word/styles.xml", format!("<w:styles {NAMESPACE}>{STYLES}</w:styles>")),
        (
            "word/document.xml",
            format!("<w:document {NAMESPACE}><w:body>{}</w:body></w:document>", body(document)),
        ),
    ];
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        zip.start_file(name, SimpleFileOptions::default())?;
        write!(zip, r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{xml}"#)?;
    }
    Ok(zip.finish()?.into_inner())
}

fn relationship(kind: &str, target: &str) -> String {
    const SCHEMAS: &str = "http://schemas.openxmlformats.org";
    format!(
        r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>"#
    )
}

fn body(document: &Handout) -> String {
    let is_wide = |block: &Block| matches!(block, Block::Table(grid) if grid.header.len() > MAX_UPRIGHT_COLUMNS);
    let (width, height, orientation) = match document.blocks.iter().any(is_wide) {
        true => (LONG_SIDE, SHORT_SIDE, "landscape"),
        false => (SHORT_SIDE, LONG_SIDE, "portrait"),
    };
    let prose =
        |text: &str| paragraphs("Normal", &spans(text).map(|(_, part)| part).collect::<String>());
    let mut xml = paragraphs("Heading1", &document.title);
    for block in &document.blocks {
        xml += &match block {
            Block::Heading(text) | Block::Subheading(text) => paragraphs("Heading2", text),
            Block::Paragraph(text) => prose(text),
            Block::List(items) => prose(&items.join("\n")),
            Block::Grammar(productions) => {
                paragraphs("Symbols", &numbered_lines(productions).join("\n"))
            }
            Block::Code(lines) => paragraphs("Symbols", &lines.join("\n")),
            Block::Table(grid) => tables(&grid.texts(), width - 2 * MARGIN),
            Block::Picture(_) => continue,
        };
    }
    xml + &format!(
        r#"<w:sectPr><w:pgSz w:w="{width}" w:h="{height}" w:orient="{orientation}"/><w:pgMar w:top="{MARGIN}" w:right="{MARGIN}" w:bottom="{MARGIN}" w:left="{MARGIN}" w:header="0" w:footer="0" w:gutter="0"/></w:sectPr>"#
    )
}

/// One for each line, and one for an empty text.
fn paragraphs(style: &str, text: &str) -> String {
    let mut xml = Markup::default();
    for line in text.split('\n') {
        xml.raw(r#"<w:p><w:pPr><w:pStyle w:val=""#).raw(style).raw(r#""/></w:pPr>"#);
        xml.raw(r#"<w:r><w:t xml:space="preserve">"#).whole_text(line).raw("</w:t></w:r></w:p>");
    }
    xml.finish()
}

fn tables(texts: &[Vec<String>], width: usize) -> String {
    let others: Vec<usize> = (1..texts[0].len()).collect();
    let parts = others.chunks(MAX_COLUMNS - 1).chain(others.is_empty().then_some(&[][..]));
    parts
        .map(|part| table(texts, &[&[0], part].concat(), width) + &paragraphs("Normal", ""))
        .collect()
}

fn table(texts: &[Vec<String>], columns: &[usize], width: usize) -> String {
    let rule =
        |side| format!(r#"<w:{side} w:val="single" w:sz="4" w:space="0" w:color="000000"/>"#);
    let rules = ["top", "left", "bottom", "right", "insideH", "insideV"].map(rule).concat();
    let grid = format!(r#"<w:gridCol w:w="{}"/>"#, width / columns.len()).repeat(columns.len());
    let mut xml = format!(
        r#"<w:tbl><w:tblPr><w:tblW w:w="{width}" w:type="dxa"/><w:tblBorders>{rules}</w:tblBorders></w:tblPr><w:tblGrid>{grid}</w:tblGrid>"#
    );
    for (index, row) in texts.iter().enumerate() {
        // The header is repeated on each page, and no row runs over two.
        let header = if index == 0 { "<w:tblHeader/>" } else { "" };
        xml += &format!("<w:tr><w:trPr><w:cantSplit/>{header}</w:trPr>");
        for &column in columns {
            let text = row.get(column).map_or("", String::as_str);
            xml += &format!("<w:tc>{}</w:tc>", paragraphs("Symbols", text));
        }
        xml += "</w:tr>";
    }
    xml + "</w:tbl>"
}
