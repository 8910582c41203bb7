//! Which steps cost a point, and which only follow from a slip before them.

use crate::marking::{Cause, Pairing};

/// How a step that differs from the key stands to the student's own steps before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assessment {
    pub arrival: Arrival,
    pub choice: Choice,
}

/// How the parser came to stand where the step says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrival {
    /// It stands as in the key's step.
    OnKey,
    /// By the step before, and by so many right steps that are not written.
    Follows { skipped: usize },
    /// By the step before and a wrong entry of the student's own table.
    Believed(Cause),
    /// It is a few symbols off.
    Slip,
    /// It is far off, or its input is no suffix of the question's. Nothing is carried from here.
    Invented,
}

/// Whether the action suits the place where the step says that the parser stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Sound,
    /// It is a wrong entry of the student's own table.
    Believed(Cause),
    Wrong,
}

/// A step that is changed, extra or missing.
#[derive(Clone, Copy, Debug)]
pub struct Deviation {
    pub line: Pairing,
    /// `None` for a missing step.
    pub assessment: Option<Assessment>,
    /// Set if it is carried. Within the answer, it is an index into the faults.
    pub cause: Option<Cause>,
}

/// Where the student is, compared with the key.
#[derive(Clone, Copy, PartialEq)]
enum Track {
    On,
    /// Within the answer, the cause is an index into the lines.
    Detour(Cause),
    Lost,
}

/// One fault per line that is not `Same`, less the key's steps that a detour of the same length
/// stands in for. `assessment` is asked about a given step and the key's step in its place.
pub fn judge(
    lines: &[Pairing],
    assessment: impl Fn(usize, Option<usize>) -> Assessment,
) -> Vec<Deviation> {
    let mut faults: Vec<(usize, Deviation)> = Vec::new();
    let mut track = Track::On;
    // Missing steps since the last given one, and those that the student's own path bypassed.
    let (mut gap, mut bypassed) = (Vec::new(), Vec::new());
    for (at, &line) in lines.iter().enumerate() {
        let Some(given) = line.given() else {
            gap.push(at);
            faults.push((at, Deviation { line, assessment: None, cause: None }));
            continue;
        };
        let mut skipped = 0;
        let was_on_detour = matches!(track, Track::Detour(_));
        if let Pairing::Same { .. } = line {
            track = Track::On;
        } else {
            let mut assessment = assessment(given, line.key());
            if let Arrival::Follows { skipped: count } = assessment.arrival {
                match count <= gap.len() {
                    true => skipped = count,
                    false => assessment.arrival = Arrival::Slip,
                }
            }
            let cause;
            (cause, track) = step(track, assessment, Cause::within(at));
            faults.push((at, Deviation { line, assessment: Some(assessment), cause }));
        }
        bypassed.extend(gap.drain(..).skip(skipped).filter(|_| was_on_detour));
    }
    let is_free =
        |fault: &Deviation| matches!(fault.line, Pairing::Extra { .. }) && fault.cause.is_some();
    bypassed.truncate(faults.iter().filter(|entry| is_free(&entry.1)).count());
    faults.retain(|entry| bypassed.binary_search(&entry.0).is_err());
    let renumbered = |cause: Cause| match cause.question {
        Some(_) => cause,
        None => Cause::within(faults.partition_point(|entry| entry.0 < cause.mistake)),
    };
    faults
        .iter()
        .map(|&(_, fault)| Deviation { cause: fault.cause.map(renumbered), ..fault })
        .collect()
}

/// The cause that a step is carried from, if it is, and the track after it.
fn step(track: Track, assessment: Assessment, itself: Cause) -> (Option<Cause>, Track) {
    let inherited = match (assessment.arrival, track) {
        (Arrival::OnKey, _) => None,
        (Arrival::Invented, _) | (_, Track::Lost) => return (None, Track::Lost),
        (Arrival::Believed(cause), _) | (Arrival::Follows { .. }, Track::Detour(cause)) => {
            Some(cause)
        }
        (Arrival::Follows { .. }, Track::On) if assessment.choice != Choice::Sound => None,
        (Arrival::Follows { .. } | Arrival::Slip, _) => return (None, Track::Detour(itself)),
    };
    let cause = match assessment.choice {
        Choice::Sound => inherited,
        Choice::Believed(cause) => Some(cause),
        Choice::Wrong => None,
    };
    (cause, Track::Detour(cause.unwrap_or(itself)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FOLLOWS: Arrival = Arrival::Follows { skipped: 0 };

    #[test]
    fn a_step_from_the_key_may_follow_a_wrong_table() {
        let cell = Cause { question: Some(0), mistake: 4 };
        let lines = [Pairing::Same { given: 0, key: 0 }, Pairing::Extra { given: 1 }];
        let cause = |choice| judge(&lines, |_, _| Assessment { arrival: FOLLOWS, choice })[0].cause;
        assert_eq!([cause(Choice::Believed(cell)), cause(Choice::Wrong)], [Some(cell), None]);
    }

    #[test]
    fn only_a_carried_extra_step_stands_in_for_a_missing_one() {
        let count = |second: Pairing, choice| {
            let lines = [
                Pairing::Changed { given: 0, key: 0 },
                second,
                Pairing::Missing { key: 2 },
                Pairing::Same { given: 2, key: 3 },
            ];
            let slip = Assessment { arrival: Arrival::Slip, choice: Choice::Sound };
            let next = Assessment { arrival: FOLLOWS, choice };
            let faults = judge(&lines, |given, _| if given == 0 { slip } else { next });
            faults.iter().filter(|fault| fault.assessment.is_none()).count()
        };
        assert_eq!(count(Pairing::Extra { given: 1 }, Choice::Sound), 0);
        assert_eq!(count(Pairing::Extra { given: 1 }, Choice::Wrong), 1);
        assert_eq!(count(Pairing::Changed { given: 1, key: 1 }, Choice::Sound), 1);
    }
}
