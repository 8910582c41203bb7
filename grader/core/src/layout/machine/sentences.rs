//! Start and final states that are named in sentences: "We start in A, and C and D accept."
//!
//! No wording is prescribed. A clause that holds the name of a state and a word for a role gives
//! the one the other.

use super::names::{Role, nesting};
use crate::lexicon::automata::{CONJUNCTIONS, DENIALS, FILLERS, FINAL, OF_GRAMMARS, START};
use crate::lexicon::states::STATE;
use crate::notation::clean;

/// Longer text is not searched.
const MOST_BYTES: usize = 1_000;
/// So few words may do without the word for a state, as in `C accepts`.
const FEW_WORDS: usize = 3;
/// From here on a script has no blanks between its words.
const FIRST_IDEOGRAPH: char = '\u{2e80}';

#[derive(Default)]
struct Clause {
    states: Vec<usize>,
    roles: Vec<Role>,
    /// Whether its states stand before its roles.
    opens_with_state: bool,
    is_denied: bool,
}

/// Whether a line may give a role in words. A row of a table may hold `start` too, as a name.
pub(super) fn may_give_role(text: &str) -> bool {
    let text = clean(text);
    let tokens = tokens(&text);
    let has_role = |token: &&str| !roles(token).is_empty();
    let is_wordy = |token: &&str| FILLERS.has(token) || *token == "." || is_ideographic(token);
    tokens.iter().any(has_role) && (tokens.iter().any(is_wordy) || tokens.contains(&"accepts"))
}

/// Whether it is about states, and not about the start symbol or about what a parser accepts.
pub(super) fn is_about_states(text: &str) -> bool {
    let is_name = |token: &&str| {
        let letters = token.trim_end_matches(|last: char| last.is_ascii_digit());
        letters.len() == 1
            && letters.starts_with(char::is_alphabetic)
            && (token.len() > 1 || token.starts_with(char::is_uppercase))
    };
    STATE.heads(text)
        || text.split_whitespace().count() <= FEW_WORDS
        || tokens(&clean(text)).iter().skip(1).any(is_name) && !OF_GRAMMARS.heads(text)
}

/// Each state that the text gives a role. `find` knows the names, and `is_symbol` the alphabet.
pub(super) fn read(
    text: &str,
    find: &dyn Fn(&str) -> Option<usize>,
    is_symbol: &dyn Fn(&str) -> bool,
) -> Vec<(Role, usize)> {
    let text = clean(text);
    let tokens = tokens(&text);
    let mut found = Vec::new();
    for sentence in tokens.split(|token| [".", ";"].contains(token)) {
        // "It accepts strings that end in 1" is about no state.
        let names_states = sentence.iter().any(|token| STATE.heads(token));
        let find = |name: &str| find(name).filter(|_| names_states || !is_symbol(name));
        for clause in joined(clauses(sentence, &find)).iter().filter(|it| !it.is_denied) {
            let pairs = |&role| clause.states.iter().map(move |&state| (role, state));
            found.extend(clause.roles.iter().flat_map(pairs));
        }
    }
    found
}

fn clauses(sentence: &[&str], find: &dyn Fn(&str) -> Option<usize>) -> Vec<Clause> {
    let (mut all, mut clause) = (Vec::new(), Clause::default());
    for (at, &token) in sentence.iter().enumerate() {
        let next = sentence.get(at + 1).copied().unwrap_or_default();
        let (states, mut roles) = (states(token, next, find), roles(token));
        if !states.is_empty() || token.eq_ignore_ascii_case("end") && !STATE.heads(next) {
            roles.clear();
        }
        let starts_anew = clause.is_whole()
            && if clause.opens_with_state { !states.is_empty() } else { !roles.is_empty() };
        if starts_anew || token == "," || CONJUNCTIONS.has(token) {
            all.push(std::mem::take(&mut clause));
        }
        clause.opens_with_state |= clause.roles.is_empty() && !states.is_empty();
        clause.is_denied |= DENIALS.occurs_in(token);
        clause.states.extend(states);
        clause.roles.extend(roles);
    }
    all.push(clause);
    all.retain(|clause| !clause.states.is_empty() || !clause.roles.is_empty());
    all
}

/// Joins each clause that has only states, or only roles, to the neighbour whose list it is part of.
fn joined(clauses: Vec<Clause>) -> Vec<Clause> {
    let (mut whole, mut waiting) = (Vec::<Clause>::new(), Clause::default());
    for mut clause in clauses {
        let is_waiting = !waiting.states.is_empty() || !waiting.roles.is_empty();
        match whole.last_mut().filter(|_| !clause.is_whole() && !is_waiting) {
            // "The final states are C and D". There is only one start state.
            Some(last)
                if clause.roles.is_empty()
                    && !last.opens_with_state
                    && last.roles == [Role::Final] =>
            {
                last.states.extend(clause.states.into_iter().filter(|_| !clause.is_denied));
            }
            // "A is the start state, and also final".
            Some(last) if clause.states.is_empty() => {
                last.roles.extend(clause.roles.into_iter().filter(|_| !clause.is_denied));
            }
            _ => {
                clause.states.append(&mut waiting.states);
                clause.roles.append(&mut waiting.roles);
                clause.is_denied |= std::mem::take(&mut waiting.is_denied);
                if clause.is_whole() { whole.push(clause) } else { waiting = clause }
            }
        }
    }
    whole
}

impl Clause {
    fn is_whole(&self) -> bool {
        !self.states.is_empty() && !self.roles.is_empty()
    }
}

/// The state that a token names, or the members of the set that it is.
fn states(token: &str, next: &str, find: &dyn Fn(&str) -> Option<usize>) -> Vec<usize> {
    let goes_on_as_name = [&FILLERS, &CONJUNCTIONS, &START, &FINAL].iter().any(|it| it.has(next));
    let is_article = token.eq_ignore_ascii_case("a")
        && next.starts_with(|first: char| first.is_ascii_lowercase())
        && (!goes_on_as_name || token == "a" && !roles(next).is_empty());
    match find(token) {
        _ if is_article => Vec::new(),
        Some(state) => vec![state],
        None if token.starts_with(['{', '[']) => {
            tokens(&token[1..]).into_iter().filter_map(find).collect()
        }
        None => Vec::new(),
    }
}

fn roles(token: &str) -> Vec<Role> {
    let all = [(Role::Start, &START), (Role::Final, &FINAL)];
    all.into_iter().filter(|(_, words)| words.occurs_in(token)).map(|(role, _)| role).collect()
}

fn is_ideographic(token: &str) -> bool {
    token.starts_with(|first: char| first >= FIRST_IDEOGRAPH)
}

/// Words, names, whole sets and single signs.
fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) =
        (Vec::new(), if text.len() > MOST_BYTES { "" } else { text.trim() });
    while let Some(first) = rest.chars().next() {
        let is_alike = |next: char| {
            (next.is_alphanumeric() || "_'".contains(next))
                && (next >= FIRST_IDEOGRAPH) == (first >= FIRST_IDEOGRAPH)
        };
        let mut depth = 0;
        let closes = |next: char| {
            depth += nesting(next);
            depth == 0
        };
        let end = match first {
            '{' | '[' => rest.find(closes).map_or(1, |at| at + 1),
            _ if first.is_alphanumeric() => rest.find(|next| !is_alike(next)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        tokens.push(&rest[..end]);
        rest = rest[end..].trim_start();
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_state_gets_the_role_of_its_clause() {
        for (text, start, finals) in [
            ("Start state is A, C accepts.", "A", "C"),
            ("We start in B, and C and D accept", "B", "CD"),
            ("The final states are C, D and A, and B is the initial one.", "B", "ACD"),
            ("A is both the start state and a final state; D is not final.", "A", "A"),
            ("The start and final state is B.", "B", "B"),
            ("A string is accepted if it leads to D.", "", "D"),
            ("The set of accepting states is {B, C}", "", "BC"),
            ("初态为A，终态为C和D", "A", "CD"),
            ("Strings that end in B stay there.", "", ""),
        ] {
            let find = |name: &str| ["A", "B", "C", "D"].iter().position(|&it| it == name);
            let found = read(text, &find, &|_| false);
            let with = |role| -> String {
                let all = "ABCD".char_indices().filter(|&(at, _)| found.contains(&(role, at)));
                all.map(|(_, name)| name).collect()
            };
            assert_eq!([with(Role::Start), with(Role::Final)], [start, finals], "{text}");
        }
    }
}
