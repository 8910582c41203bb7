//! A document as Markdown, with pipe tables.

use super::{Block, Handout};
use crate::form::Grid;
use crate::render::statement::numbered_lines;
use crate::render::text::{spans, visible};

pub fn render(document: &Handout) -> String {
    let blocks = document.blocks.iter().filter_map(|block| match block {
        Block::Heading(text) => Some(format!("## {}", prose(text))),
        Block::Subheading(text) => Some(format!("### {}", prose(text))),
        Block::Paragraph(text) => Some(lines(text, "")),
        Block::Grammar(productions) => Some(fenced(&numbered_lines(productions))),
        Block::Code(lines) => Some(fenced(lines)),
        Block::Table(grid) => Some(table(grid)),
        Block::List(items) => {
            let items = items.iter().map(|item| format!("- {}", lines(item, "  ")));
            Some(items.collect::<Vec<_>>().join("\n"))
        }
        Block::Picture(_) => None,
    });
    let title = format!("# {}", prose(&document.title));
    [title].into_iter().chain(blocks).collect::<Vec<_>>().join("\n\n") + "\n"
}

/// Text with its line breaks kept, and no line taken for a list or a heading.
fn lines(text: &str, indent: &str) -> String {
    let line = |line: &str| {
        let mut line = prose(line);
        let digits = line.bytes().take_while(u8::is_ascii_digit).count();
        let openers: &[char] = if digits > 0 { &['.', ')'] } else { &['-', '+', '=', '>'] };
        if line[digits..].starts_with(openers) {
            line.insert(digits, '\\');
        }
        line
    };
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map(line).collect::<Vec<_>>().join(&format!("\\\n{indent}"))
}

fn prose(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (is_code, part) in spans(text) {
        escaped.extend(is_code.then_some('`'));
        for character in part.chars() {
            if !is_code && "\\`*_[]<|$~&#".contains(character) {
                escaped.push('\\');
            }
            escaped.push(visible(character));
        }
        escaped.extend(is_code.then_some('`'));
    }
    escaped
}

/// More backticks than any run of them in the text.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn fenced(lines: &[String]) -> String {
    let text = lines.join("\n");
    let fence = fence(&text, 3);
    format!("{fence}text\n{text}\n{fence}")
}

fn table(grid: &Grid) -> String {
    let row = |cells: &Vec<String>| {
        let cells: Vec<_> = cells.iter().map(|text| cell(text)).collect();
        format!("| {} |", cells.join(" | "))
    };
    let texts = grid.texts();
    let mut lines: Vec<_> = texts.iter().map(row).collect();
    lines.insert(1, format!("|{}", "---|".repeat(texts[0].len())));
    lines.join("\n")
}

/// Symbols go in code spans, where only the bar needs an escape.
fn cell(text: &str) -> String {
    let line = |line: &str| {
        if line.chars().all(|character| character.is_alphanumeric() || character == ' ') {
            return line.to_owned();
        }
        let (fence, pad) = (fence(line, 1), if line.contains('`') { " " } else { "" });
        format!("{fence}{pad}{}{pad}{fence}", line.replace('|', "\\|"))
    };
    text.lines().map(line).collect::<Vec<_>>().join("<br>")
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser};

    use super::*;
    use crate::form::Entry;

    fn as_read(markdown: &str) -> String {
        let text = |event| match event {
            Event::Text(text) | Event::Code(text) => text.into_string(),
            Event::HardBreak => "\n".into(),
            _ => String::new(),
        };
        Parser::new_ext(markdown, Options::all()).map(text).collect()
    }

    #[test]
    fn a_markdown_reader_gets_the_symbols_back() {
        for text in ["T * F * id", "<a> ::= [b] | `c _d_", "+ a\n1. b\n# $x$ &amp; \\"] {
            assert_eq!(as_read(&lines(text, "")), text);
        }
        assert_eq!(as_read(&lines("`*` and `*`", "")), "* and *");
        let rows = vec![vec![vec![Entry::plain("`|*")], vec![Entry::plain("<b>")]]];
        let grid = Grid { header: vec!["-|".into(), "$".into()], rows, ..Grid::default() };
        assert_eq!(as_read(&table(&grid)), "-|$`|*<b>");
    }
}
