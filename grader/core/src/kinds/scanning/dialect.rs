//! How an exercise writes regular expressions.

use reference_engine::regular::{Dot, Regex, Syntax};

use crate::kinds::{Keys, Refusal, Setting};
use crate::notation::Book;

/// The signs on which textbooks differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Dialect {
    plus_is_union: bool,
    optional_brackets: bool,
    dot: Dot,
}

impl Dialect {
    /// `dot` is what a dot is unless the style makes it concatenate.
    pub fn of(setting: &Setting, dot: Dot) -> Result<Self, Refusal> {
        let is_dhamdhere = setting.style().book == Book::Dhamdhere;
        Ok(Self {
            plus_is_union: setting.choice("union", &[("|", false), ("+", true)])?.unwrap_or(false),
            optional_brackets: is_dhamdhere,
            dot: if is_dhamdhere { Dot::Concatenation } else { dot },
        })
    }

    pub fn apply(self, syntax: Syntax) -> Syntax {
        let syntax = syntax.plus_is_union(self.plus_is_union).dot(self.dot);
        syntax.optional_brackets(self.optional_brackets)
    }

    /// The dialects that differ only in signs which the text holds, nearest first, each with what
    /// it reads differently.
    pub fn neighbours(self, text: &str) -> Vec<(Self, Vec<&'static str>)> {
        let mut all = vec![(self, Vec::new())];
        let mut vary = |sign: char, what: &'static str, change: &dyn Fn(Self) -> Self| {
            let changed =
                all.iter().map(|(dialect, said)| (change(*dialect), [&said[..], &[what]].concat()));
            let changed: Vec<_> = changed.filter(|_| text.contains(sign)).collect();
            for next in changed {
                if all.iter().all(|known| known.0 != next.0) {
                    all.push(next);
                }
            }
        };
        vary('.', "`.` as concatenation", &|other| Self { dot: Dot::Concatenation, ..other });
        vary('.', "`.` as any symbol", &|other| Self { dot: Dot::Any, ..other });
        vary('.', "`.` as a symbol", &|other| Self { dot: Dot::Symbol, ..other });
        vary('+', "`+` as union", &|other| Self { plus_is_union: true, ..other });
        vary('+', "`+` as repetition", &|other| Self { plus_is_union: false, ..other });
        vary('[', "`[ ]` as an optional part", &|other| Self { optional_brackets: true, ..other });
        vary('[', "`[ ]` as a class", &|other| Self { optional_brackets: false, ..other });
        all.sort_by_key(|(_, said)| said.len());
        all
    }

    /// For a task: the signs that do not mean what they do in most books.
    pub fn legend(self) -> String {
        let union = if self.plus_is_union { " `+` is union." } else { "" };
        let brackets = " `[r]` is an optional r, and a dot concatenates.";
        format!("{union}{}", if self.optional_brackets { brackets } else { "" })
    }
}

/// Adds the question's `definitions` to the syntax, and gives them as a sentence for its task.
pub fn define(setting: &Setting, syntax: &mut Syntax) -> Result<String, Refusal> {
    let Some(definitions) = setting.table("definitions")? else { return Ok(String::new()) };
    let mut written = Vec::new();
    for name in definitions.names() {
        let (text, regex) = parse(definitions, name, syntax)?;
        syntax.define(name, regex);
        written.push(format!("`{name}` is `{text}`"));
    }
    Ok(format!(" Here {}.", crate::notation::listed(&written, "and")))
}

/// The regex under a required key, and its text.
pub fn parse<'k>(keys: &'k Keys, key: &str, syntax: &Syntax) -> Result<(&'k str, Regex), Refusal> {
    let text = keys.required(key, Keys::text)?.trim_matches(['\r', '\n']);
    if text.trim().is_empty() {
        return Err(keys.refuse(key, format!("`{key}` is empty; the empty string is `ε`")));
    }
    let refuse = |error| keys.refuse(key, format!("`{key}` is no regular expression: {error}"));
    Ok((text, syntax.parse(text).map_err(refuse)?))
}
