//! Reads a regular expression, by recursive descent.

use super::limits::{MOST_NESTING, MOST_REGEX_PARTS, within};
use super::regex::Repeat;
use super::{CharSet, Dot, Regex, Syntax};
use crate::LimitExceeded;

/// Why a text is no regular expression.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RegexError {
    /// It breaks the notation. The text gives the place and what to do.
    #[error("{0}")]
    Malformed(String),
    /// It is too large or too deeply nested.
    #[error("it has {0}")]
    Limit(#[from] LimitExceeded),
}

const UNIONS: [&str; 5] = ["|", "∪", "∣", "\\cup", "\\mid"];
const CONCATENATIONS: [&str; 5] = ["·", "∘", "⋅", "\\cdot", "\\circ"];
const STARS: [&str; 7] = ["*", "∗", "⋆", "^*", "^∗", "^{*}", "^\\ast"];
const PLUSES: [&str; 3] = ["⁺", "^+", "^{+}"];
const EMPTY_SETS: [&str; 4] = ["∅", "Ø", "\\emptyset", "\\varnothing"];
const EPSILONS: [&str; 10] =
    ["ε", "ϵ", "λ", "Λ", "\\epsilon", "\\varepsilon", "\\lambda", "<empty>", "''", "\"\""];
/// The empty string where they stand alone, and cannot be made of the alphabet's symbols.
pub(super) const EPSILON_WORDS: [&str; 3] = ["epsilon", "lambda", "eps"];
/// The empty string where the alphabet is known and lacks them.
const LOOSE_EPSILONS: &str = "e@&~空";

impl Syntax {
    /// Reads a regular expression.
    pub fn parse(&self, text: &str) -> Result<Regex, RegexError> {
        let mut parser = Parser { syntax: self, text, rest: text, open: Vec::new(), atoms: 0 };
        let regex = parser.union()?;
        match parser.rest.chars().next() {
            None => Ok(regex),
            Some(sign) => Err(parser.fault(parser.rest, sign, "closes nothing")),
        }
    }
}

struct Parser<'a> {
    syntax: &'a Syntax,
    text: &'a str,
    rest: &'a str,
    /// The closing brackets that are due.
    open: Vec<char>,
    atoms: usize,
}

impl<'a> Parser<'a> {
    /// `at` is the text from the sign on.
    fn fault(&self, at: &str, sign: char, what: &str) -> RegexError {
        let place = self.text[..self.text.len() - at.len()].chars().count() + 1;
        RegexError::Malformed(format!(
            "the `{sign}` at character {place} {what}; if it is a symbol, write `\\{sign}`"
        ))
    }

    /// Takes one of these spellings, unless it is a symbol. `|` and `*` are operators even then.
    fn eat(&mut self, spellings: &[&str]) -> bool {
        self.rest = self.rest.trim_start();
        let is_own =
            self.rest.starts_with(|first| !"|*\\".contains(first) && self.syntax.has(first));
        let rest = spellings.iter().find_map(|spelling| self.rest.strip_prefix(spelling));
        rest.filter(|_| !is_own).map(|rest| self.rest = rest).is_some()
    }

    fn eat_sign(&mut self, sign: char) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn ends_sequence(&self, text: &str) -> bool {
        let next = text.trim_start().chars().next();
        next.is_none_or(|next| ")|".contains(next) || self.open.last() == Some(&next))
    }

    fn is_union_plus(&self) -> bool {
        let is_operand = |after: &str| {
            let is_dot = self.syntax.dot == Dot::Concatenation && after.starts_with('.');
            !self.ends_sequence(after) && !after.starts_with(['+', '*', '?']) && !is_dot
        };
        let after = self.rest.trim_start().strip_prefix('+');
        self.syntax.plus_is_union && after.map(str::trim_start).is_some_and(is_operand)
    }

    fn union(&mut self) -> Result<Regex, RegexError> {
        let mut parts = Vec::new();
        let mut factors = Vec::new();
        loop {
            if self.eat(&UNIONS)
                || !factors.is_empty() && self.is_union_plus() && self.eat_sign('+')
            {
                parts.push(Regex::sequence(std::mem::take(&mut factors))?);
            } else if self.ends_sequence(self.rest) {
                parts.push(Regex::sequence(factors)?);
                return Ok(Regex::union(parts)?);
            } else {
                let joins = !factors.is_empty() && !self.ends_sequence(self.after_first());
                let is_dot = self.syntax.dot == Dot::Concatenation;
                if !(joins && (self.eat(&CONCATENATIONS) || is_dot && self.eat_sign('.'))) {
                    factors.push(self.factor()?);
                }
            }
            self.atoms += 1;
            within(self.atoms, 2 * MOST_REGEX_PARTS, "symbols and operators")?;
        }
    }

    fn after_first(&self) -> &str {
        let mut characters = self.rest.chars();
        characters.next();
        characters.as_str()
    }

    fn factor(&mut self) -> Result<Regex, RegexError> {
        let mut regex = self.atom()?;
        loop {
            regex = if self.eat(&STARS) {
                regex.repeat(Repeat::Star)?
            } else if self.eat(&PLUSES) || !self.is_union_plus() && self.eat_sign('+') {
                regex.repeat(Repeat::Plus)?
            } else if self.eat_sign('?') {
                regex.repeat(Repeat::Optional)?
            } else if let Some((least, most)) = self.count() {
                counted(&regex, least, most)?
            } else {
                return Ok(regex);
            };
        }
    }

    /// `{2}`, `{2,}`, `{2,3}`, or the power `^{2}`.
    fn count(&mut self) -> Option<(usize, Option<usize>)> {
        let inner = self.rest.strip_prefix('^').unwrap_or(self.rest).strip_prefix('{')?;
        let end = inner.find(|part: char| !part.is_ascii_digit() && !", ".contains(part))?;
        let rest = inner[end..].strip_prefix('}')?;
        let (least, most) = inner[..end].split_once(',').unwrap_or((&inner[..end], &inner[..end]));
        let least = least.trim().parse().ok()?;
        let most = match most.trim() {
            "" => None,
            most => Some(most.parse().ok().filter(|&most| most >= least)?),
        };
        self.rest = rest;
        Some((least, most))
    }

    fn atom(&mut self) -> Result<Regex, RegexError> {
        if let Some(regex) = self.name().or_else(|| self.constant()) {
            return Ok(regex);
        }
        let at = self.rest;
        let first = self.next().unwrap_or(' ');
        let literal = |text: &str| Regex::sequence(text.chars().map(Regex::set).collect());
        Ok(match first {
            '(' => {
                self.rest = self.rest.strip_prefix("?:").unwrap_or(self.rest);
                self.bracketed(at, '(', ')')?
            }
            '[' if self.syntax.optional_brackets && !starts_class(self.rest) => {
                self.bracketed(at, '[', ']')?.repeat(Repeat::Optional)?
            }
            '[' => Regex::set(self.class(at)?),
            '\\' => Regex::set(self.escape(at)?),
            '*' | '+' | '?' if self.syntax.lacks(first) => {
                return Err(self.fault(at, first, "has nothing before it to repeat"));
            }
            // `++` and `**` are two symbols.
            '*' | '+' | '?' => {
                self.rest = self.rest.trim_start_matches(first);
                literal(&at[..at.len() - self.rest.len()])?
            }
            '.' if self.is_wildcard() => Regex::set(self.syntax.all_but(&'\n'.into())),
            'Σ' if self.syntax.lacks(first) => {
                Regex::set(self.syntax.all_but(&CharSet::default()))
            }
            '\'' | '"' => match self.quoted(first) {
                Some((inner, rest)) => {
                    self.rest = rest;
                    let is_word = |name: &&(String, Regex)| name.0 == inner && inner.len() > 1;
                    let word = self.syntax.names.iter().find(is_word);
                    word.map_or_else(|| literal(inner), |word| Ok(word.1.clone()))?
                }
                None => Regex::set(first),
            },
            _ if LOOSE_EPSILONS.contains(first) && self.syntax.lacks(first) => Regex::epsilon(),
            '−' | '–' if !self.syntax.has(first) => Regex::set('-'),
            _ => Regex::set(first),
        })
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn is_wildcard(&self) -> bool {
        self.syntax.dot == Dot::Any || self.rest.starts_with(['*', '+']) && !self.is_union_plus()
    }

    /// A word or a definition, bare or in braces.
    fn name(&mut self) -> Option<Regex> {
        self.rest = self.rest.trim_start();
        let (rest, regex) = self.syntax.names.iter().find_map(|(name, regex)| {
            let braced = || self.rest.strip_prefix('{')?.strip_prefix(name)?.strip_prefix('}');
            Some((self.rest.strip_prefix(name).or_else(braced)?, regex))
        })?;
        self.rest = rest;
        Some(regex.clone())
    }

    /// ε or ∅.
    fn constant(&mut self) -> Option<Regex> {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let word = EPSILON_WORDS.iter().find_map(|word| {
            let rest = self.rest.strip_prefix(word)?;
            let is_alone = !before.ends_with(char::is_alphanumeric)
                && !rest.starts_with(char::is_alphanumeric);
            (is_alone && !word.chars().all(|letter| self.syntax.has(letter))).then_some(rest)
        });
        let own = self.syntax.epsilon.as_deref().filter(|own| !own.is_empty());
        if word.map(|rest| self.rest = rest).is_some()
            || self.eat(&EPSILONS)
            || self.eat(own.as_slice())
        {
            return Some(Regex::epsilon());
        }
        self.eat(&EMPTY_SETS).then(|| Regex::set(CharSet::default()))
    }

    /// The text up to the closing quote, and what follows. In `"[a-z]*"` the quotes are symbols.
    fn quoted(&self, quote: char) -> Option<(&'a str, &'a str)> {
        let (inner, rest) = self.rest.split_once(quote)?;
        let is_pattern = inner.contains(['(', '[', '\\']) || inner.contains(".*");
        let is_quoted = inner.chars().count() == 1 || !is_pattern && !self.syntax.has(quote);
        is_quoted.then_some((inner, rest))
    }

    fn bracketed(&mut self, at: &str, opening: char, closing: char) -> Result<Regex, RegexError> {
        self.open.push(closing);
        within(self.open.len(), MOST_NESTING, "levels of nesting")?;
        let inner = self.union()?;
        self.open.pop();
        match self.eat_sign(closing) {
            true => Ok(inner),
            false => Err(self.fault(at, opening, "is never closed")),
        }
    }

    /// What follows a backslash.
    fn escape(&mut self, at: &str) -> Result<CharSet, RegexError> {
        let letter = self.next().ok_or_else(|| self.fault(at, '\\', "has nothing after it"))?;
        let set = match letter {
            'd' | 'D' => CharSet::from('0'..='9'),
            'w' | 'W' => CharSet::from_ranges(vec![('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
            's' | 'S' => " \t\n\r".chars().collect(),
            'n' => '\n'.into(),
            'r' => '\r'.into(),
            't' => '\t'.into(),
            other => return Ok(other.into()),
        };
        Ok(if letter.is_uppercase() { self.syntax.all_but(&set) } else { set })
    }

    /// What follows `[`. A blank is a member only at one end or beside an escape: `[ \t]`.
    fn class(&mut self, at: &str) -> Result<CharSet, RegexError> {
        let is_negated = self.rest.starts_with('^') && self.eat_sign('^');
        // Each member, with the character that it is if it was not escaped.
        let mut written: Vec<(CharSet, Option<char>)> = Vec::new();
        loop {
            let here = self.rest;
            match self.next().ok_or_else(|| self.fault(at, '[', "is never closed"))? {
                ']' => break,
                '\\' => written.push((self.escape(here)?, None)),
                '−' | '–' => written.push(('-'.into(), Some('-'))),
                other => written.push((other.into(), Some(other))),
            }
            within(written.len(), MOST_REGEX_PARTS, "symbols and operators")?;
        }
        let plain = |index: usize| written.get(index).map(|member| member.1);
        let is_padded =
            written.len() > 2 && [0, written.len() - 1].map(plain) == [Some(Some(' ')); 2];
        let is_member = |&index: &usize| match written[index].1 {
            Some(sign @ (',' | '|' | ' ')) if self.syntax.lacks(sign) => false,
            Some(' ') => [index.wrapping_sub(1), index + 1]
                .map(plain)
                .iter()
                .any(|beside| beside.map_or(!is_padded, |beside| beside.is_none())),
            _ => true,
        };
        let members: Vec<_> = (0..written.len()).filter(is_member).map(|at| &written[at]).collect();

        let (mut ranges, mut rest) = (Vec::new(), &members[..]);
        while let [(first, _), after @ ..] = rest {
            rest = after;
            if let [(_, Some('-')), (last, _), after @ ..] = rest
                && let (&[(low, same)], &[(high, _)]) = (first.ranges(), last.ranges())
                && low == same
            {
                if low > high {
                    let what = format!("holds the range `{low}-{high}`, which runs backwards");
                    return Err(self.fault(at, '[', &what));
                }
                ranges.push((low, high));
                rest = after;
            }
            ranges.extend(first.ranges());
        }
        let set = CharSet::from_ranges(ranges);
        Ok(if is_negated { self.syntax.all_but(&set) } else { set })
    }
}

/// Whether the text after a `[` is a negation or ranges alone, which no optional part looks like.
fn starts_class(text: &str) -> bool {
    let (mut rest, mut ranges) = (text.as_bytes(), 0);
    loop {
        rest = match rest {
            [b'^', ..] if ranges == 0 => return true,
            [low, b'-', high, rest @ ..]
                if low.is_ascii_alphanumeric() && low < high && high.is_ascii_alphanumeric() =>
            {
                ranges += 1;
                rest
            }
            [b' ' | b'_', rest @ ..] => rest,
            _ => return ranges > 0 && rest.starts_with(b"]"),
        };
    }
}

fn counted(regex: &Regex, least: usize, most: Option<usize>) -> Result<Regex, LimitExceeded> {
    within(most.unwrap_or(least), MOST_REGEX_PARTS, "symbols and operators")?;
    let mut parts = vec![regex.clone(); least];
    match most {
        Some(most) => parts.resize(most, regex.clone().repeat(Repeat::Optional)?),
        None => parts.push(regex.clone().repeat(Repeat::Star)?),
    }
    Regex::sequence(parts)
}
