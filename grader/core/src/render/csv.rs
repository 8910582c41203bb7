//! A form as an answer file in CSV.

use csv::QuoteStyle;

use crate::form::{Form, SparseTable};

pub fn file(form: &Form) -> Result<Vec<u8>, csv::Error> {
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

/// Some rows of a table that is too large to build at once, as [`file`] would write them.
pub fn sparse_rows(table: &SparseTable, rows: &[usize]) -> Result<Vec<u8>, csv::Error> {
    // The writer copies a record in one go only while its buffer has ample room.
    let room = 200 * (table.frame.columns.len() + 1);
    let mut writer = csv::WriterBuilder::new().buffer_capacity(room).from_writer(Vec::new());
    let mut record = csv::ByteRecord::new();
    for &row in rows {
        record.clear();
        record.push_field(row.to_string().as_bytes());
        let mut entries = (table.row)(row).into_iter().peekable();
        for column in 0..table.frame.columns.len() {
            let cell = std::iter::from_fn(|| Some(entries.next_if(|it| it.0 == column)?.1));
            match cell.reduce(|all, entry| all + &table.frame.separator + &entry) {
                Some(text) => record.push_field(as_text(text).as_bytes()),
                None => record.push_field(b""),
            }
        }
        writer.write_byte_record(&record)?;
    }
    writer.into_inner().map_err(|error| error.into_error().into())
}

/// A blank in front keeps a spreadsheet from taking `+ T` for a formula, and readers trim it.
fn as_text(cell: String) -> String {
    let is_formula = cell.len() > 1 && cell.starts_with(['=', '+', '-', '@']);
    if is_formula { format!(" {cell}") } else { cell }
}
