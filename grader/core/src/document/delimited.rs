//! CSV and TSV. The `csv` crate does not serve here: it takes a bare `"` for the start of a field
//! that swallows the rest of the file, and it gives no positions of fields.

use std::collections::BTreeMap;

use super::labels::{is_banner, is_caption};
use super::limits::{Budget, MAX_CELLS, Refusal};
use super::model::{Block, Cell};
use super::overflow;
use super::page::Page;
use super::tables::{self, width};

/// In order of preference: one that is rarely a terminal is more likely meant as a delimiter.
const DELIMITERS: [char; 3] = ['\t', ';', ','];
/// Rows that are weighed to tell the delimiter.
const SAMPLE_ROWS: usize = 200;
/// Rows that may stand above a header.
const MOST_PREAMBLE_ROWS: usize = 8;

/// The tables in `text`, a slice of the page.
pub fn blocks(
    page: &Page,
    text: &str,
    delimiter: char,
    titles: &[String],
    budget: &mut Budget,
) -> Result<Vec<Block>, Refusal> {
    let (mut rows, mut written) = (Vec::new(), Vec::new());
    let has_one_column = records(text, delimiter)
        .filter(|record| !record[0].written.trim().is_empty() || record.len() > 1)
        .take(2)
        .all(|record| record.len() == 1);
    for mut record in read_records(text, delimiter, quotes(text, delimiter)) {
        // In a list without columns, the delimiter alone is a symbol and no empty row.
        if let [one, other] = &record[..]
            && has_one_column
            && delimiter != '\t'
            && one.written.is_empty()
            && other.written.is_empty()
        {
            record =
                vec![Field { written: page.between(one.written, other.written), quoted: None }];
        }
        budget.row(record.len())?;
        let cell = |field: &Field| match field.quoted {
            Some(inner) => page.cell_reading(field.written, as_text(&inner.replace("\"\"", "\""))),
            None => page.cell_reading(field.written, as_text(field.written.trim())),
        };
        rows.push(record.iter().map(cell).collect());
        written.push(record.iter().map(|field| field.written).collect());
    }
    let note = if delimiter == '\t' { None } else { mend(page, &mut rows, &written, delimiter) };
    let mut blocks = tables::blocks(rows, titles, budget)?;
    if let Some((line, note)) = note
        && let Some(block) = blocks.iter_mut().rfind(|block| block.location.line <= line)
    {
        block.notes.push(note);
    }
    Ok(blocks)
}

/// CSV or TSV as it is written, with nothing mended or taken for a title.
pub struct Delimited {
    pub delimiter: char,
    /// Each cell's span is its field in the text, quotes included.
    pub rows: Vec<Vec<Cell>>,
}

/// Splits a file that a program wrote, such as a roster. The caller limits its size.
pub fn split_delimited(text: &str) -> Delimited {
    let page = Page::new("", text.to_owned());
    let text = page.text().trim_start_matches('\u{feff}');
    let (delimiter, text) = declared(text).unwrap_or_else(|| (guess(text).unwrap_or(','), text));
    let cell = |field: Field| match field.quoted {
        Some(inner) => page.cell_reading(field.written, as_text(&inner.replace("\"\"", "\""))),
        None => page.cell_reading(field.written, as_text(field.written.trim())),
    };
    let records = read_records(text, delimiter, Quotes::OneCell);
    Delimited { delimiter, rows: records.map(|row| row.into_iter().map(cell).collect()).collect() }
}

/// Puts back delimiters that were meant as text, and returns a note on the first.
fn mend(
    page: &Page,
    rows: &mut [Vec<Cell>],
    written: &[Vec<&str>],
    delimiter: char,
) -> Option<(usize, String)> {
    let is_above = |cell: &Cell| cell.text.is_empty() || is_banner(&cell.text);
    let is_header = |row: &Vec<Cell>| width(row) > 1 && !row[1..].iter().all(is_above);
    // A line such as `Input,a + b` stands above a wider row in which nothing spills.
    let is_preamble = |at: usize| {
        let Some(next) = (at + 1..rows.len()).find(|&next| width(&rows[next]) > 0) else {
            return false;
        };
        let spills = |pair: &[&str]| overflow::IN_LISTS.iter().any(|sign| sign(pair[0], pair[1]));
        at < MOST_PREAMBLE_ROWS
            && width(&rows[next]) > rows[at].len()
            && !written[next].windows(2).any(spills)
    };
    let top = (0..rows.len()).find(|&at| is_header(&rows[at]) && !is_preamble(at))?;
    let (header, body) = rows[top..].split_first_mut()?;
    let mut note = None;

    // In `state,id,,,$` the two empty cells are one that holds a comma.
    let is_empty = |at: usize| header[at].text.is_empty();
    let gaps: Vec<usize> = (1..header.len()).filter(|&at| is_empty(at)).collect();
    let mut lengths = body.iter().filter(|row| width(row) > 0).map(Vec::len).peekable();
    if let [one, other] = gaps[..]
        && one + 1 == other
        && lengths.peek().is_some()
        && lengths.all(|length| length < header.len())
        && body.iter().any(|row| row.get(one).is_some_and(|cell| !cell.text.is_empty()))
        && !header.iter().any(|cell| is_banner(&cell.text))
    {
        header[one].text = delimiter.to_string();
        let line = header.remove(other).location.line;
        note = Some((line, overflow::note(line, delimiter)));
    }
    for (row, written) in body.iter_mut().zip(&written[top + 1..]) {
        if overflow::rejoin(page, written, row, header.len(), &overflow::IN_LISTS) {
            let line = row[0].location.line;
            note = note.or_else(|| Some((line, overflow::note(line, delimiter))));
        }
    }
    note
}

/// `="+"` is how text is kept from being taken for a formula.
fn as_text(field: &str) -> &str {
    let inner = field.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(field)
}

/// The delimiter that a first line `sep=;` names, and the text after that line.
pub fn declared(text: &str) -> Option<(char, &str)> {
    let (first, rest) = text.trim_start().split_once('\n')?;
    let (key, value) = first.trim_start_matches('"').split_once('=')?;
    let delimiter = value.trim_start_matches(' ').chars().next()?;
    let padding = value.chars().all(|c| c == delimiter || ",;\" \t".contains(c));
    if !key.trim().eq_ignore_ascii_case("sep") || !padding || delimiter == '"' {
        return None;
    }
    // A spreadsheet that keeps the line as a row saves it again with a delimiter of its own.
    let stale = !rest.contains(delimiter);
    Some((if stale { guess(rest).unwrap_or(delimiter) } else { delimiter }, rest))
}

/// The likeliest delimiter. `,` and `;` may be terminals too, so frequency says little: the
/// delimiter is in the header, comes first in most rows, and gives rows of one width.
pub fn guess(text: &str) -> Option<char> {
    let lines = || text.lines().take(SAMPLE_ROWS);
    let leader = |line: &str| {
        let line = line.trim_start();
        let after =
            quoted(line, &DELIMITERS, Quotes::Symbols).map_or(line, |(_, length)| &line[length..]);
        after.chars().find(|character| DELIMITERS.contains(character))
    };
    let header = lines().find(|line| leader(line).is_some())?;
    let first = leader(header)?;
    if DELIMITERS.iter().all(|&other| other == first || !text.contains(other)) {
        return records(text, first).take(SAMPLE_ROWS).find(|it| it.len() > 1).map(|_| first);
    }
    // The lines of a quoted cell would count as rows under any other delimiter.
    let widths: Vec<_> =
        records(text, first).take(SAMPLE_ROWS).map(|record| record.len()).collect();
    let has_tall_cell = widths.len() < lines().count() && text.contains(&format!("{first}\""));
    if has_tall_cell && widths.len() > 1 && widths.iter().all(|&width| width == widths[0].max(2)) {
        return Some(first);
    }
    let score = |&delimiter: &char| {
        let mut widths = BTreeMap::new();
        for record in records(text, delimiter).take(SAMPLE_ROWS).filter(|record| record.len() > 1) {
            *widths.entry(record.len()).or_insert(0) += 1;
        }
        let split: usize = widths.values().sum();
        let (alike, width) = widths.into_iter().map(|(width, count)| (count, width)).max()?;
        let leads = lines().filter(|line| leader(line) == Some(delimiter)).count();
        let heads = if header.contains(delimiter) { split } else { 0 };
        Some((2 * (split + alike + leads) + heads, width, delimiter))
    };
    let best = DELIMITERS.iter().rev().filter_map(score).max_by_key(|&(score, ..)| score);
    best.filter(|&(_, width, _)| width > 1).map(|(.., delimiter)| delimiter)
}

struct Field<'a> {
    written: &'a str,
    /// What stands between its quotes.
    quoted: Option<&'a str>,
}

/// What two quotes on different lines are, if each has a delimiter on its inner side.
#[derive(Clone, Copy, PartialEq)]
enum Quotes {
    Symbols,
    OneCell,
}

/// They enclose one cell only if that alone makes the rows even.
fn quotes(text: &str, delimiter: char) -> Quotes {
    let is_even = |quotes| {
        let mut rows = read_records(text, delimiter, quotes).take(SAMPLE_ROWS);
        let width = rows.next().map(|header| header.len());
        rows.all(|row| Some(row.len()) == width)
    };
    let is_cell = text.contains('"') && !is_even(Quotes::Symbols) && is_even(Quotes::OneCell);
    if is_cell { Quotes::OneCell } else { Quotes::Symbols }
}

fn records(text: &str, delimiter: char) -> impl Iterator<Item = Vec<Field<'_>>> {
    read_records(text, delimiter, Quotes::Symbols)
}

fn read_records(
    mut rest: &str,
    delimiter: char,
    quotes: Quotes,
) -> impl Iterator<Item = Vec<Field<'_>>> {
    std::iter::from_fn(move || {
        let mut record = Vec::new();
        // A row past the limit is cut short, and the budget then refuses it.
        while !(rest.is_empty() && record.is_empty()) && record.len() <= MAX_CELLS {
            let inner = quoted(rest, &[delimiter], quotes);
            let plain = || rest.find([delimiter, '\n']).unwrap_or(rest.len());
            let (written, after) = rest.split_at(inner.map_or_else(plain, |(_, length)| length));
            record.push(Field { written, quoted: inner.map(|(inner, _)| inner) });
            rest = after.strip_prefix([delimiter, '\n']).unwrap_or(after);
            if !after.starts_with(delimiter) {
                break;
            }
        }
        (!record.is_empty()).then_some(record)
    })
}

/// The inside and the whole length of the quoted field at the start of `text`. A quote that is
/// not closed right before a delimiter or a line end is an ordinary character.
fn quoted<'a>(text: &'a str, delimiters: &[char], quotes: Quotes) -> Option<(&'a str, usize)> {
    let padding = |c: char| c != '\n' && c.is_whitespace() && !delimiters.contains(&c);
    let ends = |c: char| c == '\n' || delimiters.contains(&c);
    let body = text.trim_start_matches(padding).strip_prefix('"')?;
    let mut end = body.find('"')?;
    while body[end..].starts_with("\"\"") {
        end += 2 + body[end + 2..].find('"')?;
    }
    let (inner, after) = (&body[..end], body[end + 1..].trim_start_matches(padding));
    let two_bare_quotes = quotes == Quotes::Symbols
        && inner.contains('\n')
        && inner.starts_with(|c| ends(c) || c == ' ')
        && inner.ends_with(|c| c == ' ' || delimiters.contains(&c));
    let closed = after.is_empty() || after.starts_with(ends);
    (closed && !two_bare_quotes).then_some((inner, text.len() - after.len()))
}

/// Whether all rows have the same two or more fields, and the first names columns.
pub fn is_rectangular(text: &str, delimiter: char) -> bool {
    let is_blank = |record: &Vec<Field>| record.iter().all(|field| field.written.trim().is_empty());
    let mut rows = records(text, delimiter).take(SAMPLE_ROWS).filter(|record| !is_blank(record));
    let Some(header) = rows.next() else { return false };
    let is_name = |field: &Field| {
        let name = field.written;
        field.quoted.is_some()
            || name.len() < 3 && name.trim() == name
            || is_caption(name) && !name.contains(':') && name.trim() == name
    };
    let widths: Vec<usize> = rows.map(|record| record.len()).collect();
    header.len() > 1
        && header.iter().all(is_name)
        && !widths.is_empty()
        && widths.iter().all(|&width| width == header.len())
}
