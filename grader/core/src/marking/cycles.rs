//! Follow-through within one answer, where faults may justify each other.

use super::{Cause, Fault};

/// Carries each fault from one of its `premises`, which are indices of faults. Of those that
/// only justify each other, one is left to cost. How many cost does not depend on their order.
pub fn carry_within<F>(faults: &mut [Fault<F>], premises: &[Vec<usize>]) {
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
                    faults[effect].cause = Some(Cause::within(cause));
                    pending.push_back(effect);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::Verdict;

    fn causes(premises: &[&[usize]]) -> Vec<Option<usize>> {
        let mut faults = Vec::from_iter(premises.iter().map(|_| Fault::new(Verdict::Extra, ())));
        carry_within(&mut faults, &premises.iter().map(|it| it.to_vec()).collect::<Vec<_>>());
        faults.iter().map(|fault| fault.cause.map(|cause| cause.mistake)).collect()
    }

    #[test]
    fn a_chain_costs_at_its_start_in_any_order() {
        assert_eq!(causes(&[&[], &[0], &[1]]), [None, Some(0), Some(1)]);
        assert_eq!(causes(&[&[1], &[2], &[]]), [Some(1), Some(2), None]);
        assert_eq!(causes(&[&[], &[], &[0]]), [None, None, Some(0)]);
    }

    #[test]
    fn a_cycle_costs_once_unless_something_leads_into_it() {
        assert_eq!(causes(&[&[0]]), [None]);
        assert_eq!(causes(&[&[2], &[2], &[1]]), [Some(2), None, Some(1)]);
        assert_eq!(causes(&[&[1], &[0, 2], &[]]), [Some(1), Some(2), None]);
    }
}
