//! An order of states that depends on their content and neighbours alone, so that ties between
//! matches fall the same way under every numbering.

use super::{StateGraph, Value};

/// Facts visited while telling states apart. States that are still alike keep their order.
const REFINEMENT_STEPS: usize = 50_000_000;

/// Each state's place in the order, by colour refinement.
pub(super) fn places(graph: &StateGraph) -> Vec<usize> {
    let mut colours = vec![0_u64; graph.len()];
    let mut order: Vec<_> = (0..graph.len()).collect();
    let mut classes = 0;
    for _ in 0..=REFINEMENT_STEPS / (graph.size() + graph.len() + 1) {
        colours = refine(graph, &colours);
        order.sort_by_key(|&state| colours[state]);
        let alike = || order.chunk_by(|&one, &other| colours[one] == colours[other]);
        let Some(&[twin, ..]) = alike().find(|class| class.len() > 1) else { break };
        if std::mem::replace(&mut classes, alike().count()) == classes {
            // Nothing tells these twins apart, so it does not matter which comes first.
            colours[twin] = mix(colours[twin], 0);
        }
    }
    let mut places = vec![0; graph.len()];
    for (place, &state) in order.iter().enumerate() {
        places[state] = place;
    }
    places
}

/// Sums are used because they ignore order.
fn refine(graph: &StateGraph, colours: &[u64]) -> Vec<u64> {
    let mut refined: Vec<_> = colours.iter().map(|&colour| mix(colour, 1)).collect();
    let mut add = |state: usize, seen: u64| refined[state] = refined[state].wrapping_add(seen);
    for state in 0..graph.len() {
        for fact in graph.facts(state) {
            let column = |role| mix(fact.column as u64, role);
            match fact.value {
                Value::Plain(value) => add(state, mix(column(2), value as u64)),
                Value::Target(target) if target == state => add(state, column(3)),
                Value::Target(target) => {
                    add(state, mix(column(4), colours[target]));
                    add(target, mix(column(5), colours[state]));
                }
            }
        }
    }
    refined
}

/// A fixed hash, since the standard one may change between releases and marks may not.
fn mix(one: u64, other: u64) -> u64 {
    let scramble = |bits: u64| (bits ^ (bits >> 31)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    scramble(scramble(scramble(one.wrapping_add(1)) ^ other))
}
