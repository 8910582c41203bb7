//! A key as tables of plain text.

use super::text::{printable, visible};
use crate::exercise::Exercise;
use crate::form::{Entry, Grid};

pub fn key(exercise: &Exercise) -> String {
    let mut text = printable(&exercise.title) + "\n";
    for question in &exercise.questions {
        let task = printable(&question.problem.task());
        text += &format!("\n{}: {task}\n\n{}", question.id, table(&question.problem.key().grid()));
    }
    text
}

/// Columns padded to one width each. A cell of several lines makes its row taller.
fn table(grid: &Grid) -> String {
    let lines = |text: &str| text.lines().map(|line| line.chars().map(visible).collect()).collect();
    let cell = |entries: &Vec<Entry>| {
        let texts: Vec<_> = entries.iter().map(|entry| entry.text.as_str()).collect();
        lines(&texts.join(&grid.separator))
    };
    let header: Vec<Vec<String>> = grid.header.iter().map(|name| lines(name)).collect();
    let body = grid.rows.iter().map(|row| row.iter().map(cell).collect());
    let rows: Vec<_> = std::iter::once(header).chain(body).collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] =
            cell.iter().map(|line| line.chars().count()).fold(widths[column], usize::max);
    }
    let mut text = String::new();
    for row in &rows {
        for height in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
            let mut line = String::new();
            for (cell, width) in row.iter().zip(&widths) {
                let part = cell.get(height).map_or("", String::as_str);
                line.extend(["  ", part, &" ".repeat(width - part.chars().count())]);
            }
            text.extend([line.trim_end(), "\n"]);
        }
    }
    text
}
