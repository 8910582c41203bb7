//! Sets that stand inside sentences, made into plain equations.

use super::Wanted;
use crate::document::Cell;
use crate::layout::statements::after_sign;
use crate::lexicon::sets::{EQUALS, OPERATORS};

/// The parts of a cleaned line, cut wherever words go on after a set. Each says its sets with `=`.
pub(super) fn clauses(wanted: &Wanted, text: &str) -> Vec<String> {
    let (mut clauses, mut start) = (Vec::new(), 0);
    let may_cut = !wanted.notation.owns("}") && text.contains(['(', '[']);
    for (at, _) in text.match_indices('}').filter(|_| may_cut) {
        if opens_prose(wanted, &text[at + 1..]) {
            clauses.push(&text[start..=at]);
            start = at + 1;
        }
    }
    clauses.push(&text[start..]);
    let parts = clauses.into_iter().flat_map(|clause| cut_at_and(wanted, clause));
    parts.map(|part| with_signs(wanted, part)).collect()
}

/// `FIRST(A) = a and FIRST(B) = b` gives two sets, though it has no braces.
fn cut_at_and<'t>(wanted: &Wanted, text: &'t str) -> Vec<&'t str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for call in wanted.applied(text).iter().skip(1).filter(|_| !wanted.notation.owns("and")) {
        if let Some(before) = text[start..call.span.start].strip_suffix(" and ")
            && opens_value(text[call.span.end..].trim_start())
        {
            parts.push(before.trim_end_matches(','));
            start = call.span.start;
        }
    }
    parts.push(&text[start..]);
    parts
}

/// Whether the text after a set goes on with the sentence, and does not add to the set.
fn opens_prose(wanted: &Wanted, text: &str) -> bool {
    /// Enough to see a word and the equation after it.
    const MOST_BYTES: usize = 100;
    let text =
        text[..text.floor_char_boundary(MOST_BYTES)].trim_start_matches([' ', ',', ';', '.', '(']);
    let first_call = wanted.applied(text).into_iter().next();
    let word = text.split(|next: char| !next.is_alphabetic()).next().unwrap_or_default();
    match first_call {
        Some(call) if call.span.start == 0 => false,
        // `{a} and FIRST(B) = {b}` gives two sets, and `{a} and FIRST(B)` one.
        Some(call) if word == "and" && opens_value(text[call.span.end..].trim_start()) => true,
        _ => word.len() > 1 && !OPERATORS.has(word) && !wanted.notation.owns(word),
    }
}

fn opens_value(text: &str) -> bool {
    text.starts_with(['=', ':', '{']) || EQUALS.after(text).is_some()
}

/// The text with a sign in `FIRST(A) is {a}` and in `FIRST(A) a, b`.
fn with_signs(wanted: &Wanted, text: &str) -> String {
    let calls = wanted.applied(text);
    let (mut whole, mut done, has_sign) = (String::new(), 0, text.contains(['=', '{']));
    for (at, call) in calls.iter().enumerate() {
        let end = calls.get(at + 1).map_or(text.len(), |next| next.span.start);
        let gap = text[call.span.end..end].trim();
        let said = EQUALS.after(gap).map(|rest| rest.trim_start_matches([':', ' ']));
        let value = said.unwrap_or(gap);
        let is_bare_set = || {
            !has_sign
                && value.contains(|next| !" ,.;".contains(next))
                && after_sign(value) == value
                && (wanted.is_value)(&Cell { text: value.into(), ..Cell::default() })
        };
        if said.is_some() && value.starts_with('{') || is_bare_set() {
            let stop = if end < text.len() && !value.ends_with([',', ';']) { ";" } else { "" };
            whole += &format!("{} = {value}{stop}", &text[done..call.span.end]);
            done = end;
        }
    }
    whole + &text[done..]
}
