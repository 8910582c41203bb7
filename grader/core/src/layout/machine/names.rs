//! The names of states, and the marks and words that make one a start or a final state.

use crate::lexicon::automata::{
    FILLERS, FINAL, FINAL_MARKS, START, START_AND_FINAL_MARKS, START_MARKS,
};
use crate::lexicon::signs;
use crate::lexicon::states::{STATE, is_state};
use crate::notation::clean;

/// Longer text is no name, and no set of names.
const MOST_NAME_BYTES: usize = 4_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Start,
    Final,
}

/// A state as it is written in one place: `->*A`, `B (final)`, `C = {1, 2}`.
#[derive(Debug, Default)]
pub(super) struct Mention {
    pub(super) name: String,
    /// The set of states that it stands for, if that is given beside the name.
    pub(super) alias: Option<String>,
    pub(super) roles: Vec<Role>,
}

impl Role {
    /// The role that a heading or a key names: `start`, `Final states`, `is_accepting`.
    pub fn named(text: &str) -> Option<Self> {
        let words = text.split(|next: char| !next.is_alphanumeric());
        let mut words =
            words.filter(|word| !word.is_empty() && !FILLERS.has(word) && !STATE.names(word));
        match (words.next()?, words.next()) {
            (word, None) if START.has(word) => Some(Self::Start),
            (word, None) if FINAL.has(word) => Some(Self::Final),
            _ => None,
        }
    }
}

impl Mention {
    pub(super) fn read(text: &str) -> Self {
        if text.len() > MOST_NAME_BYTES {
            return Self { name: text.to_owned(), ..Self::default() };
        }
        let text = clean(text);
        let (mut rest, mut roles) = (text.trim_end_matches(':').trim(), Vec::new());
        // An apostrophe in front keeps a spreadsheet from taking `->A` for a formula.
        if !rest.ends_with('\'') {
            rest = rest.trim_start_matches('\'');
        }
        while let Some((shorter, found)) = without_mark(rest) {
            rest = shorter.trim_matches([' ', ',']);
            roles.extend(found);
        }
        let (name, alias) = with_alias(rest).map_or((rest, None), |(name, set)| (name, Some(set)));
        if alias.is_some() {
            let inner = Self::read(name);
            roles.extend(inner.roles);
            return Self { name: inner.name, alias: alias.map(str::to_owned), roles };
        }
        // `State 3` is `3`.
        let name = name
            .split_once(' ')
            .filter(|it| STATE.has(it.0) && is_state(it.1))
            .map_or(name, |it| it.1);
        Self { name: name.trim_matches('"').to_owned(), alias: None, roles }
    }

    /// The roles that a cell gives if it holds nothing else: `->`, `*`, `start, final`.
    pub(super) fn roles_alone(text: &str) -> Option<Vec<Role>> {
        let mention = Self::read(text);
        match mention.name.is_empty() {
            true => Some(mention.roles),
            false => role_words(text),
        }
    }
}

fn role_words(text: &str) -> Option<Vec<Role>> {
    text.split([',', '/', '&']).flat_map(|part| part.split(" and ")).map(Role::named).collect()
}

/// The text without one mark at either end, and what the mark says.
fn without_mark(text: &str) -> Option<(&str, Vec<Role>)> {
    let strip = |marks: &[&str]| {
        marks.iter().find_map(|mark| text.strip_prefix(mark).or_else(|| text.strip_suffix(mark)))
    };
    let remark = || {
        let (name, remark) = text.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
        Some((name, role_words(remark)?)).filter(|_| !name.is_empty())
    };
    let circled = || text.strip_prefix("((")?.strip_suffix("))");
    // `<A>` is a name.
    let pointed = || START_MARKS.iter().find_map(|mark| text.strip_prefix(mark));
    (strip(&START_AND_FINAL_MARKS).map(|rest| (rest, vec![Role::Start, Role::Final])))
        .or_else(|| Some((strip(&signs::ARROWS).or_else(pointed)?, vec![Role::Start])))
        .or_else(|| Some((strip(&FINAL_MARKS).or_else(circled)?, vec![Role::Final])))
        .or_else(remark)
}

/// `A = {0, 1}`, `A {0, 1}` or `{0, 1} = A`, as the name and the set.
fn with_alias(text: &str) -> Option<(&str, &str)> {
    let (open, close) = (text.find(['{', '['])?, text.rfind(['}', ']'])?);
    let set = text.get(open..=close)?;
    let name = match [&text[..open], &text[close + 1..]]
        .map(|side| side.trim_matches([' ', '=', ':', '(', ')']))
    {
        [name, ""] | ["", name] => name,
        _ => return None,
    };
    let is_one = !name.is_empty() && !name.contains([',', ' ']) && parts(set).len() == 1;
    is_one.then_some((name, set))
}

/// What stands inside the brackets, if one pair encloses the whole text.
pub(super) fn unbracketed(text: &str) -> Option<&str> {
    let inner = text.strip_prefix(['{', '[', '('])?.strip_suffix(['}', ']', ')'])?;
    let mut depth = 0;
    let stays_open = |next| {
        depth += nesting(next);
        depth >= 0
    };
    inner.chars().all(stays_open).then_some(inner)
}

pub(super) fn nesting(character: char) -> isize {
    isize::from("{[(".contains(character)) - isize::from("}])".contains(character))
}

/// The members of a set, with or without its brackets.
pub fn members(set: &str) -> Vec<&str> {
    parts(unbracketed(set).unwrap_or(set))
}

/// The members of a list, split outside brackets.
pub(super) fn parts(text: &str) -> Vec<&str> {
    split_outside(text, |next| next.is_whitespace() || ",;/|".contains(next))
}

pub(super) fn split_outside(text: &str, separates: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let is_cut = |next: char| {
        depth = (depth + nesting(next)).max(0);
        depth == 0 && separates(next)
    };
    text.split(is_cut).map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// What two spellings of one name share: `{1, 0}` and `0,1`, or `2.0` and `2`.
pub(super) fn identity(name: &str) -> String {
    let whole = |part: &'_ str| {
        let number = part.strip_suffix(".0").filter(|digits| digits.parse::<u32>().is_ok());
        number.unwrap_or(part).to_owned()
    };
    if signs::is_empty_set(name) {
        return "∅".to_owned();
    }
    // The order counts in `(p, q)`, a state of a product.
    let mut members: Vec<_> = members(name).into_iter().map(whole).collect();
    if !name.starts_with('(') {
        members.sort();
    }
    members.join(",")
}
