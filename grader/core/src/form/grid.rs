//! Any answer as rows and columns, for spreadsheets and pages.

use serde::{Deserialize, Serialize};

use super::{Form, ItemSet, Machine, Table, Value};

/// A table to show. Each cell is a list of entries.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Grid {
    pub header: Vec<String>,
    /// The first cell of a row names it, unless the rows are `numbered`.
    pub rows: Vec<Vec<Vec<Entry>>>,
    /// Whether the rows are steps, which count from 1.
    pub numbered: bool,
    /// What stands between the entries of one cell.
    pub separator: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// Empty where the student left out what the finding is about.
    pub text: String,
    /// An index into the question's findings.
    pub finding: Option<usize>,
}

/// A place in the key's [`Form::grid`], so that findings can be counted across a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Position {
    pub row: usize,
    /// The column that names the rows is 0.
    pub column: usize,
}

impl Entry {
    pub fn plain(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { text, finding: None }
    }

    pub fn marked(text: impl Into<String>, finding: usize) -> Self {
        let (text, finding) = (text.into(), Some(finding));
        Self { text, finding }
    }

    /// The text of a cell.
    pub fn joined(entries: &[Self], separator: &str) -> String {
        entries.iter().map(|entry| entry.text.as_str()).collect::<Vec<_>>().join(separator)
    }
}

impl Grid {
    /// The text of a grid that is one entry without a header, as an answer in words is.
    pub fn passage(&self) -> Option<&str> {
        let [row] = &self.rows[..] else { return None };
        let [cell] = &row[..] else { return None };
        let [entry] = &cell[..] else { return None };
        (self.header.is_empty() && entry.finding.is_none()).then_some(&entry.text)
    }

    /// The text of each cell, with the header as the first row.
    pub fn texts(&self) -> Vec<Vec<String>> {
        let joined = |entries: &Vec<Entry>| Entry::joined(entries, &self.separator);
        let rows = self.rows.iter().map(|row| row.iter().map(joined).collect());
        std::iter::once(self.header.clone()).chain(rows).collect()
    }
}

impl Form {
    /// The layout of the CSV file, which is also how a key is shown.
    pub fn grid(&self) -> Grid {
        match self {
            Self::Sets { header, rows } => {
                let set = |members: &Option<Vec<String>>| match members.as_deref() {
                    Some([]) => cell("{}"),
                    members => cells(members.unwrap_or_default()),
                };
                let rows = rows.iter().map(|row| vec![cell(&row.0), set(&row.1)]);
                grid(header, rows, " ")
            }
            Self::Verdicts { header, rows } => {
                let rows = rows.iter().map(|row| vec![cell(&row.0), verdict(row.1)]);
                grid(header, rows, " ")
            }
            Self::Table(table) => table.grid(str::to_owned),
            Self::ItemSets { states, transitions } => {
                let width = 2 + usize::from(*transitions);
                let rows = states.iter().flat_map(ItemSet::rows);
                let rows = rows.map(|row| row[..width].to_vec());
                grid(&["state", "item", "goto"][..width], rows, " ")
            }
            Self::Machine(machine) => machine.grid(),
            Self::Steps { columns, rows, .. } => {
                let rows = rows.iter().map(|row| row.iter().map(cell).collect());
                Grid { numbered: true, ..grid(columns, rows, " ") }
            }
            Self::Fields { fields } => {
                let rows = fields.iter().map(|(name, value)| {
                    let value = match value {
                        Value::Line(text) | Value::Text(text) => cell(text.trim_end()),
                        Value::List(members) => cells(members),
                        Value::Verdict(given) => verdict(*given),
                    };
                    vec![cell(name), value]
                });
                grid(&["part", "answer"], rows, "\n")
            }
        }
    }
}

impl Table {
    fn grid(&self, label: impl Fn(&str) -> String) -> Grid {
        let header = [std::slice::from_ref(&self.corner), &self.columns].concat();
        let rows = self.rows.iter().map(|(name, row)| {
            let entries = row.iter().map(|entries| cells(entries));
            std::iter::once(cell(label(name))).chain(entries).collect()
        });
        grid(&header, rows, &self.separator)
    }
}

impl Machine {
    fn grid(&self) -> Grid {
        self.moves.grid(|name| {
            let start = if name == self.start { "->" } else { "" };
            let is_final = self.finals.iter().any(|state| state == name);
            format!("{start}{}{name}", if is_final { "*" } else { "" })
        })
    }
}

impl ItemSet {
    /// A row per item, then a row such as `E = 1` for each transition that no item shows.
    fn rows(&self) -> Vec<[Vec<Entry>; 3]> {
        let row = |item: &str, goto: &str| [cell(&self.name), cell(item), cell(goto)];
        let mut rows = Vec::new();
        for (item, next) in &self.items {
            let goto = self.goto.iter().find(|goto| Some(&goto.0) == next.as_ref());
            rows.push(row(item, goto.map_or("", |goto| &goto.1)));
        }
        for (symbol, target) in &self.goto {
            if !self.items.iter().any(|item| item.1.as_ref() == Some(symbol)) {
                rows.push(row("", &format!("{symbol} = {target}")));
            }
        }
        rows
    }
}

fn grid(
    header: &[impl ToString],
    rows: impl Iterator<Item = Vec<Vec<Entry>>>,
    separator: &str,
) -> Grid {
    Grid {
        header: header.iter().map(ToString::to_string).collect(),
        rows: rows.collect(),
        numbered: false,
        separator: separator.to_owned(),
    }
}

fn cell(text: impl AsRef<str>) -> Vec<Entry> {
    let text = Some(text.as_ref()).filter(|text| !text.is_empty());
    text.map(Entry::plain).into_iter().collect()
}

fn cells(entries: &[String]) -> Vec<Entry> {
    entries.iter().map(Entry::plain).collect()
}

fn verdict(verdict: Option<bool>) -> Vec<Entry> {
    cell(verdict.map_or("", |holds| if holds { "yes" } else { "no" }))
}
