//! The styles of an OpenDocument text, which hold all its formatting and the labels of its lists.

use std::collections::BTreeMap;

use super::numbering::{Level, Levels, MAX_LISTS};
use super::paragraph::Look;
use super::symbol_fonts;
use crate::document::limits::MAX_NESTING;
use crate::document::typography::{Numeral, Script};
use crate::document::xml::Element;

#[derive(Default)]
pub struct Styles<'a> {
    texts: BTreeMap<&'a str, TextStyle<'a>>,
    pub lists: BTreeMap<&'a str, Levels>,
    /// The numbers of headings.
    pub outline: Levels,
}

struct TextStyle<'a> {
    parent: Option<&'a str>,
    properties: Option<&'a Element>,
}

impl<'a> Styles<'a> {
    /// Adds the styles of a part. They replace earlier ones of the same name.
    pub fn add(&mut self, part: &'a Element) {
        for style in part.find(&["style", "list-style", "outline-style"]) {
            let name = style.attribute("name").unwrap_or_default();
            match style.name.as_str() {
                "style" => {
                    let parent = style.attribute("parent-style-name");
                    self.texts.insert(
                        name,
                        TextStyle { parent, properties: style.child("text-properties") },
                    );
                }
                "outline-style" => self.outline = levels(style),
                _ if self.lists.len() < MAX_LISTS => _ = self.lists.insert(name, levels(style)),
                _ => {}
            }
        }
    }

    /// The look of an element that stands in text which looks like `outer`.
    pub fn look(&self, element: &Element, outer: Look<'a>) -> Look<'a> {
        let own = element.attribute("style-name").and_then(|name| self.texts.get(name));
        let property = |name| {
            let styles = std::iter::successors(own, |style| self.texts.get(style.parent?));
            styles.take(MAX_NESTING).find_map(|style| style.properties?.attribute(name))
        };
        let is_crossed_out = property("text-line-through-style").map(|style| style != "none");
        Look {
            font: property("font-name")
                .map_or(outer.font, |font| font.trim_end_matches(char::is_numeric)),
            script: property("text-position").map_or(outer.script, script),
            is_bold: property("font-weight").map_or(outer.is_bold, |weight| weight == "bold"),
            is_void: is_crossed_out.unwrap_or(outer.is_void) || property("display") == Some("none"),
        }
    }
}

/// From `sub 58%`, `super` or a rise such as `-33% 58%`.
fn script(position: &str) -> Option<Script> {
    match position.split([' ', '%']).next()? {
        "0" | "" => None,
        rise if rise == "sub" || rise.starts_with('-') => Some(Script::Sub),
        _ => Some(Script::Super),
    }
}

fn levels(style: &Element) -> Levels {
    let mut levels = Levels::default();
    for level in style.children() {
        let number = level.number("level").filter(|number| (1..=levels.len()).contains(number));
        let Some(number) = number else { continue };
        let text = |name| level.attribute(name).unwrap_or_default();
        levels[number - 1] = if let Some(first) = text("num-format").chars().next() {
            let shown = level.number("display-levels").unwrap_or(1).clamp(1, number);
            let numbers: Vec<_> =
                (number + 1 - shown..=number).map(|it| format!("%{it}")).collect();
            Level::numbered(
                &[text("num-prefix"), &numbers.join("."), text("num-suffix")].concat(),
                Numeral::of_first(first).unwrap_or(Numeral::Arabic),
                level.number("start-value").unwrap_or(1),
            )
        } else {
            let font = level.child("text-properties").and_then(|it| it.attribute("font-name"));
            let sign = text("bullet-char").trim().chars().next();
            let sign = sign.map(|sign| symbol_fonts::sign(font.unwrap_or_default(), sign));
            sign.map_or(Level::Unmarked, Level::Bullet)
        };
    }
    levels
}
