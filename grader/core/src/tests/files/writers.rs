//! Rows of text in each format. They share no code with the product's own writers.

use quick_xml::escape::escape;
use rust_xlsxwriter::Workbook;

use crate::document::tests::ods_of;
use crate::tests::Random;

pub type Rows = Vec<Vec<String>>;

pub fn delimited(rows: &Rows, random: &mut Random) -> String {
    let delimiter = *random.pick(&[",", ";", "\t"]);
    let (quotes_all, is_ragged) = (random.below(4) == 0, random.below(3) == 0);
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let field = |text: &String| {
        if quotes_all || text.contains(['"', '\n']) || text.contains(delimiter) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text.clone()
        }
    };
    let line = |row: &Vec<String>| {
        let mut row = row.clone();
        row.resize(width, String::new());
        while is_ragged && row.pop_if(|last| last.is_empty()).is_some() {}
        row.iter().map(field).collect::<Vec<_>>().join(delimiter) + "\n"
    };
    let declared = (random.below(6) == 0).then(|| format!("sep={delimiter}\n"));
    declared.into_iter().chain(rows.iter().map(line)).collect()
}

/// A table in Markdown, in HTML, in a box, or lined up with blanks.
pub fn text(rows: &Rows, random: &mut Random) -> String {
    let is_plain = rows[0].len() > 1 && !rows.iter().flatten().any(|text| text.contains('\n'));
    match random.below(if is_plain { 5 } else { 2 }) {
        0 => html(rows),
        1 | 2 => {
            let rows = mapped(rows, |text| text.replace('|', "\\|").replace('\n', "<br>"));
            let prefix = *random.pick(&["", "  ", "> "]);
            let mut lines =
                lines(&rows, [&format!("{prefix}| "), " | ", " |"], random.below(2) == 0);
            lines.insert(1, format!("{prefix}|{}\n", "---|".repeat(rows[0].len())));
            lines.concat()
        }
        3 => {
            let dashes = vec![widths(rows).into_iter().map(|width| "-".repeat(width)).collect()];
            let rule = lines(&dashes, ["+-", "-+-", "-+"], true).concat();
            let lines = lines(rows, ["| ", " | ", " |"], true);
            format!("{rule}{}{rule}{}{rule}", lines[0], lines[1..].concat())
        }
        _ => lines(rows, ["", "   ", ""], true).concat(),
    }
}

fn mapped(rows: &Rows, change: impl Fn(&str) -> String) -> Rows {
    rows.iter().map(|row| row.iter().map(|text| change(text)).collect()).collect()
}

fn widths(rows: &Rows) -> Vec<usize> {
    let width = |at: usize| rows.iter().map(|row| row[at].chars().count()).fold(1, usize::max);
    (0..rows[0].len()).map(width).collect()
}

fn lines(rows: &Rows, [left, between, right]: [&str; 3], is_padded: bool) -> Vec<String> {
    let widths = if is_padded { widths(rows) } else { vec![0; rows[0].len()] };
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(text, &width)| format!("{text:width$}"));
        format!("{left}{}{right}\n", cells.collect::<Vec<_>>().join(between))
    };
    rows.iter().map(line).collect()
}

fn html(rows: &Rows) -> String {
    let rows = mapped(rows, |text| format!("<td>{}</td>", escape(text).replace('\n', "<br>")));
    let rows: String = rows.iter().map(|row| format!("<tr>{}</tr>\n", row.concat())).collect();
    format!("<table>\n{rows}</table>\n")
}

pub fn xlsx(sheets: &[(String, Rows)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, rows) in sheets {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (row, cells) in (0..).zip(rows) {
            for (column, text) in (0..).zip(cells) {
                match text.parse::<u32>().ok().filter(|number| number.to_string() == *text) {
                    Some(number) => sheet.write(row, column, number).unwrap(),
                    None => sheet.write(row, column, text).unwrap(),
                };
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

pub fn ods(sheets: &[(String, Rows)]) -> Vec<u8> {
    let cell = |text: &str| {
        let lines = escape(text).replace('\n', "</text:p><text:p>");
        format!("<table:table-cell><text:p>{lines}</text:p></table:table-cell>")
    };
    let row = |row: &Vec<String>| format!("<table:table-row>{}</table:table-row>", row.concat());
    let xml = |rows| mapped(rows, cell).iter().map(row).collect();
    ods_of(&sheets.iter().map(|(name, rows)| (name.as_str(), xml(rows))).collect::<Vec<_>>())
}
