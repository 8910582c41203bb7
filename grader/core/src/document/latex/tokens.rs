//! Cuts source text into tokens. Comments go, and verbatim text stays whole.

use crate::document::limits::{MAX_LATEX_TOKENS, Refusal};

const VERBATIM: [&str; 7] =
    ["verbatim", "verbatim*", "Verbatim", "BVerbatim", "lstlisting", "minted", "comment"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind<'a> {
    /// Without its backslash.
    Command(&'a str),
    /// Any run of blanks is one blank, or one `\n`.
    Char(char),
    /// An empty line.
    Paragraph,
    /// From `\verb`.
    Code(&'a str),
    /// The lines of a verbatim environment.
    Verbatim(&'a str),
    /// A listing in a programming language.
    Program,
    /// A command as LaTeX means it, whatever the author has defined since. `\let` makes these.
    Builtin(&'a str),
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub line: usize,
}

impl Kind<'_> {
    pub fn is_blank(self) -> bool {
        matches!(self, Kind::Char(' ' | '\n'))
    }
}

pub fn too_many() -> Refusal {
    Refusal(format!(
        "This file was not read: it has more than {MAX_LATEX_TOKENS} tokens when its macros are \
         expanded. Perhaps a macro calls itself."
    ))
}

pub fn of(mut rest: &str) -> Result<Vec<Token<'_>>, Refusal> {
    let (mut tokens, mut line) = (Vec::new(), 1);
    while let Some(first) = rest.chars().next() {
        let (kind, after) = match first {
            '\\' => command(&rest[1..]),
            '%' => {
                let end = rest.find('\n').unwrap_or(rest.len());
                let next =
                    rest[end..].strip_prefix('\n').unwrap_or("").trim_start_matches([' ', '\t']);
                (next.starts_with('\n').then_some(Kind::Paragraph), next)
            }
            _ if first.is_whitespace() => {
                let after = rest.trim_start();
                let kind = match rest[..rest.len() - after.len()].matches('\n').count() {
                    0 => Kind::Char(' '),
                    1 => Kind::Char('\n'),
                    _ => Kind::Paragraph,
                };
                (Some(kind), after)
            }
            _ => (Some(Kind::Char(first)), &rest[first.len_utf8()..]),
        };
        tokens.extend(kind.map(|kind| Token { kind, line }));
        if tokens.len() > MAX_LATEX_TOKENS {
            return Err(too_many());
        }
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    Ok(tokens)
}

/// The command at the start of `text`, which follows a backslash, and what is left.
fn command(text: &str) -> (Option<Kind<'_>>, &str) {
    let letters = text.find(|next: char| !next.is_ascii_alphabetic() && next != '@');
    let length = letters.unwrap_or(text.len()).max(text.chars().next().map_or(0, char::len_utf8));
    let (name, rest) = text.split_at(length);
    let special = match name {
        "verb" | "lstinline" => code(rest.strip_prefix('*').unwrap_or(rest)),
        "url" => code(rest),
        "begin" => verbatim(rest),
        _ => None,
    };
    special.unwrap_or((Some(Kind::Command(name)), rest))
}

/// It ends with its line at the latest.
fn code(text: &str) -> Option<(Option<Kind<'_>>, &str)> {
    let opening = text.chars().next()?;
    let closing = if opening == '{' { '}' } else { opening };
    let text = &text[opening.len_utf8()..];
    let (code, rest) = text.split_once([closing, '\n']).unwrap_or((text, ""));
    Some((Some(Kind::Code(code)), rest))
}

fn verbatim(text: &str) -> Option<(Option<Kind<'_>>, &str)> {
    let after = |name: &str| text.strip_prefix('{')?.strip_prefix(name)?.strip_prefix('}');
    let (name, text) = VERBATIM.into_iter().find_map(|name| Some((name, after(name)?)))?;
    let (inner, rest) = text.split_once(&format!("\\end{{{name}}}")).unwrap_or((text, ""));
    let has_options = inner.starts_with('[') && !name.starts_with("verbatim");
    let (options, body) = inner.split_once(']').filter(|_| has_options).unwrap_or(("", inner));
    let kind = match name {
        "comment" => None,
        "minted" => Some(body.strip_prefix("{text}").map_or(Kind::Program, Kind::Verbatim)),
        _ if options.contains("language") => Some(Kind::Program),
        _ => Some(Kind::Verbatim(body)),
    };
    Some((kind, rest))
}
