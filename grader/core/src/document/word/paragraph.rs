//! A paragraph, as its runs are gathered.

use super::symbol_fonts;
use crate::document::model::Place;
use crate::document::pieces::{Piece, Pieces};
use crate::document::typography::{Script, push_script};

/// What matters of a run's formatting.
#[derive(Clone, Copy, Default)]
pub struct Look<'a> {
    pub font: &'a str,
    pub script: Option<Script>,
    pub is_bold: bool,
    /// Hidden or crossed out.
    pub is_void: bool,
}

/// What a list puts before a paragraph.
pub enum Marker {
    Number(String),
    Bullet(char),
}

/// A paragraph's part in the document's structure.
#[derive(Default)]
pub struct Role {
    /// The level of a heading, from 1.
    pub heading: Option<usize>,
    pub marker: Option<Marker>,
    /// The lists that its own stands in.
    pub depth: usize,
}

#[derive(Default)]
pub struct Paragraph {
    text: String,
    /// A script may be cut into several runs.
    script: Option<(Script, String)>,
    has_plain_text: bool,
    /// The figures and text boxes that are anchored in it.
    pub anchored: Pieces,
}

/// Numbers the paragraphs and table rows that a reader sees.
#[derive(Default)]
pub struct Counter {
    seen: usize,
    /// The tables that are open. All in a row of the outermost has that row's number.
    pub tables: usize,
}

impl Counter {
    pub fn place(&self) -> Place {
        Place::Paragraph(self.seen + 1)
    }

    pub fn advance(&mut self) {
        self.seen += usize::from(self.tables == 0);
    }
}

impl Paragraph {
    pub fn push(&mut self, text: &str, look: Look) {
        if look.is_void {
            return;
        }
        let signs = text.chars().map(|character| match symbol_fonts::sign(look.font, character) {
            '\u{a0}' => ' ',
            sign => sign,
        });
        self.has_plain_text |= !look.is_bold && !text.trim().is_empty();
        let script = look.script.filter(|_| !text.contains(['\n', '\t']));
        if self.script.as_ref().map(|(open, _)| *open) != script {
            self.end_script();
            self.script = script.map(|script| (script, String::new()));
        }
        self.script.as_mut().map_or(&mut self.text, |(_, text)| text).extend(signs);
    }

    fn end_script(&mut self) {
        if let Some((script, text)) = self.script.take() {
            push_script(&mut self.text, script, &text);
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty() && self.script.is_none()
    }

    pub fn finish(mut self, role: Role, counter: &mut Counter, out: &mut Pieces) {
        self.end_script();
        let (place, depth) = (counter.place(), role.depth);
        if !self.is_blank() || self.anchored.holds_figure() {
            counter.advance();
        }
        let Self { text, has_plain_text, anchored, .. } = self;
        match (role.heading, role.marker) {
            (Some(level), Some(Marker::Number(label))) => {
                out.push(Piece::Heading { level, text: format!("{label} {text}") }, place);
            }
            (Some(level), _) if !text.contains('\n') => {
                out.push(Piece::Heading { level, text }, place)
            }
            // Autoformat makes a lettered list of `S->a`, and a bullet of a leading `=>`.
            (_, Some(Marker::Number(label))) if label.ends_with('-') && text.starts_with('>') => {
                out.push(Piece::Line(label + &text), place);
            }
            (_, Some(Marker::Bullet(arrow @ ('→' | '⇒')))) => {
                out.push(Piece::Line(format!("{arrow} {text}")), place);
            }
            (_, Some(Marker::Number(label))) => {
                out.push(Piece::Item { depth, label: Some(label), text }, place);
            }
            (_, Some(Marker::Bullet(_))) => {
                out.push(Piece::Item { depth, label: None, text }, place)
            }
            _ if has_plain_text => out.push(Piece::Line(text), place),
            _ => out.bold_line(&text, place),
        }
        out.append(anchored);
    }
}
