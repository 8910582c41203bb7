//! Tables whose cells stand between strokes: Markdown's, boxes of `+---+`, and LaTeX's.

use super::Table;
use super::lines::{is_rule, paragraph};
use crate::document::labels::is_banner;
use crate::document::limits::{Budget, Refusal};
use crate::document::model::{Cell, Fidelity};
use crate::document::overflow;
use crate::document::page::Page;
use crate::lexicon::signs::has_arrow;

pub const PIPES: [char; 5] = ['|', '│', '┃', '║', '｜'];

/// Whether a rule under or above the first row shows that a table starts here.
pub fn is_ruled(lines: &[&str]) -> bool {
    match lines {
        [top, header, ..] if is_rule(top) => {
            header.contains(PIPES) && (has_joints(top) || is_bare(&lines[1..]) || is_banner(header))
        }
        [header, rule, ..] => {
            header.contains(PIPES) && is_header_rule(rule) && !is_production(header)
        }
        _ => false,
    }
}

/// Whether lines without a rule are a table, rather than a grammar, a regex or a trace between
/// the markers `|-` and `-|`.
pub fn is_bare(lines: &[&str]) -> bool {
    let Some(first) = lines.first().map(|first| first.trim()) else { return false };
    let is_marked = first.starts_with("|-") || first.ends_with("-|") && !first.starts_with(PIPES);
    let count = |line: &str| line.matches(PIPES).count();
    let rows = lines.iter().take_while(|line| line.contains(PIPES) || is_rule(line));
    let alike =
        rows.filter(|line| count(line).abs_diff(count(first)) <= 1 && count(line) > 0).count();
    let is_framed = first.starts_with(PIPES) && first.ends_with(PIPES) && count(first) > 2;
    let is_spaced =
        first.contains(" |") || first.contains("| ") || !first.contains(['(', '*', '=']);
    count(first) > 0
        && alike > 1
        && !is_marked
        && (is_framed || is_spaced && !is_production(first) && alike * 2 > lines.len())
}

fn is_production(line: &str) -> bool {
    let first = line.split(PIPES).next().unwrap_or_default().trim();
    has_arrow(first) && !first.starts_with(['-', '→'])
        || first.contains(" = ")
        || first.contains(": ")
}

fn has_joints(rule: &str) -> bool {
    rule.contains(|c: char| !"-=_ ─━═—".contains(c))
}

/// Under a header even `|-|-|` is a rule, which further down is a row of blanks.
fn is_header_rule(line: &str) -> bool {
    is_rule(line)
        || line.contains('-') && line.contains('|') && line.chars().all(|c| "|-: ".contains(c))
}

pub fn table(page: &Page, lines: &[&str], budget: &mut Budget) -> Result<Table, Refusal> {
    let continues = |line: &&&str| line.contains(PIPES) || is_rule(line);
    let length = lines.iter().take_while(continues).count().max(1);
    let lines = paragraph(&lines[..length]);
    let header_at = usize::from(is_rule(lines[0])).min(lines.len() - 1);
    // A row of the terminal `-` that has only blanks is no rule.
    let rules = |at: usize| {
        let has_empty_cell = || {
            split(lines[at].trim().trim_matches(PIPES)).iter().any(|cell| cell.trim().is_empty())
        };
        if at == header_at + 1 {
            // A corner may reach through the rule under a banner: `| State +---+---+`.
            is_header_rule(lines[at]) || ["+--", "├─"].iter().any(|part| lines[at].contains(part))
        } else {
            is_rule(lines[at]) && !has_empty_cell()
        }
    };
    let rule = (0..lines.len()).find(|&at| rules(at)).map(|at| lines[at]);
    let is_framed = lines.iter().all(|line| is_rule(line) || line.trim_start().starts_with(PIPES))
        || rule.is_some_and(|rule| rule.trim_start().starts_with(PIPES));
    // The rule above a banner has fewer joints than the table has columns.
    let all_joints = (0..lines.len()).rev().filter(|&at| rules(at)).map(|at| joints(lines[at]));
    let joints = all_joints.max_by_key(Vec::len).unwrap_or_default();

    let (mut rows, mut note) = (Vec::<Vec<Cell>>::new(), None);
    let is_boxed = (header_at + 2..lines.len() - 1).any(rules);
    let (mut columns, mut under_rule, mut first_rule_seen) = (0, true, false);
    for (at, line) in lines.iter().enumerate() {
        if rules(at) {
            (under_rule, first_rule_seen) = (true, !rows.is_empty());
            continue;
        }
        budget.cells(line.matches(PIPES).count() + 1)?;
        let mut written = at_joints(line, &joints).unwrap_or_else(|| split(line));
        if is_framed && written.len() > 1 && written[0].trim().is_empty() {
            written.remove(0);
        }
        if written.len() > 1 && written.last().is_some_and(|last| last.trim().is_empty()) {
            written.pop();
        }
        let mut row: Vec<Cell> = written.iter().map(|cell| page.cell(cell)).collect();
        if rows.is_empty() {
            let ruled = rule.map(|rule| rule.trim().trim_matches(PIPES).matches(PIPES).count() + 1);
            columns = ruled
                .filter(|&count| count > 1 && line.contains("|-"))
                .unwrap_or(row.len().max(ruled.unwrap_or(0)));
        }
        if rows.len() == 1 && is_banner(lines[header_at]) {
            columns = columns.max(row.len());
        }
        if overflow::rejoin(page, &written, &mut row, columns, &overflow::IN_PIPE_TABLES) {
            note.get_or_insert_with(|| overflow::note(row[0].location.line, '|'));
        }
        row.iter_mut().for_each(|cell| cell.text = unescaped(&cell.text));
        match rows.last_mut() {
            Some(above)
                if is_boxed && first_rule_seen && !under_rule && continues_row(&row, above) =>
            {
                for (above, cell) in
                    above.iter_mut().zip(row).filter(|(_, cell)| !cell.text.is_empty())
                {
                    if above.text.is_empty() {
                        *above = cell;
                    } else {
                        above.text.extend(["\n", &cell.text]);
                    }
                }
            }
            _ => rows.push(row),
        }
        under_rule = false;
    }
    Ok(Table { rows, length: lines.len(), note, fidelity: Fidelity::Exact })
}

fn unescaped(cell: &str) -> String {
    let breaks = ["<br>", "<br/>", "<br />", "<BR>", "</br>"];
    let text = breaks.iter().fold(cell.replace("\\|", "|"), |text, tag| text.replace(tag, "\n"));
    text.trim().to_owned()
}

/// In a box with a rule under every row, a cell may have several lines. Items keep their own rows,
/// since each has its goto beside it.
fn continues_row(row: &[Cell], above: &[Cell]) -> bool {
    let is_item = |cell: &Cell| has_arrow(&cell.text) && cell.text.contains(['.', '·', '•', '∙']);
    row.len() == above.len() && row[0].text.is_empty() && !row.iter().any(is_item)
}

/// Where a rule has its joints, counted in characters.
fn joints(rule: &str) -> Vec<usize> {
    let is_joint = |&(_, c): &(usize, char)| !"-=_: ─━═—–".contains(c);
    rule.chars().enumerate().filter(is_joint).map(|(at, _)| at).collect()
}

/// The cells of a line that has a pipe under every joint. Its other pipes are then text.
fn at_joints<'a>(line: &'a str, joints: &[usize]) -> Option<Vec<&'a str>> {
    let mut cells = Vec::new();
    let mut start = 0;
    for (column, (at, character)) in line.char_indices().enumerate() {
        if joints.get(cells.len()) == Some(&column) {
            cells.push(Some(&line[start..at]).filter(|_| PIPES.contains(&character))?);
            start = at + character.len_utf8();
        }
    }
    let is_whole =
        joints.len() > 2 && cells.len() == joints.len() && !line[start..].contains(PIPES);
    cells.push(&line[start..]);
    is_whole.then_some(cells)
}

/// Splits at each pipe that is neither escaped nor in a code span.
fn split(line: &str) -> Vec<&str> {
    let mut cells = Vec::new();
    let (mut start, mut code_end, mut previous) = (0, 0, ' ');
    for (at, character) in line.char_indices() {
        if character == '`' && at >= code_end && !previous.is_alphanumeric() {
            code_end = line[at + 1..].find('`').map_or(0, |length| at + length + 2);
        } else if PIPES.contains(&character) && at >= code_end && previous != '\\' {
            cells.push(&line[start..at]);
            start = at + character.len_utf8();
        }
        previous = character;
    }
    cells.push(&line[start..]);
    cells
}

/// A `tabular` or an `array`, whose first line opens it.
pub fn latex_table(page: &Page, lines: &[&str], budget: &mut Budget) -> Result<Table, Refusal> {
    let end = lines.iter().position(|line| line.contains("\\end{"));
    let length = end.map_or_else(|| paragraph(lines).len(), |end| end + 1);
    let text = page.between(lines[0], lines[length - 1]);
    // The body follows the name of the environment and its columns, each in braces.
    let body = text
        .split_once("\\begin{")
        .and_then(|(_, rest)| rest.splitn(3, '}').nth(2))
        .unwrap_or(&text[..0]);
    let body = body.split_once("\\end{").map_or(body, |(body, _)| body);
    let mut rows = Vec::new();
    for mut line in body.split("\\\\") {
        let rules = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule"];
        while let Some(rest) = rules.iter().find_map(|rule| line.trim_start().strip_prefix(rule)) {
            line = rest;
        }
        budget.row(line.matches('&').count() + 1)?;
        let (mut row, mut start) = (Vec::new(), 0);
        for (at, _) in line.match_indices('&').filter(|&(at, _)| !line[..at].ends_with('\\')) {
            row.push(page.cell(&line[start..at]));
            start = at + 1;
        }
        row.push(page.cell(&line[start..]));
        rows.push(row);
    }
    Ok(Table { rows, length, note: None, fidelity: Fidelity::Exact })
}
