//! Markdown and plain text: headings, tables of every make, and the lines between them.
//!
//! A Markdown parser does not serve here. Students' tables often lack the row of dashes, are
//! indented like code, or stand in a `.txt` file, and `*`, `#` and `+` are terminals.

mod aligned;
mod headings;
pub mod html;
mod lines;
mod pictures;
mod pipes;
mod spacing;

use std::borrow::Cow;
use std::collections::VecDeque;

use super::flow::Inset;
use super::graph::graphviz;
use super::limits::{Budget, Refusal, title};
use super::model::{Block, Body, Cell, Fidelity};
use super::page::Page;
use super::{delimited, tables, toml};
use crate::lexicon::states::names_state;
use headings::{Context, Headings};
pub use lines::fence;

/// Lines of a paragraph that are weighed to tell whether it is a table.
const SAMPLE_LINES: usize = 40;

/// A table at the start of some lines.
struct Table {
    rows: Vec<Vec<Cell>>,
    /// How many lines it takes up.
    length: usize,
    note: Option<String>,
    fidelity: Fidelity,
}

#[derive(Clone, Copy)]
enum Make {
    Html,
    Latex,
    Pipes,
    Delimited(char),
    Aligned,
}

/// The tables and blocks of lines in `text`, a slice of the page.
pub fn blocks(
    page: &Page,
    text: &str,
    stem: &str,
    budget: &mut Budget,
) -> Result<Vec<Block>, Refusal> {
    blocks_around(page, text, Vec::new(), stem, budget)
}

/// The same for a converted document, whose `insets` are known to be tables and figures.
pub fn blocks_around(
    page: &Page,
    text: &str,
    insets: Vec<Inset>,
    stem: &str,
    budget: &mut Budget,
) -> Result<Vec<Block>, Refusal> {
    budget.rows(text.lines().count())?;
    let headings = Headings::new(stem);
    let insets = insets.into();
    let mut reader =
        Reader { page, budget, headings, insets, running: Vec::new(), blocks: Vec::new() };
    reader.read(&spacing::closed_up(&lines::unquoted(text)), false)?;
    reader.insets_up_to(usize::MAX)?;
    Ok(reader.blocks)
}

struct Reader<'a, 'b> {
    page: &'a Page,
    budget: &'b mut Budget,
    headings: Headings,
    insets: VecDeque<Inset>,
    /// Running text since the last heading or table.
    running: Vec<Vec<Cell>>,
    blocks: Vec<Block>,
}

impl Reader<'_, '_> {
    fn read(&mut self, lines: &[&str], fenced: bool) -> Result<(), Refusal> {
        let (mut at, mut in_paragraph) = (0, 0);
        let (mut in_list, mut is_under_state) = (false, false);
        while let Some(&line) = lines.get(at) {
            let rest = &lines[at..];
            let taken = if line.trim().is_empty() {
                Some(1)
            } else if let Some(end) = self.insets_up_to(self.page.span(line).start)? {
                Some(rest.iter().take_while(|line| self.page.span(line).start < end).count())
            } else if let Some(length) = self.fence_or_comment(rest, fenced)? {
                Some(length)
            } else if let Some(heading) = self.headings.heading(
                rest,
                Context { is_first: in_paragraph == 0, is_fenced: fenced, starts_table },
            ) {
                self.end_running_text()?;
                self.headings.enter(&heading);
                Some(heading.length)
            } else if let Some(make) = table_make(rest, in_paragraph)
                && !(is_under_state && matches!(make, Make::Aligned) && aligned::is_entry(line))
            {
                Some(self.table(make, rest)?)
            } else {
                lines::is_decoration(line).then_some(1)
            };
            is_under_state = is_under_state && !self.running.is_empty()
                || names_state(line.trim_start_matches([' ', '#']));
            if let Some(length) = taken {
                (at, in_paragraph, in_list) = (at + length, 0, false);
                continue;
            }
            let may_start_list = in_paragraph == 0 || lines::introduces(lines[at - 1]);
            let item = lines::list_item(line).filter(|_| in_list || may_start_list && !fenced);
            in_list = item.is_some();
            let text = self.headings.running_text(item.unwrap_or(line));
            self.running_line(text, fenced)?;
            (at, in_paragraph) = (at + 1, in_paragraph + 1);
        }
        if fenced { Ok(()) } else { self.end_running_text() }
    }

    /// A picture in the line becomes a figure below what else the line says.
    fn running_line(&mut self, line: &str, fenced: bool) -> Result<(), Refusal> {
        let picture = pictures::first(line).filter(|_| !fenced);
        let text = picture
            .as_ref()
            .map_or(line.into(), |it| Cow::Owned([&line[..it.start], &line[it.end..]].join(" ")));
        if !text.trim().is_empty() || picture.is_none() {
            self.budget.cells(1)?;
            self.running.push(vec![self.page.cell_reading(line, &lines::without_alignment(&text))]);
        }
        if let Some(picture) = picture.map(|span| &line[span]) {
            self.end_running_text()?;
            self.budget.block()?;
            let figure = Block::of(
                self.headings.titles(),
                Body::Figure,
                Vec::new(),
                self.page.cell(picture).location,
            );
            let notes = vec![format!(
                "This is a picture, `{}`, which only a person can read.",
                title(pictures::target(picture))
            )];
            self.blocks.push(Block { notes, ..figure });
        }
        Ok(())
    }

    /// Takes the insets that start no later than this byte, and returns where the last one ends.
    fn insets_up_to(&mut self, start: usize) -> Result<Option<usize>, Refusal> {
        let count = self.insets.iter().take_while(|inset| inset.span.start <= start).count();
        let mut end = None;
        for inset in self.insets.drain(..count).collect::<Vec<_>>() {
            self.end_running_text()?;
            end = Some(inset.span.end);
            self.blocks.extend(inset.blocks(self.page, &self.headings.titles(), self.budget)?);
        }
        Ok(end)
    }

    /// Reads a code fence or skips an HTML comment, and returns how many lines that was.
    fn fence_or_comment(&mut self, lines: &[&str], fenced: bool) -> Result<Option<usize>, Refusal> {
        let first = lines[0].trim();
        if first.starts_with("<!--") {
            let last = lines.iter().take(SAMPLE_LINES).position(|line| line.contains("-->"));
            return Ok(last
                .filter(|&last| lines[last].trim_end().ends_with("-->"))
                .map(|last| last + 1));
        }
        let Some((mark, language)) = lines::fence(first).filter(|_| !fenced) else {
            return Ok(None);
        };
        let length = lines[1..].iter().take_while(|line| !line.trim().starts_with(mark)).count();
        let inside = &lines[1..=length];
        if let (Some(first), Some(last)) = (inside.first(), inside.last()) {
            let text = self.page.between(first, last);
            let titles = self.headings.titles();
            let delimiter = ["csv", "tsv"].contains(&language).then(|| delimited::guess(text));
            if let Some(delimiter) = delimiter.flatten() {
                self.end_running_text()?;
                self.blocks.extend(delimited::blocks(
                    self.page,
                    text,
                    delimiter,
                    &titles,
                    self.budget,
                )?);
            } else if graphviz::resembles(text) || ["dot", "graphviz"].contains(&language) {
                self.end_running_text()?;
                self.blocks.extend(graphviz::blocks(self.page, text, &titles, self.budget)?);
            } else if ["toml", "json"].contains(&language) || toml::resembles(text) {
                self.end_running_text()?;
                self.blocks.extend(toml::blocks(self.page, text, &titles, self.budget)?);
            } else {
                self.read(inside, true)?;
            }
        }
        Ok(Some(length + 2))
    }

    fn table(&mut self, make: Make, lines: &[&str]) -> Result<usize, Refusal> {
        self.end_running_text()?;
        let (page, titles) = (self.page, self.headings.titles());
        let Table { rows, length, note, fidelity } = match make {
            Make::Html => html::table(page, lines, self.budget)?,
            Make::Latex => pipes::latex_table(page, lines, self.budget)?,
            Make::Pipes => pipes::table(page, lines, self.budget)?,
            Make::Aligned => aligned::table(page, lines, self.budget)?,
            Make::Delimited(delimiter) => {
                let length = lines::paragraph(lines).len();
                let text = page.between(lines[0], lines[length - 1]);
                self.blocks.extend(delimited::blocks(page, text, delimiter, &titles, self.budget)?);
                return Ok(length);
            }
        };
        let mut blocks = tables::blocks(rows, &titles, self.budget)?;
        blocks.iter_mut().for_each(|block| block.fidelity = fidelity);
        if let Some(first) = blocks.first_mut() {
            first.notes.extend(note);
        }
        self.blocks.extend(blocks);
        Ok(length)
    }

    fn end_running_text(&mut self) -> Result<(), Refusal> {
        if let Some(first) = self.running.first() {
            self.budget.block()?;
            let location = first[0].location.clone();
            let rows = std::mem::take(&mut self.running);
            self.blocks.push(Block::of(self.headings.titles(), Body::Lines, rows, location));
        }
        Ok(())
    }
}

/// The make of the table that starts at the first line, if one does. One that has no marks of its
/// own is looked for only at the top of a paragraph, or under the line that introduces it.
fn table_make(lines: &[&str], in_paragraph: usize) -> Option<Make> {
    let paragraph = lines::paragraph(&lines[..lines.len().min(SAMPLE_LINES)]);
    if html::starts_table(lines[0]) {
        Some(Make::Html)
    } else if ["\\begin{tabular", "\\begin{array"].iter().any(|start| lines[0].contains(start)) {
        Some(Make::Latex)
    } else if in_paragraph > 1 {
        pipes::is_ruled(paragraph).then_some(Make::Pipes)
    } else if aligned::has_grouped_columns(paragraph) {
        Some(Make::Aligned)
    } else if pipes::is_ruled(paragraph) || pipes::is_bare(paragraph) {
        Some(Make::Pipes)
    } else if let Some(delimiter) = lines::delimiter(paragraph) {
        Some(Make::Delimited(delimiter))
    } else {
        aligned::is_table(paragraph).then_some(Make::Aligned)
    }
}

fn starts_table(lines: &[&str]) -> bool {
    table_make(lines, 0).is_some()
}
