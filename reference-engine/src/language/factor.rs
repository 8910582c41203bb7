//! Left factoring, and the test for it.

use std::collections::BTreeSet;

use super::left_recursion;
use super::rules::{Right, Rules};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::sets::Sets;

/// Expanding need not end: `S -> A | B` with `A -> a A b | c` and `B -> a B d | e` never does.
const MOST_EXPANSIONS: usize = 24;

/// Two alternatives of one nonterminal that begin alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CommonStart {
    /// The alternatives.
    pub productions: [ProductionId; 2],
    /// The symbol that both begin with.
    pub symbol: Symbol,
    /// Whether that shows only once leading nonterminals are expanded. The symbol is then a terminal.
    pub is_hidden: bool,
}

/// Each alternative that begins like an earlier one, once for each symbol that they share.
///
/// ```
/// use reference_engine::{grammar::Grammar, language::common_starts};
///
/// let found = common_starts(&Grammar::parse("S -> A x | a y\nA -> a")?);
/// assert!(found.len() == 1 && found[0].is_hidden);
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn common_starts(grammar: &Grammar) -> Vec<CommonStart> {
    let sets = Sets::new(grammar);
    let mut found = Vec::new();
    for left in grammar.nonterminals() {
        let alternatives = grammar.alternatives(left);
        let mut opened_by = vec![None; grammar.terminals().len()];
        for (index, &later) in alternatives.iter().enumerate() {
            let right = grammar.right(later);
            let twin = right.first().and_then(|symbol| {
                let opens = |id: &&ProductionId| grammar.right(**id).first() == Some(symbol);
                let productions = [*alternatives[..index].iter().find(opens)?, later];
                Some(CommonStart { productions, symbol: *symbol, is_hidden: false })
            });
            found.extend(twin);
            for terminal in sets.first_of(right).iter() {
                let earlier = *opened_by[terminal.index()].get_or_insert(later);
                if earlier != later && twin.is_none() {
                    let (productions, symbol) = ([earlier, later], terminal.into());
                    found.push(CommonStart { productions, symbol, is_hidden: true });
                }
            }
        }
    }
    found
}

/// A grammar of the same language in which no two alternatives begin with the same symbol. Leading
/// nonterminals are expanded wherever that leads to an end; [`common_starts`] tells what is left.
///
/// ```
/// use reference_engine::grammar::Grammar;
/// use reference_engine::language::{common_starts, left_factor};
///
/// let factored = left_factor(&Grammar::parse("S -> A x | a y\nA -> a")?);
/// assert!(common_starts(&factored).is_empty());
/// # Ok::<(), reference_engine::grammar::GrammarError>(())
/// ```
pub fn left_factor(grammar: &Grammar) -> Grammar {
    if common_starts(grammar).is_empty() || !grammar.productive()[grammar.start().index()] {
        return grammar.clone();
    }
    let mut factoring = Factoring { rules: Rules::new(grammar), tails: Vec::new() };
    factoring.rules.trim();
    for left in factoring.rules.order.clone() {
        factoring.factor(left);
    }
    // Inner nonterminals tend to come last, and what is mended there need not be mended above.
    for left in factoring.rules.order.clone().into_iter().rev() {
        factoring = factoring.expanded(left).unwrap_or(factoring);
    }
    factoring.rules.trim();
    factoring.rules.finish()
}

#[derive(Clone)]
struct Factoring<'a> {
    rules: Rules<'a>,
    /// The new nonterminals, with the alternatives that each was made for. Using one again for the
    /// same alternatives lets a repetition come to an end.
    tails: Vec<(BTreeSet<Right>, NonterminalId)>,
}

impl Factoring<'_> {
    /// Factors out the prefixes that are written out.
    fn factor(&mut self, left: NonterminalId) {
        let mut pending = vec![left];
        while let Some(left) = pending.pop() {
            self.rules.set(left, self.rules.of(left).to_vec());
            let mut groups: Vec<Vec<Right>> = Vec::new();
            for right in self.rules.of(left) {
                match groups.iter_mut().find(|group| group[0].first() == right.first()) {
                    Some(group) => group.push(right.clone()),
                    None => groups.push(vec![right.clone()]),
                }
            }
            let rights = groups.iter().map(|group| self.merge(left, group, &mut pending)).collect();
            self.rules.set(left, rights);
        }
    }

    /// One right side for a group that begins alike. A new nonterminal goes into `added`.
    fn merge(
        &mut self,
        left: NonterminalId,
        group: &[Right],
        added: &mut Vec<NonterminalId>,
    ) -> Right {
        let first = &group[0];
        if group.len() == 1 {
            return first.clone();
        }
        let is_shared = |&at: &usize| group.iter().all(|right| right.get(at) == first.get(at));
        let shared = (0..first.len()).take_while(is_shared).count();
        let mut rests: Vec<_> = group.iter().map(|right| right[shared..].to_vec()).collect();
        rests.sort_by_key(Vec::is_empty);
        let key: BTreeSet<_> = rests.iter().cloned().collect();
        let known = self.tails.iter().find(|(rests, _)| *rests == key).map(|&(_, tail)| tail);
        let tail = known.unwrap_or_else(|| {
            let tail = self.rules.add(left);
            self.rules.set(tail, rests);
            self.tails.push((key, tail));
            added.push(tail);
            tail
        });
        [&first[..shared], &[tail.into()]].concat()
    }

    /// With no hidden common start in `left` or in what is made for it, if that can be reached.
    fn expanded(&self, left: NonterminalId) -> Option<Self> {
        let mut next = self.clone();
        let before = self.rules.finish();
        let may_recur = left_recursion(&before).is_some();
        for _ in 0..MOST_EXPANSIONS {
            let grammar = next.rules.finish();
            let here = |id: NonterminalId| next.rules.named(grammar.name(id));
            let is_ours = |id| here(id) == Some(left) || before.symbol(grammar.name(id)).is_none();
            let mut hidden = common_starts(&grammar).into_iter().map(|common| common.productions);
            let Some(pair) = hidden.find(|pair| is_ours(grammar.left(pair[0]))) else {
                return (may_recur || left_recursion(&grammar).is_none()).then_some(next);
            };
            let owner = here(grammar.left(pair[0]))?;
            let leaders = pair.map(|id| here(grammar.right(id)[0].nonterminal()?));
            // The outer of the two goes first, since it may turn out to begin with the inner.
            let depth = |&leader: &NonterminalId| {
                next.rules.reach(leader, |right| &right[..right.len().min(1)]).len()
            };
            let leader = leaders.into_iter().flatten().max_by_key(depth)?;
            next.rules.expand(owner, leader).ok().filter(|()| leader != owner)?;
            next.factor(owner);
        }
        None
    }
}
