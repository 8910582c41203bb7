//! Lines up a student's steps with the key's, so that a skipped or added step costs once.

use std::hash::Hash;

use similar::{Algorithm, DiffTag, capture_diff_slices};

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
    let same = |(one, other): &(&T, &T)| one == other;
    let start = given.iter().zip(key).take_while(same).count();
    let (given, key) = (&given[start..], &key[start..]);
    let end = given.iter().rev().zip(key.iter().rev()).take_while(same).count();
    let (given, key) = (&given[..given.len() - end], &key[..key.len() - end]);

    let mut middle = diff(given, key);
    // A diff keeps the most steps, which need not leave the fewest mistakes.
    let mistakes = middle.iter().filter(|line| !matches!(line, Pairing::Same { .. })).count();
    if mistakes > 1 && given.len().saturating_mul(key.len()) <= MOST_PAIRS_WEIGHED {
        middle = weigh(given, key, likeness);
    }
    let moved = middle.into_iter().map(|line| match line {
        Pairing::Same { given, key } => Pairing::Same { given: given + start, key: key + start },
        Pairing::Changed { given, key } => {
            Pairing::Changed { given: given + start, key: key + start }
        }
        Pairing::Extra { given } => Pairing::Extra { given: given + start },
        Pairing::Missing { key } => Pairing::Missing { key: key + start },
    });
    let run = |given, key, length| {
        (0..length).map(move |step| Pairing::Same { given: given + step, key: key + step })
    };
    run(0, 0, start).chain(moved).chain(run(start + given.len(), start + key.len(), end)).collect()
}

fn diff<T: Eq + Hash>(given: &[T], key: &[T]) -> Vec<Pairing> {
    let mut lines = Vec::new();
    for operation in capture_diff_slices(Algorithm::Myers, key, given) {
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

/// Wagner and Fischer's edit distance, with likeness to break ties.
fn weigh<T: Eq>(given: &[T], key: &[T], likeness: impl Fn(&T, &T) -> usize) -> Vec<Pairing> {
    // Mistakes, then steps that are the same and likeness, both negated: the least is the best.
    type Weight = (usize, isize, isize);
    let width = key.len() + 1;
    let mut best: Vec<(Weight, Option<Pairing>)> =
        vec![((0, 0, 0), None); (given.len() + 1) * width];
    let after = |line: Pairing| {
        usize::from(line.given().is_some()) * width + usize::from(line.key().is_some())
    };
    for at in (0..best.len() - 1).rev() {
        let (row, column) = (at / width, at % width);
        let paired = given.get(row).zip(key.get(column)).map(|(one, other)| match one == other {
            true => (Pairing::Same { given: row, key: column }, (0, -1, 0)),
            false => {
                let line = Pairing::Changed { given: row, key: column };
                (line, (1, 0, -(likeness(one, other) as isize)))
            }
        });
        let extra = (row < given.len()).then_some((Pairing::Extra { given: row }, (1, 0, 0)));
        let missing = (column < key.len()).then_some((Pairing::Missing { key: column }, (1, 0, 0)));
        let totals = [paired, extra, missing].into_iter().flatten().map(|(line, weight)| {
            let rest = best[at + after(line)].0;
            ((weight.0 + rest.0, weight.1 + rest.1, weight.2 + rest.2), Some(line))
        });
        best[at] = totals.min_by_key(|total| total.0).unwrap_or_default();
    }
    let (mut lines, mut at) = (Vec::new(), 0);
    while let Some(line) = best[at].1 {
        lines.push(line);
        at += after(line);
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
