//! Arrows and quotes, which the textbook notation and its EBNF brackets both look for.

const ARROWS: [&str; 8] = ["-->", "->", "→", "⟶", "::=", "=>", "⇒", "\\rightarrow"];

/// The text before and after a line's first arrow.
pub(super) fn split_rule(line: &str) -> Option<(&str, &str)> {
    let found = ARROWS.iter().filter_map(|arrow| {
        let at = line.find(arrow)?;
        Some((at, at + arrow.len()))
    });
    let (start, end) = found.min()?;
    Some((line[..start].trim(), &line[end..]))
}

/// A leading quoted symbol: its name, and its length with the quotes.
pub(super) fn quoted(text: &str) -> Option<(&str, usize)> {
    let quote = text.chars().next().filter(|first| "'\"".contains(*first))?;
    let name = &text[1..=text[1..].find(quote)?];
    // A stray quote must not swallow the symbols up to the next one.
    let is_word = |word: &str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    (!name.contains(char::is_whitespace) || name.split(' ').all(is_word))
        .then_some((name, name.len() + 2))
}
