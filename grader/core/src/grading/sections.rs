//! Headings that only the exercise can tell from content: `(a)`, `2b)`, or a TOML key that is an id.

use std::borrow::Cow;

use crate::document::{Block, Body, Cell};
use crate::exercise::Question;
use crate::layout::fields::entries;

/// The blocks, cut where a question's id opens its answer, with that id as a further title.
pub fn cut<'a>(questions: &[Question], blocks: &'a [Block]) -> Cow<'a, [Block]> {
    let is_id = |text: &str| questions.iter().any(|one| one.id.eq_ignore_ascii_case(text));
    let opens = |block: &Block, row: &[Cell]| match (block.body, row) {
        (Body::Pairs, [key, value]) if block.titles.len() == 1 && is_id(&key.text) => {
            Some((key.text.clone(), entries(value)))
        }
        (Body::Lines, [line]) => {
            let (id, rest) = label(&line.text).filter(|found| is_id(found.0))?;
            let rest = Some(rest).filter(|rest| !rest.is_empty()).map(|rest| line.with_text(rest));
            Some((id.to_owned(), Vec::from_iter(rest)))
        }
        _ => None,
    };
    // Under a question's own name, `(a)` is a sentence and `1:` a state.
    let is_open = |block: &Block| {
        !block.titles.iter().any(|title| is_id(title))
            && !block.rows.iter().flatten().any(|cell| label(&cell.text) == Some(("0", "")))
    };
    let has_heading =
        |block: &Block| block.rows.iter().any(|row| opens(block, row).is_some()) && is_open(block);
    if !blocks.iter().any(has_heading) {
        return Cow::Borrowed(blocks);
    }

    let mut parts: Vec<Block> = Vec::new();
    // A heading in running text holds for the tables below it too.
    let mut current: Option<(&Block, String)> = None;
    for block in blocks {
        current = current.filter(|(above, _)| {
            above.body == Body::Lines
                && above.titles == block.titles
                && above.location.source.file == block.location.source.file
        });
        let under = |id: Option<&String>| block.titles.iter().chain(id).cloned().collect();
        let first = parts.len();
        let titles = under(current.as_ref().map(|current| &current.1));
        parts.push(Block { titles, ..block.clone() });
        if !has_heading(block) {
            continue;
        }
        for row in std::mem::take(&mut parts[first].rows) {
            let Some((id, lines)) = opens(block, &row) else {
                let at = if block.body == Body::Lines { parts.len() - 1 } else { first };
                parts[at].rows.push(row);
                continue;
            };
            let rows = lines.into_iter().map(|line| vec![line]).collect();
            parts.push(Block::of(under(Some(&id)), Body::Lines, rows, row[0].location.clone()));
            current = Some((block, id));
        }
    }
    parts.retain(|part| !part.rows.is_empty() || part.body != Body::Lines);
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
