//! A form as an answer file in CSV.

use csv::QuoteStyle;

use crate::form::{Form, Table};

pub fn file(form: &Form) -> Result<Vec<u8>, csv::Error> {
    if let Form::Table(table) = form {
        return table_file(table);
    }
    let rows = form.grid().texts();
    // In a file without commas, a bare `;` would be taken for the delimiter.
    let is_unclear = |row: &Vec<String>| matches!(&row[..], [only] if only.contains(';'));
    let style =
        if rows.iter().any(is_unclear) { QuoteStyle::Always } else { QuoteStyle::Necessary };
    let mut writer =
        csv::WriterBuilder::new().flexible(true).quote_style(style).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.into_iter().map(as_text))?;
    }
    writer.into_inner().map_err(|error| error.into_error().into())
}

/// An LR table may have millions of cells, too many to copy into a grid first.
fn table_file(table: &Table) -> Result<Vec<u8>, csv::Error> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    writer.write_record([&table.corner].into_iter().chain(&table.columns).cloned().map(as_text))?;
    for (name, cells) in &table.rows {
        writer.write_field(as_text(name.clone()))?;
        writer.write_record(cells.iter().map(|cell| as_text(cell.join(&table.separator))))?;
    }
    writer.into_inner().map_err(|error| error.into_error().into())
}

/// A blank in front keeps a spreadsheet from taking `+ T` for a formula, and readers trim it.
fn as_text(cell: String) -> String {
    let is_formula = cell.len() > 1 && cell.starts_with(['=', '+', '-', '@']);
    if is_formula { format!(" {cell}") } else { cell }
}
