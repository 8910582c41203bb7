//! Follow-through within one answer, where mistakes may justify each other.

use super::{Cause, Mistake};

/// Carries each mistake from one of its `premises`, which are indices of mistakes. Of those that
/// only justify each other, one is left to cost. How many cost does not depend on their order.
pub fn carry_within(mistakes: &mut [Mistake], premises: &[Vec<usize>]) {
    let mut effects = vec![Vec::new(); premises.len()];
    for (effect, causes) in premises.iter().enumerate() {
        causes.iter().for_each(|&cause| effects[cause].push(effect));
    }
    // What a depth-first search leaves last has no cause outside its own cycle.
    let (mut finished, mut is_seen) = (Vec::new(), vec![false; premises.len()]);
    for start in 0..premises.len() {
        let mut path = vec![(start, 0)];
        path.retain(|_| !std::mem::replace(&mut is_seen[start], true));
        while let Some((index, done)) = path.pop() {
            let Some(&next) = effects[index].get(done) else {
                finished.push(index);
                continue;
            };
            path.push((index, done + 1));
            path.extend((!std::mem::replace(&mut is_seen[next], true)).then_some((next, 0)));
        }
    }
    let mut is_settled = vec![false; premises.len()];
    for &root in finished.iter().rev() {
        let mut pending = std::collections::VecDeque::from([root]);
        pending.retain(|_| !std::mem::replace(&mut is_settled[root], true));
        while let Some(cause) = pending.pop_front() {
            for &effect in &effects[cause] {
                if !std::mem::replace(&mut is_settled[effect], true) {
                    mistakes[effect].cause = Some(Cause::within(cause));
                    mistakes[effect].misconception = None;
                    pending.push_back(effect);
                }
            }
        }
    }
}
