//! Sets of input symbols.

use std::ops::RangeInclusive;

/// A set of characters, such as `[a-z_]`.
///
/// ```
/// use reference_engine::regular::CharSet;
///
/// let others = CharSet::from('a'..='e').without(&CharSet::from('c'));
/// assert_eq!(others.chars().collect::<String>(), "abde");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(
    /// In order, with a gap between any two.
    Vec<(char, char)>,
);

impl CharSet {
    /// Whether the character is a member.
    pub fn contains(&self, character: char) -> bool {
        let at = self.0.partition_point(|range| range.1 < character);
        self.0.get(at).is_some_and(|range| range.0 <= character)
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The members, in order.
    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    /// The members that are not in `other`.
    pub fn without(&self, other: &Self) -> Self {
        [&self.complement(), other].into_iter().collect::<Self>().complement()
    }

    /// The members that are in `other` too.
    pub fn shared(&self, other: &Self) -> Self {
        self.without(&other.complement())
    }

    /// A member to show in an example: one that can be seen, if there is any.
    pub fn example(&self) -> Option<char> {
        let is_visible = |member: &char| !member.is_control() && !member.is_whitespace();
        self.chars().find(is_visible).or(self.chars().next())
    }

    pub(super) fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    pub(super) fn complement(&self) -> Self {
        let mut gaps = Vec::new();
        let mut next = Some('\0');
        for &(low, high) in &self.0 {
            gaps.extend(next.and_then(|next| Some((next, (next..low).next_back()?))));
            next = after(high);
        }
        gaps.extend(next.map(|next| (next, char::MAX)));
        Self(gaps)
    }

    pub(super) fn from_ranges(mut ranges: Vec<(char, char)>) -> Self {
        ranges.retain(|(low, high)| low <= high);
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = after(kept.1).is_none_or(|gap| next.0 <= gap);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }
}

pub(super) fn after(character: char) -> Option<char> {
    (character..=char::MAX).nth(1)
}

impl From<char> for CharSet {
    fn from(character: char) -> Self {
        Self(vec![(character, character)])
    }
}

impl From<RangeInclusive<char>> for CharSet {
    fn from(range: RangeInclusive<char>) -> Self {
        Self::from_ranges(vec![range.into_inner()])
    }
}

impl FromIterator<char> for CharSet {
    fn from_iter<I: IntoIterator<Item = char>>(members: I) -> Self {
        Self::from_ranges(members.into_iter().map(|member| (member, member)).collect())
    }
}

/// The union.
impl<'a> FromIterator<&'a CharSet> for CharSet {
    fn from_iter<I: IntoIterator<Item = &'a CharSet>>(sets: I) -> Self {
        Self::from_ranges(sets.into_iter().flat_map(|set| set.0.iter().copied()).collect())
    }
}
