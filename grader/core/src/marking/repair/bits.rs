//! Sets of up to 64 states, positions or columns, and the columns of a regular language.

use reference_engine::regular::{Automaton, CharSet};

use super::hedges::is_hedge;
pub(super) use super::masks::{Bits, MOST_BITS};
use super::search::{Sample, Verdict, short_strings};

/// Enough to refute nearly every candidate without a comparison.
const FIRST_SAMPLES: usize = 64;

pub(super) fn members(mut bits: Bits) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        member
    })
}

pub(super) fn has(bits: Bits, member: usize) -> bool {
    bits >> member & 1 == 1
}

pub(super) fn set_of(members: impl IntoIterator<Item = usize>) -> Bits {
    members.into_iter().fold(0, |bits, member| bits | 1 << member)
}

/// The key's language, over classes of symbols that neither it nor the answer splits.
pub(super) struct Regular<'a> {
    key: &'a Automaton,
    pub(super) columns: Vec<CharSet>,
}

impl<'a> Regular<'a> {
    /// `None` if the answer accepts nothing or everything or is a hedge, or if there are too many
    /// columns.
    pub(super) fn new(key: &'a Automaton, answer: &Automaton) -> Option<Self> {
        answer.shortest().ok()??;
        answer.shortest_outside(&key.alphabet()).ok()??;
        let mut both = Automaton::new(1);
        labels(key).chain(labels(answer)).for_each(|on| both.add_move(0, Some(on.clone()), 0));
        let columns = both.columns().ok().filter(|columns| columns.len() < MOST_BITS)?;
        (!is_hedge(key, answer)).then_some(Self { key, columns })
    }

    pub(super) fn columns_of(&self, set: &CharSet) -> Bits {
        let is_within = |column: &CharSet| column.chars().next().is_some_and(|it| set.contains(it));
        set_of((0..self.columns.len()).filter(|&at| is_within(&self.columns[at])))
    }

    pub(super) fn samples(&self) -> Vec<Sample> {
        let examples: Vec<_> = self.columns.iter().filter_map(CharSet::example).collect();
        let sample = |string: Vec<usize>| {
            let text: String = string.iter().map(|&column| examples[column]).collect();
            Sample { belongs: self.key.accepts(&text), string }
        };
        short_strings(examples.len(), FIRST_SAMPLES).into_iter().map(sample).collect()
    }

    /// `answer` is given back if the automaton has the key's language.
    pub(super) fn compare<T>(&self, automaton: &Automaton, answer: T) -> Verdict<T> {
        let column = |symbol| self.columns.iter().position(|column| column.contains(symbol));
        match self.key.difference(automaton) {
            Ok(None) => Verdict::Right(answer),
            Ok(Some(text)) => match text.chars().map(column).collect() {
                Some(string) => Verdict::Wrong(Sample { string, belongs: self.key.accepts(&text) }),
                None => Verdict::Unknown,
            },
            Err(_) => Verdict::Unknown,
        }
    }
}

pub(super) fn labels(automaton: &Automaton) -> impl Iterator<Item = &CharSet> {
    let moves = (0..automaton.states()).flat_map(|state| automaton.moves(state));
    moves.filter_map(|step| step.on.as_ref())
}
