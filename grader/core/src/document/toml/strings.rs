//! Quoted strings and keys. Each reader takes the rest of the file and returns what it leaves.

const DOUBLE_QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];
const SINGLE_QUOTES: [char; 3] = ['\'', '‘', '’'];
/// How many primes a string in single quotes may hold.
const MAX_PRIMES: usize = 32;
/// How far an unquoted key is followed in search of its `=`.
const MAX_KEY_BYTES: usize = 400;

/// LaTeX commands that begin like an escape.
const COMMANDS: [&str; 12] = [
    "to",
    "text",
    "texttt",
    "textbf",
    "textit",
    "textrm",
    "times",
    "top",
    "right",
    "rightarrow",
    "rangle",
    "rbrace",
];

pub fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches(|c: char| c != '\n' && c.is_whitespace())
}

/// The first line, and the rest from its line end on.
pub fn split_line(text: &str) -> (&str, &str) {
    text.split_at(text.find('\n').unwrap_or(text.len()))
}

/// Whether only blanks or a comment are left of the line.
pub fn at_line_end(text: &str) -> bool {
    let text = skip_blanks(text);
    text.is_empty() || text.starts_with(['\n', '#']) || text.starts_with("//")
}

/// The part of `text` that comes before `rest`, which is an end of it.
pub fn before<'a>(text: &'a str, rest: &str) -> &'a str {
    &text[..text.len() - rest.len()]
}

pub fn is_quote(character: char) -> bool {
    DOUBLE_QUOTES.contains(&character) || SINGLE_QUOTES.contains(&character)
}

/// A string on one line, in straight or curly quotes. `followers` may stand after it.
pub fn string<'a>(text: &'a str, followers: &str) -> Option<(String, &'a str)> {
    let open = text.chars().next()?;
    let body = &text[open.len_utf8()..];
    let fits = |(_, rest): &(&str, &str)| {
        let next = skip_blanks(rest);
        let another = next.len() < rest.len() && next.starts_with(is_quote);
        at_line_end(rest) || another || next.starts_with(|c| followers.contains(c))
    };
    if SINGLE_QUOTES.contains(&open) {
        // A quote that cannot end the string is a prime, as in 'E' -> + T E''.
        let quotes = if open == '\'' { &SINGLE_QUOTES[..1] } else { &SINGLE_QUOTES };
        let (inner, rest) = closings(body, quotes, false).take(MAX_PRIMES).find(fits)?;
        return Some((inner.to_owned(), rest));
    }
    let first = |quotes| closings(body, quotes, true).next().filter(fits);
    let (inner, rest) = match open {
        '"' => first(&DOUBLE_QUOTES[..1]).or_else(|| first(&DOUBLE_QUOTES))?,
        _ if DOUBLE_QUOTES.contains(&open) => first(&DOUBLE_QUOTES)?,
        _ => return None,
    };
    Some((unescape(inner), rest))
}

/// The text before and after each of `quotes` on the first line.
fn closings<'a>(
    body: &'a str,
    quotes: &[char],
    escapes: bool,
) -> impl Iterator<Item = (&'a str, &'a str)> {
    let mut escaped = false;
    body.char_indices().take_while(|&(_, c)| c != '\n').filter_map(move |(at, character)| {
        let closes = !escaped && quotes.contains(&character);
        escaped = escapes && !escaped && character == '\\';
        closes.then(|| (&body[..at], &body[at + character.len_utf8()..]))
    })
}

/// A string in triple quotes, and whether they are closed. If not, it ends with its section.
pub fn long_string(text: &str) -> Option<(String, &str, bool)> {
    let triple = |text: &str, quotes: &[char]| {
        let opening: String = text.chars().take(3).filter(|c| quotes.contains(c)).collect();
        (opening.chars().count() == 3).then_some(opening.len())
    };
    let quotes = if text.starts_with('\'') { &SINGLE_QUOTES[..1] } else { &DOUBLE_QUOTES };
    let escapes = quotes.len() > 1;
    let body = &text[triple(text, quotes)?..];
    let read = |inner: &str| if escapes { unescape(inner) } else { inner.to_owned() };
    let (mut escaped, mut next_section) = (false, None);
    for (at, character) in body.char_indices() {
        if let Some(length) = triple(&body[at..], quotes).filter(|_| !escaped) {
            if next_section.is_some() && body[..at].trim_end_matches(' ').ends_with('=') {
                break;
            }
            let rest = &body[at + length..];
            let extra = rest.bytes().take(2).take_while(|&b| char::from(b) == quotes[0]).count();
            return Some((read(&body[..at + extra]), &rest[extra..], true));
        }
        if character == '\n' && next_section.is_none() && is_plain_header(&body[at + 1..]) {
            next_section = Some(at);
        }
        escaped = escapes && !escaped && character == '\\';
    }
    let (inner, rest) = body.split_at(next_section.unwrap_or(body.len()));
    Some((read(inner), rest, false))
}

/// Whether the first line is a header that could not be an array: `[follow]`, `[table."E'"]`.
pub fn is_plain_header(text: &str) -> bool {
    let Some(name) = skip_blanks(text).strip_prefix('[') else { return false };
    let name = name.strip_prefix('[').unwrap_or(name);
    let (name, rest) = name.split_at(name.find([']', '[', '\n', ',', ' ']).unwrap_or(name.len()));
    name.starts_with(char::is_alphabetic)
        && !["true", "false"].contains(&name)
        && rest.starts_with(']')
        && at_line_end(rest.trim_start_matches(']'))
}

/// Undoes TOML's escapes. Any other backslash stays, as in `"\epsilon"` or `"\$"`.
fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        text.push_str(plain);
        let word = after.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let code = |digits: usize| {
            let number = u32::from_str_radix(after.get(1..=digits)?, 16).ok()?;
            Some((char::from_u32(number)?, digits + 1))
        };
        let escape = match after.chars().next() {
            _ if COMMANDS.contains(&word) => None,
            Some(character @ ('"' | '\\')) => Some((character, 1)),
            Some('n') => Some(('\n', 1)),
            Some('t') => Some(('\t', 1)),
            Some('r') => Some(('\n', if after.starts_with("r\\n") { 3 } else { 1 })),
            Some('x') => code(2),
            Some('u') => code(4),
            Some('U') => code(8),
            _ if skip_blanks(after).starts_with('\n') => {
                rest = after.trim_start();
                continue;
            }
            _ => None,
        };
        let (character, length) = escape.unwrap_or(('\\', 0));
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

/// One part of a dotted key: how it is written, and what it means.
pub type Part<'a> = (&'a str, String);

/// A key, and the text after its `=`. Unquoted, it may be any symbol: `E'`, `(`, `<=`, even `=`.
pub fn key(text: &str) -> Option<(Vec<Part<'_>>, &str)> {
    if let Some((name, rest)) = string(text, "=:")
        && let Some(value) = skip_blanks(rest).strip_prefix(['=', ':', '＝'])
    {
        return Some((vec![(before(text, rest), name)], value));
    }
    let (window, _) = split_line(&text[..text.floor_char_boundary(MAX_KEY_BYTES)]);
    let mut signs = window.match_indices(['=', '＝']).filter(|&(at, _)| at > 0).take(4);
    let (at, sign) = signs.find(|&(at, sign)| {
        let (name, value) = (&window[..at], &window[at + sign.len()..]);
        let in_quotes = name.contains(".\"") && name.matches('"').count() % 2 == 1;
        let arrow = name.ends_with("::") || value.starts_with("> ") && !at_line_end(&value[1..]);
        let second_sign = skip_blanks(value).strip_prefix('=');
        let in_symbol = (!name.ends_with(char::is_whitespace) || value.starts_with('='))
            && second_sign.is_some_and(|rest| !at_line_end(rest) && !rest.starts_with('.'));
        !(in_quotes || arrow || in_symbol || name.ends_with(" =") && name.trim() != "=")
    })?;
    Some((parts(window[..at].trim_end()), &text[at + sign.len()..]))
}

/// Splits a key at its dots, unless they are symbols or the dot of an item.
pub fn parts(name: &str) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    let mut rest = name;
    loop {
        let (part, after) = match string(rest, ".") {
            Some((meaning, after)) => ((before(rest, after), meaning), skip_blanks(after)),
            None => {
                let (word, after) = rest.split_at(rest.find('.').unwrap_or(rest.len()));
                let word = word.trim_end();
                if word.is_empty() || word.contains(char::is_whitespace) {
                    break;
                }
                ((word, word.to_owned()), after)
            }
        };
        parts.push(part);
        match after.strip_prefix('.') {
            Some(next) => rest = skip_blanks(next),
            None if after.is_empty() => return parts,
            None => break,
        }
    }
    vec![(name, name.to_owned())]
}
