//! Item sets as authors write them: in sentences, and in chains of equations such as
//! `I2 = GOTO(I0, a) = CLOSURE({...}) = {...}`. All take cleaned text.

use reference_engine::grammar::Symbol;

use super::heading::{application, bare_application};
use crate::lexicon::lr;
use crate::lexicon::states::{is_state, leading_state};
use crate::notation::{Notation, is_sentence, looks_like_item, split_arrow};

/// A longer line is not searched for a statement behind its opening words.
const MOST_LINE_BYTES: usize = 20_000;
/// Before a statement, and in a remark after it.
const MOST_WORDS: usize = 60;

/// A transition that a sentence may tell of.
pub struct Move<'t> {
    /// `None` for the state at hand.
    pub from: Option<&'t str>,
    pub on: Symbol,
    pub to: &'t str,
}

/// Where words start. Chinese puts no blank before a formula.
fn word_starts(text: &str) -> impl Iterator<Item = usize> {
    let starts = text.char_indices().filter(|&(at, first)| {
        first.is_alphabetic() && !text[..at].ends_with(|last: char| last.is_ascii_alphanumeric())
    });
    starts.map(|(at, _)| at)
}

/// The state that opens a text, unless the grammar has a symbol of that name, and what follows.
fn state_at<'t>(notation: &Notation, text: &'t str) -> Option<(&'t str, &'t str)> {
    leading_state(text).filter(|(name, _)| !notation.owns(name))
}

/// The states that a text names, each with its offset.
fn states<'t>(notation: &Notation, text: &'t str) -> Vec<(usize, &'t str)> {
    let mut found: Vec<(usize, &str)> = Vec::new();
    for at in word_starts(text).take(MOST_WORDS) {
        if found.last().is_none_or(|(start, name)| start + name.len() <= at) {
            found.extend(state_at(notation, &text[at..]).map(|(name, _)| (at, name)));
        }
    }
    found
}

/// Whether words lead up to the first arrow, as in `Since S -> a . S is there`.
pub fn is_remark(notation: &Notation, text: &str) -> bool {
    let has_lead = |(left, _): (&str, &str)| {
        left.split_once(' ').is_some_and(|(word, rest)| {
            let last = rest.rsplit([' ', '[', '{', '(']).next().unwrap_or(rest);
            word.len() > 1 && word.chars().all(char::is_alphabetic) && notation.owns(last)
        })
    };
    is_sentence(text) || split_arrow(text).is_some_and(has_lead)
}

/// Whether the text opens with an item.
pub fn is_item_list(notation: &Notation, text: &str) -> bool {
    looks_like_item(text) && !is_remark(notation, text)
}

/// Whether a text opens with `I1 =`, `I1:` or `I1 be GOTO(I0, S)`.
fn opens_state(notation: &Notation, text: &str) -> bool {
    state_at(notation, text).is_some_and(|(name, rest)| {
        let after_verb = rest.split_once(' ').map_or("", |(_, after)| after);
        let is_defined = rest.starts_with(char::is_alphabetic)
            && bare_application(notation, after_verb).is_some_and(|it| it.state != name);
        rest.starts_with(['=', ':', '{']) || is_defined
    })
}

/// The text from its first state or GOTO on, where other words lead up to that: `Let I1 = ...`.
pub fn without_lead<'t>(notation: &Notation, text: &'t str) -> &'t str {
    let is_item = split_arrow(text).is_some_and(|(left, _)| !left.contains([' ', '=']));
    if is_item || text.len() > MOST_LINE_BYTES {
        return text;
    }
    let opens = |rest: &&str| {
        opens_state(notation, rest)
            || bare_application(notation, rest).is_some()
            || closure_call(rest).is_some() && rest.len() == text.len()
    };
    word_starts(text).take(MOST_WORDS).map(|at| &text[at..]).find(opens).unwrap_or(text)
}

/// Whether a line opens a state or a transition, perhaps after other words.
pub fn is_statement(notation: &Notation, text: &str) -> bool {
    let text = without_lead(notation, text);
    opens_state(notation, text) || bare_application(notation, text).is_some()
}

/// Cuts a line where a set has closed and another is opened: `I1 = {...}, I2 = {...}`.
pub fn statements<'t>(notation: &Notation, text: &'t str) -> Vec<&'t str> {
    let (mut all, mut start) = (Vec::new(), 0);
    for at in word_starts(text).skip(1) {
        let before = text[start..at].trim_end();
        let is_closed = before.trim_end_matches([',', ';', '.', ' ']).ends_with('}')
            || before.ends_with(';')
            || text[..at].ends_with("  ") && !before.ends_with([':', '=']);
        let rest = &text[at..];
        if is_closed && (opens_state(notation, rest) || bare_application(notation, rest).is_some())
        {
            all.push(before.trim_end_matches([',', ';']));
            start = at;
        }
    }
    all.push(&text[start..]);
    all
}

/// The argument of `closure({...})`, and what follows its `=` if it has one.
pub fn closure_call(text: &str) -> Option<(&str, Option<&str>)> {
    let call = lr::CLOSURE.after(text).filter(|it| it.starts_with(['(', '{']))?;
    let opening = &call[..call.floor_char_boundary(MOST_LINE_BYTES)];
    let mut signs =
        opening.match_indices('=').map(|(at, _)| (call[..at].trim_end(), &call[at + 1..]));
    // An item may hold `) =` too, but a set or a name follows the call.
    let found = signs.find(|(call, result)| {
        let result = result.trim_start();
        call.ends_with([')', '}'])
            && (call[..call.len() - 1].trim_end().ends_with(['}', ']', ')'])
                || result.is_empty()
                || result.starts_with(['{', '[', '∅'])
                || split_arrow(result).is_none_or(|(left, _)| !left.contains(' ')))
    });
    let (call, result) = found.map_or((call, None), |(call, result)| (call, Some(result.trim())));
    let inner =
        call.trim_end_matches([':', '.']).strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    Some((inner.unwrap_or(call).trim(), result))
}

/// The result of a call of closure, or its argument if it has none. Any other text stays.
pub fn without_closure_call(text: &str) -> &str {
    closure_call(text).map_or(text, |(argument, result)| result.unwrap_or(argument))
}

/// The items without a label such as `Kernel:`.
pub fn without_label(text: &str) -> &str {
    let labelled = text.split_once(':').filter(|(label, items)| {
        split_arrow(label).is_none() && lr::ITEMS.heads(label) && looks_like_item(items)
    });
    labelled.map_or(text, |(_, items)| items.trim_start())
}

/// A set and the name after it: `{...} = I2`, `{...}, the same as I2`, or `= I2` below its items.
pub fn named_set<'t>(notation: &Notation, text: &'t str) -> Option<(&'t str, &'t str)> {
    let end = match text.starts_with('=') {
        true => 0,
        false => text.rfind('}').or_else(|| text.rfind(']'))? + 1,
    };
    let (set, remark) = text.split_at(end);
    // A state in a sentence after the set may be that of another transition.
    let is_name = remark.trim_start().starts_with('=')
        || set.ends_with('}') && !notation.owns("}") && application(notation, remark).is_none();
    Some((set, target(notation, remark).filter(|_| is_name)?))
}

/// The state that the end of a statement names: `I2 (seen before)` or `leads back to I2`.
pub fn target<'t>(notation: &Notation, text: &'t str) -> Option<&'t str> {
    if looks_like_item(text) {
        return None;
    }
    let mut words = text.split([' ', '=']).filter(|word| !word.is_empty());
    let number = words.next_back().filter(|word| is_state(word) && !notation.owns(word));
    states(notation, text).first().map(|(_, name)| *name).or(number)
}

/// `From I0 on a we reach I2`, `I2 (from I0 on a)` or `On a we go to I2`.
pub fn told_move<'t>(notation: &Notation, text: &'t str) -> Option<Move<'t>> {
    let text = split_arrow(text).map_or(text, |(left, _)| left);
    let words: Vec<_> = text.split([' ', '(']).take(MOST_WORDS).collect();
    let symbol = |word: &str| {
        let bare = word.trim_end_matches([':', ',', '.']);
        let spellings =
            [word, bare, bare.strip_suffix(')').unwrap_or(bare), bare.trim_matches(['\'', '"'])];
        spellings.into_iter().find_map(|name| notation.grammar().symbol(name))
    };
    let is_link = |word: &str| lr::ON.has(word) || lr::READING.has(word) || lr::SYMBOL.has(word);
    let on = words.windows(2).filter(|pair| is_link(pair[0])).find_map(|pair| symbol(pair[1]))?;
    let is_source =
        |at: usize| text[..at].split([' ', '(']).rev().nth(1).is_some_and(|it| lr::SOURCE.has(it));
    match states(notation, text)[..] {
        [(_, to), (at, from)] if is_source(at) => Some(Move { from: Some(from), on, to }),
        [(_, from), (_, to)] => Some(Move { from: Some(from), on, to }),
        [(at, to)] if at > 0 && !is_source(at) => Some(Move { from: None, on, to }),
        _ => None,
    }
}

/// Whether a line breaks off inside an item, and so goes on in the next.
pub fn is_broken_off(notation: &Notation, line: &str) -> bool {
    let is_open = !notation.owns("[") && line.rfind('[') > line.rfind(']');
    let is_in_set = !notation.owns("{") && line.rfind('{') > line.rfind('}');
    let last = line.rsplit([',', ';']).next().unwrap_or(line);
    let lacks_dot = split_arrow(last).is_some() && !looks_like_item(last);
    line.len() < MOST_LINE_BYTES
        && split_arrow(line).is_some()
        && (is_open || is_in_set && lacks_dot)
}
