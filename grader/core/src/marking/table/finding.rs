//! Finds the cells of a table whose rows and columns have fixed names, in any layout.

use std::collections::BTreeSet;

use crate::document::{Block, Body, Cell};
use crate::layout::cells::{MOST_ROWS, transposed};
use crate::notation::Notation;

/// The most cells that are read from one line.
const MOST_EQUATIONS: usize = 40;

/// A row, a column and the text of their cell.
type Equation = (String, String, String);

/// The names that a table's rows and columns may have.
pub struct Headings<'a> {
    pub notation: &'a Notation,
    pub is_row: &'a dyn Fn(&str) -> bool,
    pub is_column: &'a dyn Fn(&str) -> bool,
    /// Whether a table with its rows as columns can be told from one that is upright.
    pub may_turn: bool,
}

/// A cell with something in it. Its row or column may have a name that is unknown.
pub struct Found {
    pub row: String,
    pub column: String,
    pub cell: Cell,
}

#[derive(Default)]
pub struct Finds {
    pub cells: Vec<Found>,
    /// Whether there was a header or a named cell, even if nothing is filled in.
    pub has_frame: bool,
}

impl Headings<'_> {
    pub fn find(&self, block: &Block) -> Finds {
        let table = &block.rows[..block.rows.len().min(MOST_ROWS)];
        let mut readings = vec![self.listed(table)];
        if !matches!(block.body, Body::Lines | Body::Pairs) {
            readings.push(self.matrix(table));
            if self.may_turn {
                readings.push(self.matrix(&transposed(table)));
            }
        }
        let known = |finds: &Finds| {
            let named = finds.cells.iter().map(|found| (&found.row, &found.column));
            let named: BTreeSet<_> = named.collect();
            named.iter().filter(|it| (self.is_row)(it.0) && (self.is_column)(it.1)).count()
        };
        readings.retain(|finds| finds.has_frame);
        if readings.len() < 2 {
            return readings.pop().unwrap_or_default();
        }
        // Of equals the last is taken, so they are turned round.
        readings.into_iter().rev().max_by_key(known).unwrap_or_default()
    }

    fn matrix(&self, table: &[Vec<Cell>]) -> Finds {
        let count = |row: &[Cell]| {
            let names = row.iter().map(|cell| cell.text.as_str()).filter(|text| !text.is_empty());
            let (known, unknown): (BTreeSet<_>, _) = names.partition(|text| (self.is_column)(text));
            if 2 * known.len() + 1 >= unknown.len() { known.len() } else { 0 }
        };
        let counts: Vec<_> = table.iter().take(12).map(|row| count(row)).collect();
        let most = counts.iter().copied().max().unwrap_or(0).clamp(1, 2);
        let Some(start) = counts.iter().position(|&count| count >= most) else {
            return Finds::default();
        };
        let named = self.naming_column(&table[start..]);
        let mut finds = Finds { cells: Vec::new(), has_frame: true };
        let (mut header, mut name) = (&table[start], None);
        let mut shift = self.shift(header, named);
        for row in &table[start + 1..] {
            let own = row.get(named).map_or("", |cell| &cell.text);
            let repeats =
                row.iter().map(|cell| &cell.text).eq(header.iter().map(|cell| &cell.text));
            let is_corner = own == table[start].get(named).map_or("", |cell| &cell.text);
            if repeats
                || !(self.is_row)(own)
                    && count(row) >= 2
                    && (is_corner && !own.is_empty() || self.is_all_columns(row, named))
            {
                (header, name, shift) = (row, None, self.shift(row, named));
                continue;
            }
            // A row without a name goes on with the one above.
            name = Some(own).filter(|own| !own.is_empty()).or(name);
            let Some(name) = name else { continue };
            let filled = row.iter().enumerate().skip(named + 1);
            for (at, cell) in filled.filter(|(_, cell)| !cell.text.is_empty()) {
                let column =
                    header.get(at - shift).map(|cell| cell.text.clone()).unwrap_or_default();
                finds.cells.push(Found { row: name.to_owned(), column, cell: cell.clone() });
            }
        }
        finds
    }

    fn is_all_columns(&self, row: &[Cell], named: usize) -> bool {
        let mut seen = BTreeSet::new();
        row.iter()
            .skip(named + 1)
            .all(|cell| (self.is_column)(&cell.text) && seen.insert(&cell.text))
    }

    /// The column that names the most rows, of those up to the first heading.
    fn naming_column(&self, table: &[Vec<Cell>]) -> usize {
        let first = table[0].iter().position(|cell| (self.is_column)(&cell.text)).unwrap_or(0);
        let names = |&column: &usize| {
            let cells = table[1..].iter().take(50).filter_map(|row| row.get(column));
            cells.filter(|cell| (self.is_row)(&cell.text)).count()
        };
        (0..first.max(1)).rev().max_by_key(names).filter(|best| names(best) > 0).unwrap_or(first)
    }

    /// 1 if the header lacks its corner, and so starts above the names.
    fn shift(&self, header: &[Cell], named: usize) -> usize {
        let Some((corner, rest)) = header.get(named..).and_then(<[Cell]>::split_first) else {
            return 0;
        };
        let is_repeated = rest.iter().any(|cell| cell.text.eq_ignore_ascii_case(&corner.text));
        usize::from((self.is_column)(&corner.text) && !is_repeated)
    }

    /// A cell to a row or a line: `E,id,E -> T E'`, `M[E, id] = E -> T E'`, `f(+) = 2` or `+ < *`.
    fn listed(&self, table: &[Vec<Cell>]) -> Finds {
        let mut cells = Vec::new();
        for row in table {
            let found = match &row[..] {
                [name, column, cell] if self.is_place(&name.text, &column.text) => {
                    Some((name.text.clone(), column.text.clone(), cell.clone()))
                }
                [name, cell, column] if self.is_place(&name.text, &column.text) => {
                    Some((name.text.clone(), column.text.clone(), cell.clone()))
                }
                [place, cell] => {
                    self.place(&place.text).map(|place| (place.0, place.1, cell.clone()))
                }
                _ => None,
            };
            if let Some((row, column, cell)) = found {
                cells.push(Found { row, column, cell });
                continue;
            }
            let texts = row.iter().take(2 * MOST_EQUATIONS).map(|cell| cell.text.as_str());
            if let Some(first) = self.line(&texts.collect::<Vec<_>>().join(",")) {
                cells.extend(self.equations(first).into_iter().map(|(name, column, text)| Found {
                    row: name,
                    column,
                    cell: row[0].with_text(text),
                }));
            }
        }
        // The rows of a narrow matrix may look like such cells, but most rows do not.
        let is_list = table.iter().all(|row| row.len() <= 2) || 2 * cells.len() >= table.len();
        Finds { has_frame: is_list && !cells.is_empty(), cells }
    }

    fn is_place(&self, row: &str, column: &str) -> bool {
        (self.is_row)(row) && (self.is_column)(column)
    }

    /// An equation and those that share its line: `f(+) = 2, g(+) = 1` or `f(+) = f(-) = 2`.
    fn equations(&self, mut current: Equation) -> Vec<Equation> {
        let mut all = Vec::new();
        while let Some((start, next)) = self.next_equation(&current.2)
            && all.len() + 1 < MOST_EQUATIONS
        {
            current.2 = current.2[..start].trim_end().trim_end_matches([',', ';']).to_owned();
            all.push(std::mem::replace(&mut current, next));
        }
        all.push(current);
        for at in (1..all.len()).rev() {
            if all[at - 1].2.is_empty() {
                all[at - 1].2 = all[at].2.clone();
            }
        }
        all
    }

    /// The first `f(+) = ...` or `M[E, id] = ...` in a text, and where it starts.
    fn next_equation(&self, text: &str) -> Option<(usize, Equation)> {
        let signs = || text.match_indices('=').take(4).map(|sign| sign.0);
        text.match_indices(['(', '[']).take(8).find_map(|(opening, _)| {
            let start = text[..opening].trim_end_matches(char::is_alphabetic).len();
            signs().filter(|&sign| start < opening && opening < sign).find_map(|sign| {
                let (row, column) = self.place(&text[start..sign])?;
                Some((start, (row, column, text[sign + 1..].trim().to_owned())))
            })
        })
    }

    fn line(&self, text: &str) -> Option<Equation> {
        let text = self.notation.clean(text);
        let text = text.strip_prefix("- ").filter(|rest| rest.len() > 6).unwrap_or(&text);
        let signs = text.match_indices(['=', ':']).take(4);
        let mut equations = signs.filter_map(|(at, _)| Some((self.place(&text[..at])?, at)));
        if let Some(((row, column), at)) = equations.next() {
            return Some((row, column, text[at + 1..].trim().to_owned()));
        }
        match text.split_whitespace().take(4).collect::<Vec<_>>()[..] {
            [row, entry, column]
                if self.is_place(row, column)
                    && crate::notation::read_relations(entry).is_some() =>
            {
                Some((row.into(), column.into(), entry.into()))
            }
            _ => None,
        }
    }

    /// `M[E, id]`, `(E, id)`, `E, id` or `f(+)`.
    fn place(&self, text: &str) -> Option<(String, String)> {
        let text = text.trim();
        let bracketed = text.strip_suffix([']', ')']).and_then(|rest| rest.split_once(['[', '(']));
        let pairs = [bracketed.map(|parts| parts.1), Some(text)].into_iter().flatten();
        let pairs = pairs.flat_map(|pair| {
            let commas =
                pair.match_indices(',').take(3).map(|(at, _)| (&pair[..at], &pair[at + 1..]));
            commas.chain(pair.split_once("]["))
        });
        let mut pairs = pairs.chain(bracketed).map(|(row, column)| (row.trim(), column.trim()));
        pairs.find(|pair| self.is_place(pair.0, pair.1)).map(|pair| (pair.0.into(), pair.1.into()))
    }
}
