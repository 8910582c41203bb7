//! Writes expressions, sets and strings so that the same [`Syntax`] reads them back.

use super::parse::EPSILON_WORDS;
use super::regex::{Node, Repeat};
use super::{CharSet, Dot, Regex, Syntax};

/// What is escaped outside a class.
const SIGNS: &str = "|*+?()[]{\\.^'\" ∪∣·∘⋅∗⋆⁺∅ØεϵλΛ−–";

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Sequence,
    Factor,
}

impl Syntax {
    /// Writes a regular expression with no more brackets than it needs.
    pub fn write(&self, regex: &Regex) -> String {
        self.operand(regex, Binding::Union)
    }

    /// Writes the label of a move: a symbol as it is, a definition's name, or a class.
    pub fn write_set(&self, set: &CharSet) -> String {
        match set.ranges() {
            &[(only, same)] if only == same && !only.is_whitespace() => self.plain(only),
            _ => self.write(&Regex::set(set.clone())),
        }
    }

    /// Writes a string of symbols, with blanks between them if any has a longer name.
    pub fn write_string(&self, string: &str) -> String {
        let show = |symbol| if symbol == ' ' { "␣".to_owned() } else { self.plain(symbol) };
        match string {
            "" => self.epsilon.as_deref().unwrap_or("ε").to_owned(),
            _ => string.chars().map(show).collect::<Vec<_>>().join(self.gap()),
        }
    }

    fn gap(&self) -> &'static str {
        if self.names.is_empty() { "" } else { " " }
    }

    fn plain(&self, symbol: char) -> String {
        match symbol {
            '\n' | '\r' | '\t' => symbol.escape_default().to_string(),
            _ => self.word(symbol).map_or_else(|| symbol.to_string(), str::to_owned),
        }
    }

    fn escaped(&self, symbol: char, signs: &str) -> String {
        let is_name = self.names.iter().any(|(name, _)| name.chars().eq([symbol]));
        let plain = self.plain(symbol);
        match symbol {
            _ if signs.contains(symbol) || plain.starts_with(char::is_whitespace) => {
                format!("\\{symbol}")
            }
            _ if is_name && signs == SIGNS => format!("'{symbol}'"),
            _ if plain.starts_with(['*', '+', '?', '|', '(', ')', '.']) && signs == SIGNS => {
                format!("{{{plain}}}")
            }
            _ => plain,
        }
    }

    fn operand(&self, regex: &Regex, needed: Binding) -> String {
        let (text, binding) = match regex.node() {
            Node::Set(set) => self.alternatives(self.members(set)),
            Node::Union(parts) => {
                self.alternatives(parts.iter().map(|part| self.write(part)).collect())
            }
            Node::Sequence(parts) if parts.is_empty() => (self.write_string(""), Binding::Factor),
            Node::Sequence(parts) => {
                let parts = parts.iter().map(|part| self.operand(part, Binding::Sequence));
                let gap = if self.dot == Dot::Concatenation { "." } else { self.gap() };
                let parts: Vec<_> = parts.collect();
                // The letters e, p and s must not run together into a name of the empty string.
                let glued = parts.join(gap);
                let spells_word =
                    gap.is_empty() && EPSILON_WORDS.iter().any(|word| glued.contains(word));
                (if spells_word { parts.join(" ") } else { glued }, Binding::Sequence)
            }
            Node::Repeat(body, Repeat::Optional) if self.optional_brackets => {
                (format!("[{}]", self.write(body)), Binding::Factor)
            }
            Node::Repeat(body, repeat) => {
                let sign = match repeat {
                    Repeat::Star => '*',
                    Repeat::Plus if self.plus_is_union => '⁺',
                    Repeat::Plus => '+',
                    Repeat::Optional => '?',
                };
                (format!("{}{sign}", self.operand(body, Binding::Factor)), Binding::Factor)
            }
        };
        if binding < needed { format!("({text})") } else { text }
    }

    fn alternatives(&self, parts: Vec<String>) -> (String, Binding) {
        let binding = if parts.len() > 1 { Binding::Union } else { Binding::Factor };
        let sign = if self.plus_is_union { "+" } else { "|" };
        (parts.join(&format!("{0}{sign}{0}", self.gap())), binding)
    }

    /// A set as the parts of a union: names, a class, or single symbols.
    fn members(&self, set: &CharSet) -> Vec<String> {
        let single = |symbol| self.escaped(symbol, SIGNS);
        let is_named = |(_, regex): &&(String, Regex)| regex.as_set().as_ref() == Some(set);
        if set.is_empty() {
            return vec!["∅".into()];
        } else if set.chars().nth(1).is_none() {
            return set.chars().map(single).collect();
        } else if let Some((name, _)) = self.names.iter().find(is_named) {
            return vec![name.clone()];
        } else if set.contains(char::MAX) {
            return vec![format!("[^{}]", self.ranges(set.complement().ranges()))];
        }
        // Where `[r]` is optional, only ranges of letters and digits can stand in a class.
        let fits = |&(low, high): &(char, char)| {
            !self.optional_brackets
                || (low..=high).nth(2).is_some()
                    && (low..=high).all(|at| at.is_ascii_alphanumeric())
        };
        let plain = set.without(&self.words());
        let mut class: Vec<_> = plain.ranges().iter().copied().filter(fits).collect();
        if class.iter().flat_map(|&(low, high)| low..=high).nth(2).is_none() {
            class.clear();
        }
        let others = set.without(&CharSet::from_ranges(class.clone()));
        let class = (!class.is_empty()).then(|| format!("[{}]", self.ranges(&class)));
        class.into_iter().chain(others.chars().map(single)).collect()
    }

    fn ranges(&self, ranges: &[(char, char)]) -> String {
        let member = |symbol| self.escaped(symbol, "\\]^- −–");
        let range = |&(low, high): &(char, char)| match (low..=high).nth(2) {
            Some(_) => format!("{}-{}", member(low), member(high)),
            None => (low..=high).map(member).collect(),
        };
        ranges.iter().map(range).collect()
    }
}
