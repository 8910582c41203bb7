//! A key as tables of plain text.

use super::text::{printable, visible};
use crate::exercise::Exercise;
use crate::form::Grid;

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
    let lines = |text: &String| -> Vec<String> {
        text.lines().map(|line| line.chars().map(visible).collect()).collect()
    };
    let rows: Vec<Vec<_>> =
        grid.texts().iter().map(|row| row.iter().map(lines).collect()).collect();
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
