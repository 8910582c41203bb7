//! A grid as an HTML table, with the findings marked in place.

use crate::form::{Entry, Grid};
use crate::render::escape::Markup;
use crate::render::marks::{Mark, Marks};
use crate::render::text::{clipped, counted};
use crate::results::Verdict;

/// Of an answer with more cells, the rows with mistakes are shown, up to this many cells.
const MAX_ANSWER_CELLS: usize = 4_000;
const MAX_ANSWER_COLUMNS: usize = 200;
const MAX_ENTRIES_PER_CELL: usize = 200;
/// A longer correction would crowd the table, and the explanation gives it anyway.
const MAX_CORRECTION_CHARACTERS: usize = 32;

/// A student's answer. Of a very large one, only the rows with mistakes.
pub fn answer(out: &mut Markup, grid: &Grid, marks: Marks) {
    if let Some(passage) = grid.passage() {
        out.raw("<p class=\"passage\">").whole_text(passage).raw("</p>");
        return;
    }
    let width = width(grid).clamp(1, MAX_ANSWER_COLUMNS);
    let most = MAX_ANSWER_CELLS / width;
    let mut rows: Vec<usize> = (0..grid.rows.len()).collect();
    let mut choice = "the first";
    if rows.len() > most {
        if entries(grid).any(|entry| entry.finding.is_some()) {
            choice = "the first with mistakes";
            rows.retain(|&row| grid.rows[row].iter().flatten().any(|e| e.finding.is_some()));
        }
        rows.truncate(most);
    }
    table(out, grid, &rows, width, marks);
    if rows.len() < grid.rows.len() {
        let shown = counted(rows.len(), "row");
        out.raw("<p class=\"quiet\">");
        out.text(&format!("Showing {shown} of {}: {choice}.", grid.rows.len())).raw("</p>");
    }
}

/// A key or a blank, whatever its size.
pub fn whole(out: &mut Markup, grid: &Grid) {
    let rows: Vec<usize> = (0..grid.rows.len()).collect();
    table(out, grid, &rows, width(grid), Marks::default());
}

fn width(grid: &Grid) -> usize {
    grid.rows.iter().map(Vec::len).fold(grid.header.len(), usize::max)
}

fn entries(grid: &Grid) -> impl Iterator<Item = &Entry> {
    grid.rows.iter().flatten().flatten()
}

/// End tags that HTML makes optional are left out: they would be a third of a page.
fn table(out: &mut Markup, grid: &Grid, rows: &[usize], width: usize, marks: Marks) {
    let mut uses = vec![0_usize; marks.findings.len()];
    for index in entries(grid).filter_map(|entry| entry.finding) {
        uses.get_mut(index).into_iter().for_each(|count| *count += 1);
    }
    out.raw("<div class=\"scroll\" tabindex=\"0\"><table class=\"grid\">");
    if !grid.header.is_empty() {
        out.raw(if grid.numbered { "<thead><tr><th>" } else { "<thead><tr>" });
        for heading in grid.header.iter().take(width) {
            out.raw("<th>").text(heading);
        }
    }
    out.raw("<tbody>");
    for &index in rows {
        out.raw("<tr>");
        if grid.numbered {
            out.raw("<th>").number(index + 1);
        }
        for column in 0..width {
            out.raw(if column == 0 && !grid.numbered { "<th>" } else { "<td>" });
            let entries = grid.rows[index].get(column).map_or(&[][..], Vec::as_slice);
            cell(out, entries, &grid.separator, marks, &uses);
        }
    }
    out.raw("</table></div>");
}

fn cell(out: &mut Markup, entries: &[Entry], separator: &str, marks: Marks, uses: &[usize]) {
    for (index, entry) in entries.iter().enumerate() {
        if index == MAX_ENTRIES_PER_CELL {
            out.raw(" …");
            break;
        }
        out.text(if index == 0 { "" } else { separator });
        match marks.on(entry) {
            Some(mark) => marked(out, entry, mark, entry.finding.is_some_and(|at| uses[at] == 1)),
            None => drop(out.text(&entry.text)),
        }
    }
}

/// `is_alone` says that no other entry has this finding, so that its expected value belongs here.
fn marked(out: &mut Markup, entry: &Entry, mark: Mark, is_alone: bool) {
    let finding = mark.finding;
    out.raw("<a class=\"mark ").raw(mark.class());
    if let Some(number) = mark.number {
        out.raw("\" href=\"#m").number(number);
    }
    out.raw("\" title=\"").raw(mark.class()).raw(": ").text(&clipped(&finding.message, 240));
    out.raw("\">");
    let is_struck = matches!(finding.verdict, Verdict::Wrong | Verdict::Extra) && !finding.carried;
    match entry.text.as_str() {
        "" => out.raw("<i>missing</i>"),
        text if is_struck => out.raw("<s>").text(text).raw("</s>"),
        text => out.text(text),
    };
    let is_short = |text: &&str| text.chars().count() <= MAX_CORRECTION_CHARACTERS;
    if let Some(expected) = finding.expected.as_deref().filter(is_short)
        && is_alone
        && finding.verdict != Verdict::Extra
        && !expected.is_empty()
    {
        out.raw(" <ins>").text(expected).raw("</ins>");
    }
    out.raw("<sup>").raw(mark.sign());
    if let Some(number) = mark.number {
        out.number(number);
    }
    out.raw("</sup></a>");
}
