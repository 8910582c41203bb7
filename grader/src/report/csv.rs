//! A form as an answer file in CSV.

use crate::form::{Entry, Form};

pub fn file(form: &Form) -> Result<Vec<u8>, csv::Error> {
    let grid = form.grid();
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    writer.write_record(grid.header.iter().cloned().map(as_text))?;
    for row in &grid.rows {
        let joined = |entries: &Vec<Entry>| {
            let texts: Vec<_> = entries.iter().map(|entry| entry.text.as_str()).collect();
            as_text(texts.join(&grid.separator))
        };
        writer.write_record(row.iter().map(joined))?;
    }
    writer.into_inner().map_err(|error| error.into_error().into())
}

/// A blank in front keeps a spreadsheet from taking `+ T` for a formula, and readers trim it.
fn as_text(cell: String) -> String {
    let is_formula = cell.len() > 1 && cell.starts_with(['=', '+', '-', '@']);
    if is_formula { format!(" {cell}") } else { cell }
}
