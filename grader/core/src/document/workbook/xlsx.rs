//! Excel's workbooks.

use std::io::Cursor;

use calamine::{DataRef, DataType, Reader, SheetType, SheetVisible, Xlsx, XlsxFormulaMetadata};

use super::{Typed, Worksheet, damaged};
use crate::document::limits::{Budget, Refusal};

/// Formulas in one file. Each later cell may be compared with each of them.
const MAX_FORMULAS: usize = 5_000;

/// Google Sheets stores the error of a formula as its text.
const ERROR_TEXTS: [&str; 7] =
    ["#ERROR!", "#NAME?", "#VALUE!", "#REF!", "#N/A", "#DIV/0!", "#NUM!"];

/// `largest` is the size of the largest part, which every sheet may name as its own.
pub fn read(bytes: &[u8], largest: usize, budget: &mut Budget) -> Result<Vec<Worksheet>, Refusal> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut worksheets, mut formulas) = (Vec::new(), 0);
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let mut worksheet =
            Worksheet::new(sheet.name, sheet.visible != SheetVisible::Visible, budget)?;
        budget.parsed(largest)?;
        let mut cells = workbook.worksheet_cells_reader(&worksheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let failed = matches!(cell.value, DataRef::Error(_))
                || cell.value.get_string().is_some_and(|text| ERROR_TEXTS.contains(&text));
            budget.text(cell.value.get_string().map_or(0, str::len))?;
            let typed = match cell.formula {
                Some(
                    XlsxFormulaMetadata::Normal { formula }
                    | XlsxFormulaMetadata::Shared { formula, .. },
                ) => {
                    formulas += 1;
                    if formulas > MAX_FORMULAS {
                        return Err(Refusal::past(MAX_FORMULAS, "formulas"));
                    }
                    budget.text(formula.len())?;
                    Typed::formula(&formula, value(cell.value), failed)
                }
                _ => value(cell.value),
            };
            budget.cells(1)?;
            if !typed.text.is_empty() {
                worksheet.cells.insert(cell.pos, typed);
            }
        }
        worksheets.push(worksheet);
    }
    Ok(worksheets)
}

fn value(data: DataRef) -> Typed {
    match data {
        DataRef::Empty => Typed::default(),
        DataRef::SharedString(text) => Typed::text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            Typed::text(&text)
        }
        // A small number in a cell that once held a date is still that number.
        DataRef::DateTime(date) if (10_000.0..100_000.0).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            Typed::date(year, month, day)
        }
        DataRef::DateTime(date) => Typed::text(&date.as_f64().to_string()),
        DataRef::Int(number) => Typed::text(&number.to_string()),
        DataRef::Float(number) => Typed::text(&number.to_string()),
        DataRef::Bool(truth) => Typed::text(&truth.to_string()),
        DataRef::Error(error) => Typed::text(&error.to_string()),
    }
}
