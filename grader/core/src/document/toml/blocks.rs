//! The tables of a TOML file as blocks.

use std::collections::BTreeMap;
use std::mem::take;

use super::tree::{Table, Value};
use crate::document::limits::{Budget, Refusal, title};
use crate::document::model::{Block, Body, Cell, Location, Trouble};
use crate::document::page::Page;
use crate::lexicon::states;

/// Notes and troubles that are kept of one section. More would only bury the first.
const MAX_REMARKS: usize = 20;

pub fn of(
    page: &Page,
    root: Table,
    titles: &[String],
    start: Location,
    budget: &mut Budget,
) -> Result<Vec<Block>, Refusal> {
    let mut builder = Builder {
        page,
        budget,
        root_depth: titles.len(),
        blocks: Vec::new(),
        remarks: Remarks::default(),
    };
    builder.table(root, titles.to_vec(), start)?;
    Ok(builder.blocks)
}

struct Builder<'a, 'b> {
    page: &'a Page,
    budget: &'b mut Budget,
    /// How many titles the top-level table has.
    root_depth: usize,
    blocks: Vec<Block>,
    /// Those that wait for the next block.
    remarks: Remarks,
}

#[derive(Default)]
struct Remarks {
    notes: Vec<String>,
    troubles: Vec<Trouble>,
}

impl Builder<'_, '_> {
    fn table(
        &mut self,
        mut table: Table,
        titles: Vec<String>,
        at: Location,
    ) -> Result<(), Refusal> {
        let is_root = titles.len() == self.root_depth;
        let under = |key: &Cell| [titles.as_slice(), &[title(&key.text)]].concat();
        let lines =
            if is_root || table.entries.is_empty() { take(&mut table.strays) } else { Vec::new() };
        self.take_remarks(&mut table);

        // `{}` is an empty row among rows, and an empty set among sets.
        let has_rows = table.entries.iter().any(|(_, value)| is_filled_table(value));
        let (mut pairs, mut lists, mut tables) = (Vec::new(), Vec::new(), Vec::new());
        for (key, value) in table.entries {
            match value {
                Value::Table(inner) if has_rows || inner.inline.is_none() => {
                    tables.push((key, *inner))
                }
                Value::List(_, members) if is_tabular(&members) => lists.push((key, members)),
                value => {
                    self.budget.row(0)?;
                    pairs.push(vec![key, self.cell(value)]);
                }
            }
        }
        let is_state = |key: &str| key.parse::<u32>().is_ok() || states::names_state(key);
        let all_states = tables.iter().any(|(key, _)| states::state_name(&key.text) == "0")
            && tables.iter().all(|(key, _)| is_state(&key.text));
        let all_nested =
            tables.iter().all(|(_, inner)| inner.entries.is_empty() || is_nested(inner));
        let (parts, rows): (Vec<_>, Vec<_>) = tables.into_iter().partition(|(_, inner)| {
            !all_states && (is_root || is_nested(inner) && (all_nested || !pairs.is_empty()))
        });

        let is_empty = lists.is_empty() && parts.is_empty() && rows.is_empty() && lines.is_empty();
        if !pairs.is_empty() || is_empty && !is_root {
            self.push(titles.clone(), Body::Pairs, pairs, at.clone())?;
        }
        if !lines.is_empty() {
            let lines = lines.iter().map(|line| vec![self.page.cell(line)]).collect();
            self.push(titles.clone(), Body::Lines, lines, at.clone())?;
        }
        if !rows.is_empty() {
            let rows = self.headed(rows, true)?;
            self.push(titles.clone(), Body::Keyed, rows, at.clone())?;
        }
        if is_root && !self.remarks.troubles.is_empty() {
            self.push(titles.clone(), Body::Pairs, Vec::new(), at)?;
        }
        for (key, members) in lists {
            let (body, rows) = self.list(members, &key)?;
            self.push(under(&key), body, rows, key.location)?;
        }
        for (key, inner) in parts {
            self.table(inner, under(&key), key.location)?;
        }
        Ok(())
    }

    fn push(
        &mut self,
        titles: Vec<String>,
        body: Body,
        rows: Vec<Vec<Cell>>,
        location: Location,
    ) -> Result<(), Refusal> {
        self.budget.block()?;
        let Remarks { notes, troubles } = take(&mut self.remarks);
        // A header stays even if it is empty, since the layout promises one.
        let header = rows.first().filter(|_| body == Body::Keyed && rows[0].len() == 1).cloned();
        let mut block = Block { notes, troubles, ..Block::of(titles, body, rows, location) };
        block.rows.splice(0..0, header);
        self.blocks.push(block);
        Ok(())
    }

    fn take_remarks(&mut self, table: &mut Table) {
        let strays = table.strays.iter().map(|line| Trouble {
            location: self.page.location(self.page.span(line)),
            cause:
                "This line was not read: it is neither a [header] nor of the form key = \"value\". \
                    Start it with # if it is a comment."
                    .to_owned(),
        });
        let Remarks { notes, troubles } = &mut self.remarks;
        troubles.extend(
            take(&mut table.troubles).into_iter().chain(strays).take(MAX_REMARKS - troubles.len()),
        );
        notes.extend(take(&mut table.notes).into_iter().take(MAX_REMARKS - notes.len()));
    }

    /// An array of tables or of arrays.
    fn list(&mut self, members: Vec<Value>, key: &Cell) -> Result<(Body, Vec<Vec<Cell>>), Refusal> {
        let (mut records, mut rows) = (Vec::new(), Vec::new());
        for member in members {
            match member {
                Value::Table(record) => {
                    let place = record
                        .inline
                        .map_or_else(|| key.clone(), |text| self.page.cell_reading(text, ""));
                    records.push((place, *record));
                }
                Value::List(_, cells) => {
                    self.budget.row(0)?;
                    rows.push(cells.into_iter().map(|value| self.cell(value)).collect());
                }
                Value::Text(_) => {}
            }
        }
        Ok(if records.is_empty() {
            (Body::Grid, rows)
        } else {
            (Body::Records, self.headed(records, false)?)
        })
    }

    /// A header of all the keys, then a row for each table. A key that is given twice with two
    /// values makes a second row of that name, so that the marker sees both.
    fn headed(
        &mut self,
        tables: Vec<(Cell, Table)>,
        named: bool,
    ) -> Result<Vec<Vec<Cell>>, Refusal> {
        let mut header: Vec<Cell> =
            tables.iter().take(usize::from(named)).map(|(name, _)| name.with_text("")).collect();
        let mut columns = BTreeMap::new();
        for (key, _) in tables.iter().flat_map(|(_, table)| &table.entries) {
            if !columns.contains_key(&key.text) {
                columns.insert(key.text.clone(), header.len());
                header.push(key.clone());
            }
        }
        let width = header.len();
        self.budget.rows(tables.len())?;
        self.budget.cells(width.saturating_mul(tables.len()))?;
        let mut rows = vec![header];
        for (name, mut table) in tables {
            self.take_remarks(&mut table);
            let mut blank = vec![name.with_text(""); width];
            if named {
                blank[0] = name.with_text(title(&name.text));
            }
            let mut row = blank.clone();
            for (key, value) in table.entries {
                let (column, cell) = (columns[&key.text], self.cell(value));
                if !row[column].text.is_empty() && row[column].text != cell.text {
                    self.budget.row(width)?;
                    rows.push(std::mem::replace(&mut row, blank.clone()));
                }
                row[column] = cell;
            }
            rows.push(row);
        }
        Ok(rows)
    }

    fn cell(&mut self, value: Value) -> Cell {
        let (written, members): (_, Vec<Cell>) = match value {
            Value::Text(cell) => return cell,
            Value::List(written, members) => {
                (Some(written), members.into_iter().map(|member| self.cell(member)).collect())
            }
            Value::Table(mut table) => {
                self.take_remarks(&mut table);
                let entry = |(key, value): (Cell, Value)| {
                    let text = self.cell(value).text.replace('\n', ", ");
                    key.with_text(format!("{} = {text}", key.text))
                };
                (table.inline, table.entries.into_iter().map(entry).collect())
            }
        };
        let location = match (written, members.first()) {
            (Some(written), _) => self.page.location(self.page.span(written)),
            (None, Some(first)) => first.location.clone(),
            (None, None) => self.page.location(0..0),
        };
        let texts: Vec<&str> = members.iter().map(|member| member.text.as_str()).collect();
        Cell { text: texts.join("\n"), members: Some(members), location }
    }
}

fn is_filled_table(value: &Value) -> bool {
    matches!(value, Value::Table(table) if !table.entries.is_empty())
}

/// Whether a table holds only tables or arrays of them, and so is more than one row.
fn is_nested(table: &Table) -> bool {
    let holds_rows = |value: &Value| match value {
        Value::Table(_) => true,
        Value::List(_, members) => is_tabular(members),
        Value::Text(_) => false,
    };
    !table.entries.is_empty() && table.entries.iter().all(|(_, value)| holds_rows(value))
}

fn is_tabular(members: &[Value]) -> bool {
    !members.is_empty()
        && (members.iter().all(|member| matches!(member, Value::Table(_)))
            || members.iter().all(|member| matches!(member, Value::List(..))))
}
