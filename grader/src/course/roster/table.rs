//! A platform's CSV export. Each field knows its bytes, which the `csv` crate does not tell, so
//! that some can be filled in and the rest of the file left as it was.

use std::ops::Range;

use grader_core::document::decode_text;

pub struct Table {
    text: String,
    delimiter: char,
    /// Without blank lines and `#` comments.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: usize,
    fields: Vec<(String, Range<usize>)>,
}

impl Table {
    /// The error is the line of a quote that is never closed.
    pub fn parse(bytes: &[u8]) -> Result<Self, usize> {
        let text = match str::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => text.to_owned(),
            _ => format!("\u{feff}{}", decode_text(bytes).text),
        };
        let mut at = text.len() - text.trim_start_matches('\u{feff}').len();
        let is_content = |line: &&str| !line.trim().is_empty() && !is_comment(line);
        let first = text[at..].split(['\n', '\r']).find(is_content).unwrap_or_default();
        let unquoted: String = first.split('"').step_by(2).collect();
        let count = |delimiter: &char| unquoted.matches(*delimiter).count();
        let delimiter = [';', '\t', ','].into_iter().max_by_key(count).unwrap_or(',');
        let (mut rows, mut line) = (Vec::new(), 1);
        while at < text.len() {
            let start = at;
            let mut fields = Vec::new();
            if is_comment(&text[at..]) {
                at += text[at..].find(['\n', '\r']).unwrap_or(text.len() - at);
            }
            loop {
                let (value, length) = field(&text[at..], delimiter).ok_or(line)?;
                fields.push((value, at..at + length));
                at += length;
                if !text[at..].starts_with(delimiter) {
                    break;
                }
                at += 1;
            }
            at += if text[at..].starts_with("\r\n") { 2 } else { usize::from(at < text.len()) };
            if fields.iter().any(|field| !field.0.is_empty()) && !fields[0].0.starts_with("sep=") {
                rows.push(Row { line, fields });
            }
            line += text[start..at].matches('\n').count().max(1);
        }
        Ok(Self { text, delimiter, rows })
    }

    /// The file with new values, each at a row and a column.
    pub fn with(&self, mut values: Vec<(usize, usize, String)>) -> String {
        values.sort();
        let (mut text, mut written) = (String::new(), 0);
        for (row, column, value) in values {
            let Some((_, span)) = self.rows[row].fields.get(column) else { continue };
            text += &self.text[written..span.start];
            match value.contains([self.delimiter, '"', '\n', '\r']) {
                true => text += &format!("\"{}\"", value.replace('"', "\"\"")),
                false => text += &value,
            }
            written = span.end;
        }
        text + &self.text[written..]
    }
}

impl Row {
    /// Empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| &field.0)
    }

    pub fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        self.fields.iter().map(|field| field.0.as_str())
    }
}

/// Brightspace starts its ids with `#` too, but with no blank after it.
fn is_comment(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|rest| rest.starts_with([' ', '\n', '\r']))
}

/// The value and the length of the field at the start of `text`.
fn field(text: &str, delimiter: char) -> Option<(String, usize)> {
    let end =
        |from: usize| text[from..].find([delimiter, '\n', '\r']).map_or(text.len(), |at| from + at);
    let Some(body) = text.trim_start_matches(' ').strip_prefix('"') else {
        return Some((text[..end(0)].trim().to_owned(), end(0)));
    };
    let mut close = body.find('"')?;
    while body[close..].starts_with("\"\"") {
        close += 2 + body[close + 2..].find('"')?;
    }
    let value = body[..close].replace("\"\"", "\"").trim().to_owned();
    Some((value, end(text.len() - body.len() + close)))
}
