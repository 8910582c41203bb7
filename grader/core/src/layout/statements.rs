//! Statements in a line of cleaned text. Each function takes time in proportion to the line.
//!
//! | Text | Function |
//! |---|---|
//! | `GOTO(I0, E)` anywhere in a line | [`calls`] |
//! | `M[E, id] = v`, `f(+) = 2, g(+) = 1`, `FIRST(E) = FIRST(T) = v` | [`calls`], then [`equations`] |
//! | The `E, id` between the brackets | [`two_arguments`] |
//! | `a: v`, `a -> v`, `a v`, and `id s5, E = 1` | [`Pairs`] |
//!
//! The caller claims the line's cell if it took all that was found, and [`Equations::is_whole`].

use std::ops::Range;

use super::grid::Test;
use crate::lexicon::{sets, signs};

/// A longer line is not searched.
pub const MOST_LINE_BYTES: usize = 20_000;
/// Between the brackets of a call there may be a production, with brackets of its own.
const MOST_ARGUMENT_BYTES: usize = 400;
const MOST_CLOSING_BRACKETS: usize = 8;
/// The most words before an equation that only lead up to it, as `So we get` does.
const MOST_OPENING_WORDS: usize = 3;
/// Between a name and its value. Longest first where one begins another.
const SIGNS: [&str; 8] = ["-->", "->", "=>", ":=", "→", "⇒", "=", ":"];

/// A function with its arguments in round or square brackets, and what the caller read it as.
pub struct Call<N> {
    pub name: N,
    /// From the function's first letter to the closing bracket.
    pub span: Range<usize>,
}

/// What a value may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    /// No calls, so each call with a sign after it starts an equation.
    Plain,
    /// Working with other calls: `FOLLOW(F) = {*} ∪ FOLLOW(T) = {*, $}`.
    Worked,
}

pub struct Equation<'t, N> {
    pub name: N,
    /// Without the sign before it, and any working.
    pub value: &'t str,
    /// Whether it is a later link of a chain, as `FIRST(T)` is in `FIRST(E) = FIRST(T) = {id}`.
    pub is_implied: bool,
}

pub struct Equations<'t, N> {
    pub all: Vec<Equation<'t, N>>,
    /// Whether there are some, and the line holds nothing else that could be an answer.
    pub is_whole: bool,
}

/// The calls in a text. `is_function` is asked of the word before a bracket, which may be empty,
/// and `read` of that word and the trimmed arguments. An argument may be a bracket itself, so the
/// call closes at the last bracket nearby that `read` accepts.
pub fn calls<'t, N>(
    text: &'t str,
    is_function: Test,
    read: impl Fn(&'t str, &'t str) -> Option<N>,
) -> Vec<Call<N>> {
    let (mut found, mut done) = (Vec::new(), 0);
    let text = if text.len() > MOST_LINE_BYTES { "" } else { text };
    for (opening, bracket) in text.match_indices(['(', '[']) {
        let Some(before) = text.get(done..opening).map(str::trim_end) else { continue };
        let rest = before.trim_end_matches(['+', '⁺']).trim_end_matches(char::is_alphanumeric);
        let word = &before[rest.len()..];
        // Chinese runs up to a name without a blank.
        let latin = Some(word.trim_start_matches(|next| next >= '\u{2e80}'));
        let mut names =
            [word].into_iter().chain(latin.filter(|it| (1..word.len()).contains(&it.len())));
        let Some(function) = names.find(|name| is_function(name)) else { continue };
        let inner = opening_bytes(&text[opening + 1..], MOST_ARGUMENT_BYTES);
        let ends = inner.match_indices(if bracket == "(" { ')' } else { ']' }).map(|end| end.0);
        let ends: Vec<_> = ends.filter(|&end| end > 0).take(MOST_CLOSING_BRACKETS).collect();
        let call = |&end: &usize| Some((read(function, inner[..end].trim())?, end));
        if let Some((name, end)) = ends.iter().rev().find_map(call) {
            let start =
                if function.is_empty() { opening } else { done + before.len() - function.len() };
            done = opening + end + 2;
            found.push(Call { name, span: start..done });
        }
    }
    found
}

/// The equations that the [`calls`] of a line make.
pub fn equations<'t, N: Clone>(
    text: &'t str,
    calls: &[Call<N>],
    values: Values,
) -> Equations<'t, N> {
    let line = Calls { text, calls, first_sign: text.find('=').unwrap_or(text.len()) };
    let starts: Vec<_> = (0..calls.len()).filter(|&at| line.opens(at, values)).collect();
    let opening = starts.first().map(|&first| without_bullet(&text[..calls[first].span.start]));
    let is_whole = opening
        .is_some_and(|it| it.split_whitespace().count() <= MOST_OPENING_WORDS && !it.contains('{'));
    let mut found = Equations { all: Vec::new(), is_whole };
    for (turn, &first) in starts.iter().enumerate() {
        let next = starts.get(turn + 1).copied().unwrap_or(calls.len());
        let last = (first + 1..next).take_while(|&at| line.is_link(at)).last().unwrap_or(first);
        let end = calls.get(next).map_or(text.len(), |next| next.span.start);
        let worked = Some(line.gap_after(next - 1)).filter(|_| values == Values::Worked);
        let result = worked.filter(|_| next - 1 > last).and_then(|it| Some(&it[it.find('=')?..]));
        let value = after_sign(result.unwrap_or(&text[calls[last].span.end..end]));
        let value = if next < calls.len() { value.trim_end_matches([',', ';']) } else { value };
        // Each link gets a copy of the value.
        if (last - first) * value.len() > MOST_LINE_BYTES {
            found.is_whole = false;
            continue;
        }
        let equation =
            |at: usize| Equation { name: calls[at].name.clone(), value, is_implied: at > first };
        found.all.extend((first..=last).map(equation));
    }
    found
}

struct Calls<'a, 't, N> {
    text: &'t str,
    calls: &'a [Call<N>],
    /// Where the first `=` stands.
    first_sign: usize,
}

impl<'t, N> Calls<'_, 't, N> {
    /// The text up to the next call.
    fn gap_after(&self, at: usize) -> &'t str {
        let end = self.calls.get(at + 1).map_or(self.text.len(), |next| next.span.start);
        self.text[self.calls[at].span.end..end].trim()
    }

    /// `FOLLOW(E), FOLLOW(T) = {$}` names two sets.
    fn is_listed(&self, at: usize) -> bool {
        self.gap_after(at) == ","
            && self.calls.get(at + 1).is_some_and(|it| it.span.end <= self.first_sign)
    }

    /// Whether a call shares its value with the one before.
    fn is_link(&self, at: usize) -> bool {
        self.is_listed(at - 1)
            || self.gap_after(at - 1) == "=" && self.gap_after(at).starts_with('=')
    }

    fn opens(&self, at: usize, values: Values) -> bool {
        let gap = self.gap_after(at);
        let has_value = gap.starts_with(['=', ':', '{', '→', '⇒', '-']) && !takes_epsilon_away(gap);
        let is_apart = match at.checked_sub(1) {
            None => !self.text[..self.calls[0].span.start].trim_end().ends_with('='),
            Some(_) if self.is_link(at) => false,
            Some(_) if values == Values::Plain => true,
            Some(before) => ends_a_value(self.gap_after(before)),
        };
        (has_value || self.is_listed(at)) && is_apart
    }
}

/// Whether a call after this text starts anew, and is no operand.
fn ends_a_value(text: &str) -> bool {
    let last = text.rsplit([' ', '}']).next().unwrap_or_default();
    text.ends_with(|last: char| "}],;.$#".contains(last) || last.is_alphanumeric())
        && !sets::OPERATORS.has(last)
}

/// As in `add FIRST(B) - {ε} to FOLLOW(A)`, where the dash is a minus.
fn takes_epsilon_away(text: &str) -> bool {
    let taken = text.strip_prefix('-').map(|rest| rest.trim_start_matches([' ', '{']));
    let rest = taken.and_then(|taken| taken.strip_prefix(signs::EPSILON_LETTERS));
    rest.is_some_and(|rest| !rest.trim_start().starts_with(','))
}

/// The two trimmed parts of `E, id` or `E][id` that `accepts` takes. Either may hold a comma.
pub fn two_arguments(text: &str, accepts: impl Fn(&str, &str) -> bool) -> Option<(&str, &str)> {
    const MOST_COMMAS: usize = 8;
    let commas = text.match_indices(',').take(MOST_COMMAS);
    let cuts = commas.map(|(at, _)| (&text[..at], &text[at + 1..])).chain(text.split_once("]["));
    cuts.map(|(one, other)| (one.trim(), other.trim())).find(|parts| accepts(parts.0, parts.1))
}

/// Names with values, and a sign, a comma or only a blank between the two.
pub struct Pairs<'a> {
    pub is_name: Test<'a>,
    /// It is asked of a text that opens with the value, and may go on with other pairs.
    pub is_value: Test<'a>,
    pub most_name_bytes: usize,
}

impl Pairs<'_> {
    /// The longest name that opens the text and has a value after it, and all the rest.
    pub fn one<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let is_gap = |next: char| next.is_whitespace() || "=:,?/-—→⇒".contains(next);
        let head = opening_bytes(text, self.most_name_bytes + 1);
        head.rmatch_indices(is_gap).find_map(|(at, _)| {
            let (name, rest) = (&text[..at], text[at..].trim_start());
            let rest = rest.strip_prefix([',', '?', '/', '—']).unwrap_or(rest).trim_start();
            let value = after_sign(rest.strip_prefix("- ").unwrap_or(rest));
            let is_cut = !name.is_empty() && !name.ends_with(' ') && !value.is_empty();
            let is_pair = is_cut
                && (self.is_value)(opening_bytes(value, MOST_ARGUMENT_BYTES))
                && (self.is_name)(name);
            is_pair.then_some((name, value))
        })
    }

    /// The pairs of a line that opens with one. A value runs on until another pair starts, after a
    /// comma or a semicolon or, as in `E:1 T:2`, a blank.
    pub fn all<'t>(&self, text: &'t str) -> Option<Vec<(&'t str, &'t str)>> {
        let mut current = self.one(Some(text.trim()).filter(|it| it.len() <= MOST_LINE_BYTES)?)?;
        let mut all = Vec::new();
        while let Some((value, next)) = self.next_in(current.1) {
            all.push((std::mem::replace(&mut current, next).0, value));
        }
        all.push((current.0, current.1.trim_end_matches([',', ';', ' '])));
        Some(all)
    }

    /// The value that opens a text, and the pair after it.
    fn next_in<'t>(&self, text: &'t str) -> Option<(&'t str, (&'t str, &'t str))> {
        text.match_indices([',', ';', ' ']).find_map(|(at, gap)| {
            let (value, rest) = (&text[..at], &text[at + 1..]);
            let is_glued = |word: &str| word.len() > 2 && word.contains([':', '=', '→']);
            let may_end = value
                .ends_with(|last: char| last.is_alphanumeric() || ")}'✓✗".contains(last))
                && (gap != " "
                    || rest.split_whitespace().next().is_some_and(is_glued)
                    || rest.starts_with([',', ';']));
            let rest =
                if gap == " " { rest.strip_prefix([',', ';']).unwrap_or(rest) } else { rest };
            Some((value, self.one(may_end.then(|| rest.trim_start())?)?))
        })
    }
}

/// The text without the `=`, `:` or arrow that opens it. In `=>` alone, the value is `>`.
pub fn after_sign(text: &str) -> &str {
    let text = text.trim();
    let mut rests = SIGNS.iter().filter_map(|sign| text.strip_prefix(sign));
    rests.clone().find(|rest| !rest.is_empty()).or(rests.next()).unwrap_or(text).trim()
}

/// The text without the `-`, `1.` or `(2)` of a list.
pub fn without_bullet(text: &str) -> &str {
    let (first, rest) = text.split_once(' ').unwrap_or(("", text));
    let number = first.strip_suffix(['.', ')']).map(|number| number.trim_start_matches('('));
    let is_number = number.is_some_and(|number| number.parse::<u16>().is_ok());
    if is_number || ["-", "*", "+", "•"].contains(&first) { rest.trim_start() } else { text }
}

fn opening_bytes(text: &str, most: usize) -> &str {
    &text[..text.floor_char_boundary(most)]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, values: Values) -> Vec<(&str, &str)> {
        let calls = calls(text, &|word| word == "f", |_, name| (name.len() == 1).then_some(name));
        equations(text, &calls, values).all.iter().map(|it| (it.name, it.value)).collect()
    }

    #[test]
    fn a_line_may_hold_several_equations_and_chains() {
        assert_eq!(
            read("f()) = 2 f(() = f(+) = 1", Values::Plain),
            [(")", "2"), ("(", "1"), ("+", "1")]
        );
        assert_eq!(
            read("f(A), f(B) = {a}; f(C): b", Values::Worked),
            [("A", "{a}"), ("B", "{a}"), ("C", "b")]
        );
        assert_eq!(read("f(A) = {a} ∪ f(B) = {a, b}", Values::Worked), [("A", "{a, b}")]);
    }

    #[test]
    fn a_value_runs_on_until_the_next_pair() {
        let is_name = |text: &str| ["id", "==", "=", "E"].contains(&text);
        let pairs = Pairs { is_name: &is_name, is_value: &|_| true, most_name_bytes: 9 };
        let all = pairs.all("id s5, r2; == s4 E:1");
        assert_eq!(all.unwrap(), [("id", "s5, r2"), ("==", "s4"), ("E", "1")]);
        assert_eq!(pairs.all("so id s5"), None);
    }
}
