//! Equations as the text that they show: Word's OMML, and the MathML of OpenDocument.

use super::symbol_fonts;
use crate::document::pieces::{is_set_at_relations, statements};
use crate::document::typography::{Script, labelled, push_script};
use crate::document::xml::Element;

pub fn omml(element: &Element) -> String {
    let mut text = String::new();
    element.children().for_each(|child| push_omml(&mut text, child));
    text
}

/// The character of a `w:sym`.
pub fn symbol(element: &Element) -> char {
    let code = element.attribute("char").and_then(|code| u32::from_str_radix(code, 16).ok());
    let character = code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER);
    symbol_fonts::sign(element.attribute("font").unwrap_or_default(), character)
}

fn push_omml(text: &mut String, element: &Element) {
    let part = |name| element.child(name).map(omml).unwrap_or_default();
    let setting =
        |path, usual| element.at(path).and_then(|it| it.attribute("val")).unwrap_or(usual);
    let parts = |parent: &Element| parent.all("e").map(omml).collect::<Vec<_>>();
    match element.name.as_str() {
        "t" => *text += &element.text(),
        "sym" => text.push(symbol(element)),
        "br" | "brk" => text.push('\n'),
        "sSub" | "sSup" | "sSubSup" | "nary" => {
            *text += setting("naryPr/chr", "");
            let (base, is_operator) = (part("e"), element.name == "nary");
            *text += if is_operator { "" } else { &base };
            push_script(text, Script::Sub, &part("sub"));
            push_script(text, Script::Super, &part("sup"));
            *text += if is_operator { &base } else { "" };
        }
        "d" => {
            let separator: String = setting("dPr/sepChr", "|").chars().take(1).collect();
            let inner = parts(element).join(&separator);
            text.extend([setting("dPr/begChr", "("), &inner, setting("dPr/endChr", ")")]);
        }
        "f" => text.extend([&part("num"), "/", &part("den")]),
        "limLow" | "limUpp" => *text += &labelled(&part("e"), &part("lim")),
        "acc" => *text += &labelled(&part("e"), setting("accPr/chr", "")),
        "groupChr" => match setting("groupChrPr/chr", "") {
            arrow @ ("→" | "⇒") => *text += &labelled(arrow, &part("e")),
            _ => *text += &part("e"),
        },
        "eqArr" => {
            let cells = |row: &String| row.split('&').map(str::to_owned).collect::<Vec<_>>();
            let lines: Vec<_> =
                parts(element).iter().flat_map(|row| statements(&cells(row))).collect();
            *text += &lines.join("\n");
        }
        "m" => *text += &matrix(element.all("mr").map(parts).collect()),
        "oMath" if !text.is_empty() => text.extend(["\n", &omml(element)]),
        "del" | "moveFrom" | "phant" => {}
        name if name.ends_with("Pr") && name != "rPr" => {}
        _ => element.children().for_each(|child| push_omml(text, child)),
    }
}

pub fn mathml(element: &Element) -> String {
    let mut text = String::new();
    push_mathml(&mut text, element);
    text
}

fn push_mathml(text: &mut String, element: &Element) {
    let part = |index| element.children().nth(index).map(mathml).unwrap_or_default();
    match element.name.as_str() {
        "mi" | "mn" | "mo" | "mtext" | "ms" => {
            let token = element.text();
            // A formula sets a name of several letters apart from its neighbours.
            let is_name = token.chars().filter(|next| next.is_alphabetic()).count() > 1;
            let gap = if is_name && text.ends_with(char::is_alphanumeric) { " " } else { "" };
            text.extend([gap, &token.replace('\u{a0}', " ")]);
        }
        "mspace" => text.push(' '),
        name @ ("msub" | "msup" | "msubsup") => {
            *text += &part(0);
            push_script(text, if name == "msup" { Script::Super } else { Script::Sub }, &part(1));
            push_script(text, Script::Super, &part(2));
        }
        "mover" | "munder" | "munderover" => *text += &labelled(&part(0), &part(1)),
        "mfrac" => text.extend([&part(0), "/", &part(1)]),
        "mfenced" => {
            let inner = element.children().map(mathml).collect::<Vec<_>>().join(",");
            let [open, close] = ["open", "close"].map(|name| element.attribute(name));
            text.extend([open.unwrap_or("("), &inner, close.unwrap_or(")")]);
        }
        "mtable" => {
            let rows = element.children().map(|row| row.children().map(mathml).collect());
            *text += &matrix(rows.collect());
        }
        "annotation" | "annotation-xml" | "mphantom" => {}
        _ => element.children().for_each(|child| push_mathml(text, child)),
    }
}

/// Equations that are lined up, or else a table with tabs between its cells.
fn matrix(mut rows: Vec<Vec<String>>) -> String {
    rows.iter_mut().flatten().for_each(|cell| *cell = cell.trim().to_owned());
    let is_indented = rows.iter().all(|row| row.first().is_none_or(String::is_empty));
    let lines: Vec<_> = match is_indented || is_set_at_relations(rows.iter().map(Vec::as_slice)) {
        true => rows.iter().flat_map(|row| statements(row)).collect(),
        false => rows.iter().map(|row| row.join("\t")).collect(),
    };
    lines.join("\n")
}
