//! A handout or a worked key as a page to read or print.

use askama::Template;

use crate::render::escape::Markup;
use crate::render::handout::{Block, Handout};
use crate::render::marks::Marks;
use crate::render::svg;

#[derive(Template)]
#[template(path = "handout.html")]
struct Page<'a> {
    title: &'a str,
    body: String,
}

pub fn render(document: &Handout) -> askama::Result<String> {
    let mut out = Markup::default();
    document.blocks.iter().for_each(|one| block(&mut out, one));
    Page { title: &document.title, body: out.finish() }.render()
}

pub fn block(out: &mut Markup, block: &Block) {
    match block {
        Block::Heading(text) => element(out, "<h2>", text, "</h2>"),
        Block::Subheading(text) => element(out, "<h3>", text, "</h3>"),
        Block::Paragraph(text) => element(out, "<p class=\"prose\">", text, "</p>"),
        Block::Grammar(productions) => {
            out.raw("<ol class=\"grammar\">");
            for (number, production) in productions {
                out.raw("<li value=\"").number(number).raw("\">").text(production);
            }
            out.raw("</ol>");
        }
        Block::Code(lines) => {
            element(out, "<p class=\"grammar prose\">", &lines.join("\n"), "</p>")
        }
        Block::Table(grid) => super::grid::whole(out, grid),
        Block::List(items) => {
            out.raw("<ul>");
            items.iter().for_each(|item| element(out, "<li class=\"prose\">", item, ""));
            out.raw("</ul>");
        }
        Block::Picture(picture) => svg::draw_whole(out, picture, Marks::default()),
    }
}

fn element(out: &mut Markup, open: &str, text: &str, close: &str) {
    out.raw(open).prose(text).raw(close);
}
