//! What single lines and paragraphs of a text are.

use std::borrow::Cow;

use crate::document::labels::is_caption;
use crate::lexicon::signs::{LATEX_ARROWS, has_arrow};
use crate::lexicon::states::names_state;

/// More words than this before the first comma make a sentence, and no header.
const LONGEST_CORNER_WORDS: usize = 4;

/// The lines of a text, without the `>` of block quotes. A lone `>` among other lines stays, for it
/// may name a row.
pub fn unquoted(text: &str) -> Vec<&str> {
    let lines: Vec<&str> = text.lines().collect();
    let is_quoted = |line: &str| {
        let rest = line.trim_start().strip_prefix('>');
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '|', '>']))
    };
    let line = |at: usize| {
        let neighbours = [at.checked_sub(1), Some(at + 1)].map(|at| lines.get(at?).copied());
        let in_quote = is_quoted(lines[at])
            && (neighbours.into_iter().flatten().any(is_quoted)
                || neighbours.into_iter().flatten().all(|line| line.trim().is_empty()));
        let mut line = lines[at];
        if in_quote {
            line = line.trim_start().trim_start_matches('>');
            line = line.strip_prefix(' ').unwrap_or(line);
        }
        line
    };
    (0..lines.len()).map(line).collect()
}

/// The lines up to the first blank one, fence or Markdown heading. The first line always counts.
pub fn paragraph<'a, 'b>(lines: &'b [&'a str]) -> &'b [&'a str] {
    let continues = |line: &&&str| {
        let line = line.trim();
        !line.is_empty() && fence(line).is_none() && marked_heading(line).is_none()
    };
    &lines[..lines.len().min(1 + lines.iter().skip(1).take_while(continues).count())]
}

/// The level and text of `## Title`. A row that starts with the end marker `#` is none.
pub fn marked_heading(line: &str) -> Option<(usize, &str)> {
    let text = line.trim_start_matches('#');
    let level = line.len() - text.len();
    let is_row = level == 1 && {
        let first = text.split_whitespace().next().unwrap_or_default();
        let is_title =
            first.len() > 1 && first.contains(char::is_alphanumeric) || !text.trim().contains(' ');
        !text.starts_with(' ')
            || text.trim_end().contains(['|', '\t'])
            || text.trim().contains("  ")
            || !is_title && !is_caption(text.trim())
    };
    let text = text.trim().trim_end_matches('#').trim_end();
    ((1..=6).contains(&level) && !is_row && text.contains(char::is_alphanumeric))
        .then_some((level, text))
}

/// The mark and the language of a line that opens a code fence.
pub fn fence(line: &str) -> Option<(&str, &str)> {
    let mark = ["```", "~~~"].into_iter().find(|mark| line.starts_with(mark))?;
    let language = line.trim_start_matches(['`', '~']).trim();
    (!language.contains('`')).then_some((mark, language))
}

/// A line that only draws: `-----`, `+---+---+`, `|:-:|---|`, `├───┼───┤`.
pub fn is_rule(line: &str) -> bool {
    let line = line.trim();
    let draws = |c: char| "-=+|: _—–".contains(c) || ('\u{2500}'..='\u{257f}').contains(&c);
    let strokes = ["--", "===", "___", "──", "━━", "══", "——", ":-", "-:"];
    line.chars().all(draws)
        && line.chars().count() > 2
        && strokes.iter().any(|stroke| line.contains(stroke))
}

/// A line that holds no answer: a rule, or the marks around display mathematics.
pub fn is_decoration(line: &str) -> bool {
    let line = line.trim();
    is_rule(line)
        || ["$$", "\\[", "\\]", "***"].contains(&line)
        || (line.starts_with("\\begin{") || line.starts_with("\\end{")) && line.ends_with('}')
}

/// A line of LaTeX's `aligned` without its marks: `F(E) &= \{a\} \\`. Elsewhere `&` is a symbol.
pub fn without_alignment(line: &str) -> Cow<'_, str> {
    let bare = line.trim_end().strip_suffix("\\\\").unwrap_or(line);
    let is_mark = |&at: &usize| {
        let rest = bare[at + 1..].trim_start();
        let is_latex = bare.len() < line.len() || rest.contains('\\');
        !bare[..at].ends_with('\\')
            && is_latex
            && (rest.starts_with('=') || LATEX_ARROWS.iter().any(|sign| rest.starts_with(sign)))
    };
    match bare.find('&').filter(is_mark) {
        Some(_) => bare.replace("\\&", "\0").replace('&', "").replace('\0', "\\&").into(),
        None => bare.into(),
    }
}

/// Whether a list may start under this line. Under `E`, the line `- E` is a step of a derivation.
pub fn introduces(line: &str) -> bool {
    line.trim_end_matches(['*', ' ']).ends_with([':', '：']) || names_state(line)
}

/// The text after a bullet or a number.
pub fn list_item(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let item = match after_digits.len() < line.len() {
        true => after_digits.strip_prefix(['.', ')']),
        false => line.strip_prefix(['-', '*', '+', '•', '◦']),
    }?;
    // In `+ : a b` and `* = 4` the first character is the name of a row.
    let is_key = item.trim_start().starts_with([':', '=']) && !item.trim_start().starts_with("=>");
    // And in `+ < *`, the left side of a relation.
    let is_sign = |word: &str| word.chars().all(|next| "<>⋖⋗≐.·".contains(next));
    let words: Vec<_> = item.split_whitespace().take(3).collect();
    let is_relation = after_digits.len() == line.len()
        && matches!(words[..], [sign, _] if is_sign(sign) && !["." , "·"].contains(&sign));
    (item.starts_with([' ', '\t']) && !item.trim().is_empty() && !is_key && !is_relation)
        .then_some(item)
}

/// The delimiter, if a paragraph is CSV or TSV rather than sets, items or prose with commas.
pub fn delimiter(paragraph: &[&str]) -> Option<char> {
    let is_name = |field: &str| {
        let field = field.trim();
        !(has_arrow(field)
            || field.len() > 1 && field.contains(['=', ':', '{', '|'])
            || field.contains("  ")
            || field.contains('\t'))
    };
    let first = paragraph.first().filter(|_| paragraph.len() > 1)?;
    let splits = |&delimiter: &char| {
        let Some((corner, names)) = first.split_once(delimiter) else { return false };
        let count = |line: &str| line.matches(delimiter).count();
        let is_row =
            |line: &&&str| line.split_once(delimiter).is_some_and(|(name, _)| is_name(name));
        let is_even = paragraph.iter().all(|line| count(line) == count(first));
        let fits = if delimiter == '\t' {
            // Tabs that only line columns up come in runs, whose length varies.
            let has_runs = names.trim().contains("\t\t");
            let is_indented = paragraph.iter().all(|line| line.starts_with('\t'));
            let second = names.split('\t').find(|name| !name.is_empty());
            let is_ragged = !has_runs && paragraph.iter().all(|line| count(line) <= count(first));
            second.is_some_and(|second| !has_arrow(second) && !second.starts_with(['=', ':']))
                && !is_indented
                && (is_even || is_ragged)
        } else {
            let is_corner = !corner.contains([' ', '(', '['])
                || is_caption(corner) && !corner.ends_with(' ') && !names.starts_with(' ');
            // A list of sentences is no table, however evenly its commas fall.
            let is_list = paragraph
                .iter()
                .all(|line| list_item(line).is_some_and(|item| item.starts_with(' ')));
            let is_sentence = corner.split(' ').count() > LONGEST_CORNER_WORDS;
            is_corner
                && !is_list
                && !is_sentence
                && (!names.starts_with(' ') || is_even && paragraph.len() > 2)
        };
        fits && is_name(corner)
            && paragraph.iter().filter(is_row).count() * 3 >= paragraph.len() * 2
    };
    let mut candidates: Vec<char> = ['\t', ';', ','].into_iter().filter(splits).collect();
    candidates.sort_by_key(|&delimiter| first.find(delimiter));
    candidates.first().copied()
}
