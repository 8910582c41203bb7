//! A CYK chart whose columns are headed by the tokens of its input, above or below it.

use reference_engine::grammar::TerminalId;

use crate::document::{Block, Body, Cell, Used};
use crate::layout::grid::{CellGrid, Test};
use crate::notation::{Notation, Notes};
use crate::results::DoubtKind;

/// Rows or columns of titles, tokens and numbers around the chart.
const MOST_HEADINGS: usize = 4;

pub struct Tokens<'a> {
    pub notation: &'a Notation,
    pub input: &'a [TerminalId],
    /// Whether the text numbers a row or a column.
    pub is_index: Test<'a>,
}

impl Tokens<'_> {
    /// The block's rows with numbers for headings, if a row or a column of it spells the input.
    pub fn numbered(
        &self,
        block: &Block,
        used: &mut Used,
        notes: &mut Notes,
    ) -> Option<Vec<Vec<Cell>>> {
        let most = self.input.len() + MOST_HEADINGS;
        let is_small = block.rows.len() <= most && block.rows.iter().all(|row| row.len() <= most);
        let table = Some(&block.rows).filter(|_| block.body == Body::Grid && is_small)?;
        self.number(table, used, notes)
            .or_else(|| self.number(&CellGrid::new(table).turned()?.to_rows(), used, notes))
    }

    fn number(
        &self,
        table: &[Vec<Cell>],
        used: &mut Used,
        notes: &mut Notes,
    ) -> Option<Vec<Vec<Cell>>> {
        let (at, start) = self.find(table)?;
        let (length, first) = (self.input.len(), &table[at][start]);
        let is_index = |cell: Option<&Cell>| cell.is_some_and(|cell| (self.is_index)(&cell.text));
        let (above, below) = (&table[..at], &table[at + 1..]);
        // Rows count away from the tokens.
        let body: Vec<_> = match above.len() > below.len() {
            true => above.iter().rev().collect(),
            false => below.iter().collect(),
        };
        let (indices, mut body): (Vec<_>, Vec<_>) =
            body.into_iter().partition(|row| row.len() > 1 && is_index(row.last()));
        used.claim_all(indices.into_iter().flatten().chain(&table[at]));
        let is_numbered = body.iter().any(|row| is_index(row.first()));
        if !is_numbered {
            body.truncate(length);
            if (1..length).contains(&body.len()) {
                let guess =
                    "The rows have no numbers and some are empty, so their order was guessed.";
                notes.doubt_at(DoubtKind::TwoReadings, &first.location, guess);
            }
        }
        let number = |number: usize| first.with_text(number.to_string());
        let header = std::iter::once(first.with_text("")).chain((1..=length).map(number));
        let rows = body.into_iter().enumerate().map(|(count, row)| match is_numbered {
            true => row.clone(),
            false => [&[number(count + 1)], row.get(start..).unwrap_or_default()].concat(),
        });
        Some(std::iter::once(header.collect()).chain(rows).collect())
    }

    /// The row that spells the input, and the column of its first token.
    fn find(&self, table: &[Vec<Cell>]) -> Option<(usize, usize)> {
        table.iter().enumerate().find_map(|(at, row)| {
            // A spreadsheet capitalises tokens. Only an empty corner then tells them from nonterminals.
            let may_be_capital = at == 0 && row.first()?.text.is_empty();
            let is_token = |(cell, &token): (&Cell, &TerminalId)| {
                self.notation.read_symbol(&cell.text, &mut Notes::default()) == Some(token.into())
                    || may_be_capital && cell.text.eq_ignore_ascii_case(self.notation.name(token))
            };
            let mut windows = row.windows(self.input.len()).take(2);
            Some((at, windows.position(|cells| cells.iter().zip(self.input).all(is_token))?))
        })
    }
}
