//! Sentences that exercise a grammar beyond the length to which all can be listed.

use super::Yields;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

pub(super) const LONGEST: usize = 200;
const MOST_PAIRS: usize = 600;
const WALKS: usize = 12;
const WALK_LENGTH: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Samples {
    /// Shortest first.
    pub(super) sentences: Vec<Vec<TerminalId>>,
    /// Whether each useful production is in one of them.
    pub(super) is_complete: bool,
}

impl Samples {
    /// A sentence for each production, one for each production right under another, and a few
    /// from long walks.
    pub(super) fn new(grammar: &Grammar) -> Self {
        let yields = Yields::new(grammar);
        let useful = |id: &ProductionId| yields.length_with(grammar, *id).is_some();
        let short = |id: &ProductionId| yields.length_with(grammar, *id) <= Some(LONGEST);
        let productions: Vec<_> = grammar.productions().filter(useful).filter(short).collect();
        let singles = productions.iter().map(|&id| (id, grammar.right(id).to_vec()));
        let pairs = productions.iter().flat_map(|&outer| {
            let right = grammar.right(outer);
            let places = (0..right.len()).filter_map(|at| Some((at, right[at].nonterminal()?)));
            places.flat_map(move |(at, inner)| {
                let form = move |&id| [&right[..at], grammar.right(id), &right[at + 1..]].concat();
                grammar.alternatives(inner).iter().map(move |id| (outer, form(id)))
            })
        });
        let mut sentences: Vec<_> = (singles.chain(pairs.take(MOST_PAIRS)))
            .filter_map(|(id, form)| yields.sentence_around(grammar, grammar.left(id), &form))
            .collect();
        let mut dice = Dice(0);
        sentences.extend((0..WALKS).filter_map(|_| walk(grammar, &yields, &mut dice)));
        sentences.retain(|sentence| sentence.len() <= LONGEST);
        sentences.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        sentences.dedup();
        Self { sentences, is_complete: grammar.productions().all(|id| short(&id)) }
    }
}

/// Expands at random while the form can still grow, then finishes it in the shortest way.
fn walk(grammar: &Grammar, yields: &Yields, dice: &mut Dice) -> Option<Vec<TerminalId>> {
    let mut form = vec![Symbol::from(grammar.start())];
    let longest = yields.length(&form)?.saturating_add(WALK_LENGTH);
    let is_open = |symbol: &Symbol| symbol.nonterminal().is_some();
    for _ in 0..2 * WALK_LENGTH {
        let places: Vec<_> = (0..form.len()).filter(|&at| is_open(&form[at])).collect();
        let at = *dice.pick(&places)?;
        let right = grammar.right(*dice.pick(grammar.alternatives(form[at].nonterminal()?))?);
        let next = [&form[..at], right, &form[at + 1..]].concat();
        let fits = yields.length(&next).is_some_and(|length| length <= longest);
        if fits && next.len() <= LONGEST && next.iter().any(is_open) {
            form = next;
        }
    }
    yields.shortest(grammar, &form)
}

/// A fixed sequence, so that the samples depend on the grammar alone.
struct Dice(u64);

impl Dice {
    fn pick<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        choices.get(((self.0 >> 33) as usize).checked_rem(choices.len())?)
    }
}
