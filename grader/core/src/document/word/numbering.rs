//! The labels of lists, which a document does not store but counts.

use super::paragraph::Marker;
use crate::document::typography::Numeral;

/// Word has nine levels of a list, and OpenDocument ten.
pub const LEVELS: usize = 10;
/// Lists whose labels are known. The items of further ones have none.
pub const MAX_LISTS: usize = 5_000;
/// Characters kept of a label's pattern.
const MAX_PATTERN_CHARS: usize = 40;

/// How the items at one level of a list are labelled.
#[derive(Clone, Default)]
pub enum Level {
    #[default]
    Unmarked,
    Bullet(char),
    /// In the pattern, `%1` stands for the number at the outermost level.
    Numbered {
        pattern: String,
        numeral: Numeral,
        start: usize,
    },
}

pub type Levels = [Level; LEVELS];

/// The number of the last item at each level.
#[derive(Clone, Copy, Default)]
pub struct Count([Option<usize>; LEVELS]);

impl Level {
    pub fn numbered(pattern: &str, numeral: Numeral, start: usize) -> Self {
        Self::Numbered {
            pattern: pattern.chars().take(MAX_PATTERN_CHARS).collect(),
            numeral,
            start,
        }
    }
}

impl Count {
    /// Counts an item at `depth`, or sets its number, and gives its marker.
    pub fn next(&mut self, levels: &Levels, depth: usize, number: Option<usize>) -> Option<Marker> {
        let level = levels.get(depth)?;
        self.0[depth + 1..].fill(None);
        let (pattern, start) = match level {
            Level::Unmarked | Level::Bullet(' ') => return None,
            Level::Bullet(sign) => return Some(Marker::Bullet(*sign)),
            Level::Numbered { pattern, start, .. } => (pattern, *start),
        };
        let next = self.0[depth].map_or(start, |last| last.saturating_add(1));
        self.0[depth] = Some(number.unwrap_or(next));
        let mut label = pattern.clone();
        for (outer, level) in levels.iter().enumerate().take(depth + 1).rev() {
            let shown = match level {
                Level::Numbered { numeral, start, .. } => {
                    numeral.show(self.0[outer].unwrap_or(*start))
                }
                _ => String::new(),
            };
            label = label.replace(&format!("%{}", outer + 1), &shown);
        }
        Some(Marker::Number(label.trim().to_owned())).filter(|_| !label.trim().is_empty())
    }
}
