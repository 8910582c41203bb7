//! Undoes the formulas of LaTeX and Typst that are left in a line of text.

use super::kept::Kept;
use crate::lexicon::latex::meaning;
use crate::lexicon::markup::{
    LONG_ARROWS, SIZES, STACKED, TYPST_SIGNS, UNSEEN_ARGUMENT, is_command_among,
};
use crate::lexicon::signs::split_arrow;

/// A command of a shorter name may be a class of a regex, as in `\d{2}`.
const LEAST_STYLE_LETTERS: usize = 3;

pub(super) fn without_formulas(line: &str, kept: &Kept) -> String {
    let line = without_calls(line);
    let plain = without_dollars(&line, kept);
    // The delimiters of a displayed formula stand on other lines.
    let is_displayed = plain == line && (has_command(&line) || line == "\\\\");
    let plain = if is_displayed { without_spacing(&plain, kept) } else { plain };
    without_arrow_labels(&without_commands(&plain, kept))
}

fn has_command(text: &str) -> bool {
    text.split('\\')
        .skip(1)
        .map(name_at)
        .any(|name| meaning(name).is_some() || LONG_ARROWS.iter().any(|arrow| arrow.0 == name))
}

fn name_at(text: &str) -> &str {
    &text[..text.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(text.len())]
}

/// Typst's `#highlight($a$, blue)` to `a`.
fn without_calls(line: &str) -> String {
    fn formula(call: &str) -> Option<(&str, &str)> {
        let is_name = |next: char| next.is_ascii_lowercase() || "-_.".contains(next);
        let arguments = call.trim_start_matches(is_name);
        let (formula, rest) = arguments.strip_prefix("($")?.split_once('$')?;
        let rest = group(rest, ['(', ')'])?.1;
        (call.len() - arguments.len() >= LEAST_STYLE_LETTERS).then_some((formula, rest))
    }
    let mut parts = line.split('#');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        plain.extend(formula(part).map_or(["#", part], |(formula, rest)| [formula, rest]));
    }
    plain
}

/// The text before and after the bracket that closes an open one.
fn group(text: &str, [opening, closing]: [char; 2]) -> Option<(&str, &str)> {
    let (mut depth, mut is_escaped) = (1_usize, false);
    let (end, _) = text.char_indices().find(|&(_, next)| {
        if !std::mem::take(&mut is_escaped) {
            is_escaped = next == '\\';
            depth = depth + usize::from(next == opening) - usize::from(next == closing);
        }
        depth == 0
    })?;
    Some((&text[..end], &text[end + 1..]))
}

/// The argument that opens the text, and what follows it. One that is not closed takes all.
fn argument(text: &str, brackets: [char; 2]) -> (&str, &str) {
    let inner = text.trim_start().strip_prefix(brackets[0]);
    inner.map_or(("", text), |inner| group(inner, brackets).unwrap_or((inner, "")))
}

/// Drops each pair of `$` that holds a formula. Any other `$` is an end marker.
fn without_dollars(line: &str, kept: &Kept) -> String {
    let formula = |inner: &str| without_typst(&without_spacing(inner, kept), kept);
    for (opening, closing) in [("$$", "$$"), ("\\(", "\\)"), ("\\[", "\\]")] {
        let inner = line.strip_prefix(opening).and_then(|rest| rest.strip_suffix(closing));
        let is_formula = |inner: &&str| match opening {
            "\\[" => inner.contains('\\') || split_arrow(inner).is_some(),
            _ => !inner.trim().is_empty(),
        };
        if let Some(inner) = inner.filter(is_formula).filter(|inner| !inner.contains(opening)) {
            return formula(inner);
        }
    }
    if line == "$$$" {
        return "$".into();
    }
    let line = &with_single_dollars(line);
    let next_dollar = |text: &str| {
        text.match_indices('$').map(|(at, _)| at).find(|&at| !text[..at].ends_with('\\'))
    };
    let (mut plain, mut rest) = (String::new(), line.as_str());
    while let Some(opening) = next_dollar(rest) {
        plain += &rest[..opening];
        rest = &rest[opening + 1..];
        let inner = next_dollar(rest).map(|closing| &rest[..closing]);
        match inner.filter(|inner| is_formula(inner, line)) {
            Some(inner) => {
                plain += &formula(inner);
                rest = &rest[inner.len() + 1..];
            }
            None => plain.push('$'),
        }
    }
    plain + rest
}

/// Whether the text between two `$` of a line is a formula.
fn is_formula(inner: &str, line: &str) -> bool {
    let is_whole = inner.len() + 2 == line.len();
    let is_enclosed = !inner.starts_with([',', ';', '/', '|', ']', '}', ')'])
        && !inner.ends_with([',', ';', '/', '|', '[', '{', '(']);
    let is_bracket = inner.len() == 1 && "()[]".contains(inner);
    let is_statement = inner.contains(" = ") && inner.contains('{') || inner.contains(" arrow");
    inner.contains('\\') && (is_whole || is_enclosed)
        || hugs(inner) && (is_whole || is_enclosed || is_bracket)
        || is_whole && (is_statement || split_arrow(inner).is_some())
}

/// `$$…$$` and `\(…\)` inside a line to `$…$`, where they hold a command.
fn with_single_dollars(line: &str) -> String {
    let mut line = line.to_owned();
    for (opening, closing) in [("$$", "$$"), ("\\(", "\\)")] {
        let (mut plain, mut rest) = (String::new(), line.as_str());
        while let Some((before, after)) = rest.split_once(opening)
            && let Some((inner, after)) = after.split_once(closing)
            && has_command(inner)
            && !inner.contains('$')
        {
            plain.extend([before, "$", inner.trim(), "$"]);
            rest = after;
        }
        line = plain + rest;
    }
    line
}

/// Inside a formula `~` is a blank, `&` aligns and `\\` ends a line.
fn without_spacing(formula: &str, kept: &Kept) -> String {
    let (mut plain, mut characters) = (String::new(), formula.chars().peekable());
    while let Some(next) = characters.next() {
        let is_alternative = plain.trim_end().ends_with(['>', '→', '|']) || plain.ends_with("to ");
        match next {
            '\\' if !kept.has("\\") && characters.next_if_eq(&'\\').is_some() => plain.push('\n'),
            '\\' => plain.extend([next].into_iter().chain(characters.next())),
            // Some books write either for ε.
            '~' | '&' if is_alternative && characters.peek().is_none() => plain.push(next),
            '~' if !kept.has("~") && formula != "~" => plain.push(' '),
            '&' if !kept.has("&") && formula != "&" => {
                plain += if characters.next_if_eq(&'&').is_some() { "  " } else { "" };
            }
            _ => plain.push(next),
        }
    }
    plain
}

/// Typst quotes words in a formula, and names its signs without a backslash.
fn without_typst(formula: &str, kept: &Kept) -> String {
    if has_command(formula) {
        return formula.to_owned();
    }
    let parts: Vec<_> = formula.split('"').collect();
    let is_quoted = parts.len() % 2 == 1
        && !kept.has("\"")
        && parts.iter().skip(1).step_by(2).all(|word| hugs(word) && !word.contains("->"));
    let with_signs = |part: &str| {
        let sign = |word| TYPST_SIGNS.iter().find(|sign| sign.0 == word && !kept.has(word));
        let words = part.split(' ').map(|word| sign(word).map_or(word, |sign| sign.1));
        words.collect::<Vec<_>>().join(" ")
    };
    if !is_quoted {
        return with_signs(formula);
    }
    let each = parts.iter().enumerate();
    each.map(|(at, &part)| if at % 2 == 0 { with_signs(part) } else { part.to_owned() }).collect()
}

fn without_commands(line: &str, kept: &Kept) -> String {
    let (mut plain, mut rest) = (String::new(), line);
    // For each open brace, what its closing one shows.
    let mut closings: Vec<&str> = Vec::new();
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        match character {
            '{' if opens_with_switch(rest) => closings.push(""),
            '{' => {
                closings.push("}");
                plain.push('{');
            }
            '}' => plain += closings.pop().unwrap_or("}"),
            '\\' => rest = command(rest, kept, &mut plain, &mut closings),
            _ => plain.push(character),
        }
    }
    plain
}

/// Whether a group only holds a font or a colour in, as `{\bf id}` does.
fn opens_with_switch(group: &str) -> bool {
    let name = group.strip_prefix('\\').map_or("", name_at);
    name == "color" || meaning(name) == Some("") && group[name.len() + 1..].starts_with(' ')
}

/// Writes what the command after a backslash shows, and returns what follows it.
fn command<'t>(
    text: &'t str,
    kept: &Kept,
    plain: &mut String,
    closings: &mut Vec<&str>,
) -> &'t str {
    let name = name_at(text);
    let mut rest = &text[name.len()..];
    if let Some((_, arrow)) = LONG_ARROWS.iter().find(|arrow| arrow.0 == name) {
        let (label, rest) = argument(argument(rest, ['[', ']']).1, ['{', '}']);
        *plain += &labelled(arrow, label);
        return rest;
    }
    if is_command_among(STACKED, name) {
        let (label, after) = argument(rest, ['{', '}']);
        let base = after.strip_prefix('{').and_then(|base| base.split_once('}'));
        let sign = base.and_then(|(base, rest)| {
            Some((
                base.trim().strip_prefix('\\').map_or(Some(base.trim()), |name| meaning(name))?,
                rest,
            ))
        });
        // A base that is more than one sign is read as any other text.
        let Some((sign, rest)) = sign else { return after_opening(after, closings) };
        *plain += &labelled(sign, label);
        return rest;
    }
    if is_command_among(UNSEEN_ARGUMENT, name) {
        rest = argument(rest.trim_start_matches('*'), ['{', '}']).1;
        return match name {
            "begin" if text.starts_with("begin{array}") => argument(rest, ['{', '}']).1,
            "begin" | "end" => rest,
            _ => after_opening(rest, closings),
        };
    }
    let is_style = name.len() >= LEAST_STYLE_LETTERS && rest.starts_with('{');
    match meaning(name).or((is_style || is_command_among(SIZES, name)).then_some("")) {
        Some("") => after_opening(rest, closings),
        Some(sign) => {
            // Angles hug the name of a nonterminal.
            plain.truncate(if name == "rangle" { plain.trim_end().len() } else { plain.len() });
            *plain += sign;
            rest = rest.strip_prefix("{}").unwrap_or(rest);
            if name == "langle" { rest.trim_start() } else { rest }
        }
        None if kept.has("\\")
            || !name.is_empty()
            || !text.starts_with(|it: char| it.is_ascii()) =>
        {
            plain.push('\\');
            text
        }
        None => {
            *plain += if text.starts_with([',', ';', ':', '!']) { " " } else { &text[..1] };
            &text[1..]
        }
    }
}

/// Enters the argument that opens the text, if there is one, without showing its braces.
fn after_opening<'t>(text: &'t str, closings: &mut Vec<&str>) -> &'t str {
    let inner = text.strip_prefix('{');
    closings.extend(inner.map(|_| ""));
    inner.unwrap_or(text)
}

/// A sign with a label above or below it. Only the symbol of a move is worth keeping.
fn labelled(sign: &str, label: &str) -> String {
    let word = label.rsplit('{').next().unwrap_or(label).trim_end_matches('}').trim();
    let word = word.strip_prefix('\\').and_then(meaning).unwrap_or(word);
    match (sign, word) {
        ("=", "·" | ".") => "≐".to_owned(),
        ("→", word) if !["", "lm", "rm"].contains(&word) => format!(" -{word}-> "),
        _ => sign.to_owned(),
    }
}

/// `⇒_{lm}` and `⇒^{*}` to `⇒`.
fn without_arrow_labels(line: &str) -> String {
    let (mut plain, mut rest) = (String::new(), line);
    while let Some(at) = rest.find(['_', '^']) {
        plain += &rest[..at];
        let (script, after) = rest[at..].split_at(1);
        if after.starts_with('{') && ["⇒", "=>", "→", "->"].iter().any(|it| plain.ends_with(it))
        {
            rest = argument(after, ['{', '}']).1;
        } else {
            plain += script;
            rest = after;
        }
    }
    plain + rest
}

/// Whether marks around this text touch it on both sides.
pub(super) fn hugs(inner: &str) -> bool {
    !inner.is_empty() && inner.trim().len() == inner.len()
}
