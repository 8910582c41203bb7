//! Lines up a student's steps with the key's, so that a skipped or added step costs once.

use std::hash::Hash;
use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff};

use crate::results::Verdict;

/// How many pairs of steps are weighed against each other. Past it, the diff stands as it is.
const MOST_PAIRS_WEIGHED: usize = 100_000;

/// One line of an alignment. The numbers index the two lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    Same {
        given: usize,
        key: usize,
    },
    /// A step in the place of another: one mistake, not two.
    Changed {
        given: usize,
        key: usize,
    },
    Extra {
        given: usize,
    },
    Missing {
        key: usize,
    },
}

impl Pairing {
    pub fn given(self) -> Option<usize> {
        match self {
            Self::Same { given, .. } | Self::Changed { given, .. } | Self::Extra { given } => {
                Some(given)
            }
            Self::Missing { .. } => None,
        }
    }

    /// What a line that is not `Same` is reported as.
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Missing { .. } => Verdict::Missing,
            Self::Extra { .. } => Verdict::Extra,
            _ => Verdict::Wrong,
        }
    }

    pub fn key(self) -> Option<usize> {
        match self {
            Self::Same { key, .. } | Self::Changed { key, .. } | Self::Missing { key } => Some(key),
            Self::Extra { .. } => None,
        }
    }
}

/// The alignment with the fewest changed, extra and missing steps, in the order of both lists.
/// Among equally good ones, it pairs the steps for which `likeness(given, key)` is highest.
pub fn align<T: Eq + Hash>(
    given: &[T],
    key: &[T],
    likeness: impl Fn(&T, &T) -> usize,
) -> Vec<Pairing> {
    let is_same = |(one, other): &(&T, &T)| one == other;
    let start = given.iter().zip(key).take_while(is_same).count();
    let end =
        given[start..].iter().rev().zip(key[start..].iter().rev()).take_while(is_same).count();
    let (givens, keys) = (start..given.len() - end, start..key.len() - end);

    let mut middle = diff(given, givens.clone(), key, keys.clone());
    // A diff keeps the most steps, which need not leave the fewest mistakes.
    let mistakes = middle.iter().filter(|line| !matches!(line, Pairing::Same { .. })).count();
    if mistakes > 1 && givens.len().saturating_mul(keys.len()) <= MOST_PAIRS_WEIGHED {
        middle = weigh(&given[..givens.end], &key[..keys.end], start, likeness);
    }
    let before = (0..start).map(|at| Pairing::Same { given: at, key: at });
    let after = (0..end).map(|at| Pairing::Same { given: givens.end + at, key: keys.end + at });
    before.chain(middle).chain(after).collect()
}

fn diff<T: Eq + Hash>(
    given: &[T],
    givens: Range<usize>,
    key: &[T],
    keys: Range<usize>,
) -> Vec<Pairing> {
    let mut lines = Vec::new();
    for operation in capture_diff(Algorithm::Myers, key, keys, given, givens) {
        let (tag, mut keys, mut givens) = operation.as_tag_tuple();
        loop {
            lines.push(match (givens.next(), keys.next()) {
                (Some(given), Some(key)) if tag == DiffTag::Equal => Pairing::Same { given, key },
                (Some(given), Some(key)) => Pairing::Changed { given, key },
                (Some(given), None) => Pairing::Extra { given },
                (None, Some(key)) => Pairing::Missing { key },
                (None, None) => break,
            });
        }
    }
    lines
}

/// What an alignment costs, the weightiest part first. Merits count below zero.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    mistakes: usize,
    same: isize,
    likeness: isize,
}

/// Wagner and Fischer's edit distance from `start` on, with likeness to break ties.
fn weigh<T: Eq>(
    given: &[T],
    key: &[T],
    start: usize,
    likeness: impl Fn(&T, &T) -> usize,
) -> Vec<Pairing> {
    let width = key.len() - start + 1;
    let mut best = vec![(Cost::default(), None); (given.len() - start + 1) * width];
    let stride = |line: Pairing| {
        usize::from(line.given().is_some()) * width + usize::from(line.key().is_some())
    };
    for at in (0..best.len() - 1).rev() {
        let (row, column) = (start + at / width, start + at % width);
        let paired = given.get(row).zip(key.get(column)).map(|(one, other)| match one == other {
            true => Pairing::Same { given: row, key: column },
            false => Pairing::Changed { given: row, key: column },
        });
        let extra = (row < given.len()).then_some(Pairing::Extra { given: row });
        let missing = (column < key.len()).then_some(Pairing::Missing { key: column });
        let totals = [paired, extra, missing].into_iter().flatten().map(|line| {
            let (mut cost, _) = best[at + stride(line)];
            match line {
                Pairing::Same { .. } => cost.same -= 1,
                _ => cost.mistakes += 1,
            }
            if let Pairing::Changed { .. } = line {
                cost.likeness -= likeness(&given[row], &key[column]).cast_signed();
            }
            (cost, Some(line))
        });
        best[at] = totals.min_by_key(|(cost, _)| *cost).unwrap_or_default();
    }
    let (mut lines, mut at) = (Vec::new(), 0);
    while let (_, Some(line)) = best[at] {
        lines.push(line);
        at += stride(line);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::{Pairing, align};

    /// One letter per step. Two cases of a letter are alike.
    fn lines(given: &str, key: &str) -> String {
        let alike = |one: &u8, other: &u8| usize::from(one.eq_ignore_ascii_case(other));
        let sign = |line| match line {
            Pairing::Same { .. } => '=',
            Pairing::Changed { .. } => '~',
            Pairing::Extra { .. } => '+',
            Pairing::Missing { .. } => '-',
        };
        align(given.as_bytes(), key.as_bytes(), alike).into_iter().map(sign).collect()
    }

    #[test]
    fn one_edit_is_one_line() {
        assert_eq!(lines("acc", "abc"), "=~=");
        assert_eq!(lines("ac", "abc"), "=-=");
        assert_eq!(lines("abbc", "abc"), "==+=");
        assert_eq!(lines("", "ab"), "--");
    }

    #[test]
    fn changes_in_place_beat_a_far_match() {
        assert_eq!(lines("cxy", "abc"), "~~~");
    }

    #[test]
    fn like_steps_are_paired() {
        assert_eq!(lines("aCe", "abcde"), "=-~-=");
    }
}
