//! Hedges: a right regex or automaton with another try beside it, as in `right|other`.

use reference_engine::regular::Automaton;

use super::masks::MOST_BITS;

/// Whether the automaton falls into separate branches at its start, and is right without some of
/// them. Thompson's NFA has such a branch for each outermost alternative of its regex.
pub(super) fn is_hedge(key: &Automaton, answer: &Automaton) -> bool {
    let branches = branches(answer);
    if branches.len() < 2 {
        return false;
    }
    // The empty string belongs to no branch, so the key lends it.
    let is_right = |starts: &[usize], lent: &Automaton| {
        key.difference(&beside(lent, &started_in(answer, starts))) == Ok(None)
    };
    let (sound, unsound): (Vec<_>, Vec<_>) = branches.into_iter().partition(|it| is_right(it, key));
    let mut empty_string = Automaton::new(1);
    empty_string.add_start(0);
    if key.accepts("") {
        empty_string.add_final(0);
    }
    !unsound.is_empty() && is_right(&sound.concat(), &empty_string)
}

/// The states that read the first symbol, grouped so that no two groups share a move on a symbol.
fn branches(automaton: &Automaton) -> Vec<Vec<usize>> {
    let reads = |state: usize| automaton.moves(state).iter().any(|step| step.on.is_some());
    let first = automaton.closure(automaton.starts().iter().copied());
    let mut branches: Vec<Vec<usize>> = Vec::new();
    for head in first.into_iter().filter(|&state| reads(state)).take(MOST_BITS) {
        let own = started_in(automaton, &[head]).reachable();
        let meets = |branch: &mut Vec<usize>| {
            let other = started_in(automaton, branch).reachable();
            (0..own.len()).any(|state| own[state] && other[state] && reads(state))
        };
        let joined = branches.extract_if(.., meets).flatten().chain([head]).collect();
        branches.push(joined);
    }
    branches
}

/// A copy that starts in other states.
pub fn started_in(automaton: &Automaton, starts: &[usize]) -> Automaton {
    let mut copy = Automaton::new(automaton.states());
    starts.iter().for_each(|&state| copy.add_start(state));
    copy_into(&mut copy, automaton, 0);
    copy
}

/// An automaton for the union of two languages.
fn beside(one: &Automaton, other: &Automaton) -> Automaton {
    let mut both = Automaton::new(one.states() + other.states());
    for (part, offset) in [(one, 0), (other, one.states())] {
        part.starts().iter().for_each(|&state| both.add_start(offset + state));
        copy_into(&mut both, part, offset);
    }
    both
}

/// Copies the moves and final states, to the states from `offset` on.
pub fn copy_into(whole: &mut Automaton, part: &Automaton, offset: usize) {
    for state in 0..part.states() {
        if part.is_final(state) {
            whole.add_final(offset + state);
        }
        for step in part.moves(state) {
            whole.add_move(offset + state, step.on.clone(), offset + step.target);
        }
    }
}
