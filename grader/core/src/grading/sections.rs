//! Headings that only the exercise can tell from content: `(a)`, `2b)`, or a TOML key that is an id.

use std::borrow::Cow;

use crate::document::{Cell, Layout, Sheet};
use crate::exercise::Question;
use crate::marking::fields::entries;

/// The sheets, cut where a question's id opens its answer, with that id as a further title.
pub fn cut<'a>(questions: &[Question], sheets: &'a [Sheet]) -> Cow<'a, [Sheet]> {
    let is_id = |text: &str| questions.iter().any(|one| one.id.eq_ignore_ascii_case(text));
    let opens = |sheet: &Sheet, row: &[Cell]| match (sheet.layout, row) {
        (Layout::Pairs, [key, value]) if sheet.titles.len() == 1 && is_id(&key.text) => {
            Some((key.text.clone(), entries(value)))
        }
        (Layout::Lines, [line]) => {
            let (id, rest) = label(&line.text).filter(|found| is_id(found.0))?;
            let rest = Some(rest).filter(|rest| !rest.is_empty()).map(|rest| line.with_text(rest));
            Some((id.to_owned(), Vec::from_iter(rest)))
        }
        _ => None,
    };
    // Under a question's own name, `(a)` is a sentence and `1:` a state.
    let is_open = |sheet: &Sheet| {
        !sheet.titles.iter().any(|title| is_id(title))
            && !sheet.rows.iter().flatten().any(|cell| label(&cell.text) == Some(("0", "")))
    };
    let has_heading =
        |sheet: &Sheet| sheet.rows.iter().any(|row| opens(sheet, row).is_some()) && is_open(sheet);
    if !sheets.iter().any(has_heading) {
        return Cow::Borrowed(sheets);
    }

    let mut parts: Vec<Sheet> = Vec::new();
    // A heading in running text holds for the tables below it too.
    let mut current: Option<(&Sheet, String)> = None;
    for sheet in sheets {
        current = current.filter(|(above, _)| {
            above.layout == Layout::Lines
                && above.titles == sheet.titles
                && above.location.source.file == sheet.location.source.file
        });
        let under = |id: Option<&String>| sheet.titles.iter().chain(id).cloned().collect();
        let first = parts.len();
        let titles = under(current.as_ref().map(|current| &current.1));
        parts.push(Sheet { titles, ..sheet.clone() });
        if !has_heading(sheet) {
            continue;
        }
        for row in std::mem::take(&mut parts[first].rows) {
            let Some((id, lines)) = opens(sheet, &row) else {
                let at = if sheet.layout == Layout::Lines { parts.len() - 1 } else { first };
                parts[at].rows.push(row);
                continue;
            };
            parts.push(Sheet {
                titles: under(Some(&id)),
                layout: Layout::Lines,
                rows: lines.into_iter().map(|line| vec![line]).collect(),
                location: row[0].location.clone(),
                notes: Vec::new(),
                troubles: Vec::new(),
            });
            current = Some((sheet, id));
        }
    }
    parts.retain(|part| !part.rows.is_empty() || part.layout != Layout::Lines);
    Cow::Owned(parts)
}

/// The label that a line consists of or, if it ends in a bracket, begins with, and the rest.
fn label(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix("**").and_then(|bold| bold.strip_suffix("**")).unwrap_or(line);
    let text = line.strip_prefix('(').unwrap_or(line);
    if let Some(alone) = text.strip_suffix([')', ':', '.']).filter(|alone| !alone.contains(' ')) {
        return Some((alone.trim_end_matches(')'), ""));
    }
    // `(a) + b` is a form, and `1) E` a numbered step.
    text.split_once(") ").filter(|(id, rest)| {
        id.contains(char::is_alphabetic)
            && (text.len() == line.len() || rest.starts_with(char::is_alphabetic))
    })
}
