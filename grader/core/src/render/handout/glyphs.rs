//! Any text as LaTeX source that pdflatex sets with its standard fonts.

use unicode_normalization::UnicodeNormalization;

use crate::lexicon::latex::{ACCENTS, MATH, TEXT};

/// TeX reads a line into a buffer of fixed size.
const MAX_LINE_BYTES: usize = 1_000;

pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut line_start = 0;
    for character in text.replace(" -> ", " → ").nfc() {
        if out.len() - line_start > MAX_LINE_BYTES && character != ' ' {
            out += "%\n";
            line_start = out.len();
        }
        push(&mut out, character);
    }
    out
}

fn push(out: &mut String, character: char) {
    match character {
        '#' | '%' | '&' => *out += &format!("\\{character}"),
        // The text fonts hold other shapes at these places.
        '\\' | '{' | '}' | '_' | '^' | '~' | '<' | '>' | '|' | '"' | '$' => {
            *out += &format!("\\ascii{{{}}}", u32::from(character));
        }
        '`' => *out += "\\ascii{18}",
        // Braces keep these from being an argument of what precedes, or half of a ligature.
        '[' | ']' | '*' => *out += &format!("{{{character}}}"),
        '-' | '\'' if out.ends_with(character) => *out += &format!("\\kern0pt{character}"),
        ' '..='~' => out.push(character),
        _ if character.is_whitespace() || character.is_control() => out.push(' '),
        _ => push_foreign(out, character),
    }
}

fn push_foreign(out: &mut String, character: char) {
    let find = |table: &'static str, wanted: char| {
        table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(wanted))
    };
    if let Some(command) = find(MATH, character) {
        return *out += &format!("\\ensuremath{{{command}}}");
    }
    if let Some(command) = find(TEXT, character) {
        return *out += &format!("{{{command}}}");
    }
    let parts: Vec<char> = [character].into_iter().nfkd().collect();
    match parts[..] {
        [letter, accent] if letter.is_ascii_alphabetic() && find(ACCENTS, accent).is_some() => {
            *out += &format!("{}{{{letter}}}", find(ACCENTS, accent).unwrap_or_default());
        }
        [digit] if ('₀'..='₉').contains(&character) => {
            *out += &format!("\\textsubscript{{{digit}}}")
        }
        [digit] if "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ".contains(character) => {
            *out += &format!("\\textsuperscript{{{digit}}}");
        }
        _ if parts.iter().all(char::is_ascii) => parts.iter().for_each(|&part| push(out, part)),
        _ => *out += &format!("\\glyph{{{:04X}}}", u32::from(character)),
    }
}

#[cfg(test)]
mod tests {
    use super::escaped;

    #[test]
    fn every_character_has_an_ascii_form() {
        assert_eq!(escaped("$ % a_1"), r"\ascii{36} \% a\ascii{95}1");
        assert_eq!(escaped("--"), r"-\kern0pt-");
        assert_eq!(escaped("ε é 空"), r"\ensuremath{\varepsilon} \'{e} \glyph{7A7A}");
        assert!(escaped(&('\0'..'\u{3000}').collect::<String>()).is_ascii());
    }
}
