//! A TOML file statement by statement, for changing one table and leaving the rest as it is.

use std::ops::Range;

use super::document::{self, Statement as Read};
use super::strings::split_line;
use super::tree::{Table, Value};
use super::values::{Failure, Reader};
use crate::document::limits::{Budget, Refusal};
use crate::document::model::Cell;
use crate::document::page::Page;

pub struct Outline {
    pub statements: Vec<Statement>,
    pub entries: Entries,
}

pub struct Statement {
    pub role: Role,
    /// The keys of its section, and then its own.
    pub path: Vec<String>,
    pub span: Range<usize>,
    /// Those that stand in it or at its end.
    pub comments: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Header,
    Pair,
    Comment,
    /// A line that is none of these.
    Stray,
}

/// Keys and values in the order written. A key may come twice.
pub type Entries = Vec<(Cell, Node)>;

pub enum Node {
    Text(Cell),
    List(Range<usize>, Vec<Node>),
    Table(Entries),
}

/// `text` has `\n` for line ends.
pub fn outline(text: &str) -> Result<Outline, Refusal> {
    let (page, mut budget) = (Page::new("", text.to_owned()), Budget::default());
    budget.text(text.len())?;
    let mut reader = Reader { page: &page, budget: &mut budget, unclosed: None };
    let (mut root, mut section, mut statements) = (Table::default(), Vec::new(), Vec::new());
    let mut rest = page.text().trim_start();
    while !rest.is_empty() {
        let (role, keys, after) =
            match document::statement(&mut reader, &mut root, &mut section, rest) {
                Ok((Read::Comment, after)) => (Role::Comment, Vec::new(), after),
                Ok((Read::Header, after)) => (Role::Header, Vec::new(), after),
                Ok((Read::Pair(keys), after)) => (Role::Pair, keys, after),
                Err(Failure::Refused(refusal)) => return Err(refusal),
                Err(_) => (Role::Stray, Vec::new(), split_line(rest).1),
            };
        let path = section.iter().chain(&keys).map(|key| key.text.clone()).collect();
        let span = page.span(rest[..rest.len() - after.len()].trim_end());
        statements.push(Statement { role, path, span, comments: Vec::new() });
        rest = after.trim_start();
    }
    let mut is_in_cell = vec![false; text.len()];
    let entries = entries(&page, root, &mut is_in_cell);
    for statement in statements.iter_mut().filter(|statement| statement.role != Role::Stray) {
        statement.comments = comments(text, &statement.span, &is_in_cell);
    }
    Ok(Outline { statements, entries })
}

fn entries(page: &Page, table: Table, is_in_cell: &mut [bool]) -> Entries {
    let entry = |(key, value): (Cell, Value)| {
        is_in_cell[key.location.span.clone()].fill(true);
        (key, node(page, value, is_in_cell))
    };
    table.entries.into_iter().map(entry).collect()
}

fn node(page: &Page, value: Value, is_in_cell: &mut [bool]) -> Node {
    match value {
        Value::Text(cell) => {
            is_in_cell[cell.location.span.clone()].fill(true);
            Node::Text(cell)
        }
        Value::List(written, members) => {
            let members = members.into_iter().map(|member| node(page, member, is_in_cell));
            Node::List(page.span(written), members.collect())
        }
        Value::Table(table) => Node::Table(entries(page, *table, is_in_cell)),
    }
}

fn comments(text: &str, span: &Range<usize>, is_in_cell: &[bool]) -> Vec<String> {
    let mut start = span.start;
    let of_line = |line: &str| {
        let is_free = |&at: &usize| !is_in_cell[start + at] && !line[at + 1..].starts_with('"');
        let found = line.match_indices('#').map(|found| found.0).find(is_free);
        start += line.len();
        found.map(|at| line[at..].trim_end().to_owned())
    };
    text[span.clone()].split_inclusive('\n').filter_map(of_line).collect()
}
