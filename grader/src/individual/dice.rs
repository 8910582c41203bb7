//! Seeded choices that are the same on every computer.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use grader_core::results::fingerprint;

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: &[&str]) -> Self {
        Self(ChaCha8Rng::seed_from_u64(fingerprint(seed.join("\0").bytes())))
    }

    /// 0 if the bound is 0.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound.max(1)
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let mut choices: Vec<_> = choices.into_iter().collect();
        let at = self.below(choices.len());
        (at < choices.len()).then(|| choices.swap_remove(at))
    }

    pub fn shuffle<T>(&mut self, all: &mut [T]) {
        (1..all.len()).for_each(|last| all.swap(last, self.below(last + 1)));
    }
}
