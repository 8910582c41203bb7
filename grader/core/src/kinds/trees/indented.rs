//! Trees with a node to a line, whose depth is its indentation: a nested list, or what `tree` prints.

use crate::document::Cell;
use crate::layout::typed::indentation;

/// The tree in brackets, if the value is such an outline with one root.
pub fn in_brackets(value: &Cell) -> Option<String> {
    forest_in_brackets(value).filter(|text| !text.contains('\n'))
}

/// The same for any number of roots, with a line for each.
pub fn forest_in_brackets(value: &Cell) -> Option<String> {
    let cells = value.members.as_deref().unwrap_or(std::slice::from_ref(value));
    let (mut text, mut open) = (String::new(), Vec::new());
    for cell in cells {
        let margin = if cells.len() > 1 { indentation(cell)? } else { 0 };
        for line in cell.text.lines().filter(|line| !line.trim().is_empty()) {
            let draws =
                |next: char| next.is_whitespace() || ('\u{2500}'..='\u{257f}').contains(&next);
            let label = line.trim_start_matches(draws).trim_end();
            let depth = margin + line.chars().take_while(|&next| draws(next)).count();
            while open.pop_if(|above| *above >= depth).is_some() {
                text.push(']');
            }
            let is_one_node = !label.contains(' ') || label.starts_with('<');
            if !is_one_node || label.len() > 1 && label.contains(['[', '(']) {
                return None;
            }
            if open.is_empty() && !text.is_empty() {
                text.push('\n');
            }
            let quote = if label.contains(['[', ']', '(', ')']) { "'" } else { "" };
            text += &format!(" [{quote}{label}{quote}");
            open.push(depth);
        }
    }
    (open.len() > 1).then(|| text.trim().to_owned() + &"]".repeat(open.len()))
}
