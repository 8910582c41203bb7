use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::*;

fn below(random: &mut ChaCha8Rng, bound: usize) -> usize {
    random.next_u32() as usize % bound
}

/// Few columns and values, so that many states look alike.
fn random_outline(random: &mut ChaCha8Rng, states: usize) -> StateGraph {
    let mut fact = |column| match below(random, 4) {
        0 => None,
        1 => Some(Fact { column, value: Value::Plain(below(random, 2)) }),
        _ => Some(Fact { column, value: Value::Target(below(random, states)) }),
    };
    StateGraph::new((0..states).map(|_| (0..3).filter_map(&mut fact).collect()).collect())
}

/// The fewest mistakes over every match without copies.
fn by_brute_force(student: &StateGraph, key: &StateGraph, to_key: &mut StateMap) -> usize {
    if to_key.len() == student.len() {
        return student.mistakes(key, to_key);
    }
    let mut fewest = usize::MAX;
    for choice in (0..key.len()).map(Some).chain([None]) {
        if choice.is_none() || !to_key.contains(&choice) {
            to_key.push(choice);
            fewest = fewest.min(by_brute_force(student, key, to_key));
            to_key.pop();
        }
    }
    fewest
}

#[test]
fn no_match_beats_the_one_found() {
    for seed in 0..300 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (student, key) =
            (random_outline(random, 3 + seed as usize % 2), random_outline(random, 4));
        let found = match_states(&student, &key);
        assert_eq!(found.mistakes, student.mistakes(&key, &found.to_key));
        let fewest = by_brute_force(&student, &key, &mut Vec::new());
        assert!(found.mistakes <= fewest || fewest >= key.size(), "seed {seed}");
    }
}

#[test]
fn the_order_of_the_states_does_not_change_how_ties_fall() {
    for seed in 0..200 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (student, key) = (random_outline(random, 6), random_outline(random, 5));
        let mut places: Vec<_> = (0..6).collect();
        (1..6).for_each(|last| places.swap(last, below(random, last + 1)));
        let matched = |student: &StateGraph| {
            let Matching { mut to_key, mistakes, .. } = match_states(student, &key);
            to_key.sort_unstable();
            (to_key, mistakes)
        };
        assert_eq!(matched(&student), matched(&student.reordered(&places)), "seed {seed}");
    }
}
