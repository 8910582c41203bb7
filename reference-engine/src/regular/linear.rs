//! The NFA of a left-linear or right-linear grammar.
//!
//! A grammar that is neither is taken in layers, after Nederhof: each group of nonterminals that
//! lead to each other must be linear on one side, and the others count as its terminals.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use super::limits::{Budget, MOST_STATES, within};
use super::{Automaton, Syntax};
use crate::LimitExceeded;
use crate::grammar::draft::primed;
use crate::grammar::{Grammar, NonterminalId, Options, ProductionId, Symbol};

/// Of the grammar of an automaton, which has one for each symbol of each move.
const MOST_PRODUCTIONS: usize = 5_000;

/// Why no automaton was built for a grammar. Its language may be regular all the same.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotRegular {
    /// Recursion has symbols on both sides. The two may be one production.
    #[error("the grammar is neither left-linear nor right-linear")]
    SelfEmbedding {
        /// A production with a symbol before its recursive nonterminal.
        before: ProductionId,
        /// One with a symbol after it.
        after: ProductionId,
    },
    /// The automaton would be too large.
    #[error("its automaton needs {0}")]
    Limit(#[from] LimitExceeded),
}

impl Automaton {
    /// An NFA for a regular grammar. Terminals with longer names become symbols of the syntax.
    ///
    /// ```
    /// use reference_engine::grammar::Grammar;
    /// use reference_engine::regular::{Automaton, Syntax};
    ///
    /// let mut syntax = Syntax::default();
    /// let grammar = Grammar::parse("N -> N digit | digit")?;
    /// let nfa = Automaton::from_grammar(&grammar, &mut syntax)?;
    /// assert_eq!(syntax.write(&nfa.to_regex()?), "digit+");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_grammar(grammar: &Grammar, syntax: &mut Syntax) -> Result<Self, NotRegular> {
        let mut automaton = Self::new(0);
        let mut budget = Budget::default();
        let mut layers = BTreeMap::new();
        // Nonterminals still to build, each with the two states that it must connect.
        let mut pending = vec![(grammar.start(), None)];
        while let Some((nonterminal, between)) = pending.pop() {
            if let Entry::Vacant(entry) = layers.entry(nonterminal) {
                entry.insert(layer(grammar, nonterminal, &mut budget)?);
            }
            let (members, is_right_linear) = &layers[&nonterminal];
            // The state where a left-linear grammar starts, or a right-linear one ends.
            let first = (!is_right_linear).then(|| automaton.add_state());
            let states: BTreeMap<_, _> =
                members.iter().map(|&member| (member, automaton.add_state())).collect();
            let outer = first.unwrap_or_else(|| automaton.add_state());
            let state_of = |symbol: &Symbol| states.get(&symbol.nonterminal()?).copied();
            let ends = |own, other| if *is_right_linear { (own, other) } else { (other, own) };

            let (entry, exit) = ends(states[&nonterminal], outer);
            if let Some((from, to)) = between {
                automaton.add_move(from, None, entry);
                automaton.add_move(exit, None, to);
            } else {
                automaton.add_start(entry);
                automaton.add_final(exit);
            }
            for production in productions(grammar, members) {
                let right = grammar.right(production);
                budget.spend(1 + right.len())?;
                let inner = right.iter().find_map(state_of).unwrap_or(outer);
                let (mut from, end) = ends(states[&grammar.left(production)], inner);
                let is_read = |symbol: &&Symbol| {
                    state_of(symbol).is_none() && **symbol != grammar.end_marker().into()
                };
                let mut symbols = right.iter().filter(is_read).peekable();
                if symbols.peek().is_none() {
                    automaton.add_move(from, None, end);
                }
                while let Some(&symbol) = symbols.next() {
                    let to = if symbols.peek().is_some() { automaton.add_state() } else { end };
                    match symbol {
                        Symbol::Nonterminal(lower) => pending.push((lower, Some((from, to)))),
                        Symbol::Terminal(_) => {
                            let on = syntax.symbol(grammar.name(symbol));
                            automaton.add_move(from, Some(on.into()), to);
                        }
                    }
                    from = to;
                }
            }
            within(automaton.states() + pending.len(), MOST_STATES, "NFA states")?;
        }
        Ok(automaton)
    }

    /// A right-linear grammar for its language, with a nonterminal `Q0`, `Q1`, … for each state of
    /// the minimal DFA. Terminals have the names that the syntax knows. Fails if it is too large.
    ///
    /// This is how a grammar is compared with a regex.
    ///
    /// ```
    /// use reference_engine::grammar::Grammar;
    /// use reference_engine::language::{Comparison, Language};
    /// use reference_engine::regular::{Automaton, Syntax};
    ///
    /// let syntax = Syntax::default();
    /// let model = Automaton::from_regex(&syntax.parse("a*b*")?).to_grammar(&syntax)?;
    /// let found = Language::new(&model).compare(&Grammar::parse("S -> a S b | S b | ε")?)?;
    /// assert_eq!(found, Comparison::Lost(vec!["a".to_owned()]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_grammar(&self, syntax: &Syntax) -> Result<Grammar, LimitExceeded> {
        let (dfa, alphabet) = (self.minimize()?, self.alphabet());
        let terminal = |symbol| syntax.word(symbol).map_or(symbol.to_string(), str::to_owned);
        let words: BTreeSet<_> = alphabet.shared(&syntax.words()).chars().map(terminal).collect();
        let nonterminal = |state: usize| match format!("Q{state}") {
            name if words.contains(&name) => primed(&name, |name| words.contains(name)),
            name => name,
        };
        let mut rules = Vec::new();
        for state in 0..dfa.states() {
            for step in dfa.moves(state) {
                for symbol in step.on.iter().flat_map(|on| on.chars()) {
                    let right = vec![terminal(symbol), nonterminal(step.target)];
                    rules.push((nonterminal(state), right));
                    within(rules.len(), MOST_PRODUCTIONS, "productions")?;
                }
            }
            rules.extend(dfa.is_final(state).then(|| (nonterminal(state), Vec::new())));
        }
        if rules.is_empty() {
            rules.push((nonterminal(0), vec![nonterminal(0)]));
        }
        let is_taken = |name: &str| words.contains(name);
        let marker = if alphabet.contains('$') { primed("$", is_taken) } else { "$".to_owned() };
        let grammar = Grammar::from_names(rules, &Options::default().end_marker(marker));
        Ok(grammar.expect("it has a rule, and no symbol is the marker"))
    }
}

type Members = BTreeSet<NonterminalId>;

fn productions<'a>(
    grammar: &'a Grammar,
    members: &'a Members,
) -> impl Iterator<Item = ProductionId> + 'a {
    members.iter().flat_map(|&member| grammar.alternatives(member)).copied()
}

/// The nonterminals to build together with this one, and whether they are right-linear.
fn layer(
    grammar: &Grammar,
    nonterminal: NonterminalId,
    budget: &mut Budget,
) -> Result<(Members, bool), NotRegular> {
    let mut members = below(grammar, nonterminal, budget)?;
    if side(grammar, &members).is_err() {
        for member in members.clone() {
            if !below(grammar, member, budget)?.contains(&nonterminal) {
                members.remove(&member);
            }
        }
    }
    let is_right_linear = side(grammar, &members)?;
    Ok((members, is_right_linear))
}

/// A nonterminal and all that it leads to.
fn below(
    grammar: &Grammar,
    nonterminal: NonterminalId,
    budget: &mut Budget,
) -> Result<Members, LimitExceeded> {
    let (mut found, mut pending) = (Members::new(), vec![nonterminal]);
    while let Some(next) = pending.pop() {
        budget.spend(1)?;
        if found.insert(next) {
            let symbols = grammar.alternatives(next).iter().flat_map(|&at| grammar.right(at));
            pending.extend(symbols.filter_map(|symbol| symbol.nonterminal()));
        }
    }
    Ok(found)
}

/// Whether members stand only last in each other's productions (`true`), or only first.
fn side(grammar: &Grammar, members: &Members) -> Result<bool, NotRegular> {
    let is_member = |symbol: &Symbol| symbol.nonterminal().is_some_and(|at| members.contains(&at));
    let has_before = |&at: &ProductionId| grammar.right(at).iter().skip(1).any(is_member);
    let has_after = |&at: &ProductionId| grammar.right(at).iter().rev().skip(1).any(is_member);
    let all = || productions(grammar, members);
    let both = all().find(|at| has_before(at) && has_after(at));
    match (both.or_else(|| all().find(has_before)), both.or_else(|| all().find(has_after))) {
        (Some(before), Some(after)) => Err(NotRegular::SelfEmbedding { before, after }),
        (_, after) => Ok(after.is_none()),
    }
}
