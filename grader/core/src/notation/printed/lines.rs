//! From printed lines to one rule a line: LaTeX, arrows, labels, and rules that share a line.

use super::{Line, Remark, bracket_depth, unquoted};
use crate::notation::markup::clean;

/// Those that the engine reads, each before any that it ends in.
const ARROWS: [&str; 7] = ["-->", "->", "→", "⟶", "::=", "=>", "⇒"];
/// Arrows only in a text that has none of the others, for they are terminals too.
const OTHER_ARROWS: [&str; 10] = ["➔", "➝", "➞", "⟹", "↦", "\u{f0e0}", "\u{f0ae}", ":=", ":", "="];
/// A text with one of these commands is LaTeX.
const LATEX: [&str; 7] =
    ["to", "rightarrow", "longrightarrow", "Rightarrow", "mid", "begin", "langle"];
const LABEL_WORDS: [&str; 5] = ["rule", "production", "prod", "r", "p"];

pub(super) fn cut(text: &str, warnings: &mut Vec<Remark>) -> Vec<Line> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let commands = text.split('\\').skip(1);
    let mut names = commands.filter_map(|it| it.split(|next: char| !next.is_alphabetic()).next());
    let is_latex = names.any(|name| LATEX.contains(&name));
    let mut rows: Vec<(usize, String)> = Vec::new();
    for (number, line) in (1..).zip(without_set_braces(&text).lines()) {
        let line = line.trim_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
        match is_latex && !is_aside(line) {
            true => rows.extend(line.split("\\\\").map(|row| (number, without_latex(row)))),
            false => rows.push((number, line.to_owned())),
        }
    }
    let has = |sign: &&str| rows.iter().any(|row| !is_aside(&row.1) && row.1.contains(sign));
    let other = OTHER_ARROWS.into_iter().find(has).filter(|_| !ARROWS.iter().any(has));
    let (mut lines, mut is_open) = (Vec::new(), false);
    for (number, row) in rows {
        let mut line = line(number, &row, other);
        // Where the rule above is not finished, `0 | 1` is two alternatives and has no label.
        if is_open && line.head == "|" && !row.starts_with('|') && first_arrow(&row).is_none() {
            (line.head, line.right) = (String::new(), row);
        }
        if line.left.is_some() || !line.right.is_empty() {
            let depth = bracket_depth(&line.right);
            let goes_on = is_open && line.head.is_empty() && depth == 0;
            is_open = line.right.is_empty() || line.right.ends_with('|') || depth > 0 || goes_on;
        }
        lines.push(line);
    }
    close_up_angle_names(&mut lines);
    let lefts: Vec<_> = lines.iter().filter_map(|line| line.left.clone()).collect();
    lines.into_iter().flat_map(|line| separate(line, &lefts, warnings)).collect()
}

/// A comment or a declaration.
fn is_aside(line: &str) -> bool {
    line.starts_with("//") || line.starts_with("# ") || line.starts_with('%') && line != "%empty"
}

/// `P = { S -> a A, A -> b }`, as a set of productions is printed.
fn without_set_braces(text: &str) -> String {
    let inner = text.split_once('{').and_then(|(before, rest)| {
        let is_name = ["", "P=", "P:", "R="].contains(&&*before.replace(char::is_whitespace, ""));
        let inner = rest.trim_end().trim_end_matches('.').strip_suffix('}').filter(|_| is_name)?;
        first_arrow(inner).map(|_| "\n".repeat(before.matches('\n').count()) + inner)
    });
    inner.unwrap_or_else(|| text.to_owned())
}

fn without_latex(row: &str) -> String {
    let mut row = row.trim().to_owned();
    // An environment's name, and the columns that may follow it.
    while let Some(start) = ["\\begin{", "\\end{"].iter().find_map(|it| row.find(it)) {
        let mut end = row[start..].find('}').map_or(row.len(), |at| start + at + 1);
        if row[end..].starts_with('{') {
            end = row[end..].find('}').map_or(end, |at| end + at + 1);
        }
        row.replace_range(start..end, " ");
    }
    let mut plain = String::new();
    for next in row.replace("\\[", " ").replace("\\]", " ").chars() {
        let is_spacing = "&~".contains(next) && !plain.ends_with(['\\', '\'', '"']);
        plain.push(if is_spacing { ' ' } else { next });
    }
    // A lone `$` closes a formula of several lines, or is the end marker.
    let plain = plain.trim();
    let is_formula = plain.starts_with('$') || plain.replace("\\$", "").matches('$').count() > 1;
    let parts =
        plain.split("\\$").map(|it| if is_formula { it.replace('$', "") } else { it.into() });
    let plain = parts.collect::<Vec<_>>().join("\\$");
    // A font ends a symbol, and blanks after a command are not printed.
    let plain = plain.replace("\\text", " \\text").replace("\\math", " \\math");
    let plain = plain.replace("\\langle ", "\\langle{}").replace(" \\rangle", "\\rangle");
    // Only this spelling may also be a terminal, as in a grammar of types.
    clean(&plain).replace('→', " -> ")
}

/// Where the first arrow starts and ends.
fn first_arrow(text: &str) -> Option<(usize, usize)> {
    let find = |(at, _)| {
        ARROWS.iter().find(|it| text[at..].starts_with(*it)).map(|it| (at, at + it.len()))
    };
    unquoted(text).into_iter().find_map(find)
}

fn line(number: usize, row: &str, other_arrow: Option<&str>) -> Line {
    let without_left = |head: &str, right: &str| Line {
        number,
        head: head.into(),
        left: None,
        right: right.trim().into(),
    };
    if is_aside(row) {
        return without_left(row, "");
    }
    let arrow = match other_arrow {
        Some(sign) => row.find(sign).map(|at| (at, at + sign.len())),
        None => first_arrow(row),
    };
    let before = &row[..arrow.map_or(row.len(), |arrow| arrow.0)];
    let left = without_label(before);
    // In `2 | b` the bar goes on with the rule above, and in `2 | B -> b` it ends the label.
    if let Some((label, rest)) = row.split_once('|').filter(|(label, _)| label.len() < before.len())
        && (label.is_empty() || is_label(label) && (arrow.is_none() || left.contains('|')))
    {
        let rest =
            rest.trim_start().strip_prefix("| ").filter(|_| !label.is_empty()).unwrap_or(rest);
        return without_left("|", rest);
    }
    match arrow {
        None => without_left("", row),
        Some((_, end)) if left.is_empty() => without_left("|", &row[end..]),
        Some((_, end)) => rule(number, left, &row[end..]),
    }
}

fn rule(number: usize, left: &str, right: &str) -> Line {
    Line {
        number,
        head: format!("{left} ->"),
        left: Some(left.to_owned()),
        right: right.trim().into(),
    }
}

/// What stands before an arrow, less a label such as `3.`, `[3]`, `(iv)`, `R3:` or a bullet.
fn without_label(before: &str) -> &str {
    let before = before.trim();
    let ends = before.char_indices().filter(|(_, it)| it.is_whitespace() || ".:)]|".contains(*it));
    let mut ends = ends.map(|(at, last)| at + last.len_utf8());
    let is_number = before.contains(char::is_numeric)
        && before.chars().all(|it| it.is_numeric() || "()[].".contains(it));
    match ends.rfind(|&end| is_label(&before[..end])) {
        _ if is_number => "",
        Some(end) => before[end..].trim(),
        None => before,
    }
}

fn is_label(text: &str) -> bool {
    let text = text.trim();
    let inner = text.trim_matches(|it: char| "()[]{}.:|#".contains(it) || it.is_whitespace());
    let is_marked = inner.len() < text.len();
    let word = inner.trim_end_matches(|it: char| it.is_numeric() || it == '.');
    let is_numbered = word.len() < inner.len();
    let word = word.trim().to_lowercase();
    let is_roman = !word.is_empty() && word.chars().all(|it| "ivx".contains(it));
    ["-", "*", "•", "·", "–"].contains(&text)
        || is_numbered
            && (word.is_empty() || LABEL_WORDS.contains(&&*word) && (is_marked || word.len() > 1))
        || is_marked
            && (is_roman || word.len() == 1 && word != "|" && word.chars().all(char::is_alphabetic))
}

/// `< expr >` is `<expr>` where it has a rule.
fn close_up_angle_names(lines: &mut [Line]) {
    let lefts: Vec<_> = lines.iter().filter_map(|line| line.left.clone()).collect();
    for spaced in lefts {
        let Some(inner) = spaced.strip_prefix("< ").and_then(|it| it.strip_suffix(" >")) else {
            continue;
        };
        let name = format!("<{}>", inner.trim());
        for line in &mut *lines {
            for text in [&mut line.head, &mut line.right].into_iter().chain(&mut line.left) {
                *text = text.replace(&spaced, &name);
            }
        }
    }
}

/// Cuts `S -> A S | b, A -> a` into its rules. In `T -> T -> T` the second arrow is a terminal.
fn separate(mut line: Line, lefts: &[String], warnings: &mut Vec<Remark>) -> Vec<Line> {
    let (mut lines, mut searched) = (Vec::new(), 0);
    while let Some((start, end)) = first_arrow(&line.right[searched..]) {
        let (start, end) = (searched + start, searched + end);
        let before = line.right[..start].trim_end();
        let is_part = |it: char| it.is_alphanumeric() || "_'’′".contains(it);
        let rest = match before.ends_with('>') {
            true => &before[..before.rfind('<').unwrap_or(before.len())],
            false => before.trim_end_matches(is_part),
        };
        let name = &before[rest.len()..];
        let own = rest.trim_end().strip_suffix([',', ';']);
        let is_glued = own.is_some_and(|own| !own.ends_with(' '));
        let is_new = !lefts.iter().any(|left| left == name);
        let is_set_off = own.is_some() || rest.ends_with('\t') || rest.ends_with("   ");
        let is_in_brackets = bracket_depth(rest) > 0;
        let is_nonterminal = name.starts_with(|it: char| it.is_uppercase() || it == '<');
        if is_set_off && is_nonterminal && !is_in_brackets && (is_glued || is_new) {
            let next = rule(line.number, name, &line.right[end..]);
            line.right = own.unwrap_or(rest).trim().to_owned();
            lines.push(std::mem::replace(&mut line, next));
            searched = 0;
            continue;
        }
        if own.is_some() && !name.is_empty() && !is_in_brackets {
            let arrow = &line.right[start..end];
            let cause = format!(
                "the `{arrow}` after `{name}` is read as a terminal; if it starts a rule, put that \
                 on a line of its own, and if not, write `'{arrow}'`"
            );
            warnings.push(Remark { line: line.number, cause });
        }
        searched = end;
    }
    // The stop of a sentence that lists the rules.
    if !lines.is_empty() && !line.right.ends_with(" .") {
        line.right = line.right.strip_suffix(['.', ',']).unwrap_or(&line.right).to_owned();
    }
    lines.push(line);
    lines
}
