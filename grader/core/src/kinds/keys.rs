//! A table of the exercise file, whose values know their lines.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml::value::Datetime;

use crate::notation::listed;

/// With more typos than one in so many letters, a name is another word.
const LETTERS_PER_TYPO: usize = 4;
/// A shorter start is shared by chance.
const SHORTEST_STEM: usize = 3;
/// So few names are worth listing even beside a guess.
const FEW_NAMES: usize = 6;

/// Why an exercise cannot be set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The grammar file, if the fault is there and not in the exercise.
    pub file: Option<String>,
    pub line: usize,
    /// In lower case and without a period, as a compiler words it.
    pub cause: String,
}

#[derive(Clone, Debug, Default)]
pub struct Keys {
    line: usize,
    entries: Vec<(String, Node)>,
}

#[derive(Clone, Debug)]
struct Node {
    line: usize,
    value: Value,
}

#[derive(Clone, Debug)]
enum Value {
    /// With the line on which the text starts.
    Text(String, usize),
    Number(f64),
    Flag(bool),
    List(Vec<Node>),
    Table(Keys),
    Date(Datetime),
}

impl Refusal {
    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { file: None, line, cause: cause.into() }
    }
}

impl Keys {
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        let lines = Lines { text, breaks: text.match_indices('\n').map(|at| at.0).collect() };
        match DeTable::parse(text) {
            Ok(table) => Ok(lines.table(table.get_ref(), 1)),
            Err(error) => {
                let line = error.span().map_or(1, |span| lines.of(span.start));
                Err(Refusal::at(line, format!("this is not valid TOML: {}", error.message())))
            }
        }
    }

    /// The keys, in the order written.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.0.as_str())
    }

    /// The line on which the table starts.
    pub fn line(&self) -> usize {
        self.line
    }

    pub fn has(&self, key: &str) -> bool {
        self.node(key).is_some()
    }

    /// Takes these keys from `outer` where this table does not have them.
    pub fn inherit(&mut self, outer: &Self, keys: &[&str]) {
        for &key in keys {
            if let Some(node) = outer.node(key).filter(|_| !self.has(key)) {
                self.entries.push((key.to_owned(), node.clone()));
            }
        }
    }

    /// A refusal at the key's line, or at the table's if the key is absent.
    pub fn refuse(&self, key: &str, cause: impl Into<String>) -> Refusal {
        Refusal::at(self.node(key).map_or(self.line, |node| node.line), cause)
    }

    /// A refusal at a line, from 1, of the key's text.
    pub fn refuse_within(&self, key: &str, line: usize, cause: impl Into<String>) -> Refusal {
        match self.node(key).map(|node| &node.value) {
            Some(&Value::Text(_, first)) => Refusal::at(first + line.saturating_sub(1), cause),
            _ => self.refuse(key, cause),
        }
    }

    pub fn allow_only(&self, known: &[&str]) -> Result<(), Refusal> {
        self.allow_only_as("key", known)
    }

    /// For a table whose keys are names of `what`.
    pub fn allow_only_as(&self, what: &str, known: &[&str]) -> Result<(), Refusal> {
        match self.names().find(|name| !known.contains(name)) {
            Some(name) => Err(self.refuse(name, unknown(what, name, known))),
            None => Ok(()),
        }
    }

    /// Refuses a list that is empty, or that holds something twice.
    pub fn each_once<T: PartialEq>(&self, key: &str, all: &[T]) -> Result<(), Refusal> {
        match (1..all.len()).find(|&at| all[..at].contains(&all[at])) {
            Some(at) => Err(self.refuse(key, format!("entry {} of `{key}` is a repeat", at + 1))),
            None if all.is_empty() => Err(self.refuse(key, format!("`{key}` is empty"))),
            None => Ok(()),
        }
    }

    /// Turns an absent value into a refusal: `keys.required("input", Keys::text)`.
    pub fn required<'a, T>(
        &'a self,
        key: &str,
        get: impl FnOnce(&'a Self, &str) -> Result<Option<T>, Refusal>,
    ) -> Result<T, Refusal> {
        get(self, key)?.ok_or_else(|| self.refuse(key, format!("`{key}` is missing here")))
    }

    pub fn text(&self, key: &str) -> Result<Option<&str>, Refusal> {
        self.get(key, "text in quotes", |value| match value {
            Value::Text(text, _) => Some(text.as_str()),
            _ => None,
        })
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>, Refusal> {
        self.get(key, "true or false", |value| match value {
            Value::Flag(flag) => Some(*flag),
            _ => None,
        })
    }

    /// A date or a time, with or without quotes.
    pub fn date(&self, key: &str) -> Result<Option<Datetime>, Refusal> {
        self.get(key, "a date such as 2026-10-05 23:59", |value| match value {
            Value::Date(date) => Some(*date),
            Value::Text(text, _) => text.parse().ok(),
            _ => None,
        })
    }

    pub fn number(&self, key: &str, range: RangeInclusive<f64>) -> Result<Option<f64>, Refusal> {
        let wanted = format!("a number from {} to {}", range.start(), range.end());
        self.get(key, &wanted, |value| match value {
            Value::Number(number) if range.contains(number) => Some(*number),
            _ => None,
        })
    }

    pub fn whole(&self, key: &str, range: RangeInclusive<usize>) -> Result<Option<usize>, Refusal> {
        let wanted = format!("a whole number from {} to {}", range.start(), range.end());
        self.get(key, &wanted, |value| match *value {
            Value::Number(number) if number.fract() == 0.0 && number >= 0.0 => {
                Some(number as usize).filter(|whole| range.contains(whole))
            }
            _ => None,
        })
    }

    /// A list of texts. One text alone is a list of one, and a number is its digits.
    pub fn texts(&self, key: &str) -> Result<Option<Vec<String>>, Refusal> {
        let text = |value: &Value| match value {
            Value::Text(text, _) => Some(text.clone()),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        };
        self.get(key, "a list of texts in quotes", |value| match value {
            Value::List(nodes) => nodes.iter().map(|node| text(&node.value)).collect(),
            one => Some(vec![text(one)?]),
        })
    }

    pub fn table(&self, key: &str) -> Result<Option<&Self>, Refusal> {
        self.get(key, "a table", Value::table)
    }

    /// A list of tables. One table alone is a list of one.
    pub fn tables(&self, key: &str) -> Result<Option<Vec<&Self>>, Refusal> {
        self.get(key, "a list of tables", |value| match value {
            Value::List(nodes) => nodes.iter().map(|node| node.value.table()).collect(),
            one => Some(vec![one.table()?]),
        })
    }

    /// One of a few names, in any case.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<Option<T>, Refusal> {
        let Some(name) = self.text(key)? else { return Ok(None) };
        match choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(name)) {
            Some(choice) => Ok(Some(choice.1)),
            None => {
                let known: Vec<_> = choices.iter().map(|choice| choice.0).collect();
                Err(self.refuse(key, unknown(key, name, &known)))
            }
        }
    }

    /// A value of any type, on one line.
    pub fn as_toml(&self, key: &str) -> Option<String> {
        Some(self.node(key)?.value.plain().to_string())
    }

    fn node(&self, key: &str) -> Option<&Node> {
        self.entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    fn get<'a, T>(
        &'a self,
        key: &str,
        wanted: &str,
        convert: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Result<Option<T>, Refusal> {
        let refusal = || self.refuse(key, format!("`{key}` must be {wanted}"));
        self.node(key).map(|node| convert(&node.value).ok_or_else(refusal)).transpose()
    }
}

impl Value {
    fn plain(&self) -> toml::Value {
        match self {
            Self::Text(text, _) => text.as_str().into(),
            Self::Number(number) => number.to_string().into(),
            Self::Flag(flag) => (*flag).into(),
            Self::Date(date) => (*date).into(),
            Self::List(nodes) => {
                toml::Value::Array(nodes.iter().map(|it| it.value.plain()).collect())
            }
            Self::Table(keys) => toml::Value::Table(
                keys.entries.iter().map(|(key, node)| (key.clone(), node.value.plain())).collect(),
            ),
        }
    }

    fn table(&self) -> Option<&Keys> {
        match self {
            Self::Table(keys) => Some(keys),
            _ => None,
        }
    }
}

/// The known name that this one misspells, cuts short or runs on from, if there is any.
fn nearest<'k>(name: &str, known: &[&'k str]) -> Option<&'k str> {
    let (typed, name) = (name, letters(name));
    let distance = |known: &str| {
        let known = letters(known);
        let edits = strsim::damerau_levenshtein(&name, &known);
        let shorter = name.chars().count().min(known.chars().count());
        let is_part =
            shorter >= SHORTEST_STEM && (known.starts_with(&name) || name.starts_with(&known));
        (is_part || edits <= (shorter + 1) / LETTERS_PER_TYPO).then_some(edits)
    };
    let near = known.iter().filter_map(|&known| Some((distance(known)?, known)));
    near.min_by_key(|&(edits, known)| (edits, known.len().abs_diff(typed.len()))).map(|it| it.1)
}

/// Case, blanks, `-` and `_` make no difference between names.
fn letters(name: &str) -> String {
    name.to_lowercase().chars().filter(|next| !"-_ ".contains(*next)).take(100).collect()
}

/// Why a name is refused: with the known one that is near it, or else with all that are allowed.
pub fn unknown(what: &str, name: &str, known: &[&str]) -> String {
    let mut seen = BTreeSet::new();
    let known: Vec<_> = known.iter().copied().filter(|known| seen.insert(*known)).collect();
    let advice = match (nearest(name, &known), known.len()) {
        (Some(guess), 2..=FEW_NAMES) => {
            format!("did you mean `{guess}`? It can be {}", listed(&known, "or"))
        }
        (Some(guess), _) => format!("did you mean `{guess}`?"),
        (None, 0) => "none is allowed here".to_owned(),
        (None, _) => format!("it can be {}", listed(&known, "or")),
    };
    format!("unknown {what} `{name}`; {advice}")
}

struct Lines<'t> {
    text: &'t str,
    breaks: Vec<usize>,
}

impl Lines<'_> {
    fn of(&self, byte: usize) -> usize {
        1 + self.breaks.partition_point(|&at| at < byte)
    }

    fn table(&self, table: &DeTable, line: usize) -> Keys {
        let entries =
            table.iter().map(|(key, value)| (key.get_ref().to_string(), self.node(value)));
        Keys { line, entries: entries.collect() }
    }

    /// The parser bounds the depth of nesting.
    fn node(&self, spanned: &Spanned<DeValue>) -> Node {
        let line = self.of(spanned.span().start);
        let value = match spanned.get_ref() {
            DeValue::String(text) => {
                let opens_below = self.text.as_bytes().get(spanned.span().start + 3)
                    == Some(&b'\n')
                    && spanned.span().len() > 6;
                Value::Text(text.to_string(), line + usize::from(opens_below))
            }
            DeValue::Integer(whole) => {
                let number = i64::from_str_radix(whole.as_str(), whole.radix());
                Value::Number(number.map_or(f64::NAN, |number| number as f64))
            }
            DeValue::Float(number) => Value::Number(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(date) => Value::Date(*date),
            DeValue::Array(all) => Value::List(all.iter().map(|one| self.node(one)).collect()),
            DeValue::Table(table) => Value::Table(self.table(table, line)),
        };
        Node { line, value }
    }
}

#[cfg(test)]
mod tests {
    use super::{nearest, unknown};

    const KNOWN: [&str; 7] =
        ["points", "prompt", "grammar", "grammar_file", "epsilon_in_first", "id", "input"];

    #[test]
    fn only_what_is_near_is_suggested() {
        for (name, meant) in [
            ("pionts", "points"),
            ("Grammer", "grammar"),
            ("grammar-files", "grammar_file"),
            ("inputs", "input"),
            ("eps", "epsilon_in_first"),
        ] {
            assert_eq!(nearest(name, &KNOWN), Some(meant));
        }
        for name in ["slip_cost", "weight", "is", "text", ""] {
            assert_eq!(nearest(name, &KNOWN), None, "{name}");
        }
        assert_eq!(
            unknown("key", "weight", &KNOWN[..2]),
            "unknown key `weight`; it can be points or prompt"
        );
    }
}
