//! Blank lines inside a table: under its header, or under every row, as pasting leaves them.

use super::lines::is_rule;
use super::pipes::PIPES;
use crate::document::labels::is_corner;

/// The lines without such blank lines.
pub fn closed_up<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    let is_blank = |at: usize| lines.get(at).is_none_or(|line| line.trim().is_empty());
    let mut kept = Vec::with_capacity(lines.len());
    let mut in_table = false;
    for (at, &line) in lines.iter().enumerate() {
        if !is_blank(at) {
            let is_alone = (at == 0 || is_blank(at - 1)) && is_blank(at + 1);
            in_table = is_alone && (in_table || is_header(line));
        } else if in_table && !is_blank(at + 1) && continues(lines[at - 1], lines[at + 1]) {
            continue;
        } else {
            in_table = false;
        }
        kept.push(line);
    }
    kept
}

fn is_framed(line: &str) -> bool {
    line.trim().starts_with(PIPES) && line.trim().ends_with(PIPES)
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split("  ")
        .flat_map(|part| part.split('\t'))
        .map(str::trim)
        .filter(|cell| !cell.is_empty())
}

fn is_header(line: &str) -> bool {
    let has_empty_corner = line.starts_with("  ") || line.starts_with('\t');
    let names_symbols = || cells(line).all(|cell| !cell.contains(' ') && cell.len() < 8);
    is_framed(line)
        || cells(line).nth(2).is_some()
            && (cells(line).take(1).any(is_corner) || has_empty_corner && names_symbols())
}

fn continues(above: &str, line: &str) -> bool {
    if is_framed(above) || is_framed(line) {
        let pipes = |line: &str| line.matches(PIPES).count();
        return is_rule(above) || is_rule(line) || pipes(above) == pipes(line);
    }
    is_rule(line) || cells(line).nth(1).is_some() && !cells(line).take(1).any(is_corner)
}
