//! What may be asked of a generated grammar, as it is typed.

use std::fmt;
use std::str::FromStr;

use reference_engine::lr::Method;

use grader_core::kinds::classes::Class;

/// Each takes in all grammars of those before it.
pub(super) const METHODS: [Method; 4] = [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];

/// A class that the grammar must be in, or must not.
#[derive(Clone, Copy)]
pub struct Wish {
    pub(super) class: Class,
    pub(super) holds: bool,
}

/// `7`, or `8-12` with both ends.
#[derive(Clone, Copy)]
pub struct Span(pub(super) usize, pub(super) usize);

impl Wish {
    /// Reads `slr, not lr0` or `SLR(1) but not LR(0)`.
    pub fn read_all(text: &str) -> Result<Vec<Self>, String> {
        let text = text.to_lowercase().replace([',', ';'], " and ").replace('!', " not ");
        let (mut wishes, mut words, mut holds) = (Vec::new(), Vec::new(), true);
        for word in text.split_whitespace().chain(["and"]) {
            if !["and", "but", "not", "neither", "nor"].contains(&word) {
                words.push(word);
                continue;
            }
            if !words.is_empty() {
                let name = std::mem::take(&mut words).join(" ");
                let negated = name.strip_prefix("not-").or_else(|| name.strip_prefix("non-"));
                let name = negated.unwrap_or(&name);
                let class = Class::read(name).ok_or_else(|| Class::unknown("class", name, &[]))?;
                wishes.push(Self { class, holds: holds && negated.is_none() });
            }
            holds = ["and", "but"].contains(&word);
        }
        Ok(wishes)
    }

    /// Whether every grammar that meets this wish is in the class.
    pub(super) fn implies(self, other: Class) -> bool {
        let rank = |method| METHODS.iter().position(|&known| known == method);
        self.holds
            && match (self.class, other) {
                (Class::Lr(one), Class::Lr(other)) => rank(one) <= rank(other),
                (Class::Ll(one), Class::Ll(other)) => one <= other,
                (Class::Ll(1), Class::Lr(Method::Lr1)) => true,
                (one, other) => one == other,
            }
    }
}

impl fmt::Display for Wish {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}{}", if self.holds { "" } else { "not " }, self.class)
    }
}

impl Span {
    /// The largest number that may be asked for.
    const MOST: usize = 500;

    pub(super) fn distance(self, value: usize) -> usize {
        value.abs_diff(value.clamp(self.0, self.1))
    }
}

impl FromStr for Span {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let ends = ["..=", "..", "-"].into_iter().find_map(|sign| text.split_once(sign));
        let (low, high) = ends.unwrap_or((text, text));
        match (low.trim().parse(), high.trim().parse()) {
            (Ok(low), Ok(high)) if low <= high && high <= Self::MOST => Ok(Self(low, high)),
            _ => Err(format!("give a number up to {}, or a range such as 8-12", Self::MOST)),
        }
    }
}
