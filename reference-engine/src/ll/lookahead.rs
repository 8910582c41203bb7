//! Several tokens of lookahead: the strong LL(k) table, and the test for full LL(k).
//! Both follow Aho and Ullman, The Theory of Parsing, section 5.1.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::LimitExceeded;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

const MOST_STEPS: usize = 2_000_000;

/// Up to k tokens. One that meets the end of the input closes with a single end marker.
type Lookahead = Vec<TerminalId>;
type Lookaheads = BTreeSet<Lookahead>;

/// The strong LL(k) table: it chooses by the nonterminal and the next k tokens alone.
///
/// A lookahead that meets the end of the input closes with a single end marker.
///
/// ```
/// use reference_engine::{grammar::Grammar, ll::StrongTable};
///
/// let grammar = Grammar::parse("S -> a x | a y")?;
/// let table = StrongTable::new(&grammar, 2)?;
/// assert_eq!(table.lookaheads(grammar.production(1).unwrap()).count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct StrongTable {
    predict: Vec<Lookaheads>,
    first: Vec<Lookaheads>,
    follow: Vec<Lookaheads>,
}

impl StrongTable {
    /// Fails if the lookahead strings are too many.
    pub fn new(grammar: &Grammar, k: usize) -> Result<Self, LimitExceeded> {
        let prefixes = Prefixes::new(grammar, k)?;
        let mut follow = vec![Lookaheads::new(); grammar.nonterminals().len()];
        follow[grammar.start().index()].insert(vec![grammar.end_marker()]);
        let mut grows = true;
        while std::mem::take(&mut grows) {
            for production in grammar.productions() {
                let after = follow[grammar.left(production).index()].clone();
                for (inner, context) in prefixes.contexts(grammar.right(production), &after)? {
                    grows |= absorb(&mut follow[inner.index()], context);
                }
            }
        }
        let mut table =
            Self { predict: vec![Lookaheads::new()], first: vec![Lookaheads::new()], follow };
        for production in grammar.productions() {
            let first = prefixes.of(grammar.right(production))?;
            let after = &table.follow[grammar.left(production).index()];
            table.predict.push(prefixes.join(&first, after)?);
            table.first.push(first);
        }
        Ok(table)
    }

    /// The columns in which a production stands.
    pub fn lookaheads(&self, production: ProductionId) -> impl Iterator<Item = &[TerminalId]> {
        self.predict[production.index()].iter().map(Vec::as_slice)
    }

    /// FIRST_k of a production's right side.
    pub fn first(&self, production: ProductionId) -> impl Iterator<Item = &[TerminalId]> {
        self.first[production.index()].iter().map(Vec::as_slice)
    }

    /// FOLLOW_k of a written nonterminal.
    pub fn follow(&self, nonterminal: NonterminalId) -> impl Iterator<Item = &[TerminalId]> {
        self.follow[nonterminal.index()].iter().map(Vec::as_slice)
    }
}

/// Two productions that k tokens do not tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Alternatives of one nonterminal.
    pub productions: [ProductionId; 2],
    /// What both can begin with, in one and the same context.
    pub lookahead: Vec<TerminalId>,
}

/// What keeps a grammar from being LL(k), or `None` if it is. Unlike the strong table, this looks
/// at each context of a nonterminal on its own. Useless productions do not count.
///
/// ```
/// use reference_engine::{grammar::Grammar, ll};
///
/// let grammar = Grammar::parse("S -> a x | a y")?;
/// assert!(ll::conflict(&grammar, 1)?.is_some());
/// assert!(ll::conflict(&grammar, 2)?.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn conflict(grammar: &Grammar, k: usize) -> Result<Option<Conflict>, LimitExceeded> {
    let prefixes = Prefixes::new(grammar, k)?;
    let start = (grammar.start(), Lookaheads::from([vec![grammar.end_marker()]]));
    let mut seen = BTreeSet::from([start.clone()]);
    let mut pending = VecDeque::from([start]);
    while let Some((nonterminal, after)) = pending.pop_front() {
        let mut chosen = BTreeMap::new();
        for &production in grammar.alternatives(nonterminal) {
            let lookaheads = prefixes.join(&prefixes.of(grammar.right(production))?, &after)?;
            if lookaheads.is_empty() {
                continue;
            }
            for lookahead in lookaheads {
                if let Some(rival) = chosen.insert(lookahead.clone(), production) {
                    let productions = [rival, production];
                    return Ok(Some(Conflict { productions, lookahead }));
                }
            }
            let contexts = prefixes.contexts(grammar.right(production), &after)?.into_iter();
            pending.extend(contexts.filter(|context| seen.insert(context.clone())));
        }
    }
    Ok(None)
}

/// FIRST_k of every nonterminal.
struct Prefixes {
    k: usize,
    end_marker: TerminalId,
    first: Vec<Lookaheads>,
    steps: Cell<usize>,
}

impl Prefixes {
    fn new(grammar: &Grammar, k: usize) -> Result<Self, LimitExceeded> {
        let mut prefixes = Self {
            k,
            end_marker: grammar.end_marker(),
            first: vec![Lookaheads::new(); grammar.nonterminals().len()],
            steps: Cell::new(0),
        };
        let mut grows = true;
        while std::mem::take(&mut grows) {
            for production in grammar.productions() {
                let first = prefixes.of(grammar.right(production))?;
                grows |= absorb(&mut prefixes.first[grammar.left(production).index()], first);
            }
        }
        Ok(prefixes)
    }

    fn of(&self, symbols: &[Symbol]) -> Result<Lookaheads, LimitExceeded> {
        let mut rest = Lookaheads::from([Vec::new()]);
        for &symbol in symbols.iter().rev() {
            rest = self.prepend(symbol, &rest)?;
        }
        Ok(rest)
    }

    fn prepend(&self, symbol: Symbol, rest: &Lookaheads) -> Result<Lookaheads, LimitExceeded> {
        match symbol {
            Symbol::Terminal(terminal) => self.join(&Lookaheads::from([vec![terminal]]), rest),
            Symbol::Nonterminal(inner) => self.join(&self.first[inner.index()], rest),
        }
    }

    /// What can follow each nonterminal of a right side, given what follows the whole.
    fn contexts(
        &self,
        right: &[Symbol],
        after: &Lookaheads,
    ) -> Result<Vec<(NonterminalId, Lookaheads)>, LimitExceeded> {
        let mut rest = after.clone();
        let mut contexts = Vec::new();
        for &symbol in right.iter().rev() {
            contexts.extend(symbol.nonterminal().map(|inner| (inner, rest.clone())));
            rest = self.prepend(symbol, &rest)?;
        }
        Ok(contexts)
    }

    fn join(&self, heads: &Lookaheads, tails: &Lookaheads) -> Result<Lookaheads, LimitExceeded> {
        let mut joined = Lookaheads::new();
        for head in heads {
            let is_complete = head.len() >= self.k || head.last() == Some(&self.end_marker);
            for tail in tails.iter().take(if is_complete { 1 } else { usize::MAX }) {
                self.steps.set(self.steps.get() + 1);
                if self.steps.get() > MOST_STEPS {
                    return Err(LimitExceeded::new(MOST_STEPS, "steps on lookahead strings"));
                }
                let tail = if is_complete { &[][..] } else { tail };
                joined.insert(head.iter().chain(tail).take(self.k).copied().collect());
            }
        }
        Ok(joined)
    }
}

fn absorb(set: &mut Lookaheads, more: Lookaheads) -> bool {
    let before = set.len();
    set.extend(more);
    set.len() > before
}

#[cfg(test)]
mod tests {
    use super::{StrongTable, conflict};
    use crate::sets::Sets;
    use crate::testing::{grammar, random_grammar};

    #[test]
    fn a_grammar_can_be_ll2_without_being_strong_ll2() {
        let grammar = grammar("S -> a A a a | b A b a\nA -> b | ε");
        assert!(conflict(&grammar, 1).unwrap().is_some());
        assert_eq!(conflict(&grammar, 2), Ok(None));
        let table = StrongTable::new(&grammar, 2).unwrap();
        let columns = |number| -> Vec<String> {
            let lookaheads = table.lookaheads(grammar.production(number).unwrap());
            lookaheads.map(|tokens| tokens.iter().map(|&id| grammar.name(id)).collect()).collect()
        };
        assert_eq!(columns(3), ["ba", "bb"]);
        assert_eq!(columns(4), ["aa", "ba"]);
    }

    #[test]
    fn one_token_of_lookahead_gives_the_predict_sets() {
        for grammar in (0..300).map(random_grammar) {
            if grammar.productive().contains(&false) || grammar.reachable().contains(&false) {
                continue;
            }
            let (sets, table) = (Sets::new(&grammar), StrongTable::new(&grammar, 1).unwrap());
            for production in grammar.productions() {
                let tokens = table.lookaheads(production).map(|lookahead| lookahead[0]);
                assert!(tokens.eq(sets.predict(production).iter()));
            }
        }
    }
}
