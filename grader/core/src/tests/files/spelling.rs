//! A key as rows of text, in one student's spellings.

use super::writers::Rows;
use crate::exercise::Question;
use crate::form::Entry;
use crate::tests::Random;

/// The key's spelling comes first.
const SPELLINGS: [&[&str]; 4] = [
    &["ε", "ϵ", "λ", "eps", "epsilon", "\\epsilon"],
    &["$", "#", "EOF", "⊣", "\\$"],
    &["->", "→", "::=", "-->", "\\to"],
    &[".", "·", "•"],
];

pub fn key(question: &Question, random: &mut Random) -> Rows {
    // Scanning has no grammar, and its lexemes are spelled as they are.
    let mut swaps = Vec::new();
    if let Some(notation) = &question.notation {
        swaps.extend(SPELLINGS.map(|all| (all[0], *random.pick(all))));
        swaps.retain(|(own, other)| !notation.owns(own) && !notation.owns(other) || *own == "$");
    }
    let prime = *random.pick(&["'", "’", "′"]);
    let word = |word: &str| match swaps.iter().find(|swap| swap.0 == word) {
        Some(swap) => swap.1.to_owned(),
        None if word.starts_with(char::is_uppercase) => word.replace('\'', prime),
        None => word.to_owned(),
    };
    let respelled = |text: &str| text.split(' ').map(word).collect::<Vec<_>>().join(" ");
    let grid = question.problem.key().grid();
    let cell = |entries: &Vec<Entry>| {
        let texts: Vec<_> = entries.iter().map(|entry| respelled(&entry.text)).collect();
        texts.join(&grid.separator)
    };
    let header = grid.header.iter().map(|name| respelled(name)).collect();
    let body = grid.rows.iter().map(|row| row.iter().map(cell).collect());
    std::iter::once(header).chain(body).collect()
}
