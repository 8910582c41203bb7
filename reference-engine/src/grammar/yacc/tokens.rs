//! Cuts a yacc file into tokens, and passes over its code and comments.

use crate::grammar::GrammarError;

/// A symbol as it is written. `a`, `'a'` and `"a"` are three symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Identifier(String),
    Character(String),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name(Name),
    /// `%left`, without the sign.
    Directive(String),
    Number {
        is_zero: bool,
    },
    /// Code in braces.
    Code,
    Colon,
    Bar,
    Semicolon,
    /// The first `%%`.
    Rules,
}

/// The tokens before the epilogue, each with its line. Type tags and named references are dropped.
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token)>, GrammarError> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut tokens = Vec::new();
    let (mut rest, mut line, mut in_rules) = (text.trim_start_matches('\u{feff}'), 1, false);
    while !rest.is_empty() {
        let (length, token) = next(rest).map_err(|cause| GrammarError::new(line, cause))?;
        if token == Some(Token::Rules) && in_rules {
            break;
        }
        in_rules |= matches!(token, Some(Token::Rules | Token::Colon));
        tokens.extend(token.map(|token| (line, token)));
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    Ok(tokens)
}

/// The length of what the text begins with, and its token if it has one.
fn next(text: &str) -> Result<(usize, Option<Token>), String> {
    let unclosed =
        |opening: &str, closing: &str| format!("this `{opening}` has no closing `{closing}`");
    if let Some(length) = comment(text) {
        return Ok((length.ok_or_else(|| unclosed("/*", "*/"))?, None));
    }
    let is_part = |part: char| part.is_alphanumeric() || "_.-".contains(part);
    let word = |text: &str| text.find(|part| !is_part(part)).unwrap_or(text.len());
    let first = text.chars().next().unwrap_or(' ');
    Ok(match first {
        '%' if text.starts_with("%%") => (2, Some(Token::Rules)),
        '%' if text.starts_with("%{") => {
            (prologue(text).ok_or_else(|| unclosed("%{", "%}"))?, None)
        }
        // A predicate `%?{ }` takes the place of an action.
        '%' if text.starts_with("%?") => (2, None),
        '%' if word(&text[1..]) > 0 => {
            let length = 1 + word(&text[1..]);
            (length, Some(Token::Directive(text[1..length].replace('_', "-"))))
        }
        '{' => (braces(text).ok_or_else(|| unclosed("{", "}"))?, Some(Token::Code)),
        '<' => (tag(text).ok_or_else(|| unclosed("<", ">"))?, None),
        '[' => {
            let inner = text[1..].trim_start();
            let after = inner[word(inner)..].trim_start().strip_prefix(']');
            let cause = "`[ ]` holds one name for the symbol before it; yacc has no optional parts";
            (text.len() - after.ok_or(cause)?.len(), None)
        }
        '\'' | '"' => {
            let length = quoted(text).ok_or_else(|| unclosed(&text[..1], &text[..1]))?;
            let inner = unescaped(&text[1..length - 1]);
            let name = if first == '"' { Name::Text(inner) } else { Name::Character(inner) };
            (length, Some(Token::Name(name)))
        }
        // An alias for translation, `_("number")`.
        '_' if text.starts_with("_(\"") => {
            let length = quoted(&text[2..]).filter(|length| text[2 + length..].starts_with(')'));
            let length = length.ok_or_else(|| unclosed("_(\"", "\")"))?;
            (length + 3, Some(Token::Name(Name::Text(unescaped(&text[3..=length])))))
        }
        '#' if text.starts_with("#line") => (text.find('\n').unwrap_or(text.len()), None),
        ':' => (1, Some(Token::Colon)),
        '|' => (1, Some(Token::Bar)),
        ';' => (1, Some(Token::Semicolon)),
        // Old files have commas between tokens, and `=` before an action.
        ',' | '=' => (1, None),
        _ if first.is_whitespace() => (first.len_utf8(), None),
        '0'..='9' => {
            let is_zero = text[..word(text)].chars().all(|digit| "0xX".contains(digit));
            (word(text), Some(Token::Number { is_zero }))
        }
        _ if is_part(first) && first != '-' => {
            let written = &text[..word(text)];
            let name = if written == "YYerror" { "error" } else { written };
            (written.len(), Some(Token::Name(Name::Identifier(name.to_owned()))))
        }
        _ => {
            let shown = first.escape_debug();
            return Err(format!(
                "`{shown}` has no meaning in yacc; a rule reads `a: b | c ;`, and a terminal is \
                 quoted, as in `'{shown}'`"
            ));
        }
    })
}

/// If a comment starts here, its length, or `None` for one that never ends.
fn comment(text: &str) -> Option<Option<usize>> {
    if text.starts_with("//") {
        return Some(Some(text.find('\n').unwrap_or(text.len())));
    }
    Some(text.strip_prefix("/*")?.find("*/").map(|at| at + 4))
}

/// The length of the quoted text that starts here and ends on the same line.
fn quoted(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The length of one comment, literal or character of code. A quote that opens no literal, as in
/// `1'000`, is a character like any other.
fn piece_of_code(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let literal = match first {
        '/' if text.starts_with("//") => return Some(continued_line(text)),
        '"' => quoted(text),
        '\'' => quoted(text).filter(|&length| is_character(&text[1..length - 1])),
        '`' => text[1..].find('`').map(|at| at + 2),
        // Bison takes `<<%` for a shift and a sign, not for `<` and a brace.
        '<' if text.starts_with("<<") => Some(2),
        // A whole number, so that the quotes between its digits open nothing.
        '0'..='9' => Some(number(text)),
        _ => None,
    };
    comment(text).unwrap_or(literal.or(Some(first.len_utf8())))
}

/// Tells C's `'a}'` from the code between two of Rust's lifetimes, as in `&'a x } | b { &'a`.
fn is_character(inner: &str) -> bool {
    !(inner.starts_with(char::is_alphabetic) && inner.contains(' ') && inner.ends_with(['&', '<']))
}

fn number(text: &str) -> usize {
    let is_separator =
        |at: usize| text[at..].starts_with('\'') && text[at + 1..].starts_with(char::is_numeric);
    let mut parts = text.char_indices();
    let end = parts.find(|&(at, part)| !part.is_ascii_digit() && !is_separator(at));
    end.map_or(text.len(), |(at, _)| at)
}

/// The length of a line of code, which a backslash at its end carries on into the next.
fn continued_line(text: &str) -> usize {
    let mut ends = text.match_indices('\n').map(|(at, _)| at);
    let end = ends.find(|&at| !text[..at].trim_end_matches([' ', '\t']).ends_with('\\'));
    end.unwrap_or(text.len())
}

/// The length of an action. C also spells braces `<%` and `%>`, but only `}` ends the action.
fn braces(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (1, 1_isize);
    loop {
        match text.as_bytes()[at..] {
            [b'}', ..] if depth <= 1 => return Some(at + 1),
            [b'{', ..] | [b'<', b'%', ..] => depth += 1,
            [b'}', ..] | [b'%', b'>', ..] => depth -= 1,
            _ => {}
        }
        at += piece_of_code(&text[at..])?;
    }
}

fn prologue(text: &str) -> Option<usize> {
    let mut at = 2;
    while !text[at..].starts_with("%}") {
        at += piece_of_code(&text[at..])?;
    }
    Some(at + 2)
}

/// The length of a type such as `<std::vector<int>>`.
fn tag(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, character) in text.char_indices() {
        match character {
            '<' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            '>' if depth == 1 => return Some(at + 1),
            '>' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Undoes C's escapes, so that `'\n'` and `'\012'` are one symbol.
fn unescaped(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        plain += before;
        let letter = after.chars().next().unwrap_or('\\');
        let (skip, radix, most) = match letter {
            'x' => (1, 16, 2),
            'u' => (1, 16, 4),
            _ => (0, 8, 3),
        };
        let digits = after[skip..].chars().take(most).take_while(|digit| digit.is_digit(radix));
        let end = skip + digits.count();
        let coded = u32::from_str_radix(&after[skip..end], radix).ok().and_then(char::from_u32);
        let named = "abfnrtv".find(letter).map(|at| char::from(b"\x07\x08\x0c\n\r\t\x0b"[at]));
        plain.push(coded.or(named).unwrap_or(letter));
        rest = after.get(if coded.is_some() { end } else { letter.len_utf8() }..).unwrap_or("");
    }
    plain + rest
}
