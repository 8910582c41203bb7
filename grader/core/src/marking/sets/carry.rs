//! Follow-through for sets: which mistakes follow from earlier answers, and which from each other.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};

use reference_engine::sets::{Fact, Inference};

use crate::marking::Cause;
use crate::marking::believed::{Believed, Family, SetBelief};

/// The fact that a mistake has the other way round, with every inference that could give it.
pub struct Claim<'a> {
    pub fact: Fact,
    pub inferences: &'a [Inference],
}

/// What an answer with these mistakes leaves for later questions.
pub fn belief(family: Family, claims: &[Option<Claim>]) -> Box<dyn Any> {
    let facts = claims.iter().enumerate().filter_map(|(at, it)| Some((it.as_ref()?.fact, at)));
    Box::new(SetBelief { family, deviations: facts.collect() })
}

/// The cause of each mistake that is carried. A mistake without a claim is neither carried nor a
/// cause. `reworked` holds the sets as they follow from earlier answers, `is_own` tells the facts
/// that this answer speaks of, and `is_sound` whether it is good enough to be carried into itself.
pub fn carry(
    claims: &[Option<Claim>],
    reworked: &Believed,
    is_own: impl Fn(Fact) -> bool,
    is_sound: bool,
) -> Vec<Option<Cause>> {
    let from_earlier = |claim: &Option<Claim>| reworked.cause(claim.as_ref()?.fact);
    let mut causes: Vec<_> = claims.iter().map(from_earlier).collect();
    if !is_sound {
        return causes;
    }
    let sets = &reworked.theory.sets;
    let claims: BTreeMap<_, _> =
        claims.iter().enumerate().filter_map(|(at, claim)| Some((at, claim.as_ref()?))).collect();
    let reversed: BTreeSet<_> = claims.values().map(|claim| claim.fact).collect();
    let student_holds = |fact: Fact| match is_own(fact) {
        true => sets.holds(fact) != reversed.contains(&fact),
        false => reworked.holds(fact),
    };
    // A slip of its own: the student had all that gives a missing member, or nothing that gives
    // an extra one.
    let is_slip = |claim: &Claim| {
        let is_true = sets.holds(claim.fact);
        let is_usable =
            |&premise: &Fact| student_holds(premise) && (!is_true || sets.holds(premise));
        let has_support = claim.inferences.iter().any(|one| one.premises.iter().all(is_usable));
        has_support == is_true
    };

    let mut settled = reworked.clone();
    settled.deviations.retain(|&fact, _| !is_own(fact) || reversed.contains(&fact));
    let mut open = Vec::new();
    for (&at, &claim) in claims.iter().filter(|(at, _)| causes[**at].is_none()) {
        match is_slip(claim) {
            true => drop(settled.deviations.insert(claim.fact, Cause::within(at))),
            false => open.push((at, claim)),
        }
    }
    loop {
        for (at, cause) in spread(&mut settled, &mut open) {
            causes[at] = Some(cause);
        }
        // What is left justifies itself in a cycle, which costs once, where it explains the most.
        let reach = |&(at, claim): &(usize, &Claim)| {
            let (mut settled, mut open) = (settled.clone(), open.clone());
            settled.deviations.insert(claim.fact, Cause::within(at));
            std::cmp::Reverse(spread(&mut settled, &mut open).len())
        };
        let tried = open.iter().take(MOST_TRIED_ROOTS);
        let Some(&(root, claim)) = tried.min_by_key(|candidate| reach(candidate)) else {
            return causes;
        };
        settled.deviations.insert(claim.fact, Cause::within(root));
        open.retain(|other| other.0 != root);
    }
}

/// The most members of cycles that are weighed against each other as the one that costs.
const MOST_TRIED_ROOTS: usize = 32;

/// Takes out of `open` all that follows from the settled mistakes, each with its cause.
fn spread(settled: &mut Believed, open: &mut Vec<(usize, &Claim)>) -> Vec<(usize, Cause)> {
    let mut carried = Vec::new();
    let mut count = usize::MAX;
    while open.len() < std::mem::replace(&mut count, open.len()) {
        open.retain(|&(at, claim)| {
            let Some(cause) = settled.blame(claim.fact, claim.inferences) else { return true };
            settled.deviations.entry(claim.fact).or_insert(cause);
            carried.push((at, cause));
            false
        });
    }
    carried
}
