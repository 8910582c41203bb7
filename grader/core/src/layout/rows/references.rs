//! Puts the set in place of each reference to one: `FOLLOW(F) = {*} ∪ FOLLOW(T)`.

use std::collections::BTreeMap;

use super::{Applied, Firmness, Row, Wanted};
use crate::layout::statements::{Call, MOST_LINE_BYTES};
use crate::lexicon::sets::Family;

/// How deep references may nest, and in how many rows they are followed.
const MOST_ROUNDS: usize = 8;
const MOST_REFERRING_ROWS: usize = 200;

/// The last value without references that each name is given, with how firmly.
type Settled<'r> = BTreeMap<(Option<Family>, &'r str), (Firmness, &'r str)>;

pub(super) fn resolve(wanted: &Wanted, rows: &mut [Row]) {
    for _ in 0..MOST_ROUNDS {
        let (mut settled, mut referring) = (Settled::new(), Vec::new());
        for (at, row) in rows.iter().enumerate() {
            let references = wanted.applied(&row.value.text);
            if references.is_empty() {
                let own = (row.firmness, &*row.value.text);
                let known = settled.entry((row.family, &row.name)).or_insert(own);
                if own.0 <= known.0 && !own.1.is_empty() {
                    *known = own;
                }
            } else if row.value.members.is_none() && referring.len() < MOST_REFERRING_ROWS {
                referring.push((at, references));
            }
        }
        let texts = referring.iter().filter_map(|(at, references)| {
            Some((*at, resolved(&rows[*at], references, &settled)?))
        });
        let texts: Vec<_> = texts.collect();
        if texts.is_empty() {
            return;
        }
        texts.into_iter().for_each(|(at, text)| rows[at].value.text = text);
    }
}

fn resolved(row: &Row, references: &[Call<Applied>], settled: &Settled) -> Option<String> {
    let text = &row.value.text;
    // Working that ends in its result needs none of this.
    if text[references.last()?.span.end..].contains('=') {
        return None;
    }
    let (mut whole, mut done) = (String::new(), 0);
    for Call { name: (family, name), span } in references {
        if row.family.is_some_and(|own| own != *family) || whole.len() > MOST_LINE_BYTES {
            return None;
        }
        whole += &format!("{} {} ", &text[done..span.start], settled.get(&(row.family, name))?.1);
        done = span.end;
    }
    Some((whole + &text[done..]).replace(" U ", " "))
}
