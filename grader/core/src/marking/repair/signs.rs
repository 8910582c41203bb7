//! A regex as the row of signs that was typed, and its position automaton (Glushkov's).

use std::ops::Range;

use reference_engine::regular::{Automaton, CharSet, Syntax};

use super::bits::{Bits, MOST_BITS, members};

/// Of one symbol as it is written: a name, a class or an escape.
const LONGEST_SYMBOL: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign<Set> {
    /// A symbol or a class. With no member, it is `∅`.
    Symbol(Set),
    Epsilon,
    Union,
    Star,
    Plus,
    Optional,
    Open,
    Close,
    /// The `]` of a book in which `[r]` is an optional r.
    CloseOptional,
}

pub(super) struct Written {
    pub(super) sign: Sign<CharSet>,
    /// Its bytes in the text.
    pub(super) span: Range<usize>,
}

impl<Set> Sign<Set> {
    pub(super) fn is_bracket(&self) -> bool {
        matches!(self, Self::Open | Self::Close | Self::CloseOptional)
    }

    pub(super) fn map<Other>(&self, convert: impl FnOnce(&Set) -> Other) -> Sign<Other> {
        match self {
            Self::Symbol(set) => Sign::Symbol(convert(set)),
            Self::Epsilon => Sign::Epsilon,
            Self::Union => Sign::Union,
            Self::Star => Sign::Star,
            Self::Plus => Sign::Plus,
            Self::Optional => Sign::Optional,
            Self::Open => Sign::Open,
            Self::Close => Sign::Close,
            Self::CloseOptional => Sign::CloseOptional,
        }
    }
}

/// Whether a text is a regex that accepts the string. It is how the dialect is asked about a sign.
fn matches(syntax: &Syntax, text: &str, string: &str) -> bool {
    syntax.parse(text).is_ok_and(|regex| Automaton::from_regex(&regex).accepts(string))
}

pub(super) fn plus_is_union(syntax: &Syntax) -> bool {
    matches(syntax, "\\!+\\%", "%")
}

/// Cuts a regex into signs. The caller must check the result, for counts such as `{2,3}` and
/// definitions of more than a class come out wrong.
pub(super) fn cut(syntax: &Syntax, text: &str) -> Option<Vec<Written>> {
    let (is_union, dot_joins) = (plus_is_union(syntax), matches(syntax, "\\!.\\%", "!%"));
    let (mut signs, mut start) = (Vec::<Written>::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let after = text[start + first.len_utf8()..].trim_start();
        let has_operand =
            signs.last().is_some_and(|it| !matches!(it.sign, Sign::Open | Sign::Union));
        let goes_on = !after.is_empty() && !after.starts_with([')', '|', '+', '*', '?']);
        let operator = match first {
            '(' => Some(Sign::Open),
            ')' => Some(Sign::Close),
            ']' => Some(Sign::CloseOptional),
            '|' | '∪' | '∣' => Some(Sign::Union),
            '+' if has_operand && is_union && goes_on => Some(Sign::Union),
            '*' | '∗' if has_operand => Some(Sign::Star),
            '+' | '⁺' if has_operand => Some(Sign::Plus),
            '?' if has_operand => Some(Sign::Optional),
            _ => None,
        };
        if first.is_whitespace() || "·∘⋅".contains(first) || first == '.' && dot_joins {
            start += first.len_utf8();
            continue;
        }
        let (sign, length) = (operator.map(|sign| (sign, first.len_utf8())))
            .or_else(|| symbol(syntax, &text[start..]))
            .or((first == '[').then_some((Sign::Open, 1)))?;
        signs.push(Written { sign, span: start..start + length });
        start += length;
        if signs.len() > 2 * MOST_BITS {
            return None;
        }
    }
    Some(signs)
}

/// The longest start of the text that is one symbol, class or ε, with its length.
fn symbol(syntax: &Syntax, text: &str) -> Option<(Sign<CharSet>, usize)> {
    let is_enclosed = text.starts_with(['[', '{', '\\', '\'', '"', '<']);
    let mut ends = Vec::new();
    for (at, next) in text.char_indices().take(LONGEST_SYMBOL) {
        if at > 0 && !is_enclosed && !next.is_alphanumeric() && next != '_' {
            break;
        }
        ends.extend((!next.is_whitespace() || at == 1).then_some(at + next.len_utf8()));
    }
    // A longer piece such as `[ab]|c` is a set too, so an enclosed symbol ends as soon as it can.
    let is_whole = |&end: &usize| !is_enclosed || end > 1;
    let mut ends: Vec<_> = ends.into_iter().filter(is_whole).collect();
    if !is_enclosed {
        ends.reverse();
    }
    ends.extend(is_enclosed.then_some(1));
    let epsilon = syntax.parse("").ok();
    ends.into_iter().find_map(|end| match syntax.parse(&text[..end]).ok()? {
        regex if Some(&regex) == epsilon.as_ref() => Some((Sign::Epsilon, end)),
        regex => Some((Sign::Symbol(regex.as_set()?), end)),
    })
}

/// An automaton without ε-moves, with a state for each symbol of the regex.
pub(super) struct Positions {
    /// For each position, its columns and the positions that may follow it.
    columns: Vec<Bits>,
    follow: Vec<Bits>,
    whole: Part,
}

/// The positions with which the strings of a part may begin and end.
#[derive(Clone, Copy)]
struct Part {
    first: Bits,
    last: Bits,
    is_nullable: bool,
}

impl Part {
    const EMPTY: Self = Self { first: 0, last: 0, is_nullable: true };
}

impl Positions {
    /// `None` if the signs are no regex, or have too many symbols.
    pub(super) fn new(mut signs: &[Sign<Bits>]) -> Option<Self> {
        let room = || Vec::with_capacity(signs.len());
        let mut positions = Self { columns: room(), follow: room(), whole: Part::EMPTY };
        positions.whole = positions.union(&mut signs)?;
        signs.is_empty().then_some(positions)
    }

    pub(super) fn accepts(&self, string: &[usize], steps: &mut usize) -> bool {
        let (mut next, mut is_final) = (self.whole.first, self.whole.is_nullable);
        for &column in string {
            *steps += 1 + next.count_ones() as usize;
            let taken = members(next).filter(|&at| self.columns[at] >> column & 1 == 1);
            (next, is_final) = taken.fold((0, false), |(next, is_final), at| {
                (next | self.follow[at], is_final || self.whole.last >> at & 1 == 1)
            });
        }
        is_final
    }

    pub(super) fn automaton(&self, columns: &[CharSet]) -> Automaton {
        let start = self.columns.len();
        let mut automaton = Automaton::new(start + 1);
        automaton.add_start(start);
        let finals = members(self.whole.last).chain(self.whole.is_nullable.then_some(start));
        finals.for_each(|state| automaton.add_final(state));
        for (from, &next) in self.follow.iter().chain([&self.whole.first]).enumerate() {
            for target in members(next) {
                let on = members(self.columns[target]).map(|column| &columns[column]).collect();
                automaton.add_move(from, Some(on), target);
            }
        }
        automaton
    }

    fn union(&mut self, signs: &mut &[Sign<Bits>]) -> Option<Part> {
        let mut whole = self.sequence(signs)?;
        while let [Sign::Union, rest @ ..] = *signs {
            *signs = rest;
            let part = self.sequence(signs)?;
            whole.first |= part.first;
            whole.last |= part.last;
            whole.is_nullable |= part.is_nullable;
        }
        Some(whole)
    }

    fn sequence(&mut self, signs: &mut &[Sign<Bits>]) -> Option<Part> {
        let mut whole = Part::EMPTY;
        while !matches!(*signs, [] | [Sign::Union | Sign::Close | Sign::CloseOptional, ..]) {
            let part = self.factor(signs)?;
            self.link(whole.last, part.first);
            whole = Part {
                first: whole.first | if whole.is_nullable { part.first } else { 0 },
                last: part.last | if part.is_nullable { whole.last } else { 0 },
                is_nullable: whole.is_nullable && part.is_nullable,
            };
        }
        Some(whole)
    }

    fn factor(&mut self, signs: &mut &[Sign<Bits>]) -> Option<Part> {
        let mut part = match *signs.split_off_first()? {
            Sign::Epsilon => Part::EMPTY,
            Sign::Symbol(columns) if self.columns.len() < MOST_BITS => {
                let position = 1 << self.columns.len();
                self.columns.push(columns);
                self.follow.push(0);
                Part { first: position, last: position, is_nullable: false }
            }
            Sign::Open => {
                let mut inner = self.union(signs)?;
                inner.is_nullable |= *signs.split_off_first()? == Sign::CloseOptional;
                inner
            }
            _ => return None,
        };
        while let [repeat @ (Sign::Star | Sign::Plus | Sign::Optional), rest @ ..] = *signs {
            *signs = rest;
            if *repeat != Sign::Optional {
                self.link(part.last, part.first);
            }
            part.is_nullable |= *repeat != Sign::Plus;
        }
        Some(part)
    }

    fn link(&mut self, from: Bits, to: Bits) {
        members(from).for_each(|position| self.follow[position] |= to);
    }
}
