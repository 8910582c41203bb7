//! Punctuation that may belong to the print and not to the language.

use super::words::is_empty_string;
use super::{Line, Remark, Sheet, or_list, split_at, unquoted};

const TERMINATORS: [char; 3] = ['.', ';', ','];
/// Between alternatives, in a grammar without `|`.
const SEPARATORS: [&str; 2] = ["/", " or "];

/// Drops `(1)`, `(2)`, … from the ends of the rules, if each has the next number.
pub(super) fn drop_rule_numbers(sheet: &mut Sheet) {
    let numbered = |line: &Line| {
        let (rest, number) = line.right.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
        let is_apart = rest.is_empty() || rest.ends_with(char::is_whitespace);
        Some((rest.trim_end().len(), number.parse::<usize>().ok().filter(|_| is_apart)?))
    };
    let Some(found) = sheet.rules().map(numbered).collect::<Option<Vec<_>>>() else { return };
    if found.len() > 1 && found.windows(2).all(|pair| pair[0].1.checked_add(1) == Some(pair[1].1)) {
        for line in &mut sheet.lines {
            line.right.truncate(numbered(line).map_or(line.right.len(), |found| found.0));
        }
    }
}

/// Drops a full stop, semicolon or comma that ends every rule.
pub(super) fn drop_terminators(sheet: &mut Sheet, warnings: &mut Vec<Remark>) {
    let ends = rule_ends(sheet);
    let terminator = |&at: &usize| {
        let right = &sheet.lines[at].right;
        let (place, last) = unquoted(right).pop()?;
        let is_whole = place + 1 == right.len() && !right.ends_with("..");
        (is_whole && TERMINATORS.contains(&last) && !sheet.is_terminal(&last.to_string()))
            .then_some(last)
    };
    let signs: Vec<_> = ends.iter().map(terminator).collect();
    let Some((&last, others)) = signs.split_last() else { return };
    let Some(sign) = others.first().copied().unwrap_or(last).or(last) else { return };
    // A list ends in a full stop, or in nothing after commas.
    let ends_all = others.iter().all(|&it| it == Some(sign))
        && (last == Some(sign) || last == Some('.') || last.is_none() && sign == ',');
    let has_uses = |sign: char| {
        let uses = sheet.rules().flat_map(|line| unquoted(&line.right)).filter(|it| it.1 == sign);
        uses.count() > signs.iter().filter(|&&it| it == Some(sign)).count()
    };
    let follows_nothing = |&at: &usize| {
        let Line { head, left, right, .. } = &sheet.lines[at];
        let last = split_at(&right[..right.len() - 1], "|").pop().unwrap_or_default().trim();
        let is_symbol = sheet.is_terminal(last) || sheet.lefts().any(|left| left == last);
        is_empty_string(last) && !is_symbol || last.is_empty() && head.is_empty() && left.is_none()
    };
    let marked: Vec<_> = ends.iter().copied().filter(|at| terminator(at).is_some()).collect();
    // Statements end in semicolons too, but then so do the alternatives before the last.
    let has_bare_alternative = || {
        let mut alternatives = sheet.rules().flat_map(|line| split_at(&line.right, "|"));
        alternatives.any(|it| !it.trim_end().ends_with(TERMINATORS))
    };
    let mut lefts: Vec<_> = sheet.lefts().collect();
    lefts.dedup();
    let is_habit = lefts.len() > 1
        && marked.len() > 1
        && (sign != ';' || lefts.len() > 2 && has_bare_alternative());
    let dropped = match ends_all && (is_habit || marked.iter().any(follows_nothing)) {
        true => marked.clone(),
        false => ends
            .last()
            .copied()
            .filter(|at| last == Some('.') && follows_nothing(at))
            .into_iter()
            .collect(),
    };
    let suspect = match last {
        _ if dropped.len() == marked.len() => None,
        _ if ends_all && marked.len() > 1 => Some(sign),
        Some('.') if !has_uses('.') && !others.contains(&last) => last,
        _ => None,
    };
    if let (Some(sign), Some(&at)) = (suspect, marked.last()) {
        let cause = format!(
            "the `{sign}` that ends this rule is read as a terminal; if it is punctuation, take it \
             out, and {}",
            or_list(&sign.to_string())
        );
        warnings.push(Remark { line: sheet.lines[at].number, cause });
    }
    for at in dropped {
        sheet.lines[at].right.pop();
    }
}

/// The last line of each rule.
fn rule_ends(sheet: &Sheet) -> Vec<usize> {
    let mut ends = Vec::new();
    for (at, line) in sheet.lines.iter().enumerate() {
        if line.left.is_some() {
            ends.push(at);
        } else if let Some(last) = ends.last_mut().filter(|_| !line.right.is_empty()) {
            *last = at;
        }
    }
    ends
}

/// Reads `/` or `or` as `|` where it stands beside ε, or where the grammar derives nothing otherwise.
pub(super) fn separate_alternatives(sheet: &mut Sheet, warnings: &mut Vec<Remark>) {
    let has = |line: &Line, sign| split_at(&line.right, sign).len() > 1;
    if sheet.rules().any(|line| line.head == "|" || has(line, "|")) {
        return;
    }
    for sign in SEPARATORS {
        let first = sheet.rules().find(|line| has(line, sign));
        let Some(line) = first.filter(|_| !sheet.is_terminal(sign.trim())) else { continue };
        let is_beside_nothing = (sheet.rules().filter(|line| has(line, sign)))
            .any(|line| split_at(&line.right, sign).iter().any(|it| is_empty_string(it.trim())));
        // A grammar that lists a nonterminal's alternatives line by line has no use for a separator.
        let mut lefts: Vec<_> = sheet.lefts().collect();
        lefts.sort_unstable();
        let lists_by_line = lefts.windows(2).any(|pair| pair[0] == pair[1]);
        let mut barred = sheet.clone();
        barred.lines.iter_mut().for_each(|line| line.right = split_at(&line.right, sign).join("|"));
        if is_beside_nothing || !lists_by_line && !is_sound(sheet) && is_sound(&barred) {
            *sheet = barred;
            return;
        }
        if !lists_by_line {
            let sign = sign.trim();
            let cause = format!(
                "`{sign}` is read as a terminal; if it separates alternatives, write `|`, and {}",
                or_list(sign)
            );
            warnings.push(Remark { line: line.number, cause });
        }
    }
}

/// Whether it is a grammar, and each nonterminal derives something.
fn is_sound(sheet: &Sheet) -> bool {
    sheet.parse().is_ok_and(|grammar| !grammar.productive().contains(&false))
}
