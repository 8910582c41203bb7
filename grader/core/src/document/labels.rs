//! Tells words from notation without knowing the grammar: headings and headers.

use crate::lexicon::states::{STATE, names_state};

const ARROWS: [&str; 7] = ["->", "→", "::=", "=>", "⇒", "\\to", "\\rightarrow"];
#[rustfmt::skip]
const CORNER_WORDS: &[&str] = &[
    "nonterminal", "nonterminals", "non-terminal", "symbol", "variable", "lexeme", "step",
    "stack",
];
#[rustfmt::skip]
const QUESTION_WORDS: &[&str] = &[
    "q", "question", "problem", "exercise", "task", "part", "answer", "homework",
    "pregunta", "ejercicio", "questão", "exercício", "aufgabe", "exercice", "задание",
    "задача", "问题", "题",
];

pub fn has_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.contains(arrow))
}

fn is_among(word: &str, list: &[&str]) -> bool {
    match word.is_ascii() {
        true => list.iter().any(|known| known.eq_ignore_ascii_case(word)),
        false => list.contains(&&*word.chars().flat_map(char::to_lowercase).collect::<String>()),
    }
}

/// The word and the number that a text starts with, as in `**State 4:**`, and what follows.
fn numbered(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(['*', '`', '$', ' ']);
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic())?);
    let rest = rest.trim_start_matches([' ', '_', '{', '#', 'I']);
    let after = rest.trim_start_matches(char::is_numeric);
    (after.len() < rest.len()).then_some((word, after))
}

/// `Question 2`, `Q3: follow`.
pub fn names_question(text: &str) -> bool {
    numbered(text).is_some_and(|(word, _)| is_among(word, QUESTION_WORDS))
}

/// Whether the text only says which half of an LR table follows.
pub fn is_banner(text: &str) -> bool {
    let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words().any(|word| is_among(word, &["action", "actions", "goto"]))
        && words().all(|word| {
            is_among(word, &["action", "actions", "goto", "table", "part"]) || is_corner(word)
        })
}

/// Whether the text may head the column of row names.
pub fn is_corner(text: &str) -> bool {
    text.is_empty() || is_among(text, CORNER_WORDS) || STATE.has(text)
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
