//! Whether an answer did any work on the automaton that the question gave.

use reference_engine::regular::Automaton;

use super::faults::clashes;

/// Why an answer that falls short of a goal earns nothing for keeping the language, if it does not.
///
/// It must be nearer to the first goal that the given automaton misses. What is counted does not
/// fall when states are renamed, or when copies, dead states or moves are added.
pub fn lacking(given: &Automaton, answer: &Automaton) -> Option<&'static str> {
    let is_deterministic = |automaton: &Automaton| {
        automaton.starts().len() == 1
            && (0..automaton.states()).all(|state| clashes(automaton, state).next().is_none())
    };
    if is_deterministic(given) {
        (kept_states(answer) >= kept_states(given)).then_some(
            "The automaton has no fewer states than the question's own, so it earns nothing.",
        )
    } else {
        (!is_deterministic(answer) && choices(answer) >= choices(given)).then_some(
            "The automaton is no nearer to a DFA than the question's own, so it earns nothing.",
        )
    }
}

/// The further start states, the ε-moves and the further moves on one symbol.
fn choices(automaton: &Automaton) -> usize {
    let reachable = automaton.reachable();
    let states = (0..automaton.states()).filter(|&state| reachable[state]);
    automaton.starts().len().saturating_sub(1)
        + states.flat_map(|state| clashes(automaton, state)).count()
}

/// All states but one dead one, which may be written or left out.
fn kept_states(automaton: &Automaton) -> usize {
    automaton.states() - usize::from(automaton.live().contains(&false))
}
