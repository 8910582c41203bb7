//! Precedence relations.

use reference_engine::precedence::Relation;

use super::{Book, Notation, clean};
use crate::lexicon::entries::{EQUAL, GREATER, LESS};
use crate::lexicon::signs::DOTS;

impl Notation {
    pub fn relation_sign(&self, relation: Relation) -> &'static str {
        match (relation, self.style.book) {
            (Relation::Less, Book::Dhamdhere) => "<·",
            (Relation::Greater, Book::Dhamdhere) => "·>",
            (Relation::Less, _) => "<",
            (Relation::Greater, _) => ">",
            (Relation::Equal, _) => "=",
        }
    }
}

/// The relations in a cell, in order, or `None` if it holds anything else or nothing.
pub fn read_relations(text: &str) -> Option<Vec<Relation>> {
    use Relation::{Equal, Greater, Less};
    let text = clean(text);
    let mut found = Vec::new();
    for word in text.split(|next: char| "/,;|'\"{}[]".contains(next) || next.is_whitespace()) {
        if LESS.has(word) {
            found.push(Less);
        } else if EQUAL.has(word) {
            found.push(Equal);
        } else if GREATER.has(word) {
            found.push(Greater);
        } else {
            for sign in word.chars() {
                found.extend_from_slice(match sign {
                    '<' | '⋖' | '≺' | '‹' | '≮' => &[Less],
                    '=' | '≐' | '≗' | '≖' | '≑' | '≡' | '±' => &[Equal],
                    '>' | '⋗' | '≻' | '›' | '≯' => &[Greater],
                    '≤' | '⩽' | '⩿' => &[Less, Equal],
                    '≥' | '⩾' => &[Equal, Greater],
                    '°' | '∘' | '\u{307}' => &[],
                    _ if DOTS.iter().any(|dot| dot.starts_with(sign)) => &[],
                    _ => return None,
                });
            }
        }
    }
    found.sort();
    found.dedup();
    Some(found).filter(|found| !found.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sign_is_read() {
        let signs = [r"< <. <· ⋖ \lessdot", r"= =. ≐ \doteq '=", r"> .> ·> ⋗ $\gtrdot$"];
        for (signs, relation) in signs.into_iter().zip(Relation::ALL) {
            for sign in signs.split(' ') {
                assert_eq!(read_relations(sign), Some(vec![relation]), "{sign}");
            }
        }
        assert_eq!(read_relations("·> / <·"), Some(vec![Relation::Less, Relation::Greater]));
        assert_eq!(read_relations("."), None);
        assert_eq!(read_relations("->"), None);
    }
}
