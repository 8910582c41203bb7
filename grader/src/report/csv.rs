//! A form as an answer file in CSV.

use csv::QuoteStyle;

use crate::form::Form;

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

/// A blank in front keeps a spreadsheet from taking `+ T` for a formula, and readers trim it.
fn as_text(cell: String) -> String {
    let is_formula = cell.len() > 1 && cell.starts_with(['=', '+', '-', '@']);
    if is_formula { format!(" {cell}") } else { cell }
}
