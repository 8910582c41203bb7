//! Grammars of one-letter symbols that are printed without blanks: `SS+`, `bbB`, `0A11`.

use super::{Sheet, unquoted};

/// Words that stay whole among letters.
const TOKENS: [&str; 12] =
    ["id", "num", "int", "if", "then", "else", "while", "do", "and", "or", "not", "eps"];
/// Letters of one of these groups are symbols, and spell no word together.
const ABSTRACT: [&str; 5] = ["abcd", "wxyz", "pqr", "uvw", "0123456789"];

/// The text with blanks between its symbols, or `None` if that is not certain. It never is where a
/// nonterminal is more than a capital with primes or digits.
pub(super) fn spaced<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    let is_letter = |left: &str| {
        let stem = left.trim_end_matches(|it: char| "'’′".contains(it) || it.is_ascii_digit());
        stem.chars().count() == 1 && stem.starts_with(char::is_uppercase)
    };
    let mut known: Vec<_> = sheet.lefts().collect();
    if !known.iter().all(|left| is_letter(left)) {
        return None;
    }
    known.extend(sheet.declared.terminals.iter().map(String::as_str).filter(|it| !it.is_empty()));
    known.sort_by_key(|name| (std::cmp::Reverse(name.len()), *name));
    known.dedup();
    let all_runs = sheet.rules().flat_map(|line| runs(&line.right).into_iter().map(|it| it.1));
    let gaps = all_runs.flat_map(|run| pieces(run, &known));
    let singles: String = gaps.filter(|piece| piece.chars().count() == 1).collect();
    let mut spaced = sheet.clone();
    for (line, given) in spaced.lines.iter_mut().zip(&sheet.lines) {
        for (at, run) in runs(&given.right).into_iter().rev() {
            let symbols = split(run, &known, &singles)?;
            line.right.replace_range(at..at + run.len(), &format!(" {} ", symbols.join(" ")));
        }
    }
    Some(spaced)
}

/// The stretches of letters, digits and primes, with their places. `%prec` and `<name>` are none.
fn runs(right: &str) -> Vec<(usize, &str)> {
    let mut runs: Vec<(usize, &str)> = Vec::new();
    for (at, next) in unquoted(right) {
        let end = at + next.len_utf8();
        match runs.last_mut().filter(|run| run.0 + run.1.len() == at) {
            Some(run) if next.is_alphanumeric() || "'’′_".contains(next) => {
                run.1 = &right[run.0..end]
            }
            _ if next.is_alphanumeric() => runs.push((at, &right[at..end])),
            _ => {}
        }
    }
    runs.retain(|&(at, run)| {
        let is_angled = right[..at].ends_with('<') && right[at + run.len()..].starts_with('>');
        !is_angled && !right[..at].ends_with(['%', '\\'])
    });
    runs
}

/// The known names in a run, and the text between them.
fn pieces<'t>(run: &'t str, known: &[&str]) -> Vec<&'t str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, _) in run.char_indices() {
        if let Some(name) = known.iter().find(|name| at >= start && run[at..].starts_with(*name)) {
            pieces.extend([&run[start..at], &run[at..at + name.len()]]);
            start = at + name.len();
        }
    }
    pieces.push(&run[start..]);
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// `singles` are the letters that are symbols somewhere in the grammar.
fn split<'t>(run: &'t str, known: &[&str], singles: &str) -> Option<Vec<&'t str>> {
    let pieces = pieces(run, known);
    // `THEN` and `Begin` are words, even where T or B is a nonterminal.
    let has_capitals =
        pieces.iter().any(|it| !known.contains(it) && it.contains(char::is_uppercase));
    if has_capitals && run.len() > 1 {
        return None;
    }
    let mut symbols = Vec::new();
    for &piece in &pieces {
        if known.contains(&piece) || TOKENS.contains(&piece) {
            symbols.push(piece);
        } else if is_letters(piece, singles) {
            symbols.extend(piece.split_inclusive(|_| true));
        } else if pieces.len() == 1 && piece.len() > 2 {
            symbols.push(piece);
        } else {
            return None;
        }
    }
    Some(symbols)
}

fn is_letters(piece: &str, singles: &str) -> bool {
    let is_within = |letters: &str| piece.chars().all(|it| letters.contains(it));
    let is_doubled = piece.chars().all(|it| piece.starts_with(it));
    is_doubled
        || is_within(singles)
        || ABSTRACT.into_iter().any(is_within)
        || "abcdefgh".contains(piece)
}
