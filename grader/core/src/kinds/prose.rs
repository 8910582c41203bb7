//! Tells prose from a grammar's symbols, in any language: its words are not made of them.

use std::ops::Range;

use crate::notation::{Notation, Notes};

/// So many words in a row that are no symbols make a sentence.
pub const WORDS_OF_PROSE: usize = 3;
/// Later words of a text are not looked at.
const MOST_WORDS: usize = 200;

/// Symbols with prose after them.
pub struct Remarked<'t> {
    pub symbols: &'t str,
    /// Whether a bracket, a mark or a gap parts the two. If not, they are one sentence.
    pub is_set_off: bool,
}

/// Whether the text is a sentence: most of its words, or several in a row, are not the grammar's.
pub fn is_prose(notation: &Notation, text: &str) -> bool {
    let has_foreign = |word: &str| {
        let word = word.trim_end_matches(['.', ',', '!']);
        word.chars().all(char::is_alphabetic) && is_foreign(notation, word)
    };
    let foreign: Vec<_> = text.split_whitespace().map(has_foreign).collect();
    let count = foreign.iter().filter(|&&is_foreign| is_foreign).count();
    count > 1 && 2 * count > foreign.len()
        || foreign.windows(WORDS_OF_PROSE).any(|words| !words.contains(&false))
        || foreign_words(notation, text).into_iter().any(|word| is_unspaced(&text[word]))
}

/// What stands before the prose that ends a text, if any does. One strange word is a slip, unless
/// it stands in brackets that the grammar does not have.
pub fn before_prose<'t>(notation: &Notation, text: &'t str) -> Option<Remarked<'t>> {
    let words = foreign_words(notation, text);
    let first = words.first()?;
    let before = &text[..first.start];
    // The remark may open with words that are symbols too, as `(a new name)` does.
    let opening = before
        .rfind(" (")
        .filter(|&at| !before[at..].contains(')') && !before[at..].starts_with(" ( "));
    let opening = opening.max(before.rfind("  ")).max(before.rfind('\t'));
    let is_mark = |next: char| "([{,;:#%-/.<←".contains(next) && !notation.owns(&next.to_string());
    let symbols = before[..opening.unwrap_or(before.len())]
        .trim_end_matches(|next: char| next.is_whitespace() || is_mark(next));
    let gap = &before[symbols.len()..];
    let is_clause = is_unspaced(&text[first.clone()]);
    let is_set_off = is_clause || !["", " "].contains(&gap);
    let is_prose = match words.get(1) {
        Some(second) => {
            is_set_off || text[first.end..second.start].trim_matches([' ', '-']).is_empty()
        }
        None => is_clause || gap.contains(is_mark),
    };
    is_prose.then_some(Remarked { symbols, is_set_off })
}

/// What follows the last word of a text that is not the grammar's.
pub fn after_prose<'t>(notation: &Notation, text: &'t str) -> Option<&'t str> {
    let rest = &text[foreign_words(notation, text).last()?.end..];
    Some(rest.rsplit_once(": ").map_or(rest, |parts| parts.1).trim_start_matches([' ', ':', ',']))
}

fn is_foreign(notation: &Notation, word: &str) -> bool {
    let grammar = notation.grammar();
    let terminals = grammar.terminals().map(|id| notation.name(id));
    let mut names = terminals.chain(grammar.nonterminals().map(|id| notation.name(id)));
    // `list` is a part of the name `arg-list`.
    word.len() > 1
        && notation.read_symbols(word, &mut Notes::default()).is_err()
        && !names
            .any(|name| name.split(|next: char| !next.is_alphabetic()).any(|part| part == word))
}

/// Whether it is of a script without blanks, in which one run of letters is a whole clause.
pub fn is_unspaced(word: &str) -> bool {
    word.starts_with(|first: char| {
        first.is_alphabetic() && ('\u{2e80}'..'\u{d7ff}').contains(&first)
    })
}

/// The runs of letters that are neither made of symbols nor inside an `<angle name>`.
fn foreign_words(notation: &Notation, text: &str) -> Vec<Range<usize>> {
    let (mut words, mut in_angles) = (Vec::<Range<usize>>::new(), false);
    for (at, next) in text.char_indices() {
        if "<>".contains(next) {
            in_angles = next == '<' && text[at + 1..].starts_with(char::is_alphabetic);
        }
        if in_angles || !next.is_alphabetic() {
            continue;
        }
        let (end, is_full) = (at + next.len_utf8(), words.len() == MOST_WORDS);
        match words.last_mut() {
            Some(word)
                if word.end == at
                    && is_unspaced(&text[word.start..]) == is_unspaced(&text[at..]) =>
            {
                word.end = end;
            }
            _ if is_full => break,
            _ => words.push(at..end),
        }
    }
    words.retain(|word| is_foreign(notation, &text[word.clone()]));
    words
}
