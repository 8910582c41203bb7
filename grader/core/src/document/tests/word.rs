use super::{check, only, refusal, stating, zipped};
use crate::document::{Body, Place, decode};

fn docx_with(body: &str, parts: &[(&str, &str)]) -> Vec<u8> {
    let document = format!("<w:document><w:body>{body}</w:body></w:document>");
    zipped(&[parts, &[("word/document.xml", &document)]].concat())
}

fn docx(body: &str) -> Vec<u8> {
    docx_with(body, &[])
}

fn odt(styles: &str, text: &str, parts: &[(&str, &str)]) -> Vec<u8> {
    let content = format!(
        "<content>{styles}<office:body><office:text>{text}</office:text></office:body></content>"
    );
    let own = [("mimetype", "application/vnd.oasis.opendocument.text"), ("content.xml", &content)];
    zipped(&[&own, parts].concat())
}

fn run(properties: &str, text: &str) -> String {
    format!("<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>")
}

fn paragraph(text: &str) -> String {
    format!("<w:p>{}</w:p>", run("", text))
}

#[test]
fn runs_are_joined_with_their_symbols_and_scripts() {
    let sub = r#"<w:vertAlign w:val="subscript"/>"#;
    let runs = [
        run("", "I"),
        run(sub, "1"),
        run(sub, "0"),
        run("", ": A"),
        run(r#"<w:vertAlign w:val="superscript"/>"#, "'"),
        r#"<w:r><w:sym w:font="Wingdings" w:char="F0E0"/><w:sym w:font="Symbol" w:char="F0AE"/></w:r>"#.into(),
        run(r#"<w:rFonts w:ascii="Symbol"/>"#, "e"),
        run("", "\u{f0de}&lt;"),
    ];
    check("a.docx", docx(&format!("<w:p>{}</w:p>", runs.concat())), "Lines a\nI_10: A'→→ε⇒<");
}

#[test]
fn what_is_deleted_hidden_or_crossed_out_is_left_out() {
    let body = format!(
        "<w:p>{}<w:del>{}</w:del><w:ins>{}</w:ins>{}{}{}</w:p>",
        run("", "S = a"),
        run("", " b"),
        run("", " c"),
        run("<w:vanish/>", " d"),
        run("<w:strike/>", " e"),
        run(r#"<w:strike w:val="0"/>"#, " f"),
    );
    check("a.docx", docx(&body), "Lines a\nS = a c f");
}

#[test]
fn labels_are_counted_and_what_autoformat_took_is_given_back() {
    let level = |depth, start, format, text| {
        format!(
            r#"<w:lvl w:ilvl="{depth}"><w:start w:val="{start}"/><w:numFmt w:val="{format}"/><w:lvlText w:val="{text}"/></w:lvl>"#
        )
    };
    let list = |id, levels: String| {
        format!(
            r#"<w:abstractNum w:abstractNumId="{id}">{levels}</w:abstractNum><w:num w:numId="{id}"><w:abstractNumId w:val="{id}"/></w:num>"#
        )
    };
    let lists = [
        list(1, level(0, 1, "decimal", "(%1)") + &level(1, 1, "lowerRoman", "%1.%2)")),
        list(2, level(0, 19, "upperLetter", "%1-")),
        list(3, level(0, 1, "bullet", "\u{f0de}")),
    ];
    let item = |(id, depth, text)| {
        let numbering =
            format!(r#"<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{id}"/></w:numPr>"#);
        format!("<w:p><w:pPr>{numbering}</w:pPr>{}</w:p>", run("", text))
    };
    let items = [
        (1, 0, "a"),
        (1, 1, "b"),
        (1, 1, "c"),
        (1, 0, "d"),
        (1, 1, "e"),
        (2, 0, ">a"),
        (3, 0, "b"),
    ];
    let numbering = format!("<w:numbering>{}</w:numbering>", lists.concat());
    let bytes = docx_with(&items.map(item).concat(), &[("word/numbering.xml", &numbering)]);
    check("a.docx", bytes, "Lines a\n(1) a\n1.i) b\n1.ii) c\n(2) d\n2.i) e\nS->a\n⇒ b");
}

#[test]
fn a_merged_cell_keeps_the_columns_in_line() {
    let cell = |text| format!("<w:tc>{}</w:tc>", paragraph(text));
    let banner =
        format!(r#"<w:tc><w:tcPr><w:gridSpan w:val="2"/></w:tcPr>{}</w:tc>"#, paragraph("ACTION"));
    let conflict = format!("<w:tc>{}{}</w:tc>", paragraph("s1"), paragraph("r2"));
    let rows = [
        [cell(""), banner, cell("GOTO")].concat(),
        ["", "a", "|", "S"].map(cell).concat(),
        [cell("0"), conflict, cell(""), cell("1")].concat(),
    ];
    let body =
        format!("{}<w:tbl><w:tr>{}</w:tr></w:tbl>", paragraph("x"), rows.join("</w:tr><w:tr>"));
    check("a.docx", docx(&body), "Lines a\nx\nGrid a\n¦ACTION¦¦GOTO\n¦a¦|¦S\n0¦s1↵r2¦¦1");
    let table = decode("a.docx", &docx(&body)).blocks.remove(1);
    assert_eq!(table.rows[2][1].location.place(), Place::Paragraph(4));
}

#[test]
fn a_text_box_is_read_once_and_a_picture_is_a_figure() {
    let text = format!("<w:txbxContent>{}</w:txbxContent>", paragraph("S = a"));
    let boxed = format!(
        "<w:p><w:r><mc:AlternateContent><mc:Choice><w:drawing>{text}</w:drawing></mc:Choice>\
         <mc:Fallback><w:pict>{text}</w:pict></mc:Fallback></mc:AlternateContent></w:r></w:p>"
    );
    check("a.docx", docx(&boxed), "Lines a\nS = a");
    let picture = r#"<w:p><w:r><w:drawing><a:blip r:link="rId9"/></w:drawing></w:r></w:p>"#;
    let figure = only("a.docx", docx(picture));
    assert_eq!(figure.body, Body::Figure);
    assert_eq!(figure.notes, ["This is a picture, which only a person can read."]);
}

#[test]
fn an_odt_has_formula_objects_and_lists_that_go_on() {
    let styles = r#"<text:list-style style:name="L"><text:list-level-style-number text:level="1"
        style:num-format="a" style:num-prefix="(" style:num-suffix=")"/></text:list-style>"#;
    let text = r#"<text:tracked-changes><text:p>gone</text:p></text:tracked-changes>
        <text:list text:style-name="L"><text:list-item><text:p>x<text:s/>y</text:p></text:list-item></text:list>
        <text:list text:style-name="L" text:continue-numbering="true"><text:list-item><text:p><draw:frame>
        <draw:object xlink:href="./Object 1"/><draw:image/></draw:frame></text:p></text:list-item></text:list>
        <text:p><draw:frame><draw:object xlink:href="../other.odf"/></draw:frame></text:p>"#;
    let formula = "<math><semantics><msub><mi>q</mi><mn>0</mn></msub><annotation>q_0</annotation></semantics></math>";
    let bytes = odt(styles, text, &[("Object 1/content.xml", formula)]);
    check("a.odt", bytes, "Lines a\n(a) x y\n(b) q_0\nFigure a\n");
}

#[test]
fn damaged_encrypted_and_swelling_documents_are_refused() {
    let sound = docx(&paragraph("a"));
    let manifest = [("META-INF/manifest.xml", "<m><m:encryption-data/></m>")];
    let wide = r#"<w:tbl><w:tr><w:tc><w:tcPr><w:gridSpan w:val="999999999"/></w:tcPr></w:tc></w:tr></w:tbl>"#;
    let entity = r#"<!DOCTYPE d [<!ENTITY e SYSTEM "other.xml">]><w:document><w:p><w:t>&e;</w:t></w:p></w:document>"#;
    for (bytes, cause) in [
        (sound[..sound.len() / 2].to_vec(), "damaged"),
        (docx("<w:p>"), "damaged"),
        (zipped(&[("word/document.xml", entity)]), "damaged"),
        (stating(9, sound.clone()), "damaged"),
        (stating(1 << 30, sound.clone()), "more than 32 MB"),
        (odt("", "", &manifest), "password"),
        (docx(&"<w:sdt>".repeat(200)), "levels of nesting"),
        (docx(wide), "cells"),
    ] {
        let refusal = refusal("a.docx", bytes);
        assert!(refusal.contains(cause), "{refusal}");
    }
}
