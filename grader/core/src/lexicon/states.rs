//! The names of states: `3`, `I0`, `q1`, `CC3`, `State 4:`, `Itemset 0`.

use super::{Words, signs};

/// The word for a state, before its number or above a column of names.
pub static STATE: Words =
    Words::new("state|itemset|item set|set|estado|état|etat|zustand|stato|состояние|状态");

/// Letters before a state's number, in the order in which they may be combined.
const LETTERS: [&str; 6] = ["cc", "i", "q", "s", "l", "#"];
/// Those of them that never number a question or a line.
static SURE_LETTERS: Words = Words::new("cc|i|s");

/// A longer text is no name.
pub const MOST_NAME_BYTES: usize = 40;

/// One spelling for all the ways to write a state: `I3`, `q3`, `State 3:` and `3.0` give `3`.
/// Other names, such as `A` or `3-6`, stay as they are.
pub fn state_name(text: &str) -> String {
    if !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) || text == "0" {
        return text.to_owned();
    }
    let mut name = text.trim().trim_start_matches('\'').trim_end_matches([':', '=', ' ']);
    name = unbracketed(name).unwrap_or(name);
    let lower = name.to_lowercase();
    let mut bare = lower.as_str();
    for prefix in STATE.iter().chain(LETTERS) {
        bare = bare.strip_prefix(prefix).map_or(bare, |rest| rest.trim_start_matches([' ', '_']));
    }
    if !bare.starts_with(|first: char| first.is_ascii_digit()) {
        return signs::number(name).map_or_else(|| name.to_owned(), |number| number.to_string());
    }
    match signs::number(bare.strip_suffix(['.', ')']).unwrap_or(bare)) {
        Some(number) => number.to_string(),
        // `3a` and `3A` may be two states.
        None => name.get(name.len().saturating_sub(bare.len())..).unwrap_or(bare).to_owned(),
    }
}

/// Whether a name from [`state_name`] is a number, perhaps with a mark as in `3a` or `3-6`.
pub fn is_numbered_state(name: &str) -> bool {
    let marks = name.trim_start_matches(|next: char| next.is_ascii_digit() || "-_'".contains(next));
    name.starts_with(|first: char| first.is_ascii_digit())
        && name.len() <= MOST_NAME_BYTES
        && marks.len() <= 1
        && marks.chars().all(|mark| mark.is_ascii_alphabetic())
}

/// Whether the text is `I3`, `State 3` or the like, and not a sentence that ends in a number.
pub fn is_state(text: &str) -> bool {
    text.len() <= MOST_NAME_BYTES
        && text.bytes().any(|byte| byte.is_ascii_digit())
        && is_numbered_state(&state_name(text))
}

/// Whether the text may be a state where they are lettered: `A`, `B2`, but not `R2`.
pub fn is_lettered_state(text: &str) -> bool {
    text.len() <= 3
        && text.starts_with(|first: char| first.is_uppercase() && first != 'R')
        && text.chars().all(char::is_alphanumeric)
}

/// The name in `I0:`, `State 4` or `I1 = ...`, and what follows it.
pub fn state_heading(text: &str) -> Option<(&str, &str)> {
    let end = text.find([':', '=', '{', '\t']).unwrap_or(text.len());
    let (name, rest) = (text[..end].trim(), &text[end..]);
    if is_state(name) && !rest.starts_with("::=") && !rest.starts_with("=>") {
        return Some((name, rest.trim_start_matches([':', '=', ' ', '\t'])));
    }
    let named = rest.trim_start_matches([':', '=', ' ']);
    if STATE.has(name) && is_state(named) {
        return Some((named, ""));
    }
    // `I1 (from I0 on E)`, `I2 E -> T .`
    let gaps = text.match_indices([' ', '(']).take(2).map(|gap| text.split_at(gap.0));
    gaps.map(|(name, rest)| (name, rest.trim_start())).find(|(name, rest)| {
        let is_left_side = signs::ARROWS.iter().any(|arrow| rest.starts_with(arrow));
        is_state(name)
            && name.starts_with(char::is_alphabetic)
            && !is_left_side
            && !rest.starts_with('-')
    })
}

/// Whether a line, with any markup, opens with what can only be a state: `**State 4:**` or
/// `I3 = goto(I0, F)`, but not `3` or `Q3`.
pub fn names_state(line: &str) -> bool {
    let line = line.strip_prefix("State = ").unwrap_or(line);
    let line = line.trim_start_matches(['*', '`', '$', ' ']);
    SURE_LETTERS.after(line).or_else(|| STATE.after(line)).is_some_and(|rest| {
        let number = rest.trim_start_matches([' ', '_', '{', '#', 'I']);
        let after = number.trim_start_matches(char::is_numeric);
        after.len() < number.len() && !after.starts_with(char::is_alphanumeric)
    })
}

/// The name that opens a cleaned text and can only be a state's, and what follows it.
pub fn leading_state(text: &str) -> Option<(&str, &str)> {
    let opening = &text[..text.floor_char_boundary(MOST_NAME_BYTES)];
    let digits =
        opening.find(|next: char| next.is_ascii_digit()).filter(|_| names_state(opening))?;
    let after = text[digits..]
        .trim_start_matches(|next: char| next.is_ascii_digit() || "-'".contains(next));
    let name = text[..text.len() - after.len()].trim_end_matches('-');
    // `s5` is a shift, and `s 5` may be two symbols.
    let is_sure =
        STATE.after(name).is_some() || name.starts_with(char::is_uppercase) && !name.contains(' ');
    is_sure.then(|| (name, text[name.len()..].trim_start()))
}

/// What stands between the brackets that open and close the text.
pub fn unbracketed(text: &str) -> Option<&str> {
    let inner = |(opening, closing)| text.strip_prefix(opening)?.strip_suffix(closing);
    [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].into_iter().find_map(inner).map(str::trim)
}

#[cfg(test)]
mod tests {
    use super::{is_state, names_state, state_heading, state_name};

    #[test]
    fn every_spelling_of_a_state_gives_its_number() {
        for text in ["I4", "State 4:", "Itemset 4", "item set I4", "q4", "CC4", "(4)", "4.0"] {
            assert_eq!((is_state(text), &*state_name(text)), (true, "4"), "{text}");
        }
        assert!(!is_state("see page 4"));
        assert_eq!(state_heading("Itemset 4: S -> a ."), Some(("Itemset 4", "S -> a .")));
    }

    #[test]
    fn a_line_that_may_open_a_question_names_no_state() {
        assert!(names_state("**State 4:**") && names_state("I3 = goto(I0, F)"));
        assert!(!names_state("Q3") && !names_state("3") && !names_state("Step 3"));
    }
}
