//! A blank workbook with a sheet per question.
//!
//! The wording and the grammar stand in text boxes, which float above the cells. So the cells hold
//! the answer and nothing else, and no reader has to tell the two apart.

use rust_xlsxwriter::{
    Color, DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Shape, ShapeFont,
    Workbook, Worksheet, XlsxError,
};

use super::directions;
use super::statement::Statement;
use crate::exercise::{Exercise, Question};
use crate::form::{Entry, Form};

const MAX_SHEET_NAME: usize = 31;
/// Ruled rows for an answer whose length is the student's to find. It is the same for every key.
const OPEN_ROWS: usize = 60;
/// A longer grammar would push the answer out of sight, so its box stands beside the table.
const MAX_LINES_ABOVE: usize = 16;
/// In pixels.
const ROW_HEIGHT: usize = 20;
const LINE_HEIGHT: usize = 17;
const CHARACTER_WIDTH: usize = 8;
const WORDING_WIDTH: usize = 560;

/// `form` gives what each sheet starts out with.
pub fn render(exercise: &Exercise, form: fn(&Question) -> Form) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // The time of writing would make each copy differ.
    let date = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&date));
    let mut taken = Vec::new();
    for (number, question) in (1..).zip(&exercise.questions) {
        let sheet = workbook.add_worksheet();
        let folded = question.id.to_lowercase();
        let is_named = question.id.chars().count() <= MAX_SHEET_NAME
            && folded != "history"
            && !taken.contains(&folded)
            && sheet.set_name(&question.id).is_ok();
        if !is_named {
            sheet.set_name(format!("({number})"))?;
        }
        taken.push(folded);
        fill(sheet, question, Statement::of(exercise, question), &form(question), is_named)?;
    }
    workbook.save_to_buffer()
}

/// A sheet that cannot bear the question's id has it as a title over the table.
fn fill(
    sheet: &mut Worksheet,
    question: &Question,
    statement: Statement,
    form: &Form,
    is_named: bool,
) -> Result<(), XlsxError> {
    let grid = form.grid();
    let text = Format::new().set_num_format("@");
    let cell = text.clone().set_border(FormatBorder::Thin).set_border_color(Color::Silver);
    let cell = cell.set_text_wrap().set_align(FormatAlign::Top);
    let heading = cell.clone().set_bold().set_background_color(0xEEF1F5);
    let columns = u16::try_from(grid.header.len()).map_err(|_| XlsxError::RowColumnLimitError)?;
    sheet.set_column_range_format(0, columns.saturating_add(8), &text)?;

    let mut top =
        describe(sheet, statement, &directions::in_grid(question.kind.name, form), columns)?;
    if !is_named {
        sheet.write_string_with_format(top, 0, &question.id, &text)?;
        top += 1;
    }
    let is_open = grid.rows.is_empty() || grid.numbered;
    let rows = grid.rows.len().max(if is_open { OPEN_ROWS } else { 0 });
    for (column, name) in (0..).zip(&grid.header) {
        sheet.write_string_with_format(top, column, name, &heading)?;
        let mut widest = name.chars().count();
        for (row, index) in (top + 1..).zip(0..rows) {
            let entries = grid.rows.get(index).and_then(|row| row.get(usize::from(column)));
            let text = Entry::joined(entries.map_or(&[], Vec::as_slice), &grid.separator);
            widest = widest.max(text.chars().count());
            let format = if column == 0 && !text.is_empty() { &heading } else { &cell };
            sheet.write_string_with_format(row, column, text, format)?;
        }
        let room = match column {
            0 if !grid.numbered => 10,
            _ => (100 / grid.header.len()).clamp(8, 40),
        };
        sheet.set_column_width(column, room.max(widest + 2).min(80) as f64)?;
    }
    let first = u16::from(!is_open);
    sheet.set_selection(top + 1, first, top + 1, first)?;
    Ok(())
}

/// Puts the text boxes at the top, and gives the first row under them.
fn describe(
    sheet: &mut Worksheet,
    statement: Statement,
    directions: &str,
    columns: u16,
) -> Result<u32, XlsxError> {
    let wording = [&[statement.heading][..], &statement.paragraphs, &[directions.into()]].concat();
    let wording = wording.join("\n");
    let per_line = WORDING_WIDTH / 7;
    let mut lines: usize = wording.lines().map(|line| line.chars().count() / per_line + 1).sum();
    let grammar = statement.grammar.map(|grammar| grammar.lines()).unwrap_or_default();
    let is_above = grammar.len() <= MAX_LINES_ABOVE;
    lines = lines.max(if is_above { grammar.len() } else { 0 });
    sheet.insert_shape_with_offset(
        0,
        0,
        &text_box(wording, "Arial", WORDING_WIDTH, lines),
        4,
        4,
    )?;
    if let Some(widest) = grammar.iter().map(|line| line.chars().count()).max() {
        let width = (widest + 4) * CHARACTER_WIDTH;
        let shape = text_box(grammar.join("\n"), "Courier New", width, lines.max(grammar.len()));
        let (column, offset) =
            if is_above { (0, WORDING_WIDTH as u32 + 12) } else { (columns.max(8) + 1, 4) };
        sheet.insert_shape_with_offset(0, column, &shape, offset, 4)?;
    }
    Ok((height(lines) / ROW_HEIGHT + 2) as u32)
}

fn text_box(text: String, font: &str, width: usize, lines: usize) -> Shape {
    let shape =
        Shape::textbox().set_text(text).set_font(&ShapeFont::new().set_name(font).set_size(10));
    shape.set_width(width as u32).set_height(height(lines) as u32)
}

fn height(lines: usize) -> usize {
    (lines + 1) * LINE_HEIGHT
}
