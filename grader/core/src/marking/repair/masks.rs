//! Small sets as the bits of a word.

pub(super) type Bits = u64;
pub(super) const MOST_BITS: usize = Bits::BITS as usize;
