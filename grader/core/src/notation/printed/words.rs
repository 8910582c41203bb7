//! Words for the empty string and the end marker, and brackets of two characters.

use reference_engine::grammar::Grammar;

use super::{Declared, Sheet, split_at};

/// In any case, and also in angle or round brackets or a comment.
const EMPTY_WORDS: [&str; 7] =
    ["epsilon", "eps", "lambda", "empty", "empty string", "empty-string", "varepsilon"];
/// ε and λ, and what fonts and keyboards put in their place.
const EMPTY_SIGNS: &str = "εϵλΛ∈∊єЄɛƐԐ€𝜀𝜖𝛆𝜺𝜆Ɛℇ";
const END_WORDS: [&str; 6] = ["eof", "<eof>", "<<eof>>", "eoi", "$$", "endmarker"];
/// Each is one terminal where both stand between blanks.
const DOUBLE_BRACKETS: [[&str; 2]; 4] = [["(*", "*)"], ["{-", "-}"], ["[*", "*]"], ["{*", "*}"]];

pub(super) fn is_empty_string(alternative: &str) -> bool {
    let word = alternative.trim_matches(|it: char| "<>⟨⟩/* \\".contains(it));
    let word = word.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(word);
    let is_sign = alternative.chars().count() == 1 && EMPTY_SIGNS.contains(alternative);
    let is_enclosed = alternative.starts_with(['<', '⟨']) == alternative.ends_with(['>', '⟩'])
        && alternative.starts_with(['/', '*']) == alternative.ends_with('/')
        && !alternative.ends_with('*');
    is_sign || is_enclosed && EMPTY_WORDS.contains(&&*word.to_lowercase())
}

/// A word for the empty string means it where it is only ever a whole alternative: `lambda` is a
/// terminal in `E -> lambda id . E`.
pub(super) fn read_empty_strings(sheet: &mut Sheet) {
    let alternatives = sheet.rules().flat_map(|line| split_at(&line.right, "|"));
    let (mut spellings, others): (Vec<_>, Vec<_>) =
        alternatives.map(|it| it.trim().to_owned()).partition(|it| is_empty_string(it));
    let words = || others.iter().flat_map(|it| it.split(|next: char| !next.is_alphanumeric()));
    let is_capitals = |word: &str| word.len() > 2 && word.chars().all(|it| it.is_ascii_uppercase());
    let has_capital_tokens =
        words().any(|word| is_capitals(word) && !sheet.lefts().any(|it| it == word));
    spellings.sort();
    spellings.dedup();
    spellings.retain(|spelling| {
        let is_used = |other: &String| match spelling.chars().all(|it| it.is_ascii_alphabetic()) {
            true => {
                other.split(|it: char| !it.is_alphanumeric() && it != '_').any(|it| it == spelling)
            }
            false => other.contains(spelling),
        };
        let is_token = has_capital_tokens && ["EMPTY", "LAMBDA"].contains(&spelling.as_str());
        let has_rule = sheet.lefts().any(|left| spelling.contains(left) && is_empty_string(left));
        !(is_token || has_rule || sheet.is_terminal(spelling) || others.iter().any(is_used))
    });
    for line in &mut sheet.lines {
        let parts = split_at(&line.right, "|").into_iter();
        let read = parts
            .map(|it| if spellings.iter().any(|word| word == it.trim()) { " %empty " } else { it });
        line.right = read.collect::<Vec<_>>().join("|");
    }
}

pub(super) fn keep_double_brackets(sheet: &mut Sheet) {
    if sheet.declared.ebnf == Some(true) {
        return;
    }
    for pair in DOUBLE_BRACKETS {
        let stands =
            |sign| sheet.rules().any(|line| line.right.split(' ').any(|word| word == sign));
        if pair.into_iter().all(stands) {
            for line in &mut sheet.lines {
                let quote = |word: &str| {
                    if pair.contains(&word) { format!("'{word}'") } else { word.into() }
                };
                line.right = line.right.split(' ').map(quote).collect::<Vec<_>>().join(" ");
            }
        }
    }
}

/// The terminal that closes the start symbol's one production and stands nowhere else, unless the
/// exercise says what it is.
pub(super) fn closing_terminal<'g>(grammar: &'g Grammar, declared: &Declared) -> Option<&'g str> {
    let &[goal] = grammar.alternatives(grammar.start()) else { return None };
    let [_, .., last] = *grammar.right(goal) else { return None };
    let uses = |symbol| {
        grammar.productions().flat_map(|id| grammar.right(id)).filter(|&&it| it == symbol).count()
    };
    let name = grammar.name(last.terminal()?);
    let is_open = !declared.has_end_marker && !declared.terminals.iter().any(|it| it == name);
    let is_closing = uses(last) == 1 && uses(grammar.start().into()) == 0;
    (is_open && is_closing && !grammar.spells_end_marker()).then_some(name)
}

/// `EOF` in `P -> L EOF`.
pub(super) fn end_marker(grammar: &Grammar, declared: &Declared) -> Option<String> {
    let name = closing_terminal(grammar, declared)?;
    END_WORDS.contains(&&*name.to_lowercase()).then(|| name.to_owned())
}
