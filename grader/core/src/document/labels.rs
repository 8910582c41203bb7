//! Tells words from notation without knowing the grammar: headings and headers.

use crate::lexicon::outline::{BANNER_FILLERS, CORNER, QUESTION, TABLE_HALF};
use crate::lexicon::states::{STATE, names_state};

/// `Question 2`, `**Q3: follow**`.
pub fn names_question(text: &str) -> bool {
    let rest = QUESTION.after(text.trim_start_matches(['*', '`', '$', ' ']));
    rest.is_some_and(|it| it.trim_start_matches([' ', '_', '{', '#']).starts_with(char::is_numeric))
}

/// Whether the text only says which half of an LR table follows.
pub fn is_banner(text: &str) -> bool {
    let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words().any(|word| TABLE_HALF.has(word))
        && words().all(|word| TABLE_HALF.has(word) || BANNER_FILLERS.has(word) || is_corner(word))
}

/// Whether the text may head the column of row names.
pub fn is_corner(text: &str) -> bool {
    text.is_empty() || CORNER.has(text) || STATE.has(text)
}

/// A word of a language rather than a symbol: three letters or more, or Chinese.
pub fn is_word(text: &str) -> bool {
    let letters = text.chars().filter(|character| character.is_alphabetic());
    letters.map(|letter| if letter >= '\u{2e80}' { 3 } else { 1 }).sum::<usize>() >= 3
}

/// Whether the text may be a title: a few words and no notation.
pub fn is_caption(text: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || " -–—_().,:：'’/&#".contains(c);
    let is_name = |word: &str| {
        is_word(word) || word.to_lowercase().starts_with(['l']) && word.contains(['0', '1'])
    };
    text.len() < 160
        && text.chars().all(is_plain)
        && (text.split(' ').any(is_name) || names_question(text))
        && !names_state(text)
}
