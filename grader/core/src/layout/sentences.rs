//! What sentences affirm and deny of a grammar: `It is LALR(1) but not SLR(1), because ...`.

use crate::lexicon::verdicts::{Role, closes_claim, role};

/// The name of a class, with its markup undone, is no longer.
const MOST_NAME_BYTES: usize = 40;
/// Further words of a line are not read.
const MOST_WORDS: usize = 1_000;

/// How the words so far bear on a name that comes next.
#[derive(Default)]
struct Mood {
    /// Whether the clause affirms, if that is clear.
    affirms: Option<bool>,
    /// The last word that was not idle, unless it has no role.
    last: Option<Role>,
    is_supposing: bool,
    has_denied: bool,
}

impl Mood {
    fn take(&mut self, role: Role) {
        let is_negated = self.last == Some(Role::Negation);
        self.affirms = match role {
            Role::Idle => return,
            Role::Supposing => None,
            Role::Negation => Some(false),
            // `not SLR(1), and hence LR(0)` and `not LL(1) and SLR(1)` have two readings.
            Role::Therefore if self.has_denied && !is_negated => None,
            Role::And => self.affirms.filter(|&affirms| affirms),
            Role::Copula | Role::Therefore => Some(!is_negated),
            Role::But => (self.affirms.is_some() || self.has_denied).then_some(true),
            Role::Or => self.affirms.filter(|&affirms| !affirms),
        };
        self.is_supposing = role == Role::Supposing || self.is_supposing && role != Role::Therefore;
        self.last = Some(role);
    }

    fn verdict(&self) -> Option<bool> {
        self.affirms.filter(|_| self.last.is_some() && !self.is_supposing)
    }
}

/// Each claim that a cleaned line affirms or denies, in order. `claim_of` knows their names.
pub fn stated(line: &str, claim_of: impl Fn(&str) -> Option<usize>) -> Vec<(usize, bool)> {
    let (mut all, mut mood, mut rest) = (Vec::new(), Mood::default(), line.trim());
    for _ in 0..MOST_WORDS {
        if let Some((role, after)) = role(rest) {
            mood.take(role);
            rest = after;
            continue;
        }
        let Some(end) = word_ends(rest).next() else { break };
        let said = mood.verdict().and_then(|holds| {
            // `unambiguous`
            let (text, holds) = rest.strip_prefix("un").map_or((rest, holds), |it| (it, !holds));
            let (claim, after) = name(text, &claim_of)?;
            Some((claim, holds, after))
        });
        if let Some((claim, holds, after)) = said {
            all.push((claim, holds));
            (mood.has_denied, rest) = (!holds, after);
        } else {
            if rest.starts_with(['.', ';', '?', '!']) {
                mood = Mood::default();
            }
            rest = rest[end..].trim_start();
        }
        mood.last = None;
    }
    all
}

/// The claim that the longest name at the start of the text stands for, and what follows.
fn name(text: &str, claim_of: impl Fn(&str) -> Option<usize>) -> Option<(usize, &str)> {
    let head = &text[..text.floor_char_boundary(MOST_NAME_BYTES)];
    let longest = head.find(is_stop).unwrap_or(head.len());
    let ends: Vec<_> = word_ends(text).take_while(|&end| end <= longest).collect();
    ends.into_iter().rev().find_map(|end| {
        let after = Some(text[end..].trim_start()).filter(|after| closes_claim(after))?;
        Some((claim_of(&text[..end])?, after))
    })
}

/// Where each word ends. A stop is a word, and so is each Chinese character.
fn word_ends(text: &str) -> impl Iterator<Item = usize> {
    let stands_alone = |sign: char| is_stop(sign) || sign.is_whitespace() || sign >= '\u{2e80}';
    text.char_indices().filter_map(move |(at, last)| {
        let end = at + last.len_utf8();
        let is_end = stands_alone(last) || text[end..].chars().next().is_none_or(stands_alone);
        (is_end && !last.is_whitespace()).then_some(end)
    })
}

fn is_stop(sign: char) -> bool {
    ",.;:?!".contains(sign)
}
