//! Undoes Markdown, HTML, LaTeX and look-alike characters, so that readers see plain text.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::formulas::{hugs, without_formulas};
use super::kept::Kept;
use crate::lexicon::markup::{BLOCK_TAGS, ENTITIES, FONT_TAGS, LINE_BREAKS};

/// Plain, trimmed text. `<br>` becomes a line break, `s_5` becomes `s5`, `\to` becomes `→`, and a
/// `// comment` goes. A `$` that closes no formula stays, and so does a trailing period.
pub fn clean(text: &str) -> Cow<'_, str> {
    clean_keeping(text, &Kept::default())
}

pub(super) fn clean_keeping<'t>(text: &'t str, kept: &Kept) -> Cow<'t, str> {
    if is_plain(text) {
        return text.trim().into();
    }
    let text = without_html(fold(text, kept), kept);
    let lines = text.lines().map(|line| {
        let line = without_markdown(without_comment(line.trim(), kept), kept);
        without_scripts(&without_formulas(&line, kept), kept).trim().to_owned()
    });
    lines.collect::<Vec<_>>().join("\n").trim().to_owned().into()
}

/// Whether there is nothing to undo. Every reader asks this of every cell, so it takes one pass.
fn is_plain(text: &str) -> bool {
    let (mut before, mut has_dollar) = (' ', false);
    text.chars().all(|next| match (std::mem::replace(&mut before, next), next) {
        (_, '\\' | '`' | '_' | '&') | ('*', '*') | ('/', '/') | ('<', '/' | 'b' | 'B') => false,
        ('=', '=') | ('^', '{') => false,
        (_, '$') => !std::mem::replace(&mut has_dollar, true),
        _ => next.is_ascii() || "ελ→·•⇒".contains(next),
    })
}

/// Look-alike characters to the ones on a keyboard.
fn fold(text: &str, kept: &Kept) -> String {
    let mut folded = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            _ if character.is_ascii() || kept.characters.contains(&character) => {
                folded.push(character);
            }
            '’' | '‘' | '′' | '´' | 'ʼ' | 'ʹ' | '‛' => folded.push('\''),
            '″' => folded.push_str("''"),
            '“' | '”' | '„' => folded.push('"'),
            '∗' | '⋆' | '✱' => folded.push('*'),
            '−' | '–' | '‐' | '‑' | '‒' => folded.push('-'),
            '⋅' | '∙' => folded.push('·'),
            '、' => folded.push(','),
            '。' => folded.push('.'),
            '⟨' | '〈' | '‹' => folded.push('<'),
            '⟩' | '〉' | '›' => folded.push('>'),
            '【' => folded.push('['),
            '】' => folded.push(']'),
            '∣' | '│' => folded.push('|'),
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{fe0f}' | '\u{ad}' => {}
            '\u{2028}' | '\u{2029}' | '\u{85}' => folded.push('\n'),
            _ if character.is_whitespace() => folded.push(' '),
            // Full-width forms, subscripts and the letters of an equation editor.
            '\u{ff01}'..='\u{ff5e}' | '₀'..='₉' | '\u{1d400}'..='\u{1d7ff}' | 'ϵ' | 'ℎ' => {
                folded.extend(character.nfkc());
            }
            _ => folded.push(character),
        }
    }
    folded
}

fn without_html(mut text: String, kept: &Kept) -> String {
    if text.contains('<') {
        for tag in LINE_BREAKS {
            if !kept.has(tag) {
                text = text.replace(tag, "\n");
            }
        }
        for tag in FONT_TAGS.into_iter().chain(BLOCK_TAGS.iter()) {
            let closing = format!("</{tag}>");
            if text.contains(&closing) {
                text = without_tag(&text.replace(&closing, ""), tag);
            }
        }
    }
    if text.contains('&') {
        for (entity, meaning) in ENTITIES {
            text = text.replace(entity, meaning);
        }
    }
    text
}

/// Drops each opening tag of this name, with its attributes.
fn without_tag(text: &str, name: &str) -> String {
    let opening = format!("<{name}");
    let mut parts = text.split(&opening);
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_tag =
            |inner: &str| inner.is_empty() || inner.starts_with(' ') && inner.contains('=');
        let rest = part.split_once('>').filter(|(inner, _)| is_tag(inner));
        plain.extend(rest.map_or([opening.as_str(), part], |(_, rest)| ["", rest]));
    }
    plain
}

fn without_comment<'t>(line: &'t str, kept: &Kept) -> &'t str {
    let opens = |&(at, _): &(usize, &str)| {
        !kept.has("/") || line[..at].ends_with([' ', '\t', '}']) && !kept.has("//")
    };
    // Where `/` is a terminal, `a //` may list it after a separator.
    let has_words = |&(at, _): &(usize, &str)| line[at..].contains(char::is_alphabetic);
    let start = line.match_indices("//").filter(opens).take(1).find(has_words);
    start.map_or(line, |(at, _)| line[..at].trim_end())
}

fn without_markdown(line: &str, kept: &Kept) -> String {
    let mut line = line.to_owned();
    if line.contains('`') && !kept.has("`") {
        // One alone is a prime, from a keyboard that has no other.
        let is_paired = line.matches('`').count().is_multiple_of(2)
            && !line.split('`').next().is_some_and(|head| head.ends_with(char::is_alphabetic));
        line = line.replace('`', if is_paired { "" } else { "'" });
    }
    // Inside a line, `==` is more often an operator or a part of an arrow than a highlight.
    if !kept.has("==") && line.contains("==$") && line.contains("$==") {
        line = line.replace("==$", "$").replace("$==", "$");
    }
    let highlighted = line.strip_prefix("==").and_then(|rest| rest.strip_suffix("=="));
    if let Some(inner) =
        highlighted.filter(|it| hugs(it) && !it.starts_with(['=', '>']) && !kept.has("=="))
    {
        line = inner.to_owned();
    }
    for mark in ["**", "__"] {
        let inner = line.strip_prefix(mark).and_then(|rest| rest.strip_suffix(mark));
        if let Some(inner) = inner.filter(|inner| hugs(inner) && !inner.contains(mark)) {
            line = inner.to_owned();
        } else if !kept.has(mark) {
            let parts: Vec<_> = line.split(mark).collect();
            if parts.len() % 2 == 1 && parts.iter().skip(1).step_by(2).all(|inner| hugs(inner)) {
                line = parts.concat();
            }
        }
    }
    line
}

/// `s_5`, `s_{36}` and `E^{'}` to `s5`, `s36` and `E'`.
fn without_scripts(line: &str, kept: &Kept) -> String {
    let line = line.replace("^{'}", "'").replace("^{''}", "''");
    let line = if kept.has("^") { line } else { line.replace("^'", "'") };
    let mut parts = line.split('_');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let braced = part.strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (index, rest) = braced.unwrap_or((part, ""));
        let digit = index.get(..1).filter(|first| first.as_bytes()[0].is_ascii_digit());
        let is_index = plain.ends_with(char::is_alphabetic)
            && digit.is_some_and(|digit| !kept.has(&format!("_{digit}")));
        plain += if is_index { "" } else { "_" };
        plain.extend([index, rest]);
    }
    plain
}
